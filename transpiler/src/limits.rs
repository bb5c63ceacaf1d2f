//! The bounds past which a script is refused. `docs/limits.md` states them for users.

use std::time::Duration;

/// The size of one file.
pub const FILE_BYTES: usize = 16 << 20;

/// The number of files in one script.
pub const FILES: usize = 2_000;

/// How many brackets may be open at once.
pub const BRACKET_DEPTH: usize = 500;

/// The depth of a syntax tree, which a chain of operators or of `else if` also adds to.
pub const TREE_DEPTH: usize = 5_000;

/// How long the parser may take over one file, which only text made to defeat it comes near.
pub const PARSING_TIME: Duration = Duration::from_secs(60);

/// How long the parser looks for further errors in a file that it already knows to be refused.
pub const RECOVERY_TIME: Duration = Duration::from_secs(1);

/// How many syntax errors are reported for one file.
pub const SYNTAX_ERRORS: usize = 20;

/// How many diagnostics are printed as text for one script.
pub const PRINTED_DIAGNOSTICS: usize = 100;

/// The stack of the thread that translates. The passes recurse over trees of [`TREE_DEPTH`].
pub fn stack_bytes() -> usize {
    const WANTED: usize = 512 << 20;
    memory().map_or(WANTED, |memory| WANTED.min(memory / 3))
}

/// How many bytes of address space the machine allows a process, if it sets a limit.
#[cfg(unix)]
pub fn memory() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    let limits = [Resource::As, Resource::Data].into_iter();
    limits.filter_map(|resource| getrlimit(resource).current?.try_into().ok()).min()
}

/// How many bytes of address space the machine allows a process, if it sets a limit.
#[cfg(not(unix))]
pub fn memory() -> Option<usize> {
    None
}
