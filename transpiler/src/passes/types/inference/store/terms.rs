//! What is known of one value.

use super::forms::FormSet;
use super::intervals::Interval;
use crate::ir::{Cause, ClassId, Program};
use crate::library::Signature;
use crate::source::Span;

/// A place that values flow into: a variable, a result, a field, the elements of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FamilyId(pub(super) usize);

/// In a cell, a term only ever widens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Term {
    pub kind: Kind,
    /// The empty value that it may be instead.
    pub empty: Option<Empty>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Nothing has flowed here yet.
    #[default]
    Unknown,
    Bool,
    Int,
    /// A float that is whole and not minus zero.
    Whole(Interval),
    Float,
    Char,
    Text,
    Key,
    /// A member of a family. An object has one of these forms.
    Heap(FamilyId, FormSet),
    Dynamic(Origin),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Empty {
    Absent,
    Blank,
}

/// What gets the blame for a dynamic value. It makes no difference to the value, so all are equal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    pub span: Span,
    pub reason: Reason,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Reason {
    /// The script, or `--no-infer`, says so.
    #[default]
    Declared,
    /// Nothing gives the value a type.
    Unused,
    /// Values of two kinds flow into one place.
    Meeting(Noun, Noun),
    TakenBy(&'static Signature),
    GivenBy(&'static Signature),
    /// This class is built at run time, for a reason of its own.
    Class(ClassId),
    Other(&'static &'static str),
}

/// A kind of value, as a person calls it.
pub(crate) type Noun = &'static &'static str;

impl Origin {
    /// An origin with no place of its own is put at `fallback`.
    pub(crate) fn cause(self, program: &Program, fallback: Span) -> Cause {
        let reason = match self.reason {
            Reason::Declared => "it is declared so".to_owned(),
            Reason::Unused => "nothing gives it a type".to_owned(),
            Reason::Meeting(one, other) => format!("{one} meets {other}"),
            Reason::TakenBy(function) => format!("`{}` takes any value", function.name),
            Reason::GivenBy(function) => format!("`{}` gives any value", function.name),
            Reason::Class(class) => {
                return program.classes[class]
                    .cause
                    .clone()
                    .expect("a class is built for a reason");
            }
            Reason::Other(text) => (*text).to_owned(),
        };
        Cause { span: if self.span == Span::default() { fallback } else { self.span }, reason }
    }
}

impl Term {
    pub(crate) const NEVER: Self = Self::of(Kind::Unknown);
    pub(crate) const ABSENT: Self = Self { kind: Kind::Unknown, empty: Some(Empty::Absent) };
    pub(crate) const BLANK: Self = Self { kind: Kind::Unknown, empty: Some(Empty::Blank) };
    pub(crate) const BOOL: Self = Self::of(Kind::Bool);
    pub(crate) const FLOAT: Self = Self::of(Kind::Float);
    pub(crate) const TEXT: Self = Self::of(Kind::Text);

    pub(crate) const fn of(kind: Kind) -> Self {
        Self { kind, empty: None }
    }

    pub(crate) const fn dynamic(origin: Origin) -> Self {
        Self::of(Kind::Dynamic(origin))
    }

    pub(crate) const fn present(self) -> Self {
        Self::of(self.kind)
    }

    pub(crate) fn or_absent(self) -> Self {
        if self.is_dynamic() { self } else { Self { empty: Some(Empty::Absent), ..self } }
    }

    pub(crate) fn is_dynamic(self) -> bool {
        self.origin().is_some()
    }

    pub(crate) fn origin(self) -> Option<Origin> {
        match self.kind {
            Kind::Dynamic(origin) => Some(origin),
            _ => None,
        }
    }

    pub(crate) fn is_heap(self) -> bool {
        matches!(self.kind, Kind::Heap(..))
    }

    /// The bounds of a whole number that cannot be absent.
    pub(crate) fn interval(self) -> Option<Interval> {
        match self {
            Self { kind: Kind::Whole(interval), empty: None } => Some(interval),
            _ => None,
        }
    }
}
