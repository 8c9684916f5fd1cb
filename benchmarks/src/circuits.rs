//! The optimiser on and-inverter graphs, beside ABC.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use tgdpo::formats::{Aiger, Source, write_aiger};
use tgdpo::prelude::*;
use tgdpo::reasoning::Cost;

use crate::meanings::simulate;

const EQUATIONS: &str = include_str!("../../examples/and-inverter.tg");

/// What ABC prints, if it is installed.
fn abc(script: &str) -> Option<String> {
    let run = |name: &str| Command::new(name).args(["-c", script]).output().ok();
    Some(String::from_utf8_lossy(&run("berkeley-abc").or_else(|| run("abc"))?.stdout).into_owned())
}

fn gates_after(path: &Path, command: &str) -> String {
    let printed = abc(&format!("read {}; {command}; print_stats", path.display()));
    let count =
        printed.as_deref().and_then(|it| it.split_once("and =")?.1.split_whitespace().next());
    count.unwrap_or("not installed").to_owned()
}

/// ABC sweeps the miter, and proves what is left. Its `cec` does not finish on the largest circuits,
/// and its `&cec -x` calls `a ∧ b` and `¬a ∧ b` equivalent.
fn verdict(before: &Path, after: &Path) -> &'static str {
    let (before, after) = (before.display(), after.display());
    let script = format!("&r {before}; &miter {after}; &fraig -x -C 1000; &put; orpos; iprove");
    let printed = abc(&script).unwrap_or_default();
    let says = |word: &str| printed.lines().any(|line| line.starts_with(word));
    assert!(!says("SATISFIABLE"), "{printed}");
    if says("UNSATISFIABLE") { "equivalent" } else { "unknown" }
}

pub fn print_table(paths: &[PathBuf], time: Duration) {
    let cost = Cost::weights(|gate: &Symbol| (gate.as_str() == "and").into());
    println!("\n| circuit | `and` gates | tgdpo | ABC `rewrite` | ABC `dc2` | ABC's verdict |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for path in paths {
        let sources = [Source::open(path).expect("it opens"), Source::new("equations", EQUATIONS)];
        let theory = Theory::read(sources).expect("it reads");
        let circuit = theory.graph("main").expect("a circuit is `main`");
        let optimiser = Optimiser::new(theory.equations().to_vec(), cost.clone());
        let optimiser = optimiser.rules(theory.rules().to_vec()).with_sharing().time(time);
        let best = optimiser.run(circuit.graph()).expect("the rules are plain");
        assert_eq!(simulate(best.graph()), simulate(circuit.graph()));

        let folder = tempfile::tempdir().expect("a temporary folder");
        let (result, saved) =
            (circuit.with_graph("main", best.graph().clone()), folder.path().join("best.aig"));
        write_aiger(File::create(&saved).expect("a file"), &result, Aiger::Binary)
            .expect("it is a circuit");
        let verdict = verdict(path, &saved);
        let [rewrite, dc2] = ["rewrite", "dc2"].map(|command| gates_after(path, command));
        let (name, gates) =
            (path.file_stem().unwrap_or_default().display(), cost.of(circuit.graph()));
        println!("| `{name}` | {gates} | {} | {rewrite} | {dc2} | {verdict} |", best.cost());
    }
}
