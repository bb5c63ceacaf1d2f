//! A match of a regular expression that is known to be one.

use easy_ext::ext;

use crate::internal::*;
use crate::search::Needle;

/// Where a pattern was found, and what its groups took.
#[derive(Clone, Debug, Default)]
pub struct Matched {
    text: Str,
    start: usize,
    groups: List<Option<Str>>,
}

trace!(Matched);
plain_data!(Matched);

/// Searching text whose type is known.
#[ext(TextSearch)]
impl Str {
    /// The first match of a pattern, or null.
    pub fn search(&self, pattern: impl Operand) -> Result<Option<Matched>> {
        let text = |range| Str::from_bytes(&self.as_bytes()[range]);
        Ok(Needle::new(&pattern.operand())?.find(self, 0).map(|found| Matched {
            text: text(found.whole.clone()),
            start: found.whole.start,
            groups: (0..=found.groups.len()).map(|number| found.group(number).map(text)).collect(),
        }))
    }
}

impl Matched {
    /// The text of the whole match, and then of each group.
    #[doc(alias = ".groups")]
    pub fn groups(&self) -> List<Option<Str>> {
        self.groups.clone()
    }

    /// The position of its first byte.
    #[doc(alias = ".start")]
    pub fn start(&self) -> Length {
        self.start as Length
    }

    /// The position after its last byte.
    #[doc(alias = ".end")]
    pub fn end(&self) -> Length {
        (self.start + self.text.len()) as Length
    }

    /// The text that matched.
    #[doc(alias(".$to_str()", "{}"))]
    pub fn text(&self) -> Str {
        self.text.clone()
    }
}
