//! `std/rand`.
//!
//! The generator is the additive one of the GNU C library, so a seed gives the numbers that the
//! OX interpreter gives on Linux.

use std::cell::RefCell;
use std::collections::VecDeque;

use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .function("rand", |_| Ok(rand()))
        .function("srand", |call| srand(call.number(0)?))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

thread_local! {
    static GENERATOR: RefCell<Generator> = RefCell::new(Generator::new(1));
}

/// Each word is the sum of those `LONG_LAG` and `SHORT_LAG` places before it.
struct Generator(VecDeque<u32>);

const LONG_LAG: usize = 31;
const SHORT_LAG: usize = 3;

impl Generator {
    fn new(seed: u32) -> Self {
        let first = seed.max(1) as i32;
        let next =
            |word: &i32| Some((16_807 * i64::from(*word)).rem_euclid(i32::MAX.into()) as i32);
        let words = std::iter::successors(Some(first), next).take(LONG_LAG);
        let mut generator = Self(words.map(|word| word as u32).collect());
        generator.0.rotate_left(SHORT_LAG);
        for _ in 0..10 * LONG_LAG {
            generator.next();
        }
        generator
    }

    fn next(&mut self) -> u32 {
        let word = self.0[0].wrapping_add(self.0[LONG_LAG - SHORT_LAG]);
        self.0.pop_front();
        self.0.push_back(word);
        word >> 1
    }
}

/// The next whole number from 0 to 2147483647.
#[doc(alias = "rand()")]
pub fn rand() -> f64 {
    GENERATOR.with_borrow_mut(Generator::next).into()
}

/// Restarts the sequence from a seed.
#[doc(alias = "srand()")]
pub fn srand(seed: f64) -> Result<()> {
    GENERATOR.set(Generator::new(to_u32(seed)?));
    Ok(())
}
