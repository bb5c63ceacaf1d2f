//! `while`, `do` and both kinds of `for`, with their `else` and catch clauses.

use tree_sitter::Node;

use super::Lowering;
use super::annotations::Annotation;
use super::branches::Condition;
use super::catching::{Guard, could_throw};
use super::checking::Handling;
use super::jumps::Breakable;
use super::names::Meaning;
use crate::dialects::common::tree::{children, field, fields, has_field, without_parentheses};
use crate::ir::{
    Block, Expression, ExpressionKind, ForEach, LabelId, Literal, Loop, Range, Statement,
    StatementKind, Type,
};

/// Where the jumps of one loop lead.
struct Exits<'names, 'a> {
    names: &'names [&'a str],
    label: LabelId,
    /// The label after an `else` that follows the loop, which `break` has to pass.
    end: Option<LabelId>,
    /// The label of the condition, where `continue` has to pass a `do` block.
    test: Option<LabelId>,
}

fn else_clauses(node: Node<'_>) -> Vec<Node<'_>> {
    children(node).into_iter().filter(|clause| clause.kind() == "else_clause").collect()
}

impl<'a> Lowering<'a> {
    pub(super) fn while_statement(&mut self, node: Node<'a>, names: &[&'a str]) -> Block {
        self.check_braces(node);
        let mut guard = self.guard(&children(node));
        let mut exits = self.exits(names);
        let mut opening = Block::new();
        if let Some(first) = node.child_by_field_name("first") {
            let test = self.label_named(names, Some("condition"));
            exits.test = Some(test);
            opening = self.loop_block(first, &exits);
            opening.push(self.statement_at(node, StatementKind::Label(test)));
        }
        let code = self.scoped(node, |this| {
            let Condition { mut prologue, value } =
                this.test(field(node, "condition"), guard.as_mut());
            opening.append(&mut prologue);
            this.tested_loop(node, exits, Condition { prologue: opening, value }, Block::new())
        });
        self.close_guard(guard, code, node)
    }

    /// `do { }` with no `while`, which repeats until something leaves it.
    pub(super) fn do_statement(&mut self, node: Node<'a>, names: &[&'a str]) -> Block {
        let exits = self.exits(names);
        let value = Expression::literal(Literal::Bool(true), self.span(node));
        self.tested_loop(node, exits, Condition { prologue: Block::new(), value }, Block::new())
    }

    /// A loop needs no block, so a statement that was meant as its body would run after it.
    fn check_braces(&mut self, node: Node<'a>) {
        let is_bare = !has_field(node, "first") && !has_field(node, "body");
        let follows = |next: &Node<'_>| {
            next.is_named()
                && !next.is_extra()
                && next.start_position().row == node.end_position().row
        };
        if let Some(next) = node.next_sibling().filter(|next| is_bare && follows(next)) {
            self.refuse(next, "the body of a loop needs braces", "write `{ }` around it");
        }
    }

    pub(super) fn for_statement(&mut self, node: Node<'a>, names: &[&'a str]) -> Block {
        let mut guard = self.guard(&children(node));
        let exits = self.exits(names);
        let code = self.scoped(node, |this| {
            let mut code = this.header_statements(&fields(node, "start"), guard.as_mut());
            let condition = match node.child_by_field_name("condition") {
                Some(condition) => this.test(condition, guard.as_mut()),
                None => Condition {
                    prologue: Block::new(),
                    value: Expression::literal(Literal::Bool(true), this.span(node)),
                },
            };
            let step = this.header_statements(&fields(node, "step"), guard.as_mut());
            code.append(&mut this.tested_loop(node, exits, condition, step));
            code
        });
        self.close_guard(guard, code, node)
    }

    /// A plain condition heads the loop. One that needs statements first is tested inside it.
    fn tested_loop(
        &mut self,
        node: Node<'a>,
        mut exits: Exits<'_, 'a>,
        condition: Condition,
        step: Block,
    ) -> Block {
        let Condition { mut prologue, value } = condition;
        let (span, label, is_plain) = (self.span(node), exits.label, prologue.is_empty());
        if is_plain {
            exits.end = self.end_label(node, exits.names);
        }
        let mut body = node
            .child_by_field_name("body")
            .map(|body| self.loop_block(body, &exits))
            .unwrap_or_default();
        let mut otherwise = self.loop_else(node, exits.end);
        let condition =
            (!matches!(value.kind, ExpressionKind::Literal(Literal::Bool(true)))).then_some(value);
        if is_plain {
            otherwise.insert(
                0,
                Statement::new(StatementKind::Loop(Loop { label, condition, body, step }), span),
            );
            return otherwise;
        }
        otherwise.push(Statement::new(StatementKind::Break(label), span));
        prologue.extend(condition.map(|holds| {
            Statement::branch(Expression::negation(holds, span), otherwise, Block::new(), span)
        }));
        prologue.append(&mut body);
        vec![Statement::new(
            StatementKind::Loop(Loop { label, condition: None, body: prologue, step }),
            span,
        )]
    }

    pub(super) fn for_in_statement(&mut self, node: Node<'a>, names: &[&'a str]) -> Block {
        let (span, source) = (self.span(node), without_parentheses(field(node, "iterable")));
        let mut guard = self.guard(&children(node));
        let exits = Exits { end: self.end_label(node, names), ..self.exits(names) };
        let (mut code, mut afterwards) = (Block::new(), Block::new());
        let iterable = match guard.as_mut() {
            guard if source.kind() == "range" => self.counted(source, guard, &mut code),
            Some(guard) => self.watched(source, guard, &mut code, &mut afterwards),
            None => self.in_header(None, |this| this.items(source)),
        };
        let each = self.scoped(node, |this| {
            let binding = this.new_variable(node);
            let (mut variable, mut body) = (binding.variable, Block::new());
            if let Meaning::Variable { annotation: annotation @ Some(_), .. } = binding.meaning {
                variable = this.program.add_temporary("item", span);
                let item = this.checked_when_run(Expression::variable(variable, span), annotation);
                body.push(Statement::declare(binding.variable, Some(item), span));
            }
            this.bind(field(node, "name"), binding);
            body.append(&mut this.loop_block(field(node, "body"), &exits));
            ForEach { label: exits.label, variable, iterable, index: None, body }
        });
        code.push(Statement::new(StatementKind::ForEach(each), span));
        code.append(&mut afterwards);
        code.append(&mut self.loop_else(node, exits.end));
        self.close_guard(guard, code, node)
    }

    /// The integers of a range that is written in the loop's header.
    fn counted(
        &mut self,
        node: Node<'a>,
        guard: Option<&mut Guard<'a>>,
        prologue: &mut Block,
    ) -> Expression {
        let [mut start, mut end] = self.in_header(guard.as_deref(), |this| this.range_ends(node));
        if let Some(guard) = guard.filter(|_| could_throw(node)) {
            if !matches!(start.kind, ExpressionKind::Literal(_)) {
                start = self.protect_value(guard, "start", start, prologue);
            }
            end = self.protect_value(guard, "end", end, prologue);
            for bound in [&start, &end].into_iter().filter_map(Expression::as_variable) {
                self.program.variables[bound].declared_type = Some(Type::Int);
            }
        }
        let range =
            Range { start, end, is_inclusive: field(node, "operator").kind() == "..=", step: None };
        Expression::new(ExpressionKind::Range(Box::new(range)), self.span(node))
    }

    pub(super) fn range_ends(&mut self, node: Node<'a>) -> [Expression; 2] {
        ["left", "right"].map(|side| self.expression_of(field(node, side), Some(Annotation::Int)))
    }

    /// The items of a loop without catch clauses. A `try` or `trap` in front covers them too.
    fn items(&mut self, node: Node<'a>) -> Expression {
        let value = self.expression(node);
        let handling = match node.child_by_field_name("operator").map(|operator| operator.kind()) {
            Some("try") => Handling::guarded(self.frame.handling.sink),
            Some("trap") => {
                return self.library_call(&["array::items", "items"], vec![value], node);
            }
            _ => self.frame.handling,
        };
        self.handled(handling, |this| {
            this.may_throw(node, this.errors_within(node), "the generator");
            this.library_call(
                &["array::items", this.passing_or_trapping("try_items", "items")],
                vec![value],
                node,
            )
        })
    }

    /// The items of a loop with catch clauses. A generator's error ends the loop, and is thrown
    /// again after it, where the body's errors cannot be mistaken for it.
    fn watched(
        &mut self,
        node: Node<'a>,
        guard: &mut Guard<'a>,
        before: &mut Block,
        after: &mut Block,
    ) -> Expression {
        let mut value = self.in_header(Some(guard), |this| {
            let value = this.expression(node);
            this.may_throw(node, this.errors_within(node), "the generator");
            value
        });
        let makes_generator = node.kind() == "call"
            && self
                .function_named(field(node, "callee"))
                .is_some_and(|header| header.is_generator && !header.has_defaults());
        if could_throw(if makes_generator { field(node, "arguments") } else { node }) {
            value = self.protect_value(guard, "iterable", value, before);
        }
        let failure = self.program.bind(
            "failure",
            self.library_call(&["Failure::new"], Vec::new(), node),
            before,
        );
        let check = Statement::evaluate(self.library_call(
            &["Failure::check"],
            vec![failure.clone()],
            node,
        ));
        after.append(&mut self.protect(guard, check));
        self.library_call(&["Failure::watch"], vec![failure, value], node)
    }

    fn exits<'names>(&mut self, names: &'names [&'a str]) -> Exits<'names, 'a> {
        Exits { names, label: self.label_named(names, None), end: None, test: None }
    }

    fn end_label(&mut self, node: Node<'a>, names: &[&'a str]) -> Option<LabelId> {
        (!else_clauses(node).is_empty()).then(|| self.label_named(names, None))
    }

    fn loop_block(&mut self, node: Node<'a>, exits: &Exits<'_, 'a>) -> Block {
        self.frame.jumps.breakables.push(Breakable {
            names: exits.names.to_vec(),
            is_loop: true,
            on_break: exits.end.map_or(StatementKind::Break(exits.label), StatementKind::Goto),
            on_continue: exits
                .test
                .map_or(StatementKind::Continue(exits.label), StatementKind::Goto),
        });
        let block = self.block(node);
        self.frame.jumps.breakables.pop();
        block
    }

    /// The statements of the `else` clause, and then the label that passes them.
    fn loop_else(&mut self, node: Node<'a>, end: Option<LabelId>) -> Block {
        let clauses = else_clauses(node);
        if let Some(&second) = clauses.get(1) {
            self.refuse(second, "a loop can have only one `else`", "join the two blocks");
        }
        let mut block =
            clauses.first().map(|&clause| self.block(field(clause, "body"))).unwrap_or_default();
        block.extend(end.map(|end| self.statement_at(node, StatementKind::Label(end))));
        block
    }
}
