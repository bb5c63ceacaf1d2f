//! Why a translation could not be built or written.

use std::path::Path;
use std::{fmt, io};

/// The result of the operations in this module.
pub type Result<T = ()> = std::result::Result<T, PackageError>;

/// A failure that is not the script's fault.
#[derive(Debug)]
pub enum PackageError {
    /// What was asked cannot be done as it was asked.
    Request {
        /// What is wrong.
        message: String,
        /// What to ask instead.
        help: String,
    },
    /// Something on this machine is missing or failed.
    Environment {
        /// What failed, with the output of the tool if there is any.
        message: String,
        /// What to do about it, where that is known.
        help: Option<String>,
    },
    /// Rust that we wrote did not compile.
    Bug(String),
}

impl PackageError {
    pub(super) fn request(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Request { message: message.into(), help: help.into() }
    }

    pub(super) fn environment(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Environment { message: message.into(), help: Some(help.into()) }
    }

    /// Explains why cargo or rustc failed, if its `output` points at the machine and not at us.
    pub(super) fn from_tool_output(output: &str) -> Option<Self> {
        const NO_C_COMPILER: &str = "Rust links with a C compiler: install one, such as the \
            `build-essential` or `gcc` package, or the Xcode command line tools";
        const NO_ROOM: &str = "free some space (`rustward cache clean` empties the cache), or set \
            RUSTWARD_CACHE to a folder on another disk";
        const NO_TARGET: &str = "add the target's library with `rustup target add TARGET`";
        const NO_LINK: &str = "check the C compiler; for another target, name its linker in \
            CARGO_TARGET_<TARGET>_LINKER";
        const NO_MEMORY: &str = "the compiler was stopped or ran out of memory; try again";
        const KNOWN: &[(&str, &str)] = &[
            ("No space left on device", NO_ROOM),
            ("Disk quota exceeded", NO_ROOM),
            ("error: linker `", NO_C_COMPILER),
            ("failed to find tool", NO_C_COMPILER),
            ("target may not be installed", NO_TARGET),
            ("error: linking with `", NO_LINK),
            ("SIGKILL", NO_MEMORY),
            ("memory allocation of", NO_MEMORY),
            ("is not supported by the following package", "update Rust with `rustup update`"),
        ];
        let (_, help) = KNOWN.iter().find(|(symptom, _)| output.contains(symptom))?;
        Some(Self::environment(format!("the build failed\n{}", output.trim_end()), *help))
    }
}

impl fmt::Display for PackageError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Request { message, help } | Self::Environment { message, help: Some(help) } => {
                write!(formatter, "{message}\nhelp: {help}")
            }
            Self::Environment { message, help: None } => formatter.write_str(message),
            Self::Bug(details) => {
                write!(formatter, "{details}\nThis is a bug in rustward, not in the script.")
            }
        }
    }
}

impl std::error::Error for PackageError {}

/// Names the file in an I/O error.
pub trait AtPath<T> {
    /// Turns an error into "cannot `action` `path`".
    fn at(self, action: &str, path: &Path) -> Result<T>;
}

impl<T> AtPath<T> for io::Result<T> {
    fn at(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|error| {
            let message = format!("cannot {action} `{}`: {error}", path.display());
            let full = error.kind() == io::ErrorKind::StorageFull;
            let help = full.then(|| "free some space, as with `rustward cache clean`".to_owned());
            PackageError::Environment { message, help }
        })
    }
}
