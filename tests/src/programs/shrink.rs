//! Makes a failing program as short as it can while it fails in the same way.

use super::draft::{Cuts, Draft};

/// How many smaller programs are tried at once, to share one call of rustc.
const WIDTH: usize = 12;

/// `still_fail` says of each of some scripts whether it shows the fault.
pub(super) fn shrink(draft: &Draft, still_fail: impl Fn(&[String]) -> Vec<bool>) -> String {
    let (mut cuts, mut needed) = (Cuts::new(), Cuts::new());
    loop {
        let trials = next_trials(draft, &cuts, &needed);
        if trials.is_empty() {
            return draft.script(&cuts);
        }
        let with = |more: &[usize]| draft.script(&cuts.iter().chain(more).copied().collect());
        let verdicts = still_fail(&trials.iter().map(|&trial| with(&[trial])).collect::<Vec<_>>());
        let mut spare = Vec::new();
        for (trial, fails) in trials.into_iter().zip(verdicts) {
            if fails {
                spare.push(trial);
            } else {
                needed.insert(trial);
            }
        }
        // Parts that can each be spared may not all be, as when two of them print the wrong value.
        while spare.len() > 1 && !still_fail(&[with(&spare)])[0] {
            spare.truncate(spare.len() / 2);
        }
        cuts.extend(spare);
    }
}

/// Untried parts of one sort, none of which lies within another.
fn next_trials(draft: &Draft, cuts: &Cuts, needed: &Cuts) -> Vec<usize> {
    let mut trials: Vec<usize> = Vec::new();
    for part in draft.further_cuts(cuts).into_iter().filter(|part| !needed.contains(part)) {
        let goes_with = |&other: &usize| {
            draft.is_statement(other) == draft.is_statement(part) && !draft.overlap(other, part)
        };
        if trials.len() < WIDTH && trials.iter().all(goes_with) {
            trials.push(part);
        }
    }
    trials
}
