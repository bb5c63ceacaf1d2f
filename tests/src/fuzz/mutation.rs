//! Small random changes to a script of any dialect.
//!
//! Most of them keep a script well formed, so that they reach the passes behind the parser.

use std::ops::Range;

use fastrand::Rng;

/// Tokens that tend to find an edge, beyond those that the fixtures hold.
const ODDITIES: &[&str] = &[
    "0",
    "-1",
    "0.5",
    "1e999",
    "9007199254740993",
    "9223372036854775808",
    "self",
    "Self",
    "crate",
    "main",
    "Ok",
    "Some",
    "Value",
    "Result",
    "_",
    "\"\"",
    "\"{}\"",
    "\"\\",
    "é",
    "😀",
    "\0",
    "\u{202e}",
    "*/",
    "/*",
    "\r",
];

/// Tokens of one class can usually stand in for each other.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Word,
    Number,
    Quoted,
    Operator,
    Other,
}

/// Changes `script` in one to three places, with material from itself and from `donor`.
pub(super) fn mutate(script: &str, donor: &str, random: &mut Rng) -> String {
    let mut text = script.to_owned();
    for _ in 0..random.usize(1..=3) {
        let source = if random.u8(..4) == 0 { donor } else { script };
        if let Some((place, replacement)) = edit(&text, source, random) {
            text.replace_range(place, &replacement);
        }
    }
    text
}

/// The script with another word in place of each `name`.
pub(super) fn renamed(script: &str, name: &str, other: &str) -> String {
    let mut text = script.to_owned();
    for (class, place) in tokens(script).into_iter().rev() {
        if class == Class::Word && script[place.clone()] == *name {
            text.replace_range(place, other);
        }
    }
    text
}

fn edit(text: &str, source: &str, random: &mut Rng) -> Option<(Range<usize>, String)> {
    let (class, token) = random.choice(tokens(text))?;
    let line = random.choice(lines(text))?;
    let mut borrowed = |ranges: Vec<Range<usize>>| Some(source[random.choice(ranges)?].to_owned());
    let of_class = |wanted: &dyn Fn(Class) -> bool| {
        tokens(source)
            .into_iter()
            .filter(|(class, _)| wanted(*class))
            .map(|(_, range)| range)
            .collect()
    };
    let is_operand = |class| matches!(class, Class::Word | Class::Number | Class::Quoted);
    let choices = [
        (3, line.clone(), Some(String::new())),
        (4, line.start..line.start, borrowed(lines(source))),
        (1, line, borrowed(lines(source))),
        (5, token.clone(), borrowed(of_class(&|other| other == class))),
        (4 * usize::from(is_operand(class)), token.clone(), borrowed(of_class(&is_operand))),
        (1, token.clone(), borrowed(groups(source))),
        (1, token.clone(), Some(String::new())),
        (1, token.clone(), random.choice(ODDITIES).map(|&oddity| oddity.to_owned())),
        (1, token.start..text.len(), Some(String::new())),
    ];
    let weighted = choices.iter().flat_map(|choice| std::iter::repeat_n(choice, choice.0));
    let (_, place, replacement) = random.choice(weighted.collect::<Vec<_>>())?.clone();
    Some((place, replacement?))
}

/// Each line with its end, carried on until the brackets that it opens are closed.
fn lines(text: &str) -> Vec<Range<usize>> {
    let groups = groups(text);
    let line_end = |from: usize| text[from..].find('\n').map_or(text.len(), |end| from + end + 1);
    let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end + 1));
    let spans = starts.filter(|&start| start < text.len()).map(|start| {
        let mut end = line_end(start);
        while let Some(open) =
            groups.iter().find(|group| (start..end).contains(&group.start) && group.end > end)
        {
            end = line_end(open.end - 1);
        }
        start..end
    });
    spans.collect()
}

/// Each pair of brackets with what is between them.
fn groups(text: &str) -> Vec<Range<usize>> {
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for (_, token) in tokens(text) {
        match &text[token.clone()] {
            "(" | "[" | "{" => open.push(token.start),
            ")" | "]" | "}" => groups.extend(open.pop().map(|start| start..token.end)),
            _ => {}
        }
    }
    groups
}

/// Splits text roughly as any of the dialects would.
fn tokens(text: &str) -> Vec<(Class, Range<usize>)> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let is_operator = |character: char| "+-*/%<>=!&|^~?:".contains(character);
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let run =
            |belongs: &dyn Fn(char) -> bool| rest.len() - rest.trim_start_matches(belongs).len();
        let closing = || rest[1..].lines().next()?.find(first);
        let (class, length) = match first {
            '0'..='9' => (Class::Number, run(&is_word)),
            '"' | '\'' | '`' => closing().map_or((Class::Other, 1), |end| (Class::Quoted, end + 2)),
            _ if is_word(first) => (Class::Word, run(&is_word)),
            _ if is_operator(first) => (Class::Operator, run(&is_operator)),
            _ => (Class::Other, first.len_utf8()),
        };
        if !first.is_whitespace() {
            tokens.push((class, start..start + length));
        }
        start += length;
    }
    tokens
}
