//! Structs and enums.

mod tracing;
mod view;

use proc_macro2::TokenStream;
use quote::quote;

use super::layout::Marker;
use super::names::identifier;
use super::{Emitter, lints};
use crate::ir::{Field, Record, RecordId, Type};

impl Emitter<'_> {
    pub(super) fn record(&mut self, id: RecordId) -> TokenStream {
        let record = &self.program.records[id];
        let (visibility, name) = (self.visibility(), self.names.record(id));
        self.file.uses_prelude = true;
        let origin = self.file.markers.add(Marker::Origin(Some(record.span)));
        let blank = self.file.markers.add(Marker::BlankLine);
        let lines: Vec<&str> = record.documentation.iter().map(String::as_str).collect();
        let documentation = self.file.markers.documentation("///", &lines);
        let attributes = self.record_attributes(id);

        let kind = self.names.kind(id);
        let variants = self.variants(id);
        let definition = if record.is_enum() {
            quote!(#attributes #visibility enum #name { #variants })
        } else {
            let mut fields = self.fields(id, &record.fields, visibility.as_ref());
            let kind = kind.map(|(field, kind)| {
                fields.push(quote!(#visibility #field: #kind));
                quote!(#blank #attributes #visibility enum #kind { #variants })
            });
            quote!(#attributes #visibility struct #name { #(#fields),* } #kind)
        };
        let trace = self.trace(id);

        let implementation =
            self.program.conventions.record_macro.filter(|_| record.is_declared).map(|declare| {
                let (declare, own_name) = (identifier(declare), &record.name);
                let own_names: Vec<&String> =
                    record.fields.iter().map(|field| &field.name).collect();
                let names: Vec<_> = own_names.iter().map(|own| self.names.field(id, own)).collect();
                if !names.is_empty() && names.iter().zip(&own_names).all(|(one, own)| one == own) {
                    quote!(#declare!(#name as #own_name: #(#names),*);)
                } else {
                    quote!(#declare!(#name, #own_name #(, #names: #own_names)*);)
                }
            });
        let view = record.is_viewed.then(|| self.view(id));
        let methods =
            self.file.methods.remove(&id).map(|methods| quote!(#blank impl #name { #methods }));
        quote!(#origin #documentation #definition #blank #trace #implementation #view #methods)
    }

    fn record_attributes(&self, id: RecordId) -> TokenStream {
        let record = &self.program.records[id];
        let mut lints = lints::Lints::default();
        let is_read = |field: &Field| self.uses.fields.contains(&(id, field.name.clone()));
        // A field may be read in one variant alone.
        let is_all_read = record.fields.iter().all(is_read)
            && record.variants.iter().enumerate().all(|(index, variant)| {
                variant
                    .fields
                    .iter()
                    .all(|own| self.uses.bound.contains(&(id, index, own.name.clone())))
            });
        lints.add_if(!record.is_declared && !record.is_viewed && !is_all_read, lints::UNREAD_FIELD);
        lints.add_if(!self.uses.is_made(id, record), lints::UNUSED);
        let derived = [
            (record.is_plain, "Clone"),
            (self.can_debug(record), "Debug"),
            (record.is_declared, "Default"),
            (self.can_compare(record), "PartialEq"),
        ];
        let derived: Vec<_> =
            derived.into_iter().filter(|own| own.0).map(|own| identifier(own.1)).collect();
        let (attributes, derive) =
            (lints.attributes(), (!derived.is_empty()).then(|| quote!(#[derive(#(#derived),*)])));
        quote!(#attributes #derive)
    }

    /// Whether `==` on its fields would compare contents. On what is shared it compares identity.
    fn can_compare(&self, record: &Record) -> bool {
        let is_shared = |ty: &Type| match ty {
            Type::Named(..) | Type::Closure(..) | Type::Dynamic => true,
            Type::Record(inner) => !self.can_compare(&self.program.records[*inner]),
            _ => false,
        };
        record.is_plain && !record.all_fields().any(|field| field.ty.mentions(&is_shared))
    }

    fn can_debug(&self, record: &Record) -> bool {
        let is_opaque = |ty: &Type| match ty {
            Type::Named(name, _) => {
                *name != Type::LIST && !self.program.conventions.typed_only.contains(name)
            }
            Type::Record(inner) => {
                let inner = &self.program.records[*inner];
                inner.is_plain && !self.can_debug(inner)
            }
            _ => false,
        };
        // What is in a list or a map need not be `Debug` for the container to be.
        record.all_fields().all(|field| match field.ty.present() {
            Type::Tuple(parts) => !parts
                .iter()
                .any(|part| matches!(part, Type::Tuple(_)) || is_opaque(part.present())),
            other => !is_opaque(other),
        })
    }

    fn fields(
        &mut self,
        id: RecordId,
        fields: &[Field],
        visibility: Option<&TokenStream>,
    ) -> Vec<TokenStream> {
        let declare = |field: &Field| {
            let (name, mut ty) = (self.names.field(id, &field.name), self.ty(&field.ty));
            if field.is_mutable {
                let slot = self.prelude("Slot");
                ty = quote!(#slot<#ty>);
            }
            quote!(#visibility #name: #ty)
        };
        fields.iter().map(declare).collect()
    }

    fn variants(&mut self, id: RecordId) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (index, variant) in self.program.records[id].variants.iter().enumerate() {
            let (name, fields) =
                (self.names.variant(id, index), self.fields(id, &variant.fields, None));
            let lines = variant.documentation.iter().map(|line| super::layout::comment("", line));
            let fields = (!fields.is_empty()).then(|| quote!({ #(#fields),* }));
            tokens.extend(quote!(#(#[doc = #lines])* #name #fields,));
        }
        tokens
    }

    /// `Node::Sum`, or `ShapeKind::Circle`.
    pub(super) fn variant_path(&self, id: RecordId, index: usize) -> TokenStream {
        let owner = match self.names.kind(id) {
            Some((_, kind)) => self.item_path(self.program.records[id].module, &kind),
            None => self.record_path(id),
        };
        let name = self.names.variant(id, index);
        quote!(#owner::#name)
    }

    /// The pattern of a variant, which binds some of its fields to names.
    pub(super) fn variant_pattern(
        &self,
        id: RecordId,
        index: usize,
        bound: &[(&str, proc_macro2::Ident)],
    ) -> TokenStream {
        let (path, count) =
            (self.variant_path(id, index), self.program.records[id].variants[index].fields.len());
        let mut parts: Vec<TokenStream> = bound
            .iter()
            .map(|(field, name)| match self.names.field(id, field) {
                field if field == *name => quote!(#name),
                field => quote!(#field: #name),
            })
            .collect();
        parts.extend((bound.len() < count).then(|| quote!(..)));
        if count == 0 { path } else { quote!(#path { #(#parts),* }) }
    }
}
