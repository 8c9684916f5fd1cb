//! A law, and how to state one.

use std::fmt;

use super::{Fault, Outcome, Violation};
use crate::{Category, StrictMonoidal, Verdict};

/// Objects that a law builds from its own, such as tensors.
type Derive<'a, O> = Box<dyn Fn(&[O]) -> Vec<O> + 'a>;

type Check<'a, C> =
    Box<dyn Fn(&[<C as Category>::Object], &[<C as Category>::Morphism]) -> Outcome + 'a>;

/// An equation that should hold for all objects `A, B, …` and morphisms `f, g, …` of some shape.
pub struct Law<'a, C: Category> {
    pub(crate) category: &'a C,
    name: &'static str,
    equation: &'static str,
    /// The equation as a report shows it.
    pub(crate) statement: String,
    /// How many objects it speaks of.
    pub(crate) objects: usize,
    /// The ends of its morphisms, as positions among the objects and then the derived ones.
    pub(crate) ends: Vec<(usize, usize)>,
    /// What it calls its objects and then its morphisms, unless they go by their letters.
    #[cfg_attr(not(feature = "quickcheck"), expect(dead_code))]
    pub(crate) names: Vec<String>,
    /// A case says little if two neighbours among this many first morphisms are equal.
    pub(crate) distinct: usize,
    /// Whether every end is one of its objects, or a tensor of them.
    pub(crate) is_well_formed: bool,
    derive: Derive<'a, C::Object>,
    check: Check<'a, C>,
}

impl<'a, C: Category> Law<'a, C> {
    /// A law of your own, which the kit runs, shrinks and reports like any other.
    ///
    /// `check` gets the objects `A, B, …` and the morphisms `f, g, h, k, …`. Its patterns say how
    /// many there are, and `ends` gives the positions of each morphism's source and target among
    /// the objects. It answers with [`same`](super::same), [`refined`](super::refined) or any other
    /// verdict, and with `Verdict::Tested(0)` where a premise fails. `?` works on any error.
    ///
    /// ```
    /// use category::laws::{Law, same};
    /// use category::{Category, FiniteFunction, FiniteSets};
    ///
    /// let c = &FiniteSets;
    /// let law = Law::new(c, ("idempotence", "f ; f = f"), [(0, 0)], |[_a], [f]| {
    ///     same(c, c.compose(f.clone(), f.clone())?, f)
    /// });
    /// assert!(law.check(&[2], &[FiniteFunction::new([1, 1], 2)?]).is_ok());
    /// assert!(law.check(&[2], &[FiniteFunction::new([1, 0], 2)?]).is_err());
    /// # Ok::<(), category::FiniteSetError>(())
    /// ```
    pub fn new<const OBJECTS: usize, const MORPHISMS: usize>(
        category: &'a C,
        (name, equation): (&'static str, &'static str),
        ends: [(usize, usize); MORPHISMS],
        check: impl Fn(&[C::Object; OBJECTS], [C::Morphism; MORPHISMS]) -> Result<Verdict, Fault> + 'a,
    ) -> Self {
        let check: Check<'a, C> = Box::new(move |objects, morphisms| {
            match (objects.try_into(), <&[C::Morphism; MORPHISMS]>::try_from(morphisms)) {
                (Ok(objects), Ok(morphisms)) => check(objects, morphisms.clone()),
                _ => Err(Fault(Violation::Shape)),
            }
        });
        Self {
            category,
            name,
            equation,
            statement: equation.to_owned(),
            objects: OBJECTS,
            ends: ends.to_vec(),
            names: Vec::new(),
            distinct: 0,
            is_well_formed: ends.iter().all(|&(from, to)| from.max(to) < OBJECTS),
            derive: Box::new(|_| Vec::new()),
            check,
        }
    }

    /// As [`new`](Self::new), for named morphisms between tensors of named objects.
    ///
    /// With the objects `["A", "B"]`, the entry `("f", &[0, 1], &[])` stands for `f : A ⊗ B → I`.
    /// It is often shorter to give two term graphs to `termgraph::graph_law`, which calls this.
    pub fn monoidal(
        category: &'a C,
        (name, equation): (&'static str, &'static str),
        objects: &[&str],
        morphisms: &[(&str, &[usize], &[usize])],
        check: impl Fn(&[C::Object], &[C::Morphism]) -> Result<Verdict, Fault> + 'a,
    ) -> Self
    where
        C: StrictMonoidal,
    {
        let mut tensors: Vec<Vec<usize>> = Vec::new();
        let mut is_well_formed = true;
        let mut position = |factors: &[usize]| {
            is_well_formed &= factors.iter().all(|&factor| factor < objects.len());
            if let &[only] = factors {
                return only;
            }
            tensors.push(factors.to_vec());
            objects.len() + tensors.len() - 1
        };
        let ends = morphisms.iter().map(|(_, from, to)| (position(from), position(to))).collect();
        let derive = move |objects: &[C::Object]| {
            let tensor = |factors: &Vec<usize>| {
                let factors = factors.iter().map(|&factor| objects[factor].clone());
                factors.reduce(|a, b| category.tensor_objects(&a, &b))
            };
            tensors.iter().map(|all| tensor(all).unwrap_or_else(|| category.unit())).collect()
        };
        let names = objects.iter().chain(morphisms.iter().map(|(name, ..)| name));
        Self {
            category,
            name,
            equation,
            statement: equation.to_owned(),
            objects: objects.len(),
            ends,
            names: names.map(|&name| name.to_owned()).collect(),
            distinct: 0,
            is_well_formed,
            derive: Box::new(derive),
            check: Box::new(check),
        }
    }

    /// Makes reports show this text for the equation, which may be known only at run time.
    #[must_use]
    pub fn stated_as(self, statement: impl Into<String>) -> Self {
        Self { statement: statement.into(), ..self }
    }

    pub(super) fn with_distinct(mut self, morphisms: usize) -> Self {
        self.distinct = morphisms;
        self
    }

    /// Its name, which is also the name of its test.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The equation, with objects `A, B, C, …` and morphisms `f, g, h, k, …`.
    pub fn equation(&self) -> &'static str {
        self.equation
    }

    /// The objects, and then those that it derives from them.
    pub(crate) fn all_objects(&self, objects: &[C::Object]) -> Vec<C::Object> {
        [objects, &(self.derive)(objects)].concat()
    }

    /// Checks one instance. The verdict is `Tested(0)` if the law says nothing about it.
    ///
    /// # Errors
    /// If the law fails, or the morphisms do not go between the objects as the law needs.
    pub fn check(
        &self,
        objects: &[C::Object],
        morphisms: &[C::Morphism],
    ) -> Result<Verdict, Violation> {
        let counts = (objects.len(), morphisms.len());
        if !self.is_well_formed || counts != (self.objects, self.ends.len()) {
            return Err(Violation::Shape);
        }
        let all = self.all_objects(objects);
        let fits = |(f, &(source, target)): (&C::Morphism, &(usize, usize))| {
            self.category.source(f) == all[source] && self.category.target(f) == all[target]
        };
        if !morphisms.iter().zip(&self.ends).all(fits) {
            return Err(Violation::Shape);
        }
        match (self.check)(objects, morphisms).map_err(|fault| fault.0)? {
            Verdict::Refuted(counterexample) => Err(Violation::of(&counterexample)),
            verdict => Ok(verdict),
        }
    }
}

impl<C: Category> fmt::Debug for Law<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.statement)
    }
}
