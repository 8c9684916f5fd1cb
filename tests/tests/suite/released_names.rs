//! The names that the release re-exported from other crates. cargo-semver-checks does not follow
//! those, so this file stops compiling if one goes or comes to mean something else.

use tgdpo::{category, diagram, dpo, formats, prelude, quickcheck, semantics, termgraph};

/// Two globs may bring in one name only if it is the same item, or else using it is an error.
macro_rules! same_items {
    ($($home:path => [$($name:ident),*];)*) => {
        $($(const _: () = {
            #[allow(unused_imports)]
            mod both {
                mod ours { pub(crate) use tgdpo::prelude::$name; }
                mod theirs { use $home as home; pub(crate) use home::$name; }
                use {ours::*, theirs::*};
                use $name as _;
            }
        };)*)*
    };
}

same_items! {
    tgdpo::category::kit => [Arbitrary, Gen, Generate, Kit, below];
    tgdpo::category => [
        Category, Coequalisers, Colimits, Coproducts, FiniteColimits, Functor, GsMonoidal,
        InitialObject, Mismatch, MorphismEq, MorphismResult, PushoutComplements, Pushouts,
        StrictMonoidal, Symmetric, Verdict, law_tests, laws
    ];
    tgdpo::dpo => [Engine, Limits, Redex, Rule, Step, Stop];
    tgdpo::formats => [Draw, NamedGraph, Theory];
    tgdpo::semantics => [Function, Functions, Matrices, Matrix, PartialFunction, PartialFunctions];
    tgdpo::termgraph => [
        Builder, Dhg, EdgeId, Interpretation, Label, Matching, Matchings, NodeId, Signature, Sort,
        Symbol, TermGraph, TermGraphs
    ];
}

#[test]
fn each_module_is_the_crate_of_that_name() {
    use std::any::type_name;
    for (name, home) in [
        (type_name::<category::FiniteSets>(), "category::"),
        (type_name::<diagram::DiagramError>(), "diagram::"),
        (type_name::<dpo::Limits>(), "dpo::"),
        (type_name::<formats::Theory>(), "formats::"),
        (type_name::<prelude::Gen>(), "quickcheck::"),
        (type_name::<quickcheck::Gen>(), "quickcheck::"),
        (type_name::<semantics::Matrix<f64>>(), "semantics::"),
        (type_name::<termgraph::Symbol>(), "termgraph::"),
    ] {
        assert!(name.starts_with(home), "{name}");
    }
}
