//! Every kind of callback, and callbacks that change their array.

use std::process::ExitCode;

use rustward_wallaby::*;

static ID: Key = Key::new("id");

struct Helpers {
    odd: Value,
}

trace!(Helpers: odd);

struct Item {
    id: f64,
}

trace!(Item);

fn double(n: f64) -> f64 {
    n * 2.0
}

fn share(n: f64, _index: f64, all: &List<f64>) -> f64 {
    n / len(all)
}

fn callback(number: f64) -> f64 {
    math::floor(number)
}

fn callback_2(subject: &Str) -> Str {
    string::to_upper_case(subject)
}

fn callback_3(all: &List) -> List {
    all.clone()
}

fn callback_4(value: &str) {
    info(value);
}

fn largest(rest: &List<f64>) -> f64 {
    math::max_of(&rest.copied())
}

fn callback_5(sum: f64, _n: f64, index: f64, all: &List<f64>) -> f64 {
    sum.plus(all.item(index))
}

fn script() -> Result<()> {
    let helpers = Gc::new(Helpers {
        odd: Function::new(|[n]| Ok(remainder(n.to_number(), 2.0).into())).into(),
    });

    info(array::map(&List::from([1.0, 2.0]), |item, _| Ok(Value::from(double(item))))?);
    let values = List::from([1.0, 2.0]);
    info(array::map(&values, |item, index| Ok(Value::from(share(item, index, &values))))?);
    let values = List::from([1.5, -1.5]);
    info(array::map(&values, |item, _| Ok(Value::from(self::callback(item))))?);
    let values = List::from([Str::from("a")]);
    info(array::map(&values, |item, _| Ok(Value::from(callback_2(&item))))?);
    let values = List::of([1.0, 2.0, 3.0]);
    let callback = helpers.odd.clone();
    info(array::filter(&values, |item, index| {
        Ok(callback.call(&[item, index.into(), values.clone().into()])?.is_success())
    })?);
    let values = List::of([5.0]);
    info(array::map(&values, |item, index| {
        Ok(Value::from(callback_3(&List::of((item, index, values.clone())))))
    })?);
    info(array::filter(&List::of([0.0, 1.0, 2.0]), |n, _| -> Result<bool> {
        if n.greater(1.0) {
            return Ok(Str::from("yes").is_success());
        }
        Ok(None::<bool>.is_true())
    })?);
    info(array::map(&List::from([1.0]), |_n, _| Ok(UNDEFINED))?);
    info(array::map(&List::of([7.0]), |mut n, index| -> Result<Value> {
        let mut index = Value::from(index);
        index = (Str::from("at ") + index.to_text()).into();
        n = List::from([n]).into();
        Ok(List::from([index, n]).into())
    })?);
    let values = List::from([Str::from("x")]);
    array::for_each(&values, |item, _| {
        callback_4(&item);
        Ok(())
    })?;
    info(List::of((
        largest(&List::from([1.0, 9.0, 3.0])),
        math::min_of(&List::from([4.0, 2.0]).copied()),
        Value::from(Function::new(|[base, exponent]| {
            Ok(math::pow(base.to_number(), exponent.to_number()).into())
        }))
        .apply(&List::of([2.0, 5.0]).copied())?,
        math::max_of(&List::<Value>::new()),
    )));
    info(array::fold(
        &List::from([1.0, 2.0, 3.0]),
        |text, n, _| Ok(text + shown(decimal(n))),
        Str::new(),
    )?);
    let values = List::from([1.0, 2.0, 3.0]);
    info(array::reduce(&values, |total, item, index| Ok(callback_5(total, item, index, &values)))?);
    info(
        array::find(
            &List::from([Gc::new(Item { id: 1.0 }), Gc::new(Item { id: 2.0 })]),
            |item, _| Ok(item.id == 2.0),
        )?
        .having(&ID)?
        .id,
    );

    let growing = List::of([1.0, 2.0]);
    array::for_each(&growing, |n, _| {
        array::push(&growing, n);
        Ok(())
    })?;
    let shrinking = List::of([1.0, 2.0, 3.0, 4.0]);
    info(List::of((
        growing,
        array::filter(&shrinking, |_n, _| Ok(array::pop(&shrinking).is_success()))?,
    )));

    let unstable = List::of([3.0, 1.0, 2.0]);
    array::sort_by(&unstable, |a, b| -> Result<f64> {
        array::split_off(&unstable, 0.0);
        Ok(a.to_number() - b.to_number())
    })?;
    info(&unstable);
    info(array::sort_by(&List::of((3.0, UNDEFINED, 1.0)), |a, b| {
        Ok(b.to_number() - a.to_number())
    })?);
    info(len(&array::sort_by(&List::from([5.0, 3.0, 8.0, 1.0, 9.0, 2.0, 7.0]), |_a, _b| {
        Ok(math::random() - 0.5)
    })?));

    info(List::of((
        array::unique(&List::of((1.0, List::of([2.0]), 1.0, List::of([2.0]))), &UNDEFINED)?,
        array::unique(
            &List::of([1.0, 2.0, 3.0]),
            &Value::from(Function::new(|[n]| Ok(remainder(n.to_number(), 2.0).into()))),
        )?,
        array::with(&List::of([1.0, 2.0]), -1.0, Value::from(0.0))?,
    )));
    info(array::unique(
        &List::of(("a", "A", "b")),
        &Value::from(Function::new(|[a, b]| {
            Ok((string::to_lower_case(&a.expect_text()?)
                == string::to_lower_case(&b.expect_text()?))
            .into())
        })),
    )?);
    info(List::of([
        is_equal(&Value::from(List::of([1.0])), &Value::from(List::of([1.0])), &UNDEFINED)?,
        is_equal(
            &Value::from(1.0),
            &Value::from(2.0),
            &Value::from(Function::new(|[_a, _b]| Ok(true.into()))),
        )?,
    ]));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
