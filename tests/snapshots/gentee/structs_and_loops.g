struct Item {
    str name
    int price
}

// The sum of the prices above a floor.
func total(arr.Item items, int floor) int {
    int sum
    for item in items {
        if item.price > floor : sum += item.price
    }
    return sum
}

run str {
    arr.Item items = {{name: "tea", price: 4}, {name: "pot", price: 30}}
    return "total: \{total(items, 10)}"
}
