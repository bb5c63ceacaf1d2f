//! Declaring variables.

use tree_sitter::Node;

use super::functions::Local;
use super::lowering::{Checked, Lowering, Value};
use super::operations::native;
use super::types::Type;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{field, fields};
use crate::ir::visit::{self, Tree, VisitorMut, walk_expression_mut};
use crate::ir::{
    Block, Choice, Expression, ExpressionKind, Literal, Operator, Statement, StatementKind,
    VariableId,
};
use crate::source::Span;

/// What becomes of a value of a reference type that is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storing {
    /// `=`
    Copy,
    /// `&=`
    Alias,
}

impl Lowering<'_> {
    pub(super) fn find_variable(&self, name: &str) -> Option<(VariableId, Type)> {
        self.scopes.all(name).find_map(|(_, local)| match local {
            Local::Variable(variable, ty) => Some((*variable, ty.clone())),
            Local::Function(_) => None,
        })
    }

    /// Brings a variable into scope. One with a bad name is reported, but still declared.
    pub(super) fn declare_variable(&mut self, node: Node<'_>, ty: &Type) -> VariableId {
        let outcome = self.check_variable_name(node);
        self.report(outcome);
        let name = self.text(node);
        let variable = self.add_variable(name, ty, self.span(node));
        self.scopes.bind(name, Local::Variable(variable, ty.clone()));
        self.frame.variables.insert(variable);
        variable
    }

    fn check_variable_name(&self, node: Node<'_>) -> Checked {
        let name = self.lowercase_name(node)?;
        if self.type_named(name).is_some() {
            return self
                .refuse(node, format!("a variable cannot be named after the type `{name}`"));
        }
        if self.find_variable(name).is_some() {
            return self.refuse(node, format!("there is already a variable `{name}` here"));
        }
        let is_function =
            self.unit.names.functions(name).next().is_some() || self.local_function(name).is_some();
        if is_function {
            let message = format!("the variable `{name}` has the name of a function");
            return Err(Diagnostic::warning(self.span(node), message));
        }
        Ok(())
    }

    /// `int a b`, `str ? title = "none"` or `arr.int list &= {1, 2}`
    pub(super) fn variable_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let ty = self.written_type(field(node, "type"))?;
        for name in fields(node, "name") {
            let span = self.span(name);
            let variable = self.declare_variable(name, &ty);
            let mut value = match node.child_by_field_name("value") {
                Some(value) => self.first_value(&ty, field(node, "operator"), value)?,
                None => self.initial_value(&ty, span),
            };
            if let Some(marker) = node.child_by_field_name("optional") {
                value = self.unless_given(value, marker, span)?;
            }
            if value.may_be_shared() {
                self.sightings.shared.insert(variable);
            }
            // The variable is in scope in its own initialiser, where it has its initial value.
            if self.sightings.mentioned.contains(&variable) {
                let initial = self.initial_value(&ty, span).code;
                block.push(Statement::declare(variable, Some(initial), span));
                block.push(Statement::assign(variable, value.code, span));
            } else {
                declare_in_place(variable, value.code, block, span);
            }
        }
        Ok(())
    }

    /// The argument given for the optional variable at `span`, or else `default`.
    fn unless_given(&self, default: Value, marker: Node<'_>, span: Span) -> Checked<Value> {
        let Some(&(_, given)) = self.frame.optional.iter().find(|(name, _)| *name == span) else {
            return self
                .refuse(marker, "an optional variable belongs in the outermost block of a `func`");
        };
        let given = Expression::variable(given, span);
        Ok(Value::new(Expression::choose(Choice::Present, given, default.code, span), default.ty))
    }

    fn first_value(&mut self, ty: &Type, operator: Node<'_>, node: Node<'_>) -> Checked<Value> {
        let storing = if operator.kind() == "=" { Storing::Copy } else { Storing::Alias };
        if node.kind() == "initializer" {
            let value = self.initializer(ty, node, storing)?;
            return Ok(self.stored(value, storing));
        }
        let value = self.inspect(node)?;
        match (storing, ty, &value.ty) {
            (Storing::Copy, ..) => {
                let value = self.converted(ty, value, operator)?;
                Ok(self.stored(value, storing))
            }
            (Storing::Alias, Type::Int, Type::Int) => {
                let span = self.span(operator);
                let operands = vec![Expression::literal(Literal::Int(0), span), value.code];
                Ok(Value::new(native(Operator::BitAnd, ty, operands, span), Type::Int))
            }
            (Storing::Alias, ..) => {
                self.check_alias(ty, &value, operator)?;
                Ok(self.stored(value, storing))
            }
        }
    }

    fn stored(&mut self, value: Value, storing: Storing) -> Value {
        if storing == Storing::Copy && value.may_be_shared() {
            let span = value.code.span;
            return Value::fresh(self.call("copy", vec![value.code], span), value.ty);
        }
        self.share(&value);
        value
    }
}

/// Declares a variable. If its value is built up in a temporary, the variable takes that one's place.
fn declare_in_place(variable: VariableId, mut value: Expression, block: &mut Block, span: Span) {
    struct Renamer(VariableId, VariableId);

    impl VisitorMut for Renamer {
        fn expression(&mut self, expression: &mut Expression) {
            match &mut expression.kind {
                ExpressionKind::Variable(read, _) if *read == self.0 => *read = self.1,
                _ => walk_expression_mut(self, expression),
            }
        }
    }

    // The renamer does not see into a function, such as that of a traced call.
    let has_function = value.any(|node| {
        matches!(
            node,
            visit::Node::Expression(Expression { kind: ExpressionKind::Function(_), .. })
        )
    });
    if let ExpressionKind::Block(steps, built) = &mut value.kind
        && !has_function
        && let Some(Statement { kind: StatementKind::Let(temporary, Some(first)), .. }) =
            steps.first_mut()
        && built.as_variable() == Some(*temporary)
        && matches!(first.kind, ExpressionKind::Default(_))
    {
        let mut renamer = Renamer(std::mem::replace(temporary, variable), variable);
        renamer.block(steps);
        block.append(steps);
    } else {
        block.push(Statement::declare(variable, Some(value), span));
    }
}
