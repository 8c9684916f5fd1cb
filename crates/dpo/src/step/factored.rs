//! The rewrite step, factored through a double pushout of diagrams (Theorem 4.4).

use std::ops::Deref;

use category::{Arrow, Category, Cocone, Colimits, DoublePushout};
use diagram::{Diagram, Diagrams, RigidHomomorphism};
use termgraph::{Dhg, Homomorphism, Label, Matching, Matchings, NodeId, Symbol, TermGraph};

use super::double_pushout::{Interfaces, with_interface};
use super::remembered::RememberedColimit;
use crate::{Context, ImageContext, Redex, Rule, StepError, TermGraphDpo};

type DiagramDpo<L> = DoublePushout<Diagrams<Matchings<L>>>;

/// One rewrite step, taken among diagrams. It dereferences to its [`TermGraphDpo`].
///
/// ```text
///     id_i               id_i             id_i
///      ↓                                   ↓
///      L       ◀──Φ'──          ──Ψ'──▶    R
///      ↑                                   ↑
///     id_j               id_j             id_j
///      │M1'               │Χ'              │M2'
///      ▼                  ▼                ▼
///  A1, L, A2   ◀──Ξ'──  A1, A2  ──Ω'──▶  A1, R, A2
/// ```
///
/// The lower left diagram glues `A` together from its context and `L`. A pushout complement takes
/// `L` out, and a pushout puts `R` in. [`Colimit`](diagram::Colimit) keeps pushouts, so its image is the double
/// pushout of graphs, and `B ≅ A1 ; (R ⊗ id_k) ; A2` (Theorem 4.4).
#[derive(Clone, Debug)]
pub struct Step<L: Label = Symbol> {
    graphs: TermGraphDpo<L>,
    diagrams: DiagramDpo<L>,
    context: ImageContext<L>,
}

impl<L: Label> Step<L> {
    /// The rule; for a computed one, its instance at this match.
    pub fn rule(&self) -> &Rule<L> {
        &self.context.redex.rule
    }

    /// The image context of `M1`, which is also one of `M2`.
    pub fn context(&self) -> &ImageContext<L> {
        &self.context
    }

    /// The double pushout of diagrams. The six diagrams are the ends of its homomorphisms.
    pub fn diagrams(&self) -> &DoublePushout<Diagrams<Matchings<L>>> {
        &self.diagrams
    }

    /// `B` without the unused edges that are declared discardable: where rewriting goes on.
    pub fn successor(&self) -> TermGraph<L> {
        self.result().without_garbage(L::is_discardable)
    }
}

impl<L: Label> Deref for Step<L> {
    type Target = TermGraphDpo<L>;

    fn deref(&self) -> &TermGraphDpo<L> {
        &self.graphs
    }
}

impl<L: Label> Redex<L> {
    /// The step through the [smallest context](Self::smallest_context). It copies the graph, and
    /// takes nearly linear time; an [`Engine`](crate::Engine) does not.
    ///
    /// # Errors
    /// If the result is too large.
    pub fn step(&self) -> Result<Step<L>, StepError> {
        self.smallest_context()?.step()
    }
}

// The positions of the objects in the diagram of a context. The first three are a side's diagram.
const ID_I: usize = 0;
const ID_J: usize = 1;
const SIDE: usize = 2;
const TOP: usize = 3;
const ID_I_K: usize = 4;
const ID_K: usize = 5;
const ID_J_K: usize = 6;
const BOTTOM: usize = 7;

impl<L: Label> ImageContext<L> {
    /// The step through this context. Every image context gives the same result, up to
    /// isomorphism. It takes nearly linear time.
    ///
    /// # Errors
    /// If the result is too large.
    pub fn step(self) -> Result<Step<L>, StepError> {
        let colimit = RememberedColimit::new();
        let diagrams = self.double_pushout_of_diagrams()?;
        let hypergraphs = diagrams.map(&colimit)?;
        let interfaces = self.interfaces(&diagrams, &colimit)?;
        Ok(Step { graphs: TermGraphDpo::new(&hypergraphs, interfaces)?, diagrams, context: self })
    }

    /// Takes `L` out of the context's diagram, and puts `R` in.
    fn double_pushout_of_diagrams(&self) -> Result<DiagramDpo<L>, StepError> {
        let (l, r) = (side_diagram(self.redex.rule.left())?, side_diagram(&self.redex.right)?);
        let g = Diagram::new(Matchings::new(), l.objects()[..SIDE].to_vec(), [])?;
        let a = context_diagram(self, &l)?;
        let phi = RigidHomomorphism::new(&g, &l, [ID_I, ID_J], [])?;
        let psi = RigidHomomorphism::new(&g, &r, [ID_I, ID_J], [])?;
        let m1 = RigidHomomorphism::new(&l, &a, [ID_I, ID_J, SIDE], 0..l.arrows().len())?;
        Ok(DoublePushout::new(&Diagrams::new(Matchings::new()), phi, psi, m1)?)
    }

