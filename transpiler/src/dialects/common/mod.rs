//! What every lowering needs.

#[cfg(any(feature = "beize", feature = "wallaby"))]
pub(crate) mod members;
mod scopes;
pub(crate) mod tree;
mod trivia;

pub(crate) use scopes::Scopes;
pub(crate) use trivia::Trivia;
