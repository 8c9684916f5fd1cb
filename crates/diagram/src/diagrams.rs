//! The category of diagrams. Its colimits are those of the underlying graphs.

use category::{
    Arrow, Category, Cocone, Colimits, Complement, FiniteColimits, FiniteFunction, FiniteSets,
    MorphismEq, MorphismResult, PushoutComplements, Verdict,
};

use crate::{Diagram, DiagramError, RigidHomomorphism};

/// The category of [`Diagram`]s over `C` and [`RigidHomomorphism`]s.
///
/// It has all finite colimits, and pushout complements, whether or not `C` has any: they glue and
/// cut the shapes, and the labels come along.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Diagrams<C>(pub(crate) C);

impl<C> Diagrams<C> {
    /// The category of diagrams over `base`.
    pub const fn new(base: C) -> Self {
        Self(base)
    }
}

/// The two sets that a shape consists of.
#[derive(Clone, Copy)]
enum Part {
    Objects,
    Arrows,
}

impl Part {
    const BOTH: [Self; 2] = [Self::Objects, Self::Arrows];

    fn set<C: Category>(self, diagram: &Diagram<C>) -> usize {
        match self {
            Self::Objects => diagram.objects().len(),
            Self::Arrows => diagram.arrows().len(),
        }
    }

    fn function<C: Category>(self, h: &RigidHomomorphism<C>) -> FiniteFunction {
        match self {
            Self::Objects => h.objects.clone(),
            Self::Arrows => h.arrows.clone(),
        }
    }
}

fn between<C: Category>(
    source: &Diagram<C>,
    [objects, arrows]: [FiniteFunction; 2],
    target: &Diagram<C>,
) -> RigidHomomorphism<C> {
    RigidHomomorphism { source: source.clone(), target: target.clone(), objects, arrows }
}

fn require(condition: bool) -> Result<(), DiagramError> {
    if condition { Ok(()) } else { Err(DiagramError::Mismatch) }
}

impl<C: MorphismEq> Category for Diagrams<C> {
    type Object = Diagram<C>;
    type Morphism = RigidHomomorphism<C>;
    type Error = DiagramError;

    fn source(&self, h: &RigidHomomorphism<C>) -> Diagram<C> {
        h.source.clone()
    }

    fn target(&self, h: &RigidHomomorphism<C>) -> Diagram<C> {
        h.target.clone()
    }

    fn identity(&self, diagram: &Diagram<C>) -> MorphismResult<Self> {
        let [objects, arrows] = Part::BOTH.map(|part| FiniteSets.identity(&part.set(diagram)));
        Ok(between(diagram, [objects?, arrows?], diagram))
    }

    fn compose(&self, h: RigidHomomorphism<C>, k: RigidHomomorphism<C>) -> MorphismResult<Self> {
        require(h.target == k.source)?;
        let [objects, arrows] =
            Part::BOTH.map(|part| FiniteSets.compose(part.function(&h), part.function(&k)));
        Ok(between(&h.source, [objects?, arrows?], &k.target))
    }
}

impl<C: MorphismEq> MorphismEq for Diagrams<C> {
    fn compare(&self, h: &RigidHomomorphism<C>, k: &RigidHomomorphism<C>) -> Verdict {
        Verdict::exact(h, k)
    }
}

impl<C: MorphismEq> Colimits for Diagrams<C> {
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> MorphismResult<Self> {
        for (ours, theirs) in colimit.legs().iter().zip(cocone.legs()) {
            require(ours.source == theirs.source)?;
            require((&ours.target, &theirs.target) == (colimit.apex(), cocone.apex()))?;
        }
        let [objects, arrows] = Part::BOTH.map(|part| {
            let [colimit, cocone] = [colimit, cocone].map(|cocone| {
                let legs = cocone.legs().iter().map(|leg| part.function(leg));
                Cocone::new(part.set(cocone.apex()), legs)
            });
            FiniteSets.mediate(&colimit, &cocone)
        });
        Ok(between(colimit.apex(), [objects?, arrows?], cocone.apex()))
    }
}

impl<C: MorphismEq + Clone> FiniteColimits for Diagrams<C> {
    fn colimit(
        &self,
        diagrams: &[Diagram<C>],
        homomorphisms: &[Arrow<RigidHomomorphism<C>>],
    ) -> Result<Cocone<Self>, DiagramError> {
        require(homomorphisms.iter().all(|h| h.fits(self, diagrams)))?;
        let [objects, arrows] = Part::BOTH.map(|part| {
            let sets: Vec<usize> = diagrams.iter().map(|diagram| part.set(diagram)).collect();
            let functions = homomorphisms.iter();
            let functions =
                functions.map(|h| Arrow::new(h.source(), part.function(h.morphism()), h.target()));
            FiniteSets.colimit(&sets, &functions.collect::<Vec<_>>())
        });
        let shapes = [objects?, arrows?];
        let leg = |position: usize| shapes.each_ref().map(|shape| shape.legs()[position].clone());

        // Each class takes its label from its first member, and those come in order.
        let (mut objects, mut arrows) = (Vec::new(), Vec::new());
        for (position, diagram) in diagrams.iter().enumerate() {
            let [places, classes] = leg(position);
            for (object, &class) in diagram.objects().iter().zip(places.values()) {
                objects.extend((class == objects.len()).then(|| object.clone()));
            }
            for (arrow, &class) in diagram.arrows().iter().zip(classes.values()) {
                let [source, target] = [arrow.source(), arrow.target()].map(|a| places.values()[a]);
                let moved = || Arrow::new(source, arrow.morphism().clone(), target);
                arrows.extend((class == arrows.len()).then(moved));
            }
        }
        let apex = Diagram::new(self.0.clone(), objects, arrows)?;
        let legs =
            diagrams.iter().enumerate().map(|(at, diagram)| between(diagram, leg(at), &apex));
        Ok(Cocone::new(apex.clone(), legs))
    }
}

impl<C: MorphismEq + Clone> PushoutComplements for Diagrams<C> {
    fn pushout_complement(
        &self,
        phi: &RigidHomomorphism<C>,
        m: &RigidHomomorphism<C>,
    ) -> Result<Complement<Self>, DiagramError> {
        require(phi.target == m.source)?;
        let (chi_objects, objects) = FiniteSets.pushout_complement(&phi.objects, &m.objects)?;
        let (chi_arrows, arrows) = FiniteSets.pushout_complement(&phi.arrows, &m.arrows)?;
        let keep = |&position: &usize| {
            let arrow = &m.target.arrows()[position];
            match [arrow.source(), arrow.target()].map(|end| objects.values().binary_search(&end)) {
                [Ok(source), Ok(target)] => {
                    Ok(Arrow::new(source, arrow.morphism().clone(), target))
                }
                _ => Err(DiagramError::Dangling(position)),
            }
        };
        let kept_arrows: Vec<_> = arrows.values().iter().map(keep).collect::<Result<_, _>>()?;
        let kept_objects = objects.values().iter().map(|&at| m.target.objects()[at].clone());
        let host = Diagram::new(self.0.clone(), kept_objects, kept_arrows)?;
        let chi = between(&phi.source, [chi_objects, chi_arrows], &host);
        Ok((chi, between(&host, [objects, arrows], &m.target)))
    }
}
