//! A large literal as data, which rustc gets through far sooner than as many calls.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::code::{Code, Context};
use crate::ir::{Expression, ExpressionKind, Literal, Type};

impl<'a> Emitter<'a> {
    pub(super) fn table(&mut self, literal: &'a Expression) -> Code {
        // A flat list of one plain type needs no tags.
        if let ExpressionKind::List(items, _) = &literal.kind
            && items.iter().all(|item| is_plain(item) && item.ty == items[0].ty)
        {
            let items = items.iter().map(|item| self.expression(item, Context::Typed));
            let items: Vec<Code> = items.collect();
            let list = self.type_path(&literal.ty);
            return Code::tight(quote!(#list::from_constants(&[#(#items),*])));
        }
        let (entry, ty) = (self.entry(literal), self.ty(&literal.ty));
        Code::tight(quote!(const { #entry }.build::<#ty>()))
    }

    fn entry(&mut self, value: &'a Expression) -> TokenStream {
        let (variant, contents) = match &value.kind {
            ExpressionKind::Convert(operand) => return self.entry(operand),
            ExpressionKind::List(items, _) => {
                let items: Vec<TokenStream> = items.iter().map(|item| self.entry(item)).collect();
                ("Constant::List", quote!(&[#(#items),*]))
            }
            ExpressionKind::Object(fields, _) => {
                let entries = fields.iter().map(|(name, value)| {
                    let value = self.entry(value);
                    quote!((#name, #value))
                });
                let entries: Vec<TokenStream> = entries.collect();
                ("Constant::Object", quote!(&[#(#entries),*]))
            }
            ExpressionKind::Literal(Literal::Absent) => return self.prelude("Constant::Null"),
            ExpressionKind::Literal(Literal::Blank) => return self.prelude("Constant::Blank"),
            _ => {
                let code = self.expression(value, Context::Typed);
                let variant = match value.ty {
                    Type::Bool => "Constant::Bool",
                    Type::Int => "Constant::Int",
                    Type::Float => "Constant::Number",
                    Type::Char => "Constant::Char",
                    _ => "Constant::Text",
                };
                (variant, quote!(#code))
            }
        };
        let variant = self.prelude(variant);
        quote!(#variant(#contents))
    }
}

/// Whether the prelude can build this type from a table.
pub(super) fn is_tabular(ty: &Type) -> bool {
    match ty {
        Type::Optional(inner) => is_tabular(inner),
        Type::Named(Type::LIST, elements) => elements.iter().all(is_tabular),
        Type::Tuple(_) => false,
        other => other.is_copy() || matches!(other, Type::Text | Type::Dynamic),
    }
}

fn is_plain(item: &Expression) -> bool {
    matches!(&item.kind, ExpressionKind::Literal(literal) if !matches!(literal, Literal::Absent | Literal::Blank))
}
