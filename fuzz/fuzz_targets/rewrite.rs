//! Whatever is read can be rewritten for a few steps, and the diagrams agree with the engine.
#![no_main]

use std::time::Duration;

use tgdpo::dpo::{Engine, Limits, Stop};
use tgdpo_fuzz::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(theory) = read("fuzz.tg", bytes) else { return };
    let rules = theory.rules();
    for named in theory.graphs().iter().filter(|named| named.graph().node_count() < 1000) {
        let mut engine = Engine::new(named.graph().clone(), rules).expect("the graph is small");
        engine.record();
        let limits = Limits::default().steps(12).edges(200).time(Duration::from_millis(200));
        let stop = engine.run(limits).expect("no rule is computed");
        let derivation = engine.derivation().expect("it was recorded");
        derivation.verify(rules).expect("each step is a step");
        let end = derivation.end();
        // The search for matchings is exponential in the left side.
        let is_small = |rule: &&tgdpo::dpo::Rule| {
            let choices = (rule.left().edge_count() + rule.left().inputs().len()) as f64;
            ((end.node_count() + end.edge_count()) as f64).powf(choices) < 1e7
        };
        if stop == Stop::NormalForm {
            assert!(rules.iter().filter(is_small).all(|rule| rule.redexes(end).next().is_none()));
        }
    }
});
