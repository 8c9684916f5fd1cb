//! The rewrite step, factored through a double pushout of diagrams (Theorem 4.4).

use std::ops::Deref;

use category::{Arrow, Category, Cocone, Colimits, DoublePushout};
use diagram::{Colimit, Diagram, Diagrams, RigidHomomorphism};
use termgraph::{Dhg, Homomorphism, Label, Matching, Matchings, NodeId, Symbol, TermGraph};

use crate::step::double_pushout::{ENDS, with_interface};
use crate::{Context, ImageContext, Redex, Rule, StepError, TermGraphDpo};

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
/// `L` out, and a pushout puts `R` in. [`Colimit`] keeps pushouts, so its image is the double
/// pushout of graphs, and `B ≅ A1 ; (R ⊗ id_k) ; A2` (Theorem 4.4).
#[derive(Clone, Debug)]
pub struct Step<L: Label = Symbol> {
    graphs: TermGraphDpo<L>,
    diagrams: DoublePushout<Diagrams<Matchings<L>>>,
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
        let (left, right, a) = (self.redex.rule.left(), &self.redex.right, &self.unshared.graph);
        let (c, colimit) = (Matchings::new(), Colimit::new(Matchings::new()));

        // The double pushout of diagrams.
        let (l, r) = (side_diagram(left)?, side_diagram(right)?);
        let g = Diagram::new(c.clone(), l.objects()[..SIDE].to_vec(), [])?;
        let phi = RigidHomomorphism::new(&g, &l, [ID_I, ID_J], [])?;
        let psi = RigidHomomorphism::new(&g, &r, [ID_I, ID_J], [])?;
        let m1 =
            RigidHomomorphism::new(&l, &context_diagram(&self, &l)?, [ID_I, ID_J, SIDE], [0, 1])?;
        let d = DoublePushout::new(&Diagrams::new(c.clone()), phi, psi, m1)?;

        // Its image under COLIMIT.
        let six = [&l, &g, &r, d.m1().target(), d.chi().target(), d.result()];
        let [l, g, r, whole, h, b] = six.map(|diagram| colimit.cocone(diagram));
        let cocones = [l?, g?, r?, whole?, h?, b?];
        let seven = [d.phi(), d.psi(), d.m1(), d.chi(), d.m2(), d.xi(), d.omega()];
        let [phi, psi, m1, chi, m2, xi, omega] = std::array::from_fn(|arrow| {
            colimit.induced(&cocones[ENDS[arrow].0], seven[arrow], &cocones[ENDS[arrow].1])
        });

        // The upper three colimits are L, ⊥ and R, and the fourth is A.
        let [l, g, r, whole, h, b] = &cocones;
        let bottom = Homomorphism::from_bottom(left).source().clone();
        let corners = [
            c.mediate(l, &side_cocone(left, true)?)?,
            c.mediate(g, &side_cocone(&bottom, false)?)?,
            c.mediate(r, &side_cocone(right, true)?)?,
            c.mediate(whole, &self.cocone()?)?,
            interface(h, |object| d.xi().objects().iter().position(|&image| image == object))?,
            interface(b, |object| {
                let in_host = d.xi().objects().iter().position(|&image| image == object)?;
                d.omega().objects().get(in_host).copied()
            })?,
        ];
        let arrows = [phi?, psi?, m1?, chi?, m2?, xi?, omega?];
        let graphs = TermGraphDpo::transport(arrows, corners, [left, right, a])?;
        Ok(Step { graphs, diagrams: d, context: self })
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

/// Gives a colimit its inputs along the leg from the top part, and its outputs along the leg from
/// the bottom part. `position` says where an object of the context's diagram has gone.
fn interface<L: Label>(
    colimit: &Cocone<Matchings<L>>,
    position: impl Fn(usize) -> Option<usize>,
) -> Result<Matching<L>, StepError> {
    let leg = |part: usize| {
        position(part).and_then(|at| colimit.legs().get(at)).ok_or(StepError::NotAnImageContext)
    };
    with_interface(colimit.apex(), leg(TOP)?.inputs(), leg(BOTTOM)?.outputs())
}
