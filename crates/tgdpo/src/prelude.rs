//! The traits, and the types that most programs need: `use tgdpo::prelude::*;`.

#[cfg(feature = "quickcheck")]
pub use category::kit::{Arbitrary, Gen, Generate, Kit, below};
#[cfg(feature = "quickcheck")]
pub use category::law_tests;
pub use category::{
    Category, Coequalisers, Colimits, Coproducts, FiniteColimits, Functor, GsMonoidal,
    InitialObject, Mismatch, MorphismEq, MorphismResult, PushoutComplements, Pushouts,
    StrictMonoidal, Symmetric, Verdict, laws,
};
pub use dpo::{Engine, Limits, Redex, Rule, Step, Stop};
pub use formats::{Draw, NamedGraph, Theory};
pub use semantics::{Function, Functions, Matrices, Matrix, PartialFunction, PartialFunctions};
pub use termgraph::{
    Builder, Dhg, EdgeId, Interpretation, Label, Matching, Matchings, NodeId, Signature, Sort,
    Symbol, TermGraph, TermGraphs,
};
