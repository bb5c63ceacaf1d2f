//! Why a translation could not be built or written.

use std::path::Path;
use std::{fmt, io};

use crate::limits;

const NO_C_COMPILER: &str = "Rust links with a C compiler: install one, such as the \
    `build-essential` or `gcc` package, or the Xcode command line tools";
const NO_ROOM: &str = "free some space (`rustward cache clean` empties the cache), or set \
    RUSTWARD_CACHE to a folder on another disk";
const NO_TARGET: &str = "add the target's library with `rustup target add TARGET`";
const NO_LINK: &str = "check the C compiler; for another target, name its linker in \
    CARGO_TARGET_<TARGET>_LINKER";
const NO_MEMORY: &str = "the compiler was stopped or ran out of memory; check `ulimit -v` and `ulimit -d`, and try again";
const NO_THREADS: &str =
    "the machine allows no more threads or memory; check `ulimit -u` and `ulimit -v`";

/// What a tool says when the machine is at fault. A cause comes before what it leads to.
const SYMPTOMS: &[(&str, &str)] = &[
    ("No space left on device", NO_ROOM),
    ("Disk quota exceeded", NO_ROOM),
    ("Too many open files", "allow more open files with `ulimit -n`"),
    ("File too large", "allow larger files with `ulimit -f`"),
    ("File size limit exceeded", "allow larger files with `ulimit -f`"),
    ("SIGXFSZ", "allow larger files with `ulimit -f`"),
    ("SIGXCPU", "allow more processor time with `ulimit -t`"),
    ("Resource temporarily unavailable", NO_THREADS),
    ("SIGKILL", NO_MEMORY),
    ("memory allocation of", NO_MEMORY),
    ("Cannot allocate memory", NO_MEMORY),
    ("out of memory", NO_MEMORY),
    ("bad_alloc", NO_MEMORY),
    ("failed to map segment", NO_MEMORY),
    ("error: linker `", NO_C_COMPILER),
    ("failed to find tool", NO_C_COMPILER),
    ("target may not be installed", NO_TARGET),
    ("error: linking with `", NO_LINK),
    ("is not supported by the following package", "update Rust with `rustup update`"),
];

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
        let help = Self::remedy(output)?;
        Some(Self::environment(format!("the build failed\n{}", output.trim_end()), help))
    }

    /// A failure of the compiler that found no fault in the code, and has no known cause.
    pub(super) fn unexplained(output: &str) -> Self {
        let message = format!("the build failed\n{}", output.trim_end());
        Self::Environment { message, help: limits::memory().map(|_| NO_MEMORY.to_owned()) }
    }

    /// What to do about the first known symptom in a tool's output, outside the code that it quotes.
    pub(super) fn remedy(output: &str) -> Option<&'static str> {
        let is_quoted = |line: &&str| {
            line.trim_start_matches(|c| matches!(c, ' ' | '0'..='9')).starts_with('|')
        };
        let said: String = output.lines().filter(|line| !is_quoted(line)).collect();
        SYMPTOMS.iter().find(|(symptom, _)| said.contains(symptom)).map(|&(_, help)| help)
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

/// Whether rustc's output finds fault with the code, which alone can make a failure our bug.
pub(super) fn blames_the_code(output: &str) -> bool {
    let is_place = |line: &str| line.trim_start().starts_with("--> ");
    output.lines().any(|line| line.starts_with("error[E") || is_place(line))
}
