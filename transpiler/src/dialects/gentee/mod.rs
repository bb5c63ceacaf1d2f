//! The front end of Gentee, a statically typed language for automation.
//!
//! Gentee declares everything before its use, so one pass checks the types and builds the IR. Every
//! variable and function gets its declared type and every operation a single candidate, which leaves
//! nothing for type inference to find.

mod arguments;
mod assignments;
mod builtins;
mod calls;
mod constants;
mod declarations;
mod effects;
mod errors;
mod expressions;
mod functions;
mod initializers;
mod literals;
mod loops;
mod lowering;
mod modules;
mod names;
mod operations;
mod places;
mod statements;
mod structs;
mod tables;
mod threads;
mod types;
mod variables;

use super::Dialect;
use crate::embedding::{Manners, Typing};
use crate::source::Loading;
use crate::syntax::grammars;

/// Gentee, for the registry of dialects.
pub static DIALECT: Dialect = Dialect {
    name: "gentee",
    extensions: &["g"],
    folder_layouts: &[],
    language: grammars::gentee::language,
    highlights: grammars::gentee::HIGHLIGHTS,
    imports: modules::requests,
    loading: Loading { survives_missing_imports: false, package_of_loadable: None },
    lower: lowering::lower,
    manners: Manners {
        typing: Typing::Static,
        casing: heck::ToUpperCamelCase::to_upper_camel_case,
        dynamic_call: None,
        has_native_modules: false,
        exported_kinds: &[],
    },
};
