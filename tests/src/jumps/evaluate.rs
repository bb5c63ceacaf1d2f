//! Runs the functions directly, as the language describes them.

use std::collections::HashMap;

use super::{Block, FUEL, JumpScript, Loop, LoopKind, RUNS, Statement, Switch, Target};

/// Why a statement did not run to its end.
#[derive(Clone, Copy)]
enum Jump {
    Goto(Target),
    Break(Option<u32>),
    Continue(Option<u32>),
    Fallthrough,
    Return,
    Throw,
}

type Outcome<T = ()> = Result<T, Jump>;

struct Machine {
    seed: i64,
    fuel: i64,
    variables: HashMap<u32, i64>,
    trace: String,
}

impl JumpScript {
    /// What the script must print.
    pub fn traces(&self) -> String {
        let mut machine =
            Machine { seed: 1, fuel: 0, variables: HashMap::new(), trace: String::new() };
        for (index, body) in self.functions.iter().enumerate() {
            for _ in 0..RUNS {
                machine.fuel = FUEL;
                machine.trace += &format!("f{index}");
                assert!(matches!(machine.block(body), Ok(()) | Err(Jump::Return)));
                machine.trace.push('\n');
            }
        }
        machine.trace
    }
}

impl Switch {
    fn position(&self, wanted: Target) -> Option<usize> {
        self.cases.iter().position(|&(target, _)| target == wanted)
    }
}

impl Machine {
    fn block(&mut self, block: &Block) -> Outcome {
        let (mut index, mut case) = (0, None);
        while let Some(statement) = block.get(index) {
            let Err(jump) = self.statement(statement, case.take()) else {
                index += 1;
                continue;
            };
            let Jump::Goto(target) = jump else { return Err(jump) };
            let holds_target = |statement: &Statement| match (statement, target) {
                (Statement::Label(label), Target::Label(wanted)) => *label == wanted,
                (Statement::Switch(switch), Target::Case(_) | Target::Default) => {
                    switch.position(target).is_some()
                }
                _ => false,
            };
            // A `goto default` is only made inside a switch that has one, and that switch takes it.
            index = block
                .iter()
                .position(holds_target)
                .filter(|_| target != Target::Default)
                .ok_or(jump)?;
            case = Some(target);
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement, case: Option<Target>) -> Outcome {
        match statement {
            Statement::Mark(number) => self.mark(i64::from(*number)),
            Statement::Let(number) => _ = self.variables.insert(*number, self.fuel),
            Statement::Use(number) => self.mark(self.variables[number]),
            Statement::If(then, otherwise) => {
                let chosen = if self.toss() { then } else { otherwise };
                self.block(chosen)?;
            }
            Statement::Label(_) => self.check_fuel()?,
            Statement::Goto(target) => return Err(Jump::Goto(*target)),
            Statement::Break(label) => return Err(Jump::Break(*label)),
            Statement::Continue(label) => return Err(Jump::Continue(*label)),
            Statement::Fallthrough => return Err(Jump::Fallthrough),
            Statement::Return => return Err(Jump::Return),
            Statement::Throw => return Err(Jump::Throw),
            Statement::Try(body, handler) => match self.block(body) {
                Err(Jump::Throw) => self.block(handler)?,
                outcome => outcome?,
            },
            Statement::Loop(repeat) => self.repeat(repeat)?,
            Statement::Switch(switch) => self.switch(switch, case)?,
        }
        Ok(())
    }

    fn repeat(&mut self, repeat: &Loop) -> Outcome {
        let is_own = |label: Option<u32>| label.is_none_or(|label| label == repeat.label);
        let (mut runs_first, mut counter) = (true, None);
        loop {
            if let (LoopKind::DoWhile(first), true) = (&repeat.kind, runs_first) {
                match self.block(first) {
                    Err(Jump::Break(label)) if is_own(label) => return Ok(()),
                    Err(Jump::Continue(label)) if is_own(label) => {}
                    outcome => outcome?,
                }
            }
            let mut goes_on = true;
            if counter.is_none() {
                match &repeat.catch {
                    Some(catch) if self.roll(4) == 0 => return self.block(catch),
                    _ => goes_on = self.toss(),
                }
            }
            if let LoopKind::ForIn = repeat.kind {
                counter = Some(counter.map_or(u8::from(goes_on), |count| count + 1));
                goes_on = counter < Some(2);
            }
            if !goes_on {
                return repeat.otherwise.as_ref().map_or(Ok(()), |otherwise| self.block(otherwise));
            }
            runs_first = match self.block(&repeat.body) {
                Err(Jump::Break(label)) if is_own(label) => return Ok(()),
                Err(Jump::Continue(label)) if is_own(label) => false,
                outcome => outcome.map(|()| true)?,
            };
            if let LoopKind::For = repeat.kind {
                self.mark(i64::from(repeat.label));
            }
        }
    }

    fn switch(&mut self, switch: &Switch, entry: Option<Target>) -> Outcome {
        let mut position = match entry {
            Some(target) => switch.position(target),
            None => self.select(switch),
        };
        while let Some((index, (_, body))) =
            position.and_then(|index| Some((index, switch.cases.get(index)?)))
        {
            let outcome = if body.is_empty() {
                Err(Jump::Fallthrough)
            } else {
                self.check_fuel().and_then(|()| self.block(body))
            };
            position = match outcome {
                Err(Jump::Fallthrough) => Some(index + 1),
                Err(Jump::Goto(target)) if switch.position(target).is_some() => {
                    switch.position(target)
                }
                Err(Jump::Continue(Some(label))) if label == switch.label => self.select(switch),
                Err(Jump::Break(label)) if label.is_none_or(|label| label == switch.label) => None,
                outcome => return outcome,
            };
        }
        Ok(())
    }

    fn select(&mut self, switch: &Switch) -> Option<usize> {
        let subject = switch.label + self.roll(5) as u32;
        switch.position(Target::Case(subject)).or(switch.position(Target::Default))
    }

    fn mark(&mut self, number: i64) {
        self.trace += &format!(" {number}");
    }

    fn check_fuel(&mut self) -> Outcome {
        self.fuel -= 1;
        if self.fuel < 0 { Err(Jump::Return) } else { Ok(()) }
    }

    fn roll(&mut self, sides: i64) -> i64 {
        self.seed = self.seed * 48271 % 2_147_483_647;
        self.seed / 7 % sides
    }

    fn toss(&mut self) -> bool {
        self.check_fuel().is_ok() && self.roll(2) == 0
    }
}
