//! A new category with its law tests, a meaning for a graph, a sound rule and a refuted one.
use std::collections::BTreeSet;

use tgdpo::prelude::*;
use tgdpo::semantics::{Block, GenerateWiring, Wired, Wiring};

/// Which inputs does each output depend on?
struct Dependence;
/// For each output, the inputs that it reads.
type Reads = Vec<BTreeSet<usize>>;

impl Wiring for Dependence {
    type Body = Reads;

    fn wires(&self, _inputs: usize, outputs: &[usize]) -> Reads {
        outputs.iter().map(|&input| BTreeSet::from([input])).collect()
    }

    fn compose(&self, f: Block<Reads>, g: Block<Reads>) -> Reads {
        g.iter().map(|set| set.iter().flat_map(|&wire| f[wire].clone()).collect()).collect()
    }

    fn tensor(&self, f: Block<Reads>, g: Block<Reads>) -> Reads {
        let shifted = g.iter().map(|set| set.iter().map(|input| f.inputs() + input).collect());
        f.iter().cloned().chain(shifted).collect()
    }

    fn compare(&self, f: &Block<Reads>, g: &Block<Reads>) -> Verdict {
        Verdict::exact(f, g)
    }
}

impl GenerateWiring for Dependence {
    fn body(&self, g: &mut Gen, inputs: usize, outputs: usize) -> Option<Reads> {
        Some((0..outputs).map(|_| (0..inputs).filter(|_| bool::arbitrary(g)).collect()).collect())
    }
}

law_tests!(dependence: gs_monoidal(Wired::new(Dependence)));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let category = Wired::new(Dependence);
    let report = Kit::new().check(laws::gs_monoidal(&category));
    println!("{report}\n\n{}\n", Kit::new().probe(&category));
    assert!(report.passed());

    let theory = Theory::parse(
        "op add, sub : 2 -> 1;
         rule commute(a, b) { a + b } => { b + a }
         rule cancel(a, b) { (a + b) - b } => { a }
         graph main(x, y, z) { (x + z, y) }",
    )?;
    // Each sort is one wire, and each operation reads both of its arguments.
    let both = |_: &Symbol| Some(Block::new(2, 1, vec![BTreeSet::from([0, 1])]));
    let reads = Interpretation::new(category, |_| 1, both);
    let meaning = reads.interpret(theory.graphs()[0].graph())?;
    println!("(x + z, y) means {meaning:?}");
    assert_eq!(*meaning, [BTreeSet::from([0, 2]), BTreeSet::from([1])]);

    let (commute, cancel) = (theory.rules()[0].check(&reads)?, theory.rules()[1].check(&reads)?);
    println!("commute: {commute}\ncancel: {cancel}");
    assert!(commute.holds() && !cancel.holds());
    Ok(())
}
