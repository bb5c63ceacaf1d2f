ref "std/io"

Account: class {
    $init(balance) {
        this.balance = balance
    }

    // Adds to the balance.
    deposit(amount) {
        this.balance += amount
    }
}

account = Account(10)
for [1, 2, 3] as amount {
    account.deposit(amount)
}
stdout.puts("balance: {account.balance}\n")
