//! Names the structs that inference found, and finds the fields that change.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::facts::survey::defined_functions;
use crate::ir::visit::{Node, Tree};
use crate::ir::{ExpressionKind, Program, RecordId, Statement, StatementKind, Type};

/// Words that start the name of a function that makes a thing.
const MAKING_VERBS: [&str; 4] = ["new", "make", "create", "build"];

pub(in crate::passes) fn run(program: &mut Program) {
    let mut votes = Votes::default();
    let mut written = Vec::new();
    for id in defined_functions(program) {
        let function = &program.functions[id];
        if let Some(thing) = function.name.as_deref().and_then(thing_made) {
            votes.cast(&function.result, &thing, 100);
        }
        function.body.for_each(|node| match node {
            Node::Statement(Statement {
                kind: StatementKind::Let(variable, Some(value)), ..
            }) if !program.variables[*variable].is_temporary => {
                votes.cast(&value.ty, &program.variables[*variable].name, 1);
            }
            Node::Expression(expression) => match &expression.kind {
                ExpressionKind::Variable(variable, _)
                    if !program.variables[*variable].is_temporary
                        || program.variables[*variable].is_reference =>
                {
                    votes.cast(&expression.ty, &program.variables[*variable].name, 1);
                }
                ExpressionKind::SetField(record, name, _) => {
                    written.extend(record.ty.as_record().zip(Some(name.clone())))
                }
                ExpressionKind::Field(_, name) => votes.cast(&expression.ty, name, 0),
                _ => {}
            },
            _ => {}
        });
    }
    for (record, name) in written {
        let fields = program.records[record].all_fields_mut();
        fields.filter(|field| field.name == name).for_each(|field| field.is_mutable = true);
    }
    for (id, record) in program.records.iter_mut().filter(|(_, record)| record.name.is_empty()) {
        record.name = votes.winner(id).unwrap_or("Record").to_owned();
    }
}

/// `body` for a function named `newBody`.
fn thing_made(function: &str) -> Option<String> {
    let words = heck::AsSnakeCase(function).to_string();
    let (verb, thing) = words.split_once('_')?;
    MAKING_VERBS.contains(&verb).then(|| thing.to_owned())
}

/// How often the script calls each record by each name.
#[derive(Default)]
struct Votes(HashMap<RecordId, IndexMap<String, usize>>);

impl Votes {
    fn cast(&mut self, ty: &Type, name: &str, weight: usize) {
        match ty.present() {
            // Names such as `a` and `it` say nothing of what a thing is.
            Type::Record(record) if name.chars().count() > 2 => {
                *self.0.entry(*record).or_default().entry(name.to_owned()).or_default() += weight;
            }
            Type::Named(_, elements) => {
                let singular = match name.strip_suffix("ies") {
                    Some(stem) => Some(format!("{stem}y")),
                    None => name.strip_suffix(['s', 'S']).map(str::to_owned),
                };
                if let (Some(element), Some(singular)) = (elements.last(), singular) {
                    self.cast(element, &singular, weight);
                }
            }
            _ => {}
        }
    }

    fn winner(&self, record: RecordId) -> Option<&str> {
        let names = self.0.get(&record)?.iter().rev();
        names.max_by_key(|&(_, votes)| votes).map(|(name, _)| name.as_str())
    }
}
