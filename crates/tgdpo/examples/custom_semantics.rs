//! A new category with its law test, a meaning for a graph, a sound rule and a refuted one.
use tgdpo::prelude::*;

/// Which inputs does each output depend on? An object is a number of wires.
struct Dependence;
/// The number of inputs, and for each output the set of inputs that it reads, as up to 64 bits.
type Reads = (usize, Vec<u64>);
fn wires(inputs: usize, outputs: impl Iterator<Item = usize>) -> MorphismResult<Dependence> {
    Ok((inputs, outputs.map(|input| 1 << input).collect()))
}

#[rustfmt::skip]
impl Category for Dependence {
    type Object = usize;
    type Morphism = Reads;
    type Error = Mismatch<usize>;
    fn source(&self, f: &Reads) -> usize { f.0 }
    fn target(&self, f: &Reads) -> usize { f.1.len() }
    fn identity(&self, &a: &usize) -> MorphismResult<Self> { wires(a, 0..a) }
    fn compose(&self, f: Reads, g: Reads) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g)?;
        let through = |set: &u64| (0..g.0).fold(0, |all, i| all | (f.1[i] * (set >> i & 1)));
        Ok((f.0, g.1.iter().map(through).collect()))
    }
}
#[rustfmt::skip]
impl StrictMonoidal for Dependence {
    fn unit(&self) -> usize { 0 }
    fn tensor_objects(&self, a: &usize, b: &usize) -> usize { a + b }
    fn tensor(&self, f: Reads, g: Reads) -> MorphismResult<Self> {
        Ok((f.0 + g.0, f.1.into_iter().chain(g.1.iter().map(|set| set << f.0)).collect()))
    }
}
impl Symmetric for Dependence {
    fn exchange(&self, &a: &usize, &b: &usize) -> MorphismResult<Self> {
        wires(a + b, (a..a + b).chain(0..a))
    }
}
#[rustfmt::skip]
impl GsMonoidal for Dependence {
    fn duplicator(&self, &a: &usize) -> MorphismResult<Self> { wires(a, (0..a).chain(0..a)) }
    fn terminator(&self, &a: &usize) -> MorphismResult<Self> { wires(a, 0..0) }
}
impl MorphismEq for Dependence {
    fn compare(&self, f: &Reads, g: &Reads) -> Verdict {
        Verdict::exact(f, g)
    }
}
#[rustfmt::skip]
impl Generate for Dependence {
    fn object(&self, g: &mut Gen) -> usize { below(g, 4) }
    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Reads> {
        Some((a, (0..b).map(|_| below(g, 1 << a) as u64).collect()))
    }
}
law_tests!(dependence: gs_monoidal(Dependence));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let report = Kit::new().check(laws::gs_monoidal(&Dependence));
    println!("{report}\n\n{}\n", Kit::new().probe(&Dependence));
    assert!(report.passed());

    let theory = Theory::parse(
        "op add, sub : 2 -> 1;
         rule commute(a, b) { a + b } => { b + a }
         rule cancel(a, b) { (a + b) - b } => { a }
         graph main(x, y, z) { (x + z, y) }",
    )?;
    // Each sort is one wire, and each operation reads both of its arguments.
    let reads = Interpretation::new(Dependence, |_| 1, |_| Some((2, vec![0b11])));
    let meaning = reads.interpret(theory.graphs()[0].graph())?;
    println!("(x + z, y) means {meaning:?}");
    assert_eq!(meaning, (3, vec![0b101, 0b010]));

    let (commute, cancel) = (theory.rules()[0].check(&reads)?, theory.rules()[1].check(&reads)?);
    println!("commute: {commute}\ncancel: {cancel}");
    assert!(commute.holds() && !cancel.holds());
    Ok(())
}
