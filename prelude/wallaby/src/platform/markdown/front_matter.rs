//! The `key: value` lines between two `---` at the top of a document.

/// The entries, whose values are all text, and the Markdown after them.
pub(super) fn split(source: &str) -> (Vec<(&str, &str)>, &str) {
    read(source).unwrap_or((Vec::new(), source))
}

fn read(source: &str) -> Option<(Vec<(&str, &str)>, &str)> {
    let mut lines = source.split_inclusive('\n');
    let mut length = lines.next().filter(|first| first.trim_end() == "---")?.len();
    let mut entries = Vec::new();
    for line in lines {
        length += line.len();
        match line.split_once(':') {
            _ if line.trim_end() == "---" => return Some((entries, &source[length..])),
            // Blank lines, comments, and the nested parts of YAML.
            _ if line.starts_with([' ', '\t', '\r', '\n', '#', '-']) => {}
            Some((key, value)) => entries.push((key.trim_end(), unquoted(value.trim()))),
            // It is prose between two rules.
            None => return None,
        }
    }
    None
}

fn unquoted(value: &str) -> &str {
    let within = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    within('"').or_else(|| within('\'')).unwrap_or(value)
}
