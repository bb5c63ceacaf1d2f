//! What `convert` makes of the fixtures is code that a Rust programmer would accept.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rustward::{DIALECTS, Dialect};
use rustward_tests::{Fixture, Run, Sandbox, check_all, files_under, repository};

use crate::{lasting, sandbox};

/// A script of at least this many lines counts as realistic.
const REALISTIC_LINES: usize = 30;

/// Runs a rustward command on a fixture, and gives its output.
fn ask(user: &Sandbox, fixture: &Fixture, command: &[&str]) -> Result<String, String> {
    let mut rustward = user.rustward(command);
    rustward.args(fixture.arguments()).current_dir(fixture.folder(&Fixture::root()));
    rustward.run().into_result().map_err(|fault| format!("{}: {fault}", fixture.name.display()))
}

/// Converts each fixture into a folder of its own, named by [`project_name`].
fn convert_all(fixtures: &[Fixture]) -> Sandbox {
    let projects = sandbox();
    check_all(fixtures, |fixture| {
        let folder = projects.path(project_name(fixture));
        ask(&projects, fixture, &["convert", "-o", folder.to_str().unwrap()]).map(drop)
    });
    projects
}

fn project_name(fixture: &Fixture) -> String {
    fixture.name.to_string_lossy().replace(|other: char| !other.is_ascii_alphanumeric(), "_")
}

fn rust_files(projects: &Sandbox, fixture: &Fixture) -> Vec<PathBuf> {
    files_under(&projects.path(project_name(fixture)).join("src"))
}

/// Makes all the projects programs of one package, so that cargo checks each prelude only once.
fn joint_manifest(projects: &Sandbox, names: &[String]) -> String {
    let mut manifest = "[package]\nname = 'all'\nedition = '2024'\n[workspace]\n".to_owned();
    for Dialect { name, .. } in DIALECTS {
        let mut features = BTreeSet::new();
        for project in names {
            let own = projects.read(Path::new(project).join("Cargo.toml"));
            let line = own.lines().find(|line| line.starts_with(&format!("rustward-{name} ")));
            let list = line.and_then(|line| line.split(['[', ']']).nth(1)).unwrap_or_default();
            features.extend(list.split('"').skip(1).step_by(2).map(String::from));
        }
        let (path, features) = (repository().join("prelude").join(name), Vec::from_iter(features));
        manifest +=
            &format!("[dependencies.rustward-{name}]\npath = {path:?}\nfeatures = {features:?}\n");
    }
    for name in names {
        manifest += &format!("[[bin]]\nname = '{name}'\npath = '{name}/src/main.rs'\n");
    }
    manifest
}

/// Compiles the converted projects in these folders, and fails on any complaint within `levels`.
pub fn lint(projects: &Sandbox, names: &[String], levels: &[&str]) {
    projects.write("Cargo.toml", joint_manifest(projects, names));
    projects.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());

    let mut clippy = projects.command("cargo");
    clippy.args(["clippy", "--quiet", "--keep-going", "--message-format=short", "--"]).args(levels);
    let linted =
        clippy.env("CARGO_TARGET_DIR", lasting("clippy")).env("CARGO_INCREMENTAL", "0").run();
    let complaints = linted.stderr.lines().filter(|line| !line.contains("could not compile"));
    assert_eq!(linted.status, Some(0), "\n{}", complaints.collect::<Vec<_>>().join("\n"));
}

#[test]
fn they_pass_clippy_and_rustfmt_and_stay_short() {
    let fixtures = Fixture::accepted();
    let projects = convert_all(&fixtures);
    lint(&projects, &Vec::from_iter(fixtures.iter().map(project_name)), &["-Dwarnings"]);

    let formatted = projects.command("cargo").args(["fmt", "--check"]).run();
    assert_eq!(formatted.status, Some(0), "{formatted}\n{}", formatted.stdout);

    check_all(&fixtures, |fixture| every_allowance_has_a_reason(&rust_files(&projects, fixture)));
    // Whole programs say more in a line than the fixtures of single features, so each has a bound.
    let (programs, others): (Vec<_>, Vec<_>) =
        fixtures.into_iter().partition(|fixture| fixture.name.starts_with("programs"));
    for (what, group, bound) in [("program", programs, 2.3), ("other script", others, 2.0)] {
        let median = median_growth(&projects, &group);
        let growth =
            format!("the median {what} gives {median:.2} lines of Rust for each of its own");
        println!("{growth}");
        assert!(median <= bound, "{growth}");
    }
}

fn every_allowance_has_a_reason(files: &[PathBuf]) -> Result<(), String> {
    for path in files {
        let rust = fs::read_to_string(path).unwrap();
        for (start, _) in ["\n#![allow(", " #[allow(", "\n#[allow("]
            .iter()
            .flat_map(|opening| rust.match_indices(opening))
        {
            let attribute = rust[start..].split(")]").next().unwrap_or_default();
            if !attribute.contains("reason") {
                return Err(format!("{}: no reason in {}", path.display(), attribute.trim()));
            }
        }
    }
    Ok(())
}

/// Over the realistic scripts of one file.
fn median_growth(projects: &Sandbox, fixtures: &[Fixture]) -> f64 {
    let lines = |path: &Path| fs::read(path).unwrap().split(|&byte| byte == b'\n').count();
    let mut ratios: Vec<f64> = fixtures
        .iter()
        .filter_map(|fixture| {
            let [rust] = &rust_files(projects, fixture)[..] else { return None };
            let own = lines(&Fixture::root().join(&fixture.name));
            (own >= REALISTIC_LINES).then(|| lines(rust) as f64 / own as f64)
        })
        .collect();
    ratios.sort_by(f64::total_cmp);
    ratios.get(ratios.len() / 2).copied().unwrap_or_default()
}

/// The words of `text` with a space around each, so that markers and layout do not count.
fn words(text: &str) -> String {
    let words = text.split(|other: char| !other.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + word + " ")
}

/// The comments in the output of `emit --stage tree`.
fn comments(tree: &str) -> impl Iterator<Item = String> {
    tree.lines().filter_map(|line| {
        let [kind, _position, text] = line.trim_start().splitn(3, ' ').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        kind.ends_with("comment").then(|| syn::parse_str::<syn::LitStr>(text).unwrap().value())
    })
}

#[test]
fn no_comment_is_lost() {
    let user = sandbox();
    check_all(&Fixture::accepted(), |fixture| {
        let rust = words(&ask(&user, fixture, &["emit"])?);
        let tree = ask(&user, fixture, &["emit", "--stage", "tree"])?;
        let lost: Vec<String> = comments(&tree).filter(|one| !rust.contains(&words(one))).collect();
        if lost.is_empty() {
            Ok(())
        } else {
            Err(format!("{}: lost {lost:#?}", fixture.name.display()))
        }
    });
}
