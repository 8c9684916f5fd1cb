//! All graphs of one size.
//!
//! Each edge is written down as its last argument to be produced, its operation and its arguments,
//! and the edges of a graph come in the order of these. Every graph has such an order, and only one
//! unless two of its edges are written alike.

use std::cmp::Reverse;
use std::time::Instant;

use itertools::Itertools;
use termgraph::{Builder, Label, NodeId, Signature, TermGraph};

#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) edges: usize,
    /// At most so many. Unless the graphs are linear they all get as many, and may leave some unused.
    pub(super) inputs: usize,
    pub(super) outputs: usize,
    pub(super) is_linear: bool,
}

/// Most tries lead to no graph, and so many cost about as much as one graph does.
const TRIES_FOR_EACH_GRAPH: usize = 256;
const TRIES_FOR_EACH_LOOK: usize = 1024;

pub(super) struct Budget {
    graphs: usize,
    tries: usize,
    deadline: Option<Instant>,
}

impl Budget {
    pub(super) fn new(graphs: usize, deadline: Option<Instant>) -> Self {
        Self { graphs, tries: graphs.saturating_mul(TRIES_FOR_EACH_GRAPH), deadline }
    }

    pub(super) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn try_once(&mut self) -> Option<()> {
        self.tries = self.tries.checked_sub(1)?;
        (!self.tries.is_multiple_of(TRIES_FOR_EACH_LOOK) || !self.is_late()).then_some(())
    }
}

/// An edge: one more than its greatest argument, its operation, and its arguments.
type Written = (usize, usize, Vec<usize>);

/// Simple graphs come first, by their number of arguments. Among those the general ones do: they
/// read many inputs, and share little.
type Rank = (usize, Reverse<usize>, usize);

struct Lister<'a, L: Label> {
    operations: &'a [L],
    signatures: Vec<Signature<L::Sort>>,
    size: Size,
    budget: &'a mut Budget,
    /// The graph so far: the sort and the number of uses of each node, with the inputs first.
    sorts: Vec<L::Sort>,
    uses: Vec<usize>,
    inputs: usize,
    edges: Vec<Written>,
    found: Vec<(Rank, TermGraph<L>)>,
}

/// The graphs of this size, or `None` if the budget does not cover them. General ones come before
/// their instances. Unless they are linear, they are [tidy](TermGraph::tidied).
pub(super) fn all<L: Label>(
    operations: &[L],
    size: Size,
    budget: &mut Budget,
) -> Option<Vec<TermGraph<L>>> {
    let signatures: Vec<Signature<L::Sort>> = operations.iter().map(L::signature).collect();
    let ends = signatures.iter().flat_map(|f| f.arguments().iter().chain(f.results()));
    let known: Vec<L::Sort> = ends.unique().cloned().collect();
    let (sorts, uses, edges, found) = Default::default();
    let mut lister =
        Lister { operations, signatures, size, budget, sorts, uses, inputs: 0, edges, found };
    for inputs in if size.is_linear { 0 } else { size.inputs }..=size.inputs {
        for sorts in known.iter().cloned().combinations_with_replacement(inputs) {
            (lister.sorts, lister.uses, lister.inputs) = (sorts, vec![0; inputs], inputs);
            lister.extend()?;
        }
    }
    lister.found.sort_by_key(|&(rank, _)| rank);
    Some(lister.found.into_iter().map(|(_, graph)| graph).collect())
}

