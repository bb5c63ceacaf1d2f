//! Runs the instructions of a regular expression, keeping its backtracking on the heap.

use std::ops::Range;

use super::program::Instruction;
use super::syntax::{Assertion, Member, Unit, is_word};
use super::{Flags, Pattern, first_unit};

const UNSET: usize = usize::MAX;

enum Backtrack {
    Retry {
        address: usize,
        position: usize,
    },
    /// As `Retry`, from each position down to `least`.
    GiveBack {
        address: usize,
        least: usize,
        position: usize,
    },
    Restore {
        register: usize,
        value: usize,
    },
}

pub(super) struct Matcher<'a> {
    pattern: &'a Pattern,
    text: &'a [u8],
    registers: Vec<usize>,
    trail: Vec<Backtrack>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(pattern: &'a Pattern, text: &'a [u8]) -> Self {
        Self { pattern, text, registers: vec![UNSET; pattern.register_count], trail: Vec::new() }
    }

    pub(super) fn group(&self, index: usize) -> Option<Range<usize>> {
        let (start, end) = (self.registers[2 * index], self.registers[2 * index + 1]);
        (start <= end && end != UNSET).then_some(start..end)
    }

    /// Where a match from `position` ends. A failure leaves the registers as it found them.
    pub(super) fn run(&mut self, mut address: usize, mut position: usize) -> Option<usize> {
        let floor = self.trail.len();
        let instructions = &self.pattern.instructions;
        loop {
            let next = match &instructions[address] {
                Instruction::EndLookAround => return Some(position),
                Instruction::Accept if !self.has(Flags::PERFECT) || position == self.text.len() => {
                    return Some(position);
                }
                instruction => self.execute(instruction, address + 1, position),
            };
            (address, position) = next.or_else(|| self.backtrack(floor))?;
        }
    }

    /// The address and position to go on from, or `None` if this path fails.
    fn execute(
        &mut self,
        instruction: &Instruction,
        next: usize,
        position: usize,
    ) -> Option<(usize, usize)> {
        match *instruction {
            Instruction::Consume { ref unit, backward } => {
                let (code, after) = self.read(position, backward)?;
                return unit.accepts(code, self.pattern.flags).then_some((next, after));
            }
            Instruction::Run { ref bytes, ref times } => {
                let rest = self.text[position..].iter().take(*times.end());
                let length = rest.take_while(|&&byte| bytes.has(byte)).count();
                if length > *times.start() {
                    let (least, position) = (position + times.start(), position + length - 1);
                    self.trail.push(Backtrack::GiveBack { address: next, least, position });
                }
                return (length >= *times.start()).then_some((next, position + length));
            }
            Instruction::Assert(assertion) => self.holds(assertion, position).then_some(())?,
            Instruction::BackReference { group, backward } => {
                return Some((next, self.repeat_group(group, position, backward)?));
            }
            Instruction::Fork(address) => self.trail.push(Backtrack::Retry { address, position }),
            Instruction::Jump(address) => return Some((address, position)),
            Instruction::SavePosition(register) => self.store(register, position),
            Instruction::ResetLoop(counter) => self.store(counter, 0),
            Instruction::LoopHead { counter, ref times, greedy, exit } => {
                let rounds = self.registers[counter];
                if rounds >= *times.end() {
                    return Some((exit, position));
                }
                if rounds >= *times.start() {
                    let (first, address) = if greedy { (next, exit) } else { (exit, next) };
                    self.trail.push(Backtrack::Retry { address, position });
                    return Some((first, position));
                }
            }
            Instruction::LoopTail { counter, least, head } => {
                let rounds = self.registers[counter];
                // A round that consumes nothing could be repeated for ever.
                let empty = self.registers[counter + 1] == position;
                if empty && rounds >= least {
                    return None;
                }
                self.store(counter, if empty { least } else { rounds + 1 });
                return Some((head, position));
            }
            Instruction::LookAround { negated, exit } => {
                return (self.look_around(next, position) != negated).then_some((exit, position));
            }
            Instruction::EndLookAround | Instruction::Accept => return None,
        }
        Some((next, position))
    }

    /// A look-around is never entered again, but the groups that it set can still be undone.
    fn look_around(&mut self, address: usize, position: usize) -> bool {
        let floor = self.trail.len();
        let matched = self.run(address, position).is_some();
        let mut added = self.trail.split_off(floor);
        added.retain(|entry| matches!(entry, Backtrack::Restore { .. }));
        self.trail.append(&mut added);
        matched
    }

    fn backtrack(&mut self, floor: usize) -> Option<(usize, usize)> {
        while self.trail.len() > floor {
            match self.trail.pop()? {
                Backtrack::Retry { address, position } => return Some((address, position)),
                Backtrack::GiveBack { address, least, position } => {
                    if position > least {
                        self.trail.push(Backtrack::GiveBack {
                            address,
                            least,
                            position: position - 1,
                        });
                    }
                    return Some((address, position));
                }
                Backtrack::Restore { register, value } => self.registers[register] = value,
            }
        }
        None
    }

    fn store(&mut self, register: usize, value: usize) {
        let value = std::mem::replace(&mut self.registers[register], value);
        self.trail.push(Backtrack::Restore { register, value });
    }

    fn has(&self, flag: u32) -> bool {
        self.pattern.flags.has(flag)
    }

    /// The character next to `position`, and the position on its other side.
    fn read(&self, position: usize, backward: bool) -> Option<(u32, usize)> {
        let unicode = self.has(Flags::UNICODE);
        if !backward {
            let (code, width) = first_unit(&self.text[position..], unicode)?;
            return Some((code, position + width));
        }
        (position.saturating_sub(4)..position).find_map(|start| {
            let (code, width) = first_unit(&self.text[start..position], unicode)?;
            (start + width == position).then_some((code, start))
        })
    }

    fn repeat_group(&self, group: usize, position: usize, backward: bool) -> Option<usize> {
        let captured = &self.text[self.group(group).unwrap_or_default()];
        let start = if backward { position.checked_sub(captured.len())? } else { position };
        let end = start + captured.len();
        let here = self.text.get(start..end)?;
        let same =
            here == captured || self.has(Flags::IGNORE_CASE) && here.eq_ignore_ascii_case(captured);
        same.then_some(if backward { start } else { end })
    }

    fn holds(&self, assertion: Assertion, position: usize) -> bool {
        let before = self.text[..position].last().copied();
        let after = self.text.get(position).copied();
        let ends_line =
            |byte: Option<u8>| byte.is_none_or(|byte| byte == b'\n' && self.has(Flags::MULTILINE));
        match assertion {
            Assertion::LineStart => ends_line(before),
            Assertion::LineEnd => ends_line(after),
            Assertion::WordBoundary => before.is_some_and(is_word) != after.is_some_and(is_word),
            Assertion::NoWordBoundary => before.is_some_and(is_word) == after.is_some_and(is_word),
        }
    }
}

impl Unit {
    #[inline]
    pub(super) fn accepts(&self, code: u32, flags: Flags) -> bool {
        match self {
            Self::Any => code != u32::from(b'\n') || flags.has(Flags::DOT_ALL),
            Self::Member(member) => member.includes(code, flags),
            Self::Class { negated, members } => {
                members.iter().any(|member| member.includes(code, flags)) != *negated
            }
        }
    }
}

impl Member {
    #[inline]
    fn includes(&self, code: u32, flags: Flags) -> bool {
        let byte = u8::try_from(code).ok();
        match *self {
            Self::Kind { test, negated } => byte.is_some_and(test) != negated,
            Self::Range(first, last) => {
                const CASE_BIT: u32 = 0x20;
                let either_case = flags.has(Flags::IGNORE_CASE)
                    && byte.is_some_and(|byte| byte.is_ascii_alphabetic());
                (first..=last).contains(&code)
                    || either_case && (first..=last).contains(&(code ^ CASE_BIT))
            }
        }
    }
}
