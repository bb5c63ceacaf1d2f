//! Expressions: the dispatch, and the forms too small for a file of their own.

use tree_sitter::Node;

use super::declarations::is_constant_name;
use super::lowering::{Checked, Lowering, Origin, Value};
use super::types::Type;
use crate::dialects::common::tree::{field, without_parentheses};
use crate::ir::{Block, Expression, Literal, StatementKind};

impl Lowering<'_> {
    /// An expression whose value may be kept by whatever receives it.
    pub(super) fn expression(&mut self, node: Node<'_>) -> Checked<Value> {
        let value = self.inspect(node)?;
        self.share(&value);
        Ok(value)
    }

    /// An expression whose value the caller will [`share`](Self::share) if it is kept.
    pub(super) fn inspect(&mut self, node: Node<'_>) -> Checked<Value> {
        let node = without_parentheses(node);
        let span = self.span(node);
        if let Some(key) = self.context_key(node, "context_variable") {
            return Ok(self.builtin("Ctx", vec![Value::text(&format!("#{key}#"), span)], span));
        }
        match node.kind() {
            "identifier" if is_constant_name(self.text(node)) => self.constant_value(node),
            "identifier" | "field_expression" | "index_expression" => self.place_value(node),
            "string" | "raw_string" => self.string(node),
            "command" => self.command(node, "CommandOutput"),
            "environment_variable" => {
                Ok(self.builtin("GetEnv", vec![self.environment_name(node)], span))
            }
            "context_assignment" => self.context_assignment(node),
            "function_reference" => self.function_reference(node),
            "conditional_expression" => self.conditional(node),
            "call_expression" => self.call_expression(node),
            "go_expression" => self.go_expression(node),
            "unary_expression" => self.unary(node),
            "binary_expression" => self.binary(node),
            "assignment_expression" | "update_expression" => {
                let mut prologue = Block::new();
                let value = match node.kind() {
                    "update_expression" => self.update(node, true, &mut prologue)?,
                    _ => self.assignment(node, true, &mut prologue)?,
                };
                let assigned = prologue.iter().filter_map(|statement| match statement.kind {
                    StatementKind::Assign(variable, _) => Some(variable),
                    _ => None,
                });
                self.sightings.unstable.extend(assigned);
                Ok(Value { code: value.code.after(prologue), ..value })
            }
            _ => self.scalar_literal(node),
        }
    }

    pub(super) fn expect(&self, ty: &Type, value: &Value, node: Node<'_>) -> Checked {
        match ty.accepts(&value.ty) {
            true => Ok(()),
            false => self.refuse(node, format!("expected {ty}, but this gives {}", value.ty)),
        }
    }

    /// `?(condition, then, else)`
    fn conditional(&mut self, node: Node<'_>) -> Checked<Value> {
        let condition = self.condition(field(node, "condition"))?;
        let then = self.expression(field(node, "then"))?;
        let otherwise = self.expression(field(node, "else"))?;
        if then.ty != otherwise.ty {
            let message =
                format!("`?` needs results of one type, not {} and {}", then.ty, otherwise.ty);
            return self.refuse(node, message);
        }
        let known = match condition.known {
            Some(Literal::Bool(true)) => then.known,
            Some(Literal::Bool(false)) => otherwise.known,
            _ => None,
        };
        let is_fresh = then.origin == Origin::Fresh && otherwise.origin == Origin::Fresh;
        Ok(Value {
            code: Expression::conditional(
                condition.code,
                then.code,
                otherwise.code,
                self.span(node),
            ),
            ty: then.ty,
            known,
            origin: if is_fresh { Origin::Fresh } else { Origin::Unknown },
        })
    }

    /// `$ program arguments`, run by the built-in `function`.
    pub(super) fn command(&mut self, node: Node<'_>, function: &str) -> Checked<Value> {
        let line = self.string(node)?;
        Ok(self.builtin(function, vec![line], self.span(node)))
    }

    fn environment_name(&self, node: Node<'_>) -> Value {
        Value::text(self.text(node).trim_start_matches('$'), self.span(node))
    }

    /// `$NAME = value`
    pub(super) fn set_environment(
        &mut self,
        variable: Node<'_>,
        operator: Node<'_>,
        value: Node<'_>,
    ) -> Checked<Value> {
        let operands = vec![self.environment_name(variable), self.expression(value)?];
        self.call_overloaded("SetEnv", operands, operator)
    }

    /// `key #= value`
    fn context_assignment(&mut self, node: Node<'_>) -> Checked<Value> {
        let key = field(node, "key");
        let key = match self.context_key(key, "identifier") {
            Some(name) => Value::text(&name, self.span(key)),
            None => self.expression(key)?,
        };
        let value = self.expression(field(node, "value"))?;
        self.call_overloaded("CtxSet", vec![key, value], node)
    }

    /// The key that a node of kind `head` spells, together with any `.name` after it.
    fn context_key(&self, mut node: Node<'_>, head: &str) -> Option<String> {
        let mut words = Vec::new();
        while node.kind() == "field_expression" {
            words.push(self.text(field(node, "field")));
            node = field(node, "owner");
        }
        if node.kind() != head {
            return None;
        }
        words.push(self.text(node.child_by_field_name("name").unwrap_or(node)));
        words.reverse();
        Some(words.join("."))
    }
}
