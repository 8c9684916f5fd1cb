//! TG-DPOs (Definition 3.2): double pushouts of matchings whose outer corners are term graphs.

use category::Category;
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

/// The ends of `Φ`, `Ψ`, `M1`, `Χ`, `M2`, `Ξ` and `Ω`, as positions in `L, G, R, A, H, B`.
pub(crate) const ENDS: [(usize, usize); 7] =
    [(1, 0), (1, 2), (0, 3), (1, 4), (2, 5), (4, 3), (4, 5)];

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
    /// Colimits have no interface, and their own numbering. This carries the seven `arrows` along
    /// an isomorphism for each corner, into `L`, `G`, `R`, `A`, and `H` and `B` with interfaces.
    pub(crate) fn transport(
        arrows: [Matching<L>; 7],
        mut corners: [Matching<L>; 6],
        [left, right, application]: [&TermGraph<L>; 3],
    ) -> Result<Self, StepError> {
        let c = Matchings::new();
        let (result, sorting) =
            TermGraph::from_dhg(corners[5].target()).map_err(StepError::NotATermGraph)?;
        corners[5] = c.compose(corners[5].clone(), sorting.into())?;
        // That of B is an isomorphism as it is built, and no arrow starts there.
        let inverses: Vec<Matching<L>> = corners[..5]
            .iter()
            .map(Matching::inverse)
            .collect::<Option<_>>()
            .ok_or(StepError::NotAnImageContext)?;
        let mut ends = ENDS.into_iter();
        let [phi, psi, m1, chi, m2, xi, omega] = arrows.map(|arrow| {
            let (source, target) = ends.next().unwrap_or_default();
            Ok::<_, StepError>(
                c.compose(c.compose(inverses[source].clone(), arrow)?, corners[target].clone())?,
            )
        });
        let [phi, psi, xi, omega] = [phi?, psi?, xi?, omega?].map(Homomorphism::new);
        Ok(Self {
            graphs: [left.clone(), right.clone(), application.clone(), result],
            homomorphisms: [phi?, psi?, xi?, omega?],
            matchings: [m1?, chi?, m2?],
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
