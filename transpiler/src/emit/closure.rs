//! Functions that are closures.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, Context};
use super::statement::Position;
use super::types::{LONGEST_TUPLE, tuple};
use super::{Emitter, Mode, lints};
use crate::facts::control::{Jump, escaping_jumps};
use crate::ir::{
    Expression, ExpressionKind, Function, FunctionForm, FunctionId, Statement, StatementKind,
    Storage, Type, VariableId,
};

impl<'a> Emitter<'a> {
    pub(super) fn closure(&mut self, id: FunctionId) -> Code {
        let function = &self.program.functions[id];
        self.scope.lints.add_if(function.has_dead_store, lints::DEAD_STORE);
        if let FunctionForm::Callback { parameters } = function.form {
            if let Some(path) =
                self.named_callback(function).filter(|_| function.parameters.len() == parameters)
            {
                return Code::tight(path);
            }
            let mut patterns: Vec<TokenStream> =
                function.parameters.iter().map(|&own| self.pattern(own)).collect();
            patterns.resize(parameters, quote!(_));
            let body = self.closure_body(id, &[], TokenStream::new());
            return Code::loose(quote!(|#(#patterns),*| #body));
        }

        // What can be copied is moved into the closure. The rest is kept where the collector sees it.
        let (copied, kept): (Vec<VariableId>, Vec<VariableId>) =
            function.captures.iter().partition(|&&captured| {
                let variable = &self.program.variables[captured];
                variable.storage == Storage::Local && variable.ty.is_copy()
            });
        let names: Vec<TokenStream> =
            kept.iter().map(|&kept| self.names.variable(kept)).map(|name| quote!(#name)).collect();
        let clones: Vec<TokenStream> = names.iter().map(|name| quote!(#name.clone())).collect();
        let (captures, pattern) = (nested_tuple(&clones), nested_tuple(&names));
        let (captures, pattern) = if kept.is_empty() {
            (quote!(), quote!())
        } else {
            (quote!(#captures,), quote!(#pattern,))
        };
        let moving = (!copied.is_empty()).then(|| quote!(move));

        let Header { constructor, parameters, prologue } = match function.form {
            FunctionForm::Typed => self.typed_header(function, !kept.is_empty()),
            _ => self.dynamic_header(function, !kept.is_empty()),
        };
        let references: Vec<VariableId> =
            kept.into_iter().chain(self.borrowed_receiver(function)).collect();
        let body = self.closure_body(id, &references, prologue);
        let constructor = self.prelude(constructor);
        let value =
            Code::tight(quote!(#constructor(#captures #moving |#pattern #parameters| #body)));
        let is_named = function.form == FunctionForm::Dynamic && !function.is_only_value;
        match function.forwards_to.filter(|_| is_named) {
            Some(target) => {
                let path = self.registered_name(target);
                value.method(quote!(named(#path)))
            }
            None => value,
        }
    }

    /// The `fn` that can stand for a callback which only passes its arguments on.
    fn named_callback(&self, callback: &Function) -> Option<TokenStream> {
        let [Statement { kind: StatementKind::Return(Some(value)), .. }] = callback.body.as_slice()
        else {
            return None;
        };
        let are_parameters = |operands: &[Expression]| {
            operands.iter().map(Expression::as_variable).eq(callback
                .parameters
                .iter()
                .copied()
                .map(Some))
        };
        let ExpressionKind::Call(id, operands) = &value.kind else {
            return are_parameters(std::slice::from_ref(value)).then(|| quote!(Ok));
        };
        let callee = &self.program.functions[*id];
        // A program that is built to be run notes the line of the call.
        let fits = self.mode == Mode::Readable
            && callee.throws
            && self.names.owner(*id).is_none()
            && callee.bindings().all(|parameter| self.is_passed_by_value(parameter));
        (fits && are_parameters(operands))
            .then(|| self.item_path(self.survey.definition(*id).module, &self.names.function(*id)))
    }

    /// The name under which a `fn` is one value, wherever the script mentions it.
    fn registered_name(&self, item: FunctionId) -> String {
        let (module, name) = (self.survey.definition(item).module, self.names.function(item));
        if self.is_entry(module) {
            name.to_string()
        } else {
            format!("{}::{name}", self.names.module(module))
        }
    }

    fn borrowed_receiver(&self, function: &Function) -> Option<VariableId> {
        function.receiver.filter(|&receiver| !self.is_passed_by_value(receiver))
    }

    fn typed_header(&mut self, function: &Function, has_captures: bool) -> Header {
        let patterns: Vec<TokenStream> =
            function.parameters.iter().map(|&own| self.pattern(own)).collect();
        let mut parameters = tuple(&patterns);
        // rustc does not carry an expected type into the closure, whose body may call methods.
        if !patterns.is_empty() {
            let types: Vec<Type> = function
                .parameters
                .iter()
                .map(|&own| self.program.variables[own].ty.clone())
                .collect();
            let types = tuple(&self.types(&types));
            parameters.extend(quote!(: #types));
        }
        let constructor = match has_captures {
            true => "Closure::capturing",
            false if function.captures.is_empty() && self.program.conventions.sends_functions => {
                "Closure::plain"
            }
            false => "Closure::new",
        };
        Header { constructor, parameters, prologue: TokenStream::new() }
    }

    fn dynamic_header(&mut self, function: &Function, has_captures: bool) -> Header {
        let patterns = function.parameters.iter().map(|&own| self.pattern(own));
        let mut parameters = quote!([#(#patterns),*]);
        let mut prologue = TokenStream::new();
        let mut receiver = quote!(_);
        if let Some(variable) = function.receiver {
            let (name, pattern) = (self.names.variable(variable), self.pattern(variable));
            receiver = quote!(#name);
            prologue.extend(
                self.is_passed_by_value(variable).then(|| quote!(let #pattern = #name.clone();)),
            );
        }
        let lists = function.rest.map(|rest| (rest, function.parameters.len())).into_iter();
        let lists: Vec<(VariableId, usize)> =
            lists.chain(function.arguments.map(|all| (all, 0))).collect();
        if !lists.is_empty() {
            let (arguments, split) = (self.fresh("arguments"), self.prelude("arguments_from"));
            prologue.extend(
                (!function.parameters.is_empty())
                    .then(|| quote!(let #parameters = #split(#arguments);)),
            );
            for &(variable, skipped) in &lists {
                let (rest_from, skipped) =
                    (self.prelude("rest_from"), Literal::usize_unsuffixed(skipped));
                let mut list = Code::tight(quote!(#rest_from(#arguments, #skipped)));
                if self.program.variables[variable].ty == Type::Dynamic {
                    list = self.boxed(&list, Context::Open);
                } else if matches!(self.program.variables[variable].ty, Type::Optional(_)) {
                    list = Code::tight(quote!(Some(#list)));
                }
                let pattern = self.pattern(variable);
                prologue.extend(quote!(let #pattern = #list;));
            }
            parameters = quote!(#arguments);
        }
        let constructor = match (has_captures, !lists.is_empty(), function.receiver.is_some()) {
            (false, false, false) => "Function::new",
            (false, false, true) => "Function::method",
            (false, true, _) => "Function::variadic",
            (true, false, false) => "Function::capturing",
            (true, false, true) => "Function::capturing_method",
            (true, true, _) => "Function::capturing_variadic",
        };
        if !lists.is_empty() || function.receiver.is_some() {
            parameters = quote!(#receiver, #parameters);
        }
        Header { constructor, parameters, prologue }
    }

    /// What follows a closure's parameters.
    fn closure_body(
        &mut self,
        id: FunctionId,
        references: &[VariableId],
        mut prologue: TokenStream,
    ) -> TokenStream {
        let function = &self.program.functions[id];
        let added: Vec<VariableId> = references
            .iter()
            .copied()
            .filter(|&variable| self.scope.references.insert(variable))
            .collect();
        let outer = (self.scope.function.replace(id), std::mem::take(&mut self.scope.frames));
        prologue.extend(self.share_bindings(id));

        // Only a dynamic function has its result type fixed from outside.
        let is_open = function.form != FunctionForm::Dynamic;
        let body = match function.body.as_slice() {
            [Statement { kind: StatementKind::Return(Some(value)), .. }] if prologue.is_empty() => {
                self.owned(value, if is_open { Context::Open } else { Context::Typed })
                    .into_result()
            }
            statements => {
                let body = self.block(statements, Position::Tail);
                let returns_unit = function.result == Type::Unit
                    && escaping_jumps(statements).contains(&Jump::Return);
                let result = (is_open && !returns_unit).then(|| {
                    let result = self.ty(&function.result);
                    self.result_type(&result)
                });
                let result = result.into_iter();
                quote!(#(-> #result)* { #prologue #body })
            }
        };
        (self.scope.function, self.scope.frames) = outer;
        added.iter().for_each(|variable| _ = self.scope.references.remove(variable));
        body
    }
}

/// How a function value is made, and how its closure takes its arguments.
struct Header {
    constructor: &'static str,
    parameters: TokenStream,
    prologue: TokenStream,
}

fn nested_tuple(parts: &[TokenStream]) -> TokenStream {
    if parts.len() <= LONGEST_TUPLE {
        return tuple(parts);
    }
    nested_tuple(&parts.chunks(LONGEST_TUPLE).map(tuple).collect::<Vec<_>>())
}
