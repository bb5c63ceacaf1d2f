//! How a record looks to a library function that prints, encodes or compares it.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::layout::Marker;
use crate::ir::{Field, RecordId, Type};

impl Emitter<'_> {
    pub(super) fn view(&mut self, id: RecordId) -> TokenStream {
        let (record, name) = (&self.program.records[id], self.names.record(id));
        let is_usual = |field: &Field| {
            !field.may_be_missing
                && !matches!(field.ty, Type::Blankable(_))
                && self.names.field(id, &field.name) == field.key
        };
        if record.variants.is_empty()
            && !record.fields.is_empty()
            && record.fields.iter().all(is_usual)
        {
            let fields = record.fields.iter().map(|field| self.names.field(id, &field.name));
            return quote!(shows!(#name: #(#fields),*););
        }
        let blank = self.file.markers.add(Marker::BlankLine);
        // The script's own names may be any, so these two have a form that it cannot give.
        let mut object = quote!(object);
        if record.all_fields().any(|field| self.names.field(id, &field.name) == "object") {
            object = quote!(object__);
        }
        let common = |field: &Field| {
            let name = self.names.field(id, &field.name);
            show(field, quote!(&self.#name))
        };
        let body = if record.variants.is_empty() {
            let fields = record.fields.iter().map(common);
            quote!(#object #(#fields)*)
        } else {
            let arms = record.variants.iter().enumerate().map(|(index, variant)| {
                let bound: Vec<_> = variant
                    .fields
                    .iter()
                    .map(|own| (&*own.name, self.names.field(id, &own.name)))
                    .collect();
                let entries = variant.keys.iter().map(|key| {
                    let has_key = |field: &&Field| field.key == *key;
                    match (
                        variant.fields.iter().find(has_key),
                        record.fields.iter().find(has_key),
                        &variant.tag,
                    ) {
                        (Some(own), ..) => {
                            let name = self.names.field(id, &own.name);
                            show(own, quote!(#name))
                        }
                        (_, Some(shared), _) => common(shared),
                        (.., text) => quote!(.field(#key, &#text)),
                    }
                });
                let pattern = self.variant_pattern(id, index, &bound);
                quote!(#pattern => #object #(#entries)*,)
            });
            let subject =
                self.names.kind(id).map_or(quote!(self), |(field, _)| quote!(&self.#field));
            quote!(match #subject { #(#arms)* })
        };
        let (fields, view) = (self.prelude("Showing"), self.prelude("Shows"));
        quote! {
            #blank
            impl #view for #name {
                fn show<'a>(&self, #object: #fields<'a>) -> #fields<'a> { #body }
            }
        }
    }
}

fn show(field: &Field, value: TokenStream) -> TokenStream {
    let key = &field.key;
    match field.ty {
        _ if field.may_be_missing => quote!(.field_if_present(#key, #value)),
        Type::Blankable(_) => quote!(.field_or_blank(#key, #value)),
        _ => quote!(.field(#key, #value)),
    }
}
