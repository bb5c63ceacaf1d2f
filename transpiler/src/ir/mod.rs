//! The intermediate representation: one structured, typed tree for every dialect.
//!
//! A lowering builds a [`Program`] whose names are resolved and whose dialect-specific behaviour is
//! spelled as [`Operation`]s. The passes in `passes` fill in types and storage and replace each
//! operation by the one candidate that fits. The emitter then only has to spell the result.

mod boundary;
mod build;
mod dump;
mod expression;
mod operation;
mod program;
mod statement;
mod types;
pub(crate) mod visit;

pub(crate) use boundary::{Boundary, Export};
pub(crate) use dump::dump;
pub(crate) use expression::{
    Choice, Class, Expression, ExpressionId, ExpressionKind, Literal, Logic, Range, Usage,
};
pub(crate) use operation::{Candidate, Operation, Operator};
pub(crate) use program::{
    Conventions, Field, Function, FunctionForm, FunctionId, Label, LabelId, Module, ModuleId,
    Program, Record, RecordId, Storage, Variable, VariableId,
};
pub(crate) use statement::{Block, Catch, Comment, ForEach, Loop, Statement, StatementKind, Try};
pub(crate) use types::Type;
