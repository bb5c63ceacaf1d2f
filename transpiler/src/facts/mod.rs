//! Questions about a program that change nothing in it.

pub(crate) mod control;
pub(crate) mod survey;
