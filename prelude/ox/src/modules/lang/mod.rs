//! `std/lang`: the object `OX`, which speaks of the installation, other scripts and the call stack.

mod installation;
mod loading;
mod stack;

pub use installation::*;
pub use loading::*;
pub use stack::*;

use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("OX", language_object()));

static OX: Builtin = Builtin::new(|| {
    Definition::of(Object::new())
        .function("eval", |_| needs_parser("eval"))
        .function("script", |call| script(&call.text(0)?))
        .function("file", |call| file(&call.text(0)?))
        .function("stack", |call| innermost_entries(call.number_or(0, f64::INFINITY)?))
        .function("ast_from_file", |_| needs_parser("ast_from_file"))
        .function("ast_from_str", |_| needs_parser("ast_from_str"))
        .constant("package_dirs", package_folders().convert(Value::from))
        .constant("install_dir", install_folder())
        .constant("lib_dir", library_folder())
        .constant("target", target())
        .constant("arch", architecture())
        .constant("vendor", vendor())
        .constant("os", operating_system())
        .constant("abi", abi())
        .constant("libs", linker_flags())
        .constant("version", version())
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The object `OX`.
#[doc(alias = "OX")]
pub fn language_object() -> Value {
    OX.value()
}

fn needs_parser(member: &str) -> Result<()> {
    Err(TYPE_ERROR
        .raise(format!("\"OX.{member}\" needs a parser at run time, which is not supported")))
}
