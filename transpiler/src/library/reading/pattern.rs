//! Maps Rust types to a `Pattern`, a `Passing` and a `Yield`.

use syn::{GenericArgument, PathArguments, PathSegment, ReturnType, Type, TypeParamBound};

use super::super::signature::{Passing, Pattern, Yield};
use super::HOST_BINDINGS;

pub(super) struct TypeParameter {
    pub name: String,
    pub bounds: Vec<PathSegment>,
}

impl TypeParameter {
    pub(super) fn has_bound(&self, name: &str) -> bool {
        self.bounds.iter().any(|bound| bound.ident == name)
    }
}

/// The names in scope in one declaration.
#[derive(Default)]
pub(super) struct Context {
    pub parameters: Vec<TypeParameter>,
    /// What `Self` means, outside a trait.
    pub self_type: Option<Type>,
}

impl Context {
    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    /// The pattern of a parameter, how it is passed, and whether it is variadic.
    pub(super) fn parameter(&self, ty: &Type) -> Option<(Pattern, Passing, bool)> {
        let (ty, is_borrowed) = match ty {
            Type::Reference(reference) if reference.mutability.is_some() => return None,
            Type::Reference(reference) => (&*reference.elem, true),
            other => (other, false),
        };
        if let Type::Slice(slice) = ty {
            let (pattern, passing, _) = self.parameter(&slice.elem)?;
            return Some((pattern, passing, true));
        }
        let passing = match ty {
            _ if self.is_named(ty, "str") => Passing::StringSlice,
            _ if self.is_receiver_bound_by(ty, "Inspected") => {
                return Some((Pattern::Viewed, Passing::Operand, false));
            }
            _ if self.is_receiver_bound_by(ty, "Operand") => {
                return Some((Pattern::Dynamic, Passing::Operand, false));
            }
            Type::ImplTrait(bounds) if first_bound(&bounds.bounds)?.ident == "Into" => {
                Passing::Convertible
            }
            Type::ImplTrait(_) if !is_borrowed => Passing::Operand,
            _ if is_borrowed => Passing::Borrowed,
            _ if self.is_named(ty, "String") => return None,
            _ => Passing::Owned,
        };
        Some((self.pattern(ty)?, passing, false))
    }

    /// The pattern of a result and its Rust form.
    pub(super) fn result(&self, ty: &Type) -> Option<(Pattern, Yield)> {
        Some(match ty {
            Type::Reference(reference) if self.is_named(&reference.elem, "str") => {
                (Pattern::Text, Yield::StringSlice)
            }
            Type::Reference(reference) => (self.pattern(&reference.elem)?, Yield::Borrowed),
            Type::ImplTrait(bounds) if first_bound(&bounds.bounds)?.ident == "Display" => {
                (Pattern::Text, Yield::Display)
            }
            _ if self.is_named(ty, "String") => (Pattern::Text, Yield::String),
            _ => (self.pattern(ty)?, Yield::Owned),
        })
    }

    fn is_named(&self, ty: &Type, name: &str) -> bool {
        last_segment(ty).is_some_and(|last| match &self.self_type {
            Some(self_type) if last.ident == "Self" => self.is_named(self_type, name),
            _ => last.ident == name,
        })
    }

    /// Whether this is the `Self` of a trait's method, with this bound.
    fn is_receiver_bound_by(&self, ty: &Type, bound: &str) -> bool {
        self.is_named(ty, "Self")
            && self.position("Self").is_some_and(|index| self.parameters[index].has_bound(bound))
    }

    fn pattern(&self, ty: &Type) -> Option<Pattern> {
        match ty {
            Type::Never(_) => Some(Pattern::Never),
            Type::Tuple(tuple) if tuple.elems.is_empty() => Some(Pattern::Unit),
            Type::Tuple(tuple) => Some(Pattern::Tuple(self.patterns(&tuple.elems)?)),
            Type::Paren(inner) => self.pattern(&inner.elem),
            Type::TraitObject(_) => Some(Pattern::Any),
            Type::ImplTrait(bounds) => self.bound(first_bound(&bounds.bounds)?),
            Type::Path(path) => self.path(&path.path),
            _ => None,
        }
    }

