//! A graph that the search has reached, and how the offers of a sweep take it further.

use std::cmp::Reverse;

use termgraph::{Label, TermGraph};

use super::crew::{Crew, GRACE};
use super::plan::{Piece, Plan};
use super::round::Offer;
use super::{Ending, OptimiseError, Optimiser};
use crate::{Proof, ProofError};

/// Each step of a proof holds a context. This bounds the edges in all of them.
const LARGEST_PROOF: usize = 10_000_000;

#[derive(Clone)]
pub(super) struct Reached<L: Label> {
    pub(super) graph: TermGraph<L>,
    pub(super) cost: u64,
    /// From the given graph to one that equals `graph` by the declared laws.
    pub(super) proof: Option<Proof<L>>,
    proof_size: usize,
}

fn pieces<L: Label>(offers: &[Offer<L>]) -> Vec<&Piece<L>> {
    offers.iter().map(|offer| &offer.piece).collect()
}

impl<L: Label> Reached<L> {
    pub(super) fn new(
        optimiser: &Optimiser<L>,
        graph: TermGraph<L>,
        proof: Option<Proof<L>>,
    ) -> Self {
        Self { cost: optimiser.cost.of(&graph), graph, proof, proof_size: 0 }
    }

    /// Less is better.
    pub(super) fn rank(&self) -> (u64, usize) {
        (self.cost, self.graph.edge_count())
    }

    /// How many more steps the proof has room for.
    pub(super) fn room(&self) -> usize {
        LARGEST_PROOF.saturating_sub(self.proof_size) / self.graph.edge_count().max(1)
    }

    /// Puts in as many of the offers as leave the graph no dearer. With weights, that is all.
    pub(super) fn accept(
        &mut self,
        optimiser: &Optimiser<L>,
        plan: &Plan<L>,
        mut offers: Vec<Offer<L>>,
        crew: &Crew,
    ) -> Result<(), OptimiseError> {
        let with = |offers: &[Offer<L>]| {
            plan.assemble(&pieces(offers))
                .map(|graph| Self::new(optimiser, optimiser.tidied(&graph), None))
        };
        while !offers.is_empty() {
            offers.sort_by_key(|offer| offer.piece.window);
            let mut next = with(&offers)?;
            if next.cost <= self.cost {
                if let unproved @ 1.. = self.prove(plan, &offers, crew)? {
                    next = with(&offers[unproved..])?;
                }
                (self.graph, self.cost) = (next.graph, next.cost);
                break;
            }
            offers.sort_by_key(|offer| Reverse(offer.gain));
            offers.truncate(offers.len() / 2);
        }
        Ok(())
    }

    /// Adds the proofs of the offers, as far as time and room allow. Gives how many are left out,
    /// which are the first ones.
    ///
    /// It starts from the last, so that a constant is rewritten after the windows that copied it.
    fn prove(
        &mut self,
        plan: &Plan<L>,
        offers: &[Offer<L>],
        crew: &Crew,
    ) -> Result<usize, OptimiseError> {
        let pieces = pieces(offers);
        for (at, offer) in offers.iter().enumerate().rev() {
            let Some(inner) = &offer.proof else { continue };
            if inner.steps().len() > self.room() {
                crew.end(Ending::ProofLimit);
                return Ok(at + 1);
            } else if crew.must_stop(2 * GRACE) {
                return Ok(at + 1);
            }
            self.proof_size += inner.steps().len() * self.graph.edge_count();
            let outer = match plan.is_whole() {
                true => inner.clone(),
                false => inner.in_context(
                    &plan.context(&pieces[at + 1..], &offer.piece)?.ok_or(ProofError::Gap)?,
                )?,
            };
            self.proof = self.proof.take().map(|proof| proof.then(outer)).transpose()?;
        }
        Ok(0)
    }
}
