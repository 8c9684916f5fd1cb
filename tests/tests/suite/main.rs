//! The tests that cross crates, in one binary so that the generic code is compiled once.

mod aiger;
mod broken;
mod colimits;
mod diagrams;
mod engine;
mod engine_theories;
mod engine_traps;
mod habits;
mod inference;
mod isomorphism;
mod layout;
mod matrices;
mod notation;
mod paper;
mod pictures;
mod proofs;
mod prover;
mod released_names;
mod released_files;
mod refinement;
mod semantics;
mod statements;
mod steps;
mod support;
mod term_graphs;
mod values;
