//! Where in-place engines go wrong.
//!
//! Each trap runs small, against the factored step. Those about cost also run at a size at which
//! quadratic work would not end.

use tgdpo::prelude::*;

use crate::support::{graph, theory};

/// Runs to a normal form, and gives the steps by rule.
fn run(text: &str) -> Vec<u64> {
    let theory = theory(text);
    let (rules, main) = (theory.rules(), graph(&theory, "main"));
    let mut engine = Engine::new(main.clone(), rules).unwrap();
    engine.record();
    assert_eq!(engine.run(Limits::default()), Ok(Stop::NormalForm));
    if main.edge_count() < 1000 {
        assert_eq!(engine.derivation().unwrap().verify(rules), Ok(()));
        assert!(rules.iter().all(|rule| rule.redexes(&engine.graph()).next().is_none()));
    }
    engine.steps_by_rule().to_vec()
}

/// Small enough to verify, and large enough to count as a crowd; and then large.
const SIZES: [usize; 2] = [40, 150_000];

#[test]
fn removing_a_far_user_unblocks_a_match() {
    // The match is examined first, and its blocker is removed directly, or as garbage.
    let rules = "op neg, far : 1 -> 1; discardable op probe : 1 -> 1; rule twice(a) { -(-a) } => { a } rule drop(a) { far(a); } => { }";
    assert_eq!(
        run(&format!("{rules} graph main(x) {{ let n = -x; let y = -n; far(n); y }}")),
        [1, 1]
    );
    assert_eq!(
        run(&format!(
            "{rules} graph main(x) {{ let n = -x; let y = -n; far(probe(probe(n))); y }}"
        )),
        [1, 1]
    );
}

#[test]
fn cutting_a_far_path_makes_a_match_convex() {
    // The path is cut after the match is found blocked: by a step below both of its edges.
    let below = "op f, g, h : 1 -> 1; op fg : 2 -> 2; op end, slow : 1 -> 1; op k : 0 -> 1;
        rule pack(a, b) { (f(a), g(b)) } => { fg(a, b) }
        rule cut(a, b) { (h(a), end(b)) } => { (k, b) }
        graph main(x) { (g(h(f(x))), end(slow(slow(slow(slow(x)))))) }";
    assert_eq!(run(below), [1, 1]);
}

#[test]
fn a_join_creates_matches_across_it() {
    let rules = "op id, f, g, h : 1 -> 1; op same : 2 -> 1; op stop : 1 -> 1;
        rule late(a, b) { (id(a), stop(b)) } => { (a, b) }
        rule above(a) { g(f(a)) } => { a }
        rule equal(a) { same(a, a) } => { a }
        rule beside(a) { (h(a), h(a)) } => { (a, a) }";
    let wait = "stop(same(same(same(y, z), z), z))";
    for (body, rule) in [("g(id(f(x)))", 1), ("same(id(x), x)", 2), ("h(x), h(id(x))", 3)] {
        let steps = run(&format!("{rules} graph main(x, y, z) {{ ({body}, {wait}) }}"));
        assert_eq!((steps[0], steps[rule]), (1, 1), "{body}");
    }
}

#[test]
fn a_waiting_part_is_found_after_its_result_is_joined() {
    // `f` waits for a partner under its result, which then takes the slot of the busier node.
    let text = "op f, g, id : 1 -> 1;
        rule both(a) { let y = f(a); (y, g(y)) } => { (a, a) }
        rule wire(a) { id(a) } => { a }
        graph main(x) { let y = id(f(x)); (g(y), y) }";
    assert_eq!(run(text), [1, 1]);
}

#[test]
fn a_crowded_node_is_not_walked() {
    for n in SIZES {
        let steps = n as u64;
        let merge = "op f : 1 -> 1; op add : 2 -> 1; rule merge(x) { (f(x), f(x)) } => { let y = f(x); (y, y) }";
        assert_eq!(
            run(&format!("{merge} graph main(x, t) {{ {} t }}", "let t = t + f(x);".repeat(n))),
            [steps - 1]
        );
        // No partner among the many users.
        let lonely = "op f, g, h : 1 -> 1; rule pair(x) { f(x); g(h(x)); } => { }";
        assert_eq!(run(&format!("{lonely} graph main(x) {{ {} }}", "f(x); h(x);".repeat(n))), [0]);
        // Many partners, each of which dangles.
        let dangling = "g(y); f(y); f(x); let y = h(x);".repeat(n);
        assert_eq!(run(&format!("{lonely} graph main(x, y) {{ {dangling} }}")), [0]);
        // The producer of a crowded node changes again and again, and at last its users all match.
        let countdown = "op s, use, start : 1 -> 1; pure op count : 1 -> 1; pure op z : 0 -> 1;
            rule down(x) { count(s(x)) } => { count(x) } rule fire() { use(count(z)); } => { }
            op go : 1 -> 0; rule begin(x) { let y = start(x); go(y); y } => { count(x) }";
        let (number, users) = ("let t = s(t);".repeat(n), "use(t);".repeat(n));
        assert_eq!(
            run(&format!(
                "{countdown} graph main() {{ let t = z; {number} let t = start(t); {users} go(t); }}"
            )),
            [steps, steps, 1]
        );
    }
}

