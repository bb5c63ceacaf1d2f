//! Maps Rust types to the `Pattern`, `Passing` and `Yield` of `src/library`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, PathArguments, PathSegment, ReturnType, Type, TypeParamBound};

pub struct TypeParameter {
    pub name: String,
    pub bounds: Vec<PathSegment>,
}

impl TypeParameter {
    pub fn has_bound(&self, name: &str) -> bool {
        self.bounds.iter().any(|bound| bound.ident == name)
    }
}

/// The names in scope in one declaration.
#[derive(Default)]
pub struct Context {
    pub parameters: Vec<TypeParameter>,
    /// What `Self` means, outside a trait.
    pub self_type: Option<Type>,
}

impl Context {
    pub fn position(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    /// The pattern of a parameter, how it is passed, and whether it is variadic.
    pub fn parameter(&self, ty: &Type) -> Option<(TokenStream, TokenStream, bool)> {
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
            _ if self.is_named(ty, "str") => quote!(StringSlice),
            _ if self.is_operand_receiver(ty) => {
                return Some((quote!(Pattern::Dynamic), quote!(Operand), false));
            }
            Type::ImplTrait(bounds) if first_bound(&bounds.bounds)?.ident == "Into" => {
                quote!(Convertible)
            }
            Type::ImplTrait(_) if !is_borrowed => quote!(Operand),
            _ if is_borrowed => quote!(Borrowed),
            _ if self.is_named(ty, "String") => return None,
            _ => quote!(Owned),
        };
        Some((self.pattern(ty)?, passing, false))
    }

    /// The pattern of a result and its Rust form.
    pub fn result(&self, ty: &Type) -> Option<(TokenStream, TokenStream)> {
        Some(match ty {
            Type::Reference(reference) if self.is_named(&reference.elem, "str") => {
                (quote!(Pattern::Text), quote!(StringSlice))
            }
            Type::Reference(reference) => (self.pattern(&reference.elem)?, quote!(Borrowed)),
            Type::ImplTrait(bounds) if first_bound(&bounds.bounds)?.ident == "Display" => {
                (quote!(Pattern::Text), quote!(Display))
            }
            _ if self.is_named(ty, "String") => (quote!(Pattern::Text), quote!(String)),
            _ => (self.pattern(ty)?, quote!(Owned)),
        })
    }

    fn is_named(&self, ty: &Type, name: &str) -> bool {
        last_segment(ty).is_some_and(|last| match &self.self_type {
            Some(self_type) if last.ident == "Self" => self.is_named(self_type, name),
            _ => last.ident == name,
        })
    }

    /// Whether this is the `Self` of a trait that extends `Operand`.
    fn is_operand_receiver(&self, ty: &Type) -> bool {
        self.is_named(ty, "Self")
            && self
                .position("Self")
                .is_some_and(|index| self.parameters[index].has_bound("Operand"))
    }

    fn pattern(&self, ty: &Type) -> Option<TokenStream> {
        match ty {
            Type::Never(_) => Some(quote!(Pattern::Never)),
            Type::Tuple(tuple) if tuple.elems.is_empty() => Some(quote!(Pattern::Unit)),
            Type::Paren(inner) => self.pattern(&inner.elem),
            Type::TraitObject(_) => Some(quote!(Pattern::Any)),
            Type::ImplTrait(bounds) => self.bound(first_bound(&bounds.bounds)?),
            Type::Path(path) => self.path(&path.path),
            _ => None,
        }
    }

    fn patterns<'syntax>(
        &self,
        types: impl IntoIterator<Item = &'syntax Type>,
    ) -> Option<TokenStream> {
        let patterns = types.into_iter().map(|ty| self.pattern(ty)).collect::<Option<Vec<_>>>()?;
        Some(quote!(&[#(#patterns),*]))
    }

    fn path(&self, path: &syn::Path) -> Option<TokenStream> {
        let last = path.segments.last()?;
        let name = last.ident.to_string();
        if name == "Maybe" {
            let index = self.position(&path.segments.first()?.ident.to_string())?;
            return Some(quote!(Pattern::Maybe(#index)));
        }
        if let Some(index) = self.position(&name) {
            return Some(quote!(Pattern::Generic(#index)));
        }
        let arguments = type_arguments(last);
        Some(match (name.as_str(), arguments.as_slice()) {
            ("Self", _) => self.pattern(self.self_type.as_ref()?)?,
            ("bool", _) => quote!(Pattern::Bool),
            ("i64", _) => quote!(Pattern::Int),
            ("f64", _) => quote!(Pattern::Float),
            ("char", _) => quote!(Pattern::Char),
            ("Str" | "str", _) => quote!(Pattern::Text),
            ("Key", _) => quote!(Pattern::Key),
            ("Value", _) => quote!(Pattern::Dynamic),
            ("Infallible", _) => quote!(Pattern::Never),
            ("List", []) => quote!(Pattern::Named("List", &[Pattern::Dynamic])),
            ("Option", [inner]) => {
                let inner = self.pattern(inner)?;
                quote!(Pattern::Optional(&#inner))
            }
            ("Closure", [Type::Tuple(parameters), result]) => {
                let (parameters, result) =
                    (self.patterns(&parameters.elems)?, self.pattern(result)?);
                quote!(Pattern::Closure(#parameters, &#result))
            }
            _ => {
                let arguments = self.patterns(arguments)?;
                quote!(Pattern::Named(#name, #arguments))
            }
        })
    }

    /// The pattern of `impl Bound`.
    fn bound(&self, bound: &PathSegment) -> Option<TokenStream> {
        match (bound.ident.to_string().as_str(), &bound.arguments) {
            ("Operand", _) => Some(quote!(Pattern::Dynamic)),
            ("Into", _) => self.pattern(type_arguments(bound).first()?),
            ("Iterator" | "IntoIterator", _) => {
                let item = *type_arguments(bound).first()?;
                let content = result_content(item);
                let throws = content.is_some();
                let item = self.pattern(content.as_ref().unwrap_or(item))?;
                Some(quote!(Pattern::Iterator { item: &#item, throws: #throws }))
            }
            (_, PathArguments::Parenthesized(function)) => {
                let ReturnType::Type(_, result) = &function.output else { return None };
                let result = self.pattern(&result_content(result)?)?;
                let parameters = self.patterns(&function.inputs)?;
                Some(quote!(Pattern::Callback(#parameters, &#result)))
            }
            _ => Some(quote!(Pattern::Any)),
        }
    }
}

pub fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

/// The `T` of `Result<T>`.
pub fn result_content(ty: &Type) -> Option<Type> {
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
