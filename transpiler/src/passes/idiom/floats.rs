//! Makes a float again of a whole number that is only ever used as one.
//!
//! ```text
//! let limit: i64 = 1000;  pay - limit as f64      =>      let limit = 1000.0;  pay - limit
//! ```

use std::collections::{HashMap, HashSet};

use crate::facts::survey::{Survey, defined_functions};
use crate::ir::visit::{Node, Tree, rewrite_blocks, rewrite_expressions};
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, Operator, Program, RecordId, Statement,
    StatementKind, Type, VariableId,
};
use crate::passes::types::resolve::coerce;

/// A number goes from a literal through a parameter or two to a field, and hardly further.
const ROUNDS: usize = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Variable(VariableId),
    Field(RecordId, String),
}

impl Place {
    fn read_by(expression: &Expression) -> Option<Self> {
        match &expression.kind {
            ExpressionKind::Variable(variable, _) => Some(Self::Variable(*variable)),
            ExpressionKind::Field(record, name) => {
                Some(Self::Field(record.ty.as_record()?, name.clone()))
            }
            _ => None,
        }
    }

    /// The place that an expression reads only to make a float of it.
    fn converted_by(expression: &Expression) -> Option<Self> {
        let ExpressionKind::Convert(whole) = &expression.kind else { return None };
        Self::read_by(whole).filter(|_| whole.ty == Type::Int && expression.ty == Type::Float)
    }
}

pub(in crate::passes) fn run(program: &mut Program) {
    for _ in 0..ROUNDS {
        let places =
            if program.conventions.numbers_are_floats { find(program) } else { HashSet::new() };
        if places.is_empty() {
            return;
        }
        retype(program, &places);
    }
}

/// The places that an expression stores its operands in, in order, where it stores any.
fn stores(program: &Program, expression: &Expression) -> Vec<Place> {
    match &expression.kind {
        ExpressionKind::Call(function, _) => {
            program.functions[*function].bindings().map(Place::Variable).collect()
        }
        ExpressionKind::Record(record, fields) | ExpressionKind::Variant(record, _, fields) => {
            fields.iter().map(|(name, _)| Place::Field(*record, name.clone())).collect()
        }
        ExpressionKind::SetField(record, name, _) => {
            Vec::from_iter(record.ty.as_record().map(|own| Place::Field(own, name.clone())))
        }
        _ => Vec::new(),
    }
}

fn find(program: &Program) -> HashSet<Place> {
    let survey = Survey::of(program);
    let mut reads: HashMap<Place, (usize, usize)> = HashMap::new();
    let (mut stored, mut excluded) = (HashSet::new(), HashSet::new());
    // A computation would only get the conversion instead.
    let mut store = |place: Place, value: &Expression| {
        let is_simple = value.as_literal().is_some() || value.as_variable().is_some();
        if is_simple {
            stored.insert(place)
        } else {
            excluded.insert(place)
        };
    };
    let mut fixed = Vec::new();
    for function in survey.functions.iter().map(|&id| &program.functions[id]) {
        if function.form != FunctionForm::Item || function.is_exported {
            fixed.extend(function.bindings().map(Place::Variable));
        }
        function.body.for_each(|node| match node {
            Node::Statement(Statement {
                kind: StatementKind::Let(own, Some(value)) | StatementKind::Assign(own, value),
                ..
            }) => {
                store(Place::Variable(*own), value);
            }
            Node::Statement(statement) => {
                let is_let = matches!(statement.kind, StatementKind::Let(..));
                fixed
                    .extend(statement.declared_variable().filter(|_| !is_let).map(Place::Variable));
            }
            Node::Expression(own) => {
                Place::read_by(own)
                    .into_iter()
                    .for_each(|place| reads.entry(place).or_default().0 += 1);
                Place::converted_by(own)
                    .into_iter()
                    .for_each(|place| reads.entry(place).or_default().1 += 1);
                let values: Vec<&Expression> = match &own.kind {
                    ExpressionKind::Call(_, operands) => operands.iter().collect(),
                    ExpressionKind::Record(_, fields) | ExpressionKind::Variant(_, _, fields) => {
                        fields.iter().map(|(_, value)| value).collect()
                    }
                    ExpressionKind::SetField(_, _, value) => vec![value],
                    // A whole constant can be a case of a `match`.
                    ExpressionKind::Native(Operator::Equal, operands) => {
                        operands[1].for_each(|node| {
                            fixed.extend(node.mentioned_variable().map(Place::Variable))
                        });
                        Vec::new()
                    }
                    _ => Vec::new(),
                };
                stores(program, own)
                    .into_iter()
                    .zip(values)
                    .for_each(|(place, value)| store(place, value));
            }
        });
    }
    excluded.extend(fixed);
    stored.retain(|own| {
        !excluded.contains(own) && reads.get(own).is_some_and(|(all, floats)| all == floats)
    });
    stored
}

fn retype(program: &mut Program, places: &HashSet<Place>) {
    for place in places {
        match place {
            Place::Variable(variable) => program.variables[*variable].ty = Type::Float,
            Place::Field(record, name) => {
                let fields = program.records[*record].all_fields_mut();
                fields.filter(|own| own.name == *name).for_each(|own| own.ty = Type::Float);
            }
        }
    }
    for function in defined_functions(program) {
        program.rewrite(function, |program, body| {
            let store = |place: Place, value: &mut Expression| {
                if places.contains(&place) {
                    coerce(&program.conventions, value, &Type::Float);
                }
            };
            rewrite_expressions(body, |own| {
                let (targets, converted) =
                    (stores(program, own).into_iter(), Place::converted_by(own));
                match &mut own.kind {
                    ExpressionKind::Convert(read)
                        if converted.is_some_and(|own| places.contains(&own)) =>
                    {
                        *own = read.take().typed(Type::Float);
                    }
                    ExpressionKind::Call(_, operands) => {
                        targets.zip(operands).for_each(|(place, value)| store(place, value))
                    }
                    ExpressionKind::Record(_, fields) | ExpressionKind::Variant(_, _, fields) => {
                        targets.zip(fields).for_each(|(place, (_, value))| store(place, value));
                    }
                    ExpressionKind::SetField(_, _, value) => {
                        targets.for_each(|place| store(place, value))
                    }
                    _ => {}
                }
            });
            rewrite_blocks(body, |block| {
                for statement in block {
                    if let StatementKind::Let(own, Some(value))
                    | StatementKind::Assign(own, value) = &mut statement.kind
                    {
                        store(Place::Variable(*own), value);
                    }
                }
            });
        });
    }
}
