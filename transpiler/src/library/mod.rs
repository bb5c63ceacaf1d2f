//! The signatures of the prelude crates' functions.
//!
//! The build reads them from the Rust declarations (see `build/signatures`), so a library function
//! is declared once.

mod instantiation;
#[cfg(test)]
mod manual;
#[allow(dead_code, reason = "only the build script reads methods and constants")]
pub(crate) mod reading;
mod signature;

pub(crate) use signature::{Generic, Parameter, Passing, Pattern, Signature, Style, Yield};

use crate::ir::{Candidate, Operation};

include!(concat!(env!("OUT_DIR"), "/signatures.rs"));

/// What one dialect's generated code can call: its own prelude crate and the core one.
pub(crate) struct Library {
    /// The dialect's name, which is also its crate's name after `rustward_`.
    pub name: &'static str,
    /// Sorted by name.
    signatures: &'static [Signature],
    /// The names of the crate's public types and traits.
    types: &'static [&'static str],
}

impl Library {
    /// The library of a registered dialect.
    pub(crate) fn of(dialect: &str) -> &'static Self {
        let library = DIALECTS.iter().find(|library| library.name == dialect);
        library.unwrap_or_else(|| panic!("there is no prelude crate for {dialect}"))
    }

    /// Looks a function up by its Rust path, such as `math::sqrt` or `List::push`.
    pub(crate) fn find(&self, name: &str) -> Option<&'static Signature> {
        [self.signatures, CORE.signatures].into_iter().find_map(|signatures| {
            let position = signatures.binary_search_by_key(&name, |signature| signature.name);
            position.ok().map(|position| &signatures[position])
        })
    }

    /// A function that the lowering relies on. Its absence is our bug, never the script's.
    pub(crate) fn function(&self, name: &str) -> &'static Signature {
        self.find(name).unwrap_or_else(|| panic!("the {} prelude lacks `{name}`", self.name))
    }

    pub(crate) fn candidate(&self, name: &str) -> Candidate {
        Candidate::Library(self.function(name))
    }

    /// The operation whose candidates are these functions.
    pub(crate) fn operation(&self, names: &[&str]) -> Operation {
        Operation::new(names.iter().map(|name| self.candidate(name)))
    }

    /// The dialect's own functions, sorted by name.
    pub(crate) fn signatures(&self) -> &'static [Signature] {
        self.signatures
    }

    /// The functions marked `#[doc(alias = "...")]` with this name, in order of declaration.
    pub(crate) fn aliased(&self, alias: &str) -> Vec<&'static Signature> {
        let mut found: Vec<&'static Signature> =
            self.signatures.iter().filter(|signature| signature.aliases.contains(&alias)).collect();
        found.sort_by_key(|signature| signature.order);
        found
    }

    /// The public types and traits that `use rustward_dialect::*` brings into scope.
    pub(crate) fn type_names(&self) -> impl Iterator<Item = &'static str> {
        self.types.iter().chain(CORE.types).copied()
    }
}

impl std::fmt::Debug for Library {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}
