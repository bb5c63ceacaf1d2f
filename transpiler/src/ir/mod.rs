//! The intermediate representation.

/// A whole script with everything that it imports.
#[derive(Debug, Default)]
pub struct Program {}
