//! A long array of struct literals, as one list of literals for each field.
//!
//! Such lists become plain data, which rustc gets through far sooner than as many constructors.

use super::initializers::list;
use super::lowering::{Lowering, Value};
use super::types::Type;
use crate::ir::{
    self, Block, Expression, ExpressionKind, ForEach, Literal, Range, Statement, StatementKind,
};
use crate::source::Span;

/// Up to this many structs are written out one by one.
const MOST_ROWS: usize = 200;

impl Lowering<'_> {
    /// A new array of these items, built from columns if they are many and all literal.
    pub(super) fn table(
        &mut self,
        rows: Vec<Expression>,
        element: &Type,
        span: Span,
    ) -> Expression {
        let columns =
            (rows.len() > MOST_ROWS).then(|| self.columns(&rows, element, span)).flatten();
        let (Some(columns), ir::Type::Record(record)) = (columns, element.representation()) else {
            return list(rows, element, span);
        };

        let mut block = Block::new();
        let row = self.add_variable("row", &Type::Int, span);
        let mut fields = Vec::new();
        for (name, column) in columns {
            let column = self.bind(&format!("{name}_column"), column, &mut block).code;
            let cell = self.call("List::get", vec![column, Expression::variable(row, span)], span);
            fields.push((name, cell));
        }
        let empty = self.initial_value(&Type::array(element.clone()), span);
        let table = self.bind("rows", empty, &mut block).code;
        let item = Expression::new(ExpressionKind::Record(record, fields), span);

        let [start, end] =
            [0, rows.len() as i64].map(|bound| Expression::literal(Literal::Int(bound), span));
        let range = Range { start, end, is_inclusive: false, step: None };
        let each = ForEach {
            label: self.program.add_label(None),
            variable: row,
            index: None,
            iterable: Expression::new(ExpressionKind::Range(Box::new(range)), span),
            body: vec![Statement::evaluate(self.call(
                "List::push",
                vec![table.clone(), item],
                span,
            ))],
        };
        block.push(Statement::new(StatementKind::ForEach(each), span));
        table.after(block)
    }

    /// Each field that some row gives, with its value in every row.
    fn columns(
        &self,
        rows: &[Expression],
        element: &Type,
        span: Span,
    ) -> Option<Vec<(String, Value)>> {
        let rows = rows.iter().map(|row| match &row.kind {
            ExpressionKind::Record(_, fields) if fields.iter().all(|(_, own)| is_literal(own)) => {
                Some(fields)
            }
            _ => None,
        });
        let rows: Vec<_> = rows.collect::<Option<_>>()?;

        let mut columns = Vec::new();
        for field in self.fields_of(element) {
            let given = rows.iter().map(|row| row.iter().find(|(name, _)| *name == field.name));
            if given.clone().any(|cell| cell.is_some()) {
                let initial = Expression::literal(initial_literal(&field.ty)?, span);
                let cells = given.map(|cell| cell.map_or(&initial, |(_, value)| value).clone());
                let column = list(cells.collect(), &field.ty, span);
                columns
                    .push((field.name.clone(), Value::new(column, Type::array(field.ty.clone()))));
            }
        }
        Some(columns)
    }
}

fn is_literal(value: &Expression) -> bool {
    matches!(value.kind, ExpressionKind::Literal(_))
}

fn initial_literal(ty: &Type) -> Option<Literal> {
    match ty {
        Type::Int => Some(Literal::Int(0)),
        Type::Float => Some(Literal::Float(0.0)),
        Type::Bool => Some(Literal::Bool(false)),
        Type::Char => Some(Literal::Char(' ')),
        Type::Str => Some(Literal::Text(String::new())),
        _ => None,
    }
}
