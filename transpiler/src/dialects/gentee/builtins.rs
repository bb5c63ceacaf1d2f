//! The standard library as a script sees it, read from the prelude's Rust declarations.
//!
//! A function with `#[doc(alias = "Name")]` is an overload of `Name`. A getter with
//! `#[doc(alias = "time.Year")]` is a field of a built-in struct.

use std::collections::HashMap;
use std::rc::Rc;

use super::structs::{Access, Field};
use super::types::{FunctionType, StructType, Type, describe_call};
use crate::embedding::host::Host;
use crate::ir;
use crate::library::{Library, Parameter, Pattern, Signature, Style};

/// One overload of a built-in function, fitted to the types of a call.
#[derive(Clone, Debug)]
pub(super) struct Overload {
    pub signature: &'static Signature,
    pub result: Type,
    /// The number of arguments ahead of those that are packed into a list, and their type.
    pub rest: Option<(usize, Type)>,
    /// The parameters that a call may give by name.
    pub optional: Vec<(String, Type)>,
}

pub(super) struct Builtins {
    library: &'static Library,
    /// The host's functions and constants, which come before the library's.
    hosts: Vec<&'static Signature>,
    /// Each name of each of the host's types.
    hosted: Vec<(String, Type)>,
    /// The built-in structs and `fn` types.
    types: Vec<Type>,
}

impl Builtins {
    /// Gives the built-ins, and the fields of their structs.
    pub(super) fn read(
        library: &'static Library,
        host: &Host,
    ) -> (Self, HashMap<ir::Type, Vec<Field>>) {
        let comparison = FunctionType {
            name: "cmpobjfunc".to_owned(),
            parameters: vec![Type::Object, Type::Object],
            result: Type::Int,
        };
        let types = vec![Type::Function(Rc::new(comparison))];
        let mut builtins =
            Self { library, hosts: host.overloads.clone(), hosted: Vec::new(), types };
        for (name, path) in &host.types {
            let representation = ir::Type::Named(path, Vec::new());
            if builtins.types.last().is_none_or(|last| last.representation() != representation) {
                builtins
                    .types
                    .push(Type::Hosted(Rc::new(StructType { name: name.clone(), representation })));
            }
            builtins.hosted.extend(builtins.types.last().map(|ty| (name.clone(), ty.clone())));
        }

        let getters: Vec<_> = library.signatures().iter().filter_map(Getter::of).collect();
        for Getter { owner, representation, .. } in &getters {
            if !builtins.types.iter().any(|ty| ty.representation() == *representation) {
                let (name, representation) = ((*owner).to_owned(), representation.clone());
                builtins.types.push(Type::Struct(Rc::new(StructType { name, representation })));
            }
        }
        let mut fields: HashMap<ir::Type, Vec<Field>> = HashMap::new();
        for Getter { signature: getter, field, representation, .. } in getters {
            let setter = library.function(&getter.name.replace("::", "::set_"));
            let field = builtins.type_of(&getter.result, &[]).map(|ty| Field {
                name: field.to_owned(),
                ty,
                access: Access::Library { getter, setter },
            });
            fields.entry(representation).or_default().extend(field);
        }
        (builtins, fields)
    }

    pub(super) fn type_named(&self, name: &str) -> Option<Type> {
        let declared = || self.types.iter().find(|ty| ty.to_string() == name).cloned();
        let hosted = || self.hosted.iter().find(|(own, _)| own == name).map(|(_, ty)| ty.clone());
        Type::simple_named(name).or_else(hosted).or_else(declared)
    }

