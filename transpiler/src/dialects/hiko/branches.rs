//! Conditions, and `if` with its clauses.

use tree_sitter::Node;

use super::Lowering;
use super::catching::{Guard, Unmatched, could_throw};
use crate::dialects::common::tree::{children, field};
use crate::ir::{Block, Expression, Statement, Type};

/// What the parentheses of a statement come to: what runs first, and then a value.
pub(super) struct Condition {
    pub prologue: Block,
    pub value: Expression,
}

impl<'a> Lowering<'a> {
    /// Lowers a `condition` node, or a bare expression, as a `Bool`.
    pub(super) fn test(&mut self, node: Node<'a>, guard: Option<&mut Guard<'a>>) -> Condition {
        let truthiness = self.truthiness();
        let test = self.condition(node, guard, "holds", |value| value.into_condition(&truthiness));
        if let Some(holds) = test.value.as_variable() {
            // Inference would not know this of a condition that always throws.
            self.program.variables[holds].declared_type = Some(Type::Bool);
        }
        test
    }

    /// Lowers a `condition` node, or a bare expression, and declares its variable in this scope.
    pub(super) fn condition(
        &mut self,
        node: Node<'a>,
        mut guard: Option<&mut Guard<'a>>,
        temporary: &str,
        finish: impl FnOnce(Expression) -> Expression,
    ) -> Condition {
        let part = |name| node.child_by_field_name(name);
        let (declaration, source) = if node.kind() == "condition" {
            (part("declaration"), part("value"))
        } else {
            (None, Some(node))
        };
        if let Some(source) = source.filter(|source| source.kind() == "assignment") {
            self.refuse(
                source,
                "an assignment cannot be a condition",
                "compare with `==`, or put the assignment in parentheses of its own",
            );
        }
        let mut prologue = self.header_statements(declaration.as_slice(), guard.as_deref_mut());
        let read =
            source.or(declaration.map(|declaration| field(declaration, "name"))).unwrap_or(node);
        let mut value = finish(self.in_header(guard.as_deref(), |this| this.expression(read)));
        if let Some(guard) = guard.filter(|_| could_throw(read)) {
            value = self.protect_value(guard, temporary, value, &mut prologue);
        }
        Condition { prologue, value }
    }

    /// Lowers declarations and expressions that a header runs for their effect.
    pub(super) fn header_statements(
        &mut self,
        nodes: &[Node<'a>],
        mut guard: Option<&mut Guard<'a>>,
    ) -> Block {
        let mut block = Block::new();
        for &node in nodes {
            let statement = self.in_header(guard.as_deref(), |this| {
                if node.kind() == "declaration" {
                    this.declaration(node)
                } else {
                    Statement::evaluate(this.effect(node))
                }
            });
            match guard.as_deref_mut() {
                Some(guard) if could_throw(node) => {
                    block.append(&mut self.protect(guard, statement))
                }
                _ => block.push(statement),
            }
        }
        block
    }

    /// Catch clauses at the very end cover every condition; others cover the one before them.
    pub(super) fn if_statement(&mut self, node: Node<'a>) -> Block {
        let clauses = children(node);
        let last =
            clauses.iter().rposition(|clause| clause.kind() != "catch_clause").unwrap_or_default();
        let mut shared = self.guard(&clauses[last..]);
        let code = self.if_clauses(&clauses[..=last], &mut shared);
        self.close_guard(shared, code, node)
    }

    fn if_clauses(&mut self, clauses: &[Node<'a>], shared: &mut Option<Guard<'a>>) -> Block {
        let Some((&clause, rest)) = clauses.split_first() else { return Block::new() };
        if clause.kind() == "else_clause" {
            if let Some(&stray) = rest.last() {
                self.refuse(
                    stray,
                    "only catch clauses can follow `else`",
                    "put `else` after the last `elif`",
                );
            }
            return self.block(field(clause, "body"));
        }
        let (catches, later) =
            rest.split_at(rest.iter().take_while(|next| next.kind() == "catch_clause").count());
        let (mut own, header) = (self.guard(catches), field(clause, "condition"));
        let name =
            header.child_by_field_name("declaration").map(|declaration| field(declaration, "name"));
        let (Condition { mut prologue, value }, then, binding) = self.scoped(clause, |this| {
            let test = this.test(header, own.as_mut().or(shared.as_mut()));
            (
                test,
                this.block(field(clause, "body")),
                name.and_then(|name| this.find(name).cloned()),
            )
        });
        // The condition's variable may have no value in its catch clauses, but has one in later clauses.
        let handlers = own.as_ref().map(|own| {
            self.guard_clauses(
                own,
                shared.as_mut().map_or(Unmatched::Trap, Unmatched::OfferTo),
                clause,
            )
        });
        let otherwise = self.scoped(clause, |this| {
            if let Some((name, binding)) = name.zip(binding) {
                this.bind_again(name, binding);
            }
            this.if_clauses(later, shared)
        });
        prologue.push(Statement::branch(value, then, otherwise, self.span(clause)));
        match own.zip(handlers) {
            Some((own, handlers)) => self.join_guard(own, prologue, handlers),
            None => prologue,
        }
    }
}
