//! Functions that are `fn` items.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::layout::Marker;
use super::names::{LOADED, identifier};
use super::statement::Position;
use super::{Emitter, Mode, Scope, lints};
use crate::ir::visit::{Node, Tree};
use crate::ir::{FunctionForm, FunctionId, Statement, StatementKind, Storage, Type, VariableId};

impl<'a> Emitter<'a> {
    pub(super) fn item(&mut self, id: FunctionId, body: &'a [Statement]) -> TokenStream {
        self.named_item(id, body, self.names.function(id), None)
    }

    /// In a program that is built to be run, a small recursive function calls itself through a
    /// twin. LLVM inlines no function into itself, but it does inline the twin, which halves the calls.
    pub(super) fn unrolled_item(&mut self, id: FunctionId) -> TokenStream {
        let (name, function) = (self.names.function(id), &self.program.functions[id]);
        if self.mode == Mode::Readable || !function.is_worth_unrolling {
            return self.item(id, &function.body);
        }
        // No name of the script's has two underscores in a row.
        let twin = format_ident!("{name}__twin");
        let outer = self.named_item(id, &function.body, name, Some(twin.clone()));
        let inner = self.named_item(id, &function.body, twin, None);
        quote!(#outer #[inline(always)] #[allow(non_snake_case)] #inner)
    }

    fn named_item(
        &mut self,
        id: FunctionId,
        body: &'a [Statement],
        name: Ident,
        twin: Option<Ident>,
    ) -> TokenStream {
        let function = &self.program.functions[id];
        let scope = Scope { item: Some(id), function: Some(id), twin, ..Scope::default() };
        let outer = std::mem::replace(&mut self.scope, scope);

        let parameters: Vec<TokenStream> =
            function.bindings().map(|variable| self.parameter(variable)).collect();
        let mut prologue = self.share_bindings(id);
        if function.needs_frame {
            let (frame, keep_frame) = (self.fresh("_frame"), self.prelude("keep_frame"));
            prologue.extend(quote!(let #frame = #keep_frame();));
        }
        let module = self.current_module();
        let is_import = function.form == FunctionForm::ModuleBody && !self.is_entry(module);
        if is_import {
            prologue.extend(self.load_once(function.throws));
        }
        let body = self.block(body, Position::Tail);
        let result = self.ty(&function.result);
        let result = match (function.throws, &function.result) {
            (true, _) => Some(self.result_type(&result)),
            (false, Type::Unit) => None,
            (false, _) => Some(result),
        };

        let mut lints = std::mem::replace(&mut self.scope, outer).lints;
        lints.add_if(function.has_dead_store, lints::DEAD_STORE);
        lints.add_if(!self.uses.functions.contains(&id), lints::UNUSED);
        lints.add_if(lints::always_calls(&function.body, id), lints::ENDLESS_RECURSION);
        let (attributes, visibility) = (lints.attributes(), self.visibility());
        let (result, apart) =
            (result.into_iter(), function.is_part.then(|| part_attributes(&function.body)));
        quote!(#attributes #apart #visibility fn #name(#(#parameters),*) #(-> #result)* { #prologue #body })
    }

    /// The `fn` that gives an item as a dynamic value, if several places need that.
    pub(super) fn value_maker(&mut self, item: FunctionId) -> Option<TokenStream> {
        let (name, closure) = self.names.value_of(item)?;
        let item = self.survey.enclosing(closure).find(|&outer| {
            matches!(
                self.program.functions[outer].form,
                FunctionForm::Item | FunctionForm::ModuleBody
            )
        });
        let outer = std::mem::replace(&mut self.scope, Scope { item, ..Scope::default() });
        let function = self.closure(closure);
        self.scope = outer;
        let (blank, visibility, ty) =
            (self.file.markers.add(Marker::BlankLine), self.visibility(), self.ty(&Type::Dynamic));
        Some(quote!(#blank #visibility fn #name() -> #ty { #function.into() }))
    }

    /// Whether a `fn` takes a parameter by value. It borrows those that it leaves alone.
    pub(super) fn is_passed_by_value(&self, parameter: VariableId) -> bool {
        let variable = &self.program.variables[parameter];
        variable.ty.is_copy()
            || variable.is_callback
            || variable.is_mutable
            || variable.storage == Storage::Shared
    }

    fn parameter(&mut self, variable: VariableId) -> TokenStream {
        let (pattern, own) = (self.pattern(variable), &self.program.variables[variable]);
        let ty = match &own.ty {
            Type::Closure(parameters, result) if own.is_callback => {
                let (parameters, result) = (self.types(parameters), self.ty(result));
                let result = self.result_type(&result);
                quote!(impl Fn(#(#parameters),*) -> #result)
            }
            &Type::Record(record) if self.bare.contains(&variable) => self.record_path(record),
            other => self.ty(other),
        };
        if self.names.variable(variable) == "self" {
            self.scope.references.insert(variable);
            return quote!(&self);
        }
        if self.is_passed_by_value(variable) {
            return quote!(#pattern: #ty);
        }
        if self.slices.contains(&variable) {
            return quote!(#pattern: &str);
        }
        self.scope.references.insert(variable);
        quote!(#pattern: &#ty)
    }

    /// The pattern that binds a variable.
    pub(super) fn pattern(&self, variable: VariableId) -> TokenStream {
        if let Some(parts) = self.tuples.parts.get(&variable) {
            let parts = parts.iter().map(|part| part.map_or(quote!(_), |own| self.pattern(own)));
            return quote!((#(#parts),*));
        }
        let (name, facts) = (self.names.variable(variable), &self.program.variables[variable]);
        match (facts.is_mutable, facts.is_read || self.survey.facts(variable).assignments > 0) {
            (true, _) => quote!(mut #name),
            (false, false) if facts.is_temporary || facts.name == "_" => quote!(_),
            (false, _) => quote!(#name),
        }
    }

    pub(super) fn share_bindings(&mut self, function: FunctionId) -> TokenStream {
        self.program.functions[function]
            .bindings()
            .filter_map(|variable| self.share(variable))
            .collect()
    }

    /// Moves a variable that a pattern bound into its cell, if it needs one.
    pub(super) fn share(&mut self, variable: VariableId) -> Option<TokenStream> {
        (self.program.variables[variable].storage == Storage::Shared).then(|| {
            let (name, new) = (self.names.variable(variable), self.prelude("Shared::new"));
            quote!(let #name = #new(#name);)
        })
    }

    fn load_once(&mut self, throws: bool) -> TokenStream {
        let (loaded, flag) = (identifier(LOADED), self.prelude("LoadFlag"));
        let nothing = throws.then(|| quote!(Ok(())));
        quote! {
            static #loaded: #flag = #flag::new();
            if !#loaded.enter() { return #nothing; }
        }
    }
}

/// A part runs once, so unless it loops there is no point in optimising it for speed.
fn part_attributes(body: &[Statement]) -> TokenStream {
    let has_loop = body.any(|node| {
        matches!(
            node,
            Node::Statement(Statement {
                kind: StatementKind::Loop(_) | StatementKind::ForEach(_),
                ..
            })
        )
    });
    let cold = (!has_loop).then(|| quote!(#[cold]));
    quote!(#cold #[inline(never)])
}
