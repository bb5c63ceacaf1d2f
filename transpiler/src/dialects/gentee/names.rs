//! The types, constants and functions that one file can name.

use std::rc::Rc;

use indexmap::IndexMap;

use super::constants::Constant;
use super::functions::Routine;
use super::types::Type;
use crate::ir::VariableId;
use crate::source::Span;

/// What tells one declaration from another. Types, constants and functions never clash.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Key {
    Type,
    Constant,
    Function(Vec<Type>),
    /// A name has at most one variadic function.
    Variadic,
}

#[derive(Clone, Debug)]
pub(super) enum Symbol {
    Type(Type),
    Constant(Rc<Constant>),
    Function(Rc<Routine>),
}

impl Symbol {
    fn key(&self) -> Key {
        match self {
            Self::Type(_) => Key::Type,
            Self::Constant(_) => Key::Constant,
            Self::Function(routine) if routine.rest.is_some() => Key::Variadic,
            Self::Function(routine) => Key::Function(routine.parameters.clone()),
        }
    }
}

/// Which other files get a name from this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    /// None: this file imported it.
    Nowhere,
    /// Those that include this file.
    Includers,
    /// Those that include or import it.
    Importers,
}

#[derive(Clone, Debug)]
struct Entry {
    symbol: Symbol,
    reach: Reach,
    /// Where it was declared, which tells a duplicate from one declaration met by two routes.
    origin: Span,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Namespace {
    names: IndexMap<String, IndexMap<Key, Entry>>,
}

impl Namespace {
    pub(super) fn declare(&mut self, name: &str, symbol: Symbol, reach: Reach, origin: Span) {
        let entries = self.names.entry(name.to_owned()).or_default();
        entries.insert(symbol.key(), Entry { symbol, reach, origin });
    }

    /// Takes over what `other` passes on to a file that imports or includes it, and gives the names
    /// that already meant something else here.
    pub(super) fn adopt(&mut self, other: &Self, is_import: bool) -> Vec<String> {
        let mut duplicates = Vec::new();
        for (name, entries) in &other.names {
            for (key, entry) in entries {
                let reach = match (entry.reach, is_import) {
                    (Reach::Nowhere, _) | (Reach::Includers, true) => continue,
                    (Reach::Importers, true) => Reach::Nowhere,
                    (reach, false) => reach,
                };
                let own = self.names.entry(name.clone()).or_default();
                let own = own.entry(key.clone()).or_insert(Entry { reach, ..entry.clone() });
                if own.origin != entry.origin {
                    duplicates.push(name.clone());
                } else if !is_import {
                    own.reach = reach;
                }
            }
        }
        duplicates
    }

    fn find(&self, name: &str, key: &Key) -> Option<&Symbol> {
        Some(&self.names.get(name)?.get(key)?.symbol)
    }

    pub(super) fn declared_type(&self, name: &str) -> Option<&Type> {
        match self.find(name, &Key::Type)? {
            Symbol::Type(ty) => Some(ty),
            _ => None,
        }
    }

    pub(super) fn constant(&self, name: &str) -> Option<&Rc<Constant>> {
        match self.find(name, &Key::Constant)? {
            Symbol::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    /// The variables of the functions and constants that are `pub`.
    pub(super) fn public(&self) -> impl Iterator<Item = VariableId> {
        let entries = self.names.values().flat_map(IndexMap::values);
        entries.filter(|entry| entry.reach == Reach::Importers).filter_map(|entry| {
            match &entry.symbol {
                Symbol::Function(routine) => Some(routine.variable),
                Symbol::Constant(constant) => Some(constant.variable),
                Symbol::Type(_) => None,
            }
        })
    }

    /// The overloads of a name.
    pub(super) fn functions(&self, name: &str) -> impl Iterator<Item = &Rc<Routine>> {
        let entries = self.names.get(name).into_iter().flat_map(IndexMap::values);
        entries.filter_map(|entry| match &entry.symbol {
            Symbol::Function(routine) => Some(routine),
            _ => None,
        })
    }
}
