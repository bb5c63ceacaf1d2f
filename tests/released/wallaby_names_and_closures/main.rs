//! Which declaration a name means, and what a closure keeps of it.

use std::process::ExitCode;

use rustward_wallaby::*;

static LEVEL: Global<Value> = Global::new();
static AMOUNT: Global<Option<f64>> = Global::new();
static WORD: Global<Str> = Global::new();
static READERS: Global<List<Closure<(), f64>>> = Global::new();

static A: Key = Key::new("a");

#[allow(dead_code, reason = "the script does not read every field")]
struct Record {
    level: Value,
    amount: Option<f64>,
    readers: List<Closure<(), f64>>,
    width: f64,
    area: f64,
}

trace!(Record: level, readers);

/// A function sees a variable declared after it, and undefined until then.
fn report() {
    info(Str::from("level ") + LEVEL.get().to_text());
}

fn late() {
    info(Str::from("amount ") + AMOUNT.get().to_text());
}

fn factorial(n: f64) -> f64 {
    if n < 2.0 { 1.0 } else { n * factorial(n - 1.0) }
}

fn is_even(n: f64) -> bool {
    let _frame = keep_frame();
    n == 0.0 || is_odd(n - 1.0)
}

fn is_odd(n: f64) -> bool {
    let _frame = keep_frame();
    n != 0.0 && is_even(n - 1.0)
}

fn report_2(n: f64) -> Str {
    let _frame = keep_frame();
    if n == 0.0 { "own name".into() } else { report_2(n - 1.0) }
}

fn outer(base: f64) -> Result<f64> {
    let extra: Shared<Option<f64>> = Shared::new(None);
    let inner: Shared<Option<Closure<(f64,), f64>>> = Shared::new(None);
    inner.set(Some(Closure::capturing(
        (extra.clone(), inner.clone()),
        move |(extra, inner), (n,): (f64,)| -> Result<f64> {
            if n == 0.0 {
                Ok(base.plus(extra.get()))
            } else {
                inner.get().required()?.call((n - 1.0,))
            }
        },
    )));
    extra.set(Some(2.0));
    inner.get().required()?.call((3.0,))
}

fn read() -> Str {
    WORD.get()
}

/// Missing arguments are undefined, and surplus ones are still evaluated.
fn pair(a: &Value, b: &Value) -> List {
    List::from([a.clone(), b.clone()])
}

fn pair_value() -> Value {
    Function::new(|[a, b]| Ok(pair(&a, &b).into())).named("pair").into()
}

fn tail(_: &Value, rest: &List) -> List {
    rest.clone()
}

fn variables(width: f64) -> f64 {
    let area = width * width;
    Gc::new(Record {
        level: LEVEL.get(),
        amount: AMOUNT.get(),
        readers: READERS.get(),
        width,
        area,
    })
    .area
}

fn script() -> Result<()> {
    LEVEL.set(UNDEFINED);
    AMOUNT.set(None);
    report();
    LEVEL.set(1.0.into());
    report();
    LEVEL.set("again".into());
    report();

    // The same goes for a function that is declared after its variable.
    late();
    AMOUNT.set(Some(5.0));
    late();

    // A declaration starts after its value, which still sees the outer name or the library's.
    {
        let level = LEVEL.get().to_text() + "!";
        let keys = rustward_wallaby::keys(Object::new().with(&A, 1.0))?;
        let len =
            array::map(&List::from([Str::from("ab")]), |word, _| Ok(Value::from(text_len(&word))))?;
        info(format!("{level} {} {}", keys.to_text(), len.to_text()));
    }

    // Closures may call themselves and each other.
    {
        info(format!("{} {}", decimal(factorial(10.0)), is_even(9.0).to_text()));
    }

    // A closure's own name hides an outer one.
    {
        info(report_2(2.0));
    }
    info(outer(40.0)?);

    // A closure sees a second declaration in the same block.
    {
        WORD.set("first".into());
        WORD.set("second".into());
        info(self::read());
    }

    // Each round has its own counter, also when the body moves it.
    READERS.set(List::new());
    let mut i = 0.0;
    while i < 6.0 {
        'round: {
            let i_2 = Shared::new(i);
            let outcome = guarded(|| -> Result<Flow> {
                array::push(
                    &READERS.get(),
                    Closure::capturing((i_2.clone(),), |(i_2,), ()| Ok(i_2.get())),
                );
                if i_2.get() == 1.0 {
                    i_2.set(i_2.get() + 2.0);
                    return Ok(Flow::Break);
                }
                Ok(Flow::Next)
            });
            i = i_2.get();
            if let Flow::Break = outcome? {
                break 'round;
            }
        }
        i += 1.0;
    }
    info(array::map(&READERS.get(), |read, _| Ok(Value::from(read.call(())?)))?);
    info(pair(&Value::from(1.0), &UNDEFINED));
    info(pair_value().call(&[1.0.into(), 2.0.into(), {
        info("surplus");
        UNDEFINED
    }])?);
    info(pair_value().apply(&List::of([7.0, 8.0, 9.0]).copied())?);
    info(
        Value::from(
            Function::variadic(|_, arguments| {
                let [unnamed] = arguments_from(arguments);
                let rest = rest_from(arguments, 1);
                Ok(tail(&unnamed, &rest).into())
            })
            .named("tail"),
        )
        .apply(&List::of([0.0]).extended(&List::of([1.0, 2.0])).extended(&List::of([3.0])))?,
    );
    info(variables(3.0));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
