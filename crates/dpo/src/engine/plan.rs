//! The order in which to find the other parts of a left side, once one has matched.

use rustc_hash::FxHashMap;

use super::pattern::Part;

/// Looks up one part, by the images of the nodes that it shares with the parts before it.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub(super) part: u32,
    /// Stages with the same part and key use the same table of the index.
    pub(super) table: u32,
    pub(super) key: Vec<u32>,
}

/// Numbers the tables of all rules.
#[derive(Default)]
pub(super) struct Joins {
    tables: u32,
}

impl Joins {
    /// For each part, the stages that find the rest; and for each part, one stage per table of it.
    pub(super) fn plan(
        &mut self,
        parts: &[Part],
        nodes: usize,
    ) -> (Vec<Vec<Stage>>, Vec<Vec<Stage>>) {
        let mut owners: Vec<Vec<usize>> = vec![Vec::new(); nodes];
        for (position, part) in parts.iter().enumerate() {
            part.nodes.iter().for_each(|&node| owners[node as usize].push(position));
        }
        let mut tables: Vec<Vec<Stage>> = vec![Vec::new(); parts.len()];
        let mut known: FxHashMap<(usize, Vec<u32>), u32> = FxHashMap::default();
        let mut plans: Vec<Vec<Stage>> = Vec::new();
        for seed in 0..parts.len() {
            let mut plan: Vec<Stage> = Vec::new();
            for (part, key) in order(parts, &owners, seed) {
                let mut stage = Stage { part: part as u32, table: self.tables, key: key.clone() };
                stage.table = *known.entry((part, key)).or_insert_with(|| {
                    tables[part].push(stage.clone());
                    self.tables += 1;
                    stage.table
                });
                plan.push(stage);
            }
            plans.push(plan);
        }
        (plans, tables)
    }
}

/// The parts but `seed`, each with its key. One that shares a node with those before it comes
/// before one that does not, since its key leaves fewer candidates.
fn order(parts: &[Part], owners: &[Vec<usize>], seed: usize) -> Vec<(usize, Vec<u32>)> {
    let (mut placed, mut bound) = (vec![false; parts.len()], vec![false; owners.len()]);
    let mut stack: Vec<usize> = (0..parts.len()).rev().chain([seed]).collect();
    let mut order: Vec<(usize, Vec<u32>)> = Vec::new();
    while let Some(part) = stack.pop() {
        if std::mem::replace(&mut placed[part], true) {
            continue;
        }
        let mut key: Vec<u32> = Vec::new();
        for &node in &parts[part].nodes {
            if std::mem::replace(&mut bound[node as usize], true) {
                key.push(node);
            } else {
                stack.extend(&owners[node as usize]);
            }
        }
        order.extend((part != seed).then_some((part, key)));
    }
    order
}
