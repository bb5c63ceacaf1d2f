use std::process::ExitCode;

use rustward_beize::*;

fn script() -> Result<()> {
    let items = List::of([5.0, 3.0, 8.0]);
    items.push(3.0.into());
    items.push_all(&List::of([10.0, 1.0]));
    print_list(&items);
    print(items.length());
    print(items.pop());
    print_list(&List::from([items.item(0.0)?, items.item(4.0)?, items.item(99.0)?]));
    items.set_item(1.0, 4.0.into())?;
    print_list(&List::of((items.contains(8.0), items.index_of(3.0), items.last_index_of(7.0))));
    print_list(&items.reversed());
    print_list(&items.sublist(1.0, 3.0)?);
    print_list(&items.map(|x| x.multiply(&x))?);
    print_list(&items.filter(|x| Ok(x.modulo(2.0)? == 0.0))?);
    print(items.find(|x| x.greater(5.0))?);
    print(items.find(|x| x.greater(50.0))?);
    print_list(&List::from([
        items.find_index(|x| x.greater(5.0))?,
        items.find_last_index(|x| x.greater(5.0))?,
    ]));
    print(items.join(" < "));

    // Sorting has two spellings; both return a new list.
    print_list(&items.sorted(|a, b| a.subtract(&b))?);
    print_list(&items.sorted(|a, b| b.subtract(&a))?);
    print_list(&items);

    let mut sum = Value::from(0.0);
    for x in items.items() {
        sum = sum.add(&x)?;
    }
    print(&sum);

    // Lists are shared, and compared, by reference.
    let alias = items.clone();
    let copy = items.copied();
    alias.remove_all();
    print_list(&List::from([
        items.is_empty(),
        copy.is_not_empty(),
        alias.equals(&items),
        List::of([1.0]).equals(List::of([1.0])),
    ]));

    let repeats = List::from([Str::from("a"), "b".into(), "a".into(), "c".into(), "a".into()]);
    print_list(&repeats.unique());
    repeats.remove_each("a");
    print_list(&repeats);
    print_list(&List::from([List::of([1.0, 2.0]), List::of((3.0, List::of([4.0])))]).flat(1.0)?);
    print_list(&List::of((1.0, List::of((2.0, List::of((3.0, List::of([4.0]))))))).flat_deep()?);
    print_list(&list::generate(4.0, |i| Ok(i * 10.0))?);
    print_list(&list::filled(3.0, Str::from("-"))?);
    print_list(&list::from(&copy)?);
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