    fn aliased(&self, name: &str) -> Vec<&'static Signature> {
        let hosts = self.hosts.iter().copied().filter(|own| own.aliases.contains(&name));
        hosts.chain(self.library.aliased(name)).collect()
    }

    pub(super) fn constant(&self, name: &str) -> Option<(&'static Signature, Type)> {
        let mut signatures = self.library.signatures().iter();
        let hosts = self
            .hosts
            .iter()
            .copied()
            .find(|own| own.aliases.contains(&name) && own.parameters.is_empty());
        let constant = hosts
            .or_else(|| signatures.find(|own| own.style == Style::Constant && own.name == name))?;
        Some((constant, self.type_of(&constant.result, &[])?))
    }

    /// The overload of `name` that takes these arguments. One of a fixed length comes first.
    pub(super) fn overload(&self, name: &str, arguments: &[Type]) -> Option<Overload> {
        let signatures = self.aliased(name).into_iter();
        let fitting = signatures.filter_map(|signature| self.fit(signature, arguments));
        fitting.min_by_key(|overload| is_variadic(overload.signature))
    }

    pub(super) fn has_variadic(&self, name: &str) -> bool {
        self.aliased(name).into_iter().any(is_variadic)
    }

    /// The parameter lists of the overloads of `name`, as a message shows them.
    pub(super) fn describe(&self, name: &str) -> Vec<String> {
        let describe = |parameter: &Parameter| match parameter.pattern {
            _ if parameter.is_variadic => "...".to_owned(),
            Pattern::Optional(_) => format!("{}: ...", parameter.name),
            Pattern::Generic(_) => "struct".to_owned(),
            Pattern::Any => "any".to_owned(),
            Pattern::Closure(parameters, result) => {
                let name = |pattern| self.type_of(pattern, &[]).unwrap_or_default();
                let head = describe_call("fn", &Vec::from_iter(parameters.iter().map(name)));
                if *result == Pattern::Unit { head } else { format!("{head} {}", name(result)) }
            }
            Pattern::Named(ir::Type::LIST, [Pattern::Generic(_)]) => "arr".to_owned(),
            Pattern::Named(Type::MAP, [Pattern::Generic(_)]) => "map".to_owned(),
            pattern => self.type_of(&pattern, &[]).map(|ty| ty.to_string()).unwrap_or_default(),
        };
        let overloads = self.aliased(name).into_iter().map(|signature| {
            let parameters: Vec<String> = signature.parameters.iter().map(describe).collect();
            format!("{name}({})", parameters.join(", "))
        });
        overloads.collect()
    }

    fn fit(&self, signature: &'static Signature, arguments: &[Type]) -> Option<Overload> {
        let required = required_parameters(signature);
        let mut generics = vec![Type::Nothing; signature.generics.len()];
        let mut optional = Vec::new();
        for parameter in &signature.parameters[required.len()..] {
            let Pattern::Optional(pattern) = parameter.pattern else { return None };
            optional.push((parameter.name.to_owned(), self.type_of(pattern, &[])?));
        }

        let (fixed, rest) = match required.split_last() {
            Some((last, fixed)) if is_variadic(signature) => (fixed, Some(last)),
            _ => (required, None),
        };
        let (leading, others) = arguments.split_at_checked(fixed.len())?;
        let mut pairs = fixed.iter().zip(leading);
        let fits = pairs.all(|(parameter, ty)| match parameter.pattern {
            // Only the functions that take any struct have a bare type variable.
            Pattern::Generic(_) => matches!(ty, Type::Struct(_)),
            pattern => self.matches(&pattern, ty, &mut generics),
        });
        let (others_fit, rest) = match rest {
            None => (others.is_empty(), None),
            Some(last) if last.is_variadic => {
                (others.iter().all(|ty| self.matches(&last.pattern, ty, &mut generics)), None)
            }
            Some(last) => {
                let element = self.type_of(&last.pattern, &[])?.element()?;
                (others.iter().all(|ty| fits_rest(&element, ty)), Some((fixed.len(), element)))
            }
        };
        let result = self.type_of(&signature.result, &generics)?;
        (fits && others_fit).then_some(Overload { signature, result, rest, optional })
    }

    /// Whether `ty` has this pattern. An unbound type variable is `Nothing` in `generics`.
    fn matches(&self, pattern: &Pattern, ty: &Type, generics: &mut [Type]) -> bool {
        match (pattern, ty) {
            (_, Type::Nothing) => false,
            (Pattern::Any, _) => true,
            (Pattern::Closure(..), Type::Function(_)) => {
                pattern.instantiate(&[]) == Some(ty.representation())
            }
            (Pattern::Generic(index), _) => {
                if generics[*index] == Type::Nothing {
                    generics[*index] = ty.clone();
                }
                generics[*index] == *ty
            }
            (Pattern::Named(ir::Type::LIST, [pattern]), Type::Array(element))
            | (Pattern::Named(Type::MAP, [pattern]), Type::Map(element)) => {
                self.matches(pattern, element, generics)
            }
            _ => self.type_of(pattern, generics).is_some_and(|wanted| wanted == *ty),
        }
    }

    fn type_of(&self, pattern: &Pattern, generics: &[Type]) -> Option<Type> {
        match pattern {
            Pattern::Unit | Pattern::Never => Some(Type::Nothing),
            Pattern::Generic(index) => generics.get(*index).cloned(),
            Pattern::Named(ir::Type::LIST, [item]) => self.type_of(item, generics).map(Type::array),
            Pattern::Named(Type::MAP, [item]) => self.type_of(item, generics).map(Type::map),
            _ => {
                let representation = pattern.instantiate(&[])?;
                let declared = self.types.iter().find(|ty| ty.representation() == representation);
                declared.cloned().or_else(|| Type::simple_represented_by(&representation))
            }
        }
    }
}

/// Whether a variadic parameter of this type takes the argument: as one item, or as an array of them.
pub(super) fn fits_rest(element: &Type, argument: &Type) -> bool {
    element.accepts(argument) || matches!(argument, Type::Array(item) if element.accepts(item))
}

fn required_parameters(signature: &Signature) -> &'static [Parameter] {
    let is_required = |parameter: &&Parameter| !matches!(parameter.pattern, Pattern::Optional(_));
    &signature.parameters[..signature.parameters.iter().take_while(is_required).count()]
}

/// Rust puts nothing after a slice of arguments, so a function with optional parameters takes its
/// variadic ones as a list.
fn is_variadic(signature: &Signature) -> bool {
    let required = required_parameters(signature);
    required.len() < signature.parameters.len() || required.iter().any(|own| own.is_variadic)
}

/// A function that reads a field of a built-in struct.
struct Getter {
    signature: &'static Signature,
    owner: &'static str,
    field: &'static str,
    representation: ir::Type,
}

impl Getter {
    fn of(signature: &'static Signature) -> Option<Self> {
        let (owner, field) = signature.aliases.iter().find_map(|alias| alias.split_once('.'))?;
        let representation = signature.parameters.first()?.pattern.instantiate(&[])?;
        Some(Self { signature, owner, field, representation })
    }
}
