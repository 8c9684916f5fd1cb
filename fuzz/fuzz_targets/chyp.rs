//! Any bytes are read or refused, and each theorem that is proved has the ends that it states.
#![no_main]

use std::time::Duration;

use tgdpo_fuzz::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The folder does not exist, so an import reads nothing.
    let Some(theory) = read("no such folder/fuzz.chyp", bytes) else { return };
    let limit = Duration::from_millis(20);
    for (theorem, result) in theory.prove(|prover| prover.time(limit)) {
        if let Ok(proof) = result {
            assert_eq!((proof.left(), proof.right()), (theorem.first().graph(), theorem.last()));
        }
    }
});
