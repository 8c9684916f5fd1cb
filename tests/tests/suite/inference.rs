//! Interpreting in matrices, against a sum over all values of all wires.

use std::collections::HashMap;
use std::num::Wrapping;
use std::ops::{Add, Mul};

use itertools::Itertools;
use num_rational::Rational64;
use num_traits::{One, Zero};
use tgdpo::prelude::*;
use tgdpo::semantics::{Boolean, SemanticsError, Semiring};
use tgdpo::termgraph::InterpretationError;

use crate::support::{Seed, for_all};

/// A matrix, by its number, between wires of these dimensions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Table(usize, Vec<usize>, Vec<usize>);

impl Label for Table {
    type Sort = usize;

    fn signature(&self) -> Signature<usize> {
        Signature::new(&self.1[..], &self.2[..])
    }
}

#[derive(Clone)]
struct Model<T> {
    builder: Builder<Table>,
    matrices: Vec<Matrix<T>>,
}

impl<T: Semiring + Send + Sync + 'static> Model<T> {
    fn new() -> Self {
        Self { builder: Builder::new(), matrices: Vec::new() }
    }

    fn add(&mut self, matrix: Matrix<T>, arguments: &[NodeId], results: &[usize]) -> Vec<NodeId> {
        let sorts = arguments.iter().map(|node| self.builder.sorts()[node.index()]).collect();
        let label = Table(self.matrices.len(), sorts, results.to_vec());
        self.matrices.push(matrix);
        self.builder.add_edge(label, arguments).unwrap().to_vec()
    }

    fn add_fn(
        &mut self,
        arguments: &[NodeId],
        results: &[usize],
        entry: impl FnMut(usize, usize) -> T,
    ) -> Vec<NodeId> {
        let rows = arguments.iter().map(|node| self.builder.sorts()[node.index()]).product();
        let matrix = Matrix::from_fn(rows, results.iter().product(), entry).unwrap();
        self.add(matrix, arguments, results)
    }

    fn interpret(&self, c: Matrices<T>, outputs: &[NodeId]) -> Result<Matrix<T>, SemanticsError> {
        let matrices = self.matrices.clone();
        let meaning = Interpretation::new(c, |&n| n, move |t: &Table| Some(matrices[t.0].clone()));
        match meaning.interpret(&self.builder.clone().finish(outputs.to_vec()).unwrap()) {
            Err(InterpretationError::Category(error)) => Err(error),
            other => Ok(other.unwrap()),
        }
    }

    fn enumerate(&self, outputs: &[NodeId]) -> Matrix<T> {
        let graph = self.builder.clone().finish(outputs.to_vec()).unwrap();
        let sorts = graph.sorts();
        let mut sums: HashMap<(usize, usize), T> = HashMap::new();
        for values in sorts.iter().map(|&n| 0..n).multi_cartesian_product() {
            let at = |nodes: &[NodeId]| {
                nodes.iter().fold(0, |all, n| all * sorts[n.index()] + values[n.index()])
            };
            let weight = graph.edges().try_fold(T::one(), |weight, e| {
                let entry = self.matrices[e.label().0].get(at(e.arguments()), at(e.results()));
                entry.filter(|entry| !entry.is_zero()).map(|entry| weight * entry)
            });
            let sum = sums.entry((at(graph.inputs()), at(outputs))).or_insert_with(T::zero);
            *sum = sum.clone() + weight.unwrap_or_else(T::zero);
        }
        let [rows, columns] =
            [graph.input_sorts(), graph.output_sorts()].map(|s| s.iter().product());
        Matrix::from_fn(rows, columns, |i, j| sums.remove(&(i, j)).unwrap_or_else(T::zero)).unwrap()
    }
}

/// The natural numbers with max for plus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Max(u128);

