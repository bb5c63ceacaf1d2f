//! Scripts that nobody wrote: mutants of the fixtures.

use rustward::DIALECTS;
use rustward_tests::{Fuzzer, check_all};

use crate::lasting;

#[test]
fn a_mutant_is_refused_or_compiles() {
    check_all(DIALECTS, |dialect| {
        let round = Fuzzer::new(dialect, 1, &lasting("fuzz")).round(200, 20);
        match round.findings.first() {
            Some(finding) => Err(format!("{}: {finding}\nfor:\n{}", dialect.name, finding.text)),
            None if round.compiled == 0 => Err(format!("{}: no mutant was accepted", dialect.name)),
            None => Ok(()),
        }
    });
}
