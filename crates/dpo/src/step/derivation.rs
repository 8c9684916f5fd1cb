//! Recorded derivations, and their replay through the diagrams.
//!
//! A record names edges by *serial numbers*: the inputs and then the edges of the first graph, and
//! then the edges of each right side as it is put in. Edges that are merged keep the greatest
//! number. Replay tracks them along the morphisms of
//! each step, so it uses none of the engine's matching or conditions.

use std::fmt;

use rustc_hash::FxHashMap;
use termgraph::{EdgeId, Incidence, Label, Matching, NodeId, Symbol, TermGraph};

use crate::contexts::unshare::{assign, unassigned};
use crate::{Reason, Redex, Rule, Step, StepError};

/// The steps that an [`Engine`](crate::Engine) took, at a few bytes each, with the graphs before
/// and after them.
///
/// ```
/// use dpo::{Engine, Limits, Rule};
/// use termgraph::{Symbol, TermGraph};
///
/// let neg = || TermGraph::generator(Symbol::new("neg", (1, 1)));
/// let rules = [Rule::new("twice", neg() >> neg(), TermGraph::identity(1))?];
/// let mut engine = Engine::new(neg() >> neg() >> neg() >> neg(), &rules)?;
/// engine.record();
/// engine.run(Limits::default())?;
///
/// let derivation = engine.derivation().ok_or("not recorded")?;
/// for step in derivation.replay(&rules) {
///     println!("{}", step?.context().bottom());
/// }
/// assert_eq!(derivation.verify(&rules), Ok(()));
/// assert!(derivation.verify(&[]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("trace", "proof"))]
pub struct Derivation<L: Label = Symbol> {
    pub(crate) start: TermGraph<L>,
    pub(crate) log: Log,
    pub(crate) end: TermGraph<L>,
    pub(crate) shares: bool,
}

/// Why a derivation does not replay. Steps count from 0, and from 1 in the messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// The record of this step is no matching of any of the rules.
    #[error("step {} is no matching of the rules", .0 + 1)]
    NoMatching(u64),
    /// The rule does not apply at the matching of this step.
    #[error("step {} does not apply: {}", .0 + 1, .1)]
    Rejected(u64, Reason),
    /// This step cannot be built.
    #[error("step {} fails: {}", .0 + 1, .1)]
    Step(u64, StepError),
    /// Every step applies, but they lead to another graph than the recorded one.
    #[error("the steps do not lead to the recorded result")]
    WrongResult,
}

/// For each step: the rule, the image of each root, and the producer and port of the image of each
/// unused input. Each serial is stored as its distance from the last, seven bits to a byte.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    bytes: Vec<u8>,
    steps: u64,
    last_serial: u64,
}

impl Log {
    pub(crate) fn begin_step(&mut self, rule: usize) {
        self.steps += 1;
        self.push_number(rule as u64);
    }

    pub(crate) fn push_number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    pub(crate) fn push_serial(&mut self, serial: u64) {
        let distance = serial.wrapping_sub(std::mem::replace(&mut self.last_serial, serial)) as i64;
        self.push_number(((distance << 1) ^ (distance >> 63)) as u64);
    }
}

struct Replay<'a, L: Label> {
    bytes: std::slice::Iter<'a, u8>,
    last_serial: u64,
    rules: &'a [Rule<L>],
    shares: bool,
    graph: TermGraph<L>,
    /// The serial of each edge of `graph`.
    serials: Vec<u64>,
    next_serial: u64,
}

impl<L: Label> Derivation<L> {
    /// The graph before the first step.
    pub fn start(&self) -> &TermGraph<L> {
        &self.start
    }

    /// The graph after the last step.
    pub fn end(&self) -> &TermGraph<L> {
        &self.end
    }

    /// The number of steps.
    pub fn steps(&self) -> u64 {
        self.log.steps
    }

