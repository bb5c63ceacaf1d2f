//! Accesses to the members of records, and tests of their variants.

use super::Resolver;
use super::candidates::constant;
use crate::facts::control::mentions;
use crate::ir::visit::{Node, Tree, rewrite_blocks};
use crate::ir::{
    Block, Candidate, Choice, ClassId, Expression, ExpressionId, ExpressionKind, FunctionId, Logic,
    Statement, StatementKind, Test, Type,
};
use crate::passes::types::inference::{Member, Selection};
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn member(
        &mut self,
        candidate: &Candidate,
        selection: &Selection,
        mut operands: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let key = match candidate {
            Candidate::TextMethod(name) => Expression::key(*name, span).typed(Type::Key),
            _ => operands.remove(1),
        };
        let (result, name) =
            (selection.result.clone(), key.as_key().unwrap_or_default().to_owned());
        let Type::Record(record) = operands[0].ty else {
            unreachable!("{candidate:?} takes a record")
        };
        let field = match (&selection.member, candidate) {
            (Some(Member::Field(field)), _) => field.clone(),
            (None | Some(Member::Tag), _) => name,
            (Some(Member::Missing), _) => {
                self.doubt_member(record, &name, matches!(candidate, Candidate::Method), span);
                let effects = operands.into_iter().map(Statement::evaluate).collect();
                let value = match candidate {
                    Candidate::Field => Expression::absent(span).typed(Type::Unit),
                    _ => self.missing_method(key),
                };
                return value.after(effects).typed(result);
            }
            (Some(Member::Direct(function)), _) => {
                self.program.functions[*function].method_name.get_or_insert(name);
                return self.method_call(*function, operands, &result, span);
            }
            (Some(Member::Virtual(dispatch)), _) => {
                let function = self.dispatchers.get(self.program, record, dispatch);
                return self.method_call(function, operands, &result, span);
            }
        };
        let ty =
            self.program.records[record].field(&field).map_or(Type::Text, |own| own.ty.clone());
        let object = Box::new(operands[0].take());
        let kind = match candidate {
            Candidate::Field => ExpressionKind::Field(object, field),
            Candidate::SetField => {
                self.coerce(&mut operands[1], &ty);
                ExpressionKind::SetField(object, field, Box::new(operands[1].take()))
            }
            _ => {
                let is_common = self.program.records[record].is_common(&field);
                let callee = Expression::new(ExpressionKind::Field(object, field), span);
                operands[0] =
                    callee.typed(if is_common { ty.clone() } else { ty.clone().or_absent() });
                if operands[0].ty.is_optional() {
                    let (callee, missing) = (operands[0].take(), self.missing_method(key));
                    operands[0] = Expression::choose(Choice::Present, callee, missing, span)
                        .typed(ty.present().clone());
                }
                self.closure_call(operands, span)
            }
        };
        Expression::new(kind, span).typed(result)
    }

    fn missing_method(&self, key: Expression) -> Expression {
        super::dispatch::missing_method(self.program, key)
    }

    fn method_call(
        &mut self,
        id: FunctionId,
        mut operands: Vec<Expression>,
        result: &Type,
        span: Span,
    ) -> Expression {
        let method = &self.program.functions[id];
        let prologue = method.receiver.is_none().then(|| Statement::evaluate(operands.remove(0)));
        let types: Vec<Type> =
            method.bindings().map(|own| self.program.variables[own].ty.clone()).collect();
        let call = ExpressionKind::Call(id, self.arguments(operands, &types, span));
        let call = Expression::new(call, span).typed(method.result.clone());
        // What a setter returns is of no use.
        let call = match call.ty == *result {
            true => call,
            false => {
                Expression::absent(span).typed(Type::Unit).after(vec![Statement::evaluate(call)])
            }
        };
        Expression { ty: result.clone(), ..call.after(Vec::from_iter(prologue)) }
    }

    /// The test of a variant that a comparison of a tag amounts to.
    pub(super) fn tag_test(
        &mut self,
        id: ExpressionId,
        operands: &[Expression],
        span: Span,
    ) -> Option<Expression> {
        let (variable, key, text, is_equality) = self.solution.tag_tests.get(&id)?;
        let variable = self.aliases.get(variable).copied().unwrap_or(*variable);
        let record =
            &self.program.records[self.program.variables[variable].ty.present().as_record()?];
        let has_text = |&index: &usize| record.variants[index].tag.as_ref() == Some(text);
        let variants: Vec<usize> = (0..record.variants.len()).filter(has_text).collect();
        if record.tag.as_ref() != Some(key)
            || variants.is_empty()
            || variants.len() == record.variants.len()
        {
            return None;
        }
        let subject = operands.iter().find(|operand| operand.as_literal().is_none())?;
        let object = match &subject.kind {
            ExpressionKind::Field(object, _) => (**object).clone(),
            // Reading the tag into this variable has shown that the object is there.
            _ => {
                self.subjects.insert(subject.as_variable()?);
                let read = self.program.read(variable, span);
                if read.ty.is_optional() { read.unwrapped() } else { read }
            }
        };
        let test = object.is(Test::Variants(variants, Vec::new()));
        Some(if *is_equality { test } else { Expression::negation(test, span).typed(Type::Bool) })
    }

    pub(super) fn drop_unread_subjects(&mut self, body: &mut Block) {
        let program = &*self.program;
        self.subjects.retain(|&subject| {
            let is_captured = |node: Node<'_>| {
                matches!(node, Node::Expression(own) if own.as_function().is_some_and(|id| crate::facts::control::captures(program, id, subject)))
            };
            !mentions(&body[..], subject) && !body.any(is_captured)
        });
        if self.subjects.is_empty() {
            return;
        }
        rewrite_blocks(body, |block| {
            for statement in block {
                if let StatementKind::Let(variable, Some(value)) = &mut statement.kind
                    && self.subjects.contains(variable)
                    && let ExpressionKind::Field(object, _) = &mut value.kind
                {
                    statement.kind = StatementKind::Expression(object.take());
                }
            }
        });
    }

    pub(super) fn instance_test(
        &mut self,
        class: ClassId,
        operand: Expression,
        span: Span,
    ) -> Expression {
        let classes =
            operand.ty.present().as_record().and_then(|own| self.solution.classes.get(&own));
        let classes = classes.map_or(&[][..], Vec::as_slice);
        let descends = |&index: &usize| {
            classes[index].is_some_and(|own| self.program.classes[own].lineage.contains(&class))
        };
        let variants: Vec<usize> = (0..classes.len()).filter(descends).collect();
        let is_there = |operand: Expression| {
            Expression::negation(operand.absence_test(), span).typed(Type::Bool)
        };
        match (variants.len(), operand.ty.is_optional()) {
            (0, _) => constant(false, operand),
            (count, false) if count == classes.len() => constant(true, operand),
            (count, true) if count == classes.len() => is_there(operand),
            (_, false) => operand.is(Test::Variants(variants, Vec::new())),
            (_, true) => {
                let mut prologue = Block::new();
                let operand = self.reusable(operand, &mut prologue);
                let test = operand.clone().unwrapped().is(Test::Variants(variants, Vec::new()));
                let both = Expression::logical(Logic::And, is_there(operand), test, span);
                both.typed(Type::Bool).after(prologue).typed(Type::Bool)
            }
        }
    }
}
