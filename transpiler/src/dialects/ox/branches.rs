//! `if` and `case`, which choose between statements, values or the items of a literal.

use tree_sitter::Node;

use super::expressions::Purpose;
use super::tree::{field, fields};
use super::{Lowering, builtins};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expression, Literal, Logic, Statement, Type};
use crate::source::Span;

/// Lowers the body of one branch.
type Branch<'f, 'a> = dyn FnMut(&mut Lowering<'a>, Node<'a>) -> Expression + 'f;

/// The value of the first branch whose condition holds.
fn first_of(branches: Vec<(Expression, Expression)>, otherwise: Expression) -> Expression {
    branches.into_iter().rev().fold(otherwise, |otherwise, (condition, then)| {
        let span = condition.span;
        Expression::conditional(condition, then, otherwise, span)
    })
}

fn joined(logic: Logic, tests: Vec<Expression>, span: Span) -> Option<Expression> {
    tests.into_iter().reduce(|left, right| Expression::logical(logic, left, right, span))
}

/// Whether nothing but a line break and comments separates two parenthesised conditions.
fn is_stacked(above: Node<'_>, below: Node<'_>) -> bool {
    let mut following = std::iter::successors(above.next_sibling(), Node::next_sibling);
    above.kind() == "parenthesized"
        && below.kind() == "parenthesized"
        && following.find(|node| !node.is_extra()) == Some(below)
}

impl<'a> Lowering<'a> {
    pub(super) fn if_value(&mut self, node: Node<'a>, purpose: Purpose) -> Expression {
        self.if_over(node, &mut |lowering, body| lowering.block_value(body, purpose))
    }

    pub(super) fn case_value(&mut self, node: Node<'a>, purpose: Purpose) -> Expression {
        self.case_over(node, &mut |lowering, body| lowering.block_value(body, purpose))
    }

    pub(super) fn if_over(&mut self, node: Node<'a>, branch: &mut Branch<'_, 'a>) -> Expression {
        let mut branches = Vec::new();
        for (condition, body) in fields(node, "condition").into_iter().zip(fields(node, "body")) {
            branches.push((self.condition(condition), branch(self, body)));
        }
        let otherwise = node.child_by_field_name("alternative").map(|body| branch(self, body));
        first_of(branches, otherwise.unwrap_or_else(|| Expression::absent(self.span(node))))
    }

    pub(super) fn case_over(&mut self, node: Node<'a>, branch: &mut Branch<'_, 'a>) -> Expression {
        let span = self.span(node);
        let arms = fields(node, "arm");
        let conditions: Vec<_> = arms.iter().flat_map(|&arm| fields(arm, "condition")).collect();
        if let Some(&second) = conditions.iter().filter(|node| node.kind() == "wildcard").nth(1) {
            self.refuse(second, "a `case` may have only one `*`");
        }
        let mut prologue = Vec::new();
        let subject = self.expression(field(node, "subject"));
        let subject = self.stable("subject", subject, &conditions, &mut prologue);

        // The arm with `*` is tried last wherever it stands, so it splits the others in two.
        let (mut earlier, mut later) = (Vec::new(), Vec::new());
        let mut default = None;
        for arm in arms {
            let conditions = fields(arm, "condition");
            let test = self.arm_test(&subject, &conditions, self.span(arm));
            let body = branch(self, field(arm, "body"));
            if conditions.iter().any(|condition| condition.kind() == "wildcard") {
                default = Some((test, body));
            } else {
                let never = || Expression::literal(Literal::Bool(false), span);
                let side = if default.is_some() { &mut later } else { &mut earlier };
                side.push((test.unwrap_or_else(never), body));
            }
        }
        let otherwise = match default {
            None => Expression::absent(span),
            Some((None, body)) => first_of(later, body),
            Some((Some(test), body)) => self.named_default(test, later, body),
        };
        first_of(earlier, otherwise).after(prologue)
    }

    /// An arm such as `3, * { … }`, whose other conditions go before those of `later` arms.
    fn named_default(
        &mut self,
        test: Expression,
        mut later: Vec<(Expression, Expression)>,
        body: Expression,
    ) -> Expression {
        let span = test.span;
        let variable = self.script.program.add_typed_variable("is_default", Type::Bool, span);
        let prologue = vec![Statement::declare(variable, Some(test), span)];
        let is_named = Expression::variable(variable, span);
        for (test, _) in &mut later {
            let unnamed = Expression::negation(is_named.clone(), span);
            *test = Expression::logical(Logic::And, unnamed, test.take(), span);
        }
        first_of(later, body).after(prologue)
    }

    /// Whether an arm's conditions match, or `None` if it has none that could.
    fn arm_test(
        &mut self,
        subject: &Expression,
        conditions: &[Node<'a>],
        span: Span,
    ) -> Option<Expression> {
        let mut alternatives = Vec::new();
        for stack in conditions.chunk_by(|&above, &below| is_stacked(above, below)) {
            if let Some(&second) = stack.get(1) {
                let message = "parenthesised conditions on consecutive lines must all hold";
                let help = "upstream's interpreter takes any of them; write `&&` or a comma to say which you mean";
                self.report(Diagnostic::warning(self.span(second), message).with_help(help));
            }
            let tests = stack.iter().filter_map(|&condition| self.case_test(subject, condition));
            alternatives.extend(joined(Logic::And, tests.collect(), span));
        }
        joined(Logic::Or, alternatives, span)
    }

    fn case_test(&mut self, subject: &Expression, condition: Node<'a>) -> Option<Expression> {
        let span = self.span(condition);
        let subject = Expression { span, ..subject.clone() };
        match condition.kind() {
            "wildcard" => None,
            // No value here has such a type, so `case typeof value { Void, Number { … } }` is exact.
            _ if builtins::is_c_type(self.text(condition)) && self.binding(condition).is_none() => {
                None
            }
            "parenthesized" => {
                let value = self.apply_lambda(condition, subject);
                Some(self.script.operations.as_condition(value))
            }
            _ => {
                let value = self.expression(condition);
                Some(self.script.operations.binary("==", subject, value, span))
            }
        }
    }
}
