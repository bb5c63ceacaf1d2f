//! `std/time`: moments and their dates.

use std::cell::Cell;
use std::ops::RangeInclusive;

use crate::calendar::{self, Fields, Zone};
use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Time", time_class()));

/// A property that is one field of the date.
struct Field {
    name: &'static str,
    zone: Zone,
    index: usize,
    range: RangeInclusive<i32>,
    /// What to add to the property to get the field: `gm_mon` counts from 0, unlike `mon`.
    shift: i32,
}

const fn field(name: &'static str, zone: Zone, index: usize, range: RangeInclusive<i32>) -> Field {
    Field { name, zone, index, range, shift: 0 }
}

static FIELDS: [Field; 12] = [
    field("year", Zone::Local, 0, i32::MIN..=i32::MAX),
    field("mon", Zone::Local, 1, 1..=12),
    field("mday", Zone::Local, 2, 1..=31),
    field("hour", Zone::Local, 3, 0..=23),
    field("min", Zone::Local, 4, 0..=59),
    field("sec", Zone::Local, 5, 0..=59),
    field("gm_year", Zone::Utc, 0, i32::MIN..=i32::MAX),
    Field { shift: 1, ..field("gm_mon", Zone::Utc, 1, 0..=11) },
    field("gm_mday", Zone::Utc, 2, 1..=31),
    field("gm_hour", Zone::Utc, 3, 0..=23),
    field("gm_min", Zone::Utc, 4, 0..=59),
    field("gm_sec", Zone::Utc, 5, 0..=59),
];

static TIME: Builtin = Builtin::new(|| {
    let class = Definition::class("Time")
        .method("$init", |call| {
            let moment =
                if call.arguments.is_empty() { calendar::now() } else { finite(call.number(0)?)? };
            call.attach(Time { moment: Cell::new(moment), draft: Cell::new(None) })
        })
        .method("$to_num", |call| call.state::<Time>()?.settle())
        .method("$to_str", |call| call.state::<Time>()?.describe(Zone::Local))
        .method("gm_str", |call| call.state::<Time>()?.describe(Zone::Utc))
        .accessor(
            "time",
            |call| call.state::<Time>()?.settle(),
            |call| call.state::<Time>()?.move_to(finite(call.number(0)?)?),
        )
        .accessor(
            "msec",
            |call| Ok(call.state::<Time>()?.millisecond()),
            |call| {
                let time = call.state::<Time>()?;
                let millisecond = within("msec", call.number(0)?, &(0..=999))?;
                time.move_to(time.settle()? - time.millisecond() + f64::from(millisecond))
            },
        );
    FIELDS.iter().fold(class, |class, field| {
        class.accessor(
            field.name,
            |call| {
                Ok(f64::from(call.state::<Time>()?.fields(field.zone)?[field.index] - field.shift))
            },
            |call| call.state::<Time>()?.change(field, call.number(0)?),
        )
    })
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Time`.
#[doc(alias = "Time")]
pub fn time_class() -> Value {
    TIME.value()
}

struct Time {
    /// Milliseconds since 1970.
    moment: Cell<f64>,
    /// Fields that were set since the moment was last needed. They stay as set, so that a day and
    /// a month can be changed in either order.
    draft: Cell<Option<(Zone, Fields)>>,
}

trace!(Time);

impl State for Time {
    const NOUN: &str = "a time object";
}

impl Time {
    fn millisecond(&self) -> f64 {
        self.moment.get().rem_euclid(1000.0)
    }

    fn move_to(&self, moment: f64) -> Result<()> {
        self.draft.set(None);
        self.moment.set(moment);
        Ok(())
    }

    /// The moment, with any fields that were set taken into it.
    fn settle(&self) -> Result<f64> {
        if let Some((zone, fields)) = self.draft.take() {
            self.moment.set(zone.moment(fields) + self.millisecond());
        }
        Ok(self.moment.get())
    }

    fn fields(&self, zone: Zone) -> Result<Fields> {
        match self.draft.get() {
            Some((drafted, fields)) if drafted == zone => Ok(fields),
            _ => Ok(calendar::fields(&zone.date(self.settle()?).ok_or_else(out_of_range)?)),
        }
    }

    fn change(&self, field: &Field, number: f64) -> Result<()> {
        let mut fields = self.fields(field.zone)?;
        fields[field.index] = within(field.name, number, &field.range)? + field.shift;
        self.draft.set(Some((field.zone, fields)));
        Ok(())
    }

    fn describe(&self, zone: Zone) -> Result<String> {
        const DAYS: [&str; 7] = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
        const MONTHS: [&str; 12] =
            ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let date = zone.date(self.settle()?).ok_or_else(out_of_range)?;
        let [year, month, day, hour, minute, second] = calendar::fields(&date);
        let (weekday, month) = (DAYS[date.weekday], MONTHS[month as usize - 1]);
        let millisecond = self.millisecond() as u32;
        Ok(format!(
            "{weekday} {month} {day} {hour:02}:{minute:02}:{second:02}.{millisecond:03} {year}"
        ))
    }
}

fn out_of_range() -> Error {
    RANGE_ERROR.raise("the time is out of range")
}

fn finite(moment: f64) -> Result<f64> {
    if moment.is_finite() {
        Ok(moment)
    } else {
        Err(RANGE_ERROR.raise("\"time\" must be a finite value"))
    }
}

fn within(name: &str, number: f64, range: &RangeInclusive<i32>) -> Result<i32> {
    if number.is_finite() && range.contains(&(number as i32)) {
        return Ok(number as i32);
    }
    Err(RANGE_ERROR.raise(format!("\"{name}\" must be in {} ~ {}", range.start(), range.end())))
}
