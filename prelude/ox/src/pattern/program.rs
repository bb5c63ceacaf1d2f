//! Flattens the tree of a regular expression into instructions for the matcher.

use std::ops::RangeInclusive;

use super::Flags;
use super::byte_set::ByteSet;
use super::syntax::{Assertion, Node, Unit};

/// Group `n` keeps its ends in registers `2n` and `2n + 1`. After those, each loop has two: its
/// count of finished rounds, and the position where the current round began.
pub(super) enum Instruction {
    Consume {
        unit: Unit,
        backward: bool,
    },
    /// Consumes as many of these bytes as it may, and gives them back one by one.
    Run {
        bytes: ByteSet,
        times: RangeInclusive<usize>,
    },
    Assert(Assertion),
    BackReference {
        group: usize,
        backward: bool,
    },
    /// Goes on, and tries the target if that fails.
    Fork(usize),
    Jump(usize),
    SavePosition(usize),
    ResetLoop(usize),
    LoopHead {
        counter: usize,
        times: RangeInclusive<usize>,
        greedy: bool,
        exit: usize,
    },
    LoopTail {
        counter: usize,
        least: usize,
        head: usize,
    },
    /// The body follows, up to its `EndLookAround`.
    LookAround {
        negated: bool,
        exit: usize,
    },
    EndLookAround,
    Accept,
}

/// The instructions for `tree`, and how many registers they use.
pub(super) fn compile(tree: Node, group_count: usize, flags: Flags) -> (Vec<Instruction>, usize) {
    let mut compiler =
        Compiler { instructions: Vec::new(), register_count: 2 * group_count, flags };
    compiler.node(tree, false);
    compiler.instructions.push(Instruction::Accept);
    (compiler.instructions, compiler.register_count)
}

struct Compiler {
    instructions: Vec<Instruction>,
    register_count: usize,
    flags: Flags,
}

impl Compiler {
    fn here(&self) -> usize {
        self.instructions.len()
    }

    fn emit(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    /// Holds a place for an instruction whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.emit(Instruction::Accept);
        self.here() - 1
    }

    /// Inside a look-behind the text is read `backward`, last term first.
    fn node(&mut self, node: Node, backward: bool) {
        match node {
            Node::Unit(unit) => self.emit(Instruction::Consume { unit, backward }),
            Node::Assertion(assertion) => self.emit(Instruction::Assert(assertion)),
            Node::BackReference(group) => self.emit(Instruction::BackReference { group, backward }),
            Node::Sequence(mut terms) => {
                if backward {
                    terms.reverse();
                }
                terms.into_iter().for_each(|term| self.node(term, backward));
            }
            Node::Alternatives(alternatives) => self.alternatives(alternatives, backward),
            Node::Group(index, body) => {
                self.emit(Instruction::SavePosition(2 * index + usize::from(backward)));
                self.node(*body, backward);
                self.emit(Instruction::SavePosition(2 * index + usize::from(!backward)));
            }
            Node::LookAround { behind, negated, body } => {
                let start = self.reserve();
                self.node(*body, behind);
                self.emit(Instruction::EndLookAround);
                self.instructions[start] = Instruction::LookAround { negated, exit: self.here() };
            }
            Node::Repeat { times, greedy, body } => {
                if let Node::Unit(unit) = &*body
                    && greedy
                    && !backward
                    && !times.is_empty()
                    && !self.flags.has(Flags::UNICODE)
                {
                    return self
                        .emit(Instruction::Run { bytes: ByteSet::of(unit, self.flags), times });
                }
                let counter = self.register_count;
                self.register_count += 2;
                self.emit(Instruction::ResetLoop(counter));
                let head = self.reserve();
                self.emit(Instruction::SavePosition(counter + 1));
                self.node(*body, backward);
                self.emit(Instruction::LoopTail { counter, least: *times.start(), head });
                let exit = self.here();
                self.instructions[head] = Instruction::LoopHead { counter, times, greedy, exit };
            }
        }
    }

    fn alternatives(&mut self, mut alternatives: Vec<Node>, backward: bool) {
        let Some(last) = alternatives.pop() else { return };
        let mut jumps = Vec::new();
        for alternative in alternatives {
            let fork = self.reserve();
            self.node(alternative, backward);
            jumps.push(self.reserve());
            self.instructions[fork] = Instruction::Fork(self.here());
        }
        self.node(last, backward);
        for jump in jumps {
            self.instructions[jump] = Instruction::Jump(self.here());
        }
    }
}
