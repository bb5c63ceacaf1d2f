//! A list that is made only to append its one element is no list.
//!
//! ```text
//! let one = List::from([order]);
//! kept.append_all(&one);            =>      kept.push(order);
//! ```

use crate::facts::control::mentions;
use crate::facts::survey::Survey;
use crate::ir::{Block, Expression, ExpressionKind, Program, Statement, StatementKind, Storage};

/// Folds the declaration that ends `before` into the statement, if it is of such a list.
pub(super) fn push_directly(
    program: &Program,
    survey: &Survey,
    statement: &mut Statement,
    before: &mut Block,
) -> Option<()> {
    let StatementKind::Expression(call) = &mut statement.kind else { return None };
    let ExpressionKind::Library(function, operands) = &mut call.kind else { return None };
    let ("List::append_all", [target, added]) = (function.name, &mut operands[..]) else {
        return None;
    };
    let StatementKind::Let(variable, Some(list)) = &mut before.last_mut()?.kind else {
        return None;
    };
    let facts = survey.facts(*variable);
    if added.as_variable() != Some(*variable) || facts.reads > 1 || facts.assignments > 0 {
        return None;
    }
    let (copy, list) = match list {
        Expression { kind: ExpressionKind::Library(copy, lists), .. } if copy.name == "copy" => {
            (Some(*copy), lists.first_mut()?)
        }
        other => (None, other),
    };
    let ExpressionKind::List(items, _) = &mut list.kind else { return None };
    let [item] = &mut items[..] else { return None };
    // The target is now evaluated first, so neither may be able to change the other.
    let is_beyond = |one: &Expression, other: &Expression| {
        one.as_variable().is_some_and(|own| {
            program.variables[own].storage == Storage::Local
                && (survey.facts(own).assignments == 0
                    || !survey.is_captured(own) && !mentions(other, own))
        })
    };
    if !is_beyond(target, item) && (copy.is_some() || !is_beyond(item, target)) {
        return None;
    }
    *function = program.conventions.library.find("List::push")?;
    let (span, ty) = (item.span, item.ty.clone());
    *added = match copy {
        Some(copy) => {
            Expression::new(ExpressionKind::Library(copy, vec![item.take()]), span).typed(ty)
        }
        None => item.take(),
    };
    before.pop().map(drop)
}
