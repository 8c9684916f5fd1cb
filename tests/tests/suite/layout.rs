//! Where things stand in pictures. The tests that need Graphviz or LaTeX run with `--ignored`.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use itertools::Itertools;
use tgdpo::dpo::TermGraphDpo;
use tgdpo::formats::{Tikz, WriteError};
use tgdpo::prelude::*;

use crate::support::{Op, for_all, theory};

const LABELS: [&str; 9] = [
    "\\end{tikzpicture}\\input{x}",
    "}{ % # $ & ^ _ ~ ^^41",
    "a\n\nb\0",
    "<|>\"'`--!`?`,,",
    "];[(@*)",
    "αβΩ∇⊗ x₁² éüñçßø",
    "中文 😀 \u{202e}",
    " ",
    "",
];

/// A graph and a proof with each of the labels as an operation, a sort, an input and an equation.
fn labelled() -> (NamedGraph, Proof) {
    let edge = |name: &str| TermGraph::generator(Symbol::new(name, ([Sort::new(name)], 1)));
    let graph = LABELS.into_iter().map(edge).reduce(|a, b| a * b).unwrap();
    let mut proof = Proof::new(edge("f"));
    for name in LABELS {
        let context = tgdpo::dpo::Context::new(
            0,
            TermGraph::identity([Sort::new("f")]),
            TermGraph::identity(1),
        );
        proof.apply(&Equation::new(name, edge("f"), edge("f")).unwrap(), context.unwrap()).unwrap();
    }
    (NamedGraph::new("g", graph).with_input_names(LABELS.map(|name| Some(name.to_owned()))), proof)
}

