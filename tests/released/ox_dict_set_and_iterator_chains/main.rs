use std::process::ExitCode;

use rustward_ox::*;

static A: Key = Key::new("a");
static ADD: Key = Key::new("add");
static B: Key = Key::new("b");
static BASE: Key = Key::new("base");
static CURRENT: Key = Key::new("current");
static DEL_PROP: Key = Key::new("del_prop");
static END: Key = Key::new("end");
static GET: Key = Key::new("get");
static HAS: Key = Key::new("has");
static INIT: Key = Key::new("$init");
static INSERT: Key = Key::new("insert");
static ITER: Key = Key::new("$iter");
static KEYS: Key = Key::new("keys");
static LENGTH: Key = Key::new("length");
static M: Key = Key::new("m");
static MAP: Key = Key::new("map");
static NEXT: Key = Key::new("next");
static REMOVE: Key = Key::new("remove");
static TO_ARRAY: Key = Key::new("to_array");
static TO_STR: Key = Key::new("$to_str");
static VALUE: Key = Key::new("value");
static VALUES: Key = Key::new("values");
static Z: Key = Key::new("z");

fn powers_init(this: &Value, base: &Value) -> Result<()> {
    this.set(&BASE, base)?;
    this.set(&CURRENT, 1.0)?;
    Ok(())
}

fn powers_end(this: &Value) -> Result<bool> {
    this.get(&CURRENT)?.greater(200.0)
}

fn powers_value(this: &Value) -> Result<Value> {
    this.get(&CURRENT)
}

fn powers_next(this: &Value) -> Result<()> {
    this.set(&CURRENT, this.get(&CURRENT)?.mul(this.get(&BASE)?)?)?;
    Ok(())
}

fn script() -> Result<()> {
    let stock = global::dict();
    stock.call_method(&ADD, &["plum".into(), 4.0.into()])?;
    stock.set_item("fig", 9.0)?;
    stock.call_method(&ADD, &["apple".into(), 0.0.into()])?;
    stock.set_item("plum", stock.item("plum")?.add(1.0)?)?;
    io::puts(Str::template(
        "{} {} {} {}\n",
        [
            stock.get(&LENGTH)?.to_text()?,
            stock.call_method(&GET, &["plum".into()])?.to_text()?,
            stock.item("fig")?.to_text()?,
            bool_text(stock.item("kiwi")?.is_null()).into(),
        ],
    ));

    stock.call_method(&REMOVE, &["fig".into()])?;
    stock.set_item("fig", 2.0)?;
    for item in each(&stock)? {
        let item = item?;
        let fruit = item.get_at(0.0)?;
        let count = item.get_at(1.0)?;
        io::puts(fruit.to_text()? + "=" + count.to_text()? + " ");
    }
    io::puts(Str::template(
        "\n{} / {}\n",
        [
            stock.call_method(&KEYS, &[])?.call_method(&TO_ARRAY, &[])?.to_text()?,
            stock.call_method(&VALUES, &[])?.call_method(&TO_ARRAY, &[])?.to_text()?,
        ],
    ));

    // Keys keep their type, and objects are keyed by identity.
    let token = List::of([1.0]);
    let mixed = global::dict();
    mixed.call_method(&ADD, &[1.0.into(), "number".into()])?;
    mixed.call_method(&ADD, &["1".into(), "string".into()])?;
    mixed.call_method(&ADD, &[true.into(), "bool".into()])?;
    mixed.call_method(&ADD, &[token.clone().into(), "array".into()])?;
    io::puts(Str::template(
        "{} {} {} {} {} [{}]\n",
        [
            mixed.get(&LENGTH)?.to_text()?,
            mixed.call_method(&GET, &[1.0.into()])?.to_text()?,
            mixed.call_method(&GET, &["1".into()])?.to_text()?,
            mixed.call_method(&GET, &[true.into()])?.to_text()?,
            mixed.call_method(&GET, &[token.into()])?.to_text()?,
            mixed.call_method(&GET, &[List::of([1.0]).into()])?.to_text()?,
        ],
    ));

    let seen = global::set();
    for letter in each_byte(&Str::from("mississippi")) {
        seen.call_method(&ADD, &[letter.into()])?;
    }
    io::puts(Str::template(
        "{} {} {} {}\n",
        [
            seen.get(&LENGTH)?.to_text()?,
            seen.call_method(&ITER, &[])?.call_method(&TO_STR, &["".into()])?.to_text()?,
            seen.call_method(&HAS, &["s".into()])?.to_text()?,
            seen.call_method(&HAS, &["z".into()])?.to_text()?,
        ],
    ));
    seen.call_method(&REMOVE, &["i".into()])?;
    io::puts(seen.call_method(&ITER, &[])?.call_method(&TO_ARRAY, &[])?.to_text()? + "\n");

    let numbers = List::of([7.0, 12.0, 3.0, 20.0, 8.0]);
    io::puts(
        numbers
            .iter()
            .select(Closure::new(|(it,): (Value,)| Ok(it.rem(2.0)? == 0.0)))?
            .map(Closure::new(|(it,): (Value,)| Ok(Value::from(it.div(2.0)?))))
            .to_array()?
            .to_text()?
            + "\n",
    );
    let powers = class("Powers")
        .with_parent(global::iterator_class())?
        .with_method(
            &INIT,
            Function::method(|this, [base]| {
                powers_init(this, &base)?;
                Ok(Value::Null)
            }),
        )?
        .with_getter(&END, Function::method(|this, []| Ok(powers_end(this)?.into())))?
        .with_getter(&VALUE, Function::method(|this, []| powers_value(this)))?
        .with_method(
            &NEXT,
            Function::method(|this, []| {
                powers_next(this)?;
                Ok(Value::Null)
            }),
        )?;
    io::puts(
        powers
            .call(&[3.0.into()])?
            .call_method(
                &MAP,
                &[Function::new(|[it]| Ok((Str::from("<") + it.to_text()? + ">").into())).into()],
            )?
            .call_method(&TO_STR, &[" ".into()])?
            .to_text()?
            + "\n",
    );

    numbers.sort()?;
    io::puts(Str::template(
        "{} {} {} {}\n",
        [
            numbers.to_text()?,
            number_text(numbers.find(&Value::from(8.0))),
            number_text(numbers.find(&Value::from(9.0))),
            bool_text(numbers.has(&Value::from(20.0))).into(),
        ],
    ));
    numbers.sort_with(|first, second| second.sub(&first))?;
    numbers.call_method(&INSERT, &[1.0.into(), 15.0.into(), 14.0.into()])?;
    numbers.remove_many(-2.0, 1.0)?;
    io::puts(Str::template(
        "{} {} popped {} left {}\n",
        [
            numbers.to_text()?,
            numbers.slice(1.0, 3.0).to_text()?,
            numbers.pop().to_text()?,
            number_text(numbers.length()),
        ],
    ));

    let record = Value::from(Object::new().with(&Z, 1.0).with(&A, 2.0).with(&M, 3.0));
    global::object_class().call_method(&DEL_PROP, &[record.clone(), "a".into()])?;
    record.set(&B, 4.0)?;
    io::puts(
        global::keys_of(&record)?.call_method(&TO_ARRAY, &[])?.to_text()?
            + " "
            + global::values_of(&record)?.call_method(&TO_ARRAY, &[])?.to_text()?
            + "\n",
    );
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
