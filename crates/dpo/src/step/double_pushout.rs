//! TG-DPOs (Definition 3.2): double pushouts of matchings whose outer corners are term graphs.

use category::{Category, DoublePushout};
use termgraph::{Dhg, Homomorphism, Label, Matching, Matchings, NodeId, Symbol, TermGraph};

use crate::StepError;

/// The six graphs and seven morphisms of one rewrite step (Definition 3.2).
///
/// ```text
/// L ◀──Φ── G ──Ψ──▶ R
/// │M1      │Χ       │M2
/// ▼        ▼        ▼
/// A ◀──Ξ── H ──Ω──▶ B
/// ```
///
/// Both squares are pushouts of [`Matchings`]. `G` and `H` have holes, so they are no term graphs.
#[derive(Clone, Debug)]
#[doc(alias("DPO", "TG-DPO", "double pushout"))]
pub struct TermGraphDpo<L: Label = Symbol> {
    /// `L`, `R`, `A` and `B`.
    graphs: [TermGraph<L>; 4],
    /// `Φ`, `Ψ`, `Ξ` and `Ω`.
    homomorphisms: [Homomorphism<L>; 4],
    /// `M1`, `Χ` and `M2`.
    matchings: [Matching<L>; 3],
}

/// Colimits have no interface, and their own numbering. This gives each of the six an isomorphism
/// into the graph that it stands for, and that graph as a term graph where it is known as one.
pub(crate) struct Interfaces<'a, L: Label> {
    pub(crate) left: (&'a TermGraph<L>, Matching<L>),
    pub(crate) gluing: Matching<L>,
    pub(crate) right: (&'a TermGraph<L>, Matching<L>),
    pub(crate) application: (&'a TermGraph<L>, Matching<L>),
    pub(crate) host: Matching<L>,
    pub(crate) result: Matching<L>,
}

/// The identity on nodes and edges, into the same graph with an interface.
pub(crate) fn with_interface<L: Label>(
    graph: &Dhg<L>,
    inputs: impl IntoIterator<Item = NodeId>,
    outputs: impl IntoIterator<Item = NodeId>,
) -> Result<Matching<L>, StepError> {
    let target = graph.with_interface(inputs, outputs).map_err(StepError::NotATermGraph)?;
    Ok(Matching::new(graph, &target, graph.nodes(), graph.edges().map(|edge| edge.id()))?)
}

impl<L: Label> TermGraphDpo<L> {
    /// Carries the seven morphisms of `squares` along the isomorphisms of their ends.
    pub(crate) fn new(
        squares: &DoublePushout<Matchings<L>>,
        interfaces: Interfaces<'_, L>,
    ) -> Result<Self, StepError> {
        let c = Matchings::new();
        let Interfaces { left: (left, l), gluing: g, right: (right, r), host: h, .. } = interfaces;
        let ((application, a), b) = (interfaces.application, interfaces.result);
        let (result, sorting) =
            TermGraph::from_dhg(b.target()).map_err(StepError::NotATermGraph)?;
        let b = c.compose(b, sorting.into())?;

        let inverse = |iso: &Matching<L>| iso.inverse().ok_or(StepError::NotAnImageContext);
        let (from_l, from_g, from_r, from_h) =
            (inverse(&l)?, inverse(&g)?, inverse(&r)?, inverse(&h)?);
        // No morphism starts at A, but the context is an image context only if it glues to A.
        inverse(&a)?;
        let carry = |from: &Matching<L>, f: &Matching<L>, to: &Matching<L>| {
            Ok::<_, StepError>(c.compose(c.compose(from.clone(), f.clone())?, to.clone())?)
        };
        Ok(Self {
            graphs: [left.clone(), right.clone(), application.clone(), result],
            homomorphisms: [
                Homomorphism::new(carry(&from_g, squares.phi(), &l)?)?,
                Homomorphism::new(carry(&from_g, squares.psi(), &r)?)?,
                Homomorphism::new(carry(&from_h, squares.xi(), &a)?)?,
                Homomorphism::new(carry(&from_h, squares.omega(), &b)?)?,
            ],
            matchings: [
                carry(&from_l, squares.m1(), &a)?,
                carry(&from_g, squares.chi(), &h)?,
                carry(&from_r, squares.m2(), &b)?,
            ],
        })
    }

    /// `L`, the left side.
    pub fn left(&self) -> &TermGraph<L> {
        &self.graphs[0]
    }

    /// `G`, the gluing graph. For a [`Rule`](crate::Rule) it is `⊥(i,j)`.
    pub fn gluing(&self) -> &Dhg<L> {
        self.phi().source()
    }

    /// `R`, the right side.
    pub fn right(&self) -> &TermGraph<L> {
        &self.graphs[1]
    }

    /// `A`, the application graph. It is the redex's graph, with the same ids, unless the match
    /// needed its own copy of an edge.
    pub fn application(&self) -> &TermGraph<L> {
        &self.graphs[2]
    }

    /// `H`, the host graph: `A` without what the rule deletes.
    pub fn host(&self) -> &Dhg<L> {
        self.xi().source()
    }

    /// `B`, the result graph, with any garbage that the step leaves.
    pub fn result(&self) -> &TermGraph<L> {
        &self.graphs[3]
    }

    /// `Φ : G → L`.
    pub fn phi(&self) -> &Homomorphism<L> {
        &self.homomorphisms[0]
    }

    /// `Ψ : G → R`.
    pub fn psi(&self) -> &Homomorphism<L> {
        &self.homomorphisms[1]
    }

    /// `Ξ : H → A`.
    pub fn xi(&self) -> &Homomorphism<L> {
        &self.homomorphisms[2]
    }

    /// `Ω : H → B`.
    pub fn omega(&self) -> &Homomorphism<L> {
        &self.homomorphisms[3]
    }

    /// `M1 : L → A`.
    pub fn m1(&self) -> &Matching<L> {
        &self.matchings[0]
    }

    /// `Χ : G → H`.
    pub fn chi(&self) -> &Matching<L> {
        &self.matchings[1]
    }

    /// `M2 : R → B`.
    pub fn m2(&self) -> &Matching<L> {
        &self.matchings[2]
    }
}
