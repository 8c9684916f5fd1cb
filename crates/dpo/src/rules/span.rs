//! General spans `L ← G → R`, and the direct double pushout (Theorem 3.3).

use category::{Category, DoublePushout};
use termgraph::{Homomorphism, Label, Matching, Matchings, NodeId, Symbol, TermGraph};

use crate::step::double_pushout::{Interfaces, with_interface};
use crate::{Redex, RuleError, StepError, TermGraphDpo};

/// A rule `L ← G → R` with any gluing graph (Definition 3.2).
///
/// It promises nothing about semantics, because it can change the value at a node that it keeps.
/// `neg(neg(x)) ⇒ x`, with the middle node kept and sent to `x`, has equal sides and turns
/// `neg(x)` into `x` for every other reader of that node. Prefer a [`Rule`](crate::Rule).
#[derive(Clone, Debug)]
pub struct Span<L: Label = Symbol> {
    sides: [TermGraph<L>; 2],
    phi: Matching<L>,
    psi: Matching<L>,
}

impl<L: Label> Span<L> {
    /// The span of `Φ : G → L` and `Ψ : G → R`.
    ///
    /// # Errors
    /// If their sources differ, `Φ` is not injective, or `L` or `R` is no term graph.
    pub fn new(phi: Homomorphism<L>, psi: Homomorphism<L>) -> Result<Self, RuleError> {
        if phi.source() != psi.source() {
            return Err(RuleError::NotASpan);
        }
        if !phi.is_injective() {
            return Err(RuleError::NotInjective);
        }
        let [left, right] = [phi, psi].map(|leg| {
            let (side, sorting) = TermGraph::from_dhg(leg.target())?;
            let leg = Matchings::new().compose(leg.into(), sorting.into());
            Ok::<_, RuleError>((side, leg.map_err(|_| RuleError::NotASpan)?))
        });
        let ((left, phi), (right, psi)) = (left?, right?);
        Ok(Self { sides: [left, right], phi, psi })
    }

    /// `L`, from which to take [`matchings`](crate::matchings).
    pub fn left(&self) -> &TermGraph<L> {
        &self.sides[0]
    }

    /// `R`.
    pub fn right(&self) -> &TermGraph<L> {
        &self.sides[1]
    }

    /// The double pushout at `M1 : L → graph`, taken directly among the [`Matchings`]. It takes
    /// nearly linear time.
    ///
    /// # Errors
    /// If `m1` has other ends, or the gluing condition fails, or the result is no term graph, as
    /// can happen when the match is not convex.
    pub fn apply(
        &self,
        graph: &TermGraph<L>,
        m1: &Matching<L>,
    ) -> Result<TermGraphDpo<L>, StepError> {
        let c = Matchings::new();
        let m1 = c.compose(m1.clone(), c.identity(graph)?)?;
        let squares = DoublePushout::new(&c, self.phi.clone(), self.psi.clone(), m1)?;
        let (xi, omega) = (squares.xi(), squares.omega());

        // H takes the interface of A, and B takes that of H.
        let mut kept: Vec<Option<NodeId>> = vec![None; graph.node_count()];
        xi.nodes().zip(xi.source().nodes()).for_each(|(old, new)| kept[old.index()] = Some(new));
        let [inputs, outputs] = [graph.inputs(), graph.outputs()].map(|nodes| {
            let find =
                |&node: &NodeId| kept[node.index()].ok_or(StepError::DanglingInterface(node));
            nodes.iter().map(find).collect::<Result<Vec<NodeId>, StepError>>()
        });
        let (inputs, outputs) = (inputs?, outputs?);
        let along_omega = |node: &NodeId| omega.node(*node);
        let result = with_interface(
            omega.target(),
            inputs.iter().filter_map(along_omega),
            outputs.iter().filter_map(along_omega),
        )?;
        let host = with_interface(xi.source(), inputs, outputs)?;

        let interfaces = Interfaces {
            left: (self.left(), c.identity(self.left())?),
            gluing: c.identity(self.phi.source())?,
            right: (self.right(), c.identity(self.right())?),
            application: (graph, c.identity(graph)?),
            host,
            result,
        };
        TermGraphDpo::new(&squares, interfaces)
    }
}

impl<L: Label> Redex<L> {
    /// The same step as [`step`](Self::step), without diagrams and so without a context.
    ///
    /// # Errors
    /// If the result is too large.
    pub fn direct_step(&self) -> Result<TermGraphDpo<L>, StepError> {
        let sides = [self.rule.left().clone(), self.right.clone()];
        let [phi, psi] = sides.each_ref().map(|side| Homomorphism::from_bottom(side).into());
        let unshared = self.unshare()?;
        Span { sides, phi, psi }.apply(&unshared.graph, &unshared.matching)
    }
}
