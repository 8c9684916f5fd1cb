//! The work on one window, which needs nothing from any other thread.

use termgraph::{Label, TermGraph};

use super::alphabet::Alphabet;
use super::anneal::{Schedule, anneal};
use super::cost::Measure;
use super::judge::{Judge, Score};
use super::moves::Moves;
use super::plan::{Piece, Plan};
use super::random::Random;
use super::shorten::Shortener;
use super::team::Mood;
use super::walk::{Link, Walk};
use super::window::Window;
use super::{OptimiseError, Optimiser};
use crate::{Proof, ProofError};

pub(super) struct Round<'a, L: Label> {
    pub(super) optimiser: &'a Optimiser<L>,
    pub(super) moves: &'a Moves<L>,
    pub(super) plan: &'a Plan<L>,
    pub(super) window: usize,
    pub(super) tries: u64,
    /// The window is annealed again until it gains, up to this many times in all.
    pub(super) heats: u64,
    pub(super) mood: Mood,
    pub(super) seed: u64,
}

/// A window that is no worse than it was.
pub(super) struct Offer<L: Label> {
    pub(super) piece: Piece<L>,
    pub(super) gain: u64,
    /// It starts from the window as it was.
    pub(super) proof: Option<Proof<L>>,
    replay: Option<Replay<L>>,
}

/// Few rounds gain, so none records its steps. This is what it takes to go through them again.
struct Replay<L: Label> {
    alphabet: Alphabet<L>,
    /// How each heat began.
    starts: Vec<(Window, Random)>,
    goal: Score,
}

impl<'a, L: Label> Round<'a, L> {
    /// Calls `work` with the window as it is, a walk that starts there, and its judge.
    fn begin<R>(
        &self,
        work: impl FnOnce(&Piece<L>, Walk<'a, L>, &Judge<'_, L>) -> Result<R, OptimiseError>,
    ) -> Result<R, OptimiseError> {
        let piece = self.plan.piece(self.window)?;
        let cost_of_whole = |graph: &TermGraph<L>| {
            let whole = self.plan.assemble(&[&Piece { graph: graph.clone(), ..piece.clone() }]);
            Some(self.optimiser.cost.of(&self.optimiser.tidied(&whole.ok()?)))
        };
        let judge = match (&self.optimiser.cost.0, self.plan.paths(&piece)) {
            (Measure::Function(_), _) => Judge::Function(&cost_of_whole, &piece.graph),
            (_, Some(paths)) => Judge::Depth(paths),
            (_, None) => Judge::Weights,
        };
        let mut walk = Walk::new(self.moves, &piece.graph, piece.border.frozen.len(), self.seed);
        (walk.shares, walk.mood) = (self.optimiser.shares, self.mood);
        // Folding at once could shut out a step that needs the unfolded term.
        walk.folds &= !walk.random.one_in(16);
        work(&piece, walk, &judge)
    }

    /// Gives the tries that it made too.
    pub(super) fn run(
        &self,
        must_stop: &dyn Fn() -> bool,
    ) -> Result<(u64, Option<Offer<L>>), OptimiseError> {
        self.begin(|piece, mut walk, judge| {
            let start = judge.score(&mut walk);
            let (mut best, mut tries, mut starts) = (start, 0, Vec::new());
            while best == start && (starts.len() as u64) < self.heats {
                starts.push((walk.window.clone(), walk.random));
                let annealed =
                    anneal(&mut walk, judge, Schedule { tries: self.tries, goal: None }, must_stop);
                (best, tries) = (annealed.best, tries + annealed.tries);
            }
            if let Some(error) = walk.error.take() {
                return Err(error.into());
            }
            // Steps sideways would make up nearly all of a proof, so there only a gain is kept.
            if self.optimiser.proves && best == start {
                return Ok((tries, None));
            }
            let graph = walk.window.export(&walk.alphabet, &piece.graph)?.graph;
            let replay = self.optimiser.proves.then_some(Replay {
                alphabet: walk.alphabet,
                starts,
                goal: best,
            });
            let (piece, gain) = (Piece { graph, ..piece.clone() }, start.cost - best.cost);
            Ok((tries, Some(Offer { piece, gain, proof: None, replay })))
        })
    }

    /// An offer as good as the one that this round made, with a short proof. If the search must
    /// stop before the proof is short, there is none.
    pub(super) fn prove(
        &self,
        offer: &Offer<L>,
        must_stop: &dyn Fn() -> bool,
    ) -> Result<Option<Offer<L>>, OptimiseError> {
        let Some(Replay { alphabet, starts, goal }) = &offer.replay else { return Ok(None) };
        self.begin(|piece, mut walk, judge| {
            walk.alphabet = alphabet.clone();
            let mut shortener = Shortener::new(&mut walk, &piece.graph, must_stop);
            let mut is_reached: bool = false;
            for (window, random) in starts {
                let schedule = Schedule { tries: self.tries, goal: Some(*goal) };
                shortener.follow(window, *random, |walk| {
                    is_reached = anneal(walk, judge, schedule, must_stop).best == *goal
                });
            }
            let links = shortener.finish(judge, *goal);
            if !is_reached || links.len() > piece.graph.edge_count() && must_stop() {
                return Ok(None);
            }
            let proof = Some(checked(links, &walk.alphabet, &piece.graph)?);
            let graph = walk.window.export(&walk.alphabet, &piece.graph)?.graph;
            Ok(Some(Offer {
                piece: Piece { graph, ..piece.clone() },
                gain: offer.gain,
                proof,
                replay: None,
            }))
        })
    }
}

/// Hands the steps to the checker.
fn checked<L: Label>(
    links: Vec<Link<L>>,
    alphabet: &Alphabet<L>,
    original: &TermGraph<L>,
) -> Result<Proof<L>, OptimiseError> {
    let mut proof = Proof::new(original.clone());
    for mut link in links {
        let export = link.before.export(alphabet, original)?;
        let site = export.site(&link.before, &alphabet.shapes, &link.found);
        let context = site.context(&export.graph, link.equation.left());
        let not_convex = || ProofError::WrongStep(link.equation.name().to_owned());
        proof.apply(&link.equation, context.ok_or_else(not_convex)?)?;
    }
    Ok(proof)
}
