//! The built-in names and modules, read from the aliases of the prelude's declarations.
//!
//! Within a Rust module that has a `module()` function, the alias `name` gives an export as a
//! value, `name()` calls it, and `name.member` or `name.member()` reaches into it.

use std::collections::{BTreeMap, BTreeSet};

use super::{DIALECT, Lowering};
use crate::dialects::common::numbers;
use crate::ir::Expression;
use crate::library::{Library, Pattern, Signature};
use crate::source::Span;

const GLOBAL: &str = "global";
const JSON: &str = "json";

/// The one built-in module that is internal to its package, whose libraries are scripts.
const XML_INPUT: &str = "xml_input";

/// The types of which there are only pointers.
const C_TYPES: &[&str] = &["FILE", "Void", "sockaddr"];

/// An export of a built-in module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Builtin {
    /// The Rust module.
    pub module: &'static str,
    pub name: &'static str,
}

pub(super) struct Builtins {
    library: &'static Library,
    /// The names that each Rust module exports.
    modules: BTreeMap<&'static str, BTreeSet<&'static str>>,
}

impl Builtins {
    pub(super) fn new(library: &'static Library) -> Self {
        let mut modules: BTreeMap<_, BTreeSet<_>> =
            module_names(library).map(|module| (module, BTreeSet::new())).collect();
        for signature in library.signatures() {
            if let Some(exports) = modules.get_mut(module_of(signature)) {
                let names =
                    signature.aliases.iter().filter_map(|alias| alias.split(['.', '(']).next());
                exports.extend(names.filter(|name| !name.is_empty()));
            }
        }
        Self { library, modules }
    }

    /// A name that is in scope without a `ref`.
    pub(super) fn global(&self, name: &str) -> Option<Builtin> {
        Some(Builtin { module: GLOBAL, name: self.modules.get(GLOBAL)?.get(name)? })
    }

    pub(super) fn exports(&self, module: &'static str) -> impl Iterator<Item = Builtin> {
        self.modules.get(module).into_iter().flatten().map(move |name| Builtin { module, name })
    }

    /// What to `ref` in order to get `name`.
    pub(super) fn module_exporting(&self, name: &str) -> Option<String> {
        let (&module, _) = self.modules.iter().find(|(_, exports)| exports.contains(name))?;
        Some(match place_of(module) {
            (JSON, _) => JSON.to_owned(),
            (package, script) => format!("{package}/{script}"),
        })
    }

    /// The declarations whose alias is the export's name followed by `suffix`.
    fn declarations(&self, builtin: Builtin, suffix: &str) -> Vec<&'static Signature> {
        let mut found = self.library.aliased(&format!("{}{suffix}", builtin.name));
        // The typed forms of the globals are methods of the prelude's collections.
        let is_typed =
            |own: &Signature| builtin.module == GLOBAL && own.name.starts_with(char::is_uppercase);
        found.retain(|signature| module_of(signature) == builtin.module || is_typed(signature));
        found.sort_by_key(|signature| !is_typed(signature));
        found
    }

    /// The declaration of a constant member, such as `Number.NAN`.
    pub(super) fn constant(&self, builtin: Builtin, member: &str) -> Option<&'static Signature> {
        self.declarations(builtin, &format!(".{member}")).first().copied()
    }

    /// The functions that a call of an export, or of its member, can go to directly.
    pub(super) fn callees(
        &self,
        builtin: Builtin,
        member: Option<&str>,
        argument_count: usize,
    ) -> Vec<&'static Signature> {
        let suffix = member.map_or("()".to_owned(), |member| format!(".{member}()"));
        let mut found = self.declarations(builtin, &suffix);
        found.retain(|signature| signature.accepts_count(argument_count));
        if found.last().is_some_and(|last| module_of(last) != builtin.module) {
            found.clear();
        }
        found
    }
}

fn module_of(signature: &Signature) -> &'static str {
    signature.name.split_once("::").map_or("", |(module, _)| module)
}

fn module_names(library: &'static Library) -> impl Iterator<Item = &'static str> {
    library.signatures().iter().filter_map(|signature| signature.name.strip_suffix("::module"))
}

/// The package and the script that a Rust module stands for.
fn place_of(module: &str) -> (&str, &str) {
    match module {
        JSON => (JSON, JSON),
        XML_INPUT => ("xml", XML_INPUT),
        // `char` would hide Rust's type.
        "chars" => ("std", "char"),
        _ => ("std", module),
    }
}

fn modules_in(package: &str) -> impl Iterator<Item = &'static str> {
    let modules = module_names(Library::of(DIALECT.name));
    modules.filter(move |&module| module != GLOBAL && place_of(module).0 == package)
}

/// The Rust modules that `ref "package"` names.
pub(super) fn modules_of(package: &str) -> Vec<&'static str> {
    modules_in(package).filter(|&module| module != XML_INPUT).collect()
}

/// The Rust module that `ref "package/script"` names. Upstream takes the script's name in any case.
pub(super) fn module_at(package: &str, script: &str) -> Option<&'static str> {
    // This one only gives `Ast` its constants, which it always has here.
    let script = if script == "ast_types" { "ast" } else { script };
    modules_in(package).find(|module| place_of(module).1.eq_ignore_ascii_case(script))
}

pub(super) fn is_c_type(name: &str) -> bool {
    C_TYPES.contains(&name)
}

impl Lowering<'_> {
    pub(super) fn builtin_value(&self, builtin: Builtin, span: Span) -> Expression {
        if let Some(&value) = self.script.builtins.declarations(builtin, "").first() {
            return Expression::operation(value, Vec::new(), span);
        }
        let module = self.builtin_module(builtin.module, span);
        self.library_call("Access::get", vec![module, Expression::key(builtin.name, span)], span)
    }

    /// The script object of a built-in module.
    pub(super) fn builtin_module(&self, module: &str, span: Span) -> Expression {
        self.library_call(&format!("{module}::module"), Vec::new(), span)
    }

    /// Calls overloads, with each argument converted as the most general of them needs it.
    pub(super) fn call_directly(
        &self,
        callees: &[&'static Signature],
        mut arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let operations = &self.script.operations;
        if let ([Signature { name: "math::floor", .. }], [only]) = (callees, &mut arguments[..])
            && let Some(floor) =
                numbers::floor_of(operations.library, only, |own| operations.as_number(own))
        {
            return floor;
        }
        let converted = arguments.into_iter().enumerate().map(|(position, argument)| {
            let parameter = callees.last().and_then(|callee| callee.parameter_for(position));
            match parameter.map(|parameter| parameter.pattern) {
                Some(Pattern::Float | Pattern::Number) => {
                    self.script.operations.as_number(argument)
                }
                Some(Pattern::Text) => self.script.operations.as_text(argument),
                _ => argument,
            }
        });
        let operation = numbers::overloads(callees);
        Expression::operation(operation, converted.collect(), span)
    }
}
