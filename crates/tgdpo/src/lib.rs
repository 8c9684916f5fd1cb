//! Term graphs, their semantics in gs-monoidal categories, and rewriting that preserves it.
//!
//! A term graph is a term with sharing and garbage. Term graphs are the free gs-monoidal category,
//! so a meaning for each operation gives every graph a meaning: as a function, a probability
//! table, a cost, or in a category of your own. A rewrite step is a double pushout:
//!
#![doc = concat!("<div style=\"text-align:center\">\n", include_str!("../pictures/double_pushout.svg"), "</div>")]
//!
//! Each step comes with a context such that `A ≅ A1 ; (L ⊗ id) ; A2` and `B ≅ A1 ; (R ⊗ id) ; A2`.
//! So a rule that is sound in a semantics is sound in every graph. The theory is that of Kahl and
//! Zhao, "Semantics-Preserving DPO-Based Term Graph Rewriting", with [four
//! corrections](guide::paper#corrections).
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     op add, sub, mul : 2 -> 1;
//!     rule cancel(x1, x2) { (x1 + x2) - x2 } => { x1 }
//!     graph main(y1, y2, y3, y4) { y1 + ((y2 + y3) - y3) * y4 }
//! ")?;
//! let (rule, graph) = (&theory.rules()[0], theory.graphs()[0].graph());
//!
//! // The step in the picture.
//! let step = rule.redexes(graph).next().ok_or("no redex")?.step()?;
//! assert_eq!(step.result().edge_count(), 2);
//!
//! // The rule is sound for integers, so the step keeps the function.
//! let integers = Interpretation::new(Functions::sampled(-3..=3), |_| 1, |op: &Symbol| {
//!     match op.as_str() {
//!         "add" => Some(Function::new(|[a, b]: [i64; 2]| [a + b])),
//!         "sub" => Some(Function::new(|[a, b]: [i64; 2]| [a - b])),
//!         "mul" => Some(Function::new(|[a, b]: [i64; 2]| [a * b])),
//!         _ => None,
//!     }
//! });
//! assert_eq!(rule.check(&integers)?, Verdict::Tested(49));
//! assert!(integers.compare(graph, step.result())?.holds());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to go
//!
//! Start with the [`guide`], or go to the chapter for your question.
//!
//! | question | chapter | main item |
//! | --- | --- | --- |
//! | What does this graph mean? | [3](guide::_3_your_own_semantics) | [`Interpretation`](termgraph::Interpretation) |
//! | Is my category gs-monoidal? | [4](guide::_4_testing_laws) | [`laws`](category::laws) |
//! | What does this graph rewrite to? | [6](guide::_6_double_pushouts), [8](guide::_8_rewriting_at_scale) | [`Rule`](dpo::Rule), [`Engine`](dpo::Engine) |
//! | Are these two equal? | [9](guide::_9_proofs) | [`Prover`](reasoning::Prover) |
//! | What holds in my semantics? | [10](guide::_10_discover_and_optimise) | [`Discovery`](reasoning::Discovery) |
//! | What is the cheapest equal graph? | [10](guide::_10_discover_and_optimise) | [`Optimiser`](reasoning::Optimiser) |
//! | Is there a normal form, and only one? | [11](guide::_11_confluence_and_termination) | [`Analyser`](reasoning::Analyser) |
//!
//! This crate is the front door to seven others, which it shows as modules. The [`prelude`] has the
//! traits of categories and the most common types. Where their examples say `use termgraph::…`, write
//! `use tgdpo::termgraph::…`.
//!
//! | module | holds | builds on |
//! | --- | --- | --- |
//! | [`category`](mod@category) | the traits, their laws, and the kit that tests them | |
//! | [`termgraph`] | hypergraphs, term graphs, and the functor out of them | `category` |
//! | [`diagram`](mod@diagram) | diagrams over any category, and COLIMIT | `category` |
//! | [`dpo`] | rules, image contexts, the step, and the engine | the three above |
//! | [`reasoning`] | equations, checked proofs, optimising, confluence and termination | `dpo` |
//! | [`semantics`] | functions, matrices, costs, and short ways to your own | `termgraph` |
//! | [`formats`] | `.tg`, AIGER, Chyp and ARI files; DOT and TikZ | `reasoning` |
//!
//! # Features
//!
//! | feature | default | adds |
//! | --- | --- | --- |
//! | `quickcheck` | on | the law-testing kit, and random graphs, rules and redexes |
//! | `cli` | on | the command `tgr`, and nothing to the library |
//! | `serde` | off | [storing](guide::_9_proofs#storing-proofs) graphs, rules, equations and proofs |

pub mod guide;
pub mod prelude;

#[cfg(feature = "quickcheck")]
pub use quickcheck;
#[doc(inline)]
pub use {category, diagram, dpo, formats, reasoning, semantics, termgraph};
