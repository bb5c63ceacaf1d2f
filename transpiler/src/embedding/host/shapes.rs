//! The Rust types that can cross between a host and a script, and how each is handed over.

use std::collections::HashMap;

use quote::ToTokens;
use syn::{GenericArgument, Ident, PathArguments, PathSegment, ReturnType, Type, TypeParamBound};

/// A type, whoever owns the value.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Unit,
    Bool,
    Char,
    Integer(Ident),
    Float(Ident),
    Text,
    /// `Value`, or something that only displays.
    Any,
    Optional(Box<Shape>),
    List(Box<Shape>),
    /// `HashMap` or `BTreeMap`, with strings for keys.
    Map(Ident, Box<Shape>),
    /// The host's type with this index.
    Handle(usize),
}

/// How the host takes a value from the script.
#[derive(Clone, Debug)]
pub(super) enum Taking {
    Data(Shape, Lending),
    Handle(usize, Access),
    Callback(Callback),
}

/// What is passed for an owned value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lending {
    Owned,
    /// `&T`
    Borrowed,
    /// `&str`
    Str,
    /// `&[T]`
    Slice,
    /// `&[&str]`
    Strings,
    /// `&[&dyn Display]`
    Displays,
    /// `Option<&str>` and `Option<&[T]>`
    OptionalSlice,
    /// `Option<&T>`
    OptionalBorrow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Shared,
    Mutable,
    Owned,
}

#[derive(Clone, Debug)]
pub(super) struct Callback {
    pub parameters: Vec<Giving>,
    pub result: Shape,
    pub holder: Holder,
}

/// What a closure is passed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holder {
    Itself,
    Boxed,
    Counted,
    Reference,
    MutableReference,
}

/// How the host gives the script a value.
#[derive(Clone, Debug)]
pub(super) struct Giving {
    pub shape: Shape,
    pub step: Step,
}

/// What makes something that converts out of what the host gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Nothing,
    Clone,
    Display,
    Collect,
    Slice,
}

/// A type that cannot cross, and what to write instead.
pub(super) type Read<T> = Result<T, syn::Error>;

const INTEGERS: [&str; 10] =
    ["i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64", "usize"];

/// Aliases that mention each other end here.
const DEEPEST: usize = 16;

/// The names in scope in one declaration.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// The host's own types, and `Self` in an `impl`.
    pub handles: HashMap<String, usize>,
    /// Type aliases, and type parameters as the `impl Trait` of their bounds.
    pub aliases: HashMap<String, Type>,
}

fn unusable<T>(ty: &impl ToTokens, reason: &str) -> Read<T> {
    Err(syn::Error::new_spanned(ty, reason))
}

impl Scope {
    pub(super) fn taking(&self, ty: &Type) -> Read<Taking> {
        let ty = self.resolved(ty);
        let (inner, access) = match ty {
            Type::Reference(lent) if lent.mutability.is_some() => (&*lent.elem, Access::Mutable),
            Type::Reference(lent) => (&*lent.elem, Access::Shared),
            _ => (ty, Access::Owned),
        };
        let inner = self.resolved(inner);
        if let Some(callback) = self.callback(inner, access) {
            return callback.map(Taking::Callback);
        }
        if let Some(&index) =
            segment(inner).and_then(|last| self.handles.get(&last.ident.to_string()))
        {
            return Ok(Taking::Handle(index, access));
        }
        let is_borrowed = access == Access::Shared;
        let (shape, lending) = match (inner, self.optional_borrow(inner)) {
            _ if access == Access::Mutable => {
                return unusable(
                    ty,
                    "only a type of the host's own can be changed in place; return the new value",
                );
            }
            _ if is_named(inner, "str") => (Shape::Text, Lending::Str),
            (Type::Slice(slice), _) => match self.resolved(&slice.elem) {
                Type::Reference(item) if is_named(&item.elem, "str") => {
                    (list(Shape::Text), Lending::Strings)
                }
                Type::Reference(item) if is_display(&item.elem) => {
                    (list(Shape::Any), Lending::Displays)
                }
                item => (list(self.owned(item)?), Lending::Slice),
            },
            (_, Some(lent)) if !is_borrowed => match self.taking(lent)? {
                Taking::Data(shape, Lending::Str | Lending::Slice) => {
                    (Shape::Optional(Box::new(shape)), Lending::OptionalSlice)
                }
                Taking::Data(shape, Lending::Borrowed) => {
                    (Shape::Optional(Box::new(shape)), Lending::OptionalBorrow)
                }
                _ => return unusable(ty, "this cannot be optional; write an overload without it"),
            },
            _ => {
                let shape = if is_display(inner) {
                    Shape::Any
                } else if is_like_text(inner) {
                    Shape::Text
                } else {
                    self.owned(inner)?
                };
                (shape, if is_borrowed { Lending::Borrowed } else { Lending::Owned })
            }
        };
        Ok(Taking::Data(shape, lending))
    }

