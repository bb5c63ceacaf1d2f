//! Structs: their declarations, their fields, and the value that each type starts with.

use std::rc::Rc;

use tree_sitter::Node;

use super::lowering::{Checked, Lowering, Value};
use super::names::Symbol;
use super::types::{StructType, Type};
use crate::dialects::common::tree::{field, fields};
use crate::ir::{
    self, Block, Candidate, Expression, ExpressionKind, Literal, Record, RecordId, Statement,
    StatementKind,
};
use crate::library::Signature;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub name: String,
    pub ty: Type,
    pub access: Access,
}

/// How a field is read and written.
#[derive(Clone, Copy, Debug)]
pub(super) enum Access {
    Record,
    /// A field with the type of its own struct. It starts undefined, or the value would not end.
    Recursive,
    /// A field of a built-in struct.
    Library {
        getter: &'static Signature,
        setter: &'static Signature,
    },
}

impl Field {
    /// What the field holds, which for a recursive one may be absent.
    pub(super) fn stored(&self, owner: Expression, span: Span) -> Expression {
        match self.access {
            Access::Library { getter, .. } => Expression::operation(getter, vec![owner], span),
            Access::Record | Access::Recursive => {
                let operands = vec![owner, Expression::key(&self.name, span)];
                Expression::operation(Candidate::Field, operands, span)
            }
        }
    }

    pub(super) fn store(&self, owner: Expression, value: Expression, span: Span) -> Statement {
        Statement::evaluate(match self.access {
            Access::Library { setter, .. } => {
                Expression::operation(setter, vec![owner, value], span)
            }
            Access::Record | Access::Recursive => {
                let operands = vec![owner, Expression::key(&self.name, span), value];
                Expression::operation(Candidate::SetField, operands, span)
            }
        })
    }
}

impl Lowering<'_> {
    /// `struct point { int x; int y }`
    pub(super) fn struct_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let name = field(node, "name");
        let (record, ty) = self.add_struct(self.new_type_name(name)?, self.span(name));
        self.declare(node, name, Symbol::Type(ty.clone()));
        for field in fields(node, "field") {
            let outcome = self.field_declaration(field, record, &ty);
            self.report(outcome);
        }

        self.program.records[record].documentation = self.take_documentation(node, block);
        Ok(())
    }

    /// The comments above and inside a type, which would otherwise describe the next function.
    pub(super) fn take_documentation(&mut self, node: Node<'_>, block: &mut Block) -> Vec<String> {
        self.unit.trivia.finish(node, block);
        let is_own = |statement: &&Statement| {
            matches!(&statement.kind, StatementKind::Comment(_))
                || statement.span.start > self.span(node).start
        };
        let start = block.len() - block.iter().rev().take_while(is_own).count();
        let lines = block.drain(start..).filter_map(|statement| match statement.kind {
            StatementKind::Comment(comment) => Some(comment.text),
            _ => None,
        });
        lines.collect()
    }

    fn field_declaration(&mut self, node: Node<'_>, record: RecordId, owner: &Type) -> Checked {
        let ty = self.written_type(field(node, "type"))?;
        let name = self.text(field(node, "name"));
        if self.type_named(name).is_some() {
            return self.refuse(node, format!("a field cannot be named after the type `{name}`"));
        }
        if self.fields_of(owner).iter().any(|field| field.name == name) {
            return self.refuse(node, format!("`{owner}` already has a field `{name}`"));
        }
        self.add_field(record, name, ty);
        Ok(())
    }

    /// Adds a struct that has no fields yet.
    pub(super) fn add_struct(&mut self, name: &str, span: Span) -> (RecordId, Type) {
        let record = Record { is_declared: true, ..Record::new(name, span, self.unit.module) };
        let record = self.program.records.alloc(record);
        let representation = ir::Type::Record(record);
        (record, Type::Struct(Rc::new(StructType { name: name.to_owned(), representation })))
    }

    pub(super) fn add_field(&mut self, record: RecordId, name: &str, ty: Type) -> Field {
        let owner = ir::Type::Record(record);
        let (access, stored) = match ty.representation() {
            own if own == owner => (Access::Recursive, own.or_absent()),
            other => (Access::Record, other),
        };
        if ty == Type::Char
            || matches!(stored, ir::Type::Record(inner) if self.records_with_chars.contains(&inner))
        {
            self.records_with_chars.insert(record);
        }
        let declared = ir::Field { is_mutable: true, ..ir::Field::new(name, stored) };
        self.program.records[record].fields.push(declared);
        let field = Field { name: name.to_owned(), ty, access };
        self.fields.entry(owner).or_default().push(field.clone());
        field
    }

    pub(super) fn fields_of(&self, ty: &Type) -> &[Field] {
        self.fields.get(&ty.representation()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn field_named(&self, owner: &Type, name: &str, node: Node<'_>) -> Checked<Field> {
        match self.fields_of(owner).iter().find(|field| field.name == name) {
            Some(field) => Ok(field.clone()),
            None if matches!(owner, Type::Struct(_)) => {
                self.refuse(node, format!("`{owner}` has no field `{name}`"))
            }
            None => self.refuse(node, format!("`{owner}` is not a struct, so it has no `{name}`")),
        }
    }

    /// Whether a value of this type can hold one of a reference type.
    pub(super) fn holds_references(&self, ty: &Type) -> bool {
        ty.element().is_some_and(|element| element.is_reference())
            || self.fields_of(ty).iter().any(|field| field.ty.is_reference())
    }

    /// The value of a variable that was given none.
    pub(super) fn initial_value(&self, ty: &Type, span: Span) -> Value {
        let code = self.unusual_initial_value(ty, span);
        let default = || Expression::new(ExpressionKind::Default(ty.representation()), span);
        Value::fresh(code.unwrap_or_else(default), ty.clone())
    }

    /// The initial value where it is not Rust's default: a `char` starts as a space.
    fn unusual_initial_value(&self, ty: &Type, span: Span) -> Option<Expression> {
        if *ty == Type::Char {
            return Some(Expression::literal(Literal::Char(' '), span));
        }
        let ir::Type::Record(record) = ty.representation() else { return None };
        self.records_with_chars.contains(&record).then(|| {
            Expression::new(
                ExpressionKind::Record(record, self.unusual_fields(ty, &[], span)),
                span,
            )
        })
    }

    /// The fields, other than those `given`, that a struct literal cannot leave to Rust's default.
    pub(super) fn unusual_fields(
        &self,
        ty: &Type,
        given: &[(String, Expression)],
        span: Span,
    ) -> Vec<(String, Expression)> {
        let missing = self.fields_of(ty).iter().filter(|field| {
            matches!(field.access, Access::Record)
                && given.iter().all(|(name, _)| *name != field.name)
        });
        let values = missing.filter_map(|field| {
            Some((field.name.clone(), self.unusual_initial_value(&field.ty, span)?))
        });
        values.collect()
    }
}
