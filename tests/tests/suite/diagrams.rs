//! Diagrams and COLIMIT, over finite sets and over matchings.

use tgdpo::category::{Arrow, Cocone, FiniteFunction, FiniteSets};
use tgdpo::diagram::{Colimit, Diagram, DiagramError, Diagrams, RigidHomomorphism};
use tgdpo::prelude::*;

use crate::support::{Op, Seed, for_all, is_pushout};

law_tests!(over_sets: category(Diagrams::new(FiniteSets)));
law_tests!(colimits: finite_colimits(Diagrams::new(FiniteSets)));
law_tests!(complements: pushout_complements(Diagrams::new(FiniteSets)));
law_tests!(colimit_of_sets: functor(Colimit::new(FiniteSets)));
law_tests!(colimit_of_matchings: functor(Colimit::new(Matchings::<Op>::new())));

fn check_that_colimit_keeps_pushouts<C: FiniteColimits + Generate + Clone>(base: C) {
    for_all(150, |seed: &Seed, reach| {
        let (diagrams, colimit, g) =
            (Diagrams::new(base.clone()), Colimit::new(base.clone()), &mut seed.generator());
        let shared = diagrams.object(g);
        let [h, k] = [(); 2].map(|()| diagrams.morphism_from(g, &shared).unwrap());
        let pushout = diagrams.pushout(&h, &k).unwrap();
        reach.case("glues along an arrow", !shared.arrows().is_empty());
        reach
            .case("identifies objects", !itertools::Itertools::all_unique(&mut h.objects().iter()));
        reach.case(
            "both add arrows",
            [&h, &k].iter().all(|leg| leg.target().arrows().len() > shared.arrows().len()),
        );

        let image = |h| colimit.map_morphism(h).unwrap();
        let theirs = Cocone::new(
            colimit.map_object(pushout.apex()).unwrap(),
            pushout.legs().iter().map(image),
        );
        let ours = base.pushout(&image(&h), &image(&k)).unwrap();
        let (there, back) =
            (base.mediate(&ours, &theirs).unwrap(), base.mediate(&theirs, &ours).unwrap());
        assert!(base.equal(
            &base.compose(there.clone(), back.clone()).unwrap(),
            &base.identity(ours.apex()).unwrap()
        ));
        assert!(
            base.equal(&base.compose(back, there).unwrap(), &base.identity(theirs.apex()).unwrap())
        );
    });
}

#[test]
fn colimit_keeps_pushouts() {
    check_that_colimit_keeps_pushouts(FiniteSets);
    check_that_colimit_keeps_pushouts(Matchings::<Op>::new());
}

#[test]
fn colimit_maps_a_double_pushout_to_a_double_pushout() {
    for_all(150, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let step = Redex::<Op>::arbitrary(g).step().unwrap();
        reach.case("deletes and adds", step.left().edge_count().min(step.right().edge_count()) > 0);
        let image = step.diagrams().map(&Colimit::new(Matchings::new())).unwrap();
        assert!(is_pushout([image.phi(), image.chi(), image.m1(), image.xi()]));
        assert!(is_pushout([image.psi(), image.chi(), image.m2(), image.omega()]));
        assert_eq!(image.result().edge_count(), step.result().edge_count());
    });
}

#[test]
fn only_rigid_maps_are_homomorphisms() {
    let diagram = |values: [usize; 2]| {
        Diagram::new(
            FiniteSets,
            [2, 3],
            [Arrow::new(0, FiniteFunction::new(values, 3).unwrap(), 1)],
        )
        .unwrap()
    };
    let (a, b) = (diagram([0, 1]), diagram([1, 0]));
    assert_eq!(RigidHomomorphism::new(&a, &b, [0, 1], [0]), Err(DiagramError::Arrow(0)));
    assert_eq!(RigidHomomorphism::new(&a, &a, [1, 1], [0]), Err(DiagramError::Object(0)));
    assert_eq!(RigidHomomorphism::new(&a, &a, [0, 1], []), Err(DiagramError::NotAMap));
    assert_eq!(
        Diagram::new(FiniteSets, [3, 2], a.arrows().to_vec()),
        Err(DiagramError::IllTyped(0))
    );

    let [empty, point] =
        [&[][..], &[2]].map(|objects| Diagram::new(FiniteSets, objects.to_vec(), []).unwrap());
    let phi = RigidHomomorphism::new(&empty, &point, [], []).unwrap();
    let m = RigidHomomorphism::new(&point, &a, [0], []).unwrap();
    assert_eq!(
        Diagrams::new(FiniteSets).pushout_complement(&phi, &m),
        Err(DiagramError::Dangling(0))
    );
}
