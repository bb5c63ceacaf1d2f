//! Monthly payroll for a small company: a class hierarchy with accessors.

use std::process::ExitCode;

use rustward_ox::*;

const TAX_FREE: f64 = 1000.0;
const TAX_RATE: f64 = 0.25;

static EMPLOYEE: Global<Value> = Global::new();

static ADD: Key = Key::new("add");
static BASE_PAY: Key = Key::new("base_pay");
static BONUS: Key = Key::new("#bonus");
static BONUS_2: Key = Key::new("bonus");
static CALL: Key = Key::new("call");
static DEPT: Key = Key::new("dept");
static GET: Key = Key::new("get");
static GROSS: Key = Key::new("gross");
static HEADS: Key = Key::new("heads");
static HOURS: Key = Key::new("hours");
static INF: Key = Key::new("$inf");
static INIT: Key = Key::new("$init");
static LENGTH: Key = Key::new("length");
static MANAGER: Key = Key::new("manager");
static MESSAGE: Key = Key::new("message");
static NAME: Key = Key::new("name");
static NET: Key = Key::new("net");
static PUSH: Key = Key::new("push");
static RATE: Key = Key::new("rate");
static TITLE: Key = Key::new("title");
static TOTAL: Key = Key::new("total");
static TO_STR: Key = Key::new("$to_str");
static YEARLY: Key = Key::new("yearly");

// Anyone who is paid.

fn employee_init(this: &Value, name: &Value, dept: &Value) -> Result<()> {
    this.set(&NAME, name)?;
    this.set(&DEPT, dept)?;
    this.set(&MANAGER, Value::Null)?;
    this.set(&BONUS, 0.0)?;
    Ok(())
}

/// The bonus may never be negative.
fn employee_bonus(this: &Value) -> Result<Value> {
    this.get(&BONUS)
}

fn employee_set_bonus(this: &Value, v: &Value) -> Result<()> {
    if v.less(0.0)? {
        return Err(Error::new(global::range_error(
            Str::from("negative bonus for ") + this.get(&NAME)?.to_text()?,
        )?));
    }
    this.set(&BONUS, v)?;
    Ok(())
}

fn employee_base_pay() -> f64 {
    0.0
}

fn employee_title() -> Str {
    "employee".into()
}

fn employee_gross(this: &Value) -> Result<Value> {
    this.call_method(&BASE_PAY, &[])?.add(this.get(&BONUS_2)?)
}

fn employee_net(this: &Value) -> Result<f64> {
    let taxable = math::max(0.0, this.get(&GROSS)?.sub(TAX_FREE)?);
    this.get(&GROSS)?.sub(taxable * TAX_RATE)
}

fn employee_to_str(this: &Value) -> Result<Str> {
    Ok(this.get(&NAME)?.to_text()? + " (" + this.call_method(&TITLE, &[])?.to_text()? + ")")
}

// Paid a twelfth of a yearly salary.

fn salaried_init(this: &Value, name: &Value, dept: &Value, yearly: &Value) -> Result<()> {
    EMPLOYEE
        .get()
        .get(&INF)?
        .get(&INIT)?
        .call_method(&CALL, &[this.clone(), name.clone(), dept.clone()])?;
    this.set(&YEARLY, yearly)?;
    Ok(())
}

fn salaried_base_pay(this: &Value) -> Result<f64> {
    this.get(&YEARLY)?.div(12.0)
}

fn salaried_title() -> Str {
    "salaried".into()
}

// Paid by the hour, and half as much again above 160 hours.

fn hourly_init(
    this: &Value,
    name: &Value,
    dept: &Value,
    rate: &Value,
    hours: &Value,
) -> Result<()> {
    EMPLOYEE
        .get()
        .get(&INF)?
        .get(&INIT)?
        .call_method(&CALL, &[this.clone(), name.clone(), dept.clone()])?;
    this.set(&RATE, rate)?;
    this.set(&HOURS, hours)?;
    Ok(())
}

fn hourly_base_pay(this: &Value) -> Result<f64> {
    let overtime = math::max(0.0, this.get(&HOURS)?.sub(160.0)?);
    this.get(&RATE)?.mul(this.get(&HOURS)?.add(overtime * 0.5)?)
}

fn hourly_title() -> Str {
    "hourly".into()
}

/// Group items by the key that a function gives.
fn group_by(items: &List, key_of: &Closure<(Value,), Value>) -> Result<Value> {
    let groups = global::dict();
    for item in items.items() {
        let key = key_of.call((item.clone(),))?;
        if groups.call_method(&GET, from_ref(&key))?.is_null() {
            groups.call_method(&ADD, &[key.clone(), List::<Value>::new().into()])?;
        }
        groups.call_method(&GET, &[key])?.call_method(&PUSH, &[item])?;
    }
    Ok(groups)
}

