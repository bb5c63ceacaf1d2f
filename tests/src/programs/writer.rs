//! Writes one random program from a grammar.
//!
//! Each program leaves out a random share of the forms. That is what makes some of them never change
//! a record, or never print one, as the most daring analyses require.

use fastrand::Rng;

use super::draft::{Draft, replaceable};
use super::grammar::{Form, Grammar, Piece};
use super::scope::{Bindings, CAUGHT, Function, Scope, Variable};

/// How deep expressions nest, and blocks.
const DEPTH: u8 = 2;
const NESTING: usize = 3;
/// How many choices of kinds a form gets before it counts as unfit.
const ATTEMPTS: usize = 8;
/// Values of this kind are never put in a wrong place, where they might come to call themselves.
const CLOSURE: &str = "Closure";

pub(super) struct Writer<'a> {
    grammar: &'a Grammar,
    random: Rng,
    /// For each form, whether this program uses it only where no other fits.
    shunned: Vec<bool>,
    /// Of a hundred expressions, how many are of the wrong kind where the grammar allows it.
    stray_percent: u8,
    /// The kinds that the program has so far. One that is listed twice is chosen twice as often.
    kinds: Vec<String>,
    /// The flags that hold for the rest of the program.
    offers: Vec<String>,
    scope: Scope,
    names: usize,
    /// Whether it is writing the constant that a shrinker may put in place of an expression.
    is_simplifying: bool,
}

/// A form that is being written.
#[derive(Default)]
struct Expansion {
    bindings: Bindings,
    depth: u8,
    /// The scopes to go back to.
    outer: Vec<Scope>,
    /// What it declares for the code after it.
    variables: Vec<Variable>,
    functions: Vec<Function>,
}

impl<'a> Writer<'a> {
    pub(super) fn program(grammar: &'a Grammar, seed: u64) -> Draft {
        let mut random = Rng::with_seed(seed);
        let shunned_percent = random.u8(10..60);
        let mut writer = Self {
            grammar,
            shunned: grammar.forms.iter().map(|_| random.u8(..100) < shunned_percent).collect(),
            stray_percent: if random.u8(..5) == 0 { random.u8(1..4) } else { 0 },
            random,
            kinds: Vec::new(),
            offers: Vec::new(),
            scope: Scope::default(),
            names: 0,
            is_simplifying: false,
        };
        Draft::parse(&writer.required("@program", &Bindings::default(), DEPTH))
    }

    fn required(&mut self, rule: &str, labels: &Bindings, depth: u8) -> String {
        self.rule(rule, labels, depth).unwrap_or_else(|| panic!("no form of `{rule}` fits"))
    }

    /// Writes one of the forms of `rule`, unless none fits here.
    fn rule(&mut self, rule: &str, labels: &Bindings, depth: u8) -> Option<String> {
        let forms = self.grammar.forms.iter().zip(&self.shunned);
        let mut forms: Vec<_> = forms
            .filter_map(|(form, &shunned)| Some((shunned, form, form.matches(rule)?)))
            .collect();
        if !self.is_simplifying {
            // Sorting by such waiting times draws by weight, without replacement.
            forms.sort_by_cached_key(|&(shunned, form, _)| {
                (shunned, (-self.random.f64().ln() / f64::from(form.weight)).to_bits())
            });
        }
        let (form, bindings) = forms
            .into_iter()
            .find_map(|(_, form, kind)| Some((form, self.fit(form, kind, labels)?)))?;
        let mut expansion = Expansion { bindings, depth, ..Expansion::default() };
        let text = form.pieces.iter().map(|piece| self.piece(piece, &mut expansion)).collect();
        if let Some(outermost) = expansion.outer.into_iter().next() {
            self.scope = outermost;
        }
        self.scope.variables.extend(expansion.variables);
        self.scope.functions.extend(expansion.functions);
        Some(text)
    }

    /// Finds kinds for the letters of `form` with which it can be written here.
    fn fit(&mut self, form: &Form, kind: &str, labels: &Bindings) -> Option<Bindings> {
        let mut given = labels.labels();
        given.bind("R", &self.scope.result);
        if !kind.is_empty() {
            given.bind("T", kind);
        }
        let kinds = || form.pieces.iter().filter_map(Piece::kind);
        let has_choice = kinds().any(|kind| given.free_letter(kind).is_some());
        (0..if has_choice { ATTEMPTS } else { 1 }).find_map(|_| {
            let mut bindings = given.clone();
            for kind in kinds() {
                if let Some(letter) = bindings.free_letter(kind) {
                    bindings.bind(letter, self.random.choice(&self.kinds)?);
                }
            }
            form.pieces.iter().all(|piece| self.allows(piece, &bindings)).then_some(bindings)
        })
    }

