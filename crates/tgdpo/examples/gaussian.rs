//! Gaussian maps `x ↦ M x + noise`, and one prediction of a Kalman filter.
use tgdpo::prelude::*;
use tgdpo::semantics::{Block, GenerateWiring, Wired, Wiring};

struct Gaussian;
/// The matrix `M`, and the mean and the covariance of the noise.
type Map = (Vec<Vec<f64>>, Vec<f64>, Vec<Vec<f64>>);

fn table(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Vec<Vec<f64>> {
    (0..rows).map(|i| (0..columns).map(|j| entry(i, j)).collect()).collect()
}

impl Wiring for Gaussian {
    type Body = Map;
    fn wires(&self, inputs: usize, outputs: &[usize]) -> Map {
        let n = outputs.len();
        (table(n, inputs, |i, j| f64::from(outputs[i] == j)), vec![0.0; n], vec![vec![0.0; n]; n])
    }
    fn compose(&self, f: Block<Map>, g: Block<Map>) -> Map {
        let ((m, mean, cov), n) = (&*f, g.outputs());
        let dot = |i: usize, x: &dyn Fn(usize) -> f64| (0..m.len()).map(|k| g.0[i][k] * x(k)).sum();
        let matrix = table(n, f.inputs(), |i, j| dot(i, &|k| m[k][j]));
        let cov = table(n, n, |i, j| g.2[i][j] + dot(i, &|k| dot(j, &|l| cov[k][l])));
        (matrix, (0..n).map(|i| g.1[i] + dot(i, &|k| mean[k])).collect(), cov)
    }
    fn tensor(&self, f: Block<Map>, g: Block<Map>) -> Map {
        let diagonal = |a: &[Vec<f64>], b: &[Vec<f64>], left, right| {
            let upper = a.iter().map(|row| [row.clone(), vec![0.0; right]].concat());
            upper.chain(b.iter().map(|row| [vec![0.0; left], row.clone()].concat())).collect()
        };
        let matrix = diagonal(&f.0, &g.0, f.inputs(), g.inputs());
        (matrix, [&f.1[..], &g.1].concat(), diagonal(&f.2, &g.2, f.outputs(), g.outputs()))
    }
    fn compare(&self, f: &Block<Map>, g: &Block<Map>) -> Verdict {
        Verdict::within::<Map>(1e-9, f, g)
    }
}

impl GenerateWiring for Gaussian {
    fn body(&self, g: &mut Gen, inputs: usize, n: usize) -> Option<Map> {
        let mut draw = |rows, columns| table(rows, columns, |_, _| below(g, 21) as f64 / 10. - 1.);
        let root = draw(n, n);
        let cov = table(n, n, |i, j| (0..n).map(|k| root[i][k] * root[j][k]).sum());
        Some((draw(n, inputs), draw(n, 1).concat(), cov))
    }
}
law_tests!(gaussian: gs_monoidal(Wired::new(Gaussian)));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let theory = Theory::parse(
        "op add : 2 -> 1; op prior, noise : 0 -> 2;
         graph predict() { let (x, v) = prior; let (dx, dv) = noise; (x + v + dx, v + dv) }",
    )?;
    let ([x, v], p, q) = ([10.0, 2.0], [[4.0, 1.0], [1.0, 2.0]], [[0.25, 0.5], [0.5, 1.0]]);
    let normal =
        |m, c: [[f64; 2]; 2]| Block::new(0, 2, (vec![vec![]; 2], m, c.map(Vec::from).into()));
    let meaning = move |op: &Symbol| match op.as_str() {
        "prior" => Some(normal(vec![x, v], p)),
        "noise" => Some(normal(vec![0.0, 0.0], q)),
        _ => Some(Block::new(2, 1, (vec![vec![1.0, 1.0]], vec![0.0], vec![vec![0.0]]))),
    };
    let filter = Interpretation::new(Wired::new(Gaussian), |_| 1, meaning);
    let (_, mean, cov) = filter.interpret(theory.graphs()[0].graph())?.into_body();
    println!("mean {mean:?}, covariance {cov:?}");
    // The closed form is `F x` and `F P Fᵀ + Q`.
    let f = [[1.0, 1.0], [0.0, 1.0]];
    let fpf = |i: usize, j: usize| (0..4).map(move |k| f[i][k / 2] * p[k / 2][k % 2] * f[j][k % 2]);
    assert_eq!((mean, cov), (vec![x + v, v], table(2, 2, |i, j| q[i][j] + fpf(i, j).sum::<f64>())));
    Ok(())
}
