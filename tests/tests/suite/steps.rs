//! The factored step, against the direct one and against Theorem 4.4.

use std::collections::HashSet;

use itertools::Itertools;
use tgdpo::diagram::Colimit;
use tgdpo::dpo::{Context, Reason, StepError, TermGraphDpo, matchings, normalise};
use tgdpo::prelude::*;

use crate::support::{Op, Seed, for_all, graph, is_pushout, renumbered, theory};

fn assert_double_pushout(dpo: &TermGraphDpo<Op>) {
    assert!(is_pushout([dpo.phi(), dpo.chi(), dpo.m1(), dpo.xi()]));
    assert!(is_pushout([dpo.psi(), dpo.chi(), dpo.m2(), dpo.omega()]));
    assert_eq!((dpo.m1().target(), dpo.m2().target()), (&**dpo.application(), &**dpo.result()));
    assert_eq!(*dpo.gluing(), Dhg::bottom(dpo.left().input_sorts(), dpo.left().output_sorts()));
}

#[test]
fn the_factored_step_is_the_direct_one() {
    for_all(1500, |redex: &Redex<Op>, reach| {
        let (step, direct, left) =
            (redex.step().unwrap(), redex.direct_step().unwrap(), redex.rule().left());
        reach.graph(redex.graph());
        reach.case("copies an edge", step.application() != redex.graph());
        reach.case("inputs coincide", !redex.matching().inputs().all_unique());
        reach.case("no edge", left.edge_count() == 0);
        reach.case("joins nodes", !step.psi().is_injective());
        assert_double_pushout(&step);
        assert_double_pushout(&direct);
        assert_eq!(step.result(), direct.result());
        assert_eq!(
            step.application().with_sharing(Op::is_copyable),
            redex.graph().with_sharing(Op::is_copyable)
        );

        let diagrams = step.diagrams();
        let lower = [diagrams.m1().target(), diagrams.chi().target(), diagrams.result()];
        assert_eq!(lower.map(|d| (d.objects().len(), d.arrows().len())), [(8, 8), (7, 6), (8, 8)]);
        let glued = Colimit::new(Matchings::new()).map_object(diagrams.result()).unwrap();
        assert_eq!(
            (glued.node_count(), glued.edge_count()),
            (step.result().node_count(), step.result().edge_count())
        );
    });
}

#[test]
fn theorem_4_4_holds_for_every_context() {
    for_all(200, |(redex, seed): &(Redex<Op>, Seed), reach| {
        let direct = redex.direct_step().unwrap();
        let above: Vec<EdgeId> = redex
            .graph()
            .edges()
            .map(|edge| edge.id())
            .filter(|&edge| redex.context_with_top([edge]).is_ok())
            .collect();
        if above.len() > 6 {
            return;
        }
        let mut tops = HashSet::new();
        for edges in above.iter().copied().powerset() {
            let context = redex.context_with_top(edges).unwrap();
            tops.insert(context.top().clone());
            assert_eq!(context.plug(direct.left()).unwrap(), *direct.application());
            assert_eq!(context.plug(direct.right()).unwrap(), *direct.result());

            // The user's own version, in another numbering and with a needless wire beside the hole.
            let (k, g) = (context.internal_interface(), &mut seed.generator());
            let spare = context.top().output_sorts().pop().into_iter().collect_vec();
            let rest = TermGraph::identity(
                &context.top().output_sorts()[..context.top().outputs().len() - spare.len()],
            );
            let top = context.top().clone() >> (rest * TermGraph::duplicator(&spare[..]));
            let bottom = context.bottom().clone() * TermGraph::terminator(&spare[..]);
            let own =
                Context::new(k.len() + spare.len(), renumbered(&top, g), renumbered(&bottom, g))
                    .unwrap();
            for step in [context.step(), redex.check_context(own).unwrap().step()] {
                assert_eq!(step.unwrap().result(), direct.result());
            }
        }
        reach.case("many contexts", tops.len() > 4);
        assert!(tops.contains(redex.largest_context().unwrap().top()));
        assert!(tops.contains(redex.smallest_context().unwrap().top()));
    });
}

#[test]
fn a_context_around_another_match_is_refused() {
    let theory =
        theory("op f, g : 1 -> 1; rule r(x) { f(x) } => { g(x) } graph main(a) { f(g(f(a))) }");
    let [first, second]: [Redex; 2] =
        theory.rules()[0].redexes(&graph(&theory, "main")).collect_array().unwrap();
    let context = Context::clone(&first.smallest_context().unwrap());
    assert!(first.check_context(context.clone()).is_ok());
    assert_eq!(second.check_context(context).unwrap_err(), StepError::NotAnImageContext);
    assert_eq!(
        first.context_with_top([EdgeId::new(1)]).unwrap_err(),
        StepError::NotAbove(EdgeId::new(1))
    );
    assert_eq!(
        Context::<Symbol>::new(2, TermGraph::identity(1), TermGraph::identity(2)),
        Err(StepError::InternalInterface)
    );
    let foreign = Redex::new(first.rule(), first.rule().left(), second.matching().clone());
    assert_eq!(*foreign.unwrap_err().reason(), Reason::Foreign);
}

