//! `=`, `&=`, the compound assignments, `++` and `--`.
//!
//! Each function adds its statements to a block and gives the value of the expression, which may be
//! read after them if the caller said that it is used.

use tree_sitter::Node;

use super::lowering::{Checked, Lowering, Origin, Value};
use super::operations::binary_function;
use super::places::{Place, Selector};
use super::structs::{Access, Field};
use super::types::Type;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::field;
use crate::ir::{Block, Literal, Statement};
use crate::source::Span;

/// What an assignment does to its place.
enum Change {
    /// Puts the value there: `=` on a plain value, `&=` on a reference.
    Replace,
    /// Copies the value into the object that is there.
    CopyInto,
    /// Puts there the result of this operator function on what is there and the value.
    Combine(&'static str),
    /// Adds the value to the collection that is there.
    Append,
}

impl Lowering<'_> {
    pub(super) fn assignment(
        &mut self,
        node: Node<'_>,
        is_used: bool,
        block: &mut Block,
    ) -> Checked<Value> {
        let (target, operator) = (field(node, "target"), field(node, "operator"));
        let span = self.span(operator);
        if target.kind() == "environment_variable" && operator.kind() == "=" {
            let value = self.set_environment(target, operator, field(node, "value"))?;
            if !is_used {
                block.push(Statement::evaluate(value.code.clone()));
            }
            return Ok(value);
        }

        let mut place = self.target(target)?;
        let value = self.inspect(field(node, "value"))?;
        let (change, mut value) = self.change(place.ty(), operator, value)?;
        self.note_sharing(&change, &place, &value);

        let finding = match change {
            Change::Replace => self.effect_of_finding(&place),
            _ => {
                let current = self.read(&place, true);
                self.effect(&current.code)
            }
        };
        let is_read_back = is_used && !place.steps.is_empty();
        if self.effect(&value.code).conflicts_with(finding) {
            value = self.bind("value", value, block);
        }
        let is_character = place.split_last().is_some_and(|(owner, _)| *owner.ty() == Type::Str);
        let is_self_typed = recursive_field(&place).is_some();
        if is_read_back || is_character || is_self_typed || matches!(change, Change::Combine(_)) {
            self.settle(&mut place, block);
        } else {
            self.order_indexes(&mut place, block);
        }

        let statement = self.changed(change, &place, value, span, block);
        block.push(statement);
        Ok(self.read(&place, false))
    }

    /// `i++` or `--i`
    pub(super) fn update(
        &mut self,
        node: Node<'_>,
        is_used: bool,
        block: &mut Block,
    ) -> Checked<Value> {
        let (target, operator) = (field(node, "target"), field(node, "operator"));
        let span = self.span(operator);
        let mut place = self.target(target)?;
        if *place.ty() != Type::Int {
            return self
                .refuse(node, format!("`{}` takes an int, not {}", operator.kind(), place.ty()));
        }
        let is_postfix = target.start_byte() < operator.start_byte();
        let is_part = !place.steps.is_empty();
        if is_used && is_postfix && is_part {
            let symbol = operator.kind();
            let message = format!("after a field or an element, `{symbol}` gives the new value");
            let help =
                format!("upstream does the same; write `{symbol}` in front to make that plain");
            self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        }
        self.settle(&mut place, block);
        let current = self.read(&place, true);
        let mut before = current.clone();
        let yields_before = is_used && is_postfix && !is_part;
        if yields_before {
            before = self.bind("previous", before, block);
        }
        let function = if operator.kind() == "++" { "Add" } else { "Sub" };
        let one = Value::literal(Literal::Int(1), span);
        let operand = if place.steps.is_empty() { current } else { before.clone() };
        let after = self.builtin(function, vec![operand, one], span);
        block.push(self.write(&place, after.code, span));
        Ok(if yields_before { before } else { self.read(&place, false) })
    }

    fn target(&mut self, node: Node<'_>) -> Checked<Place> {
        let place = self.place(node)?;
        if !place.is_variable {
            return self.refuse(node, "only a variable or a part of one can be assigned");
        }
        if place.split_last().is_some_and(|(owner, _)| *owner.ty() == Type::Range) {
            return self.refuse(node, "a range cannot be changed");
        }
        Ok(place)
    }