#[test]
fn convexity_searches_only_nearby_and_pairs_are_not_retried() {
    let pack = "op f : 1 -> 1; op f2 : 2 -> 2; rule pack(a, b) { (f(a), f(b)) } => { f2(a, b) }";
    for n in SIZES {
        let lanes = |long: usize| {
            let (p, q) = ("let p = f(p);".repeat(long), "let q = f(q);".repeat(n));
            run(&format!("{pack} graph main(p, q) {{ {p} {q} (p, q) }}"))
        };
        assert_eq!([lanes(n), lanes(2 * n), lanes(0)], [[n as u64], [n as u64], [0]]);
        // One root is at the very top, and the other at the end of a long chain.
        let fuse = "op f, c : 1 -> 1; op g : 2 -> 1; op fg : 2 -> 2; rule fuse(x, y) { (f(x), g(x, y)) } => { fg(x, y) }";
        let body = "let x = c(a); f(x); let t = g(x, t);".repeat(n);
        assert_eq!(run(&format!("{fuse} graph main(a, t) {{ {body} t }}")), [n as u64]);
    }
}

#[test]
fn many_parts_are_not_tried_in_every_order() {
    let calls = |name: &str, count: usize| format!("({})", format!("{name}(x),").repeat(count));
    for (edges, steps) in [(19, 0), (20, 1), (45, 2)] {
        let rule = format!("rule r(x) {{ {} }} => {{ {} }}", calls("f", 20), calls("g", 20));
        let theory =
            theory(&format!("op f, g : 1 -> 1; {rule} graph main(x) {{ {} }}", calls("f", edges)));
        let mut engine = Engine::new(graph(&theory, "main"), theory.rules()).unwrap();
        assert_eq!((engine.run(Limits::default()), engine.steps()), (Ok(Stop::NormalForm), steps));
    }
    let three = "op f : 1 -> 1; rule r(x, y, z) { (f(x), f(y), f(z)) } => { (x, y, z) }";
    for n in [10, 20_000] {
        assert_eq!(
            run(&format!("{three} graph main(t) {{ {} t }}", "let t = f(t);".repeat(n))),
            [0]
        );
    }
}

/// `pattern` with `#` as each number below `count`, between commas.
fn listed(pattern: &str, count: usize) -> String {
    (0..count).map(|n| pattern.replace('#', &n.to_string()) + ",").collect()
}

#[test]
fn roots_without_room_are_not_tried_in_every_combination() {
    for (roots, length) in [(3, 4), (3, 500), (4, 200), (8, 40)] {
        let (ours, calls) = (listed("a#", roots), listed("f(a#)", roots));
        let rule = format!(
            "op f : 1 -> 1; op all : {roots} -> {roots}; rule r({ours}) {{ ({calls}) }} => {{ all({ours}) }}"
        );
        for (lanes, steps) in [(roots - 1, 0), (roots, length as u64)] {
            let body = listed("let p# = f(p#);", lanes).replace(',', "").repeat(length);
            let theirs = listed("p#", lanes);
            let theory = theory(&format!("{rule} graph main({theirs}) {{ {body} ({theirs}) }}"));
            let mut engine = Engine::new(graph(&theory, "main"), theory.rules()).unwrap();
            assert_eq!(
                (engine.run(Limits::default()), engine.steps()),
                (Ok(Stop::NormalForm), steps)
            );
        }
    }
}

#[test]
fn a_large_left_side_compiles_and_matches() {
    let n = 1500;
    let fuse = |labels: &str, inputs: usize, body: String| {
        let inputs = (inputs, listed("x#", inputs));
        let block =
            format!("({}) {{ {} ({}) }}", inputs.1, body.replace(";,", ";"), listed("y#", n));
        let declared =
            format!("op {labels} g : 1 -> 1; op h : 2 -> 1; op all : {} -> {n};", inputs.0);
        run(&format!("{declared} rule r{block} => {{ all({}) }} graph main{block}", inputs.1))
    };
    assert_eq!(fuse("", 1, listed("let x0 = g(x0); let y# = x0;", n)), [1], "a chain");
    assert_eq!(fuse("", n, listed("let x0 = h(x0, x#); let y# = x0;", n)), [1], "a scan");
    assert_eq!(fuse("f,", 1, listed("let x0 = f(x0); let y# = g(x0);", n)), [1], "taps");
    assert_eq!(fuse("", n, listed("let y# = g(x#);", n)), [1], "equal parts");
    assert_eq!(fuse(&listed("f#", n), 1, listed("let y# = f#(x0);", n)), [1], "unequal parts");
}