    pub(super) fn giving(&self, ty: &Type) -> Read<Giving> {
        let ty = self.resolved(ty);
        let item = bound(ty, &["Iterator"]).and_then(|bound| type_arguments(bound).pop());
        let (shape, step) = match (ty, item) {
            (_, Some(item)) => (list(self.shape(item, true, 0)?), Step::Collect),
            _ if is_display(ty) || is_named(ty, "Cow") => (Shape::Text, Step::Display),
            (Type::Reference(lent), _) if !is_unsized(&lent.elem) => {
                match self.shape(&lent.elem, true, 0)? {
                    shape if shape.holds_handle() => {
                        return unusable(
                            ty,
                            "a script cannot keep a reference; give it the value itself",
                        );
                    }
                    shape => (shape, Step::Clone),
                }
            }
            _ => (self.shape(ty, true, 0)?, Step::Nothing),
        };
        Ok(Giving { shape, step })
    }

    /// What a function returns, and whether that is in a `Result`.
    pub(super) fn outcome(&self, output: &ReturnType) -> (Type, bool) {
        let unit = || syn::parse_quote!(());
        let ReturnType::Type(_, ty) = output else { return (unit(), false) };
        let result = [&**ty, self.resolved(ty)]
            .into_iter()
            .filter_map(segment)
            .find(|last| last.ident == "Result");
        match result {
            Some(result) => {
                (type_arguments(result).first().map_or_else(unit, |&inner| inner.clone()), true)
            }
            None => (Type::clone(ty), false),
        }
    }

    /// A type that is made anew from a script's value.
    fn owned(&self, ty: &Type) -> Read<Shape> {
        match self.shape(ty, false, 0)? {
            shape if shape.holds_handle() => {
                unusable(ty, "a type of the host's own can be taken only as a parameter by itself")
            }
            shape => Ok(shape),
        }
    }

    fn shape(&self, ty: &Type, may_borrow: bool, depth: usize) -> Read<Shape> {
        let inner = |ty: &Type| self.shape(ty, may_borrow, depth + 1).map(Box::new);
        let last = match self.resolved(ty) {
            _ if depth > DEEPEST => None,
            Type::Tuple(tuple) if tuple.elems.is_empty() => return Ok(Shape::Unit),
            Type::Reference(lent) if may_borrow && lent.mutability.is_none() => match &*lent.elem {
                Type::Slice(slice) => return Ok(Shape::List(inner(&slice.elem)?)),
                text if is_named(text, "str") => return Ok(Shape::Text),
                _ => None,
            },
            other => segment(other),
        };
        let name = last.map(|last| last.ident.to_string()).unwrap_or_default();
        Ok(match (last, name.as_str(), last.map(type_arguments).unwrap_or_default().as_slice()) {
            (_, name, []) if let Some(&index) = self.handles.get(name) => Shape::Handle(index),
            (_, "bool", []) => Shape::Bool,
            (_, "char", []) => Shape::Char,
            (Some(last), "f32" | "f64", []) => Shape::Float(last.ident.clone()),
            (Some(last), name, []) if INTEGERS.contains(&name) => {
                Shape::Integer(last.ident.clone())
            }
            (_, "String", []) => Shape::Text,
            (_, "Value", []) => Shape::Any,
            (_, "Option", [item]) => Shape::Optional(inner(item)?),
            (_, "Vec", [item]) => Shape::List(inner(item)?),
            (Some(last), "HashMap" | "BTreeMap", [key, value])
                if is_named(self.resolved(key), "String") =>
            {
                Shape::Map(last.ident.clone(), inner(value)?)
            }
            _ => {
                let reason = "use numbers, `bool`, strings, `Value`, an `Option`, `Vec` or map of \
                    those, or a `pub struct` of this file";
                return unusable(ty, reason);
            }
        })
    }

