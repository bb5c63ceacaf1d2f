//! Suspending, nesting and abandoning coroutines.

use std::rc::Rc;

use rustward_prelude::CoroutineKind::{Generator, Task};
use rustward_prelude::*;

use crate::collector::witness;
use crate::script;

#[test]
fn values_pass_both_ways() {
    script(|| {
        let echo = Coroutine::new(Generator, |first| suspend(Generator, first));
        assert_eq!(echo.status(), CoroutineStatus::Fresh);
        assert_eq!(echo.resume(1.into())?, Resumed::Yielded(1.into()));
        assert_eq!(echo.resume(2.into())?, Resumed::Finished(2.into()));
        assert!(echo.resume(Value::Null).is_err());
        assert!(suspend(Generator, Value::Null).is_err());
        Ok(())
    });
}

#[test]
fn a_task_is_suspended_from_inside_its_generator() {
    script(|| {
        let task = Coroutine::new(Task, |_| {
            let inner =
                Coroutine::new(Generator, |_| suspend(Generator, suspend(Task, "waiting".into())?));
            let (Resumed::Yielded(value) | Resumed::Finished(value)) = inner.resume(Value::Null)?;
            Ok(value)
        });
        assert_eq!(task.resume(Value::Null)?, Resumed::Yielded("waiting".into()));
        assert_eq!(task.resume("woken".into())?, Resumed::Finished("woken".into()));
        Ok(())
    });
}

#[test]
fn thousands_are_alive_and_then_abandoned() {
    let alive = Rc::new(());
    script(|| {
        let start = |_| {
            let coroutine = Coroutine::new(Generator, |_held| suspend(Generator, Value::Null));
            coroutine.resume(witness(&alive)).map(|_| coroutine)
        };
        let all = (0..3000).map(start).collect::<Result<Vec<_>>>()?;
        assert_eq!(Rc::strong_count(&alive), 3001);
        drop(all);
        assert_eq!(Rc::strong_count(&alive), 1);
        Ok(())
    });
}

#[test]
fn a_suspended_coroutine_in_a_cycle_is_collected() {
    let alive = Rc::new(());
    script(|| {
        let owner: List = List::new();
        let body = |_: &(List,), _held| suspend(Generator, Value::Null);
        let coroutine = Gc::new(Coroutine::capturing(Generator, (owner.clone(),), body));
        coroutine.resume(witness(&alive))?;
        owner.push(Native::from(coroutine).into());
        collect_cycles();
        assert_eq!(Rc::strong_count(&alive), 2);
        drop(owner);
        collect_cycles();
        assert_eq!(Rc::strong_count(&alive), 1);
        Ok(())
    });
}
