//! Go's quoted form of text, as `%q` and error messages show it.

/// The bytes between two `quote` marks, with everything unprintable escaped.
pub(crate) fn quoted(bytes: &[u8], quote: char) -> String {
    let mut output = String::from(quote);
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            push_escaped(character, quote, &mut output);
        }
        for byte in chunk.invalid() {
            output += &format!("\\x{byte:02x}");
        }
    }
    output.push(quote);
    output
}

fn push_escaped(character: char, quote: char, output: &mut String) {
    let code = u32::from(character);
    match character {
        '\x07' => *output += "\\a",
        '\x08' => *output += "\\b",
        '\x0b' => *output += "\\v",
        '\x0c' => *output += "\\f",
        '\n' => *output += "\\n",
        '\r' => *output += "\\r",
        '\t' => *output += "\\t",
        _ if character == quote || character == '\\' => output.extend(['\\', character]),
        _ if character.is_ascii_control() => *output += &format!("\\x{code:02x}"),
        _ if is_printable(character) => output.push(character),
        ..='\u{ffff}' => *output += &format!("\\u{code:04x}"),
        _ => *output += &format!("\\U{code:08x}"),
    }
}

/// Whether it is a letter, a mark, a number, punctuation, a symbol or the space.
pub(super) fn is_printable(character: char) -> bool {
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    // Rust draws the same line, but escapes a mark that has no letter before it.
    String::from_iter(['a', character]).escape_debug().count() == 2
}
