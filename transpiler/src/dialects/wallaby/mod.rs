//! Wallaby: a dynamically typed language with block scope, destructuring, `defer` and `stop`.

mod assignments;
mod blocks;
mod builtins;
mod callbacks;
mod expressions;
mod functions;
mod literals;
mod lowering;
mod members;
mod modules;
mod names;
mod operations;
mod patterns;
mod rounds;
mod site;
mod statements;
mod survey;
mod tree;

use super::Dialect;
use crate::embedding::{Manners, Typing};
use crate::source::Loading;
use crate::syntax::grammars;

/// The Wallaby front end.
pub static DIALECT: Dialect = Dialect {
    name: "wallaby",
    extensions: &["wby"],
    folder_layouts: site::LAYOUTS,
    language: grammars::wallaby::language,
    highlights: grammars::wallaby::HIGHLIGHTS,
    imports: modules::requests,
    loading: Loading::NAMED_IMPORTS,
    lower: lowering::lower,
    manners: Manners {
        typing: Typing::Floats,
        casing: str::to_owned,
        dynamic_call: Some("Operators::call"),
        has_native_modules: false,
        exported_kinds: &["function_declaration", "closure", "map"],
    },
};
