//! Times, formats, regular expressions, paths and JSON give what upstream's interpreter gives.
//!
//! Each line of `as_upstream.jsonl` is a function, its arguments and upstream's result, with `!`
//! before the text of an error. The calls were generated at random, and run with `TZ=UTC`.

#![cfg(all(feature = "time", feature = "regexp"))]

use rustward_gentee::*;

fn call(function: &str, arguments: &[Str]) -> Result<Str> {
    let int = |index: usize| arguments[index].parse::<i64>().unwrap();
    let float = |index: usize| arguments[index].parse::<f64>().unwrap();
    Ok(match (function, arguments) {
        ("FormatDate", [layout, ..]) => {
            format_time(layout, &date_time(int(1), int(2), int(3), int(4), int(5), int(6))).into()
        }
        ("FormatUnix", [layout, _]) => format_time(layout, &time_from_unix(int(1))).into(),
        ("ParseTime", [layout, text]) => Str::of(time_to_unix(&parse_time(layout, text)?)),
        ("FormatInt", [template, _]) => format_text(template, &[&int(1)]),
        ("FormatFloat", [template, _]) => format_text(template, &[&float(1)]),
        ("FormatStr", [template, text]) => format_text(template, &[text]),
        ("FormatMany", [template, _, text, ..]) => {
            format_text(template, &[&int(1), text, &float(3), &int(4)])
        }
        ("Match", [text, pattern]) => Str::of(regexp_matches(text, pattern)?),
        ("FindFirstRegExp", [text, pattern]) => join(&regexp_find_first(text, pattern)?, "|"),
        ("ReplaceRegExp", [text, pattern, new]) => regexp_replace(text, pattern, new)?,
        ("JoinPath", [first, second, third]) => paths::join(&[first, second, third]),
        ("BaseName", [path]) => paths::base_name(path),
        ("Dir", [path]) => paths::parent(path),
        ("Ext", [path]) => paths::extension(path),
        ("MatchPath", [pattern, name]) => Str::of(path_matches(pattern, name)?),
        ("Json", [text]) => to_json(&from_json(text)?)?.into(),
        _ => panic!("the table calls {function}, which the test does not know"),
    })
}

#[test]
fn recorded_calls_give_the_recorded_results() -> Result {
    set_environment("TZ", "UTC")?;
    for line in include_str!("as_upstream.jsonl").lines() {
        let row = from_json(line)?.to_strings()?.to_vec();
        let [function, arguments @ .., expected] = row.as_slice() else { panic!("{line}") };
        let result = call(function, arguments)
            .unwrap_or_else(|error| Str::from("!") + &caught(error).text());
        assert_eq!(result, *expected, "{line}");
    }
    Ok(())
}
