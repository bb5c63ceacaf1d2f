//! The code that carries one value across, and that calls the host once all have arrived.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Names, Writer, host_path};
use crate::embedding::Typing;
use crate::embedding::host::declarations::{Function, Kind};
use crate::embedding::host::shapes::{
    Access, Callback, Giving, Holder, Lending, Shape, Step, Taking,
};

/// Code, and whether it has a `?`.
pub(super) struct Code {
    pub tokens: TokenStream,
    pub can_fail: bool,
}

/// A name for each parameter that hides nothing which a binding needs.
pub(super) fn locals(function: &Function) -> Vec<Ident> {
    let mut names = Names(["arguments", "call", "result"].map(String::from).into());
    let names = function
        .parameters
        .iter()
        .map(|own| names.claim(if own.name == "self" { "this" } else { &own.name }));
    names.collect()
}

/// Says in a message which value is at fault.
pub(super) fn place(function: &Function, position: usize) -> String {
    format!("`{}` of `{}`", function.parameters[position].name, function.name.text())
}

/// The Rust type that owns a value of this shape.
pub(super) fn owned_type(shape: &Shape) -> TokenStream {
    let inner = shape.inner().map(owned_type);
    match shape {
        Shape::Unit => quote!(()),
        Shape::Bool => quote!(bool),
        Shape::Char => quote!(char),
        Shape::Integer(name) | Shape::Float(name) => quote!(#name),
        Shape::Text => quote!(String),
        Shape::Any | Shape::Handle(_) => quote!(guest::Value),
        Shape::Optional(_) => quote!(Option<#inner>),
        Shape::List(_) => quote!(Vec<#inner>),
        Shape::Map(name, _) => quote!(std::collections::#name<String, #inner>),
    }
}

impl Writer<'_> {
    /// The type that a value of this shape has in translated code, unless it is dynamic there.
    pub(super) fn script_type(&self, shape: &Shape) -> Option<TokenStream> {
        let is_static = self.manners.typing == Typing::Static;
        let inner =
            || self.script_type(shape.inner().filter(|inner| is_static || inner.is_scalar())?);
        Some(match shape {
            Shape::Unit => quote!(()),
            Shape::Bool => quote!(bool),
            Shape::Char if is_static => quote!(char),
            Shape::Char | Shape::Text => quote!(Str),
            Shape::Integer(_) if self.manners.typing != Typing::Floats => quote!(i64),
            Shape::Integer(_) | Shape::Float(_) => quote!(f64),
            Shape::List(_) if is_static && shape.is_bytes() => quote!(Buffer),
            Shape::List(_) => inner().map(|item| quote!(List<#item>))?,
            Shape::Optional(_) => inner().map(|item| quote!(Option<#item>))?,
            _ if !is_static => return None,
            Shape::Map(..) => inner().map(|item| quote!(Map<#item>))?,
            Shape::Any => quote!(Obj),
            Shape::Handle(index) => {
                let alias = &self.aliases[*index];
                quote!(super::bindings::#alias)
            }
        })
    }

    /// Whether both sides have the very same type for it.
    pub(super) fn is_shared(&self, shape: &Shape) -> bool {
        self.script_type(shape).is_some_and(|ty| ty.to_string() == owned_type(shape).to_string())
    }

    /// What the host gives, as its `script_type` or else as a `Value`.
    fn outward(&self, value: &Ident, giving: &Giving, is_typed: bool, place: &str) -> Code {
        let value = match giving.step {
            Step::Nothing => quote!(#value),
            Step::Clone => quote!(#value.clone()),
            Step::Display => quote!(#value.to_string()),
            Step::Collect => quote!(#value.collect::<Vec<_>>()),
            Step::Slice => quote!(#value.as_slice()),
        };
        let tokens = match (&giving.shape, self.script_type(&giving.shape).filter(|_| is_typed)) {
            (_, None) => quote!(Host::boxed(#value)),
            (shape, _) if self.is_shared(shape) && shape.inner().is_none() => value,
            (Shape::Text | Shape::Char, _) => quote!(Str::from(#value)),
            (Shape::Handle(_), _) => quote!(guest::Handle::new(#value)),
            (_, Some(ty)) if ty.to_string() == "f64" => quote!(#value as f64),
            _ => return Code { tokens: quote!(Host::convert(#value, #place)?), can_fail: true },
        };
        Code { tokens, can_fail: false }
    }

    /// Statements that call the host and leave the outcome in `result`, and the code that converts it.
    ///
    /// Each local owns its parameter's value, or holds a handle or a callback.
    pub(super) fn invocation(
        &self,
        function: &Function,
        locals: &[Ident],
        is_typed: bool,
    ) -> (Code, Code) {
        let mut statements = Code { tokens: TokenStream::new(), can_fail: function.can_fail };
        let parameters = function.parameters.iter().zip(locals).enumerate();
        let arguments = parameters.map(|(position, (parameter, local))| match &parameter.taking {
            Taking::Data(_, lending) => lent(local, *lending),
            Taking::Callback(callback) => self.closure(local, callback, &place(function, position)),
            Taking::Handle(index, access) => {
                let (binding, argument) = match access {
                    Access::Shared => (quote!(#local = #local.lend()?), quote!(&#local)),
                    Access::Mutable => {
                        (quote!(mut #local = #local.lend_mut()?), quote!(&mut #local))
                    }
                    Access::Owned if self.declared.types[*index].is_cloned => {
                        (quote!(#local = Clone::clone(&*#local.lend()?)), quote!(#local))
                    }
                    Access::Owned => (quote!(#local = #local.take()?), quote!(#local)),
                };
                statements.tokens.extend(quote!(let #binding;));
                statements.can_fail = true;
                argument
            }
        });
        let arguments: Vec<TokenStream> = arguments.collect();
        let path = host_path(&function.name);
        let arguments = (function.kind != Kind::Constant).then(|| quote!((#(#arguments),*)));
        let failure = function.can_fail.then(|| quote!(.map_err(Host::thrown)?));
        statements.tokens.extend(quote!(let result = #path #arguments #failure;));
        let place = format!("the result of `{}`", function.name.text());
        (statements, self.outward(&format_ident!("result"), &function.result, is_typed, &place))
    }

    /// A Rust closure that calls the script's function in `local`.
    fn closure(&self, local: &Ident, callback: &Callback, place: &str) -> TokenStream {
        let is_static = self.manners.typing == Typing::Static;
        let names: Vec<Ident> =
            (0..callback.parameters.len()).map(|index| format_ident!("{local}_{index}")).collect();
        let given = format!("an argument for {place}");
        let arguments = names.iter().zip(&callback.parameters);
        let arguments =
            arguments.map(|(name, giving)| self.outward(name, giving, is_static, &given).tokens);
        let (result, place) = (owned_type(&callback.result), format!("the result of {place}"));
        let body = if is_static {
            quote!(Host::convert::<#result>(#local.call((#(#arguments,)*))?, #place))
        } else {
            quote!(Host::unbox::<#result>(&Host::invoke(&#local, &[#(#arguments),*])?, #place))
        };
        let closure = quote!(move |#(#names),*| Host::call_back(|| #body));
        match callback.holder {
            Holder::Itself => closure,
            Holder::Boxed => quote!(Box::new(#closure)),
            Holder::Counted => quote!(std::rc::Rc::new(#closure)),
            Holder::Reference => quote!(&#closure),
            Holder::MutableReference => quote!(&mut #closure),
        }
    }
}

fn lent(local: &Ident, lending: Lending) -> TokenStream {
    match lending {
        Lending::Owned => quote!(#local),
        Lending::Borrowed | Lending::Str | Lending::Slice => quote!(&#local),
        Lending::Strings => quote!(&Vec::from_iter(#local.iter().map(String::as_str))),
        Lending::Displays => {
            quote!(&Vec::from_iter(#local.iter().map(|item| item as &dyn std::fmt::Display)))
        }
        Lending::OptionalSlice => quote!(#local.as_deref()),
        Lending::OptionalBorrow => quote!(#local.as_ref()),
    }
}
