//! Whether a rule applies at a matching: the conditions of `Redex`, in the size of the rule.

use termgraph::Label;

use super::machine::Machine;
use super::pattern::{Anchorage, Part, Pattern};
use super::store::{MATCHED, MATCHED_TWICE};

/// What the conditions say of the matching in the binding.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ruling {
    Applies,
    Refused,
    /// The root of this part reaches an input.
    NotConvex(u32),
}

impl Machine {
    #[inline]
    pub(super) fn judge<L: Label>(&mut self, pattern: &Pattern<L>) -> Ruling {
        if pattern.rule.is_injective() && !self.is_injective(pattern)
            || pattern.checks_gluing && !self.glues(pattern)
        {
            return Ruling::Refused;
        }
        if pattern.checks_convexity { self.convexity(pattern) } else { Ruling::Applies }
    }

    fn is_injective<L: Label>(&mut self, pattern: &Pattern<L>) -> bool {
        let nodes = &self.binding.nodes[..pattern.rule.left().node_count()];
        [nodes, &self.binding.edges[..pattern.edges.len()]].into_iter().all(|images| {
            images.clone_into(&mut self.scratch);
            self.scratch.sort_unstable();
            self.scratch.windows(2).all(|pair| pair[0] != pair[1])
        })
    }

    /// Counts the uses as they would be after the step, and then puts the counts back.
    fn glues<L: Label>(&mut self, pattern: &Pattern<L>) -> bool {
        let Self { store, binding, scratch: released, is_first, .. } = self;
        let (images, nodes) = (&binding.edges[..pattern.edges.len()], &binding.nodes);
        is_first.clear();
        is_first.extend(images.iter().map(|&image| {
            store.mark(image, MATCHED) || {
                store.mark(image, MATCHED_TWICE);
                false
            }
        }));
        let inputs = || pattern.inputs.iter().map(|&input| nodes[input as usize] as usize);
        inputs().for_each(|node| store.nodes[node].uses += 1);
        released.clear();
        // At an edge's first preimage, the fate of each matched edge that reads it is known.
        let glues = pattern.edges.iter().zip(images).zip(&*is_first).rev().all(
            |((edge, &image), &is_first)| {
                let can_be_copied = !edge.is_root && store.kind(image).copyable;
                if !can_be_copied && store.edges[image as usize].marks & MATCHED_TWICE != 0 {
                    return false;
                }
                if !is_first {
                    return true;
                }
                if edge.private.iter().any(|&node| store.uses(nodes[node as usize]) > 0) {
                    return can_be_copied;
                }
                for node in edge.arguments.iter().map(|&node| nodes[node as usize]) {
                    store.nodes[node as usize].uses -= 1;
                    released.push(node);
                }
                true
            },
        );
        released.iter().for_each(|&node| store.nodes[node as usize].uses += 1);
        inputs().for_each(|node| store.nodes[node].uses -= 1);
        images.iter().for_each(|&image| store.unmark(image, MATCHED | MATCHED_TWICE));
        glues
    }

    /// A path leaves the deleted edges only through a root. It cannot return to an input that the
    /// same root depends on, since the graph has no cycle.
    fn convexity<L: Label>(&mut self, pattern: &Pattern<L>) -> Ruling {
        let mut parts = (0..).zip(&pattern.parts);
        let culprit = parts.find(|(_, part)| self.reaches_input(part, |_| true));
        culprit.map_or(Ruling::Applies, |(position, _)| Ruling::NotConvex(position))
    }

    /// Whether the root of `part` reaches one of its foreign inputs, among those that are bound.
    fn reaches_input(&mut self, part: &Part, is_bound: impl Fn(&u32) -> bool) -> bool {
        let Self { store, binding, ranks: Some(ranks), .. } = self else { return false };
        let Anchorage::Root(root) = part.anchorage else { return false };
        part.foreign_inputs.iter().filter(|input| is_bound(input)).any(|&input| {
            ranks.reaches(
                store,
                binding.edges[root as usize],
                store.producer(binding.nodes[input as usize]),
            )
        })
    }

    /// Whether the part just bound at `stage` already clashes with one before it. Otherwise a left
    /// side with three parts would try every third part for each hopeless pair.
    pub(super) fn judge_early<L: Label>(
        &mut self,
        pattern: &Pattern<L>,
        seed: u32,
        stage: usize,
    ) -> Ruling {
        let plan = &pattern.plans[seed as usize];
        let (newest, new) = (plan[stage].part, &pattern.parts[plan[stage].part as usize]);
        for earlier in plan[..stage].iter().map(|stage| stage.part).chain([seed]) {
            let old = &pattern.parts[earlier as usize];
            let image = |node: &u32| self.binding.nodes[*node as usize];
            let collides = |ours: &u32| {
                old.nodes.iter().any(|theirs| ours != theirs && image(ours) == image(theirs))
            };
            if pattern.rule.is_injective() && new.nodes.iter().any(collides) {
                return Ruling::Refused;
            }
            for (culprit, part, other) in [(newest, new, old), (earlier, old, new)] {
                if self.reaches_input(part, |input| other.nodes.binary_search(input).is_ok()) {
                    return Ruling::NotConvex(culprit);
                }
            }
        }
        Ruling::Applies
    }
}
