//! What the writer of a program can use at the place where it stands.

use std::collections::BTreeMap;

/// Set where an error is caught, so that forms which often throw may be used.
pub(super) const CAUGHT: &str = "try";

/// A variable, or another expression that is known to have a kind.
#[derive(Clone)]
pub(super) struct Variable {
    pub(super) text: String,
    pub(super) kind: String,
    /// Loop counters and functions are not, which is what makes a program end.
    pub(super) is_assignable: bool,
    /// How many functions surround its declaration. An expression has none.
    pub(super) level: Option<usize>,
}

/// A function whose body is finished, so that calling it cannot recurse.
#[derive(Clone)]
pub(super) struct Function {
    pub(super) name: String,
    pub(super) parameters: Vec<String>,
    pub(super) result: String,
    pub(super) often_throws: bool,
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub(super) variables: Vec<Variable>,
    pub(super) functions: Vec<Function>,
    pub(super) flags: Vec<String>,
    /// The kind that the innermost function returns.
    pub(super) result: String,
    /// How many functions surround the place.
    pub(super) level: usize,
    /// How many blocks do.
    pub(super) nesting: usize,
}

impl Scope {
    pub(super) fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|set| set == flag)
    }

    pub(super) fn variables(&self, kind: &str, must_be_assignable: bool) -> Vec<&Variable> {
        let fitting = self.variables.iter().filter(|variable| variable.kind == kind);
        fitting.filter(|variable| variable.is_assignable || !must_be_assignable).collect()
    }

    /// Those that may be called here, and return `result` if that is given.
    pub(super) fn functions(&self, result: Option<&str>) -> Vec<&Function> {
        let safe = self.functions.iter().filter(|one| !one.often_throws || self.has(CAUGHT));
        safe.filter(|function| result.is_none_or(|kind| function.result == kind)).collect()
    }

    /// Nobody knows where a function will be called, so its body starts with no other flags.
    pub(super) fn enter_function(&mut self, result: String) {
        self.flags = vec!["function".to_owned()];
        self.result = result;
        self.level += 1;
    }
}

/// What the labels of a form, such as `$x`, and its kind letters, such as `T`, stand for.
#[derive(Clone, Default)]
pub(super) struct Bindings(BTreeMap<String, String>);

impl Bindings {
    pub(super) fn bind(&mut self, name: &str, meaning: &str) {
        self.0.insert(name.to_owned(), meaning.to_owned());
    }

    /// The labels alone, which a form hands on to the rules that it names.
    pub(super) fn labels(&self) -> Self {
        let mut labels = self.clone();
        labels.0.retain(|name, _| name.starts_with('$'));
        labels
    }

    /// The letter at the end of `kind`, if it has one that stands for nothing yet.
    pub(super) fn free_letter<'a>(&self, kind: &'a str) -> Option<&'a str> {
        let last = last_word(kind);
        (last.len() == 1 && !self.0.contains_key(last)).then_some(last)
    }

    /// A kind or a rule, with the letter at its end replaced.
    pub(super) fn kind(&self, kind: &str) -> String {
        let last = last_word(kind);
        let meaning = self.0.get(last).map_or(last, String::as_str);
        format!("{}{meaning}", &kind[..kind.len() - last.len()])
    }

    /// `text` with its labels replaced. `$T` gives the name of the kind `T`.
    pub(super) fn text(&self, text: &str) -> String {
        self.0.iter().rev().fold(text.to_owned(), |text, (name, meaning)| {
            text.replace(&format!("${}", name.trim_start_matches('$')), meaning)
        })
    }
}

fn last_word(kind: &str) -> &str {
    kind.rsplit([' ', '.']).next().unwrap_or(kind)
}
