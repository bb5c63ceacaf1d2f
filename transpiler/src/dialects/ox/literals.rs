//! Numbers, characters, regular expressions and strings with their substitutions.

use tree_sitter::Node;

use super::Lowering;
use super::tree::{children, field};
use crate::ir::{Expression, ExpressionKind, Literal};
use crate::source::SourceFile;

/// A width or a precision must be below this.
const FORMAT_LIMIT: u32 = 255;

/// A string, cut at its substitutions. There is one piece more than there are substitutions.
struct Template<'a> {
    pieces: Vec<String>,
    substitutions: Vec<Node<'a>>,
}

impl<'a> Template<'a> {
    /// `None` if an escape names no character.
    fn read(source: &SourceFile, node: Node<'a>) -> Option<Self> {
        let is_raw = node.kind() == "raw_string";
        let quote = if is_raw { 2 } else { 1 };
        let mut substitutions = children(node);
        substitutions.retain(|child| child.kind() == "substitution");

        let starts = substitutions.iter().map(Node::end_byte);
        let starts = [node.start_byte() + quote].into_iter().chain(starts);
        let ends = substitutions.iter().map(Node::start_byte).chain([node.end_byte() - quote]);
        let mut pieces: Vec<&str> =
            starts.zip(ends).map(|(start, end)| &source.text[start..end]).collect();
        if is_raw {
            trim_outer_lines(&mut pieces);
        }
        let decode = |piece: &str| if is_raw { Some(piece.to_owned()) } else { unescape(piece) };
        let pieces = pieces.into_iter().map(decode).collect::<Option<_>>()?;
        Some(Self { pieces, substitutions })
    }
}

/// A raw string leaves out its first and its last line if they are blank.
fn trim_outer_lines(pieces: &mut [&str]) {
    let is_blank = |line: &str| line.trim_ascii().is_empty();
    if let Some(first) = pieces.first_mut()
        && let Some((line, rest)) = first.split_once('\n')
        && is_blank(line)
    {
        *first = rest;
    }
    if let Some(last) = pieces.last_mut()
        && let Some((rest, line)) = last.rsplit_once('\n')
        && is_blank(line)
    {
        *last = rest;
    }
}

/// Goes through UTF-16, so that two `\u` escapes can spell a surrogate pair.
fn unescape(mut text: &str) -> Option<String> {
    let mut units: Vec<u16> = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        units.extend(plain.encode_utf16());
        let letter = escape.chars().next()?;
        text = &escape[letter.len_utf8()..];
        let digits;
        (digits, text) = match (letter, text.strip_prefix('{')) {
            ('u', Some(braced)) => braced.split_once('}')?,
            ('u', None) => text.split_at_checked(4)?,
            ('x', _) => text.split_at_checked(2)?,
            _ => ("", text),
        };
        let code = match letter {
            '\n' => continue,
            'u' | 'x' => u32::from_str_radix(digits, 16).ok()?,
            'a' => 0x07,
            'b' => 0x08,
            't' => 0x09,
            'n' => 0x0a,
            'v' => 0x0b,
            'f' => 0x0c,
            'r' => 0x0d,
            other => other.into(),
        };
        match u16::try_from(code) {
            Ok(unit) => units.push(unit),
            Err(_) => units.extend(&*char::from_u32(code)?.encode_utf16(&mut [0; 2])),
        }
    }
    units.extend(text.encode_utf16());
    String::from_utf16(&units).ok()
}

/// The text of a string that has no substitution.
pub(super) fn constant_text(source: &SourceFile, node: Node<'_>) -> Option<String> {
    if !matches!(node.kind(), "string" | "raw_string") {
        return None;
    }
    let mut template = Template::read(source, node)?;
    template.pieces.pop().filter(|_| template.substitutions.is_empty())
}

