//! Our side of each row. Each checks its result after the clock has stopped.

use std::path::Path;
use std::process::{Command, Stdio};

use tgdpo::dpo::{Engine, Limits, Rule, Stop};
use tgdpo::formats::{Source, Theory};
use tgdpo::termgraph::{Builder, Label, NodeId, Signature, Sort, Symbol, TermGraph};

use crate::measure::{Measure, time, time_process};
use crate::{meanings, workloads};

fn split(theory: Theory) -> (TermGraph, Vec<Rule>) {
    (theory.graphs()[0].graph().clone(), theory.rules().to_vec())
}

fn parse(text: String) -> (TermGraph, Vec<Rule>) {
    split(Theory::read([Source::new("workload", text)]).expect("the workload reads"))
}

pub fn read(files: &[&Path]) -> (TermGraph, Vec<Rule>) {
    split(
        Theory::read(files.iter().map(|file| Source::open(file).expect("the file opens")))
            .expect("it reads"),
    )
}

fn check(result: &TermGraph, workload: &str, n: usize) {
    assert!(
        workloads::expected(workload, n).any(|text| *result == parse(text).0),
        "{workload} has the wrong result"
    );
}

fn load<L: Label>(graph: TermGraph<L>, rules: &[Rule<L>]) -> Engine<L> {
    Engine::new(graph, rules).expect("the graph fits")
}

fn run<L: Label>(mut engine: Engine<L>) -> Engine<L> {
    assert_eq!(engine.run(Limits::default()), Ok(Stop::NormalForm));
    engine
}

/// Only `Engine::run`, or with `whole` also loading the graph and reading it out.
pub fn rewrite(workload: &str, n: usize, whole: bool) -> Measure {
    let (graph, rules) = parse(workloads::theory(workload, n));
    let (result, measure) = if whole {
        time(|| run(load(graph, &rules)).graph())
    } else {
        let engine = load(graph, &rules);
        let (engine, measure) = time(|| run(engine));
        (engine.graph(), measure)
    };
    check(&result, workload, n);
    measure
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Op {
    Add,
    Sub,
    Mul,
}

impl Label for Op {
    type Sort = ();

    fn signature(&self) -> Signature {
        Signature::new(2, 1)
    }
}

/// `Engine::run` on `chain`, built in code over an enum, as egg's side is.
pub fn chain(n: usize) -> Measure {
    let cancel = |g: &mut Builder<Op>, a: NodeId, b: NodeId| {
        let sum = g.apply(Op::Add, [a, b])?;
        g.apply(Op::Sub, [sum, b])
    };
    let chain = |has_redexes: bool| {
        let graph = TermGraph::build(4, |g, [y1, mut t, y3, y4]| {
            for _ in 0..n {
                t = if has_redexes { cancel(g, t, y3)? } else { t };
                let product = g.apply(Op::Mul, [t, y4])?;
                t = g.apply(Op::Add, [y1, product])?;
            }
            Ok([t])
        });
        graph.expect("it fits")
    };
    let left = TermGraph::build(2, |g, [a, b]| Ok([cancel(g, a, b)?])).expect("it fits");
    let rule = Rule::new("cancel", left, TermGraph::identity(1) * TermGraph::terminator(1))
        .expect("it is solid");
    let engine = load(chain(true), &[rule]);
    let (engine, measure) = time(|| run(engine));
    assert!(engine.graph() == chain(false));
    measure
}

pub fn rewrite_circuit(circuit: &Path, rules: &Path) -> Measure {
    let ((graph, result), measure) = time(|| {
        let (graph, rules) = read(&[circuit, rules]);
        (graph.clone(), run(load(graph, &rules)).graph())
    });
    assert!(result.edge_count() < graph.edge_count());
    assert_eq!(meanings::simulate(&result), meanings::simulate(&graph));
    measure
}

pub fn command(tgr: &Path, workload: &str, n: usize) -> Measure {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (input, output) = (folder.path().join("in.tg"), folder.path().join("out.tg"));
    std::fs::write(&input, workloads::theory(workload, n)).expect("the workload is written");
    let measure = time_process(
        Command::new(tgr).arg("rewrite").arg(&input).arg("-o").arg(&output).stderr(Stdio::null()),
    );
    check(&read(&[&output]).0, workload, n);
    measure
}

pub fn factored_step(edges: usize) -> Measure {
    let (graph, rules) = parse(workloads::theory("chain", edges / 4));
    let redex = rules[0].redexes(&graph).nth(edges / 8).expect("a redex in the middle");
    let (step, measure) = time(|| redex.step().expect("the step fits"));
    assert!(step.context().plug(step.right()).is_ok_and(|plugged| plugged == *step.result()));
    assert_eq!(step.result().edge_count(), edges - 2);
    measure
}

fn line(f: &Symbol, edges: usize) -> TermGraph {
    let mut builder: Builder = Builder::new();
    let input = builder.input(Sort::default());
    let output =
        (0..edges).fold(input, |node, _| builder.apply(f.clone(), [node]).expect("it fits"));
    builder.finish([output]).expect("it fits")
}

pub fn compose_two(edges: usize) -> Measure {
    let f = Symbol::new("f", (1, 1));
    let (first, second) = (line(&f, edges), line(&f, edges));
    let (result, measure) = time(|| first >> second);
    assert!(result == line(&f, 2 * edges));
    measure
}

pub fn compose_many(boxes: usize) -> Measure {
    let f = Symbol::new("f", (1, 1));
    let one = TermGraph::generator(f.clone());
    let (result, measure) =
        time(|| (0..boxes).fold(TermGraph::identity(1), |graph, _| graph >> one.clone()));
    assert!(result == line(&f, boxes));
    measure
}

/// Two numberings of a ladder in which every node is shared.
pub fn isomorphism(edges: usize) -> Measure {
    let labels = ["add", "mul"].map(|name| Symbol::new(name, (2, 1)));
    let ladder = |order: [usize; 2]| {
        let mut builder: Builder = Builder::new();
        let mut rung: [NodeId; 2] = [(); 2].map(|()| builder.input(Sort::default()));
        for _ in 0..edges / 2 {
            let above = rung;
            order.into_iter().for_each(|side| {
                rung[side] = builder.apply(labels[side].clone(), above).expect("it fits")
            });
        }
        builder.finish(rung).expect("it fits")
    };
    let (a, b) = (ladder([0, 1]), ladder([1, 0]));
    let (witness, measure) = time(|| a.isomorphism(&b));
    assert!(witness.is_some_and(|witness| witness.inverse().is_some()));
    measure
}
