//! Random steps in a window, each of which can be undone.

use std::rc::Rc;

use dpo::RuleError;
use rustc_hash::FxHashMap;
use termgraph::{Label, TermGraph};

use super::alphabet::{Alphabet, Kind, NONE};
use super::moves::{Change, Move, Moves, Right};
use super::pattern::Template;
use super::random::{Random, scaled};
use super::team::Mood;
use super::window::{Chores, Found, Window};
use crate::Equation;

/// Folding stops after this many steps, so that rules which loop do no harm.
const MOST_FOLDS: usize = 32;

/// Of 2¹⁶ tries, so many are for the sides that are bare wires.
const BARE_RATE: u16 = 1 << 12;

/// A step that was taken, with all that its proof needs.
#[derive(Clone)]
pub(super) struct Link<L: Label> {
    pub(super) before: Window,
    pub(super) found: Found,
    pub(super) equation: Equation<L>,
    /// It follows from the step before it, by folding.
    pub(super) is_fold: bool,
}

/// A computed rule, for the labels that it matched.
struct Instance<L: Label> {
    right: Template,
    equation: Equation<L>,
    change: Change,
}

pub(super) struct Walk<'a, L: Label> {
    moves: &'a Moves<L>,
    pub(super) alphabet: Alphabet<L>,
    pub(super) window: Window,
    pub(super) random: Random,
    pub(super) shares: bool,
    pub(super) folds: bool,
    pub(super) mood: Mood,
    /// No step may leave more edges than this.
    pub(super) most_edges: usize,
    /// The steps so far, if they are recorded.
    pub(super) trail: Option<Vec<Link<L>>>,
    pub(super) error: Option<RuleError>,
    found: Found,
    chores: Chores,
    instances: FxHashMap<Vec<Kind>, Option<Rc<Instance<L>>>>,
    /// That of the last match, if its rule is computed.
    instance: Option<Rc<Instance<L>>>,
    /// The window and the length of the trail at the last checkpoint.
    pub(super) saved: (Window, usize),
    bare_rate: u16,
}

impl<'a, L: Label> Walk<'a, L> {
    /// The first `frozen` edges of `graph` are constants that must stay.
    pub(super) fn new(moves: &'a Moves<L>, graph: &TermGraph<L>, frozen: usize, seed: u64) -> Self {
        let mut alphabet = moves.alphabet.clone();
        Self {
            moves,
            window: Window::new(graph, frozen, &mut alphabet),
            alphabet,
            random: Random::new(seed),
            shares: false,
            mood: Mood::default(),
            folds: moves.has_folds,
            most_edges: 2 * (graph.edge_count() + moves.largest) + 8,
            trail: None,
            error: None,
            found: Found::default(),
            chores: Chores::default(),
            instances: FxHashMap::default(),
            instance: None,
            saved: (Window::default(), 0),
            bare_rate: if moves.bare.is_empty() { 0 } else { BARE_RATE },
        }
    }