fn number_value(text: &str) -> Option<f64> {
    let digits = text.replace('_', "").to_ascii_lowercase();
    let radix = match digits.get(..2) {
        Some("0b") => 2,
        Some("0o") => 8,
        Some("0x") => 16,
        _ => return digits.parse().ok().filter(|number: &f64| number.is_finite()),
    };
    u128::from_str_radix(&digits[2..], radix).ok().map(|number| number as f64)
}

impl<'a> Lowering<'a> {
    pub(super) fn number(&mut self, node: Node<'a>) -> Expression {
        match number_value(self.text(node)) {
            Some(number) => Expression::literal(Literal::Float(number), self.span(node)),
            None => self.refuse(node, "this number is too large"),
        }
    }

    /// `'a'` is the number of its character.
    pub(super) fn character(&mut self, node: Node<'a>) -> Expression {
        let quoted = self.text(node);
        let text = unescape(&quoted[1..quoted.len() - 1]).unwrap_or_default();
        match text.parse::<char>() {
            Ok(character) => {
                let span = self.span(node);
                let literal = Expression::literal(Literal::Char(character), span);
                let operation =
                    self.script.operations.library.operation(&["code", "character_code"]);
                Expression::operation(operation, vec![literal], span)
            }
            Err(_) => self.refuse(node, "a character literal must hold one Unicode character"),
        }
    }

    pub(super) fn regex(&mut self, node: Node<'a>) -> Expression {
        let span = self.span(node);
        let (pattern, flags) = self.text(node)[1..].rsplit_once('/').unwrap_or_default();
        let operands = vec![Expression::text(pattern, span), Expression::text(flags, span)];
        self.library_call("regex", operands, span)
    }

    pub(super) fn string(&mut self, node: Node<'a>) -> Expression {
        let span = self.span(node);
        let Template { pieces, substitutions } = self.template(node);
        let mut substitutions = substitutions.into_iter();
        let mut parts = Vec::new();
        for piece in pieces {
            if !piece.is_empty() {
                parts.push(Expression::text(piece, span));
            }
            parts.extend(substitutions.next().map(|node| self.substitution(node)));
        }
        match parts.len() {
            0 | 1 => parts.pop().unwrap_or_else(|| Expression::text("", span)),
            _ => Expression::new(ExpressionKind::Concat(parts), span),
        }
    }

    /// What `tag"…"` passes to its tag: the pieces, null where empty, and each substitution's text.
    pub(super) fn tag_arguments(&mut self, node: Node<'a>) -> Vec<Expression> {
        let span = self.span(node);
        let Template { pieces, substitutions } = self.template(node);
        let piece = |piece: String| match piece.as_str() {
            "" => Expression::absent(span),
            _ => Expression::text(piece, span),
        };
        let pieces = ExpressionKind::List(pieces.into_iter().map(piece).collect(), None);
        let texts = substitutions.into_iter().map(|node| self.substitution(node));
        [Expression::new(pieces, span)].into_iter().chain(texts).collect()
    }

    fn template(&mut self, node: Node<'a>) -> Template<'a> {
        Template::read(&self.file.source, node).unwrap_or_else(|| {
            self.refuse(node, "an escape in this string names no Unicode character");
            Template { pieces: Vec::new(), substitutions: Vec::new() }
        })
    }

    fn substitution(&mut self, node: Node<'a>) -> Expression {
        let value = self.expression(field(node, "value"));
        let Some(format) = node.child_by_field_name("format") else {
            return self.script.operations.as_text(value);
        };
        let specification = self.text(format)[1..].trim_start();
        let is_too_large =
            |digits: &str| digits.parse::<f64>().is_ok_and(|n| n >= FORMAT_LIMIT.into());
        if specification.split(|c: char| !c.is_ascii_digit()).any(is_too_large) {
            self.refuse(format, format!("a width or a precision must be below {FORMAT_LIMIT}"));
        }
        let span = self.span(node);
        self.library_call(
            "Operators::format",
            vec![value, Expression::text(specification, span)],
            span,
        )
    }
}
