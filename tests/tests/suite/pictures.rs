//! DOT, and the pictures that the docs show.

use std::fs::read_to_string;

use tgdpo::prelude::*;
use tgdpo_tests::{folder, pictures, stamp};

#[test]
fn the_pictures_of_the_docs_are_not_stale() {
    let pictures = pictures().unwrap();
    for [name, _, dot] in &pictures {
        let [saved, svg] = ["dot", "svg"].map(|extension| {
            read_to_string(folder().join(name).with_extension(extension)).unwrap()
        });
        let is_fresh = saved.lines().eq(dot.lines()) && svg.contains(&stamp(dot));
        assert!(is_fresh, "{name} is stale: run `cargo run --example pictures`");
    }
    assert_eq!(
        folder().read_dir().unwrap().count(),
        2 * pictures.len(),
        "a picture is no longer drawn"
    );
}

#[test]
fn a_derivation_is_drawn_as_the_engine_took_it() {
    use tgdpo::formats::Tikz;
    let theory = Theory::parse(
        "pure op f, g, h : 1 -> 1; graph main(x) { (f(x), g(x)) }
         rule first(x) { f(x) } => { g(x) } rule second(x) { g(x) } => { h(x) }",
    )
    .unwrap();
    let mut engine =
        Engine::with_sharing(theory.graphs()[0].graph().clone(), theory.rules()).unwrap();
    engine.record();
    engine.run(Limits::default()).unwrap();
    let derivation = engine.derivation().unwrap();
    let tikz = (&derivation, theory.rules()).to_tikz().unwrap();
    // The two `g` are merged after the first step.
    let counts = ["{f}", "{g}", "{h}", "{first}", "{second}"].map(|it| tikz.matches(it).count());
    assert_eq!(counts, [1, 2, 1, 1, 1], "{tikz}");
    assert_eq!((&derivation, theory.rules()).to_dot().matches('⇒').count(), 2);
    assert!((&derivation, &theory.rules()[..1]).to_dot().contains("step 2 is no matching"));
}

#[test]
fn any_label_stays_text() {
    let dot = |name: &str| TermGraph::generator(Symbol::new(name, ([Sort::new(name)], 1))).to_dot();
    let markup = |dot: String| dot.chars().filter(|c| "<>\"[]\n".contains(*c)).collect::<String>();
    for name in ["</td>>]; x [label=\"", "a\nb\0", "{|}", "&lt;", ""] {
        assert_eq!(markup(dot(name)), markup(dot("f")), "{name}");
    }
    assert!(dot("&lt;\\N").contains("&#38;lt;\\\\N"));
}
