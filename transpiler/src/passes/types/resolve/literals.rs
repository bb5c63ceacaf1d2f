//! Gives each literal the form that its family has come to.

use super::Resolver;
use crate::facts::control::is_pure;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Block, Expression, ExpressionKind, FunctionId, Literal, RecordId, Type, VariableId,
};

impl Resolver<'_> {
    /// Takes the methods out of a literal that is a struct. They were never made values.
    pub(super) fn drop_methods(&self, literal: &mut Expression) {
        if let ExpressionKind::Object(fields, Some(_)) = &mut literal.kind
            && self.solution.type_of(literal.id).as_record().is_some()
        {
            let has_receiver = |id: FunctionId| self.program.functions[id].receiver.is_some();
            fields.retain(|(_, value)| !value.as_function().is_some_and(has_receiver));
        }
    }

    pub(super) fn literal(&mut self, literal: &mut Expression) {
        match (&mut literal.kind, &literal.ty) {
            (ExpressionKind::Literal(Literal::Absent), _) => literal.ty = Type::Unit,
            (&mut ExpressionKind::Literal(Literal::Float(whole)), Type::Int) => {
                literal.kind = ExpressionKind::Literal(Literal::Int(whole as i64));
            }
            (ExpressionKind::List(items, _), Type::Named(_, parts) | Type::Tuple(parts)) => {
                items
                    .iter_mut()
                    .zip(parts.iter().cycle())
                    .for_each(|(item, ty)| self.coerce(item, ty));
            }
            (ExpressionKind::Record(record, fields), _) => {
                for (name, value) in fields {
                    let field = self.program.records[*record].field(name);
                    field.into_iter().for_each(|field| self.coerce(value, &field.ty));
                }
            }
            (ExpressionKind::Object(fields, _) | ExpressionKind::Instance(_, fields), ty) => {
                if let Type::Record(record) = *ty {
                    let fields = std::mem::take(fields);
                    return self.record_literal(record, fields, literal);
                }
                let element = ty.parts().pop().unwrap_or(ty);
                fields.iter_mut().for_each(|(_, value)| self.coerce(value, element));
            }
            _ => {}
        }
    }

    fn record_literal(
        &mut self,
        id: RecordId,
        given: Vec<(String, Expression)>,
        literal: &mut Expression,
    ) {
        let variant = self.solution.variants.get(&literal.id).copied();
        let record = &self.program.records[id];
        let own = variant.map_or(&[][..], |index| &record.variants[index].fields);
        let mut declared: Vec<_> = record.fields.iter().chain(own).cloned().enumerate().collect();
        let common = record.fields.len();

        let mut fields = Vec::new();
        for (key, mut value) in given {
            // The tag has no field.
            let Some(index) = declared.iter().position(|(_, field)| field.key == key) else {
                continue;
            };
            let (position, field) = declared.remove(index);
            self.coerce(&mut value, &field.ty);
            fields.push((position >= common, field.name, value));
        }
        // Rust evaluates the common fields first.
        let mut prologue = Block::new();
        let may_change = |own: VariableId| self.survey.is_assigned(own);
        let is_busy = |value: &Expression| {
            !is_pure(value)
                || value.any(|node| {
                    node.mentioned_variable().is_some_and(may_change)
                        || matches!(
                            node,
                            Node::Expression(Expression { kind: ExpressionKind::Field(..), .. })
                        )
                })
        };
        let are_busy: Vec<bool> = fields.iter().map(|(.., value)| is_busy(value)).collect();
        let busy = fields.iter().filter(|(.., value)| is_busy(value));
        if !busy.clone().is_sorted_by_key(|&(is_own, ..)| is_own)
            && !busy.clone().all(|(.., value)| is_pure(value))
        {
            for ((_, name, value), _) in
                fields.iter_mut().zip(are_busy).filter(|&(_, is_busy)| is_busy)
            {
                *value = self.bind(name, value.take(), &mut prologue);
            }
        }
        for (position, field) in declared {
            fields.push((
                position >= common,
                field.name,
                Expression::absent(literal.span).typed(field.ty),
            ));
        }
        fields.sort_by_key(|&(is_own, ..)| is_own);
        let fields = fields.into_iter().map(|(_, name, value)| (name, value)).collect();
        literal.kind = match variant {
            Some(index) => ExpressionKind::Variant(id, index, fields),
            None => ExpressionKind::Record(id, fields),
        };
        *literal = literal.take().after(prologue).typed(Type::Record(id));
    }
}
