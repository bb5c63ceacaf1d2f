//! Joining text.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::code::{Code, Context, Form, Precedence};
use crate::emit::layout::TEXT_MACRO;
use crate::emit::names::identifier;
use crate::ir::{Expression, ExpressionKind, Literal};
use crate::library::Yield;

fn literal_text(part: &Expression) -> Option<&str> {
    match &part.kind {
        ExpressionKind::Literal(Literal::Text(text)) => Some(text),
        _ => None,
    }
}

fn is_displayed(part: &Expression) -> bool {
    part.ty.is_copy()
        || matches!(part.kind, ExpressionKind::Library(signature, _) if signature.yields == Yield::Display)
}

impl<'a> Emitter<'a> {
    pub(super) fn concat(&mut self, parts: &'a [Expression]) -> Code {
        self.joined(parts, false)
    }

    /// `format!` serves where a `String` will do and all text is Unicode, and `text!` elsewhere.
    pub(super) fn joined(&mut self, parts: &'a [Expression], wants_own: bool) -> Code {
        let Some((first, rest)) = parts.split_first() else {
            return Code::tight(quote!("")).with_form(Form::StringSlice);
        };
        if rest.is_empty() {
            return self.expression(first, Context::Open);
        }
        if let Some(text) = parts.iter().map(literal_text).collect::<Option<String>>() {
            return Code::tight(quote!(#text)).with_form(Form::StringSlice);
        }
        let is_template = parts.iter().any(|part| literal_text(part).is_some())
            && (parts.len() > 2 || literal_text(first).is_some() || parts.iter().any(is_displayed));
        if is_template || parts.len() > 4 {
            let arguments = self.format_arguments(parts);
            if self.program.conventions.text_is_unicode && !wants_own {
                return Code::tight(quote!(format!(#arguments))).with_form(Form::String);
            }
            self.file.uses_prelude = true;
            let text = identifier(TEXT_MACRO);
            return Code::tight(quote!(#text(#arguments)));
        }
        let mut tokens = self.owned_text(first, Context::Open).at_least(Precedence::Sum);
        for part in rest {
            let piece = self.piece(std::slice::from_ref(part)).after(Precedence::Sum);
            tokens.extend(quote!(+ #piece));
        }
        Code::new(tokens, Precedence::Sum)
    }

    /// A part as a `Str`, also if it is a number, a character or a truth value.
    fn owned_text(&mut self, part: &'a Expression, context: Context) -> Code {
        if !part.ty.is_copy() {
            return self.owned(part, context);
        }
        let value = self.owned(part, Context::Open);
        self.wrap("Str::of", &value)
    }

    /// Text in a form that can be appended to a `Str`.
    pub(in crate::emit) fn piece(&mut self, parts: &'a [Expression]) -> Code {
        let code = self.concat(parts);
        match code.form {
            _ if matches!(parts, [only] if only.ty.is_copy()) => {
                self.own(code, &parts[0].ty, Context::Open)
            }
            Form::Place | Form::Movable => code.prefixed(quote!(&)),
            Form::Display => self.wrap("shown", &code),
            _ => code,
        }
    }

    fn format_arguments(&mut self, parts: &'a [Expression]) -> TokenStream {
        let mut template = String::new();
        let mut arguments: Vec<TokenStream> = Vec::new();
        for part in parts {
            if let Some(text) = literal_text(part) {
                template.push_str(&text.replace('{', "{{").replace('}', "}}"));
                continue;
            }
            let code = self.expression(part, Context::Open);
            let tokens =
                if code.form == Form::Snapshot { quote!({ #code }) } else { quote!(#code) };
            match part.as_variable().and_then(|_| syn::parse2::<syn::Ident>(tokens.clone()).ok()) {
                Some(name) => template.push_str(&format!("{{{name}}}")),
                None => {
                    template.push_str("{}");
                    arguments.push(tokens);
                }
            }
        }
        quote!(#template #(, #arguments)*)
    }
}
