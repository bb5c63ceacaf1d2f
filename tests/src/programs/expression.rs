//! Random expressions.

use super::{Generator, Kind};

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "1",
    "2",
    "3",
    "7",
    "-1",
    "-5",
    "0.5",
    "-2.5",
    "-0",
    "(0 / 0)",
    "(1 / 0)",
    "2147483648",
    "4503599627370497",
    "9007199254740991",
    "9007199254740992",
    "-9007199254740993",
    "1e19",
    "1e300",
];

const TEXTS: &[&str] = &["\"\"", "\"a\"", "\"b,c\"", "\"12\"", "\"é{}\"", "\"longer than a word\""];

// In these forms `N`, `T`, `B`, `L`, `W`, `R`, `S`, `K` and `F` after a `$` stand for an expression of
// each kind in the order of its declaration, `$C` for a condition and `$I` for an index.

const NUMBER_FORMS: &[&str] = &[
    "($N + $N)",
    "($N + $N)",
    "($N - $N)",
    "($N * $N)",
    "($N / $N)",
    "($N % $N)",
    "($N // 2)",
    "($N ** 2)",
    "-($N)",
    "($N & $N)",
    "($N ^ $N)",
    "($N).abs()",
    "($N).round()",
    "Math.max($N, $N)",
    "($T).length()",
    "($L).length()",
    "($L).indexOf($N)",
    "($L)[$I]",
    "(($L)[$I] ?? $N)",
    "(($L).pop() ?? $N)",
    "($R).x",
    "($R).x",
    "(($R).next?.x ?? $N)",
    "($F)($N)",
    "($N || $N)",
    "($K).x",
    "($K).bump($N)",
    "({ x: $N, twice: -> : this.x *= 2 }).twice()",
    "($N && $N)",
];

const TEXT_FORMS: &[&str] = &[
    "($T + $N)",
    "($N + $T)",
    "($T + $T)",
    "($T + $B)",
    "($T + $L)",
    "($T).toUpperCase()",
    "($W).join(\"-\")",
    "(($W)[$I] ?? $T)",
    "($R).name",
    "typeof($N)",
    "($T || $T)",
];

const BOOL_FORMS: &[&str] = &[
    "($N < $N)",
    "($N >= $N)",
    "($N == $N)",
    "($N != $N)",
    "($T == $T)",
    "($R == $R)",
    "($R != $R)",
    "(($R).next == null)",
    "(($L)[$I] == $N)",
    "!($C)",
    "($B && $B)",
    "($B || $B)",
    "($B ^ $B)",
    "($L).contains($N)",
];

const NUMBERS_FORMS: &[&str] = &[
    "[$N, $N]",
    "[$N, $N, $N]",
    "($L).map($F)",
    "($L).filter(-> item : item < $N)",
    "($L).reversed()",
    "($L).sort(-> a, b : a - b)",
    "List.filled(2, $N)",
    "List.generate(3, $F)",
    "($S).map(-> item : item.x)",
];

const TEXTS_FORMS: &[&str] = &["[$T, $T]", "($T).split(\",\")", "($L).map(-> item : \"#\" + item)"];

const RECORD_FORMS: &[&str] = &[
    "({ x: $N, name: $T, next: null })",
    "({ x: $N, name: $T, next: $R })",
    "(($R).next ?? $R)",
    "(($S)[$I] ?? $R)",
    "($S)[0]",
];

const RECORDS_FORMS: &[&str] = &["[$R, $R]", "($S).filter(-> item : item.x)", "($S).clone()"];

const COUNTER_FORMS: &[&str] = &["Counter($N)", "($K).larger($K)"];

impl Generator {
    pub(super) fn expression(&mut self, mut kind: Kind, depth: u8) -> String {
        if self.random.u8(..100) < self.stray_percent {
            kind = self.pick(Kind::ALL);
            if kind == Kind::Function {
                return "null".to_owned();
            }
        }
        if depth == 0 || self.random.u8(..4) == 0 {
            return self.atom(kind);
        }
        let depth = depth - 1;
        if self.random.u8(..3) == 0
            && let Some(call) = self.call(kind, depth)
        {
            return call;
        }
        let forms = match (self.random.u8(..10), kind) {
            (0, _) => {
                let [then, otherwise] = [(); 2].map(|()| self.expression(kind, depth));
                return format!("({} ? {then} : {otherwise})", self.condition(depth));
            }
            (1, _) if kind != Kind::Function => {
                return format!("({})", self.assignment(kind, depth));
            }
            (_, Kind::Function) => return self.function(depth),
            (_, Kind::Number) => NUMBER_FORMS,
            (_, Kind::Text) => TEXT_FORMS,
            (_, Kind::Bool) => BOOL_FORMS,
            (_, Kind::Numbers) => NUMBERS_FORMS,
            (_, Kind::Texts) => TEXTS_FORMS,
            (_, Kind::Record) => RECORD_FORMS,
            (_, Kind::Records) => RECORDS_FORMS,
            (_, Kind::Counter) => COUNTER_FORMS,
        };
        let form = self.pick(forms);
        self.fill(form, depth)
    }

