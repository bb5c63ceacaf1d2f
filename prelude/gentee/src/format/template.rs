//! Reads the directives of a format template: `%[flags][width][.precision][[index]]verb`.

use super::Printable;
use super::Shape;
use super::verbs::Directive;

/// Go's limit on a width or a precision.
const LARGEST_FIELD: usize = 1_000_000;

/// The template with its directives filled in. Mistakes show up in the text, as they do in Go.
pub(crate) fn render(template: &str, values: &[&dyn Printable]) -> Vec<u8> {
    let mut renderer = Renderer { rest: template, values, ..Renderer::default() };
    while let Some((text, rest)) = renderer.rest.split_once('%') {
        renderer.write(text);
        renderer.rest = rest;
        renderer.directive();
    }
    renderer.write(renderer.rest);
    renderer.list_unused();
    renderer.output
}

#[derive(Default)]
struct Renderer<'a> {
    rest: &'a str,
    values: &'a [&'a dyn Printable],
    next: usize,
    /// A template that picks values by index may leave some out.
    reordered: bool,
    /// Whether the present directive has an index that is malformed, out of range or out of place.
    has_bad_index: bool,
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
        self.has_bad_index = false;
        // An index picks the value for the `*` or the verb that comes right after it.
        let mut follows_index = self.index();
        if self.eat('*') {
            self.width_from_value(&mut directive);
            follows_index = false;
        } else if let Some(width) = self.number() {
            directive.width = width;
            self.has_bad_index |= follows_index;
        }
        if self.rest.len() > 1 && self.eat('.') {
            self.has_bad_index |= follows_index;
            follows_index = self.index() && !self.rest.starts_with('*');
            directive.precision = self.precision();
        }
        if !follows_index {
            self.index();
        }

        let Some(verb) = self.rest.chars().next() else {
            return self.write("%!(NOVERB)");
        };
        self.eat(verb);
        match self.values.get(self.next) {
            _ if verb == '%' => self.write("%"),
            _ if self.has_bad_index => self.write(&format!("%!{verb}(BADINDEX)")),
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

    /// Reads an optional `[n]`, and says whether there was a well-formed one.
    fn index(&mut self) -> bool {
        if !self.eat('[') {
            return false;
        }
        self.reordered = true;
        let mut number = None;
        if let Some((digits, rest)) = self.rest.split_once(']').filter(|_| self.rest.len() > 1) {
            number = digits.parse::<usize>().ok().filter(|_| !digits.starts_with('+'));
            self.rest = rest;
        }
        match number.filter(|number| (1..=self.values.len()).contains(number)) {
            Some(number) => self.next = number - 1,
            None => self.has_bad_index = true,
        }
        number.is_some()
    }

    fn width_from_value(&mut self, directive: &mut Directive) {
        let Some(width) = self.number_from_value() else { return self.write("%!(BADWIDTH)") };
        directive.left |= width < 0;
        directive.width = width.unsigned_abs() as usize;
    }

    fn precision(&mut self) -> Option<usize> {
        if !self.eat('*') {
            return self.number().or(Some(0));
        }
        let precision = self.number_from_value().and_then(|number| usize::try_from(number).ok());
        if precision.is_none() {
            self.write("%!(BADPREC)");
        }
        precision
    }

    /// At a number that is far too large, Go gives up on the rest of the template.
    fn number(&mut self) -> Option<usize> {
        let rest = self.rest.trim_start_matches(|symbol: char| symbol.is_ascii_digit());
        let digits =
            Some(&self.rest[..self.rest.len() - rest.len()]).filter(|own| !own.is_empty())?;
        let number = digits.parse().ok().filter(|number| number / 10 <= LARGEST_FIELD);
        self.rest = if number.is_some() { rest } else { "" };
        number
    }

    fn number_from_value(&mut self) -> Option<i64> {
        let value = self.values.get(self.next)?;
        self.next += 1;
        match value.shape() {
            Shape::Int(number) if number.unsigned_abs() <= LARGEST_FIELD as u64 => Some(number),
            Shape::Bool(flag) => Some(flag.into()),
            _ => None,
        }
    }

    fn list_unused(&mut self) {
        if self.reordered || self.next >= self.values.len() {
            return;
        }
        for (index, value) in self.values[self.next..].iter().enumerate() {
            self.write(if index == 0 { "%!(EXTRA " } else { ", " });
            Directive::default().describe(*value, &mut self.output);
        }
        self.write(")");
    }
}
