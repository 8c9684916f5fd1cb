//! Rules read as a term rewriting system, and the way back from terms to graphs.

use dpo::{Redex, Rule};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{Builder, EdgeId, Incidence, Label, Matching, NodeId, TermGraph};

use super::{Bank, Budget, Head, System, Term, is_term_rule};
use crate::{Subject, Undecided};

/// Rules, as a [`System`] on terms.
pub(crate) struct Terms<L: Label> {
    pub(crate) bank: Bank,
    pub(crate) rules: Vec<Rule<L>>,
    /// The left and the right side of each rule. Input `i` is variable `i`.
    pub(crate) sides: Vec<[Term; 2]>,
    pub(crate) labels: Vec<L>,
    /// For each operation, the rules whose left side starts with it.
    by_head: Vec<Vec<usize>>,
}

/// One step: a rule, and a place among the [subterms](Bank::subterms).
#[derive(Clone, Copy)]
struct Move {
    rule: usize,
    place: usize,
}

/// A term on its way to a graph.
struct Folding<L: Label> {
    builder: Builder<L>,
    /// The node of each variable, and of each subterm that may be shared.
    nodes: FxHashMap<Term, NodeId>,
    shares: bool,
    /// The node of the subterm that has been singled out.
    marked: Option<NodeId>,
}

impl<L: Label> Terms<L> {
    pub(crate) fn new(rules: &[Rule<L>]) -> Result<Self, Undecided<L>> {
        let (bank, sides, labels, by_head) = Default::default();
        let mut terms = Self { bank, rules: rules.to_vec(), sides, labels, by_head };
        let mut numbers: FxHashMap<L, usize> = FxHashMap::default();
        for (position, rule) in rules.iter().enumerate() {
            let right = rule.right().filter(|_| is_term_rule(rule));
            let right = right.ok_or_else(|| Undecided::NotTerms(rule.clone()))?;
            let sides = [rule.left(), &right.without_garbage(|_| true)];
            let [Some(left), Some(right)] = sides.map(|side| terms.unfold(side, &mut numbers))
            else {
                return Err(Undecided::TooLarge(rule.clone()));
            };
            terms.sides.push([left, right]);
            terms.by_head.resize(terms.labels.len(), Vec::new());
            if let Head::Operation(head) = terms.bank.head(left) {
                terms.by_head[head].push(position);
            }
        }
        Ok(terms)
    }

    fn unfold(&mut self, side: &TermGraph<L>, numbers: &mut FxHashMap<L, usize>) -> Option<Term> {
        let mut terms: Vec<Option<Term>> = vec![None; side.node_count()];
        for (variable, node) in side.inputs().iter().enumerate() {
            terms[node.index()] = self.bank.term(Head::Variable(variable), &[]);
        }
        for edge in side.edges() {
            let operation = *numbers.entry(edge.label().clone()).or_insert_with(|| {
                self.labels.push(edge.label().clone());
                self.labels.len() - 1
            });
            let arguments = edge.arguments().iter().map(|node| terms[node.index()]);
            let arguments: Vec<Term> = arguments.collect::<Option<_>>()?;
            terms[edge.results().first()?.index()] =
                self.bank.term(Head::Operation(operation), &arguments);
        }
        terms[side.outputs().first()?.index()]
    }

    /// The rules whose left side starts like `term`.
    pub(crate) fn rules_for(&self, term: Term) -> &[usize] {
        match self.bank.head(term) {
            Head::Operation(head) => &self.by_head[head],
            Head::Variable(_) => &[],
        }
    }

    /// The results of the steps at the root of `term`, but for those that are too large.
    pub(crate) fn contractions(&mut self, term: Term) -> Vec<Term> {
        let rules = self.rules_for(term).to_vec();
        rules.into_iter().filter_map(|rule| self.apply(term, Move { rule, place: 0 })).collect()
    }

    /// The sides of each rule with a left side for a variable that it repeats. The copies of that
    /// redex can go different ways, which no overlap shows.
    pub(crate) fn with_repeated_redexes(&mut self, budget: &mut Budget) -> Vec<[Term; 2]> {
        let mut found: Vec<[Term; 2]> = Vec::new();
        for (sides, rule) in self.sides.iter().zip(&self.rules) {
            let repeated = sides.iter().flat_map(|&side| self.bank.variables(side).duplicates());
            let repeated: Vec<usize> = repeated.unique().collect();
            for (variable, &[redex, _]) in repeated.into_iter().cartesian_product(&self.sides) {
                if budget.spend(self.bank.size(sides[0]) + self.bank.size(sides[1])).is_none() {
                    return found;
                }
                let redex = self.bank.shift(redex, rule.left().inputs().len());
                let values = redex.into_iter().map(|redex| (variable, redex)).collect();
                let [left, right] = sides.map(|side| self.bank.substitute(side, &values));
                found.extend(left.zip(right).map(<[Term; 2]>::from));
            }
        }
        found
    }

    /// The steps from `term`, outermost first.
    fn moves(&self, term: Term) -> impl Iterator<Item = Move> {
        self.bank.subterms(term).enumerate().flat_map(move |(place, part)| {
            let applies =
                move |rule: &&usize| self.bank.matches(self.sides[**rule][0], part).is_some();
            self.rules_for(part).iter().filter(applies).map(move |&rule| Move { rule, place })
        })
    }

