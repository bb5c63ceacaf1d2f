//! The rounds of a loop. Each has counters of its own, which only a closure can tell.

use tree_sitter::Node;

use super::lowering::Lowering;
use super::names::Binding;
use super::statements::try_statement;
use super::survey::names_in_functions;
use crate::dialects::common::tree::{field, without_parentheses};
use crate::ir::{Block, Expression, LabelId, Literal, Loop, Statement, StatementKind, VariableId};
use crate::source::Span;

/// A counter that a closure mentions.
#[derive(Clone, Copy)]
struct Counter {
    /// Carries the value from one round to the next.
    carrier: VariableId,
    /// New in each round.
    own: VariableId,
}

fn copy(to: VariableId, from: VariableId, span: Span) -> Statement {
    Statement::declare(to, Some(Expression::variable(from, span)), span)
}

/// `body`, and then on every way out of it the counters' values for the next round.
fn handing_back(body: Block, counters: &[Counter], span: Span) -> Block {
    let hand_back = |counter: &Counter| {
        Statement::assign(counter.carrier, Expression::variable(counter.own, span), span)
    };
    if counters.is_empty() {
        return body;
    }
    vec![try_statement(body, None, Some(counters.iter().map(hand_back).collect()), span)]
}

impl Lowering<'_, '_> {
    /// A loop whose initializer has been lowered into `before`, and has declared `counters`.
    pub(super) fn rounds(
        &mut self,
        node: Node<'_>,
        counters: &[Node<'_>],
        before: &mut Block,
    ) -> Loop {
        let label = self.program.add_label(None);
        let header =
            ["initializer", "condition", "step"].map(|part| node.child_by_field_name(part));
        if header.into_iter().flatten().any(|part| !self.in_closures(counters, part).is_empty()) {
            return self.rounds_with_header(node, label, counters, before);
        }
        let (condition, step) = self.condition_and_step(node);
        let (source, span) = (field(node, "body"), self.span(node));
        let mut counters = self.own_counters(counters, source);
        let mut body: Block = counters.iter().map(|one| copy(one.own, one.carrier, span)).collect();
        let statements = self.loop_body(source, label);
        counters.retain(|counter| self.assigned.contains(&counter.own));
        body.extend(handing_back(statements, &counters, span));
        Loop { label, condition, body, step }
    }

    /// As in JavaScript, a round's counters serve the step that leads to it, its condition and its
    /// body, so all three go inside the loop. The initializer keeps the ones that it declared.
    fn rounds_with_header(
        &mut self,
        node: Node<'_>,
        label: LabelId,
        counters: &[Node<'_>],
        before: &mut Block,
    ) -> Loop {
        let span = self.span(node);
        let mut counters = self.own_counters(counters, node);
        for counter in &mut counters {
            let name = format!("next_{}", self.program.variables[counter.own].name);
            let carrier = self.program.add_temporary(&name, span);
            before.push(copy(carrier, counter.carrier, span));
            counter.carrier = carrier;
        }
        let mut body: Block = counters.iter().map(|one| copy(one.own, one.carrier, span)).collect();
        let (condition, step) = self.condition_and_step(node);
        if !step.is_empty() {
            let flag = |value| Expression::literal(Literal::Bool(value), span);
            let has_begun = self.program.add_temporary("has_begun", span);
            before.push(Statement::declare(has_begun, Some(flag(false)), span));
            body.push(Statement::branch(
                Expression::variable(has_begun, span),
                step,
                Block::new(),
                span,
            ));
            body.push(Statement::assign(has_begun, flag(true), span));
        }
        if let Some(condition) = condition {
            let leave = vec![Statement::new(StatementKind::Break(label), span)];
            body.push(Statement::branch(
                Expression::negation(condition, span),
                leave,
                Block::new(),
                span,
            ));
        }
        body.extend(handing_back(self.loop_body(field(node, "body"), label), &counters, span));
        Loop { label, condition: None, body, step: Block::new() }
    }

    fn condition_and_step(&mut self, node: Node<'_>) -> (Option<Expression>, Block) {
        let condition = node.child_by_field_name("condition");
        let condition =
            condition.filter(|condition| without_parentheses(*condition).kind() != "true");
        let condition = condition.map(|condition| self.condition(condition));
        let mut step = Block::new();
        if let Some(afterthought) = node.child_by_field_name("step") {
            self.effect(afterthought, &mut step);
        }
        (condition, step)
    }

    fn loop_body(&mut self, node: Node<'_>, label: LabelId) -> Block {
        self.frame.loops.push(label);
        let body = self.block(node);
        self.frame.loops.pop();
        body
    }

    /// Gives a new variable, from here on, to each counter that a closure in `part` mentions.
    fn own_counters(&mut self, counters: &[Node<'_>], part: Node<'_>) -> Vec<Counter> {
        let mentioned = self.in_closures(counters, part).into_iter();
        let renewed =
            mentioned.filter_map(|name| match self.scopes.find_innermost(self.text(name)) {
                Some(&Binding::Variable(carrier)) => {
                    Some(Counter { carrier, own: self.introduce(name) })
                }
                _ => None,
            });
        renewed.collect()
    }

    fn in_closures<'tree>(&self, counters: &[Node<'tree>], part: Node<'_>) -> Vec<Node<'tree>> {
        if counters.is_empty() {
            return Vec::new();
        }
        let names = names_in_functions(self.file, part);
        counters.iter().copied().filter(|&name| names.contains(self.text(name))).collect()
    }
}
