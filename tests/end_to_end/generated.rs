//! Scripts that nobody wrote: random programs, and mutants of the fixtures.

use rustward::DIALECTS;
use rustward_tests::{Fuzzer, check_all};

use crate::lasting;

/// `SEEDS=100..200` tries other programs.
#[cfg(feature = "beize")]
#[test]
fn inference_never_changes_what_a_random_program_prints() {
    use rustward_tests::{Run, random_program};

    let range = std::env::var("SEEDS").unwrap_or_else(|_| "0..8".to_owned());
    let (start, end) = range.split_once("..").expect("SEEDS is a range such as 0..8");
    let seeds: Vec<u64> = (start.parse().unwrap()..end.parse().unwrap()).collect();
    let (user, kept) = (crate::sandbox(), lasting("programs"));
    std::fs::create_dir_all(&kept).unwrap();
    check_all(&seeds, |&seed| {
        let path = kept.join(format!("program_{seed}.beize"));
        std::fs::write(&path, random_program(seed)).unwrap();
        let [inferred, dynamic] = [&["run"][..], &["run", "--no-infer"]]
            .map(|command| user.rustward(command).arg(&path).run());
        let ran = [&inferred, &dynamic]
            .into_iter()
            .find(|outcome| !matches!(outcome.status, Some(0 | 1)));
        let checked = match ran {
            Some(broken) => Err(broken.to_string()),
            None if inferred.status != dynamic.status => Err(format!("{inferred}\nbut {dynamic}")),
            None => inferred.compare_output(&dynamic.stdout),
        };
        checked.map_err(|fault| format!("{}: {fault}", path.display()))?;
        std::fs::remove_file(&path).map_err(|error| error.to_string())
    });
}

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