    fn allows(&self, piece: &Piece, bindings: &Bindings) -> bool {
        let kind = piece.kind().map(|kind| bindings.kind(kind));
        match (piece, kind) {
            (Piece::Require { flag, is_set }, _) => self.has(flag) == *is_set,
            (Piece::Call, _) => !self.scope.functions(None).is_empty(),
            (Piece::Variable(_) | Piece::Choose { .. } | Piece::Target(_), Some(kind)) => {
                !self.scope.variables(&kind, matches!(piece, Piece::Target(_))).is_empty()
            }
            (_, kind) => kind.is_none_or(|kind| self.kinds.contains(&kind)),
        }
    }

    fn has(&self, flag: &str) -> bool {
        self.scope.has(flag) || self.offers.iter().any(|offer| offer == flag)
    }

    fn piece(&mut self, piece: &Piece, form: &mut Expansion) -> String {
        let kind = piece.kind().map(|kind| form.bindings.kind(kind)).unwrap_or_default();
        match piece {
            Piece::Text(text) => text.clone(),
            Piece::Label(label) => form.bindings.text(label),
            Piece::Expression { is_operand, .. } => self.expression(&kind, form.depth, *is_operand),
            Piece::Rule(rule) => {
                self.required(&form.bindings.kind(rule), &form.bindings, form.depth)
            }
            Piece::Repeat { least, most, rule } => (0..self.random.usize(least..=most))
                .filter_map(|_| self.rule(rule, &form.bindings, DEPTH))
                .map(|text| removable(&text))
                .collect(),
            Piece::Block => self.block(),
            Piece::Call => self.call(None, form.depth).unwrap_or_default(),
            Piece::ShowAll => self.show_all(),
            Piece::Variable(_) => self.variable(&kind).unwrap_or_default(),
            Piece::Target(_) => self.target(&kind),
            Piece::Name(label) => self.name("it", label, form),
            Piece::Declare { label, is_assignable, is_local, .. } => {
                let text = self.name(&kind, label, form);
                let is_assignable = *is_assignable && kind != CLOSURE;
                let level = Some(self.scope.level);
                let variable = Variable { text: text.clone(), kind, is_assignable, level };
                if *is_local {
                    self.own_scope(form).variables.push(variable);
                } else {
                    form.variables.push(variable);
                }
                text
            }
            silent => {
                self.take_note(silent, form);
                String::new()
            }
        }
    }

    /// Carries out a piece that writes nothing.
    fn take_note(&mut self, piece: &Piece, form: &mut Expansion) {
        match piece {
            Piece::Choose { label, kind } => {
                let variable = self.variable(&form.bindings.kind(kind)).unwrap_or_default();
                form.bindings.bind(label, &variable);
            }
            Piece::Know { kind, text, is_assignable } => {
                let (kind, text) = (form.bindings.kind(kind), form.bindings.text(text));
                let variable = Variable { text, kind, is_assignable: *is_assignable, level: None };
                // Twice, since the code that follows is there to use it.
                self.own_scope(form).variables.extend([variable.clone(), variable]);
            }
            Piece::Define { label, parameters, result } => form.functions.push(Function {
                name: form.bindings.text(label),
                parameters: parameters.iter().map(|kind| form.bindings.kind(kind)).collect(),
                result: form.bindings.kind(result),
                often_throws: self.scope.has(CAUGHT),
            }),
            Piece::Function(result) => {
                form.outer.push(self.scope.clone());
                self.scope.enter_function(form.bindings.kind(result));
            }
            Piece::End => self.scope = form.outer.pop().expect("`end` closes a scope"),
            Piece::Mark(flag) => self.own_scope(form).flags.push(flag.clone()),
            Piece::Offer(flag) => self.offers.push(flag.clone()),
            Piece::Enable(kinds) => self.kinds.extend_from_slice(kinds),
            _ => {}
        }
    }

    /// A scope that ends with `form` at the latest.
    fn own_scope(&mut self, form: &mut Expansion) -> &mut Scope {
        if form.outer.is_empty() {
            form.outer.push(self.scope.clone());
        }
        &mut self.scope
    }

