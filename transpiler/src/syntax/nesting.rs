//! Refuses trees that are too deep for the later passes, and for rustc.

use tree_sitter::{Node, Tree};

use super::walking::{Visit, descendants};
use crate::diagnostic::Diagnostic;
use crate::limits::{BRACKET_DEPTH, TREE_DEPTH};
use crate::source::SourceFile;

/// A token that opens or closes a bracket, with the character that closes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    /// Such as `(`, `?[` or `${`.
    Opening(char),
    /// `)`, `]` or `}`.
    Closing(char),
}

impl Bracket {
    /// The bracket that a token with this fixed text is, if any.
    pub fn of(token: &str) -> Option<Self> {
        match token {
            ")" | "]" | "}" => token.chars().next().map(Self::Closing),
            _ if token.ends_with('(') => Some(Self::Opening(')')),
            _ if token.ends_with('[') => Some(Self::Opening(']')),
            _ if token.ends_with('{') => Some(Self::Opening('}')),
            _ => None,
        }
    }

    fn of_node(node: Node<'_>) -> Option<Self> {
        if node.is_named() { None } else { Self::of(node.kind()) }
    }
}

/// The first place where the tree is deeper than the limits allow.
pub fn check(tree: &Tree, source: &SourceFile) -> Option<Diagnostic> {
    // The depths of the open brackets. One is forgotten with its parent, whatever closes it.
    let mut open: Vec<usize> = Vec::new();
    for Visit { node, depth, .. } in descendants(tree) {
        while open.last().is_some_and(|&opened| opened > depth) {
            open.pop();
        }
        match Bracket::of_node(node) {
            Some(Bracket::Opening(_)) => open.push(depth),
            Some(Bracket::Closing(_)) if open.last() == Some(&depth) => drop(open.pop()),
            _ => {}
        }
        let message = if open.len() > BRACKET_DEPTH {
            format!("brackets are nested more than {BRACKET_DEPTH} deep here")
        } else if depth > TREE_DEPTH {
            format!("this is nested or chained more than {TREE_DEPTH} levels deep")
        } else {
            continue;
        };
        let help = "move some of its parts into variables or functions";
        return Some(Diagnostic::error(source.span(node), message).with_help(help));
    }
    None
}
