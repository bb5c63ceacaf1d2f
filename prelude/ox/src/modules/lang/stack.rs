//! `OX.stack`, and the calls by which a program keeps it up to date.

use crate::call_stack::{self, Entry};
use crate::internal::*;
use crate::objects::definition::native_function;

static ENTRY: Builtin = Builtin::new(|| {
    Definition::of(Object::new())
        .function("get", |_| no_variables("get"))
        .function("set", |_| no_variables("set"))
});

/// Notes that a function of this file has started.
pub fn enter(file: &str, function: &str) {
    call_stack::push(file.into(), function.into());
}

/// Notes the line of the call that the running function is about to make.
pub fn at_line(line: f64) {
    call_stack::entries().next().inspect(|entry| entry.line.set(line));
}

/// Notes that the running function has ended.
pub fn leave() {
    call_stack::pop();
}

pub(super) fn innermost_entries(count: f64) -> Result<List> {
    call_stack::entries().take(to_index(count)?).map(|entry| describe(&entry)).collect()
}

fn describe(entry: &Entry) -> Result<Value> {
    let only_named = native_function(|_| -> Result<()> {
        Err(TYPE_ERROR
            .raise("the \"function\" of a stack entry has only its name, and cannot be called"))
    });
    let function =
        only_named.as_function().map(|function| function.clone().with_name(entry.function.clone()));
    Value::from(ENTRY.bare_instance())
        .with_constant_at("function", function)?
        .with_constant_at("filename", entry.file.clone())?
        .with_constant_at("line", entry.line.get())
}

fn no_variables(member: &str) -> Result<()> {
    Err(TYPE_ERROR.raise(format!(
        "\"{member}\" of a stack entry is not supported: variables have no names at run time"
    )))
}
