fn step(int) int
fn listener(str)

func square(int n) int {
    return n * n
}

func refuse(int n) int {
    error(7, "refused")
    return n
}

func announce(str name) {
    Println("put", name)
}

run {
    Println(UnitPrice("tea") * MOST_ITEMS, CURRENCY, half(5.0))
    Println(Loud("a") + yell("b", "?"))
    arr.int numbers = {3, 4}
    Println(Sum(), Sum(1, 2), Sum(numbers))
    Note(1.5, "two", numbers)
    Println(Kind(1), Kind(numbers), Kind("text"))
    Println(measure("four"), measure(3.0), measure(2.0, 5.0))
    map.int shelf = Stock()
    Println(Words("a b"), shelf["tea"] + LedgerBalance("ann") + LEDGER_VERSION)
    Println(Twice(3, &square.step))

    basket own = NewBasket()
    basket same = own
    own.OnPut(&announce.listener)
    same.Put("tea")
    Println(FirstOf(own), own.Size(), own.CheckOut())

    for attempt in 0..2 {
        try {
            switch attempt
            case 0: UnitPrice("mud")
            case 1: same.Size()
            case 2: Twice(1, &refuse.step)
        } catch failure {
            Println(ErrID(failure), ErrText(failure))
            recover
        }
    }
}
