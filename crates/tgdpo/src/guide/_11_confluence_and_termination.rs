//! Confluence and termination: is there a normal form, and only one?
//!
//! The engine takes steps in an order of its own until none is left. Rules *terminate* if every
//! order comes to an end. They are *confluent* if any two results of one graph can be rewritten to
//! the same graph, so that the order does not matter. An [`Analyser`] answers both questions with
//! yes, no or unknown, and a yes or a no comes with checked evidence.
//!
//! # Critical pairs
//!
//! Here `pack` makes a pair, `unpack` opens one, and `turn` exchanges its halves:
//!
//! ```text
//! rule cancel(a, b) { unpack(pack(a, b)) } => { (a, b) }
//! rule repack(x) { pack(unpack(x)) } => { x }
//! rule open(x) { unpack(turn(x)) } => { let (a, b) = unpack(x); (b, a) }
//! ```
//!
//! Two steps that want the same edge get in each other's way. The smallest graphs in which that
//! happens are the [critical pairs](reasoning::critical_pairs): two left sides, glued. These rules
//! have three. In this one both steps give the same graph, so it *joins*:
//!
#![doc = pictures!("pair_joined")]
//!
//! In this one they give two different normal forms, so the rules are not confluent:
//!
#![doc = pictures!("pair_apart")]
//!
//! # From no to yes
//!
//! The two normal forms are equal by the rules, but the rules cannot rewrite one to the other. So
//! add their equation as a rule. It changes no meaning, since it comes with a [`Proof`].
//!
//! ```
//! use tgdpo::prelude::*;
//! use tgdpo::reasoning::Confluence;
//!
//! let mut rules = Theory::parse("
//!     op pack : 2 -> 1;  op unpack : 1 -> 2;  op turn : 1 -> 1;
//!     rule cancel(a, b) { unpack(pack(a, b)) } => { (a, b) }
//!     rule repack(x) { pack(unpack(x)) } => { x }
//!     rule open(x) { unpack(turn(x)) } => { let (a, b) = unpack(x); (b, a) }
//! ")?.rules().to_vec();
//!
//! let report = Analyser::new(&rules).confluence();
//! assert_eq!((report.pairs().len(), report.joined()), (3, 2));
//! let Confluence::No(divergence) = report.answer() else { panic!("{report}") };
//!
//! // turn(x) = let (a, b) = unpack(x); pack(b, a)
//! let equation = divergence.proof()?.theorem("define");
//! assert_eq!((equation.left().edge_count(), equation.right().edge_count()), (1, 2));
//!
//! // Towards the smaller side, the new rule brings new pairs that do not join.
//! let folding = [&rules[..], &[equation.reversed().rule()?]].concat();
//! assert!(matches!(Analyser::new(&folding).confluence().answer(), Confluence::No(_)));
//!
//! // The other way round, it does away with `turn`.
//! rules.push(equation.rule()?);
//! let report = Analyser::new(&rules).confluence();
//! assert!(matches!(report.answer(), Confluence::Yes(_)));
//! assert_eq!((report.pairs().len(), report.joined()), (4, 4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The new rule overlaps `open`, and one step of `cancel` joins that pair:
//!
#![doc = pictures!("pair_new")]
//!
//! Joining pairs are not enough for a yes. The rules must also terminate, have no declared laws, and
//! be *left-connected*: a left side uses every input, and each of its outputs depends on them all.
//! Without that, a step can spoil a match with which it shares no edge, by making it non-convex or
//! by deleting the node under an unused input.
//!
//! # Termination is a refinement
//!
//! `define` makes the graph larger, so counting edges does not show that the rules terminate. But
//! let `turn` weigh 3 and the others 1, and every rule makes it lighter.
//!
//! Weights are a semantics, and "lighter" is a refinement in it, so what holds for the two sides of
//! a rule holds for each step. Associativity needs a richer one,
//! [`LinearCosts`](reasoning::LinearCosts): each wire carries a number, and an edge's cost depends on
//! its arguments. The analyser searches for such a [`Measure`](reasoning::Measure), or you can give
//! one. Either way it is checked for all inputs, by comparing coefficients.
//!
//! ```
//! use tgdpo::prelude::*;
//! use tgdpo::reasoning::{Descent, LinearCost, Measure, Subject, Termination};
//!
//! let theory = Theory::parse("
//!     op m : 2 -> 1;
//!     rule assoc(a, b, c) { m(m(a, b), c) } => { m(a, m(b, c)) }
//!     rule commute(a, b) { m(a, b) } => { m(b, a) }
//! ")?;
//! let (m, rules) = (theory.operations()[0].clone(), theory.rules());
//!
//! // m(x, y) gives x + y + 1, the size of its term, and costs x.
//! let measure = Measure::new([(m, LinearCost::new(&[&[1, 1, 1]], &[1, 0, 0])?)])?;
//! let left = measure.interpret(rules[0].left())?;
//! assert_eq!(left.to_string(), "gives x0 + x1 + x2 + 2 and costs 2 x0 + x1 + 1");
//! Descent::new(&rules[..1], Subject::Graphs, [measure])?;
//!
//! // No measure can do for `commute`: it has a loop.
//! let answer = Analyser::new(rules).termination(Subject::Graphs);
//! assert!(matches!(answer, Termination::No(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Graphs or terms
//!
//! If all operations are pure with one result, and each left side is one term, the rules are also a
//! term rewriting system. That is another [`Subject`](reasoning::Subject), and its answers can differ. With
//! `f(a, b, x) => f(x, x, x)`, `c => a` and `c => b`, the term `f(a, b, c)` loops. Its graph does not,
//! because there the three `c` are one edge.
//!
//! | question | for such rules, it is about | a yes means |
//! | --- | --- | --- |
//! | termination | the subject that you name | for terms, that the graphs terminate too |
//! | confluence | terms | that rewriting *with sharing* has at most one normal form |
//!
//! Terms have two more [criteria](reasoning::Criterion) for confluence, which need no termination.
//! For rules that have laws and are not terms, the analyser can find a no, but knows no theorem
//! for a yes.
//!
//! On the command line, these are `tgr confluence` and `tgr termination`.

#[cfg(doc)]
use crate::prelude::*;
