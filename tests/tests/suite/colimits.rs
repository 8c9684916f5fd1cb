//! The universal property of each colimit, in finite sets and in matchings.

use tgdpo::category::{FiniteFunction, FiniteSetError, FiniteSets};
use tgdpo::prelude::*;
use tgdpo::termgraph::MatchingError;

use crate::support::{Kind, Op, for_all};

law_tests!(sets: category(FiniteSets));
law_tests!(set_colimits: finite_colimits(FiniteSets));
law_tests!(set_complements: pushout_complements(FiniteSets));
law_tests!(matchings: category(Matchings::<Op>::new()));
law_tests!(matching_colimits: finite_colimits(Matchings::<Op>::new()));
law_tests!(matching_complements: pushout_complements(Matchings::<Op>::new()));

#[test]
fn the_matchings_that_the_laws_see_are_varied() {
    for_all(200, |seed: &crate::support::Seed, reach| {
        let (c, g) = (Matchings::<Op>::new(), &mut seed.generator());
        let source = c.object(g);
        let f = c.morphism_from(g, &source).unwrap();
        let other = c.morphism(g, &source, f.target());
        reach.case("identifies", !f.is_injective());
        reach.case("adds", f.is_injective() && f.inverse().is_none() && source.edge_count() > 0);
        reach.case("has a parallel one", other.is_some_and(|other| other != f));
        reach.case("no term graph", TermGraph::from_dhg(f.target()).is_err());
        assert_eq!(Matching::new(&source, f.target(), f.nodes(), f.edges()), Ok(f));
    });
}

#[test]
fn a_complement_is_refused_with_its_reason() {
    let function = |values: &[usize], target| FiniteFunction::new(values.to_vec(), target).unwrap();
    let complement = |phi, m| FiniteSets.pushout_complement(&phi, &m);
    assert_eq!(
        complement(function(&[0, 0], 1), function(&[0], 1)),
        Err(FiniteSetError::NotInjective(0))
    );
    assert_eq!(
        complement(function(&[0], 2), function(&[1, 1], 2)),
        Err(FiniteSetError::Identification(1))
    );

    let (empty, node) = (TermGraph::identity([]), TermGraph::identity([Kind::A]));
    let phi = Matching::new(&empty, &node, [], []).unwrap();
    let m = Matching::new(&node, &TermGraph::generator(Op::Sink), [NodeId::new(0)], []).unwrap();
    assert_eq!(
        Matchings::new().pushout_complement(&phi, &m),
        Err(MatchingError::Dangling(NodeId::new(0), EdgeId::new(0)))
    );
}
