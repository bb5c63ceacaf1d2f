use std::process::ExitCode;

use rustward_beize::*;

static SHAPE: Global<Value> = Global::new();
static RECTANGLE: Global<Value> = Global::new();

static AREA: Key = Key::new("area");
static CONSTRUCTOR: Key = Key::new("__constructor__");
static COUNT: Key = Key::new("count");
static DESCRIBE: Key = Key::new("describe");
static DESCRIBE_ALL: Key = Key::new("describeAll");
static FAMILY: Key = Key::new("family");
static FOR_EACH: Key = Key::new("forEach");
static HEIGHT: Key = Key::new("height");
static JOIN: Key = Key::new("join");
static MADE: Key = Key::new("made");
static MAP: Key = Key::new("map");
static MESSAGE: Key = Key::new("message");
static NAME: Key = Key::new("name");
static NAME_2: Key = Key::new("__name__");
static STEP: Key = Key::new("step");
static TO_STRING: Key = Key::new("__toString__");
static WIDTH: Key = Key::new("width");

struct This {
    total: Slot<f64>,
}

trace!(This);

impl This {
    /// A function inside a method sees the method's `this`.
    fn add_all(&self, prices: &List<f64>) -> f64 {
        for price in prices.items() {
            let value = self.total.get() + price;
            self.total.set(value);
        }
        self.total.get()
    }
}

fn shape_name() -> Str {
    "Shape".into()
}

fn shape_describe_all(shapes: &Value) -> Result<Value> {
    shapes
        .call_method(&MAP, &[Function::new(|[shape]| shape.call_method(&DESCRIBE, &[])).into()])?
        .call_method(&JOIN, &["; ".into()])
}

fn shape_constructor(this: &Value, name: &Value) -> Result<()> {
    this.set(&NAME, name)?;
    SHAPE.get().set(&MADE, SHAPE.get().get(&MADE)?.add(1.0)?)?;
    Ok(())
}

fn shape_area() -> f64 {
    0.0
}

fn shape_describe(this: &Value) -> Result<Str> {
    Ok(format!(
        "{} of area {}",
        this.get(&NAME)?.to_text(),
        this.call_method(&AREA, &[])?.to_text()
    )
    .into())
}

fn rectangle_constructor(this: &Value, width: &Value, height: &Value) -> Result<()> {
    this.call_inherited(&SHAPE.get(), &CONSTRUCTOR, &["rectangle".into()])?;
    this.set(&WIDTH, width)?;
    this.set(&HEIGHT, height)?;
    Ok(())
}

fn rectangle_area(this: &Value) -> Result<f64> {
    this.get(&WIDTH)?.multiply(this.get(&HEIGHT)?)
}

fn square_family() -> Result<Value> {
    Ok(RECTANGLE.get().get(&MADE)?.unless_null("statics are not inherited".into()))
}

fn square_constructor(this: &Value, side: &Value) -> Result<()> {
    this.call_inherited(&RECTANGLE.get(), &CONSTRUCTOR, &[side.clone(), side.clone()])?;
    this.set(&NAME, "square")?;
    Ok(())
}

fn square_describe(this: &Value) -> Result<Str> {
    Ok(Str::from("a ") + this.call_inherited(&RECTANGLE.get(), &DESCRIBE, &[])?.to_text())
}

fn square_to_string(this: &Value) -> Result<Str> {
    Ok(format!("Square({})", this.get(&WIDTH)?.to_text()).into())
}

fn step(this: &Value) -> Result<Value> {
    let value = this.get(&COUNT)?.add(1.0)?;
    this.set(&COUNT, &value)?;
    Ok(value)
}

fn script() -> Result<()> {
    SHAPE.set(Value::Null);
    SHAPE.set(
        new_class()
            .with_static(&NAME_2, Function::new(|[]| Ok(shape_name().into())).named("shape_name"))
            .with_static(&MADE, 0.0)
            .with_static(
                &DESCRIBE_ALL,
                Function::new(|[shapes]| shape_describe_all(&shapes)).named("shape_describe_all"),
            )
            .with_method(
                &CONSTRUCTOR,
                Function::method(|this, [name]| {
                    shape_constructor(this, &name)?;
                    Ok(Value::Null)
                })
                .named("shape_constructor"),
            )
            .with_method(&AREA, Function::new(|[]| Ok(shape_area().into())).named("shape_area"))
            .with_method(
                &DESCRIBE,
                Function::method(|this, []| Ok(shape_describe(this)?.into()))
                    .named("shape_describe"),
            ),
    );
    RECTANGLE.set(
        subclass_of(&SHAPE.get())?
            .with_method(
                &CONSTRUCTOR,
                Function::method(|this, [width, height]| {
                    rectangle_constructor(this, &width, &height)?;
                    Ok(Value::Null)
                })
                .named("rectangle_constructor"),
            )
            .with_method(
                &AREA,
                Function::method(|this, []| Ok(rectangle_area(this)?.into()))
                    .named("rectangle_area"),
            ),
    );
    let square = subclass_of(&RECTANGLE.get())?
        .with_static(&FAMILY, Function::new(|[]| square_family()).named("square_family"))
        .with_method(
            &CONSTRUCTOR,
            Function::method(|this, [side]| {
                square_constructor(this, &side)?;
                Ok(Value::Null)
            })
            .named("square_constructor"),
        )
        .with_method(
            &DESCRIBE,
            Function::method(|this, []| Ok(square_describe(this)?.into())).named("square_describe"),
        )
        .with_method(
            &TO_STRING,
            Function::method(|this, []| Ok(square_to_string(this)?.into()))
                .named("square_to_string"),
        );

    let square_2 = square.call(&[3.0.into()])?;
    print(
        SHAPE.get().call_method(
            &DESCRIBE_ALL,
            &[List::from([
                SHAPE.get().call(&["point".into()])?,
                RECTANGLE.get().call(&[2.0.into(), 5.0.into()])?,
                square_2.clone(),
            ])
            .into()],
        )?,
    );
    print(SHAPE.get().get(&MADE)?);
    print(square.call_method(&FAMILY, &[])?);
    print_list(&List::from([
        square_2.is(&square)?,
        square_2.is(SHAPE.get())?,
        SHAPE.get().call(&["x".into()])?.is(&square)?,
        1.0_f64.is(number::global())?,
        Str::from("").is(list::global())?,
    ]));
    print_list(&List::from([
        square_2.clone(),
        SHAPE.get().call(&["x".into()])?,
        RECTANGLE.get().call(&[1.0.into(), 2.0.into()])?,
        SHAPE.get(),
        square.clone(),
    ]));
    print(Str::from("as text: ") + square_2.to_text());
    print_list(&List::from([type_of(&square_2), type_of(SHAPE.get()), type_of(&square)]));

    // A method that is read without a call remembers its object.
    let area = square_2.get(&AREA)?;
    square_2.set(&WIDTH, 4.0)?;
    print(area.call(&[])?);
    let counter = with_methods(
        Object::new()
            .with(&COUNT, 0.0)
            .with(&STEP, Function::method(|this, []| self::step(this)).named("step")),
    );
    let step = counter.get(&STEP)?;
    step.call(&[])?;
    List::of([1.0, 2.0]).call_method(&FOR_EACH, &[counter.get(&STEP)?])?;
    print_list(&List::of((counter.get(&COUNT)?, step.equals(counter.get(&STEP)?))));
    let basket = Gc::new(This { total: Slot::new(0.0) });
    print(basket.add_all(&List::from([3.0, 4.0])));

    if let Err(thrown) = attempt(|| {
        print(1.0_f64.is(2.0)?);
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
