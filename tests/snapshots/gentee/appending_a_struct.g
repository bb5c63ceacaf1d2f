struct point : int x; int y

// `+=` takes an array of structs, and no struct.
func append(arr.point points, point next) {
    arr.point one = {next}
    points += one
}

run {
    point start = {x: 1, y: 2}
    arr.point path
    append(path, start)
    start.x = 5
    Println(path, start)
}
