//! Runs each benchmark beside its peers, and prints a table. `docs/performance.md` has the method.

mod circuits;
mod competition;
mod maude;
mod meanings;
mod measure;
mod ours;
mod overlaps;
#[cfg(feature = "peers")]
mod peers;
mod pressure;
mod proofs;
mod quantum;
mod workloads;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use measure::Measure;

const USAGE: &str = "usage: [--inputs FOLDER]... [--runs N] [--seconds S] [WORD]    runs the rows whose names have WORD";

/// The name of each row, its job, and the peers' jobs to hold it against.
const ROWS: &[(&str, &str, &[&str])] = &[
    (
        "`chain` 10⁶, rewriting only",
        "enum chain 1000000",
        &["Maude chain 1000000", "egg chain 1000000"],
    ),
    ("`chain` 10⁶, with loading and reading out", "whole chain 1000000", &[]),
    ("`fib` 27", "run fib 27", &["Maude fib 27"]),
    ("REC `benchexpr20`", "rec benchexpr20 -", &["Maude benchexpr20 -"]),
    ("REC `benchsym20`", "rec benchsym20 -", &["Maude benchsym20 -"]),
    ("REC `benchtree20`", "rec benchtree20 -", &["Maude benchtree20 -"]),
    ("REC `factorial9`", "rec factorial9 -", &["Maude factorial9 -"]),
    ("REC `permutations7`", "rec permutations7 -", &["Maude permutations7 -"]),
    ("REC `revnat1000`", "rec revnat1000 -", &["Maude revnat1000 -"]),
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
    ("pressure: 3 roots in 2 chains of 1,500", "pressure roots-3 1500", &[]),
    ("pressure: 4 roots in 3 chains of 300", "pressure roots-4 300", &[]),
    ("pressure: an edge with 150,000 results", "pressure wide 150000", &[]),
    ("pressure: a rule with 2,000 outputs", "pressure outputs 2000", &[]),
    ("pressure: 10,000 rules with one root", "pressure rules 10000", &[]),
    ("pressure: evaluating 30,000!", "pressure factorial 30000", &[]),
    ("pressure: comparing garbage with 3,000 symmetries", "pressure garbage 3000", &[]),
    ("call the function of `hyp.aig`", "function hyp.aig call", &[]),
    ("interpret `hyp.aig` as a function, and call it", "function hyp.aig both", &[]),
    ("interpret `multiplier.aig` by the required methods", "plain multiplier.aig -", &[]),
    ("a hidden Markov model of 200 steps, in matrices", "matrices markov 200", &[]),
    ("prove the six theorems of `group.tg`", "prove group 6", &[]),
    ("prove those, and give up on a false one", "prove group 7", &[]),
    ("prove by Chyp's `simp` on 300 boxes", "prove simp 300", &[]),
    ("discover the equations of `and`, `or` and `not`", "discover logic 3", &[]),
    ("optimise: 10⁷ tries in 10³ edges", "tries gates 1000", &[]),
    ("optimise: 10⁷ tries in 10⁵ edges", "tries gates 100000", &[]),
    ("critical pairs of 100 rules on 3 operations", "overlaps pairs 3", &[]),
    ("critical pairs of 100 rules on 1 operation", "overlaps pairs 1", &[]),
    ("confluence of 100 rules on 3 operations", "overlaps confluence 3", &[]),
];

const SCALING: [&str; 6] = ["chain", "cascade", "negs", "hub", "lanes", "lane"];

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The folders that hold other people's problems.
#[derive(Default)]
struct Inputs(Vec<PathBuf>);

impl Inputs {
    fn file(&self, name: &str) -> Option<PathBuf> {
        self.0.iter().map(|folder| folder.join(name)).find(|path| path.exists())
    }

    /// All files with this extension, the smallest first.
    fn all(&self, extension: &str) -> Vec<PathBuf> {
        let entries = self.0.iter().flat_map(|folder| folder.read_dir().expect("the folder opens"));
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|it| it == extension));
        paths.sort_by_key(|path| (path.metadata().map_or(0, |it| it.len()), path.clone()));
        paths
    }
}

