// The host's function is never inlined, so neither is all of this one.
pub func Negate(float number) float {
    return Flip(number)
}

pub func FlipOften() float {
    float number = 1.0
    for round in 1..200000 {
        number = Flip(number)
    }
    return number
}
