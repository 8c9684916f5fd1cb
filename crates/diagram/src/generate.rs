//! Random diagrams and rigid homomorphisms, for the law-testing kit.

use category::Arrow;
use category::kit::{Gen, Generate, below};

use crate::{Diagram, Diagrams, RigidHomomorphism};

impl<C: Generate + Clone> Diagrams<C> {
    /// A diagram that starts with these objects and arrows, and has up to `g.size()` more of each.
    fn grow(
        &self,
        g: &mut Gen,
        mut objects: Vec<C::Object>,
        mut arrows: Vec<Arrow<C::Morphism>>,
    ) -> Option<Diagram<C>> {
        let c = &self.0;
        for _ in 0..below(g, g.size() + 1) {
            let (from, to) = (below(g, objects.len()), below(g, objects.len()));
            match below(g, 5).min(4 * objects.len()) {
                0 => objects.push(c.object(g)),
                1 => objects.push(objects[from].clone()),
                2 => arrows.extend(
                    c.morphism(g, &objects[from], &objects[to]).map(|f| Arrow::new(from, f, to)),
                ),
                3 => arrows.extend(g.choose(&arrows).cloned()),
                _ => {
                    let Some(f) = c.morphism_from(g, &objects[from]) else { continue };
                    objects.push(c.target(&f));
                    arrows.push(Arrow::new(from, f, objects.len() - 1));
                }
            }
        }
        Diagram::new(c.clone(), objects, arrows).ok()
    }
}

impl<C: Generate + Clone> Generate for Diagrams<C> {
    fn object(&self, g: &mut Gen) -> Diagram<C> {
        let empty =
            || Diagram::new(self.0.clone(), [], []).expect("no arrow is there to be ill typed");
        self.grow(g, Vec::new(), Vec::new()).unwrap_or_else(empty)
    }

    /// It guesses a few times, and so may miss a homomorphism that exists.
    fn morphism(
        &self,
        g: &mut Gen,
        a: &Diagram<C>,
        b: &Diagram<C>,
    ) -> Option<RigidHomomorphism<C>> {
        (0..10).find_map(|_| {
            let mut choose = |count: usize, fits: &dyn Fn(usize) -> bool| {
                g.choose(&(0..count).filter(|&at| fits(at)).collect::<Vec<usize>>()).copied()
            };
            let objects = a
                .objects()
                .iter()
                .map(|ours| choose(b.objects().len(), &|at| b.objects()[at] == *ours));
            let objects: Vec<usize> = objects.collect::<Option<_>>()?;
            let arrows = a.arrows().iter().map(|ours| {
                choose(b.arrows().len(), &|at| a.carries(|x| objects[x], ours, &b.arrows()[at]))
            });
            let arrows: Vec<usize> = arrows.collect::<Option<_>>()?;
            RigidHomomorphism::new(a, b, objects, arrows).ok()
        })
    }

    /// It identifies some equal objects and arrows, and adds objects and arrows.
    fn morphism_from(&self, g: &mut Gen, a: &Diagram<C>) -> Option<RigidHomomorphism<C>> {
        let (mut objects, mut places): (Vec<C::Object>, Vec<usize>) = (Vec::new(), Vec::new());
        for object in a.objects() {
            let twin =
                objects.iter().position(|other| other == object).filter(|_| below(g, 2) == 0);
            places.push(twin.unwrap_or(objects.len()));
            objects.extend(twin.is_none().then(|| object.clone()));
        }
        let (mut arrows, mut classes): (Vec<Arrow<C::Morphism>>, Vec<usize>) = Default::default();
        for f in a.arrows() {
            let carried = |other: &Arrow<C::Morphism>| a.carries(|x| places[x], f, other);
            let twin = arrows.iter().position(carried).filter(|_| below(g, 2) == 0);
            classes.push(twin.unwrap_or(arrows.len()));
            let moved = || Arrow::new(places[f.source()], f.morphism().clone(), places[f.target()]);
            arrows.extend(twin.is_none().then(moved));
        }
        RigidHomomorphism::new(a, &self.grow(g, objects, arrows)?, places, classes).ok()
    }

    fn remarks(&self) -> Vec<String> {
        self.0.remarks()
    }
}
