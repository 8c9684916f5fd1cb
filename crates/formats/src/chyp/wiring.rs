//! Plugging boxes together, and finding the sorts of the wires that a term leaves unsaid.

use std::collections::VecDeque;
use std::ops::Range;

use itertools::Itertools;
use termgraph::{Builder, GraphError, NodeId, Sort, Symbol, TermGraph};

/// A term that has a name. Each wire has one use.
#[derive(Clone, PartialEq)]
pub(super) struct Term {
    pub(super) graph: TermGraph,
    /// The inputs that pass straight through with no sort yet. The graph gives them the default.
    open: Vec<NodeId>,
}

impl From<TermGraph> for Term {
    fn from(graph: TermGraph) -> Self {
        Self { graph, open: Vec::new() }
    }
}

/// A part of a term: its ends, and its boxes among those of the [`Wiring`].
#[derive(Clone)]
pub(super) struct Part {
    inputs: VecDeque<u32>,
    outputs: VecDeque<u32>,
    boxes: Range<usize>,
}

/// Classes of wires, each with its least member as its root.
#[derive(Default)]
struct Classes(Vec<u32>);

impl Classes {
    fn root(&mut self, mut wire: u32) -> usize {
        while self.0[wire as usize] != wire {
            self.0[wire as usize] = self.0[self.0[wire as usize] as usize];
            wire = self.0[wire as usize];
        }
        wire as usize
    }

    fn join(&mut self, a: u32, b: u32) -> usize {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a.min(b)
    }
}

/// The terms of one statement. Their boxes come in the order of the text, which is one of
/// dependency, since composition runs from left to right.
#[derive(Default)]
pub(super) struct Wiring {
    /// Each box, and where its arguments and then its results lie in `ports`.
    boxes: Vec<(Symbol, [usize; 3])>,
    ports: Vec<u32>,
    same_wire: Classes,
    same_sort: Classes,
    /// For the roots of `same_sort`.
    sorts: Vec<Option<Sort>>,
    /// For the roots of `same_wire`, in the graph that is being built.
    nodes: Vec<NodeId>,
}

/// Appends the shorter list to the longer, so that deep nesting on either side is quick.
fn concatenate(mut left: VecDeque<u32>, mut right: VecDeque<u32>) -> VecDeque<u32> {
    if left.len() >= right.len() {
        left.append(&mut right);
        return left;
    }
    left.into_iter().rev().for_each(|wire| right.push_front(wire));
    right
}

impl Part {
    /// `self * next`, where `next` was made just after it.
    pub(super) fn beside(self, next: Self) -> Self {
        Self {
            inputs: concatenate(self.inputs, next.inputs),
            outputs: concatenate(self.outputs, next.outputs),
            boxes: self.boxes.start..next.boxes.end,
        }
    }
}

impl Wiring {
    fn wire(&mut self, sort: Option<Sort>) -> u32 {
        let wire = self.sorts.len() as u32;
        self.sorts.push(sort);
        self.same_wire.0.push(wire);
        self.same_sort.0.push(wire);
        self.nodes.push(NodeId::new(0));
        wire
    }

    /// Wires of these sorts, of which output `i` is the input at the `i`th of `order`.
    pub(super) fn wires(
        &mut self,
        sorts: Vec<Option<Sort>>,
        order: impl Iterator<Item = usize>,
    ) -> Part {
        let inputs: VecDeque<u32> = sorts.into_iter().map(|sort| self.wire(sort)).collect();
        let outputs = order.map(|position| inputs[position]).collect();
        Part { inputs, outputs, boxes: self.boxes.len()..self.boxes.len() }
    }

