//! `String.format`.

use crate::errors::failure;
use crate::{ListMethods, Result, Str, Value, members, printing};

/// Fills each `{key}` of `template` that no backslash precedes.
pub(super) fn format(template: &str, values: &Value) -> Result<Str> {
    if values.is_null() {
        return Err(members::unreadable(values));
    }
    let (mut text, mut rest, mut next_item) = (Str::new(), template, 0.0);
    while let Some((before, after)) = rest.split_once('{') {
        let Some((key, remainder)) = after.split_once('}') else { break };
        text += before;
        let value = match values {
            _ if before.ends_with('\\') => None,
            Value::List(list) if key.is_empty() => {
                next_item += 1.0;
                Some(list.item(next_item - 1.0)?)
            }
            Value::List(list) => {
                let index = key.trim().parse::<i32>();
                let index =
                    index.map_err(|_| failure(format_args!("Cannot parse \"{key}\" to number")))?;
                Some(list.item(f64::from(index))?)
            }
            _ if key.is_empty() => None,
            _ => Some(members::index(values, &key.into())?),
        };
        match &value {
            Some(value) => printing::append(&mut text, value),
            None => text += "{",
        }
        rest = if value.is_some() { remainder } else { after };
    }
    Ok(text + rest)
}
