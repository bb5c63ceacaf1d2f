//! Numbers to and from text.

pub(crate) mod reading;
pub(crate) mod writing;
