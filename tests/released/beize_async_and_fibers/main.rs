use std::process::ExitCode;

use rustward_beize::*;

static CALL: Key = Key::new("call");
static MESSAGE: Key = Key::new("message");

fn worker(name: &Str, delay: f64) -> Value {
    Function::capturing((name.clone(),), move |(name,), []| {
        Ok(unawaited::new(Function::capturing((name.clone(),), move |(name,), []| {
            print(name.clone() + " starts");
            fiber::wait(delay).awaited()?;
            print(name.clone() + " ends");
            Ok(name.clone().into())
        })))
    })
    .into()
}

/// Each await runs the body again, with the arguments of the call.
fn count_down(n: &Value) -> Value {
    unawaited::new(Function::capturing((n.clone(),), |(n,), []| {
        let mut n_2 = n.clone();
        n_2 = n_2.subtract(1.0)?.into();
        Ok(n_2)
    }))
}

fn nested() -> Value {
    unawaited::new(Function::new(|[]| Ok(count_down(&Value::from(10.0)))))
}

fn failing() -> Value {
    unawaited::new(Function::new(|[]| {
        fiber::wait(0.0).awaited()?;
        Err(Error::new(exception::new("late failure")))
    }))
}

fn script() -> Result<()> {
    print(
        fiber::run_concurrently(List::of((
            worker(&Str::from("slow"), 150.0),
            worker(&Str::from("quick"), 1.0),
            Function::new(|[]| Ok("plain".into())),
        )))?
        .awaited()?,
    );
    let pending = count_down(&Value::from(3.0));
    print_list(&List::of((type_of(&pending), pending.awaited()?, pending.awaited()?)));
    print(nested().awaited()?);
    print(5.0_f64.awaited()?);
    print(unawaited::value("ready").awaited()?);
    print(
        Value::from(Function::new(|[n]| Ok(count_down(&n))).named("count_down"))
            .call_method(&CALL, &[List::of([1.0]).into()])?
            .awaited()?,
    );
    if let Err(thrown) = attempt(|| {
        fiber::run_concurrently(List::of((
            Function::new(|[]| Ok(failing())).named("failing"),
            worker(&Str::from("other"), 5.0),
        )))?
        .awaited()?;
        Ok(())
    }) {
        let error = caught(thrown);
        print(error.get(&MESSAGE)?);
    }
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
