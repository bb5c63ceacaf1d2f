use rustward_beize::*;

pub const TITLE: &str = "Running tally";

pub static TOTAL: Global<f64> = Global::new();

pub fn add(amount: f64) {
    TOTAL.set(TOTAL.get() + amount);
}

pub fn load() {
    static LOADED: LoadFlag = LoadFlag::new();
    if !LOADED.enter() {
        return;
    }
    print("tally loaded");
    TOTAL.set(0.0);
}
