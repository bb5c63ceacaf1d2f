use std::process::ExitCode;

use rustward_wallaby::*;

fn show(value: &List) -> Result<()> {
    info(stringify_json(value)?);
    Ok(())
}

fn callback(item: &str, i: f64, all: &List<Str>) {
    info(format!("{}/{} {item}", decimal(i + 1.0), decimal(len(all))));
}

fn script() -> Result<()> {
    let queue = List::of([4.0, 7.0]);
    info(array::push_all(&queue, &List::of([10.0, 1.0])));
    info(array::unshift(&queue, &List::of([9.0])));
    info(format!("{} {}", array::pop(&queue).to_text(), array::shift(&queue).to_text()));
    show(&queue)?;
    show(&array::splice(&queue, 1.0, 1.0, &List::of([20.0, 3.0])))?;
    show(&queue)?;
    info(array::at(&queue, -1.0));
    show(&array::slice(&queue, Some(1.0), Some(-1.0)))?;
    show(&array::concat_all(&queue, &List::of((List::of([5.0]), List::of(["six"])))))?;
    show(&List::of((
        array::includes(&queue, Value::from(20.0), None),
        array::index_of(&queue, Value::from(3.0), None),
        array::last_index_of(&queue, Value::from(99.0), None),
    )))?;

    show(&array::map(&queue, |n, i| Ok(Value::from(n.to_number() * i)))?)?;
    show(&array::filter(&queue, |n, _| Ok(remainder(n.to_number(), 2.0) == 0.0))?)?;
    show(&List::from([
        array::find(&queue, |n, _| Ok(n.greater(5.0)))?,
        array::find_last(&queue, |n, _| Ok(n.greater(5.0)))?,
    ]))?;
    show(&List::of([
        array::find_index(&queue, |n, _| Ok(n.greater(5.0)))?,
        array::find_last_index(&queue, |n, _| Ok(n.greater(50.0)))?,
    ]))?;
    info(array::find(&queue, |n, _| Ok(n.greater(50.0)))?.is_null());
    show(&List::of([
        array::every(&queue, |n, _| Ok(n.greater(2.0)))?,
        array::some(&queue, |n, _| Ok(n.greater(20.0)))?,
    ]))?;
    info(array::fold(&queue, |sum, n, _| Ok(sum.add(&n)), Value::from(100.0))?);
    let values = List::from([Str::from("x"), "y".into()]);
    array::for_each(&values, |item, index| {
        callback(&item, index, &values);
        Ok(())
    })?;

    // Without a comparator the items are compared as text. Both forms sort in place.
    array::sort(&queue);
    show(&queue)?;
    array::sort_by(&queue, |a, b| Ok(a.to_number() - b.to_number()))?;
    show(&queue)?;
    array::reverse(&queue);
    info(array::join(&queue, " > "));
    info(array::to_string(&queue));

    show(&array::flat(&List::of((1.0, List::of((2.0, List::of((3.0, List::of([4.0]))))))), None)?)?;
    show(&array::flat(
        &List::of((1.0, List::of((2.0, List::of((3.0, List::of([4.0]))))))),
        Some(3.0),
    )?)?;
    show(&array::flat_map(&List::from([1.0, 2.0]), |n, _| {
        Ok(Value::from(List::of([n, n * 10.0])))
    })?)?;
    show(&array::fill(&List::of([1.0, 2.0, 3.0, 4.0]), Value::from(0.0), Some(1.0), Some(3.0)))?;
    show(&array::copy_within(&List::of([1.0, 2.0, 3.0, 4.0, 5.0]), 0.0, Some(3.0), None))?;
    show(&List::of([array::is_array(&queue), array::is_array("queue")]))?;
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