/// Whether some split of the unmatched edges into top and bottom is an image context.
fn some_split_fits(graph: &TermGraph<Op>, m: &Matching<Op>) -> bool {
    let others = graph.edges().filter(|edge| !m.edges().contains(&edge.id()));
    others.powerset().any(|top| {
        let above =
            || graph.inputs().iter().chain(top.iter().flat_map(|edge| edge.results())).copied();
        top.iter()
            .flat_map(|edge| edge.arguments())
            .copied()
            .chain(m.inputs())
            .all(|node| above().contains(&node))
    })
}

#[test]
fn lemma_4_3_holds_exactly_for_convex_matches() {
    for_all(1500, |redex: &Redex<Op>, reach| {
        for found in redex
            .rule()
            .clone()
            .injective()
            .matches(redex.graph())
            .take(30)
            .filter(|_| redex.graph().edge_count() < 11)
        {
            reach.case(
                "not convex",
                found.as_ref().is_err_and(|why| matches!(why.reason(), Reason::NotConvex { .. })),
            );
            match found {
                Ok(redex) if redex.direct_step().unwrap().application() == redex.graph() => {
                    assert!(some_split_fits(redex.graph(), redex.matching()));
                }
                Err(rejection) => {
                    let Reason::NotConvex { path, input, .. } = rejection.reason() else {
                        continue;
                    };
                    assert!(!some_split_fits(redex.graph(), rejection.matching()));
                    let edges =
                        path.iter().map(|&edge| redex.graph().edge(edge).unwrap()).collect_vec();
                    assert!(
                        rejection.matching().edges().contains(&path[0])
                            && edges.last().unwrap().results().contains(input)
                    );
                    assert!(edges.windows(2).all(|pair| {
                        pair[0].results().iter().any(|node| pair[1].arguments().contains(node))
                    }));
                }
                Ok(_) => {}
            }
        }
    });
}

#[test]
fn all_matchings_are_found_once() {
    for_all(400, |redex: &Redex<Op>, reach| {
        let (left, graph) = (redex.rule().left(), redex.graph());
        let unread = left
            .inputs()
            .iter()
            .filter(|node| !left.edges().any(|edge| edge.arguments().contains(node)))
            .collect_vec();
        let choices = left
            .edges()
            .map(|ours| graph.edges().filter(|edge| edge.label() == ours.label()).collect_vec());
        let ways: usize = unread
            .iter()
            .map(|n| graph.sorts().iter().filter(|&sort| *sort == left.sorts()[n.index()]).count())
            .product();
        let consistent = choices.multi_cartesian_product().filter(|images| {
            let pairs = left
                .edges()
                .zip(images)
                .flat_map(|(ours, theirs)| ours.nodes().zip(theirs.nodes()));
            pairs.unique().map(|(ours, _)| ours).all_unique()
        });
        let found = matchings(left, graph).collect_vec();
        reach.case("several", found.len() > 3);
        reach.case("an unused input", !unread.is_empty());
        assert!(found.iter().all_unique());
        assert_eq!(found.len(), consistent.count() * ways);
    });
}

#[test]
fn matchings_are_lazy() {
    let theory =
        theory("op f : 1 -> 1; rule r(a, b, c, d, e, g, h, i) { } => { } graph main(x) { f(x) }");
    let long = (0..1000).fold(TermGraph::identity(1), |all, _| all >> graph(&theory, "main"));
    assert_eq!(theory.rules()[0].redexes(&long).take(3).count(), 3);
}

#[test]
fn each_case_rewrites_to_what_it_expects() {
    let cases =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cases")).unwrap().collect_vec();
    assert!(cases.len() >= 9);
    for path in cases.into_iter().map(|entry| entry.unwrap().path()) {
        let theory = Theory::read([tgdpo::formats::Source::open(&path).unwrap()]).unwrap();
        let (main, expected) = (graph(&theory, "main"), graph(&theory, "expected"));
        assert_eq!(
            normalise(&main, theory.rules(), 20),
            Ok((expected.clone(), Stop::NormalForm)),
            "{path:?}"
        );
        let mut engine = Engine::new(main, theory.rules()).unwrap();
        assert_eq!(
            (engine.run(Limits::default().steps(20)), engine.graph()),
            (Ok(Stop::NormalForm), expected),
            "{path:?}"
        );
    }
}
