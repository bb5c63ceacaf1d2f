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
        _ if character.is_control() || (character.is_whitespace() && character != ' ') => {
            *output += &format!("\\u{code:04x}");
        }
        _ => output.push(character),
    }
}
