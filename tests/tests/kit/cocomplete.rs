//! All finite colimits from a few, in categories that answer only for those few.

use tgdpo::category::{
    Arrow, Cocomplete, Cocone, ColimitError, Complement, FiniteFunction, FiniteSetError, FiniteSets,
};
use tgdpo::diagram::{Colimit, Diagrams};
use tgdpo::prelude::*;

/// Finite sets without `FiniteColimits`. `mediate` insists on the number of legs that it may meet.
#[derive(Clone, Debug)]
struct Sets(&'static [usize]);

type Built<T> = Result<T, FiniteSetError>;

fn moved<C, D>(cocone: &Cocone<C>) -> Cocone<D>
where
    C: Category<Object = usize, Morphism = FiniteFunction>,
    D: Category<Object = usize, Morphism = FiniteFunction>,
{
    Cocone::new(*cocone.apex(), cocone.legs().to_vec())
}

impl Category for Sets {
    type Object = usize;
    type Morphism = FiniteFunction;
    type Error = FiniteSetError;

    fn source(&self, f: &FiniteFunction) -> usize {
        FiniteSets.source(f)
    }

    fn target(&self, f: &FiniteFunction) -> usize {
        FiniteSets.target(f)
    }

    fn identity(&self, a: &usize) -> Built<FiniteFunction> {
        FiniteSets.identity(a)
    }

    fn compose(&self, f: FiniteFunction, g: FiniteFunction) -> Built<FiniteFunction> {
        FiniteSets.compose(f, g)
    }
}

impl Colimits for Sets {
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> Built<FiniteFunction> {
        assert!(self.0.contains(&colimit.legs().len()));
        FiniteSets.mediate(&moved(colimit), &moved(cocone))
    }
}

impl InitialObject for Sets {
    fn initial(&self) -> Built<Cocone<Self>> {
        Ok(Cocone::new(0, []))
    }
}

impl Coproducts for Sets {
    fn coproduct(&self, a: &usize, b: &usize) -> Built<Cocone<Self>> {
        Ok(moved(&FiniteSets.coproduct(a, b)?))
    }
}

impl Coequalisers for Sets {
    fn coequaliser(&self, f: &FiniteFunction, g: &FiniteFunction) -> Built<Cocone<Self>> {
        Ok(moved(&FiniteSets.coequaliser(f, g)?))
    }
}

impl Pushouts for Sets {
    fn pushout(&self, f: &FiniteFunction, g: &FiniteFunction) -> Built<Cocone<Self>> {
        self.pushout_by_coequaliser(f, g)
    }
}

impl PushoutComplements for Sets {
    fn pushout_complement(
        &self,
        f: &FiniteFunction,
        m: &FiniteFunction,
    ) -> Built<Complement<Self>> {
        FiniteSets.pushout_complement(f, m)
    }
}

impl MorphismEq for Sets {
    fn compare(&self, f: &FiniteFunction, g: &FiniteFunction) -> Verdict {
        FiniteSets.compare(f, g)
    }
}

impl Generate for Sets {
    fn object(&self, g: &mut Gen) -> usize {
        FiniteSets.object(g)
    }

    fn morphism(&self, g: &mut Gen, a: &usize, b: &usize) -> Option<FiniteFunction> {
        FiniteSets.morphism(g, a, b)
    }
}

fn by_pushouts() -> Cocomplete<Sets> {
    Cocomplete::from_pushouts(Sets(&[0, 2]))
}

fn by_coequalisers() -> Cocomplete<Sets> {
    Cocomplete::from_coequalisers(Sets(&[0, 1, 2]))
}

law_tests!(from_pushouts: finite_colimits(by_pushouts()));
law_tests!(from_coequalisers: finite_colimits(by_coequalisers()));
law_tests!(complements: pushout_complements(by_coequalisers()));
law_tests!(diagrams: pushout_complements(Diagrams::new(by_pushouts())));
law_tests!(colimit: functor(Colimit::new(by_pushouts())));
law_tests!(matchings: finite_colimits(Cocomplete::from_pushouts(Matchings::<crate::support::Op>::new())));

#[test]
fn what_does_not_fit_is_refused() {
    let c = by_pushouts();
    let f = FiniteFunction::new([0, 0], 1).unwrap();
    let astray = c.colimit(&[2, 1], &[Arrow::new(0, f.clone(), 1), Arrow::new(0, f.clone(), 5)]);
    assert_eq!(astray.unwrap_err(), ColimitError::Arrow(1));
    let (quotient, whole) = (Cocone::new(1, [f]), Cocone::new(2, c.identity(&2)));
    assert_eq!(c.mediate(&quotient, &c.initial().unwrap()), Err(ColimitError::Legs));
    assert_eq!(c.mediate(&quotient, &whole), Err(FiniteSetError::NoMediator.into()));
}
