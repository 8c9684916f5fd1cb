//! Runs each benchmark beside its peers, and prints a table. `docs/performance.md` has the method.

mod maude;
mod meanings;
mod measure;
mod ours;
mod overlaps;
#[cfg(feature = "peers")]
mod peers;
mod proofs;
mod workloads;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use measure::Measure;

const USAGE: &str =
    "usage: [--circuits FOLDER] [--runs N] [WORD]    runs the rows whose names have WORD";

/// The name of each row, its job, and the peers' jobs to hold it against.
const ROWS: &[(&str, &str, &[&str])] = &[
    (
        "`chain` 10⁶, rewriting only",
        "enum chain 1000000",
        &["Maude chain 1000000", "egg chain 1000000"],
    ),
    ("`chain` 10⁶, with loading and reading out", "whole chain 1000000", &[]),
    ("`fib` 27", "run fib 27", &["Maude fib 27"]),
    ("compose two graphs of 10⁶ edges", "compose two 1000000", &["open-hypergraphs two 1000000"]),
    ("compose 10,000 boxes, one at a time", "compose many 10000", &["open-hypergraphs many 10000"]),
    ("isomorphism, 10⁶ edges with sharing", "isomorphism ladder 1000000", &[]),
    ("`xor.tg` on `hyp.aig`, with reading", "circuit hyp.aig xor.tg", &[]),
    ("`pack.tg` on `sin.aig`, with reading", "circuit sin.aig pack.tg", &[]),
    ("`pack.tg` on `multiplier.aig`, with reading", "circuit multiplier.aig pack.tg", &[]),
    ("one factored step in 10⁵ edges", "step chain 100000", &[]),
    ("`tgr rewrite` on `chain` 10⁶, file to file", "tgr chain 1000000", &[]),
    ("`tgr rewrite` on `chain` with 10⁶ edges", "tgr chain 250000", &[]),
    ("`tgr rewrite` on `chain` with 10⁷ edges", "tgr chain 2500000", &[]),
    ("`tgr rewrite` on `nested` 10⁶", "tgr nested 1000000", &[]),
    ("call the function of `hyp.aig`", "function hyp.aig call", &[]),
    ("interpret `hyp.aig` as a function, and call it", "function hyp.aig both", &[]),
    ("interpret `multiplier.aig` by the required methods", "plain multiplier.aig -", &[]),
    ("a hidden Markov model of 200 steps, in matrices", "matrices markov 200", &[]),
    ("prove the six theorems of `group.tg`", "prove group 6", &[]),
    ("prove those, and give up on a false one", "prove group 7", &[]),
    ("prove by Chyp's `simp` on 300 boxes", "prove simp 300", &[]),
    ("critical pairs of 100 rules on 3 operations", "overlaps pairs 3", &[]),
    ("critical pairs of 100 rules on 1 operation", "overlaps pairs 1", &[]),
    ("confluence of 100 rules on 3 operations", "overlaps confluence 3", &[]),
];

const SCALING: [&str; 6] = ["chain", "cascade", "negs", "hub", "lanes", "lane"];

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Does one job in this process. `None` means that something that it needs is missing.
fn work(job: &str, circuits: &Path) -> Option<Measure> {
    let [kind, subject, last] = job.split(' ').collect::<Vec<&str>>().try_into().ok()?;
    let size: usize = last.parse().unwrap_or(0);
    let file = |name: &str| Some(circuits.join(name)).filter(|path| path.exists());
    Some(match (kind, subject) {
        ("run" | "whole", _) => ours::rewrite(subject, size, kind == "whole"),
        ("enum", _) => ours::chain(size),
        ("compose", "two") => ours::compose_two(size),
        ("compose", "many") => ours::compose_many(size),
        ("isomorphism", _) => ours::isomorphism(size),
        ("overlaps", _) => overlaps::hundred_rules(subject, size),
        ("step", _) => ours::factored_step(size),
        ("circuit", _) => ours::rewrite_circuit(&file(subject)?, &file(last)?),
        ("tgr", _) => ours::command(&workspace().join("target/release/tgr"), subject, size),
        ("function", _) => meanings::evaluate(&file(subject)?, last == "both"),
        ("plain", _) => meanings::interpret_plainly(&file(subject)?),
        ("matrices", _) => meanings::hidden_markov(size),
        ("prove", "group") => proofs::group(size),
        ("prove", "simp") => proofs::reassociate(size),
        ("Maude", "chain") if maude::is_installed() => maude::chain(size),
        ("Maude", "fib") if maude::is_installed() => maude::fib(size),
        #[cfg(feature = "peers")]
        ("egg", _) => peers::egg_chain(size),
        #[cfg(feature = "peers")]
        ("open-hypergraphs", "two") => peers::hypergraphs_compose_two(size),
        #[cfg(feature = "peers")]
        ("open-hypergraphs", "many") => peers::hypergraphs_compose_many(size),
        _ => return None,
    })
}

