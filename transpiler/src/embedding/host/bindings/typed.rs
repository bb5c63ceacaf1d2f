//! Bindings with typed parameters, which are all that a static dialect has.

use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::crossing::{Code, locals, owned_type, place};
use super::{Writer, distinct, host_path, path_of};
use crate::embedding::host::declarations::{Function, Kind};
use crate::embedding::host::shapes::{Lending, Shape, Taking};
use crate::embedding::lasting;
use crate::library::Signature;

/// Which arguments one binding of a function takes.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// So many, each for one parameter. The other parameters are `None`.
    First(usize),
    /// The last parameter takes all the remaining arguments.
    Variadic,
}

impl Writer<'_> {
    pub(super) fn static_items(&mut self) {
        for name in self.declared.types.iter().map(|ty| &ty.name) {
            let (alias, path) = (self.taken.claim(&name.text()), host_path(name));
            self.add_item(quote!(pub type #alias = guest::Handle<#path>;), name.span);
            self.add_hosted(name, &[]);
            let own = [name.text().to_lower_camel_case(), name.text().to_lowercase(), name.text()];
            let (names, path) =
                (distinct(own.into_iter().chain(name.aliases.clone())), &*path_of(&alias).leak());
            self.host.types.extend(names.into_iter().map(|name| (name, path)));
            self.aliases.push(alias);
        }
        for function in &self.declared.functions {
            let names = self.flat_names(function).into_iter().map(|name| &*name.leak());
            let aliases = &*Vec::from_iter(names).leak();
            let all = function.parameters.len();
            let forms: Vec<Form> = match function.rest() {
                Some(Shape::Any) => vec![Form::Variadic],
                Some(_) => vec![Form::First(all), Form::Variadic],
                None => function.counts().rev().map(Form::First).collect(),
            };
            for form in forms {
                let signature = Signature { aliases, ..self.typed(function, form) };
                self.host.overloads.push(lasting(signature));
            }
        }
    }

    /// Without namespaces, `db::open` is `DbOpen`, and `Counter::new` is `NewCounter` or `Counter`.
    fn flat_names(&self, function: &Function) -> Vec<String> {
        let name = &function.name;
        let parent: Vec<String> = name.parent.iter().map(Ident::to_string).collect();
        let whole = format!("{}_{}", parent.join("_"), name.text());
        let own = match (function.kind, parent.last()) {
            (Kind::Constant, _) => vec![whole.to_shouty_snake_case()],
            (Kind::Method, _) | (_, None) => return self.spellings(name),
            (_, Some(owner)) if name.own == "new" => {
                vec![owner.to_upper_camel_case(), format!("New{}", owner.to_upper_camel_case())]
            }
            _ => vec![(self.manners.casing)(&whole)],
        };
        distinct(own.into_iter().chain(name.aliases.iter().cloned()))
    }

    /// Adds a binding whose parameters all have a `script_type`.
    pub(super) fn typed(&mut self, function: &Function, form: Form) -> Signature {
        let (locals, all) = (locals(function), function.parameters.len());
        let (mut parameters, mut prologue, mut can_fail) = (Vec::new(), TokenStream::new(), false);
        for (position, local) in locals.iter().enumerate() {
            if matches!(form, Form::First(count) if position >= count) {
                let Taking::Data(shape, _) = &function.parameters[position].taking else {
                    continue;
                };
                let ty = owned_type(shape);
                prologue.extend(quote!(let #local: #ty = None;));
                continue;
            }
            let is_rest = matches!(form, Form::Variadic) && position + 1 == all;
            let (ty, conversion) = self.inward(function, position, local, is_rest);
            parameters.push(quote!(#local: #ty));
            if let Some(Code { tokens, can_fail: may }) = conversion {
                prologue.extend(quote!(let #local = #tokens;));
                can_fail |= may;
            }
        }
        let (call, result) = self.invocation(function, &locals, true);
        let mut ty = self.script_type(&function.result.shape).unwrap_or(quote!(Value));
        let (statements, mut value) = (call.tokens, result.tokens);
        if can_fail || call.can_fail || result.can_fail {
            (ty, value) = (quote!(Result<#ty>), quote!(Ok(#value)));
        }
        let suffix = match form {
            Form::First(count) if count < all => format!("with_{count}"),
            Form::First(_) => String::new(),
            Form::Variadic => "each".to_owned(),
        };
        let name = self.function_name("", &function.name, &suffix);
        let item = quote!(#[inline] pub fn #name(#(#parameters),*) -> #ty { #prologue #statements #value });
        self.add_function(item, function.name.span)
    }

    /// The type of a binding's parameter, and what makes the host's owned value of it.
    fn inward(
        &self,
        function: &Function,
        position: usize,
        local: &Ident,
        is_rest: bool,
    ) -> (TokenStream, Option<Code>) {
        let sure = |tokens| Some(Code { tokens, can_fail: false });
        let (whole, lending) = match &function.parameters[position].taking {
            Taking::Data(shape, lending) => (shape, *lending),
            Taking::Handle(index, _) => {
                let ty = self.script_type(&Shape::Handle(*index));
                return (quote!(&#ty), None);
            }
            Taking::Callback(callback) => {
                let parameters = callback.parameters.iter().map(|own| self.script_type(&own.shape));
                let result = self.script_type(&callback.result);
                return (
                    quote!(&Closure<(#(#parameters,)*), #result>),
                    sure(quote!(#local.clone())),
                );
            }
        };
        // An argument that is given is never null here.
        let shape = if let Shape::Optional(inner) = whole { inner } else { whole };
        let (ty, owned, place) =
            (self.script_type(shape), owned_type(shape), place(function, position));
        let converted = |value| {
            Some(Code { tokens: quote!(Host::convert::<#owned>(#value, #place)?), can_fail: true })
        };
        let (ty, code) = match shape {
            Shape::List(item) if is_rest && **item == Shape::Any => (
                quote!(&[&dyn Printable]),
                sure(quote!(Vec::from_iter(#local.iter().copied().map(guest::scalar)))),
            ),
            Shape::List(item) if is_rest => {
                let item = self.script_type(item);
                (quote!(&[#item]), converted(quote!(#local)))
            }
            Shape::Any => (quote!(&impl Item), sure(quote!(guest::any(#local)))),
            Shape::Text if lending == Lending::Str => (quote!(&str), None),
            Shape::Text => (quote!(&str), sure(quote!(#local.to_owned()))),
            Shape::List(_) | Shape::Map(..) => (quote!(&#ty), converted(quote!(#local.clone()))),
            _ if self.is_shared(shape) => (quote!(#ty), None),
            _ => (quote!(#ty), converted(quote!(#local))),
        };
        if shape == whole {
            return (ty, code);
        }
        let Code { tokens, can_fail } =
            code.unwrap_or(Code { tokens: quote!(#local), can_fail: false });
        (ty, Some(Code { tokens: quote!(Some(#tokens)), can_fail }))
    }
}
