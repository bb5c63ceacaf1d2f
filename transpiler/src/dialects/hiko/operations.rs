//! What each operator means, from its typed forms to its dynamic one.

use tree_sitter::Node;

use super::Lowering;
use super::annotations::Annotation;
use crate::ir::{Candidate, Expression, Operation, Operator, Type};

impl Lowering<'_> {
    pub(super) fn truthiness(&self) -> Operation {
        let checks =
            ["int::is_truthy", "value::is_truthy"].map(|path| self.library.candidate(path));
        Operation::new([Candidate::Identity(Type::Bool)].into_iter().chain(checks))
    }

    fn to_text(&self) -> Operation {
        let conversions =
            ["int::text", "float::text", "value::text"].map(|path| self.library.candidate(path));
        Operation::new([Candidate::Identity(Type::Text)].into_iter().chain(conversions))
    }

    /// A value as `print` shows it.
    pub(super) fn text_of(&self, value: Expression) -> Expression {
        let span = value.span;
        Expression::operation(self.to_text(), vec![value], span)
    }

    /// A value as a part of a `Concat`, which takes integers and booleans as they are.
    pub(super) fn part_of_text(&self, value: Expression) -> Expression {
        let (span, conversions) = (value.span, self.to_text().candidates);
        let candidates = [Type::Int, Type::Bool]
            .map(Candidate::Identity)
            .into_iter()
            .chain(conversions.iter().cloned());
        Expression::operation(Operation::new(candidates), vec![value], span)
    }

    pub(super) fn binary_operation(
        &self,
        operator: &str,
        left: Expression,
        right: Expression,
        node: Node<'_>,
    ) -> Expression {
        let mut operands = vec![left, right];
        let operation = match operator {
            "+" => self.arithmetic("add", Operator::Add),
            "-" => self.arithmetic("subtract", Operator::Subtract),
            "*" => self.arithmetic("multiply", Operator::Multiply),
            "/" => self.arithmetic("divide", Operator::Divide),
            "%" => {
                self.library.operation(&["int::remainder", "float::remainder", "value::remainder"])
            }
            "==" => self.comparison("value::equal", Operator::Equal),
            "!=" => self.comparison("value::unequal", Operator::NotEqual),
            "<" => self.comparison("value::less", Operator::Less),
            "<=" => self.comparison("value::at_most", Operator::LessOrEqual),
            ">" => self.comparison("value::greater", Operator::Greater),
            ">=" => self.comparison("value::at_least", Operator::GreaterOrEqual),
            _ => {
                operands = operands
                    .into_iter()
                    .map(|operand| self.checked_when_run(operand, Some(Annotation::Int)))
                    .collect();
                self.bitwise(operator)
            }
        };
        Expression::operation(operation, operands, self.span(node))
    }

    pub(super) fn negation(&self) -> Operation {
        let [integer, any] =
            ["int::negate", "value::negate"].map(|path| self.library.candidate(path));
        Operation::new([integer, Candidate::Native(Operator::Negate, Type::Float), any])
    }

    fn arithmetic(&self, name: &str, operator: Operator) -> Operation {
        let typed =
            [format!("int::{name}"), format!("int::{name}_float"), format!("float::{name}_int")];
        let mut candidates: Vec<_> =
            typed.iter().map(|path| self.library.candidate(path)).collect();
        candidates.push(Candidate::Native(operator, Type::Float));
        if operator == Operator::Add {
            candidates.push(Candidate::Join(self.to_text()));
        }
        candidates.push(self.library.candidate(&format!("value::{name}")));
        Operation::new(candidates)
    }

    fn comparison(&self, dynamic: &str, operator: Operator) -> Operation {
        let booleans =
            matches!(operator, Operator::Equal | Operator::NotEqual).then_some(Type::Bool);
        let types = [Type::Int, Type::Float, Type::Text].into_iter().chain(booleans);
        Operation::new(
            types
                .map(|ty| Candidate::Native(operator, ty))
                .chain([self.library.candidate(dynamic)]),
        )
    }

    fn bitwise(&self, operator: &str) -> Operation {
        match operator {
            "<<" => self.library.candidate("int::shift_left"),
            ">>" => self.library.candidate("int::shift_right"),
            "&" => Candidate::Native(Operator::BitAnd, Type::Int),
            "|" => Candidate::Native(Operator::BitOr, Type::Int),
            _ => Candidate::Native(Operator::BitXor, Type::Int),
        }
        .into()
    }
}
