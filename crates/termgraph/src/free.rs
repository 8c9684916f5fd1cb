//! Term graphs as the free gs-monoidal category.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Mul, Shr};
use std::sync::Arc;

use category::{
    Category, Fingerprint, GsMonoidal, MorphismEq, MorphismResult, Program, StrictMonoidal,
    Symmetric, Verdict,
};

use crate::dhg::Body;
use crate::sort_names::describe;
use crate::{Builder, Dhg, GraphError, Interface, Label, NodeId, Symbol, TermGraph};

impl<L: Label> TermGraph<L> {
    /// No edges: an input of each sort, and the inputs at these positions as outputs.
    fn wires(sorts: Vec<L::Sort>, outputs: impl Iterator<Item = usize>) -> Self {
        let inputs: Vec<NodeId> = (0..sorts.len()).map(NodeId::new).collect();
        Self(Dhg::from_parts(Body::new(sorts), inputs, outputs.map(NodeId::new).collect()))
    }

    /// `id_A`: wires that pass straight through.
    pub fn identity(a: impl Interface<L::Sort>) -> Self {
        let sorts: Vec<L::Sort> = a.into_sorts().collect();
        let all = 0..sorts.len();
        Self::wires(sorts, all)
    }

    /// `X_(A,B) : A ⊗ B → B ⊗ A`: wires that cross.
    #[doc(alias = "swap")]
    pub fn exchange(a: impl Interface<L::Sort>, b: impl Interface<L::Sort>) -> Self {
        let mut sorts: Vec<L::Sort> = a.into_sorts().collect();
        let split = sorts.len();
        sorts.extend(b.into_sorts());
        let crossed = (split..sorts.len()).chain(0..split);
        Self::wires(sorts, crossed)
    }

    /// `∇_A : A → A ⊗ A`: wires that fork.
    #[doc(alias = "copy")]
    pub fn duplicator(a: impl Interface<L::Sort>) -> Self {
        let sorts: Vec<L::Sort> = a.into_sorts().collect();
        let twice = (0..sorts.len()).chain(0..sorts.len());
        Self::wires(sorts, twice)
    }

    /// `!_A : A → I`: wires that end.
    #[doc(alias = "discard")]
    pub fn terminator(a: impl Interface<L::Sort>) -> Self {
        Self::wires(a.into_sorts().collect(), 0..0)
    }

    /// One edge, from the inputs to the outputs.
    pub fn generator(label: L) -> Self {
        let signature = label.signature();
        let mut graph: Dhg<L> = Dhg::bottom(signature.arguments(), signature.results());
        let (inputs, outputs) = (graph.inputs.iter().copied(), graph.outputs.iter().copied());
        Arc::make_mut(&mut graph.body).push(label, inputs, outputs);
        Self(graph)
    }

    /// `self ; next`, the checked twin of `>>`.
    ///
    /// It takes time linear in `next`, if no clone of `self` is alive. So fold from the left.
    ///
    /// # Errors
    /// If the outputs of `self` do not have the sorts of the inputs of `next`.
    #[doc(alias = "then")]
    pub fn compose(mut self, next: Self) -> Result<Self, GraphError> {
        let (ours, theirs) = (|| self.sorts_of(self.outputs()), || next.sorts_of(next.inputs()));
        if !ours().eq(theirs()) {
            let place = "the outputs of the first graph, as the inputs of the second";
            return Err(GraphError::sorts(place, describe::<L>(theirs()), describe::<L>(ours())));
        }
        self.0.outputs = Arc::make_mut(&mut self.0.body).inline(&next, &self.0.outputs)?.into();
        Ok(self)
    }

    /// `self ⊗ other`, the checked twin of `*`. It costs what [`compose`](Self::compose) does.
    ///
    /// # Errors
    /// If the result would have more than 2³² − 2 nodes, edges or ports.
    pub fn tensor(mut self, other: Self) -> Result<Self, GraphError> {
        let body = Arc::make_mut(&mut self.0.body);
        let first = body.sorts.len();
        body.sorts.extend(other.sorts_of(other.inputs()).cloned());
        let inputs: Vec<NodeId> = (first..body.sorts.len()).map(NodeId::new).collect();
        Arc::make_mut(&mut self.0.outputs).extend(body.inline(&other, &inputs)?);
        Arc::make_mut(&mut self.0.inputs).extend(inputs);
        Ok(self)
    }
}

