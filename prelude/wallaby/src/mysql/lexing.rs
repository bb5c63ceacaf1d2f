//! Reads as much of a statement as it takes to find its parameters.

/// A part of a statement.
#[derive(Debug, PartialEq)]
pub(super) enum Part<'sql> {
    /// One character outside quotes and comments.
    Code(&'sql str),
    /// A string or a name, with its quotes.
    Quoted(&'sql str),
    Comment(&'sql str),
    /// `?`
    Value,
    /// `??`
    Name,
}

pub(super) fn parts(mut sql: &str, has_backslash_escapes: bool) -> impl Iterator<Item = Part<'_>> {
    std::iter::from_fn(move || {
        let first = sql.chars().next()?;
        let past = |skipped: usize, end: &str| {
            sql[skipped..].find(end).map_or(sql.len(), |at| skipped + at + end.len())
        };
        let after_dashes = sql.strip_prefix("--").map(|rest| rest.bytes().next().unwrap_or(b' '));
        let is_line_comment = first == '#' || after_dashes.is_some_and(|next| next <= b' ');
        // The server runs what is in these.
        let is_executable = ["/*!", "/*M!"].iter().any(|opening| sql.starts_with(opening));
        let (length, part): (usize, fn(&str) -> Part<'_>) = match first {
            '?' if sql.starts_with("??") => (2, |_| Part::Name),
            '?' => (1, |_| Part::Value),
            '\'' | '"' => (quoted_length(sql, has_backslash_escapes), |text| Part::Quoted(text)),
            '`' => (past(1, "`"), |text| Part::Quoted(text)),
            '/' if sql.starts_with("/*") && !is_executable => {
                (past(2, "*/"), |text| Part::Comment(text))
            }
            _ if is_line_comment => (past(1, "\n"), |text| Part::Comment(text)),
            _ => (first.len_utf8(), |text| Part::Code(text)),
        };
        let (text, rest) = sql.split_at(length);
        sql = rest;
        Some(part(text))
    })
}

/// The same statement with some spaces more and its comments gone, if the client could take a part
/// of it for a named parameter such as `:loop`. The client offers no way to prepare text as it is,
/// and its own reading of quotes and comments is not quite the server's.
pub(super) fn without_false_names(sql: &str, has_backslash_escapes: bool) -> Option<String> {
    let starts_name = |text: &str| text.starts_with(|next| matches!(next, 'a'..='z' | '_'));
    sql.split(':').skip(1).any(starts_name).then_some(())?;
    let mut plain = String::new();
    for part in parts(sql, has_backslash_escapes) {
        match part {
            Part::Code(text) if starts_name(text) && plain.ends_with(':') => {
                plain.extend([" ", text])
            }
            Part::Code(text) => plain += text,
            Part::Quoted(text) => {
                if plain.ends_with(['-', '/', ':']) {
                    plain.push(' ');
                }
                if has_backslash_escapes || text.starts_with('`') {
                    plain += text;
                } else {
                    push_unescaped_string(&mut plain, text);
                }
            }
            Part::Comment(hint) if hint.starts_with("/*+") => plain += hint,
            Part::Comment(_) => plain += "/* */",
            Part::Value => plain += "?",
            Part::Name => plain += "??",
        }
    }
    Some(plain)
}

/// The client takes `\'` for an escape even where the server does not. So the string is ended there,
/// a quote in a comment ends it for the client too, and the rest is a string that the server joins on.
fn push_unescaped_string(plain: &mut String, text: &str) {
    let (quote, mut is_escaped) = (&text[..1], false);
    for (offset, character) in text.char_indices() {
        if is_escaped && quote.starts_with(character) {
            plain.extend([quote, " /*", quote, "*/ "]);
            if offset + 1 == text.len() {
                return;
            }
            *plain += quote;
        }
        plain.push(character);
        is_escaped = !is_escaped && character == '\\';
    }
}

/// The length of the string that `sql` starts with. A doubled quote does not end it.
fn quoted_length(sql: &str, has_backslash_escapes: bool) -> usize {
    let mut characters = sql.char_indices().peekable();
    let quote = characters.next().map(|(_, quote)| quote);
    while let Some((offset, character)) = characters.next() {
        if Some(character) == quote && characters.next_if(|&(_, next)| next == character).is_none()
        {
            return offset + 1;
        }
        if character == '\\' && has_backslash_escapes {
            characters.next();
        }
    }
    sql.len()
}

#[cfg(test)]
mod tests {
    use super::{Part, parts};

    #[test]
    fn a_question_mark_in_quotes_or_a_comment_is_text() {
        let sql = "'a\\'?' \"?\" `?` /* ? */ /*/ ? */ 1--? -- ?\n ?? # ?\n /*! ? */";
        let places = parts(sql, true).filter(|part| matches!(part, Part::Value | Part::Name));
        assert_eq!(Vec::from_iter(places), [Part::Value, Part::Name, Part::Value]);
    }
}
