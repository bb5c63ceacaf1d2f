pub const : HEAT = Upper("hot")

// The thread's error must not end the caller's process.
pub func Fire() str {
    thread crack = go : error(9, "cracked when " + HEAT)
    wait(crack)
    return HEAT
}
