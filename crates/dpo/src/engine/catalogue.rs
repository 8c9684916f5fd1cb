//! Numbers for labels, and what the rules make of each.

use rustc_hash::FxHashMap;
use termgraph::Label;

use super::part::{Anchorage, Test};
use super::pattern::Pattern;
use super::sieve::Sieve;
use super::store::{FREE, Kind, NONE, Store};

/// So few parts are tried sooner than they are sifted.
const FEW_ANCHORS: u32 = 2;

/// A part of a rule that an edge can anchor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub(super) rule: u32,
    pub(super) part: u32,
    /// For a part that is a bare input, the result that it lands on.
    pub(super) port: u32,
}

/// The sorts of a label's arguments and results.
type Shape<L> = [Vec<<L as Label>::Sort>; 2];

/// What the left sides do with the labels that pass one test.
#[derive(Clone, Debug, Default)]
struct Role {
    sinks: Vec<Anchor>,
    depth: u32,
    watch: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Catalogue<L: Label> {
    kinds: FxHashMap<L, u32>,
    /// The label of each kind, if it has one.
    labels: Vec<Option<L>>,
    shapes: FxHashMap<Shape<L>, u32>,
    roles: FxHashMap<Test, Role>,
    /// The parts that are bare inputs, with their sorts.
    wires: Vec<(Anchor, L::Sort)>,
    /// The ranges that `Kind::anchors` refers to. Labels that no rule names share one by shape.
    pub(super) anchors: Vec<Anchor>,
    by_shape: FxHashMap<u32, ((u32, u32), u32)>,
    pub(super) sieve: Sieve,
    /// The kinds below this are the rules' and the pseudo-edges'. Later ones are reclaimed.
    permanent: usize,
    free: Vec<u32>,
}

impl<L: Label> Catalogue<L> {
    pub(super) fn new(store: &mut Store) -> Self {
        let mut catalogue = Self {
            kinds: FxHashMap::default(),
            labels: Vec::new(),
            shapes: FxHashMap::default(),
            roles: FxHashMap::default(),
            wires: Vec::new(),
            anchors: Vec::new(),
            by_shape: FxHashMap::default(),
            sieve: Sieve::new(),
            permanent: 0,
            free: Vec::new(),
        };
        let free = catalogue.add(store, None, Kind::default());
        debug_assert_eq!(free, FREE);
        catalogue
    }

    pub(super) fn label(&self, store: &Store, edge: u32) -> Option<&L> {
        self.label_of_kind(store.edges[edge as usize].kind)
    }

    pub(super) fn label_of_kind(&self, kind: u32) -> Option<&L> {
        self.labels[kind as usize].as_ref()
    }

    /// Writes the positions, in order, of the anchors whose parts may match at `edge`.
    #[inline]
    pub(super) fn candidates(
        &mut self,
        store: &Store,
        edge: u32,
        out: &mut Vec<u32>,
        work: &mut u64,
    ) {
        let Kind { anchors: (start, end), sieve, .. } = *store.kind(edge);
        out.clear();
        if end - start <= FEW_ANCHORS {
            out.extend(start..end);
        } else {
            self.sieve.all(store, (sieve, edge), out, work);
        }
    }

    fn add(&mut self, store: &mut Store, label: Option<L>, kind: Kind) -> u32 {
        let number = self.free.pop().unwrap_or_else(|| {
            store.kinds.push(kind);
            self.labels.push(None);
            self.labels.len() as u32 - 1
        });
        (store.kinds[number as usize], self.labels[number as usize]) = (kind, label);
        number
    }

    /// The number of `label`. `patterns` are those that the catalogue has learnt.
    #[inline]
    pub(super) fn kind(&mut self, store: &mut Store, patterns: &[Pattern<L>], label: &L) -> u32 {
        match self.kinds.get(label) {
            Some(&kind) => kind,
            None => self.add_label(store, patterns, label),
        }
    }

    #[cold]
    fn add_label(&mut self, store: &mut Store, patterns: &[Pattern<L>], label: &L) -> u32 {
        let signature = label.signature();
        let (shape, fresh) = ([signature.arguments(), signature.results()], self.shapes.len() + 1);
        let kind = Kind {
            arity: shape[0].len() as u32,
            results: shape[1].len() as u32,
            shape: *self.shapes.entry(shape.map(<[_]>::to_vec)).or_insert(fresh as u32),
            copyable: signature.is_copyable(),
            discardable: signature.is_discardable(),
            ..Kind::default()
        };
        let number = self.add(store, Some(label.clone()), kind);
        self.kinds.insert(label.clone(), number);
        self.assign_roles(store, patterns, number, signature.results());
        number
    }

