//! Finding the one step between two graphs. It keeps no graphs, and builds few.

use std::time::Instant;

use dpo::Context;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use termgraph::{Label, TermGraph};

use super::Obstacle;
use super::budget::Budget;
use super::choices::Choices;
use super::digest::{Labels, Terms, rigid_weight};
use super::pattern::{Pattern, forms};
use super::sites::Host;
use crate::proof::Site;
use crate::{Equation, Proof};

/// Only sides with very many matches come near these, which are some seconds of work.
const MOST_STEPS: u64 = 2_000_000;
const MOST_EDGES: usize = 100_000_000;

impl<L: Label> Proof<L> {
    /// The proof of `left = right` in one step, which uses `equation` from left to right, if a
    /// context for it is found. It looks where [`Equation::contexts`] does, in both graphs.
    ///
    /// ```
    /// use reasoning::{Equation, Proof};
    /// use termgraph::{Symbol, TermGraph};
    ///
    /// let [f, g] = ["f", "g"].map(|name| move || TermGraph::generator(Symbol::new(name, (1, 1))));
    /// let twice = Equation::new("twice", f() >> f(), TermGraph::identity(1))?;
    /// assert!(Proof::by(&twice, &(g() >> f() >> f()), &g()).is_some());
    /// assert!(Proof::by(&twice, &g(), &(g() >> f() >> f())).is_none());
    /// # Ok::<(), dpo::RuleError>(())
    /// ```
    pub fn by(equation: &Equation<L>, left: &TermGraph<L>, right: &TermGraph<L>) -> Option<Self> {
        let patterns = [Pattern::all(equation), Pattern::all(&equation.reversed())];
        let tries = (0..2).flat_map(|end| patterns[end].iter().map(move |pattern| (end, pattern)));
        find([left, right], tries.collect(), |_| true, None).ok().flatten()
    }
}

impl<L: Label> Equation<L> {
    /// Contexts with `graph ≈ top ; (S ⊗ id) ; bottom`, lazily, for the left side `S`. Each gives a
    /// step of a [`Proof`]. They include those of all redexes, and some may repeat.
    ///
    /// The graph and the side are each tried as written, without garbage, and shared. A bare wire
    /// lands on every node. It takes all of that node's uses, or one, or all but one. An input that
    /// the side does not use lands only on the nodes that the graph holds. Matching can take
    /// exponential time, so it gives up after some thirty million tries in a row that fail.
    #[doc(alias("matches", "rewrites"))]
    pub fn contexts(&self, graph: &TermGraph<L>) -> impl Iterator<Item = Context<L>> + use<L> {
        let pairs = forms(graph).into_iter().cartesian_product(Pattern::all(self));
        pairs.flat_map(|(graph, pattern)| {
            let (host, mut choices) = (Host::new(&graph), Choices::default());
            std::iter::from_fn(move || {
                let (mut budget, left) =
                    (Budget::new(MOST_STEPS, MOST_EDGES, None), pattern.equation.left());
                while !choices.is_done() {
                    budget.look_at(pattern.extent(&graph)).ok()?;
                    let Some(site) = host.try_site(&pattern, &mut choices) else { continue };
                    match site.context(&graph, left) {
                        Some(context) => return Some(context),
                        None => budget.step(&graph, left).ok()?,
                    }
                }
                None
            })
        })
    }
}

/// One form of an end, from which to step.
struct Source<L: Label> {
    host: Host<L>,
    labels: Labels,
    terms: Terms,
    has_garbage: bool,
}

/// An end, to which to step.
struct Target<L: Label> {
    tidied: TermGraph<L>,
    weight: u64,
    terms: FxHashSet<u64>,
}

