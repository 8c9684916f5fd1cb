//! The list of critical pairs against brute force, and the lemma that makes it worth having.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use tgdpo::prelude::*;
use tgdpo::reasoning::{CriticalPair, Undecided, critical_pairs};

use crate::overlapping::*;
use crate::support::{Seed, for_all, theory};

/// The names of two rules, and the pairs of their edges that are glued.
type Key = ([String; 2], BTreeSet<(usize, usize)>);

/// The same for both orders of the redexes.
fn key(redexes: [&Redex; 2]) -> Key {
    let one_way = |[first, second]: [&Redex; 2]| {
        let [ours, theirs] = [first, second].map(|redex| redex.matching().edges().collect_vec());
        let pairs = (0..ours.len()).cartesian_product(0..theirs.len());
        let names = [first, second].map(|redex| redex.rule().name().to_owned());
        (names, pairs.filter(|&(i, j)| ours[i] == theirs[j]).collect())
    };
    one_way(redexes).min(one_way([redexes[1], redexes[0]]))
}

fn listed(rules: &[Rule]) -> Vec<CriticalPair> {
    critical_pairs(rules).collect::<Result<_, _>>().unwrap()
}

/// Glues two left sides by a pushout, along one loose edge for each of these pairs.
fn glue(rules: [&Rule; 2], shared: [&[EdgeId]; 2]) -> Option<[Redex; 2]> {
    let (c, lefts) = (Matchings::new(), rules.map(Rule::left));
    let edges = |side: usize| shared[side].iter().map(move |&id| lefts[side].edge(id).unwrap());
    let mut fresh = (0..).map(NodeId::new);
    let loose = edges(0).map(|edge| {
        let mut take = |nodes: &[NodeId]| fresh.by_ref().take(nodes.len()).collect_vec();
        (edge.label().clone(), take(edge.arguments()), take(edge.results()))
    });
    let loose = Dhg::new(edges(0).flat_map(|edge| edge.nodes()).count(), loose).unwrap();
    let [f, g] = [0, 1].map(|side| {
        let nodes = edges(side).flat_map(|edge| edge.nodes());
        Matching::new(&loose, lefts[side], nodes, shared[side].to_vec()).ok()
    });
    let pushout = c.pushout(&f?, &g?).unwrap();
    let (glued, legs) = (pushout.apex(), pushout.legs());

    let produced: BTreeSet<NodeId> = glued.edges().flat_map(|e| e.results().to_vec()).collect();
    let private = lefts.iter().zip(legs).flat_map(|(left, leg)| {
        let nodes =
            left.nodes().filter(|n| !left.inputs().contains(n) && !left.outputs().contains(n));
        nodes.map(|node| leg.node(node).unwrap())
    });
    let inputs = glued.nodes().filter(|node| !produced.contains(node));
    let glued = glued.with_interface(inputs, &produced - &private.collect()).unwrap();
    let (overlap, sorting) = TermGraph::from_dhg(&glued).ok()?;
    let [first, second] = [0, 1].map(|side| {
        let edges = legs[side].edges().map(|edge| sorting.edge(edge).unwrap());
        let matching = Matching::new(lefts[side], &overlap, legs[side].nodes(), edges).unwrap();
        Redex::new(rules[side], &overlap, matching).ok()
    });
    Some([first?, second?])
}

fn brute_force(rules: &[Rule]) -> BTreeMap<Key, [Redex; 2]> {
    let mut found = BTreeMap::new();
    for (first, second) in rules.iter().cartesian_product(rules) {
        let ids = |rule: &Rule| rule.left().edges().map(|edge| edge.id()).collect_vec();
        for ours in ids(first).into_iter().powerset().skip(1) {
            for theirs in ids(second).into_iter().permutations(ours.len()) {
                let is_one_match =
                    first.name() == second.name() && [&ours, &theirs] == [&ids(first); 2];
                let pair = glue([first, second], [&ours, &theirs]).filter(|_| !is_one_match);
                found.extend(pair.map(|pair| (key(pair.each_ref()), pair)));
            }
        }
    }
    found
}

#[test]
fn the_list_is_that_of_brute_force() {
    for_all(250, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let operations = operations(g, false);
        let rules = ["p", "q"].map(|name| rule(g, name, &operations, 4));
        let (pairs, expected) = (listed(&rules), brute_force(&rules));
        let keys = pairs.iter().map(|pair| key(pair.redexes().each_ref())).collect_vec();
        assert!(keys.iter().sorted().eq(expected.keys()), "{rules:?}");
        for (pair, key) in pairs.iter().zip(keys) {
            let (ours, theirs) = (pair.overlap(), expected[&key][0].graph());
            let shape = |g: &TermGraph| (g.inputs().len(), g.edge_count(), g.outputs().len());
            assert_eq!(shape(ours), shape(theirs));
            assert_eq!(
                *pair.results(),
                pair.redexes().each_ref().map(|r| r.step().unwrap().successor())
            );

            let [first, _] = pair.redexes();
            let glued = key.1.iter().map(|&(i, _)| first.rule().left().edge(EdgeId::new(i)));
            let glued = glued.flatten().collect_vec();
            let is_apart =
                glued.len() == 2 && !glued[0].nodes().any(|n| glued[1].nodes().contains(&n));
            reach.case("two pieces", key.0[0] == key.0[1] && is_apart);
            reach.case("inputs identified", !first.matching().inputs().all_unique());
            let is_whole = key.1.len() == first.rule().left().edge_count();
            reach.case("the same edges in another order", key.0[0] == key.0[1] && is_whole);
        }
    });
}

