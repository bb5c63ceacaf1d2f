//! Plain literals, defaults and ranges.

use quote::quote;

use crate::emit::code::{Code, Context, Form, Precedence};
use crate::emit::{Emitter, Mode};
use crate::ir::{Expression, ExpressionKind, Literal, Range, Type};

/// Whether an expression reads best, or only compiles, where its type is spelled out.
pub(in crate::emit) fn needs_context(value: &Expression) -> bool {
    match &value.kind {
        ExpressionKind::Literal(Literal::Int(_)) => true,
        ExpressionKind::Literal(Literal::Absent | Literal::Blank) => value.ty != Type::Dynamic,
        ExpressionKind::Default(_) => {
            !matches!(value.ty, Type::Bool | Type::Float | Type::Text | Type::Dynamic)
        }
        ExpressionKind::List(items, _) if matches!(value.ty, Type::Tuple(_)) => {
            items.iter().any(needs_context)
        }
        ExpressionKind::List(items, _) => items.iter().all(needs_context),
        ExpressionKind::Object(..) => value.ty != Type::Dynamic,
        ExpressionKind::Native(operator, operands) => {
            !operator.is_comparison() && value.ty == Type::Int && operands.iter().all(needs_context)
        }
        ExpressionKind::If(_, then, otherwise) => needs_context(then) && needs_context(otherwise),
        ExpressionKind::Block(_, last) => needs_context(last),
        ExpressionKind::Convert(operand) => {
            *value.ty.present() == operand.ty && needs_context(operand)
        }
        ExpressionKind::Library(signature, operands) => {
            operands.is_empty() && !signature.generics.is_empty()
        }
        _ => false,
    }
}

/// A number, with long runs of digits grouped in threes.
fn number(is_negative: bool, digits: &str, suffix: &str) -> Code {
    let (whole, rest) = digits.split_at(digits.find(['.', 'e']).unwrap_or(digits.len()));
    let mut text = String::new();
    for (position, digit) in whole.char_indices() {
        let starts_group = whole.len() > 5 && position > 0 && (whole.len() - position) % 3 == 0;
        text.extend(starts_group.then_some('_').into_iter().chain([digit]));
    }
    text.extend([rest, suffix]);
    let literal: proc_macro2::Literal = text.parse().expect("digits are a literal");
    let code = Code::tight(quote!(#literal));
    if is_negative { code.prefixed(quote!(-)) } else { code }
}

fn float(value: f64, suffix: &str) -> Code {
    match value {
        f64::INFINITY => Code::tight(quote!(f64::INFINITY)),
        f64::NEG_INFINITY => Code::tight(quote!(f64::NEG_INFINITY)),
        _ if value.is_nan() => Code::tight(quote!(f64::NAN)),
        _ => number(value.is_sign_negative(), &format!("{:?}", value.abs()), suffix),
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn literal(&mut self, literal: &Literal, ty: &Type, context: Context) -> Code {
        let conventions = self.program.conventions;
        match literal {
            Literal::Absent | Literal::Blank if *ty != Type::Dynamic => {
                self.default_value(ty, context)
            }
            Literal::Absent => {
                Code::tight(self.prelude(conventions.absent_name.unwrap_or("Value::Null")))
            }
            Literal::Blank => {
                Code::tight(self.prelude(conventions.blank_name.unwrap_or("Value::Blank")))
            }
            Literal::Bool(truth) => Code::tight(quote!(#truth)),
            Literal::Int(i64::MIN) => Code::tight(quote!(i64::MIN)),
            Literal::Int(value) => number(
                *value < 0,
                &value.abs().to_string(),
                if context == Context::Open { "_i64" } else { "" },
            ),
            Literal::Float(value) => float(*value, ""),
            Literal::Char(character) => Code::tight(quote!(#character)),
            Literal::Text(text) => Code::tight(quote!(#text)).with_form(Form::StringSlice),
            Literal::Bytes(bytes) => {
                let bytes = proc_macro2::Literal::byte_string(bytes);
                self.wrap("Str::from_bytes", &Code::tight(quote!(#bytes)))
            }
        }
    }

    /// A float literal that can take a method call.
    pub(super) fn suffixed_float(&self, value: &Expression) -> Option<Code> {
        match value.kind {
            ExpressionKind::Literal(Literal::Float(value)) => Some(float(value, "_f64")),
            _ => None,
        }
    }

    pub(super) fn default_value(&mut self, ty: &Type, context: Context) -> Code {
        Code::tight(match (ty, context) {
            (Type::Unit | Type::Never, _) => quote!(()),
            (Type::Bool, _) => quote!(false),
            (Type::Int, _) => return self.literal(&Literal::Int(0), ty, context),
            (Type::Float, _) => quote!(0.0),
            (Type::Dynamic, _) => return self.literal(&Literal::Absent, ty, context),
            (Type::Text, _) => {
                let new = self.prelude("Str::new");
                quote!(#new())
            }
            (Type::Optional(_) | Type::Blankable(_), Context::Typed) => quote!(None),
            (Type::Optional(inner) | Type::Blankable(inner), Context::Open) => {
                let inner = self.ty(inner);
                quote!(None::<#inner>)
            }
            _ => {
                let path = match (ty, context) {
                    (Type::Named(name, _), Context::Typed) => self.prelude(name),
                    (Type::Record(_), Context::Typed) => self.prelude("Gc"),
                    (Type::Closure(..), Context::Typed) => self.prelude("Closure"),
                    _ => self.type_path(ty),
                };
                let library = self.program.conventions.library;
                let has_new = |name: &str| {
                    library
                        .find(&format!("{name}::new"))
                        .is_some_and(|new| new.parameters.is_empty() && !new.throws)
                };
                if matches!(ty, Type::Named(name, _) if *name == Type::LIST || has_new(name)) {
                    quote!(#path::new())
                } else {
                    quote!(#path::default())
                }
            }
        })
    }

    pub(super) fn range(&mut self, range: &'a Range) -> Code {
        let context = if needs_context(&range.end) { Context::Open } else { Context::Typed };
        let start = self.owned(&range.start, context).beyond(Precedence::Braced);
        let end = self.owned(&range.end, Context::Typed);
        // The optimiser does better with an open end. A whole number that stands for a float has room for one more.
        let has_room = self.program.conventions.numbers_are_floats && range.start.ty == Type::Int;
        if range.is_inclusive && has_room && self.mode == Mode::Traced {
            let end = end.at_least(Precedence::Sum);
            return Code::loose(quote!(#start..#end + 1));
        }
        let end = end.beyond(Precedence::Braced);
        let bounds = Code::loose(if range.is_inclusive {
            quote!(#start..=#end)
        } else {
            quote!(#start..#end)
        });
        if range.start.ty == Type::Int {
            return bounds;
        }
        let numbers = self.wrap("count_up", &bounds);
        match range.step.map(|step| float(step, "")) {
            Some(step) => numbers.method(quote!(by(#step))),
            None => numbers,
        }
    }
}