/// The centre of each node of a DOT file, as Graphviz lays it out without a warning.
fn lay_out(dot: &str) -> BTreeMap<String, (f64, f64)> {
    let mut command = Command::new("dot");
    command.arg("-Tplain").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("Graphviz is installed");
    child.stdin.take().unwrap().write_all(dot.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    let nodes = text.lines().filter_map(|line| line.strip_prefix("node ")?.split(' ').next_array());
    nodes
        .map(|[name, x, y]| (name.to_owned(), (x.parse().unwrap(), -y.parse::<f64>().unwrap())))
        .collect()
}

/// What is wrong with a grid. A cell is the start of its nodes' names, or `.` for text.
fn disorder(dot: &str, rows: &[&[&str]]) -> Option<String> {
    let nodes = lay_out(dot);
    let mut points = Vec::new();
    for (row, column) in
        (0..rows.len()).flat_map(|row| (0..rows[row].len()).map(move |at| (row, at)))
    {
        let (id, text) = (rows[row][column], format!("text{}", row * rows[0].len() + column));
        let is_inside = |name: &str| if id == "." { name == text } else { name.starts_with(id) };
        let inside = nodes.iter().filter(|(name, _)| is_inside(name)).collect_vec();
        assert!(!inside.is_empty(), "cell {id} is empty");
        for side in ["i", "o"] {
            let triangles = (0..).map_while(|at| nodes.get(&format!("{id}{side}{at}")));
            if !triangles.is_sorted_by(|a, b| a.0 < b.0 && (a.1 - b.1).abs() < 0.01) {
                return Some(format!("the triangles {id}{side} are out of order"));
            }
        }
        points.extend(inside.into_iter().map(|(name, point)| (row, column, name, point)));
    }
    let mut pairs = points.iter().cartesian_product(&points);
    let wrong = pairs.find(|(a, b)| a.0 < b.0 && a.3.1 >= b.3.1 || a.1 < b.1 && a.3.0 >= b.3.0);
    wrong.map(|(a, b)| format!("{} and {} are out of place", a.2, b.2))
}

const DOUBLE_PUSHOUT: [&[&str]; 3] =
    [&["l", ".", "g", ".", "r"], &["."; 5], &["a", ".", "h", ".", "b"]];

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_keeps_cells_and_interfaces_in_order() {
    for_all(100, |redex: &Redex<Op>, reach| {
        let step = redex.step().unwrap();
        let dot = step.to_dot();
        assert_eq!(disorder(&dot, &DOUBLE_PUSHOUT), None);
        assert_eq!(disorder(&step.rule().to_dot(), &[&["l", ".", "r"]]), None);
        assert_eq!(disorder(&step.application().to_dot(), &[&["g"]]), None);
        for band in ["t", "b"] {
            assert_eq!(disorder(&step.context().to_dot(), &[&[band]]), None);
        }
        // The check must see the fault that this setting mends.
        let spoilt = disorder(&dot.replace("remincross=false;", ""), &DOUBLE_PUSHOUT);
        reach.case("a picture that Graphviz would reorder", spoilt.is_some());
    });
    let row: &[&str] = &["p0_", ".", "p1_", ".", "p2_", ".", "p3_", ".", "p4_"];
    let rest: [&[&str]; 2] =
        [&[".", ".", "p5_", ".", "p6_", ".", "p7_", ".", "p8_"], &[".", ".", "p9_"]];
    assert_eq!(disorder(&labelled().1.to_dot(), &[row, rest[0], rest[1]]), None);
}

fn points(line: &str) -> Vec<(f64, f64)> {
    let pair = |text: &str| {
        let (x, y) = text.split(')').next()?.split_once(',')?;
        Some((x.parse().ok()?, -y.parse::<f64>().ok()?))
    };
    line.split('(').skip(1).filter_map(pair).collect()
}

/// Follows the wires of a TikZ picture by their coordinates, as a reader's eye does.
fn read_picture(tikz: &str, labels: impl Fn(&str) -> Op) -> TermGraph {
    let lines = |start: &'static str| {
        tikz.lines().map(str::trim).filter(move |line| line.starts_with(start))
    };
    let near = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).abs() < 0.08 && (a.1 - b.1).abs() < 0.02;
    let wires = lines("\\draw[tg wire]").map(points).collect_vec();
    assert!(wires.iter().all(|wire| wire.is_sorted_by(|a, b| a.1 <= b.1)), "a wire runs upwards");
    let bullets = lines("\\node[tg node").map(|line| points(line)[0]).collect_vec();
    type Point = (f64, f64);
    let one = |end: fn(&[Point]) -> Point, at| {
        wires.iter().filter(|wire| near(end(wire), at)).exactly_one().unwrap()
    };
    let source = |at| {
        let start = one(|wire| wire[wire.len() - 1], at)[0];
        if bullets.iter().any(|&bullet| near(bullet, start)) {
            one(|wire| wire[wire.len() - 1], start)[0]
        } else {
            start
        }
    };
    let (mut builder, mut nodes) = (Builder::new(), Vec::new());
    for (x, y) in
        lines("\\node[tg input]").map(|line| points(line)[0]).sorted_by(|a, b| a.0.total_cmp(&b.0))
    {
        nodes.push(((x, y + 0.15), builder.input(Sort::default())));
    }
    let node = |nodes: &[((f64, f64), NodeId)], at| {
        nodes.iter().find(|it| near(it.0, source(at))).unwrap().1
    };
    let mut boxes: Vec<(f64, f64, f64)> = Vec::new();
    for line in lines("\\node[tg box").sorted_by(|a, b| points(a)[0].1.total_cmp(&points(b)[0].1)) {
        let ((x, y), op) =
            (points(line)[0], labels(line.rsplit('{').next().unwrap().trim_end_matches("};")));
        let width: f64 =
            line.split('=').nth(1).unwrap().split("cm").next().unwrap().parse().unwrap();
        assert!(
            boxes
                .iter()
                .all(|it| (it.0 - x).abs() > (it.2 + width) / 2.0 || (it.1 - y).abs() > 0.5)
        );
        boxes.push((x, y, width));
        let ports = |count: usize, y: f64| {
            (0..count).map(move |at| (x + width * ((at as f64 + 0.5) / count as f64 - 0.5), y))
        };
        let arguments = ports(op.signature().arguments().len(), y - 0.25)
            .map(|at| node(&nodes, at))
            .collect_vec();
        let results = builder.add_edge(unsorted(&op), &arguments).unwrap();
        nodes.extend(ports(results.len(), y + 0.25).zip(results.iter().copied()));
    }
    let outputs = lines("\\node[tg output]")
        .map(|line| points(line)[0])
        .sorted_by(|a, b| a.0.total_cmp(&b.0));
    builder.finish(outputs.map(|(x, y)| node(&nodes, (x, y - 0.15))).collect_vec()).unwrap()
}

fn unsorted(op: &Op) -> Symbol {
    Symbol::new(op.name(), (op.signature().arguments().len(), op.signature().results().len()))
}

#[test]
fn the_wires_of_a_tikz_picture_give_the_graph() {
    for_all(500, |graph: &TermGraph<Op>, reach| {
        reach.graph(graph);
        let label =
            |name: &str| crate::support::OPS.into_iter().find(|op| op.name() == name).unwrap();
        let expected = graph.relabel(|_| Sort::default(), |op| Some(unsorted(op))).unwrap();
        assert_eq!(read_picture(&graph.to_tikz().unwrap(), label), expected);
    });
}

/// Points along a wire's lines and curves, from its start to its end.
fn trace(wire: &str) -> Vec<(f64, f64)> {
    let mut traced = vec![points(wire)[0]];
    for piece in wire.split("--").flat_map(|part| part.split("controls")).skip(1) {
        let corners = [vec![traced[traced.len() - 1]], points(piece)].concat();
        traced.extend((1..=200).map(|step| {
            let (t, mut corners) = (f64::from(step) / 200.0, corners.clone());
            while corners.len() > 1 {
                let between = |(a, b): ((f64, f64), (f64, f64))| {
                    (a.0 + t * (b.0 - a.0), a.1 + t * (b.1 - a.1))
                };
                corners = corners.into_iter().tuple_windows().map(between).collect();
            }
            corners[0]
        }));
    }
    traced
}