#[test]
fn a_wide_edge_is_not_read_for_each_step() {
    for n in SIZES {
        let declared = format!("pure op split : 1 -> {n}; pure op f : 1 -> 1; pure op c : 0 -> 1;");
        let main = |uses: &str| {
            format!(
                "graph main(x) {{ let ({}) = split(x); ({}) }}",
                listed("y#", n),
                listed(uses, n)
            )
        };
        assert_eq!(
            run(&format!("{declared} rule r(a) {{ f(a) }} => {{ c }} {}", main("f(y#)"))),
            [n as u64]
        );
        // Each result moves to the slot of a busier node.
        let busy = main("f(y#)").replace(
            "; (f(y0)",
            &format!("; {} (f(y0)", listed("let z = f(y#); sink(z, z);", n).replace(";,", ";")),
        );
        assert_eq!(
            run(&format!("{declared} op sink : 2 -> 0; rule r(a) {{ f(a) }} => {{ a }} {busy}")),
            [2 * n as u64]
        );
    }
}

#[test]
fn rules_that_cannot_match_are_not_tried_and_the_others_keep_their_order() {
    for (laws, n) in [("", 20), ("pure", 20), ("", 20_000), ("pure", 20_000)] {
        let rules = listed(
            "rule r#(x y) { f(k(k(g#(x))) y) } => { x } rule s#(x y) { f(x g#(y)) } => { y }",
            n,
        );
        let rules = rules
            .replace("},", "}")
            .replace("x y", "x, y")
            .replace(") y", "), y")
            .replace("x g", "x, g");
        let body = listed("let x = f(k(k(g#(x))), g7(x));", n).replace(";,", ";");
        let declared = format!("{laws} op {} k : 1 -> 1; {laws} op f : 2 -> 1;", listed("g#", n));
        let steps = run(&format!("{declared} {rules} graph main(x) {{ {body} x }}"));
        let expected = |rule: usize| {
            if rule == 15 { n as u64 - 8 } else { u64::from(rule < 15 && rule.is_multiple_of(2)) }
        };
        assert!(steps.iter().enumerate().all(|(rule, &steps)| steps == expected(rule)));
    }
}

#[test]
fn sharing_rewrites_equal_subterms_once() {
    // Without sharing this takes 2⁶⁰ steps.
    let text = format!(
        "pure op z : 0 -> 1; pure op s, fib : 1 -> 1; pure op add : 2 -> 1;
        rule unfold(x) {{ fib(s(s(x))) }} => {{ fib(s(x)) + fib(x) }} graph main() {{ fib({}z{}) }}",
        "s(".repeat(90),
        ")".repeat(90)
    );
    let fib = theory(&text);
    let mut engine = Engine::with_sharing(graph(&fib, "main"), fib.rules()).unwrap();
    assert_eq!(engine.run(Limits::default().steps(10_000)), Ok(Stop::NormalForm));
    assert_eq!(engine.edge_count(), 89 + 4);

    // One step merges two long towers, and that makes a redex at their far end. Coins never merge.
    for (laws, n, steps) in [("pure", 40, 1), ("pure", 150_000, 1), ("discardable", 40, 0)] {
        let towers = theory(&format!(
            "op id : 1 -> 1; {laws} op f : 1 -> 1; op sub : 2 -> 1;
            rule wire(a) {{ id(a) }} => {{ a }} rule zero(a) {{ a - a }} => {{ 0 }}
            graph main(x) {{ let y = id(x); {} x - y }}",
            "let x = f(x); let y = f(y);".repeat(n)
        ));
        let mut engine = Engine::with_sharing(graph(&towers, "main"), towers.rules()).unwrap();
        assert_eq!(engine.run(Limits::default()), Ok(Stop::NormalForm));
        assert_eq!(engine.steps_by_rule(), [1, steps]);
    }
}

#[test]
fn an_empty_left_side_always_applies() {
    let theory = theory("op tick : 0 -> 0; rule r() { } => { tick; } graph main() { }");
    let mut engine = Engine::new(graph(&theory, "main"), theory.rules()).unwrap();
    engine.record();
    assert_eq!(
        (engine.run(Limits::default().steps(3)), engine.edge_count()),
        (Ok(Stop::StepLimit), 3)
    );
    assert_eq!(engine.derivation().unwrap().verify(theory.rules()), Ok(()));
}
