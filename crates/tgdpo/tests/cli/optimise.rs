//! `tgr optimise`.

use std::fs;

use super::{command, finish, graph, tgr};

const RING: &str = "pure op add, mul : 2 -> 1;
    equation commute(a, b) { a * b } = { b * a }
    equation spread(a, b, c) { a * (b + c) } = { a * b + a * c }
    equation regroup(a, b, c) { (a + b) + c } = { a + (b + c) }
    graph main(a, x, y, z) { a * x + y * a + z * a }";

#[test]
fn the_proof_is_accepted_beside_the_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| finish(&mut command(folder.path(), arguments), "");
    fs::write(folder.path().join("a.tg"), RING).unwrap();
    let (status, out, err) = run("optimise a.tg --cost mul=3,add=1 --proof p.tg");
    assert_eq!((status, graph(&out, "main").edge_count()), (0, 3), "{err}");
    assert!(out.contains("graph main(a, x, y, z)") && err.contains("cost 5, from 11"), "{err}");
    let (status, out, _) = run("prove a.tg p.tg");
    assert!(status == 0 && out.starts_with("theorem main_optimised: proved in"), "{out}");
}

#[test]
fn neither_an_input_nor_the_result_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| finish(&mut command(folder.path(), arguments), "");
    fs::write(folder.path().join("a.tg"), RING).unwrap();
    for arguments in ["optimise a.tg --proof ./a.tg", "optimise a.tg -o b.tg --proof ./b.tg"] {
        let (status, _, err) = run(arguments);
        assert!(status == 2 && err.contains("would overwrite"), "{err}");
    }
    let (status, out, _) = run("optimise a.tg --max-steps 1000 -o no-circuit.aig");
    assert_eq!((status, graph(&out, "main").inputs().len()), (2, 4));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_limit_is_a_success_and_threads_change_nothing() {
    let [one, four] =
        [1, 4].map(|n| tgr(&format!("optimise - --seed 3 --max-steps 50000 --threads {n}"), RING));
    assert!(one.0 == 0 && one.2.contains("--max-steps"), "{one:?}");
    assert_eq!(one, four);
}

#[test]
fn a_faulty_cost_is_refused() {
    for (cost, says) in [("mull=1", "no operation"), ("mul=-1", "whole number"), ("fast", "depth")]
    {
        let (status, _, err) = tgr(&format!("optimise - --cost {cost}"), RING);
        assert!(status == 2 && err.contains(says), "{err}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_writes_the_best_so_far() {
    let folder = tempfile::tempdir().unwrap();
    let long = format!("{RING} graph long(a, t) {{ {} t }}", "let t = a * t + a * a;".repeat(5000));
    fs::write(folder.path().join("a.tg"), &long).unwrap();
    let arguments = "optimise a.tg --graph long --max-seconds 600 -o b.tg";
    let child = command(folder.path(), arguments).spawn().unwrap();
    let is_caught = || {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u128::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    while !is_caught() {
        std::thread::yield_now();
    }
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let done = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&done.stderr).contains("was interrupted"), "{done:?}");
    let best = graph(&fs::read_to_string(folder.path().join("b.tg")).unwrap(), "long");
    assert!(best.edge_count() <= graph(&long, "long").edge_count());
}