/// The median of `runs` runs of a job, each in a process of its own.
fn median(job: &str, circuits: &Path, runs: usize) -> Option<Measure> {
    let once = |_| {
        let mut command = Command::new(std::env::current_exe().expect("this program has a path"));
        command.arg("--circuits").arg(circuits).args(["--job", job]).stderr(Stdio::inherit());
        let output = command.output().expect("the job starts");
        assert!(output.status.success(), "the job `{job}` failed");
        let printed = String::from_utf8_lossy(&output.stdout);
        let (seconds, megabytes) = printed.trim().split_once(' ')?;
        Some(Measure { seconds: seconds.parse().ok()?, megabytes: megabytes.parse().ok()? })
    };
    let mut measures: Vec<Measure> = (0..runs).map(once).collect::<Option<_>>()?;
    measures.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    measures.get(runs / 2).copied()
}

fn show(Measure { seconds, megabytes }: Measure) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms, {megabytes:.0} MB", seconds * 1e3),
        ..1.0 => format!("{:.0} ms, {megabytes:.0} MB", seconds * 1e3),
        _ => format!("{seconds:.2} s, {megabytes:.0} MB"),
    }
}

fn print_tables(word: &str, measure: impl Fn(&str) -> Option<Measure>) {
    println!("| work | tgdpo | peers |\n| --- | --- | --- |");
    for (name, job, peers) in ROWS.iter().filter(|(name, ..)| name.contains(word)) {
        let Some(ours) = measure(job) else {
            println!("| {name} | skipped: give `--circuits FOLDER` | |");
            continue;
        };
        let peers = peers.iter().map(|job| {
            let peer = job.split(' ').next().unwrap_or_default();
            measure(job).map_or(format!("{peer}: not installed"), |theirs| {
                match theirs.seconds / ours.seconds {
                    ratio @ 1.0.. => format!("{peer} {}: we are {ratio:.1}× faster", show(theirs)),
                    ratio => format!("{peer} {}: we are {:.1}× slower", show(theirs), 1.0 / ratio),
                }
            })
        });
        println!("| {name} | {} | {} |", show(ours), peers.collect::<Vec<String>>().join("; "));
    }
    println!("\n| scaling | 10⁵ | 10⁶ | time | memory |\n| --- | --- | --- | --- | --- |");
    for name in SCALING.iter().filter(|name| format!("scaling {name}").contains(word)) {
        if let [Some(small), Some(large)] =
            [100_000, 1_000_000].map(|n| measure(&format!("whole {name} {n}")))
        {
            let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
            println!(
                "| `{name}` | {} | {} | {time:.1}× | {memory:.1}× |",
                show(small),
                show(large)
            );
        }
    }
}

fn main() {
    let (mut circuits, mut runs, mut word, mut job) = (PathBuf::new(), 5, String::new(), None);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--circuits" => circuits = arguments.next().expect(USAGE).into(),
            "--runs" => runs = arguments.next().and_then(|runs| runs.parse().ok()).expect(USAGE),
            "--job" => job = arguments.next(),
            _ if argument.starts_with('-') => return println!("{USAGE}"),
            _ => word = argument,
        }
    }
    if let Some(job) = job {
        return work(&job, &circuits)
            .iter()
            .for_each(|done| println!("{} {}", done.seconds, done.megabytes));
    }
    if ROWS.iter().any(|(name, job, _)| name.contains(&word) && job.starts_with("tgr")) {
        let mut build = Command::new(env!("CARGO"));
        build
            .args(["build", "--release", "--bin", "tgr", "--target-dir", "target"])
            .current_dir(workspace());
        assert!(build.status().is_ok_and(|status| status.success()), "tgr does not build");
    }
    print_tables(&word, |job| median(job, &circuits, runs));
}
