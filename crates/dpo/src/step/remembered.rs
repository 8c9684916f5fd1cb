//! COLIMIT, with a memory.

use std::cell::RefCell;

use category::{Category, Cocone, Functor, PreservesPushouts};
use diagram::{Colimit, Diagram, Diagrams, RigidHomomorphism};
use termgraph::{Dhg, Label, Matching, Matchings};

type Error<L> = <Matchings<L> as Category>::Error;

type Known<L> = (Diagram<Matchings<L>>, Cocone<Matchings<L>>);

/// The [`Colimit`] functor, which glues each diagram only once. A step asks for each of its six
/// up to four times, and three of them are as large as the graph.
pub(super) struct RememberedColimit<L: Label> {
    colimit: Colimit<Matchings<L>>,
    known: RefCell<Vec<Known<L>>>,
}

impl<L: Label> RememberedColimit<L> {
    pub(super) fn new() -> Self {
        Self { colimit: Colimit::new(Matchings::new()), known: RefCell::default() }
    }

    /// As [`Colimit::cocone`].
    pub(super) fn cocone(
        &self,
        diagram: &Diagram<Matchings<L>>,
    ) -> Result<Cocone<Matchings<L>>, Error<L>> {
        let mut known = self.known.borrow_mut();
        if let Some((_, cocone)) = known.iter().find(|(other, _)| other == diagram) {
            return Ok(cocone.clone());
        }
        let cocone = self.colimit.cocone(diagram)?;
        known.push((diagram.clone(), cocone.clone()));
        Ok(cocone)
    }
}

impl<L: Label> Functor for RememberedColimit<L> {
    type Source = Diagrams<Matchings<L>>;
    type Target = Matchings<L>;
    type Error = Error<L>;

    fn source(&self) -> &Self::Source {
        self.colimit.source()
    }

    fn target(&self) -> &Self::Target {
        self.colimit.target()
    }

    fn map_object(&self, diagram: &Diagram<Matchings<L>>) -> Result<Dhg<L>, Error<L>> {
        Ok(self.cocone(diagram)?.apex().clone())
    }

    fn map_morphism(&self, h: &RigidHomomorphism<Matchings<L>>) -> Result<Matching<L>, Error<L>> {
        self.colimit.induced(&self.cocone(h.source())?, h, &self.cocone(h.target())?)
    }
}

impl<L: Label> PreservesPushouts for RememberedColimit<L> {}
