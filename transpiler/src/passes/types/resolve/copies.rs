//! Lists that stand in for others, and the struct that objects are spread into.
//!
//! ```text
//! {...item, count: 2}      =>      Line { name: item.name.clone(), price: item.price, count: 2 }
//! ```

use indexmap::IndexMap;

use super::Resolver;
use crate::facts::control::is_pure;
use crate::ir::{
    Block, Candidate, Expression, ExpressionKind, Field, Function, FunctionForm, Statement, Type,
};
use crate::passes::types::inference::Site;
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn item_texts(
        &mut self,
        list: Expression,
        name: &'static str,
        site: Site,
        ty: &Type,
    ) -> ExpressionKind {
        let (span, item, result) = (list.span, list.ty.parts()[0].clone(), ty.parts()[0].clone());
        let parameter = self.program.add_resolved("item", &item, span);
        let read = vec![self.program.read(parameter, span)];
        let mut text = self.operation(site, &Candidate::TextMethod(name).into(), read, &[], span);
        self.coerce(&mut text, &result);
        let ty = Type::Closure(vec![item], Box::new(result.clone()));
        let callback = self.program.define(Function {
            span,
            parameters: vec![parameter],
            body: vec![Statement::returning(text)],
            form: FunctionForm::Callback { parameters: 1 },
            result,
            module: self.program.functions[self.function].module,
            ..Function::default()
        });
        let convert = self.program.conventions.library.function("List::try_convert");
        ExpressionKind::Library(convert, vec![list, callback.typed(ty)])
    }

    pub(super) fn viewed_items(&mut self, mut list: Expression) -> ExpressionKind {
        self.view(&mut list);
        ExpressionKind::Library(self.program.conventions.library.function("view_items"), vec![list])
    }

    pub(super) fn merge(&mut self, operands: Vec<Expression>, ty: &Type, span: Span) -> Expression {
        let Type::Record(id) = *ty else { unreachable!("objects merge into a struct") };
        let (mut prologue, mut values) = (Block::new(), IndexMap::<String, Expression>::new());
        for mut operand in operands {
            if let (ExpressionKind::Block(statements, last), true) =
                (&mut operand.kind, values.is_empty())
            {
                prologue.append(statements);
                operand = last.take();
            }
            let is_literal = matches!(operand.kind, ExpressionKind::Record(..));
            if !values.values().all(is_pure) || !is_literal && !is_pure(&operand) {
                for (name, value) in values.iter_mut().filter(|(_, own)| own.as_literal().is_none())
                {
                    *value = self.bind(name, value.take(), &mut prologue);
                }
            }
            if let ExpressionKind::Record(part, fields) = operand.kind {
                self.program.records[part].is_merged_away = true;
                for (name, value) in fields {
                    values.shift_remove(&name);
                    values.insert(name, value);
                }
                continue;
            }
            let source = self.reusable(operand, &mut prologue);
            let fields =
                source.ty.present().as_record().map(|own| self.program.records[own].fields.clone());
            for field in fields.into_iter().flatten() {
                let mut value = self.spread_field(&source, &field);
                let may_be_missing = field.may_be_missing || source.ty.is_optional();
                if let Some(mut earlier) =
                    values.shift_remove(&field.name).filter(|_| may_be_missing)
                {
                    let ty = self.program.records[id]
                        .field(&field.name)
                        .map(|own| own.ty.clone())
                        .unwrap_or_default();
                    self.coerce(&mut earlier, &ty);
                    value = self.if_present(value, earlier, ty, span);
                }
                values.insert(field.name, value);
            }
        }
        for field in &self.program.records[id].fields {
            let absent = || Expression::absent(span).typed(Type::Unit);
            self.coerce(values.entry(field.name.clone()).or_insert_with(absent), &field.ty);
        }
        let literal =
            Expression::new(ExpressionKind::Record(id, values.into_iter().collect()), span);
        literal.typed(ty.clone()).after(prologue).typed(ty.clone())
    }

    /// A field of a struct, or the absent value if there is no struct.
    fn spread_field(&self, source: &Expression, field: &Field) -> Expression {
        let (span, is_optional) = (source.span, source.ty.is_optional());
        let object = if is_optional { source.clone().unwrapped() } else { source.clone() };
        let read = ExpressionKind::Field(Box::new(object), field.name.clone());
        let mut read = Expression::new(read, span).typed(field.ty.clone());
        if !is_optional {
            return read;
        }
        let ty = field.ty.clone().or_absent();
        self.coerce(&mut read, &ty);
        let absent = Expression::absent(span).typed(ty.clone());
        Expression::conditional(source.clone().absence_test(), absent, read, span).typed(ty)
    }
}