    fn apply(&mut self, term: Term, Move { rule, place }: Move) -> Option<Term> {
        let [left, right] = self.sides[rule];
        let values = self.bank.matches(left, self.bank.subterms(term).nth(place)?)?;
        let contracted = self.bank.substitute(right, &values)?;
        self.bank.replace(term, place, contracted)
    }

    /// The graph of `term`, with an input for each variable of `origin` from left to right, and the
    /// node at `place`. All is shared but the path to that node, so that a step there is one step
    /// of the term.
    pub(crate) fn fold(
        &self,
        origin: Term,
        term: Term,
        place: usize,
    ) -> Option<(TermGraph<L>, NodeId)> {
        let mut folding = Folding::new(true);
        self.declare(&mut folding, origin);
        let output = self.node(&mut folding, term, Some(place))?;
        Some((folding.builder.finish([output]).ok()?, folding.marked?))
    }

    fn declare(&self, folding: &mut Folding<L>, term: Term) {
        let Head::Operation(operation) = self.bank.head(term) else { return };
        let signature = self.labels[operation].signature();
        for (&part, sort) in self.bank.arguments(term).iter().zip(signature.arguments()) {
            if let Head::Variable(_) = self.bank.head(part) {
                folding.nodes.entry(part).or_insert_with(|| folding.builder.input(sort.clone()));
            }
            self.declare(folding, part);
        }
    }

    fn node(&self, folding: &mut Folding<L>, term: Term, place: Option<usize>) -> Option<NodeId> {
        let known = folding.nodes.get(&term).copied();
        let node = match self.bank.head(term) {
            Head::Operation(operation) if known.is_none() || place.is_some() => {
                let path = place.and_then(|place| self.bank.towards(term, place));
                let mut arguments: Vec<NodeId> = Vec::new();
                for (port, &part) in self.bank.arguments(term).iter().enumerate() {
                    let place = path.filter(|(on, _)| *on == port).map(|(_, place)| place);
                    arguments.push(self.node(folding, part, place)?);
                }
                folding.builder.apply(self.labels[operation].clone(), arguments).ok()?
            }
            _ => known?,
        };
        match place {
            Some(0) => folding.marked = Some(node),
            None if folding.shares => _ = folding.nodes.insert(term, node),
            _ => {}
        }
        Some(node)
    }

    /// The rule at this position, with trees for its sides.
    pub(crate) fn unfolded(&self, rule: usize) -> Option<Rule<L>> {
        let [left, right] = self.sides[rule].map(|side| {
            let mut folding = Folding::new(false);
            self.declare(&mut folding, self.sides[rule][0]);
            let output = self.node(&mut folding, side, None)?;
            folding.builder.finish([output]).ok()
        });
        Rule::new(self.rules[rule].name(), left?, right?).ok()
    }

    /// The redex of a rule on terms whose output is `root`.
    pub(crate) fn redex_at(rule: &Rule<L>, graph: &TermGraph<L>, root: NodeId) -> Option<Redex<L>> {
        let (left, incidence) = (rule.left(), Incidence::new(graph));
        let mut nodes: Vec<NodeId> = vec![root; left.node_count()];
        let mut edges: Vec<EdgeId> = Vec::new();
        for edge in left.edges().rev() {
            let image = graph.edge(incidence.producer(nodes[edge.results().first()?.index()])?)?;
            for (ours, &theirs) in edge.arguments().iter().zip(image.arguments()) {
                nodes[ours.index()] = theirs;
            }
            edges.push(image.id());
        }
        Redex::new(rule, graph, Matching::new(left, graph, nodes, edges.into_iter().rev()).ok()?)
            .ok()
    }
}

impl<L: Label> Folding<L> {
    fn new(shares: bool) -> Self {
        Self { builder: Builder::new(), nodes: FxHashMap::default(), shares, marked: None }
    }
}

impl<L: Label> System<L> for Terms<L> {
    type State = Term;

    const SUBJECT: Subject = Subject::Terms;

    fn successors(&mut self, &term: &Term, most: usize, budget: &mut Budget) -> Option<Vec<Term>> {
        let work = 1 + self.size(&term) / 32;
        budget.spend(work)?;
        let moves: Vec<Move> = self.moves(term).take(most).collect();
        budget.spend(work * moves.len())?;
        let successors: Vec<Term> = moves.iter().filter_map(|&one| self.apply(term, one)).collect();
        (moves.is_empty() || !successors.is_empty()).then_some(successors)
    }

    fn size(&self, &term: &Term) -> usize {
        self.bank.size(term)
    }

    fn graph(&self, &origin: &Term, &term: &Term) -> Option<TermGraph<L>> {
        Some(self.fold(origin, term, 0)?.0)
    }

    fn redex(&mut self, &origin: &Term, &from: &Term, &to: &Term) -> Option<Redex<L>> {
        let moves: Vec<Move> = self.moves(from).collect();
        let Move { rule, place } =
            moves.into_iter().find(|&one| self.apply(from, one) == Some(to))?;
        let (graph, root) = self.fold(origin, from, place)?;
        Self::redex_at(&self.rules[rule], &graph, root)
    }

    fn recurs(&mut self, &earlier: &Term, &later: &Term, budget: &mut Budget) -> bool {
        budget.spend(self.size(&later) / 32).is_some()
            && self.bank.subterms(later).any(|part| self.bank.matches(earlier, part).is_some())
    }
}
