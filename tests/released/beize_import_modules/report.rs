use rustward_beize::*;

pub fn show() {
    print(format!("{}: {}", crate::tally::TITLE, decimal(crate::tally::TOTAL.get())));
}

pub fn load() {
    static LOADED: LoadFlag = LoadFlag::new();
    if !LOADED.enter() {
        return;
    }
    crate::tally::load();

    print("report loaded");
}
