//! The checker: what it refuses, and what can be built with it.

use tgdpo::dpo::{Context, RuleError};
use tgdpo::prelude::*;
use tgdpo::reasoning::ProofError;

use crate::support::{Op, Seed, for_all, graph, theory};

const OPERATIONS: &str = "
    op f, g, h : 1 -> 1;
    pure op p : 1 -> 1;
    copyable op partial : 1 -> 1;
    discardable op noisy : 1 -> 1;
";

fn term(body: &str) -> TermGraph {
    graph(&theory(&format!("{OPERATIONS} graph main(x) {{ {body} }}")), "main")
}

fn equation(name: &str, left: &str, right: &str) -> Equation {
    Equation::new(name, term(left), term(right)).unwrap()
}

fn around(top: &str, bottom: &str) -> Context {
    Context::new(0, term(top), term(bottom)).unwrap()
}

#[test]
fn an_equation_needs_one_interface_and_is_a_rule_where_it_is_solid() {
    let refused = Equation::new("wide", term("x"), term("(x, x)"));
    assert!(matches!(refused, Err(RuleError::Interfaces { .. })));
    let copy = equation("copy", "let y = f(x); (y, y)", "(g(x), h(x))");
    assert_eq!(copy.rule().unwrap_err(), RuleError::RepeatedOutput(0, 1));
    let back = copy.reversed().rule().unwrap();
    assert_eq!((back.left(), back.right()), (copy.right(), Some(copy.left())));
    assert!(copy.reversed() != copy && copy.reversed().reversed() == copy);
}

#[test]
fn a_wrong_context_or_equation_is_refused_and_changes_nothing() {
    let (fg, mut proof) = (equation("fg", "f(x)", "g(x)"), Proof::new(term("h(f(x))")));
    let wrong = Err(ProofError::WrongStep("fg".into()));
    assert_eq!(proof.apply(&fg, around("h(x)", "x")), wrong);
    assert_eq!(proof.apply(&fg, around("x", "x")), wrong);
    assert_eq!(proof.apply(&fg.reversed(), around("x", "h(x)")), wrong);
    assert_eq!(proof.apply(&equation("fg", "p(x)", "g(x)"), around("x", "h(x)")), wrong);
    assert!(matches!(proof.apply(&fg, around("(x, x)", "h(x)")), Err(ProofError::Context(_))));
    assert_eq!((proof.steps().len(), proof.right()), (0, &term("h(f(x))")));

    proof.apply(&fg, around("x", "h(x)")).unwrap();
    assert_eq!(*proof.right(), term("h(g(x))"));
    assert_eq!(proof.then(Proof::new(term("h(f(x))"))).unwrap_err(), ProofError::Gap);
}

#[test]
fn a_copy_or_a_discard_needs_its_law() {
    let laws =
        [("f", false, false), ("p", true, true), ("partial", true, false), ("noisy", false, true)];
    for (op, copies, discards) in laws {
        let by_laws = |a: &str, b: &str| Proof::new(term(a)).then(Proof::new(term(b))).is_ok();
        let once = format!("let y = {op}(x); (y, y)");
        assert_eq!(by_laws(&once, &format!("({op}(x), {op}(x))")), copies);
        assert_eq!(by_laws(&format!("{op}(x); x"), "x"), discards);

        // The same, hidden in the context of a step.
        let renames = equation("renames", &format!("{op}(x)"), "g(x)");
        let one_of_two = Context::new(1, term(&format!("(x, {op}(x))")), TermGraph::identity(2));
        assert_eq!(Proof::new(term(&once)).apply(&renames, one_of_two.unwrap()).is_ok(), copies);
        let unread = Context::new(1, term("(x, x)"), term("") * term("x")).unwrap();
        assert_eq!(Proof::new(term("x")).apply(&renames, unread).is_ok(), discards);
    }
}

#[test]
fn a_theorem_is_an_equation_that_knows_its_assumptions() {
    let [fg, hg, unused] = [("f(x)", "g(x)"), ("h(x)", "g(x)"), ("p(p(x))", "x")]
        .map(|(left, right)| equation(left, left, right));
    let prover = Prover::new([fg.clone(), hg.clone(), unused]);
    let fh = prover.prove(&term("f(x)"), &term("h(x)")).unwrap().theorem("fh");
    assert_eq!((fg.assumptions(), fh.assumptions()), (None, Some(&[fg.clone(), hg.clone()][..])));

    let proof = Prover::new([fh]).prove(&term("h(h(x))"), &term("f(f(x))")).unwrap();
    assert!(proof.steps().iter().all(|step| step.equation().is_reversed()));
    assert_eq!((proof.steps().len(), proof.assumptions()), (2, vec![fg, hg]));
    assert_eq!(proof.to_string().matches("by fh, reversed").count(), 2);
}

