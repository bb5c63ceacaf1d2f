//! The methods that reach a tag, or a field that only some variants have.

use indexmap::IndexMap;

use super::{bind_field, use_binding};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, FunctionForm, FunctionId, Program, RecordId,
    Statement, StatementKind, Test, Type, VariableId,
};
use crate::passes::types::resolve::coerce;

/// By record, field and result. A setter's result is `Unit`.
#[derive(Default)]
pub(super) struct Accessors(IndexMap<(RecordId, String, Type), FunctionId>);

impl Accessors {
    /// A call that reads a field as `ty`, or writes `value` to it.
    pub(super) fn call(
        &mut self,
        program: &mut Program,
        object: Expression,
        name: &str,
        value: Option<Expression>,
        ty: &Type,
    ) -> Expression {
        let Type::Record(record) = object.ty else { unreachable!("only a record has variants") };
        let entry = self.0.entry((record, name.to_owned(), ty.clone()));
        let function = *entry.or_insert_with(|| make(program, record, name, ty));
        let span = object.span;
        let operands = [object].into_iter().chain(value).collect();
        Expression::new(ExpressionKind::Call(function, operands), span).typed(ty.clone())
    }

    pub(super) fn define(self, program: &mut Program) {
        for ((record, ..), function) in self.0.into_iter().rev() {
            program.define_item(function, program.records[record].module);
        }
    }
}

fn make(program: &mut Program, id: RecordId, name: &str, result: &Type) -> FunctionId {
    let (span, field) = (program.records[id].span, program.records[id].field(name).cloned());
    let this = program.add_resolved("this", &Type::Record(id), span);
    let mut function = Function {
        span,
        receiver: Some(this),
        result: result.clone(),
        form: FunctionForm::Item,
        ..Function::default()
    };
    let mut own_name = name.to_owned();
    function.body = match field {
        None => tag_getter(program, id, this),
        Some(field) => {
            let bound = bind_field(program, &field, this);
            let test = Test::Variants(
                program.records[id].variants_with(name),
                vec![(name.to_owned(), bound)],
            );
            let test = program.read(this, span).is(test);
            if *result == Type::Unit {
                let value = program.add_resolved("value", &field.ty, span);
                function.parameters.push(value);
                own_name = format!("set_{name}");
                let write = Statement::evaluate(use_binding(
                    program,
                    bound,
                    Some(program.read(value, span)),
                    span,
                ));
                let leave = Statement::new(StatementKind::Return(None), span);
                vec![Statement::branch(test, vec![write], Block::new(), span), leave]
            } else {
                let mut value = use_binding(program, bound, None, span);
                coerce(&program.conventions, &mut value, result);
                let otherwise = match result {
                    Type::Optional(_) | Type::Dynamic => {
                        Statement::returning(Expression::absent(span).typed(result.clone()))
                    }
                    _ => {
                        own_name = format!("known_{name}");
                        Statement::unreachable(span)
                    }
                };
                vec![Statement::branch(
                    test,
                    vec![Statement::returning(value)],
                    vec![otherwise],
                    span,
                )]
            }
        }
    };
    (function.name, function.method_name) = (Some(own_name.clone()), Some(own_name));
    program.functions.alloc(function)
}

fn tag_getter(program: &Program, id: RecordId, this: VariableId) -> Block {
    let record = &program.records[id];
    let mut arms: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (index, variant) in record.variants.iter().enumerate() {
        arms.entry(variant.tag.as_deref().unwrap_or_default()).or_default().push(index);
    }
    let arm = |text: &str| {
        vec![Statement::returning(Expression::text(text, record.span).typed(Type::Text))]
    };
    let last = arms.pop().map(|(text, _)| arm(text)).unwrap_or_default();
    arms.into_iter().rfold(last, |otherwise, (text, variants)| {
        let test = program.read(this, record.span).is(Test::Variants(variants, Vec::new()));
        vec![Statement::branch(test, arm(text), otherwise, record.span)]
    })
}
