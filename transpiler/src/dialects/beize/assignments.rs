//! `=`, the compound assignments, `++` and `--`. Each yields the value that it stores.

use tree_sitter::Node;

use super::Lowering;
use super::chains::Head;
use super::expressions::is_absent;
use super::functions::Owner;
use super::names::Binding;
use crate::dialects::common::tree::{descendants, field};
use crate::ir::{Block, Expression, ExpressionKind, Literal, Statement, VariableId};
use crate::source::Span;

/// What an assignment stores into.
enum Place {
    Variable(VariableId),
    /// An object and a key.
    Member(Box<[Expression; 2]>),
}

/// An assignment that is being lowered.
#[derive(Clone, Copy)]
pub(super) struct Assignment<'a> {
    node: Node<'a>,
    /// Whether its value is needed.
    is_used: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn assignment_statement(&mut self, node: Node<'a>, block: &mut Block) {
        match self.assignment(Assignment { node, is_used: false }) {
            Expression { kind: ExpressionKind::Block(statements, rest), .. } if is_inert(&rest) => {
                block.extend(statements);
            }
            other => block.push(Statement::evaluate(other)),
        }
    }

    pub(super) fn assignment_expression(&mut self, node: Node<'a>) -> Expression {
        self.assignment(Assignment { node, is_used: true })
    }

    fn assignment(&mut self, assignment: Assignment<'a>) -> Expression {
        let target = field(assignment.node, "target");
        if target.kind() != "identifier" {
            return self.chain_ending_in(target, Some(assignment));
        }
        let name = self.text(target);
        match self.resolve(name) {
            Some(Binding::Variable(variable)) => {
                self.assign(assignment, Place::Variable(variable), Block::new())
            }
            None if !self.is_predefined(name) => {
                let source = assignment.node.child_by_field_name("value");
                let value = source.map(|source| Statement::evaluate(self.expression(source)));
                let failure = Statement::evaluate(self.undefined(name, self.span(target)));
                Expression::absent(failure.span).after(value.into_iter().chain([failure]).collect())
            }
            _ => self.unassignable(target, "declare a variable of your own with `:=`"),
        }
    }

    /// Lowers an assignment to a member of `head`, which is its target's object.
    pub(super) fn assign_member(
        &mut self,
        assignment: Assignment<'a>,
        head: Head<'a>,
    ) -> Expression {
        let target = field(assignment.node, "target");
        if let (Head::Module(file), Some(name)) = (&head, self.constant_key(target)) {
            return match self.exported(*file, &name) {
                Some(Binding::Variable(variable)) => {
                    self.assign(assignment, Place::Variable(variable), Block::new())
                }
                _ => self.unassignable(target, "declare it at the top level of that module"),
            };
        }
        let mut operands = [self.value_of(head, self.span(target)), self.key(target)];
        let mut prologue = Block::new();
        if assignment.is_used || field(assignment.node, "operator").kind() != "=" {
            let later =
                [target.child_by_field_name("key"), assignment.node.child_by_field_name("value")];
            let later: Vec<Node<'a>> = later.into_iter().flatten().collect();
            for (operand, name) in operands.iter_mut().zip(["object", "key"]) {
                *operand = self.keep(operand.take(), name, &later, &mut prologue);
            }
        }
        self.assign(assignment, Place::Member(Box::new(operands)), prologue)
    }

    fn assign(&mut self, assignment: Assignment<'a>, place: Place, mut block: Block) -> Expression {
        let Assignment { node, is_used } = assignment;
        let (span, source) = (self.span(node), node.child_by_field_name("value"));
        let operator = match field(node, "operator").kind() {
            "++" => "+",
            "--" => "-",
            other => other.trim_end_matches('='),
        };
        let mut value = match (source, &place) {
            (Some(source), Place::Member(_)) if source.kind() == "function" => {
                self.function(source, None, Some(Owner::Object))
            }
            (Some(source), _) => self.expression(source),
            (None, _) => Expression::literal(Literal::Float(1.0), span),
        };
        if matches!(operator, "&&" | "||" | "??") {
            return self
                .logical_assignment(operator, place, value, is_used, &mut block)
                .after(block);
        }
        if !operator.is_empty() {
            value = self.binary_operation(operator, self.load(&place, span), value, span);
        }
        self.store(place, value, is_used, span, &mut block).after(block)
    }

    /// `&&=`, `||=` and `??=` store only when they evaluate their right side.
    fn logical_assignment(
        &mut self,
        operator: &str,
        place: Place,
        value: Expression,
        is_used: bool,
        block: &mut Block,
    ) -> Expression {
        let span = value.span;
        let current = self.load(&place, span);
        let mut then = Block::new();
        let stored = self.store(place, value, is_used, span, &mut then);
        if is_used {
            return self.binary_operation(operator, current, stored.after(then), span);
        }
        let truthiness = &self.operations.truthiness;
        let condition = match operator {
            "&&" => current.into_condition(truthiness),
            "||" => Expression::negation(current.into_condition(truthiness), span),
            _ => is_absent(current, span),
        };
        block.push(Statement::branch(condition, then, Block::new(), span));
        stored
    }

    fn unassignable(&mut self, target: Node<'_>, help: &str) -> Expression {
        let span = self.span(target);
        self.refuse(span, format!("`{}` cannot be assigned to", self.text(target)), help);
        Expression::absent(span)
    }

    fn load(&self, place: &Place, span: Span) -> Expression {
        match place {
            Place::Variable(variable) => Expression::variable(*variable, span),
            Place::Member(operands) => {
                let [object, key] = (**operands).clone();
                self.member(object, key, span)
            }
        }
    }

    fn store(
        &mut self,
        place: Place,
        value: Expression,
        is_used: bool,
        span: Span,
        block: &mut Block,
    ) -> Expression {
        let [object, key] = match place {
            Place::Variable(variable) => {
                block.push(Statement::assign(variable, value, span));
                return Expression::variable(variable, span);
            }
            Place::Member(operands) => *operands,
        };
        let (value, result) = if is_used {
            let value = self.program.reusable("value", value, block);
            (value.clone(), value)
        } else {
            (value, Expression::absent(span))
        };
        let is_constant = matches!(key.kind, ExpressionKind::Key(_));
        let operation = if is_constant { &self.operations.set } else { &self.operations.set_index };
        let write = Expression::operation(operation.clone(), vec![object, key, value], span);
        block.push(Statement::evaluate(write));
        result
    }

    /// Whether `value` reads a variable that the program may assign to.
    pub(super) fn is_reassigned(&self, value: &Expression) -> bool {
        value
            .as_variable()
            .is_some_and(|variable| self.survey.assigns(&self.program.variables[variable].name))
    }

    /// Makes `value` safe to read again after the expressions in `later` have been evaluated.
    pub(super) fn keep(
        &mut self,
        value: Expression,
        name: &str,
        later: &[Node<'_>],
        block: &mut Block,
    ) -> Expression {
        if self.is_reassigned(&value) && later.iter().copied().any(may_assign) {
            self.program.bind(name, value, block)
        } else {
            self.program.reusable(name, value, block)
        }
    }
}

fn is_inert(value: &Expression) -> bool {
    matches!(value.kind, ExpressionKind::Literal(_) | ExpressionKind::Variable(..))
}

/// Whether evaluating this expression could assign to a variable.
fn may_assign(expression: Node<'_>) -> bool {
    descendants(expression, |node| node.kind() != "function").any(|node| {
        matches!(node.kind(), "assignment" | "update" | "declaration" | "call" | "await")
    })
}
