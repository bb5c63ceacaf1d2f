//! What the end-to-end tests and the benchmark driver share.

mod fixture;
mod fuzz;
mod jumps;
mod outcome;
mod programs;
mod request;
mod sandbox;
mod server;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, thread};

pub use fixture::{Expectation, Fixture};
pub use fuzz::{Finding, Fuzzer, Round};
pub use jumps::JumpScript;
pub use outcome::{Outcome, Run};
pub use programs::{Campaign, Ending, Fault, Programs};
pub use request::Request;
pub use sandbox::Sandbox;
pub use server::{Connection, Response, Server};

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this package is in a workspace")
}

/// Every file under `folder`, in order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let expand = |path: PathBuf| if path.is_dir() { files_under(&path) } else { vec![path] };
    let mut files: Vec<PathBuf> = entries.flat_map(expand).collect();
    files.sort();
    files
}

/// Checks `cases` on all cores, and then fails with every fault that was found.
#[track_caller]
pub fn check_all<T: Sync>(cases: &[T], check: impl Fn(&T) -> Result<(), String> + Sync) {
    let pending = Mutex::new(cases.iter());
    let faults = Mutex::new(Vec::new());
    let next = || pending.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                let found: Vec<String> =
                    std::iter::from_fn(next).filter_map(|case| check(case).err()).collect();
                faults.lock().unwrap().extend(found);
            });
        }
    });
    let mut faults = faults.into_inner().unwrap();
    faults.sort();
    let (failed, total) = (faults.len(), cases.len());
    assert!(faults.is_empty(), "{}\n\n{failed} of {total} failed", faults.join("\n\n"));
}
