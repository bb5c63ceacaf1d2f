//! What one run of a program costs.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

/// Of a whole process.
#[derive(Clone, Copy)]
pub struct Cost {
    /// CPU time, in user code and in the kernel.
    pub seconds: f64,
    /// The peak of its resident memory.
    pub megabytes: f64,
}

/// Runs `command`, which must succeed and print `expected`.
pub fn measure(command: &mut Command, expected: &[u8]) -> Result<Cost> {
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    let mut output = Vec::new();
    child.stdout.take().ok_or("no pipe")?.read_to_end(&mut output)?;
    let ended = child.wait4()?;
    if !ended.status.success() || output != expected {
        return Err(format!("{command:?} failed, or printed the wrong thing").into());
    }
    let seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64().max(0.001);
    Ok(Cost { seconds, megabytes: ended.rusage.maxrss as f64 / f64::from(1 << 20) })
}

/// How many seconds a person waits for `command`, which must succeed.
pub fn wait_for(command: &mut Command) -> Result<f64> {
    let started = Instant::now();
    if !command.stdin(Stdio::null()).stdout(Stdio::null()).status()?.success() {
        return Err(format!("{command:?} failed").into());
    }
    Ok(started.elapsed().as_secs_f64())
}

/// The middle one of at least one value.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
