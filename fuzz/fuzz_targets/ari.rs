//! Any bytes are read or refused. What is read is rules on terms, whose answers do not clash.
#![no_main]

use std::time::Duration;

use tgdpo::prelude::*;
use tgdpo::reasoning::{Confluence, Subject, Termination, Undecided};
use tgdpo_fuzz::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(theory) = read("fuzz.ari", bytes) else { return };
    let analyser = Analyser::new(theory.rules()).time(Duration::from_millis(2));
    let terms = analyser.termination(Subject::Terms);
    assert!(!matches!(terms, Termination::Unknown(Undecided::NotTerms(_))));
    if let Termination::Yes(_) = terms {
        assert!(!matches!(analyser.termination(Subject::Graphs), Termination::No(_)));
    }
    if let Confluence::No(divergence) = analyser.confluence().answer() {
        divergence.proof().expect("two normal forms of one term are equal");
    }
});
