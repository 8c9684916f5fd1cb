//! Kleisli categories: which effects are gs-monoidal, and what graphs mean in them.

use num_rational::Rational64;
use tgdpo::category::kit::{Outcome, Resemblance};
use tgdpo::prelude::*;
use tgdpo::semantics::{
    Distribution, Effect, Effectful, Kleisli, Next, Nondeterministic, Reader, SemanticsError,
    Weighted, Writer,
};

use crate::support::{Op, Seed, for_all, graph, theory};

fn exact<E: Effect<Value = u8> + PartialEq>(effects: impl IntoIterator<Item = E>) -> Kleisli<E> {
    Kleisli::exhaustive(0..2, Verdict::exact).with_limit(8).drawing(effects)
}

fn chance() -> Kleisli<Distribution<u8>> {
    let coin = Distribution::new([([0], 0.3), ([1], 0.7)]);
    Kleisli::sampled(0..2, |p, q| Verdict::within(1e-9, p, q)).with_limit(8).drawing([coin])
}

fn choices() -> Kleisli<Nondeterministic<u8>> {
    let loses_choices = |f: &Nondeterministic<u8>, g: &Nondeterministic<u8>| {
        Verdict::exactly_if(g.outcomes().all(|(values, _)| f.weight(values).into()), f, g)
    };
    exact([Weighted::any_of([[0], [1]]), Weighted::failure()]).ordered_by(loses_choices)
}

fn readers() -> Kleisli<Reader<u8, u8>> {
    Kleisli::sampled(0..2, Reader::compared_on(0..3)).with_limit(8).drawing([Reader::new(|&r| [r])])
}

law_tests!(distributions: gs_monoidal(chance()));
law_tests!(weights: gs_monoidal(exact([Weighted::new([([0], Rational64::new(3, 2)), ([1], (-1).into())])])));
law_tests!(nondeterminism: gs_monoidal(choices()));
law_tests!(fewer_choices: monoidal_order(choices().with_limit(256)));
law_tests!(writer: gs_monoidal(exact([Writer::new([], 1_u32)])));
law_tests!(reader: gs_monoidal(readers()));

#[test]
fn a_failure_on_a_premise_that_was_only_tested_says_so() {
    let report = Kit::new().check(laws::monoidal_order(&choices().with_limit(2)));
    assert!(!report.passed());
    let text = report.to_string();
    assert_eq!(text.matches("the premise was only tested").count(), text.matches("FAILED").count());
}

/// For each of two states, the values and the next state.
#[derive(Clone, Debug, PartialEq)]
struct State([(Vec<u8>, usize); 2]);

impl Effect for State {
    type Value = u8;

    fn pure(values: Vec<u8>) -> Self {
        State([(values.clone(), 0), (values, 1)])
    }

    fn bind(self, next: Next<Self>) -> Self {
        State(self.0.map(|(values, state)| next(values).0[state].clone()))
    }
}

/// A cost, in a monad that is broken in the way with this number.
#[derive(Clone, Debug, PartialEq)]
struct Unlawful<const WAY: u8>(Vec<u8>, u64);

impl<const WAY: u8> Effect for Unlawful<WAY> {
    type Value = u8;

    fn pure(values: Vec<u8>) -> Self {
        Self(values, u64::from(WAY == 0))
    }

    fn bind(self, next: Next<Self>) -> Self {
        let (first, Self(values, then)) = (self.1, next(self.0));
        Self(values, [first + then, then, first, first.abs_diff(then)][WAY as usize])
    }
}

fn failing<E: Effect>(c: Kleisli<E>) -> Vec<&'static str> {
    let report = Kit::new().check(laws::gs_monoidal(&c));
    let failed = report.findings().iter().filter(|f| matches!(f.outcome(), Outcome::Failed(_)));
    failed.map(|finding| finding.name()).collect()
}

#[test]
fn an_effect_that_does_not_commute_breaks_interchange() {
    let (get, flip) = (State([(vec![0], 0), (vec![1], 1)]), State([(vec![], 1), (vec![], 0)]));
    assert_eq!(failing(exact([get, flip])), ["interchange", "exchange_naturality"]);
    let logs = ["a", "b"].map(|text| Writer::new([], text.to_owned()));
    assert_eq!(failing(exact(logs)), ["interchange", "exchange_naturality"]);
}

#[test]
fn the_kit_sees_each_monad_law() {
    assert!(failing(exact([Unlawful::<0>(vec![], 1)])).contains(&"left_identity"));
    assert!(failing(exact([Unlawful::<1>(vec![], 1)])).contains(&"right_identity"));
    assert!(failing(exact([Unlawful::<2>(vec![], 1)])).contains(&"left_identity"));
    let costs = [1, 2, 5].map(|cost| Unlawful::<3>(vec![], cost));
    assert!(failing(exact(costs)).contains(&"associativity"));
}

