//! Isomorphism, against renumbering and against brute force.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use tgdpo::dpo::matchings;
use tgdpo::prelude::*;
use tgdpo::termgraph::Homomorphism;

use crate::support::{Kind, Op, Seed, for_all, renumbered, shuffled};

fn hash(graph: &TermGraph<Op>) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(graph)
}

fn assert_isomorphic(a: &TermGraph<Op>, b: &TermGraph<Op>) {
    let witness = a.isomorphism(b).expect("they are isomorphic");
    let checked = Matching::new(a, b, witness.nodes(), witness.edges()).unwrap();
    assert!(checked.inverse().is_some() && Homomorphism::new(checked).is_ok());
    assert_eq!(hash(a), hash(b));
}

#[test]
fn renumbering_changes_nothing() {
    for_all(500, |(graph, seed): &(TermGraph<Op>, Seed), reach| {
        reach.graph(graph);
        assert_isomorphic(graph, &renumbered(graph, &mut seed.generator()));
    });
}

/// Constants, and one unused `Join` for each arc between them: any digraph, as garbage.
fn digraph(vertices: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> TermGraph<Op> {
    let mut builder = Builder::new();
    let nodes: Vec<NodeId> = (0..vertices).map(|_| builder.apply(Op::Flip, []).unwrap()).collect();
    arcs.into_iter().for_each(|(a, b)| _ = builder.apply(Op::Join, [nodes[a], nodes[b]]).unwrap());
    builder.finish([]).unwrap()
}

#[test]
fn regular_garbage_is_decided_exactly() {
    // In a union of permutations all vertices look alike, so colours decide nothing.
    for_all(400, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (size, degree) = (2 + below(g, 5), 1 + below(g, 2));
        let mut arcs = || -> Vec<_> {
            (0..degree).flat_map(|_| shuffled(g, size).into_iter().enumerate()).collect()
        };
        let (mut ours, theirs) = (arcs(), arcs());
        let (a, b) = (digraph(size, ours.clone()), digraph(size, theirs.clone()));
        ours.sort_unstable();
        let expected = itertools::Itertools::permutations(0..size, size).any(|map| {
            itertools::Itertools::sorted(theirs.iter().map(|&(from, to)| (map[from], map[to])))
                .eq(ours.iter().copied())
        });
        reach.case("isomorphic", expected);
        reach.case("different, with one hash", !expected && hash(&a) == hash(&b));
        assert_eq!(a.isomorphism(&b).is_some(), expected);
        assert_isomorphic(&a, &renumbered(&a, g));
    });
}

#[test]
fn near_misses_agree_with_brute_force() {
    for_all(600, |(graph, seed): &(TermGraph<Op>, Seed), reach| {
        let g = &mut seed.generator();
        let smaller = TermGraphs::new().shrink(graph);
        let (Some(a), Some(b)) = (g.choose(&smaller), g.choose(&smaller)) else { return };
        let b = renumbered(b, g);
        let expected =
            matchings(a, &b).any(|m| m.inverse().is_some() && Homomorphism::new(m).is_ok());
        reach.case("isomorphic", expected);
        reach.case("different, with one size", !expected && a.node_count() == b.node_count());
        assert_eq!(a.isomorphism(&b).is_some(), expected);
    });
}

#[test]
fn many_identical_pieces_of_garbage_do_not_blow_up() {
    let g = &mut Gen::from_size_and_seed(8, 0);
    let rings = |lengths: &[usize]| {
        let starts = lengths
            .iter()
            .scan(0, |next, &length| Some((std::mem::replace(next, *next + length), length)));
        digraph(
            lengths.iter().sum(),
            starts.flat_map(|(at, n)| (0..n).map(move |i| (at + i, at + (i + 1) % n))),
        )
    };
    let same = rings(&[6; 1000]);
    assert_isomorphic(&same, &renumbered(&same, g));
    assert_ne!(same, renumbered(&rings(&[&[6; 999][..], &[3, 3]].concat()), g));
    let long = rings(&[20_000]);
    assert_isomorphic(&long, &renumbered(&long, g));
    let star = digraph(5001, (1..=5000).map(|leaf| (0, leaf)));
    assert_isomorphic(&star, &renumbered(&star, g));
    let wasted = TermGraph::duplicator([Kind::A])
        >> (TermGraph::identity([Kind::A])
            * (TermGraph::generator(Op::Effect) >> TermGraph::generator(Op::Sink)));
    let hub = (0..5000).fold(TermGraph::identity([Kind::A]), |graph, _| graph >> wasted.clone());
    assert_isomorphic(&hub, &renumbered(&hub, g));
}

/// Levels of `width` constants, with an arc from each to each of the next level.
fn ladder(levels: usize, width: usize) -> impl Iterator<Item = (usize, usize)> {
    let next = move |from: usize| (0..width).map(move |to| (from, (from / width + 1) * width + to));
    (0..(levels - 1) * width).flat_map(next)
}

#[test]
fn a_symmetry_at_every_step_does_not_blow_up() {
    let g = &mut Gen::from_size_and_seed(8, 0);
    let tree = (1..1 << 14).map(|child| ((child - 1) / 2, child));
    let comb = (1..15_000).map(|n| (if n % 3 == 0 { n - 3 } else { n - n % 3 }, n));
    let ring = ladder(5001, 2).map(|(from, to)| (from, to % 10_000));
    let shapes: [(usize, Vec<_>); 5] = [
        (10_000, ladder(5000, 2).collect()),
        (5000, ladder(1000, 5).collect()),
        (1 << 14, tree.collect()),
        (15_000, comb.collect()),
        (10_000, ring.collect()),
    ];
    for (vertices, mut arcs) in shapes {
        let graph = digraph(vertices, arcs.clone());
        assert_isomorphic(&graph, &renumbered(&graph, g));
        arcs[vertices / 2].0 = 0;
        assert_ne!(graph, renumbered(&digraph(vertices, arcs), g));
    }
}

#[test]
fn choices_inside_choices_are_taken_back() {
    // Hubs that look alike, each with arcs to all vertices of some rings: 6, or 3 + 3, or 2 + 4.
    let hubs = |kinds: &[usize]| {
        let mut arcs = Vec::new();
        for (hub, &kind) in kinds.iter().enumerate() {
            let next = [[1, 2, 3, 4, 5, 0], [1, 2, 0, 4, 5, 3], [1, 0, 3, 4, 5, 2]][kind];
            let first = kinds.len() + 6 * hub;
            arcs.extend((0..6).flat_map(|n| [(hub, first + n), (first + n, first + next[n])]));
            arcs.extend((0..kinds.len()).map(|other| (hub, other)));
        }
        digraph(7 * kinds.len(), arcs)
    };
    for_all(100, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let count = 2 + below(g, 3);
        let [mut ours, mut theirs] =
            [0; 2].map(|_| (0..count).map(|_| below(g, 3)).collect::<Vec<_>>());
        let (a, b) = (hubs(&ours), renumbered(&hubs(&theirs), g));
        assert_isomorphic(&a, &renumbered(&a, g));
        [&mut ours, &mut theirs].into_iter().for_each(|kinds| kinds.sort_unstable());
        reach.case("isomorphic", ours == theirs);
        reach.case("different", ours != theirs);
        assert_eq!(a == b, ours == theirs);
    });
}
