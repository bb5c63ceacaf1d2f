//! A document or an entity's text, read one character at a time.

use crate::input_text::InputText;

/// The place of the character that was read last.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub(super) line: i64,
    pub(super) column: i64,
}

pub(super) struct Source {
    pub(super) input: InputText,
    pub(super) position: Position,
    offset: usize,
    put_back: Vec<char>,
    /// A line feed still counts as part of its line, until another character is read.
    is_after_line_feed: bool,
}

impl Source {
    pub(super) fn new(input: InputText) -> Self {
        let position = Position { line: 1, column: 0 };
        Self { input, position, offset: 0, put_back: Vec::new(), is_after_line_feed: false }
    }

    pub(super) fn read(&mut self) -> Option<char> {
        if std::mem::take(&mut self.is_after_line_feed) {
            self.position = Position { line: self.position.line + 1, column: 0 };
        }
        let character = self.put_back.pop().or_else(|| self.decode())?;
        self.position.column += 1;
        self.is_after_line_feed = character == '\n';
        Some(character)
    }

    pub(super) fn put_back(&mut self, character: char) {
        self.is_after_line_feed = false;
        self.position.column -= 1;
        self.put_back.push(character);
    }

    /// Bytes that are not UTF-8 are reported and skipped, as upstream does.
    fn decode(&mut self) -> Option<char> {
        loop {
            let rest = &self.input.text.as_bytes()[self.offset..];
            let chunk = rest[..rest.len().min(char::MAX.len_utf8())].utf8_chunks().next()?;
            if let Some(character) = chunk.valid().chars().next() {
                self.offset += character.len_utf8();
                return Some(character);
            }
            self.input.complain(self.offset, "illegal character");
            self.offset += chunk.invalid().len();
        }
    }
}
