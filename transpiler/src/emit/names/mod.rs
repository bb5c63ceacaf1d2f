//! Gives everything a Rust name, and says how to refer to it from the current place.
//!
//! The script's names win. Where one hides a name of the prelude, that is written with its path.

mod casing;
mod locals;

use std::collections::{HashMap, HashSet};

pub(super) use casing::snake;
use casing::{Namespace, camel, shouting};
use indexmap::IndexMap;
use la_arena::ArenaMap;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Emitter, script_map};
use crate::facts::survey::Survey;
use crate::ir::{
    Function, FunctionForm, FunctionId, LabelId, ModuleId, Program, RecordId, Storage, VariableId,
};

/// Names in every Rust file that a struct must not take.
const RUST_TYPES: [&str; 22] = [
    "Box", "Clone", "Copy", "Default", "Drop", "Err", "ExitCode", "Fn", "From", "Into", "Iterator",
    "None", "Ok", "Option", "Result", "Send", "Sized", "Some", "String", "Sync", "ToString", "Vec",
];

/// Names that a module must not take: crates, primitive types and cargo's own files.
const RUST_MODULES: [&str; 12] =
    ["std", "core", "alloc", "main", "lib", "bin", "clippy", "bool", "char", "str", "i64", "f64"];

/// Methods that a `Gc` has, which would hide those of the struct in it.
const HANDLE_METHODS: [&str; 12] = [
    "clear",
    "clone",
    "clone_from",
    "clone_into",
    "drop",
    "eq",
    "into",
    "ne",
    "some",
    "to_owned",
    "trace",
    "try_into",
];

/// The `fn` that holds the entry's top level, and the one that holds any other module's.
pub(super) const SCRIPT: &str = "script";
pub(super) const LOAD: &str = "load";
pub(super) const LOADED: &str = "LOADED";

#[derive(Default)]
pub(super) struct Names {
    modules: ArenaMap<ModuleId, String>,
    functions: ArenaMap<FunctionId, String>,
    /// For a `fn` that is a dynamic value in several places: the `fn` that makes the value, and one
    /// of the closures that forward to it.
    values: ArenaMap<FunctionId, (String, FunctionId)>,
    /// The functions that are Rust methods, with their structs.
    methods: HashMap<FunctionId, RecordId>,
    variables: ArenaMap<VariableId, String>,
    records: ArenaMap<RecordId, RecordNames>,
    aliases: Vec<String>,
    labels: ArenaMap<LabelId, String>,
    /// The names that each module declares.
    items: ArenaMap<ModuleId, Namespace>,
    /// The names of the variables in each Rust `fn`.
    locals: ArenaMap<FunctionId, Namespace>,
}

struct RecordNames {
    own: String,
    /// The field and the enum that hold the variant, in a struct that has variants.
    kind: Option<(String, String)>,
    fields: IndexMap<String, String>,
    variants: Vec<String>,
}

impl Names {
    pub(super) fn assign(
        program: &Program,
        survey: &Survey,
        methods: HashMap<FunctionId, RecordId>,
    ) -> Self {
        let mut names = Self { methods, ..Self::default() };
        let mut members: HashMap<RecordId, Namespace> = HashMap::new();
        names.assign_modules(program);
        for &id in &survey.functions {
            let function = &program.functions[id];
            if let Some(&record) = names.methods.get(&id) {
                let mut name = snake(function.method_name.as_deref().unwrap_or_default());
                name.extend(HANDLE_METHODS.contains(&name.as_str()).then_some('_'));
                names.functions.insert(id, members.entry(record).or_default().claim(name));
            } else if function.form == FunctionForm::Item {
                let name = match snake(function.name.as_deref().unwrap_or_default()) {
                    name if name == "main" => "script_main".to_owned(),
                    name => name,
                };
                names.functions.insert(id, names.items[survey.definition(id).module].claim(name));
            }
        }
        for (id, _) in survey.variables() {
            if let Storage::Global(module) | Storage::Constant(module) =
                program.variables[id].storage
            {
                names
                    .variables
                    .insert(id, names.items[module].claim(shouting(&program.variables[id].name)));
            }
        }
        names.assign_values(program, survey);
        names.assign_records(program);
        for &id in &survey.functions {
            if matches!(program.functions[id].form, FunctionForm::Item | FunctionForm::ModuleBody) {
                locals::assign(program, id, &mut names);
            }
            if let Some(receiver) =
                program.functions[id].receiver.filter(|_| names.methods.contains_key(&id))
            {
                names.variables.insert(receiver, "self".to_owned());
            }
        }
        names
    }

