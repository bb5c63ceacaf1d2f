//! Reads what a host's file makes public.

use std::ops::RangeInclusive;

use syn::{
    Attribute, FnArg, GenericParam, Ident, ImplItem, Item, Pat, Type, Visibility, WherePredicate,
};

use super::shapes::{Giving, Lending, Read, Scope, Shape, Step, Taking, segment};
use crate::Diagnostic;
use crate::embedding::Typing;
use crate::library::reading::attribute_values;
use crate::source::{SourceFile, Span};

/// Everything public in a host's file.
#[derive(Default)]
pub(super) struct Declared {
    pub modules: Vec<Name>,
    pub types: Vec<HandleType>,
    pub functions: Vec<Function>,
}

/// What an item is called, and where.
#[derive(Clone)]
pub(super) struct Name {
    /// The modules and the type around it.
    pub parent: Vec<Ident>,
    pub own: Ident,
    pub aliases: Vec<String>,
    pub span: Span,
}

pub(super) struct HandleType {
    pub name: Name,
    /// Whether a function that takes it by value gets a copy, and not the script's own.
    pub is_cloned: bool,
}

pub(super) struct Function {
    pub name: Name,
    pub kind: Kind,
    /// A method's receiver comes first.
    pub parameters: Vec<Parameter>,
    pub result: Giving,
    pub can_fail: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Function,
    Method,
    Constant,
}

pub(super) struct Parameter {
    pub name: String,
    pub taking: Taking,
}

impl Name {
    pub(super) fn path(&self) -> Vec<Ident> {
        self.parent.iter().chain([&self.own]).cloned().collect()
    }

    /// Its name in Rust, without any `r#`.
    pub(super) fn text(&self) -> String {
        syn::ext::IdentExt::unraw(&self.own).to_string()
    }
}

impl Function {
    /// The shape of each remaining argument, if the last parameter is a slice that takes them.
    pub(super) fn rest(&self) -> Option<&Shape> {
        match &self.parameters.last()?.taking {
            Taking::Data(shape, Lending::Slice | Lending::Strings | Lending::Displays) => {
                shape.inner().filter(|_| !shape.is_bytes())
            }
            _ => None,
        }
    }

    /// How many arguments it takes. The `Option`s at the end may be left out.
    pub(super) fn counts(&self) -> RangeInclusive<usize> {
        let fixed = &self.parameters[..self.parameters.len() - usize::from(self.rest().is_some())];
        let is_required =
            |own: &Parameter| !matches!(own.taking, Taking::Data(Shape::Optional(_), _));
        let least = fixed.iter().rposition(is_required).map_or(0, |last| last + 1);
        least..=if self.rest().is_some() { usize::MAX } else { fixed.len() }
    }
}

pub(super) fn read(
    file: &SourceFile,
    typing: Typing,
    diagnostics: &mut Vec<Diagnostic>,
) -> Declared {
    let mut reader = Reader {
        file,
        typing,
        diagnostics,
        scope: Scope::default(),
        declared: Declared::default(),
    };
    match syn::parse_file(&file.text) {
        Ok(tree) => {
            reader.types(&tree.items, Some(&[]));
            reader.functions(&tree.items, Some(&[]));
        }
        Err(error) => {
            let refusal =
                Diagnostic::error(reader.span(error.span()), format!("this is not Rust: {error}"));
            reader.diagnostics.push(refusal);
        }
    }
    reader.declared
}

struct Reader<'a> {
    file: &'a SourceFile,
    typing: Typing,
    diagnostics: &'a mut Vec<Diagnostic>,
    scope: Scope,
    declared: Declared,
}

/// The modules around an item, unless one of them is private.
type Place<'a> = Option<&'a [Ident]>;