/// Each step leads from one of the proof's graphs to the next.
pub(crate) fn assert_linked<L: Label>(proof: &Proof<L>) {
    let graphs: Vec<TermGraph<L>> = proof.graphs().collect();
    assert_eq!(graphs.len(), proof.steps().len() + 1);
    assert!(graphs[0] == *proof.left() && graphs[graphs.len() - 1].is_equal_by_laws(proof.right()));
    for (step, ends) in proof.steps().iter().zip(graphs.windows(2)) {
        for (side, end) in [step.equation().left(), step.equation().right()].into_iter().zip(ends) {
            assert!(step.context().plug(side).unwrap().is_equal_by_laws(end));
        }
    }
}

#[test]
fn proofs_reverse_chain_and_go_into_contexts() {
    for_all(300, |(redex, seed): &(Redex<Op>, Seed), reach| {
        let mut proof = Proof::new(redex.graph().clone());
        proof.rewrite(redex).unwrap();
        assert!(proof.right().is_equal_by_laws(&redex.step().unwrap().successor()));
        let round = proof.clone().then(proof.clone().reversed()).unwrap();
        assert_eq!((round.left(), round.right()), (redex.graph(), redex.graph()));
        assert_linked(&round);

        let (c, g) = (TermGraphs::<Op>::new(), &mut seed.generator());
        let [inputs, beside] = [c.object(g), c.object(g)];
        let [above, below] = [proof.left().input_sorts(), proof.left().output_sorts()]
            .map(|sorts| [sorts, beside.clone()].concat());
        let Some((top, bottom)) =
            c.morphism(g, &inputs, &above).zip(c.morphism(g, &below, &inputs))
        else {
            return;
        };
        reach.case("wires pass beside", !beside.is_empty());
        let outer = Context::new(beside.len(), top, bottom).unwrap();
        let wider = proof.in_context(&outer).unwrap();
        assert_eq!(*wider.left(), outer.plug(proof.left()).unwrap());
        assert_eq!(*wider.right(), outer.plug(proof.right()).unwrap());
        assert_linked(&wider);
    });
}

fn derivation<L: Label>(graph: &TermGraph<L>, rules: &[Rule<L>]) -> tgdpo::dpo::Derivation<L> {
    let mut engine = Engine::new(graph.clone(), rules).unwrap();
    engine.record();
    engine.run(Limits::default().steps(4)).unwrap();
    engine.derivation().unwrap()
}

#[test]
fn a_derivation_gives_a_proof() {
    for_all(300, |redex: &Redex<Op>, reach| {
        let rules = [redex.rule().clone()];
        let derivation = derivation(redex.graph(), &rules);
        let proof = Proof::from_derivation(&derivation, &rules).unwrap();
        reach.case("several steps", derivation.steps() > 1);
        assert_eq!(proof.steps().len() as u64, derivation.steps());
        assert_eq!((proof.left(), proof.right()), (derivation.start(), derivation.end()));
        assert_linked(&proof);
    });
}

#[test]
fn a_step_of_a_guarded_rule_assumes_its_instance() {
    let guard = |labels: &[Symbol]| labels[0].as_str() != "h";
    let rules = [Rule::guarded("drop", term("h(x)"), term("x"), guard).unwrap()];
    assert_eq!(Equation::try_from(&rules[0]), Err(RuleError::Computed));
    let derivation = derivation(&term("g(h(f(x)))"), &rules);
    let assumed = Proof::from_derivation(&derivation, &rules).unwrap().assumptions();
    assert_eq!(assumed.len(), 2);
    assert!(["f(x)", "g(x)"].iter().all(|left| assumed.contains(&equation("drop", left, "x"))));
}

#[test]
fn a_proof_holds_in_a_semantics_only_with_its_equations_and_declared_laws() {
    let meaning = |g: fn(u8) -> u8, noisy: fn(u8) -> Option<u8>| {
        Interpretation::new(
            PartialFunctions::exhaustive(0..4),
            |_| 1,
            move |op: &Symbol| {
                Some(match op.as_str() {
                    "g" => PartialFunction::new(move |[x]| Some([g(x)])),
                    "noisy" => PartialFunction::new(move |[x]| Some([noisy(x)?])),
                    _ => PartialFunction::new(|[x]: [u8; 1]| Some([x / 2])),
                })
            },
        )
    };
    // `noisy` is in neither end and in no equation.
    let mut proof = Proof::new(term("f(x)"));
    proof.apply(&equation("fg", "f(x)", "g(x)"), around("noisy(x); x", "x")).unwrap();
    let proof = proof.then(Proof::new(term("g(x)"))).unwrap();

    let verdict = |g, noisy| proof.check(&meaning(g, noisy)).unwrap().to_string();
    assert_eq!(verdict(|x| x / 2, Some), "proved");
    assert!(verdict(|x| x, Some).contains("`fg` holds"));
    assert!(verdict(|x| x / 2, |_| None).contains("`noisy` is discardable"));
}
