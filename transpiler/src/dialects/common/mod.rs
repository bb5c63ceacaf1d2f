//! What every lowering needs.

#[cfg(any(feature = "beize", feature = "wallaby"))]
pub(crate) mod members;
#[cfg(any(feature = "beize", feature = "ox", feature = "wallaby"))]
pub(crate) mod numbers;
mod scopes;
pub(crate) mod tree;
mod trivia;

pub(crate) use scopes::Scopes;
pub(crate) use trivia::Trivia;
