//! A script's names in Rust's casing.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};
use unicode_normalization::UnicodeNormalization;

/// Strict and reserved keywords of any edition.
const KEYWORDS: [&str; 52] = [
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// `total_count`, for variables, functions, fields, labels and modules.
pub(in crate::emit) fn snake(name: &str) -> String {
    identifier(name.to_snake_case(), "unnamed", "n")
}

/// `TOTAL_COUNT`, for statics and constants. It never equals a name in snake case.
pub(super) fn shouting(name: &str) -> String {
    let name = identifier(name.to_snake_case().to_uppercase(), "UNNAMED", "N");
    if name.chars().any(|character| character.is_ascii_uppercase()) {
        name
    } else {
        format!("N_{name}")
    }
}

/// `TotalCount`, for structs.
pub(super) fn camel(name: &str) -> String {
    identifier(name.to_upper_camel_case(), "Unnamed", "N")
}

fn identifier(name: String, fallback: &str, initial: &str) -> String {
    // rustc compares names in this normal form, so uniqueness must be judged in it too.
    let mut name: String =
        name.nfc().filter(|&character| unicode_ident::is_xid_continue(character)).collect();
    match name.chars().next() {
        None => return fallback.to_owned(),
        Some(first) if !unicode_ident::is_xid_start(first) => name.insert_str(0, initial),
        Some(_) => {}
    }
    if KEYWORDS.contains(&name.as_str()) {
        name.push('_');
    }
    name
}

/// Names that must differ from one another.
#[derive(Default)]
pub(in crate::emit) struct Namespace {
    taken: HashSet<String>,
    /// The last number that each name was given, so that many equal names take linear time.
    numbers: HashMap<String, usize>,
}

impl Namespace {
    pub(super) fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    pub(in crate::emit) fn contains(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Takes this name, or the first numbered form of it that is free.
    pub(super) fn claim(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            let is_camel = wanted.starts_with(char::is_uppercase)
                && (wanted.len() == 1 || wanted.contains(char::is_lowercase));
            name = format!(
                "{}{}{number}",
                wanted.trim_end_matches('_'),
                if is_camel { "" } else { "_" }
            );
        }
        name
    }
}
