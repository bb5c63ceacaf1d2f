use std::process::ExitCode;

use rustward_ox::*;

static ROBOT: Global<Value> = Global::new();
static NAMED: Global<Value> = Global::new();

static BUILT: Key = Key::new("built");
static CALL: Key = Key::new("call");
static CHARGE: Key = Key::new("#charge");
static CHARGE_2: Key = Key::new("charge");
static DOCK: Key = Key::new("DOCK");
static EMPTY: Key = Key::new("empty");
static GREET: Key = Key::new("greet");
static INF: Key = Key::new("$inf");
static INIT: Key = Key::new("$init");
static LIGHT: Key = Key::new("LIGHT");
static MAX_ARMS: Key = Key::new("MAX_ARMS");
static MODE: Key = Key::new("Mode");
static NAME: Key = Key::new("name");
static ROLE: Key = Key::new("role");
static SENSOR: Key = Key::new("Sensor");
static TAG: Key = Key::new("tag");
static TOUCH: Key = Key::new("TOUCH");
static TO_NUM: Key = Key::new("$to_num");
static TO_STR: Key = Key::new("$to_str");
static TWIN: Key = Key::new("twin");
static WALK: Key = Key::new("WALK");
static WHEELS: Key = Key::new("wheels");

struct Tariff {
    rate: f64,
}

trace!(Tariff);

fn named_init(this: &Value, name: &Value) -> Result<()> {
    this.set(&NAME, name)?;
    Ok(())
}

fn named_greet(this: &Value) -> Result<Str> {
    Ok(Str::from("I am ")
        + this.get(&NAME)?.to_text()?
        + ", "
        + this.call_method(&ROLE, &[])?.to_text()?)
}

fn named_role() -> Str {
    "a name".into()
}

fn named_tag() -> Str {
    "named".into()
}

fn powered_charge(this: &Value) -> Result<Value> {
    this.get(&CHARGE)
}

fn powered_set_charge(this: &Value, v: &Value) -> Result<()> {
    this.set(
        &CHARGE,
        if v.greater(100.0)? {
            Value::from(100.0)
        } else if v.less(0.0)? {
            Value::from(0.0)
        } else {
            v.clone()
        },
    )?;
    Ok(())
}

fn powered_empty(this: &Value) -> Result<bool> {
    Ok(this.get(&CHARGE)?.equals(0.0))
}

fn powered_tag() -> Str {
    "powered".into()
}

fn robot_twin(other: &Value) -> Result<Value> {
    ROBOT.get().call(&[(other.get(&NAME)?.to_text()? + "-2").into()])
}

fn robot_init(this: &Value, name: &Value) -> Result<()> {
    NAMED.get().get(&INF)?.get(&INIT)?.call_method(&CALL, &[this.clone(), name.clone()])?;
    this.set(&CHARGE_2, 50.0)?;
    ROBOT.get().set(&BUILT, ROBOT.get().get(&BUILT)?.add(1.0)?)?;
    Ok(())
}

fn robot_role() -> Str {
    "a robot".into()
}

fn robot_to_str(this: &Value) -> Result<Str> {
    Ok(Str::template("<{} {}%>", [this.get(&NAME)?.to_text()?, this.get(&CHARGE_2)?.to_text()?]))
}

fn robot_to_num(this: &Value) -> Result<Value> {
    this.get(&CHARGE_2)
}

fn scout_role(this: &Value) -> Result<Str> {
    Ok(ROBOT.get().get(&INF)?.get(&ROLE)?.call_method(&CALL, from_ref(this))?.to_text()?
        + " that scouts")
}

fn is_a(v: &Value, c: &Value) -> Result<Str> {
    if v.instance_of(c)? {
        return Ok("yes".into());
    }
    Ok("no".into())
}

// A function written inside a method keeps that method's this.

fn new_tariff(rate: f64) -> Gc<Tariff> {
    Gc::new(Tariff { rate })
}

fn tariff_apply(this: &Gc<Tariff>, amounts: &List<f64>) -> Result<List> {
    amounts
        .iter()
        .map(Closure::capturing((this.clone(),), |(this,), (it,): (f64,)| {
            Ok(Value::from(it * this.rate))
        }))
        .to_array()
}

