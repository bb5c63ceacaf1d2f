//! A script's error, as Rust sees it.

use std::cell::RefCell;
use std::fmt;

use super::Language;

/// The result of a call into a script.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

thread_local! {
    /// The latest error to leave a script, with its message. No thrown value is `Send`.
    static LATEST: RefCell<Option<(Error, crate::Error)>> = const { RefCell::new(None) };
}

/// What a script threw and did not catch, or why it could not go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(clippy::box_collection, reason = "one word keeps a `Result` of a number in registers")]
pub struct Error(Box<String>);

impl Error {
    /// An error with this message.
    pub fn new(message: impl fmt::Display) -> Self {
        Self(Box::new(message.to_string()))
    }

    /// The text that the error displays.
    pub fn message(&self) -> &str {
        &self.0
    }

    #[cold]
    #[inline(never)]
    pub(super) fn leaving<L: Language>(thrown: crate::Error) -> Self {
        let error = Self::new(L::describe(&thrown));
        // While the thread is ending there is no script left to catch it.
        let _ = LATEST.try_with(|latest| latest.replace(Some((error.clone(), thrown))));
        error
    }
}

/// What a script is thrown for its host's `Err`. If the host only passes on the error of a
/// callback, in whatever wrapper, that is the very value which the callback threw.
#[cold]
#[inline(never)]
pub(super) fn entering<L: Language>(message: &str) -> crate::Error {
    match LATEST.try_with(RefCell::take) {
        Ok(Some((error, thrown))) if error.message() == message => thrown,
        _ => L::raise(message),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0)
    }
}

impl std::error::Error for Error {}

impl From<Error> for String {
    fn from(error: Error) -> Self {
        *error.0
    }
}

impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}
