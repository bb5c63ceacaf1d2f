//! A `String.Builder` that is known to be one.

use std::cell::RefCell;

use crate::internal::*;

/// Text that grows at its end. All its clones share it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StringBuilder(Gc<RefCell<Vec<u8>>>);

trace!(StringBuilder);
plain_data!(StringBuilder);

impl StringBuilder {
    /// An empty one.
    #[doc(alias = "String.Builder()")]
    pub fn new() -> StringBuilder {
        Self::default()
    }

    /// The number of bytes.
    #[doc(alias = ".length")]
    pub fn count(&self) -> Length {
        self.0.borrow().len() as Length
    }

    /// Appends text.
    #[doc(alias = ".append()")]
    #[inline]
    pub fn append(&self, text: &Str) {
        self.0.borrow_mut().extend_from_slice(text.as_bytes());
    }

    /// Appends the byte with this code.
    #[doc(alias = ".append_char()")]
    #[inline]
    pub fn append_char(&self, code: impl Numeric) -> Result<()> {
        self.0.borrow_mut().push(to_i32(code.float())? as u8);
        Ok(())
    }

    /// The text so far.
    #[doc(alias(".$to_str()", "{}"))]
    pub fn text(&self) -> Str {
        Str::from_bytes(&self.0.borrow())
    }
}
