//! Gives each variable and result its cell, which starts with the type that the script declares.

use super::Solver;
use super::store::{Cell, Empty, Kind, Origin, Shape, Term};
use crate::ir::visit::{Node, Tree};
use crate::ir::{FunctionForm, RecordId, Statement, StatementKind, Type};

impl Solver<'_> {
    pub(super) fn declare(&mut self) {
        for (id, variable) in self.program.variables.iter() {
            self.store.place = variable.span;
            let cell = self.declared_cell(variable.declared_type.as_ref(), variable.is_temporary);
            self.variables.insert(id, cell);
        }
        for &id in &self.survey.functions {
            let function = &self.program.functions[id];
            let is_module = function.form == FunctionForm::ModuleBody;
            self.store.place = function.span;
            let cell = self.declared_cell(function.declared_result.as_ref(), is_module);
            self.results.insert(id, cell);
            self.dormant.extend(function.forwards_to.map(|_| id));
            function.body.for_each(|node| {
                if let Node::Statement(Statement { kind: StatementKind::Try(attempt), .. }) = node
                    && let Some(catch) = &attempt.catch
                {
                    let cell = self.declared_cell(Some(&Type::error()), true);
                    self.variables.insert(catch.error, cell);
                }
            });
        }
    }

    pub(super) fn declared_cell(&mut self, declared: Option<&Type>, always_infer: bool) -> Cell {
        let term = match declared {
            Some(ty) => {
                self.declared_depth = self.declared_depth.max(ty.depth());
                self.term_of(ty)
            }
            None if self.infer || always_infer => Term::NEVER,
            None => self.term_of(&Type::Dynamic),
        };
        self.store.cell(term)
    }

    pub(super) fn term_of(&mut self, ty: &Type) -> Term {
        let shape = match ty {
            Type::Never => return Term::NEVER,
            Type::Unit => return Term::ABSENT,
            Type::Dynamic => {
                return Term::dynamic(Origin { span: self.store.place, ..Origin::default() });
            }
            Type::Bool => return Term::BOOL,
            Type::Int => return Term::of(Kind::Int),
            Type::Float => return Term::FLOAT,
            Type::Char => return Term::of(Kind::Char),
            Type::Text => return Term::TEXT,
            Type::Key => return Term::of(Kind::Key),
            Type::Optional(inner) => return self.term_of(inner).or_absent(),
            Type::Blankable(inner) => {
                return Term { empty: Some(Empty::Blank), ..self.term_of(inner) };
            }
            Type::Record(record) => return self.declared_record(*record),
            Type::Named(name, _) => Shape::Named(name),
            Type::Tuple(_) => Shape::Tuple,
            Type::Iterator { throws, .. } => Shape::Iterator { throws: *throws },
            Type::Closure(..) => Shape::Function,
        };
        let parts = ty.parts().into_iter();
        let cells = parts.map(|part| self.declared_cell(Some(part), true)).collect();
        self.store.family(shape, cells)
    }

    pub(super) fn declared_record(&mut self, id: RecordId) -> Term {
        if let Some(&term) = self.records.get(&id) {
            return term;
        }
        // The fields may mention the record itself.
        let fields = &self.program.records[id].fields;
        let cells: Vec<Cell> = fields.iter().map(|_| self.store.cell(Term::NEVER)).collect();
        let term = self.store.family(Shape::Record(id), cells.clone());
        self.records.insert(id, term);
        for (field, cell) in fields.iter().zip(cells) {
            let declared = self.declared_cell(Some(&field.ty), true);
            self.store.unify(cell, declared);
        }
        term
    }
}
