//! Lays a family of objects out as a struct, an enum, or a struct with an enum in it.
//!
//! ```text
//! {kind: "number", value}  {kind: "sum", left, right}      enum Node { Number {..}, Sum {..} }
//! {name}  {name, email}                                    struct User { name, email: Option<_> }
//! ```

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use indexmap::IndexMap;

use super::store::{Form, FormId};
use super::views::common_order;
use crate::ir::{ClassId, Field, Program, Record, Type, Variant};

/// One form of a family, with the types of its fields.
pub(super) struct TypedForm {
    pub id: FormId,
    pub form: Rc<Form>,
    pub fields: IndexMap<String, Type>,
}

/// Where the forms of a family are in its record.
#[derive(Default)]
pub(super) struct Layout {
    pub variants: HashMap<FormId, usize>,
    pub fields: HashMap<FormId, HashMap<String, String>>,
}

/// Fills in the fields and variants of a record. `tag` is a key under which every form has a text.
pub(super) fn lay_out(
    program: &Program,
    record: &mut Record,
    forms: &mut [TypedForm],
    tag: Option<&str>,
) -> Layout {
    forms.sort_by_key(|own| (own.form.class.is_none(), own.form.class, own.id));
    let (first, others) = forms.split_first().expect("a family has a form");
    let is_shared =
        |key: &String| others.iter().all(|own| own.fields.get(key) == first.fields.get(key));
    let is_uniform = others.iter().all(|own| own.fields.iter().eq(&first.fields));
    let has_methods = forms.iter().any(|own| !own.form.is_data());
    let has_variants = !others.is_empty() && (has_methods || tag.is_some() && !is_uniform);
    let named = common_class(program, forms);
    record.name = named.map(|class| program.classes[class].name.clone()).unwrap_or_default();
    let is_variant = |class: &ClassId| {
        has_variants
            && Some(*class) != named
            && forms.iter().any(|own| own.form.class == Some(*class))
    };
    let classes = forms.iter().filter_map(|own| own.form.class);
    let classes: BTreeSet<ClassId> =
        classes.flat_map(|own| program.classes[own].lineage.clone()).collect();
    let documented = classes.iter().filter(|class| !is_variant(class));
    record.documentation =
        documented.flat_map(|&own| program.classes[own].documentation.clone()).collect();
    record.tag = tag.filter(|_| has_variants && !has_methods).map(str::to_owned);

    let order = common_order(forms.iter().map(|own| &own.form.keys[..])).unwrap_or_default();
    let mut keys: Vec<&String> = first.fields.keys().filter(|key| is_shared(key)).collect();
    keys.retain(|key| record.tag.as_ref() != Some(key));
    keys.sort_by_key(|key| order.iter().position(|own| own == *key).unwrap_or(usize::MAX));
    record.fields = keys.iter().map(|key| Field::new(key, first.fields[*key].clone())).collect();
    for field in &mut record.fields {
        field.may_be_missing = forms.iter().any(|own| !own.form.keys.contains(&field.key));
    }

    let mut layout = Layout::default();
    for own in forms.iter() {
        let mut variant = Variant {
            name: variant_name(program, &own.form, record.tag.as_deref()),
            tag: record.tag.as_ref().and_then(|key| own.form.tag(key)).map(str::to_owned),
            fields: Vec::new(),
            keys: own.form.keys.clone(),
            documentation: own
                .form
                .class
                .filter(is_variant)
                .map(|class| program.classes[class].documentation.clone())
                .unwrap_or_default(),
        };
        let names = layout.fields.entry(own.id).or_default();
        for (key, ty) in own.fields.iter().filter(|(key, _)| record.tag.as_ref() != Some(key)) {
            let name = field_name(record, key, ty);
            if !record.is_common(&name) {
                variant.fields.push(Field { name: name.clone(), ..Field::new(key, ty.clone()) });
            }
            names.insert(key.clone(), name);
        }
        if has_variants {
            layout.variants.insert(own.id, record.variants.len());
            record.variants.push(variant);
        }
    }
    layout
}

/// The name of the field that has this key and type, or a new one.
fn field_name(record: &Record, key: &str, ty: &Type) -> String {
    let namesakes = || record.all_fields().filter(|field| field.key == key);
    match namesakes().find(|field| field.ty == *ty) {
        Some(field) => field.name.clone(),
        // No key of a field has a line break in it.
        None if namesakes().next().is_some() => format!("{key}\n{}", record.variants.len()),
        None => key.to_owned(),
    }
}

/// The nearest class that all the instances descend from.
fn common_class(program: &Program, forms: &[TypedForm]) -> Option<ClassId> {
    let mut classes = forms.iter().filter_map(|own| own.form.class);
    let lineage = |class: ClassId| &program.classes[class].lineage;
    let (first, others): (_, Vec<_>) = (classes.next()?, classes.collect());
    let is_common = |ancestor: &&_| others.iter().all(|&own| lineage(own).contains(ancestor));
    lineage(first).iter().find(is_common).copied()
}

fn variant_name(program: &Program, form: &Form, tag: Option<&str>) -> String {
    match (form.class, tag.and_then(|key| form.tag(key))) {
        (Some(class), _) => program.classes[class].name.clone(),
        (_, Some(text)) if text.contains(char::is_alphabetic) => text.to_owned(),
        _ => form
            .keys
            .iter()
            .find(|key| Some(key.as_str()) != tag)
            .map_or_else(|| "Plain".to_owned(), |key| format!("with {key}")),
    }
}