    fn change(&mut self, ty: &Type, operator: Node<'_>, value: Value) -> Checked<(Change, Value)> {
        let change = match (operator.kind(), ty, &value.ty) {
            ("=", ..) => {
                let copies = ty.is_reference() && *ty == value.ty;
                let change = if copies { Change::CopyInto } else { Change::Replace };
                return Ok((change, self.converted(ty, value, operator)?));
            }
            (symbol, Type::Int, Type::Int)
            | (symbol @ ("+=" | "-=" | "*=" | "/="), Type::Float, Type::Float)
            | (symbol @ "+=", Type::Str, Type::Str | Type::Char) => {
                Change::Combine(binary_function(symbol.trim_end_matches('=')))
            }
            ("&=", ..) => {
                self.check_alias(ty, &value, operator)?;
                Change::Replace
            }
            ("+=", Type::Array(element), given) if **element == *given => {
                if !can_be_pushed(given) {
                    let help =
                        format!("append an array instead: `{ty} one = {{value}}; list += one`");
                    return Err(self.mismatch(ty, operator, &value).with_help(help));
                }
                Change::Append
            }
            ("+=", _, given)
                if self.builtins.overload("AssignAdd", &[ty.clone(), given.clone()]).is_some() =>
            {
                Change::Append
            }
            _ => return Err(self.mismatch(ty, operator, &value)),
        };
        Ok((change, value))
    }

    /// The value as `=` stores it in a place of type `ty`.
    pub(super) fn converted(
        &mut self,
        ty: &Type,
        value: Value,
        operator: Node<'_>,
    ) -> Checked<Value> {
        let span = self.span(operator);
        match (ty, &value.ty) {
            (Type::Error | Type::Range, _) => Err(self.mismatch(ty, operator, &value)),
            (Type::Function(_), given) if ty.accepts(given) => {
                Ok(Value { ty: ty.clone(), ..value })
            }
            (_, given) if ty == given => Ok(value),
            (Type::Int, Type::Char) => Ok(self.builtin("int", vec![value], span)),
            (Type::Str, Type::Int | Type::Bool) => Ok(self.builtin("str", vec![value], span)),
            (
                Type::Object,
                Type::Int | Type::Float | Type::Bool | Type::Str | Type::Array(_) | Type::Map(_),
            ) => Ok(self.builtin("obj", vec![value], span)),
            _ => Err(self.mismatch(ty, operator, &value)),
        }
    }

    /// Checks that `&=` can make a place of type `ty` another name for the value.
    pub(super) fn check_alias(&self, ty: &Type, value: &Value, operator: Node<'_>) -> Checked {
        let is_allowed = *ty == value.ty && ty.is_reference() && *ty != Type::File;
        if is_allowed { Ok(()) } else { Err(self.mismatch(ty, operator, value)) }
    }

    fn mismatch(&self, ty: &Type, operator: Node<'_>, value: &Value) -> Diagnostic {
        let message = format!("there is no `{}` for {ty} and {}", operator.kind(), value.ty);
        Diagnostic::error(self.span(operator), message)
    }

    /// Notes it if the assignment leaves the place and the value with an object in common.
    fn note_sharing(&mut self, change: &Change, place: &Place, value: &Value) {
        let keeps_value = match change {
            Change::Replace => true,
            Change::Append => self.holds_references(place.ty()),
            Change::CopyInto | Change::Combine(_) => false,
        };
        if keeps_value && value.may_be_shared() {
            self.share(value);
            if let Origin::Variable(root) = place.root.origin {
                self.sightings.shared.insert(root);
            }
        }
    }

    fn changed(
        &mut self,
        change: Change,
        place: &Place,
        mut value: Value,
        span: Span,
        block: &mut Block,
    ) -> Statement {
        let stored = match (change, recursive_field(place)) {
            (Change::Replace, Some(_)) => {
                value = self.reusable("value", value, block);
                let pair = vec![place.root.code.clone(), value.code.clone()];
                block.push(Statement::evaluate(self.call("distinct", pair, span)));
                value.code
            }
            (Change::Replace, None) => value.code,
            (Change::CopyInto, Some(field)) => {
                let current = field.stored(place.root.code.clone(), span);
                self.call("assign_optional", vec![current, value.code], span)
            }
            (Change::CopyInto, None) => {
                let operands = vec![self.read(place, true).code, value.code];
                return Statement::evaluate(self.fallible_call(
                    "assign",
                    operands,
                    &Type::Nothing,
                    span,
                ));
            }
            (Change::Combine(function), _) => {
                let current = self.read(place, true);
                self.builtin(function, vec![current, value], span).code
            }
            (Change::Append, _) => {
                let collection = self.read(place, true);
                return Statement::evaluate(match &collection.ty {
                    Type::Array(element) if **element == value.ty => {
                        self.call("List::push", vec![collection.code, value.code], span)
                    }
                    _ => self.builtin("AssignAdd", vec![collection, value], span).code,
                });
            }
        };
        self.write(place, stored, span)
    }
}

/// Whether `+=` adds a single element of this type to an array.
fn can_be_pushed(element: &Type) -> bool {
    matches!(
        element,
        Type::Bool
            | Type::Int
            | Type::Str
            | Type::Object
            | Type::Thread
            | Type::Array(_)
            | Type::Map(_)
    )
}

/// The field that a place ends in, if that has the type of its own struct.
fn recursive_field(place: &Place) -> Option<&Field> {
    match &place.steps.last()?.selector {
        Selector::Field(field) if matches!(field.access, Access::Recursive) => Some(field),
        _ => None,
    }
}
