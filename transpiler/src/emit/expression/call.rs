//! Calls.

use proc_macro2::TokenStream;
use quote::quote;

use super::needs_context;
use crate::emit::Emitter;
use crate::emit::code::{Code, Context, Form};
use crate::emit::names::identifier;
use crate::emit::types::tuple;
use crate::ir::{Expression, ExpressionKind, FunctionId, Type, VariableId};
use crate::library::{Parameter, Passing, Pattern, Signature, Style, Yield};
use crate::source::Span;

impl<'a> Emitter<'a> {
    /// The name of the script's function that the current code is in.
    pub(in crate::emit) fn function_name(&self) -> &'a str {
        let function = self.scope.function.map(|function| &self.program.functions[function]);
        let function = function.filter(|function| !function.is_part);
        function.and_then(|function| function.name.as_deref()).unwrap_or_default()
    }

    /// A `Result` that notes this place on its error, in a program that is built to be run.
    pub(in crate::emit) fn located(&mut self, result: TokenStream, span: Span) -> TokenStream {
        let function = self.function_name();
        // The script has no call where a closure forwards to a `fn`.
        let is_forwarding =
            self.scope.function.is_some_and(|id| self.program.functions[id].forwards_to.is_some());
        let Some(map) = self.script_map.as_mut().filter(|_| !is_forwarding) else { return result };
        let site = map.site(span, function);
        self.file.uses_prelude = true;
        quote!(#result.at(#site))
    }

    pub(super) fn completed(&mut self, call: TokenStream, throws: bool, span: Span) -> Code {
        if throws { Code::fallible(self.located(call, span)) } else { Code::tight(call) }
    }

    pub(super) fn call(&mut self, id: FunctionId, operands: &'a [Expression], span: Span) -> Code {
        let function = &self.program.functions[id];
        let twin = self.scope.twin.clone().filter(|_| self.scope.item == Some(id));
        let name = twin.unwrap_or_else(|| self.names.function(id));
        let owner = self.names.owner(id);
        let is_method = owner.is_some() && function.receiver.is_some();
        let callee = match owner.map(|record| self.record_path(record)) {
            _ if is_method => self.place(&operands[0]).method(quote!(#name)),
            Some(record) => Code::tight(quote!(#record::#name)),
            None => Code::tight(self.item_path(self.survey.definition(id).module, &name)),
        };
        let passed = function.bindings().zip(operands).skip(is_method.into());
        let arguments: Vec<Code> =
            passed.map(|(parameter, operand)| self.passed(parameter, operand)).collect();
        let call = quote!(#callee(#(#arguments),*));
        if function.is_part && function.throws {
            return Code::fallible(call);
        }
        self.completed(call, function.throws, span)
    }

    fn passed(&mut self, parameter: VariableId, operand: &'a Expression) -> Code {
        if self.is_passed_by_value(parameter) {
            self.owned(operand, Context::Typed)
        } else if self.slices.contains(&parameter) {
            self.string_slice(operand)
        } else if self.bare.contains(&parameter) && self.is_computed_handle(operand) {
            // rustc would expect the computation itself to give the struct.
            self.owned(operand, Context::Open).prefixed(quote!(&*))
        } else if needs_context(operand) {
            self.owned(operand, Context::Typed).prefixed(quote!(&))
        } else {
            self.borrowed(operand)
        }
    }

    fn is_computed_handle(&self, operand: &Expression) -> bool {
        let is_computed = match operand.kind {
            ExpressionKind::Library(signature, _) => {
                signature.throws && signature.yields == Yield::Owned
            }
            ExpressionKind::Call(function, _) => self.program.functions[function].throws,
            ExpressionKind::CallClosure(_)
            | ExpressionKind::If(..)
            | ExpressionKind::Block(..)
            | ExpressionKind::Choose(..) => true,
            _ => false,
        };
        is_computed && operand.ty.as_record().is_some_and(|own| !self.program.records[own].is_plain)
    }

    pub(super) fn closure_call(&mut self, operands: &'a [Expression], span: Span) -> Code {
        let callee = self.place(&operands[0]).receiver();
        let arguments: Vec<Code> =
            operands[1..].iter().map(|operand| self.owned(operand, Context::Typed)).collect();
        if operands[0].as_variable().is_some_and(|own| self.program.variables[own].is_callback) {
            return self.completed(quote!(#callee(#(#arguments),*)), true, span);
        }
        let arguments =
            tuple(&arguments.iter().map(|argument| quote!(#argument)).collect::<Vec<_>>());
        self.completed(quote!(#callee.call(#arguments)), true, span)
    }

    pub(in crate::emit) fn library_call(
        &mut self,
        call: &Expression,
        signature: &'static Signature,
        operands: &'a [Expression],
        context: Context,
    ) -> Code {
        self.features.extend(signature.features);
        self.file.uses_prelude = true;
        let mut parameters = signature.parameters.iter().enumerate();
        let receiver = (signature.style == Style::Method).then(|| parameters.next()).flatten();
        let callee = match receiver {
            Some((_, parameter)) => {
                let (receiver, name) = (
                    self.receiver(parameter, &operands[0]).receiver(),
                    identifier(signature.short_name()),
                );
                quote!(#receiver.#name)
            }
            None => self.library_path(signature, &call.ty, context),
        };
        // A receiver fixes the type parameters; among plain arguments, each may have to.
        let fixes_all = |own: &Parameter| matches!(own.pattern, Pattern::Named(_, parts) if parts.len() == signature.generics.len());
        let generic_context = if receiver.is_some_and(|(_, own)| fixes_all(own)) {
            Context::Typed
        } else {
            Context::Open
        };
        let arguments: Vec<Code> = parameters
            .map(|(position, parameter)| {
                if !parameter.is_variadic {
                    return self.argument(parameter, &operands[position], generic_context);
                }
                self.slice(parameter, &operands[position..])
            })
            .collect();
        let tokens = if signature.style == Style::Constant {
            callee
        } else {
            quote!(#callee(#(#arguments),*))
        };
        let code = self.completed(tokens, signature.throws, call.span);
        if signature.throws && signature.result == Pattern::Never {
            return Code::braced(quote!(match #code {}));
        }
        code.with_form(match signature.yields {
            Yield::Owned => Form::Temporary,
            Yield::Borrowed => Form::Reference,
            Yield::StringSlice => Form::StringSlice,
            Yield::String => Form::String,
            Yield::Display => Form::Display,
        })
    }

    /// The path of a function, with type arguments if nothing else would tell rustc about them.
    fn library_path(
        &mut self,
        signature: &Signature,
        result: &Type,
        context: Context,
    ) -> TokenStream {
        let is_told = context == Context::Typed
            || signature.generics.is_empty()
            || !signature.parameters.is_empty();
        let name = identifier(signature.short_name());
        match (signature.result, result) {
            _ if is_told => self.prelude(signature.name),
            (Pattern::Named(owner, _), _)
                if signature
                    .name
                    .strip_prefix(owner)
                    .is_some_and(|rest| rest.starts_with("::")) =>
            {
                let owner = self.type_path(result);
                quote!(#owner::#name)
            }
            (Pattern::Named(..), Type::Named(_, arguments)) => {
                let (path, arguments) = (self.prelude(signature.name), self.types(arguments));
                quote!(#path::<#(#arguments),*>)
            }
            _ => {
                let (path, argument) = (self.prelude(signature.name), self.ty(result));
                quote!(#path::<#argument>)
            }
        }
    }

    fn receiver(&mut self, parameter: &Parameter, operand: &'a Expression) -> Code {
        if let Some(number) = self.suffixed_float(operand) {
            return number;
        }
        match parameter.passing {
            Passing::Owned | Passing::Convertible => self.owned(operand, Context::Open),
            Passing::StringSlice => {
                let code = self.expression(operand, Context::Open);
                if code.form == Form::Display {
                    self.own(code, &operand.ty, Context::Open)
                } else {
                    code
                }
            }
            Passing::Borrowed | Passing::Operand => self.place(operand),
        }
    }

    pub(super) fn argument(
        &mut self,
        parameter: &Parameter,
        operand: &'a Expression,
        generic_context: Context,
    ) -> Code {
        let is_concrete = parameter.pattern.instantiate(&[]).is_some();
        match parameter.passing {
            _ if matches!(parameter.pattern, Pattern::Callback(..)) => {
                self.expression(operand, Context::Typed)
            }
            // Only `i64` among the integers has these traits, so a literal needs no suffix.
            _ if matches!(
                parameter.pattern,
                Pattern::Number | Pattern::Optional(Pattern::Number)
            ) =>
            {
                self.owned(
                    operand,
                    if operand.ty == Type::Int { Context::Typed } else { Context::Open },
                )
            }
            // rustc would check the closure's body before it knows the type parameters.
            Passing::Owned if matches!(parameter.pattern, Pattern::Closure(..)) && !is_concrete => {
                self.owned(operand, Context::Open)
            }
            Passing::Owned => {
                self.owned(operand, if is_concrete { Context::Typed } else { generic_context })
            }
            Passing::Borrowed
                if generic_context == Context::Typed
                    && matches!(parameter.pattern, Pattern::Generic(_))
                    && needs_context(operand) =>
            {
                self.owned(operand, Context::Typed).prefixed(quote!(&))
            }
            Passing::Borrowed => self.borrowed(operand),
            Passing::StringSlice => self.string_slice(operand),
            Passing::Convertible => self.convertible(operand),
            Passing::Operand => self.operand(operand),
        }
    }

    fn slice(&mut self, parameter: &Parameter, operands: &'a [Expression]) -> Code {
        if let [only] = operands
            && parameter.passing == Passing::Owned
        {
            let code = self.expression(only, Context::Typed);
            return match code.form {
                Form::Reference => self.wrap("from_ref", &code),
                Form::Place if !only.ty.is_copy() => {
                    self.wrap("from_ref", &code.prefixed(quote!(&)))
                }
                _ => {
                    let item = self.own(code, &only.ty, Context::Typed);
                    Code::tight(quote!(&[#item]))
                }
            };
        }
        let items = operands.iter().map(|operand| match parameter.pattern {
            // A `&str` is not a `&dyn Trait`, but a reference to one is.
            Pattern::Any => {
                let code = self.expression(operand, Context::Open);
                match code.form {
                    Form::Reference => code,
                    Form::Display => self.own(code, &operand.ty, Context::Open).prefixed(quote!(&)),
                    Form::Snapshot => Code::braced(quote!({ #code })).prefixed(quote!(&)),
                    _ => code.prefixed(quote!(&)),
                }
            }
            _ => self.argument(parameter, operand, Context::Open),
        });
        let items: Vec<Code> = items.collect();
        Code::tight(quote!(&[#(#items),*]))
    }
}
