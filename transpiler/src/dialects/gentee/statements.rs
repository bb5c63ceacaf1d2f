//! Blocks, branches and jumps.

use tree_sitter::Node;

use super::effects::Effect;
use super::lowering::{Checked, Lowering, Value};
use super::operations::native;
use super::types::Type;
use crate::dialects::common::tree::{children, field, fields, without_parentheses};
use crate::ir::{Block, Expression, LabelId, Logic, Operator, Statement, StatementKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Construct {
    Loop,
    Switch,
    /// A `catch` block.
    Handler,
}

/// A statement that jumps can aim at, with the jumps that have done so.
#[derive(Debug)]
pub(super) struct Enclosing {
    construct: Construct,
    pub label: LabelId,
    /// How many jumps leave it.
    pub exits: usize,
    /// Whether a jump starts it again.
    pub is_repeated: bool,
}

impl Enclosing {
    /// Takes a jump out of this construct off the end of `block`, and says whether there was one.
    pub(super) fn drop_final_exit(&mut self, block: &mut Block) -> bool {
        let Some(last) = block.iter().rposition(|statement| !statement.is_trivia()) else {
            return false;
        };
        let is_exit =
            matches!(block[last].kind, StatementKind::Break(label) if label == self.label);
        if is_exit {
            block.remove(last);
            self.exits -= 1;
        }
        is_exit
    }
}

impl Lowering<'_> {
    /// The statements of a block, in a scope of their own.
    pub(super) fn block(&mut self, node: Node<'_>) -> Block {
        self.check_colon(node);
        let mut block = Block::new();
        self.scopes.enter();
        for statement in children(node) {
            self.unit.trivia.before(statement, &mut block);
            let outcome = self.statement(statement, &mut block);
            self.report(outcome);
        }
        self.unit.trivia.finish(node, &mut block);
        self.scopes.leave();
        block
    }

    /// Refuses a block or a list that opens with a colon inside another that does.
    pub(super) fn check_colon(&mut self, node: Node<'_>) {
        let Some(colon) = node.child(0).filter(|opening| opening.kind() == ":") else { return };
        if colon.start_byte() < self.unit.colon_end {
            self.report(self.refuse(colon, "only one block on a line can open with a colon"));
        }
        self.unit.colon_end = node.end_byte();
    }

    /// Lowers blocks that are parts of a construct which jumps can aim at.
    pub(super) fn within<T>(
        &mut self,
        construct: Construct,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> (T, Enclosing) {
        let label = self.program.add_label(match construct {
            Construct::Loop => None,
            Construct::Switch => Some("switch"),
            Construct::Handler => Some("attempt"),
        });
        self.frame.enclosing.push(Enclosing { construct, label, exits: 0, is_repeated: false });
        let lowered = lower(self);
        (lowered, self.frame.enclosing.pop().expect("it was pushed above"))
    }

    fn statement(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        match node.kind() {
            "variable_declaration" => self.variable_declaration(node, block),
            "local_declaration" => self.local_declaration(node, block),
            "return_statement" => self.return_statement(node, block),
            "if_statement" => self.if_statement(node, block),
            "switch_statement" => self.switch_statement(node, block),
            "while_statement" => self.while_statement(node, block),
            "for_statement" => self.for_statement(node, block),
            "try_statement" => {
                self.try_statement(node, block);
                Ok(())
            }
            "block" => {
                let body = self.block(node);
                block.push(Statement::new(StatementKind::Block(None, body), self.span(node)));
                Ok(())
            }
            // `()` is a statement too, and does nothing.
            "expression_statement" => children(node).into_iter().try_for_each(|expression| {
                self.expression_statement(without_parentheses(expression), block)
            }),
            _ => self.jump(node, block),
        }
    }

    fn expression_statement(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        match node.kind() {
            "assignment_expression" => self.assignment(node, false, block).map(drop),
            "update_expression" => self.update(node, false, block).map(drop),
            _ => {
                let value = match node.kind() {
                    "command" => self.command(node, "Command")?,
                    _ => self.inspect(node)?,
                };
                block.push(self.evaluate_or_throw(value.code));
                Ok(())
            }
        }
    }

    pub(super) fn condition(&mut self, node: Node<'_>) -> Checked<Value> {
        let value = self.expression(node)?;
        self.expect(&Type::Bool, &value, node)?;
        Ok(value)
    }

    fn if_statement(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let mut branches = Vec::new();
        for clause in [node].into_iter().chain(fields(node, "elif")) {
            let condition = self.condition(field(clause, "condition"))?;
            branches.push((condition.code, self.block(field(clause, "body"))));
        }
        let otherwise = node.child_by_field_name("else").map(|body| self.block(body));
        block.extend(chain(branches, otherwise.unwrap_or_default()));
        Ok(())
    }

    fn switch_statement(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let subject_node = field(node, "subject");
        let subject = self.expression(subject_node)?;
        if !subject.ty.is_basic() {
            let message =
                format!("`switch` takes an int, float, bool, char or str, not {}", subject.ty);
            return self.refuse(subject_node, message);
        }
        let (cases, mut switch) = self.within(Construct::Switch, |this| {
            let cases = fields(node, "case").into_iter().map(|case| this.case(case, &subject.ty));
            let cases = cases.collect::<Checked<Vec<_>>>()?;
            Ok((cases, node.child_by_field_name("default").map(|body| this.block(body))))
        });
        let (cases, default) = cases?;

        let may_change = cases
            .iter()
            .flat_map(|(values, _)| values)
            .any(|value| self.effect(&value.code) == Effect::AssignsVariables);
        let subject = if may_change {
            self.bind("subject", subject, block)
        } else {
            self.reusable("subject", subject, block)
        };
        let mut branches = Vec::new();
        for (values, mut body) in cases {
            switch.drop_final_exit(&mut body);
            let tests = values.into_iter().map(|value| {
                let span = value.code.span;
                native(Operator::Equal, &subject.ty, vec![subject.code.clone(), value.code], span)
            });
            let condition = tests.reduce(|earlier, test| {
                let span = earlier.span;
                Expression::logical(Logic::Or, earlier, test, span)
            });
            branches.extend(condition.map(|condition| (condition, body)));
        }
        let mut default = default.unwrap_or_default();
        switch.drop_final_exit(&mut default);

        let tests = chain(branches, default);
        if switch.exits == 0 {
            block.extend(tests);
        } else {
            let labelled = StatementKind::Block(Some(switch.label), tests);
            block.push(Statement::new(labelled, self.span(node)));
        }
        Ok(())
    }

    fn case(&mut self, node: Node<'_>, ty: &Type) -> Checked<(Vec<Value>, Block)> {
        let mut values = Vec::new();
        for node in fields(node, "value") {
            let value = self.expression(node)?;
            self.expect(ty, &value, node)?;
            values.push(value);
        }
        Ok((values, self.block(field(node, "body"))))
    }

    /// `break`, `continue`, `recover` or `retry`
    fn jump(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let keyword = self.text(node);
        let (constructs, place): (&[Construct], _) = match keyword {
            "break" => (&[Construct::Loop, Construct::Switch], "a loop or a `switch`"),
            "continue" => (&[Construct::Loop], "a loop"),
            _ => (&[Construct::Handler], "a `catch`"),
        };
        let mut enclosing = self.frame.enclosing.iter_mut().rev();
        let Some(target) = enclosing.find(|own| constructs.contains(&own.construct)) else {
            return self.refuse(node, format!("`{keyword}` belongs inside {place}"));
        };
        let kind = if matches!(keyword, "break" | "recover") {
            target.exits += 1;
            StatementKind::Break(target.label)
        } else {
            target.is_repeated = true;
            StatementKind::Continue(target.label)
        };
        block.push(Statement::new(kind, self.span(node)));
        Ok(())
    }
}

/// `if ... else if ... else ...`
fn chain(branches: Vec<(Expression, Block)>, otherwise: Block) -> Block {
    branches.into_iter().rev().fold(otherwise, |otherwise, (condition, then)| {
        let span = condition.span;
        vec![Statement::branch(condition, then, otherwise, span)]
    })
}
