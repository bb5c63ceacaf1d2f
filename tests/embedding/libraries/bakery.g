pub const {
    OVEN = Upper("oven")
}

pub struct loaf {
    int grams
}

// Wraps, whatever the caller's profile.
pub func Scale(int amount factor) int {
    return amount * factor
}

pub func Label(arr.str words, map.int counts) arr.str {
    arr.str labels
    for word in words {
        labels += "\{counts[word]} \{word} from the \{OVEN}"
    }
    return labels
}

pub func Endless(int depth) int {
    return Endless(depth + 1) + 1
}

pub func Bake(int grams) loaf {
    loaf fresh = {grams: grams}
    return fresh
}

pub func Weigh(loaf bread) int {
    return bread.grams
}

pub func Fill(basket own, str items...) int {
    for name in items {
        own.Put(name)
    }
    return own.Size()
}

pub func Leave() {
    exit(3)
}

run str {
    return "ran"
}
