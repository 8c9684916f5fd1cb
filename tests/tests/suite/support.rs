//! Labels to test with, and a seeded runner that insists on reaching the cases that matter.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tgdpo::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub(crate) enum Kind {
    A,
    B,
}

/// Two sorts, none to two arguments and results, and each combination of laws.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub(crate) enum Op {
    Effect,
    Pure,
    Join,
    Flip,
    Unit,
    Test,
    Split,
    Mix,
    Sink,
    Tick,
    Defined(Vec<Kind>, Vec<Kind>),
}

pub(crate) const OPS: [Op; 10] = [
    Op::Effect,
    Op::Pure,
    Op::Join,
    Op::Flip,
    Op::Unit,
    Op::Test,
    Op::Split,
    Op::Mix,
    Op::Sink,
    Op::Tick,
];

impl Label for Op {
    type Sort = Kind;

    fn signature(&self) -> Signature<Kind> {
        use Kind::{A, B};
        match self {
            Op::Effect => Signature::new([A], [A]),
            Op::Pure => Signature::new([A], [A]).pure(),
            Op::Join => Signature::new([A, A], [A]).pure(),
            Op::Flip => Signature::new([], [A]).discardable(),
            Op::Unit => Signature::new([], [B]).pure(),
            Op::Test => Signature::new([A], [B]).copyable(),
            Op::Split => Signature::new([A], [A, A]).copyable(),
            Op::Mix => Signature::new([A, B], [B, A]),
            Op::Sink => Signature::new([A], []),
            Op::Tick => Signature::new([], []),
            Op::Defined(arguments, results) => Signature::new(&arguments[..], &results[..]),
        }
    }
}

impl Arbitrary for Op {
    fn arbitrary(g: &mut Gen) -> Self {
        // The first few are likelier, so that random left sides often match.
        OPS[below(g, OPS.len()).min(below(g, OPS.len() + 3))].clone()
    }
}

/// A value whose every random choice follows from a number, for tests that need a generator.
#[derive(Clone, Debug)]
pub(crate) struct Seed(u64);

impl Seed {
    pub(crate) fn generator(&self) -> Gen {
        Gen::from_size_and_seed(8, self.0)
    }
}

impl Arbitrary for Seed {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(below(g, usize::MAX) as u64)
    }
}

pub(crate) fn variable(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok().filter(|text| !text.trim().is_empty())?;
    let number = text.trim().replace('_', "").parse();
    Some(number.unwrap_or_else(|_| panic!("{name}={text} is not a whole number")))
}

/// For `#[quickcheck]`, which cannot be given a seed: draws from a seeded generator instead.
#[derive(Clone, Debug)]
pub(crate) struct Seeded<T>(pub(crate) T);

impl<T: Arbitrary> Arbitrary for Seeded<T> {
    fn arbitrary(_: &mut Gen) -> Self {
        thread_local!(static GENERATOR: RefCell<Gen> = {
            let seed = variable("TGDPO_SEED").unwrap_or(0);
            println!("repeat with TGDPO_SEED={seed}");
            RefCell::new(Gen::from_size_and_seed(8, seed))
        });
        GENERATOR.with_borrow_mut(|g| Self(T::arbitrary(g)))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Self))
    }
}

/// How often each case that matters was met.
#[derive(Default)]
pub(crate) struct Reach(BTreeMap<&'static str, usize>);

impl Reach {
    pub(crate) fn case(&mut self, name: &'static str, is_met: bool) {
        *self.0.entry(name).or_default() += usize::from(is_met);
    }

    pub(crate) fn graph(&mut self, graph: &TermGraph<Op>) {
        let incidence = tgdpo::termgraph::Incidence::new(graph);
        self.case("sharing", graph.nodes().any(|node| incidence.users(node).len() > 1));
        self.case("garbage", !graph.garbage(|_| true).is_empty());
        self.case(
            "two sorts",
            graph.sorts().contains(&Kind::A) && graph.sorts().contains(&Kind::B),
        );
        self.case("no inputs", graph.inputs().is_empty());
        self.case("no outputs", graph.outputs().is_empty());
    }
}

/// Runs `check` on random values, and shrinks one on which it panics. Each case that it names must
/// be met at least three times.
pub(crate) fn for_all<T: Arbitrary + Debug>(cases: u64, check: impl Fn(&T, &mut Reach)) {
    let (seed, cases) =
        (variable("TGDPO_SEED").unwrap_or(0), variable("TGDPO_CASES").unwrap_or(0).max(cases));
    let (mut g, mut reach) = (Gen::from_size_and_seed(8, seed), Reach::default());
    let fails = |value: &T, reach: &mut Reach| {
        catch_unwind(AssertUnwindSafe(|| check(value, reach))).is_err()
    };
    for _ in 0..cases {
        let mut value = T::arbitrary(&mut g);
        if fails(&value, &mut reach) {
            while let Some(smaller) = value.shrink().find(|smaller| fails(smaller, &mut reach)) {
                value = smaller;
            }
            panic!("fails for {value:?}\nrepeat with TGDPO_SEED={seed} TGDPO_CASES={cases}");
        }
    }
    assert!(!reach.0.is_empty(), "the property names no case that matters");
    assert!(
        reach.0.values().all(|&count| count >= 3),
        "too few cases with TGDPO_SEED={seed}: {:?}",
        reach.0
    );
}

pub(crate) fn theory(text: &str) -> Theory {
    Theory::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn graph(theory: &Theory, name: &str) -> TermGraph {
    theory.graph(name).unwrap().graph().clone()
}

pub(crate) fn shuffled(g: &mut Gen, count: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    (1..count).for_each(|last| order.swap(last, below(g, last + 1)));
    order
}

/// The same graph, with its nodes and edges numbered at random.
pub(crate) fn renumbered<L: Label>(graph: &TermGraph<L>, g: &mut Gen) -> TermGraph<L> {
    let places = shuffled(g, graph.node_count());
    let moved = |nodes: &[NodeId]| -> Vec<NodeId> {
        nodes.iter().map(|n| NodeId::new(places[n.index()])).collect()
    };
    let mut sorts = graph.sorts().to_vec();
    graph.sorts().iter().zip(&places).for_each(|(sort, &place)| sorts[place] = sort.clone());
    let edges = shuffled(g, graph.edge_count())
        .into_iter()
        .map(|edge| graph.edge(EdgeId::new(edge)).unwrap());
    let edges =
        edges.map(|edge| (edge.label().clone(), moved(edge.arguments()), moved(edge.results())));
    let dhg = Dhg::new(sorts, edges)
        .unwrap()
        .with_interface(moved(graph.inputs()), moved(graph.outputs()));
    TermGraph::from_dhg(&dhg.unwrap()).unwrap().0
}

/// Whether `(p, q)` is a pushout of `f` and `g`: whether the real one mediates by an isomorphism.
pub(crate) fn is_pushout<L: Label>([f, g, p, q]: [&Matching<L>; 4]) -> bool {
    let c = Matchings::new();
    let square = tgdpo::category::Cocone::new(p.target().clone(), [p.clone(), q.clone()]);
    c.mediate(&c.pushout(f, g).unwrap(), &square).is_ok_and(|mediator| mediator.inverse().is_some())
}