/// Looks for a step from either end to the other. Each try is an end, and a pattern to find in it.
/// One that is not worthwhile is only compared with the whole end.
pub(super) fn find<L: Label>(
    ends: [&TermGraph<L>; 2],
    mut tries: Vec<(usize, &Pattern<L>)>,
    is_worthwhile: fn(&Pattern<L>) -> bool,
    deadline: Option<Instant>,
) -> Result<Option<Proof<L>>, Obstacle> {
    let (sources, targets) = (ends.map(Source::all), ends.map(Target::new));
    tries.retain(|&(end, pattern)| {
        targets[end].weight.wrapping_add(pattern.weight_change) == targets[1 - end].weight
    });
    let checked = |end: usize, pattern: &Pattern<L>, context: Context<L>| {
        let mut proof = Proof::new(ends[end].clone());
        proof.apply(&pattern.equation, context).ok()?;
        let proof = proof.then(Proof::new(ends[1 - end].clone())).ok()?;
        Some(if end == 0 { proof } else { proof.reversed() })
    };
    // The link may be an equation itself, whose side can have very many other sites.
    let mut whole = tries.iter().filter(|(end, pattern)| pattern.side == targets[*end].tidied);
    let restated = whole.find_map(|&(end, pattern)| {
        let [top, bottom] =
            [ends[end].input_sorts(), ends[end].output_sorts()].map(TermGraph::identity);
        checked(end, pattern, Context::new(0, top, bottom).ok()?)
    });
    if restated.is_some() {
        return Ok(restated);
    }
    tries.retain(|(_, pattern)| is_worthwhile(pattern));
    // Sides with the same freedom have about as many sites, and each has its likely ones first.
    tries.sort_by_key(|(_, pattern)| pattern.freedom());
    let rounds = tries.chunk_by(|a, b| a.1.freedom() == b.1.freedom());
    let mut budget = Budget::new(MOST_STEPS, MOST_EDGES, deadline);
    for (round, likely) in rounds.cartesian_product([true, false]) {
        for &(end, pattern) in round {
            for source in sources[end].iter().filter(|it| it.labels.may_include(pattern.labels)) {
                let found = source.step_to(&targets[1 - end], pattern, likely, &mut budget)?;
                if let Some(proof) = found.and_then(|context| checked(end, pattern, context)) {
                    return Ok(Some(proof));
                }
            }
        }
    }
    Ok(None)
}

impl<L: Label> Target<L> {
    fn new(graph: &TermGraph<L>) -> Self {
        let tidied = graph.tidied();
        let Terms { nodes, edges } = Terms::of(&tidied);
        let terms = nodes.into_iter().chain(edges).collect();
        Self { weight: rigid_weight(&tidied), tidied, terms }
    }
}

impl<L: Label> Source<L> {
    fn all(graph: &TermGraph<L>) -> Vec<Self> {
        let source = |form: TermGraph<L>| Self {
            host: Host::new(&form),
            labels: Labels::of(&form),
            terms: Terms::of(&form),
            has_garbage: !form.garbage(L::is_discardable).is_empty(),
        };
        forms(graph).into_iter().map(source).collect()
    }

    /// Tries the sites that are `likely`, or the others.
    fn step_to(
        &self,
        target: &Target<L>,
        pattern: &Pattern<L>,
        likely: bool,
        budget: &mut Budget,
    ) -> Result<Option<Context<L>>, Obstacle> {
        let (graph, right) = (&self.host.graph, pattern.equation.right());
        let mut choices = Choices::default();
        while !choices.is_done() {
            budget.look_at(pattern.extent(graph))?;
            let Some(site) = self.host.try_site(pattern, &mut choices) else { continue };
            if self.is_likely(&site, target) == likely && self.may_reach(&site, right, target) {
                budget.step(graph, right)?;
                if site.replace(graph, right).is_some_and(|next| next.tidied() == target.tidied) {
                    return Ok(site.context(graph, right));
                }
            }
        }
        Ok(None)
    }

    /// Whether the two graphs start to differ here.
    fn is_likely(&self, site: &Site, target: &Target<L>) -> bool {
        site.inputs.iter().all(|node| target.terms.contains(&self.terms.nodes[node.index()]))
            && site.deleted.iter().any(|e| !target.terms.contains(&self.terms.edges[e.index()]))
    }

    /// Whether the target holds those terms of `right` that the step would be sure to leave.
    fn may_reach(&self, site: &Site, right: &TermGraph<L>, target: &Target<L>) -> bool {
        let terms = Terms::on(right, site.inputs.iter().map(|n| self.terms.nodes[n.index()]));
        let lasting = right.edges().zip(&terms.edges).filter(|(e, _)| !e.label().is_discardable());
        let read = site.outputs.iter().filter(|_| !self.has_garbage);
        let read = read.map(|&(_, position)| &terms.nodes[right.outputs()[position].index()]);
        lasting.map(|(_, term)| term).chain(read).all(|term| target.terms.contains(term))
    }
}
