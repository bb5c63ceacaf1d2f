//! Values as text.

use std::fmt::{self, Display};

use crate::calls::{self, NATIVE};
use crate::classes::{self, Class};
use crate::{
    CycleGuard, Data, Decimal, Inspected, Key, List, Object, Operand, Str, Value, exception, fatal,
    output, shown,
};

static TO_STRING: Key = Key::new("__toString__");

/// Writes a value and a newline.
#[inline]
pub fn print(value: impl Inspected) {
    print_line(&text_of(&value.operand()));
}

/// Writes a typed list and a newline.
pub fn print_list<T: Data + Operand>(list: &List<T>) {
    print_line(&list_text(list));
}

fn print_line(text: &Str) {
    output::write_line(text);
}

/// A number as text. A whole one below 10^21 shows all its digits.
pub fn decimal(number: f64) -> impl Display {
    fmt::from_fn(move |formatter| {
        let has_hidden_digits = (9e15..1e21).contains(&number.abs());
        if has_hidden_digits || (number == 0.0 && number.is_sign_negative()) {
            write!(formatter, "{number:.0}")
        } else {
            Decimal(number).fmt(formatter)
        }
    })
}

pub(crate) fn text_of(value: &Value) -> Str {
    if let Value::Str(text) = value {
        return text.clone();
    }
    let mut text = Str::new();
    append(&mut text, value);
    text
}

pub(crate) fn list_text<T: Data + Operand>(list: &List<T>) -> Str {
    let mut text = Str::new();
    append_list(&mut text, list);
    text
}

/// The text of what a script's function gives. Making text cannot throw, so an exception is fatal.
pub(crate) fn text_from(function: &Value, this: &Value) -> Str {
    match calls::call(function, this, &[]) {
        Ok(result) => text_of(&result),
        Err(error) => fatal(exception::message_of(error.value())),
    }
}

pub(crate) fn append(text: &mut Str, value: &Value) {
    match calls::unbound(value) {
        Value::Null | Value::Blank => *text += "null",
        Value::Bool(flag) => *text += shown(flag),
        Value::Int(integer) => *text += shown(integer),
        Value::Number(number) => *text += shown(decimal(*number)),
        Value::Str(part) => *text += part,
        Value::List(list) => append_list(text, list),
        Value::Object(object) => match instance_text(value, object) {
            Some(own) => *text += own,
            None => append_members(text, object),
        },
        Value::Function(function) if function.name() == NATIVE => *text += "<native function>",
        Value::Function(_) => *text += "<function>",
        Value::Native(native) => match native.downcast::<Class>() {
            Some(class) => *text += class_text(value, class),
            None => *text += "<unawaited>",
        },
    }
}

fn append_list<T: Data + Operand>(text: &mut Str, list: &List<T>) {
    let Some(_visit) = CycleGuard::enter(list.address()) else { return *text += "[...]" };
    *text += "[";
    append_items(text, list, ", ");
    *text += "]";
}

pub(crate) fn append_items<T: Data + Operand>(text: &mut Str, list: &List<T>, separator: &str) {
    for (index, item) in list.view().iter().enumerate() {
        if index > 0 {
            *text += separator;
        }
        append(text, &item.operand());
    }
}

fn append_members(text: &mut Str, object: &Object) {
    let Some(_visit) = CycleGuard::enter(object.address()) else { return *text += "{...}" };
    *text += "{";
    for (index, (key, value)) in object.own_entries().iter().enumerate() {
        if index > 0 {
            *text += ", ";
        }
        append(text, key);
        *text += ": ";
        append(text, value);
    }
    *text += "}";
}

/// The text that an object's class gives it.
fn instance_text(this: &Value, object: &Object) -> Option<Str> {
    let class = classes::class_of(object)?;
    let class = class.as_native::<Class>()?;
    if let Some(library) = class.library() {
        return Some(library.text.map_or_else(|| library.name.into(), |text| text(this)));
    }
    match object.lookup(&TO_STRING) {
        Some(method) => Some(text_from(&method.value, this)),
        None => Some(format!("<instance {}>", class.given_name()?).into()),
    }
}

fn class_text(this: &Value, class: &Class) -> Str {
    if let Some(library) = class.library() {
        return format!("<{} class>", library.name.to_lowercase()).into();
    }
    match class.statics().own(&TO_STRING) {
        Some(function) => text_from(&function, this),
        None => class
            .given_name()
            .map_or("<generic class>".into(), |name| format!("<class {name}>").into()),
    }
}
