//! The equations and rules as moves, and which of them can start at an edge.

use dpo::Rule;
use termgraph::{Label, TermGraph};

use super::Cost;
use super::alphabet::{Alphabet, Kind, Shape};
use super::pattern::{Pattern, Template, Way};
use crate::Equation;

/// One direction of an equation, or a rule.
pub(super) struct Move<L: Label> {
    pub(super) left: Pattern,
    pub(super) right: Right<L>,
    /// What the sides differ by. Sharing, garbage and edges that stay are not counted.
    pub(super) change: Change,
    /// No law bears on it, so `change` is what a step does before it tidies up.
    pub(super) is_exact: bool,
    /// Besides, it joins no wires, and so leaves nothing to tidy.
    pub(super) is_neat: bool,
    /// It is a rule, so no move need lead back.
    pub(super) is_one_way: bool,
    /// Besides, it is not known to go uphill, so a search would take it at the first chance.
    pub(super) tempts: bool,
}

pub(super) enum Right<L: Label> {
    Fixed(Template, Equation<L>),
    Computed(Rule<L>),
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Change {
    pub(super) weight: i64,
    pub(super) edges: i64,
    pub(super) clutter: i64,
}

impl Change {
    pub(super) fn between(shapes: &[Shape], left: &[Kind], right: &[Kind]) -> Self {
        let mut change = Self::default();
        for (sign, heads) in [(-1, left), (1, right)] {
            for shape in heads.iter().map(|&head| &shapes[head as usize]) {
                change.weight += sign * i64::from(shape.weight);
                change.edges += sign;
                change.clutter += sign * i64::from(shape.is_clutter());
            }
        }
        change
    }

    /// Whether it leaves fewer edges, at no greater weight.
    pub(super) fn shrinks(&self) -> bool {
        self.edges < 0 && self.weight <= 0
    }
}

/// Moves by what their anchor looks like. Keys may collide, since matching checks them again.
#[derive(Default)]
pub(super) struct Index {
    /// By an argument's kind and the kind of the result that it reads.
    linked: Vec<Vec<u32>>,
    stride: usize,
    /// By the kind of the head.
    alone: Vec<Vec<u32>>,
    /// Those that match any label.
    pub(super) wild: Vec<u32>,
}

impl Index {
    fn new<'a>(kinds: usize, patterns: impl Iterator<Item = (u32, &'a Pattern)>) -> Self {
        let buckets = kinds.saturating_mul(kinds).min(1 << 14).next_power_of_two();
        let (linked, alone) = (vec![Vec::new(); buckets], vec![Vec::new(); kinds]);
        let mut index = Self { linked, stride: kinds | 1, alone, wild: Vec::new() };
        for (number, pattern) in patterns {
            match (pattern.anchor, pattern.link()) {
                (None, _) => {}
                _ if pattern.is_wild => index.wild.push(number),
                (_, Some((argument, result))) => {
                    let bucket = index.bucket(argument, result);
                    index.linked[bucket].push(number);
                }
                (Some(head), None) => index.alone[head as usize].push(number),
            }
        }
        index
    }

    #[inline(always)]
    fn bucket(&self, argument: Kind, result: Kind) -> usize {
        (argument as usize).wrapping_mul(self.stride).wrapping_add(result as usize)
            & (self.linked.len() - 1)
    }

    #[inline(always)]
    pub(super) fn linked(&self, argument: Kind, result: Kind) -> &[u32] {
        &self.linked[self.bucket(argument, result)]
    }

    #[inline(always)]
    pub(super) fn alone(&self, head: Kind) -> &[u32] {
        self.alone.get(head as usize).map_or(&[], Vec::as_slice)
    }
}

