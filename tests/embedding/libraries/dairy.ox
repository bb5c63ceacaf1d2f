// Takes any number of arguments.
public count: func {
    return argv.length
}

public Jug: class {
    $init(litres) {
        this.litres = litres
    }

    pour(litres) {
        this.litres -= litres
        return this.litres
    }
}

public settings: {name: "dairy"}

public spill: func(what) {
    throw RangeError("spilt {what}")
}
