//! Drawing one instance of a law, and shrinking it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::report::Part;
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
            let mut case =
                Self::complete(law, g, vec![only; law.objects], vec![None; law.ends.len()])?;
            // A simpler morphism may lie above or below the one that it came from.
            if law.distinct > 0 && below(g, 2) == 0 {
                case.morphisms[..law.distinct].reverse();
            }
            Some(case)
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
        let all = law.all_objects(&objects);
        let mut drawn: Vec<C::Morphism> = Vec::new();
        for (&(from, to), morphism) in law.ends.iter().zip(morphisms) {
            // Two morphisms that are drawn apart are seldom ordered.
            let is_related = drawn.len() < law.distinct && below(g, 4) > 0;
            let f = morphism
                .or_else(|| g.choose(&c.shrink(drawn.last().filter(|_| is_related)?)).cloned())
                .or_else(|| c.morphism(g, &all[from], &all[to]))?;
            drawn.push(f);
        }
        Some(Self { objects, morphisms: drawn })
    }

    /// Whether the case says little. `first` is the first object that the law has met.
    pub(super) fn is_trivial(&self, law: &Law<'_, C>, first: &mut Option<C::Object>) -> bool {
        let c = law.category;
        if self.morphisms.is_empty() {
            let is_first = |a: &C::Object| a == first.get_or_insert_with(|| a.clone());
            return !self.objects.is_empty() && self.objects.iter().all(is_first);
        }
        let is_identity = |f: &C::Morphism| {
            c.source(f) == c.target(f) && c.identity(&c.source(f)).is_ok_and(|id| c.equal(f, &id))
        };
        let is_trivial = || {
            self.morphisms[..law.distinct].windows(2).any(|pair| c.equal(&pair[0], &pair[1]))
                || self.morphisms.iter().all(is_identity)
        };
        guarded(|| Ok(is_trivial())).unwrap_or(false)
    }

    pub(super) fn check(&self, law: &Law<'_, C>) -> Result<Verdict, Violation> {
        guarded(|| law.check(&self.objects, &self.morphisms))
    }

    /// The objects and then the morphisms, as text.
    fn describe(&self) -> Vec<String> {
        let objects = self.objects.iter().map(|object| format!("{object:?}"));
        objects.chain(self.morphisms.iter().map(|f| format!("{f:?}"))).collect()
    }

    /// Shorter text first, then earlier text, which puts 1 before 7.
    fn weight(&self) -> (usize, Vec<String>) {
        let parts = self.describe();
        (parts.iter().map(String::len).sum(), parts)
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
    ) -> (Vec<Part>, Violation) {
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
        let objects = ('A'..='Z').chain('Α'..).take(law.objects);
        let letters = objects.chain("fghklmnpqrstuvw".chars()).chain('α'..);
        let parts = letters.zip(best.0.describe()).enumerate().map(|(at, (letter, text))| {
            let name = law.names.get(at).cloned().unwrap_or_else(|| letter.to_string());
            Part { letter, name, text }
        });
        (parts.collect(), best.1)
    }
}