#[test]
fn without_effects_to_draw_nothing_passes() {
    let report = Kit::new().check(laws::gs_monoidal(&exact::<State>([])));
    assert!(!report.passed() && report.warnings()[0].contains("Kleisli::drawing"), "{report}");
}

#[test]
fn the_probe_tells_the_effects_apart() {
    assert_eq!(Kit::new().probe(&readers()).resemblance(), Resemblance::Cartesian);
    assert_eq!(Kit::new().probe(&chance()).resemblance(), Resemblance::Markov);
    assert_eq!(Kit::new().probe(&choices()).resemblance(), Resemblance::Neither);
}

#[test]
fn weights_agree_with_matrices() {
    fn tuple(length: usize, number: usize) -> Vec<u8> {
        (0..length).rev().map(|bit| (number >> bit & 1) as u8).collect()
    }
    fn weight(op: &Op, row: usize, column: usize) -> i64 {
        ((op.name().len() + 2 * row + column + row * column) % 4) as i64 - 1
    }
    let ends = |op: &Op| (op.signature().arguments().len(), op.signature().results().len());
    let matrices = Interpretation::new(
        Matrices::exact(),
        |_| 2,
        move |op: &Op| {
            Matrix::from_fn(1 << ends(op).0, 1 << ends(op).1, |i, j| weight(op, i, j)).ok()
        },
    );
    let weights = Interpretation::new(
        exact([]),
        |_| 1,
        move |op: &Op| {
            let (op, (inputs, outputs)) = (op.clone(), ends(op));
            Some(Effectful::from_slices(inputs, outputs, move |values| {
                let row = values.iter().fold(0, |row, &bit| 2 * row + usize::from(bit));
                Weighted::new((0..1 << outputs).map(|j| (tuple(outputs, j), weight(&op, row, j))))
            }))
        },
    );
    for_all(200, |(graph, seed): &(TermGraph<Op>, Seed), reach| {
        reach.graph(graph);
        let (inputs, outputs) = (graph.inputs().len(), graph.outputs().len());
        let row = below(&mut seed.generator(), 1 << inputs);
        let ours = weights.interpret(graph).unwrap().call(&tuple(inputs, row)).unwrap();
        let theirs = matrices.interpret(graph).unwrap();
        let theirs =
            (0..1 << outputs).map(|j| (tuple(outputs, j), theirs.get(row, j).unwrap_or(0)));
        reach.case("several outcomes", ours.outcomes().count() > 1);
        assert_eq!(ours, Weighted::new(theirs));
    });
}

#[test]
fn a_wrong_number_of_values_is_an_error() {
    let c = exact::<Writer<u8, u32>>([]);
    let short = || Effectful::new(2, |[x]| Writer::new([x], 0));
    let after = c.compose(short(), c.exchange(&1, &1).unwrap()).unwrap();
    let beside = c.tensor(short(), c.identity(&1).unwrap()).unwrap();
    assert!(matches!(c.identity(&1).unwrap().call(&[]), Err(SemanticsError::Length { .. })));
    for f in [short(), after, beside] {
        assert!(matches!(f.call(&vec![0; c.source(&f)]), Err(SemanticsError::Length { .. })));
        assert!(c.compare(&f, &f).to_string().contains("an error (expected"));
    }
    let model = Interpretation::new(c, |_| 1, move |_| Some(short()));
    assert!(model.interpret(&TermGraph::generator(Op::Split)).unwrap().call(&[0]).is_err());
    let late = Effectful::new(2, |[]| Reader::new(|&r: &u8| [r]));
    assert!(!readers().compare(&late, &late).holds());
}

#[test]
fn a_deep_graph_or_fold_fits_a_small_stack() {
    let work = || {
        let (open, close) = ("f(".repeat(100_000), ")".repeat(100_000));
        let deep =
            graph(&theory(&format!("op f : 1 -> 1; graph main(x) {{ {open}x{close} }}")), "main");
        let flip = Effectful::new(1, |[x]: [u8; 1]| Reader::new(move |r: &u8| [x ^ r]));
        let model = Interpretation::new(readers(), |_| 1, move |_| Some(flip.clone()));
        assert_eq!(model.interpret(&deep).unwrap().call(&[1]).unwrap().run(&1), [1]);

        let (c, tick) = (exact([]), Effectful::new(0, |[]| Writer::<u8, u32>::new([], 1)));
        let left = (1..100_000).fold(tick.clone(), |all, _| c.compose(all, tick.clone()).unwrap());
        let right = (1..10_000).fold(tick.clone(), |all, _| c.tensor(tick.clone(), all).unwrap());
        assert_eq!([left, right].map(|f| *f.call(&[]).unwrap().log()), [100_000, 10_000]);
    };
    std::thread::Builder::new().stack_size(500_000).spawn(work).unwrap().join().unwrap();
}
