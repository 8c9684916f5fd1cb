//! The pictures of the docs. The example `pictures` saves them, and a test notices stale ones.

use std::error::Error;
use std::path::{Path, PathBuf};

use tgdpo::prelude::*;

const THEORY: &str = "
    op add, sub, mul : 2 -> 1;
    op f, g, h : 1 -> 1;
    op flip : 0 -> 1;
    op xor : 2 -> 1;
    op and : 2 -> 1;
    op half_adder : 2 -> 2;

    rule cancel(x1, x2) { (x1 + x2) - x2 } => { x1 }
    rule mix(x, y) { (f(x), g(y)) } => { (f(x) + y - y, g(y)) }
    rule half_adder(a, b) { (xor(a, b), and(a, b)) } => { half_adder(a, b) }

    graph figure_1(y1, y2, y3, y4) { y1 + ((y2 + y3) - y3) * y4 }
    graph shared(x) { let y = f(x); (y, y) }
    graph unshared(x) { (f(x), f(x)) }
    graph garbage(x) { f(x); }
    graph no_garbage(x) { }
    graph square(x, y) { let s = x + y; s * s }
    graph one_coin() { let c = flip; (c, c) }
    graph two_coins() { (flip, flip) }
    graph twice(x) { f(f(x)) }
    graph once(x) { f(x) }
    graph dangling(x, y) { let s = x + y; (s - y) * s }
    graph not_convex(a) { g(h(f(a))) }
    graph surrounded(x, y, z) { h(((f(x) + y) - y) * g(z)) }
";

/// Where the pictures lie.
pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/tgdpo/pictures")
}

/// A line for the SVG that tells which DOT it was made from: its FNV-1a hash.
pub fn stamp(dot: &str) -> String {
    let hash = dot.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("<metadata>{hash:016x}</metadata>")
}

/// The name, the description and the DOT of each picture.
///
/// # Errors
/// If the library no longer does what a picture shows.
pub fn pictures() -> Result<Vec<[String; 3]>, Box<dyn Error>> {
    let theory = Theory::parse(THEORY)?;
    let named = |name: &str| theory.graph(name).ok_or("no such graph");
    let graph = |name: &str| named(name).map(NamedGraph::graph);
    let (cancel, mix) = (&theory.rules()[0], &theory.rules()[1]);
    let step = |name: &str| -> Result<Step, Box<dyn Error>> {
        Ok(cancel.redexes(graph(name)?).next().ok_or("no redex")?.step()?)
    };
    let rejection = |rule: &Rule, name: &str| {
        rule.matches(graph(name)?).find_map(Result::err).ok_or("no rejection")
    };
    let matching =
        tgdpo::dpo::matchings(graph("once")?, graph("twice")?).next().ok_or("no matching")?;
    let plain = [
        ("figure_1", "The term y1 + ((y2 + y3) - y3) * y4"),
        ("shared", "One f, whose result is both outputs"),
        ("unshared", "Two f on one input"),
        ("garbage", "An f whose result is unused"),
        ("no_garbage", "An input that is unused"),
        ("square", "The square of x + y, with the sum shared"),
        ("one_coin", "One flip, copied"),
        ("two_coins", "Two flips"),
    ];
    let mut pictures: Vec<(&str, &str, String)> = Vec::new();
    for (name, description) in plain {
        pictures.push((name, description, named(name)?.to_dot()));
    }
    let [duplicator, terminator]: [TermGraph; 2] =
        [TermGraph::duplicator(1), TermGraph::terminator(1)];
    let counit = duplicator.clone() >> (TermGraph::identity(1) * terminator);
    pictures.extend([
        ("duplicator", "The duplicator: one node is both outputs", duplicator.to_dot()),
        ("exchange", "The exchange: two wires cross", TermGraph::<Symbol>::exchange(1, 1).to_dot()),
        ("identity", "The identity: one node is input and output", counit.to_dot()),
        (
            "bottom",
            "The hypergraph with two inputs, one output and no edge",
            Dhg::<Symbol>::bottom(2, 1).to_dot(),
        ),
        ("matching", "A matching of f into f ; f", matching.to_dot()),
        ("double_pushout", "The six graphs of the paper's Figure 1", step("figure_1")?.to_dot()),
        ("cancel", "The rule (x1 + x2) - x2 => x1", cancel.to_dot()),
        ("half_adder", "A rule with two roots", theory.rules()[2].to_dot()),
        (
            "dangling",
            "A matching whose sum has another reader",
            rejection(cancel, "dangling")?.to_dot(),
        ),
        (
            "not_convex",
            "A matching with a path from its output to its input",
            rejection(mix, "not_convex")?.to_dot(),
        ),
        ("context", "An image context, as three bands", step("surrounded")?.context().to_dot()),
        (
            "diagram",
            "The diagram whose colimit is the graph",
            step("surrounded")?.diagrams().m1().target().to_dot(),
        ),
    ]);
    pictures.extend(critical_pairs()?);
    Ok(pictures
        .into_iter()
        .map(|(name, description, dot)| [name.to_owned(), description.to_owned(), dot])
        .collect())
}

/// A name, a description, and the DOT.
type Picture = (&'static str, &'static str, String);

/// The pictures of the guide's chapter on confluence.
fn critical_pairs() -> Result<[Picture; 3], Box<dyn Error>> {
    let theory = Theory::parse(
        "op pack : 2 -> 1; op unpack : 1 -> 2; op turn : 1 -> 1;
        rule cancel(a, b) { unpack(pack(a, b)) } => { (a, b) }
        rule repack(x) { pack(unpack(x)) } => { x }
        rule open(x) { unpack(turn(x)) } => { let (a, b) = unpack(x); (b, a) }
        rule define(x) { turn(x) } => { let (a, b) = unpack(x); pack(b, a) }",
    )?;
    let draw = |names: [&str; 2]| {
        let mut pairs = tgdpo::reasoning::critical_pairs(theory.rules()).flatten();
        let pair = pairs.find(|pair| pair.redexes().iter().map(|r| r.rule().name()).eq(names));
        pair.map(|pair| pair.to_dot()).ok_or("no such pair")
    };
    Ok([
        ("pair_joined", "A critical pair with equal results", draw(["cancel", "repack"])?),
        ("pair_apart", "A critical pair with two normal forms", draw(["repack", "open"])?),
        ("pair_new", "A critical pair that joins in one step", draw(["open", "define"])?),
    ])
}

/// Runs the Rust in the README.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
