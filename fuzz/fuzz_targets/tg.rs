//! Any bytes are read or refused, and what is read prints and reads back as the same graphs.
#![no_main]

use tgdpo::formats::TgWriter;
use tgdpo_fuzz::read;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(theory) = read("fuzz.tg", bytes) else { return };
    let mut text: Vec<u8> = Vec::new();
    let mut writer = TgWriter::new(&mut text);
    theory.graphs().iter().for_each(|graph| writer.graph(graph).expect("names are distinct"));
    let again = read("again.tg", &text).expect("what is printed reads back");
    assert_eq!(again.graphs().len(), theory.graphs().len());
    for (ours, theirs) in theory.graphs().iter().zip(again.graphs()) {
        assert_eq!((ours.name(), ours.graph()), (theirs.name(), theirs.graph()));
    }
});
