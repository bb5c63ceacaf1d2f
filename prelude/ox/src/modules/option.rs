//! `std/option`: parses a command line against a list of option descriptions.

use super::io::standard_error;
use crate::classes::enumeration::Numbering;
use crate::internal::*;
use crate::sequence::all_items;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Option", option_class()));

static OPTIONS: Key = Key::new("#options");
static SHORT: Key = Key::new("short");
static LONG: Key = Key::new("long");
static ARGUMENT: Key = Key::new("arg");
static HELP: Key = Key::new("help");
static ON_OPTION: Key = Key::new("on_option");
static INDEX: Key = Key::new("index");
static PUTS: Key = Key::new("puts");

const TYPES: [(&str, u32); 4] = [("BOOL", 0), ("NUMBER", 1), ("INTEGER", 2), ("STRING", 3)];

static OPTION: Builtin = Builtin::new(|| {
    Definition::class("Option")
        .enumeration("ArgType", Numbering::Consecutive, &TYPES)
        .method("$init", |call| call.this.set(&OPTIONS, call.value(0)))
        .method("parse", |call| parse(call.this, call.value(0)))
        .method("help", |call| help(&Spec::all(call.this)?))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Option`.
#[doc(alias = "Option")]
pub fn option_class() -> Value {
    OPTION.value()
}

/// One option's description. A name that it lacks is empty.
struct Spec {
    description: Value,
    short: Str,
    long: Str,
    argument: Value,
}

impl Spec {
    /// The options of a parser, in the order of their names.
    fn all(parser: &Value) -> Result<Vec<Self>> {
        let descriptions = all_items(&parser.get(&OPTIONS)?)?;
        let mut specs = descriptions.into_iter().map(Self::new).collect::<Result<Vec<Self>>>()?;
        specs.sort_by_key(|spec| {
            if spec.short.has_text() { spec.short.clone() } else { spec.long.clone() }
        });
        Ok(specs)
    }

    fn new(description: Value) -> Result<Self> {
        let (short, long) =
            (description.get(&SHORT)?.to_text()?, description.get(&LONG)?.to_text()?);
        Ok(Self { short, long, argument: description.get(&ARGUMENT)?, description })
    }

    /// The name of the argument's type, or its choices.
    fn argument_text(&self) -> Result<Str> {
        if let Value::List(choices) = &self.argument {
            return choices.joined(&"|".into());
        }
        match TYPES.iter().find(|(_, code)| self.argument.equals(f64::from(*code))) {
            Some((name, _)) => Ok((*name).into()),
            None => self.argument.to_text(),
        }
    }

    fn convert(&self, name: &Str, text: Option<Str>) -> Outcome<Value> {
        let text = match (text, self.argument.is_null()) {
            (None, true) => return Ok(Value::Null),
            (Some(text), false) => text,
            (Some(_), true) => return misuse(format!("option \"{name}\" cannot have argument")),
            (None, false) => return misuse(format!("option \"{name}\" should have argument")),
        };
        let expected = self.argument_text()?;
        match (&self.argument, expected.as_str()) {
            (Value::List(choices), _) if !choices.has(&text.clone().into()) => {
                misuse(format!("argument \"{text}\" is not in \"{expected}\""))
            }
            (Value::Number(_), "BOOL") => match text.to_lower().as_str() {
                "true" | "yes" | "1" => Ok(true.into()),
                "false" | "no" | "0" => Ok(false.into()),
                other => misuse(format!("illegal boolean argument \"{other}\"")),
            },
            (Value::Number(_), kind @ ("NUMBER" | "INTEGER")) => match text.to_number()? {
                number if number.is_nan() => {
                    misuse(format!("argument of \"{name}\" is not a number"))
                }
                number if kind == "INTEGER" && number.fract() != 0.0 => {
                    misuse(format!("argument of \"{name}\" is not an integer"))
                }
                number => Ok(number.into()),
            },
            _ => Ok(text.into()),
        }
    }
}

/// Why parsing stopped early.
enum Stop {
    Misuse(String),
    Thrown(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Thrown(error)
    }
}

type Outcome<T> = std::result::Result<T, Stop>;

fn misuse<T>(complaint: String) -> Outcome<T> {
    Err(Stop::Misuse(complaint))
}

fn parse(parser: &Value, words: &Value) -> Result<bool> {
    let words = all_items(words)?.iter().map(Value::to_text).collect::<Result<_>>()?;
    let specs = Spec::all(parser)?;
    let mut line = CommandLine { parser, specs: &specs, words, next: 1 };
    match line.read_options() {
        Ok(()) => parser.set(&INDEX, line.next as f64).map(|()| true),
        Err(Stop::Misuse(complaint)) => {
            standard_error().call_method(&PUTS, &[(complaint + "\n").into()]).map(|_| false)
        }
        Err(Stop::Thrown(error)) => Err(error),
    }
}

struct CommandLine<'a> {
    parser: &'a Value,
    specs: &'a [Spec],
    words: Vec<Str>,
    next: usize,
}

impl<'a> CommandLine<'a> {
    fn read_options(&mut self) -> Outcome<()> {
        while let Some(word) = self.words.get(self.next).cloned() {
            let [b'-', letter, rest @ ..] = word.as_bytes() else { break };
            self.next += 1;
            match (letter, rest) {
                (b'-', [_, ..]) => self.read_long(rest)?,
                _ => self.read_short(*letter, rest)?,
            }
        }
        Ok(())
    }

    /// `--name` or `--name=value`.
    fn read_long(&mut self, text: &[u8]) -> Outcome<()> {
        let mut parts = text.splitn(2, |&byte| byte == b'=');
        let spec = self.find(parts.next().unwrap_or(text))?;
        self.deliver_or_take(spec, &spec.long, parts.next())
    }

    /// `-a`, `-a=value`, `-avalue`, or `-abc` for options without arguments.
    fn read_short(&mut self, letter: u8, rest: &[u8]) -> Outcome<()> {
        let spec = self.find(&[letter])?;
        match rest {
            [] => self.deliver_or_take(spec, &spec.short, None),
            [b'=', value @ ..] => self.deliver_or_take(spec, &spec.short, Some(value)),
            _ if !spec.argument.is_null() => self.deliver_or_take(spec, &spec.short, Some(rest)),
            _ => std::iter::once(&letter).chain(rest).try_for_each(|&letter| {
                self.deliver(self.find(&[letter])?, &Str::from_bytes(&[letter]), None)
            }),
        }
    }

    /// The option with this name, or else the first whose long name starts so.
    fn find(&self, name: &[u8]) -> Outcome<&'a Spec> {
        let exact = self
            .specs
            .iter()
            .find(|spec| spec.short.as_bytes() == name || spec.long.as_bytes() == name);
        match exact
            .or_else(|| self.specs.iter().find(|spec| spec.long.as_bytes().starts_with(name)))
        {
            Some(spec) if !name.is_empty() => Ok(spec),
            _ => misuse(format!("illegal option \"{}\"", Str::from_bytes(name))),
        }
    }

    /// An option that needs an argument and has none attached takes the next word.
    fn deliver_or_take(&mut self, spec: &Spec, name: &Str, attached: Option<&[u8]>) -> Outcome<()> {
        let mut text = attached.map(Str::from_bytes);
        if text.is_none() && !spec.argument.is_null() {
            text = self.words.get(self.next).cloned();
            self.next += 1;
        }
        self.deliver(spec, name, text)
    }

    fn deliver(&self, spec: &Spec, name: &Str, text: Option<Str>) -> Outcome<()> {
        let arguments = [name.into(), spec.convert(name, text)?];
        for listener in [&spec.description, self.parser] {
            if listener.get(&ON_OPTION)?.is_truthy() {
                listener.call_method(&ON_OPTION, &arguments)?;
                break;
            }
        }
        Ok(())
    }
}

fn help(specs: &[Spec]) -> Result<String> {
    let mut text = String::new();
    for spec in specs {
        let names = [("-", &spec.short), ("--", &spec.long)]
            .into_iter()
            .filter(|(_, name)| name.has_text());
        let names: Vec<String> = names.map(|(dashes, name)| format!("{dashes}{name}")).collect();
        text += &format!("  {}", names.join(","));
        if !spec.argument.is_null() {
            text += &format!(" {}", spec.argument_text()?);
        }
        let explanation = spec.description.get(&HELP)?.to_text()?;
        if explanation.has_text() {
            text += &format!("\n        {explanation}");
        }
        text.push('\n');
    }
    Ok(text)
}
