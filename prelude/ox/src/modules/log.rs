//! `std/log`: messages on standard error, off unless `OX_LOG_LEVEL` or `Log.level` asks for them.

use std::cell::Cell;

use super::system::gettid;
use crate::calendar::{self, Zone};
use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Log", log_class()));

static TAG: Key = Key::new("tag");
static LEVEL: Key = Key::new("level");

const SILENT: u32 = 6;
const LEVELS: [(&str, u32); 7] = [
    ("ALL", 0),
    ("DEBUG", 1),
    ("INFO", 2),
    ("WARNING", 3),
    ("ERROR", 4),
    ("FATAL", 5),
    ("NONE", SILENT),
];

const SHOW_TAG: u32 = 1;
const SHOW_LEVEL: u32 = 2;
const SHOW_DATE: u32 = 4;
const SHOW_TIME: u32 = 8;
const SHOW_MILLISECOND: u32 = 16;
const SHOW_THREAD: u32 = 256;

thread_local! {
    static THRESHOLD: Cell<u32> = Cell::new(threshold_from_environment());
    static SHOWN_FIELDS: Cell<u32> = const { Cell::new(u32::MAX) };
}

static LOG: Builtin = Builtin::new(|| {
    Definition::class("Log")
        .flags(&LEVELS)
        .flags(&[
            ("TAG", SHOW_TAG),
            ("LEVEL", SHOW_LEVEL),
            ("DATE", SHOW_DATE),
            ("TIME", SHOW_TIME),
        ])
        .flags(&[("MSEC", SHOW_MILLISECOND), ("FILE", 32), ("FUNC", 64), ("LINE", 128)])
        .flags(&[("THREAD", SHOW_THREAD), ("ALL_FIELDS", u32::MAX)])
        .static_accessor(
            "level",
            |_| Ok(f64::from(THRESHOLD.get())),
            |call| set_threshold(call.number(0)?),
        )
        .static_accessor(
            "fields",
            |_| Ok(f64::from(SHOWN_FIELDS.get())),
            |call| to_bits(call.number(0)?).map(|fields| SHOWN_FIELDS.set(fields)),
        )
        .method("$init", |call| {
            call.this.set(&TAG, call.optional_text(0)?.unwrap_or_else(|| "log".into()))?;
            call.this.set(&LEVEL, f64::from(to_i32(call.number(1)?)?))
        })
        .method("debug", |call| report(call, LEVELS[1]))
        .method("info", |call| report(call, LEVELS[2]))
        .method("warning", |call| report(call, LEVELS[3]))
        .method("error", |call| report(call, LEVELS[4]))
        .method("fatal", |call| report(call, LEVELS[5]))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Log`.
#[doc(alias = "Log")]
pub fn log_class() -> Value {
    LOG.value()
}

/// The variable holds the first letter of a level.
fn threshold_from_environment() -> u32 {
    let letter = std::env::var("OX_LOG_LEVEL").unwrap_or_default();
    LEVELS
        .iter()
        .find(|(name, _)| name[..1].eq_ignore_ascii_case(&letter))
        .map_or(SILENT, |&(_, level)| level)
}

fn set_threshold(level: f64) -> Result<()> {
    if !(0.0..=f64::from(SILENT)).contains(&level) {
        return Err(RANGE_ERROR.raise("level value overflow"));
    }
    THRESHOLD.set(level as u32);
    Ok(())
}

fn report(call: Call, (name, level): (&str, u32)) -> Result<()> {
    if level < THRESHOLD.get() || f64::from(level) < call.this.get(&LEVEL)?.to_number()? {
        return Ok(());
    }
    let heading = heading(&name[..1], &call.this.get(&TAG)?.to_text()?);
    output::write_error_bytes(&[heading.as_bytes(), call.text(0)?.as_bytes(), b"\n"].concat());
    Ok(())
}

/// `W|2025-01-31 12:00:00.250|4711|tag|`, less the fields that are not asked for.
fn heading(letter: &str, tag: &Str) -> String {
    let now = calendar::now();
    let date = Zone::Local.date(now).map(|date| calendar::fields(&date));
    let [year, month, day, hour, minute, second] = date.unwrap_or_default();
    let shows = |fields: u32| SHOWN_FIELDS.get() & fields != 0;
    let after_date = if shows(SHOW_TIME | SHOW_MILLISECOND) { ' ' } else { '|' };
    let after_time = if shows(SHOW_MILLISECOND) { '.' } else { '|' };
    let parts = [
        (SHOW_LEVEL, format!("{letter}|")),
        (SHOW_DATE, format!("{year:04}-{month:02}-{day:02}{after_date}")),
        (SHOW_TIME, format!("{hour:02}:{minute:02}:{second:02}{after_time}")),
        (SHOW_MILLISECOND, format!("{:03}|", now % 1000.0)),
        (SHOW_THREAD, format!("{}|", gettid())),
        (SHOW_TAG, format!("{tag}|")),
    ];
    parts.into_iter().filter(|(field, _)| shows(*field)).map(|(_, part)| part).collect()
}
