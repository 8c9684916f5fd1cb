//! Reverse-mode derivatives: the gradient of Figure 1, before and after the step.
use tgdpo::prelude::*;
use tgdpo::semantics::{Block, Closure, GenerateWiring, Wired, Wiring};

struct Reverse;
/// Gives the outputs, and a way to send their gradient back to the inputs.
type Lens = Closure<Vec<f64>, (Vec<f64>, Closure<Vec<f64>, Vec<f64>>)>;
/// The lens of a function that gives each output with its partial derivatives.
fn smooth(f: impl Fn(&[f64]) -> Vec<(f64, Vec<f64>)> + Send + Sync + 'static) -> Lens {
    Lens::new(move |x| {
        let (y, rows): (Vec<f64>, Vec<Vec<f64>>) = f(&x).into_iter().unzip();
        let back = move |dy: &[f64], i| rows.iter().zip(dy).map(|(r, d)| r[i] * d).sum::<f64>();
        (y, Closure::new(move |dy: Vec<f64>| (0..x.len()).map(|i| back(&dy, i)).collect()))
    })
}
impl Wiring for Reverse {
    type Body = Lens;
    fn wires(&self, n: usize, outputs: &[usize]) -> Lens {
        let (outputs, unit) = (outputs.to_vec(), move |j| (0..n).map(move |i| f64::from(i == j)));
        smooth(move |x| outputs.iter().map(|&j| (x[j], unit(j).collect())).collect())
    }
    fn compose(&self, f: Block<Lens>, g: Block<Lens>) -> Lens {
        Lens::new(move |x| {
            let (y, df) = f(x);
            let (z, dg) = g(y);
            (z, Closure::new(move |dz| df(dg(dz))))
        })
    }
    fn tensor(&self, f: Block<Lens>, g: Block<Lens>) -> Lens {
        let (m, n) = (f.inputs(), f.outputs());
        Lens::new(move |x| {
            let ((y, df), (z, dg)) = (f(x[..m].into()), g(x[m..].into()));
            let back = move |d: Vec<f64>| [df(d[..n].into()), dg(d[n..].into())].concat();
            ([y, z].concat(), Closure::new(back))
        })
    }
    fn compare(&self, f: &Block<Lens>, g: &Block<Lens>) -> Verdict {
        let point = |t: f64, n| (1..=n).map(|i| (t * i as f64).cos()).collect();
        let pull = |(y, back): (_, Closure<_, _>)| (y, back(point(0.7, f.outputs())));
        let at = |t, h: &Lens| pull(h(point(t, f.inputs())));
        Verdict::on_each([0.3, 1.1, -2.6], |&t| Verdict::within(1e-9, &at(t, f), &at(t, g)))
    }
}
impl GenerateWiring for Reverse {
    fn body(&self, g: &mut Gen, n: usize, outputs: usize) -> Option<Lens> {
        let all: Vec<f64> = (0..(n + 1) * outputs).map(|_| below(g, 21) as f64 / 20.0).collect();
        let sum = move |w: &[f64], x: &[f64]| (0..n).fold(w[n], |sum, i| sum + w[i] * x[i]);
        let sine = move |w: &[f64], s: f64| (s.sin(), w[..n].iter().map(|w| w * s.cos()).collect());
        Some(smooth(move |x| all.chunks(n + 1).map(|w| sine(w, sum(w, x))).collect()))
    }
}
law_tests!(reverse: gs_monoidal(Wired::new(Reverse)));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let meaning = |op: &Symbol| match op.as_str() {
        "add" => Some(Block::new(2, 1, smooth(|x| vec![(x[0] + x[1], vec![1.0, 1.0])]))),
        "sub" => Some(Block::new(2, 1, smooth(|x| vec![(x[0] - x[1], vec![1.0, -1.0])]))),
        _ => Some(Block::new(2, 1, smooth(|x| vec![(x[0] * x[1], vec![x[1], x[0]])]))),
    };
    let lenses = Interpretation::new(Wired::new(Reverse), |_| 1, meaning);
    let text = "op add, sub, mul : 2 -> 1; rule cancel(x1, x2) { (x1 + x2) - x2 } => { x1 }
                graph main(y1, y2, y3, y4) { y1 + ((y2 + y3) - y3) * y4 }";
    let theory = Theory::parse(text)?;
    let redex = theory.rules()[0].redexes(theory.graphs()[0].graph()).next().ok_or("no redex")?;
    for graph in [redex.graph(), redex.step()?.result()] {
        let (_, gradient) = lenses.interpret(graph)?(vec![2.0, 3.0, 5.0, 7.0]);
        assert_eq!(dbg!(gradient(vec![1.0])), [1.0, 7.0, 0.0, 3.0]);
    }
    Ok(())
}
