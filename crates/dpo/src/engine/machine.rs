//! The graph with its bookkeeping, and the step that changes both in place.

use termgraph::Label;

use super::agenda::Agenda;
use super::index::Index;
use super::part::Binding;
use super::pattern::Pattern;
use super::ranks::Ranks;
use super::search::Search;
use super::store::{NONE, Store};
use super::template::{NewEdge, Template};
use super::twins::{Twins, hash};

/// How far the examination of an edge has come.
#[derive(Clone, Copy, Debug)]
pub(super) struct Examination {
    pub(super) edge: u32,
    /// How many candidates are done with.
    pub(super) tried: usize,
    /// The next candidate has matched, and the search for its other parts is under way.
    pub(super) is_searching: bool,
    /// A run has stopped here, and nothing has touched the binding or the search since.
    pub(super) is_paused: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Machine {
    pub(super) store: Store,
    pub(super) agenda: Agenda,
    /// Present if a rule can fail to be convex.
    pub(super) ranks: Option<Ranks>,
    /// Present if the graph is kept shared.
    pub(super) twins: Option<Twins>,
    pub(super) index: Index,
    pub(super) search: Search,
    pub(super) binding: Binding,
    /// The edge that has left the agenda, and the anchors that may match there.
    pub(super) examination: Option<Examination>,
    pub(super) candidates: Vec<u32>,
    /// The edges that the last step added, in the order of the right side.
    pub(super) added: Vec<u32>,
    // Buffers, so that a step allocates nothing.
    pub(super) scratch: Vec<u32>,
    pub(super) is_first: Vec<bool>,
    old_ranks: Vec<u32>,
}

impl Machine {
    /// Replaces the match in the binding, at which the rule applies.
    #[inline]
    pub(super) fn rewrite<L: Label>(&mut self, pattern: &Pattern<L>, template: &Template) {
        if let Some(ranks) = &self.ranks {
            let outputs = pattern.outputs.iter().map(|&output| self.binding.nodes[output as usize]);
            self.old_ranks.clear();
            self.old_ranks.extend(outputs.map(|node| ranks.of(self.store.producer(node))));
        }
        self.agenda.paths_were_cut |= template.cuts_paths;
        // Adding first makes the new edges hold the inputs that they read, so that those stay.
        if self.twins.is_some() {
            self.add_shared(pattern, template);
        } else {
            self.add(template);
        }
        self.delete(pattern, template);
        for &(output, value) in &template.joins {
            let nodes = &self.binding.nodes;
            self.join(nodes[output as usize], self.store.resolve(nodes[value as usize]));
        }
        if let Some(ranks) = &mut self.ranks {
            for (&output, &least) in pattern.outputs.iter().zip(&self.old_ranks) {
                let node = self.store.resolve(self.binding.nodes[output as usize]);
                ranks.repair(&self.store, self.store.producer(node), least);
            }
        }
        if self.twins.is_some() {
            self.share();
        }
        // Backwards, so that the stack yields an edge before those that read it.
        for (position, new) in template.edges.iter().enumerate().rev() {
            let edge = self.added[position];
            if new.may_be_garbage {
                self.collect(edge);
            }
            self.agenda.push(&mut self.store, edge);
        }
        for &input in &template.unread_inputs {
            let node = self.store.resolve(self.binding.nodes[input as usize]);
            if node != NONE {
                self.notice_fewer_uses(node);
                self.collect(self.store.producer(node));
            }
        }
    }

    /// Removes the roots, and then each matched edge that nothing needs. The outputs remain.
    #[inline]
    fn delete<L: Label>(&mut self, pattern: &Pattern<L>, template: &Template) {
        let Self { store, binding: Binding { nodes, edges }, agenda, twins, .. } = self;
        let inputs = || template.unread_inputs.iter().map(|&input| nodes[input as usize] as usize);
        let pinned = template.unread_inputs.len() as u32;
        inputs().for_each(|node| store.nodes[node].uses += 1);
        for (edge, &image) in pattern.edges.iter().zip(&edges[..pattern.edges.len()]).rev() {
            let private = || edge.private.iter().map(|&node| nodes[node as usize]);
            if !store.is_live(image) {
                continue;
            }
            if edge.is_root || private().all(|node| store.uses(node) == 0) {
                twins.iter_mut().for_each(|twins| twins.remove(image));
                store.remove_edge(image);
                private().for_each(|node| store.remove_node(node));
            } else {
                // Paths that entered the match through this edge end here now.
                agenda.paths_were_cut = true;
                // The inputs may all have landed here, and hold a use each for now.
                let watch = store.kind(image).watch;
                if watch > 0 && private().any(|node| store.uses(node) < watch + pinned) {
                    agenda.wake(store, image);
                }
            }
        }
        inputs().for_each(|node| store.nodes[node].uses -= 1);
    }

    #[inline(always)]
    fn add(&mut self, template: &Template) {
        self.make_room(template);
        template.edges.iter().for_each(|new| _ = self.add_edge(new));
    }

    #[inline(always)]
    fn make_room(&mut self, template: &Template) {
        if self.binding.nodes.len() < template.values {
            self.binding.nodes.resize(template.values, NONE);
        }
        self.added.clear();
    }