pub(super) struct Moves<L: Label> {
    pub(super) all: Vec<Move<L>>,
    pub(super) index: Index,
    /// The moves that work out a closed term, such as `1 + 2 => 3`. They are not left to chance.
    pub(super) folds: Index,
    pub(super) has_folds: bool,
    /// The moves whose left side has no edge.
    pub(super) bare: Vec<u32>,
    /// It numbers the labels of all moves. Each window adds its own to a copy.
    pub(super) alphabet: Alphabet<L>,
    /// The most edges of any side.
    pub(super) largest: usize,
    /// Whether a left side comes in several pieces.
    pub(super) has_pieces: bool,
}

impl<L: Label> Move<L> {
    fn fixed(equation: Equation<L>, alphabet: &mut Alphabet<L>) -> Self {
        let sides: [&TermGraph<L>; 2] = [equation.left(), equation.right()];
        let left = Pattern::new(sides[0], alphabet);
        let [old, new] = sides.map(|side| Template::new(side, alphabet));
        let change = Change::between(&alphabet.shapes, &old.heads, &new.heads);
        let mut labels = sides.iter().flat_map(|side| side.edges()).map(|edge| edge.label());
        let inputs = left.inputs.len() as u32;
        let mut is_read: Vec<bool> = vec![false; sides[1].node_count()];
        new.arguments.iter().chain(&new.outputs).for_each(|&wire| is_read[wire as usize] = true);
        let is_exact = labels.all(|label| !label.is_copyable() && !label.is_discardable())
            && is_read[..inputs as usize].iter().all(|&is_read| is_read);
        let is_neat = is_exact && left.is_tight && equation.reversed().rule().is_ok();
        let right = Right::Fixed(new, equation.clone());
        Self { left, right, change, is_exact, is_neat, is_one_way: false, tempts: false }
    }

    fn of_rule(rule: &Rule<L>, alphabet: &mut Alphabet<L>) -> Self {
        let mut made = match Equation::try_from(rule) {
            Ok(equation) => Self::fixed(equation, alphabet),
            Err(_) => Self {
                left: Pattern {
                    is_wild: true,
                    may_copy: true,
                    ..Pattern::new(rule.left(), alphabet)
                },
                right: Right::Computed(rule.clone()),
                change: Change::default(),
                is_exact: false,
                is_neat: false,
                is_one_way: true,
                tempts: true,
            },
        };
        made.left.is_injective = rule.is_injective();
        (made.is_one_way, made.tempts) = (true, made.change.weight <= 0);
        made
    }

    pub(super) fn is_closed(&self) -> bool {
        self.left.inputs.is_empty()
    }
}

impl<L: Label> Moves<L> {
    pub(super) fn new(equations: &[Equation<L>], rules: &[Rule<L>], cost: &Cost<L>) -> Self {
        let mut alphabet = Alphabet::new(cost.clone());
        let directed =
            equations.iter().flat_map(|equation| [equation.clone(), equation.reversed()]);
        let mut all: Vec<Move<L>> = directed.map(|it| Move::fixed(it, &mut alphabet)).collect();
        all.extend(rules.iter().map(|rule| Move::of_rule(rule, &mut alphabet)));

        let numbered = || (0..).zip(&all);
        let folds = || {
            numbered().filter(|(_, it)| it.is_closed() && (it.left.is_wild || it.change.shrinks()))
        };
        let kinds = alphabet.shapes.len();
        let sizes = all.iter().map(|it| it.left.numbers.len() + it.change.edges.max(0) as usize);
        let mut hops = all.iter().flat_map(|it| &it.left.hops);
        Self {
            index: Index::new(kinds, numbered().map(|(number, it)| (number, &it.left))),
            folds: Index::new(kinds, folds().map(|(number, it)| (number, &it.left))),
            has_folds: folds().next().is_some(),
            bare: numbered().filter(|(_, it)| it.left.anchor.is_none()).map(|it| it.0).collect(),
            alphabet,
            largest: sizes.max().unwrap_or(0),
            has_pieces: hops.any(|hop| matches!(hop.way, Way::Anywhere)),
            all,
        }
    }
}
