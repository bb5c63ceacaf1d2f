//! Where a program meets the Rust around it.

use super::{FunctionId, ModuleId, VariableId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Boundary {
    /// The top-level variables that the entry declares public, under the names that it gives them.
    pub public: Vec<(String, VariableId)>,
    pub has_host: bool,
    /// In a library, the module that defines the exports. Nothing loads it.
    pub library: Option<ModuleId>,
    pub exports: Vec<Export>,
    /// Whether the library's arithmetic on `Int` may overflow, and must then wrap.
    pub integers_wrap: bool,
}

/// A function that only Rust calls.
#[derive(Clone, Debug)]
pub(crate) struct Export {
    /// What the script calls it.
    pub name: String,
    pub function: FunctionId,
    /// Whether it gives a function value, which is to be called with any number of arguments.
    pub is_variadic: bool,
}
