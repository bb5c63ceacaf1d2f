square: func(n) {
    result = n * n
    return result
}
square(3)
