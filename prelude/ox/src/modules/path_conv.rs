//! `std/path_conv`. Its conversions only change a path on Windows.

use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .function("unix_path", |call| Ok(native_path(call.value(0))))
        .function("win_path", |call| Ok(native_path(call.value(0))))
        .function("mixed_path", |call| Ok(native_path(call.value(0))))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The path as it is.
#[doc(alias = "unix_path()", alias = "win_path()", alias = "mixed_path()")]
pub fn native_path(path: impl Into<Value>) -> Value {
    path.into()
}