impl<L: Label> Lister<'_, L> {
    /// Finds all graphs that start with the edges so far. It recurses once for each edge.
    fn extend(&mut self) -> Option<()> {
        self.budget.try_once()?;
        let edges_left = self.size.edges - self.edges.len();
        let widest = self.signatures.iter().map(|f| f.arguments().len()).max().unwrap_or(0);
        if self.unused() > self.size.outputs + edges_left * widest {
            return Some(());
        }
        if edges_left == 0 {
            let any: Vec<usize> = self.free_nodes().collect();
            return self.choose(vec![any; self.size.outputs], Self::finish);
        }
        for operation in 0..self.operations.len() {
            let of_sort =
                |sort: &L::Sort| self.free_nodes().filter(|&n| self.sorts[n] == *sort).collect();
            let options = self.signatures[operation].arguments().iter().map(of_sort).collect();
            self.choose(options, |lister, arguments| lister.add_edge(operation, arguments))?;
        }
        Some(())
    }

    fn free_nodes(&self) -> impl Iterator<Item = usize> {
        (0..self.uses.len()).filter(|&node| !self.size.is_linear || self.uses[node] == 0)
    }

    /// Calls `next` with each choice of one node for each place, while those count as used.
    fn choose(
        &mut self,
        options: Vec<Vec<usize>>,
        next: impl Fn(&mut Self, &[usize]) -> Option<()>,
    ) -> Option<()> {
        for nodes in options.into_iter().multi_cartesian_product() {
            self.budget.try_once()?;
            nodes.iter().for_each(|&node| self.uses[node] += 1);
            if !self.size.is_linear || nodes.iter().all(|&node| self.uses[node] == 1) {
                next(self, &nodes)?;
            }
            nodes.iter().for_each(|&node| self.uses[node] -= 1);
        }
        Some(())
    }

    fn add_edge(&mut self, operation: usize, arguments: &[usize]) -> Option<()> {
        let (signature, nodes) = (&self.signatures[operation], self.sorts.len());
        let latest = arguments.iter().max().map_or(0, |node| node + 1);
        let may_repeat = self.size.is_linear || !signature.is_copyable();
        let order =
            self.edges.last().map(|e| (latest, operation, arguments).cmp(&(e.0, e.1, &e.2)));
        if order.is_none_or(|order| order.is_gt() || order.is_eq() && may_repeat) {
            self.sorts.extend_from_slice(signature.results());
            self.uses.resize(self.sorts.len(), 0);
            self.edges.push((latest, operation, arguments.to_vec()));
            self.extend()?;
            self.edges.pop();
            self.sorts.truncate(nodes);
            self.uses.truncate(nodes);
        }
        Some(())
    }

    /// How many more uses the graph needs at least: one for each unused wire if it is to be linear,
    /// and otherwise one for each edge that would be garbage.
    fn unused(&self) -> usize {
        if self.size.is_linear {
            return self.free_nodes().count();
        }
        let mut rest: &[usize] = &self.uses[self.inputs..];
        let is_garbage = |(_, operation, _): &&Written| {
            let (signature, results);
            signature = &self.signatures[*operation];
            (results, rest) = rest.split_at(signature.results().len());
            signature.is_discardable() && results.iter().all(|&uses| uses == 0)
        };
        self.edges.iter().filter(is_garbage).count()
    }

    fn finish(&mut self, outputs: &[usize]) -> Option<()> {
        if self.unused() > 0 {
            return Some(());
        }
        self.budget.graphs = self.budget.graphs.checked_sub(1)?;
        let ids = |nodes: &[usize]| nodes.iter().map(|&node| NodeId::new(node)).collect_vec();
        let mut builder: Builder<L> = Builder::new();
        self.sorts[..self.inputs].iter().for_each(|sort| _ = builder.input(sort.clone()));
        for (_, operation, arguments) in &self.edges {
            builder.add_edge(self.operations[*operation].clone(), &ids(arguments)).ok()?;
        }
        let read = self.uses[..self.inputs].iter().filter(|&&uses| uses > 0).count();
        let copies = self.uses.iter().map(|uses| uses.saturating_sub(1)).sum();
        let arguments = self.edges.iter().map(|edge| edge.2.len()).sum();
        let rank: Rank = (arguments, Reverse(read), copies);
        self.found.push((rank, builder.finish(ids(outputs)).ok()?));
        Some(())
    }
}