    /// A copy of `term`.
    pub(super) fn paste(&mut self, Term { graph, open }: &Term) -> Part {
        let (first, start) = (self.sorts.len(), self.boxes.len());
        graph.sorts().iter().for_each(|sort| _ = self.wire(Some(sort.clone())));
        open.iter().for_each(|node| self.sorts[first + node.index()] = None);
        let wire = |node: NodeId| (first + node.index()) as u32;
        for edge in graph.edges() {
            let from = self.ports.len();
            self.ports.extend(edge.nodes().map(wire));
            let bounds = [from, from + edge.arguments().len(), self.ports.len()];
            self.boxes.push((edge.label().clone(), bounds));
        }
        let [inputs, outputs] = [graph.inputs(), graph.outputs()]
            .map(|nodes| nodes.iter().copied().map(wire).collect());
        Part { inputs, outputs, boxes: start..self.boxes.len() }
    }

    /// `first ; next`, where `next` was made just after `first`, or else why they do not fit.
    pub(super) fn compose(&mut self, first: Part, next: Part) -> Result<Part, String> {
        if !self.unify(&first.outputs, &next.inputs) {
            let (given, taken) = (self.describe(&first.outputs), self.describe(&next.inputs));
            return Err(format!(
                "the term before `;` gives {given}, but the one after it takes {taken}"
            ));
        }
        first.outputs.iter().zip(&next.inputs).for_each(|(&a, &b)| _ = self.same_wire.join(a, b));
        let boxes = first.boxes.start..next.boxes.end;
        Ok(Part { inputs: first.inputs, outputs: next.outputs, boxes })
    }

    /// Gives `part` the type of `model`, or says why it cannot have it.
    pub(super) fn liken(&mut self, model: &Part, part: &Part) -> Result<(), String> {
        if self.unify(&model.inputs, &part.inputs) && self.unify(&model.outputs, &part.outputs) {
            return Ok(());
        }
        let [wanted, found] = [model, part]
            .map(|it| format!("{} -> {}", self.describe(&it.inputs), self.describe(&it.outputs)));
        Err(format!("expected a term of type {wanted}, found one of type {found}"))
    }

    fn unify(&mut self, ours: &VecDeque<u32>, theirs: &VecDeque<u32>) -> bool {
        ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(&a, &b)| match (self.sort(a), self.sort(b)) {
                (Some(ours), Some(theirs)) => ours == theirs,
                (ours, theirs) => {
                    self.sorts[self.same_sort.join(a, b)] = ours.or(theirs);
                    true
                }
            })
    }

    fn sort(&mut self, wire: u32) -> Option<Sort> {
        self.sorts[self.same_sort.root(wire)].clone()
    }

    /// A list of wires as a type, cut short if it is long.
    fn describe(&mut self, wires: &VecDeque<u32>) -> String {
        const SHOWN: usize = 12;
        let sorts = wires.iter().map(|&wire| self.sort(wire).unwrap_or_default()).collect_vec();
        if sorts.iter().all(|sort| sort.name().is_none()) {
            return wires.len().to_string();
        }
        let names = sorts.iter().take(SHOWN).map(|sort| sort.name().unwrap_or("u"));
        names.chain((sorts.len() > SHOWN).then_some("…")).join(" * ")
    }

    /// The term that `part` is, with all that is known of its sorts by now.
    pub(super) fn finish(&mut self, part: &Part) -> Result<Term, GraphError> {
        let (mut builder, mut open) = (Builder::new(), Vec::new());
        for &wire in &part.inputs {
            let sort = self.sort(wire);
            let node = builder.input(sort.clone().unwrap_or_default());
            open.extend(sort.is_none().then_some(node));
            self.nodes[self.same_wire.root(wire)] = node;
        }
        for (symbol, [from, middle, to]) in &self.boxes[part.boxes.clone()] {
            let arguments = self.ports[*from..*middle].iter();
            let arguments =
                arguments.map(|&wire| self.nodes[self.same_wire.root(wire)]).collect_vec();
            let results = builder.add_edge(symbol.clone(), &arguments)?;
            for (&wire, &node) in self.ports[*middle..*to].iter().zip(results) {
                self.nodes[self.same_wire.root(wire)] = node;
            }
        }
        let outputs = part.outputs.iter().map(|&wire| self.nodes[self.same_wire.root(wire)]);
        Ok(Term { graph: builder.finish(outputs)?, open })
    }
}
