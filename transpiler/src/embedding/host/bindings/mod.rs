//! Writes the module that adapts a host's Rust to the prelude's types, and reads its signatures.
//!
//! For `pub fn price(item: &str) -> Result<f64, String>` a dynamic dialect gets `price(&str)` for
//! a typed argument, `call_price(&[Value])` for any, and `price_value()`. A static one gets the first.

mod crossing;
mod dynamic;
mod typed;

use std::collections::HashSet;

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Host;
use super::declarations::{Declared, Name};
use crate::Diagnostic;
use crate::embedding::{BINDINGS_MODULE, Manners, Typing, signature};
use crate::library::Signature;
use crate::source::Span;

/// What the module's heading brings into scope.
const IMPORTED: [&str; 12] = [
    "Buffer",
    "Call",
    "Closure",
    "Host",
    "Item",
    "List",
    "Map",
    "Obj",
    "Printable",
    "Result",
    "Str",
    "Value",
];

pub(super) fn heading(prelude: &str, host_path: &str) -> String {
    format!(
        "//! The host's items, as the script calls them.

#![allow(dead_code, unused, clippy::all, reason = \"each item is bound in every way\")]

use {prelude}::guest::{{Call, Host}};
use {prelude}::*;

use {host_path};
"
    )
}

pub(super) fn write(
    declared: &Declared,
    manners: &Manners,
    diagnostics: &mut Vec<Diagnostic>,
) -> Host {
    let mut writer = Writer {
        declared,
        manners,
        diagnostics,
        taken: Names(IMPORTED.map(String::from).into()),
        aliases: Vec::new(),
        host: Host::default(),
    };
    match manners.typing {
        Typing::Static => writer.static_items(),
        Typing::Floats | Typing::Integers => writer.dynamic_items(),
    }
    writer.host
}

struct Writer<'a> {
    declared: &'a Declared,
    manners: &'a Manners,
    diagnostics: &'a mut Vec<Diagnostic>,
    taken: Names,
    /// For a static dialect, what each type's handle is called here.
    aliases: Vec<Ident>,
    host: Host,
}

/// Rust names that must differ.
struct Names(HashSet<String>);

impl Names {
    fn claim(&mut self, wanted: &str) -> Ident {
        let mut name = wanted.to_owned();
        while syn::parse_str::<Ident>(&name).is_err() || !self.0.insert(name.clone()) {
            name.push_str(if name.starts_with(char::is_uppercase) { "Handle" } else { "_" });
        }
        format_ident!("{name}")
    }
}

impl Writer<'_> {
    fn add_item(&mut self, item: TokenStream, origin: Span) {
        let file =
            syn::parse2(item).unwrap_or_else(|error| panic!("a binding does not parse: {error}"));
        let text = prettyplease::unparse(&file);
        self.host.bindings.push((String::new(), None));
        self.host.bindings.extend(text.lines().map(|line| (line.to_owned(), Some(origin))));
    }

    /// Adds a function, and reads its signature as the prelude's are read.
    fn add_function(&mut self, function: TokenStream, origin: Span) -> Signature {
        let item: syn::ItemFn = syn::parse_quote!(#function);
        self.add_item(function, origin);
        signature(&path_of(&item.sig.ident), &item.sig)
    }

    /// Names a function after an item's path, between `before` and `after`.
    fn function_name(&mut self, before: &str, name: &Name, after: &str) -> Ident {
        let parents = name.parent.iter().map(|part| syn::ext::IdentExt::unraw(part).to_string());
        let path: Vec<String> = parents.chain([name.text()]).collect();
        let name = format!("{before}_{}_{after}", path.join("_")).to_snake_case();
        let is_word = name.starts_with(unicode_ident::is_xid_start);
        self.taken.claim(&if is_word { name } else { format!("item_{name}") })
    }

    /// What scripts call a function: its Rust name, that in their casing, and its aliases.
    fn spellings(&self, name: &Name) -> Vec<String> {
        let cased = (self.manners.casing)(&name.text());
        distinct([cased, name.text()].into_iter().chain(name.aliases.iter().cloned()))
    }

    /// Makes a type a handle. `methods` are the entries of its table.
    fn add_hosted(&mut self, name: &Name, methods: &[TokenStream]) {
        let (path, noun) = (host_path(name), format!("a `{}`", name.text()));
        let methods = (!methods.is_empty())
            .then(|| quote!(const METHODS: &[(&str, guest::Dispatcher)] = &[#(#methods),*];));
        let item = quote! {
            impl guest::Hosted for #path {
                type Language = guest::Dialect;
                const NOUN: &str = #noun;
                #methods
            }
        };
        self.add_item(item, name.span);
    }
}

fn path_of(binding: &Ident) -> String {
    format!("crate::{BINDINGS_MODULE}::{binding}")
}

fn host_path(name: &Name) -> TokenStream {
    let path = name.path();
    quote!(host::#(#path)::*)
}

fn distinct(names: impl IntoIterator<Item = String>) -> Vec<String> {
    indexmap::IndexSet::<String>::from_iter(names).into_iter().collect()
}
