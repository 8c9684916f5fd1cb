//! Choosing between a sweep and the contraction of a factor graph.
//!
//! What a sweep costs depends on the values that it meets, which are not known beforehand. So it
//! gets a head start, and later a share of the work that the contraction is planned to take.

use category::{MorphismResult, Program};

use super::circuit::Circuit;
use super::network::Network;
use super::plan::Plan;
use super::sweep::Sweep;
use super::{Matrices, shape, size};
use crate::Semiring;

/// The head start, in products for each gate.
const HEAD_START: f64 = 32.0;
/// About what it costs to make a gate into a table and plan for it, in the same unit.
const PLANNING: f64 = 512.0;
/// A sweep sorts and looks up, so its products cost this much of a plan's work.
const DEARER: f64 = 4.0;
/// The room in the head start, besides that for the largest gate.
const FIRST_ROOM: usize = 1 << 12;
/// As a last resort a sweep gets this much room, then more. Each time it is given up if it heads
/// for so many times the limit: the fuller it is, the more its forecast can be trusted.
const LAST_RESORT: [(usize, f64); 4] =
    [(1 << 16, 16.0), (1 << 18, 4.0), (1 << 20, 1.0), (usize::MAX, 0.0)];

pub(super) fn run<T: Semiring>(
    category: &Matrices<T>,
    program: &Program<Matrices<T>>,
) -> MorphismResult<Matrices<T>> {
    let dimensions: Vec<usize> = program.wires().copied().collect();
    let rows: &[usize] = &dimensions[program.inputs()];
    let columns: Vec<usize> = program.outputs().iter().map(|&wire| dimensions[wire]).collect();
    // A sum over no values is zero.
    let entries = if dimensions.contains(&0) { 0.0 } else { size(rows) * size(&columns) };
    if entries == 0.0 || shape([rows, &columns]).is_none() {
        return category.build([rows, &columns], entries, |_| ());
    }

    let (circuit, limit) = (Circuit::new(category, program), category.most_entries);
    let mut sweep = Sweep::new(&circuit, dimensions.clone());
    let budget = |each: f64| 4.0 * circuit.entries() + each * (circuit.gates.len() + 1) as f64;
    let room = limit.min(FIRST_ROOM + 4 * circuit.largest());
    if let Some(matrix) = sweep.advance(budget(HEAD_START), room) {
        return Ok(matrix);
    }
    let forecast = sweep.forecast();
    if forecast.work <= budget(PLANNING)
        && let Some(matrix) = sweep.advance(2.0 * budget(PLANNING), limit)
    {
        return Ok(matrix);
    }

    let contracted = Network::new(&circuit, dimensions.clone(), limit).and_then(|network| {
        let fits = forecast.entries <= limit as f64;
        let rival = if fits { DEARER * forecast.work } else { f64::INFINITY };
        let plan = Plan::new(&network, limit, rival)?;
        let share = if rival <= plan.work { 2.0 } else { 1.0 / 16.0 };
        let swept = sweep.advance(share * plan.work / DEARER, limit);
        swept.map_or_else(|| network.contract(plan, category, &circuit, &dimensions), Ok)
    });
    contracted.or_else(|error| {
        for (room, excess) in LAST_RESORT.into_iter().filter(|_| forecast.entries.is_finite()) {
            if let Some(matrix) = sweep.advance(f64::INFINITY, room.min(limit)) {
                return Ok(matrix);
            }
            if room >= limit || sweep.forecast().entries > excess * limit as f64 {
                break;
            }
        }
        Err(error)
    })
}
