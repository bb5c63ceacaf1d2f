//! The members of arrays, strings and numbers, for warnings.

use crate::dialects::common::members::{Closed, Lack, nearest};
use crate::library::Library;

/// They have no methods: the library's modules have functions that take them first.
pub(super) fn lack(library: &Library, ty: Closed, name: &str) -> Option<Lack> {
    let (owner, module) = match ty {
        Closed::List => ("an array", "std.array."),
        Closed::Text => ("a string", "std.string."),
        Closed::Number => ("a number", "std.number."),
    };
    let has_elements = ty != Closed::Number;
    if has_elements && (name == "length" || name.parse::<u32>().is_ok()) {
        return None;
    }
    let aliases = library.signatures().iter().flat_map(|function| function.aliases);
    let functions = aliases.filter_map(|alias| alias.strip_prefix(module));
    let help = match nearest(name, functions.chain(has_elements.then_some("length"))) {
        Some("length") => Some("did you mean `length`?".to_owned()),
        other => other.map(|function| format!("pass it to `{module}{function}`")),
    };
    Some(Lack { owner, help })
}
