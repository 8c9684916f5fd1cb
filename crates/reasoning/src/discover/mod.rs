//! Finding the equations of a semantics: list the small graphs, sort them into classes by their
//! meanings, and keep an equation only where a graph cannot be proved equal to its class.

mod classes;
mod discovered;
mod graphs;

use std::hash::BuildHasher;
use std::time::{Duration, Instant};

use category::{Fingerprint, GsMonoidal, MorphismEq};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use termgraph::{Interpretation, InterpretationError, Label, Symbol};

use classes::Classes;
pub use discovered::{Discovered, OperationLaws};
use graphs::{Budget, Size};

/// No search could finish with more edges, inputs or outputs than this.
const LARGEST: usize = 64;

/// Lists the equations that hold in a semantics between small graphs, smallest first.
///
/// It leaves out those that follow from the declared laws and from earlier ones, as far as a short
/// search for a proof can tell. So any two graphs within its bounds that mean the same are provably
/// equal from what it lists. Graphs may have several outputs, or none, and may copy and discard
/// wires unless it is [`linear`](Self::linear).
///
/// Each further edge multiplies the number of graphs by some tens. Declare the laws that your
/// operations have. It [reports](Discovered::laws) those that you leave out, but does not assume
/// them, so it lists each way to share and to leave garbage as an equation. The copy law itself has
/// two [outputs](Self::outputs).
///
/// ```
/// use reasoning::Discovery;
/// use termgraph::{Interpretation, Signature, Symbol, TermGraph};
///
/// // Term graphs are a semantics too. Here `swap` means a crossing of wires.
/// let swap = Symbol::new("swap", Signature::new(2, 2));
/// let wires = Interpretation::substitution(|_: &Symbol| TermGraph::<Symbol>::exchange(1, 1));
/// let found = Discovery::new([swap]).linear().run(&wires)?;
///
/// let [equation] = found.equations() else { panic!("{found}") };
/// assert_eq!(equation.right(), &TermGraph::exchange(1, 1));
/// assert!(found.verdicts()[0].holds() && found.laws()[0].copyable().holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias("QuickSpec", "Ruler", "theory exploration", "rule synthesis", "conjecture"))]
pub struct Discovery<L: Label = Symbol> {
    operations: Vec<L>,
    edges: usize,
    inputs: usize,
    outputs: usize,
    is_linear: bool,
    steps: u64,
    graphs: usize,
    time: Option<Duration>,
}

type Outcome<T, C> = Result<T, InterpretationError<<C as category::Category>::Error>>;

impl<L: Label> Discovery<L> {
    /// A search among the graphs over these operations.
    pub fn new(operations: impl IntoIterator<Item = L>) -> Self {
        let operations: Vec<L> = operations.into_iter().unique().collect();
        let outputs = operations.iter().map(|f| f.signature().results().len()).fold(1, usize::max);
        let (steps, graphs) = (10_000, 1_000_000);
        Self {
            operations,
            edges: 3,
            inputs: 3,
            outputs,
            is_linear: false,
            steps,
            graphs,
            time: None,
        }
    }

    /// Each side has at most this many edges, 3 by default. A shared edge counts once.
    pub fn edges(self, edges: usize) -> Self {
        Self { edges, ..self }
    }

    /// An equation has at most this many inputs, 3 by default.
    pub fn inputs(self, inputs: usize) -> Self {
        Self { inputs, ..self }
    }

    /// An equation has at most this many outputs: by default 1, or as many as one operation has.
    pub fn outputs(self, outputs: usize) -> Self {
        Self { outputs, ..self }
    }

    /// Takes only graphs that neither copy nor discard a wire, as for quantum circuits.
    pub fn linear(self) -> Self {
        Self { is_linear: true, ..self }
    }

    /// Tries this many [steps](crate::Prover::steps) to prove an equation before it lists it, 10,000
    /// by default. More make the list shorter, and proofs from it longer.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Stops before a size that would take it past this many graphs, a million by default. That
    /// bounds its memory, at some 700 bytes for each besides the morphisms.
    pub fn graphs(self, graphs: usize) -> Self {
        Self { graphs, ..self }
    }

    /// Stops soon after this much time. Unlike the others, this limit makes a search unrepeatable.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Searches, and compares only morphisms that have the same [`Fingerprint`].
    ///
    /// # Errors
    /// If a graph has no meaning. Reaching a limit is no error: see [`Discovered::is_complete`].
    pub fn run<C: GsMonoidal + Fingerprint>(
        &self,
        semantics: &Interpretation<L, C>,
    ) -> Outcome<Discovered<L>, C> {
        self.search(semantics, |c, f| FxBuildHasher.hash_one(c.fingerprint(f)))
    }

    /// As [`run`](Self::run), in a category without fingerprints, such as one over floats. It
    /// compares each graph with one of each class so far.
    ///
    /// # Errors
    /// If a graph has no meaning.
    pub fn run_by_pairs<C: GsMonoidal + MorphismEq>(
        &self,
        semantics: &Interpretation<L, C>,
    ) -> Outcome<Discovered<L>, C> {
        self.search(semantics, |_, _| 0)
    }

    fn search<C: GsMonoidal + MorphismEq>(
        &self,
        semantics: &Interpretation<L, C>,
        fingerprint: fn(&C, &C::Morphism) -> u64,
    ) -> Outcome<Discovered<L>, C> {
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        let laws =
            self.operations.iter().map(|f| OperationLaws::new(f, semantics)).try_collect()?;
        let mut classes = Classes::new(semantics, fingerprint, self.steps);
        let mut budget = Budget::new(self.graphs, deadline);
        let sizes = (0..=self.edges).flat_map(|edges| {
            let (inputs, is_linear) = (self.inputs, self.is_linear);
            (0..=self.outputs).map(move |outputs| Size { edges, inputs, outputs, is_linear })
        });
        let mut unfinished: Option<usize> = None;
        'sizes: for size in sizes {
            unfinished = Some(size.edges);
            let fits = size.edges.max(size.inputs).max(size.outputs) <= LARGEST;
            let all = fits.then(|| graphs::all(&self.operations, size, &mut budget));
            let Some(all) = all.flatten() else { break };
            for graph in all {
                if budget.is_late() {
                    break 'sizes;
                }
                classes.add(graph)?;
            }
            unfinished = None;
        }
        let graphs: usize = classes.graphs();
        let (equations, verdicts) = classes.equations.into_iter().unzip();
        Ok(Discovered { equations, verdicts, laws, graphs, unfinished })
    }
}
