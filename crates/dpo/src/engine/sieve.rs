//! A discrimination tree: which of many parts can match at an edge, without trying each.
//!
//! A part is a list of questions about the edges above its sink, each with the answer that it
//! needs. Lists with the same beginning share their states, so the tree is as large as the rules,
//! and one answer rules out every part that needs another.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::part::{Anchorage, Move, Part, Test};
use super::store::{NONE, Store};

/// A graph that the sieve can look at.
pub(super) trait Subject {
    fn argument(&self, edge: u32, port: u32) -> u32;
    fn producer(&self, node: u32) -> u32;
    fn kind_number(&self, edge: u32) -> u32;
    fn shape(&self, edge: u32) -> u32;
}

impl Subject for Store {
    #[inline(always)]
    fn argument(&self, edge: u32, port: u32) -> u32 {
        self.argument(edge, port)
    }

    #[inline(always)]
    fn producer(&self, node: u32) -> u32 {
        self.producer(node)
    }

    #[inline(always)]
    fn kind_number(&self, edge: u32) -> u32 {
        self.edges[edge as usize].kind
    }

    #[inline(always)]
    fn shape(&self, edge: u32) -> u32 {
        self.kind(edge).shape
    }
}

/// An argument of the edge at a *position*: a path upwards from the sink, which has position 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub(super) position: u32,
    pub(super) port: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Question {
    /// The kind of the place's producer, which is noted at this position.
    Kind(Place, u32),
    Shape(Place, u32),
    /// Whether two places hold one node: 1 or 0.
    Same(Place, Place),
    /// No question: the part with this number has had all its answers.
    Passed(u32),
}

#[derive(Clone, Copy, Debug)]
struct State {
    question: Question,
    /// Two of the answers, with their states. A processor can guess its way past a comparison,
    /// but must wait for a lookup.
    likely: [(u32, u32); 2],
    /// The states for the answers from `least` on lie in `table` from `start` on.
    least: u32,
    start: u32,
    /// How many lie there. The others are `scattered`.
    count: u32,
    is_scattered: bool,
    /// Where to go on when the parts that ask this question are done with.
    otherwise: u32,
    /// The least part that can still pass from here on.
    best: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Sieve {
    states: Vec<State>,
    table: Vec<u32>,
    scattered: FxHashMap<(u32, u32), u32>,
    positions: FxHashMap<Place, u32>,
    /// The edge at each position, during one walk.
    edges: Vec<u32>,
}

/// A part's number, and the questions that it has yet to ask.
type Remaining<'a> = (u32, &'a [(Question, u32)]);

