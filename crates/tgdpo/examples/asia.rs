//! Lauritzen and Spiegelhalter's chest clinic: a Bayesian network is a term graph, and its
//! probabilities are its meaning in matrices.

use tgdpo::prelude::*;

/// The network gives four of its variables. Each question is a graph to put after it.
const NETWORK: &str = "
    discardable op asia, smoke : 0 -> 1;
    discardable op tub, lung, bronc, xray : 1 -> 1;
    discardable op dysp : 2 -> 1;
    pure op either : 2 -> 1;
    op observe : 1 -> 0;

    graph network() {
        let (a, s) = (asia, smoke);
        let t = tub(a);
        let e = either(t, lung(s));
        (a, t, xray(e), dysp(bronc(s), e))
    }
    graph xray(a, t, x, d) { x }
    graph dysp(a, t, x, d) { d }
    graph tub_given_asia_dysp(a, t, x, d) { observe(a); observe(d); t }
";

/// A yes-or-no variable, from the chance of yes for each value of its parents: no before yes.
fn table(chances: &[f64]) -> Option<Matrix<f64>> {
    Some(Matrix::new(chances.iter().map(|&yes| [1.0 - yes, yes])))
}

fn meaning(label: &Symbol) -> Option<Matrix<f64>> {
    match label.as_str() {
        "asia" => table(&[0.01]),
        "smoke" => table(&[0.5]),
        "tub" => table(&[0.01, 0.05]),
        "lung" => table(&[0.01, 0.1]),
        "bronc" => table(&[0.3, 0.6]),
        "either" => Matrix::from_values([0, 1, 1, 1], 2).ok(),
        "xray" => table(&[0.05, 0.98]),
        "dysp" => table(&[0.1, 0.7, 0.8, 0.9]),
        "observe" => Some(Matrix::new([[0.0], [1.0]])),
        _ => None,
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let theory = Theory::parse(NETWORK)?;
    let graph =
        |name: &str| theory.graph(name).map(|named| named.graph().clone()).ok_or("no graph");
    let chance = Interpretation::new(Matrices::within(1e-12), |_| 2, meaning);
    for (question, name, known) in [
        ("P(xray)", "xray", "0.110290"),
        ("P(dysp)", "dysp", "0.435971"),
        ("P(tub | asia, dysp)", "tub_given_asia_dysp", "0.087751"),
    ] {
        let weights = chance.interpret(&(graph("network")? >> graph(name)?))?;
        // An observation keeps only the weight of the worlds in which it holds.
        let [no, yes] = [0, 1].map(|value| weights.get(0, value).unwrap_or_default());
        let answer = format!("{:.6}", yes / (no + yes));
        println!("{question} = {answer}");
        assert_eq!(answer, known);
    }
    Ok(())
}