fn script() -> Result<()> {
    ROBOT.set(Value::Null);
    NAMED.set(
        class("Named")
            .with_method(
                &INIT,
                Function::method(|this, [name]| {
                    named_init(this, &name)?;
                    Ok(Value::Null)
                }),
            )?
            .with_method(&GREET, Function::method(|this, []| Ok(named_greet(this)?.into())))?
            .with_method(&ROLE, Function::new(|[]| Ok(named_role().into())))?
            .with_method(&TAG, Function::new(|[]| Ok(named_tag().into())))?,
    );
    let powered = class("Powered")
        .with_accessor(
            &CHARGE_2,
            Function::method(|this, []| powered_charge(this)),
            Function::method(|this, [v]| {
                powered_set_charge(this, &v)?;
                Ok(Value::Null)
            }),
        )?
        .with_getter(&EMPTY, Function::method(|this, []| Ok(powered_empty(this)?.into())))?
        .with_method(&TAG, Function::new(|[]| Ok(powered_tag().into())))?;
    ROBOT.set(
        class("Robot")
            .with_parent(NAMED.get())?
            .with_parent(&powered)?
            .with_variable(&BUILT, 0.0)?
            .with_constant(&MAX_ARMS, 4.0)?
            .with_static_method(&TWIN, Function::new(|[other]| robot_twin(&other)))?
            .with_enum("Mode", &["IDLE".into(), "WALK".into(), "DOCK".into()])?
            .with_bitfield("Sensor", &["LIGHT".into(), "SOUND".into(), "TOUCH".into()])?
            .with_method(
                &INIT,
                Function::method(|this, [name]| {
                    robot_init(this, &name)?;
                    Ok(Value::Null)
                }),
            )?
            .with_method(&ROLE, Function::new(|[]| Ok(robot_role().into())))?
            .with_method(&TO_STR, Function::method(|this, []| Ok(robot_to_str(this)?.into())))?
            .with_method(&TO_NUM, Function::method(|this, []| robot_to_num(this)))?,
    );
    let scout = class("Scout")
        .with_parent(ROBOT.get())?
        .with_method(&ROLE, Function::method(|this, []| Ok(scout_role(this)?.into())))?;

    let r = ROBOT.get().call(&["rex".into()])?;
    let s = scout.call(&["sam".into()])?;
    io::puts(
        r.call_method(&GREET, &[])?.to_text()?
            + "\n"
            + s.call_method(&GREET, &[])?.to_text()?
            + "\n",
    );
    io::puts(Str::from("later parent wins: ") + r.call_method(&TAG, &[])?.to_text()? + "\n");

    r.set(&CHARGE_2, r.get(&CHARGE_2)?.add(70.0)?)?;
    s.set(&CHARGE_2, s.get(&CHARGE_2)?.sub(70.0)?)?;
    io::puts(Str::template(
        "{} {} {} {}\n",
        [r.to_text()?, r.get(&EMPTY)?.to_text()?, s.to_text()?, s.get(&EMPTY)?.to_text()?],
    ));
    io::puts(Str::template(
        "as numbers: {} {}\n",
        [number_text(r.sub(&s)?), number_text(r.mul(2.0)?)],
    ));
    io::puts(
        ROBOT.get().call_method(&TWIN, from_ref(&r))?.to_text()?
            + " built "
            + ROBOT.get().get(&BUILT)?.to_text()?
            + "\n",
    );

    io::puts(Str::template(
        "{} {} {} {}\n",
        [
            ROBOT.get().get(&DOCK)?.to_text()?,
            ROBOT.get().get(&MODE)?.item(ROBOT.get().get(&WALK)?)?.to_text()?,
            ROBOT.get().get(&TOUCH)?.to_text()?,
            ROBOT
                .get()
                .get(&SENSOR)?
                .item(ROBOT.get().get(&LIGHT)?.bit_or(ROBOT.get().get(&TOUCH)?)?)?
                .to_text()?,
        ],
    ));
    io::puts(Str::template(
        "{} {} {} {} {}\n",
        [
            is_a(&s, &scout)?,
            is_a(&s, &ROBOT.get())?,
            is_a(&s, &NAMED.get())?,
            is_a(&s, &powered)?,
            is_a(&r, &scout)?,
        ],
    ));
    io::puts(Str::template(
        "{} {} {} {} {}\n",
        [
            is_a(&Value::from(1.0), &global::number_class())?,
            is_a(&Value::from("1"), &global::number_class())?,
            is_a(&Value::from(List::<Value>::new()), &global::array_class())?,
            bool_text(s.type_of()?.equals(&scout)).into(),
            bool_text(s.type_of()?.equals(ROBOT.get())).into(),
        ],
    ));

    for attempt in List::from([
        Closure::capturing((r.clone(),), |(r,), ()| {
            r.set(&EMPTY, true)?;
            Ok(())
        }),
        Closure::new(|()| {
            ROBOT.get().set(&MAX_ARMS, 6.0)?;
            Ok(())
        }),
    ])
    .items()
    {
        if let Err(error) = rustward_ox::attempt(|| {
            attempt.call(())?;
            io::puts("allowed\n");
            Ok(())
        }) {
            let e = caught(&error);
            io::puts(Str::from("refused: ") + is_a(&e, &global::access_error_class())? + "\n");
        }
    }
    io::puts(tariff_apply(&new_tariff(3.0), &List::from([1.0, 2.0]))?.to_text()? + "\n");
    io::puts(Str::from("missing property is null: ") + bool_text(r.get(&WHEELS)?.is_null()) + "\n");
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
