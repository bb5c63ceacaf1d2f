//! The members of lists, strings and numbers, for warnings.

use crate::dialects::common::members::{Closed, Lack, nearest};
use crate::library::Library;

pub(super) fn lack(library: &Library, ty: Closed, name: &str) -> Option<Lack> {
    let (owner, receiver) = match ty {
        Closed::List => ("a list", "List::"),
        Closed::Text => ("a string", "Str::"),
        Closed::Number => ("a number", "f64::"),
    };
    let methods = library.signatures().iter().filter(|method| method.name.starts_with(receiver));
    let known =
        methods.flat_map(|method| method.aliases).filter_map(|alias| alias.strip_prefix('.'));
    match nearest(name, known) {
        Some(other) if other == name => None,
        other => Some(Lack { owner, help: other.map(|other| format!("did you mean `{other}`?")) }),
    }
}