impl<L: Label> Shr for TermGraph<L> {
    type Output = Self;

    /// `self ; next`.
    ///
    /// # Panics
    /// Where its checked twin, [`TermGraph::compose`], fails.
    #[track_caller]
    fn shr(self, next: Self) -> Self {
        self.compose(next).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<L: Label> Mul for TermGraph<L> {
    type Output = Self;

    /// `self ⊗ other`.
    ///
    /// # Panics
    /// Where its checked twin, [`TermGraph::tensor`], fails.
    #[track_caller]
    fn mul(self, other: Self) -> Self {
        self.tensor(other).unwrap_or_else(|error| panic!("{error}"))
    }
}

/// The free gs-monoidal category over the labels `L`.
///
/// Its objects are lists of sorts, and its morphisms are [`TermGraph`]s up to isomorphism. *Free*
/// means that a meaning for each label extends to exactly one gs-monoidal functor: an
/// [`Interpretation`](crate::Interpretation).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct TermGraphs<L = Symbol>(PhantomData<fn() -> L>);

impl<L> TermGraphs<L> {
    /// The category.
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<L> Default for TermGraphs<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Label> Category for TermGraphs<L> {
    type Object = Vec<L::Sort>;
    type Morphism = TermGraph<L>;
    type Error = GraphError;

    fn source(&self, f: &TermGraph<L>) -> Vec<L::Sort> {
        f.input_sorts()
    }

    fn target(&self, f: &TermGraph<L>) -> Vec<L::Sort> {
        f.output_sorts()
    }

    fn identity(&self, a: &Vec<L::Sort>) -> MorphismResult<Self> {
        Ok(TermGraph::identity(a.as_slice()))
    }

    fn compose(&self, f: TermGraph<L>, g: TermGraph<L>) -> MorphismResult<Self> {
        f.compose(g)
    }
}

impl<L: Label> StrictMonoidal for TermGraphs<L> {
    fn unit(&self) -> Vec<L::Sort> {
        Vec::new()
    }

    fn tensor_objects(&self, a: &Vec<L::Sort>, b: &Vec<L::Sort>) -> Vec<L::Sort> {
        [a.as_slice(), b].concat()
    }

    fn tensor(&self, f: TermGraph<L>, g: TermGraph<L>) -> MorphismResult<Self> {
        f.tensor(g)
    }
}

impl<L: Label> Symmetric for TermGraphs<L> {
    fn exchange(&self, a: &Vec<L::Sort>, b: &Vec<L::Sort>) -> MorphismResult<Self> {
        Ok(TermGraph::exchange(a.as_slice(), b.as_slice()))
    }
}

impl<L: Label> GsMonoidal for TermGraphs<L> {
    fn duplicator(&self, a: &Vec<L::Sort>) -> MorphismResult<Self> {
        Ok(TermGraph::duplicator(a.as_slice()))
    }

    fn terminator(&self, a: &Vec<L::Sort>) -> MorphismResult<Self> {
        Ok(TermGraph::terminator(a.as_slice()))
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        let objects: Vec<&Vec<L::Sort>> = program.wires().collect();
        let mut builder: Builder<L> = Builder::new();
        // The nodes of wire `w` are `nodes[starts[w]..starts[w + 1]]`.
        let mut starts: Vec<usize> = vec![0];
        objects.iter().for_each(|sorts| starts.push(starts[starts.len() - 1] + sorts.len()));
        let inputs = program.inputs().flat_map(|wire| objects[wire]);
        let mut nodes: Vec<NodeId> = inputs.map(|sort| builder.input(sort.clone())).collect();
        let pick = |nodes: &[NodeId], wires: &[usize]| -> Vec<NodeId> {
            wires.iter().flat_map(|&wire| &nodes[starts[wire]..starts[wire + 1]]).copied().collect()
        };
        for layer in program.layers() {
            nodes.extend(builder.inline(layer.morphism(), pick(&nodes, layer.arguments()))?);
        }
        builder.finish(pick(&nodes, program.outputs()))
    }
}

impl<L: Label> Fingerprint for TermGraphs<L> {
    fn fingerprint(&self, f: &TermGraph<L>) -> impl Hash {
        f
    }
}

impl<L: Label> MorphismEq for TermGraphs<L> {
    fn compare(&self, f: &TermGraph<L>, g: &TermGraph<L>) -> Verdict {
        Verdict::exact(f, g)
    }
}
