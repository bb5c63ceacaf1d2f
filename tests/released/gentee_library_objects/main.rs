use std::process::ExitCode;

use rustward_gentee::*;

/// obj, JSON and the binary form of a struct.
#[derive(Default)]
struct Sample {
    name: Slot<Str>,
    count: Slot<i64>,
    skipped: Slot<List<i64>>,
    ratio: Slot<f64>,
}

trace!(Sample);
record!(
    Sample, "sample", name: "name", count: "count", skipped: "skipped", ratio:
    "ratio"
);

fn by_length(left: &Obj, right: &Obj) -> i64 {
    left.to_text().length() - right.to_text().length()
}

fn script() -> Result<()> {
    let config = from_json(
        "{\"tags\": [\"ccc\", \"a\", null, \"bb\"], \"size\": 2.50, \"big\": 1e21, \"note\": \"<a&b>\"}",
    )?;
    print_line(&[
        &to_json(&config)?,
        &config.length(),
        &config.get_key(&Str::from("size"))?.type_name(),
        &config.item_named(&Str::from("none"))?.text_or("absent"),
    ]);

    let same = config.get_key(&Str::from("tags"))?;
    let apart = copy(&config.get_key(&Str::from("tags"))?);
    same.push(Obj::from_text("dddd"))?;
    print_line(&[
        &sort_objects(
            &same.as_list()?,
            &Closure::new(|(left, right): (Obj, Obj)| Ok(by_length(&left, &right))),
        )?,
        &apart,
        &config.get_key(&Str::from("tags"))?.to_strings()?,
    ]);

    let nothing: Obj = Obj::new();
    print_line(&[
        &nothing,
        &nothing.to_text(),
        &nothing.type_name(),
        &nothing.is_nil(),
        &to_json(&nothing)?,
        &nothing.int_or(5)?,
    ]);
    print_line(&[
        &Obj::from_text("12").to_int()?,
        &Obj::from_int(3).to_float()?,
        &Obj::from_float(0.5).to_bool()?,
        &Obj::from_bool(true),
        &config.is_map(),
        &config.is_array(),
    ]);

    if let Err(error) = attempt(|| {
        from_json("{\"a\": x}")?;
        Ok(())
    }) {
        let err = caught(error);
        print_line(&[&err.text()]);
    }

    let before = Gc::new(Sample {
        name: Slot::new("é".into()),
        count: Slot::new(-300),
        ratio: Slot::new(0.25),
        skipped: Slot::new(List::from([1])),
    });
    let after: Gc<Sample> = Gc::default();
    decode_record(&encode_record(&before), &after)?;
    print_line(&[&to_hex(&encode_record(&before)), &after]);
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
