//! Discovering equations, and optimising with them.
//!
//! A semantics says which graphs mean the same. From that alone you can get an optimiser whose
//! every step keeps the meaning: discover the equations, and search with them for a cheaper graph.
//!
//! # What holds?
//!
//! A [`Discovery`] interprets every graph up to a size, smallest first. Where two mean the same, and
//! the [prover](super::_9_proofs) cannot show that from the equations so far, it lists a new one.
//!
//! ```
//! use tgdpo::prelude::*;
//! use tgdpo::reasoning::Cost;
//!
//! let theory = Theory::parse("
//!     pure op and, or : 2 -> 1;
//!     pure op not : 1 -> 1;
//!     graph main(a, b, c) { or(and(a, b), and(not(or(not(a), not(c))), a)) }
//! ")?;
//! let truth = Interpretation::new(Functions::exhaustive([false, true]), |_| 1, |op: &Symbol| {
//!     Some(match op.as_str() {
//!         "and" => Function::new(|[a, b]: [bool; 2]| [a & b]),
//!         "or" => Function::new(|[a, b]: [bool; 2]| [a | b]),
//!         _ => Function::new(|[a]: [bool; 1]| [!a]),
//!     })
//! });
//!
//! let found = Discovery::new(theory.operations().to_vec()).edges(3).inputs(3).run(&truth)?;
//! println!("{found}");
//! assert!(found.verdicts().iter().all(|verdict| *verdict == Verdict::Proved));
//!
//! // The next section explains the rest.
//! let equations = found.equations().to_vec();
//! let graph = theory.graphs()[0].graph();
//! let best = Optimiser::new(equations, Cost::edges()).with_sharing().run(graph)?;
//! assert_eq!(best.cost(), 2); // and(a, or(b, c))
//! assert_eq!(truth.compare(graph, best.graph())?, Verdict::Proved);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each equation carries its [`Verdict`]. Where the semantics compares on samples, an equation is
//! only tested, and so is whatever you prove from it.
//!
//! Graphs may copy and discard wires, so the search also finds which operations are copyable and
//! discardable. From a coin and `xor` in stochastic matrices it finds `xor(a, coin) = coin`, and
//! that a coin cannot be copied. For qubits and other wires that must be used once, make it
//! [`linear`](Discovery::linear).
//!
//! It is fast where the category has a [`Fingerprint`](category::Fingerprint), a hash that equal
//! morphisms share. Floats have none; for those, [`run_by_pairs`](Discovery::run_by_pairs).
//!
//! # What is cheapest?
//!
//! The [engine](super::_8_rewriting_at_scale) only goes forwards, and stops at the first normal
//! form. An [`Optimiser`] uses equations either way, and goes uphill to leave a dead end. Its
//! [`Cost`](reasoning::Cost) is a weight for each label, the depth, or any function of the graph.
//!
//! It anneals windows of some dozens of edges, on all cores, and keeps those that end no worse. The
//! result is never dearer than the input, but there may be a cheaper one. Unlike an e-graph, it
//! holds one graph and not all that are equal to it. So operations may have several results, and
//! need not be copyable.
//!
//! | you want | call |
//! | --- | --- |
//! | steps that only go forwards, such as `1 + 2 ⇒ 3` | [`rules`](Optimiser::rules) |
//! | equal subterms paid for once | [`with_sharing`](Optimiser::with_sharing) |
//! | a [`Proof`] from the input to the result | [`with_proof`](Optimiser::with_proof) |
//! | the same result on any machine | [`steps`](Optimiser::steps), and no limit on time |
//! | to watch it, or stop it | [`run_with_progress`](Optimiser::run_with_progress) |
//!
//! # The whole loop
//!
//! The example `linear_maps` defines a semantics, discovers its equations, turns ten adders into
//! one and three shifts, [checks](Proof::check) the proof in it, and draws both graphs.
//!
//! <details><summary><code>examples/linear_maps.rs</code></summary>
//!
//! ```no_run
#![doc = include_str!("../../examples/linear_maps.rs")]
//! ```
//!
//! </details>
//!
//! On the command line, these are `tgr discover` and `tgr optimise`.
//!
//! Next: [confluence and termination](super::_11_confluence_and_termination).

#[cfg(doc)]
use crate::prelude::*;
