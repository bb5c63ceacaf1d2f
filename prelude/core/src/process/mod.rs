//! Starting and ending a script.

#[allow(unsafe_code)]
pub(crate) mod address_space;
mod launch;
#[allow(unsafe_code)]
mod overflow;
mod report;
#[allow(unsafe_code)]
pub(crate) mod stack;

pub use launch::*;
pub use report::*;
