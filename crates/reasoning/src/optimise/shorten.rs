//! Takes the detours out of a random walk, so that it makes a proof worth reading.
//!
//! Cutting out the loops is not enough: while one part of a window comes back to where it was,
//! another has moved on. So each stretch is walked again, this time steering for its end.

use rustc_hash::FxHashMap;
use termgraph::{Label, TermGraph};

use super::alphabet::Shape;
use super::judge::{Judge, Score};
use super::random::{Random, exponential, mix};

use super::walk::{Link, Walk};
use super::window::Window;

/// A step and the folds that follow it.
type Stride<L> = Vec<Link<L>>;

const BUCKETS: usize = 1 << 13;

const LONGEST_WAY: usize = 3000;

/// Hashes of what each edge has around it: everything above, everything below, and its neighbours
/// up to one and two edges away. Windows that are few steps apart have most of them in common.
fn features(window: &mut Window, shapes: &[Shape]) -> Vec<u64> {
    let mut order: Vec<u32> = Vec::with_capacity(window.live().len());
    window.sort(shapes, &mut order);
    let window = &*window;
    let kind = |port: u32| u64::from(window.port(port).kind);
    let boundary = window.inputs().chain(window.outputs());
    let mut start: Vec<u64> = (0..window.port_count() as u32).map(kind).collect();
    boundary.for_each(|port| start[port as usize - 1] = mix(1, port.into()));

    let across =
        |hashes: &[u64], port: u32| mix(hashes[window.head(shapes, port) as usize], kind(port));
    let above = |hashes: &[u64], head: u32| {
        let sources = window.arguments(shapes, head).map(|port| window.port(port).source);
        sources.fold(kind(head), |hash, node| mix(hash, across(hashes, node)))
    };
    let below = |hashes: &[u64], head: u32| {
        let uses = |node: u32| {
            window.uses(node).fold(0, |sum, port| across(hashes, port).wrapping_add(sum))
        };
        window.results(shapes, head).fold(!kind(head), |hash, node| mix(hash, uses(node)))
    };
    let [mut up, mut down, mut near] = [(); 3].map(|()| start.clone());
    order.iter().for_each(|&head| up[head as usize] = above(&up, head));
    order.iter().rev().for_each(|&head| down[head as usize] = below(&down, head));
    order
        .iter()
        .for_each(|&head| near[head as usize] = mix(above(&start, head), below(&start, head)));
    let of_edge = |&head: &u32| {
        let [up, down, own] = [&up, &down, &near].map(|hashes| hashes[head as usize]);
        [up, down, own, mix(above(&near, head), below(&near, head))]
    };
    let ends = window.outputs().map(|port| mix(port.into(), across(&up, window.port(port).source)));
    order.iter().flat_map(of_edge).chain(ends).collect()
}

/// A window to steer for.
struct Beacon {
    counts: Vec<i32>,
    total: usize,
}

impl Beacon {
    fn new(window: &mut Window, shapes: &[Shape]) -> Self {
        let features = features(window, shapes);
        let mut counts: Vec<i32> = vec![0; BUCKETS];
        features.iter().for_each(|&feature| counts[feature as usize % BUCKETS] += 1);
        Self { counts, total: features.len() }
    }

    /// The features that only one of the two has.
    fn distance(&mut self, window: &mut Window, shapes: &[Shape]) -> usize {
        let features = features(window, shapes);
        let mut common: usize = 0;
        for &feature in &features {
            let count = &mut self.counts[feature as usize % BUCKETS];
            common += usize::from(*count > 0);
            *count -= 1;
        }
        features.iter().for_each(|&feature| self.counts[feature as usize % BUCKETS] += 1);
        self.total + features.len() - 2 * common
    }
}

pub(super) struct Shortener<'a, 'b, L: Label> {
    walk: &'a mut Walk<'b, L>,
    /// The window at the start, as a graph.
    original: &'a TermGraph<L>,
    must_stop: &'a dyn Fn() -> bool,
    /// The way so far, and where it ends.
    way: Vec<Stride<L>>,
    end: Window,
}

impl<'a, 'b, L: Label> Shortener<'a, 'b, L> {
    pub(super) fn new(
        walk: &'a mut Walk<'b, L>,
        original: &'a TermGraph<L>,
        must_stop: &'a dyn Fn() -> bool,
    ) -> Self {
        walk.trail = Some(Vec::new());
        Self { end: walk.window.clone(), walk, original, must_stop, way: Vec::new() }
    }

