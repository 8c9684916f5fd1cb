//! The subject in short chapters, for readers who know Rust and what a category is.
//!
//! 1. [Term graphs](_1_term_graphs): building, sharing and garbage.
//! 2. [Gs-monoidal categories](_2_gs_monoidal_categories), and why term graphs are the free one.
//! 3. [Your own semantics](_3_your_own_semantics).
//! 4. [Testing its laws](_4_testing_laws).
//! 5. [Hypergraphs, matchings and colimits](_5_matchings_and_colimits).
//! 6. [Rules and the double pushout](_6_double_pushouts): Figure 1, and the matchings that fail.
//! 7. [Diagrams, COLIMIT and image contexts](_7_image_contexts): why meaning is preserved.
//! 8. [Rewriting at scale](_8_rewriting_at_scale): the engine.
//! 9. [Equations and proofs](_9_proofs).
//! 10. [Discovering equations, and optimising](_10_discover_and_optimise).
//! 11. [Confluence and termination](_11_confluence_and_termination): critical pairs and measures.
//!
//! [The paper](paper) maps each definition, theorem and figure to its item and its test.
//!
//! The code in each chapter is tested. It uses `?`, so run it in a function that returns
//! `Result<(), Box<dyn std::error::Error>>`.

/// Pictures side by side. They stand inline, so they need no files beside the docs, and take the
/// colour of the theme.
macro_rules! pictures {
    ($($name:literal),+) => {
        concat!(
            "<div style=\"text-align:center\">\n",
            $(include_str!(concat!("../../pictures/", $name, ".svg")),)+
            "</div>"
        )
    };
}

pub mod _10_discover_and_optimise;
pub mod _11_confluence_and_termination;
pub mod _1_term_graphs;
pub mod _2_gs_monoidal_categories;
pub mod _3_your_own_semantics;
pub mod _4_testing_laws;
pub mod _5_matchings_and_colimits;
pub mod _6_double_pushouts;
pub mod _7_image_contexts;
pub mod _8_rewriting_at_scale;
pub mod _9_proofs;
pub mod paper;
