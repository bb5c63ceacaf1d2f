//! Reads the directives of a format template: `%[flags][width][.precision][[index]]verb`.

use super::Printable;
use super::Shape;
use super::verbs::{Directive, describe};

/// Rust's formatting takes no precision beyond 16 bits, and no real template comes near it.
const LARGEST_FIELD: usize = 60_000;

/// The template with its directives filled in. Mistakes show up in the text, as they do in Go.
pub(crate) fn render(template: &str, values: &[&dyn Printable]) -> Vec<u8> {
    let mut renderer =
        Renderer { rest: template, values, next: 0, reordered: false, output: Vec::new() };
    while let Some((text, rest)) = renderer.rest.split_once('%') {
        renderer.write(text);
        renderer.rest = rest;
        renderer.directive();
    }
    renderer.write(renderer.rest);
    renderer.list_unused();
    renderer.output
}

struct Renderer<'a> {
    rest: &'a str,
    values: &'a [&'a dyn Printable],
    next: usize,
    /// A template that picks values by index may leave some out.
    reordered: bool,
    output: Vec<u8>,
}

impl Renderer<'_> {
    fn write(&mut self, text: &str) {
        self.output.extend_from_slice(text.as_bytes());
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn directive(&mut self) {
        let mut directive = self.flags();
        let mut indices_fit = self.index();
        self.width(&mut directive);
        if self.eat('.') {
            indices_fit &= self.index();
            directive.precision = self.precision();
        }
        indices_fit &= self.index();

        let Some(verb) = self.rest.chars().next() else {
            return self.write("%!(NOVERB)");
        };
        self.eat(verb);
        match self.values.get(self.next) {
            _ if verb == '%' => self.write("%"),
            _ if !indices_fit => self.write(&format!("%!{verb}(BADINDEX)")),
            None => self.write(&format!("%!{verb}(MISSING)")),
            Some(value) => {
                self.next += 1;
                directive.apply(verb, *value, &mut self.output);
            }
        }
    }

    fn flags(&mut self) -> Directive {
        let rest = self.rest.trim_start_matches(['+', '-', '#', '0', ' ']);
        let flags = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        Directive {
            plus: flags.contains('+'),
            left: flags.contains('-'),
            alternate: flags.contains('#'),
            zeros: flags.contains('0'),
            space: flags.contains(' '),
            ..Directive::default()
        }
    }

    /// Reads an optional `[n]`, and says whether all is well with it.
    fn index(&mut self) -> bool {
        if !self.eat('[') {
            return true;
        }
        self.reordered = true;
        let Some((digits, rest)) = self.rest.split_once(']') else { return false };
        self.rest = rest;
        let index = digits.parse().ok().filter(|index| (1..=self.values.len()).contains(index));
        index.map(|index| self.next = index - 1).is_some()
    }

    fn width(&mut self, directive: &mut Directive) {
        if !self.eat('*') {
            directive.width = self.number();
        } else if let Some(width) = self.number_from_value() {
            directive.left |= width < 0;
            directive.width = width.unsigned_abs() as usize;
        } else {
            self.write("%!(BADWIDTH)");
        }
    }

    fn precision(&mut self) -> Option<usize> {
        if !self.eat('*') {
            return Some(self.number());
        }
        let precision = self.number_from_value().and_then(|number| usize::try_from(number).ok());
        if precision.is_none() {
            self.write("%!(BADPREC)");
        }
        precision
    }

    fn number(&mut self) -> usize {
        let rest = self.rest.trim_start_matches(|symbol: char| symbol.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        digits.parse().unwrap_or(0).min(LARGEST_FIELD)
    }

    fn number_from_value(&mut self) -> Option<i64> {
        let value = self.values.get(self.next)?;
        self.next += 1;
        match value.shape() {
            Shape::Int(number) if number.unsigned_abs() <= LARGEST_FIELD as u64 => Some(number),
            _ => None,
        }
    }

    fn list_unused(&mut self) {
        if self.reordered || self.next >= self.values.len() {
            return;
        }
        for (index, value) in self.values[self.next..].iter().enumerate() {
            self.write(if index == 0 { "%!(EXTRA " } else { ", " });
            describe(*value, &mut self.output);
        }
        self.write(")");
    }
}
