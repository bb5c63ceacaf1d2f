//! Times calls into and out of a library, as an example of the converted crate: another crate, with
//! no link-time optimisation. Each figure is the least of its rounds, which take turns.

use std::hint::black_box;
use std::time::Instant;

/// As in the scripts. A round is short, so that on a busy machine some still run undisturbed.
const CALLS: u32 = 200_000;
const ROUNDS: usize = 500;

#[inline(never)]
fn repeat(call: impl Fn(f64) -> f64) -> f64 {
    (0..CALLS).fold(black_box(1.0), |number, _| call(number))
}

fn main() {
    let cases: [fn() -> f64; 3] = [
        || repeat(calls::host::flip),
        || repeat(|number| calls::negate(number).expect("it cannot fail")),
        || calls::flip_often().expect("it cannot fail"),
    ];
    let mut least = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        for (case, least) in cases.iter().zip(&mut least) {
            let start = Instant::now();
            assert_eq!(case(), 1.0);
            *least = least.min(start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS));
        }
    }
    let [plain, inward, outward] = least;
    println!(
        "plain {plain:.2} ns, Rust to script {inward:.2} ns ({:.2} times), script to host {outward:.2} ns ({:.2} times)",
        inward / plain,
        outward / plain
    );
}
