//! A slice of the random programs, and the means by which their faults are found.

use std::ops::Range;
use std::path::Path;

use rustward_tests::{Campaign, Ending, Programs, check_all};

use crate::lasting;

const RUSTWARD: &str = env!("CARGO_BIN_EXE_rustward");
const SEEDS: Range<u64> = 0..20;

#[test]
fn inference_never_changes_what_a_random_program_does() {
    check_all(&Programs::all(), |programs| {
        let name = programs.dialect.name;
        let verdicts =
            Campaign::new(programs, Path::new(RUSTWARD), &lasting("programs")).run(SEEDS);
        let mut finished = 0;
        for (seed, verdict) in &verdicts {
            let ending = verdict.as_ref().map_err(|fault| {
                let command = format!("make programs DIALECTS={name} SEEDS={seed}..{}", seed + 1);
                format!("{name}, seed {seed}: {fault}\n`{command}` shrinks it")
            })?;
            finished += usize::from(*ending == Ending::Finished);
        }
        // Programs that throw early would agree about very little.
        if finished * 3 < verdicts.len() * 2 {
            return Err(format!("{name}: only {finished} programs reached their end"));
        }
        Ok(())
    });
}

#[test]
fn a_program_shrinks_to_what_its_fault_needs() {
    for programs in Programs::all() {
        let has_fault = |script: &String| script.contains(" % 7");
        let seed = (0..).find(|&seed| has_fault(&programs.script(seed))).unwrap();
        let shrunk = programs.shrink(seed, |scripts| scripts.iter().map(has_fault).collect());
        assert!(has_fault(&shrunk), "{shrunk}");
        assert!(shrunk.len() * 2 < programs.script(seed).len(), "{shrunk}");
    }
}

/// A translator that goes wrong in another way for each of the first scripts of a batch.
#[cfg(feature = "gentee")]
#[test]
fn each_fault_of_a_batch_is_laid_on_its_own_program() {
    let user = crate::sandbox();
    let path = std::env::var("PATH").unwrap();
    let faulty = format!(
        r#"PATH='{path}'
        case "$2" in
        *_0.g) echo 'internal error: no luck' >&2; exit 70;;
        *_1.g) '{RUSTWARD}' "$@"; echo 'const _: u8 = "text";';;
        *_2.g) '{RUSTWARD}' "$@"; echo 'fn unused() {{}}';;
        *_3.g) echo 'fn main() -> std::process::ExitCode {{ println!("?"); 0.into() }}';;
        *_4.g) echo 'fn main() -> std::process::ExitCode {{ panic!() }}';;
        *) '{RUSTWARD}' "$@";;
        esac"#
    );
    user.write_program("faulty", &faulty);
    let gentee = Programs::all().into_iter().find(|one| one.dialect.name == "gentee").unwrap();
    let verdicts = Campaign::new(&gentee, &user.path("faulty"), &lasting("programs")).run(0..6);
    let kinds = verdicts.into_iter().map(|(_, verdict)| verdict.err().map(|fault| fault.kind));
    let expected = [
        "the translator failed, inferred: internal error: no luck",
        "rustc objects, inferred: error[E]: mismatched types",
        "rustc objects, inferred: warning: function  is never used",
        "differs from --no-infer",
        "the program crashed, inferred: unit_.rs:::",
        "",
    ];
    assert_eq!(kinds.map(Option::unwrap_or_default).collect::<Vec<_>>(), expected);
}
