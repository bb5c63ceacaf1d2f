//! Expressions. Operands are evaluated from left to right.

use super::{Block, FunctionId, ModuleId, Operation, Operator, RecordId, Type, VariableId};
use crate::library::Signature;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub kind: ExpressionKind,
    /// An error that this expression raises is reported at the start of the span.
    pub span: Span,
    /// Given by type inference.
    pub id: ExpressionId,
    /// Given by type inference.
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ExpressionId(pub u32);

impl ExpressionId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) enum ExpressionKind {
    Literal(Literal),
    /// A constant property name, as an operand of an operation.
    Key(String),
    /// The default value of a declared type.
    Default(Type),
    Variable(VariableId, Usage),
    /// A list literal. A statically typed dialect gives the type of its elements.
    List(Vec<Expression>, Option<Type>),
    /// An object literal with distinct constant keys. It becomes a `Record` if its uses allow.
    Object(Vec<(String, Expression)>, Option<Class>),
    /// A struct literal; the fields left out get their defaults.
    Record(RecordId, Vec<(String, Expression)>),
    /// Defines a function and yields it as a value.
    Function(FunctionId),
    /// Whatever depends on the dialect.
    Operation(Operation, Vec<Expression>),
    /// Short-circuit logic on `Bool`s.
    Logical(Logic, Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    /// Yields the left operand if the choice keeps it, and otherwise evaluates the right.
    Choose(Choice, Box<Expression>, Box<Expression>),
    /// A `Bool`, the value when it holds, and the value when it does not.
    If(Box<Expression>, Box<Expression>, Box<Expression>),
    /// Statements and then a value, which sees their variables.
    Block(Block, Box<Expression>),
    /// Joins operands of type `Text`. Among two or more, an `Int`, `Char` or `Bool` is written as
    /// Rust displays it.
    Concat(Vec<Expression>),
    /// An iterator over numbers, for a `ForEach`.
    Range(Box<Range>),
    /// Runs a module's top level, unless it has started already.
    Load(ModuleId),

    // The analyses make the rest.
    /// Calls a `fn` with one operand for each of its bindings.
    Call(FunctionId, Vec<Expression>),
    /// Applies a presence check to its first operand, if that turns out to be optional.
    Present(&'static Signature, Vec<Expression>),
    /// Calls the `Closure` that is the first operand.
    CallClosure(Vec<Expression>),
    Library(&'static Signature, Vec<Expression>),
    Native(Operator, Vec<Expression>),
    IsAbsent(Box<Expression>),
    Field(Box<Expression>, String),
    SetField(Box<Expression>, String, Box<Expression>),
    /// Widens the operand to this expression's type.
    Convert(Box<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    /// The absent value: what a missing argument or a bare `return` gives.
    Absent,
    /// The second empty value of a dialect that has two.
    Blank,
    Bool(bool),
    Int(i64),
    Float(f64),
    Char(char),
    Text(String),
    /// Text that is not UTF-8.
    Bytes(Vec<u8>),
}

impl Literal {
    /// Whether a top-level variable that only ever holds this becomes a `const`.
    pub(crate) fn suits_const(&self) -> bool {
        /// A `const` holds text as `&str`, which a use may have to copy.
        const LONGEST_TEXT: usize = 80;

        match self {
            Self::Bool(_) | Self::Int(_) | Self::Float(_) | Self::Char(_) => true,
            Self::Text(text) => text.len() <= LONGEST_TEXT,
            Self::Absent | Self::Blank | Self::Bytes(_) => false,
        }
    }
}

/// Whether a variable is needed after a read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Usage {
    #[default]
    Keep,
    /// The value may be moved out.
    Last,
    /// The variable changes before the operand is used, so the operand must be a copy.
    Snapshot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    And,
    Or,
}

/// When `Choose` keeps its left operand. The operations test truthiness, which absence never has.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    /// `a ?? b`
    Present,
    /// `a || b`
    Truthy(Operation),
    /// `a && b`
    Falsy(Operation),
}

/// What makes an object literal an object with methods.
///
/// Its methods are those listed here and the fields that hold a named function with a receiver. If
/// all of them are `fn`s the literal may become a struct, which drops the rest of this unevaluated.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    /// The class, where the dialect has one as a value.
    pub value: Option<Box<Expression>>,
    /// Takes the new `Object` and any class, and gives the instance as a `Value`.
    pub attach: &'static Signature,
    /// The methods that the instance gets from its class.
    pub methods: Vec<(String, Expression)>,
}

/// Numbers upwards from `start`. Both ends are `Int`, or both are `Float`.
#[derive(Clone, Debug)]
pub(crate) struct Range {
    pub start: Expression,
    pub end: Expression,
    pub is_inclusive: bool,
    /// A positive step other than one; for `Float` alone.
    pub step: Option<f64>,
}
