//! From the bytes of a file to the text that a parser sees.

use encoding_rs::{DecoderResult, Encoding, UTF_8};

/// The text of a file.
pub struct Decoded {
    /// The text, with U+FFFD for bytes that could not be decoded.
    pub text: String,
    /// The first fault's offset in `text`, and what is wrong there.
    pub fault: Option<(usize, String)>,
}

/// Decodes a file. A byte-order mark overrules `encoding`, and UTF-8 is the default.
pub fn decode(bytes: &[u8], encoding: Option<&'static Encoding>) -> Decoded {
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or((encoding.unwrap_or(UTF_8), 0));
    let bytes = &bytes[mark_length..];
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    let text = normalise(&text);
    let fault = if malformed {
        let offset = normalise(&valid_prefix(bytes, encoding)).len();
        Some((offset, format!("this line is not valid {}", encoding.name())))
    } else {
        // UTF-16 without a mark, and most binary files, are well-formed UTF-8 full of NULs.
        text.find('\0').map(|offset| (offset, "this line holds a NUL byte".to_owned()))
    };
    Decoded { text, fault }
}

/// The text before the first malformed byte.
fn valid_prefix(bytes: &[u8], encoding: &'static Encoding) -> String {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut prefix = String::with_capacity(room.unwrap_or_default());
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut prefix, true);
    debug_assert!(matches!(result, DecoderResult::Malformed(..)));
    prefix
}

/// Reads CRLF as LF, and empties a `#!` first line so that later lines keep their numbers.
fn normalise(text: &str) -> String {
    // In a file with no LF, CR ends the lines: otherwise a first comment would swallow them all.
    let mut text = text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n");
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_choose_the_encoding() {
        assert_eq!(decode(b"\xEF\xBB\xBFa", None).text, "a");
        assert_eq!(decode(b"\xFF\xFEa\0\r\0\n\0", None).text, "a\n");
        assert_eq!(decode(b"\xFE\xFF\0a", Some(encoding_rs::GBK)).text, "a");
    }

    #[test]
    fn a_shebang_keeps_its_line() {
        assert_eq!(decode(b"#!/bin/x\r\na\r\n", None).text, "\na\n");
        assert_eq!(decode(b"#!/bin/x", None).text, "");
    }

    #[test]
    fn a_fault_is_placed_in_the_normalised_text() {
        let decoded = decode(b"#!x\r\na\r\nb\xE9", None);
        assert_eq!(decoded.fault.map(|(offset, _)| offset), Some(4));
        assert_eq!(decode(b"b\xE9", Some(encoding_rs::WINDOWS_1252)).text, "bé");
    }
}