impl Add for Max {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl Mul for Max {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl Zero for Max {
    fn zero() -> Self {
        Self(0)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl One for Max {
    fn one() -> Self {
        Self(1)
    }
}

/// Each random graph is interpreted alone, which is mostly a sweep, and then beside a star that is
/// too wide to sweep, which contributes a known factor.
fn agrees_with_enumeration<T: Semiring + Eq + Send + Sync + 'static>(number: fn(u8) -> T) {
    for_all(150, |seed: &Seed, reach| {
        let (g, mut model) = (&mut seed.generator(), Model::<T>::new());
        let dimension = |g: &mut Gen| [1, 2, 2, 2, 3, 4][below(g, 6)];
        let some = |g: &mut Gen, model: &Model<T>, most: usize| -> Vec<NodeId> {
            let all = model.builder.sorts().len();
            (0..below(g, most + 1).min(3 * all)).map(|_| NodeId::new(below(g, all))).collect()
        };
        let inputs = below(g, 3);
        (0..inputs).for_each(|_| _ = model.builder.input(dimension(g)));
        while model.builder.sorts().iter().product::<usize>() < 400 && model.matrices.len() < 12 {
            let arguments = some(g, &model, 3);
            let results: Vec<usize> = (0..below(g, 3)).map(|_| dimension(g)).collect();
            let (kind, salt, columns) =
                (below(g, 5), below(g, 7), results.iter().product::<usize>());
            reach.case("a wire is read twice", !arguments.iter().all_unique());
            reach.case("an observation", kind == 1 && results.is_empty() && !arguments.is_empty());
            model.add_fn(&arguments, &results, |i, j| match kind {
                0 => number(u8::from((i * i + salt) % columns == j)),
                1 => number(u8::from((i + j + salt) % 2 == 0 || i + j == 0 && salt > 3)),
                2 => number(below(g, 4) as u8),
                _ => number(1 + below(g, 3) as u8),
            });
        }
        let outputs = some(g, &model, 3);
        let expected = model.enumerate(&outputs);
        reach.case("zero", expected.entries().len() == 0);
        reach.case(
            "inputs and outputs",
            inputs > 0 && expected.columns() > 2 && expected.entries().len() > 2,
        );
        assert_eq!(model.interpret(Matrices::exact(), &outputs), Ok(expected.clone()));

        // Exactly one value of the star has a weight, which is 1. Only its last edges say which.
        let ones = |_, _| T::one();
        let root = model.add_fn(&[], &[2], ones)[0];
        let leaves: Vec<NodeId> = (0..70).map(|_| model.add_fn(&[root], &[2], ones)[0]).collect();
        let last = leaves.iter().fold(root, |all, &leaf| {
            model.add_fn(&[all, leaf], &[2], |i, j| number(u8::from(usize::from(i > 0) == j)))[0]
        });
        for &leaf in &leaves {
            model.add_fn(&[last, leaf], &[], |i, _| number(u8::from(i == 0)));
        }
        assert_eq!(model.interpret(Matrices::exact(), &outputs), Ok(expected));
    });
}

#[test]
fn sums_of_products_agree_with_enumeration() {
    agrees_with_enumeration(|n| Wrapping([0, 1, -1, 5_i64][n as usize]));
    agrees_with_enumeration(|n| Boolean::from(n > 0));
}

#[test]
fn max_and_times_give_the_most_probable_explanation() {
    agrees_with_enumeration(|n| Max(n.into()));
}

#[test]
fn tables_with_many_loops_agree_with_enumeration() {
    for_all(12, |seed: &Seed, reach| {
        let (g, mut model) = (&mut seed.generator(), Model::<Max>::new());
        let spins: Vec<NodeId> =
            (0..13).map(|_| model.add_fn(&[], &[2], |_, _| Max(1))[0]).collect();
        for _ in 0..40 {
            let ends = [0; 2].map(|_| spins[below(g, 13)]);
            model.add_fn(&ends, &[], |_, _| Max(below(g, 40).div_ceil(10) as u128));
        }
        let expected = model.enumerate(&spins[..1]);
        reach.case("some weight", expected.entries().len() > 0);
        assert_eq!(model.interpret(Matrices::exact().with_limit(1024), &spins[..1]), Ok(expected));
    });
}

#[test]
fn a_star_of_observed_grandchildren_has_its_closed_form() {
    let mut model = Model::<f64>::new();
    let noisy = |p: f64| Matrix::new([[p, 1.0 - p], [1.0 - p, p]]);
    let root = model.add(Matrix::new([[0.7, 0.3]]), &[], &[2]);
    let children: Vec<Vec<NodeId>> = (0..200).map(|_| model.add(noisy(0.6), &root, &[2])).collect();
    for child in children.iter().chain(&children) {
        let seen = model.add(noisy(0.9), child, &[2]);
        model.add(Matrix::new([[0.0], [1.0]]), &seen, &[]);
    }
    let weights = model.interpret(Matrices::within(1e-9).with_limit(16), &root).unwrap();
    for (state, prior, same) in [(0, 0.7, 0.4), (1, 0.3, 0.6)] {
        let expected = prior * f64::powi(same * 0.81 + (1.0 - same) * 0.01, 200);
        assert!((weights.get(0, state).unwrap() / expected - 1.0).abs() < 1e-10);
    }
}

/// A square grid in which each variable depends on those to its left and above it.
fn grid<T: Semiring + Send + Sync + 'static>(side: usize, row: [T; 2]) -> (Model<T>, Vec<NodeId>) {
    let (mut model, mut nodes) = (Model::new(), Vec::new());
    for at in 0..side * side {
        let parents = [(at % side > 0).then(|| at - 1), at.checked_sub(side)];
        let parents: Vec<NodeId> = parents.into_iter().flatten().map(|n| nodes[n]).collect();
        nodes.extend(model.add_fn(&parents, &[2], |i, j| row[(i + j) % 2].clone()));
    }
    (model, nodes)
}

#[test]
fn unused_edges_cost_nothing_if_their_rows_sum_to_one() {
    let (model, nodes) = grid(70, [0.25, 0.75 + 2e-12]);
    let first = Ok(Matrix::new([[0.25, 0.75 + 2e-12]]));
    assert_eq!(model.interpret(Matrices::within(1e-9), &nodes[..1]), first);
    assert!(model.interpret(Matrices::within(1e-13), &nodes[..1]).is_err());
    let (model, _) = grid(70, [0.25_f32, 0.7500001]);
    assert_eq!(model.interpret(Matrices::within(1e-5), &[]), Ok(Matrix::new([[1.0]])));
    let (model, _) = grid(70, [Rational64::new(1, 3), Rational64::new(2, 3)]);
    assert_eq!(model.interpret(Matrices::exact(), &[]), Ok(Matrix::new([[1.into()]])));
}

#[test]
fn only_rounding_is_dropped_however_wide_the_tolerance() {
    fn weight<T: Semiring + Send + Sync + 'static>(c: Matrices<T>, edges: usize, each: T) -> T {
        let mut model = Model::new();
        (0..edges).for_each(|_| _ = model.add(Matrix::new([[each.clone()]]), &[], &[1]));
        model.interpret(c, &[]).unwrap().get(0, 0).unwrap()
    }
    assert!((weight(Matrices::within(1e-3), 1000, 0.9995_f64) - 0.606455).abs() < 1e-6);
    assert!((weight(Matrices::within(1e-3), 1000, 0.99999_f32) - 0.99005).abs() < 1e-4);
    assert!((weight(Matrices::within(0.5), 1000, 1.0 - 1e-9_f64) - 0.999999).abs() < 1e-9);
    assert_eq!(weight(Matrices::within(100), 3, 2_i8), 8);
    let nearly = Rational64::new(999_999, 1_000_000);
    assert_eq!(weight(Matrices::within(1.into()), 2, nearly), nearly * nearly);
}

#[test]
fn observations_cut_a_network_that_is_too_large_without_them() {
    let (mut model, nodes) = grid(40, [0.25, 0.75]);
    let last = &nodes[nodes.len() - 1..];
    let error = model.interpret(Matrices::within(1e-9), last).unwrap_err();
    assert!(matches!(error, SemanticsError::MatrixTooLarge { entries, .. } if entries > 1.6e7));
    for node in nodes.iter().step_by(3) {
        model.add(Matrix::new([[2.0], [0.0]]), &[*node], &[]);
    }
    assert!(
        model.interpret(Matrices::within(1e-9).with_limit(4096), last).unwrap().entries().len() > 0
    );
}

#[test]
fn wires_with_many_values_stay_sparse() {
    const VALUES: usize = 1 << 14;
    let mut model = Model::<u64>::new();
    let root = model.add_fn(&[], &[VALUES], |_, _| 1);
    let shift =
        |by: usize| Matrix::from_values((0..VALUES).map(|n| (n + by) % VALUES), VALUES).unwrap();
    let leaves: Vec<NodeId> = (0..6).map(|by| model.add(shift(by), &root, &[VALUES])[0]).collect();
    let odd =
        leaves.iter().map(|&leaf| model.add_fn(&[leaf], &[2], |i, j| u64::from(i % 2 == j))[0]);
    let odd: Vec<NodeId> = odd.collect();
    let all = model.add_fn(&odd, &[2], |i, j| u64::from((i == 0b010101) == (j == 1)));
    for &leaf in &leaves {
        model.add_fn(&[leaf, all[0]], &[], |_, _| 2);
    }
    let half = 64 * VALUES as u64 / 2;
    assert_eq!(model.interpret(Matrices::exact(), &all), Ok(Matrix::new([[half, half]])));
}
