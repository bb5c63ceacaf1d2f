use std::process::ExitCode;

use rustward_hiko::*;

fn scale(x: f64, by: i64) -> f64 {
    float::multiply_int(x, by)
}

fn apply(f: &Value, x: i64) -> Value {
    value::call(f, &[x.into(), 2_i64.into()])
}

fn counter() -> Result<Value> {
    let count: Shared<i64> = Shared::new(0);
    let step = Value::from(Function::capturing((count.clone(),), |(count,), []| {
        count.set(int::add(count.get(), 1));
        Ok(count.get().into())
    }));
    value::try_call(&step, &[])?;
    Ok(step)
}

fn script() -> Result<()> {
    let numbers = List::of([3_i64, 1_i64, 2_i64]);
    numbers.push(value::multiply(array::get(&numbers, 0), 2_i64));
    array::set(&numbers, 1, value::add(array::get(&numbers, 1), 10_i64));
    let mut at: i64 = 0;
    array::set(
        &numbers,
        {
            let previous = at;
            at = int::add(previous, 1);
            previous
        },
        Value::from(7_i64),
    );
    print(&format!(
        "{} {} {at} {}",
        value::text(&numbers),
        array::len(&numbers),
        value::text(array::pop(&numbers))
    ));
    print(&value::text(value::add(
        List::of((1_i64, "two", List::of((3.5, true)))),
        List::of([List::<Value>::new()]),
    )));
    print(&format!(
        "{} {}",
        value::equal(List::of((1_i64, List::of([2_i64]))), List::of((1.0, List::of([2_i64]))),),
        value::contains(&Value::from(numbers), &Value::from(11_i64))
    ));
    print(&format!(
        "{} {} {} {}",
        int::divide(-7, 2),
        int::remainder(-7, 2),
        float::text(int::divide_float(7, 2.0)),
        float::text(float::multiply_int(2.5, 2))
    ));
    print(&format!(
        "{} {} {} {}",
        int::shift_left(1, 62),
        int::shift_right(-8, 1),
        (6_i64 & 3) | 8,
        !5_i64 ^ 255
    ));
    let value: i64 = 0;
    print(&format!(
        "{} {} {} {}",
        if int::is_truthy(value) { value } else { 5_i64 },
        value::text({
            let value: i64 = 1;
            if int::is_truthy(value) { Value::from("b") } else { Value::from(value) }
        }),
        !value::is_truthy(""),
        "a" < "b"
    ));
    print(&format!(
        "{} {} {}{}",
        int::add(value::to_int(&Value::from(3.9)), value::to_int(&Value::from("4"))),
        float::text(float::divide_int(value::to_float(&Value::from(1_i64)), 4)),
        value::text(12_i64),
        int::text(value::len("héllo"))
    ));
    print(&int::text(i64::MIN).to_string());
    print(&format!("{{{}}} \"é\"", 1000_i64));
    let pattern = Str::from("{}-{}");
    print(&format_values(&Value::from(pattern), &[1_i64.into(), format!("<{}>", 2_i64).into()]));
    let mut total = 0.0;
    total = expect::float(value::add(
        total,
        apply(
            &Value::from(Function::new(|[x, by]| {
                Ok(scale(expect::float(&x), expect::int(&by)).into())
            })),
            3,
        ),
    ));
    print(&float::text(total + 0.5).to_string());
    let tick = counter()?;
    print(&value::text(value::call(&tick, &[])));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
