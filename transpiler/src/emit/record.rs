//! Structs.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::layout::Marker;
use super::names::identifier;
use super::{Emitter, lints};
use crate::ir::{Field, Program, Record, RecordId, Type};

impl Emitter<'_> {
    pub(super) fn record(&mut self, id: RecordId) -> TokenStream {
        let record = &self.program.records[id];
        let (visibility, name) = (self.visibility(), self.names.record(id));
        let names: Vec<_> =
            (0..record.fields.len()).map(|position| self.names.field(id, position)).collect();
        let types: Vec<TokenStream> =
            record.fields.iter().map(|field| self.field_type(record, field)).collect();
        let traced: Vec<_> = names
            .iter()
            .zip(&record.fields)
            .filter(|(_, field)| may_lead_back(self.program, id, field))
            .map(|(name, _)| name)
            .collect();

        let mut lints = lints::Lints::default();
        let is_read = |field: &Field| self.uses.fields.contains(&(id, field.name.clone()));
        lints
            .add_if(!record.is_declared && !record.fields.iter().all(is_read), lints::UNREAD_FIELD);
        lints.add_if(record.is_declared && !self.uses.records.contains(&id), lints::UNUSED);
        let attributes = lints.attributes();
        let derive = (record.is_declared || self.uses.defaults.contains(&id))
            .then(|| quote!(#[derive(Default)]));
        let origin = self.file.markers.add(Marker::Origin(Some(record.span)));
        let blank = self.file.markers.add(Marker::BlankLine);
        let lines: Vec<&str> = record.documentation.iter().map(String::as_str).collect();
        let documentation = self.file.markers.documentation("///", &lines);
        let methods =
            self.file.methods.remove(&id).map(|methods| quote!(#blank impl #name { #methods }));
        self.file.uses_prelude = true;
        let trace = if traced.is_empty() {
            quote!(trace!(#name);)
        } else {
            quote!(trace!(#name: #(#traced),*);)
        };
        let implementation =
            self.program.conventions.record_macro.filter(|_| record.is_declared).map(|declare| {
                let (declare, own_name) = (identifier(declare), &record.name);
                let own_names = record.fields.iter().map(|field| &field.name);
                quote!(#declare!(#name, #own_name #(, #names: #own_names)*);)
            });
        quote! {
            #origin #documentation #attributes #derive
            #visibility struct #name { #(#visibility #names: #types),* }
            #blank #trace #implementation #methods
        }
    }

    fn field_type(&mut self, record: &Record, field: &Field) -> TokenStream {
        let ty = self.ty(&field.ty);
        if !needs_slot(record, field) {
            return ty;
        }
        let slot = self.prelude("Slot");
        quote!(#slot<#ty>)
    }
}

pub(super) fn needs_slot(record: &Record, field: &Field) -> bool {
    field.is_mutable || record.is_declared
}

/// Whether a field can be part of a cycle, so that the collector has to follow it.
///
/// A cycle is closed by changing something, so records that only ever point at older records,
/// as the nodes of an immutable tree do, cost the collector nothing.
fn may_lead_back(program: &Program, owner: RecordId, field: &Field) -> bool {
    let mut pending = vec![(&field.ty, needs_slot(&program.records[owner], field))];
    let mut seen = HashSet::new();
    while let Some((ty, through_change)) = pending.pop() {
        match ty.present() {
            Type::Dynamic | Type::Closure(..) => return true,
            Type::Named(_, arguments) if arguments.is_empty() => return true,
            Type::Named(_, arguments) => {
                pending.extend(arguments.iter().map(|argument| (argument, true)))
            }
            Type::Record(id) if *id == owner && through_change => return true,
            Type::Record(id) if seen.insert((*id, through_change)) => {
                let record = &program.records[*id];
                pending.extend(
                    record
                        .fields
                        .iter()
                        .map(|field| (&field.ty, through_change || needs_slot(record, field))),
                );
            }
            _ => {}
        }
    }
    false
}