fn script() -> Result<()> {
    EMPLOYEE.set(
        class("Employee")
            .with_method(
                &INIT,
                Function::method(|this, [name, dept]| {
                    employee_init(this, &name, &dept)?;
                    Ok(Value::Null)
                }),
            )?
            .with_accessor(
                &BONUS_2,
                Function::method(|this, []| employee_bonus(this)),
                Function::method(|this, [v]| {
                    employee_set_bonus(this, &v)?;
                    Ok(Value::Null)
                }),
            )?
            .with_method(&BASE_PAY, Function::new(|[]| Ok(employee_base_pay().into())))?
            .with_method(&TITLE, Function::new(|[]| Ok(employee_title().into())))?
            .with_getter(&GROSS, Function::method(|this, []| employee_gross(this)))?
            .with_getter(&NET, Function::method(|this, []| Ok(employee_net(this)?.into())))?
            .with_method(&TO_STR, Function::method(|this, []| Ok(employee_to_str(this)?.into())))?,
    );
    let salaried = class("Salaried")
        .with_parent(EMPLOYEE.get())?
        .with_method(
            &INIT,
            Function::method(|this, [name, dept, yearly]| {
                salaried_init(this, &name, &dept, &yearly)?;
                Ok(Value::Null)
            }),
        )?
        .with_method(&BASE_PAY, Function::method(|this, []| Ok(salaried_base_pay(this)?.into())))?
        .with_method(&TITLE, Function::new(|[]| Ok(salaried_title().into())))?;
    let hourly = class("Hourly")
        .with_parent(EMPLOYEE.get())?
        .with_method(
            &INIT,
            Function::method(|this, [name, dept, rate, hours]| {
                hourly_init(this, &name, &dept, &rate, &hours)?;
                Ok(Value::Null)
            }),
        )?
        .with_method(&BASE_PAY, Function::method(|this, []| Ok(hourly_base_pay(this)?.into())))?
        .with_method(&TITLE, Function::new(|[]| Ok(hourly_title().into())))?;

    let ada = salaried.call(&["Ada".into(), "eng".into(), 96000.0.into()])?;
    let staff = List::from([
        ada.clone(),
        salaried.call(&["Brian".into(), "eng".into(), 72000.0.into()])?,
        hourly.call(&["Cleo".into(), "ops".into(), 20.0.into(), 170.0.into()])?,
        hourly.call(&["Dev".into(), "ops".into(), 18.0.into(), 40.0.into()])?,
    ]);
    staff.item_at(1.0)?.set(&MANAGER, &ada)?;
    staff.item_at(2.0)?.set(&MANAGER, ada)?;

    for item in
        List::from([List::of(("Ada", 500.0)), List::of(("Cleo", -20.0)), List::of(("Dev", 50.0))])
            .items()
    {
        let name = item.item_at(0.0)?;
        let amount = item.item_at(1.0)?;
        for e in staff.items() {
            if !e.get(&NAME)?.equals(&name) {
                continue;
            }
            if let Err(error) = attempt(|| {
                e.set(&BONUS_2, &amount)?;
                Ok(())
            }) {
                let err = caught(&error);
                io::puts(Str::from("skipped: ") + err.get(&MESSAGE)?.to_text()? + "\n");
            }
        }
    }

    let summary: List = List::new();
    for item in each(&group_by(&staff, &Closure::new(|(e,): (Value,)| e.get(&DEPT)))?)? {
        let item = item?;
        let dept = item.get_at(0.0)?;
        let members = item.get_at(1.0)?;
        io::puts(Str::from("== ") + dept.to_text()? + " ==\n");
        let mut total = Value::from(0.0);
        for e in each(&members)? {
            let e = e?;
            let object = e.get(&MANAGER)?;
            let value = if object.is_null() { Value::Null } else { object.get(&NAME)? };
            let boss = if value.is_truthy() { value } else { Value::from("-") };
            io::puts(Str::template(
                "{} {} {}  {}\n",
                [
                    global::string(&e.to_text()?).padded_end(18.0)?,
                    e.get(&GROSS)?.format("9.2f")?,
                    e.get(&NET)?.format("9.2f")?,
                    boss.to_text()?,
                ],
            ));
            total = total.add(e.get(&NET)?)?;
        }
        summary.push(
            Object::new()
                .with(&DEPT, dept)
                .with(&HEADS, members.get(&LENGTH)?)
                .with(&TOTAL, total)
                .into(),
        );
    }
    io::puts(json::to_text(&summary)? + "\n");
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
