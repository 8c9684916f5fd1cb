//! Critical pairs and confluence.

use tgdpo::prelude::*;
use tgdpo::reasoning::{Confluence, critical_pairs};

use crate::measure::{Measure, time};

/// `count` rules whose left sides are five connected edges, drawn from `kinds` operations with one or
/// two arguments and results. Each right side is one edge of its own.
fn rules(count: usize, kinds: usize) -> Vec<Rule> {
    let mut state: u64 = 1;
    let mut below = move |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let rule = |number: usize| {
        let (mut builder, mut open): (Builder, Vec<NodeId>) = Default::default();
        for _ in 0..5 {
            let kind = below(kinds);
            let (arity, results) = [(1, 1), (2, 1), (1, 2)][kind % 3];
            let mut arguments: Vec<NodeId> = Vec::new();
            while arguments.len() < arity {
                let is_wired = !open.is_empty() && (arguments.is_empty() || below(2) == 0);
                let old = is_wired.then(|| open.swap_remove(below(open.len())));
                arguments.push(old.unwrap_or_else(|| builder.input(Sort::default())));
            }
            arguments.rotate_left(below(arity));
            let label = Symbol::new(format!("f{kind}"), (arity, results));
            open.extend(builder.add_edge(label, &arguments).expect("the arity fits"));
        }
        let left = builder.finish(open).expect("the outputs are its nodes");
        let name = format!("r{number}");
        let right = Symbol::new(&name, (left.inputs().len(), left.outputs().len()));
        Rule::new(&name, left, TermGraph::generator(right)).expect("the left side is solid")
    };
    (0..count).map(rule).collect()
}

/// Lists the critical pairs of a hundred rules, or decides their confluence.
pub fn hundred_rules(job: &str, kinds: usize) -> Measure {
    let rules = rules(100, kinds);
    let (pairs, measure) = time(|| match job {
        "pairs" => critical_pairs(&rules).flatten().count(),
        _ => {
            let report = Analyser::new(&rules).confluence();
            assert!(report.is_complete() && matches!(report.answer(), Confluence::No(_)));
            report.pairs().len()
        }
    });
    eprintln!("{pairs} critical pairs");
    measure
}
