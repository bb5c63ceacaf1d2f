//! The script's command line: `-name value...`, `-name=value` and `-name:value`, then a tail.

use rustward_prelude::{List, Result, Str, script_arguments};

use crate::error::library_error;
use crate::format::quoted;

fn only_dashes(word: &str) -> bool {
    word.bytes().all(|byte| byte == b'-')
}

/// What follows the last option, or a word of dashes alone.
fn tail(words: &[Str]) -> Option<Vec<Str>> {
    let is_option = |word: &Str| word.as_str().starts_with('-');
    let separator = words.iter().position(|word| is_option(word) && only_dashes(word));
    let start = separator.or_else(|| words.iter().rposition(is_option)).map_or(0, |last| last + 1);
    (start < words.len()).then(|| words[start..].to_vec())
}

fn unquoted(value: &[u8]) -> &[u8] {
    match value {
        [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => inner,
        _ => value,
    }
}

/// The values of an option, if it is there.
fn option(name: &str) -> Option<Vec<Str>> {
    let words = script_arguments();
    if only_dashes(name) {
        return tail(&words);
    }
    let flag = if name.starts_with('-') { name.to_owned() } else { format!("-{name}") };
    let options = words.iter().take_while(|word| word.as_str() != "-");
    options.enumerate().find_map(|(index, word)| {
        let rest = word.as_bytes().strip_prefix(flag.as_bytes())?;
        if rest.is_empty() {
            let values = words[index + 1..].iter();
            return Some(
                values.take_while(|word| !word.as_str().starts_with('-')).cloned().collect(),
            );
        }
        let [b'=' | b':', value @ ..] = rest else { return None };
        Some(if value.is_empty() { Vec::new() } else { vec![Str::from_bytes(unquoted(value))] })
    })
}

/// Every word of the command line.
#[doc(alias = "Args")]
pub fn all_arguments() -> List<Str> {
    script_arguments().into_iter().collect()
}

/// How many words the command line has.
#[doc(alias = "ArgCount")]
pub fn argument_count() -> i64 {
    script_arguments().len() as i64
}

/// The words after the options.
#[doc(alias = "ArgsTail")]
pub fn trailing_arguments() -> List<Str> {
    option_values("")
}

/// Whether an option is given. Here and below, the name may go without its dash.
#[doc(alias = "IsArg")]
pub fn has_option(name: &str) -> bool {
    option(name).is_some()
}

/// Every value of an option.
#[doc(alias = "Args")]
pub fn option_values(name: &str) -> List<Str> {
    List::from(option(name).unwrap_or_default())
}

/// The first value of an option, or an empty string.
#[doc(alias = "Arg")]
pub fn option_value(name: &str) -> Str {
    option_value_or(name, "")
}

/// The first value of an option, or `default` if the option is not given.
#[doc(alias = "Arg")]
pub fn option_value_or(name: &str, default: &str) -> Str {
    option(name).map_or_else(|| default.into(), |all| all.into_iter().next().unwrap_or_default())
}

/// The first value of an option as a decimal integer, or `default` if the option is not given.
#[doc(alias = "Arg")]
pub fn option_int_or(name: &str, default: i64) -> Result<i64> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    let value = option_value_or(name, &default.to_string());
    value.as_str().parse().map_err(|error: std::num::ParseIntError| {
        let overflowed = matches!(error.kind(), PosOverflow | NegOverflow);
        let reason = if overflowed { "value out of range" } else { "invalid syntax" };
        let value = quoted(value.as_bytes(), '"');
        library_error(format_args!("strconv.ParseInt: parsing {value}: {reason}"))
    })
}
