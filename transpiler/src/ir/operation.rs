//! Operations: how a dialect says what its operators and built-ins mean.

use std::rc::Rc;

use super::{ClassId, Literal, Type};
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
    /// What the last candidate does to its operands, so that a typed one can do likewise if no
    /// candidate fits them as they are.
    pub conversions: Rc<[Conversion]>,
}

/// Makes an operand fit a parameter of a plain type.
#[derive(Clone, Debug)]
pub(crate) enum Conversion {
    /// An absent operand counts as this literal.
    Absent(Literal),
    /// An absent first operand counts as an empty list or the like.
    AbsentIsEmpty,
    /// Any operand after the first is made of this type by the operation.
    Argument(Type, Operation),
}

impl Operation {
    pub(crate) fn new(candidates: impl IntoIterator<Item = Candidate>) -> Self {
        let candidates = candidates.into_iter().collect();
        Self { candidates, presence: None, conversions: Rc::default() }
    }

    /// Gives a function that only joins a list's items as text a copy, if that saves the list's type.
    pub(crate) fn joinable(text_method: Option<&'static str>) -> Self {
        let texts = text_method.map(Candidate::ItemTexts).into_iter();
        Self::new(texts.chain([Candidate::ViewedItems, Candidate::Unchanged]))
    }

    /// Whether it divides one float by another.
    pub(crate) fn is_division(&self) -> bool {
        matches!(self.candidates[0], Candidate::Native(Operator::Divide, Type::Float))
    }

    pub(crate) fn with_conversions(self, conversions: &Rc<[Conversion]>) -> Self {
        Self { conversions: Rc::clone(conversions), ..self }
    }

    /// Whether an operand that can only be absent has a typed meaning.
    pub(crate) fn has_meaning_for_absent(&self) -> bool {
        self.conversions.iter().any(|conversion| matches!(conversion, Conversion::Absent(_)))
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
    /// A Rust operator on `i64`, when the operands are whole numbers so small, and so signed, that
    /// it gives what the operation would.
    Whole(Operator),
    /// The one operand itself, when it has this type.
    Identity(Type),
    /// The one operand itself, when it is a list of any type.
    IdentityOfList,
    /// Joins two operands when either is text, turning each into text with the given operation.
    Join(Operation),
    /// Whether the one operand, of any type, is absent.
    IsAbsent,
    /// Whether the one operand is blank, when it is not dynamic.
    IsBlank,
    /// The truthiness of the one operand, when it is an empty value or something that is always true.
    IsPresent,
    /// Whether two records or lists, either of which may be absent, are the same one.
    IsSame,
    /// The one operand itself, whatever it is.
    Unchanged,
    /// The first operand itself, unless it is dynamic or of this prelude type. A `Key` may follow.
    Except(Option<&'static str>),
    /// The texts that this method gives for the instances in a list.
    ItemTexts(&'static str),
    /// A list of dynamic views of the items of one that would otherwise lose its type.
    ViewedItems,
    /// A new struct with the fields of one or two others, of which the later wins.
    Merge,
    /// As `Merge`, for operands that must be there and have no key that this test calls hidden.
    MergeStrictly(fn(&str) -> bool),
    /// Takes a list and an index that is known to be within it, and reads that element.
    InBounds,
    /// As `Call`, with a variable after the callee that only a dynamic function takes, as `this`.
    CallOn,
    /// Takes a tuple and a literal position, and reads that element.
    Element,
    /// Takes a value and the variable of a class. It only marks the test for the `classes` pass,
    /// and must be the first candidate.
    InstanceOf,
    /// Whether the one operand is an instance of a class that is never built, or of a descendant.
    IsInstance(ClassId),
    /// Takes an instance, the variable of a class, a `Key` and arguments, and calls the method
    /// that the class has. It only marks the call for the `classes` pass, and must be the first.
    Inherited,
    /// Calls this method of the one operand, when it gives text.
    TextMethod(&'static str),
    /// Takes a record and a `Key`, and reads that field or calls its getter.
    Field,
    /// Takes a record, a `Key` and a value, and writes that field or calls its setter. It yields no
    /// value.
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
    Minimum,
    Maximum,
    Absolute,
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

    /// The comparison that holds when this one does not, where there is no NaN.
    pub(crate) fn opposite(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            _ => return None,
        })
    }

    /// The comparison that says the same with its operands swapped.
    pub(crate) fn mirror(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            other => other,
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
