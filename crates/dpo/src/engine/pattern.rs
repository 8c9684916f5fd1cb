//! Rules, compiled.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use termgraph::{EdgeId, Incidence, Label, NodeId};

use super::part::{Anchorage, Part, PatternEdge, Test};
use super::plan::{FEW_PARTS, Likeness, Plans};
use super::store::numbers;
use super::template::{Template, dependences};
use crate::Rule;

#[derive(Clone, Debug)]
pub(super) struct Pattern<L: Label> {
    pub(super) rule: Rule<L>,
    pub(super) edges: Vec<PatternEdge>,
    pub(super) inputs: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    pub(super) roots: Vec<u32>,
    pub(super) parts: Vec<Part>,
    pub(super) plans: Plans,
    /// Whether the gluing condition can fail, and whether convexity can.
    pub(super) checks_gluing: bool,
    pub(super) checks_convexity: bool,
    /// The roots that are no sinks, and may reach an input that they do not depend on.
    pub(super) inner_roots: Vec<u32>,
    /// The right side, unless it is computed.
    pub(super) template: Option<Template>,
}

impl<L: Label> Pattern<L> {
    /// `number` gives a label's kind and shape, and `tables` counts the tables of all rules.
    pub(super) fn new(
        rule: &Rule<L>,
        mut number: impl FnMut(&L) -> (u32, u32),
        tables: &mut u32,
    ) -> Self {
        let (left, (roots, unused)) = (rule.left(), rule.roots());
        let (inputs, outputs) = (numbers(left.inputs()), numbers(left.outputs()));
        let mut is_output: Vec<bool> = vec![false; left.node_count()];
        outputs.iter().for_each(|&node| is_output[node as usize] = true);
        let mut edges: Vec<PatternEdge> = Vec::new();
        for edge in left.edges() {
            let (kind, shape) = number(edge.label());
            let is_root = roots.binary_search(&edge.id()).is_ok();
            let (test, is_fixed) = match rule.right() {
                Some(_) => (Test::Kind(kind), is_root || !edge.label().is_copyable()),
                None => (Test::Shape(shape), is_root),
            };
            let (arguments, mut private) = (numbers(edge.arguments()), numbers(edge.results()));
            private.retain(|&node| !is_output[node as usize]);
            let (depth, watch) = (0, 0);
            edges.push(PatternEdge { test, is_root, is_fixed, arguments, private, depth, watch });
        }
        let can_dangle = edges
            .iter()
            .any(|edge| !edge.private.is_empty() && (edge.is_fixed || rule.right().is_none()));
        let ports: usize = edges.iter().map(|edge| edge.arguments.len()).sum();
        for edge in edges.iter_mut().filter(|edge| can_dangle && !edge.private.is_empty()) {
            edge.watch = ports as u32 + 1;
        }

        let incidence = Incidence::new(left);
        let is_sink = |edge: &EdgeId| {
            let results = left.edge(*edge).map_or(&[][..], |edge| edge.results());
            results.iter().all(|&node| incidence.users(node).is_empty())
        };
        let sinks: Vec<EdgeId> = roots.iter().copied().filter(is_sink).collect();
        let mut parts: Vec<Part> = Vec::new();
        // Parts that overlap refuse more on their own, but many of them would take quadratic room.
        let mut taken: Vec<bool> = vec![false; edges.len()];
        for &sink in &sinks {
            let part = Part::above(sink, (left, &incidence), &mut edges, &taken);
            part.edges.iter().for_each(|&edge| taken[edge as usize] = sinks.len() > FEW_PARTS);
            parts.push(part);
        }
        let wires = numbers(&unused).into_iter();
        parts.extend(wires.map(|node| Part::bare(Anchorage::Wire(node), vec![node])));
        if parts.is_empty() {
            parts.push(Part::bare(Anchorage::Nothing, Vec::new()));
        }

        // A path cannot return to an input that it starts below, since the graph has no cycle.
        let is_incomplete = |set: u128| (set.count_ones() as usize) < inputs.len();
        let exposed = left.outputs().iter().zip(dependences(left));
        let exposed = exposed.filter(|&(_, set)| is_incomplete(set));
        let mut exposed: Vec<EdgeId> =
            exposed.filter_map(|(&node, _): (&NodeId, u128)| incidence.producer(node)).collect();
        exposed.sort_unstable();
        exposed.dedup();
        let inner_roots = exposed.iter().filter(|edge| !is_sink(edge));
        let likeness = likeness(rule, &edges, &parts, &is_output);
        Self {
            rule: rule.clone(),
            plans: Plans::new(&parts, &likeness, left.node_count(), tables),
            checks_gluing: can_dangle || roots.len() > 1,
            checks_convexity: !exposed.is_empty(),
            inner_roots: inner_roots.map(|edge| edge.index() as u32).collect(),
            template: rule.right().map(|right| Template::new(left, right, |label| number(label).0)),
            roots: roots.iter().map(|edge| edge.index() as u32).collect(),
            edges,
            inputs,
            outputs,
            parts,
        }
    }
}

/// Which parts match at the same edges, and which of those can trade places in every redex.
fn likeness<L: Label>(
    rule: &Rule<L>,
    edges: &[PatternEdge],
    parts: &[Part],
    is_output: &[bool],
) -> Vec<Likeness> {
    if parts.len() == 1 {
        return vec![Likeness { form: 0, leader: 0 }];
    }
    let mut owners: Vec<u32> = vec![0; is_output.len()];
    parts.iter().flat_map(|part| &part.nodes).for_each(|&node| owners[node as usize] += 1);
    let forms = first_equals(parts.iter().map(|part| match part.anchorage {
        Anchorage::Sink(edge) => (Some(edges[edge as usize].test), None, part.form()),
        Anchorage::Wire(node) => (None, Some(&rule.left().sorts()[node as usize]), Vec::new()),
        Anchorage::Nothing => (None, None, Vec::new()),
    }));
    let role =
        |&node: &u32| ((owners[node as usize] > 1).then_some(node), is_output[node as usize]);
    let leaders = first_equals(parts.iter().zip(&forms).enumerate().map(|(at, (part, form))| {
        // A closure may tell any two parts apart.
        (
            form,
            part.nodes.iter().map(role).collect::<Vec<_>>(),
            rule.right().is_none().then_some(at),
        )
    }));
    forms.iter().zip(leaders).map(|(&form, leader)| Likeness { form, leader }).collect()
}

/// For each item, the position of the first that equals it.
fn first_equals<T: Eq + Hash>(items: impl Iterator<Item = T>) -> Vec<u32> {
    let mut firsts: FxHashMap<T, u32> = FxHashMap::default();
    items.zip(0..).map(|(item, position)| *firsts.entry(item).or_insert(position)).collect()
}
