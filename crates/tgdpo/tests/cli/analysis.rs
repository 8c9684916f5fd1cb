//! `tgr confluence` and `tgr termination`, as a user runs them.

use std::fs;
use std::process::Command;

use tgdpo::prelude::*;

const APART: &str = "op f, g : 1 -> 1; rule twice(x) { f(f(x)) } => { g(x) }";
const SWAP: &str = "rule swap(x) { f(g(x)) } => { g(f(x)) }";
const TOYAMA: &str = "(format TRS) (fun a 0) (fun b 0) (fun c 0) (fun f 3)
    (rule (f a b x) (f x x x)) (rule c a) (rule c b)";

/// A folder with these files in it.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// The status, and standard output followed by standard error.
    fn tgr(&self, arguments: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tgr"));
        let done = command.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        (
            done.status.code().unwrap(),
            String::from_utf8([done.stdout, done.stderr].concat()).unwrap(),
        )
    }
}

#[test]
fn no_comes_with_a_witness_and_an_equation_whose_proof_checks() {
    let folder = Folder::new(&[("a.tg", APART)]);
    let (status, out) = folder.tgr("confluence a.tg --witness w.tg");
    assert!(status == 1 && out.starts_with("NO\n") && out.contains("1 critical pair,"), "{out}");

    let witness =
        Theory::parse(&fs::read_to_string(folder.0.path().join("w.tg")).unwrap()).unwrap();
    let shown =
        witness.graphs().iter().map(|graph| format!("{} {}", graph.name(), graph.to_block()));
    assert!(shown.eq(["peak { f(f(f(x))) }", "normal_1 { g(f(x)) }", "normal_2 { f(g(x)) }"]));

    let added = &out[out.find("\nop ").unwrap()..];
    assert!(added.contains("equation joined(a) { g(f(a)) } = { f(g(a)) }"), "{added}");
    folder.write("b.tg", added);
    assert_eq!(folder.tgr("prove a.tg b.tg").0, 0);
}

#[test]
fn yes_lists_the_pairs_with_their_joins_and_writes_no_witness() {
    let folder = Folder::new(&[("a.tg", APART), ("b.tg", SWAP)]);
    let (status, out) = folder.tgr("confluence a.tg b.tg --pairs --witness w.tg");
    assert!(status == 0 && out.starts_with("YES\n") && out.contains("on graphs"), "{out}");
    assert!(out.contains("pair 2, twice and swap: joins") && out.contains("by swap"), "{out}");
    assert!(!folder.0.path().join("w.tg").exists());
    assert_eq!(folder.tgr("confluence a.tg --witness missing/w.tg").0, 2);
    let (status, out) = folder.tgr("confluence a.tg b.tg --max-seconds 0");
    assert!(status == 1 && out.starts_with("MAYBE\n"), "{out}");
}

#[test]
fn termination_is_about_graphs_but_for_ari_files_and_says_which() {
    let folder = Folder::new(&[("a.tg", APART), ("b.ari", TOYAMA)]);
    for (arguments, status, answer, subject) in [
        ("a.tg", 0, "YES\n", "on graphs"),
        ("a.tg --about terms", 1, "MAYBE\n", "about terms"),
        ("b.ari", 1, "NO\n", "on terms"),
        ("b.ari --about graphs", 1, "MAYBE\n", "about graphs"),
    ] {
        let found = folder.tgr(&format!("termination {arguments}"));
        assert!(
            found.0 == status && found.1.starts_with(answer) && found.1.contains(subject),
            "{found:?}"
        );
    }
}

#[test]
fn a_witness_never_replaces_an_input_and_equations_alone_get_no_yes() {
    let equations = "op f : 1 -> 1; equation grow(x) { f(x) } = { f(f(x)) }";
    let folder = Folder::new(&[("a.tg", APART), ("b.tg", equations)]);
    assert_eq!(folder.tgr("confluence a.tg --witness ./a.tg").0, 2);
    assert_eq!(fs::read_to_string(folder.0.path().join("a.tg")).unwrap(), APART);
    for question in ["confluence", "termination"] {
        let (status, out) = folder.tgr(&format!("{question} b.tg"));
        assert!(status == 2 && out.contains("no rules"), "{out}");
    }
}

#[test]
fn a_limit_of_rewrite_points_to_termination() {
    let folder = Folder::new(&[("a.tg", APART), ("b.tg", "graph main(x) { f(f(f(f(x)))) }")]);
    assert!(folder.tgr("rewrite a.tg b.tg --max-steps 0").1.contains("`tgr termination`"));
    assert!(!folder.tgr("rewrite a.tg b.tg").1.contains("termination"));
}