/// Groups items by key, in the order in which the keys first appear.
fn group<K: Copy + Eq + std::hash::Hash, T>(
    items: impl Iterator<Item = (K, T)>,
) -> Vec<(K, Vec<T>)> {
    let mut places: FxHashMap<K, usize> = FxHashMap::default();
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for (key, item) in items {
        let place = *places.entry(key).or_insert_with(|| {
            groups.push((key, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(item);
    }
    groups
}

impl Sieve {
    pub(super) fn new() -> Self {
        let (scattered, positions) = Default::default();
        Self { states: Vec::new(), table: Vec::new(), scattered, positions, edges: vec![NONE] }
    }

    /// What `part` asks, and where it first meets each node that is an argument.
    fn questions(&mut self, part: &Part) -> (Vec<(Question, u32)>, FxHashMap<u32, Place>) {
        let (mut questions, mut places) = (Vec::new(), FxHashMap::default());
        let Anchorage::Sink(sink) = part.anchorage else { return (questions, places) };
        let mut positions: FxHashMap<u32, u32> = FxHashMap::from_iter([(sink, 0)]);
        for &next in &part.moves {
            let (Move::Up { edge, port, node, .. }
            | Move::Argument { edge, port, node }
            | Move::SameArgument { edge, port, node }) = next
            else {
                continue;
            };
            let place = Place { position: positions[&edge], port };
            let first = *places.entry(node).or_insert(place);
            if first != place {
                questions.push((Question::Same(first, place), 1));
            }
            if let Move::Up { to, test, .. } = next {
                let fresh = self.positions.len() as u32 + 1;
                let position = *self.positions.entry(place).or_insert(fresh);
                positions.insert(to, position);
                questions.push(match test {
                    Test::Kind(kind) => (Question::Kind(place, position), kind),
                    Test::Shape(shape) => (Question::Shape(place, position), shape),
                });
            }
        }
        self.edges.resize(self.positions.len() + 1, NONE);
        (questions, places)
    }

    /// Where a walk finds each node that is an argument in `part`, once the part has passed.
    pub(super) fn places(&mut self, part: &Part) -> FxHashMap<u32, Place> {
        self.questions(part).1
    }

    /// Adds a tree for parts with rising numbers, and gives its first state.
    pub(super) fn add<'a>(&mut self, parts: impl Iterator<Item = (u32, &'a Part)>) -> u32 {
        let parts: Vec<(u32, Vec<(Question, u32)>)> =
            parts.map(|(number, part)| (number, self.questions(part).0)).collect();
        let all: Vec<Remaining<'_>> = parts.iter().map(|(part, list)| (*part, &list[..])).collect();
        let mut open: Vec<(u32, Vec<Remaining<'_>>)> = Vec::new();
        let first = self.add_alternatives(all, NONE, &mut open);
        while let Some((state, askers)) = open.pop() {
            let answered = askers.into_iter().map(|(part, list)| (list[0].1, (part, &list[1..])));
            let (mut branches, otherwise) =
                (group(answered), self.states[state as usize].otherwise);
            let answers = || branches.iter().map(|(answer, _)| *answer);
            let least = answers().min().unwrap_or(0);
            let span = answers().max().unwrap_or(0) - least + 1;
            let count = span.min(128 + 4 * branches.len() as u32);
            let start = self.table.len() as u32;
            self.table.resize((start + count) as usize, otherwise);
            let ours = &mut self.states[state as usize];
            *ours = State { least, start, count, is_scattered: count < span, ..*ours };
            branches.sort_by_key(|(_, parts)| Reverse(parts.len()));
            for (rank, (answer, parts)) in branches.into_iter().enumerate() {
                let next = self.add_alternatives(parts, otherwise, &mut open);
                if let Some(likely) = self.states[state as usize].likely.get_mut(rank) {
                    *likely = (answer, next);
                }
                if answer - least < count {
                    self.table[(start + answer - least) as usize] = next;
                } else {
                    self.scattered.insert((state, answer), next);
                }
            }
        }
        first
    }

    /// Chains a state for each question that some of `parts` ask next, and leaves it `open`.
    fn add_alternatives<'a>(
        &mut self,
        parts: Vec<Remaining<'a>>,
        mut otherwise: u32,
        open: &mut Vec<(u32, Vec<Remaining<'a>>)>,
    ) -> u32 {
        let next =
            |(part, list): Remaining<'_>| list.first().map_or(Question::Passed(part), |q| q.0);
        for (question, askers) in group(parts.into_iter().map(|p| (next(p), p))).into_iter().rev() {
            let (best, state) = (askers[0].0.min(self.best(otherwise)), self.states.len() as u32);
            let (least, start, count, is_scattered) = (0, 0, 0, false);
            self.states.push(State {
                question,
                likely: [(NONE, otherwise); 2],
                least,
                start,
                count,
                is_scattered,
                otherwise,
                best,
            });
            if !matches!(question, Question::Passed(_)) {
                open.push((state, askers));
            }
            otherwise = state;
        }
        otherwise
    }

    #[inline(always)]
    fn best(&self, state: u32) -> u32 {
        self.states.get(state as usize).map_or(NONE, |state| state.best)
    }

    /// Walks from `state` to the next part that passes, and leaves `state` after it.
    #[inline(always)]
    fn next(&mut self, subject: &impl Subject, state: &mut u32, work: &mut u64) -> Option<u32> {
        let edges = &mut self.edges[..];
        loop {
            let ours = self.states.get(*state as usize)?;
            let node = |at: Place| subject.argument(edges[at.position as usize], at.port);
            let answer = if let Question::Kind(place, position) = ours.question {
                let above = subject.producer(node(place));
                edges[position as usize] = above;
                subject.kind_number(above)
            } else if let Question::Passed(part) = ours.question {
                *state = ours.otherwise;
                return Some(part);
            } else {
                ask_rare(subject, ours.question, edges)
            };
            *work += 1;
            if answer == ours.likely[0].0 {
                *state = ours.likely[0].1;
                continue;
            }
            let offset = answer.wrapping_sub(ours.least);
            *state = if answer == ours.likely[1].0 {
                ours.likely[1].1
            } else if offset < ours.count {
                self.table[(ours.start + offset) as usize]
            } else if ours.is_scattered {
                self.scattered.get(&(*state, answer)).copied().unwrap_or(ours.otherwise)
            } else {
                ours.otherwise
            };
        }
    }

    /// The node at a place of a part that has just passed.
    #[inline(always)]
    pub(super) fn node(&self, subject: &impl Subject, place: Place) -> u32 {
        subject.argument(self.edges[place.position as usize], place.port)
    }

    /// Writes the parts that pass at `edge`, in order.
    #[inline]
    pub(super) fn all(
        &mut self,
        subject: &impl Subject,
        (mut state, edge): (u32, u32),
        parts: &mut Vec<u32>,
        work: &mut u64,
    ) {
        self.edges[0] = edge;
        parts.extend(std::iter::from_fn(|| self.next(subject, &mut state, work)));
        parts.sort_unstable();
    }

    /// The first part that passes at `edge`, or `NONE`.
    #[inline(always)]
    pub(super) fn first(
        &mut self,
        subject: &impl Subject,
        (mut state, edge): (u32, u32),
        work: &mut u64,
    ) -> u32 {
        self.edges[0] = edge;
        let mut first = NONE;
        while let Some(part) = self.next(subject, &mut state, work) {
            first = first.min(part);
            if first < self.best(state) {
                break;
            }
        }
        first
    }
}

#[inline(never)]
fn ask_rare(subject: &impl Subject, question: Question, edges: &mut [u32]) -> u32 {
    let node = |at: Place| subject.argument(edges[at.position as usize], at.port);
    match question {
        Question::Same(first, second) => u32::from(node(first) == node(second)),
        Question::Shape(place, position) => {
            let above = subject.producer(node(place));
            edges[position as usize] = above;
            subject.shape(above)
        }
        Question::Kind(..) | Question::Passed(_) => NONE,
    }
}
