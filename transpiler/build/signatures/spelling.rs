//! Writes a signature as the Rust expression that makes it.

use std::fmt::Debug;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::signature::{Generic, Parameter, Pattern, Signature};

/// The fields that the declaration itself decides, without those of its place and attributes.
pub fn declared_fields(signature: &Signature) -> TokenStream {
    let Signature { style, generics, parameters, result, yields, throws, .. } = signature;
    let generics = generics.iter().map(|Generic { is_nullable, is_boxable, is_keyed, sees_absence }| {
        quote!(Generic { is_nullable: #is_nullable, is_boxable: #is_boxable, is_keyed: #is_keyed, sees_absence: #sees_absence })
    });
    let parameters = parameters.iter().map(parameter);
    let (style, result, yields) = (variant(style), pattern(result), variant(yields));
    quote! {
        style: Style::#style, generics: &[#(#generics),*], parameters: &[#(#parameters),*],
        result: #result, yields: Yield::#yields, throws: #throws
    }
}

fn parameter(parameter: &Parameter) -> TokenStream {
    let Parameter { name, is_variadic, .. } = parameter;
    let (pattern, passing) = (pattern(&parameter.pattern), variant(&parameter.passing));
    quote! {
        Parameter { name: #name, pattern: #pattern, passing: Passing::#passing, is_variadic: #is_variadic }
    }
}

fn pattern(whole: &Pattern) -> TokenStream {
    let one = |part: &Pattern| {
        let part = pattern(part);
        quote!(&#part)
    };
    let all = |parts: &[Pattern]| {
        let parts = parts.iter().map(pattern);
        quote!(&[#(#parts),*])
    };
    let fields = match *whole {
        Pattern::Optional(inner) => vec![one(inner)],
        Pattern::Tuple(parts) => vec![all(parts)],
        Pattern::Whole { is_natural } => return quote!(Pattern::Whole { is_natural: #is_natural }),
        Pattern::Named(name, arguments) => vec![quote!(#name), all(arguments)],
        Pattern::Generic(index) | Pattern::Maybe(index) => vec![quote!(#index)],
        Pattern::Closure(parameters, result) | Pattern::Callback(parameters, result) => {
            vec![all(parameters), one(result)]
        }
        Pattern::Iterator { item, throws } => {
            let item = one(item);
            return quote!(Pattern::Iterator { item: #item, throws: #throws });
        }
        _ => Vec::new(),
    };
    let name = variant(whole);
    if fields.is_empty() { quote!(Pattern::#name) } else { quote!(Pattern::#name(#(#fields),*)) }
}

/// The name of an enum's variant.
fn variant(value: &impl Debug) -> proc_macro2::Ident {
    let shown = format!("{value:?}");
    format_ident!("{}", shown.split(['(', ' ']).next().unwrap_or_default())
}
