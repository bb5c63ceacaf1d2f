//! `switch`, as a chain of `if`s.
//!
//! A case that only the switch itself selects is written in its arm of the chain. One that a `goto`
//! or a `fallthrough` also reaches is placed after the chain, under a label. All of it goes into the
//! enclosing block, so that a `goto` beside the switch can enter it.

use tree_sitter::Node;

use super::Lowering;
use super::assignments::has_effects;
use super::branches::Condition;
use super::jumps::{Breakable, Targets};
use crate::dialects::common::tree::{children, descendants, field, without_parentheses};
use crate::facts::reachability::can_reach_end;
use crate::ir::{Block, Expression, LabelId, Logic, Statement, StatementKind};

/// Stacked labels and the statements that they share.
struct Group<'a> {
    labels: Vec<Node<'a>>,
    /// The `case` node that holds the statements.
    last: Node<'a>,
    statements: Vec<Node<'a>>,
}

fn groups(switch: Node<'_>) -> Vec<Group<'_>> {
    let cases = children(field(switch, "body"));
    let stacks = cases.split_inclusive(|&case| children(case).len() > 1);
    let group = |stack: &[_]| {
        let last = *stack.last()?;
        Some(Group {
            labels: stack.iter().map(|&case| field(case, "label")).collect(),
            last,
            statements: children(last).split_off(1),
        })
    };
    stacks.filter_map(group).collect()
}

impl Group<'_> {
    fn falls_through(&self) -> bool {
        descendants(self.last, |node| node.kind() != "switch_statement")
            .any(|node| node.kind() == "fallthrough_statement")
    }

    fn is_default(&self) -> bool {
        self.labels.iter().any(|&label| children(label).is_empty())
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn switch_statement(&mut self, node: Node<'a>, names: &[&'a str]) -> Block {
        let mut guard = self.guard(&children(node));
        let (start, end) = (self.label_named(names, None), self.label_named(names, Some("switch")));
        let mut code = vec![self.statement_at(node, StatementKind::Label(start))];
        self.scoped(field(node, "body"), |this| {
            let Condition { mut prologue, value } =
                this.condition(field(node, "condition"), guard.as_mut(), "subject", |value| value);
            code.append(&mut prologue);
            let is_stable = !children(field(node, "body"))
                .into_iter()
                .any(|case| has_effects(field(case, "label")));
            let subject = if is_stable {
                this.program.reusable("subject", value, &mut code)
            } else {
                this.program.bind("subject", value, &mut code)
            };

            let (on_break, on_continue) = (StatementKind::Goto(end), StatementKind::Goto(start));
            this.frame.jumps.breakables.push(Breakable {
                names: names.to_vec(),
                is_loop: false,
                on_break,
                on_continue,
            });
            let cases = this.case_targets(node);
            this.frame.jumps.switches.push(cases);
            let groups = groups(node);
            let statements: Vec<_> =
                groups.iter().flat_map(|group| group.statements.clone()).collect();
            code.append(
                &mut this
                    .with_targets(&statements, |this| this.cases(node, &groups, &subject, end)),
            );
            this.frame.jumps.switches.pop();
            this.frame.jumps.breakables.pop();
        });
        code.push(self.statement_at(node, StatementKind::Label(end)));
        self.close_guard(guard, code, node)
    }

    /// Stacked labels are one place, which the first of them stands for.
    pub(super) fn add_cases(&self, switch: Node<'a>, targets: &mut Targets<'a>) {
        for group in groups(switch) {
            for key in group.labels.iter().flat_map(|&label| self.case_keys(label)) {
                targets.entry(key).or_default().push(group.labels[0]);
            }
        }
    }

    fn case_targets(&mut self, switch: Node<'a>) -> Targets<'a> {
        let mut targets = Targets::new();
        self.add_cases(switch, &mut targets);
        for (key, labels) in &mut targets {
            for repeated in labels.split_off(1).into_iter().filter(|&label| !has_effects(label)) {
                self.refuse(
                    repeated,
                    format!("this switch already has `{key}`"),
                    "remove one of them",
                );
            }
        }
        targets
    }

    fn cases(
        &mut self,
        node: Node<'a>,
        groups: &[Group<'a>],
        subject: &Expression,
        end: LabelId,
    ) -> Block {
        let (mut arms, mut default, mut placed) = (Vec::new(), Block::new(), Block::new());
        let leave = self.statement_at(node, StatementKind::Goto(end));
        for (index, group) in groups.iter().enumerate() {
            let test = self.case_test(group, subject);
            let label = self.label_of(group.labels[0]);
            let next = groups.get(index + 1);
            let mut body = self.case_body(group, next);
            if next.is_none() {
                self.trivia.finish(field(node, "body"), &mut body);
            }
            if self.is_jumped_to(group)
                || index.checked_sub(1).is_some_and(|previous| groups[previous].falls_through())
            {
                placed.push(self.statement_at(group.last, StatementKind::Label(label)));
                placed.append(&mut body);
                body.push(self.statement_at(group.last, StatementKind::Goto(label)));
            } else if let Some(last) = body.iter().rposition(|statement| !statement.is_trivia())
                && matches!(body[last].kind, StatementKind::Goto(target) if target == end)
            {
                body.remove(last);
            }
            match test {
                Some(test) if !group.is_default() => arms.push((test, body)),
                _ => default = body,
            }
        }
        let chain = |otherwise, (test, body): (Expression, Block)| {
            let span = test.span;
            vec![Statement::branch(test, body, otherwise, span)]
        };
        let mut code = arms.into_iter().rfold(default, chain);
        code.push(leave);
        code.append(&mut placed);
        code
    }

    fn case_test(&mut self, group: &Group<'a>, subject: &Expression) -> Option<Expression> {
        let span = self.span(group.last);
        let values = group.labels.iter().flat_map(|&label| children(label));
        let tests = values.map(|node| {
            let value = self.expression(node);
            if without_parentheses(node).kind() == "range" {
                self.library_call(&["value::contains"], vec![value, subject.clone()], node)
            } else {
                self.binary_operation("==", subject.clone(), value, node)
            }
        });
        tests.reduce(|left, right| Expression::logical(Logic::Or, left, right, span))
    }

    fn case_body(&mut self, group: &Group<'a>, next: Option<&Group<'a>>) -> Block {
        let faults = self.diagnostics.len();
        self.frame.jumps.next_cases.push(next.map(|next| next.labels[0]));
        let mut body = Block::new();
        self.trivia.before(group.labels[0], &mut body);
        body.append(&mut self.scoped(group.last, |this| this.statements(&group.statements)));
        self.frame.jumps.next_cases.pop();

        // A plain label may be entered from another case, so the last one counts as a way in too.
        let last_label = group
            .statements
            .iter()
            .rfind(|node| node.kind() == "label")
            .map(|label| self.labels[label]);
        let entry = body.iter().position(|statement| matches!(statement.kind, StatementKind::Label(label) if Some(label) == last_label));
        let runs_on =
            can_reach_end(&body) || entry.is_some_and(|entry| can_reach_end(&body[entry..]));
        if next.is_some() && runs_on && self.diagnostics.len() == faults {
            let help = "end it with `break`, or with `fallthrough` if that is meant";
            self.refuse(field(group.last, "label"), "this case could run into the next", help);
        }
        body
    }

    /// Whether a `goto` may lead to the group or into it.
    fn is_jumped_to(&self, group: &Group<'a>) -> bool {
        let mut targets = Targets::new();
        for &inner in group.statements.iter().filter(|node| node.kind() == "switch_statement") {
            self.add_cases(inner, &mut targets);
        }
        let mut keys =
            group.labels.iter().flat_map(|&label| self.case_keys(label)).chain(targets.into_keys());
        keys.any(|key| self.frame.jumps.wanted_cases.contains(&key))
            || group.statements.iter().any(|node| node.kind() == "label")
    }
}
