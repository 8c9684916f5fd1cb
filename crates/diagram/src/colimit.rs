//! The COLIMIT functor.

use category::{Cocone, FiniteColimits, Functor, MorphismEq, PreservesPushouts};

use crate::{Diagram, Diagrams, RigidHomomorphism};

/// The paper's COLIMIT: the functor from [`Diagrams<C>`] to `C` that glues each diagram together.
///
/// It keeps pushouts, which is why a rewrite step keeps its context (Theorem 4.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Colimit<C>(Diagrams<C>);

impl<C: FiniteColimits> Colimit<C> {
    /// The functor into `base`.
    pub const fn new(base: C) -> Self {
        Self(Diagrams(base))
    }

    /// The image of a diagram, with a leg from each of its objects.
    ///
    /// # Errors
    /// If the base category cannot build it.
    pub fn cocone(&self, diagram: &Diagram<C>) -> Result<Cocone<C>, C::Error> {
        self.0.0.colimit(diagram.objects(), diagram.arrows())
    }

    /// The image of `h`, given the [`cocone`](Self::cocone)s of its source and target. This saves
    /// building a colimit again for each homomorphism that meets it.
    ///
    /// # Errors
    /// If the cocones are not those of `h`'s ends, as far as the base category notices.
    pub fn induced(
        &self,
        source: &Cocone<C>,
        h: &RigidHomomorphism<C>,
        target: &Cocone<C>,
    ) -> Result<C::Morphism, C::Error> {
        let legs = h.objects().iter().filter_map(|&object| target.legs().get(object).cloned());
        self.0.0.mediate(source, &Cocone::new(target.apex().clone(), legs))
    }
}

impl<C: FiniteColimits + MorphismEq> Functor for Colimit<C> {
    type Source = Diagrams<C>;
    type Target = C;
    type Error = C::Error;

    fn source(&self) -> &Diagrams<C> {
        &self.0
    }

    fn target(&self) -> &C {
        &self.0.0
    }

    fn map_object(&self, diagram: &Diagram<C>) -> Result<C::Object, C::Error> {
        Ok(self.cocone(diagram)?.apex().clone())
    }

    fn map_morphism(&self, h: &RigidHomomorphism<C>) -> Result<C::Morphism, C::Error> {
        self.induced(&self.cocone(h.source())?, h, &self.cocone(h.target())?)
    }
}

impl<C: FiniteColimits + MorphismEq + Clone> PreservesPushouts for Colimit<C> {}
