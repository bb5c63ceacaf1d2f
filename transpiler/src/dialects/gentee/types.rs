//! Gentee's types, and what each one is in the IR.

use std::fmt;
use std::rc::Rc;

use crate::ir;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Type {
    /// What a function without a result gives.
    #[default]
    Nothing,
    Int,
    Float,
    Bool,
    Char,
    Str,
    Range,
    Buffer,
    Set,
    Object,
    Error,
    Thread,
    File,
    Handle,
    Array(Box<Type>),
    Map(Box<Type>),
    Struct(Rc<StructType>),
    /// A type of the host's, whose values are handles that `=` shares.
    Hosted(Rc<StructType>),
    Function(Rc<FunctionType>),
}

/// The identity of a struct. Its fields, which may mention it, are kept apart.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct StructType {
    pub name: String,
    pub representation: ir::Type,
}

/// A type declared with `fn`.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct FunctionType {
    pub name: String,
    pub parameters: Vec<Type>,
    pub result: Type,
}

/// The types without parts, each with its name in a script and its form in the IR.
const SIMPLE_TYPES: [(Type, &str, ir::Type); 13] = [
    (Type::Int, "int", ir::Type::Int),
    (Type::Float, "float", ir::Type::Float),
    (Type::Bool, "bool", ir::Type::Bool),
    (Type::Char, "char", ir::Type::Char),
    (Type::Str, "str", ir::Type::Text),
    (Type::Range, "range", ir::Type::Named("IntRange", Vec::new())),
    (Type::Buffer, "buf", ir::Type::Named("Buffer", Vec::new())),
    (Type::Set, "set", ir::Type::Named("Set", Vec::new())),
    (Type::Object, "obj", ir::Type::Named("Obj", Vec::new())),
    (Type::Error, "error", ir::Type::Named("Failure", Vec::new())),
    (Type::Thread, "thread", ir::Type::Named("Thread", Vec::new())),
    (Type::File, "file", ir::Type::Named("File", Vec::new())),
    (Type::Handle, "handle", ir::Type::Named("Handle", Vec::new())),
];

impl Type {
    /// The name of the prelude's map type.
    pub(super) const MAP: &'static str = "Map";

    pub(super) fn array(element: Self) -> Self {
        Self::Array(Box::new(element))
    }

    pub(super) fn map(element: Self) -> Self {
        Self::Map(Box::new(element))
    }

    /// The type without parts that a script calls `name`.
    pub(super) fn simple_named(name: &str) -> Option<Self> {
        SIMPLE_TYPES.into_iter().find(|(_, own, _)| *own == name).map(|(ty, ..)| ty)
    }

    /// The type without parts that has this form in the IR.
    pub(super) fn simple_represented_by(representation: &ir::Type) -> Option<Self> {
        SIMPLE_TYPES.into_iter().find(|(.., own)| own == representation).map(|(ty, ..)| ty)
    }

    pub(super) fn representation(&self) -> ir::Type {
        match self {
            Self::Array(element) => ir::Type::list(element.representation()),
            Self::Map(element) => ir::Type::Named(Self::MAP, vec![element.representation()]),
            Self::Struct(definition) | Self::Hosted(definition) => {
                definition.representation.clone()
            }
            Self::Function(definition) => ir::Type::Closure(
                definition.parameters.iter().map(Self::representation).collect(),
                Box::new(definition.result.representation()),
            ),
            _ => self.description().map_or(ir::Type::Unit, |(_, representation)| representation),
        }
    }

    fn description(&self) -> Option<(&'static str, ir::Type)> {
        let found = SIMPLE_TYPES.into_iter().find(|(ty, ..)| ty == self);
        found.map(|(_, name, representation)| (name, representation))
    }

    /// Whether this is `int`, `float`, `bool`, `char` or `str`.
    pub(super) fn is_basic(&self) -> bool {
        matches!(self, Self::Int | Self::Float | Self::Bool | Self::Char | Self::Str)
    }

    /// Whether a value has an identity, so that `=` copies into it and a call shares it.
    pub(super) fn is_reference(&self) -> bool {
        matches!(
            self,
            Self::Array(_)
                | Self::Map(_)
                | Self::Struct(_)
                | Self::Buffer
                | Self::Set
                | Self::Object
                | Self::File
        )
    }

    /// What indexing or a `for` gives.
    pub(super) fn element(&self) -> Option<Self> {
        match self {
            Self::Array(element) | Self::Map(element) => Some(Self::clone(element)),
            Self::Str => Some(Self::Char),
            Self::Range | Self::Buffer => Some(Self::Int),
            Self::Set => Some(Self::Bool),
            Self::Object => Some(Self::Object),
            _ => None,
        }
    }

    /// Whether a value of type `other` can stand where this is wanted. Beyond equal types, that
    /// holds for `fn` types that differ only in name.
    pub(super) fn accepts(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Array(own), Self::Array(other)) | (Self::Map(own), Self::Map(other)) => {
                own.accepts(other)
            }
            (Self::Function(own), Self::Function(other)) => {
                accept_all(&own.parameters, &other.parameters) && own.result.accepts(&other.result)
            }
            _ => self == other,
        }
    }
}

/// Whether these parameters take these arguments.
pub(super) fn accept_all(parameters: &[Type], arguments: &[Type]) -> bool {
    parameters.len() == arguments.len()
        && parameters.iter().zip(arguments).all(|(wanted, given)| wanted.accepts(given))
}

/// A call or a declaration as a message shows it: `Left(str, int)`.
pub(super) fn describe_call(name: &str, types: &[Type]) -> String {
    let types: Vec<String> = types.iter().map(Type::to_string).collect();
    format!("{name}({})", types.join(", "))
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Array(element) => write!(formatter, "arr.{element}"),
            Self::Map(element) => write!(formatter, "map.{element}"),
            Self::Struct(definition) | Self::Hosted(definition) => {
                formatter.write_str(&definition.name)
            }
            Self::Function(definition) => formatter.write_str(&definition.name),
            _ => formatter.write_str(self.description().map_or("no value", |(name, _)| name)),
        }
    }
}
