//! List, object and struct literals.

use proc_macro2::TokenStream;
use quote::quote;

use super::conversion::is_boxed;
use crate::emit::Emitter;
use crate::emit::code::{Code, Context};
use crate::emit::names::identifier;
use crate::emit::record::needs_slot;
use crate::emit::types::LONGEST_TUPLE;
use crate::ir::{Class, Expression, ExpressionKind, RecordId, Type};
use crate::library::Style;
use crate::source::Span;

/// A longer chain of calls nests too deeply for rustc's comfort.
const LONGEST_CHAIN: usize = 32;

impl<'a> Emitter<'a> {
    pub(super) fn list(&mut self, items: &'a [Expression], ty: &Type, context: Context) -> Code {
        if items.is_empty() {
            return self.default_value(ty, context);
        }
        if *ty == Type::list(Type::Dynamic)
            && items.len() <= LONGEST_TUPLE
            && items.iter().any(is_boxed)
        {
            return self.mixed_list(items);
        }
        // The first item tells rustc the type of the others.
        let contexts = [context].into_iter().chain(std::iter::repeat(Context::Typed));
        let items: Vec<Code> =
            items.iter().zip(contexts).map(|(item, context)| self.owned(item, context)).collect();
        self.wrap("List::from", &Code::tight(quote!([#(#items),*])))
    }

    /// A list of values that leaves the boxing to the prelude.
    fn mixed_list(&mut self, items: &'a [Expression]) -> Code {
        let codes: Vec<Code> = items.iter().map(|item| self.convertible(item)).collect();
        let is_alike = |item: &Expression| match (&item.kind, &items[0].kind) {
            (ExpressionKind::Convert(one), ExpressionKind::Convert(first)) => {
                one.ty == first.ty && one.ty.is_copy()
            }
            _ => false,
        };
        let elements = if items.len() == 1 || items.iter().all(is_alike) {
            quote!([#(#codes),*])
        } else {
            quote!((#(#codes),*))
        };
        self.wrap("List::of", &Code::tight(elements))
    }

    /// An object literal as an `Object`.
    pub(super) fn plain_object(&mut self, fields: &'a [(String, Expression)]) -> Code {
        if fields.len() > LONGEST_CHAIN {
            let entries = fields.iter().map(|(name, value)| {
                let (key, value) = (self.key(name), self.owned(value, Context::Typed));
                quote!((&#key, #value))
            });
            let entries: Vec<TokenStream> = entries.collect();
            return self.wrap("Object::from", &Code::tight(quote!([#(#entries),*])));
        }
        let empty = self.wrap("Object::new", &Code::tight(quote!()));
        fields.iter().fold(empty, |object, (name, value)| {
            let (key, value) = (self.key(name), self.convertible(value));
            object.method(quote!(with(&#key, #value)))
        })
    }

    pub(super) fn object(
        &mut self,
        fields: &'a [(String, Expression)],
        class: Option<&'a Class>,
        span: Span,
        context: Context,
    ) -> Code {
        let object = self.plain_object(fields);
        let Some(Class { value, attach, .. }) = class else { return self.boxed(&object, context) };
        self.features.extend(attach.features);
        let class = value.as_deref().zip(attach.parameters.last());
        let class = class
            .map(|(value, parameter)| self.argument(parameter, value, Context::Open))
            .into_iter();
        let call = if attach.style == Style::Method {
            let name = identifier(attach.short_name());
            quote!(#object.#name(#(#class)*))
        } else {
            let path = self.prelude(attach.name);
            quote!(#path(#object #(, #class)*))
        };
        self.completed(call, attach.throws, span)
    }

    pub(super) fn record_literal(
        &mut self,
        id: RecordId,
        fields: &'a [(String, Expression)],
    ) -> Code {
        let record = &self.program.records[id];
        let mut entries = Vec::new();
        for (name, value) in fields {
            let position =
                record.fields.iter().position(|field| field.name == *name).unwrap_or_default();
            let (name, mut value) =
                (self.names.field(id, position), self.owned(value, Context::Typed));
            if needs_slot(record, &record.fields[position]) {
                value = self.wrap("Slot::new", &value);
            }
            entries.push(if name == quote!(#value).to_string() {
                quote!(#name)
            } else {
                quote!(#name: #value)
            });
        }
        let path = self.record_path(id);
        entries.extend((fields.len() < record.fields.len()).then(|| quote!(..#path::default())));
        self.wrap("Gc::new", &Code::tight(quote!(#path { #(#entries),* })))
    }
}
