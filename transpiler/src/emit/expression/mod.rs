//! Expressions.

mod call;
mod collection;
mod conversion;
mod literal;
mod operator;
mod table;
mod text;

pub(super) use literal::needs_context;
pub(super) use operator::compound_token;
use proc_macro2::TokenStream;
use quote::quote;
use table::is_tabular;

use super::code::{Code, Context, Form};
use super::record::needs_slot;
use super::statement::Position;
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
            ExpressionKind::Default(_) => self.default_value(ty, context),
            ExpressionKind::Variable(variable, usage) => self.read(*variable, *usage),
            ExpressionKind::List(..) | ExpressionKind::Object(..)
                if is_table(expression) && is_tabular(ty) =>
            {
                self.table(expression)
            }
            ExpressionKind::List(items, _) => self.list(items, ty, context),
            ExpressionKind::Object(fields, class) => {
                self.object(fields, class.as_ref(), expression.span, context)
            }
            ExpressionKind::Record(record, fields) => self.record_literal(*record, fields),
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
                let test =
                    if operand.ty == Type::Dynamic { quote!(is_null()) } else { quote!(is_none()) };
                self.expression(operand, Context::Open).method(test)
            }
            ExpressionKind::Choose(_, left, right) => self.coalesce(left, right, ty),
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
            ExpressionKind::Operation(..) | ExpressionKind::Present(..) => {
                unreachable!("operations are resolved by now")
            }
        }
    }

    pub(super) fn variable_path(&self, variable: VariableId) -> TokenStream {
        let name = self.names.variable(variable);
        match self.program.variables[variable].storage {
            Storage::Global(module) | Storage::Constant(module) => self.item_path(module, &name),
            Storage::Local | Storage::Shared => quote!(#name),
        }
    }

    fn read(&self, id: VariableId, usage: Usage) -> Code {
        let variable = &self.program.variables[id];
        let path = Code::tight(self.variable_path(id));
        match (variable.storage, usage) {
            (Storage::Global(_) | Storage::Shared, _) => path.method(quote!(get())),
            (Storage::Constant(_), _) if variable.ty == Type::Text => {
                path.with_form(Form::StringSlice)
            }
            (Storage::Constant(_), _) => path,
            (Storage::Local, _) if self.slices.contains(&id) => path.with_form(Form::StringSlice),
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
        let Type::Record(id) = record.ty else { unreachable!("only a record has fields") };
        let declaration = &self.program.records[id];
        let position =
            declaration.fields.iter().position(|field| field.name == name).unwrap_or_default();
        let field = self.names.field(id, position);
        let place = self.expression(record, Context::Open).method(quote!(#field));
        (place, needs_slot(declaration, &declaration.fields[position]))
    }

    fn conditional(&mut self, expression: &'a Expression, context: Context) -> TokenStream {
        let mut tokens = TokenStream::new();
        let mut rest = expression;
        while let ExpressionKind::If(condition, then, otherwise) = &rest.kind {
            let (condition, then) =
                (self.owned(condition, Context::Typed), self.arm(then, context));
            tokens.extend(quote!(if #condition { #then } else));
            rest = otherwise;
        }
        let last = self.arm(rest, context);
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

    /// `left ?? right`
    fn coalesce(&mut self, left: &'a Expression, right: &'a Expression, ty: &Type) -> Code {
        if matches!(right.kind, ExpressionKind::Default(_)) && matches!(left.ty, Type::Optional(_))
        {
            return self.owned(left, Context::Open).method(quote!(unwrap_or_default()));
        }
        let is_cheap =
            matches!(right.kind, ExpressionKind::Literal(_) | ExpressionKind::Variable(..))
                && ty.is_copy();
        let (present, fallback) =
            (self.owned(left, Context::Open), self.owned(right, Context::Typed));
        let value = self.fresh("value");
        match (&left.ty, ty) {
            (Type::Dynamic, _) if is_pure(right) => present.method(quote!(unless_null(#fallback))),
            (Type::Dynamic, _) => {
                let absent = self.prelude("Value::Null");
                Code::braced(quote!(match #present { #absent => #fallback, #value => #value }))
            }
            (_, Type::Optional(_)) if is_cheap => present.method(quote!(or(#fallback))),
            (_, Type::Optional(_)) => {
                Code::braced(quote!(match #present { None => #fallback, #value => #value }))
            }
            _ if is_cheap => present.method(quote!(unwrap_or(#fallback))),
            _ if is_default(right) => present.method(quote!(unwrap_or_default())),
            _ if is_pure(right) => present.method(quote!(unwrap_or_else(|| #fallback))),
            _ => Code::braced(quote!(match #present { Some(#value) => #value, None => #fallback })),
        }
    }
}

/// Whether an expression is its type's default.
fn is_default(value: &Expression) -> bool {
    match &value.kind {
        ExpressionKind::Default(_) => true,
        ExpressionKind::List(items, _) => items.is_empty(),
        ExpressionKind::Literal(Literal::Text(text)) => text.is_empty(),
        _ => false,
    }
}
