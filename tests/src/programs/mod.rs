//! Random Beize programs, on which inference and `--no-infer` must agree.
//!
//! Each variable is meant for one [`Kind`] of value, so that inference has types to find, and now
//! and then gets another. Loops are short and a function calls only earlier ones, so a program ends.

mod expression;

use fastrand::Rng;

/// How many independent parts a program has. Compiling costs more than running them.
const PARTS: usize = 4;
const STATEMENTS_PER_PART: usize = 14;
/// How deep blocks nest, and expressions.
const DEPTH: u8 = 2;

/// What every program starts with.
const OPENING: &str = "Counter := $ {
__constructor__: -> x { this.x = x; this.seen = [x]; },
bump: -> by { this.seen.push(by); return this.x += by; },
larger: -> other : other.x > this.x ? other : this,
};

";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Number,
    Text,
    Bool,
    Numbers,
    Texts,
    /// `{ x: Number, name: Text, next: Record or null }`
    Record,
    Records,
    /// An instance of the class in [`OPENING`].
    Counter,
    /// From a number to a number.
    Function,
}

impl Kind {
    const ALL: &[Self] = &[
        Self::Number,
        Self::Number,
        Self::Number,
        Self::Text,
        Self::Text,
        Self::Bool,
        Self::Numbers,
        Self::Texts,
        Self::Record,
        Self::Record,
        Self::Records,
        Self::Counter,
        Self::Function,
    ];

    const LISTS: &[(Self, Self)] =
        &[(Self::Numbers, Self::Number), (Self::Texts, Self::Text), (Self::Records, Self::Record)];
}

#[derive(Clone)]
struct Variable {
    name: String,
    kind: Kind,
    /// Loop counters and functions are not, which is what makes a program end.
    is_assignable: bool,
}

#[derive(Clone)]
struct Procedure {
    name: String,
    parameters: Vec<Kind>,
    result: Kind,
}

/// What the statement that is being written stands in.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    is_in_loop: bool,
    /// What the function returns.
    result: Option<Kind>,
}

struct Generator {
    random: Rng,
    variables: Vec<Variable>,
    procedures: Vec<Procedure>,
    names: usize,
    /// Of a hundred expressions, how many are of the wrong kind.
    stray_percent: u8,
}

/// The program for this seed.
pub fn random_program(seed: u64) -> String {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        variables: Vec::new(),
        procedures: Vec::new(),
        names: 0,
        stray_percent: 0,
    };
    // The last part is the top level, whose variables become statics and constants.
    let parts = (1..=PARTS).map(|number| generator.part(number, number == PARTS));
    parts.fold(OPENING.to_owned(), |program, part| program + &part)
}

impl Generator {
    fn part(&mut self, number: usize, is_top_level: bool) -> String {
        self.stray_percent = self.pick(&[0, 0, 1, 4]);
        let mut lines = vec![format!("print \"part {number}\";")];
        for _ in 0..STATEMENTS_PER_PART {
            let statement = self.statement(DEPTH, Surroundings::default());
            let declares = statement.split(' ').nth(1) == Some(":=");
            lines.push(if declares { statement } else { guarded(&statement) });
        }
        for variable in std::mem::take(&mut self.variables) {
            lines.push(guarded(&self.observation(&variable.name, variable.kind)));
        }
        self.procedures.clear();
        let body = lines.join("\n");
        if is_top_level {
            return body + "\n";
        }
        format!("part{number} := -> {{\n{body}\n}};\n{}\n\n", guarded(&format!("part{number}();")))
    }

    /// Prints a value, mostly without making it dynamic.
    fn observation(&mut self, value: &str, kind: Kind) -> String {
        match kind {
            _ if self.random.u8(..12) == 0 => format!("print {value};"),
            Kind::Record => {
                format!("print {value}.name + \" \" + {value}.x + ({value}.next == null);")
            }
            Kind::Records => format!("print {value}.map(-> record : record.x);"),
            Kind::Counter => format!("print {value}.seen;"),
            Kind::Function => format!("print {value}(2);"),
            _ => format!("print {value};"),
        }
    }

    fn block(&mut self, depth: u8, surroundings: Surroundings) -> String {
        self.scoped(|this| this.statements(depth, surroundings))
    }

