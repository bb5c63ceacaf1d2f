use std::process::ExitCode;

use rustward_beize::*;

fn nothing() {}

fn silent() {}

fn double(x: f64) -> f64 {
    x * 2.0
}

/// Missing arguments are null and extra ones are dropped.
fn pair(a: &Value, b: &Value) -> List {
    List::from([a.clone(), b.clone()])
}

fn factorial(n: f64) -> f64 {
    if n <= 1.0 { 1.0 } else { n * factorial(n - 1.0) }
}

/// A body may name a function that is declared later.
fn is_even(n: f64) -> bool {
    let _frame = keep_frame();
    if n == 0.0 { true } else { is_odd(n - 1.0) }
}

fn is_odd(n: f64) -> bool {
    let _frame = keep_frame();
    if n == 0.0 { false } else { is_even(n - 1.0) }
}

fn first_above(items: &List<f64>, limit: f64) -> Result<Option<f64>> {
    let mut i = 0.0;
    while i < items.length() {
        if items.item(i)?.greater(limit)? {
            return items.item(i);
        }
        i += 1.0;
    }
    Ok(None)
}

fn make_counter(step: f64) -> Closure<(), f64> {
    let total = Shared::new(0.0);
    Closure::capturing((total.clone(),), move |(total,), ()| -> Result<f64> {
        total.set(total.get() + step);
        Ok(total.get())
    })
}

fn compose(f: &Closure<(f64,), f64>, g: &Closure<(f64,), f64>) -> Closure<(f64,), f64> {
    Closure::capturing((f.clone(), g.clone()), |(f, g), (x,): (f64,)| g.call((f.call((x,))?,)))
}

/// An async function starts when it is awaited.
fn later(x: f64) -> Value {
    unawaited::new(Function::new(move |[]| {
        print(format!("running with {}", decimal(x)));
        Ok((x + 1.0).into())
    }))
}

fn script() -> Result<()> {
    nothing();
    print(Value::Null);
    silent();
    print(Value::Null);
    print(double(21.0));
    print_list(&pair(&Value::from(1.0), &Value::Null));
    print_list(&pair(&Value::from(1.0), &Value::from(2.0)));
    print(factorial(15.0));
    print(is_even(9.0));
    print(first_above(&List::from([2.0, 9.0, 14.0]), 5.0)?);
    print(first_above(&List::from([2.0, 9.0, 14.0]), 50.0)?);
    let by_two = make_counter(2.0);
    let by_ten = make_counter(10.0);
    by_two.call(())?;
    by_two.call(())?;
    print(format!("{} {}", decimal(by_two.call(())?), decimal(by_ten.call(())?)));
    print(
        compose(
            &Closure::new(|(x,): (f64,)| Ok(double(x))),
            &Closure::new(|(x,): (f64,)| Ok(x + 1.0)),
        )
        .call((5.0,))?,
    );
    print(Closure::new(|(a, b): (f64, f64)| Ok(a.powf(b))).call((2.0, 8.0))?);
    print(function::call(
        Function::new(|[a, b]| Ok(pair(&a, &b).into())).named("pair"),
        List::of(("x", "y")),
    )?);
    let pending = later(1.0);
    print("created");
    print(pending.awaited()?);
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
