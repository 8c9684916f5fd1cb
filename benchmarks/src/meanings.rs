//! The rows that measure the functor out of term graphs.

use std::path::Path;

use tgdpo::category::{Category, GsMonoidal, Mismatch, MorphismResult, StrictMonoidal, Symmetric};
use tgdpo::reasoning::Discovery;
use tgdpo::semantics::{Function, Functions, Matrices, Matrix};
use tgdpo::termgraph::{Interpretation, Signature, Symbol, TermGraph};

use crate::measure::{Measure, time};
use crate::ours::read;

fn inputs(graph: &TermGraph) -> Vec<u64> {
    (1..=graph.inputs().len() as u64)
        .map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(n as u32))
        .collect()
}

/// A circuit as a function on 64 patterns side by side.
fn function(graph: &TermGraph) -> Function<u64> {
    let words = Interpretation::new(
        Functions::<u64>::sampled([]),
        |_| 1,
        |label: &Symbol| {
            Some(match label.as_str() {
                "false" => Function::new(|[]| [0]),
                "not" => Function::new(|[a]: [u64; 1]| [!a]),
                "and" => Function::new(|[a, b]| [a & b]),
                "xor" => Function::new(|[a, b]| [a ^ b]),
                "half_adder" => Function::new(|[a, b]| [a ^ b, a & b]),
                "and2" => Function::new(|[a, b, c, d]| [a & b, c & d]),
                _ => return None,
            })
        },
    );
    words.interpret(graph).expect("each gate has a meaning")
}

/// The equations of Boolean logic with up to `size` edges and inputs.
pub fn discover_logic(size: usize) -> Measure {
    let gates = [("and", 2), ("or", 2), ("not", 1)];
    let gates = gates.map(|(name, arity)| Symbol::new(name, Signature::new(arity, 1).pure()));
    let meaning = |gate: &Symbol| {
        Some(match gate.as_str() {
            "and" => Function::new(|[a, b]: [bool; 2]| [a & b]),
            "or" => Function::new(|[a, b]: [bool; 2]| [a | b]),
            _ => Function::new(|[a]: [bool; 1]| [!a]),
        })
    };
    let truth = Interpretation::new(Functions::exhaustive([false, true]), |_| 1, meaning);
    let (found, measure) = time(|| Discovery::new(gates).edges(size).inputs(size).run(&truth));
    assert!(found.is_ok_and(|found| found.is_complete() && !found.equations().is_empty()));
    measure
}

pub fn simulate(graph: &TermGraph) -> Vec<u64> {
    function(graph).call(&inputs(graph)).expect("it fits")
}

pub fn evaluate(circuit: &Path, with_interpreting: bool) -> Measure {
    let (graph, _) = read(&[circuit]);
    let (outputs, measure) = if with_interpreting {
        time(|| simulate(&graph))
    } else {
        let function = function(&graph);
        time(|| function.call(&inputs(&graph)).expect("it fits"))
    };
    let mut values: Vec<u64> = vec![0; graph.node_count()];
    graph
        .inputs()
        .iter()
        .zip(inputs(&graph))
        .for_each(|(node, value)| values[node.index()] = value);
    for edge in graph.edges() {
        values[edge.results()[0].index()] = match edge.arguments() {
            [] => 0,
            [a] => !values[a.index()],
            [a, b, ..] => values[a.index()] & values[b.index()],
        };
    }
    assert!(graph.outputs().iter().map(|node| values[node.index()]).eq(outputs));
    measure
}

/// Counts gates with only the required methods, each in constant time.
struct Plain;

impl Category for Plain {
    type Object = usize;
    type Morphism = (usize, usize, usize);
    type Error = Mismatch<usize>;

    fn source(&self, f: &Self::Morphism) -> usize {
        f.0
    }

    fn target(&self, f: &Self::Morphism) -> usize {
        f.1
    }

    fn identity(&self, &a: &usize) -> MorphismResult<Self> {
        Ok((a, a, 0))
    }

    fn compose(&self, f: Self::Morphism, g: Self::Morphism) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g).map(|()| (f.0, g.1, f.2 + g.2))
    }
}

impl StrictMonoidal for Plain {
    fn unit(&self) -> usize {
        0
    }

    fn tensor_objects(&self, a: &usize, b: &usize) -> usize {
        a + b
    }

    fn tensor(&self, f: Self::Morphism, g: Self::Morphism) -> MorphismResult<Self> {
        Ok((f.0 + g.0, f.1 + g.1, f.2 + g.2))
    }
}

impl Symmetric for Plain {
    fn exchange(&self, a: &usize, b: &usize) -> MorphismResult<Self> {
        self.identity(&(a + b))
    }
}

impl GsMonoidal for Plain {
    fn duplicator(&self, &a: &usize) -> MorphismResult<Self> {
        Ok((a, 2 * a, 0))
    }

    fn terminator(&self, &a: &usize) -> MorphismResult<Self> {
        Ok((a, 0, 0))
    }
}

pub fn interpret_plainly(circuit: &Path) -> Measure {
    use tgdpo::termgraph::Label;
    let (graph, _) = read(&[circuit]);
    let gates = Interpretation::new(
        Plain,
        |_| 1,
        |label: &Symbol| Some((label.signature().arguments().len(), 1, 1)),
    );
    let (meaning, measure) = time(|| gates.interpret(&graph));
    assert_eq!(meaning, Ok((graph.inputs().len(), graph.outputs().len(), graph.edge_count())));
    measure
}

/// The likelihood of a sequence in a model with ten hidden states. All transitions are written
/// before any observation, which is the worst order to take them in.
pub fn hidden_markov(steps: usize) -> Measure {
    const STATES: usize = 10;
    let step = |from: usize, to: usize| if from == to { 0.55 } else { 0.05 };
    let seen = |symbol: usize, state: usize| {
        [0.05 + 0.1 * state as f64, 0.95 - 0.1 * state as f64][symbol]
    };
    let chain: String = (0..steps).map(|t| format!("let x{} = step(x{t});", t + 1)).collect();
    let observations: String =
        (1..=steps).map(|t| format!("saw{}(emit(x{t}));", t % 3 % 2)).collect();
    let text = format!(
        "sort S; op start : () -> S; op step : S -> S; op emit : S -> 1; op saw0, saw1 : 1 -> 0;
         graph main() {{ let x0 = start; {chain} {observations} }}"
    );
    let theory = tgdpo::formats::Theory::parse(&text).expect("the model reads");
    let dimension = |sort: &tgdpo::termgraph::Sort| sort.name().map_or(2, |_| STATES);
    let model = Interpretation::new(Matrices::within(0.0), dimension, move |label: &Symbol| {
        match label.as_str() {
            "start" => Some(Matrix::new([[0.1; STATES]])),
            "step" => Matrix::from_fn(STATES, STATES, step).ok(),
            "emit" => Matrix::from_fn(STATES, 2, |state, symbol| seen(symbol, state)).ok(),
            "saw0" => Some(Matrix::new([[1.0], [0.0]])),
            _ => Some(Matrix::new([[0.0], [1.0]])),
        }
    });
    let (likelihood, measure) =
        time(|| model.interpret(theory.graphs()[0].graph()).expect("it fits"));

    let forward = (1..=steps).fold([0.1; STATES], |before, t| {
        std::array::from_fn(|to| {
            (0..STATES).map(|from| before[from] * step(from, to)).sum::<f64>() * seen(t % 3 % 2, to)
        })
    });
    assert!(
        likelihood
            .get(0, 0)
            .is_some_and(|ours| (ours / forward.iter().sum::<f64>() - 1.0).abs() < 1e-9)
    );
    measure
}
