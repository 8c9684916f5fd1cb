//! Drawing one instance of a law, and shrinking it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Gen, Generate, below};
use crate::Verdict;
use crate::laws::{Law, Violation};

/// How often to start again when two objects have no morphism between them.
const DRAWS: usize = 50;
/// How many parts to draw again while shrinking.
const REDRAWS: usize = 300;

pub(super) struct Case<C: Generate> {
    objects: Vec<C::Object>,
    morphisms: Vec<C::Morphism>,
}

/// Turns a panic in the user's code into a violation, so that the report names law and seed.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T, Violation>) -> Result<T, Violation> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Violation::Undefined(format!("panic: {text}")))
    })
}

impl<C: Generate> Case<C> {
    pub(super) fn draw(law: &Law<'_, C>, g: &mut Gen) -> Option<Self> {
        (0..DRAWS).find_map(|draw| {
            // An object always has a morphism to itself, so the last draws use just one.
            let only = (draw + 5 >= DRAWS).then(|| law.category.object(g));
            Self::complete(law, g, vec![only; law.objects], vec![None; law.ends.len()])
        })
    }

    /// Draws the parts that are missing.
    fn complete(
        law: &Law<'_, C>,
        g: &mut Gen,
        mut objects: Vec<Option<C::Object>>,
        mut morphisms: Vec<Option<C::Morphism>>,
    ) -> Option<Self> {
        let c = law.category;
        for (&(from, to), morphism) in law.ends.iter().zip(&mut morphisms) {
            if from != to && from.max(to) < law.objects && objects[to].is_none() {
                let source = objects[from].get_or_insert_with(|| c.object(g));
                let f = c.morphism_from(g, source)?;
                objects[to] = Some(c.target(&f));
                *morphism = Some(f);
            }
        }
        let objects: Vec<C::Object> =
            objects.into_iter().map(|object| object.unwrap_or_else(|| c.object(g))).collect();
        let all = [objects.clone(), (law.derive)(c, &objects)].concat();
        let morphisms = law.ends.iter().zip(morphisms).map(|(&(from, to), morphism)| {
            morphism.or_else(|| c.morphism(g, &all[from], &all[to]))
        });
        Some(Self { morphisms: morphisms.collect::<Option<_>>()?, objects })
    }

    pub(super) fn check(&self, law: &Law<'_, C>) -> Result<Verdict, Violation> {
        guarded(|| law.check(&self.objects, &self.morphisms))
    }

    /// Each part with its name in the equation.
    fn describe(&self) -> Vec<(char, String)> {
        let objects = ('A'..).zip(self.objects.iter().map(|object| format!("{object:?}")));
        let morphisms = "fghkl".chars().zip(self.morphisms.iter().map(|f| format!("{f:?}")));
        objects.chain(morphisms).collect()
    }

    /// Shorter text first, then earlier text, which puts 1 before 7.
    fn weight(&self) -> (usize, Vec<(char, String)>) {
        let parts = self.describe();
        (parts.iter().map(|(_, text)| text.len()).sum(), parts)
    }

    /// The same case with one part drawn again, or all of them.
    fn vary(&self, law: &Law<'_, C>, g: &mut Gen) -> Option<Self> {
        let mut objects: Vec<_> = self.objects.iter().cloned().map(Some).collect();
        let mut morphisms: Vec<_> = self.morphisms.iter().cloned().map(Some).collect();
        let part = below(g, objects.len() + morphisms.len() + 1);
        if part < objects.len() {
            objects[part] = Some(law.category.object(g));
            for (&(from, to), morphism) in law.ends.iter().zip(&mut morphisms) {
                morphism.take_if(|_| from == part || to == part || from.max(to) >= law.objects);
            }
        } else if let Some(morphism) = morphisms.get_mut(part - objects.len()) {
            *morphism = None;
        } else {
            return Self::draw(law, g);
        }
        Self::complete(law, g, objects, morphisms)
    }

    /// The cases in which the category's own shrinker has made one morphism simpler.
    fn simpler(&self, law: &Law<'_, C>) -> Vec<Self> {
        let mut cases: Vec<Self> = Vec::new();
        for (position, f) in self.morphisms.iter().enumerate() {
            for simpler in law.category.shrink(f) {
                let mut morphisms = self.morphisms.clone();
                morphisms[position] = simpler;
                cases.push(Self { objects: self.objects.clone(), morphisms });
            }
        }
        cases
    }

    /// A small case that still fails, described, and how it fails.
    pub(super) fn shrink(
        self,
        law: &Law<'_, C>,
        violation: Violation,
        g: &mut Gen,
    ) -> (Vec<(char, String)>, Violation) {
        let mut best = (self, violation);
        let mut improve = |candidates: &mut dyn FnMut(&Self) -> Vec<Self>| -> bool {
            let weight = best.0.weight();
            let candidates = guarded(|| Ok(candidates(&best.0))).unwrap_or_default();
            let mut smaller = candidates.into_iter().filter(|case| case.weight() < weight);
            let failing = smaller.find_map(|case| {
                let violation = case.check(law).err().filter(|found| *found != Violation::Shape)?;
                Some((case, violation))
            });
            failing.map(|found| best = found).is_some()
        };
        let size = g.size();
        for redraw in 0..REDRAWS {
            let mut g = Gen::from_size_and_seed(1 + redraw % size, below(g, usize::MAX) as u64);
            improve(&mut |case| case.vary(law, &mut g).into_iter().collect());
        }
        while improve(&mut |case| case.simpler(law)) {}
        (best.0.describe(), best.1)
    }
}
