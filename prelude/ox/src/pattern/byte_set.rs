//! Sets of bytes, which let the matcher pass over text without running an instruction for each.

use super::Flags;
use super::program::Instruction;
use super::syntax::{Member, Unit};

#[derive(Clone, Copy, Default)]
pub(super) struct ByteSet([u64; 4]);

impl ByteSet {
    /// The bytes that `unit` accepts. With the flag `u`, also every byte of a longer character.
    pub(super) fn of(unit: &Unit, flags: Flags) -> Self {
        let mut set = Self::default();
        let candidates = match *unit {
            // Most units are one letter, which spares asking about the rest.
            Unit::Member(Member::Range(first, last)) if !flags.has(Flags::IGNORE_CASE) => {
                first..=last.min(255)
            }
            _ => 0..=255,
        };
        for code in candidates.filter(|&code| unit.accepts(code, flags)) {
            set.0[code as usize / 64] |= 1 << (code % 64);
        }
        if flags.has(Flags::UNICODE) {
            set.0[2..].fill(u64::MAX);
        }
        set
    }

    /// The bytes that a match can start with, unless it could be empty or that is hard to tell.
    pub(super) fn starting(instructions: &[Instruction], flags: Flags) -> Option<Self> {
        let (mut set, mut pending) = (Self::default(), vec![0]);
        let mut is_seen = vec![false; instructions.len()];
        while let Some(address) = pending.pop() {
            if std::mem::replace(&mut is_seen[address], true) {
                continue;
            }
            match instructions[address] {
                Instruction::Consume { ref unit, .. } => set.add(Self::of(unit, flags)),
                Instruction::Run { bytes, ref times } => {
                    set.add(bytes);
                    pending.extend(times.contains(&0).then_some(address + 1));
                }
                Instruction::Jump(target) | Instruction::LookAround { exit: target, .. } => {
                    pending.push(target);
                }
                Instruction::Fork(target) | Instruction::LoopHead { exit: target, .. } => {
                    pending.extend([address + 1, target]);
                }
                Instruction::Assert(_)
                | Instruction::SavePosition(_)
                | Instruction::ResetLoop(_)
                | Instruction::LoopTail { .. } => pending.push(address + 1),
                Instruction::BackReference { .. }
                | Instruction::EndLookAround
                | Instruction::Accept => return None,
            }
        }
        Some(set)
    }

    #[inline]
    pub(super) fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    fn add(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }
}
