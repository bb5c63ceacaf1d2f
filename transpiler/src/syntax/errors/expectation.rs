//! Puts into a few words what the parser could have accepted in a state.
//!
//! It goes by the names of a grammar's rules: one that has `statement` or `expression` in its name
//! stands for all the tokens that could begin it.

use tree_sitter::Language;

use crate::syntax::nesting::Bracket;

/// More alternatives than this are no help.
const MOST_LISTED: usize = 6;

/// The tokens that end or divide things, which are the ones that people leave out.
const SEPARATORS: [&str; 7] = [",", ";", ":", ")", "]", "}", "{"];

/// What could have come next.
pub struct Expectation {
    /// Tokens with a fixed text.
    literals: Vec<String>,
    /// Named tokens and rules.
    names: Vec<String>,
}

/// What may follow in `state`, inside a bracket that `closer` would close.
pub fn of(language: &Language, state: u16, closer: Option<char>) -> Expectation {
    let mut expected = Expectation { literals: Vec::new(), names: Vec::new() };
    for symbol in language.lookahead_iterator(state).into_iter().flatten() {
        let Some(name) = language.node_kind_for_id(symbol) else { continue };
        let is_literal =
            language.node_kind_is_visible(symbol) && !language.node_kind_is_named(symbol);
        // A state is shared by many places in the grammar, so it also lists their brackets.
        let fits = match Bracket::of(name) {
            Some(Bracket::Closing(other)) => closer == Some(other),
            _ => !name.trim().is_empty(),
        };
        let list = if is_literal { &mut expected.literals } else { &mut expected.names };
        if fits && !list.iter().any(|known| known == name) {
            list.push(name.to_owned());
        }
    }
    expected.literals.sort_by_key(|literal| SEPARATORS.iter().position(|one| one == literal));
    expected.drop_unlikely(closer);
    expected
}

impl Expectation {
    /// Whether the bracket could have been closed.
    pub fn allows(&self, closer: char) -> bool {
        self.literals.contains(&closer.to_string())
    }

    /// Whether a new statement could have begun.
    pub fn allows_statement(&self) -> bool {
        let keywords = ["if", "while", "return"];
        keywords.iter().all(|keyword| self.literals.iter().any(|literal| literal == keyword))
    }

    /// Drops the separators that `fits` does not accept.
    pub fn keep_separators(&mut self, mut fits: impl FnMut(&str) -> bool) {
        self.literals.retain(|literal| !SEPARATORS.contains(&literal.as_str()) || fits(literal));
    }

    /// Narrows this down to the keywords that `fits` accepts, and to no other kind of token.
    pub fn keep_keywords(&mut self, mut fits: impl FnMut(&str) -> bool) {
        self.literals.retain(|literal| literal.starts_with(char::is_alphabetic) && fits(literal));
        self.names.clear();
    }

    /// Such as "an expression or `)`".
    pub fn words(&self) -> Option<String> {
        let mut alternatives = self.alternatives();
        let last = alternatives.pop()?;
        Some(if alternatives.is_empty() { last } else { alternatives.join(", ") + " or " + &last })
    }

    /// In a long list, which a complete expression has, keeps the separators that suit the place.
    fn drop_unlikely(&mut self, closer: Option<char>) {
        if self.literals.len() > MOST_LISTED && !self.has_name("expression") {
            let unlikely: &[&str] = match closer {
                Some(')' | ']') => &[";", ":", "{"],
                Some(_) => &[":", "{"],
                None => &[",", ":", "{"],
            };
            self.literals.retain(|literal| !unlikely.contains(&literal.as_str()));
        }
    }

    fn has_name(&self, part: &str) -> bool {
        self.names.iter().any(|name| name.contains(part))
    }

    fn alternatives(&self) -> Vec<String> {
        let quoted = |wanted: &dyn Fn(&str) -> bool| -> Vec<String> {
            let literals = self.literals.iter().filter(|literal| wanted(literal));
            literals.map(|literal| format!("`{literal}`")).collect()
        };
        let closers = quoted(&|literal| matches!(literal, ")" | "]"));
        if self.allows_statement() {
            return vec!["a statement".to_owned()];
        }
        if self.has_name("expression") && self.has_name("identifier") {
            return ["an expression".to_owned()].into_iter().chain(closers).collect();
        }
        let kinds = [("identifier", "a name"), ("string", "a string"), ("number", "a number")];
        let kinds = kinds
            .into_iter()
            .filter(|(part, _)| self.names.iter().any(|name| name.ends_with(part)));
        let mut alternatives: Vec<String> = kinds.map(|(_, words)| words.to_owned()).collect();
        if self.literals.len() <= MOST_LISTED {
            alternatives.extend(quoted(&|_| true));
        } else {
            if ["+", "=="].iter().all(|operator| self.literals.iter().any(|one| one == operator)) {
                alternatives = vec!["an operator".to_owned()];
            }
            alternatives.extend(quoted(&|literal| SEPARATORS.contains(&literal)));
        }
        alternatives
    }
}
