//! Rewriting a data-flow graph keeps its function and lowers its instruction count.

use std::num::Wrapping;

use tgdpo::prelude::*;
use tgdpo::semantics::InstructionCounts;

type Word = Wrapping<u8>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let theory = Theory::parse(
        "pure op add, sub, mul : 2 -> 1;
         rule cancel(a, b) { (a + b) - b } => { a }
         rule factor(a, b, c) { a * b + a * c } => { a * (b + c) }
         rule share(a, b) { (a + b, a + b) } => { let sum = a + b; (sum, sum) }
         graph main(x, y) { (x * ((y + x) - x) + x * x, (y + x) * y) }",
    )?;
    let bytes = Interpretation::new(
        Functions::exhaustive((0..=255).map(Wrapping)),
        |_| 1,
        |label: &Symbol| match label.as_str() {
            "add" => Some(Function::new(|[a, b]: [Word; 2]| [a + b])),
            "sub" => Some(Function::new(|[a, b]: [Word; 2]| [a - b])),
            "mul" => Some(Function::new(|[a, b]: [Word; 2]| [a * b])),
            _ => None,
        },
    );
    let cost = Interpretation::new(InstructionCounts, |_| (), |_| Some(1));
    for rule in theory.rules() {
        println!("{}: {}", rule.name(), rule.check(&bytes)?);
    }

    let before = theory.graphs()[0].graph();
    let mut engine = Engine::new(before.clone(), theory.rules())?;
    engine.run(Limits::default())?;
    let after = engine.graph();

    let (old, new) = (cost.interpret(before)?, cost.interpret(&after)?);
    println!("\n{old} instructions: {before:#}\n\n{new} instructions: {after:#}\n");
    let same = bytes.compare(before, &after)?;
    println!("the same function on bytes: {same}");
    assert!(same == Verdict::Proved && new < old);
    Ok(())
}
