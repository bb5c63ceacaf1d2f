//! Nests the nodes of a graph so that every edge is a `break`, a `continue` or a step onwards.
//!
//! Each cycle becomes a loop, and its body is laid out in the same way without the edges back to its
//! entries. What is left has no cycles, and is put in an order where all edges lead forwards, as
//! near to the source's as can be. A jump then leaves a block that ends just before its target.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::graph::Graph;

pub(super) enum Piece {
    /// A node, by its index in the graph.
    Node(usize),
    /// Jumps to whichever entry of the loop around it is next.
    Dispatch(Vec<usize>),
    /// Leaving it leads to the piece that follows, which has these entries.
    Block {
        entries: Vec<usize>,
        body: Vec<Piece>,
    },
    Loop {
        entries: Vec<usize>,
        body: Vec<Piece>,
    },
}

impl Piece {
    /// The nodes that control may be at when it has just entered this piece.
    pub(super) fn entries(&self) -> &[usize] {
        match self {
            Self::Node(node) => std::slice::from_ref(node),
            Self::Dispatch(_) => &[],
            Self::Block { body, .. } => body.first().map_or(&[], Self::entries),
            Self::Loop { entries, .. } => entries,
        }
    }

    /// Calls `action` on each node, in the order of the layout.
    pub(super) fn for_each_node(&self, action: &mut impl FnMut(usize)) {
        match self {
            Self::Node(node) => action(*node),
            Self::Dispatch(_) => {}
            Self::Block { body, .. } | Self::Loop { body, .. } => {
                body.iter().for_each(|piece| piece.for_each_node(action))
            }
        }
    }
}

/// Lays out the nodes that can be reached.
pub(super) fn arrange(graph: &Graph) -> Vec<Piece> {
    let mut reached = BTreeSet::new();
    let mut pending = vec![0];
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            pending.extend(graph.nodes[node].successors());
        }
    }
    sequence(graph, &reached, &[0])
}

/// Lays out `members`, which control enters at `entries`.
fn sequence(graph: &Graph, members: &BTreeSet<usize>, entries: &[usize]) -> Vec<Piece> {
    let mut edges = DiGraphMap::new();
    for &node in members {
        edges.add_node(node);
        let successors = graph.nodes[node].successors();
        edges.extend(
            successors
                .filter(|to| members.contains(to) && !entries.contains(to))
                .map(|to| (node, to, ())),
        );
    }
    let dispatch = (entries.len() > 1).then(|| Piece::Dispatch(entries.to_vec()));
    let pieces = in_order(&edges).into_iter().map(|component| match component.first() {
        Some(&node) if component.len() == 1 && !edges.contains_edge(node, node) => {
            Piece::Node(node)
        }
        _ => {
            let predecessors = |node| edges.neighbors_directed(node, petgraph::Incoming);
            let is_entry =
                |&node: &usize| predecessors(node).any(|from| !component.contains(&from));
            let entries: Vec<usize> = component.iter().copied().filter(is_entry).collect();
            Piece::Loop { body: sequence(graph, &component, &entries), entries }
        }
    });
    with_blocks(graph, dispatch.into_iter().chain(pieces).collect())
}

/// The strongly connected components, each after those that lead to it, and else in source order.
fn in_order(edges: &DiGraphMap<usize, ()>) -> Vec<BTreeSet<usize>> {
    let mut components: Vec<BTreeSet<usize>> =
        kosaraju_scc(edges).into_iter().map(BTreeSet::from_iter).collect();
    components.sort();
    let numbered = components.iter().enumerate();
    let owner: HashMap<usize, usize> =
        numbered.flat_map(|(index, nodes)| nodes.iter().map(move |&node| (node, index))).collect();

    let mut waiting = vec![0_usize; components.len()];
    let mut successors = vec![Vec::new(); components.len()];
    for (from, to, ()) in edges.all_edges().filter(|(from, to, ())| owner[from] != owner[to]) {
        waiting[owner[&to]] += 1;
        successors[owner[&from]].push(owner[&to]);
    }
    let mut ready: BinaryHeap<_> =
        (0..components.len()).filter(|&index| waiting[index] == 0).map(Reverse).collect();
    let mut ordered = Vec::new();
    while let Some(Reverse(index)) = ready.pop() {
        ordered.push(std::mem::take(&mut components[index]));
        for &next in &successors[index] {
            waiting[next] -= 1;
            ready.extend((waiting[next] == 0).then_some(Reverse(next)));
        }
    }
    ordered
}

/// Wraps a block around the pieces from the first jump to each target up to that target.
fn with_blocks(graph: &Graph, pieces: Vec<Piece>) -> Vec<Piece> {
    let mut first_jump: HashMap<usize, usize> = HashMap::new();
    // Each piece so far, with the position of the first piece that it holds.
    let mut nested: Vec<(usize, Piece)> = Vec::new();
    let mut following =
        pieces.iter().skip(1).map(|piece| piece.entries().to_vec()).collect::<Vec<_>>().into_iter();
    for (position, piece) in pieces.into_iter().enumerate() {
        if let Some(&from) = piece.entries().iter().filter_map(|entry| first_jump.get(entry)).min()
        {
            let kept = nested.partition_point(|&(start, _)| start <= from) - 1;
            let start = nested[kept].0;
            let body = nested.drain(kept..).map(|(_, inner)| inner).collect();
            nested.push((start, Piece::Block { entries: piece.entries().to_vec(), body }));
        }
        for target in jumps_of(graph, &piece, &following.next().unwrap_or_default()) {
            first_jump.entry(target).or_insert(position);
        }
        nested.push((position, piece));
    }
    nested.into_iter().map(|(_, piece)| piece).collect()
}

/// The targets of a piece, other than `following` where it gets there just by ending.
fn jumps_of(graph: &Graph, piece: &Piece, following: &[usize]) -> Vec<usize> {
    let mut targets = Vec::new();
    if let Piece::Dispatch(entries) = piece {
        targets.extend(entries.iter().filter(|entry| !following.contains(entry)));
    }
    piece.for_each_node(&mut |node| {
        let node = &graph.nodes[node];
        targets.extend(
            node.jumps.iter().copied().chain(node.next.filter(|next| !following.contains(next))),
        );
    });
    targets
}
