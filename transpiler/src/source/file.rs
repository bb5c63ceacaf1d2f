//! The decoded text of script files.

use std::ops::{Index, Range};
use std::path::PathBuf;
use std::sync::Arc;

use tree_sitter::Node;

use super::{FileId, Span};

/// One script file.
#[derive(Debug)]
pub struct SourceFile {
    /// Its identity within the script.
    pub id: FileId,
    /// Its path as the user wrote it, or as an import leads to it from there.
    pub path: PathBuf,
    /// Its text, with LF line ends and a `#!` first line left empty.
    pub text: String,
    line_starts: Vec<u32>,
    /// The offset of each byte that does not begin a character.
    continuation_bytes: Vec<u32>,
}

impl SourceFile {
    /// A file with already decoded text.
    pub fn new(id: FileId, path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let text: String = text.into();
        let later_lines = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = [0].into_iter().chain(later_lines).collect();
        let offsets = 0..text.len() as u32;
        let continuation_bytes =
            offsets.filter(|&at| !text.is_char_boundary(at as usize)).collect();
        Self { id, path: path.into(), text, line_starts, continuation_bytes }
    }

    /// The name by which messages refer to this file.
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// The line that holds the byte at `offset`, counted from 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The line and the column, in characters, of the byte at `offset`. Both count from 1.
    pub fn position(&self, offset: u32) -> (u32, u32) {
        let line = self.line(offset);
        // Not by counting along the line, since a generated script may be one long line.
        let characters_before = |offset: u32| {
            offset - self.continuation_bytes.partition_point(|&at| at < offset) as u32
        };
        let start = self.line_range(line).start as u32;
        (line, characters_before(offset) - characters_before(start) + 1)
    }

    /// The bytes of a line, without its line end. Past the last line, the range is empty.
    pub fn line_range(&self, line: u32) -> Range<usize> {
        let start_of = |index: u32| self.line_starts.get(index as usize).map(|&at| at as usize);
        let start = start_of(line.saturating_sub(1)).unwrap_or(self.text.len());
        start..start_of(line.max(1)).map_or(self.text.len(), |next| next - 1)
    }

    /// The span of a node of this file's tree.
    pub fn span(&self, node: Node<'_>) -> Span {
        Span::new(self.id, node.byte_range())
    }

    /// The text of a node of this file's tree.
    pub fn text_of(&self, node: Node<'_>) -> &str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }
}

/// All the files of a script, indexed by [`FileId`].
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    /// Adds a file under the next id.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> Arc<SourceFile> {
        let file = Arc::new(SourceFile::new(FileId(self.files.len() as u32), path, text));
        self.files.push(Arc::clone(&file));
        file
    }

    /// The files in the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &SourceFile> {
        self.files.iter().map(Arc::as_ref)
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        self[span.file].text.get(span.range()).unwrap_or_default()
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id.index()]
    }
}
