//! The loop that builds one edge after the other, and rewrites it at once if it can.

use super::code::{END, HEAD, RETURN};
use super::heap::{CANDIDATE, Freed};
use super::{Frame, Terms};
use crate::engine::sieve::{Sieve, Subject};
use crate::engine::store::NONE;
use crate::engine::{Limits, Stop};
use crate::step::derivation::Log;

/// What one stretch of a run may spend.
pub(in crate::engine) struct Budget<'a> {
    pub(in crate::engine) limits: &'a Limits,
    /// The steps of this run so far.
    pub(in crate::engine) steps: &'a mut u64,
    /// The work until the next look at the clock.
    pub(in crate::engine) work: u64,
}

/// Why a stretch has ended.
pub(in crate::engine) enum Halt {
    Stopped(Stop),
    OutOfWork,
    /// Values that no edge reads any more take far more room than the graph, or numbers run out.
    Bloated,
}

impl Terms {
    pub(in crate::engine) fn run(
        &mut self,
        sieve: &mut Sieve,
        budget: Budget<'_>,
        steps_by_rule: &mut [u64],
        mut log: Option<&mut Log>,
    ) -> Halt {
        let own_values = self.waiting.get(1).unwrap_or(&self.current).base as usize;
        let size = self.heap.size().max(self.values.len()) + self.code.words.len();
        if size + 2 * self.wiring > 1 << 31
            || !self.waiting.is_empty()
                && self.values.len() - own_values > 16 * self.wiring + (1 << 20)
        {
            return Halt::Bloated;
        }
        let Self { heap, code, rewrites, values, waiting, edges, wiring, next_serial, .. } = self;
        let (code, rewrites, mut frame) = (&code.words[..], &rewrites[..], self.current);
        let (most_edges, most_wiring) = (budget.limits.max_edges(), budget.limits.max_wiring());
        let (mut steps_left, mut work) = (budget.limits.max_steps() - *budget.steps, 0);
        let halt = 'edges: loop {
            let at = frame.position as usize;
            let &[kind, arity, state] = &code[at..at + HEAD] else { unreachable!() };
            if kind == END {
                break Halt::Stopped(Stop::NormalForm);
            }
            if work > budget.work {
                break Halt::OutOfWork;
            }
            work += u64::from(arity) + 1;
            let mut last = at + HEAD + arity as usize;
            let own = &values[frame.base as usize..];
            let arguments = &code[at + HEAD..last];
            let mut anchor = NONE;
            if state != NONE {
                heap.propose(arguments, own);
                anchor = sieve.first(heap, (state, CANDIDATE), &mut work);
            }
            let result = 'step: {
                let Some(rewrite) = rewrites.get(anchor as usize) else {
                    break 'step heap.add(kind, arguments, own);
                };
                if steps_left == 0 {
                    break 'edges Halt::Stopped(Stop::StepLimit);
                }
                if *edges > most_edges || *wiring > most_wiring {
                    break 'edges Halt::Stopped(Stop::EdgeLimit);
                }
                steps_left -= 1;
                steps_by_rule[rewrite.rule as usize] += 1;
                if let Some(log) = &mut log {
                    log.begin_step(rewrite.rule as usize);
                    log.push_serial(frame.serial.wrapping_add(values.len() as u64));
                }
                let mut kept = NONE;
                if rewrite.edges == 0 {
                    let (place, _) = rewrite.inputs[rewrite.start as usize];
                    kept = sieve.node(heap, place);
                    heap.hold(kept, 1);
                } else {
                    // A right side takes the place of a frame that has no other edge left.
                    if code[last] == RETURN {
                        values.truncate(frame.base as usize);
                    } else {
                        waiting.push(Frame { position: last as u32, ..frame });
                        frame.base = values.len() as u32;
                    }
                    for &(place, uses) in &rewrite.inputs {
                        let input = sieve.node(heap, place);
                        heap.hold(input, uses);
                        values.push(input);
                    }
                    frame.position = rewrite.start;
                    frame.serial = next_serial.wrapping_sub(values.len() as u64);
                    *next_serial += u64::from(rewrite.edges);
                }
                let mut freed = Freed { edges: 1, ports: arity as usize };
                for port in 0..arity {
                    heap.release(heap.argument(CANDIDATE, port), &mut freed);
                }
                *edges = *edges + rewrite.edges as usize - freed.edges;
                *wiring = *wiring + rewrite.wiring as usize - freed.edges - freed.ports;
                if kept == NONE {
                    continue 'edges;
                }
                kept
            };
            // An edge that is not its frame's last waits, so one return is all there can be.
            if code[last] == RETURN
                && let Some(below) = waiting.pop()
            {
                values.truncate(frame.base as usize);
                (frame, last) = (below, below.position as usize);
            }
            heap.hold(result, code[last]);
            values.push(result);
            frame.position = last as u32 + 1;
        };
        (self.current, *budget.steps) = (frame, budget.limits.max_steps() - steps_left);
        halt
    }
}
