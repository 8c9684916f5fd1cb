//! What the kit draws for matrices, and the laws of their entries.

use std::ops::{Add, Mul};

use num_rational::Rational64;
use num_traits::{One, Zero};
use tgdpo::category::kit::{Report, Resemblance};
use tgdpo::prelude::*;
use tgdpo::semantics::Boolean;

use crate::support::{Seed, for_all};

/// Four bits, with the sum and product of `OPERATIONS[KIND]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Bits<const KIND: usize>(u8);

type Operation = fn(u8, u8) -> u8;

/// The product of 2 × 2 Boolean matrices.
fn relate(a: u8, b: u8) -> u8 {
    let row = |r: u8| ((r & 1) * (b & 3)) | ((r >> 1 & 1) * (b >> 2));
    row(a & 3) | row(a >> 2) << 2
}

/// A sum, a product and its unit. The first is a commutative semiring, and each other is not.
const OPERATIONS: [(Operation, Operation, u8); 9] = [
    (|a, b| a | b, |a, b| a & b, 15),
    (|a, b| a | b, relate, 9),
    (|a, b| if a == 0 { b & 13 } else { a | b }, |a, b| a & b, 15),
    (|a, b| if a == 0 { b } else { a }, |a, b| a & b, 15),
    (|a, b| a.abs_diff(b), |a, b| a & b, 15),
    (|a, b| a | b, |a, b| if a * b == 0 { (a | b) & 2 } else { a & b }, 15),
    (|a, b| a | b, |a, b| a & b & 13, 15),
    (|a, b| a | b, |a, b| (a * b).div_ceil(15), 15),
    (|a, b| a.max(b), |a, b| a & b, 15),
];

impl<const KIND: usize> Add for Bits<KIND> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(OPERATIONS[KIND].0(self.0, other.0))
    }
}

impl<const KIND: usize> Mul for Bits<KIND> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(OPERATIONS[KIND].1(self.0, other.0))
    }
}

impl<const KIND: usize> Zero for Bits<KIND> {
    fn zero() -> Self {
        Self(0)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl<const KIND: usize> One for Bits<KIND> {
    fn one() -> Self {
        Self(OPERATIONS[KIND].2)
    }
}

impl<const KIND: usize> Arbitrary for Bits<KIND> {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(below(g, 16) as u8)
    }
}

fn failed(report: &Report) -> Vec<&'static str> {
    report.findings().iter().filter(|law| !law.passed()).map(|law| law.name()).collect()
}

#[test]
fn entries_that_do_not_commute_are_caught_or_warned_of() {
    let plain = Matrices::<Bits<1>>::exact();
    let report = Kit::new().check(laws::gs_monoidal(&plain));
    assert!(report.passed() && report.to_string().contains("with_entries"), "{report}");
    for c in [plain.clone().with_arbitrary_entries(), plain.with_entries([Bits(2), Bits(4)])] {
        let caught = (0..100).filter(|&seed| {
            let laws = laws::gs_monoidal(&c).into_iter().filter(|law| law.name() == "interchange");
            !Kit::new().seed(seed).check(laws).passed()
        });
        assert!(caught.count() >= 99);
        let report = Kit::new().check(c.semiring_laws());
        assert_eq!((failed(&report), report.warnings()), (vec!["mul_commutativity"], vec![]));
    }
    assert!(Matrices::<Boolean>::exact().remarks().is_empty());
}

#[test]
fn each_law_of_a_semiring_catches_its_fault() {
    fn faults<const KIND: usize>() -> Vec<&'static str> {
        let c = Matrices::<Bits<KIND>>::exact().with_arbitrary_entries();
        failed(&Kit::new().check(c.semiring_laws()))
    }
    assert_eq!(faults::<0>(), [""; 0]);
    for (faults, law) in [
        (faults::<2>(), "add_zero"),
        (faults::<3>(), "add_commutativity"),
        (faults::<4>(), "add_associativity"),
        (faults::<5>(), "mul_zero"),
        (faults::<6>(), "mul_one"),
        (faults::<7>(), "mul_associativity"),
        (faults::<8>(), "distributivity"),
    ] {
        assert!(faults.contains(&law), "{law} is not among {faults:?}");
    }
}

#[test]
fn stochastic_rows_sum_to_one_whether_or_not_the_entries_divide() {
    let integers = Matrices::<i64>::exact().stochastic();
    let signed = integers.clone().with_entries(-2..=3);
    let rationals = Matrices::<Rational64>::exact().stochastic();
    for_all(300, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (a, b) = (integers.object(g), integers.object(g));
        for c in [&integers, &signed] {
            let f = c.morphism(g, &a, &b);
            assert_eq!(f.is_some(), a == 0 || b > 0);
            let sums = f.map(|f| c.compose(f, c.terminator(&b).unwrap()));
            assert!(sums.is_none_or(|sums| sums == c.terminator(&a)));
        }
        let Some(f) = rationals.morphism(g, &a, &b) else { return };
        reach.case("a fraction", f.entries().any(|entry| !entry.2.is_integer()));
        reach.case("a large function", a.min(b) > 2 && f.entries().len() == a);
        assert_eq!(
            rationals.compose(f, rationals.terminator(&b).unwrap()),
            rationals.terminator(&a)
        );
    });
    assert!(integers.remarks().iter().any(|remark| remark.contains("no half")));
    assert!(!rationals.remarks().iter().any(|remark| remark.contains("no half")));
    assert_eq!(Kit::new().probe(&integers).resemblance(), Resemblance::Cartesian);
    assert_eq!(
        Kit::new().probe(&Matrices::within(1e-9).stochastic()).resemblance(),
        Resemblance::Markov
    );
}

#[test]
fn the_default_draws_reach_beyond_small_natural_numbers() {
    let c = Matrices::within(0.0);
    for_all(200, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (a, b) = (c.object(g), c.object(g));
        let f: Matrix<f64> = c.morphism(g, &a, &b).unwrap();
        assert_eq!((f.rows(), f.columns()), (a, b));
        reach.case("no rows", a == 0);
        reach.case("no columns", b == 0 && a > 0);
        reach.case("five rows", a == 5);
        reach.case("negative", f.entries().any(|entry| *entry.2 < 0.0));
        reach.case("beyond two", f.entries().any(|entry| *entry.2 > 2.0));
    });
    assert!(Kit::new().check(laws::gs_monoidal(&Matrices::<u8>::exact())).passed());
}

#[test]
fn a_matrix_with_a_nan_equals_itself_and_no_other() {
    let (c, nan) = (Matrices::within(1e-9), Matrix::new([[f64::NAN, 1.0]]));
    assert!(c.equal(&nan, &nan) && !c.equal(&nan, &Matrix::new([[0.0, 1.0]])));
}
