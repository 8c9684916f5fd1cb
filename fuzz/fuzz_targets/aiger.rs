//! Any bytes are read or refused, and what is read survives being saved in both forms.
#![no_main]

use tgdpo::formats::{Aiger, write_aiger};
use tgdpo_fuzz::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(theory) = read("fuzz.aig", bytes) else { return };
    let circuit = &theory.graphs()[0];
    // A million unused inputs are legal, and would only slow the search.
    if circuit.graph().inputs().len() > 1000 {
        return;
    }
    for form in [Aiger::Ascii, Aiger::Binary] {
        let mut saved: Vec<u8> = Vec::new();
        write_aiger(&mut saved, circuit, form).expect("a circuit can be saved");
        let again = read("again.aig", &saved).expect("what is saved reads back");
        let again = &again.graphs()[0];
        assert_eq!(again.graph().edge_count(), circuit.graph().edge_count());
        assert_eq!(again.input_name(0), circuit.input_name(0));
        assert!(form == Aiger::Binary || again.graph() == circuit.graph());
    }
});
