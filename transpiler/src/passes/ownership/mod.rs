//! The last phase works out what the borrow checker and the lints will want to know.

pub(super) mod captures;
pub(super) mod liveness;
pub(super) mod recursion;
pub(super) mod throws;
