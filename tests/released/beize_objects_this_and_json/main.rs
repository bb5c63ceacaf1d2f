use std::process::ExitCode;

use rustward_beize::*;

static ACTIVE: Key = Key::new("active");
static BRIGHTEN: Key = Key::new("brighten");
static COLOUR: Key = Key::new("colour");
static FIGS: Key = Key::new("figs");
static ID: Key = Key::new("id");
static LIMES: Key = Key::new("limes");
static N7: Key = Key::new("7");
static NAME: Key = Key::new("name");
static OWNER: Key = Key::new("owner");
static PEARS: Key = Key::new("pears");
static PLUMS: Key = Key::new("plums");
static ROW: Key = Key::new("row");
static TAGS: Key = Key::new("tags");
static WATTS: Key = Key::new("watts");

fn script() -> Result<()> {
    let key = Str::from("colour");
    let lamp = with_methods(object_of(&[
        "watts".into(),
        40.0.into(),
        key.into(),
        "green".into(),
        7.0.into(),
        "lucky".into(),
        "brighten".into(),
        Function::method(|this, [by]| {
            this.set(&WATTS, this.get(&WATTS)?.add(&by)?)?;
            Ok(this.clone())
        })
        .into(),
    ]));
    print(format!(
        "{} {} {}",
        lamp.get(&COLOUR)?.to_text(),
        lamp.get(&WATTS)?.to_text(),
        lamp.index(7.0)?.to_text()
    ));
    print(lamp.get(&N7)?);
    print(
        lamp.call_method(&BRIGHTEN, &[10.0.into()])?
            .call_method(&BRIGHTEN, &[5.0.into()])?
            .get(&WATTS)?,
    );
    let object = lamp.get(&OWNER)?;
    print(
        (if object.is_null() { Value::Null } else { object.get(&NAME)? })
            .unless_null("no owner".into()),
    );

    // Properties added one by one keep their order.
    let stock = Value::from(Object::new());
    stock.set(&PEARS, 4.0)?;
    stock.set(&FIGS, 9.0)?;
    stock.set(&LIMES, 0.0)?;
    print(&stock);
    print_list(&object::keys(&stock)?);
    print_list(&object::values(&stock)?);
    print_list(&object::entries(&stock)?);

    object::delete_property(&stock, "figs")?;
    let spare = object::from(&stock)?;
    object::apply(&stock, &Value::from(Object::new().with(&PLUMS, 2.0)))?;
    print(&stock);
    print(&spare);

    let same = stock.clone();
    same.set(&PEARS, 5.0)?;
    print_list(&List::of((stock.get(&PEARS)?, same.equals(&stock), spare.equals(&stock))));

    let parsed = convert::decode_json(
        "{\"id\": 12, \"tags\": [\"x\", \"y\"], \"owner\": {\"active\": true}}",
    )?;
    print(parsed.get(&ID)?.add(1.0)?);
    print(parsed.get(&TAGS)?.index(1.0)?);
    print(parsed.get(&OWNER)?.get(&ACTIVE)?);
    print(convert::encode_json(
        Object::new().with(&ROW, List::of(("a\"b", 1.5, Value::Null, false))),
    )?);
    print(convert::encode_base64(&convert::encode_utf8("lamp"))?);
    print(convert::decode_utf8(&convert::decode_base64("c2hhZGU=")?)?);
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
