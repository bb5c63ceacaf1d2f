//! Translates the script whenever it, its import or the host changes.

fn main() {
    rustward::Build::new("scripts/rules.beize").host("src/host.rs").compile();
}
