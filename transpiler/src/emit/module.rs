//! A script file as a Rust file.

use std::collections::{HashMap, HashSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Context;
use super::expression::is_default;
use super::layout::{Marker, Markers};
use super::names::{Keys, SCRIPT, identifier};
use super::statement::Position;
use super::{Emitter, RustFile, Scope, lints, script_map};
use crate::facts::control::is_constant_data;
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, FunctionId, Literal, ModuleId, RecordId, Statement,
    StatementKind, Storage, Type, VariableId,
};

/// The parts of the file being written, which are gathered as its statements are met.
#[derive(Default)]
pub(super) struct File {
    module: Option<ModuleId>,
    pub markers: Markers,
    pub keys: Keys,
    pub uses_prelude: bool,
    pub methods: HashMap<RecordId, TokenStream>,
    /// The positions of its type aliases, each with whether it has been used.
    pub aliases: Vec<(usize, bool)>,
    constants: Vec<TokenStream>,
    statics: Vec<TokenStream>,
    /// Each is filled in when its function is complete, which is after those nested in it.
    functions: Vec<TokenStream>,
}

/// A statement that is an item in Rust.
#[derive(Clone, Copy)]
pub(super) enum Definition<'a> {
    Function(FunctionId),
    Constant(VariableId, &'a Expression),
    /// A static whose first value is the same whenever it is made.
    Lazy(VariableId, &'a Expression),
}

impl<'a> Emitter<'a> {
    pub(super) fn module(&mut self, id: ModuleId) -> RustFile {
        let aliases = self.program.aliases.iter().enumerate().filter(|(_, own)| own.module == id);
        let aliases = aliases.map(|(position, _)| (position, false)).collect();
        self.file = File { module: Some(id), aliases, ..File::default() };
        let function = self.program.modules[id].body;
        let (heading, body) = self.split_heading(&self.program.functions[function].body);
        let heading = self.file.markers.documentation("//!", &heading);
        let top_level = if self.is_entry(id) || self.has_work(id) {
            self.item(function, body)
        } else {
            // What is left of it is comments, which can stand between items.
            self.scope =
                Scope { item: Some(function), function: Some(function), ..Scope::default() };
            let end =
                body.iter().rposition(|last| matches!(last.kind, StatementKind::Return(None)));
            self.block(&body[..end.unwrap_or(body.len())], Position::Inner)
        };
        self.scope = Scope::default();
        let records: Vec<_> = self
            .program
            .records
            .iter()
            .filter(|(_, record)| record.module == id && !record.is_merged_away)
            .collect();
        let records: Vec<TokenStream> =
            records.into_iter().map(|(record, _)| self.record(record)).collect();
        let main = self.has_main(id).then(|| self.main());
        let keys = self.key_statics();
        let aliases = self.aliases();

        let mut sections = vec![heading];
        sections.extend(self.imports(id));
        sections.push(std::mem::take(&mut self.file.constants).into_iter().collect());
        sections.push(std::mem::take(&mut self.file.statics).into_iter().collect());
        sections.push(keys);
        sections.extend(
            aliases
                .into_iter()
                .chain(records)
                .chain(std::mem::take(&mut self.file.functions))
                .chain([top_level])
                .chain(main),
        );
        let mut tokens = self.crate_attributes(id);
        for section in sections {
            let (blank, origin) = (
                self.file.markers.add(Marker::BlankLine),
                self.file.markers.add(Marker::Origin(None)),
            );
            tokens.extend(quote!(#section #blank #origin));
        }
        self.file.markers.print(format!("{}.rs", self.names.module(id)).into(), tokens, self.mode)
    }

    pub(super) fn current_module(&self) -> ModuleId {
        self.file.module.expect("a file is being written")
    }

    pub(super) fn is_entry(&self, module: ModuleId) -> bool {
        u32::from(module.into_raw()) == 0
    }

    fn has_main(&self, module: ModuleId) -> bool {
        self.is_entry(module) && self.program.boundary.library.is_none()
    }

    pub(super) fn visibility(&self) -> Option<TokenStream> {
        (!self.has_main(self.current_module())).then(|| quote!(pub))
    }

    /// Whether loading a module does anything, itself or through the modules that it loads.
    pub(super) fn has_work(&self, module: ModuleId) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![module];
        // The entry has started before anything can load it.
        while let Some(module) = pending.pop() {
            if self.is_entry(module) || !seen.insert(module) {
                continue;
            }
            for statement in &self.program.functions[self.program.modules[module].body].body {
                match statement.kind {
                    StatementKind::Expression(Expression {
                        kind: ExpressionKind::Load(other),
                        ..
                    }) => pending.push(other),
                    StatementKind::Return(None) => {}
                    _ if statement.is_trivia() || self.definition(statement).is_some() => {}
                    _ => return true,
                }
            }
        }
        false
    }

    /// Takes the comment that opens a file, unless it is about the function below it.
    fn split_heading(&self, body: &'a [Statement]) -> (Vec<&'a str>, &'a [Statement]) {
        let lines: Vec<&str> = body.iter().map_while(Statement::comment_text).collect();
        let rest = &body[lines.len()..];
        match rest.first().and_then(|first| self.definition(first)) {
            Some(Definition::Function(_)) => (Vec::new(), body),
            _ => (lines, rest),
        }
    }

    fn crate_attributes(&self, module: ModuleId) -> TokenStream {
        if !self.is_entry(module) {
            return TokenStream::new();
        }
        let types = self
            .program
            .variables
            .values()
            .map(|own| &own.ty)
            .chain(self.program.functions.values().map(|own| &own.result));
        let mut types = types.chain(
            self.program.records.values().flat_map(|own| own.all_fields()).map(|own| &own.ty),
        );
        let complex = types.any(lints::is_complex).then(
            || quote!(#![allow(clippy::type_complexity, reason = "the script names no types")]),
        );
        if !self.names.has_foreign_letters() {
            return quote!(#complex);
        }
        quote! { #complex
            #![allow(uncommon_codepoints, confusable_idents, mixed_script_confusables, reason = "the script's own names")]
        }
    }

    fn imports(&self, module: ModuleId) -> Vec<TokenStream> {
        let prelude = self.prelude_crate();
        let prelude = if self.file.uses_prelude { quote!(use #prelude::*;) } else { quote!() };
        if !self.is_entry(module) {
            return vec![prelude];
        }
        let mut modules: Vec<&str> =
            self.program.modules.iter().skip(1).map(|(id, _)| self.names.module(id)).collect();
        modules.extend(self.script_map.as_ref().map(|_| script_map::MODULE));
        modules.extend(super::embedding::modules(self.program));
        modules.sort_unstable();
        let modules = modules.into_iter().map(identifier);
        let exit_code = self.has_main(module).then(|| quote! { use std::process::ExitCode; });
        vec![quote!(#(mod #modules;)*), quote!(#exit_code), prelude]
    }

    fn main(&mut self) -> TokenStream {
        let (run, script, map) =
            (self.prelude("run"), identifier(SCRIPT), identifier(script_map::MODULE));
        let install = self.script_map.as_ref().map(|_| quote!(#map::SCRIPT_MAP.install();));
        // A host's `println!` would overtake buffered output.
        let script = if self.program.boundary.has_host && install.is_some() {
            let stop_buffering = self.prelude("output::stop_buffering");
            quote!(|| { #stop_buffering(); #script() })
        } else {
            quote!(#script)
        };
        quote!(fn main() -> ExitCode { #install #run(#script) })
    }

    fn key_statics(&mut self) -> TokenStream {
        let mut keys = std::mem::take(&mut self.file.keys.names);
        keys.sort_unstable_by(|_, one, _, other| one.cmp(other));
        let statics = keys.into_iter().map(|(property, name)| {
            let key = self.prelude("Key");
            quote!(static #name: #key = #key::new(#property);)
        });
        statics.collect()
    }

    pub(super) fn definition<'tree>(
        &self,
        statement: &'tree Statement,
    ) -> Option<Definition<'tree>> {
        match &statement.kind {
            StatementKind::Expression(Expression {
                kind: ExpressionKind::Function(id), ..
            }) => (self.program.functions[*id].form == FunctionForm::Item)
                .then_some(Definition::Function(*id)),
            StatementKind::Let(id, Some(value)) => match self.program.variables[*id].storage {
                Storage::Constant(_) => Some(Definition::Constant(*id, value)),
                Storage::Global(_) if is_constant_data(self.program, value) => {
                    Some(Definition::Lazy(*id, value))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Adds an item to the file. The comments right above it or beside it become its documentation.
    pub(super) fn define(
        &mut self,
        definition: Definition<'a>,
        statement: &Statement,
        above: &[Statement],
        beside: &[Statement],
    ) {
        let apart = above
            .iter()
            .rposition(|trivia| trivia.comment_text().is_none())
            .map_or(0, |blank| blank + 1);
        let lines: Vec<&str> =
            above[apart..].iter().chain(beside).filter_map(Statement::comment_text).collect();
        let mut tokens = self.trivia(&above[..apart]);
        tokens.extend(self.file.markers.documentation("///", &lines));
        tokens.extend(self.file.markers.add(Marker::Origin(Some(statement.span))));
        match definition {
            Definition::Function(id) if let Some(record) = self.names.owner(id) => {
                tokens.extend(self.item(id, &self.program.functions[id].body));
                tokens.extend(self.file.markers.add(Marker::BlankLine));
                self.file.methods.entry(record).or_default().extend(tokens);
            }
            Definition::Function(id) => {
                let position = self.file.functions.len();
                self.file.functions.push(TokenStream::new());
                tokens.extend(self.unrolled_item(id));
                tokens.extend(self.value_maker(id));
                self.file.functions[position] = tokens;
            }
            Definition::Lazy(id, value) => {
                tokens.extend(self.static_item(id, Some(value)));
                self.file.statics.push(tokens);
            }
            Definition::Constant(id, value) => {
                tokens.extend(self.constant(id, value));
                self.file.constants.push(tokens);
            }
        }
    }

    fn constant(&mut self, id: VariableId, value: &'a Expression) -> TokenStream {
        let (visibility, name) = (self.visibility(), self.names.variable(id));
        let ty = if value.ty == Type::Text { quote!(&str) } else { self.ty(&value.ty) };
        let outer = std::mem::take(&mut self.scope.lints);
        let value = self.expression(value, Context::Typed);
        self.scope.lints.add_if(self.survey.facts(id).reads == 0, lints::UNUSED);
        let attributes = std::mem::replace(&mut self.scope.lints, outer).attributes();
        quote!(#attributes #visibility const #name: #ty = #value;)
    }

    fn has_default(&self, ty: &Type) -> bool {
        match ty {
            Type::Record(record) => self.program.records[*record].is_declared,
            Type::Tuple(parts) => parts.iter().all(|part| self.has_default(part)),
            _ => true,
        }
    }

    pub(super) fn declare_static(&mut self, id: VariableId) {
        let origin = self.file.markers.add(Marker::Origin(Some(self.program.variables[id].span)));
        let item = self.static_item(id, None);
        self.file.statics.push(quote!(#origin #item));
    }

    fn static_item(&mut self, id: VariableId, initial: Option<&'a Expression>) -> TokenStream {
        let variable = &self.program.variables[id];
        let (visibility, name) = (self.visibility(), self.names.variable(id));
        let has_default = self.has_default(&variable.ty);
        let outer = self.scope.item.take();
        let (holder, ty) =
            (self.prelude(if has_default { "Global" } else { "Late" }), self.ty(&variable.ty));
        let is_empty = |own: &Expression| {
            is_default(own)
                || matches!(
                    own.kind,
                    ExpressionKind::Library(..) | ExpressionKind::Literal(Literal::Absent)
                )
        };
        let start = match initial.filter(|own| !has_default || !is_empty(own)) {
            Some(value) => {
                let value = self.owned(value, Context::Typed);
                quote!(lazy(|| #value))
            }
            None => quote!(new()),
        };
        self.scope.item = outer;
        quote!(#visibility static #name: #holder<#ty> = #holder::#start;)
    }
}
