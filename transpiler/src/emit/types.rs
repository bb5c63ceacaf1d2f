//! Types.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::layout::Marker;
use super::lints::UNUSED;
use crate::ir::{RecordId, Type};

/// The longest tuple that the prelude's traits cover.
pub(super) const LONGEST_TUPLE: usize = 12;

impl Emitter<'_> {
    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        let mut aliases = self.file.aliases.iter_mut();
        if let Some((position, is_used)) = aliases.find(|own| self.program.aliases[own.0].ty == *ty)
        {
            *is_used = true;
            return self.names.alias(*position).into_token_stream();
        }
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

    /// The file's `type` items, once all that may use them is written.
    pub(super) fn aliases(&mut self) -> Vec<TokenStream> {
        let items =
            std::mem::take(&mut self.file.aliases).into_iter().map(|(position, is_used)| {
                let (alias, name) = (&self.program.aliases[position], self.names.alias(position));
                let origin = self.file.markers.add(Marker::Origin(Some(alias.span)));
                let lines: Vec<&str> = alias.documentation.iter().map(String::as_str).collect();
                let documentation = self.file.markers.documentation("///", &lines);
                let lints = (!is_used).then(|| UNUSED.attribute());
                let (visibility, ty) = (self.visibility(), self.ty(&alias.ty));
                quote!(#origin #documentation #lints #visibility type #name = #ty;)
            });
        items.collect()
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
