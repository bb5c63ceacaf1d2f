//! The results as Markdown.

use std::path::PathBuf;

use crate::measuring::Cost;
use crate::{BASELINE, Contender};

/// A table of times and one of memory. The first contender is the baseline.
pub fn results(workloads: &[PathBuf], contenders: &[Contender], runs: usize) -> String {
    let row = |title: &str, cell: &dyn Fn(&Contender) -> String| -> Vec<String> {
        [title.to_owned()].into_iter().chain(contenders.iter().map(cell)).collect()
    };
    let rows = |cell: fn(Cost) -> String| {
        let mut rows = vec![row("workload", &|contender| contender.name.clone())];
        for (index, workload) in workloads.iter().enumerate() {
            let name = workload.file_name().unwrap_or_default().to_string_lossy();
            rows.push(row(&name, &|contender| {
                contender.costs.get(&index).copied().map(cell).unwrap_or_default()
            }));
        }
        rows
    };
    let mut times = rows(|cost| format!("{:.3}", cost.seconds));
    let mean = |contender: &Contender| format!("**{:.2}**", contender.relative_to(&contenders[0]));
    times.push(row(&format!("**geometric mean over {BASELINE}**"), &mean));
    let memory = rows(|cost| format!("{:.0}", cost.megabytes));
    let (times, memory) = (markdown(&times), markdown(&memory));
    format!("CPU seconds, the median of {runs} runs.\n\n{times}\nPeak memory in MiB.\n\n{memory}")
}

/// A table whose first row is its header, and whose columns after the first hold figures.
pub fn markdown(rows: &[Vec<String>]) -> String {
    let mut lines: Vec<String> =
        rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    lines.insert(1, format!("|---|{}\n", "--:|".repeat(rows[0].len() - 1)));
    lines.concat()
}
