//! Operations: how a dialect says what its operators and built-ins mean.

use std::rc::Rc;

use super::Type;
use crate::library::Signature;

/// Ways to do one thing, from the most specific to the most general.
///
/// Type inference takes the first candidate whose parameters fit the operands, and the last if
/// none does. All candidates must behave alike on the operands that they share.
#[derive(Clone, Debug)]
pub(crate) struct Operation {
    pub candidates: Rc<[Candidate]>,
    /// Lets a typed candidate take a first operand that may be absent, by checking it first.
    ///
    /// It is declared like `fn present<T>(self: &Option<T>, key: &Key) -> Result<&T>`, where the
    /// key is optional, and fails just as the last candidate would on the absent value.
    pub presence: Option<&'static Signature>,
}

impl Operation {
    pub(crate) fn new(candidates: impl IntoIterator<Item = Candidate>) -> Self {
        Self { candidates: candidates.into_iter().collect(), presence: None }
    }

    pub(crate) fn with_presence(self, check: &'static Signature) -> Self {
        Self { presence: Some(check), ..self }
    }
}

impl From<Candidate> for Operation {
    fn from(candidate: Candidate) -> Self {
        Self::new([candidate])
    }
}

impl From<&'static Signature> for Operation {
    fn from(signature: &'static Signature) -> Self {
        Candidate::Library(signature).into()
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Candidate {
    /// A function of the prelude. `Key` operands are dropped if it has no `&Key` parameter, so that
    /// a typed method and the dynamic `call_method` can share their operands.
    Library(&'static Signature),
    /// A Rust operator, when every operand has this type.
    Native(Operator, Type),
    /// The one operand itself, when it has this type.
    Identity(Type),
    /// The one operand itself, when it is a list of any type.
    IdentityOfList,
    /// Joins two operands when either is text, turning each into text with the given operation.
    Join(Operation),
    /// Whether the one operand, of any type, is absent.
    IsAbsent,
    /// Whether the one operand is blank, when it can otherwise only be a record or absent.
    RecordIsBlank,
    /// The truthiness of the one operand, when it can only be a record or an empty value.
    RecordIsPresent,
    /// Whether two records, either of which may be absent, are the same one.
    SameRecord,
    /// Takes a record and a `Key`, and reads that field.
    Field,
    /// Takes a record, a `Key` and a value, and writes that field. It yields no value.
    SetField,
    /// Takes a record, a `Key` and arguments, and calls that method, or the `Closure` in that field.
    /// It must be the first candidate.
    Method,
    /// Calls the first operand with the others, when it is a known function or a `Closure`. It must
    /// be the first candidate. Missing arguments are absent.
    Call,
}

/// An operator that means what it does in Rust. `Int` arithmetic wraps; dividing or shifting an
/// `Int` is only for a constant right operand with which it cannot fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    Negate,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operator {
    /// The result on two integers, unless it overflows or is not an integer.
    pub(crate) fn on_integers(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::ShiftLeft => left.checked_shl(right.try_into().ok()?),
            Self::ShiftRight => left.checked_shr(right.try_into().ok()?),
            Self::BitAnd => Some(left & right),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            _ => None,
        }
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::BitAnd | Self::BitOr | Self::BitXor)
    }

    pub(crate) fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Equal
                | Self::NotEqual
                | Self::Less
                | Self::LessOrEqual
                | Self::Greater
                | Self::GreaterOrEqual
        )
    }
}
