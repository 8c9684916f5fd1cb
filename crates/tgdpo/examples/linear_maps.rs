//! From a semantics to an optimiser: discover its equations, optimise, check the proof, and draw.
use std::hash::Hash;

use tgdpo::formats::Tikz;
use tgdpo::prelude::*;
use tgdpo::reasoning::Cost;
use tgdpo::semantics::{Block, Wired, Wiring};

/// Linear maps over the integers.
struct Linear;
/// For each output, the coefficient of each input.
type Rows = Vec<Vec<i64>>;

impl Wiring for Linear {
    type Body = Rows;

    fn wires(&self, inputs: usize, outputs: &[usize]) -> Rows {
        outputs.iter().map(|&from| (0..inputs).map(|i| i64::from(i == from)).collect()).collect()
    }

    fn compose(&self, f: Block<Rows>, g: Block<Rows>) -> Rows {
        let entry = |row: &[i64], i: usize| row.iter().zip(f.iter()).map(|(a, b)| a * b[i]).sum();
        g.iter().map(|row| (0..f.inputs()).map(|i| entry(row, i)).collect()).collect()
    }

    fn tensor(&self, f: Block<Rows>, g: Block<Rows>) -> Rows {
        let upper = f.iter().map(|row| [row.clone(), vec![0; g.inputs()]].concat());
        upper.chain(g.iter().map(|row| [vec![0; f.inputs()], row.clone()].concat())).collect()
    }

    fn compare(&self, f: &Block<Rows>, g: &Block<Rows>) -> Verdict {
        Verdict::exact(f, g)
    }

    fn fingerprint(&self, f: &Block<Rows>) -> impl Hash {
        f
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let theory = Theory::parse(
        "pure op add, sub : 2 -> 1;
         pure op double : 1 -> 1;
         graph main(x, y) { (x + y + x + x + y + x + y + y, (x + y) - (y - x)) }",
    )?;
    let maps = Interpretation::new(Wired::new(Linear), |_| 1, coefficients);
    let found = Discovery::new(theory.operations().to_vec()).run(&maps)?;
    println!("{found}\n");
    assert!(found.verdicts().iter().all(|verdict| *verdict == Verdict::Proved));

    // A shift is cheaper than an adder.
    let cost = Cost::weights(|op: &Symbol| if op.as_str() == "double" { 1 } else { 4 });
    let equations = found.equations().to_vec();
    let optimiser = Optimiser::new(equations, cost.clone()).with_sharing().with_proof();
    let before = theory.graphs()[0].graph();
    let best = optimiser.run(before)?;
    println!("from cost {} to {}: {}\n", cost.of(before), best.cost(), best.graph());
    // One adder and three shifts: (4 (x + y), 2 x).
    assert_eq!(best.cost(), 7);

    // The checker has accepted each step. What is left is that its equations and laws hold here.
    let proof = best.proof().ok_or("no proof")?;
    println!("{proof}\n");
    assert_eq!(proof.check(&maps)?, Verdict::Proved);
    assert_eq!((proof.left(), proof.right()), (before, best.graph()));

    for (name, graph) in [("before", before), ("after", best.graph())] {
        let path = std::env::temp_dir().join(format!("linear_maps_{name}.tex"));
        std::fs::write(&path, graph.to_tikz()?)?;
        println!("drawn in {}", path.display());
    }
    Ok(())
}

fn coefficients(op: &Symbol) -> Option<Block<Rows>> {
    match op.as_str() {
        "add" => Some(Block::new(2, 1, vec![vec![1, 1]])),
        "sub" => Some(Block::new(2, 1, vec![vec![1, -1]])),
        "double" => Some(Block::new(1, 1, vec![vec![2]])),
        _ => None,
    }
}
