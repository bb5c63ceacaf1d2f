//! What every lowering needs.

mod scopes;
mod trivia;

pub(crate) use scopes::Scopes;
pub(crate) use trivia::Trivia;