    /// A value that is stored. Text must not be able to double each time.
    pub(super) fn stored(&mut self, kind: Kind, depth: u8) -> String {
        match kind {
            Kind::Text if self.random.bool() => {
                format!("{} + {}", self.atom(kind), self.pick(NUMBERS))
            }
            Kind::Text | Kind::Texts => self.atom(kind),
            _ => self.expression(kind, depth),
        }
    }

    pub(super) fn condition(&mut self, depth: u8) -> String {
        let kind = if self.random.bool() { Kind::Bool } else { self.pick(Kind::ALL) };
        self.expression(kind, depth)
    }

    pub(super) fn index(&mut self) -> &'static str {
        self.pick(&["0", "0", "0", "1", "1", "1", "2", "4", "-0", "-1", "0.5"])
    }

    /// An assignment that yields this kind, or just a value if there is nothing to assign to.
    pub(super) fn assignment(&mut self, kind: Kind, depth: u8) -> String {
        let field = match kind {
            Kind::Number => Some("x"),
            Kind::Text => Some("name"),
            Kind::Record => Some("next"),
            _ => None,
        };
        let target = match field.filter(|_| self.random.u8(..3) == 0) {
            Some(field) => {
                Some(format!("({}).{field}", self.expression(Kind::Record, depth.min(1))))
            }
            None => self.variable(kind, true),
        };
        let Some(target) = target else { return format!("({})", self.atom(kind)) };
        match (kind, self.random.u8(..6)) {
            (Kind::Number, 0) => format!("{target}++"),
            (Kind::Number, 1 | 2) => {
                format!(
                    "{target} {} {}",
                    self.pick(&["+=", "-=", "*=", "%="]),
                    self.stored(kind, depth)
                )
            }
            (Kind::Text, 0..=2) => format!("{target} += {}", self.pick(TEXTS)),
            (_, 3) => format!(
                "{target} {} {}",
                self.pick(&["??=", "||=", "&&="]),
                self.stored(kind, depth)
            ),
            _ => format!("{target} = {}", self.stored(kind, depth)),
        }
    }

    fn fill(&mut self, form: &str, depth: u8) -> String {
        let mut pieces = form.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            text += &match hole {
                "N" => self.expression(Kind::Number, depth),
                "T" => self.expression(Kind::Text, depth),
                "B" => self.expression(Kind::Bool, depth),
                "L" => self.expression(Kind::Numbers, depth),
                "W" => self.expression(Kind::Texts, depth),
                "R" => self.expression(Kind::Record, depth),
                "S" => self.expression(Kind::Records, depth),
                "K" => self.expression(Kind::Counter, depth),
                "F" => self.expression(Kind::Function, depth),
                "C" => self.condition(depth),
                _ => self.index().to_owned(),
            };
            text += rest;
        }
        text
    }

    fn atom(&mut self, kind: Kind) -> String {
        if let Some(name) = self.variable(kind, false).filter(|_| self.random.u8(..5) != 0) {
            return name;
        }
        let [number, other] = [(); 2].map(|()| self.pick(NUMBERS));
        let text = self.pick(TEXTS);
        match kind {
            Kind::Number => number.to_owned(),
            Kind::Text => text.to_owned(),
            Kind::Bool => self.random.bool().to_string(),
            Kind::Numbers => format!("[{number}, {other}]"),
            Kind::Texts => format!("[{text}]"),
            Kind::Record => format!("({{ x: {number}, name: {text}, next: null }})"),
            Kind::Records => format!("[{}]", self.atom(Kind::Record)),
            Kind::Counter => format!("Counter({number})"),
            Kind::Function => self.function(1),
        }
    }

    fn variable(&mut self, kind: Kind, must_be_assignable: bool) -> Option<String> {
        let fitting = self.variables.iter().filter(|variable| variable.kind == kind);
        let fitting = fitting.filter(|variable| variable.is_assignable || !must_be_assignable);
        self.random.choice(fitting.collect::<Vec<_>>()).map(|variable| variable.name.clone())
    }

    /// A function literal. It calls no procedure, which could lengthen a list that is being mapped.
    fn function(&mut self, depth: u8) -> String {
        let procedures = std::mem::take(&mut self.procedures);
        let text = self.scoped(|this| {
            let parameter = this.declare(Kind::Number, true);
            format!("(-> {parameter} : {})", this.expression(Kind::Number, depth))
        });
        self.procedures = procedures;
        text
    }

    fn call(&mut self, result: Kind, depth: u8) -> Option<String> {
        let fitting: Vec<_> = self.procedures.iter().filter(|one| one.result == result).collect();
        let procedure = self.random.choice(fitting)?.clone();
        let arguments: Vec<String> =
            procedure.parameters.iter().map(|&kind| self.expression(kind, depth)).collect();
        Some(format!("{}({})", procedure.name, arguments.join(", ")))
    }
}
