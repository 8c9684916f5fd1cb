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

/// About what it costs to make a gate into a table and plan for it, in products.
const WORK_FOR_EACH_GATE: f64 = 256.0;
/// A sweep that holds this many entries shows where it is heading.
const TELLING: f64 = 65_536.0;
/// It is given up there if it heads for this many times the limit.
const HOPELESS: f64 = 16.0;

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

    let circuit = Circuit::new(category, program);
    let mut sweep = Sweep::new(category, &circuit, dimensions.clone());
    let head_start =
        4.0 * circuit.entries() + WORK_FOR_EACH_GATE * (circuit.gates.len() + 1) as f64;
    if let Ok(Some(matrix)) = sweep.advance(head_start, f64::INFINITY) {
        return Ok(matrix);
    }

    let (limit, forecast) = (category.most_entries, sweep.forecast());
    let contracted = Network::new(&circuit, dimensions.clone(), limit).and_then(|network| {
        let rival = if forecast.entries <= limit as f64 { forecast.work } else { f64::INFINITY };
        let plan = Plan::new(&network, limit, rival)?;
        let share = match rival {
            _ if forecast.entries.is_infinite() => 0.0,
            rival if rival <= plan.work => 2.0 * plan.work,
            _ => plan.work / 16.0,
        };
        match sweep.advance(share, f64::INFINITY) {
            Ok(Some(matrix)) => Ok(matrix),
            _ => network.contract(plan, category, &circuit, &dimensions),
        }
    });
    contracted.or_else(|error| {
        let mut most = TELLING;
        let mut is_hopeful = forecast.entries.is_finite();
        while is_hopeful {
            match sweep.advance(f64::INFINITY, most) {
                Ok(Some(matrix)) => return Ok(matrix),
                Ok(None) => is_hopeful = sweep.forecast().entries <= HOPELESS * limit as f64,
                Err(_) => break,
            }
            most *= 4.0;
        }
        Err(error)
    })
}
