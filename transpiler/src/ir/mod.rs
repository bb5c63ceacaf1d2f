//! The intermediate representation: one structured, typed tree for every dialect.
//!
//! A lowering builds a [`Program`] whose names are resolved and whose dialect-specific behaviour is
//! spelled as [`Operation`]s. The passes in `passes` fill in types and storage and replace each
//! operation by the one candidate that fits. The emitter then only has to spell the result.

mod boundary;
mod build;
mod class;
mod copy;
mod dump;
mod expression;
mod operation;
mod program;
mod record;
mod statement;
mod types;
mod verify;
pub(crate) mod visit;

pub(crate) use boundary::{Boundary, Export};
pub(crate) use class::{Class, ClassId, Member, MemberKind, Method, Role};
pub(crate) use copy::Renaming;
pub(crate) use dump::dump;
pub(crate) use expression::{
    Choice, Expression, ExpressionId, ExpressionKind, Literal, Logic, Range, Test, Usage,
};
pub(crate) use operation::{Candidate, Conversion, Operation, Operator};
pub(crate) use program::{
    Alias, Cause, Conventions, Function, FunctionForm, FunctionId, Label, LabelId, Module,
    ModuleId, Program, Storage, Variable, VariableId,
};
pub(crate) use record::{Field, Record, RecordId, Variant};
pub(crate) use statement::{Block, Catch, Comment, ForEach, Loop, Statement, StatementKind, Try};
pub(crate) use types::Type;
pub(crate) use verify::verify;