/// Whether the two have a common reduct, if brute force can tell.
fn join(rules: &[Rule], [first, second]: &[TermGraph; 2]) -> Option<bool> {
    let (first, second) = (reachable(rules, first)?, reachable(rules, second)?);
    Some(first.iter().any(|graph| second.contains(graph)))
}

/// The lemma, and that it is false for rules that are not left-connected.
#[test]
fn a_peak_of_left_connected_rules_joins_if_it_is_disjoint_or_its_pair_joins() {
    for_all(500, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let left_connected = below(g, 2) == 0;
        let (operations, rules) = shrinking_rules(g, left_connected);
        let (pairs, graph) = (listed(&rules), host(g, &operations, &rules));
        for [first, second] in redexes(&rules, &graph).iter().array_combinations().take(8) {
            let wanted = key([first, second]);
            let pair = pairs.iter().find(|pair| key(pair.redexes().each_ref()) == wanted);
            let should_join = pair.map_or(Some(true), |pair| join(&rules, pair.results()));
            let joins = join(&rules, &[after(first), after(second)]);
            let Some((should_join, joins)) = should_join.zip(joins) else { continue };
            if rules.iter().all(is_left_connected) {
                assert_eq!(pair.is_some(), !wanted.1.is_empty(), "{rules:?} in {graph}");
                assert!(joins || !should_join, "{rules:?} in {graph}");
                reach.case("disjoint", pair.is_none());
                reach.case("the pair joins", pair.is_some() && should_join);
                reach.case("neither joins", !joins);
            } else {
                reach.case("not left-connected, and disjoint", !joins && wanted.1.is_empty());
            }
        }
    });
}

#[test]
fn a_bimonoid_has_22_pairs_and_a_frobenius_algebra_10() {
    let counts = [BIMONOID, FROBENIUS].map(|text| {
        let theory = theory(text);
        let pairs = listed(theory.rules());
        let forms = |pair: &&CriticalPair| normal_forms(theory.rules(), pair.overlap()).unwrap();
        (pairs.len(), pairs.iter().filter(|pair| forms(pair).len() > 1).count())
    });
    assert_eq!(counts, [(22, 0), (10, 2)]);
}

#[test]
fn the_list_is_lazy() {
    let wide = ["k"; 30].join(", ");
    let theory = theory(&format!("op k : 0 -> 1; rule r() {{ ({wide}) }} => {{ ({wide}) }}"));
    assert_eq!(critical_pairs(theory.rules()).take(100).flatten().count(), 100);
}

#[test]
fn terms_overlap_by_unification_and_a_step_rewrites_one_occurrence() {
    let theory = theory(
        "pure op a, e : 0 -> 1; pure op h : 1 -> 1; pure op d, eq : 2 -> 1;
        rule both(x) { let y = h(x); d(y, y) } => { e }
        rule inner() { h(a) } => { a }
        rule same(x) { eq(x, x) } => { e }
        rule occurs(x) { eq(x, h(x)) } => { a }
        graph left() { d(a, h(a)) }
        graph right() { d(h(a), a) }
        graph last() { eq(a, a) }",
    );
    let pairs = listed(theory.rules());
    let inner = pairs.iter().map(|pair| pair.results()[1].tidied());
    assert!(inner.eq(theory.graphs().iter().map(|graph| graph.graph().tidied())));
}

#[test]
fn the_results_of_a_pair_of_terms_are_its_steps() {
    for_all(200, |seed: &Seed, reach| {
        for pair in listed(&term_rules(&mut seed.generator())) {
            assert_eq!(*pair.results(), pair.redexes().each_ref().map(after));
            let [outer, inner] = pair.redexes().each_ref().map(|r| r.matching().outputs().next());
            reach.case("at the root", outer == inner);
            reach.case("below the root", outer != inner);
        }
    });
}

#[test]
fn other_rules_are_refused_by_name() {
    let theory = theory("op f : 2 -> 1; rule r(x) { f(0, x) } => { x }");
    let found = critical_pairs(theory.rules()).collect_vec();
    assert!(matches!(&found[..], [Err(Undecided::Laws(rules))] if rules[0].name() == "r"));
    let found = critical_pairs(&[theory.rules()[0].clone().injective()]).collect_vec();
    assert!(matches!(&found[..], [Err(Undecided::NotPlain(_))]));
}

#[test]
fn a_pair_prints_and_draws() {
    let pair = &listed(theory("op f : 1 -> 1; rule r(x) { f(f(x)) } => { x }").rules())[0];
    let lines = pair.to_string().lines().map(str::to_owned).collect_vec();
    assert_eq!(lines[0].matches("f(").count(), 3);
    assert!(lines[1].ends_with("by r at e1, e2") && lines[2].ends_with("by r at e0, e1"), "{pair}");
    assert_eq!(pair.to_dot().matches("subgraph cluster_").count(), 7);
}
