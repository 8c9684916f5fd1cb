//! Contexts (Definition 4.1).

use std::fmt;

use termgraph::{Label, Symbol, TermGraph};

use crate::StepError;

/// A graph with a hole (Definition 4.1): a top part `A1 : m → i + k` and a bottom part
/// `A2 : j + k → n`. The `k` wires of the *internal interface* pass beside the hole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Context<L: Label = Symbol> {
    top: TermGraph<L>,
    bottom: TermGraph<L>,
    internal: Vec<L::Sort>,
}

impl<L: Label> Context<L> {
    /// The context `(k, A1, A2)`.
    ///
    /// # Errors
    /// If the last `k` outputs of `top` are not like the last `k` inputs of `bottom`.
    pub fn new(k: usize, top: TermGraph<L>, bottom: TermGraph<L>) -> Result<Self, StepError> {
        let [above, below] = [top.output_sorts(), bottom.input_sorts()].map(|mut sorts| {
            let start = sorts.len().checked_sub(k).ok_or(StepError::InternalInterface)?;
            Ok::<_, StepError>(sorts.split_off(start))
        });
        let internal = above?;
        let [above, below] = [internal.clone(), below?].map(TermGraph::<L>::identity);
        above.compose(below).map_err(StepError::Context)?;
        Ok(Self { top, bottom, internal })
    }

    /// `A1`.
    pub fn top(&self) -> &TermGraph<L> {
        &self.top
    }

    /// `A2`.
    pub fn bottom(&self) -> &TermGraph<L> {
        &self.bottom
    }

    /// The sorts of the `k` wires that pass beside the hole.
    pub fn internal_interface(&self) -> &[L::Sort] {
        &self.internal
    }

    /// `A1 ; (graph ⊗ id_k) ; A2`, for any graph that fits the hole. It takes linear time.
    ///
    /// # Errors
    /// If `graph` does not fit the hole.
    pub fn plug(&self, graph: &TermGraph<L>) -> Result<TermGraph<L>, StepError> {
        let middle = graph.clone().tensor(TermGraph::identity(self.internal_interface()))?;
        let upper = self.top.clone().compose(middle).map_err(StepError::Context)?;
        upper.compose(self.bottom.clone()).map_err(StepError::Context)
    }
}

/// The top part, the hole and the bottom part, each on a line. Each part has its own node ids.
impl<L: Label> fmt::Display for Context<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = self.internal.len();
        let (i, j) = (self.top.outputs().len() - k, self.bottom.inputs().len() - k);
        writeln!(f, "top:    {}", self.top)?;
        writeln!(
            f,
            "hole:   the first {i} wires enter, the first {j} below leave it, and {k} pass beside"
        )?;
        write!(f, "bottom: {}", self.bottom)
    }
}
