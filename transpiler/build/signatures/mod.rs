//! Reads the public functions of the prelude crates and writes their signatures as Rust tables,
//! which `src/library` includes.

#[path = "../../src/library/reading/mod.rs"]
mod reading;
#[path = "../../src/library/signature.rs"]
#[allow(dead_code, reason = "the build only writes signatures")]
mod signature;
mod spelling;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, ImplItem, Item, TraitItem, Visibility};

use reading::{Declaration, Owner, attribute_values};

/// Writes `signatures.rs` for the crates given by name and source folder.
pub fn write(prelude_crates: &[(String, PathBuf)], out_dir: &Path) {
    let mut core = quote!(Library { name: "core", signatures: &[], types: &[] });
    let mut dialects = Vec::new();
    for (name, folder) in prelude_crates {
        let mut reader = Reader::default();
        reader.file(&folder.join("lib.rs"), folder, &Place::default());
        let (signatures, types) = (reader.signatures.values(), &reader.types);
        let library = quote! {
            Library { name: #name, signatures: &[#(#signatures),*], types: &[#(#types),*] }
        };
        if name == "core" {
            core = library;
        } else {
            dialects.push(library);
        }
    }
    let tables = quote! {
        static CORE: Library = #core;
        static DIALECTS: &[Library] = &[#(#dialects),*];
    };
    let (path, text) = (out_dir.join("signatures.rs"), tables.to_string());
    // An unchanged file keeps its time, which spares cargo a rebuild.
    if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
        fs::write(path, text).expect("the build folder is writable");
    }
}

/// Where in a crate an item stands.
#[derive(Clone, Default)]
struct Place {
    /// The public modules around it. A private module is taken to be re-exported whole.
    path: Vec<String>,
    features: Vec<String>,
}

impl Place {
    fn under(&self, attributes: &[Attribute]) -> Self {
        let mut place = self.clone();
        place.features.extend(attribute_values(attributes, "cfg", "feature"));
        place
    }
}

#[derive(Default)]
struct Reader {
    signatures: BTreeMap<String, TokenStream>,
    types: BTreeSet<String>,
}

impl Reader {
    /// Reads a file whose child modules lie in `folder`. One that does not parse is left to rustc.
    fn file(&mut self, path: &Path, folder: &Path, place: &Place) {
        let Ok(text) = fs::read_to_string(path) else { return };
        match syn::parse_file(&text) {
            Ok(file) => self.items(&file.items, folder, place),
            Err(error) => println!("cargo::warning={}: {error}", path.display()),
        }
    }

    fn items(&mut self, items: &[Item], folder: &Path, place: &Place) {
        for item in items {
            match item {
                Item::Mod(module) => self.module(module, folder, place),
                Item::Fn(item) if is_public(&item.vis) => {
                    self.add(Declaration::Function(&item.sig), &item.attrs, None, place);
                }
                Item::Const(item) if is_public(&item.vis) => {
                    self.add(
                        Declaration::Constant(&item.ident, &item.ty),
                        &item.attrs,
                        None,
                        place,
                    );
                }
                Item::Impl(item) if item.trait_.is_none() => self.implementation(item, place),
                Item::Trait(item) if is_public(&item.vis) => self.trait_definition(item, place),
                Item::Struct(syn::ItemStruct { vis, ident, .. })
                | Item::Enum(syn::ItemEnum { vis, ident, .. })
                | Item::Type(syn::ItemType { vis, ident, .. })
                    if is_public(vis) =>
                {
                    self.types.insert(ident.to_string());
                }
                _ => {}
            }
        }
    }

    fn module(&mut self, module: &syn::ItemMod, folder: &Path, place: &Place) {
        let name = module.ident.to_string();
        let stem = name.trim_start_matches("r#");
        // Scripts never call `guest`, which serves the Rust around them.
        if matches!(stem, "tests" | "guest") {
            return;
        }
        let mut place = place.under(&module.attrs);
        if is_public(&module.vis) {
            place.path.push(name.clone());
        }
        let (flat, nested) = (folder.join(format!("{stem}.rs")), folder.join(stem));
        match &module.content {
            Some((_, items)) => self.items(items, &nested, &place),
            None if flat.exists() => self.file(&flat, &nested, &place),
            None => self.file(&nested.join("mod.rs"), &nested, &place),
        }
    }

    fn implementation(&mut self, block: &syn::ItemImpl, place: &Place) {
        let place = Place { path: Vec::new(), ..place.under(&block.attrs) };
        let owner = Owner::Type(block);
        for item in &block.items {
            match item {
                ImplItem::Fn(item) if is_public(&item.vis) => {
                    self.add(Declaration::Function(&item.sig), &item.attrs, Some(owner), &place);
                }
                ImplItem::Const(item) if is_public(&item.vis) => {
                    let constant = Declaration::Constant(&item.ident, &item.ty);
                    self.add(constant, &item.attrs, Some(owner), &place);
                }
                _ => {}
            }
        }
    }

    fn trait_definition(&mut self, definition: &syn::ItemTrait, place: &Place) {
        self.types.insert(definition.ident.to_string());
        let place = Place { path: Vec::new(), ..place.under(&definition.attrs) };
        for item in &definition.items {
            if let TraitItem::Fn(item) = item {
                let owner = Some(Owner::Trait(definition));
                self.add(Declaration::Function(&item.sig), &item.attrs, owner, &place);
            }
        }
    }

    /// Adds a declaration, unless its types mean nothing to the transpiler.
    fn add(
        &mut self,
        declaration: Declaration<'_>,
        attributes: &[Attribute],
        owner: Option<Owner<'_>>,
        place: &Place,
    ) {
        let Place { mut path, features } = place.under(attributes);
        path.extend(owner.and_then(Owner::name));
        path.push(declaration.name());
        let name = path.join("::");
        let Some(signature) = declaration.describe(name.clone(), owner) else { return };
        let fields = spelling::declared_fields(&signature);
        let aliases = attribute_values(attributes, "doc", "alias");
        let order = self.signatures.len() as u32;
        let signature = quote! {
            Signature {
                name: #name, #fields, features: &[#(#features),*], aliases: &[#(#aliases),*],
                order: #order,
            }
        };
        if self.signatures.insert(name.clone(), signature).is_some() {
            println!("cargo::warning=two prelude functions are named `{name}`");
        }
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}
