//! The one-time pad is secret and correct, and a key must not be used twice.

use num_rational::Rational64;
use tgdpo::prelude::*;

/// A coin may be discarded but not copied.
const PAD: &str = "
    discardable op coin : 0 -> 1;
    pure op xor : 2 -> 1;

    equation cancel(a, b) { xor(xor(a, b), b) } = { a }
    equation uniform(a) { xor(a, coin) } = { coin }

    // What the eavesdropper sees, and what the receiver reads.
    graph send(message, key) { let sent = xor(message, key); (sent, xor(sent, key)) }

    theorem secret_and_correct(m) { send(m, coin) } = { (coin, m) }
    theorem two_keys(m, n) { (send(m, coin), send(n, coin)) } = { (coin, m, coin, n) }
    theorem one_key(m, n) { let k = coin; (send(m, k), send(n, k)) } = { (coin, m, coin, n) }
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let theory = Theory::parse(PAD)?;
    let [no, half, yes] = [0, 1, 2].map(|halves| Rational64::new(halves, 2));
    let chance = Interpretation::new(
        Matrices::exact(),
        |_| 2,
        move |label: &Symbol| match label.as_str() {
            "coin" => Some(Matrix::new([[half, half]])),
            "xor" => Some(Matrix::new([[yes, no], [no, yes], [no, yes], [yes, no]])),
            _ => None,
        },
    );

    // These are all that a proof can rest on, so each theorem holds in stochastic matrices.
    for operation in theory.operations() {
        let verdict = chance.check_laws(operation)?;
        println!("the declared laws of {operation}: {verdict}");
        assert_eq!(verdict, Verdict::Proved);
    }
    for equation in theory.equations() {
        let verdict = equation.check(&chance)?;
        println!("equation {}: {verdict}", equation.name());
        assert_eq!(verdict, Verdict::Proved);
    }

    for (theorem, result) in theory.prove(|prover| prover.steps(10_000)) {
        assert_eq!(result.is_ok(), theorem.name() != "one_key");
        println!("\ntheorem {}:", theorem.name());
        match result {
            Ok(proof) => println!("{proof}"),
            // A search that fails shows nothing. It takes a semantics to say that a claim is false.
            Err(why) => {
                let verdict = chance.compare(theorem.first().graph(), theorem.last())?;
                println!("not proved: {}\nin stochastic matrices: {verdict}", why.message());
                assert!(matches!(verdict, Verdict::Refuted(_)));
            }
        }
    }
    Ok(())
}
