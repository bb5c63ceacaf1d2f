//! What a record shows the cycle collector.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::ir::{Field, Program, RecordId, Type};

impl Emitter<'_> {
    pub(super) fn trace(&self, id: RecordId) -> TokenStream {
        let (record, name) = (&self.program.records[id], self.names.record(id));
        let traced = |fields: &[Field]| -> Vec<_> {
            let traced = fields.iter().filter(|field| may_lead_back(self.program, id, field));
            traced.map(|field| self.names.field(id, &field.name)).collect()
        };
        let variants = record.variants.iter().enumerate().filter_map(|(index, variant)| {
            let (name, fields) = (self.names.variant(id, index), traced(&variant.fields));
            (!fields.is_empty()).then(|| quote!(#name(#(#fields),*)))
        });
        let (variants, mut fields): (Vec<TokenStream>, _) =
            (variants.collect(), traced(&record.fields));
        let mut tokens = TokenStream::new();
        if !variants.is_empty() {
            let Some((field, kind)) = self.names.kind(id) else {
                let data = record.is_plain.then(|| quote!(plain_data!(#name);));
                return quote!(trace!(enum #name: #(#variants),*); #data);
            };
            fields.push(field);
            tokens = quote!(trace!(enum #kind: #(#variants),*););
        }
        let declare = if record.is_plain { quote!(by_value) } else { quote!(trace) };
        if fields.is_empty() {
            quote!(#declare!(#name);)
        } else {
            quote!(#declare!(#name: #(#fields),*); #tokens)
        }
    }
}

/// Whether a field can be part of a cycle, so that the collector has to follow it.
///
/// A cycle is closed by changing something, so records that only ever point at older records,
/// as the nodes of an immutable tree do, cost the collector nothing.
fn may_lead_back(program: &Program, owner: RecordId, field: &Field) -> bool {
    let mut pending = vec![(&field.ty, field.is_mutable)];
    let mut seen = HashSet::new();
    while let Some((ty, through_change)) = pending.pop() {
        match ty.present() {
            Type::Dynamic | Type::Closure(..) => return true,
            Type::Named(_, arguments) if arguments.is_empty() => return true,
            Type::Named(_, arguments) => {
                pending.extend(arguments.iter().map(|argument| (argument, true)));
            }
            Type::Tuple(parts) => pending.extend(parts.iter().map(|part| (part, through_change))),
            Type::Record(id) if *id == owner && through_change => return true,
            Type::Record(id) if seen.insert((*id, through_change)) => {
                let fields = program.records[*id].all_fields();
                pending.extend(fields.map(|field| (&field.ty, through_change || field.is_mutable)));
            }
            _ => {}
        }
    }
    false
}