    /// One try: it picks an edge and one of its arguments, and matches only the sides that could
    /// start there. `dice` holds 48 random bits. Moves that are not `wanted` are not matched.
    #[inline(always)]
    pub(super) fn propose(
        &mut self,
        dice: u64,
        wanted: impl Fn(&Move<L>) -> bool,
    ) -> Option<&'a Move<L>> {
        let [place, port, first] = [0, 16, 32].map(|shift| (dice >> shift) as u16);
        let (moves, live) = (self.moves, self.window.live());
        let head = live.get(scaled(place, live.len() as u32) as usize).copied();
        let (head, candidates): (u32, &[u32]) = match head {
            Some(head) if port >= self.bare_rate => (head, self.candidates(head, port)),
            _ => {
                let chosen = scaled(first, moves.bare.len() as u32) as usize;
                (head.unwrap_or(NONE), moves.bare.get(chosen..=chosen)?)
            }
        };
        let mut at = scaled(first, candidates.len() as u32) as usize;
        for _ in 0..candidates.len() {
            let number = candidates[at];
            let candidate = &moves.all[number as usize];
            let edges = self.window.live().len() as i64 + candidate.change.edges;
            if wanted(candidate)
                && edges <= self.most_edges as i64
                && !(candidate.tempts && self.mood.shuns(number))
                && self.matches(number, head)
            {
                return Some(candidate);
            }
            at = if at + 1 == candidates.len() { 0 } else { at + 1 };
        }
        None
    }

    #[inline(always)]
    fn candidates(&self, head: u32, dice: u16) -> &'a [u32] {
        let (index, kind) = (&self.moves.index, self.window.port(head).kind);
        let (arity, alone) = (self.alphabet.shapes[kind as usize].arity, index.alone(kind));
        let choices = arity + u32::from(!alone.is_empty()) + u32::from(!index.wild.is_empty());
        // The high bits have decided against bare wires, so they are not quite random any more.
        let choice = scaled(dice.swap_bytes(), choices);
        if choice < arity {
            let argument = self.window.port(head + 1 + choice);
            index.linked(argument.kind, self.window.port(argument.source).kind)
        } else if choice == arity && !alone.is_empty() {
            alone
        } else {
            &index.wild
        }
    }

    #[inline(always)]
    fn matches(&mut self, number: u32, head: u32) -> bool {
        let candidate = &self.moves.all[number as usize];
        let (left, found, random) = (&candidate.left, &mut self.found, &mut self.random);
        self.window.finds(&self.alphabet.shapes, left, head, found, random)
            && self.window.admits(&self.alphabet.shapes, left, head, found, random)
            && (!left.is_wild || self.instantiate(number))
    }

    /// Whether the computed rule accepts the labels that were found.
    #[cold]
    fn instantiate(&mut self, number: u32) -> bool {
        let Move { left, right: Right::Computed(rule), .. } = &self.moves.all[number as usize]
        else {
            return false;
        };
        let heads = left.numbers.iter().map(|&edge| self.found.edges[edge as usize]);
        let mut key: Vec<Kind> = heads.map(|head| self.window.port(head).kind).collect();
        key.push(number);
        let instance = self.instances.entry(key).or_insert_with_key(|key| {
            let kinds = &key[..key.len() - 1];
            let labels: Vec<L> =
                kinds.iter().map(|&kind| self.alphabet.label(kind).clone()).collect();
            let plain = rule.instance(&labels).map_err(|error| self.error = Some(error)).ok()??;
            let equation = Equation::try_from(&plain).ok()?;
            let right = Template::new(equation.right(), &mut self.alphabet);
            let change = Change::between(&self.alphabet.shapes, kinds, &right.heads);
            Some(Rc::new(Instance { right, equation, change }))
        });
        let room = self.most_edges as i64 - self.window.live().len() as i64;
        self.instance = instance.clone().filter(|instance| instance.change.edges <= room);
        self.instance.is_some()
    }

    /// Takes the step that was proposed last, tidies up, and folds what it can.
    #[inline(always)]
    pub(super) fn take(&mut self, chosen: &Move<L>) {
        match &chosen.right {
            Right::Fixed(right, _) if chosen.is_neat && self.trail.is_none() => {
                self.window.replace::<false>(
                    &self.alphabet.shapes,
                    &self.found,
                    right,
                    &mut self.chores,
                );
            }
            _ => self.take_and_tidy(chosen),
        }
    }

    #[inline(never)]
    fn take_and_tidy(&mut self, chosen: &Move<L>) {
        self.replace(chosen, false);
        // A closed side that was just unfolded must not be folded again at once.
        let mut folds_left =
            if self.folds && !chosen.is_neat && !chosen.is_closed() { MOST_FOLDS } else { 0 };
        while let Some(head) = self.chores.settled.pop() {
            if folds_left > 0
                && self.window.is_live(head)
                && let Some(fold) = self.fold_at(head)
            {
                folds_left -= 1;
                self.replace(fold, true);
            }
        }
    }

    fn fold_at(&mut self, head: u32) -> Option<&'a Move<L>> {
        let (moves, index) = (self.moves, &self.moves.folds);
        let first_that_folds = |walk: &mut Self, numbers: &[u32]| {
            numbers.iter().find_map(|&number| {
                let fold = &moves.all[number as usize];
                let shrinks =
                    |walk: &Self| walk.instance.as_ref().is_some_and(|it| it.change.shrinks());
                (walk.matches(number, head) && (!fold.left.is_wild || shrinks(walk)))
                    .then_some(fold)
            })
        };
        for port in self.window.arguments(&self.alphabet.shapes, head) {
            let argument = self.window.port(port);
            let numbers = index.linked(argument.kind, self.window.port(argument.source).kind);
            if let Some(fold) = first_that_folds(self, numbers) {
                return Some(fold);
            }
        }
        first_that_folds(self, &index.wild)
    }

    fn replace(&mut self, chosen: &Move<L>, is_fold: bool) {
        let (right, equation) = match (&chosen.right, &self.instance) {
            (Right::Fixed(right, equation), _) => (right, equation),
            (Right::Computed(_), Some(instance)) => (&instance.right, &instance.equation),
            (Right::Computed(_), None) => return,
        };
        if let Some(trail) = &mut self.trail {
            let (before, found) = (self.window.clone(), self.found.clone());
            trail.push(Link { before, found, equation: equation.clone(), is_fold });
        }
        self.window.replace::<true>(&self.alphabet.shapes, &self.found, right, &mut self.chores);
        self.window.tidy(&self.alphabet.shapes, self.shares, &mut self.chores);
    }

    /// Sets the point that [`undo`](Self::undo) goes back to.
    #[inline]
    pub(super) fn checkpoint(&mut self) {
        self.saved.0.clone_from(&self.window);
        self.saved.1 = self.trail_length();
    }

    pub(super) fn trail_length(&self) -> usize {
        self.trail.as_ref().map_or(0, Vec::len)
    }

    #[inline]
    pub(super) fn undo(&mut self) {
        std::mem::swap(&mut self.window, &mut self.saved.0);
        self.trail.iter_mut().for_each(|trail| trail.truncate(self.saved.1));
    }
}
