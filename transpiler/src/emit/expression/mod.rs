//! Expressions.

mod call;
mod collection;
mod conversion;
mod literal;
mod operator;
mod optional;
mod pattern;
mod table;
mod text;

pub(super) use literal::needs_context;
pub(super) use operator::compound_token;
use proc_macro2::TokenStream;
use quote::quote;
use table::is_tabular;

use super::code::{Code, Context, Form};
use super::statement::{Cases, Position};
use super::{Emitter, lints};
use crate::facts::control::{can_complete, diverges, is_pure, is_table};
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, Literal, Statement, Storage, Type, Usage, VariableId,
};

impl<'a> Emitter<'a> {
    /// An expression in whichever form comes naturally to it.
    pub(super) fn expression(&mut self, expression: &'a Expression, context: Context) -> Code {
        let ty = &expression.ty;
        self.scope
            .lints
            .add_if(context == Context::Open && diverges(expression), lints::UNREACHABLE);
        match &expression.kind {
            ExpressionKind::Literal(literal) => self.literal(literal, ty, context),
            ExpressionKind::Key(property) => {
                let key = self.key(property);
                Code::tight(quote!(#key)).with_form(Form::Place)
            }
            ExpressionKind::Default(Type::Never) => Code::tight(quote!(unreachable!())),
            ExpressionKind::Default(_) => self.default_value(ty, context),
            ExpressionKind::Variable(variable, usage) => self.read(*variable, *usage),
            ExpressionKind::List(..) | ExpressionKind::Object(..)
                if is_table(expression) && is_tabular(ty) =>
            {
                self.table(expression)
            }
            ExpressionKind::List(items, _) => self.list(items, ty, context),
            ExpressionKind::Object(fields, _) if *ty != Type::Dynamic => {
                self.map(fields, ty, context)
            }
            ExpressionKind::Object(fields, attach) => {
                self.object(fields, *attach, expression.span, context)
            }
            ExpressionKind::Record(record, fields) => self.record_literal(*record, None, fields),
            ExpressionKind::Variant(record, index, fields) => {
                self.record_literal(*record, Some(*index), fields)
            }
            ExpressionKind::Unwrap(option) => self.unwrap(option),
            ExpressionKind::Is(subject, test) => self.test(subject, test),
            ExpressionKind::Function(id) => {
                if let Some((target, name)) = self.names.value_maker(&self.program.functions[*id]) {
                    let path = self.item_path(self.survey.definition(target).module, &name);
                    return Code::tight(quote!(#path()));
                }
                let closure = self.closure(*id);
                if self.program.functions[*id].form == FunctionForm::Dynamic {
                    self.boxed(&closure, context)
                } else {
                    closure
                }
            }
            ExpressionKind::Logical(logic, left, right) => self.logical(*logic, left, right),
            ExpressionKind::Not(operand) => self.negation(operand),
            ExpressionKind::Native(operator, operands) => self.native(*operator, operands, context),
            ExpressionKind::IsAbsent(operand) => {
                let test = match (&operand.ty, self.program.conventions.absence_test) {
                    (Type::Dynamic, Some(own)) => {
                        self.file.uses_prelude = true;
                        own
                    }
                    (Type::Dynamic, None) => "is_null",
                    _ => "is_none",
                };
                let test = super::names::identifier(test);
                self.expression(operand, Context::Open).method(quote!(#test()))
            }
            ExpressionKind::Choose(_, left, right) => self.coalesce(left, right, ty),
            ExpressionKind::If(..) if let Some(code) = self.mapped(expression) => code,
            ExpressionKind::If(..) => Code::braced(self.conditional(expression, context)),
            ExpressionKind::Block(statements, value) => {
                let contents = self.block_contents(statements, value, context);
                Code::braced(quote!({ #contents }))
            }
            ExpressionKind::Concat(parts) => self.concat(parts),
            ExpressionKind::Range(range) => self.range(range),
            ExpressionKind::Load(module) => {
                self.call(self.program.modules[*module].body, &[], expression.span)
            }
            ExpressionKind::Call(function, operands) => {
                self.call(*function, operands, expression.span)
            }
            ExpressionKind::CallClosure(operands) => self.closure_call(operands, expression.span),
            ExpressionKind::Library(signature, operands) => {
                self.library_call(expression, signature, operands, context)
            }
            ExpressionKind::Field(record, name) => match self.field(record, name) {
                (slot, true) => slot.method(quote!(get())),
                (place, false) => place.with_form(Form::Place),
            },
            ExpressionKind::SetField(record, name, value) => {
                let (slot, _) = self.field(record, name);
                let is_same = |other: &Expression| {
                    other.as_variable().is_some() && other.as_variable() == record.as_variable()
                };
                self.update_cell(&slot, value, |read| {
                    matches!(&read.kind, ExpressionKind::Field(other, field) if field == name && is_same(other))
                })
            }
            ExpressionKind::Convert(operand) => self.convert(operand, ty, context),
            ExpressionKind::Operation(..)
            | ExpressionKind::Present(..)
            | ExpressionKind::Class(..)
            | ExpressionKind::Instance(..) => {
                unreachable!("operations are resolved by now")
            }
        }
    }

    pub(super) fn condition(&mut self, condition: &'a Expression) -> Code {
        self.scope.lints.add_if(diverges(condition), lints::UNREACHABLE);
        self.owned(condition, Context::Typed)
    }

    pub(super) fn variable_path(&self, variable: VariableId) -> TokenStream {
        let name = self.names.variable(variable);
        match self.program.variables[variable].storage {
            Storage::Global(module) | Storage::Constant(module) => self.item_path(module, &name),
            Storage::Local | Storage::Shared => quote!(#name),
        }
    }

    fn read(&self, id: VariableId, usage: Usage) -> Code {
        if let Some(value) = self.scope.subjects.get(&id) {
            return value.clone();
        }
        let variable = &self.program.variables[id];
        let path = Code::tight(self.variable_path(id));
        match (variable.storage, usage) {
            (Storage::Global(_) | Storage::Shared, _) => path.method(quote!(get())),
            (Storage::Constant(_), _) if variable.ty == Type::Text => {
                path.with_form(Form::StringSlice)
            }
            (Storage::Constant(_), _) => path,
            (Storage::Local, _) if self.slices.contains(&id) => path.with_form(Form::StringSlice),
            (Storage::Local, Usage::Snapshot) if variable.lender.is_some() => {
                let code = path.with_form(Form::Reference);
                if variable.ty.is_copy() {
                    code.prefixed(quote!(*))
                } else {
                    code.method(quote!(clone()))
                }
            }
            (Storage::Local, _) if self.scope.references.contains(&id) => {
                path.with_form(Form::Reference)
            }
            (Storage::Local, Usage::Snapshot) if variable.ty.is_copy() => {
                path.with_form(Form::Snapshot)
            }
            (Storage::Local, Usage::Snapshot) => path.method(quote!(clone())),
            (Storage::Local, Usage::Last) => path.with_form(Form::Movable),
            (Storage::Local, Usage::Keep) => path.with_form(Form::Place),
        }
    }

    /// A field of a record, and whether it is a `Slot`.
    fn field(&mut self, record: &'a Expression, name: &str) -> (Code, bool) {
        let object = self.expression(record, Context::Open);
        let Type::Record(id) = record.ty else {
            let position =
                syn::Index::from(name.parse::<usize>().expect("only a tuple has elements"));
            return (object.method(quote!(#position)), false);
        };
        let field = self.names.field(id, name);
        (
            object.method(quote!(#field)),
            self.program.records[id].field(name).is_some_and(|own| own.is_mutable),
        )
    }

    fn conditional(&mut self, expression: &'a Expression, context: Context) -> TokenStream {
        let parts = |own: &'a Expression| match &own.kind {
            ExpressionKind::If(condition, then, otherwise) => {
                Some((&**condition, &**then, &**otherwise))
            }
            _ => None,
        };
        let ladder: Vec<_> = std::iter::successors(parts(expression), |own| parts(own.2)).collect();
        let conditions: Vec<&Expression> = ladder.iter().map(|own| own.0).collect();
        let mut tokens = TokenStream::new();
        if let Some(cases) = Cases::find(self.program, &conditions, true) {
            let subject = self.match_subject(&cases);
            for (case, (_, then, _)) in cases.cases.iter().zip(&ladder) {
                let (pattern, then) = (self.case_pattern(&cases, case), self.arm(then, context));
                tokens.extend(quote!(#pattern => { #then }));
            }
            let (pattern, last) = (
                self.remaining_pattern(&cases),
                self.arm(ladder[cases.cases.len() - 1].2, context),
            );
            return quote!(match #subject { #tokens #pattern => { #last } });
        }
        for &(condition, then, _) in &ladder {
            let (condition, then) = (self.condition(condition), self.arm(then, context));
            tokens.extend(quote!(if #condition { #then } else));
        }
        let last = self.arm(ladder[ladder.len() - 1].2, context);
        quote!(#tokens { #last })
    }

    /// A value that stands between braces already.
    fn arm(&mut self, value: &'a Expression, context: Context) -> TokenStream {
        match &value.kind {
            ExpressionKind::Block(statements, last) => {
                self.block_contents(statements, last, context)
            }
            _ if value.ty == Type::Never => self.block_contents(&[], value, Context::Typed),
            _ => self.block_contents(&[], value, context),
        }
    }

    fn block_contents(
        &mut self,
        statements: &'a [Statement],
        value: &'a Expression,
        context: Context,
    ) -> TokenStream {
        let mut tokens = self.block(statements, Position::Inner);
        let is_nothing = value.ty == Type::Unit && is_pure(value);
        if can_complete(statements) && !is_nothing {
            let value = self.owned(value, context);
            tokens.extend(quote!(#value));
        }
        tokens
    }
}

/// Whether an expression is its type's default.
pub(super) fn is_default(value: &Expression) -> bool {
    match &value.kind {
        ExpressionKind::Default(_) => true,
        ExpressionKind::List(items, _) => items.is_empty(),
        ExpressionKind::Object(fields, _) => fields.is_empty() && value.ty != Type::Dynamic,
        ExpressionKind::Literal(Literal::Text(text)) => text.is_empty(),
        _ => false,
    }
}
