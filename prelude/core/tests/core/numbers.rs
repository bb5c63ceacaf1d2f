//! The fast paths on numbers agree with the slow ones.

use rustward_prelude::*;

use crate::for_each_seed;

fn awkward_number(random: &mut fastrand::Rng) -> f64 {
    let magnitude = match random.u8(..5) {
        0 => [0.0, 1.0, 0.25, 1e-300, f64::INFINITY, f64::NAN][random.usize(..6)],
        1 => 2_f64.powi(random.i32(50..65)) + f64::from(random.i8(-4..4)) / 2.0,
        2 => random.f64() * 100.0,
        _ => (random.u64(..) >> random.u8(..64)) as f64,
    };
    if random.bool() { magnitude } else { -magnitude }
}

#[test]
fn remainders_indexes_and_digits_are_exact() {
    let same = |a: f64, b: f64| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
    for_each_seed(20, |random| {
        for _ in 0..1000 {
            let (a, b) = (awkward_number(random), awkward_number(random));
            assert!(same(truncated_remainder(a, b), a % b), "{a} % {b}");
            assert!(same(euclidean_remainder(a, b), a.rem_euclid(b) + 0.0), "{a} mod {b}");
            let is_index = (0.0..2_f64.powi(52)).contains(&a) && a.fract() == 0.0;
            assert_eq!(exact_index(a), is_index.then_some(a as usize), "{a}");
            assert_eq!(Decimal(a).to_string(), ryu_js::Buffer::new().format(a));
        }
        Ok(())
    });
}

#[test]
fn counting_matches_repeated_addition() {
    assert_eq!(count_up(0.5..3.0).collect::<Vec<_>>(), [0.5, 1.5, 2.5]);
    assert_eq!(count_up(1.0..=5.0).by(2.0).collect::<Vec<_>>(), [1.0, 3.0, 5.0]);
    assert_eq!(count_up(0.0..f64::NAN).next(), None);
}