    #[inline(always)]
    fn add_edge(&mut self, new: &NewEdge) -> u32 {
        let Self { store, binding: Binding { nodes: values, .. }, agenda, ranks, added, .. } = self;
        let edge = store.add_edge(new.kind, new.arguments.iter().map(|&at| values[at as usize]));
        for (port, result) in (0..).zip(&new.results) {
            let node = &mut values[result.value as usize];
            if !result.takes_over {
                *node = store.add_node();
            }
            store.set_result(edge, port, *node);
            if result.takes_over && store.kinds[new.kind as usize].depth > 0 {
                agenda.wake_below(store, *node, store.kinds[new.kind as usize].depth);
            }
        }
        if let Some(ranks) = ranks {
            ranks.place(store, edge);
        }
        added.push(edge);
        edge
    }

    /// As `add`, but where it can, it takes an edge's twin and adds nothing.
    #[inline]
    fn add_shared<L: Label>(&mut self, pattern: &Pattern<L>, template: &Template) {
        self.make_room(template);
        let Some(twins) = &mut self.twins else { return };
        twins.merged.clear();
        pattern.roots.iter().for_each(|&root| twins.remove(self.binding.edges[root as usize]));
        for new in &template.edges {
            let Self { store, binding: Binding { nodes: values, .. }, twins, .. } = self;
            let (kind, Some(twins)) = (&store.kinds[new.kind as usize], twins) else { return };
            if !kind.copyable {
                self.add_edge(new);
                continue;
            }
            let hash = hash(new.kind, new.arguments.iter().map(|&at| values[at as usize]));
            // Another new edge reads it, so its twin stays, even if it was matched.
            let is_read = kind.discardable && !new.may_be_garbage;
            let looks =
                twins.looks_ahead && is_read && kind.results == 1 && !new.results[0].takes_over;
            let argument = |port: u32| values[new.arguments[port as usize] as usize];
            if looks && let Some(twin) = twins.find(store, (new.kind, hash), argument) {
                values[new.results[0].value as usize] = store.result(twin, 0);
                self.added.push(twin);
                continue;
            }
            let edge = self.add_edge(new);
            let Some(twins) = &mut self.twins else { return };
            if looks { twins.file(edge, hash) } else { twins.note(edge, hash) }
        }
    }

    /// Merges twins until none are left, and puts what became of the new edges first on the agenda.
    fn share(&mut self) {
        while let Some((edge, twin)) =
            self.twins.as_mut().and_then(|all| all.next_pair(&self.store))
        {
            self.ranks.iter_mut().for_each(|ranks| ranks.merge(twin, edge));
            for port in 0..self.store.kind(edge).results {
                self.join(self.store.result(edge, port), self.store.result(twin, port));
            }
            self.store.remove_edge(edge);
            for port in 0..self.store.kind(twin).arity {
                self.notice_fewer_uses(self.store.argument(twin, port));
            }
        }
        let Self { store, agenda, twins: Some(twins), added, .. } = self else { return };
        for &edge in added.iter().rev() {
            let survivor = twins.survivor(store, edge);
            agenda.hasten(store, survivor);
        }
    }

    /// A new match across a join has an edge on each side of it, or the producer and an edge on the
    /// orphan's side. Waking the smaller side finds the first kind.
    #[inline]
    fn join(&mut self, orphan: u32, node: u32) {
        let Self { store, agenda, twins, scratch: moved, .. } = self;
        moved.clear();
        let joined = store.join(orphan, node, moved);
        let gone = if joined == orphan { node } else { orphan };
        for &port in moved.iter() {
            let (edge, port) = store.owner(port);
            agenda.wake(store, edge);
            if let Some(twins) = twins.as_mut().filter(|_| store.kind(edge).copyable) {
                twins.rewire(edge, port, [gone, joined]);
            }
        }
        if joined == orphan {
            // The producer has new users, and its result a new slot, by which it may be filed.
            agenda.wake(store, store.producer(joined));
        }
    }

    /// A match that dangled at `node` may apply now.
    #[inline]
    fn notice_fewer_uses(&mut self, node: u32) {
        let producer = self.store.producer(node);
        if self.store.uses(node) < self.store.kind(producer).watch {
            self.agenda.wake(&mut self.store, producer);
        }
    }

    /// Removes `edge` if it is discardable and unused, and then what only it used.
    #[inline]
    pub(super) fn collect(&mut self, edge: u32) {
        if self.is_garbage(edge) {
            self.remove_garbage(edge);
        }
    }

    #[inline(always)]
    fn is_garbage(&mut self, edge: u32) -> bool {
        self.store.kind(edge).discardable && self.store.is_unused(edge)
    }

    fn remove_garbage(&mut self, edge: u32) {
        let mut released = std::mem::take(&mut self.scratch);
        released.clear();
        self.remove_with_results(edge, &mut released);
        while let Some(node) = released.pop() {
            match self.store.producer(node) {
                NONE => {}
                producer if self.is_garbage(producer) => {
                    self.remove_with_results(producer, &mut released)
                }
                _ => self.notice_fewer_uses(node),
            }
        }
        self.scratch = released;
    }

    fn remove_with_results(&mut self, edge: u32, released: &mut Vec<u32>) {
        let store = &mut self.store;
        released.extend(store.arguments(edge));
        (0..store.kind(edge).results).for_each(|port| store.remove_node(store.result(edge, port)));
        self.twins.iter_mut().for_each(|twins| twins.remove(edge));
        store.remove_edge(edge);
    }
}
