//! `std/text_util`: escaping and indenting.

use crate::internal::*;
use crate::sequence::all_items;
use crate::text::{escape_letter, is_space};

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .function("c_escape", |call| Ok(c_escape(&call.text(0)?)))
        .function("html_escape", |call| Ok(html_escape(&call.text(0)?)))
        .function("indent", |call| indent(call.value(0), call.rest(1)))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The text as it is written between the quotes of a C string.
#[doc(alias = "c_escape()")]
pub fn c_escape(text: &Str) -> Str {
    let mut escaped = Vec::new();
    for &byte in text.as_bytes() {
        match escape_letter(byte) {
            Some(letter) if byte != b'\t' => escaped.extend([b'\\', letter]),
            None if byte.is_ascii_control() => escaped.extend(format!("\\x{byte:02x}").bytes()),
            _ => escaped.push(byte),
        }
    }
    Str::from_bytes(&escaped)
}

/// The text with entities for the characters that HTML reserves.
#[doc(alias = "html_escape()")]
pub fn html_escape(text: &Str) -> Str {
    let mut escaped = Vec::new();
    for byte in text.as_bytes() {
        escaped.extend_from_slice(match byte {
            b'\'' => b"&apos;",
            b'"' => b"&quot;",
            b'<' => b"&lt;",
            b'>' => b"&gt;",
            b'&' => b"&amp;",
            _ => std::slice::from_ref(byte),
        });
    }
    Str::from_bytes(&escaped)
}

/// A template tag that gives each further line of a hole the indentation of the hole's own line.
#[doc(alias = "indent()")]
pub fn indent(pieces: &Value, holes: &[Value]) -> Result<Str> {
    let mut text = Vec::new();
    let mut margin = Vec::new();
    for (index, piece) in all_items(pieces)?.iter().enumerate() {
        let piece = piece.to_text()?;
        text.extend_from_slice(piece.as_bytes());
        if index == 0 || piece.as_bytes().contains(&b'\n') {
            let line = piece.as_bytes().rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            margin = line.iter().copied().take_while(|&byte| is_space(byte)).collect();
        }
        let Some(hole) = holes.get(index) else { continue };
        for &byte in hole.to_text()?.as_bytes() {
            text.push(byte);
            if byte == b'\n' {
                text.extend_from_slice(&margin);
            }
        }
    }
    Ok(Str::from_bytes(&text))
}
