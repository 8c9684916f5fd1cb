//! Orders on morphisms, and that each step of a refining rule refines.

use tgdpo::category::kit::Outcome;
use tgdpo::prelude::*;
use tgdpo::semantics::{
    Block, Boolean, Depths, GenerateWiring, InstructionCounts, Product, Wired, Wiring,
};

use crate::semantics::{Semantics, interpretation, lawful};
use crate::support::{Op, Seed, for_all, graph, theory};

fn partial_functions() -> PartialFunctions<u8> {
    PartialFunctions::exhaustive(0..2).with_limit(64)
}

law_tests!(partial: monoidal_order(partial_functions()));
law_tests!(relations: monoidal_order(Matrices::<Boolean>::exact()));
law_tests!(counts: monoidal_order(InstructionCounts));
law_tests!(depths: monoidal_order(Depths));
law_tests!(product: monoidal_order(Product::new(partial_functions(), InstructionCounts)));

/// Costs, with an order that breaks the law of this name.
struct Disordered(&'static str);

impl Wiring for Disordered {
    type Body = u64;

    fn wires(&self, _: usize, _: &[usize]) -> u64 {
        0
    }

    fn compose(&self, f: Block<u64>, g: Block<u64>) -> u64 {
        if self.0 == "compose_monotone" { *f ^ *g } else { *f + *g }
    }

    fn tensor(&self, f: Block<u64>, g: Block<u64>) -> u64 {
        if self.0 == "tensor_monotone" { *f ^ *g } else { *f + *g }
    }

    fn compare(&self, f: &Block<u64>, g: &Block<u64>) -> Verdict {
        Verdict::exact(f, g)
    }

    fn refined_by(&self, f: &Block<u64>, g: &Block<u64>) -> Verdict {
        let holds = match self.0 {
            "order_reflexivity" => **g < **f,
            "order_transitivity" => **g <= **f + 1,
            "discrete" => f == g,
            _ => **g <= **f,
        };
        Verdict::exactly_if(holds, f, g)
    }
}

impl GenerateWiring for Disordered {
    fn body(&self, g: &mut Gen, _: usize, _: usize) -> Option<u64> {
        Some(below(g, 5) as u64)
    }
}

#[test]
fn each_law_of_the_order_catches_its_fault() {
    let check = |fault| Kit::new().check(laws::monoidal_order(&Wired::new(Disordered(fault))));
    let sound = check("nothing");
    assert!(sound.passed() && sound.warnings().is_empty(), "{sound}");
    for (position, finding) in sound.findings().iter().enumerate() {
        let report = check(finding.name());
        assert!(matches!(report.findings()[position].outcome(), Outcome::Failed(_)), "{report}");
        assert!(!report.to_string().contains("only tested"), "{report}");
    }
    assert_eq!(check("discrete").warnings().len(), 3);
}

#[test]
fn cancelling_a_divisor_makes_a_function_more_defined() {
    let theory = theory(
        "pure op mul : 2 -> 1; copyable op div : 2 -> 1;
         rule cancel(a, b) { (a * b) / b } => { a }
         rule risk(a, b) { a * b } => { (a * b * b) / b }
         rule swap(a, b) { a * b } => { b * a }
         rule wrong(a, b) { a / b } => { b / a }",
    );
    let integers = Interpretation::new(
        PartialFunctions::sampled(-2..=2),
        |_| 1,
        |op: &Symbol| {
            Some(match op.as_str() {
                "mul" => PartialFunction::new(|[a, b]: [i64; 2]| Some([a * b])),
                _ => PartialFunction::new(|[a, b]: [i64; 2]| Some([a.checked_div(b)?])),
            })
        },
    );
    let said = |rule: &Rule| rule.check_refinement(&integers).unwrap().to_string();
    let said: Vec<String> = theory.rules().iter().map(said).collect();
    assert_eq!(
        said[0],
        "the right side refines the left\n  L ⊑ R: tested on 25 inputs\n  \
         R ⊑ L: refuted at [-2, 0]: the left side is [-2], the right side undefined"
    );
    assert!(said[1].starts_with("the left side refines the right"));
    assert!(said[2].starts_with("each side") && said[3].starts_with("neither side"));
}

#[test]
fn a_cost_that_falls_in_the_rule_can_rise_in_a_step_that_copies() {
    let theory = theory(
        "pure op f, g, h : 1 -> 1; rule r(x) { f(g(x)) } => { h(g(x)) }
         graph main(x) { let y = g(x); (f(y), y) }",
    );
    let cost = |op: &Symbol| Some(if op.as_str() == "h" { 2 } else { 3 });
    let costs = Interpretation::new(InstructionCounts, |_| (), cost);
    let (rule, main) = (&theory.rules()[0], graph(&theory, "main"));
    let answer = rule.check_refinement(&costs).unwrap();
    assert!(answer.forward().holds() && !answer.declared_laws().holds());
    assert!(answer.to_string().contains("says nothing about steps"), "{answer}");
    let step = rule.redexes(&main).next().unwrap().step().unwrap();
    assert_eq!((costs.interpret(&main), costs.interpret(step.result())), (Ok(6), Ok(8)));
}

/// One side of a random rule is folded into a new operation, with a meaning drawn near its own.
fn check_that_steps_refine<C: Semantics + MorphismOrder>(c: C, objects: [C::Object; 2]) {
    let models = [0, 1, 2].map(|seed| lawful(&c, objects.clone(), seed));
    for_all(400, |(random, seed): &(Rule<Op>, Seed), reach| {
        let g = &mut seed.generator();
        let (meanings, model) = g.choose(&models).unwrap();
        let (left, right) = (random.left().clone(), random.right().unwrap().clone());
        let new = Op::Defined(left.input_sorts(), left.output_sorts());
        let (side, rule) = match bool::arbitrary(g) {
            true => (left.clone(), Rule::new("fold", left, TermGraph::generator(new.clone()))),
            false => (right.clone(), Rule::new("unfold", TermGraph::generator(new.clone()), right)),
        };
        let (rule, side) = (rule.unwrap(), model.interpret(&side).unwrap());
        let mut near = c.shrink(&side);
        near.extend(c.morphism(g, &c.source(&side), &c.target(&side)));
        let mut meanings = meanings.clone();
        meanings.insert(new, g.choose(&near).unwrap().clone());
        let model = interpretation(&c, objects.clone(), meanings);

        let redex = rule.arbitrary_redex(g).unwrap();
        if redex.graph().inputs().len() > 6 {
            return;
        }
        let answer = rule.check_refinement(&model).unwrap();
        let after = redex.step().unwrap().successor();
        let [a, b] = [redex.graph(), &after].map(|graph| model.interpret(graph).unwrap());
        let (forward, backward) = (c.refined_by(&a, &b).holds(), c.refined_by(&b, &a).holds());
        reach.case("strictly better", answer.forward().holds() && !backward);
        reach.case("strictly worse", answer.backward().holds() && !forward);
        assert!(answer.declared_laws().holds());
        assert!(forward || !answer.forward().holds());
        assert!(backward || !answer.backward().holds());
    });
}

#[test]
fn every_step_of_a_refining_rule_refines() {
    check_that_steps_refine(partial_functions(), [1, 1]);
    check_that_steps_refine(Matrices::<Boolean>::exact(), [2, 1]);
    check_that_steps_refine(InstructionCounts, [(), ()]);
    check_that_steps_refine(Depths, [1, 2]);
}