    /// The colimits of the upper three diagrams are `L`, `⊥` and `R`, and that of the context's is
    /// `A`. `H` and `B` take their inputs from the top part, and their outputs from the bottom part.
    fn interfaces(
        &self,
        diagrams: &DiagramDpo<L>,
        colimit: &RememberedColimit<L>,
    ) -> Result<Interfaces<'_, L>, StepError> {
        let (left, right) = (self.redex.rule.left(), &self.redex.right);
        let (phi, psi, xi, omega) =
            (diagrams.phi(), diagrams.psi(), diagrams.xi(), diagrams.omega());
        let mediate = |diagram: &Diagram<Matchings<L>>, cocone: Cocone<Matchings<L>>| {
            Ok::<_, StepError>(Matchings::new().mediate(&colimit.cocone(diagram)?, &cocone)?)
        };
        let between = |diagram: &Diagram<Matchings<L>>, [top, bottom]: [usize; 2]| {
            let glued = colimit.cocone(diagram)?;
            with_interface(glued.apex(), glued.legs()[top].inputs(), glued.legs()[bottom].outputs())
        };
        let preimage = |part: usize| {
            xi.objects().iter().position(|&image| image == part).ok_or(StepError::NotAnImageContext)
        };
        let parts = [preimage(TOP)?, preimage(BOTTOM)?];
        Ok(Interfaces {
            left: (left, mediate(phi.target(), side_cocone(left, true)?)?),
            gluing: mediate(
                phi.source(),
                side_cocone(Homomorphism::from_bottom(left).source(), false)?,
            )?,
            right: (right, mediate(psi.target(), side_cocone(right, true)?)?),
            application: (&self.unshared.graph, mediate(xi.target(), self.cocone()?)?),
            host: between(xi.source(), parts)?,
            result: between(omega.target(), parts.map(|part| omega.objects()[part]))?,
        })
    }

    /// How each object of the context's diagram lies in `A`.
    fn cocone(&self) -> Result<Cocone<Matchings<L>>, StepError> {
        let (m, [top, bottom]) = (&self.unshared.matching, &self.parts);
        let (above, below): (Vec<NodeId>, Vec<NodeId>) =
            (top.outputs().collect(), bottom.inputs().collect());
        let (i, j) = (m.inputs().len(), m.outputs().len());
        let pick = |nodes: &[NodeId]| Matching::picking(m.target(), nodes);
        let legs = [
            pick(&above[..i])?,
            pick(&below[..j])?,
            m.clone(),
            top.clone(),
            pick(&above)?,
            pick(&above[i..])?,
            pick(&below)?,
            bottom.clone(),
        ];
        Ok(Cocone::new(m.target().clone(), legs))
    }
}

/// `id_i ──input──▶ side ◀──output── id_j`.
fn side_diagram<L: Label>(side: &Dhg<L>) -> Result<Diagram<Matchings<L>>, StepError> {
    let (input, output) = (input(side)?, output(side)?);
    let objects = [input.source().clone(), output.source().clone(), side.clone()];
    let arrows = [Arrow::new(ID_I, input, SIDE), Arrow::new(ID_J, output, SIDE)];
    Ok(Diagram::new(Matchings::new(), objects, arrows)?)
}

/// The paper's eight objects, whose colimit is `A1 ; (L ⊗ id_k) ; A2`:
///
/// ```text
///                A1
///                ↑ output
///  id_i ──ι──▶ id_(i+k)
///   ↓ input      ↑ κ
///   L           id_k
///   ↑ output     ↓ κ
///  id_j ──ι──▶ id_(j+k)
///                ↓ input
///                A2
/// ```
fn context_diagram<L: Label>(
    context: &Context<L>,
    side: &Diagram<Matchings<L>>,
) -> Result<Diagram<Matchings<L>>, StepError> {
    let (output, input) = (output(context.top())?, input(context.bottom())?);
    let k = context.internal_interface();
    let injections = |sum: &Dhg<L>| {
        let (first, second) = sum.inputs().split_at(sum.node_count() - k.len());
        Ok::<_, StepError>((Matching::picking(sum, first)?, Matching::picking(sum, second)?))
    };
    let (iota_i, kappa_i) = injections(output.source())?;
    let (iota_j, kappa_j) = injections(input.source())?;
    let objects =
        [context.top(), output.source(), kappa_i.source(), input.source(), context.bottom()]
            .map(Dhg::clone);
    let arrows = [
        Arrow::new(ID_I_K, output, TOP),
        Arrow::new(ID_I, iota_i, ID_I_K),
        Arrow::new(ID_K, kappa_i, ID_I_K),
        Arrow::new(ID_J, iota_j, ID_J_K),
        Arrow::new(ID_K, kappa_j, ID_J_K),
        Arrow::new(ID_J_K, input, BOTTOM),
    ];
    let (objects, arrows) =
        ([side.objects(), &objects].concat(), [side.arrows(), &arrows].concat());
    Ok(Diagram::new(Matchings::new(), objects, arrows)?)
}

fn input<L: Label>(graph: &Dhg<L>) -> Result<Matching<L>, StepError> {
    Ok(Matching::picking(graph, graph.inputs())?)
}

fn output<L: Label>(graph: &Dhg<L>) -> Result<Matching<L>, StepError> {
    Ok(Matching::picking(graph, graph.outputs())?)
}

/// How `id_i`, `id_j` and, if the diagram has it, the graph itself lie in the graph.
fn side_cocone<L: Label>(
    graph: &Dhg<L>,
    has_side: bool,
) -> Result<Cocone<Matchings<L>>, StepError> {
    let itself = has_side.then(|| Matchings::new().identity(graph)).transpose()?;
    Ok(Cocone::new(graph.clone(), [input(graph)?, output(graph)?].into_iter().chain(itself)))
}