impl Reader<'_> {
    /// Goes first, since a signature may mention a type that stands below it.
    fn types(&mut self, items: &[Item], place: Place<'_>) {
        for item in items {
            match item {
                Item::Struct(syn::ItemStruct { attrs, vis, ident, generics, .. })
                | Item::Enum(syn::ItemEnum { attrs, vis, ident, generics, .. })
                    if let Some(place) =
                        place.filter(|_| is_offered(vis, attrs) && generics.params.is_empty()) =>
                {
                    let name = self.name(place, ident, attrs);
                    if self
                        .scope
                        .handles
                        .insert(ident.to_string(), self.declared.types.len())
                        .is_some()
                    {
                        let refusal = Diagnostic::error(
                            name.span,
                            format!("two public types are named `{ident}`"),
                        );
                        self.diagnostics.push(refusal.with_help("rename one of them"));
                    }
                    self.declared.types.push(HandleType { name, is_cloned: derives_clone(attrs) });
                }
                Item::Type(alias) if alias.generics.type_params().next().is_none() => {
                    self.scope.aliases.insert(alias.ident.to_string(), Type::clone(&alias.ty));
                }
                Item::Mod(module) if !is_for_tests(&module.attrs) => {
                    let path = inside(module, place);
                    if let Some(place) = place.filter(|_| path.is_some()) {
                        self.declared.modules.push(self.name(place, &module.ident, &module.attrs));
                    }
                    match &module.content {
                        Some((_, items)) => self.types(items, path.as_deref()),
                        None => {
                            let refusal = Diagnostic::error(
                                self.span(module.ident.span()),
                                "a host is one file",
                            );
                            let help = "write the module here in braces, or make it a crate that the host names";
                            self.diagnostics.push(refusal.with_help(help));
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn functions(&mut self, items: &[Item], place: Place<'_>) {
        for item in items {
            match (item, place) {
                (Item::Fn(item), Some(place)) if is_offered(&item.vis, &item.attrs) => {
                    let name = self.name(place, &item.sig.ident, &item.attrs);
                    self.add(self.function(name.clone(), &item.sig), &name);
                }
                (
                    Item::Const(syn::ItemConst { attrs, vis, ident, ty, .. })
                    | Item::Static(syn::ItemStatic { attrs, vis, ident, ty, .. }),
                    Some(place),
                ) if is_offered(vis, attrs) => {
                    let name = self.name(place, ident, attrs);
                    self.add(self.constant(name.clone(), ty), &name);
                }
                (Item::Impl(block), _) if block.trait_.is_none() && !is_for_tests(&block.attrs) => {
                    self.members(block)
                }
                (Item::Mod(module @ syn::ItemMod { content: Some((_, items)), .. }), _)
                    if !is_for_tests(&module.attrs) =>
                {
                    self.functions(items, inside(module, place).as_deref());
                }
                _ => {}
            }
        }
    }

    fn members(&mut self, block: &syn::ItemImpl) {
        let owner = segment(&block.self_ty)
            .and_then(|last| self.scope.handles.get(&last.ident.to_string()));
        let Some(&owner) = owner else { return };
        let place = self.declared.types[owner].name.path();
        self.scope.handles.insert("Self".into(), owner);
        for item in &block.items {
            match item {
                ImplItem::Fn(item) if is_offered(&item.vis, &item.attrs) => {
                    let name = self.name(&place, &item.sig.ident, &item.attrs);
                    self.add(self.function(name.clone(), &item.sig), &name);
                }
                ImplItem::Const(item) if is_offered(&item.vis, &item.attrs) => {
                    let name = self.name(&place, &item.ident, &item.attrs);
                    self.add(self.constant(name.clone(), &item.ty), &name);
                }
                _ => {}
            }
        }
    }

    fn function(&self, name: Name, signature: &syn::Signature) -> Read<Function> {
        if let Some(keyword) = signature.asyncness {
            return Err(syn::Error::new_spanned(
                keyword,
                "block on the future in a plain function",
            ));
        }
        if let Some(keyword) = signature.unsafety {
            return Err(syn::Error::new_spanned(keyword, "wrap it in a safe function"));
        }
        let scope = self.scope_with(&signature.generics);
        let parameter = |input: &FnArg| {
            let (name, ty) = match input {
                FnArg::Receiver(receiver) => ("self".to_owned(), &receiver.ty),
                FnArg::Typed(typed) => match &*typed.pat {
                    Pat::Ident(binding) => {
                        (syn::ext::IdentExt::unraw(&binding.ident).to_string(), &typed.ty)
                    }
                    _ => ("argument".to_owned(), &typed.ty),
                },
            };
            let taking = scope.taking(ty)?;
            match &taking {
                Taking::Data(Shape::Optional(given), _) => self.admit(given, ty)?,
                Taking::Data(given, _) => self.admit(given, ty)?,
                Taking::Callback(callback) => {
                    let shapes = callback.parameters.iter().map(|own| &own.shape);
                    shapes.chain([&callback.result]).try_for_each(|shape| self.admit(shape, ty))?;
                }
                Taking::Handle(..) => {}
            }
            Ok(Parameter { name, taking })
        };
        let parameters = signature.inputs.iter().map(parameter).collect::<Read<_>>()?;
        let (written, can_fail) = scope.outcome(&signature.output);
        let result = scope.giving(&written)?;
        self.admit(&result.shape, &written)?;
        let kind = if signature.receiver().is_some() { Kind::Method } else { Kind::Function };
        Ok(Function { name, kind, parameters, result, can_fail })
    }

    fn constant(&self, name: Name, ty: &Type) -> Read<Function> {
        // An array is lent as a slice.
        let lent: Type = match ty {
            Type::Array(syn::TypeArray { elem, .. }) => syn::parse_quote!(&[#elem]),
            other => other.clone(),
        };
        let mut result = self.scope.giving(&lent)?;
        if matches!(ty, Type::Array(_)) {
            result.step = Step::Slice;
        }
        self.admit(&result.shape, ty)?;
        Ok(Function { name, kind: Kind::Constant, parameters: Vec::new(), result, can_fail: false })
    }

    /// Refuses what the dialect has no type for.
    fn admit(&self, shape: &Shape, written: &Type) -> Read<()> {
        if self.typing == Typing::Static && shape.holds_optional() {
            return Err(syn::Error::new_spanned(
                written,
                "the language has no null; use a `Result`, or a `Value`",
            ));
        }
        Ok(())
    }

    /// Reads each type parameter as the `impl Trait` of its bounds.
    fn scope_with(&self, generics: &syn::Generics) -> Scope {
        let mut scope = self.scope.clone();
        for parameter in &generics.params {
            let GenericParam::Type(syn::TypeParam { ident, bounds, .. }) = parameter else {
                continue;
            };
            let mut bounds = bounds.clone();
            for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
                if let WherePredicate::Type(predicate) = predicate
                    && segment(&predicate.bounded_ty).is_some_and(|last| last.ident == *ident)
                {
                    bounds.extend(predicate.bounds.iter().cloned());
                }
            }
            let opaque = syn::TypeImplTrait { impl_token: syn::Token![impl](ident.span()), bounds };
            scope.aliases.insert(ident.to_string(), Type::ImplTrait(opaque));
        }
        scope
    }

    fn add(&mut self, function: Read<Function>, name: &Name) {
        match function {
            Ok(function) => self.declared.functions.push(function),
            Err(reason) => {
                // What the reader itself spelled out, such as a receiver's type, has no place.
                let span = Some(self.span(reason.span())).filter(|span| span.start < span.end);
                let message = format!("a script cannot use `{}` because of this", name.text());
                let help = format!("{reason}; or hide it from scripts with `pub(crate)`");
                self.diagnostics
                    .push(Diagnostic::error(span.unwrap_or(name.span), message).with_help(help));
            }
        }
    }

    fn name(&self, parent: &[Ident], own: &Ident, attributes: &[Attribute]) -> Name {
        let aliases = attribute_values(attributes, "doc", "alias");
        Name { parent: parent.to_vec(), own: own.clone(), aliases, span: self.span(own.span()) }
    }

    fn span(&self, span: proc_macro2::Span) -> Span {
        let offset = |place: proc_macro2::LineColumn| {
            let line = self.file.line_range(place.line as u32);
            let before = self.file.text[line.clone()].chars().take(place.column);
            line.start + before.map(char::len_utf8).sum::<usize>()
        };
        Span::new(self.file.id, offset(span.start())..offset(span.end()))
    }
}

fn inside(module: &syn::ItemMod, place: Place<'_>) -> Option<Vec<Ident>> {
    let place = place.filter(|_| is_offered(&module.vis, &module.attrs))?;
    Some(place.iter().chain([&module.ident]).cloned().collect())
}

fn is_offered(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !is_for_tests(attributes)
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    lists(attributes, "cfg", "test")
}

fn derives_clone(attributes: &[Attribute]) -> bool {
    lists(attributes, "derive", "Clone")
}

/// Whether there is an `#[attribute(.., word, ..)]`.
fn lists(attributes: &[Attribute], attribute: &str, word: &str) -> bool {
    let lists = attributes.iter().filter_map(|found| found.meta.require_list().ok());
    let mut tokens =
        lists.filter(|list| list.path.is_ident(attribute)).flat_map(|list| list.tokens.clone());
    tokens.any(|token| token.to_string() == word)
}
