//! How good a window is.

use termgraph::{Label, TermGraph};

use super::alphabet::Shape;
use super::walk::Walk;
use super::window::Window;

/// Less is better, from the first field to the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub(super) cost: u64,
    /// For depth, which few steps change: how late all the outputs are together.
    pub(super) spread: u64,
    pub(super) edges: u64,
    /// The edges that the cost does not hold back.
    padding: u64,
}

/// What an edge that is free counts for, beside one unit of cost.
pub(super) const PADDING: f32 = 0.4;

impl Score {
    #[inline(always)]
    pub(super) fn of_weights(window: &Window) -> Self {
        let (edges, padding) = (window.live().len() as u64, window.clutter.into());
        Self { cost: window.weight, spread: 0, edges, padding }
    }

    /// How far uphill `next` is, where `unit` is a typical change of cost.
    pub(super) fn rise_to(&self, next: &Self, unit: f32) -> f32 {
        let change = |from: u64, to: u64| (i128::from(to) - i128::from(from)) as f32;
        change(self.cost, next.cost) / unit
            + 0.5 * change(self.spread, next.spread)
            + PADDING * change(self.padding, next.padding)
    }
}

/// The paths of the whole graph that meet a window.
pub(super) struct Paths {
    /// The longest that ends in each input.
    pub(super) above: Vec<u32>,
    /// The longest that starts from each output.
    pub(super) below: Vec<u32>,
    /// Paths up to this length are too short to matter.
    pub(super) harmless: u32,
}

pub(super) enum Judge<'a, L: Label> {
    Weights,
    Depth(Paths),
    /// It is given the window as a graph with the inputs of the other.
    Function(&'a dyn Fn(&TermGraph<L>) -> Option<u64>, &'a TermGraph<L>),
}

impl<L: Label> Judge<'_, L> {
    #[inline]
    pub(super) fn score(&self, walk: &mut Walk<'_, L>) -> Score {
        let edges = walk.window.live().len() as u64;
        let (cost, spread) = match self {
            Self::Weights => return Score::of_weights(&walk.window),
            Self::Depth(paths) => paths.excess(&mut walk.window, &walk.alphabet.shapes),
            Self::Function(cost, original) => {
                let export = walk.window.export(&walk.alphabet, original).ok();
                (export.and_then(|export| cost(&export.graph)).unwrap_or(u64::MAX), 0)
            }
        };
        Score { cost, spread, edges, padding: edges }
    }
}

impl Paths {
    /// By how much the paths through the window are too long: the most, and the sum over its outputs.
    fn excess(&self, window: &mut Window, shapes: &[Shape]) -> (u64, u64) {
        let mut order: Vec<u32> = Vec::with_capacity(window.live().len());
        window.sort(shapes, &mut order);
        let mut levels: Vec<u32> = vec![0; window.port_count()];
        window.inputs().zip(&self.above).for_each(|(node, &level)| levels[node as usize] = level);
        let level = |levels: &[u32], port: u32| levels[window.port(port).source as usize];
        let mut longest: u32 = 0;
        for &head in &order {
            let own = 1 + window
                .arguments(shapes, head)
                .map(|port| level(&levels, port))
                .max()
                .unwrap_or(0);
            window.results(shapes, head).for_each(|node| levels[node as usize] = own);
            longest = longest.max(own);
        }
        let excess = |length: u32| u64::from(length.saturating_sub(self.harmless));
        let through = window
            .outputs()
            .zip(&self.below)
            .map(|(port, rest)| excess(level(&levels, port) + rest));
        through.fold((excess(longest), 0), |(most, sum), excess| (most.max(excess), sum + excess))
    }
}
