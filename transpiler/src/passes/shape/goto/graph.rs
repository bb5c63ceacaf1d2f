//! Cuts a block with labels into a control-flow graph.

use std::collections::{HashMap, HashSet};

use crate::facts::reachability::Reach;
use crate::ir::visit::{Node as TreeNode, Tree};
use crate::ir::{Block, LabelId, Statement, StatementKind};
use crate::source::Span;

/// The nodes are in source order. The first and the last are the way in and the way out.
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// The node that each of the block's labels starts.
    pub labels: HashMap<LabelId, usize>,
}

/// Statements that run in a row. One that jumps within the block is a node by itself, so that the
/// blocks and loops around it are as short as they can be.
#[derive(Default)]
pub(super) struct Node {
    pub label: Option<LabelId>,
    pub span: Span,
    pub statements: Block,
    /// The nodes that its `Goto`s lead to, other than a last one that `next` stands for.
    pub jumps: Vec<usize>,
    /// Where control goes when it runs off the end.
    pub next: Option<usize>,
}

impl Node {
    pub(super) fn successors(&self) -> impl Iterator<Item = usize> {
        self.jumps.iter().copied().chain(self.next)
    }
}

impl Graph {
    pub(super) fn of(block: Block) -> Self {
        let mut nodes = cut(block);
        let labelled = nodes.iter().enumerate();
        let labels: HashMap<_, _> =
            labelled.filter_map(|(index, node)| Some((node.label?, index))).collect();
        let end = nodes.len() - 1;
        for (index, node) in nodes[..end].iter_mut().enumerate() {
            let last = node.statements.iter().rposition(|statement| !statement.is_trivia());
            let mut next = index + 1;
            if let Some(last) = last
                && let StatementKind::Goto(label) = node.statements[last].kind
                && let Some(&target) = labels.get(&label)
            {
                node.statements.remove(last);
                next = target;
            }
            let reach = Reach::of(&node.statements);
            node.jumps =
                reach.targets.iter().filter_map(|label| labels.get(label).copied()).collect();
            node.next = reach.is_live.then_some(next);
        }
        Self { nodes, labels }
    }
}

fn cut(block: Block) -> Vec<Node> {
    let label_of = |statement: &Statement| match statement.kind {
        StatementKind::Label(label) => Some(label),
        _ => None,
    };
    let own: HashSet<LabelId> = block.iter().filter_map(label_of).collect();
    let jumps_within = |statement: &Statement| {
        statement.any(|node| matches!(node, TreeNode::Statement(Statement { kind: StatementKind::Goto(label), .. }) if own.contains(label)))
    };

    let mut nodes = Vec::new();
    let mut current = Node::default();
    let (mut leading, mut is_closed) = (Block::new(), false);
    for statement in block {
        if statement.is_trivia() {
            // A comment goes with the statement below it, unless it shares a line with the last.
            let is_trailing =
                matches!(&statement.kind, StatementKind::Comment(comment) if comment.is_trailing);
            (if is_trailing && leading.is_empty() {
                &mut current.statements
            } else {
                &mut leading
            })
            .push(statement);
            continue;
        }
        let (label, jumps) = (label_of(&statement), jumps_within(&statement));
        // A declaration without a value stays with the statement that is there to give it one.
        if jumps
            && let Some(last) =
                current.statements.pop_if(|last| matches!(last.kind, StatementKind::Let(_, None)))
        {
            leading.insert(0, last);
        }
        if label.is_some() || jumps || is_closed {
            nodes.push(std::mem::replace(&mut current, Node { label, ..Node::default() }));
        }
        is_closed = jumps;
        current.span = statement.span;
        current.statements.append(&mut leading);
        current.statements.extend(label.is_none().then_some(statement));
    }
    let end = Node { span: current.span, statements: leading, ..Node::default() };
    nodes.extend([current, end]);
    nodes
}
