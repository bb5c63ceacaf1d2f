//! The cheapest function that a script can call, so that the call is all that is measured.

#[inline(never)]
pub fn flip(number: f64) -> f64 {
    -number
}
