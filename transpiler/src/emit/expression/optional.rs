//! The methods of `Option` that stand for a branch on whether a value is there.

use quote::quote;

use super::is_default;
use crate::emit::Emitter;
use crate::emit::code::{Code, Context};
use crate::facts::control::is_pure;
use crate::ir::{Expression, ExpressionKind, Literal, Storage, Test, Type};

impl<'a> Emitter<'a> {
    /// `if let Some(x) = &x { Some(x.f) } else { None }` is `x.as_ref().map(|x| x.f)`.
    pub(super) fn mapped(&mut self, branch: &'a Expression) -> Option<Code> {
        let ExpressionKind::If(condition, then, otherwise) = &branch.kind else { return None };
        let ExpressionKind::Is(subject, test @ Test::Present(bound)) = &condition.kind else {
            return None;
        };
        let is_empty = matches!(otherwise.as_literal(), Some(Literal::Absent | Literal::Blank));
        if !is_empty || !branch.ty.is_optional() || !is_pure(then) {
            return None;
        }
        let option = match subject.ty.is_copy() {
            true => self.owned(subject, Context::Open),
            false => self.place(subject).method(quote!(as_ref())),
        };
        self.test_pattern(subject, test);
        let (method, value) = match &then.kind {
            ExpressionKind::Convert(inner) if inner.ty == *branch.ty.present() => {
                (quote!(map), &**inner)
            }
            _ => (quote!(and_then), &**then),
        };
        let (name, value) = (self.names.variable(*bound), self.owned(value, Context::Open));
        Some(option.method(quote!(#method(|#name| #value))))
    }

    /// Whether a value is made without a call, so that nothing is gained by putting that off.
    fn is_cheap(&self, value: &Expression) -> bool {
        match &value.kind {
            ExpressionKind::Literal(Literal::Absent | Literal::Blank) => true,
            ExpressionKind::Literal(_) => value.ty.is_copy(),
            ExpressionKind::Variable(own, _) => {
                value.ty.is_copy()
                    && !matches!(
                        self.program.variables[*own].storage,
                        Storage::Shared | Storage::Global(_)
                    )
            }
            ExpressionKind::Convert(inner) => value.ty.is_copy() && self.is_cheap(inner),
            ExpressionKind::Field(record, name) => {
                value.ty.is_copy()
                    && record.as_variable().is_some()
                    && record
                        .ty
                        .as_record()
                        .and_then(|own| self.program.records[own].field(name))
                        .is_none_or(|own| !own.is_mutable)
            }
            ExpressionKind::Record(id, fields) | ExpressionKind::Variant(id, _, fields) => {
                self.program.records[*id].is_plain
                    && fields.iter().all(|(_, own)| self.is_cheap(own))
            }
            _ => false,
        }
    }

    /// `left ?? right`
    pub(super) fn coalesce(
        &mut self,
        left: &'a Expression,
        right: &'a Expression,
        ty: &Type,
    ) -> Code {
        if matches!(right.kind, ExpressionKind::Default(_)) && matches!(left.ty, Type::Optional(_))
        {
            return self.owned(left, Context::Open).method(quote!(unwrap_or_default()));
        }
        if right.ty == Type::Never && !ty.is_optional() && *ty != Type::Dynamic {
            let (present, fallback, value) = (
                self.owned(left, Context::Open),
                self.owned(right, Context::Typed),
                self.fresh("value"),
            );
            return Code::braced(
                quote!(match #present { Some(#value) => #value, None => #fallback }),
            );
        }
        let is_cheap = self.is_cheap(right);
        let (present, fallback) =
            (self.owned(left, Context::Open), self.owned(right, Context::Typed));
        let value = self.fresh("value");
        match (&left.ty, ty) {
            (Type::Dynamic, _) if is_pure(right) => present.method(quote!(unless_null(#fallback))),
            (Type::Dynamic, _) => {
                let absent = self.prelude("Value::Null");
                Code::braced(quote!(match #present { #absent => #fallback, #value => #value }))
            }
            (_, Type::Optional(_) | Type::Blankable(_)) if is_cheap => {
                present.method(quote!(or(#fallback)))
            }
            (_, Type::Optional(_) | Type::Blankable(_)) => {
                Code::braced(quote!(match #present { None => #fallback, #value => #value }))
            }
            _ if is_cheap => present.method(quote!(unwrap_or(#fallback))),
            _ if is_default(right) => present.method(quote!(unwrap_or_default())),
            _ if is_pure(right) => present.method(quote!(unwrap_or_else(|| #fallback))),
            _ => Code::braced(quote!(match #present { Some(#value) => #value, None => #fallback })),
        }
    }
}
