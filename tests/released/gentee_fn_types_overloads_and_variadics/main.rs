use std::process::ExitCode;

use rustward_gentee::*;

#[derive(Default)]
struct Stage {
    title: Slot<Str>,
    action: Slot<Closure<(i64, i64), i64>>,
}

trace!(Stage: action);
record!(Stage, "stage", title: "title", action: "action");

fn larger(a: i64, b: i64) -> i64 {
    if a > b { a } else { b }
}

fn product(a: i64, b: i64) -> i64 {
    a * b
}

fn shout(text: &Str) {
    print_line(&[&to_upper(text)]);
}

fn fold(step: &Closure<(i64, i64), i64>, mut seed: i64, values: &List<i64>) -> Result<i64> {
    for value in values.items() {
        seed = step.call((seed, value))?;
    }
    Ok(seed)
}

fn pick(want_product: bool) -> Closure<(i64, i64), i64> {
    if want_product {
        return Closure::new(|(a, b): (i64, i64)| Ok(product(a, b)));
    }
    Closure::new(|(a, b): (i64, i64)| Ok(larger(a, b)))
}

fn kind(value: i64) -> Str {
    Str::from("int ") + value
}

fn kind_float(value: f64) -> Str {
    Str::from("float ") + float_to_text(value)
}

fn kind_str(value: &Str) -> Str {
    Str::from("str ") + value
}

fn kind_int_int(a: i64, b: i64) -> Str {
    kind(a) + " and " + kind(b)
}

fn kind_arr_int(values: &List<i64>) -> Str {
    Str::of(values.length()) + " ints"
}

fn kind_arr_str(values: &List<Str>) -> Str {
    Str::of(values.length()) + " strs"
}

fn script() -> Result<()> {
    let mut step = Closure::new(|(a, b): (i64, i64)| Ok(larger(a, b)));
    print_line(&[&fold(&step, 0, &List::from([3, 11, 7]))?, &fold(&step, -1, &List::new())?]);
    step = pick(true);
    print_line(&[&fold(&step, 1, &List::from([2, 3, 4]))?, &step.call((6, 7))?]);

    let last = Gc::new(Stage { title: Slot::new("peak".into()), action: Slot::new(pick(false)) });
    print_line(&[&last.title.get(), &fold(&last.action.get(), 2, &List::from([9, 4]))?]);

    let visit = Closure::new(|(text,): (Str,)| {
        shout(&text);
        Ok(())
    });
    visit.call(("called through a variable".into(),))?;

    let numbers: List<i64> = List::from([1, 2, 3]);
    let names = List::from([Str::from("a")]);
    print_line(&[&kind(2)]);
    print_line(&[&kind_float(2.5)]);
    print_line(&[&kind_str(&kind_str(&Str::from("two")))]);
    print_line(&[&kind_int_int(1, 2)]);
    print_line(&[&kind_arr_int(&numbers), &kind_arr_str(&names)]);
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
