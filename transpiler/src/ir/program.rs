//! A whole program: its modules and the things that the tree refers to by id.

use la_arena::{Arena, Idx};

use super::{Block, Class, Literal, Record, Type};
use crate::diagnostic::Diagnostic;
use crate::library::{Library, Signature};
use crate::source::Span;

pub(crate) type ModuleId = Idx<Module>;
pub(crate) type FunctionId = Idx<Function>;
pub(crate) type VariableId = Idx<Variable>;
pub(crate) type LabelId = Idx<Label>;

/// A script with everything it imports. The first module is the entry.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub conventions: Conventions,
    pub boundary: super::Boundary,
    pub modules: Arena<Module>,
    pub functions: Arena<Function>,
    pub variables: Arena<Variable>,
    pub classes: Arena<Class>,
    pub records: Arena<Record>,
    pub aliases: Vec<Alias>,
    pub labels: Arena<Label>,
    /// What the types show to be doubtful.
    pub warnings: Vec<Diagnostic>,
}

/// What a dialect tells the shared passes about its prelude.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conventions {
    pub library: &'static Library,
    /// The constant that spells the absent value, where `Value::Null` would mislead.
    pub absent_name: Option<&'static str>,
    /// The function that tests a `Value` for it, where `is_null` would mislead.
    pub absence_test: Option<&'static str>,
    /// The constant that spells the blank value, in a dialect that has one.
    pub blank_name: Option<&'static str>,
    /// Whether text is always UTF-8, so that `format!` may join it.
    pub text_is_unicode: bool,
    /// A function that only calls a callback with each item of a list, and one that gives those items.
    pub loop_function: Option<(&'static Signature, &'static Signature)>,
    /// A macro that implements the dialect's traits for each declared record.
    pub record_macro: Option<&'static str>,
    /// Whether a function value may cross to another thread, which only a `fn` pointer can.
    pub sends_functions: bool,
    /// Whether every number is an `f64` to the script, so that an `Int` only stands for a whole one.
    pub numbers_are_floats: bool,
    /// Whether a list or an object with nothing in it counts as false.
    pub empty_is_false: bool,
    /// The prelude types that no `Value` can hold. What makes one has a dynamic candidate too.
    pub typed_only: &'static [&'static str],
    /// Whether a key may mean something to the dialect on an object that lacks it.
    pub is_special_key: fn(&str) -> bool,
    /// Takes a `Key`, and throws as a call of a method that an object lacks does.
    pub missing_method: Option<&'static Signature>,
    /// Every library function that can shorten a list whose elements are not dynamic.
    pub shrinking: &'static [&'static str],
}

impl Conventions {
    pub(crate) fn new(library: &'static Library) -> Self {
        Self {
            library,
            absent_name: None,
            absence_test: None,
            blank_name: None,
            text_is_unicode: true,
            loop_function: None,
            record_macro: None,
            sends_functions: false,
            numbers_are_floats: false,
            empty_is_false: false,
            typed_only: &[],
            is_special_key: |_| false,
            missing_method: None,
            shrinking: &[],
        }
    }
}

/// One script file.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: String,
    /// The top-level statements. They run at the start, or at the module's first `Load`.
    pub body: FunctionId,
}

/// A name that the script gives to a type.
#[derive(Clone, Debug)]
pub(crate) struct Alias {
    pub name: String,
    pub ty: Type,
    pub module: ModuleId,
    pub span: Span,
    pub documentation: Vec<String>,
}

