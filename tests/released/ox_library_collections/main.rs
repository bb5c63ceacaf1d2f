//! Arrays, iterators, Dict and Set.

use std::process::ExitCode;

use rustward_ox::*;

static ADD: Key = Key::new("add");
static END: Key = Key::new("end");
static GET: Key = Key::new("get");
static HAS: Key = Key::new("has");
static INSERT: Key = Key::new("insert");
static LENGTH: Key = Key::new("length");
static NEXT: Key = Key::new("next");
static NOTE: Key = Key::new("note");
static PUSH: Key = Key::new("push");
static REMOVE: Key = Key::new("remove");
static TOP: Key = Key::new("top");
static TO_STR: Key = Key::new("$to_str");
static VALUE: Key = Key::new("value");
static VALUES: Key = Key::new("values");

fn show(value: &Str) {
    io::puts(value.clone() + "\n");
}

fn is_a(value: &Value, kind: &Value) -> Result<bool> {
    value.instance_of(kind)
}

fn stack_top(this: &Value) -> Result<Value> {
    this.item(this.get(&LENGTH)?.sub(1.0)?)
}

fn script() -> Result<()> {
    let numbers = List::of([5.0, 3.0, 9.0, 1.0]);
    show(&Str::template(
        "{} {} {} {}",
        [
            numbers.sort()?.to_text()?,
            number_text(numbers.find(&Value::from(9.0))),
            bool_text(numbers.has(&Value::from(4.0))).into(),
            numbers.slice(1.0, -1.0).to_text()?,
        ],
    ));
    show(&numbers.sort_with(|a, b| b.sub(&a))?.joined(&Str::from(" > "))?);
    numbers.remove_at(-1.0);
    show(&Str::template(
        "{} {} {}",
        [
            numbers.pop().to_text()?,
            numbers.to_text()?,
            bool_text(numbers.item_at(7.0)?.is_null()).into(),
        ],
    ));

    let mixed = List::of(("b", 10.0, "a"));
    mixed.call_method(&INSERT, &[1.0.into(), true.into(), Value::Null])?;
    mixed.insert_at(7.0, "far".into())?;
    show(&(mixed.to_text()? + " " + number_text(mixed.length())));
    mixed.remove_many(1.0, 99.0)?;
    mixed.set(&LENGTH, 3.0)?;
    mixed.set(&NOTE, "kept")?;
    show(&Str::template(
        "{} {} {}",
        [
            mixed.to_text()?,
            mixed.get(&NOTE)?.to_text()?,
            global::keys_of(&mixed)?.call_method(&TO_STR, &[" ".into()])?.to_text()?,
        ],
    ));
    let stack = class("Stack")
        .with_parent(global::array_class())?
        .with_getter(&TOP, Function::method(|this, []| stack_top(this)))?;
    let stack_2 = stack.call(&[])?;
    stack_2.call_method(&PUSH, &[1.0.into(), 2.0.into()])?;
    show(&Str::template(
        "{} {} {} {} {}",
        [
            stack_2.get(&TOP)?.to_text()?,
            bool_text(global::is_array(&stack_2)).into(),
            bool_text(is_a(&stack_2, &stack)?).into(),
            bool_text(is_a(&stack_2, &global::array_class())?).into(),
            bool_text(is_a(&Value::from(List::<Value>::new()), &stack)?).into(),
        ],
    ));

    // `select` reads a value to test it, and the loop reads it again.
    let calls = Shared::new(0.0);
    let squares = List::from([1.0, 2.0, 3.0, 4.0]).iter().map(Closure::capturing(
        (calls.clone(),),
        |(calls,), (n,): (f64,)| -> Result<Value> {
            calls.set(calls.get() + 1.0);
            Ok((n * n).into())
        },
    ));
    show(
        &(squares
            .select(Closure::new(|(it,): (Value,)| Ok(it.rem(2.0)? == 0.0)))?
            .to_array()?
            .to_text()?
            + " after "
            + number_text(calls.get())
            + " calls"),
    );

    let letters = Str::from("abc").iter().convert(Value::from);
    letters.call_method(&NEXT, &[])?;
    show(&Str::template(
        "{} {} {} {} {}",
        [
            letters.get(&VALUE)?.to_text()?,
            letters.get(&END)?.to_text()?,
            bool_text(is_a(&Value::from(letters.clone()), &global::iterator_class())?).into(),
            letters.to_array()?.to_text()?,
            letters.get(&END)?.to_text()?,
        ],
    ));

    let key = Value::from(Object::new());
    let table = global::dict();
    table.set_item(1.0, "number")?;
    table.set_item("1", "string")?;
    table.call_method(&ADD, &[key.clone(), "object".into()])?;
    table.call_method(&ADD, &[Value::Null, "null".into()])?;
    show(&Str::template(
        "{} {} {} {} {} {}",
        [
            table.item(1.0)?.to_text()?,
            table.item("1")?.to_text()?,
            table.call_method(&GET, &[key])?.to_text()?,
            bool_text(table.item(Object::new())?.is_null()).into(),
            table.item(Value::Null)?.to_text()?,
            table.get(&LENGTH)?.to_text()?,
        ],
    ));
    show(&Str::template(
        "{} {} {}",
        [
            table.call_method(&REMOVE, &[1.0.into()])?.to_text()?,
            table.call_method(&REMOVE, &[1.0.into()])?.to_text()?,
            table.call_method(&VALUES, &[])?.call_method(&TO_STR, &[",".into()])?.to_text()?,
        ],
    ));

    // A work list: each round removes its entry and adds another.
    let pending = global::set();
    pending.call_method(&ADD, &[0.0.into()])?;
    pending.call_method(&ADD, &[1.0.into()])?;
    let mut visited = 0.0;
    for job in each(&pending)? {
        let job = job?;
        visited += 1.0;
        pending.call_method(&REMOVE, from_ref(&job))?;
        if job.less(200.0)? {
            pending.call_method(&ADD, &[job.add(2.0)?])?;
        }
    }
    show(&Str::template(
        "{} {} {} {} {}",
        [
            number_text(visited),
            pending.get(&LENGTH)?.to_text()?,
            pending.call_method(&ADD, &[1.0.into()])?.to_text()?,
            pending.call_method(&ADD, &[1.0.into()])?.to_text()?,
            pending.call_method(&HAS, &[1.0.into()])?.to_text()?,
        ],
    ));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
