use std::process::ExitCode;

use rustward_gentee::*;

#[derive(Default)]
struct Spot {
    x: Slot<i64>,
    y: Slot<i64>,
}

trace!(Spot);
record!(Spot, "spot", x: "x", y: "y");

#[derive(Default)]
struct Rover {
    name: Slot<Str>,
    at: Slot<Gc<Spot>>,
    charge: Slot<f64>,
    log: Slot<List<Str>>,
    samples: Slot<Map<i64>>,
}

trace!(Rover);
record!(
    Rover, "rover", name: "name", at: "at", charge: "charge", log: "log", samples:
    "samples"
);

fn drive(unit: &Gc<Rover>, dx: i64, dy: i64) {
    let at = unit.at.get();
    at.x.set(at.x.get() + dx);
    let at = unit.at.get();
    at.y.set(at.y.get() + dy);
    unit.charge.set(unit.charge.get() - 0.25);
    unit.log.get().push(Str::of(dx) + "/" + dy);
}

fn describe(unit: &Gc<Rover>) -> Str {
    Str::template(
        "{} at {},{} charge {} log [{}]",
        [
            unit.name.get(),
            Str::of(unit.at.get().x.get()),
            Str::of(unit.at.get().y.get()),
            float_to_text(unit.charge.get()).into(),
            join(&unit.log.get(), " "),
        ],
    )
}

fn landed(name: &Str) -> Gc<Rover> {
    Gc::new(Rover {
        name: Slot::new(name.clone()),
        charge: Slot::new(1.0),
        at: Slot::new(Gc::new(Spot { x: Slot::new(5), y: Slot::new(5) })),
        ..Rover::default()
    })
}

fn script() -> Result<()> {
    let first = landed(&Str::from("Dune"));
    drive(&first, 1, -2);

    let twin = copy(&first);
    let same = first.clone();
    twin.name.set("Echo".into());
    drive(&twin, 10, 10);
    drive(&same, -3, 0);
    same.samples.get().set(&Str::from("basalt"), 2);
    print_line(&[&describe(&first)]);
    print_line(&[&describe(&twin)]);
    print_line(&[&first.samples.get().length(), &twin.samples.get().length()]);

    let places: Map<Gc<Spot>> = Map::new();
    let marker = Gc::new(Spot { y: Slot::new(4), ..Spot::default() });
    assign(&places.entry(&Str::from("ridge")), &marker)?;
    marker.x.set(99);
    assign(&places.entry(&Str::from("crater")), &marker)?;
    for (i, place) in (0_i64..).zip(places.values()) {
        print_line(&[&places.key_at(i)?, &place.x.get(), &place.y.get()]);
    }
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
