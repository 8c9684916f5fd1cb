//! Any bytes are read or refused, and what is read prints and reads back as the same graphs and
//! equations. Small theorems are searched for, and small graphs and proofs are drawn.
#![no_main]

use std::time::Duration;

use tgdpo::formats::{Draw, TgWriter, Tikz};
use tgdpo::termgraph::TermGraph;
use tgdpo_fuzz::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(theory) = read("fuzz.tg", bytes) else { return };
    let mut text: Vec<u8> = Vec::new();
    let mut writer = TgWriter::new(&mut text);
    theory.graphs().iter().for_each(|graph| writer.graph(graph).expect("names are distinct"));
    theory.equations().iter().for_each(|it| writer.equation(it).expect("names are distinct"));
    let again = read("again.tg", &text).expect("what is printed reads back");
    assert_eq!(again.graphs().len(), theory.graphs().len());
    for (ours, theirs) in theory.graphs().iter().zip(again.graphs()) {
        assert_eq!((ours.name(), ours.graph()), (theirs.name(), theirs.graph()));
    }
    assert_eq!(again.equations(), theory.equations());
    assert!(again.warnings().is_empty());
    theory.warnings().iter().for_each(|warning| drop(warning.to_string()));

    let is_small =
        |graph: &TermGraph| graph.node_count() + graph.edge_count() + graph.outputs().len() < 40;
    for named in theory.graphs().iter().filter(|named| is_small(named.graph())).take(2) {
        assert!(named.to_tikz().map_or(true, |file| file.is_ascii() && !file.contains("NaN,")));
    }
    let rules = theory.rules().iter().flat_map(|rule| [Some(rule.left()), rule.right()]).flatten();
    let equations = theory.equations().iter().flat_map(|it| [it.left(), it.right()]);
    let firsts = theory.theorems().iter().map(|theorem| theorem.first().graph());
    let links = theory.theorems().iter().flat_map(|it| it.links()).map(|link| link.graph());
    if !rules.chain(equations).chain(firsts).chain(links).all(is_small) {
        return;
    }
    for (theorem, result) in theory.prove(|prover| prover.steps(20).time(Duration::from_millis(20)))
    {
        let Ok(proof) = result else { continue };
        drop(proof.to_dot());
        let mut text: Vec<u8> = Vec::new();
        TgWriter::new(&mut text).theorem(theorem.first(), &proof).expect("names are distinct");
        assert_eq!([proof.left(), proof.right()], [theorem.first().graph(), theorem.last()]);
    }
});
