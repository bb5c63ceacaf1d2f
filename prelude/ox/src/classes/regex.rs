//! `Re`, and the matches that it finds.

use std::cell::RefCell;
use std::rc::Rc;

use super::string::{STRING, first_match};
use crate::internal::*;
use crate::pattern::{Flags, Found, Pattern};

pub(crate) static REGEX: Builtin = Builtin::new(|| {
    Definition::class("Re")
        .flags(&[
            ("IGNORE_CASE", Flags::IGNORE_CASE),
            ("MULTILINE", Flags::MULTILINE),
            ("DOT_ALL", Flags::DOT_ALL),
        ])
        .flags(&[("UNICODE", Flags::UNICODE), ("PERFECT", Flags::PERFECT)])
        .method("$init", |call| {
            let flags = match call.value(1) {
                Value::Str(letters) => Flags::from_letters(letters.as_bytes()),
                bits => Flags(to_u32(bits.to_number()?)?),
            };
            call.attach(Regex::new(call.text(0)?, flags)?)
        })
        .method("$to_str", |call| {
            let Regex { source, pattern } = call.state()?;
            Ok(Str::from('/')
                + source
                + '/'
                + pattern.flags.letters().map(char::from).collect::<String>())
        })
        .method("match", |call| {
            call.state::<Regex>()?;
            first_match(&call.text(0)?, call.this, call.number(1)?)
        })
});

static MATCH: Builtin = Builtin::new(|| {
    Definition::class("Match")
        .parent(&STRING)
        .method("$to_str", |call| Ok(call.state::<Match>()?.group_text(0)))
        .getter("start", |call| Ok(call.state::<Match>()?.found.whole.start as f64))
        .getter("end", |call| Ok(call.state::<Match>()?.found.whole.end as f64))
        .getter("groups", |call| Ok(call.state::<Match>()?.groups()))
        .getter("slices", |call| Ok(call.state::<Match>()?.slices()))
});

/// The literals that share one source, each after its flags.
type Variants = Vec<(u32, Object)>;

static LITERALS: Global<Gc<RefCell<Table<Variants>>>> = Global::new();

/// The literal `/source/flags`, which is compiled the first time only.
pub fn regex(source: &str, flags: &str) -> Result<Value> {
    let (literals, flags) = (LITERALS.get(), Flags::from_letters(flags.as_bytes()));
    let mut literals = literals.borrow_mut();
    let known = literals.get_text(source).map_or(&[][..], Vec::as_slice);
    if let Some((_, literal)) = known.iter().find(|(bits, _)| *bits == flags.0) {
        return Ok(literal.into());
    }
    let literal = REGEX.instance_with(Regex::new(source.into(), flags)?);
    let known = [known, &[(flags.0, literal.clone())]].concat();
    literals.insert(&source.into(), known);
    Ok(literal.into())
}

pub(crate) struct Regex {
    source: Str,
    pub(crate) pattern: Rc<Pattern>,
}

trace!(Regex);

impl State for Regex {
    const NOUN: &str = "a regular expression";
}

impl Regex {
    fn new(source: Str, flags: Flags) -> Result<Self> {
        match Pattern::new(source.as_bytes(), flags) {
            Ok(pattern) => Ok(Self { source, pattern: Rc::new(pattern) }),
            Err(fault) => {
                Err(SYNTAX_ERROR.raise(format!("in the regular expression /{source}/, {fault}")))
            }
        }
    }
}

pub(crate) fn match_object(text: &Str, found: Found) -> Value {
    MATCH.instance_with(Match { text: text.clone(), found, groups: Slot::default() }).into()
}

struct Match {
    text: Str,
    found: Found,
    /// Made when first asked for.
    groups: Slot<Option<List>>,
}

trace!(Match: groups);

impl State for Match {
    const NOUN: &str = "a regular expression match result";
}

impl Match {
    fn group_text(&self, number: usize) -> Option<Str> {
        self.found.group(number).map(|range| Str::from_bytes(&self.text.as_bytes()[range]))
    }

    fn for_each_group(&self, describe: impl Fn(usize) -> Value) -> List {
        (0..=self.found.groups.len()).map(describe).collect()
    }

    fn groups(&self) -> List {
        let groups = self
            .groups
            .get()
            .unwrap_or_else(|| self.for_each_group(|number| self.group_text(number).into()));
        self.groups.set(Some(groups.clone()));
        groups
    }

    /// A group that took no part in the match is at `[-1, -1]`.
    fn slices(&self) -> List {
        self.for_each_group(|number| {
            let ends = self
                .found
                .group(number)
                .map_or([-1.0; 2], |range| [range.start as f64, range.end as f64]);
            List::from(ends.map(Value::Number)).into()
        })
    }
}
