//! The mathematical functions that keep whole numbers whole.

use crate::ir::{Candidate, Expression, ExpressionKind, Operation, Operator};
use crate::library::{Library, Signature};

/// The candidates for a call of overloads, after one for whole numbers if they have such a meaning.
pub(in crate::dialects) fn overloads(signatures: &[&'static Signature]) -> Operation {
    let whole = signatures.first().and_then(|first| match first.name {
        "math::min" => Some(Operator::Minimum),
        "math::max" => Some(Operator::Maximum),
        "math::abs" => Some(Operator::Absolute),
        _ => None,
    });
    let library = signatures.iter().copied().map(Candidate::Library);
    Operation::new(whole.map(Candidate::Whole).into_iter().chain(library))
}

/// `floor(a / b)` as one operation, if `quotient` is a division. `as_number` converts an operand.
pub(in crate::dialects) fn floor_of(
    library: &Library,
    quotient: &mut Expression,
    as_number: impl Fn(Expression) -> Expression,
) -> Option<Expression> {
    let ExpressionKind::Operation(operation, operands) = &mut quotient.kind else { return None };
    let operands = operation.is_division().then(|| operands.drain(..).map(as_number).collect())?;
    let floor = [Candidate::Whole(Operator::Divide), library.candidate("floor_quotient")];
    Some(Expression::operation(Operation::new(floor), operands, quotient.span))
}
