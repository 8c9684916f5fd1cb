//! The graphs so far, by their meanings. Each is provably equal to the first of its class.

use category::{GsMonoidal, MorphismEq, Verdict};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use termgraph::{Builder, Incidence, Interpretation, Label, NodeId, TermGraph};

use super::Outcome;
use crate::{Equation, Prover};

/// The most matches to try in the look for one step to an earlier graph.
const TRIES: usize = 10_000;

/// The sorts of the inputs and of the outputs, and a fingerprint.
type Key<L> = ([Vec<<L as Label>::Sort>; 2], u64);

/// The first graph of a class, with its meaning.
type First<L, C> = (TermGraph<L>, <C as category::Category>::Morphism);

pub(super) struct Classes<'a, L: Label, C: GsMonoidal> {
    semantics: &'a Interpretation<L, C>,
    fingerprint: fn(&C, &C::Morphism) -> u64,
    firsts: FxHashMap<Key<L>, Vec<First<L, C>>>,
    /// Every graph so far, tidied.
    seen: FxHashSet<TermGraph<L>>,
    prover: Prover<L>,
    pub(super) equations: Vec<(Equation<L>, Verdict)>,
}

impl<'a, L: Label, C: GsMonoidal + MorphismEq> Classes<'a, L, C> {
    pub(super) fn new(
        semantics: &'a Interpretation<L, C>,
        fingerprint: fn(&C, &C::Morphism) -> u64,
        steps: u64,
    ) -> Self {
        let (firsts, seen, equations) = Default::default();
        Self {
            semantics,
            fingerprint,
            firsts,
            seen,
            prover: Prover::new([]).steps(steps),
            equations,
        }
    }

    pub(super) fn graphs(&self) -> usize {
        self.seen.len()
    }

    pub(super) fn add(&mut self, graph: TermGraph<L>) -> Outcome<(), C> {
        let tidied = graph.tidied();
        // Most graphs are one step from an earlier one, and need not even be interpreted.
        if !self.seen.contains(&tidied)
            && !self.prover.steps_down_to(&graph, TRIES, |next| self.seen.contains(next))
        {
            self.classify(graph)?;
        }
        self.seen.insert(tidied);
        Ok(())
    }

    fn classify(&mut self, graph: TermGraph<L>) -> Outcome<(), C> {
        let (c, meaning) = (self.semantics.category(), self.semantics.interpret(&graph)?);
        let key = ([graph.input_sorts(), graph.output_sorts()], (self.fingerprint)(c, &meaning));
        let firsts = self.firsts.entry(key).or_default();
        // A comparison can cost more than a proof, and a lone class with this key likely fits.
        let is_lone = firsts.len() == 1;
        if is_lone && self.prover.prove(&graph, &firsts[0].0).is_ok() {
            return Ok(());
        }
        for (first, theirs) in firsts.iter() {
            let verdict = c.compare(&meaning, theirs);
            if !verdict.holds() {
                continue;
            }
            if !is_lone && self.prover.prove(&graph, first).is_ok() {
                return Ok(());
            }
            let plain = restated([&graph, first]);
            let (sides, verdict) = match self.semantics.compare(&plain[0], &plain[1])? {
                verdict if verdict.holds() => (plain, verdict),
                // An unused input of an empty sort makes anything true.
                _ if verdict == Verdict::Proved => ([graph, first.clone()], verdict),
                // With fewer inputs, the samples have met a difference.
                _ => continue,
            };
            let equation =
                Equation::of(&format!("found_{}", self.equations.len() + 1), sides, None);
            self.prover.add(equation.clone());
            self.equations.push((equation, verdict));
            return Ok(());
        }
        firsts.push((graph, meaning));
        Ok(())
    }
}

/// The sides without the inputs that neither uses, and with the others in the order of reading.
fn restated<L: Label>(sides: [&TermGraph<L>; 2]) -> [TermGraph<L>; 2] {
    let used: Vec<usize> = sides.into_iter().flat_map(inputs_as_read).unique().collect();
    sides.map(|side| {
        let mut builder: Builder<L> = Builder::new();
        let mut images: Vec<NodeId> = side.nodes().collect();
        for input in used.iter().map(|&position| side.inputs()[position].index()) {
            images[input] = builder.input(side.sorts()[input].clone());
        }
        for edge in side.edges() {
            let arguments = edge.arguments().iter().map(|node| images[node.index()]).collect_vec();
            let results = builder.add_edge(edge.label().clone(), &arguments).expect("it fitted");
            edge.results().iter().zip(results).for_each(|(node, &to)| images[node.index()] = to);
        }
        builder.finish(side.outputs().iter().map(|node| images[node.index()])).expect("they exist")
    })
}

/// The positions of the inputs, as they stand in the graph's terms from left to right.
fn inputs_as_read<L: Label>(graph: &TermGraph<L>) -> Vec<usize> {
    let incidence = Incidence::new(graph);
    let all = graph.outputs().iter().chain(graph.edges().flat_map(|edge| edge.arguments()));
    let mut stack: Vec<NodeId> = all.copied().collect();
    stack.reverse();
    let (mut is_met, mut positions) = (vec![false; graph.node_count()], Vec::new());
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut is_met[node.index()], true) {
            let above = incidence.producer(node).and_then(|edge| graph.edge(edge));
            stack.extend(above.into_iter().flat_map(|edge| edge.arguments().iter().rev()));
            positions.extend(graph.inputs().iter().position(|&input| input == node));
        }
    }
    positions
}
