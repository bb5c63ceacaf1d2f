//! `while` and `for`.

use tree_sitter::Node;

use super::lowering::{Checked, Lowering, Value};
use super::operations::native;
use super::statements::Construct;
use super::types::Type;
use crate::dialects::common::tree::{field, without_parentheses};
use crate::ir::{
    Block, Candidate, Expression, ExpressionKind, ForEach, LabelId, Literal, Loop, Operator, Range,
    Statement, StatementKind, VariableId,
};
use crate::source::Span;

/// What a `for` goes through.
enum Source {
    /// `from..to`, written in the loop itself.
    Bounds(Value, Value),
    Collection(Value),
}

/// The body of a `for` with its variables.
struct Rounds {
    label: LabelId,
    item: VariableId,
    body: Block,
}

impl Lowering<'_> {
    pub(super) fn while_statement(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let condition = self.condition(field(node, "condition"))?.code;
        let is_endless = matches!(condition.kind, ExpressionKind::Literal(Literal::Bool(true)));
        let (label, body) = self.loop_body(node);
        let condition = (!is_endless).then_some(condition);
        let rounds = Loop { label, condition, body, step: Block::new() };
        block.push(Statement::new(StatementKind::Loop(rounds), self.span(node)));
        Ok(())
    }

    /// `for item, index in source { ... }`
    pub(super) fn for_statement(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let (source, element) = self.source(field(node, "source"))?;
        self.scopes.enter();
        let item = self.declare_variable(field(node, "item"), &element);
        self.sightings.shared.insert(item);
        let index = node.child_by_field_name("index");
        let index = index.map(|index| self.declare_variable(index, &Type::Int));
        let (label, body) = self.loop_body(node);
        self.scopes.leave();

        let span = self.span(node);
        let kind = match index {
            Some(index) if self.sightings.assigned.contains(&index) => {
                self.steered_loop(source, index, Rounds { label, item, body }, span)
            }
            _ => StatementKind::ForEach(ForEach {
                label,
                variable: item,
                index: index.filter(|index| self.sightings.mentioned.contains(index)),
                iterable: self.iterator(source, self.span(field(node, "source"))),

                body,
            }),
        };
        block.push(Statement::new(kind, span));
        Ok(())
    }

    fn loop_body(&mut self, node: Node<'_>) -> (LabelId, Block) {
        let (mut body, rounds) =
            self.within(Construct::Loop, |this| this.block(field(node, "body")));
        if self.needs.checkpoints {
            body.insert(
                0,
                Statement::evaluate(self.call("checkpoint", Vec::new(), self.span(node))),
            );
        }
        (rounds.label, body)
    }

    /// What a `for` goes through, and the type of its items.
    fn source(&mut self, node: Node<'_>) -> Checked<(Source, Type)> {
        let node = without_parentheses(node);
        if node.kind() == "binary_expression" && field(node, "operator").kind() == ".." {
            let [from, to] = [field(node, "left"), field(node, "right")].map(|bound| {
                let value = self.expression(bound)?;
                self.expect(&Type::Int, &value, bound).map(|()| value)
            });
            return Ok((Source::Bounds(from?, to?), Type::Int));
        }
        let collection = self.inspect(node)?;
        let Some(element) = collection.ty.element() else {
            return self.refuse(node, format!("`for` cannot go through {}", collection.ty));
        };
        if element.is_reference() {
            self.share(&collection);
        }
        Ok((Source::Collection(collection), element))
    }

    fn iterator(&mut self, source: Source, span: Span) -> Expression {
        match source {
            Source::Bounds(from, to) => match (from.known_int(), to.known_int()) {
                (Some(start), Some(end)) if start <= end && end < i64::MAX => {
                    let range = ascending(from.code, to.code);
                    Expression::new(ExpressionKind::Range(Box::new(range)), span)
                }
                _ => self.call("range", vec![from.code, to.code], span),
            },
            Source::Collection(collection) => {
                let items = match collection.ty {
                    Type::Array(_) => "List::items",
                    Type::Map(_) => "Map::values",
                    Type::Str => "Str::characters",
                    Type::Buffer => "Buffer::bytes",
                    Type::Set => "Set::flags",
                    Type::Range => "IntRange::values",
                    _ => "Obj::values",
                };
                self.call(items, vec![collection.code], span)
            }
        }
    }

    /// A `for` whose body assigns the index, which decides the next item.
    fn steered_loop(
        &mut self,
        source: Source,
        index: VariableId,
        Rounds { label, item, mut body }: Rounds,
        span: Span,
    ) -> StatementKind {
        let collection = match source {
            Source::Bounds(from, to) => self.builtin("NewRange", vec![from, to], span),
            Source::Collection(collection) => collection,
        };
        let mut block = Block::new();
        let collection = self.bind("items", collection, &mut block);
        let number = |number: i64| Expression::literal(Literal::Int(number), span);
        let position = Value::new(Expression::variable(index, span), Type::Int);
        block.push(Statement::declare(index, Some(number(0)), span));

        let length = match collection.ty {
            Type::Range => self.call("IntRange::length", vec![collection.code.clone()], span),
            _ => self.builtin("Len", vec![collection.clone()], span).code,
        };
        let condition =
            native(Operator::Less, &Type::Int, vec![position.code.clone(), length], span);
        let next = native(Operator::Add, &Type::Int, vec![position.code.clone(), number(1)], span);
        let current = self.element(collection, position, false, span);
        body.insert(0, Statement::declare(item, Some(current), span));

        let step = vec![Statement::assign(index, next, span)];
        let rounds = Loop { label, condition: Some(condition), body, step };
        block.push(Statement::new(StatementKind::Loop(rounds), span));
        StatementKind::Block(None, block)
    }
}

/// The numbers from `start` up to `end`. Rust spells `0..count - 1` as `0..count`.
fn ascending(start: Expression, end: Expression) -> Range {
    if let ExpressionKind::Operation(operation, operands) = &end.kind
        && let [Candidate::Native(Operator::Subtract, _)] = *operation.candidates
        && let [count, one] = operands.as_slice()
        && let ExpressionKind::Literal(Literal::Int(1)) = one.kind
    {
        return Range { start, end: count.clone(), is_inclusive: false, step: None };
    }
    Range { start, end, is_inclusive: true, step: None }
}
