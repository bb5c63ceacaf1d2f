//! Runs each grammar's corpus, `grammars/DIALECT/corpus/*.txt`, which is in tree-sitter's format.
//!
//! A case marked `:error` must not parse. With `UPDATE_CORPUS=1`, the expected trees are rewritten.

use std::path::Path;
use std::{env, fs};

use tree_sitter::{Parser, Query};

use crate::dialects::DIALECTS;

struct Case {
    header: String,
    script: String,
    tree: String,
}

fn is_rule(line: &str, character: char) -> bool {
    line.len() >= 3 && line.chars().all(|other| other == character)
}

fn read_cases(text: &str) -> Vec<Case> {
    let lines: Vec<&str> = text.lines().collect();
    let sections: Vec<&[&str]> = lines.split(|line| is_rule(line, '=')).skip(1).collect();
    let cases = sections.chunks_exact(2).map(|pair| {
        let body = pair[1];
        let divider = body.iter().rposition(|line| is_rule(line, '-')).unwrap_or(body.len());
        let tree = body.get(divider + 1..).unwrap_or_default().join("\n");
        Case { header: pair[0].join("\n"), script: body[..divider].join("\n"), tree }
    });
    cases.collect()
}

/// The parts of a tree's text, so that layout does not count. Field names count only if asked.
fn words(tree: &str, with_fields: bool) -> Vec<String> {
    let spaced = tree.replace(')', " ) ");
    let words = spaced.split_whitespace().filter(|word| with_fields || !word.ends_with(':'));
    words.map(String::from).collect()
}

/// Returns the file's failures.
fn check_file(path: &Path, parser: &mut Parser) -> Vec<String> {
    let update = env::var_os("UPDATE_CORPUS").is_some();
    let mut failures = Vec::new();
    let mut rewritten = Vec::new();
    for Case { header, script, tree } in read_cases(&fs::read_to_string(path).unwrap()) {
        let parsed = parser.parse(&script, None).unwrap();
        let actual = tree_sitter::format_sexp(&parsed.root_node().to_sexp(), 0);
        let must_fail = header.lines().any(|line| line == ":error");
        let with_fields = tree.contains(": ");
        let same = must_fail || update || words(&tree, with_fields) == words(&actual, with_fields);
        if !same || parsed.root_node().has_error() != must_fail {
            failures.push(format!("{}: {header}\n{actual}", path.display()));
        }
        let (rule, shown) = ("=".repeat(40), if must_fail { "" } else { &actual });
        let case = format!("{rule}\n{header}\n{rule}\n{script}\n---\n\n{shown}");
        rewritten.push(format!("{}\n", case.trim_end()));
    }
    if update {
        fs::write(path, rewritten.join("\n")).unwrap();
    }
    failures
}

#[test]
fn every_corpus_case_parses_as_recorded() {
    let mut failures = Vec::new();
    for dialect in DIALECTS {
        let mut parser = Parser::new();
        parser.set_language(&(dialect.language)()).unwrap();
        let grammar = Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars").join(dialect.name);
        for entry in fs::read_dir(grammar.join("corpus")).expect("each grammar has a corpus") {
            failures.extend(check_file(&entry.unwrap().path(), &mut parser));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn every_highlight_query_fits_its_grammar() {
    for dialect in DIALECTS {
        let query = Query::new(&(dialect.language)(), dialect.highlights);
        let query = query.unwrap_or_else(|error| panic!("{}: {error}", dialect.name));
        assert!(query.pattern_count() > 0, "{} has no highlights", dialect.name);
    }
}
