//! Reads the files in `tests/grammars`, whose README explains the notation.

use std::fs;

use crate::repository;

/// The forms that the programs of one dialect are made of.
pub(super) struct Grammar {
    pub(super) forms: Vec<Form>,
}

/// One way to write a rule.
pub(super) struct Form {
    /// A kind, or `@` and a name. A final `T` stands for any kind.
    rule: String,
    pub(super) weight: u32,
    pub(super) pieces: Vec<Piece>,
}

/// Text, or what stands between `«` and `»`.
pub(super) enum Piece {
    Text(String),
    Label(String),
    Expression { kind: String, is_operand: bool },
    Rule(String),
    Repeat { least: usize, most: usize, rule: String },
    Block,
    Call,
    ShowAll,
    Variable(String),
    Target(String),
    Choose { label: String, kind: String },
    Name(String),
    Declare { label: String, kind: String, is_assignable: bool, is_local: bool },
    Know { kind: String, text: String, is_assignable: bool },
    Define { label: String, parameters: Vec<String>, result: String },
    Function(String),
    End,
    Mark(String),
    Offer(String),
    Require { flag: String, is_set: bool },
    Enable(Vec<String>),
}

impl Grammar {
    /// The grammar of a dialect, if it has one.
    pub(super) fn of(dialect: &str) -> Option<Self> {
        let path = repository().join("tests/grammars").join(dialect).with_extension("txt");
        let text = fs::read_to_string(path).ok()?.replace("\n  ", "\r");
        let (mut rule, mut forms) = ("", Vec::new());
        for line in text.split('\n').filter(|line| !line.is_empty() && !line.starts_with('#')) {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("=", name) => rule = name,
                (weight, text) => forms.push(Form {
                    rule: rule.to_owned(),
                    weight: weight.parse().unwrap_or_else(|_| panic!("no weight in `{line}`")),
                    pieces: pieces(&text.replace('\r', "\n")),
                }),
            }
        }
        Some(Self { forms })
    }
}

impl Form {
    /// If this is a form of `rule`, what its `T` stands for, which is empty if it has none.
    pub(super) fn matches<'a>(&self, rule: &'a str) -> Option<&'a str> {
        match self.rule.strip_suffix('T') {
            Some(start) => rule.strip_prefix(start).filter(|kind| !kind.starts_with('@')),
            None => (self.rule == rule).then_some(""),
        }
    }
}

impl Piece {
    /// The kind that a program must have for this piece.
    pub(super) fn kind(&self) -> Option<&str> {
        match self {
            Self::Expression { kind, .. }
            | Self::Variable(kind)
            | Self::Target(kind)
            | Self::Function(kind)
            | Self::Choose { kind, .. }
            | Self::Declare { kind, .. } => Some(kind),
            _ => None,
        }
    }

    fn parse(directive: &str) -> Self {
        let words: Vec<&str> = directive.split(' ').collect();
        let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
        let count = |word: &str| word.parse().unwrap_or_else(|_| panic!("`{word}` is no count"));
        match words[..] {
            _ if directive.starts_with('@') => Self::Rule(directive.into()),
            ["block"] => Self::Block,
            ["call"] => Self::Call,
            ["end"] => Self::End,
            ["show", "all"] => Self::ShowAll,
            ["repeat", least, most, rule] => {
                Self::Repeat { least: count(least), most: count(most), rule: rule.into() }
            }
            ["var", kind] => Self::Variable(kind.into()),
            ["set", kind] => Self::Target(kind.into()),
            ["old", label, kind] => Self::Choose { label: label.into(), kind: kind.into() },
            ["name", label] => Self::Name(label.into()),
            [verb @ ("new" | "const" | "local" | "fixed"), label, kind] => Self::Declare {
                label: label.into(),
                kind: kind.into(),
                is_assignable: matches!(verb, "new" | "local"),
                is_local: matches!(verb, "local" | "fixed"),
            },
            [verb @ ("know" | "field"), kind, ref text @ ..] => Self::Know {
                kind: kind.into(),
                text: text.join(" "),
                is_assignable: verb == "field",
            },
            ["define", label, ref parameters @ .., "->", result] => Self::Define {
                label: label.into(),
                parameters: owned(parameters),
                result: result.into(),
            },
            ["function", result] => Self::Function(result.into()),
            ["mark", flag] => Self::Mark(flag.into()),
            ["offer", flag] => Self::Offer(flag.into()),
            [verb @ ("in" | "unless"), flag] => {
                Self::Require { flag: flag.into(), is_set: verb == "in" }
            }
            ["enable", ref kinds @ ..] => Self::Enable(owned(kinds)),
            [label] if label.starts_with('$') => Self::Label(label.into()),
            [kind] => Self::Expression {
                kind: kind.trim_matches(['(', ')']).into(),
                is_operand: kind.starts_with('('),
            },
            _ => panic!("unknown directive `{directive}`"),
        }
    }
}

fn pieces(text: &str) -> Vec<Piece> {
    let parts = text.split(['«', '»']).enumerate().filter(|(_, part)| !part.is_empty());
    let piece = |(index, part): (usize, &str)| match index % 2 {
        0 => Piece::Text(part.to_owned()),
        _ => Piece::parse(part),
    };
    parts.map(piece).collect()
}