    /// Redoes each step through the diagrams, with `rules` in the order that the engine had them.
    ///
    /// Each step takes nearly linear time in the graph. The items end at the first error. If the
    /// steps do not lead to the recorded result, one last item says so. If the engine kept the
    /// graph shared, each step starts from the [tidied](TermGraph::tidied) result of the last.
    pub fn replay<'a>(
        &'a self,
        rules: &'a [Rule<L>],
    ) -> impl Iterator<Item = Result<Step<L>, ReplayError>> + 'a {
        let first = self.start.inputs().len() as u64;
        let next_serial = first + self.start.edge_count() as u64;
        let (graph, serials) = (self.start.clone(), (first..next_serial).collect());
        let bytes = self.log.bytes.iter();
        let mut state = Some(Replay {
            bytes,
            last_serial: 0,
            rules,
            shares: self.shares,
            graph,
            serials,
            next_serial,
        });
        (0..).map_while(move |number: u64| {
            let mut replay = state.take()?;
            if number == self.log.steps {
                return (replay.graph != self.end).then_some(Err(ReplayError::WrongResult));
            }
            let step = replay.step(number);
            state = step.is_ok().then_some(replay);
            Some(step)
        })
    }

    /// [Replays](Self::replay) all steps, and confirms the result.
    ///
    /// # Errors
    /// At the first step that does not apply, or if the result differs.
    pub fn verify(&self, rules: &[Rule<L>]) -> Result<(), ReplayError> {
        self.replay(rules).try_for_each(|step| step.map(drop))
    }

    /// The first graph, and a line for each step with its rule and its result. It
    /// [replays](Self::replay) the steps, and shows an error as the last line. To draw them, the
    /// traits `Draw` and `Tikz` of `formats` take the pair `(&derivation, rules)`.
    ///
    /// ```
    /// # use dpo::{Engine, Limits, Rule};
    /// # use termgraph::{Symbol, TermGraph};
    /// # let neg = || TermGraph::generator(Symbol::new("neg", (1, 1)));
    /// let rules = [Rule::new("twice", neg() >> neg(), TermGraph::identity(1))?];
    /// let mut engine = Engine::new(neg() >> neg(), &rules)?;
    /// engine.record();
    /// engine.run(Limits::default())?;
    ///
    /// let text = engine.derivation().ok_or("not recorded")?.display(&rules).to_string();
    /// assert_eq!(text, "(n0) { let n1 = neg(n0); let n2 = neg(n1); n2 }\n=> (n0) { n0 }  by twice");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display<'a>(&'a self, rules: &'a [Rule<L>]) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            write!(f, "{}", self.start)?;
            self.replay(rules).try_for_each(|step| match step {
                Ok(step) => {
                    let result =
                        if self.shares { step.result().tidied() } else { step.successor() };
                    write!(f, "\n=> {result}  by {}", step.rule().name())
                }
                Err(error) => write!(f, "\nerror: {error}"),
            })
        })
    }
}

impl<'a, L: Label> Replay<'a, L> {
    fn number(&mut self) -> Option<u64> {
        let mut number: u64 = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.bytes.next()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte & 0x80 == 0 {
                return Some(number);
            }
        }
        None
    }

    fn serial(&mut self) -> Option<u64> {
        let number = self.number()?;
        self.last_serial =
            self.last_serial.wrapping_add((number >> 1) ^ (number & 1).wrapping_neg());
        Some(self.last_serial)
    }

    fn edge(&self, serial: u64) -> Option<EdgeId> {
        self.serials.iter().position(|&other| other == serial).map(EdgeId::new)
    }

    /// Reads the next record. The images of the roots determine those of the edges above them.
    fn matching(&mut self) -> Option<(&'a Rule<L>, Matching<L>)> {
        let rule = self.rules.get(usize::try_from(self.number()?).ok()?)?;
        let (left, (roots, unused)) = (rule.left(), rule.roots());
        let mut edges: Vec<Option<EdgeId>> = vec![None; left.edge_count()];
        let mut nodes = unassigned(left);
        for root in roots {
            let serial = self.serial()?;
            edges[root.index()] = Some(self.edge(serial)?);
        }
        for input in unused {
            let (serial, port) = (self.serial()?, self.number()?);
            nodes[input.index()] = *match self.edge(serial) {
                Some(edge) => self.graph.edge(edge)?.results().get(port as usize)?,
                None => self.graph.inputs().get(serial as usize)?,
            };
        }
        let incidence = Incidence::new(&self.graph);
        let mut labels: Vec<L> = Vec::new();
        for (edge, image) in left.edges().zip(&mut edges).rev() {
            let above = || edge.results().iter().find_map(|n| incidence.producer(nodes[n.index()]));
            *image = image.or_else(above);
            let image = self.graph.edge((*image)?)?;
            assign(&mut nodes, edge.arguments(), image.arguments());
            assign(&mut nodes, edge.results(), image.results());
            labels.push(image.label().clone());
        }
        labels.reverse();
        let left = rule.left_for(&labels).ok()?;
        Some((rule, Matching::new(&left, &self.graph, nodes, edges.into_iter().flatten()).ok()?))
    }

    fn step(&mut self, number: u64) -> Result<Step<L>, ReplayError> {
        let (rule, matching) = self.matching().ok_or(ReplayError::NoMatching(number))?;
        let redex = Redex::new(rule, &self.graph, matching);
        let redex = redex.map_err(|rejection| ReplayError::Rejected(number, rejection.reason))?;
        let step = redex.step().map_err(|error| ReplayError::Step(number, error))?;

        let origins = &step.context().unshared.origins;
        let mut serials: Vec<Option<u64>> = vec![None; step.result().edge_count()];
        for (old, new) in step.xi().edges().zip(step.omega().edges()) {
            serials[new.index()] = Some(self.serials[origins[old.index()].index()]);
        }
        for new in step.m2().edges() {
            serials[new.index()] = Some(self.next_serial);
            self.next_serial += 1;
        }
        let mut result = step.result().clone();
        if self.shares {
            (serials, result) = (merge_serials(&result, &serials), result.shared());
        }
        result.garbage(L::is_discardable).iter().for_each(|edge| serials[edge.index()] = None);
        self.graph = result.without_garbage(L::is_discardable);
        self.serials = serials.into_iter().flatten().collect();
        Ok(step)
    }
}

