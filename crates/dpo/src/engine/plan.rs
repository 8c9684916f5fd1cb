//! The order in which to find the other parts of a left side, once one has matched.

use rustc_hash::{FxHashMap, FxHashSet};

use super::part::Part;
use super::store::NONE;

/// Up to this many parts, each has a plan of its own. More would take quadratic room.
pub(super) const FEW_PARTS: usize = 6;

/// The first parts that are like a given one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Likeness {
    /// It matches at the same edges, so the two can share tables.
    pub(super) form: u32,
    /// Swapping the two turns each redex into a redex, so it alone needs to start a search.
    pub(super) leader: u32,
}

/// Looks up one part, by the images of nodes that it shares with the parts before it.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub(super) part: u32,
    pub(super) table: u32,
    pub(super) key: Vec<u32>,
}

/// What follows when one part, the *seed*, has matched. Its numbers are those of stages.
#[derive(Clone, Debug, Default)]
pub(super) struct Seed {
    pub(super) leader: u32,
    /// One stage for each table in which it waits for the others.
    pub(super) tables: Vec<u32>,
    /// Stages whose keys it binds itself. If one of them finds nothing, no plan is needed.
    pub(super) probes: Vec<u32>,
    /// The stages that find the rest, if the parts are few or it is the first.
    plan: Vec<u32>,
    /// Otherwise the stage that finds an earlier part. Such stages lead to the first part.
    towards_first: Option<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Plans {
    pub(super) stages: Vec<Stage>,
    pub(super) seeds: Vec<Seed>,
}

impl Plans {
    /// `tables` counts the tables of all rules.
    pub(super) fn new(
        parts: &[Part],
        likeness: &[Likeness],
        nodes: usize,
        tables: &mut u32,
    ) -> Self {
        let seed = |like: &Likeness| Seed { leader: like.leader, ..Seed::default() };
        let mut plans = Self { stages: Vec::new(), seeds: likeness.iter().map(seed).collect() };
        if parts.len() == 1 {
            return plans;
        }
        // The parts that have each node, and its place in each.
        let mut owners: Vec<Vec<u32>> = vec![Vec::new(); nodes];
        let mut places: FxHashMap<(u32, u32), u32> = FxHashMap::default();
        for (position, part) in (0..).zip(parts) {
            for (place, &node) in (0..).zip(&part.nodes) {
                owners[node as usize].push(position);
                places.insert((position, node), place);
            }
        }
        let mut known: FxHashMap<(u32, Vec<u32>), u32> = FxHashMap::default();
        let mut filed: FxHashSet<(u32, u32)> = FxHashSet::default();
        let mut add = |plans: &mut Self, part: u32, mut key: Vec<u32>| {
            let Likeness { form, leader } = likeness[part as usize];
            key.sort_by_key(|&node| places[&(part, node)]);
            let own_key = key.iter().map(|&node| places[&(part, node)]).collect();
            let table = *known.entry((form, own_key)).or_insert_with(|| {
                *tables += 1;
                *tables - 1
            });
            let stage = plans.stages.len() as u32;
            plans.stages.push(Stage { part, table, key });
            plans.seeds[leader as usize]
                .tables
                .extend(filed.insert((leader, table)).then_some(stage));
            stage
        };
        let is_few = parts.len() <= FEW_PARTS;
        for seed in (0..parts.len()).filter(|&seed| is_few || seed == 0) {
            for Visit { part, key, parent } in order(parts, &owners, seed as u32) {
                let mut shared = key.clone();
                shared.retain(|&node| places.contains_key(&(parent, node)));
                let is_probe = !is_few && shared.len() == key.len();
                let stage = add(&mut plans, part, key);
                plans.seeds[seed].plan.push(stage);
                plans.seeds[parent as usize].probes.extend(is_probe.then_some(stage));
                if !is_few {
                    let back = add(&mut plans, parent, shared);
                    let seed = &mut plans.seeds[part as usize];
                    seed.towards_first = Some(back);
                    seed.probes.push(back);
                }
            }
        }
        plans
    }

    /// Writes the stages that find all parts but `seed`.
    pub(super) fn plan(&self, seed: u32, plan: &mut Vec<u32>) {
        let mut at = &self.seeds[seed as usize];
        plan.clear();
        if at.towards_first.is_none() {
            return plan.extend(&at.plan);
        }
        let mut is_found: Vec<bool> = vec![false; self.seeds.len()];
        is_found[seed as usize] = true;
        while let Some(stage) = at.towards_first {
            let part = self.stages[stage as usize].part as usize;
            plan.push(stage);
            (is_found[part], at) = (true, &self.seeds[part]);
        }
        let is_missing = |stage: &&u32| !is_found[self.stages[**stage as usize].part as usize];
        plan.extend(at.plan.iter().filter(is_missing));
    }
}

/// A part, the nodes that it shares with those before it, and the latest part to bind one of them.
struct Visit {
    part: u32,
    key: Vec<u32>,
    parent: u32,
}

/// The parts but `seed`. One that shares a node with those before it comes before one that does
/// not, since its key leaves fewer candidates.
fn order(parts: &[Part], owners: &[Vec<u32>], seed: u32) -> Vec<Visit> {
    let mut placed: Vec<bool> = vec![false; parts.len()];
    // For each node, the position in `order` of the part that binds it.
    let mut binders: Vec<u32> = vec![NONE; owners.len()];
    let mut stack: Vec<u32> = (0..parts.len() as u32).rev().chain([seed]).collect();
    let mut order: Vec<Visit> = Vec::new();
    while let Some(part) = stack.pop() {
        if std::mem::replace(&mut placed[part as usize], true) {
            continue;
        }
        let mut key: Vec<u32> = Vec::new();
        for &node in &parts[part as usize].nodes {
            if binders[node as usize] == NONE {
                binders[node as usize] = order.len() as u32;
                stack.extend(&owners[node as usize]);
            } else {
                key.push(node);
            }
        }
        let latest = key.iter().map(|&node| binders[node as usize]).max();
        let parent = latest.map_or(seed, |latest| order[latest as usize].part);
        order.push(Visit { part, key, parent });
    }
    order.remove(0);
    order
}
