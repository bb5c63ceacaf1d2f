//! Standard input and output.

use rustward_prelude::{Result, Str, input, output};

use crate::error::library_error;
use crate::files::Doing;
use crate::{Printable, Shape, trim_lines};

fn write(bytes: &[u8]) -> i64 {
    output::write_bytes(bytes);
    bytes.len() as i64
}

/// Prints values, with a space between two that are not strings. Returns the number of bytes.
#[doc(alias = "Print")]
pub fn print(values: &[&dyn Printable]) -> i64 {
    let mut text = Vec::with_capacity(64);
    let mut wants_space = false;
    for value in values {
        let is_text = matches!(value.shape(), Shape::Text(_));
        if wants_space && !is_text {
            text.push(b' ');
        }
        value.print_to(&mut text);
        wants_space = !is_text;
    }
    write(&text)
}

/// Prints values with spaces between them, and ends the line. Returns the number of bytes.
#[doc(alias = "Println")]
pub fn print_line(values: &[&dyn Printable]) -> i64 {
    let mut text = Vec::with_capacity(64);
    for value in values {
        value.print_to(&mut text);
        text.push(b' ');
    }
    text.pop();
    text.push(b'\n');
    write(&text)
}

/// Prints text without the white space around its lines, as `||text` does.
#[doc(alias = "PrintShift")]
pub fn print_trimmed(text: &str) -> i64 {
    write(trim_lines(text).as_bytes())
}

/// Prints a prompt and reads a line, without the white space around it.
#[doc(alias = "ReadString")]
pub fn read_string(prompt: &str) -> Result<Str> {
    output::write_str(prompt);
    let line =
        input::read_line().doing("read", "/dev/stdin")?.ok_or_else(|| library_error("EOF"))?;
    Ok(line.trim().into())
}

/// What stays visible of each line when a carriage return starts it again.
#[doc(alias = "ClearCarriage")]
pub fn clear_carriage(text: &str) -> Str {
    text.split_inclusive('\n').filter_map(|line| line.rsplit('\r').next()).collect()
}

/// Starts a progress counter. Only a program that embeds upstream's interpreter can show one.
#[doc(alias = "ProgressStart")]
pub fn start_progress(_total: i64, _kind: i64, _source: &str, _target: &str) -> i64 {
    0
}

/// Advances a progress counter, which shows nothing.
#[doc(alias = "Progress")]
pub fn advance_progress(_counter: i64, _step: i64) {}

/// Ends a progress counter, which shows nothing.
#[doc(alias = "ProgressEnd")]
pub fn end_progress(_counter: i64) {}