    fn statements(&mut self, depth: u8, surroundings: Surroundings) -> String {
        (0..self.random.usize(1..=3)).map(|_| self.statement(depth, surroundings) + "\n").collect()
    }

    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, procedures) = (self.variables.len(), self.procedures.len());
        let written = write(self);
        self.variables.truncate(variables);
        self.procedures.truncate(procedures);
        written
    }

    fn statement(&mut self, depth: u8, surroundings: Surroundings) -> String {
        let kind = self.pick(Kind::ALL);
        let choice = if self.variables.len() < 3 {
            0
        } else {
            self.random.u8(..if depth == 0 { 13 } else { 21 })
        };
        match choice {
            0..=2 => {
                let value = self.expression(kind, DEPTH);
                format!("{} := {value};", self.declare(kind, kind != Kind::Function))
            }
            3..=6 => format!("{};", self.assignment(kind, DEPTH)),
            7 | 8 => self.list_change(),
            9..=11 => {
                let value = format!("({})", self.expression(kind, DEPTH));
                self.observation(&value, kind)
            }
            12 => format!("if ({}) {}", self.condition(1), self.jump(surroundings)),
            _ => self.compound_statement(depth - 1, surroundings),
        }
    }

    fn compound_statement(&mut self, depth: u8, surroundings: Surroundings) -> String {
        match self.random.u8(..9) {
            0 | 1 => {
                let condition = self.condition(DEPTH);
                let [then, otherwise] = [(); 2].map(|()| self.block(depth, surroundings));
                format!("if ({condition}) {{\n{then}}} else {{\n{otherwise}}}")
            }
            2 | 3 => self.scoped(|this| {
                let counter = this.declare(Kind::Number, false);
                let (start, test) =
                    (this.pick(&["0", "-0", "0.5", "1"]), this.pick(&["< 3", "<= 2"]));
                let step = this.pick(&["++", " += 2"]);
                let body = this.block(depth, Surroundings { is_in_loop: true, ..surroundings });
                format!(
                    "for ({counter} := {start}; {counter} {test}; {counter}{step}) {{\n{body}}}"
                )
            }),
            4 => {
                let [body, handler] = [(); 2].map(|()| self.block(depth, surroundings));
                format!("try {{\n{body}}} catch (_) {{\n{handler}}}")
            }
            5 => self.scoped(|this| {
                let (list, item) = this.pick(Kind::LISTS);
                let (list, item) = (this.expression(list, 1), this.declare(item, true));
                let body = this.block(depth, Surroundings::default());
                format!("({list}).sublist(0, 3).forEach(-> {item} {{\n{body}}});")
            }),
            6 => {
                let [subject, test] = [(); 2].map(|()| self.expression(Kind::Number, 1));
                let [first, other] = [(); 2].map(|()| self.block(depth, surroundings));
                format!("match ({subject}) {{\n{test}: {{\n{first}}}\nelse: {{\n{other}}}\n}}")
            }
            _ => self.procedure(depth),
        }
    }

    fn procedure(&mut self, depth: u8) -> String {
        let parameters: Vec<Kind> =
            (0..self.random.usize(..3)).map(|_| self.pick(Kind::ALL)).collect();
        let (name, result) = (self.name("procedure"), self.pick(Kind::ALL));
        let text = self.scoped(|this| {
            let names: Vec<String> =
                parameters.iter().map(|&kind| this.declare(kind, kind != Kind::Function)).collect();
            let body =
                this.statements(depth, Surroundings { is_in_loop: false, result: Some(result) });
            let value = this.expression(result, DEPTH);
            format!("{name} := -> {} {{\n{body}return {value};\n}};", names.join(", "))
        });
        self.procedures.push(Procedure { name, parameters, result });
        text
    }

    fn list_change(&mut self) -> String {
        let (list, item) = self.pick(Kind::LISTS);
        let (list, item) = (self.expression(list, 0), self.stored(item, 1));
        match self.random.u8(..6) {
            0 => format!("({list}).pop();"),
            1 | 2 => format!("({list})[{}] = {item};", self.index()),
            _ => format!("({list}).push({item});"),
        }
    }

    fn jump(&mut self, surroundings: Surroundings) -> String {
        match (self.random.u8(..4), surroundings.result) {
            (0, _) if surroundings.is_in_loop => "break;".to_owned(),
            (1, _) if surroundings.is_in_loop => "continue;".to_owned(),
            (0..=2, Some(result)) => format!("return {};", self.expression(result, 1)),
            _ => format!("throw Exception(\"thrown \" + {});", self.expression(Kind::Number, 0)),
        }
    }

    fn declare(&mut self, kind: Kind, is_assignable: bool) -> String {
        let name = self.name(&format!("{kind:?}").to_lowercase());
        self.variables.push(Variable { name: name.clone(), kind, is_assignable });
        name
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }
}

/// Lets the program go on after a statement that throws.
fn guarded(statement: &str) -> String {
    format!("try {{\n{statement}\n}} catch (error) {{ print error.message; }}")
}
