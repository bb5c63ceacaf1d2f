//! The methods of strings, on known types and on values of any type.

use std::process::ExitCode;

use rustward_ox::*;

static APPEND: Key = Key::new("append");
static APPEND_CHAR: Key = Key::new("append_char");
static BUILDER: Key = Key::new("Builder");
static LENGTH: Key = Key::new("length");
static NAME: Key = Key::new("$name");
static REPLACE: Key = Key::new("replace");
static TO_STR: Key = Key::new("$to_str");

fn show(value: &Value) -> Result<()> {
    io::puts(Str::from("[") + value.to_text()? + "]\n");
    Ok(())
}

fn script() -> Result<()> {
    let text = Str::from("  Hello, World\t\n");
    show(&Value::from(Str::template(
        "{}|{}|{}",
        [text.trimmed(), number_text(text.trimmed_start().length()), text.trimmed_end()],
    )))?;
    let word = text.trimmed();
    show(&Value::from(Str::template(
        "{} {} {} {}",
        [
            word.slice_from(7.0),
            word.slice(-5.0, -1.0),
            word.slice(9.0, 2.0),
            word.slice(-99.0, 99.0),
        ],
    )))?;
    show(&Value::from(word.to_upper() + " " + word.to_lower()))?;
    let first = word.byte_at(0.0)?;
    let beyond = word.byte_at(99.0)?;
    show(&Value::from(or_empty(first) + " " + bool_text(beyond.is_none())))?;
    show(&Value::from(Str::template(
        "{} {} {} {}",
        [
            word.char_at(0.0).to_text()?,
            word.char_at(-1.0).to_text()?,
            bool_text(word.char_at(-99.0).is_none()).into(),
            Str::from("é").char_at(0.0).to_text()?,
        ],
    )))?;
    show(&Value::from(Str::template(
        "{} {} {}",
        [
            number_text(word.find_byte(character_code('o'))),
            number_text(word.find_byte_from(character_code('o'), 5.0)),
            number_text(word.find_byte(character_code('z'))),
        ],
    )))?;
    show(&Value::from(Str::template(
        "{} {} {}",
        [
            number_text(word.find_last_byte(character_code('o'))),
            number_text(word.find_last_byte_from(character_code('o'), 7.0)),
            number_text(word.find_last_byte_from(character_code('H'), -99.0)),
        ],
    )))?;
    show(&Value::from(
        Str::from("7").padded_start_with(3.0, &Str::from("0"))?
            + Str::from("ab").padded_end_with(7.0, &Str::from("-="))?
            + Str::from("long").padded_start(2.0)?,
    ))?;
    show(&Value::from(Str::template(
        "{} {} {}",
        [
            number_text(Str::from("a").compare(&Str::from("d"))),
            number_text(Str::from("b").compare(&Str::from("b"))),
            number_text(Str::from("ab").compare(&Str::from("a"))),
        ],
    )))?;
    show(&Value::from(Str::from("a,b,,c,").split_on(&Str::from(",")).to_array()?.length()))?;
    show(
        &Str::from("one::two::")
            .split_on(&Str::from("::"))
            .convert(Value::from)
            .call_method(&TO_STR, &["|".into(), "<".into(), ">".into()])?,
    )?;
    show(&Value::from(
        Str::from("a-b-c").replaced(&Str::from("-"), &Str::from("+"))?
            + " "
            + Str::from("a-b-c")
                .call_method(&REPLACE, &["-".into(), "[$&$$]".into(), 2.0.into(), true.into()])?
                .to_text()?,
    ))?;
    show(&Value::from(
        Str::from("añb").byte_codes().joined(&Str::from(" "))?
            + " / "
            + Str::from("añb").code_points()?.joined(&Str::from(" "))?,
    ))?;
    show(&Value::from(
        global::string_from_byte(65.0)?
            + global::string_from_code_point(19990.0)?
            + Str::from("ñ").slice(0.0, 1.0)
            + Str::from("ñ").slice_from(1.0),
    ))?;
    show(&Value::from(Str::template(
        "{} {} {} {} {}",
        [
            number_text(global::number(Str::from("0x1f").to_number()?)),
            number_text(global::number(Str::from(" - 2.5e1 ").to_number()?)),
            number_text(global::number(Str::from("1_000").to_number()?)),
            number_text(global::number(Str::from("12px").to_number()?)),
            number_text(global::number(Str::from("").to_number()?)),
        ],
    )))?;

    for value in List::of((&word, 12.5, true)).items() {
        show(&Value::from(Str::template(
            "{} {} {}",
            [
                number_text(global::string(&value.to_text()?).length()),
                bool_text(global::is_string(&value)).into(),
                value.type_of()?.get(&NAME)?.to_text()?,
            ],
        )))?;
    }

    let builder = global::string_class().call_method(&BUILDER, &[])?;
    builder.call_method(&APPEND, &["count: ".into()])?;
    builder.call_method(&APPEND, &[3.0.into()])?;
    builder.call_method(&APPEND_CHAR, &[character_code('!').into()])?;
    show(&builder)?;
    builder.set(&LENGTH, 5.0)?;
    show(&Value::from(builder.to_text()? + " " + builder.get(&LENGTH)?.to_text()?))?;

    show(&Value::from(Str::template(
        "{} {} {} {} {} {}",
        [
            bool_text(chars::is_digit(character_code('7'))?).into(),
            bool_text(chars::is_letter(character_code('7'))?).into(),
            bool_text(chars::is_space(character_code('\u{b}'))?).into(),
            bool_text(chars::is_punctuation(character_code('_'))?).into(),
            bool_text(chars::is_ascii(200.0)?).into(),
            bool_text(chars::is_hex_digit(character_code('F'))?).into(),
        ],
    )))?;
    show(&Value::from(
        text_util::c_escape(&Str::from("say \"hi\"\n\u{1}"))
            + text_util::html_escape(&Str::from("<a href='x'>&</a>")),
    ))?;

    for mistake in List::from([
        Closure::new(|()| Ok(Some(Str::from("x").padded_start_with(3.0, &Str::from(""))?))),
        Closure::capturing((word.clone(),), |(word,), ()| word.byte_at(-1.0)),
        Closure::new(|()| Ok(Some(global::string_from_byte(256.0)?))),
    ])
    .items()
    {
        if let Err(error) = attempt(|| {
            mistake.call(())?;
            Ok(())
        }) {
            let error = caught(&error);
            show(&error)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
