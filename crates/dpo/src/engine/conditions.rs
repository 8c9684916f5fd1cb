//! Whether a rule applies at a matching: the conditions of `Redex`, in the size of the rule.

use itertools::Itertools;
use termgraph::Label;

use super::index::Index;
use super::machine::Machine;
use super::pattern::Pattern;
use super::ranks::Ranks;
use super::search::Search;
use super::store::{MATCHED, MATCHED_TWICE, Store};

/// Two parts with more pairs of nodes than this are only tested for injectivity at the end.
const FEW_PAIRS: usize = 1024;

/// What the conditions say of the matching in the binding.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ruling {
    Applies,
    Refused,
    NotConvex,
    /// It is not convex, because the newest part reaches an earlier one.
    ReachesEarlier,
}

impl Machine {
    /// Judges a whole matching. The parts but the last are known to be `apart`, or not.
    #[inline]
    pub(super) fn judge<L: Label>(&mut self, pattern: &Pattern<L>, apart: bool) -> Ruling {
        if pattern.rule.is_injective() && !self.is_injective(pattern)
            || pattern.checks_gluing && !self.glues(pattern)
        {
            return Ruling::Refused;
        }
        if pattern.checks_convexity { self.convexity(pattern, apart) } else { Ruling::Applies }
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
        images.iter().for_each(|&image| _ = store.unmark(image, MATCHED | MATCHED_TWICE));
        glues
    }

    /// A path leaves the deleted edges only through a root, and must not lead to an input.
    fn convexity<L: Label>(&mut self, pattern: &Pattern<L>, apart: bool) -> Ruling {
        let ruling = if apart {
            self.clash_of_newest(pattern)
        } else {
            let Self { store, search, ranks: Some(ranks), .. } = self else {
                return Ruling::Applies;
            };
            let clash = |part: u32| clash(store, ranks, (pattern, search), part, 0..part);
            let mut rulings = (1..pattern.parts.len() as u32).map(clash);
            rulings.find(|&ruling| ruling != Ruling::Applies).unwrap_or(Ruling::Applies)
        };
        let Self { store, binding, ranks: Some(ranks), .. } = self else { return ruling };
        if ruling != Ruling::Applies || pattern.inner_roots.is_empty() {
            return ruling;
        }
        let roots = pattern.inner_roots.iter().map(|&root| binding.edges[root as usize]);
        let inputs =
            pattern.inputs.iter().map(|&node| store.producer(binding.nodes[node as usize]));
        let (roots, inputs): (Vec<u32>, Vec<u32>) =
            (roots.sorted_unstable().collect(), inputs.sorted_unstable().collect());
        if ranks.any_reaches(store, &roots, &inputs) { Ruling::NotConvex } else { Ruling::Applies }
    }

    fn clash_of_newest<L: Label>(&mut self, pattern: &Pattern<L>) -> Ruling {
        match (&mut self.ranks, self.search.bound_parts()) {
            (Some(ranks), [earlier @ .., newest]) if pattern.checks_convexity => {
                clash(&self.store, ranks, (pattern, &self.search), *newest, earlier.iter().copied())
            }
            _ => Ruling::Applies,
        }
    }

    /// Judges the parts that the search has bound so far, of which all but the newest have passed.
    /// Otherwise a left side with three parts would try every third part for each hopeless pair.
    /// The search may use an `other` index than the machine's.
    pub(super) fn judge_early<L: Label>(
        &mut self,
        pattern: &Pattern<L>,
        other: Option<&mut Index>,
    ) -> Ruling {
        if let [earlier @ .., newest] = self.search.bound_parts()
            && pattern.rule.is_injective()
        {
            let nodes = |part: &u32| &pattern.parts[*part as usize].nodes;
            let image = |node: &u32| self.binding.nodes[*node as usize];
            let collides = |old: &Vec<u32>| {
                let mut pairs = old.iter().cartesian_product(nodes(newest));
                old.len() * nodes(newest).len() <= FEW_PAIRS
                    && pairs.any(|(theirs, ours)| ours != theirs && image(ours) == image(theirs))
            };
            if earlier.iter().map(nodes).any(collides) {
                return Ruling::Refused;
            }
        }
        let ruling = self.clash_of_newest(pattern);
        let Self { store, index, search, binding, ranks: Some(ranks), .. } = self else {
            return ruling;
        };
        let may_go_on = ruling != Ruling::Applies
            || !pattern.checks_convexity
            || search.has_room((store, other.unwrap_or(index)), ranks, pattern, binding);
        if may_go_on { ruling } else { Ruling::NotConvex }
    }
}

/// Whether a path joins the anchor of `newest` and that of an `earlier` part. A sink reaches an
/// input just if it reaches the anchor of a part that has that input.
fn clash<L: Label>(
    store: &Store,
    ranks: &mut Ranks,
    (pattern, search): (&Pattern<L>, &Search),
    newest: u32,
    earlier: impl Iterator<Item = u32>,
) -> Ruling {
    let mut reaches = |upper: u32, lower: u32| {
        let [from, to] = [upper, lower].map(|part| search.anchors[part as usize].0);
        pattern.parts[upper as usize].exports && ranks.reaches(store, from, to)
    };
    for part in earlier {
        if reaches(newest, part) {
            return Ruling::ReachesEarlier;
        }
        if reaches(part, newest) {
            return Ruling::NotConvex;
        }
    }
    Ruling::Applies
}