    fn name(&mut self, stem: &str, label: &str, form: &mut Expansion) -> String {
        self.names += 1;
        let name = format!("{}{}", stem.to_lowercase().replace('.', "_"), self.names);
        form.bindings.bind(label, &name);
        name
    }

    fn block(&mut self) -> String {
        let outer = self.scope.clone();
        self.scope.nesting += 1;
        let statements = (0..self.random.usize(1..=3)).map(|_| {
            let nests =
                self.scope.nesting < NESTING && self.random.usize(..=self.scope.nesting + 2) == 0;
            let rule = if nests { "@compound" } else { "@statement" };
            removable(&self.required(rule, &Bindings::default(), DEPTH))
        });
        let text = statements.collect();
        self.scope = outer;
        text
    }

    /// Prints the variables of the innermost function.
    fn show_all(&mut self) -> String {
        let mut own = self.scope.variables.clone();
        own.retain(|variable| variable.level == Some(self.scope.level));
        let show = |variable: &Variable| {
            let mut labels = Bindings::default();
            labels.bind("$it", &variable.text);
            removable(&self.required(&format!("@show {}", variable.kind), &labels, 0))
        };
        own.iter().map(show).collect()
    }

    fn expression(&mut self, kind: &str, depth: u8, is_operand: bool) -> String {
        let enclose = |text: String| if is_operand { Draft::operand(text) } else { text };
        let was_simplifying = std::mem::replace(&mut self.is_simplifying, true);
        let constant = enclose(self.plain(kind));
        self.is_simplifying = was_simplifying;
        if was_simplifying {
            return constant;
        }
        let kind = self.stray(kind).unwrap_or_else(|| kind.to_owned());
        let composed = match self.random.u8(..10) {
            _ if depth == 0 => None,
            0..=3 if !self.scope.variables(&kind, false).is_empty() => None,
            4 | 5 if !self.scope.functions(Some(&kind)).is_empty() => {
                self.call(Some(&kind), depth - 1)
            }
            _ => self.rule(&kind, &Bindings::default(), depth - 1),
        };
        let text = composed
            .or_else(|| self.variable(&kind).filter(|_| self.random.u8(..5) != 0))
            .unwrap_or_else(|| self.plain(&kind));
        replaceable(&enclose(text), &constant)
    }

    /// Now and then, a wrong kind to use in place of `kind`.
    fn stray(&mut self, kind: &str) -> Option<String> {
        if !self.has("strays") || kind == CLOSURE || self.random.u8(..100) >= self.stray_percent {
            return None;
        }
        self.random.choice(&self.kinds).filter(|other| !other.ends_with(CLOSURE)).cloned()
    }

    fn plain(&mut self, kind: &str) -> String {
        self.required(&format!("@plain {kind}"), &Bindings::default(), 0)
    }

    /// The later of two, so that parameters and loop variables get used.
    fn variable(&mut self, kind: &str) -> Option<String> {
        let fitting = self.scope.variables(kind, false);
        let index = self.random.choice(0..fitting.len())?.max(self.random.usize(..fitting.len()));
        Some(fitting[index].text.clone())
    }

    fn target(&mut self, kind: &str) -> String {
        let fitting = self.scope.variables(kind, true);
        let Variable { text, level, .. } =
            self.random.choice(fitting).expect("the form fits").clone();
        let is_outer = level.is_some_and(|level| level < self.scope.level);
        let sign = is_outer.then(|| self.rule("@outer", &Bindings::default(), 0)).flatten();
        sign.unwrap_or_default() + &text
    }

    fn call(&mut self, result: Option<&str>, depth: u8) -> Option<String> {
        let function = self.random.choice(self.scope.functions(result))?.clone();
        // One value passed twice is what breaks a careless `&mut`.
        let twice = match &function.parameters[..] {
            [first, second, ..] if first == second && self.random.bool() => self.variable(first),
            _ => None,
        };
        let arguments = function.parameters.iter().enumerate().map(|(index, kind)| {
            twice
                .clone()
                .filter(|_| index < 2)
                .unwrap_or_else(|| self.expression(kind, depth, false))
        });
        Some(format!("{}({})", function.name, arguments.collect::<Vec<_>>().join(", ")))
    }
}

/// Lines that a shrinker may leave out.
fn removable(lines: &str) -> String {
    replaceable(&format!("{lines}\n"), "")
}
