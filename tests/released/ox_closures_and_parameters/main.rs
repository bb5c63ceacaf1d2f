use std::process::ExitCode;

use rustward_ox::*;

static CALL: Key = Key::new("call");
static COLOUR: Key = Key::new("colour");
static SHOW: Key = Key::new("show");

struct Meter {
    tick: Closure<(Option<f64>,), f64>,
    read: Closure<(), f64>,
}

trace!(Meter: tick, read);

fn make_meter(start: Option<f64>) -> Gc<Meter> {
    let start = start.unwrap_or(0.0);
    let reading = Shared::new(start);
    Gc::new(Meter {
        tick: Closure::capturing(
            (reading.clone(),),
            |(reading,), (by,): (Option<f64>,)| -> Result<f64> {
                let by = by.unwrap_or(1.0);
                reading.set(reading.get() + by);
                Ok(reading.get())
            },
        ),
        read: Closure::capturing((reading.clone(),), |(reading,), ()| Ok(reading.get())),
    })
}

fn compose(f: &Closure<(f64,), f64>, g: &Closure<(f64,), f64>) -> Closure<(f64,), f64> {
    Closure::capturing((f.clone(), g.clone()), |(f, g), (x,): (f64,)| g.call((f.call((x,))?,)))
}

fn fold(items: &List, mut seed: Value, step: &Closure<(Value, Value), Value>) -> Result<Value> {
    for item in items.items() {
        seed = step.call((seed, item))?;
    }
    Ok(seed)
}

fn describe(head: &Value, tail: &List) -> Result<Str> {
    Ok(Str::template(
        "{} + {} more ({})",
        [head.to_text()?, number_text(tail.length()), tail.to_text()?],
    ))
}

fn count_args(argv: &List) -> f64 {
    argv.length()
}

fn count_args_value() -> Value {
    Function::variadic(|_, arguments| {
        let argv = rest_from(arguments, 0);
        Ok(count_args(&argv).into())
    })
    .named("count_args")
    .into()
}

fn pair(a: f64, b: Option<f64>) -> Result<Str> {
    Ok(Str::template("[{}|{}]", [number_text(a), b.to_text()?]))
}

/// A default is evaluated on each call and may use earlier parameters.
fn collect(item: f64, into: &Option<List>, label: &Option<Str>) -> Result<Str> {
    let into = into.clone().unwrap_or_default();
    let label = match label.clone() {
        Some(value) => value,
        None => Str::from("#") + number_text(item),
    };
    into.push(item.into());
    Ok(label + ":" + into.to_text()?)
}

fn script() -> Result<()> {
    let gas = make_meter(None);
    let water = make_meter(Some(100.0));
    gas.tick.call((None,))?;
    gas.tick.call((Some(5.0),))?;
    water.tick.call((None,))?;
    water.tick.call((Some(0.0),))?;
    io::puts(number_text(gas.read.call(())?) + " " + number_text(water.read.call(())?) + "\n");
    let inc_then_square = compose(
        &Closure::new(|(it,): (f64,)| Ok(it + 1.0)),
        &Closure::new(|(it,): (f64,)| Ok(it * it)),
    );
    io::puts(number_text(inc_then_square.call((6.0,))?) + "\n");
    io::puts(
        fold(
            &List::of([1.0, 2.0, 3.0, 4.0]),
            1.0.into(),
            &Closure::new(|(first, second): (Value, Value)| Ok(Value::from(first.mul(&second)?))),
        )?
        .to_text()?
            + " "
            + fold(
                &List::of(("a", "b")),
                ">".into(),
                &Closure::new(|(first, second): (Value, Value)| first.add(&second)),
            )?
            .to_text()?
            + "\n",
    );
    let extra = List::of([3.0, 4.0]);
    io::puts(
        describe(&Value::from(1.0), &List::new())?
            + "\n"
            + Value::from(
                Function::variadic(|_, arguments| {
                    let [head] = arguments_from(arguments);
                    let tail = rest_from(arguments, 1);
                    Ok(describe(&head, &tail)?.into())
                })
                .named("describe"),
            )
            .apply(Value::Null, List::of([1.0, 2.0]).with_items(&extra)?.with_item(5.0)?)?
            .to_text()?
            + "\n",
    );
    io::puts(Str::template(
        "{} {} {} {}\n",
        [
            count_args_value().call(&[])?.to_text()?,
            count_args_value().call(&[Value::Null, Value::Null])?.to_text()?,
            pair(1.0, None)?,
            pair(1.0, Some(2.0))?,
        ],
    ));
    io::puts(Str::template(
        "{} {} {}\n",
        [
            collect(1.0, &None, &None)?,
            collect(2.0, &None, &None)?,
            collect(3.0, &Some(List::of([0.0])), &Some(Str::from("given")))?,
        ],
    ));

    let lamp = Value::from(Object::new().with(&COLOUR, "green").with(
        &SHOW,
        Function::method(|this, [prefix]| {
            Ok((prefix.to_text()? + " " + this.get(&COLOUR)?.to_text()?).into())
        }),
    ));
    io::puts(
        lamp.call_method(&SHOW, &["is".into()])?.to_text()?
            + " / "
            + lamp
                .get(&SHOW)?
                .call_method(&CALL, &[Object::new().with(&COLOUR, "red").into(), "was".into()])?
                .to_text()?
            + "\n",
    );

    io::puts(number_text(Closure::new(|(n,): (f64,)| Ok(n * 3.0)).call((14.0,))?) + "\n");
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
