//! List, object and struct literals.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::conversion::is_boxed;
use crate::emit::Emitter;
use crate::emit::code::{Code, Context};
use crate::emit::names::identifier;
use crate::emit::types::{LONGEST_TUPLE, tuple};
use crate::ir::{Expression, ExpressionKind, Literal, RecordId, Type};
use crate::library::{Signature, Style};
use crate::source::Span;

/// A longer chain of calls nests too deeply for rustc's comfort.
const LONGEST_CHAIN: usize = 32;

impl<'a> Emitter<'a> {
    pub(super) fn list(&mut self, items: &'a [Expression], ty: &Type, context: Context) -> Code {
        if items.is_empty() {
            return self.default_value(ty, context);
        }
        if let Type::Tuple(_) = ty {
            let items = items.iter().map(|item| self.owned(item, context).into_token_stream());
            return Code::tight(tuple(&Vec::from_iter(items)));
        }
        if *ty == Type::list(Type::Dynamic)
            && items.len() <= LONGEST_TUPLE
            && items.iter().any(is_boxed)
        {
            return self.mixed_list(items);
        }
        let items = self.array(items, context);
        self.wrap("List::from", &items)
    }

    pub(in crate::emit) fn array(&mut self, items: &'a [Expression], context: Context) -> Code {
        let text = |item: &'a Expression| match item.as_literal() {
            Some(Literal::Text(text)) if item.ty == Type::Text => Some(text),
            _ => None,
        };
        if (2..=LONGEST_CHAIN).contains(&items.len())
            && let Some(texts) = items.iter().map(text).collect::<Option<Vec<_>>>()
        {
            let from = self.prelude("Str::from");
            return Code::tight(quote!([#(#texts),*].map(#from)));
        }
        // The first item tells rustc the type of the others.
        let contexts = [context].into_iter().chain(std::iter::repeat(Context::Typed));
        let items: Vec<Code> =
            items.iter().zip(contexts).map(|(item, context)| self.owned(item, context)).collect();
        Code::tight(quote!([#(#items),*]))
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
        attach: Option<&'static Signature>,
        span: Span,
        context: Context,
    ) -> Code {
        let object = self.plain_object(fields);
        let Some(attach) = attach else { return self.boxed(&object, context) };
        self.features.extend(attach.features);
        let call = if attach.style == Style::Method {
            let name = identifier(attach.short_name());
            quote!(#object.#name())
        } else {
            let path = self.prelude(attach.name);
            quote!(#path(#object))
        };
        self.completed(call, attach.throws, span)
    }

    /// An object literal as a `Map`.
    pub(super) fn map(
        &mut self,
        fields: &'a [(String, Expression)],
        ty: &Type,
        context: Context,
    ) -> Code {
        if fields.is_empty() {
            return self.default_value(ty, context);
        }
        let entries = fields.iter().map(|(key, value)| {
            let value = self.owned(value, Context::Typed);
            quote!((#key, #value))
        });
        let entries: Vec<TokenStream> = entries.collect();
        let map =
            if context == Context::Typed { self.prelude(Type::MAP) } else { self.type_path(ty) };
        let has_names = matches!(ty, Type::Named(_, parts) if parts[0] == Type::Text);
        let make = if has_names { quote!(of) } else { quote!(starting_with) };
        Code::tight(quote!(#map::#make([#(#entries),*])))
    }

    pub(super) fn record_literal(
        &mut self,
        id: RecordId,
        variant: Option<usize>,
        fields: &'a [(String, Expression)],
    ) -> Code {
        let record = &self.program.records[id];
        let (mut common, mut own) = (Vec::new(), Vec::new());
        for (name, value) in fields {
            let (field, mut value) =
                (self.names.field(id, name), self.owned(value, Context::Typed));
            if record.field(name).is_some_and(|own| own.is_mutable) {
                value = self.wrap("Slot::new", &value);
            }
            let entries = if record.is_common(name) { &mut common } else { &mut own };
            entries.push(if field == quote!(#value).to_string() {
                quote!(#field)
            } else {
                quote!(#field: #value)
            });
        }
        let path = self.record_path(id);
        let variant = variant.map(|index| self.variant_path(id, index));
        let variant =
            variant.map(|path| if own.is_empty() { path } else { quote!(#path { #(#own),* }) });
        let literal = match (variant, self.names.kind(id)) {
            (Some(variant), None) => variant,
            (Some(variant), Some((kind, _))) => quote!(#path { #(#common,)* #kind: #variant }),
            (None, _) => {
                common.extend(
                    (fields.len() < record.fields.len()).then(|| quote!(..#path::default())),
                );
                quote!(#path { #(#common),* })
            }
        };
        // In a condition a struct literal needs parentheses, as a block does.
        if record.is_plain {
            Code::braced(literal)
        } else {
            self.wrap("Gc::new", &Code::tight(literal))
        }
    }
}
