ref "std/io"
ref "ledger.oxn" balance
ref "accounts/ledger" * as books

stdout.puts("{unit_price("tea") * MOST_ITEMS} {CURRENCY}\n")
stdout.puts(loud("a") + yell("b", "?") + "\n")
note(sum(), sum(1, 2), sum([3, 4]))
stdout.puts("{kind(1)} {kind([])} {measure("four")} {measure(2, 5)}\n")
stdout.puts("{stock().tea + balance("ann") + books.VERSION}\n")
stdout.puts("{twice(3, ($ * $))}\n")

basket = Basket()
basket.on_put(func(item) {
    stdout.puts("put {item}\n")
})
basket.put("tea")
stdout.puts("{first_of(basket)} {basket.size()}\n")

for [unit_price, half] as attempt {
    try {
        attempt("one")
    } catch error {
        stdout.puts("{error}\n")
    }
}
