//! Makes functions that Hiko's rules on jumps accept.

use fastrand::Rng;

use super::{Block, JumpScript, Loop, LoopKind, Statement, Switch, Target};

const DEPTH: u32 = 3;

/// What a statement may refer to.
#[derive(Clone, Default)]
struct Place {
    depth: u32,
    targets: Vec<Target>,
    /// The enclosing loops and switches, each with whether it is a loop.
    breakables: Vec<(u32, bool)>,
    can_fall_through: bool,
    can_throw: bool,
}

struct Generator {
    random: Rng,
    last_number: u32,
}

impl JumpScript {
    /// The script of this many functions that this seed stands for.
    pub fn random(seed: u64, functions: usize) -> Self {
        let mut generator = Generator { random: Rng::with_seed(seed), last_number: 0 };
        Self { functions: (0..functions).map(|_| generator.block(&Place::default())).collect() }
    }
}

impl Generator {
    /// Leaves room for a switch's cases.
    fn number(&mut self) -> u32 {
        self.last_number += 5;
        self.last_number
    }

    fn block(&mut self, outer: &Place) -> Block {
        let mut place = Place { depth: outer.depth + 1, ..outer.clone() };
        let length =
            if outer.depth == 0 { self.random.usize(4..12) } else { self.random.usize(1..4) };
        // The labels come first, so that a jump can lead to a later one.
        let plan: Vec<(u8, u32)> = (0..length)
            .map(|_| (self.random.u8(..if outer.depth < DEPTH { 16 } else { 11 }), self.number()))
            .collect();
        for &(kind, number) in &plan {
            match kind {
                0..=2 | 13 | 14 => place.targets.push(Target::Label(number)),
                15 => place.targets.extend([
                    Target::Label(number),
                    Target::Case(number + 1),
                    Target::Case(number + 2),
                ]),
                _ => {}
            }
        }
        let (mut block, mut variable) = (Block::new(), None);
        for (kind, number) in plan {
            // A label may be reached without passing the declarations above it.
            if matches!(kind, 0..=2 | 13..) {
                variable = None;
                block.push(Statement::Label(number));
            }
            block.push(match kind {
                0..=3 => Statement::Mark(number),
                4 => Statement::Let(*variable.insert(number)),
                5 => self.jump(&place),
                6..=10 => {
                    Statement::If(vec![Statement::Mark(number), self.jump(&place)], Block::new())
                }
                11 => Statement::If(self.block(&place), self.block(&place)),
                12 => Statement::Try(
                    self.block(&Place { can_throw: true, ..place.clone() }),
                    self.block(&place),
                ),
                13 | 14 => Statement::Loop(self.repeat(number, &place)),
                _ => Statement::Switch(self.switch(number, &place)),
            });
            block.extend(variable.map(Statement::Use));
        }
        block
    }

    fn jump(&mut self, place: &Place) -> Statement {
        let breakable = self.random.choice(&place.breakables).copied();
        let in_loop = place.breakables.iter().any(|&(_, is_loop)| is_loop);
        match (self.random.u8(..12), breakable) {
            (0, Some(_)) => Statement::Break(None),
            (1, Some((label, _))) => Statement::Break(Some(label)),
            (2, _) if in_loop => Statement::Continue(None),
            (3, Some((label, _))) => Statement::Continue(Some(label)),
            (4, _) if place.can_fall_through => Statement::Fallthrough,
            (5, _) if place.can_throw => Statement::Throw,
            _ => self
                .random
                .choice(&place.targets)
                .map_or(Statement::Return, |&target| Statement::Goto(target)),
        }
    }

    fn repeat(&mut self, label: u32, outer: &Place) -> Loop {
        let mut inside = outer.clone();
        inside.breakables.push((label, true));
        let kind = match self.random.u8(..4) {
            0 => LoopKind::While,
            1 => LoopKind::DoWhile(self.block(&inside)),
            2 => LoopKind::For,
            _ => LoopKind::ForIn,
        };
        let body = self.block(&inside);
        let otherwise = self.random.bool().then(|| self.block(outer));
        let catch = (self.random.u8(..3) == 0).then(|| self.block(outer));
        Loop { label, kind, body, otherwise, catch }
    }

    fn switch(&mut self, label: u32, outer: &Place) -> Switch {
        let mut targets: Vec<Target> =
            (1..self.random.u32(3..5)).map(|offset| Target::Case(label + offset)).collect();
        if self.random.bool() {
            targets.insert(self.random.usize(..=targets.len()), Target::Default);
        }
        let mut place = outer.clone();
        place.breakables.push((label, false));
        place.targets.extend(&targets);
        let last = targets.len() - 1;
        let case = |(index, &target)| {
            place.can_fall_through = index < last;
            if index < last && self.random.u8(..5) == 0 {
                return (target, Block::new());
            }
            let mut body = vec![Statement::If(self.block(&place), Block::new())];
            body.extend(match self.random.u8(..3) {
                0 => Some(Statement::Break(None)),
                1 => place.can_fall_through.then_some(Statement::Fallthrough),
                _ => Some(self.jump(&place)),
            });
            (target, body)
        };
        Switch { label, cases: targets.iter().enumerate().map(case).collect() }
    }
}
