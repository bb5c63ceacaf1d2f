//! Reads the names, strings and character data of XML, and expands the references in them.

use std::cell::{Cell, RefCell};

use super::characters::{is_name_character, is_name_start, is_space};
use super::source::{Position, Source};
use crate::input_text::InputText;
use crate::internal::*;
use crate::tokens::push_code;

/// Parameter entities that refer to each other in a circle end here.
const DEEPEST_ENTITY: usize = 1_000;

pub(super) struct Scanner {
    document: RefCell<Source>,
    /// The parameter entities that are being read, innermost last.
    entities: RefCell<Vec<Source>>,
    /// The script's function from an entity's name to its text.
    resolver: Value,
    expands_parameters: Cell<bool>,
    /// The first and the last character of the last name or string, or of the last fault.
    text_span: Cell<(Position, Position)>,
}

trace!(Scanner: resolver);

impl State for Scanner {
    const NOUN: &str = "a XML input";
}

impl Scanner {
    pub(super) fn new(input: InputText, resolver: Value) -> Self {
        let (entities, expands_parameters, text_span) = Default::default();
        Self {
            document: Source::new(input).into(),
            entities,
            resolver,
            expands_parameters,
            text_span,
        }
    }

    pub(super) fn expand_parameters(&self, expands: bool) {
        self.expands_parameters.set(expands);
    }

    /// Lets go of the text. What is read afterwards is the end.
    pub(super) fn close(&self) {
        self.entities.take();
        self.document.replace(Source::new(InputText::of_text(Str::new())));
    }

    fn with_source<T>(&self, work: impl FnOnce(&mut Source) -> T) -> T {
        work(self.entities.borrow_mut().last_mut().unwrap_or(&mut self.document.borrow_mut()))
    }

    fn position(&self) -> Position {
        self.with_source(|source| source.position)
    }

    fn location(&self, (first, last): (Position, Position)) -> Object {
        let numbers = [
            ("first_line", first.line),
            ("first_column", first.column),
            ("last_line", last.line),
            ("last_column", last.column),
        ];
        let file = self.with_source(|source| source.input.name());
        let numbers =
            numbers.into_iter().map(|(name, number)| (name, Value::Number(number as f64)));
        numbers
            .chain([("file", file.into())])
            .map(|(name, value)| (Value::from(name), value))
            .collect()
    }

    pub(super) fn current_location(&self) -> Object {
        self.location((self.position(), self.position()))
    }

    pub(super) fn text_location(&self) -> Object {
        self.location(self.text_span.get())
    }

    fn syntax_error(&self, message: impl Into<Str>) -> Error {
        self.text_span.set((self.position(), self.position()));
        SYNTAX_ERROR.raise(message)
    }

    fn read_literally(&self) -> Option<char> {
        loop {
            let character = self.with_source(Source::read);
            if character.is_some() || self.entities.borrow_mut().pop().is_none() {
                return character;
            }
        }
    }

    /// The next character, which is that of a parameter entity's text where `%name;` is expanded.
    fn read(&self) -> Result<Option<char>> {
        loop {
            let character = self.read_literally();
            if character != Some('%') || !self.expands_parameters.get() {
                return Ok(character);
            }
            let next = self.read_literally();
            self.put_back(next);
            if !next.is_some_and(is_name_start) {
                return Ok(character);
            }
            self.enter_entity()?;
        }
    }

    fn enter_entity(&self) -> Result<()> {
        let mut name = Str::new();
        loop {
            match self.read_literally() {
                Some(';') => break,
                Some(character) if is_name_character(character) => name += character,
                _ => return Err(NULL_ERROR.raise("expect `;' here")),
            }
        }
        let text = self.resolve(&name)?.ok_or_else(|| NULL_ERROR.raise(unresolved(&name)))?;
        if self.entities.borrow().len() >= DEEPEST_ENTITY {
            return Err(self.syntax_error(format!("the entity \"{name}\" is nested too deeply")));
        }
        self.entities.borrow_mut().push(Source::new(InputText::of_text(text)));
        Ok(())
    }

    fn resolve(&self, name: &Str) -> Result<Option<Str>> {
        let text = self.resolver.call(&[name.clone().into()])?;
        if text.is_null() { Ok(None) } else { text.to_text().map(Some) }
    }

    pub(super) fn next_character(&self, literally: bool) -> Result<Option<char>> {
        if literally { Ok(self.read_literally()) } else { self.read() }
    }

    pub(super) fn put_back(&self, character: Option<char>) {
        if let Some(character) = character {
            self.with_source(|source| source.put_back(character));
        }
    }

    pub(super) fn next_after_space(&self, literally: bool) -> Result<Option<char>> {
        loop {
            let character = self.next_character(literally)?;
            if !character.is_some_and(is_space) {
                return Ok(character);
            }
        }
    }

