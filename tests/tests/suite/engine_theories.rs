//! Random theories, of a kind for each path through the engine.

use itertools::Itertools;
use tgdpo::prelude::*;

use crate::support::{Kind, Op};

pub(crate) type Problem = (Vec<Rule<Op>>, TermGraph<Op>);

/// One of the three kinds below, with its name.
pub(crate) fn any(g: &mut Gen) -> (&'static str, Problem) {
    match below(g, 5) {
        0 => ("terms", terms(g)),
        1 => ("many parts", many_parts(g)),
        _ => ("general", general(g)),
    }
}

/// Rules that mostly shrink the graph.
fn general(g: &mut Gen) -> Problem {
    let rule = |g: &mut Gen| {
        let shrinks =
            |rule: &Rule<Op>| rule.right().unwrap().edge_count() < rule.left().edge_count();
        let rule = (0..=below(g, 8)).map(|_| Rule::arbitrary(g)).find_or_last(shrinks).unwrap();
        let (left, right) = (rule.left().clone(), rule.right().unwrap().clone());
        match below(g, 8) {
            0 => rule.injective(),
            1 => Rule::guarded("guarded", left, right, |labels| labels.first() != Some(&Op::Pure))
                .unwrap(),
            _ => rule,
        }
    };
    let rules = (0..=below(g, 3)).map(|_| rule(g)).collect_vec();
    let graph = woven(g, &rules, 9, Op::arbitrary);
    (rules, graph)
}

/// A term with sharing. If `is_left` it uses every input, and so may have fewer.
fn term(g: &mut Gen, inputs: usize, edges: usize, is_left: bool) -> TermGraph<Op> {
    let mut builder = Builder::new();
    let mut pool = (0..inputs).map(|_| builder.input(Kind::A)).collect_vec();
    for _ in 0..edges {
        let op = pure(g);
        let recent = |_| pool[pool.len() - 1 - below(g, pool.len().min(3))];
        let arguments = (0..op.signature().arguments().len()).map(recent).collect_vec();
        pool.push(builder.add_edge(op, &arguments).unwrap()[0]);
    }
    let output = if edges == 0 { *g.choose(&pool).unwrap() } else { pool[pool.len() - 1] };
    let term = builder.finish([output]).unwrap().without_garbage(|_| true);
    let incidence = tgdpo::termgraph::Incidence::new(&term);
    let uses_all = term.inputs().iter().all(|&input| !incidence.users(input).is_empty());
    if is_left && !uses_all { self::term(g, 1, edges, true) } else { term }
}

fn pure(g: &mut Gen) -> Op {
    [Op::Pure, Op::Join][below(g, 2)].clone()
}

/// Many rules on terms, which often share their roots and overlap.
pub(crate) fn terms(g: &mut Gen) -> Problem {
    let rule = |g: &mut Gen| {
        let (inputs, edges) = (1 + below(g, 3), 2 + below(g, 4));
        let left = term(g, inputs, edges, true);
        let edges = below(g, 5);
        let right = term(g, left.inputs().len(), edges, false);
        Rule::new("term", left, right).unwrap()
    };
    let rules = (0..=below(g, 8)).map(|_| rule(g)).collect_vec();
    let graph = woven(g, &rules, 9, pure);
    (rules, graph)
}

/// A rule with three to nine sinks or unused inputs, many of them alike.
fn many_parts(g: &mut Gen) -> Problem {
    let mut builder = Builder::new();
    let (mut pool, mut outputs) = (vec![builder.input(Kind::A)], Vec::new());
    let is_large = below(g, 2) == 0;
    for number in 0..if is_large { 7 + below(g, 3) } else { 3 + below(g, 2) } {
        // In a large rule the labels differ, or its matchings would be too many to list.
        let own = Op::Defined(vec![Kind::A; 1 + number % 3], vec![Kind::A; 1 + number / 3]);
        let op = if is_large && below(g, 4) > 0 { own } else { Op::Effect };
        if below(g, 2) == 0 {
            pool.push(builder.input(Kind::A));
        } else if below(g, 3) == 0 {
            let inner = [Op::Pure, Op::Effect][below(g, 2)].clone();
            let node = builder.add_edge(inner, &pool[pool.len() - 1..]).unwrap()[0];
            pool.push(node);
            outputs.extend((below(g, 2) == 0).then_some(node));
        }
        let recent = |_| pool[pool.len() - 1 - below(g, 5).saturating_sub(3).min(pool.len() - 1)];
        let arguments = (0..op.signature().arguments().len()).map(recent).collect_vec();
        let results = builder.add_edge(op, &arguments).unwrap();
        outputs.extend(results.iter().filter(|_| below(g, 5) > 0));
    }
    let left = builder.finish(outputs).unwrap();
    let right = TermGraph::generator(Op::Defined(left.input_sorts(), left.output_sorts()));
    let rule = match below(g, 6) {
        0 if !is_large => {
            Rule::guarded("parts", left, right, |labels| labels.last() != Some(&Op::Pure)).unwrap()
        }
        1 => Rule::new("parts", left, right).unwrap().injective(),
        _ => Rule::new("parts", left, right).unwrap(),
    };
    // This one cuts paths, so that matches become convex later.
    let (sink, coin) = (TermGraph::generator(Op::Sink), TermGraph::generator(Op::Flip));
    let cut = Rule::new("cut", TermGraph::generator(Op::Pure), sink >> coin).unwrap();
    let rules = [rule].into_iter().chain((below(g, 3) == 0).then_some(cut)).collect_vec();
    let graph = woven(g, &rules, if is_large { 2 } else { 4 }, |_| Op::Effect);
    (rules, graph)
}

/// Left sides and `other` edges, wired together.
fn woven(
    g: &mut Gen,
    rules: &[Rule<Op>],
    pieces: usize,
    other: fn(&mut Gen) -> Op,
) -> TermGraph<Op> {
    let mut builder = Builder::new();
    let mut pool = vec![builder.input(Kind::A), builder.input(Kind::B)];
    for _ in 0..=below(g, pieces) {
        let piece = match below(g, 4) {
            0 => TermGraph::generator(other(g)),
            _ => g.choose(rules).unwrap().left().clone(),
        };
        // Edge by edge, so that pieces thread through one another and read each other's insides.
        let mut nodes = vec![None; piece.node_count()];
        // Some read only what was there before, or a large piece would never be convex.
        let before = if below(g, 3) == 0 { pool.len() } else { usize::MAX };
        for edge in piece.edges() {
            let arguments = edge.arguments().iter().map(|node| {
                *nodes[node.index()].get_or_insert_with(|| {
                    let fitting = pool
                        .iter()
                        .take(before)
                        .rev()
                        .filter(|n| builder.sorts()[n.index()] == piece.sorts()[node.index()]);
                    **g.choose(&fitting.take(4).collect_vec()).unwrap()
                })
            });
            let arguments = arguments.collect_vec();
            let results = builder.add_edge(edge.label().clone(), &arguments).unwrap();
            for (ours, &theirs) in edge.results().iter().zip(results) {
                nodes[ours.index()] = Some(theirs);
                pool.extend((piece.outputs().contains(ours) || below(g, 4) == 0).then_some(theirs));
            }
        }
    }
    builder.finish(pool.into_iter().filter(|_| below(g, 2) == 0)).unwrap()
}
