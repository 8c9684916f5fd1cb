//! Colours: numbers for edges that every isomorphism keeps.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::{EdgeId, Label, NodeId, TermGraph};

/// Each round carries information down the whole graph and up again, so few are needed.
const ROUNDS: usize = 3;

/// The finaliser of SplitMix64, after a step that depends on the order of `a` and `b`.
pub(super) fn mix(a: u64, b: u64) -> u64 {
    let x = a.rotate_left(23).wrapping_add(b).wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// A colour for each of `edges`, which are in dependency order. Nodes outside them have a `name`,
/// which isomorphic graphs agree on.
pub(super) fn colours<L: Label>(
    graph: &TermGraph<L>,
    edges: &[EdgeId],
    name: impl Fn(NodeId) -> Option<NodeId>,
) -> Vec<u64> {
    let mut nodes: Vec<u64> = vec![0; graph.node_count()];
    let edges = || edges.iter().map(|edge| graph.body.edge(edge.index()));
    let mut colours: Vec<u64> = edges().map(|e| FxBuildHasher.hash_one(e.label())).collect();
    for _ in 0..ROUNDS {
        for (edge, colour) in edges().zip(&mut colours) {
            for &node in edge.arguments() {
                *colour =
                    mix(*colour, name(node).map_or(nodes[node.index()], |n| n.index() as u64));
            }
            for (node, port) in edge.results().iter().zip(0..) {
                nodes[node.index()] = mix(*colour, port);
            }
        }
        for (edge, colour) in edges().zip(&mut colours).rev() {
            *colour = edge.results().iter().fold(*colour, |all, n| mix(all, nodes[n.index()]));
            for (node, port) in edge.arguments().iter().zip(0..) {
                // A sum, because the users of a node have no order.
                nodes[node.index()] = nodes[node.index()].wrapping_add(mix(port, *colour));
            }
        }
    }
    colours
}