/// Does one job in this process. `None` means that something that it needs is missing.
fn work(job: &str, inputs: &Inputs) -> Option<Measure> {
    let [kind, subject, last] = job.split(' ').collect::<Vec<&str>>().try_into().ok()?;
    let size: usize = last.parse().unwrap_or(0);
    let file = |name: &str| inputs.file(name);
    let (tgr, problem) =
        (workspace().join("target/release/tgr"), || file(&format!("{subject}.rec")));
    Some(match (kind, subject) {
        ("run" | "whole", _) => ours::rewrite(subject, size, kind == "whole"),
        ("enum", _) => ours::chain(size),
        ("compose", "two") => ours::compose_two(size),
        ("compose", "many") => ours::compose_many(size),
        ("isomorphism", _) => ours::isomorphism(size),
        ("overlaps", _) => overlaps::hundred_rules(subject, size),
        ("step", _) => ours::factored_step(size),
        ("circuit", _) => ours::rewrite_circuit(&file(subject)?, &file(last)?),
        ("tgr", _) => ours::command(&tgr, subject, size),
        ("pressure", _) => pressure::run(&tgr, subject, size),
        ("rec", _) => competition::ours(&tgr, &problem()?),
        ("discover", _) => meanings::discover_logic(size),
        ("tries", _) => quantum::tries(size),
        ("function", _) => meanings::evaluate(&file(subject)?, last == "both"),
        ("plain", _) => meanings::interpret_plainly(&file(subject)?),
        ("matrices", _) => meanings::hidden_markov(size),
        ("prove", "group") => proofs::group(size),
        ("prove", "simp") => proofs::reassociate(size),
        ("Maude", "chain") if maude::is_installed() => maude::chain(size),
        ("Maude", "fib") if maude::is_installed() => maude::fib(size),
        ("Maude", _) if maude::is_installed() => competition::maude(&problem()?),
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
fn median(job: &str, inputs: &Inputs, runs: usize) -> Option<Measure> {
    let once = |_| {
        let mut command = Command::new(std::env::current_exe().expect("this program has a path"));
        command.args(inputs.0.iter().flat_map(|folder| [Path::new("--inputs"), folder]));
        command.args(["--job", job]).stderr(Stdio::inherit());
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
            println!("| {name} | skipped: give `--inputs FOLDER` | |");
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
    let (mut inputs, mut runs, mut word, mut job) = (Inputs::default(), 5, String::new(), None);
    let mut seconds: f64 = 20.0;
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--inputs" | "--circuits" => inputs.0.push(arguments.next().expect(USAGE).into()),
            "--seconds" => seconds = arguments.next().and_then(|it| it.parse().ok()).expect(USAGE),
            "--runs" => runs = arguments.next().and_then(|runs| runs.parse().ok()).expect(USAGE),
            "--job" => job = arguments.next(),
            _ if argument.starts_with('-') => return println!("{USAGE}"),
            _ => word = argument,
        }
    }
    if let Some(job) = job {
        return work(&job, &inputs)
            .iter()
            .for_each(|done| println!("{} {}", done.seconds, done.megabytes));
    }
    let needs_tgr = |job: &str| ["tgr", "rec", "pressure"].iter().any(|kind| job.starts_with(kind));
    if ROWS.iter().any(|(name, job, _)| name.contains(&word) && needs_tgr(job)) {
        let mut build = Command::new(env!("CARGO"));
        build
            .args(["build", "--release", "--bin", "tgr", "--target-dir", "target"])
            .current_dir(workspace());
        assert!(build.status().is_ok_and(|status| status.success()), "tgr does not build");
    }
    print_tables(&word, |job| median(job, &inputs, runs));
    let time = Duration::from_secs_f64(seconds);
    if "quantum".contains(&word) {
        quantum::print_table(&inputs.all("qasm"), time);
    }
    if "ABC".contains(&word) {
        circuits::print_table(&inputs.all("aig"), time);
    }
}
