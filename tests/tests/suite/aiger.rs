//! Reading and writing AIGER.

use tgdpo::formats::{Aiger, ReadError, ReadErrorKind, Source, WriteError, write_aiger};
use tgdpo::prelude::*;

use crate::support::{Seed, for_all, graph, shuffled, theory};

fn read(bytes: impl Into<Vec<u8>>) -> Result<NamedGraph, ReadError> {
    Theory::read([Source::new("circuit.AIG", bytes)]).map(|theory| theory.graphs()[0].clone())
}

fn write(circuit: &NamedGraph, form: Aiger) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_aiger(&mut bytes, circuit, form).unwrap();
    bytes
}

fn circuit(parameters: &str, body: &str) -> TermGraph {
    let gates = "pure op and : 2 -> 1; pure op not : 1 -> 1; pure op false : 0 -> 1;";
    graph(&theory(&format!("{gates} graph main({parameters}) {{ {body} }}")), "main")
}

#[test]
fn circuits_read_as_the_specification_has_them() {
    for (bytes, parameters, body) in [
        (&b"aag 0 0 0 0 0\n"[..], "", ""),
        (b"aig 0 0 0 0 0 0 0 0 0\nc", "", ""),
        (b"aag 0 0 0 3 0\n0\n1\n1", "", "let no = false; let yes = not(no); (no, yes, yes)"),
        (b"aag 2000000000 2 0 1 0\r\n90\r\n4\r\n5\r\nc\r\n\xe9\r\n", "unused, x", "not(x)"),
        (
            b"\xef\xbb\xbfaag 9 1 0 2 2 0\n2\n18\n3\n18 3 9\n8 2 3\n",
            "x",
            "let n = not(x); (and(n, not(and(x, n))), n)",
        ),
        // A distance of 10 is a line feed, and one of 128 takes two bytes.
        (b"aig 6 5 0 1 1\n12\n\x0a\x00", "a, b, c, d, e", "and(a, a)"),
        (
            b"aig 65 64 0 1 1\n130\n\x80\x01\x02cn\x00",
            &format!("a{}", ", _".repeat(63)),
            "and(a, false)",
        ),
    ] {
        assert_eq!(
            *read(bytes).unwrap().graph(),
            circuit(parameters, body),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn a_circuit_keeps_its_function_and_names() {
    let bits = Interpretation::new(
        Functions::exhaustive([false, true]),
        |_| 1,
        |gate: &Symbol| {
            Some(match gate.as_str() {
                "and" => Function::new(|[a, b]| [a && b]),
                "not" => Function::new(|[a]: [bool; 1]| [!a]),
                _ => Function::new(|[]| [false]),
            })
        },
    );
    for_all(200, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (inputs, outputs, gates) = (below(g, 4), below(g, 4), below(g, 3) * below(g, 60));
        let mut text = format!("aag {} {inputs} 0 {outputs} {gates}\n", inputs + gates);
        text.extend((1..=inputs).map(|variable| format!("{}\n", 2 * variable)));
        text.extend((0..outputs).map(|_| format!("{}\n", below(g, 2 * (inputs + gates + 1)))));
        for result in shuffled(g, gates).into_iter().map(|gate| 2 * (inputs + gate + 1)) {
            text += &format!("{result} {} {}\n", below(g, result), below(g, result));
        }
        let names = (inputs > 0 && outputs > 0).then_some(["a [0]", "é"]);
        text.extend(
            names.map(|[input, output]| format!("o{} {output}\ni0 {input}\n", outputs - 1)),
        );
        reach.case("names", names.is_some());
        reach.case("long distances", gates > 70);

        let original = read(text).unwrap();
        let [ascii, binary] =
            [Aiger::Ascii, Aiger::Binary].map(|form| read(write(&original, form)).unwrap());
        assert_eq!(ascii, original);
        assert_eq!(bits.compare(binary.graph(), original.graph()), Ok(Verdict::Proved));
        assert_eq!(
            binary.input_name(0).zip(binary.output_name(outputs.max(1) - 1)).map(<[_; 2]>::from),
            names
        );
    });
}

#[test]
fn bad_circuits_are_refused_by_name() {
    use ReadErrorKind::*;
    for (bytes, kind, words) in [
        (&b""[..], Syntax, "`aig` or `aag`"),
        (b"aag 1 0 1 0 0\n2 3\n", Unsupported, "latches"),
        (b"aag 1 1 0 0 0 1\n2\n2\n", Unsupported, "bad-state"),
        (b"aag 1 1 0 0 0 0 1\n2\n2\n", Unsupported, "invariant constraints"),
        (b"aag 1 1 0 0 0 0 0 1\n", Unsupported, "justice"),
        (b"aag 1 1 0 0 0 0 0 0 1\n", Unsupported, "fairness"),
        (b"aig 4000000000 4000000000 0 0 0\n", Limit, "too many"),
        (b"aig 9000000 9000000 0 0 0\n", Limit, "for a file this short"),
        (b"aig 9000000 0 0 0 9000000\n", Syntax, "truncated"),
        (b"aag 0 0 0 9000000 0\n", Syntax, "truncated"),
        (b"aag 2 0 0 0 2\n2 4 0\n4 3 1\n", Cycle, "cycle"),
        (b"aig 1 0 0 0 1\n\x00\x00", Cycle, "cycle"),
        (b"aig 1 0 0 0 1\n\x03\x00", Undefined, "below 0"),
        (b"aig 1 0 0 0 1\n\xff\xff\xff\xff\xff\x01", Syntax, "too long"),
        (b"aig 1 0 0 0 1\r\n\x01\x00", Syntax, "line ends are converted"),
        (b"aig 2 1 0 0 0\n", Syntax, "largest variable"),
        (b"aag 2 1 0 1 0\n2\n4\n", Undefined, "neither an input nor a gate"),
        (b"aag 1 1 0 1 0\n2\n4\n", Undefined, "too large"),
        (b"aag 2 2 0 0 0\n2\n2\n", Conflict, "already defined"),
        (b"aag 1 1 0 0 0\n3\n", Syntax, "even"),
        (b"aag 1 1 0 0 0\n2\ni1 x\n", Undefined, "no input 1"),
        (b"aag 2 1 0 0 0\n2\n4 2 2\n", Syntax, "expected the name"),
        (b"aig2 1 1 0 0 0\n", Syntax, "compact form"),
        (b"\x1f\x8b\x08", Encoding, "gzip"),
    ] {
        let error = read(bytes).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn every_cut_through_the_gates_is_an_error() {
    let whole =
        write(&NamedGraph::new("main", circuit("a, b", "and(not(and(a, b)), a)")), Aiger::Binary);
    assert!(read(whole.clone()).is_ok());
    assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()));
}

#[test]
fn other_operations_are_named_and_nothing_is_written() {
    let theory = theory("op xor : 2 -> 1; op and : 3 -> 1; graph main(a) { xor(a, and(a, a, a)) }");
    let mut bytes = Vec::new();
    let error = write_aiger(&mut bytes, &theory.graphs()[0], Aiger::Binary).unwrap_err();
    assert!(
        matches!(error, WriteError::NotACircuit(names) if names == ["and", "xor"])
            && bytes.is_empty()
    );
}
