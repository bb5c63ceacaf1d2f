//! Expressions. Operands are evaluated from left to right.

use super::{
    Block, ClassId, FunctionId, ModuleId, Operation, Operator, RecordId, Type, VariableId,
};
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
    /// An object literal with distinct constant keys. It becomes a `Record` or a map if its uses
    /// allow. With a signature, the named functions in it that have a receiver are its methods, and
    /// that function makes a `Value` of its dynamic form.
    Object(Vec<(String, Expression)>, Option<&'static Signature>),
    /// Builds a described class at run time. It is the whole value of a `Let` or an `Assign`.
    Class(ClassId, Box<Expression>),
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
    /// An instance of a class that is never built, with the fields that it starts with.
    Instance(ClassId, Vec<(String, Expression)>),
    /// A value of this variant of a record, with its common fields and its own.
    Variant(RecordId, usize, Vec<(String, Expression)>),
    /// Calls a `fn` with one operand for each of its bindings.
    Call(FunctionId, Vec<Expression>),
    /// Applies a presence check to its first operand, if that turns out to be optional.
    Present(&'static Signature, Vec<Expression>),
    /// Calls the `Closure` that is the first operand.
    CallClosure(Vec<Expression>),
    Library(&'static Signature, Vec<Expression>),
    Native(Operator, Vec<Expression>),
    IsAbsent(Box<Expression>),
    /// What is in an `Option` that a test has shown to be there.
    Unwrap(Box<Expression>),
    /// A `Bool`. What it binds is seen by the rest of an `&&` and by the branch that it leads to.
    Is(Box<Expression>, Test),
    /// A field of a record, or the element of a tuple whose position this spells. Where the value
    /// may be of a variant that lacks the field, the result is optional.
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
    pub(crate) fn ty(&self) -> Type {
        match self {
            Self::Absent => Type::Unit,
            Self::Blank => Type::Dynamic,
            Self::Bool(_) => Type::Bool,
            Self::Int(_) => Type::Int,
            Self::Float(_) => Type::Float,
            Self::Char(_) => Type::Char,
            Self::Text(_) | Self::Bytes(_) => Type::Text,
        }
    }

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

/// A Rust pattern.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    /// `Some(variable)`
    Present(VariableId),
    /// One of these variants, with a variable for some of the fields that they share.
    Variants(Vec<usize>, Vec<(String, VariableId)>),
}

impl Test {
    pub(crate) fn bindings(&self) -> Vec<VariableId> {
        match self {
            Self::Present(variable) => vec![*variable],
            Self::Variants(_, fields) => fields.iter().map(|&(_, variable)| variable).collect(),
        }
    }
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
