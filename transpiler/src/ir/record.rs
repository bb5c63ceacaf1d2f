//! Structs and enums.

use la_arena::Idx;

use super::{ModuleId, Type};
use crate::source::Span;

pub(crate) type RecordId = Idx<Record>;

/// A type that the script declares, or that inference makes of the objects that meet.
///
/// Without variants it is a struct, and without fields an enum. With both it is a struct whose
/// last field is an enum.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub name: String,
    pub span: Span,
    pub module: ModuleId,
    /// The fields that every value has.
    pub fields: Vec<Field>,
    pub is_declared: bool,
    /// The comments above and inside its declaration.
    pub documentation: Vec<String>,

    // Inference fills in the rest.
    pub variants: Vec<Variant>,
    /// The key whose constant text tells the variants apart, and so is not stored.
    pub tag: Option<String>,
    /// Whether a library function looks at it as a dynamic object.
    pub is_viewed: bool,
    /// Whether the script can tell two with the same contents apart without changing one.
    pub has_identity: bool,
    /// Whether it is held as it is, and not in a `Gc`.
    pub is_plain: bool,
    /// Whether its one value is only ever a part of a larger literal, so that Rust needs no type.
    pub is_merged_away: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub name: String,
    /// The text under the record's tag.
    pub tag: Option<String>,
    pub fields: Vec<Field>,
    /// The script's keys, in the order in which it wrote them.
    pub keys: Vec<String>,
    pub documentation: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// Fields of one name, in whichever variants, have one type.
    pub name: String,
    /// What the script calls it.
    pub key: String,
    pub ty: Type,
    /// Whether it needs a `Slot`.
    pub is_mutable: bool,
    /// Whether `None` means that the object lacks the key.
    pub may_be_missing: bool,
}

impl Field {
    pub(crate) fn new(name: &str, ty: Type) -> Self {
        let (name, key) = (name.to_owned(), name.to_owned());
        Self { name, key, ty, is_mutable: false, may_be_missing: false }
    }
}

impl Record {
    pub(crate) fn new(name: &str, span: Span, module: ModuleId) -> Self {
        Self {
            name: name.to_owned(),
            span,
            module,
            fields: Vec::new(),
            is_declared: false,
            documentation: Vec::new(),
            variants: Vec::new(),
            tag: None,
            is_viewed: false,
            has_identity: false,
            is_plain: false,
            is_merged_away: false,
        }
    }

    /// Its own fields, and then those of each variant.
    pub(crate) fn all_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().chain(self.variants.iter().flat_map(|variant| &variant.fields))
    }

    pub(crate) fn all_fields_mut(&mut self) -> impl Iterator<Item = &mut Field> {
        let variants = self.variants.iter_mut().flat_map(|variant| &mut variant.fields);
        self.fields.iter_mut().chain(variants)
    }

    pub(crate) fn field(&self, name: &str) -> Option<&Field> {
        self.all_fields().find(|field| field.name == name)
    }

    /// Whether every value has this field.
    pub(crate) fn is_common(&self, name: &str) -> bool {
        self.fields.iter().any(|field| field.name == name)
    }

    /// The variants that have this field.
    pub(crate) fn variants_with(&self, name: &str) -> Vec<usize> {
        let has_it = |variant: &Variant| variant.fields.iter().any(|field| field.name == name);
        (0..self.variants.len()).filter(|&index| has_it(&self.variants[index])).collect()
    }

    /// Whether it is an enum, with no struct around it.
    pub(crate) fn is_enum(&self) -> bool {
        self.fields.is_empty() && !self.variants.is_empty()
    }
}
