//! Highlights the Rust that we emit. It knows no more of the language than that takes.

use unicode_ident::is_xid_continue;

use super::highlight::Style;

const PRIMITIVES: [&str; 9] = ["bool", "char", "f64", "i32", "i64", "str", "u32", "u8", "usize"];

/// The style of each byte of `rust`.
pub fn rust_styles(rust: &str) -> Vec<Style> {
    let mut styles = Vec::with_capacity(rust.len());
    while let Some(rest) = rust.get(styles.len()..).filter(|rest| !rest.is_empty()) {
        let (length, style) = first_token(rest);
        styles.resize(styles.len() + length, style);
    }
    styles
}

/// The length, which is never zero, and the style of the token that `text` begins with.
fn first_token(text: &str) -> (usize, Style) {
    let until = |from: usize, end: &str| text[from..].find(end).map(|at| from + at + end.len());
    let word_end = |from: usize| {
        text[from..].find(|c| !is_xid_continue(c)).map_or(text.len(), |length| from + length)
    };
    if text.starts_with("//") {
        return (text.find('\n').unwrap_or(text.len()), Style::Comment);
    }
    if text.starts_with("/*") {
        return (until(2, "*/").unwrap_or(text.len()), Style::Comment);
    }
    if let Some(raw) = text.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        if raw[hashes..].starts_with('"') {
            let end = until(hashes + 2, &format!("\"{}", &raw[..hashes]));
            return (end.unwrap_or(text.len()), Style::String);
        }
    }
    let mut characters = text.chars();
    match (characters.next(), characters.next(), characters.next()) {
        (Some('"'), ..) => (quoted_length(text, '"'), Style::String),
        (Some('\''), Some('\\'), _) | (Some('\''), _, Some('\'')) => {
            (quoted_length(text, '\''), Style::String)
        }
        (Some('\''), ..) => (word_end(1), Style::Property),
        (Some('0'..='9'), ..) => {
            let whole = word_end(0);
            let fraction = text[whole..].strip_prefix('.');
            let has_fraction =
                fraction.is_some_and(|f| f.starts_with(|c: char| c.is_ascii_digit()));
            (if has_fraction { word_end(whole + 1) } else { whole }, Style::Constant)
        }
        (Some(first), ..) if is_xid_continue(first) => {
            let (word, after) = text.split_at(word_end(0));
            (word.len(), word_style(word, after))
        }
        (first, ..) => (first.map_or(1, char::len_utf8), Style::Plain),
    }
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character == quote {
            return offset + 1;
        }
    }
    text.len()
}

fn word_style(word: &str, after: &str) -> Style {
    let is_capitalised = word.starts_with(char::is_uppercase);
    if matches!(word, "true" | "false") || is_capitalised && !word.contains(char::is_lowercase) {
        Style::Constant
    } else if word != "_" && syn::parse_str::<syn::Ident>(word).is_err() {
        Style::Keyword
    } else if is_capitalised || PRIMITIVES.contains(&word) {
        Style::Type
    } else if after.starts_with('(') || after.starts_with("!(") {
        Style::Function
    } else {
        Style::Plain
    }
}

#[cfg(test)]
mod tests {
    use proptest::proptest;

    use super::*;
    use crate::view::highlight::runs;

    #[test]
    fn strings_and_comments_hide_what_is_in_them() {
        let rust = "'a: for c in f(\"\\\"//\", '\"', 1.5..N) {} // fn \"";
        let styles = rust_styles(rust);
        let tokens = runs(0..rust.len(), |offset| styles[offset]);
        let styled = tokens.filter(|(_, style)| *style != Style::Plain);
        let texts: Vec<&str> = styled.map(|(range, _)| &rust[range]).collect();
        assert_eq!(texts, ["'a", "for", "in", "f", "\"\\\"//\"", "'\"'", "1.5", "N", "// fn \""]);
    }

    proptest! {
        #[test]
        fn any_text_is_covered_exactly(text in "[r#\"'\\\\/*é0. a\n]{0,12}") {
            assert_eq!(rust_styles(&text).len(), text.len());
        }
    }
}