    /// Adds the steps that `go` takes from `start`, which is where the way has ended so far.
    pub(super) fn follow(
        &mut self,
        start: &Window,
        random: Random,
        go: impl FnOnce(&mut Walk<'b, L>),
    ) {
        // Each step holds a copy of the window, so a long way is shortened as it comes.
        self.shorten(LONGEST_WAY);
        (self.walk.window, self.walk.random) = (start.clone(), random);
        go(self.walk);
        self.extend();
    }

    /// A short way to a window that is as good as `goal`. The walk is left at that window.
    pub(super) fn finish(mut self, judge: &Judge<'_, L>, goal: Score) -> Vec<Link<L>> {
        self.retreat(judge, goal);
        self.extend();
        self.shorten(1);
        self.walk.window = self.end;
        self.way.concat()
    }

    fn extend(&mut self) {
        let strides = self.strides();
        self.way.extend(strides);
        self.end.clone_from(&self.walk.window);
    }

    /// Goes over the way until it has at most `enough` strides, or a pass gains little.
    fn shorten(&mut self, enough: usize) {
        let (mut way, mut end) = (std::mem::take(&mut self.way), std::mem::take(&mut self.end));
        let mut length = usize::MAX;
        while way.len() > enough {
            way = self.without_loops(way, &mut end);
            if way.len() >= length - length / 8 {
                break;
            }
            length = way.len();
            way = self.straightened(way, &mut end);
        }
        (self.way, self.end) = (way, end);
    }

    fn strides(&mut self) -> Vec<Stride<L>> {
        let mut strides: Vec<Stride<L>> = Vec::new();
        for link in self.walk.trail.replace(Vec::new()).unwrap_or_default() {
            match strides.last_mut().filter(|_| link.is_fold) {
                Some(stride) => stride.push(link),
                None => strides.push(vec![link]),
            }
        }
        strides
    }

    /// Walks on, to undo the changes that the gain did not need.
    fn retreat(&mut self, judge: &Judge<'_, L>, goal: Score) {
        let Some(first) = self.way.iter_mut().flatten().next() else { return };
        let mut start = Beacon::new(&mut first.before, &self.walk.alphabet.shapes);
        let tries = 100 * self.original.edge_count();
        self.approach(&mut start, tries, 0.0, |walk| judge.score(walk) <= goal);
    }

    /// Takes steps that do not lead much further from `beacon`, and says whether they reached it.
    fn approach(
        &mut self,
        beacon: &mut Beacon,
        tries: usize,
        temperature: f32,
        is_allowed: impl Fn(&mut Walk<'_, L>) -> bool,
    ) -> bool {
        let walk = &mut *self.walk;
        let mut distance = beacon.distance(&mut walk.window, &walk.alphabet.shapes);
        let (mut nearest, mut left) = (distance, tries);
        while distance > 0 && left > 0 && !(self.must_stop)() {
            left -= 1;
            let dice = walk.random.bits();
            let Some(chosen) = walk.propose(dice, |_| true) else { continue };
            walk.checkpoint();
            walk.take(chosen);
            let next = beacon.distance(&mut walk.window, &walk.alphabet.shapes);
            let slack = (exponential((dice >> 48) as u16) * temperature) as usize;
            if next < distance + slack && is_allowed(walk) {
                distance = next;
            } else {
                walk.undo();
            }
            if distance < nearest {
                (nearest, left) = (distance, tries);
            }
        }
        distance == 0
    }

    /// Hashes can collide, so the graphs themselves decide.
    fn are_isomorphic(&self, windows: [&mut Window; 2]) -> bool {
        let [one, other] = windows.map(|window| window.export(&self.walk.alphabet, self.original));
        matches!((one, other), (Ok(one), Ok(other)) if one.graph == other.graph)
    }

    fn without_loops(&self, strides: Vec<Stride<L>>, end: &mut Window) -> Vec<Stride<L>> {
        let mut kept: Vec<Stride<L>> = Vec::new();
        let mut places: FxHashMap<u64, usize> = FxHashMap::default();
        let mut arrive = |kept: &mut Vec<Stride<L>>, window: &mut Window| {
            let hash =
                features(window, &self.walk.alphabet.shapes).into_iter().fold(0, u64::wrapping_add);
            let place = places.entry(hash).or_insert(usize::MAX);
            if kept
                .get_mut(*place)
                .is_some_and(|old| self.are_isomorphic([&mut old[0].before, window]))
            {
                kept.truncate(*place);
            }
            *place = kept.len();
        };
        for mut stride in strides {
            arrive(&mut kept, &mut stride[0].before);
            kept.push(stride);
        }
        arrive(&mut kept, end);
        kept
    }

    /// Looks for a shorter way along the whole stretch, or else along each half.
    fn straightened(&mut self, mut strides: Vec<Stride<L>>, end: &mut Window) -> Vec<Stride<L>> {
        if strides.len() < 2 || (self.must_stop)() {
            return strides;
        }
        let mut beacon = Beacon::new(end, &self.walk.alphabet.shapes);
        self.walk.window.clone_from(&strides[0][0].before);
        let has_arrived =
            self.approach(&mut beacon, 12 * (self.original.edge_count() + 4), 1.0, |_| true);
        let (mut reached, direct) = (self.walk.window.clone(), self.strides());
        if has_arrived && self.are_isomorphic([&mut reached, end]) {
            let direct = self.without_loops(direct, end);
            return if direct.len() < strides.len() { direct } else { strides };
        }
        // Where it is cut varies, so that the next pass can straighten the corner.
        let cut = strides.len().div_ceil(3) + self.walk.random.below(strides.len() / 3);
        let mut second = strides.split_off(cut);
        let mut first = self.straightened(strides, &mut second[0][0].before);
        first.extend(self.straightened(second, end));
        first
    }
}