/// The serials of the edges of `graph.shared()`, which keeps the first of each set of twins.
fn merge_serials<L: Label>(graph: &TermGraph<L>, serials: &[Option<u64>]) -> Vec<Option<u64>> {
    let mut images: Vec<NodeId> = graph.nodes().collect();
    /// The position and the results of an edge that stays.
    type First<'a> = (usize, &'a [NodeId]);
    let mut firsts: FxHashMap<(&L, Vec<NodeId>), First<'_>> = FxHashMap::default();
    let mut merged: Vec<Option<u64>> = Vec::new();
    for (edge, &serial) in graph.edges().zip(serials) {
        let mut first = (merged.len(), edge.results());
        if edge.label().is_copyable() {
            let arguments = edge.arguments().iter().map(|node| images[node.index()]).collect();
            first = *firsts.entry((edge.label(), arguments)).or_insert(first);
        }
        edge.results().iter().zip(first.1).for_each(|(node, &image)| images[node.index()] = image);
        match merged.get_mut(first.0) {
            Some(greatest) => *greatest = serial.max(*greatest),
            None => merged.push(serial),
        }
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Engine, Limits};

    fn edge(name: &str) -> TermGraph {
        TermGraph::generator(Symbol::new(name, (1, 1)))
    }

    /// Three steps, each at the only place where it can be taken.
    fn derivation() -> (Derivation, Vec<Rule>) {
        let rule =
            |from, to| Rule::new(from, edge(from) >> edge("x"), edge("x") >> edge(to)).unwrap();
        let rules = vec![rule("a", "p"), rule("b", "q"), rule("c", "r")];
        let graph = edge("c") >> edge("b") >> edge("a") >> edge("x");
        let mut engine = Engine::new(graph, &rules).unwrap();
        engine.record();
        engine.run(Limits::default()).unwrap();
        (engine.derivation().unwrap(), rules)
    }

    #[test]
    fn a_step_takes_two_bytes() {
        let (derivation, rules) = derivation();
        assert_eq!((derivation.steps(), derivation.log.bytes.len()), (3, 6));
        assert_eq!(derivation.verify(&rules), Ok(()));
    }

    #[test]
    fn any_changed_byte_fails() {
        let (honest, rules) = derivation();
        for position in 0..honest.log.bytes.len() {
            for change in 1..=u8::MAX {
                let mut tampered = honest.clone();
                tampered.log.bytes[position] ^= change;
                assert!(tampered.verify(&rules).is_err(), "byte {position} ^ {change}");
            }
        }
    }

    #[test]
    fn a_changed_end_start_or_length_fails() {
        let (honest, rules) = derivation();
        let wrong_end = Derivation { end: edge("x"), ..honest.clone() };
        assert_eq!(wrong_end.verify(&rules), Err(ReplayError::WrongResult));
        let wrong_start = Derivation { start: edge("x"), ..honest.clone() };
        assert_eq!(wrong_start.verify(&rules), Err(ReplayError::NoMatching(0)));
        for (steps, error) in [(2, ReplayError::WrongResult), (4, ReplayError::NoMatching(3))] {
            let log = Log { steps, ..honest.log.clone() };
            assert_eq!(Derivation { log, ..honest.clone() }.verify(&rules), Err(error));
        }
    }
}
