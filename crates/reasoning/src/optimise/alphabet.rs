//! Labels as numbers, so that the inner loop compares one integer for each edge.

use rustc_hash::FxHashMap;
use termgraph::Label;

use super::Cost;

/// Names a label and a place in its block: the head, then the arguments, then the results. The
/// kinds of one block are consecutive.
pub(super) type Kind = u32;

pub(super) const NONE: u32 = u32::MAX;

/// The head of the block that stands for an output of a window.
pub(super) const OUTPUT: Kind = 0;

/// What there is to know of a [`Kind`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// How far this place is from the head.
    pub(super) offset: u32,
    pub(super) arity: u32,
    /// The places in the block, with its head.
    pub(super) size: u32,
    /// The sort of a result.
    pub(super) sort: u32,
    /// `NONE` for an input or an output.
    pub(super) label: u32,
    pub(super) weight: u32,
    pub(super) is_copyable: bool,
    pub(super) is_discardable: bool,
}

impl Shape {
    /// An operation that costs nothing. The search charges a little for it all the same, or the
    /// graph would fill with such edges. Constants come and go with their users.
    #[inline]
    pub(super) fn is_clutter(&self) -> bool {
        self.weight == 0 && self.arity > 0
    }

    /// Whether it is the same place of an operation with as many arguments and results.
    #[inline]
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.label != NONE
            && (self.offset, self.arity, self.size) == (other.offset, other.arity, other.size)
    }
}

#[derive(Clone)]
pub(super) struct Alphabet<L: Label> {
    pub(super) shapes: Vec<Shape>,
    labels: Vec<L>,
    heads: FxHashMap<L, Kind>,
    /// A sort is numbered by the head of the block that stands for an input of that sort.
    inputs: FxHashMap<L::Sort, Kind>,
    cost: Cost<L>,
}

const BOUNDARY: Shape = Shape {
    offset: 0,
    arity: 0,
    size: 2,
    sort: NONE,
    label: NONE,
    weight: 0,
    is_copyable: false,
    is_discardable: false,
};

impl<L: Label> Alphabet<L> {
    pub(super) fn new(cost: Cost<L>) -> Self {
        let shapes = [0, 1].map(|offset| Shape { offset, arity: 1, ..BOUNDARY }).to_vec();
        let (heads, inputs) = (FxHashMap::default(), FxHashMap::default());
        Self { shapes, labels: Vec::new(), heads, inputs, cost }
    }

    /// The number of a sort, which is also the head of an input of that sort.
    pub(super) fn sort(&mut self, sort: &L::Sort) -> Kind {
        if let Some(&known) = self.inputs.get(sort) {
            return known;
        }
        let head = self.shapes.len() as Kind;
        self.shapes.extend([0, 1].map(|offset| Shape { offset, sort: head, ..BOUNDARY }));
        self.inputs.insert(sort.clone(), head);
        head
    }

    /// The head of an edge with this label.
    pub(super) fn head(&mut self, label: &L) -> Kind {
        if let Some(&known) = self.heads.get(label) {
            return known;
        }
        let signature = label.signature();
        let mut sorts: Vec<u32> = vec![NONE; 1 + signature.arguments().len()];
        sorts.extend(signature.results().iter().map(|sort| self.sort(sort)));
        let shape = Shape {
            arity: signature.arguments().len() as u32,
            size: sorts.len() as u32,
            label: self.labels.len() as u32,
            weight: self.cost.weight(label),
            is_copyable: signature.is_copyable(),
            is_discardable: signature.is_discardable(),
            ..BOUNDARY
        };
        let head = self.shapes.len() as Kind;
        self.shapes.extend((0..).zip(sorts).map(|(offset, sort)| Shape { offset, sort, ..shape }));
        self.labels.push(label.clone());
        self.heads.insert(label.clone(), head);
        head
    }

    pub(super) fn label(&self, kind: Kind) -> &L {
        &self.labels[self.shapes[kind as usize].label as usize]
    }
}