    fn assign_modules(&mut self, program: &Program) {
        let mut modules = Namespace::default();
        let prelude = format!("rustward_{}", program.conventions.library.name);
        RUST_MODULES
            .into_iter()
            .chain([script_map::MODULE, &prelude])
            .for_each(|name| modules.reserve(name));
        for (index, (id, module)) in program.modules.iter().enumerate() {
            // rustc loads no file for a module whose name is not ASCII.
            let ascii: String =
                module.name.chars().map(|c| if c.is_ascii() { c } else { '_' }).collect();
            let (name, body) = if index == 0 {
                ("main".to_owned(), SCRIPT)
            } else {
                (modules.claim(snake(&ascii)), LOAD)
            };
            let mut items = Namespace::default();
            [body, LOADED, "main"].into_iter().for_each(|name| items.reserve(name));
            self.functions.insert(module.body, body.to_owned());
            self.items.insert(id, items);
            self.modules.insert(id, name);
        }
    }

    fn assign_values(&mut self, program: &Program, survey: &Survey) {
        let mut seen = HashSet::new();
        for &id in &survey.functions {
            let function = &program.functions[id];
            if let Some(target) =
                function.forwards_to.filter(|_| function.form == FunctionForm::Dynamic)
                && !seen.insert(target)
                && !self.values.contains_idx(target)
            {
                let name = format!("{}_value", self.functions[target].trim_end_matches('_'));
                self.values
                    .insert(target, (self.items[survey.definition(target).module].claim(name), id));
            }
        }
    }

    /// The `fn` to call in place of writing this closure.
    pub(super) fn value_maker(&self, closure: &Function) -> Option<(FunctionId, Ident)> {
        let target = closure.forwards_to.filter(|_| closure.form == FunctionForm::Dynamic)?;
        self.value_of(target).map(|(name, _)| (target, name))
    }

    pub(super) fn value_of(&self, item: FunctionId) -> Option<(Ident, FunctionId)> {
        self.values.get(item).map(|(name, closure)| (identifier(name), *closure))
    }

    fn assign_records(&mut self, program: &Program) {
        let reserved: Vec<&str> =
            program.conventions.library.type_names().chain(RUST_TYPES).collect();
        for (id, record) in program.records.iter().filter(|(_, own)| !own.is_merged_away) {
            let mut name = camel(&record.name);
            if reserved.contains(&name.as_str()) {
                name.push_str(if name == "Record" { "Data" } else { "Record" });
            }
            let own = self.items[record.module].claim(name);
            let (mut taken, mut fields) = (Namespace::default(), IndexMap::new());
            for field in record.all_fields() {
                // Fields of different variants may share a Rust name, if they share a key.
                let namesake = record
                    .all_fields()
                    .find(|own| own.key == field.key)
                    .and_then(|own| fields.get(&own.name))
                    .cloned();
                fields.insert(
                    field.name.clone(),
                    namesake.unwrap_or_else(|| taken.claim(snake(&field.key))),
                );
            }
            let kind = (!record.is_enum() && !record.variants.is_empty()).then(|| {
                (
                    taken.claim("kind".to_owned()),
                    self.items[record.module].claim(format!("{own}Kind")),
                )
            });
            let mut taken = Namespace::default();
            let variants =
                record.variants.iter().map(|variant| taken.claim(camel(&variant.name))).collect();
            self.records.insert(id, RecordNames { own, kind, fields, variants });
        }
        for alias in &program.aliases {
            let mut name = camel(&alias.name);
            if reserved.contains(&name.as_str()) {
                name.push_str("Type");
            }
            self.aliases.push(self.items[alias.module].claim(name));
        }
    }

    pub(super) fn module(&self, id: ModuleId) -> &str {
        &self.modules[id]
    }

    pub(super) fn function(&self, id: FunctionId) -> Ident {
        identifier(&self.functions[id])
    }

    /// The struct that a function is a Rust method of.
    pub(super) fn owner(&self, function: FunctionId) -> Option<RecordId> {
        self.methods.get(&function).copied()
    }

    pub(super) fn variable(&self, id: VariableId) -> Ident {
        identifier(&self.variables[id])
    }