    pub(super) fn skip_space(&self) -> Result<()> {
        self.next_after_space(false).map(|character| self.put_back(character))
    }

    pub(super) fn skip_past(&self, end: &str) -> Result<()> {
        self.until(end, true).map(drop)
    }

    /// What comes before `end`, which is skipped.
    fn until(&self, end: &str, literally: bool) -> Result<String> {
        let mut text = String::new();
        while !text.ends_with(end) {
            let missing = || TYPE_ERROR.raise(format!("expect `{end}' here"));
            text.push(self.next_character(literally)?.ok_or_else(missing)?);
        }
        text.truncate(text.len() - end.len());
        Ok(text)
    }

    /// Adds to `text` for as long as the characters belong, and gives the first that does not.
    fn append_while(&self, text: &mut Str, belongs: impl Fn(char) -> bool) -> Result<Option<char>> {
        loop {
            match self.read()? {
                Some(character) if belongs(character) => *text += character,
                other => return Ok(other),
            }
        }
    }

    pub(super) fn name(&self) -> Result<Str> {
        self.word(is_name_start, "expect a name start character here")
    }

    pub(super) fn name_token(&self) -> Result<Str> {
        self.word(is_name_character, "expect a name character here")
    }

    fn word(&self, may_start: fn(char) -> bool, complaint: &str) -> Result<Str> {
        let first = self
            .read()?
            .filter(|&first| may_start(first))
            .ok_or_else(|| self.syntax_error(complaint))?;
        let (start, mut word) = (self.position(), Str::from(first));
        self.put_back(self.append_while(&mut word, is_name_character)?);
        self.text_span.set((start, self.position()));
        Ok(word)
    }

    pub(super) fn quoted(&self) -> Result<Str> {
        let quote = self.read()?.filter(|quote| matches!(quote, '"' | '\''));
        let quote = quote.ok_or_else(|| self.syntax_error("expect `'' or `\"' here"))?;
        let start = self.position();
        let (text, end) = self.expanded_until(quote)?;
        end.ok_or_else(|| self.syntax_error(format!("expect `{quote}' at end of string")))?;
        self.text_span.set((start, self.position()));
        Ok(text)
    }

    /// The text up to the next tag, if there is any.
    pub(super) fn character_data(&self) -> Result<Option<Str>> {
        let (text, end) = self.expanded_until('<')?;
        self.put_back(end);
        Ok(Some(text).filter(Str::has_text))
    }

    pub(super) fn instruction_data(&self) -> Result<Str> {
        Ok(self.until("?>", false)?.trim_start_matches(is_space).into())
    }

    /// The text before `end` with its references expanded, and `end` unless the input ran out.
    fn expanded_until(&self, end: char) -> Result<(Str, Option<char>)> {
        let mut text = Str::new();
        loop {
            match self.append_while(&mut text, |character| character != end && character != '&')? {
                Some('&') => self.append_reference(&mut text)?,
                other => return Ok((text, other)),
            }
        }
    }

    /// Reads what follows an `&`.
    fn append_reference(&self, text: &mut Str) -> Result<()> {
        let start = self.position();
        let mut spelling = match self.read()? {
            Some('#') => return self.character_reference(start).map(|code| push_code(text, code)),
            Some(first) if is_name_start(first) => Str::from(first),
            _ => return Err(self.syntax_error("expect a name start character here")),
        };
        self.finish_reference(&mut spelling, is_name_character)?;
        let Some(replacement) = self.resolve(&spelling)? else {
            let end = self.position();
            self.text_span
                .set((Position { column: end.column - spelling.len() as i64 - 1, ..end }, end));
            return Err(SYNTAX_ERROR.raise(unresolved(&spelling)));
        };
        text.push_bytes(replacement.as_bytes());
        Ok(())
    }

    fn character_reference(&self, start: Position) -> Result<u32> {
        let mark = self.read()?;
        let radix = if mark == Some('x') { 16 } else { 10 };
        self.put_back(mark.filter(|_| radix == 10));
        let mut digits = Str::from('0');
        self.finish_reference(&mut digits, |digit| digit.is_digit(radix))?;
        let code = u32::from_str_radix(digits.as_str(), radix).ok();
        code.filter(|&code| code <= char::MAX.into()).ok_or_else(|| {
            self.text_span.set((start, self.position()));
            RANGE_ERROR.raise("illegal unicode")
        })
    }

    fn finish_reference(&self, spelling: &mut Str, belongs: impl Fn(char) -> bool) -> Result<()> {
        match self.append_while(spelling, belongs)? {
            Some(';') => Ok(()),
            _ => Err(self.syntax_error("expect `;' here")),
        }
    }
}

fn unresolved(name: &Str) -> String {
    format!("cannot resolve entity \"{name}\"")
}
