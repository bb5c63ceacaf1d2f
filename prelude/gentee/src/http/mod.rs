//! HTTP, and the `hinfo` struct.

#[cfg(feature = "http")]
mod client;
#[cfg(feature = "http")]
mod form;

use easy_ext::ext;
use rustward_prelude::{Gc, Slot, Str, trace};

#[cfg(feature = "http")]
pub use self::client::*;
use crate::record;

/// The answer to a HEAD request.
#[derive(Default)]
pub struct HeadInfo {
    pub(crate) status: Slot<i64>,
    pub(crate) length: Slot<i64>,
    pub(crate) content_type: Slot<Str>,
}

trace!(HeadInfo);
record!(HeadInfo, "hinfo", status: "Status", length: "Length", content_type: "Type");

/// The fields of `hinfo`.
#[ext(HeadInfoFields)]
impl Gc<HeadInfo> {
    /// The status code.
    #[doc(alias = "hinfo.Status")]
    pub fn status(&self) -> i64 {
        self.status.get()
    }

    /// Sets `Status`.
    pub fn set_status(&self, value: i64) {
        self.status.set(value);
    }

    /// The length of the body, or 0 if the server does not say.
    #[doc(alias = "hinfo.Length")]
    pub fn length(&self) -> i64 {
        self.length.get()
    }

    /// Sets `Length`.
    pub fn set_length(&self, value: i64) {
        self.length.set(value);
    }

    /// The media type.
    #[doc(alias = "hinfo.Type")]
    pub fn content_type(&self) -> Str {
        self.content_type.get()
    }

    /// Sets `Type`.
    pub fn set_content_type(&self, value: Str) {
        self.content_type.set(value);
    }
}
