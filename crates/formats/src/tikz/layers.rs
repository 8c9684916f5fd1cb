//! Placing things in layers so that the wires between them cross little and run straight, after
//! Sugiyama, Tagawa and Toda. It knows nothing of term graphs.

use itertools::Itertools;

/// A place where wires meet a thing: the thing's number, and how far right of its centre.
pub(super) type Port = (usize, f64);

/// Things in layers, and wires that each join one layer to the next.
#[derive(Default)]
pub(super) struct Layers {
    /// The things of each layer from left to right. The first and the last keep their order.
    pub(super) rows: Vec<Vec<usize>>,
    pub(super) things: Vec<Thing>,
}

pub(super) struct Thing {
    pub(super) layer: usize,
    pub(super) width: f64,
    pub(super) x: f64,
    /// The wires upwards and downwards: the offset here, and the port at the other end.
    wires: [Vec<(f64, Port)>; 2],
}

const UP: usize = 0;
const DOWN: usize = 1;

/// The least space between two things.
const GAP: f64 = 0.25;

impl Layers {
    pub(super) fn add(&mut self, layer: usize, width: f64) -> usize {
        self.rows.resize(self.rows.len().max(layer + 1), Vec::new());
        self.rows[layer].push(self.things.len());
        self.things.push(Thing { layer, width, x: 0.0, wires: Default::default() });
        self.things.len() - 1
    }

    pub(super) fn join(&mut self, upper: Port, lower: Port) {
        self.things[upper.0].wires[DOWN].push((upper.1, lower));
        self.things[lower.0].wires[UP].push((lower.1, upper));
    }

    pub(super) fn x(&self, (thing, offset): Port) -> f64 {
        self.things[thing].x + offset
    }

    /// How far sideways the wires go that leave a layer downwards.
    pub(super) fn widest_swing(&self, layer: usize) -> f64 {
        self.wires(layer).map(|(upper, lower)| (upper - lower).abs()).fold(0.0, f64::max)
    }

    /// Where each wire that leaves a layer downwards starts and ends.
    fn wires(&self, layer: usize) -> impl Iterator<Item = (f64, f64)> {
        self.rows[layer].iter().map(|&thing| &self.things[thing]).flat_map(|thing| {
            thing.wires[DOWN].iter().map(|&(offset, other)| (thing.x + offset, self.x(other)))
        })
    }

    /// Orders each layer, and gives each thing its `x`, from 0 on.
    pub(super) fn arrange(&mut self) {
        self.order();
        self.straighten();
        let left = self.things.iter().map(|thing| thing.x - thing.width / 2.0);
        let left = left.fold(f64::INFINITY, f64::min);
        self.things.iter_mut().for_each(|thing| thing.x -= left);
    }

    fn pack(&mut self, layer: usize) {
        let mut x = 0.0;
        for &thing in &self.rows[layer] {
            self.things[thing].x = x + self.things[thing].width / 2.0;
            x += self.things[thing].width + GAP;
        }
        self.rows[layer].iter().for_each(|&thing| self.things[thing].x -= x / 2.0);
    }

    fn crossings(&self) -> usize {
        let cross = |[a, b]: &[(f64, f64); 2]| (a.0 - b.0) * (a.1 - b.1) < 0.0;
        let pairs = |layer: usize| self.wires(layer).collect_vec().into_iter().array_combinations();
        (0..self.rows.len()).map(|layer| pairs(layer).filter(cross).count()).sum()
    }

    /// Sweeps down and up, sorting each layer by where its wires come from, and keeps the best.
    fn order(&mut self) {
        let count = self.rows.len();
        (0..count).for_each(|layer| self.pack(layer));
        let mut best = (self.crossings(), self.rows.clone());
        for sweep in 0..12 {
            let side = sweep % 2;
            for step in 1..count.saturating_sub(1) {
                self.sort(if side == UP { step } else { count - 1 - step }, side);
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.rows.clone());
            }
        }
        self.rows = best.1;
        (0..count).for_each(|layer| self.pack(layer));
    }

    /// A thing without wires on that side keeps its place in the row.
    fn sort(&mut self, layer: usize, side: usize) {
        let wires = |thing: usize| &self.things[thing].wires[side];
        let centre = |thing: usize| {
            let sum: f64 = wires(thing).iter().map(|&(_, other)| self.x(other)).sum();
            sum / wires(thing).len() as f64
        };
        let row = &self.rows[layer];
        let wired = row.iter().filter(|&&thing| !wires(thing).is_empty());
        let mut sorted =
            wired.map(|&thing| (centre(thing), thing)).sorted_by(|a, b| a.0.total_cmp(&b.0));
        let next = |&thing: &usize| match wires(thing).is_empty() {
            true => thing,
            false => sorted.next().map_or(thing, |(_, next)| next),
        };
        self.rows[layer] = row.iter().map(next).collect();
        self.pack(layer);
    }

    /// Each round moves each layer to where its wires pull it. A wire pulls harder the straighter
    /// it is, and more so in each round, so that most end up quite straight.
    fn straighten(&mut self) {
        let (count, mut slack) = (self.rows.len(), 2.0);
        for round in 0..300 {
            for step in 0..count {
                self.pull(if round % 2 == 0 { step } else { count - 1 - step }, slack);
            }
            slack *= 0.975;
        }
    }

    /// The least squares that keep the order and the gaps: neighbours that collide move as a block.
    fn pull(&mut self, layer: usize, slack: f64) {
        // For each block: its weight, its weighted wish for the row's start, and how many it holds.
        let mut blocks: Vec<(f64, f64, usize)> = Vec::new();
        let (mut offsets, mut end): (Vec<f64>, f64) = (Vec::new(), 0.0);
        for thing in self.rows[layer].iter().map(|&thing| &self.things[thing]) {
            let offset = end + thing.width / 2.0;
            end += thing.width + GAP;
            offsets.push(offset);
            // A faint pull to the middle holds what has no wires.
            let mut block = (1e-4, -1e-4 * offset, 1);
            for &(here, other) in thing.wires.iter().flatten() {
                let wish = self.x(other) - here;
                let weight = 1.0 / ((wish - thing.x).abs() + slack);
                block = (block.0 + weight, block.1 + weight * (wish - offset), 1);
            }
            while let Some(last) = blocks.pop_if(|last| last.1 / last.0 > block.1 / block.0) {
                block = (block.0 + last.0, block.1 + last.1, block.2 + last.2);
            }
            blocks.push(block);
        }
        let starts =
            blocks.iter().flat_map(|block| std::iter::repeat_n(block.1 / block.0, block.2));
        for ((&thing, offset), start) in self.rows[layer].iter().zip(offsets).zip(starts) {
            self.things[thing].x = start + offset;
        }
    }
}
