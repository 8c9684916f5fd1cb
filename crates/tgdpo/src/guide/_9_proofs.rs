//! Equations and proofs.
//!
//! A rule runs one way. To ask whether two graphs are equal in a theory, state its axioms as
//! [`Equation`]s. Either side may be any graph, even the bare wire in `e * x = x`.
//!
//! # What a proof is
//!
//! A step from `A` to `B` is an equation `S = T`, used either way, and a
//! [context](super::_7_image_contexts) with
//!
//! ```text
//! A ≈ top ; (S ⊗ id) ; bottom        B ≈ top ; (T ⊗ id) ; bottom
//! ```
//!
//! Here `≈` is [equality by the declared laws](TermGraph::is_equal_by_laws): isomorphism, once
//! copyable edges are shared and discardable garbage is gone. A [`Proof`] is a list of such steps.
//! Only its checker can build one, and the checker does nothing but compose and compare. It is one
//! short file, and trusts no matcher, engine or search.
//!
//! # Finding one
//!
//! A [`Prover`] searches from both ends. What it proves is an equation for later proofs, and
//! remembers which assumptions it rests on.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let group = Theory::parse("
//!     pure op mul : 2 -> 1;
//!     pure op i : 1 -> 1;
//!     pure op e : 0 -> 1;
//!     equation assoc(x, y, z) { (x * y) * z } = { x * (y * z) }
//!     equation unit(x) { e * x } = { x }
//!     equation inverse(x) { i(x) * x } = { e }
//!
//!     graph undone(x, y) { i(x) * (x * y) }
//!     graph second(x, y) { y }
//!     graph inverted() { i(e) }
//!     graph one() { e }
//! ")?;
//! let [undone, second, inverted, one] = [0, 1, 2, 3].map(|at| group.graphs()[at].graph());
//!
//! let mut prover = Prover::new(group.equations().to_vec());
//! let cancel = prover.prove(undone, second)?;
//! assert_eq!(cancel.steps().len(), 3);
//! prover.add(cancel.theorem("cancel"));
//!
//! let proof = prover.prove(inverted, one)?;
//! println!("{proof}");
//! assert_eq!(proof.assumptions().len(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The theorem holds in every semantics in which those assumptions and the declared laws hold, and
//! [`Proof::check`] tests both in one. Proofs also [reverse](Proof::reversed), [chain](Proof::then)
//! and go [into contexts](Proof::in_context), and a run of the engine [gives one](Proof::from_derivation).
//!
//! # When the search gives up
//!
//! It says which link, which limit, and the [closest two graphs](reasoning::Unproved::closest) that
//! it reached. That never means that the claim is false. A long proof may need a lemma, or a
//! *waypoint*: a graph to pass through. One is most needed where a step brings in a value that
//! neither end holds, since `e = i(x) * x` does not say which `x`.
//!
//! In a file, a `theorem` is a chain of waypoints, and `by` narrows what a link may use.
//! [`Theory::prove`] and `tgr prove` take the theorems in order. To show that a claim is false,
//! check it in a semantics, which gives a witness.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let pad = Theory::parse("
//!     discardable op coin : 0 -> 1;
//!     pure op xor : 2 -> 1;
//!     equation uniform(a) { xor(a, coin) } = { coin }
//!
//!     theorem two_keys(m, n)
//!         { (xor(m, coin), xor(n, coin)) }
//!       = { (coin, xor(n, coin)) } by uniform
//!       = { (coin, coin) }
//!     theorem one_key(m, n) { let k = coin; (xor(m, k), xor(n, k)) } = { (coin, coin) }
//! ")?;
//! let results: Vec<_> = pad.prove(|prover| prover.steps(1_000)).collect();
//! let [(_, Ok(_)), (one_key, Err(_))] = &results[..] else { panic!("a coin was copied") };
//!
//! let chance = Interpretation::new(Matrices::within(1e-9), |_| 2, |op: &Symbol| {
//!     Some(match op.as_str() {
//!         "coin" => Matrix::new([[0.5, 0.5]]),
//!         _ => Matrix::new([[1.0, 0.0], [0.0, 1.0], [0.0, 1.0], [1.0, 0.0]]),
//!     })
//! });
//! assert!(pad.equations()[0].check(&chance)?.holds());
//! let verdict = chance.compare(one_key.first().graph(), one_key.last())?;
//! assert!(matches!(verdict, Verdict::Refuted(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The example `one_time_pad` takes this further. The files of the proof assistant Chyp read as
//! theories too, and their tactics give their steps to the same checker.
//!
//! # Storing proofs
//!
//! With the feature `serde`, graphs, rules, equations and proofs serialise, if your labels and
//! sorts do. Each carries the format's version, and later releases read earlier versions. Loading
//! goes through the checking constructors. A rule that holds a closure cannot be stored.
//!
//! A proof loads as a `reasoning::StoredProof`, whose `check` takes your own equations and gives
//! each step to the checker again. So a proof that was tampered with, or that assumes something
//! else, does not become a [`Proof`].
//!
//! Next: [discovering equations, and optimising](super::_10_discover_and_optimise).

#[cfg(doc)]
use crate::prelude::*;
