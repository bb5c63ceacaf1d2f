use std::process::ExitCode;

use rustward_gentee::*;

/// Strings count characters, not bytes.
fn reason(text: &Str) -> Str {
    let mut outcome = Str::from("fine");
    if let Err(error) = attempt(|| {
        parse_int(text)?;
        Ok(())
    }) {
        let err = caught(error);
        outcome = format_text("%d %s", &[&err.id(), &err.text()]);
    }
    outcome
}

#[allow(clippy::approx_constant, reason = "the script's own digits")]
fn script() -> Result<()> {
    let mut word = Str::from("naïve café");
    print_line(&[
        &word.length(),
        &find(&word, "café"),
        &find(&word, "tea"),
        &leftmost(&word, 3),
        &rightmost(&word, 4),
        &leftmost(&word, 99),
    ]);
    print_line(&[
        &substring(&word, 2, 3)?,
        &substring(&word, 6, 0)?,
        &substring(&word, 5, -2)?,
        &char_to_text(word.char_at(2)?),
    ]);
    word = word.with_char(2, 'i')?;
    print_line(&[
        &word,
        &to_upper("straße é"),
        &to_lower("ÉCOLE"),
        &repeat_text("ab", 3)?,
        &replace("a-b-c", "-", "+"),
    ]);
    print_line(&[
        &split("a,b,,c", ","),
        &split("día", ""),
        &split("", ",").length(),
        &replace("ab", "", "."),
    ]);
    print_line(&[&split_lines("one\r\ntwo\n"), &join(&split("1 2 3", " "), ", ")]);
    print_line(&[
        &trim("xxhixy", "xy"),
        &trim_left("xxhix", "x"),
        &trim_right("xhixx", "x"),
        &trim_space(" \t hi\n"),
    ]);
    print_line(&[
        &has_prefix(&word, "nai"),
        &has_suffix(&word, "fe"),
        &text_to_bool("FALSE"),
        &text_to_bool("0"),
        &text_to_bool("no"),
    ]);
    print_line(&[
        &parse_int("0x1f")?,
        &parse_int("-017")?,
        &parse_int("0b101")?,
        &parse_int("1_000")?,
        &parse_int("+7")?,
        &parse_float("2.5e3")?,
    ]);
    print_line(&[
        &reason(&Str::from("12a")),
        &reason(&Str::from("1__0")),
        &reason(&Str::from("9223372036854775808")),
        &reason(&Str::from("-9223372036854775808")),
    ]);
    print_line(&[
        &clear_carriage("10%\r50%\rdone\nnext"),
        &round(2.5),
        &round(-2.5),
        &round_to(3.14159, 2),
        &floor(-0.5),
    ]);
    print_line(&[
        &context_expand("#missing#")?,
        &context_set("who", "world")?,
        &context_set("line", "hello #who#")?,
        &context_expand("# #line#!")?,
    ]);
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
