//! The examples in the README and under `docs` are true.
//!
//! A fenced block whose language is a dialect's name is a script, and must be accepted. Words after
//! the language change that: `refused`, `fragment` for what is not a whole script, and `file=NAME`
//! to save it for the blocks that follow. Directly after a script, an `output` block is what it
//! prints, and a `rust` block is part of its translation, with `// ...` for lines left out. In a
//! `console` block each `$ ` line is run, and the lines under it are what it writes.

use std::fs;
use std::path::PathBuf;

use rustward::Dialect;
use rustward_tests::{Run, Sandbox, check_all, files_under, repository};

use crate::sandbox;

struct Block {
    line: usize,
    labels: Vec<String>,
    text: String,
}

impl Block {
    fn is(&self, label: &str) -> bool {
        self.labels.iter().any(|own| own == label)
    }
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let Some(labels) = opening.trim_start().strip_prefix("```") else { continue };
        let margin = &opening[..opening.len() - opening.trim_start().len()];
        let body = lines.by_ref().take_while(|(text, _)| text.trim() != "```");
        let text = body.map(|(text, _)| format!("{}\n", text.strip_prefix(margin).unwrap_or(text)));
        let labels = labels.split([' ', ',']).map(String::from).collect();
        blocks.push(Block { line, labels, text: text.collect() });
    }
    blocks
}

fn check_page(page: &PathBuf) -> Result<(), String> {
    let (user, blocks) = (sandbox(), blocks(&fs::read_to_string(page).unwrap()));
    let faults = blocks.iter().enumerate().filter_map(|(index, block)| {
        let checked = match Dialect::named(&block.labels[0]) {
            _ if block.is("fragment") => Ok(()),
            Some(dialect) => check_script(&user, dialect, block, &blocks[index + 1..]),
            None if block.is("console") && cfg!(unix) => check_session(&user, &block.text),
            None => Ok(()),
        };
        checked.err().map(|fault| format!("{}:{}: {fault}", page.display(), block.line))
    });
    let faults: Vec<String> = faults.collect();
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}

fn check_script(
    user: &Sandbox,
    dialect: &Dialect,
    block: &Block,
    later: &[Block],
) -> Result<(), String> {
    let named = block.labels.iter().find_map(|label| label.strip_prefix("file="));
    let name = named.map_or_else(|| format!("example.{}", dialect.extensions[0]), String::from);
    user.write(&name, &block.text);
    let checked = user.rustward(&["check", &name]).run();
    if block.is("refused") {
        return if checked.status == Some(65) { Ok(()) } else { Err("it is not refused".into()) };
    }
    checked.into_result()?;
    for claim in later.iter().take_while(|next| next.is("output") || next.is("rust")) {
        if claim.is("output") {
            let mut outcome = user.rustward(&["run", &name]).run();
            // A block cannot show that the last line has no line end.
            outcome.stdout = format!("{}\n", outcome.stdout.trim_end_matches('\n'));
            outcome.compare_output(&claim.text).map_err(|fault| format!("{fault}; {outcome}"))?;
        } else if !claim.is("fragment") {
            check_excerpt(&user.rustward(&["emit", &name]).run().into_result()?, &claim.text)?;
        }
    }
    Ok(())
}

/// Layout does not count, so that a page may wrap lines as it needs to.
fn check_excerpt(rust: &str, excerpt: &str) -> Result<(), String> {
    let bare = |text: &str| text.replace(|other: char| other.is_whitespace() || other == ',', "");
    let whole = bare(rust);
    match excerpt.split("// ...").find(|part| !whole.contains(&bare(part))) {
        Some(part) => Err(format!("this is not in the translation:\n{part}\nwhich is:\n{rust}")),
        None => Ok(()),
    }
}

fn check_session(user: &Sandbox, session: &str) -> Result<(), String> {
    for step in format!("\n{session}").split("\n$ ").skip(1) {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let mut outcome = user.shell(&format!("exec 2>&1\n{command}")).run();
        outcome.stdout.truncate(outcome.stdout.trim_end().len());
        outcome
            .compare_output(expected.trim_end())
            .map_err(|fault| format!("$ {command}: {fault}"))?;
    }
    Ok(())
}

#[test]
fn the_examples_are_true() {
    let mut pages = files_under(&repository().join("docs"));
    pages.push(repository().join("README.md"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    check_all(&pages, check_page);
}
