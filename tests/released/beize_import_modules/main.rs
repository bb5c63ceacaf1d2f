mod report;
mod tally;

use std::process::ExitCode;

use rustward_beize::*;

fn script() -> Result<()> {
    tally::load();
    report::load();

    print(tally::TITLE);
    tally::add(4.0);
    tally::add(6.0);

    // The module's variables are seen live, and it is loaded only once.
    print(tally::TOTAL.get());
    report::show();
    tally::TOTAL.set(100.0);
    tally::add(1.0);
    report::show();

    // The importer's names do not clash with the module's.
    let total = Str::from("mine");
    tally::add(1.0);
    print(format!("{total} {}", decimal(tally::TOTAL.get())));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
