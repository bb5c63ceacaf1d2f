//! Makes `const`s of the top-level variables that rustc can evaluate and nothing changes.

use std::collections::HashMap;

use crate::facts::survey::Survey;
use crate::ir::{
    Expression, ExpressionKind, Literal, Operator, Program, StatementKind, Storage, Type,
    VariableId,
};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    let mut constants = Constants::default();
    for (module, contents) in program.modules.iter() {
        for statement in &program.functions[contents.body].body {
            let StatementKind::Let(id, Some(value)) = &statement.kind else { continue };
            let variable = &mut program.variables[*id];
            let is_named_so = !variable.name.chars().any(char::is_lowercase)
                && variable.name.chars().any(char::is_uppercase);
            if (is_named_so || variable.storage == Storage::Global(module))
                && survey.facts(*id).assignments == 0
                && let Some(known) = constants.evaluate(value)
            {
                variable.storage = Storage::Constant(module);
                variable.constant = value.as_literal().cloned();
                constants.known.insert(*id, known);
            }
        }
    }
}

/// Only integers are worked out, because an overflow in a `const` is a compile error.
#[derive(Clone, Copy)]
enum Known {
    Int(i64),
    Other,
}

#[derive(Default)]
struct Constants {
    known: HashMap<VariableId, Known>,
}

impl Constants {
    fn evaluate(&self, value: &Expression) -> Option<Known> {
        match &value.kind {
            ExpressionKind::Literal(Literal::Int(number)) => Some(Known::Int(*number)),
            ExpressionKind::Literal(literal) => literal.suits_const().then_some(Known::Other),
            ExpressionKind::Variable(variable, _) => self.known.get(variable).copied(),
            ExpressionKind::Convert(whole) if value.ty == Type::Float => {
                self.evaluate(whole).map(|_| Known::Other)
            }
            ExpressionKind::Native(operator, operands)
                if operands.iter().all(|operand| operand.ty.is_copy()) =>
            {
                let operands: Vec<Known> =
                    operands.iter().map(|operand| self.evaluate(operand)).collect::<Option<_>>()?;
                if value.ty == Type::Int {
                    integer(*operator, &operands).map(Known::Int)
                } else {
                    Some(Known::Other)
                }
            }
            _ => None,
        }
    }
}

fn integer(operator: Operator, operands: &[Known]) -> Option<i64> {
    match (operator, operands) {
        (Operator::Negate, [Known::Int(operand)]) => operand.checked_neg(),
        (Operator::BitNot, [Known::Int(operand)]) => Some(!operand),
        (_, &[Known::Int(left), Known::Int(right)]) => operator.on_integers(left, right),
        _ => None,
    }
}
