//! The IR type that a pattern stands for.

use super::Pattern;
use crate::ir::Type;

impl Pattern {
    /// The type that this stands for, given the type parameters. One that takes several types has none.
    pub(crate) fn instantiate(&self, generics: &[Type]) -> Option<Type> {
        let all = |patterns: &[Self]| -> Option<Vec<Type>> {
            patterns.iter().map(|pattern| pattern.instantiate(generics)).collect()
        };
        Some(match *self {
            Self::Never => Type::Never,
            Self::Unit => Type::Unit,
            Self::Bool => Type::Bool,
            Self::Int | Self::Whole { .. } => Type::Int,
            Self::Float => Type::Float,
            Self::Char => Type::Char,
            Self::Text => Type::Text,
            Self::Key => Type::Key,
            Self::Dynamic | Self::Viewed => Type::Dynamic,
            Self::Tuple(parts) => Type::Tuple(all(parts)?),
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
            Self::Any | Self::Number | Self::Callback(..) => return None,
        })
    }
}
