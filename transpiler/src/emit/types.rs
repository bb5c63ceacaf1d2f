//! Types.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::ir::{RecordId, Type};

/// The longest tuple that the prelude's traits cover.
pub(super) const LONGEST_TUPLE: usize = 12;

impl Emitter<'_> {
    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::Never | Type::Unit => quote!(()),
            Type::Bool => quote!(bool),
            Type::Int => quote!(i64),
            Type::Float => quote!(f64),
            Type::Char => quote!(char),
            Type::Text => self.prelude("Str"),
            Type::Key => self.prelude("Key"),
            Type::Dynamic => self.prelude("Value"),
            Type::Optional(inner) | Type::Blankable(inner) => {
                let inner = self.ty(inner);
                quote!(Option<#inner>)
            }
            Type::Named(name, arguments) => {
                let name = self.prelude(name);
                if arguments.is_empty() || *ty == Type::list(Type::Dynamic) {
                    return name;
                }
                let arguments = self.types(arguments);
                quote!(#name<#(#arguments),*>)
            }
            Type::Tuple(parts) => tuple(&self.types(parts)),
            Type::Record(record) if self.program.records[*record].is_plain => {
                self.record_path(*record)
            }
            Type::Record(record) => {
                let (gc, record) = (self.prelude("Gc"), self.record_path(*record));
                quote!(#gc<#record>)
            }
            Type::Closure(parameters, result) => {
                let (closure, result) = (self.prelude("Closure"), self.ty(result));
                let parameters = tuple(&self.types(parameters));
                quote!(#closure<#parameters, #result>)
            }
            Type::Iterator { .. } => quote!(_),
        }
    }

    pub(super) fn types(&mut self, types: &[Type]) -> Vec<TokenStream> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    /// The path to the associated functions of a type, such as `List::<f64>`.
    pub(super) fn type_path(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::Named(name, arguments) if !arguments.is_empty() => {
                let (name, arguments) = (self.prelude(name), self.types(arguments));
                quote!(#name::<#(#arguments),*>)
            }
            Type::Named(..) | Type::Text | Type::Dynamic => self.ty(ty),
            _ => {
                let ty = self.ty(ty);
                quote!(<#ty>)
            }
        }
    }

    pub(super) fn result_type(&mut self, content: &TokenStream) -> TokenStream {
        let result = self.prelude("Result");
        quote!(#result<#content>)
    }

    pub(super) fn record_path(&self, record: RecordId) -> TokenStream {
        if self.scope.item.is_some_and(|item| self.names.owner(item) == Some(record)) {
            return quote!(Self);
        }
        self.item_path(self.program.records[record].module, &self.names.record(record))
    }
}

/// A tuple type, value or pattern.
pub(super) fn tuple(parts: &[TokenStream]) -> TokenStream {
    match parts {
        [only] => quote!((#only,)),
        _ => quote!((#(#parts),*)),
    }
}
