//! Tags: the keys under which objects keep constant text that tells their kind.
//!
//! A key is a tag if the program compares it with text, as in `node.kind == "sum"`, and never
//! assigns to it.

use std::collections::{HashMap, HashSet};

use super::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Candidate, Expression, ExpressionId, ExpressionKind, Literal, Operator, Program, Statement,
    StatementKind, Type, VariableId,
};

/// A key with more texts than this holds data, not kinds.
const MOST_KINDS: usize = 96;

/// `variable.key == text`, or the same with `!=`.
pub(crate) struct TagTest {
    pub variable: VariableId,
    pub key: String,
    pub text: String,
    pub is_equality: bool,
}

/// It holds until the expressions are numbered again.
#[derive(Default)]
pub(crate) struct Tags {
    keys: HashSet<String>,
    tests: HashMap<ExpressionId, TagTest>,
}

impl Tags {
    pub(crate) fn of(program: &Program, survey: &Survey) -> Self {
        let mut tags = Self::default();
        let mut assigned: HashSet<String> = HashSet::new();
        let mut texts: HashMap<String, HashSet<String>> = HashMap::new();
        let is_fixed = |variable| survey.facts(variable).assignments == 0;
        for &function in &survey.functions {
            // A `switch` keeps its subject in a variable.
            let mut subjects: HashMap<VariableId, (VariableId, String)> = HashMap::new();
            program.functions[function].body.for_each(|node| match node {
                Node::Statement(Statement {
                    kind: StatementKind::Let(own, Some(value)), ..
                }) => {
                    let read = field_read(value).filter(|(of, _)| is_fixed(*own) && is_fixed(*of));
                    subjects.extend(read.map(|read| (*own, read)));
                }
                Node::Expression(Expression {
                    kind: ExpressionKind::Object(fields, _), ..
                }) => {
                    for (key, value) in fields {
                        if let Some(Literal::Text(text)) = value.as_literal() {
                            texts.entry(key.clone()).or_default().insert(text.clone());
                        }
                    }
                }
                Node::Expression(expression) => {
                    if let Some((Candidate::SetField, [_, key, _])) = expression.as_operation() {
                        assigned.extend(key.as_key().map(str::to_owned));
                    }
                    tags.tests.extend(test(expression, &subjects).map(|own| (expression.id, own)));
                }
                Node::Statement(_) => {}
            });
        }
        tags.tests.retain(|_, test| {
            !assigned.contains(&test.key)
                && texts.get(&test.key).is_some_and(|texts| texts.len() <= MOST_KINDS)
        });
        tags.keys = tags.tests.values().map(|test| test.key.clone()).collect();
        tags
    }

    pub(crate) fn is_key(&self, key: &str) -> bool {
        self.keys.contains(key)
    }

    pub(crate) fn test(&self, expression: &Expression) -> Option<&TagTest> {
        self.tests.get(&expression.id)
    }

    pub(crate) fn tests(&self) -> impl Iterator<Item = (ExpressionId, &TagTest)> {
        self.tests.iter().map(|(&id, test)| (id, test))
    }

    /// What a test gives for a value that has the tag, or the class, that it asks about.
    pub(crate) fn passes_when(&self, expression: &Expression) -> bool {
        self.test(expression).is_none_or(|test| test.is_equality)
    }
}

fn field_read(expression: &Expression) -> Option<(VariableId, String)> {
    let (Candidate::Field, [object, key]) = expression.as_operation()? else { return None };
    Some((object.as_variable()?, key.as_key()?.to_owned()))
}

fn test(
    expression: &Expression,
    subjects: &HashMap<VariableId, (VariableId, String)>,
) -> Option<TagTest> {
    let ExpressionKind::Operation(operation, operands) = &expression.kind else { return None };
    let (subject, text) = match &operands[..] {
        [subject, Expression { kind: ExpressionKind::Literal(Literal::Text(text)), .. }]
        | [Expression { kind: ExpressionKind::Literal(Literal::Text(text)), .. }, subject] => {
            (subject, text)
        }
        _ => return None,
    };
    let is_equality = operation.candidates.iter().find_map(|candidate| match candidate {
        Candidate::Native(Operator::Equal, Type::Text) => Some(true),
        Candidate::Native(Operator::NotEqual, Type::Text) => Some(false),
        _ => None,
    })?;
    let (variable, key) =
        field_read(subject).or_else(|| subjects.get(&subject.as_variable()?).cloned())?;
    Some(TagTest { variable, key, text: text.clone(), is_equality })
}
