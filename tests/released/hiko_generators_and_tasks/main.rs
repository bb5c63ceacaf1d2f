use std::process::ExitCode;

use rustward_hiko::*;

fn squares(count: i64) -> Value {
    generator(
        Function::new(move |[]| {
            for n in 1..=count {
                yield_value(int::multiply(n, n));
            }
            Ok(Value::Null)
        })
        .into(),
    )
}

fn sum_of_squares(count: i64) -> Value {
    let mut sum = Value::from(0_i64);
    for square in items(&squares(count)) {
        sum = value::add(&sum, &square);
    }
    sum
}

fn script() -> Result<()> {
    let manual = squares(1);
    let result: Value = match attempt(|| next(&manual)) {
        Ok(value) => value,
        Err(_) => 0_i64.into(),
    };
    print(&value::text(&result));
    let result: Value = match attempt(|| next(&manual)) {
        Ok(value) => value,
        Err(_) => 0_i64.into(),
    };
    print(&value::text(&result));

    let small = spawn(Function::new(|[]| Ok(sum_of_squares(3))).into());
    let large = spawn(Function::new(|[]| Ok(sum_of_squares(10))).into());
    print(&format!("{} {}", value::text(wait(&large)), value::text(wait(&small))));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
