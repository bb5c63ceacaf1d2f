//! Questions about a program that change nothing in it.

pub(crate) mod calls;
pub(crate) mod control;
pub(crate) mod reachability;
pub(crate) mod survey;
pub(crate) mod tags;
