//! A program's text, with the parts that a shrinker may leave out or make simpler.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

// While a program is written, these enclose each such part and its replacement.
const OPEN: char = '\u{1}';
const INSTEAD: char = '\u{2}';
const CLOSE: char = '\u{3}';

/// Marks `text` as something that `simpler`, which has no marks, could replace.
pub(super) fn replaceable(text: &str, simpler: &str) -> String {
    format!("{OPEN}{text}{INSTEAD}{simpler}{CLOSE}")
}

/// The parts that are replaced, by their indexes.
pub(super) type Cuts = BTreeSet<usize>;

pub(super) struct Draft {
    text: String,
    /// In the order of their starts, with the outer one first.
    parts: Vec<Part>,
}

struct Part {
    range: Range<usize>,
    simpler: String,
}

impl Draft {
    pub(super) fn parse(marked: &str) -> Self {
        let (mut text, mut parts, mut open) = (String::new(), Vec::new(), Vec::new());
        let mut characters = marked.chars();
        while let Some(character) = characters.next() {
            match character {
                OPEN => {
                    open.push(parts.len());
                    parts.push(Part { range: text.len()..text.len(), simpler: String::new() });
                }
                INSTEAD => {
                    let part = &mut parts[open.pop().expect("marks come in threes")];
                    part.range.end = text.len();
                    part.simpler = characters.by_ref().take_while(|&next| next != CLOSE).collect();
                }
                other => text.push(other),
            }
        }
        Self { text, parts }
    }

    /// A marked expression, in parentheses unless it can stand before a dot without them.
    pub(super) fn operand(marked: String) -> String {
        let text = Self::parse(&marked).text;
        let mut depth = 0;
        let has_operator = text.chars().any(|character| {
            depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
            depth == 0 && character == ' '
        });
        let starts_well =
            text.starts_with(|first: char| first.is_alphabetic() || "[\"'".contains(first));
        if starts_well && !has_operator { marked } else { format!("({marked})") }
    }

    /// The script with these parts replaced, indented by its braces.
    pub(super) fn script(&self, cuts: &Cuts) -> String {
        let (mut script, mut depth) = (String::new(), 0_usize);
        for line in self.with(cuts).lines().map(str::trim).filter(|line| !line.is_empty()) {
            depth = depth.saturating_sub(line.starts_with('}').into());
            script += &format!("{}{line}\n", "    ".repeat(depth));
            depth += usize::from(line.ends_with('{'));
        }
        script
    }

    fn with(&self, cuts: &Cuts) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for Part { range, simpler } in cuts.iter().map(|&index| &self.parts[index]) {
            if range.start >= done {
                text += &self.text[done..range.start];
                text += simpler;
                done = range.end;
            }
        }
        text + &self.text[done..]
    }

    /// The parts that could be replaced besides `cuts`: statements first, and the longest first.
    pub(super) fn further_cuts(&self, cuts: &Cuts) -> Vec<usize> {
        let is_worthwhile = |&index: &usize| {
            let Part { range, simpler } = &self.parts[index];
            range.len() > simpler.len()
                && !cuts.iter().any(|&cut| cut <= index && self.overlap(cut, index))
                && self.keeps_declarations(cuts, index)
        };
        let mut further: Vec<usize> = (0..self.parts.len()).filter(is_worthwhile).collect();
        further.sort_by_key(|&index| {
            (!self.is_statement(index), Reverse(self.parts[index].range.len()))
        });
        further
    }

    pub(super) fn is_statement(&self, index: usize) -> bool {
        self.parts[index].simpler.is_empty()
    }

    pub(super) fn overlap(&self, one: usize, other: usize) -> bool {
        let (one, other) = (&self.parts[one].range, &self.parts[other].range);
        one.start < other.end && other.start < one.end
    }

    /// A numbered name is declared where it first occurs, and that must stay while it is used.
    fn keeps_declarations(&self, cuts: &Cuts, index: usize) -> bool {
        if !self.is_statement(index) {
            return true;
        }
        let range = self.parts[index].range.clone();
        let earlier = numbered_names(&self.text[..range.start]);
        let rest = self.with(&cuts.iter().copied().chain([index]).collect());
        let used = numbered_names(&rest);
        numbered_names(&self.text[range]).difference(&earlier).all(|name| !used.contains(name))
    }
}

fn numbered_names(text: &str) -> HashSet<&str> {
    let words = text.split(|other: char| !other.is_ascii_alphanumeric() && other != '_');
    let is_numbered =
        |word: &&str| word.starts_with(char::is_alphabetic) && word.ends_with(char::is_numeric);
    words.filter(is_numbered).collect()
}
