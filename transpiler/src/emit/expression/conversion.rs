//! Gives an expression the form or the type that its user needs.

use quote::quote;

use super::needs_context;
use crate::emit::Emitter;
use crate::emit::code::{Code, Context, Form, Precedence};
use crate::facts::control::is_table;
use crate::ir::{Expression, ExpressionKind, Literal, Type};

/// Whether an expression is a `Value` only by a plain `into` at its end.
pub(super) fn is_boxed(value: &Expression) -> bool {
    value.ty == Type::Dynamic
        && match &value.kind {
            ExpressionKind::Function(_) => true,
            ExpressionKind::Object(_, attach) => attach.is_none() && !is_table(value),
            ExpressionKind::Convert(operand) => match &operand.ty {
                Type::Blankable(_) => false,
                ty => ty.depth() == 0 || *ty.present() == Type::list(Type::Dynamic),
            },
            _ => false,
        }
}

impl<'a> Emitter<'a> {
    /// `T`
    pub(in crate::emit) fn owned(&mut self, value: &'a Expression, context: Context) -> Code {
        if matches!(&value.kind, ExpressionKind::Literal(Literal::Text(text)) if text.is_empty()) {
            return self.default_value(&value.ty, context);
        }
        let code = match &value.kind {
            ExpressionKind::Concat(parts) => self.joined(parts, true),
            _ => self.expression(value, context),
        };
        self.own(code, &value.ty, context)
    }

    pub(super) fn own(&mut self, code: Code, ty: &Type, context: Context) -> Code {
        match code.form {
            Form::Reference if ty.is_copy() => code.prefixed(quote!(*)),
            Form::Place | Form::Reference if !ty.is_copy() => code.method(quote!(clone())),
            Form::StringSlice | Form::String if context == Context::Typed => {
                code.method(quote!(into()))
            }
            Form::StringSlice | Form::String => self.wrap("Str::from", &code),
            Form::Display => self.wrap("Str::of", &code),
            _ => code.with_form(Form::Temporary),
        }
    }

