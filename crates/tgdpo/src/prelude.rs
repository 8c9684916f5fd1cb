//! The traits of categories, and the types that most programs need: `use tgdpo::prelude::*;`.

#[cfg(feature = "quickcheck")]
#[doc(no_inline)]
pub use category::kit::{Arbitrary, Gen, Generate, Kit, below};
#[cfg(feature = "quickcheck")]
#[doc(no_inline)]
pub use category::law_tests;
#[doc(no_inline)]
pub use category::{
    Category, Coequalisers, Colimits, Coproducts, FiniteColimits, Functor, GsMonoidal,
    InitialObject, Mismatch, MorphismEq, MorphismOrder, MorphismResult, PushoutComplements,
    Pushouts, StrictMonoidal, Symmetric, Verdict, laws,
};
#[doc(no_inline)]
pub use dpo::{Engine, Limits, Redex, Rule, Step, Stop};
#[doc(no_inline)]
pub use formats::{Draw, NamedGraph, Theory};
#[doc(no_inline)]
pub use reasoning::{Analyser, Discovery, Equation, Optimiser, Proof, Prover};
#[doc(no_inline)]
pub use semantics::{Function, Functions, Matrices, Matrix, PartialFunction, PartialFunctions};
#[doc(no_inline)]
pub use termgraph::{
    Builder, Dhg, EdgeId, Interpretation, Label, Matching, Matchings, NodeId, Signature, Sort,
    Symbol, TermGraph, TermGraphs,
};
