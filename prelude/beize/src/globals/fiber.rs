//! `Fiber`: waiting, and running functions in turns.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::unawaited;
use crate::calls::Builtin;
use crate::classes::{namespace, once};
use crate::{
    Coroutine, CoroutineKind, Function, Global, List, Operand, Operators, Result, Resumed, Value,
    arguments, output, suspend,
};

const FUNCTIONS: &[(&str, Builtin)] = &[
    ("wait", |given| Ok(wait(given.number(0)?))),
    ("runConcurrently", |given| run_concurrently(given.value(0))),
];

/// The namespace as a value.
#[doc(alias = "Fiber")]
pub fn global() -> Value {
    static FIBER: Global<Value> = Global::new();
    once(&FIBER, || namespace(FUNCTIONS).into())
}

/// Work that takes this long, during which other fibers run.
#[doc(alias = "Fiber.wait")]
pub fn wait(milliseconds: f64) -> Value {
    unawaited::new(Function::new(move |[]| pause(milliseconds as u32).map(Value::from)))
}

/// Work that calls and awaits each function in a fiber of its own, and yields their results.
#[doc(alias = "Fiber.runConcurrently")]
pub fn run_concurrently(functions: impl Operand) -> Result<Value> {
    let functions = arguments::list(&functions.operand())?.clone();
    Ok(unawaited::new(Function::capturing(functions, |functions, []| run_all(functions))))
}

fn pause(milliseconds: u32) -> Result {
    if CoroutineKind::Task.is_enclosing() {
        suspend(CoroutineKind::Task, f64::from(milliseconds).into())?;
    } else {
        output::flush();
        std::thread::sleep(Duration::from_millis(milliseconds.into()));
    }
    Ok(())
}

/// A fiber that waits for its turn.
struct Waiting {
    position: usize,
    coroutine: Coroutine,
    until: Instant,
}

/// Runs every fiber to its end, and then throws the first error, if there was one.
///
/// Turns go by a clock that counts only the waits, so the order is the same on any machine.
fn run_all(functions: &List) -> Result<Value> {
    let mut queue: BTreeMap<(u64, usize), Waiting> = BTreeMap::new();
    for (position, function) in functions.items().enumerate() {
        let coroutine = Coroutine::capturing(CoroutineKind::Task, function, |function, _| {
            function.call(&[])?.awaited()
        });
        queue.insert((0, position), Waiting { position, coroutine, until: Instant::now() });
    }
    let (mut results, mut failure) = (vec![Value::Null; queue.len()], None);
    let mut turns = queue.len();
    while let Some(((clock, _), mut fiber)) = queue.pop_first() {
        if let Some(rest) = fiber.until.checked_duration_since(Instant::now()) {
            pause(rest.as_micros().div_ceil(1000) as u32)?;
        }
        match fiber.coroutine.resume(Value::Null) {
            Ok(Resumed::Yielded(wait)) => {
                let milliseconds = wait.expect_number()? as u64;
                fiber.until = Instant::now() + Duration::from_millis(milliseconds);
                queue.insert((clock + milliseconds, turns), fiber);
                turns += 1;
            }
            Ok(Resumed::Finished(result)) => results[fiber.position] = result,
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    failure.map_or_else(|| Ok(List::from(results).into()), Err)
}
