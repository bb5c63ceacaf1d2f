//! Tests of the core prelude through its public interface.

mod collector;
mod coroutines;
#[cfg(feature = "http-client")]
mod http_client;
mod json;
mod lists;
mod numbers;
mod objects;
mod processes;
mod strings;
#[cfg(feature = "zoned-time")]
mod zoned_time;

use rustward_prelude::{Result, attempt, launch};

/// Runs a test as a script is run: on a deep stack, with the allocator's cache on.
fn script(body: impl FnOnce() -> Result) {
    launch(|| attempt(body), |error| panic!("uncaught: {error:?}"));
}

/// Runs a property once for each of a fixed range of seeds, and names the one that fails.
fn for_each_seed(seeds: u64, property: impl Fn(&mut fastrand::Rng) -> Result) {
    script(|| {
        (0..seeds).try_for_each(|seed| {
            println!("seed {seed}");
            property(&mut fastrand::Rng::with_seed(seed))
        })
    });
}
