//! Finds the records that need no `Gc`: nothing changes one, or asks whether two are the same, so
//! a script cannot tell a copy from the original.
//!
//! ```text
//! p = {x: 1, y: 2}      =>      let p = Point { x: 1, y: 2 };
//! ```

use std::collections::HashSet;

use crate::ir::{Program, Record, RecordId, Type};

/// Copying more words than this costs more than counting a reference.
const MOST_WORDS: usize = 6;

pub(in crate::passes) fn run(program: &mut Program) {
    let mut decided = HashSet::new();
    for id in Vec::from_iter(program.records.iter().map(|(id, _)| id)) {
        decide(program, id, &mut decided);
    }
}

/// Decides for the records in a record first, so that its size is known.
fn decide(program: &mut Program, id: RecordId, decided: &mut HashSet<RecordId>) {
    let record = &program.records[id];
    let is_candidate = !record.is_declared
        && !record.has_identity
        && record.all_fields().all(|own| !own.is_mutable);
    if !decided.insert(id) || !is_candidate || contains_itself(program, id) {
        return;
    }
    for inner in contained(record) {
        decide(program, inner, decided);
    }
    program.records[id].is_plain = record_words(program, &program.records[id]) <= MOST_WORDS;
}

/// The records that a record would hold with nothing in between.
fn contained(record: &Record) -> Vec<RecordId> {
    let mut pending: Vec<&Type> = record.all_fields().map(|field| &field.ty).collect();
    let mut records = Vec::new();
    while let Some(ty) = pending.pop() {
        match ty.present() {
            Type::Record(inner) => records.push(*inner),
            Type::Tuple(parts) => pending.extend(parts),
            _ => {}
        }
    }
    records
}

fn contains_itself(program: &Program, id: RecordId) -> bool {
    let (mut pending, mut seen) = (contained(&program.records[id]), HashSet::new());
    while let Some(inner) = pending.pop() {
        if seen.insert(inner) {
            pending.extend(contained(&program.records[inner]));
        }
    }
    seen.contains(&id)
}

fn record_words(program: &Program, record: &Record) -> usize {
    let sum = |fields: &[crate::ir::Field]| {
        fields.iter().map(|field| words(program, &field.ty)).sum::<usize>()
    };
    sum(&record.fields)
        + record.variants.iter().map(|own| 1 + sum(&own.fields)).max().unwrap_or_default()
}

fn words(program: &Program, ty: &Type) -> usize {
    match ty {
        Type::Optional(inner) | Type::Blankable(inner) => {
            words(program, inner) + usize::from(inner.is_copy())
        }
        Type::Record(id) if program.records[*id].is_plain => {
            record_words(program, &program.records[*id])
        }
        Type::Tuple(parts) => parts.iter().map(|part| words(program, part)).sum(),
        Type::Dynamic => 2,
        _ => 1,
    }
}
