//! Variable elimination on the shapes of the tables alone, to choose an order before paying for it.

use super::network::Network;
use super::order::{Heuristic, Order};
use super::table::too_large;
use crate::SemanticsError;

/// The most orders that are tried.
const ORDERS: u64 = 32;
/// The work to spend on orders while none is known to fit.
const PATIENCE: f64 = 1e7;
/// What an order costs besides its pairs of wires, in the units of a plan's work.
const WORK_FOR_EACH_TABLE: f64 = 256.0;
/// How far an estimate of a sparse table may exceed the limit, for it still to be tried.
/// The estimate of a dense one is sure, so it gets less.
const SLACK: f64 = 8.0;

pub(super) struct Plan {
    /// The one or two tables of each product, and the wires that it keeps. Each product is a new
    /// table, and the last is the result.
    pub(super) steps: Vec<([Option<usize>; 2], Vec<usize>)>,
    /// An estimate of the entries that they read and multiply.
    pub(super) work: f64,
}

#[derive(Clone)]
struct Shape {
    wires: Vec<usize>,
    /// The share of its entries that are not zero, if zeros fall independently and products apart.
    density: f64,
}

const ONE: Shape = Shape { wires: Vec::new(), density: 1.0 };

struct Planner<'a, T> {
    network: &'a Network<T>,
    limit: f64,
    /// `None` once a table is used up.
    shapes: Vec<Option<Shape>>,
    /// For each wire, the tables that ever had it, and how many still have.
    holders: Vec<Vec<usize>>,
    counts: Vec<usize>,
    /// The wires that were summed out since the order last heard of it.
    summed: Vec<usize>,
    plan: Plan,
}

impl Plan {
    /// The cheapest of some orders. It tries more while that costs little beside the work that
    /// they might save, which is at most that of the `rival` method.
    pub(super) fn new<T>(
        network: &Network<T>,
        limit: usize,
        rival: f64,
    ) -> Result<Self, SemanticsError> {
        let attempt = |heuristic: Heuristic| {
            let mut order = Order::new(network, heuristic);
            (
                Planner::new(network, limit).follow(&mut order),
                WORK_FOR_EACH_TABLE * network.tables.len() as f64 + 2.0 * order.work as f64,
            )
        };
        let (mut best, mut spent) = attempt(Heuristic::LeastFill(0));
        let others = [Heuristic::Earliest, Heuristic::SmallestTable];
        for (heuristic, tried) in
            others.into_iter().chain((1..ORDERS).map(Heuristic::LeastFill)).zip(1..)
        {
            let hope = if tried <= others.len() { f64::INFINITY } else { PATIENCE };
            if spent > best.as_ref().map_or(hope, |plan| plan.work / 4.0).min(rival / 8.0) {
                break;
            }
            let (plan, work) = attempt(heuristic);
            spent += work;
            if plan.as_ref().is_ok_and(|new| !best.as_ref().is_ok_and(|old| old.work <= new.work)) {
                best = plan;
            }
        }
        best
    }
}

impl<'a, T> Planner<'a, T> {
    fn new(network: &'a Network<T>, limit: usize) -> Self {
        let wires = network.is_open.len();
        let mut planner = Self {
            network,
            limit: limit as f64,
            shapes: Vec::new(),
            holders: vec![Vec::new(); wires],
            counts: vec![0; wires],
            summed: Vec::new(),
            plan: Plan { steps: Vec::new(), work: 0.0 },
        };
        for table in &network.tables {
            let density = table.entries.len() as f64 / network.wires.size(&table.wires);
            planner.add(Shape { wires: table.wires.clone(), density });
        }
        planner
    }

    fn add(&mut self, shape: Shape) -> usize {
        for &wire in &shape.wires {
            self.holders[wire].push(self.shapes.len());
            self.counts[wire] += 1;
        }
        self.shapes.push(Some(shape));
        self.shapes.len() - 1
    }

    fn entries(&self, shape: &Shape) -> f64 {
        shape.density * self.network.wires.size(&shape.wires)
    }

    fn follow(mut self, order: &mut Order<'_>) -> Result<Plan, SemanticsError> {
        while let Some(wire) = order.pick() {
            let holders = std::mem::take(&mut self.holders[wire]);
            self.multiply_all(holders)?;
            order.remove(&std::mem::take(&mut self.summed));
        }
        // The size of the result says more than that of the first product that fails.
        let open: Vec<usize> = (0..self.counts.len()).filter(|&w| self.counts[w] > 0).collect();
        let size = self.network.wires.size(&open);
        let entries = self.shapes.iter().flatten().fold(size, |all, shape| all * shape.density);
        self.multiply_all((0..self.shapes.len()).collect())
            .map_err(|_| too_large(size, entries.ceil()))?;
        Ok(self.plan)
    }

    /// Multiplies those of `tables` that are left, the smallest first.
    fn multiply_all(&mut self, tables: Vec<usize>) -> Result<(), SemanticsError> {
        let size = |table: usize| Some((self.entries(self.shapes[table].as_ref()?), table));
        let mut sizes: Vec<(f64, usize)> = tables.into_iter().filter_map(size).collect();
        sizes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut tables = sizes.iter().map(|&(_, table)| table);
        let Some(first) = tables.next() else { return Ok(()) };
        let product = self.multiply([Some(first), tables.next()])?;
        tables.try_fold(product, |all, next| self.multiply([Some(all), Some(next)])).map(drop)
    }

    /// The product, summed over the inner wires that no other table has.
    fn multiply(&mut self, operands: [Option<usize>; 2]) -> Result<usize, SemanticsError> {
        let [a, b] = operands.map(|table| table.and_then(|n| self.shapes[n].take()).unwrap_or(ONE));
        let mut wires: Vec<usize> = [&a.wires[..], &b.wires].concat();
        wires.iter().for_each(|&wire| self.counts[wire] -= 1);
        wires.sort_unstable();
        wires.dedup();
        let (all, both) = (&self.network.wires, a.density * b.density);
        let joint = all.size(&wires);
        let is_done = |wire: &mut usize| self.counts[*wire] == 0 && !self.network.is_open[*wire];
        self.summed.extend(wires.extract_if(.., is_done));
        let size = all.size(&wires);
        let held = (both * joint).min(size);
        if all.count(&wires).is_none() || held > self.limit * SLACK.min(size / held) {
            return Err(too_large(size, held.ceil()));
        }
        self.plan.work += self.entries(&a) + self.entries(&b) + both * joint;
        self.plan.steps.push((operands, wires.clone()));
        Ok(self.add(Shape { wires, density: held / size }))
    }
}
