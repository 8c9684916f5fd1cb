//! Circuit depth.

use category::{
    Category, GsMonoidal, Mismatch, MorphismEq, MorphismResult, Program, StrictMonoidal, Symmetric,
    Verdict,
};

use crate::SemanticsError;
use crate::code::Strands;

/// Circuit depth: for each input and output, the longest path between them.
///
/// One number would not compose, since the slowest output of `f` need not feed the slowest input of
/// `g`. So a morphism is a max-plus matrix, with `⊗` the direct sum, and the object `n` is `n` wires.
/// Only paths to outputs count, so the category is cartesian. Interpreting a graph costs the
/// number of edges times the number of inputs.
///
/// ```
/// use semantics::{Depth, Depths};
/// use termgraph::{Interpretation, Symbol, TermGraph};
///
/// let and = || TermGraph::generator(Symbol::new("and", (2, 1)));
/// let timing = Interpretation::new(Depths, |_| 1, |_| Depth::gate(2, 1, 1).ok());
/// let chain = timing.interpret(&(and() * TermGraph::identity(1) >> and()))?;
/// assert_eq!((chain.longest(), chain.between(2, 0)), (2, Some(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("delay", "latency", "tropical"))]
pub struct Depths;

/// A morphism of [`Depths`]. Lengths stop growing at `u64::MAX`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Depth {
    pub(crate) inputs: usize,
    pub(crate) outputs: Vec<Paths>,
}

/// The longest path to one wire from each input that has one, or from a constant (`None`). Sorted.
pub(crate) type Paths = Vec<(Option<usize>, u64)>;

/// The paths to an output of a morphism, given the `paths` to each of its inputs.
fn extend<'a>(output: &Paths, paths: impl Fn(usize) -> &'a Paths) -> Paths {
    let mut all: Paths = Vec::new();
    for &(input, length) in output {
        match input {
            None => all.push((None, length)),
            Some(input) => {
                all.extend(paths(input).iter().map(|&(from, to)| (from, to.saturating_add(length))))
            }
        }
    }
    all.sort_by_key(|&(from, length)| (from, std::cmp::Reverse(length)));
    all.dedup_by_key(|path| path.0);
    all
}

impl Depth {
    /// A gate in which each output follows each input after `delay`. Without inputs, each output is
    /// a constant that is ready after `delay`.
    ///
    /// # Errors
    /// If there are over 2²⁶ paths.
    pub fn gate(inputs: usize, outputs: usize, delay: u64) -> Result<Self, SemanticsError> {
        SemanticsError::check_width(inputs.max(1).saturating_mul(outputs.max(1)))?;
        let sources = (0..inputs).map(Some).chain((inputs == 0).then_some(None));
        Ok(Self { inputs, outputs: vec![sources.map(|source| (source, delay)).collect(); outputs] })
    }

    /// The depth of the circuit: its longest path to an output.
    pub fn longest(&self) -> u64 {
        self.outputs.iter().flatten().map(|&(_, length)| length).max().unwrap_or(0)
    }

    /// The longest path from one input to one output, if there is a path.
    pub fn between(&self, input: usize, output: usize) -> Option<u64> {
        self.outputs.get(output)?.iter().find(|path| path.0 == Some(input)).map(|path| path.1)
    }

    fn wires(inputs: usize, outputs: impl Iterator<Item = usize>) -> Result<Self, SemanticsError> {
        let inputs = SemanticsError::check_width(inputs)?;
        Ok(Self { inputs, outputs: outputs.map(|input| vec![(Some(input), 0)]).collect() })
    }
}

impl Category for Depths {
    type Object = usize;
    type Morphism = Depth;
    type Error = SemanticsError;

    fn source(&self, f: &Depth) -> usize {
        f.inputs
    }

    fn target(&self, f: &Depth) -> usize {
        f.outputs.len()
    }

    fn identity(&self, &a: &usize) -> MorphismResult<Self> {
        Depth::wires(a, 0..a)
    }

    fn compose(&self, f: Depth, g: Depth) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g)?;
        let outputs = g.outputs.iter().map(|output| extend(output, |wire| &f.outputs[wire]));
        Ok(Depth { inputs: f.inputs, outputs: outputs.collect() })
    }
}

impl StrictMonoidal for Depths {
    fn unit(&self) -> usize {
        0
    }

    fn tensor_objects(&self, a: &usize, b: &usize) -> usize {
        a.saturating_add(*b)
    }

    fn tensor(&self, mut f: Depth, mut g: Depth) -> MorphismResult<Self> {
        let inputs = SemanticsError::check_width(f.inputs + g.inputs)?;
        g.outputs
            .iter_mut()
            .flatten()
            .for_each(|path| path.0 = path.0.map(|input| f.inputs + input));
        f.outputs.append(&mut g.outputs);
        Ok(Depth { inputs, ..f })
    }
}

impl Symmetric for Depths {
    fn exchange(&self, &a: &usize, &b: &usize) -> MorphismResult<Self> {
        let both = a.saturating_add(b);
        Depth::wires(both, (a..both).chain(0..a))
    }
}

impl GsMonoidal for Depths {
    fn duplicator(&self, &a: &usize) -> MorphismResult<Self> {
        Depth::wires(a, (0..a).chain(0..a))
    }

    fn terminator(&self, &a: &usize) -> MorphismResult<Self> {
        Depth::wires(a, 0..0)
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        let strands = Strands::new(program)?;
        let Depth { inputs, outputs: mut paths } =
            self.identity(&strands.of(program.inputs()).len())?;
        for layer in program.layers() {
            let arguments: Vec<usize> = strands.of_each(layer.arguments()).collect();
            for output in &layer.morphism().outputs {
                paths.push(extend(output, |input| &paths[arguments[input]]));
            }
            for &wire in layer.arguments().iter().filter(|&&wire| !layer.keeps(wire)) {
                paths[strands.of(wire..wire + 1)].fill_with(Vec::new);
            }
        }
        let outputs = strands.of_each(program.outputs()).map(|strand| paths[strand].clone());
        Ok(Depth { inputs, outputs: outputs.collect() })
    }
}

impl MorphismEq for Depths {
    fn compare(&self, f: &Depth, g: &Depth) -> Verdict {
        Verdict::exact(f, g)
    }
}