    pub(super) fn wrap(&mut self, function: &str, argument: &Code) -> Code {
        let function = self.prelude(function);
        Code::tight(quote!(#function(#argument)))
    }

    /// Something that has the methods of `T`: a value, a place or a reference.
    pub(in crate::emit) fn place(&mut self, value: &'a Expression) -> Code {
        let code = self.expression(value, Context::Open);
        match code.form {
            Form::StringSlice | Form::String | Form::Display => {
                self.own(code, &value.ty, Context::Open)
            }
            // A block copies the variable, which a method would otherwise borrow.
            Form::Snapshot => Code::braced(quote!({ #code })),
            _ => code,
        }
    }

    /// `&T`
    pub(super) fn borrowed(&mut self, value: &'a Expression) -> Code {
        let code = self.place(value);
        if code.form == Form::Reference { code } else { code.prefixed(quote!(&)) }
    }

    /// `&str`
    pub(super) fn string_slice(&mut self, value: &'a Expression) -> Code {
        let code = self.expression(value, Context::Open);
        match code.form {
            Form::StringSlice | Form::Reference => code,
            Form::Display => code.method(quote!(to_string())).prefixed(quote!(&)),
            _ => code.prefixed(quote!(&)),
        }
    }

    /// For a parameter that takes a value or a reference of any type.
    pub(super) fn operand(&mut self, value: &'a Expression) -> Code {
        if let Some(code) = self.unboxed(value, Self::operand) {
            return code;
        }
        let code = self.expression(value, Context::Open);
        match code.form {
            Form::Place | Form::Movable if !value.ty.is_copy() => code.prefixed(quote!(&)),
            Form::Display => self.own(code, &value.ty, Context::Open),
            _ => code,
        }
    }

    /// For a parameter that converts with `Into`.
    pub(super) fn convertible(&mut self, value: &'a Expression) -> Code {
        if let Some(code) = self.unboxed(value, Self::convertible) {
            return code;
        }
        let code = self.expression(value, Context::Open);
        match (code.form, value.ty.present()) {
            (Form::StringSlice | Form::String, _) => code,
            (Form::Reference, Type::Dynamic | Type::Text) => code,
            (Form::Place, Type::Dynamic | Type::Text) => code.prefixed(quote!(&)),
            _ => self.own(code, &value.ty, Context::Open),
        }
    }

    /// What a value is before it is boxed, for a user that does the boxing.
    fn unboxed(
        &mut self,
        value: &'a Expression,
        pass: fn(&mut Self, &'a Expression) -> Code,
    ) -> Option<Code> {
        match &value.kind {
            _ if !is_boxed(value) => None,
            ExpressionKind::Function(id) => self
                .names
                .value_maker(&self.program.functions[*id])
                .is_none()
                .then(|| self.closure(*id)),
            ExpressionKind::Object(fields, _) => Some(self.plain_object(fields)),
            ExpressionKind::Convert(operand) => Some(pass(self, operand)),
            _ => None,
        }
    }

    pub(in crate::emit) fn boxed(&mut self, code: &Code, context: Context) -> Code {
        match context {
            Context::Typed => code.method(quote!(into())),
            Context::Open => self.wrap("Value::from", code),
        }
    }

    pub(super) fn convert(
        &mut self,
        operand: &'a Expression,
        target: &Type,
        context: Context,
    ) -> Code {
        let code = match (&operand.ty, target) {
            (Type::Text, Type::Dynamic) => {
                let code = self.expression(operand, Context::Open);
                if matches!(code.form, Form::StringSlice | Form::String) {
                    code
                } else {
                    self.own(code, &operand.ty, Context::Open)
                }
            }
            (Type::Int, Type::Float) => {
                self.owned(operand, if needs_context(operand) { Context::Open } else { context })
            }
            (source, target) if target.present() == source => self.owned(operand, context),
            _ => self.owned(operand, Context::Open),
        };
        self.widen(code, &operand.ty, target, context)
    }

    /// Whether a type holds an integer that is a float to the script.
    fn is_whole(&self, ty: &Type) -> bool {
        self.program.conventions.numbers_are_floats && *ty.present() == Type::Int
    }

    fn widen(&mut self, code: Code, source: &Type, target: &Type, context: Context) -> Code {
        // A list has a dynamic form only once its elements have.
        let boxable = |ty: &Type| match ty {
            Type::Named(name, arguments) => Type::Named(name, vec![Type::Dynamic; arguments.len()]),
            other => other.clone(),
        };
        let item = self.fresh("item");
        let mapping = |emitter: &mut Self, source: &Type, target: &Type| {
            let body = emitter.widen(Code::tight(quote!(#item)), source, target, Context::Open);
            match (source.depth(), source, target) {
                (0, Type::Blankable(_), _) => quote!(|#item| #body),
                _ if emitter.is_whole(source) && target.present() != source => {
                    quote!(|#item| #body)
                }
                (0, _, Type::Dynamic) => emitter.prelude("Value::from"),
                _ if target.present() == source => quote!(Some),
                _ => quote!(|#item| #body),
            }
        };
        match (source, target) {
            _ if source == target => code,
            (Type::Int, Type::Float) => {
                let whole = code.at_least(Precedence::Prefix);
                Code::new(quote!(#whole as f64), Precedence::Cast)
            }
            (_, Type::Dynamic) if self.is_whole(source) => {
                let floats =
                    if source.is_optional() { Type::Float.or_absent() } else { Type::Float };
                let code = self.widen(code, source, &floats, Context::Open);
                self.boxed(&code, context)
            }
            (Type::Blankable(_), Type::Dynamic) => self.wrap("Value::or_blank", &code),
            (Type::Optional(inner), Type::Dynamic) => {
                let code = self.widen(code, source, &boxable(inner).or_absent(), Context::Open);
                self.boxed(&code, context)
            }
            (_, Type::Dynamic) => {
                let code = self.widen(code, source, &boxable(source), Context::Open);
                self.boxed(&code, context)
            }
            _ if source.is_optional() && source.present() == target.present() => code,
            (
                Type::Optional(from) | Type::Blankable(from),
                Type::Optional(to) | Type::Blankable(to),
            ) => {
                let mapping = mapping(self, from, to);
                code.method(quote!(map(#mapping)))
            }
            (_, Type::Optional(inner) | Type::Blankable(inner)) => {
                let code = self.widen(code, source, inner, context);
                Code::tight(quote!(Some(#code)))
            }
            (Type::Named(_, from), Type::Named(_, to)) if from.len() == 1 && to.len() == 1 => {
                let mapping = mapping(self, &from[0], &to[0]);
                code.method(quote!(convert(#mapping)))
            }
            (Type::Iterator { item: from, throws }, Type::Iterator { item: to, .. }) => {
                let mapping = mapping(self, from, to);
                code.method(if *throws {
                    quote!(map(|#item| #item.map(#mapping)))
                } else {
                    quote!(map(#mapping))
                })
            }
            _ => unreachable!("{source:?} does not widen to {target:?}"),
        }
    }
}
