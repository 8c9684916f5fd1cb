//! The search for proofs: what it must find, that what it finds is true, and how it gives up.

use std::num::Wrapping;
use std::time::Duration;

use itertools::Itertools;
use tgdpo::prelude::*;
use tgdpo::reasoning::Obstacle;

use crate::proofs::assert_linked;
use crate::semantics::{Semantics, interpretation, lawful};
use crate::support::{Kind, Op, Seed, for_all, graph, renumbered, theory};

#[test]
fn each_rewrite_step_is_found_in_both_directions_without_a_search() {
    for_all(2000, |(redex, seed): &(Redex<Op>, Seed), reach| {
        let step = redex.direct_step().unwrap();
        let equation = Equation::try_from(redex.rule()).unwrap();
        let before = renumbered(redex.graph(), &mut seed.generator());
        let after = step.result().without_garbage(Op::is_discardable);
        reach.graph(&before);
        reach.case("copies an edge", step.application() != redex.graph());
        reach.case("the right side is not solid", equation.reversed().rule().is_err());
        reach.case("sharing spoils it", redex.rule().redexes(&before.shared()).next().is_none());
        let prover = Prover::new([equation.clone()]).steps(0);
        for (left, right) in [(&before, &after), (&after, &before)] {
            let proof = prover.prove(left, right).unwrap();
            assert!(proof.steps().len() <= 1);
            assert_eq!((proof.left(), proof.right()), (left, right));
        }
        let proof = Proof::by(&equation, &before, &after).unwrap();
        assert_eq!(*proof.steps()[0].equation(), equation);
    });
}

#[test]
fn each_context_that_is_found_passes_the_checker() {
    for_all(1000, |(side, redex): &(TermGraph<Op>, Redex<Op>), reach| {
        let backwards = Equation::try_from(redex.rule()).unwrap().reversed();
        let same = Equation::new("same", side.clone(), side.clone()).unwrap();
        let result = redex.direct_step().unwrap().result().clone();
        let wire = TermGraph::identity([Kind::A]);
        let [left, right] =
            [backwards.left(), backwards.right()].map(|it| it.clone() * wire.clone());
        let wider = Equation::new("wider", left, right).unwrap();
        let hosts = [(&backwards, &result), (&wider, &result), (&same, side), (&same, &result)];
        for (equation, graph) in hosts {
            for context in equation.contexts(graph).take(50) {
                let error = equation.rule().err();
                reach.case(
                    "a bare wire",
                    matches!(error, Some(tgdpo::dpo::RuleError::OutputIsInput(_))),
                );
                reach.case(
                    "an output twice",
                    matches!(error, Some(tgdpo::dpo::RuleError::RepeatedOutput(..))),
                );
                Proof::new(graph.clone()).apply(equation, context).unwrap();
            }
        }
    });
}

/// Up to three random steps from `graph`.
fn wander(g: &mut Gen, graph: &TermGraph<Op>, equations: &[Equation<Op>]) -> TermGraph<Op> {
    (0..3).fold(graph.clone(), |graph, _| {
        let equation = g.choose(equations).unwrap();
        let equation = if bool::arbitrary(g) { equation.reversed() } else { equation.clone() };
        let contexts = equation.contexts(&graph).take(20).collect_vec();
        g.choose(&contexts)
            .map_or(graph, |context| context.plug(equation.right()).unwrap().tidied())
    })
}

/// One equation defines a new operation, so it holds. The other is random, and mostly does not.
fn check_proofs_in<C: Semantics>(c: C, objects: [C::Object; 2]) {
    let models = [0, 1, 2].map(|seed| lawful(&c, objects.clone(), seed));
    for_all(200, |(redex, seed): &(Redex<Op>, Seed), reach| {
        let (g, start) = (&mut seed.generator(), redex.graph());
        let random = Equation::try_from(redex.rule()).unwrap();
        if start.inputs().len().max(random.left().inputs().len()) > 5 {
            return;
        }
        let body = if bool::arbitrary(g) { random.left() } else { random.right() };
        let new = Op::Defined(body.input_sorts(), body.output_sorts());
        let (meanings, model) = g.choose(&models).unwrap();
        let mut meanings = meanings.clone();
        meanings.insert(new.clone(), model.interpret(body).unwrap());
        let model = interpretation(&c, objects.clone(), meanings);
        let definition = Equation::new("definition", TermGraph::generator(new), body.clone());

        let equations = [definition.unwrap(), random.clone()];
        let end = wander(g, start, &equations);
        for usable in [&equations[..1], &equations] {
            let prover = Prover::new(usable.to_vec()).steps(300);
            let Ok(proof) = prover.prove(start, &end) else { continue };
            assert_linked(&proof);
            let is_founded = proof.assumptions().iter().all(|it| it.check(&model).unwrap().holds());
            let holds = proof.theorem("found").check(&model).unwrap().holds();
            reach.case("several sound steps", is_founded && proof.steps().len() > 1);
            reach.case("a false assumption proves a false theorem", !holds);
            assert!(holds || !is_founded);
        }
    });
}

#[test]
fn each_proof_holds_in_each_semantics_of_its_assumptions() {
    check_proofs_in(Matrices::<Wrapping<u64>>::exact(), [2, 1]);
    check_proofs_in(PartialFunctions::exhaustive(0..2_u8).with_limit(64), [1, 1]);
}

