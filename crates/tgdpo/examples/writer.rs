//! A writer monad of your own, with its law tests, as the meaning of a graph.
use tgdpo::prelude::*;
use tgdpo::semantics::{Effect, Effectful, Kleisli, Next};

#[derive(Clone, Debug, PartialEq)]
struct Cost(Vec<i64>, u32);

impl Effect for Cost {
    type Value = i64;
    fn pure(values: Vec<i64>) -> Self {
        Cost(values, 0)
    }
    fn bind(self, next: Next<Self>) -> Self {
        let Cost(values, cost) = next(self.0);
        Cost(values, self.1 + cost)
    }
}

law_tests!(costs: gs_monoidal(Kleisli::sampled(0..3, Verdict::exact).drawing([Cost(vec![], 1)])));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let theory = Theory::parse("op add, mul : 2 -> 1; graph main(x, y) { let s = x + y; s * s }")?;
    let meaning = |op: &Symbol| match op.as_str() {
        "add" => Some(Effectful::new(1, |[a, b]| Cost(vec![a + b], 1))),
        "mul" => Some(Effectful::new(1, |[a, b]| Cost(vec![a * b], 4))),
        _ => None,
    };
    let timed = Interpretation::new(Kleisli::sampled(-3..=3, Verdict::exact), |_| 1, meaning);
    let square = timed.interpret(theory.graphs()[0].graph())?.call(&[3, 4])?;
    println!("(3 + 4)² is {square:?}");
    // The shared sum is paid for once.
    assert_eq!(square, Cost(vec![49], 5));
    Ok(())
}
