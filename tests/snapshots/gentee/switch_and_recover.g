func kind(int n) str {
    str name
    switch n
    case 0 : name = `none`
    case 1, 2 : name = `few`
    default : error(1, `too many`)
    return name
}

run {
    try {
        Println(kind(7))
    } catch problem {
        Println(ErrText(problem))
        recover
    }
}
