//! How a command fails, and the exit status of each way.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::streams;
use crate::Error;
use crate::package::PackageError;

/// The command cannot be carried out as it was written. clap uses the same status.
const USAGE: u8 = 2;
/// `EX_DATAERR`: the script is refused.
pub const REFUSED: u8 = 65;
/// `EX_SOFTWARE`: we, or the tools that we need, failed.
const OUR_FAILURE: u8 = 70;

/// Why a command stopped.
pub enum Failure {
    /// The entry script could not be read.
    Unreadable(PathBuf, io::Error),
    /// It was not translated.
    Translation(Error),
    /// Its translation was not built or written.
    Package(PackageError),
}

impl Failure {
    /// Tells the user, and gives the exit status.
    pub fn report(self) -> ExitCode {
        match &self {
            Self::Translation(Error::Refused { sources, diagnostics }) => {
                streams::report(diagnostics, sources);
            }
            _ => streams::say(&format!("error: {}\n", self.message())),
        }
        ExitCode::from(self.status())
    }

    /// What went wrong, as plain text.
    pub fn message(&self) -> String {
        match self {
            Self::Unreadable(path, error) => format!("cannot read `{}`: {error}", path.display()),
            Self::Translation(error) => error.to_string(),
            Self::Package(error) => error.to_string(),
        }
    }

    fn status(&self) -> u8 {
        match self {
            Self::Package(PackageError::Request { .. }) => USAGE,
            Self::Package(_) | Self::Translation(Error::Internal(_)) => OUR_FAILURE,
            Self::Unreadable(..) | Self::Translation(_) => REFUSED,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Translation(error)
    }
}

impl From<PackageError> for Failure {
    fn from(error: PackageError) -> Self {
        Self::Package(error)
    }
}
