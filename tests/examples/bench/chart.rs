//! The headline as a bar chart.

use crate::{BASELINE, Contender};

const WIDTH: f64 = 720.0;
const LABEL_WIDTH: f64 = 160.0;
const FIGURE_WIDTH: f64 = 70.0;
const ROW_HEIGHT: usize = 28;
const TOP: usize = 48;

/// An SVG picture of each contender's time over that of the first, the fastest at the top.
pub fn draw(contenders: &[Contender]) -> String {
    let ratio = |contender: &Contender| contender.relative_to(&contenders[0]);
    let mut ranked: Vec<&Contender> = contenders.iter().collect();
    ranked.sort_by(|one, other| ratio(one).total_cmp(&ratio(other)));
    let scale =
        (WIDTH - LABEL_WIDTH - FIGURE_WIDTH) / contenders.iter().map(ratio).fold(1.0, f64::max);

    let height = TOP + ranked.len() * ROW_HEIGHT + 10;
    let workloads = contenders[0].costs.len();
    let title =
        format!("CPU time over hand-written {BASELINE}, geometric mean of {workloads} workloads");
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" role="img" font-family="sans-serif" font-size="14" fill="#1f2328">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="28" font-weight="bold">{title} (less is faster)</text>
"##
    );
    for (row, contender) in ranked.into_iter().enumerate() {
        let (prefix, colour) =
            if contender.is_ours { ("Rustward, ", "#b7410e") } else { ("", "#98a1ad") };
        let (name, ratio) = (&contender.name, ratio(contender));
        let (top, length) = (TOP + row * ROW_HEIGHT, ratio * scale);
        let (baseline, label, figure) = (top + 15, LABEL_WIDTH - 10.0, LABEL_WIDTH + length + 8.0);
        svg += &format!(
            r#"<text x="{label}" y="{baseline}" text-anchor="end">{prefix}{name}</text>
<rect x="{LABEL_WIDTH}" y="{top}" width="{length:.1}" height="20" rx="2" fill="{colour}"/>
<text x="{figure:.1}" y="{baseline}">{ratio:.2}×</text>
"#
        );
    }
    svg + "</svg>\n"
}