/// A bullet that a wire of another node touches, in one graph of a picture.
fn grazed_bullet(figure: &str) -> Option<&str> {
    let wires = figure.lines().filter(|line| line.contains("\\draw[tg wire]")).map(trace);
    let wires = wires.collect_vec();
    figure.lines().filter(|line| line.contains("\\node[tg node")).find(|bullet| {
        let (x, y) = points(bullet)[0];
        // The radius of a matched bullet, and half a wire.
        let touches = |point: &(f64, f64)| (point.0 - x).hypot(point.1 - y) < 0.115;
        let near = wires.iter().filter(|wire| wire.iter().any(touches)).collect_vec();
        let ends_here = |wire: &&Vec<_>| touches(&wire[0]) || touches(&wire[wire.len() - 1]);
        near.len() > 1 && !near.iter().all(ends_here)
    })
}

#[test]
fn no_tikz_wire_touches_the_bullet_of_another() {
    let planted = "\\draw[tg wire] (0,0) .. controls (1,0) and (2,0) .. (2,-1);
        \\draw[tg wire] (0.5,0) -- (0.5,-1);
        \\node[tg node] at (0.5,0) {};";
    assert!(grazed_bullet(planted).is_some());
    let check = |picture: &str| {
        for figure in picture.split("\\begin{scope}") {
            assert_eq!(grazed_bullet(figure), None, "{figure}");
        }
    };
    for_all(60, |redex: &Redex<Op>, reach| {
        let picture = TermGraphDpo::to_tikz(&redex.step().unwrap()).unwrap();
        let mut wires = picture.lines().filter(|line| line.contains("\\draw[tg wire]")).map(points);
        let swings = |wire: Vec<(f64, f64)>| wire.iter().any(|at| (at.0 - wire[0].0).abs() > 1.0);
        reach.case("a wire that swings past two places", wires.any(swings));
        check(&picture);
    });
    // Each wire swings past up to 60 bullets.
    let names = (0..60).map(|at| format!("x{at}")).collect_vec();
    let (forth, back) = (names.join(","), names.iter().rev().join(","));
    let wide = theory(&format!("graph g({forth}) {{ ({back}, {forth}) }}"));
    check(&wide.graphs()[0].to_tikz().unwrap());
}

#[test]
fn tikz_labels_stay_text_and_size_is_limited() {
    let (graph, proof) = labelled();
    for file in [graph.to_tikz().unwrap(), proof.to_tikz().unwrap()] {
        assert!(file.is_ascii() && !file.contains("\\input") && !file.contains("^^"), "{file}");
        assert_eq!(file.matches("\\end{tikzpicture}").count(), 1);
        assert_eq!(file.matches('{').count(), file.matches('}').count());
    }
    for body in [
        "f(x);".repeat(2_000),
        "let x = f(x);".repeat(2_000),
        "let y = f(x); let x = f(y); f(z);".repeat(100_000),
    ] {
        let theory = theory(&format!("op f : 1 -> 1; graph g(x, z) {{ {body} x }}"));
        assert!(matches!(theory.graphs()[0].to_tikz(), Err(WriteError::TooLargeToDraw)));
    }
}

#[test]
#[ignore = "needs LaTeX with TikZ"]
fn tikz_files_compile_alone_and_pasted() {
    let g = &mut Gen::from_size_and_seed(8, 0);
    let steps = (0..10).map(|_| TermGraphDpo::to_tikz(&Redex::<Op>::arbitrary(g).step().unwrap()));
    let (graph, proof) = labelled();
    let files: Vec<String> =
        [graph.to_tikz(), proof.to_tikz()].into_iter().chain(steps).try_collect().unwrap();
    let picture = |file: &String| {
        let lines = file.lines().skip_while(|line| !line.starts_with("\\begin{tikzpicture}"));
        lines.take_while_inclusive(|line| !line.starts_with("\\end{tikzpicture}")).join("\n")
    };
    let paper = format!(
        "\\documentclass{{article}}\\usepackage{{tikz}}\\tikzset{{tg/.style={{tg box/.append style=red}}}}\n\
         \\begin{{document}}\n{}\n\\end{{document}}\n",
        files.iter().map(picture).join("\n\n")
    );
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    for file in [&files[0], &files[1], &files[2], &paper] {
        std::fs::write(folder.join("picture.tex"), file).unwrap();
        let mut command = Command::new("pdflatex");
        command
            .args(["-interaction=nonstopmode", "-halt-on-error", "picture.tex"])
            .current_dir(folder);
        let is_compiled = command.output().expect("pdflatex is installed").status.success();
        let log = std::fs::read(folder.join("picture.log")).unwrap();
        let log = String::from_utf8_lossy(&log);
        assert!(is_compiled && !log.contains("Missing character"), "{log}");
    }
}
