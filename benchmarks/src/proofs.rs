//! Finding and checking proofs.

use tgdpo::formats::Source;
use tgdpo::prelude::*;

use crate::measure::{Measure, time};

const GROUP: &str = include_str!("../../tests/theorems/group.tg");

/// Reads a file and tries its first `count` theorems, of which `proved` must be proved.
fn prove(name: &str, text: String, count: usize, proved: usize) -> Measure {
    let (found, measure) = time(|| {
        let theory = Theory::read([Source::new(name, text)]).expect("the theory reads");
        theory.prove(|prover| prover).take(count).filter(|(_, result)| result.is_ok()).count()
    });
    assert_eq!(found, proved);
    measure
}

/// The first six theorems about groups are true, and the next is false.
pub fn group(count: usize) -> Measure {
    prove("group.tg", GROUP.to_owned(), count, count.min(6))
}

/// A product of `boxes + 1` wires, turned from left to right by Chyp's `simp`.
pub fn reassociate(boxes: usize) -> Measure {
    let nest = |around: &str| (1..boxes).fold("m".to_owned(), |term, _| around.replace('_', &term));
    let (left, right) = (nest("(_) * id ; m"), nest("id * (_) ; m"));
    let text = format!(
        "gen m : 2 -> 1  rule assoc : m * id ; m = id * m ; m
         rewrite turned : {left} = {right} by simp(assoc, +nobound)"
    );
    prove("turned.chyp", text, 1, 1)
}
