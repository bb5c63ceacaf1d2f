//! What a template's names stand for.

use ramhorns::encoding::Encoder;
use ramhorns::traits::ContentSequence;
use ramhorns::{Content, Section};

use crate::conversions::{index_spelled, text_of};
use crate::{Operators, Str, Value, len, text_len};

/// A section's value, and those of the sections around it.
///
/// It answers for every name itself, since the renderer remembers only four levels, and knows no
/// dotted names.
pub(super) struct Scope<'view> {
    value: &'view Value,
    outer: Option<&'view Scope<'view>>,
}

impl<'view> Scope<'view> {
    pub(super) fn outermost(view: &'view Value) -> Self {
        Self { value: view, outer: None }
    }

    /// The value in the innermost scope that has the name, as mustache.js finds it.
    fn look_up(&self, name: &str) -> Value {
        if name == "." {
            return self.value.clone();
        }
        let mut scopes = std::iter::successors(Some(self), |scope| scope.outer);
        let within = |scope: &Self| {
            let mut keys = name.trim().split('.');
            // Otherwise a section over a string would hide a variable called `length`.
            if !name.contains('.') && scope.value.as_str().is_some() {
                return None;
            }
            keys.try_fold(scope.value.clone(), |value, key| member(&value, key))
        };
        scopes.find_map(within).or_else(|| platform_value(name)).unwrap_or_default()
    }

    fn text(&self, name: &str) -> Str {
        match self.look_up(name) {
            Value::Null | Value::Blank | Value::Function(_) => Str::new(),
            value => text_of(&value),
        }
    }
}

/// The platform's own names are in scope everywhere in a site.
fn platform_value(name: &str) -> Option<Value> {
    let mut keys = name.split('.');
    let first: Option<Value> = match keys.next()? {
        #[cfg(feature = "site")]
        "__APP__" => Some(crate::site::app().into()),
        #[cfg(feature = "site")]
        "__PARAMS__" => Some(crate::site::params()),
        #[cfg(feature = "site")]
        "__PROJECT_ID__" => Some(crate::site::project_id().into()),
        _ => None,
    };
    keys.try_fold(first?, |value, key| member(&value, key))
}

fn member(value: &Value, key: &str) -> Option<Value> {
    match value {
        Value::Object(map) => map.own_at(&key.into()),
        Value::List(array) if key == "length" => Some(len(array).into()),
        Value::List(array) => array.at(index_spelled(key)? as usize),
        Value::Str(text) if key == "length" => Some(text_len(text).into()),
        _ => None,
    }
}

/// The values that a section is filled with: an array's elements, or else none or one.
fn rounds(value: Value) -> Vec<Value> {
    match value {
        Value::List(array) => array.to_vec(),
        value => Vec::from_iter(value.is_success().then_some(value)),
    }
}

impl Content for Scope<'_> {
    fn render_field_escaped<E: Encoder>(
        &self,
        _: u64,
        name: &str,
        output: &mut E,
    ) -> Result<bool, E::Error> {
        // The encoder leaves single quotes alone, though they too can end an attribute.
        for (index, piece) in self.text(name).split('\'').enumerate() {
            output.write_unescaped(if index > 0 { "&#39;" } else { "" })?;
            output.write_escaped(piece)?;
        }
        Ok(true)
    }

    fn render_field_unescaped<E: Encoder>(
        &self,
        _: u64,
        name: &str,
        output: &mut E,
    ) -> Result<bool, E::Error> {
        output.write_unescaped(&self.text(name)).map(|()| true)
    }

    fn render_field_section<C: ContentSequence, E: Encoder>(
        &self,
        _: u64,
        name: &str,
        section: Section<'_, C>,
        output: &mut E,
    ) -> Result<bool, E::Error> {
        let value = self.look_up(name);
        if value == Value::Bool(true) {
            return section.render(output).map(|()| true);
        }
        for value in &rounds(value) {
            section.without_last().with(&Scope { value, outer: Some(self) }).render(output)?;
        }
        Ok(true)
    }

    fn render_field_inverse<C: ContentSequence, E: Encoder>(
        &self,
        _: u64,
        name: &str,
        section: Section<'_, C>,
        output: &mut E,
    ) -> Result<bool, E::Error> {
        if rounds(self.look_up(name)).is_empty() {
            section.render(output)?;
        }
        Ok(true)
    }
}
