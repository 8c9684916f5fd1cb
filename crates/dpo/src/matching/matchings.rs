//! All matchings of one term graph into another, by backtracking.

use std::collections::VecDeque;
use std::sync::Arc;

use termgraph::{Edge, EdgeId, Incidence, Label, Matching, NodeId, TermGraph};

/// Every matching of `left` into `graph`, injective or not, lazily and in a fixed order.
///
/// `left` may be disconnected, have no edge, or leave inputs unused. Setting out takes linear time.
/// To learn which matchings a rule applies at, use [`Rule::matches`](crate::Rule::matches).
pub fn matchings<L: Label>(
    left: &TermGraph<L>,
    graph: &TermGraph<L>,
) -> impl Iterator<Item = Matching<L>> + use<L> {
    let (left, graph) = (left.clone(), graph.clone());
    Search::new(&left, &graph, Incidence::new(&graph).into(), L::eq)
        .filter_map(move |(nodes, edges)| Matching::new(&left, &graph, nodes, edges).ok())
}

/// What one level of the search chooses an image for.
#[derive(Clone, Copy)]
enum Variable {
    Edge(EdgeId),
    /// An input that no edge reads.
    Node(NodeId),
}

/// Yields the images of the nodes and edges of each map that keeps incidence and `accepts` labels.
pub(crate) struct Search<L: Label, F> {
    left: TermGraph<L>,
    graph: TermGraph<L>,
    incidence: Arc<Incidence>,
    accepts: F,
    variables: Vec<Variable>,
    /// For each level that is open: how many candidates it has tried, and where its trail starts.
    levels: Vec<(usize, usize)>,
    /// The nodes of `left` that have an image, oldest first.
    trail: Vec<NodeId>,
    nodes: Vec<Option<NodeId>>,
    edges: Vec<EdgeId>,
}

/// Breadth first from the last edge, so that each edge but a component's first has a bound node.
fn variables<L: Label>(left: &TermGraph<L>) -> Vec<Variable> {
    let incidence = Incidence::new(left);
    let (mut met, mut placed) = (vec![false; left.node_count()], vec![false; left.edge_count()]);
    let mut variables: Vec<Variable> = Vec::new();
    for start in left.edges().rev() {
        let mut queue: VecDeque<EdgeId> = VecDeque::from([start.id()]);
        while let Some(edge) = queue.pop_front().and_then(|id| left.edge(id)) {
            if std::mem::replace(&mut placed[edge.id().index()], true) {
                continue;
            }
            variables.push(Variable::Edge(edge.id()));
            for node in edge.nodes().filter(|node| !std::mem::replace(&mut met[node.index()], true))
            {
                // A producer is unique, so it goes before the edges that need a choice.
                incidence.producer(node).into_iter().for_each(|above| queue.push_front(above));
                queue.extend(incidence.users(node));
            }
        }
    }
    variables.extend(left.nodes().filter(|node| !met[node.index()]).map(Variable::Node));
    variables
}

impl<L: Label, F: Fn(&L, &L) -> bool> Search<L, F> {
    pub(crate) fn new(
        left: &TermGraph<L>,
        graph: &TermGraph<L>,
        incidence: Arc<Incidence>,
        accepts: F,
    ) -> Self {
        Self {
            left: left.clone(),
            graph: graph.clone(),
            incidence,
            accepts,
            variables: variables(left),
            levels: vec![(0, 0)],
            trail: Vec::new(),
            nodes: vec![None; left.node_count()],
            edges: vec![EdgeId::new(0); left.edge_count()],
        }
    }

    /// The candidate at this position for the image of `edge`; `Some(None)` for one to pass over.
    fn candidate(&self, edge: Edge<'_, L>, position: usize) -> Option<Option<EdgeId>> {
        let bound = |node: &NodeId| self.nodes[node.index()];
        if let Some(result) = edge.results().iter().find_map(bound) {
            return (position == 0).then(|| self.incidence.producer(result));
        }
        let users = edge.arguments().iter().filter_map(bound).map(|n| self.incidence.users(n));
        match users.min_by_key(|users| users.len()) {
            Some(users) => {
                let user = *users.get(position)?;
                Some((position == 0 || users[position - 1] != user).then_some(user))
            }
            None => (position < self.graph.edge_count()).then(|| Some(EdgeId::new(position))),
        }
    }

    /// Tries the candidate at this position. `None` means that there are no more.
    fn bind(&mut self, variable: Variable, position: usize) -> Option<bool> {
        match variable {
            Variable::Node(node) => {
                self.nodes[node.index()] = Some(NodeId::new(position));
                Some(*self.graph.sorts().get(position)? == self.left.sorts()[node.index()])
            }
            Variable::Edge(id) => {
                let edge = self.left.edge(id)?;
                let image = self.candidate(edge, position)?.and_then(|id| self.graph.edge(id));
                let Some(image) = image.filter(|image| (self.accepts)(edge.label(), image.label()))
                else {
                    return Some(false);
                };
                self.edges[id.index()] = image.id();
                Some(edge.nodes().zip(image.nodes()).all(|(ours, theirs)| {
                    let bind = || {
                        self.trail.push(ours);
                        theirs
                    };
                    *self.nodes[ours.index()].get_or_insert_with(bind) == theirs
                }))
            }
        }
    }
}

impl<L: Label, F: Fn(&L, &L) -> bool> Iterator for Search<L, F> {
    type Item = (Vec<NodeId>, Vec<EdgeId>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (position, mark) = self.levels.pop()?;
            self.trail.drain(mark..).for_each(|node| self.nodes[node.index()] = None);
            let Some(&variable) = self.variables.get(self.levels.len()) else {
                return Some((self.nodes.iter().flatten().copied().collect(), self.edges.clone()));
            };
            if let Some(fits) = self.bind(variable, position) {
                self.levels.push((position + 1, mark));
                self.levels.extend(fits.then_some((0, self.trail.len())));
            }
        }
    }
}