/// A function. Exactly one `ExpressionKind::Function` in the tree says where it is defined.
#[derive(Clone, Debug, Default)]
pub(crate) struct Function {
    /// A named function that captures nothing becomes a `fn`, whether or not a variable holds it.
    pub name: Option<String>,
    pub span: Span,
    pub parameters: Vec<VariableId>,
    /// Bound to the object that the function was called on.
    pub receiver: Option<VariableId>,
    /// Bound to a list of the arguments after `parameters`.
    pub rest: Option<VariableId>,
    /// Bound to a list of all the arguments.
    pub arguments: Option<VariableId>,
    pub declared_result: Option<Type>,
    /// Whether Rust calls it: it is kept though nothing here does, with all its parameters.
    pub is_exported: bool,
    /// Running off the end returns the absent value, or the declared type's default.
    pub body: Block,

    // The analyses fill in the rest.
    pub form: FunctionForm,
    pub module: Option<ModuleId>,
    pub result: Type,
    pub throws: bool,
    /// The variables of enclosing functions that it uses, other than statics and constants.
    pub captures: Vec<VariableId>,
    /// Set when this only forwards its arguments to a `fn`, so that the `fn` can be a value.
    pub forwards_to: Option<FunctionId>,
    /// Whether no other value forwards to that `fn`, so that identity needs no registered name.
    pub is_only_value: bool,
    /// The name by which the script calls it on a struct.
    pub method_name: Option<String>,
    /// Whether it makes the instances of a class.
    pub is_constructor: bool,
    /// Whether it stores a value in a variable and never reads it.
    pub has_dead_store: bool,
    /// Whether runaway recursion through it could be optimised into an endless loop.
    pub needs_frame: bool,
    /// Whether it is so small and so recursive that the calls are most of its cost.
    pub is_worth_unrolling: bool,
    /// Whether it is a piece of a long top level, which must not be inlined back into it.
    pub is_part: bool,
}

impl Function {
    /// Every variable that a call binds.
    pub(crate) fn bindings(&self) -> impl Iterator<Item = VariableId> {
        let parameters = self.parameters.iter().copied();
        self.receiver.into_iter().chain(parameters).chain(self.rest).chain(self.arguments)
    }
}

/// What a function is in Rust.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FunctionForm {
    /// The top level of a module.
    ModuleBody,
    /// A `fn` item.
    Item,
    /// A `Function`, called with a slice of values.
    #[default]
    Dynamic,
    /// A `Closure` with typed parameters.
    Typed,
    /// A plain Rust closure that a library function calls and does not keep. A lowering sets this
    /// form itself where the operation has no candidate for a dynamic function.
    Callback { parameters: usize },
}

/// A variable. It belongs to the function that holds its `Let`, loop, catch clause or parameter.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variable {
    pub name: String,
    pub span: Span,
    pub declared_type: Option<Type>,
    /// Made by a lowering or a pass; the script has no name for it.
    pub is_temporary: bool,
    /// Gets its first value from the `Assign` that ends the body of a `Try`, and so needs none before.
    pub is_result_of_try: bool,

    // The analyses fill in the rest.
    pub ty: Type,
    pub storage: Storage,
    /// Whether it can borrow from the variable that it is taken from, which does not change.
    pub is_reference: bool,
    /// Whether it is a parameter that takes a plain Rust closure.
    pub is_callback: bool,
    pub is_read: bool,
    /// Whether it may be assigned when it already has a value.
    pub is_mutable: bool,
    /// Its value, if it is a `const` that a literal gives.
    pub constant: Option<Literal>,
    /// The variable that a pattern took it from, which it borrows.
    pub lender: Option<VariableId>,
    /// What first made it, or a part of it, dynamic.
    pub cause: Option<Cause>,
}

/// Where a dynamic value comes from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cause {
    pub span: Span,
    pub reason: String,
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Storage {
    #[default]
    Local,
    /// In a `Shared` cell, because a closure captures it and it is reassigned.
    Shared,
    /// In a `static` of this module, because a function or another module uses it.
    Global(ModuleId),
    /// In a `const` of this module.
    Constant(ModuleId),
}

/// Something that a jump can name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    pub name: Option<String>,
    /// Whether the script wrote it. Other labels are emitted only where Rust needs them.
    pub is_written: bool,
}
