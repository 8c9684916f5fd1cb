//! One coin copied is not two coins: sharing a pure operation is sound, and sharing a flip is not.

use num_rational::Rational64;
use tgdpo::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let theory = Theory::parse(
        "pure op not : 1 -> 1;
         discardable op flip : 0 -> 1;
         rule share_not(x) { (not(x), not(x)) } => { let y = not(x); (y, y) }
         rule share_flip() { (flip, flip) } => { let coin = flip; (coin, coin) }",
    )?;
    let [zero, half, one] = [0, 1, 2].map(|halves| Rational64::new(halves, 2));
    let chance = Interpretation::new(
        Matrices::exact(),
        |_| 2,
        move |label: &Symbol| match label.as_str() {
            "not" => Some(Matrix::new([[zero, one], [one, zero]])),
            "flip" => Some(Matrix::new([[half, half]])),
            _ => None,
        },
    );

    let [share_not, share_flip] = theory.rules() else { return Err("expected two rules".into()) };
    let sides = [Some(share_flip.left()), share_flip.right()].into_iter().flatten();
    for (name, graph) in ["two coins", "one coin, copied"].into_iter().zip(sides) {
        println!("{name}:");
        for (_, outcome, probability) in chance.interpret(graph)?.entries() {
            println!("  P({outcome:02b}) = {probability}");
        }
    }
    for operation in theory.operations() {
        println!("the declared laws of {operation}: {}", chance.check_laws(operation)?);
    }
    let verdicts = [share_not.check(&chance)?, share_flip.check(&chance)?];
    println!("sharing not: {}\nsharing flip: {}", verdicts[0], verdicts[1]);
    assert!(matches!(verdicts, [Verdict::Proved, Verdict::Refuted(_)]));
    Ok(())
}
