//! Diagrams and their rigid homomorphisms.

use std::fmt;
use std::sync::Arc;

use category::{Arrow, Category, FiniteFunction, FiniteSetError, MorphismEq};

/// A finite graph whose vertices are labelled with objects of `C`, and whose arrows with morphisms
/// between those. It need not commute. Cloning takes constant time.
pub struct Diagram<C: Category>(Arc<Labels<C>>);

struct Labels<C: Category> {
    /// Kept so that `==` can compare morphisms.
    category: C,
    objects: Vec<C::Object>,
    arrows: Vec<Arrow<C::Morphism>>,
}

/// Why a diagram, a rigid homomorphism or a colimit of them cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DiagramError {
    /// The morphism of the arrow at this position does not go between the objects at its ends.
    #[error("arrow {0} does not fit the objects at its ends")]
    IllTyped(usize),
    /// The maps do not give one image for each object and arrow.
    #[error("the maps do not go from the source diagram to the target diagram")]
    NotAMap,
    /// The object at this position differs from its image.
    #[error("object {0} differs from its image")]
    Object(usize),
    /// The arrow at this position differs from its image, or its ends do not go to the image's.
    #[error("arrow {0} differs from its image")]
    Arrow(usize),
    /// Homomorphisms do not meet in the diagrams that the construction needs.
    #[error("the homomorphisms do not meet in the same diagram")]
    Mismatch,
    /// The arrow at this position would be kept, but an object at its ends deleted.
    #[error("arrow {0} would dangle")]
    Dangling(usize),
    /// The construction fails on the sets of objects or of arrows.
    #[error(transparent)]
    Shape(#[from] FiniteSetError),
}

impl<C: Category> Diagram<C> {
    /// The diagram with these objects, and arrows between their positions.
    ///
    /// # Errors
    /// If an arrow does not fit the objects at its ends.
    pub fn new(
        category: C,
        objects: impl IntoIterator<Item = C::Object>,
        arrows: impl IntoIterator<Item = Arrow<C::Morphism>>,
    ) -> Result<Self, DiagramError> {
        let objects: Vec<C::Object> = objects.into_iter().collect();
        let arrows: Vec<Arrow<C::Morphism>> = arrows.into_iter().collect();
        match arrows.iter().position(|arrow| !arrow.fits(&category, &objects)) {
            Some(position) => Err(DiagramError::IllTyped(position)),
            None => Ok(Self(Arc::new(Labels { category, objects, arrows }))),
        }
    }

    /// The objects, in order.
    pub fn objects(&self) -> &[C::Object] {
        &self.0.objects
    }

    /// The arrows, in order.
    pub fn arrows(&self) -> &[Arrow<C::Morphism>] {
        &self.0.arrows
    }
}

impl<C: MorphismEq> Diagram<C> {
    /// Whether `image` is `arrow` with its ends moved by `objects`.
    pub(crate) fn carries(
        &self,
        objects: impl Fn(usize) -> usize,
        arrow: &Arrow<C::Morphism>,
        image: &Arrow<C::Morphism>,
    ) -> bool {
        (objects(arrow.source()), objects(arrow.target())) == (image.source(), image.target())
            && self.0.category.equal(arrow.morphism(), image.morphism())
    }
}

impl<C: Category> Clone for Diagram<C> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// The same objects and arrows, in the same order.
impl<C: MorphismEq> PartialEq for Diagram<C> {
    fn eq(&self, other: &Self) -> bool {
        let mut arrows = self.arrows().iter().zip(other.arrows());
        Arc::ptr_eq(&self.0, &other.0)
            || self.objects() == other.objects()
                && self.arrows().len() == other.arrows().len()
                && arrows.all(|(ours, theirs)| self.carries(|object| object, ours, theirs))
    }
}

impl<C: Category> fmt::Debug for Diagram<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut diagram = f.debug_struct("Diagram");
        diagram.field("objects", &self.objects()).field("arrows", &self.arrows()).finish()
    }
}

/// A map of diagrams whose components are all identities: a graph homomorphism that keeps labels.
pub struct RigidHomomorphism<C: Category> {
    pub(crate) source: Diagram<C>,
    pub(crate) target: Diagram<C>,
    pub(crate) objects: FiniteFunction,
    pub(crate) arrows: FiniteFunction,
}

impl<C: MorphismEq> RigidHomomorphism<C> {
    /// The homomorphism that sends the objects and arrows of `source` to these positions.
    ///
    /// # Errors
    /// If an image is missing, or differs from its original.
    pub fn new(
        source: &Diagram<C>,
        target: &Diagram<C>,
        objects: impl IntoIterator<Item = usize>,
        arrows: impl IntoIterator<Item = usize>,
    ) -> Result<Self, DiagramError> {
        let function = |values: &mut dyn Iterator<Item = usize>, from: usize, to: usize| {
            let function = FiniteFunction::new(values.take(from + 1), to).ok();
            function.filter(|f| f.values().len() == from).ok_or(DiagramError::NotAMap)
        };
        let (ours, theirs) = (source.objects(), target.objects());
        let objects = function(&mut objects.into_iter(), ours.len(), theirs.len())?;
        if let Some(position) =
            ours.iter().zip(objects.values()).position(|(a, &b)| *a != theirs[b])
        {
            return Err(DiagramError::Object(position));
        }
        let (ours, theirs) = (source.arrows(), target.arrows());
        let arrows = function(&mut arrows.into_iter(), ours.len(), theirs.len())?;
        let carries = |(f, &g): (_, &usize)| source.carries(|a| objects.values()[a], f, &theirs[g]);
        match ours.iter().zip(arrows.values()).position(|pair| !carries(pair)) {
            Some(position) => Err(DiagramError::Arrow(position)),
            None => Ok(Self { source: source.clone(), target: target.clone(), objects, arrows }),
        }
    }
}

impl<C: Category> RigidHomomorphism<C> {
    /// The diagram that it maps from.
    pub fn source(&self) -> &Diagram<C> {
        &self.source
    }

    /// The diagram that it maps to.
    pub fn target(&self) -> &Diagram<C> {
        &self.target
    }

    /// The position of the image of each object.
    pub fn objects(&self) -> &[usize] {
        self.objects.values()
    }

    /// The position of the image of each arrow.
    pub fn arrows(&self) -> &[usize] {
        self.arrows.values()
    }
}

impl<C: Category> Clone for RigidHomomorphism<C> {
    fn clone(&self) -> Self {
        let (source, target) = (self.source.clone(), self.target.clone());
        Self { source, target, objects: self.objects.clone(), arrows: self.arrows.clone() }
    }
}

impl<C: MorphismEq> PartialEq for RigidHomomorphism<C> {
    fn eq(&self, other: &Self) -> bool {
        (&self.objects, &self.arrows, &self.source, &self.target)
            == (&other.objects, &other.arrows, &other.source, &other.target)
    }
}

impl<C: Category> fmt::Debug for RigidHomomorphism<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RigidHomomorphism")
            .field("source", &self.source)
            .field("target", &self.target)
            .field("objects", &self.objects())
            .field("arrows", &self.arrows())
            .finish()
    }
}
