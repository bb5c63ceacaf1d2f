//! What every lowering needs.

mod scopes;
pub(crate) mod tree;
mod trivia;

pub(crate) use scopes::Scopes;
pub(crate) use trivia::Trivia;
