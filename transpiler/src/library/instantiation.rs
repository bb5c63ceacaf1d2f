//! The IR type that a pattern stands for.

use super::Pattern;
use crate::ir::Type;

impl Pattern {
    /// The type that this stands for, given the type parameters. `Any` and callbacks have none.
    pub(crate) fn instantiate(&self, generics: &[Type]) -> Option<Type> {
        let all = |patterns: &[Self]| -> Option<Vec<Type>> {
            patterns.iter().map(|pattern| pattern.instantiate(generics)).collect()
        };
        Some(match *self {
            Self::Never => Type::Never,
            Self::Unit => Type::Unit,
            Self::Bool => Type::Bool,
            Self::Int => Type::Int,
            Self::Float => Type::Float,
            Self::Char => Type::Char,
            Self::Text => Type::Text,
            Self::Key => Type::Key,
            Self::Dynamic => Type::Dynamic,
            Self::Optional(inner) => inner.instantiate(generics)?.or_absent(),
            Self::Named(name, arguments) => Type::Named(name, all(arguments)?),
            Self::Generic(index) => generics.get(index)?.clone(),
            Self::Maybe(index) => generics.get(index)?.clone().or_absent(),
            Self::Closure(parameters, result) => {
                Type::Closure(all(parameters)?, Box::new(result.instantiate(generics)?))
            }
            Self::Iterator { item, throws } => {
                Type::Iterator { item: Box::new(item.instantiate(generics)?), throws }
            }
            Self::Any | Self::Callback(..) => return None,
        })
    }
}