/// The equation between two graphs that have these parameters and bodies.
fn sides(operations: &str, parameters: &str, [left, right]: [&str; 2]) -> Equation {
    let text = format!(
        "{operations} graph l({parameters}) {{ {left} }} graph r({parameters}) {{ {right} }}"
    );
    let theory = theory(&text);
    Equation::new("it", graph(&theory, "l"), graph(&theory, "r")).unwrap()
}

#[test]
fn a_bare_wire_takes_all_uses_or_one_or_all_but_one() {
    let operations = "op f : 1 -> 1;";
    let grow = sides(operations, "x", ["x", "f(x)"]);
    let results = grow.contexts(
        &(TermGraph::duplicator(1) >> (TermGraph::identity(1) * TermGraph::duplicator(1))),
    );
    let results = results.map(|context| context.plug(grow.right()).unwrap()).collect_vec();
    assert_eq!((results.len(), results.iter().unique().count()), (7, 7));
}

#[test]
fn linear_equations_keep_a_graph_linear() {
    let operations = "op f, g : 1 -> 1; op cx : 2 -> 2;";
    let host = sides(operations, "x, y, z", ["(cx(f(x), g(y)), f(f(z)))"; 2]);
    for sides_of in [["(x, y)", "cx(cx(x, y))"], ["(f(x), y)", "cx(x, y)"]] {
        let equation = sides(operations, "x, y", sides_of);
        let results = equation.contexts(host.left()).map(|it| it.plug(equation.right()).unwrap());
        let counts = results.map(|graph| {
            let uses = graph.edges().flat_map(|edge| edge.arguments()).chain(graph.outputs());
            assert_eq!(uses.copied().sorted().collect_vec(), graph.nodes().collect_vec());
        });
        assert!(counts.count() > 10);
    }
}

#[test]
fn one_output_of_an_equation_is_enough_if_the_others_can_be_discarded() {
    for (law, is_proved) in [("discardable", true), ("copyable", false)] {
        let operations = format!("op f, h : 1 -> 1; {law} op g, k : 1 -> 1;");
        let both = sides(&operations, "x", ["(f(x), g(x))", "(h(x), k(x))"]);
        let first = sides(&operations, "x", ["f(x)", "h(x)"]);
        assert_eq!(Prover::new([both]).prove(first.left(), first.right()).is_ok(), is_proved);
    }
}

#[test]
fn giving_up_names_the_link_the_limit_and_the_closest_graphs() {
    let operations = "op f, g, h, k : 1 -> 1;";
    let term = |body: &str| sides(operations, "x", [body; 2]).left().clone();
    let twice = sides(operations, "x", ["f(f(x))", "x"]);
    let chain = [term("g(f(f(x)))"), term("f(f(h(x)))"), term("h(x)")];
    let limits = [
        (Prover::new([twice.clone()]).steps(200), Obstacle::StepLimit),
        (Prover::new([twice.clone()]).edges(5000), Obstacle::EdgeLimit),
    ];
    for (prover, obstacle) in limits {
        let unproved = prover.prove_chain(&term("g(x)"), &chain).unwrap_err();
        assert_eq!((unproved.link(), unproved.obstacle()), (1, obstacle));
        assert_eq!(unproved.closest(), [&term("g(x)"), &term("h(x)")]);
        assert!(unproved.to_string().starts_with("link 2 is not proved: the search stopped"));
    }
    let obstacle = |prover: Prover, right: &str| {
        prover.prove(&term("g(x)"), &term(right)).unwrap_err().obstacle()
    };
    assert_eq!(obstacle(Prover::new([twice]).time(Duration::ZERO), "h(x)"), Obstacle::TimeLimit);
    let finite = Prover::new([sides(operations, "x", ["g(x)", "k(x)"])]).time(Duration::MAX);
    assert_eq!(obstacle(finite.clone(), "h(x)"), Obstacle::Exhausted);
    assert_eq!(obstacle(finite, "(x, x)"), Obstacle::Interfaces);
}

#[test]
fn a_step_in_a_long_chain_is_found_where_the_graphs_differ() {
    let [f, g] = ["f", "g"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
    let chain = |odd_one: usize| {
        let links = (0..30_000).map(|at| if at == odd_one { g.clone() } else { f.clone() });
        links.fold(TermGraph::identity(1), |chain, link| chain >> link)
    };
    let prover = Prover::new([
        Equation::new("slide", f.clone() >> g.clone(), g.clone() >> f.clone()).unwrap(),
        Equation::new("same", f.clone(), g.clone()).unwrap(),
    ])
    .steps(0);
    for other in [20_001, usize::MAX] {
        assert_eq!(prover.prove(&chain(other), &chain(20_000)).unwrap().steps().len(), 1);
    }
}

#[test]
fn the_sample_theorems_are_proved_in_few_tries_and_the_false_ones_are_not() {
    let samples = [
        include_str!("../../theorems/eckmann-hilton.tg"),
        include_str!("../../theorems/group.tg"),
        include_str!("../../theorems/one-time-pad.tg"),
    ];
    for sample in samples.map(theory) {
        for (theorem, result) in sample.prove(|prover| prover.steps(5_000)) {
            assert_eq!(result.is_err(), theorem.name().starts_with("false_"), "{}", theorem.name());
            result.iter().for_each(assert_linked);
        }
    }
}
