//! The types of IR values.

use super::{Program, RecordId};

/// What a value is known to be. Each type has one Rust spelling.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// `!`: evaluation does not get this far.
    Never,
    /// `()`: no value. Where a value is needed it reads as the absent one.
    Unit,
    Bool,
    /// `i64`
    Int,
    /// `f64`
    Float,
    Char,
    /// `Str`
    Text,
    /// A constant property name, which only an operation can take.
    Key,
    /// `Value`: anything.
    #[default]
    Dynamic,
    /// `Option<T>`: a `T` or the absent value. Never nested, and never around `Dynamic`.
    Optional(Box<Type>),
    /// `Option<Gc<Name>>`: a record or the blank value.
    Blankable(Box<Type>),
    /// A type of the prelude, such as `List<f64>` or `Error`.
    Named(&'static str, Vec<Type>),
    /// `(A, B)`: a short list that is only read at constant positions.
    Tuple(Vec<Type>),
    /// `Gc<Name>`, or `Name` if the record is plain: a struct or an enum of the script's own.
    Record(RecordId),
    /// `Closure<(A, B), R>`: a function value with known parameters and result.
    Closure(Vec<Type>, Box<Type>),
    /// A Rust iterator, which only a `ForEach` can take.
    Iterator {
        item: Box<Type>,
        throws: bool,
    },
}

impl Type {
    pub(crate) const LIST: &'static str = "List";

    pub(crate) const MAP: &'static str = "Map";

    pub(crate) fn list(element: Self) -> Self {
        Self::Named(Self::LIST, vec![element])
    }

    /// What `throw` takes and `catch` binds.
    pub(crate) fn error() -> Self {
        Self::Named("Error", Vec::new())
    }

    /// This type or the absent value.
    pub(crate) fn or_absent(self) -> Self {
        match self {
            Self::Dynamic | Self::Optional(_) | Self::Unit => self,
            Self::Never => Self::Unit,
            other => Self::Optional(Box::new(other)),
        }
    }

    /// Whether it is an `Option`.
    pub(crate) fn is_optional(&self) -> bool {
        matches!(self, Self::Optional(_) | Self::Blankable(_))
    }

    /// This type once an empty value is ruled out.
    pub(crate) fn present(&self) -> &Self {
        match self {
            Self::Optional(inner) | Self::Blankable(inner) => inner,
            other => other,
        }
    }

    /// The types that this one is made of. A record has a name, which ends the nesting.
    pub(crate) fn parts(&self) -> Vec<&Self> {
        match self.present() {
            Self::Named(_, parts) | Self::Tuple(parts) => parts.iter().collect(),
            Self::Closure(parameters, result) => parameters.iter().chain([&**result]).collect(),
            Self::Iterator { item, .. } => vec![item],
            _ => Vec::new(),
        }
    }

    /// Whether this type, or one that it is made of, passes a test.
    pub(crate) fn mentions(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self.present()) || self.parts().into_iter().any(|part| part.mentions(test))
    }

    /// How many types are nested in this one, at most.
    pub(crate) fn depth(&self) -> usize {
        self.parts().into_iter().map(|part| part.depth() + 1).max().unwrap_or_default()
    }

    pub(crate) fn as_record(&self) -> Option<RecordId> {
        match self {
            Self::Record(record) => Some(*record),
            _ => None,
        }
    }

    /// The type as a person reads it.
    pub(crate) fn display(&self, program: &Program) -> String {
        let list = |types: &[Self]| {
            types.iter().map(|ty| ty.display(program)).collect::<Vec<_>>().join(", ")
        };
        match self {
            Self::Never => "!".to_owned(),
            Self::Unit => "()".to_owned(),
            Self::Bool => "bool".to_owned(),
            Self::Int => "i64".to_owned(),
            Self::Float => "f64".to_owned(),
            Self::Char => "char".to_owned(),
            Self::Text => "Str".to_owned(),
            Self::Key => "Key".to_owned(),
            Self::Dynamic => "Value".to_owned(),
            Self::Optional(inner) | Self::Blankable(inner) => {
                format!("Option<{}>", inner.display(program))
            }
            Self::Named(name, arguments) if arguments.is_empty() => (*name).to_owned(),
            Self::Named(name, arguments) => format!("{name}<{}>", list(arguments)),
            Self::Tuple(parts) => format!("({})", list(parts)),
            Self::Record(record) => {
                let record = &program.records[*record];
                let name = heck::AsUpperCamelCase(&record.name);
                if record.is_plain { name.to_string() } else { format!("Gc<{name}>") }
            }
            Self::Closure(parameters, result) => {
                format!("Closure<({}), {}>", list(parameters), result.display(program))
            }
            Self::Iterator { item, .. } => {
                format!("impl Iterator<Item = {}>", item.display(program))
            }
        }
    }

    /// Whether the Rust type is `Copy`.
    pub(crate) fn is_copy(&self) -> bool {
        match self.present() {
            Self::Never | Self::Unit | Self::Bool | Self::Int | Self::Float | Self::Char => true,
            Self::Tuple(parts) => parts.iter().all(Self::is_copy),
            _ => false,
        }
    }
}
