//! One round: simulated annealing of one window.

use termgraph::Label;

use super::judge::{Judge, PADDING, Score};
use super::moves::Move;
use super::random::exponential;
use super::walk::Walk;
use super::window::Window;

/// The temperature changes, and the clock is read, after this many tries or fewer.
const STAGE: u64 = 512;

/// A step that costs one unit more is taken with a chance of `2⁻ˣ`, where `x` goes from the first
/// of these to the second.
const COLDNESS: [f32; 2] = [4.0, 7.5];

/// A step from bare wires adds a pair of edges that the next step nearly always takes out again, so
/// it is judged at this many times the temperature. Some gains have no other way in.
const BARE_WARMTH: f32 = 2.5;

/// How a round is to go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub(super) tries: u64,
    /// The round ends once the window is this good.
    pub(super) goal: Option<Score>,
}

pub(super) struct Annealed {
    pub(super) best: Score,
    pub(super) tries: u64,
}

struct Annealer<'a, 'b, L: Label> {
    walk: &'a mut Walk<'b, L>,
    judge: &'a Judge<'a, L>,
    now: Score,
    best: Score,
    /// The last window that had the best score, unless the present one has it, and the length of
    /// the trail to it.
    kept: (Window, usize),
    /// A typical change of cost, which makes the temperature independent of the cost's scale.
    unit: f32,
}

/// Leaves in `walk` the last of the best windows that it passed through.
pub(super) fn anneal<L: Label>(
    walk: &mut Walk<'_, L>,
    judge: &Judge<'_, L>,
    schedule: Schedule,
    must_stop: &dyn Fn() -> bool,
) -> Annealed {
    let start = judge.score(walk);
    let unit = match judge {
        Judge::Weights => some_weight(walk),
        Judge::Depth(_) => 1.0,
        Judge::Function(..) => 0.0,
    };
    let mut annealer =
        Annealer { walk, judge, now: start, best: start, kept: (Window::default(), 0), unit };
    // A function of the whole graph can be slow, so then the clock is read at each try.
    let longest = if matches!(judge, Judge::Function(..)) { 1 } else { STAGE };
    let mut tries: u64 = 0;
    while tries < schedule.tries && Some(annealer.best) != schedule.goal && !must_stop() {
        let length = (schedule.tries / 16).clamp(1, longest).min(schedule.tries - tries);
        let [hot, cold] = COLDNESS;
        let done = tries as f32 / schedule.tries as f32;
        // A fever wears off, since the round must end cold to be kept.
        let fever =
            1.0 + ((1_u64 << annealer.walk.mood.fever) - 1) as f32 * (1.0 - done) * (1.0 - done);
        let temperature = fever / (hot + (cold - hot) * done);
        match judge {
            Judge::Weights => annealer.stage::<true>(length, temperature, schedule.goal),
            _ => annealer.stage::<false>(length, temperature, schedule.goal),
        }
        tries += length;
    }
    if annealer.now != annealer.best {
        annealer.walk.saved = annealer.kept;
        annealer.walk.undo();
    }
    Annealed { best: annealer.best, tries }
}

/// The weight of an edge of the window, or now and then of any label that a step could bring in.
fn some_weight<L: Label>(walk: &mut Walk<'_, L>) -> f32 {
    let shapes = &walk.alphabet.shapes;
    let weights: Vec<u32> = match walk.random.one_in(8) {
        true => shapes.iter().map(|shape| shape.weight).collect(),
        false => {
            walk.window.live().iter().map(|&head| walk.window.shape(shapes, head).weight).collect()
        }
    };
    let weights: Vec<u32> = weights.into_iter().filter(|&weight| weight > 0).collect();
    walk.random.pick(&weights).unwrap_or(1) as f32
}

#[inline(always)]
fn warmth<L: Label>(chosen: &Move<L>) -> f32 {
    if chosen.left.anchor.is_none() { BARE_WARMTH } else { 1.0 }
}

impl<L: Label> Annealer<'_, '_, L> {
    fn stage<const IS_SUM: bool>(&mut self, tries: u64, temperature: f32, goal: Option<Score>) {
        let padding = PADDING * self.unit;

        for _ in 0..tries {
            let dice = self.walk.random.bits();
            let allowed = exponential((dice >> 48) as u16) * temperature;
            // Where the rise is known beforehand, a step that would be undone is not even matched.
            let budget = allowed * self.unit;
            let wanted = |it: &Move<L>| {
                !(IS_SUM && it.is_exact)
                    || it.change.weight as f32 + padding * it.change.clutter as f32
                        <= budget * warmth(it)
            };
            let Some(chosen) = self.walk.propose(dice, wanted) else { continue };
            if IS_SUM && chosen.is_exact {
                let change = (chosen.change.weight, chosen.change.edges, chosen.change.clutter);
                // A fold that follows could cost more than it saves.
                if (change > (0, 0, 0) || !chosen.is_neat) && self.now == self.best {
                    self.kept.0.clone_from(&self.walk.window);
                    self.kept.1 = self.walk.trail_length();
                }
                self.walk.take(chosen);
                self.now = Score::of_weights(&self.walk.window);
            } else {
                self.try_out(chosen, allowed * warmth(chosen));
            }
            if self.now < self.best {
                self.best = self.now;
                if Some(self.best) == goal {
                    return;
                }
            }
        }
    }

    #[inline(never)]
    fn try_out(&mut self, chosen: &Move<L>, allowed: f32) {
        self.walk.checkpoint();
        self.walk.take(chosen);
        let next = self.judge.score(self.walk);
        if matches!(self.judge, Judge::Function(..)) && next.cost > self.now.cost {
            // It leans to the small rises, so that one prohibitive cost does not melt the window.
            let rise = (next.cost - self.now.cost) as f32;
            self.unit = if self.unit == 0.0 {
                rise
            } else {
                0.9 * self.unit + 0.1 * rise.min(2.0 * self.unit)
            };
        }
        if self.now.rise_to(&next, self.unit.max(1.0)) > allowed && next >= self.now {
            return self.walk.undo();
        }
        if next > self.best && self.now == self.best {
            std::mem::swap(&mut self.kept, &mut self.walk.saved);
        }
        self.now = next;
    }
}
