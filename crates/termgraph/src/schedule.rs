//! An order for the edges that keeps few wires alive.
//!
//! Each live wire holds a value, or multiplies the size of a table. The best order is NP-hard to
//! find, so this takes the narrowest of three cheap ones: one that suits trees, one that suits
//! chains with side branches, and the order in which the edges were written.

use crate::{Label, TermGraph};

/// Each edge comes after those whose results it reads.
pub(crate) fn narrow_order<L: Label>(graph: &TermGraph<L>) -> Vec<u32> {
    // The length of the longest path that ends in each node, and in each edge.
    let mut node_depths: Vec<u32> = vec![0; graph.node_count()];
    let mut uses: Vec<u32> = vec![0; graph.node_count()];
    let mut depths: Vec<u32> = Vec::with_capacity(graph.edge_count());
    for edge in graph.edges() {
        let mut depth: u32 = 1;
        for node in edge.arguments() {
            uses[node.index()] += 1;
            depth = depth.max(node_depths[node.index()] + 1);
        }
        edge.results().iter().for_each(|node| node_depths[node.index()] = depth);
        depths.push(depth);
    }
    let written: Vec<u32> = (0..graph.edge_count() as u32).collect();
    let orders = [on_demand(graph, &depths, &uses), just_in_time(graph, &depths), written];
    graph.outputs().iter().for_each(|node| uses[node.index()] += 1);
    orders.into_iter().min_by_key(|order| width(graph, order, uses.clone())).unwrap_or_default()
}

/// Depth first from the edges that nothing reads, the shallowest first; deep arguments first.
fn on_demand<L: Label>(graph: &TermGraph<L>, depths: &[u32], uses: &[u32]) -> Vec<u32> {
    let producers = graph.producers();
    let sinks = graph.edges().filter(|edge| edge.results().iter().all(|n| uses[n.index()] == 0));
    let mut stack: Vec<(u32, bool)> = sinks.rev().map(|e| (e.id().index() as u32, false)).collect();
    stack.sort_by_key(|&(edge, _)| std::cmp::Reverse(depths[edge as usize]));
    let mut visited: Vec<bool> = vec![false; graph.edge_count()];
    let mut order: Vec<u32> = Vec::with_capacity(graph.edge_count());
    while let Some((edge, is_ready)) = stack.pop() {
        if is_ready {
            order.push(edge);
        } else if !std::mem::replace(&mut visited[edge as usize], true) {
            stack.push((edge, true));
            let first = stack.len();
            for node in graph.body.edge(edge as usize).arguments().iter().rev() {
                let above = producers[node.index()].index();
                if visited.get(above) == Some(&false) {
                    stack.push((above as u32, false));
                }
            }
            stack[first..].sort_by_key(|&(above, _)| depths[above as usize]);
        }
    }
    order
}

/// In rounds: an edge that nothing reads runs as early as it can, and the others as late.
fn just_in_time<L: Label>(graph: &TermGraph<L>, depths: &[u32]) -> Vec<u32> {
    let mut due: Vec<u32> = vec![u32::MAX; graph.node_count()];
    let mut rounds: Vec<u32> = depths.to_vec();
    let mut starts: Vec<u32> = vec![0; depths.iter().max().map_or(0, |&most| most as usize + 2)];
    for (edge, round) in graph.edges().zip(&mut rounds).rev() {
        let first_read = edge.results().iter().map(|node| due[node.index()]).min();
        if let Some(first_read) = first_read.filter(|&round| round != u32::MAX) {
            *round = first_read - 1;
        }
        edge.arguments().iter().for_each(|node| due[node.index()] = due[node.index()].min(*round));
        starts[*round as usize + 1] += 1;
    }
    (1..starts.len()).for_each(|round| starts[round] += starts[round - 1]);
    let mut order: Vec<u32> = vec![0; graph.edge_count()];
    for (edge, &round) in rounds.iter().enumerate() {
        order[starts[round as usize] as usize] = edge as u32;
        starts[round as usize] += 1;
    }
    order
}

/// The most wires that are alive between two edges.
fn width<L: Label>(graph: &TermGraph<L>, order: &[u32], mut uses: Vec<u32>) -> usize {
    let mut alive = graph.inputs().iter().filter(|node| uses[node.index()] > 0).count();
    let mut most = alive;
    for edge in order.iter().map(|&edge| graph.body.edge(edge as usize)) {
        for node in edge.arguments() {
            uses[node.index()] -= 1;
            alive -= usize::from(uses[node.index()] == 0);
        }
        alive += edge.results().iter().filter(|node| uses[node.index()] > 0).count();
        most = most.max(alive);
    }
    most
}