    fn patterns<'syntax>(
        &self,
        types: impl IntoIterator<Item = &'syntax Type>,
    ) -> Option<&'static [Pattern]> {
        let patterns = types.into_iter().map(|ty| self.pattern(ty)).collect::<Option<Vec<_>>>()?;
        Some(patterns.leak())
    }

    fn path(&self, path: &syn::Path) -> Option<Pattern> {
        let last = path.segments.last()?;
        let name = last.ident.to_string();
        if name == "Maybe" {
            let index = self.position(&path.segments.first()?.ident.to_string())?;
            return Some(Pattern::Maybe(index));
        }
        if let Some(index) = self.position(&name) {
            return Some(Pattern::Generic(index));
        }
        let arguments = type_arguments(last);
        Some(match (name.as_str(), arguments.as_slice()) {
            ("Self", _) => self.pattern(self.self_type.as_ref()?)?,
            ("bool", _) => Pattern::Bool,
            ("i64", _) => Pattern::Int,
            ("Whole", _) => Pattern::Whole { is_natural: false },
            ("Length", _) => Pattern::Whole { is_natural: true },
            ("f64", _) => Pattern::Float,
            ("char", _) => Pattern::Char,
            ("Str" | "str", _) => Pattern::Text,
            ("Key", _) => Pattern::Key,
            ("Value", _) => Pattern::Dynamic,
            ("Infallible", _) => Pattern::Never,
            ("List", []) => Pattern::Named("List", &[Pattern::Dynamic]),
            ("Option", [inner]) => {
                let inner = self.pattern(inner)?;
                Pattern::Optional(lasting(inner))
            }
            ("Closure", [Type::Tuple(parameters), result]) => {
                let (parameters, result) =
                    (self.patterns(&parameters.elems)?, self.pattern(result)?);
                Pattern::Closure(parameters, lasting(result))
            }
            _ => {
                let arguments = self.patterns(arguments)?;
                // The prelude's types are all in scope. A host's handle needs its path.
                let name = if path.segments.iter().any(|segment| segment.ident == HOST_BINDINGS) {
                    format!("crate::{HOST_BINDINGS}::{name}")
                } else {
                    name
                };
                Pattern::Named(name.leak(), arguments)
            }
        })
    }

    /// The pattern of `impl Bound`.
    fn bound(&self, bound: &PathSegment) -> Option<Pattern> {
        match (bound.ident.to_string().as_str(), &bound.arguments) {
            ("Operand", _) => Some(Pattern::Dynamic),
            ("Inspected", _) => Some(Pattern::Viewed),
            ("Numeric", _) => Some(Pattern::Number),
            ("Subscript", _) => Some(Pattern::Optional(&Pattern::Number)),
            ("Into", _) => self.pattern(type_arguments(bound).first()?),
            ("Iterator" | "IntoIterator", _) => {
                let item = *type_arguments(bound).first()?;
                let content = result_content(item);
                let throws = content.is_some();
                let item = self.pattern(content.as_ref().unwrap_or(item))?;
                Some(Pattern::Iterator { item: lasting(item), throws })
            }
            (_, PathArguments::Parenthesized(function)) => {
                let ReturnType::Type(_, result) = &function.output else { return None };
                let result = self.pattern(&result_content(result)?)?;
                let parameters = self.patterns(&function.inputs)?;
                Some(Pattern::Callback(parameters, lasting(result)))
            }
            _ => Some(Pattern::Any),
        }
    }
}

/// Signatures are constants to their users, and a process reads few of them.
fn lasting(pattern: Pattern) -> &'static Pattern {
    Box::leak(Box::new(pattern))
}

pub(super) fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

/// The `T` of `Result<T>`.
pub(super) fn result_content(ty: &Type) -> Option<Type> {
    let last = last_segment(ty).filter(|last| last.ident == "Result")?;
    Some(type_arguments(last).first().map_or_else(|| syn::parse_quote!(()), |&inner| inner.clone()))
}

fn type_arguments(segment: &PathSegment) -> Vec<&Type> {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return Vec::new() };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        GenericArgument::AssocType(binding) => Some(&binding.ty),
        _ => None,
    });
    types.collect()
}

fn first_bound<'syntax>(
    bounds: impl IntoIterator<Item = &'syntax TypeParamBound>,
) -> Option<&'syntax PathSegment> {
    bounds.into_iter().find_map(|bound| match bound {
        TypeParamBound::Trait(bound) => bound.path.segments.last(),
        _ => None,
    })
}