    fn callback(&self, ty: &Type, access: Access) -> Option<Read<Callback>> {
        let held = |name: &str| {
            segment(ty)
                .filter(|last| last.ident == name)
                .and_then(|last| type_arguments(last).pop())
        };
        let (closure, holder) = match (held("Box"), held("Rc"), access) {
            (Some(closure), _, Access::Owned) => (self.resolved(closure), Holder::Boxed),
            (_, Some(closure), Access::Owned) => (self.resolved(closure), Holder::Counted),
            (.., Access::Owned) => (ty, Holder::Itself),
            (.., Access::Shared) => (ty, Holder::Reference),
            (.., Access::Mutable) => (ty, Holder::MutableReference),
        };
        let PathArguments::Parenthesized(function) =
            &bound(closure, &["Fn", "FnMut", "FnOnce"])?.arguments
        else {
            return None;
        };
        let (result, can_fail) = self.outcome(&function.output);
        Some(if bound(closure, &["Send", "Sync"]).is_some() {
            unusable(ty, "a script's function stays on its thread; drop `Send` and `Sync`")
        } else if !can_fail {
            unusable(
                ty,
                "a script's function may throw; have the callback return `guest::Result<T>`",
            )
        } else {
            let parameters: Read<_> =
                function.inputs.iter().map(|input| self.giving(input)).collect();
            parameters.and_then(|parameters| {
                Ok(Callback { parameters, result: self.owned(&result)?, holder })
            })
        })
    }

    /// The reference in `Option<&T>`.
    fn optional_borrow<'ty>(&'ty self, ty: &'ty Type) -> Option<&'ty Type> {
        let item = type_arguments(segment(ty).filter(|last| last.ident == "Option")?).pop()?;
        Some(self.resolved(item)).filter(|item| matches!(item, Type::Reference(_)))
    }

    fn resolved<'ty>(&'ty self, mut ty: &'ty Type) -> &'ty Type {
        for _ in 0..DEEPEST {
            ty = match (ty, segment(ty).and_then(|last| self.aliases.get(&last.ident.to_string())))
            {
                (Type::Paren(inner), _) => &inner.elem,
                (_, Some(meaning)) => meaning,
                _ => break,
            };
        }
        ty
    }
}

impl Shape {
    /// The shape of the items or the content.
    pub(super) fn inner(&self) -> Option<&Self> {
        match self {
            Self::Optional(inner) | Self::List(inner) | Self::Map(_, inner) => Some(inner),
            _ => None,
        }
    }

    pub(super) fn is_scalar(&self) -> bool {
        matches!(self, Self::Bool | Self::Char | Self::Integer(_) | Self::Float(_) | Self::Text)
    }

    pub(super) fn is_bytes(&self) -> bool {
        matches!(self, Self::List(item) if matches!(&**item, Self::Integer(name) if name == "u8"))
    }

    pub(super) fn holds_optional(&self) -> bool {
        matches!(self, Self::Optional(_)) || self.inner().is_some_and(Self::holds_optional)
    }

    fn holds_handle(&self) -> bool {
        matches!(self, Self::Handle(_)) || self.inner().is_some_and(Self::holds_handle)
    }
}

fn list(item: Shape) -> Shape {
    Shape::List(Box::new(item))
}

pub(super) fn segment(ty: &Type) -> Option<&PathSegment> {
    if let Type::Path(path) = ty { path.path.segments.last() } else { None }
}

fn is_named(ty: &Type, name: &str) -> bool {
    segment(ty).is_some_and(|last| last.ident == name)
}

fn is_unsized(ty: &Type) -> bool {
    matches!(ty, Type::Slice(_)) || is_named(ty, "str")
}

fn is_display(ty: &Type) -> bool {
    bound(ty, &["Display", "ToString"]).is_some()
}

/// `impl AsRef<str>` and `impl Into<String>`
fn is_like_text(ty: &Type) -> bool {
    let target = bound(ty, &["AsRef", "Into"]).and_then(|bound| type_arguments(bound).pop());
    target.is_some_and(|target| is_named(target, "str") || is_named(target, "String"))
}

/// The first bound of an `impl` or `dyn` type that has one of these names.
fn bound<'ty>(ty: &'ty Type, names: &[&str]) -> Option<&'ty PathSegment> {
    let bounds = match ty {
        Type::ImplTrait(opaque) => &opaque.bounds,
        Type::TraitObject(object) => &object.bounds,
        _ => return None,
    };
    bounds.iter().find_map(|bound| match bound {
        TypeParamBound::Trait(bound) => {
            bound.path.segments.last().filter(|last| names.iter().any(|name| last.ident == name))
        }
        _ => None,
    })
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
