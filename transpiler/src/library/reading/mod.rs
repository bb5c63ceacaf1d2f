//! Reads a Rust declaration as a `Signature`.
//!
//! The build script includes this module to read the prelude, and a translation reads a host's
//! bindings with it, so it uses nothing of the crate but `signature`.

mod pattern;

use syn::{FnArg, GenericParam, Ident, Pat, ReturnType, Type, TypeParamBound, WherePredicate};

use self::pattern::{Context, TypeParameter, last_segment, result_content};
use super::signature::{Generic, Parameter, Signature, Style};

/// The module of generated code through which a script calls its host.
pub const HOST_BINDINGS: &str = "bindings";

#[derive(Clone, Copy)]
pub enum Declaration<'syntax> {
    Function(&'syntax syn::Signature),
    Constant(&'syntax Ident, &'syntax Type),
}

/// What a method belongs to.
#[derive(Clone, Copy)]
pub enum Owner<'syntax> {
    Type(&'syntax syn::ItemImpl),
    Trait(&'syntax syn::ItemTrait),
}

impl Owner<'_> {
    pub fn name(self) -> Option<String> {
        match self {
            Self::Type(block) => last_segment(&block.self_ty).map(|last| last.ident.to_string()),
            Self::Trait(definition) => Some(definition.ident.to_string()),
        }
    }
}

impl Declaration<'_> {
    pub fn name(self) -> String {
        match self {
            Self::Function(signature) => signature.ident.to_string(),
            Self::Constant(name, _) => name.to_string(),
        }
    }

    /// Its signature under the path `name`, unless its types mean nothing to the transpiler.
    pub fn describe(self, name: String, owner: Option<Owner<'_>>) -> Option<Signature> {
        let mut context = Context::default();
        match owner {
            Some(Owner::Type(block)) => {
                add_generics(&mut context, &block.generics);
                context.self_type = Some((*block.self_ty).clone());
            }
            Some(Owner::Trait(definition)) => {
                add_generics(&mut context, &definition.generics);
                add_bounds(&mut context, "Self", &definition.supertraits);
            }
            None => {}
        }
        let unit: Type = syn::parse_quote!(());
        let (style, parameters, result) = match self {
            Self::Constant(_, ty) => (Style::Constant, Vec::new(), ty),
            Self::Function(signature) => {
                add_generics(&mut context, &signature.generics);
                let parameters = signature.inputs.iter().map(|input| parameter(&context, input));
                let style =
                    if signature.receiver().is_some() { Style::Method } else { Style::Function };
                let result = match &signature.output {
                    ReturnType::Default => &unit,
                    ReturnType::Type(_, ty) => &**ty,
                };
                (style, parameters.collect::<Option<_>>()?, result)
            }
        };
        let content = result_content(result);
        let throws = content.is_some();
        let (result, yields) = context.result(content.as_ref().unwrap_or(result))?;
        let generics = context.parameters.iter().map(|parameter| {
            let is_nullable = parameter.has_bound("Nullable");
            let is_boxable = parameter.has_bound("Operand") || parameter.has_bound("Into");
            let is_keyed = parameter.has_bound("Keyed") || parameter.has_bound("PartialEq");
            Generic {
                is_nullable,
                is_boxable,
                is_keyed,
                sees_absence: parameter.has_bound("MaybeAbsent"),
            }
        });
        Some(Signature {
            name: name.leak(),
            style,
            generics: Vec::from_iter(generics).leak(),
            parameters: parameters.leak(),
            result,
            yields,
            throws,
            features: &[],
            aliases: &[],
            order: 0,
        })
    }
}

fn parameter(context: &Context, input: &FnArg) -> Option<Parameter> {
    let (name, ty) = match input {
        FnArg::Receiver(receiver) => ("self".to_owned(), &*receiver.ty),
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(binding) => (binding.ident.to_string(), &*typed.ty),
            _ => ("_".to_owned(), &*typed.ty),
        },
    };
    let (pattern, passing, is_variadic) = context.parameter(ty)?;
    Some(Parameter { name: name.leak(), pattern, passing, is_variadic })
}

fn add_generics(context: &mut Context, generics: &syn::Generics) {
    for parameter in &generics.params {
        if let GenericParam::Type(parameter) = parameter {
            add_bounds(context, &parameter.ident.to_string(), &parameter.bounds);
        }
    }
    for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
        if let WherePredicate::Type(predicate) = predicate
            && let Type::Path(bounded) = &predicate.bounded_ty
            && let Some(name) = bounded.path.get_ident()
            && (name != "Self" || context.self_type.is_none())
        {
            add_bounds(context, &name.to_string(), &predicate.bounds);
        }
    }
}

fn add_bounds<'syntax>(
    context: &mut Context,
    name: &str,
    bounds: impl IntoIterator<Item = &'syntax TypeParamBound>,
) {
    let position = context.position(name).unwrap_or_else(|| {
        context.parameters.push(TypeParameter { name: name.to_owned(), bounds: Vec::new() });
        context.parameters.len() - 1
    });
    context.parameters[position].bounds.extend(bounds.into_iter().filter_map(
        |bound| match bound {
            TypeParamBound::Trait(bound) => bound.path.segments.last().cloned(),
            _ => None,
        },
    ));
}

/// The strings in `#[attribute(key = "a")]` and `#[attribute(key("a", "b"))]`.
pub fn attribute_values(attributes: &[syn::Attribute], attribute: &str, key: &str) -> Vec<String> {
    let mut values = Vec::new();
    let found = attributes.iter().filter(|found| found.path().is_ident(attribute));
    let parser = syn::punctuated::Punctuated::<syn::Meta, syn::Token![,]>::parse_terminated;
    for argument in found.filter_map(|found| found.parse_args_with(parser).ok()).flatten() {
        match argument {
            syn::Meta::NameValue(pair) if pair.path.is_ident(key) => {
                if let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = pair.value {
                    values.push(text.value());
                }
            }
            syn::Meta::List(list) if list.path.is_ident(key) => {
                let parser =
                    syn::punctuated::Punctuated::<syn::LitStr, syn::Token![,]>::parse_terminated;
                values
                    .extend(list.parse_args_with(parser).iter().flatten().map(syn::LitStr::value));
            }
            _ => {}
        }
    }
    values
}
