use std::process::ExitCode;

use rustward_wallaby::*;

static A: Key = Key::new("a");
static B: Key = Key::new("b");
static CITY: Key = Key::new("city");
static FLOORS: Key = Key::new("floors");
static LIFT: Key = Key::new("lift");
static NAME: Key = Key::new("name");
static ROOMS: Key = Key::new("rooms");
static SIZE: Key = Key::new("size");

fn script() -> Result<()> {
    let items = List::from([Str::from("red"), "green".into(), "blue".into()]);
    let first = items.item(0.0);
    let second = items.item(1.0);
    info(format!("{} {}", first.to_text(), second.to_text()));

    let items = List::of([10.0, 20.0, 30.0, 40.0]);
    let others = array::slice(&items, Some(1.0), None);
    info(stringify_json(&others)?);
    let items = List::from([Str::from("alone")]);
    let only = items.item(0.0);
    let none = array::slice(&items, Some(1.0), None);
    info(format!("{} {}", only.to_text(), decimal(len(&none))));

    let city = Str::from("Porto");
    let floors = 4.0;
    let building = Value::from(Object::new().with(&CITY, city).with(&FLOORS, floors));
    let source = building.to_map().merged(Object::new().with(&LIFT, false));
    let place = source.get(&CITY)?;
    let height = source.get(&FLOORS)?;
    info(format!("{} {}", place.to_text(), height.to_text()));

    // Later entries win.
    let taller = Value::from(Object::new().with(&FLOORS, 1.0))
        .merged(&building)
        .merged(Object::new().with(&FLOORS, 9.0));
    info(format!("{} {}", taller.get(&FLOORS)?.to_text(), building.get(&FLOORS)?.to_text()));
    info(stringify_json(List::of([0.0]).extended(&others).extended(&List::of([50.0])))?);

    // Arrays and maps are shared; a spread makes a shallow copy.
    let plan = Value::from(Object::new().with(
        &ROOMS,
        List::of((Object::new().with(&SIZE, 12.0), Object::new().with(&SIZE, 20.0))),
    ));
    let alias = plan.clone();
    let copy = plan.to_map();
    alias.get(&ROOMS)?.get_at(1.0)?.set(&SIZE, 25.0)?;
    copy.set(&NAME, "copy")?;
    info(stringify_json(&plan)?);
    info(stringify_json(&copy)?);

    info(List::of((1.0, List::of([2.0, 3.0]))).equals(List::of((1.0, List::of([2.0, 3.0])))));
    info(List::of([1.0, 2.0]).equals(List::of([2.0, 1.0])));
    info(
        Value::from(Object::new().with(&A, 1.0).with(&B, List::of([true])))
            .equals(Object::new().with(&B, List::of([true])).with(&A, 1.0)),
    );
    info(
        !Value::from(Object::new().with(&A, 1.0)).equals(Object::new().with(&A, 1.0).with(&B, 2.0)),
    );
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