    pub(super) fn record(&self, id: RecordId) -> Ident {
        identifier(&self.records[id].own)
    }

    pub(super) fn alias(&self, position: usize) -> Ident {
        identifier(&self.aliases[position])
    }

    pub(super) fn field(&self, record: RecordId, name: &str) -> Ident {
        identifier(&self.records[record].fields[name])
    }

    pub(super) fn variant(&self, record: RecordId, index: usize) -> Ident {
        identifier(&self.records[record].variants[index])
    }

    /// The field and the enum that hold the variant, in a struct that has variants.
    pub(super) fn kind(&self, record: RecordId) -> Option<(Ident, Ident)> {
        self.records[record].kind.as_ref().map(|(field, own)| (identifier(field), identifier(own)))
    }

    pub(super) fn label(&self, id: LabelId) -> &str {
        &self.labels[id]
    }

    /// Whether any name has a letter outside ASCII.
    pub(super) fn has_foreign_letters(&self) -> bool {
        let records = self
            .records
            .values()
            .flat_map(|names| names.fields.values().chain(&names.variants).chain([&names.own]));
        let mut all = self
            .functions
            .values()
            .chain(self.variables.values())
            .chain(self.labels.values())
            .chain(records);
        all.any(|name| !name.is_ascii())
    }
}

pub(super) fn identifier(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// The statics that stand for the property names of one file.
#[derive(Default)]
pub(super) struct Keys {
    pub names: IndexMap<String, Ident>,
    taken: Namespace,
}

impl Emitter<'_> {
    fn is_local(&self, name: &str) -> bool {
        self.scope.item.is_some_and(|item| self.names.locals[item].contains(name))
    }

    /// A name for a variable of the emitter's own, which hides none of the script's.
    pub(super) fn fresh(&self, name: &str) -> Ident {
        let mut name = name.to_owned();
        while self.is_local(&name) || self.names.items[self.current_module()].contains(&name) {
            name.push('_');
        }
        identifier(&name)
    }

    /// The path of an item of the script.
    pub(super) fn item_path(&self, module: ModuleId, name: &Ident) -> TokenStream {
        let module_name = identifier(self.names.module(module));
        match (
            module == self.current_module(),
            self.is_entry(module),
            self.is_entry(self.current_module()),
        ) {
            (true, ..) if self.is_local(&name.to_string()) => quote!(self::#name),
            (true, ..) => quote!(#name),
            (false, true, _) => quote!(crate::#name),
            (false, false, true) => quote!(#module_name::#name),
            (false, false, false) => quote!(crate::#module_name::#name),
        }
    }

    /// The path of an item of the prelude, such as `Value::Null` or `math::sqrt`.
    pub(super) fn prelude(&mut self, path: &str) -> TokenStream {
        self.file.uses_prelude = true;
        let segments = path.split("::").map(identifier);
        let is_hidden = match path.split_once("::") {
            Some((first, _)) => {
                self.is_entry(self.current_module())
                    && self.names.modules.values().any(|module| module == first)
            }
            None => self.is_local(path) || self.names.items[self.current_module()].contains(path),
        };
        let root = is_hidden.then(|| self.prelude_crate()).into_iter();
        quote!(#(#root::)* #(#segments)::*)
    }

    pub(super) fn prelude_crate(&self) -> Ident {
        format_ident!("rustward_{}", self.program.conventions.library.name)
    }

    /// The static that stands for a property name in this file.
    pub(super) fn key(&mut self, property: &str) -> Ident {
        if let Some(name) = self.file.keys.names.get(property) {
            return name.clone();
        }
        let is_taken = |name: &str| {
            self.names.items[self.current_module()].contains(name)
                || self.program.conventions.library.find(name).is_some()
        };
        let ascii: String = property.chars().filter(char::is_ascii).collect();
        let stem = shouting(if ascii.contains(char::is_alphanumeric) { &ascii } else { "key" });
        let (mut name, mut number) = (stem.clone(), 1);
        loop {
            if is_taken(&name) {
                name.push_str("_KEY");
            } else if self.file.keys.taken.contains(&name) {
                number += 1;
                name = format!("{stem}_{number}");
            } else {
                break;
            }
        }
        self.file.keys.taken.reserve(&name);
        self.file.keys.names.insert(property.to_owned(), identifier(&name));
        identifier(&name)
    }
}