    fn assign_roles(
        &mut self,
        store: &mut Store,
        patterns: &[Pattern<L>],
        number: u32,
        results: &[L::Sort],
    ) {
        let kind = &mut store.kinds[number as usize];
        let (own, shared) =
            (self.roles.get(&Test::Kind(number)), self.roles.get(&Test::Shape(kind.shape)));
        let roles = || own.into_iter().chain(shared);
        kind.depth = roles().map(|role| role.depth).max().unwrap_or(0);
        kind.watch = roles().map(|role| role.watch).max().unwrap_or(0);
        let is_shared = own.is_none_or(|role| role.sinks.is_empty()) && kind.shape != 0;
        if let Some(&known) = self.by_shape.get(&kind.shape).filter(|_| is_shared) {
            (kind.anchors, kind.sieve) = known;
            return;
        }
        let start = self.anchors.len();
        self.anchors.extend(roles().flat_map(|role| &role.sinks));
        for (port, sort) in (0..).zip(results) {
            let wires = self.wires.iter().filter(|(_, wanted)| wanted == sort);
            self.anchors.extend(wires.map(|&(anchor, _)| Anchor { port, ..anchor }));
        }
        self.anchors[start..].sort_by_key(|anchor| anchor.rule);
        kind.anchors = (start as u32, self.anchors.len() as u32);
        let part = |anchor: &Anchor| &patterns[anchor.rule as usize].parts[anchor.part as usize];
        let parts = (start as u32..).zip(self.anchors[start..].iter().map(part));
        kind.sieve = if start == self.anchors.len() { NONE } else { self.sieve.add(parts) };
        if is_shared {
            self.by_shape.insert(kind.shape, (kind.anchors, kind.sieve));
        }
    }

    /// Learns the rules, whose labels it has numbered already. Gives the kind of the pseudo-edge of
    /// each input, and last that of the outputs.
    pub(super) fn learn(
        &mut self,
        store: &mut Store,
        patterns: &[Pattern<L>],
        inputs: &[L::Sort],
        outputs: usize,
    ) -> Vec<u32> {
        let output = self.add(store, None, Kind { arity: outputs as u32, ..Kind::default() });
        for (rule, pattern) in (0..).zip(patterns) {
            for edge in &pattern.edges {
                let role = self.roles.entry(edge.test).or_default();
                (role.depth, role.watch) = (role.depth.max(edge.depth), role.watch.max(edge.watch));
            }
            for (part, anchorage) in (0..).zip(pattern.parts.iter().map(|part| part.anchorage)) {
                if pattern.plans.seeds[part as usize].leader != part {
                    continue;
                }
                let anchor = Anchor { rule, part, port: 0 };
                let test = match anchorage {
                    Anchorage::Sink(edge) => pattern.edges[edge as usize].test,
                    Anchorage::Nothing => Test::Kind(output),
                    Anchorage::Wire(node) => {
                        self.wires
                            .push((anchor, pattern.rule.left().sorts()[node as usize].clone()));
                        continue;
                    }
                };
                self.roles.entry(test).or_default().sinks.push(anchor);
            }
        }
        self.by_shape.clear();
        for number in 1..self.labels.len() {
            let signature = self.labels[number].as_ref().map(L::signature);
            self.assign_roles(
                store,
                patterns,
                number as u32,
                signature.as_ref().map_or(&[], |s| s.results()),
            );
        }
        let mut by_sort: FxHashMap<&L::Sort, u32> = FxHashMap::default();
        let mut kinds: Vec<u32> = Vec::with_capacity(inputs.len() + 1);
        for sort in inputs {
            kinds.push(*by_sort.entry(sort).or_insert_with(|| {
                let number = self.add(store, None, Kind { results: 1, ..Kind::default() });
                self.assign_roles(store, patterns, number, std::slice::from_ref(sort));
                number
            }));
        }
        kinds.push(output);
        self.permanent = self.labels.len();
        kinds
    }

    /// Forgets the labels that computed rules made and no edge has any more, once they are many.
    pub(super) fn tidy(&mut self, store: &Store) {
        if self.kinds.len() < self.permanent + 2 * store.edges.len() + 64 {
            return;
        }
        let mut is_used: Vec<bool> = vec![false; self.labels.len()];
        store.edges.iter().for_each(|edge| is_used[edge.kind as usize] = true);
        for number in (self.permanent..self.labels.len()).filter(|&number| !is_used[number]) {
            if let Some(label) = self.labels[number].take() {
                self.kinds.remove(&label);
                self.free.push(number as u32);
            }
        }
    }
}
