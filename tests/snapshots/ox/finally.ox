ref "std/io"

first_even: func(numbers) {
    for numbers as n {
        try {
            if n % 2 == 0 {
                return n
            }
        } finally {
            stdout.puts("saw {n}\n")
        }
    }
    return -1
}

stdout.puts("{first_even([1, 4, 5])}\n")
