//! Follows the parser through its log, which is the only way that tree-sitter tells its state.

use std::sync::mpsc;

use tree_sitter::{LogType, Parser};

use super::tokens::Token;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::parsing::parse_in_time;

/// What the parser met in a file.
#[derive(Default)]
pub struct Trace {
    /// The tokens that it accepted, in order. Comments and empty tokens are left out.
    pub tokens: Vec<Token>,
    /// The places where it could not go on.
    pub errors: Vec<Stuck>,
}

/// A place where no reading of the text could go on.
#[derive(Clone, Copy, Default)]
pub struct Stuck {
    /// The end of the last token or comment before it.
    pub offset: usize,
    /// The parser's state after that token.
    pub state: u16,
    /// How many of the trace's tokens come before it.
    pub tokens_read: usize,
    /// Whether what follows is no token of the language at all.
    pub unrecognised: bool,
}

/// A line of the log that matters here.
enum Event {
    /// One of the parser's readings is about to take its next token.
    Position { state: u16, row: u32, column: usize },
    /// It took that token, which has this size with the space before it.
    Shift { size: usize },
    /// It could not.
    Failure { unrecognised: bool },
    /// Every reading has failed, and recovery begins.
    Recovery,
}

impl Trace {
    /// Parses `source` and records what happens.
    pub fn record(parser: &mut Parser, source: &SourceFile) -> Self {
        let (sender, events) = mpsc::channel();
        let mut size = 0;
        parser.set_logger(Some(Box::new(move |kind, line| {
            if kind == LogType::Parse
                && let Some(event) = Event::read(line, &mut size)
            {
                sender.send(event).expect("the receiver outlives the logger");
            }
        })));
        // If this runs out of time, the errors so far are still worth telling.
        let _ = parse_in_time(parser, &source.text);
        parser.set_logger(None);
        Self::replay(events.try_iter(), source)
    }

    fn replay(events: impl Iterator<Item = Event>, source: &SourceFile) -> Self {
        let mut trace = Self::default();
        let mut here = Stuck::default();
        let mut furthest_failure: Option<Stuck> = None;
        for event in events {
            match event {
                Event::Position { state, row, column } => {
                    here =
                        Stuck { offset: source.line_range(row + 1).start + column, state, ..here };
                }
                Event::Shift { size } => {
                    trace.add_token(source.id, &source.text, here.offset, size)
                }
                Event::Failure { unrecognised } => {
                    if furthest_failure.is_none_or(|failure| failure.offset < here.offset) {
                        furthest_failure = Some(Stuck { unrecognised, ..here });
                    }
                }
                Event::Recovery => {
                    let Some(stuck) = furthest_failure.take() else { continue };
                    let ended = |token: &Token| token.span.end as usize <= stuck.offset;
                    let tokens_read = trace.tokens.partition_point(ended);
                    trace.errors.push(Stuck { tokens_read, ..stuck });
                }
            }
        }
        trace
    }

    /// Adds a token, unless another reading of the text has already come this far.
    fn add_token(&mut self, file: FileId, text: &str, offset: usize, size: usize) {
        let Some(padded) = text.get(offset..offset + size) else { return };
        let start = offset + size - padded.trim_start().len();
        let is_new = self.tokens.last().is_none_or(|last| last.span.end as usize <= start);
        if is_new && start < offset + size {
            self.tokens.push(Token { span: Span::new(file, start..offset + size) });
        }
    }
}

impl Event {
    /// `size` carries the size of the token that was last lexed.
    fn read(line: &str, size: &mut usize) -> Option<Self> {
        fn number<T: std::str::FromStr>(line: &str, label: &str) -> Option<T> {
            line.rsplit_once(label)?.1.split(',').next()?.parse().ok()
        }
        match line.split(' ').next()? {
            "process" => Some(Self::Position {
                state: number(line, "state:")?,
                row: number(line, "row:")?,
                column: number(line, "col:")?,
            }),
            "lexed_lookahead" => {
                *size = number(line, "size:")?;
                None
            }
            "shift" => Some(Self::Shift { size: *size }),
            "detect_error" => Some(Self::Failure { unrecognised: line.ends_with("ERROR") }),
            "resume" => Some(Self::Recovery),
            _ => None,
        }
    }
}
