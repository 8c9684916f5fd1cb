//! Where each part of the paper is, where it needs correcting, and what is only tested.
//!
//! The paper is Kahl and Zhao, "Semantics-Preserving DPO-Based Term Graph Rewriting". Each test
//! named here runs with `cargo test NAME` in the repository.
//!
//! # Map
//!
//! | in the paper | item | test |
//! | --- | --- | --- |
//! | Figure 1, the example | [`Step`] | `figure_1_rewrites` |
//! | Definition 2.1, graphs | [`Dhg`], [`TermGraph`] | `is_no_term_graph` |
//! | Definition 2.2, gs-monoidal | [`GsMonoidal`], [`laws::gs_monoidal`] | `definition_2_2` |
//! | `∇` and `!` are not natural | [`laws::naturality`] | `neither_duplicator` |
//! | Term graphs are free | [`TermGraph::decompose`], [`Interpretation`] | `decomposing`, `into_matrices` |
//! | Figure 2, the names | [`DoublePushout`](category::DoublePushout) | `the_factored_step` |
//! | Definition 3.1, matchings | [`Matching`], [`Homomorphism`](termgraph::Homomorphism) | `matching_colimits` |
//! | Definition 3.2, TG-DPO | [`TermGraphDpo`](dpo::TermGraphDpo) | `the_factored_step` |
//! | Figures 3 and 4, two producers | [`TermGraph::from_dhg`] | `figure_3`, `figure_4` |
//! | Theorem 3.3, existence | [`Span::apply`](dpo::Span::apply), [`Redex::direct_step`] | `a_general_span`, `correction_1` |
//! | Definition 4.1, contexts | [`Context`](dpo::Context), [`Dhg::bottom`] | `theorem_4_4` |
//! | Definition 4.2, image contexts | [`ImageContext`](dpo::ImageContext) | `a_context_around` |
//! | Lemma 4.3, they exist | [`Redex::smallest_context`] | `lemma_4_3` |
//! | `;` and `⊗` are colimits | [`Matchings`] | `tensor_are_colimits` |
//! | Rigid diagram homomorphisms | [`RigidHomomorphism`](diagram::RigidHomomorphism) | `diagrams::` |
//! | COLIMIT keeps pushouts | [`Colimit`](diagram::Colimit) | `colimit_keeps_pushouts` |
//! | Theorem 4.4, the context is kept | [`ImageContext::step`](dpo::ImageContext::step) | `theorem_4_4` |
//! | Theorem 4.5, the meaning is kept | [`Rule::check`] | `theorem_4_5` |
//!
//! # Corrections
//!
//! The tests `correction_1` to `correction_4` show each failure.
//!
//! **1. A match must be convex** (3.3, 4.3, 4.5). Match `(f(x), g(y))` into `g(h(f(a)))`. The
//! matching is injective and nothing dangles. Yet `h` fits neither the top part nor the bottom
//! part, and the right side `(f(x) + y - y, g(y))` makes the pushout cyclic.
//!
#![doc = pictures!("not_convex")]
//!
//! We require that no input of `L` lands on a node that a deleted edge produces or reaches. Paths
//! between matched edges are not enough: in `f(x) ⇒ k(x, y)`, the unused `y` must not land below
//! the `f` either.
//!
//! **2. A homomorphism may send an inner node to an input** (3.1). As printed, inner nodes go to
//! inner nodes. Then nothing maps `⊥(2,1)` to the right side of Figure 1, which has none.
//!
//! **3. The recipe for the top part fails** (after 4.3). It takes the edges that an input reaches
//! without touching `L`. In Figure 1 that includes the product, by `y4`, which belongs below `L`.
//! It also misses constants. We offer [all that the inputs of `L` depend
//! on](Redex::smallest_context), and [all that does not depend on `L`](Redex::largest_context).
//!
//! **4. Solid is not quite injective** (4.3). `let y = f(x); (y, y)` has no output that is an
//! input, yet `⊥ → L` is not injective. A reader of `y` could go to either output, so there are two
//! pushout complements. [`Rule::new`] refuses such a left side.
//!
//! Two things go unsaid there. Theorem 4.5 needs `⊥` as the gluing graph: a general
//! [`Span`](dpo::Span) can change a value. And a colimit of matchings has no interface: `A`, `H` and
//! `B` take their inputs along the leg from the top part, and their outputs from the bottom part.
//!
//! # Generalisations
//!
//! Nodes have sorts, and an edge has any number of results. Two inputs of `L` may land on one node,
//! unless the rule is [injective](Rule::injective). Labels may [declare laws](Signature), which let
//! a step copy an edge or drop one.
//!
//! # What is only tested
//!
//! Nothing here is proved by machine. The paper argues its theorems for one sort, one result and
//! injective matchings. These claims of ours rest on property tests over random graphs:
//!
//! - Lemma 4.3 and Theorems 4.4 and 4.5 hold with the corrections and the generalisations.
//! - An injective match where nothing dangles has an image context exactly if it is convex.
//! - Term graphs and the categories of [`semantics`] obey the laws, and [`Interpretation`] is a
//!   gs-monoidal functor.
//! - The colimits are universal, and COLIMIT keeps pushouts.
//! - [`TermGraph::isomorphism`] is exact.
//! - The [`Engine`] finds exactly the redexes and takes the same steps. For a run of your own,
//!   [`Derivation::verify`](dpo::Derivation::verify) checks each step.
//! - A step of a rule that refines, refines.
//! - What a [`Proof`] concludes holds in every semantics of its equations and declared laws.
//! - The critical pairs are complete, and each criterion of the [`Analyser`] gives what it claims.

#[cfg(doc)]
use crate::prelude::*;
