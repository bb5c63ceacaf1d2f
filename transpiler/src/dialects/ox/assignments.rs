//! `=`, `:`, `=>` and the operators that update a place.

use tree_sitter::Node;

use super::declarations::{self, argument_position, variable_name};
use super::expressions::Purpose;
use super::names::{Binding, Variable};
use super::statements::{evaluate, hoist};
use super::{Lowering, classes, tree};
use crate::ir::{Block, Expression, Statement};
use crate::source::Span;

/// Something that can be assigned, with the operands that lead to it.
#[derive(Clone)]
pub(super) enum Place {
    Variable(Variable),
    /// `object.key`
    Property(Expression, String),
    /// `object[index]`
    Item(Expression, Expression),
    /// An error has been reported.
    Invalid,
}

impl<'a> Lowering<'a> {
    pub(super) fn place(&mut self, node: Node<'a>) -> Place {
        let node = tree::without_parentheses(node);
        match node.kind() {
            "chain" => return self.chain_place(node),
            "unary" if self.text(node).starts_with('*') => self.expression(node),
            _ if declarations::is_variable(node)
                && argument_position(self.text(node)).is_none() =>
            {
                return self.variable_place(node);
            }
            _ => self.refuse(node, "this cannot be assigned to"),
        };
        Place::Invalid
    }

    fn variable_place(&mut self, node: Node<'a>) -> Place {
        if self.refuse_keyword(node) {
            return Place::Invalid;
        }
        let name = variable_name(self.file, node);
        let message = match self.scopes.all(name).next() {
            // Within its own function, `declarations` lets a constant be assigned only once.
            Some((depth, &Binding::Variable(variable)))
                if !variable.is_constant
                    || (depth == self.scopes.depth() && node.kind() != "outer_identifier") =>
            {
                return Place::Variable(variable);
            }
            Some(_) => format!("cannot assign to the constant `{name}`"),
            None => format!("no enclosing function has a variable `{name}`"),
        };
        self.refuse(node, message);
        Place::Invalid
    }

    /// Evaluates the operands of a place now, so that it can be used after `later` has run.
    fn pin(&mut self, place: Place, later: Node<'a>, prologue: &mut Block) -> Place {
        match place {
            Place::Property(object, key) => {
                Place::Property(self.stable("object", object, &[later], prologue), key)
            }
            Place::Item(object, index) => {
                let object = self.stable("container", object, &[later], prologue);
                Place::Item(object, self.stable("index", index, &[later], prologue))
            }
            other => other,
        }
    }

    fn load(&self, place: Place, span: Span) -> Expression {
        let operations = &self.script.operations;
        match place {
            Place::Variable(variable) => Expression::variable(variable.id, span),
            Place::Property(object, key) => operations.get(object, &key, span),
            Place::Item(object, index) => operations.item(object, index, span),
            Place::Invalid => Expression::absent(span),
        }
    }

    pub(super) fn store(&mut self, place: Place, value: Expression, span: Span, block: &mut Block) {
        let operations = &self.script.operations;
        match place {
            Place::Variable(Variable { id, closes, .. }) => {
                let mut value = hoist(value, block);
                if closes {
                    value = self.script.program.bind("replacement", value, block);
                    let operands = vec![Expression::variable(id, span), value.clone()];
                    evaluate(self.library_call("Access::close_unless", operands, span), block);
                }
                block.push(Statement::assign(id, value, span));
            }
            Place::Property(object, key) => {
                evaluate(operations.set(object, &key, value, span), block)
            }
            Place::Item(object, index) => {
                evaluate(operations.set_item([object, index, value], span), block);
            }
            Place::Invalid => {}
        }
    }

    pub(super) fn assignment(&mut self, node: Node<'a>, purpose: Purpose) -> Expression {
        let place = self.place(tree::field(node, "left"));
        self.assign(place, node, purpose)
    }

    /// Applies the `operator` and `right` of an assignment or an action to `place`.
    pub(super) fn assign(
        &mut self,
        mut place: Place,
        node: Node<'a>,
        purpose: Purpose,
    ) -> Expression {
        let span = self.span(node);
        let right = tree::field(node, "right");
        let spelling = self.text(tree::field(node, "operator"));
        let yields_old = spelling.starts_with('.') && purpose == Purpose::Value;
        let operator = spelling.trim_start_matches('.').strip_suffix('=').unwrap_or_default();

        let mut prologue = Vec::new();
        if !operator.is_empty() || purpose == Purpose::Value {
            place = self.pin(place, right, &mut prologue);
        }
        if operator.is_empty() {
            let value = self.named_value(right, &place);
            return self.stored(place, value, span, purpose).after(prologue);
        }

        let mut old = self.load(place.clone(), span);
        let mut result = None;
        if yields_old {
            old = self.script.program.bind("old", old, &mut prologue);
            result = Some(old.clone());
        }
        let purpose = if yields_old { Purpose::Effect } else { purpose };
        let operand = self.expression(right);
        let update = if matches!(operator, "||" | "&&") {
            let write = self.stored(place, operand, span, purpose);
            self.script.operations.binary(operator, old, write, span)
        } else {
            let value = self.script.operations.binary(operator, old, operand, span);
            self.stored(place, value, span, purpose)
        };
        match result {
            Some(old) => {
                evaluate(update, &mut prologue);
                old.after(prologue)
            }
            None => update.after(prologue),
        }
    }

    /// A function or a class takes the name of the variable that it is assigned to.
    fn named_value(&mut self, node: Node<'a>, place: &Place) -> Expression {
        let &Place::Variable(variable) = place else { return self.expression(node) };
        let name = self.script.program.variables[variable.id].name.clone();
        match node.kind() {
            "function" => self.function(node, Some(name)),
            "class" => self.class(node, &name),
            "object" if classes::is_namespace(node) => self.namespace(node, &name),
            _ => self.expression(node),
        }
    }

    /// Stores `value`, and yields it if that is wanted. The place must then be pinned.
    fn stored(
        &mut self,
        place: Place,
        value: Expression,
        span: Span,
        purpose: Purpose,
    ) -> Expression {
        let mut block = Vec::new();
        let (value, result) = match (purpose, &place) {
            (Purpose::Effect, _) => (value, Expression::absent(span)),
            (_, Place::Variable(variable)) => (value, Expression::variable(variable.id, span)),
            _ => {
                let value = self.stable("value", value, &[], &mut block);
                (value.clone(), value)
            }
        };
        self.store(place, value, span, &mut block);
        result.after(block)
    }

    /// `value => target`
    pub(super) fn reverse_assignment(&mut self, node: Node<'a>, purpose: Purpose) -> Expression {
        let (source, target) = (tree::field(node, "value"), tree::field(node, "target"));
        let mut block = Vec::new();
        let mut result = Expression::absent(self.span(node));
        if purpose == Purpose::Value {
            let value = self.expression(source);
            result = self.script.program.bind("value", value, &mut block);
            self.bind_target(target, result.clone(), &mut block);
        } else if !self.bind_pairwise(source, target, &mut block) {
            let value = self.expression(source);
            self.bind_target(target, value, &mut block);
        }
        result.after(block)
    }
}
