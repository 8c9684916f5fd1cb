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
fn any_label_stays_text() {
    let dot = |name: &str| TermGraph::generator(Symbol::new(name, ([Sort::new(name)], 1))).to_dot();
    let markup = |dot: String| dot.chars().filter(|c| "<>\"[]\n".contains(*c)).collect::<String>();
    for name in ["</td>>]; x [label=\"", "a\nb\0", "{|}", "&lt;", ""] {
        assert_eq!(markup(dot(name)), markup(dot("f")), "{name}");
    }
    assert!(dot("&lt;\\N").contains("&#38;lt;\\\\N"));
}
