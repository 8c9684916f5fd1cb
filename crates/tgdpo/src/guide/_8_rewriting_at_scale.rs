//! Rewriting at scale.
//!
//! A [`Step`] copies the whole graph, so a million steps would take a million copies. An [`Engine`]
//! takes the same steps in place, each in about the size of the rule. It handles every kind of left
//! side, such as this one with two roots, and finds its matches without walking the users of a node.
//!
#![doc = pictures!("half_adder")]
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     pure op and, xor : 2 -> 1;
//!     pure op half_adder : 2 -> 2;
//!     rule half_adder(a, b) { (xor(a, b), and(a, b)) } => { half_adder(a, b) }
//! ")?;
//! let stage = theory.rules()[0].left();
//! let circuit = (0..50_000).fold(TermGraph::identity(2), |all, _| all >> stage.clone());
//!
//! let mut engine = Engine::new(circuit, theory.rules())?;
//! assert_eq!(engine.run(Limits::default().steps(10))?, Stop::StepLimit);
//! assert_eq!(engine.run(Limits::default())?, Stop::NormalForm);
//! assert_eq!((engine.steps(), engine.graph().edge_count()), (50_000, 50_000));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Rules need not terminate, so a run has [`Limits`], and says why it [stopped](Stop).
//!
//! # Sharing
//!
//! `x - x ⇒ 0` needs the two arguments to be one node. [`Engine::with_sharing`] merges copyable
//! edges that have the same label and arguments, at the start and after each step. Equal subterms
//! then match a repeated input, and are rewritten once. Two coins are never merged.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     pure op sub : 2 -> 1;  pure op f : 1 -> 1;  op coin : 0 -> 1;
//!     rule same(x) { x - x } => { 0 }
//!     graph main(a) { (f(a) - f(a), coin - coin) }
//!     graph expected(a) { (0, coin - coin) }
//! ")?;
//! let [main, expected] = [0, 1].map(|at| theory.graphs()[at].graph());
//! let mut engine = Engine::with_sharing(main.clone(), theory.rules())?;
//! engine.run(Limits::default())?;
//! assert_eq!(engine.graph(), *expected);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Rules that compute, and the context of each step
//!
//! A [computed](Rule::computed) rule looks at the matched labels, so constant folding is one rule.
//! A [recorded](Engine::record) run can be replayed through the diagrams, which confirms each step
//! and gives its context. Replay copies the graph for each step, so keep it for small graphs.
//!
//! ```
//! use tgdpo::prelude::*;
//! use Op::{Add, Const, Mul};
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash)]
//! enum Op { Const(i64), Add, Mul }
//!
//! impl Label for Op {
//!     type Sort = ();
//!     fn signature(&self) -> Signature {
//!         Signature::new(if let Const(_) = self { 0 } else { 2 }, 1).pure()
//!     }
//! }
//!
//! let edge = TermGraph::generator;
//! // The labels of this left side only give its shape: two constants, and an operation on them.
//! let fold = Rule::computed("fold", edge(Const(0)) * edge(Const(0)) >> edge(Add), move |labels| {
//!     match *labels {
//!         [Const(a), Const(b), Add] => Some(edge(Const(a.checked_add(b)?))),
//!         [Const(a), Const(b), Mul] => Some(edge(Const(a.checked_mul(b)?))),
//!         _ => None,
//!     }
//! })?;
//!
//! // It is a family of rules, so it is checked on the labels that you name.
//! let integers = Interpretation::new(Functions::sampled(-3..=3), |_| 1, |op: &Op| Some(match *op {
//!     Const(n) => Function::new(move |[]| [n]),
//!     Add => Function::new(|[a, b]| [a + b]),
//!     Mul => Function::new(|[a, b]| [a * b]),
//! }));
//! assert_eq!(fold.check_instances(&integers, &[Const(2), Const(-7), Add, Mul])?, Verdict::Tested(8));
//!
//! // Plain rules and graphs can come from text, and take your labels.
//! let theory = Theory::parse("
//!     op add, mul : 2 -> 1;
//!     rule unit(x) { x * 1 } => { x }
//!     graph main(x) { x * (0 * 9 + 1) }
//! ")?;
//! let op = |symbol: &Symbol| match symbol.as_str() {
//!     "add" => Some(Add),
//!     "mul" => Some(Mul),
//!     numeral => numeral.parse().ok().map(Const),
//! };
//! let rules = [fold, theory.rules()[0].relabel(|_| (), op)?];
//! let graph = theory.graphs()[0].graph().relabel(|_| (), op)?;
//!
//! let mut engine = Engine::new(graph, &rules)?;
//! engine.record();
//! engine.run(Limits::default())?;
//! assert_eq!(engine.graph(), TermGraph::identity(1));
//!
//! for step in engine.derivation().ok_or("not recorded")?.replay(&rules) {
//!     let step = step?;
//!     println!("{}\n{}", step.rule(), step.context());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Strategies of your own
//!
//! List the [occurrences](Engine::occurrences), and [apply](Engine::apply) those that you choose.
//! One that an earlier step has spoilt is refused.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     op f, g, h : 1 -> 1;
//!     rule cheap(x) { f(x) } => { g(x) }
//!     rule cheaper(x) { f(f(x)) } => { h(x) }
//!     graph main(x) { f(f(f(x))) }
//! ")?;
//! let mut engine = Engine::new(theory.graphs()[0].graph().clone(), theory.rules())?;
//!
//! // The largest match first.
//! let mut all: Vec<_> = engine.occurrences().collect();
//! all.sort_by_key(|occurrence| std::cmp::Reverse(occurrence.labels().len()));
//! let applied = all.iter().filter(|occurrence| engine.apply(occurrence).is_ok()).count();
//! assert_eq!((all.len(), applied, engine.steps_by_rule()), (5, 2, &[1, 1][..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Next: [equations and proofs](super::_9_proofs).

#[cfg(doc)]
use crate::prelude::*;
