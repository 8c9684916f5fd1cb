//! `--share`.

use std::fs;

use super::{command, finish, graph, tgr};

const TWINS: &str = "pure op sub : 2 -> 1; pure op f : 1 -> 1; op coin : 0 -> 1;
    rule same(x) { x - x } => { 0 }
    graph main(a) { (f(a) - f(a), coin - coin) }
    graph expected(a) { (0, coin - coin) }";

#[test]
fn equal_pure_edges_match_a_repeated_input_and_coins_do_not() {
    assert_eq!(graph(&tgr("rewrite -", TWINS).1, "main"), graph(TWINS, "main"));
    for flags in ["--share", "--share --verify --explain"] {
        let (status, out, _) = tgr(&format!("rewrite - {flags}"), TWINS);
        assert_eq!((status, graph(&out, "main")), (0, graph(TWINS, "expected")));
    }
    assert!(!tgr("steps -", TWINS).1.contains("step_1"));
    let steps = tgr("steps - --share", TWINS).1;
    assert!(graph(&steps, "step_1") == graph(TWINS, "expected") && !steps.contains("step_2"));
}

#[test]
fn equality_uses_only_the_laws_that_both_files_declare() {
    let folder = tempfile::tempdir().unwrap();
    let twice = "op f : 1 -> 1; graph a(x) { (f(x), f(x)) }";
    let once = "op f : 1 -> 1; graph b(x) { let y = f(x); (y, y) }";
    for (laws, flag, status) in [
        (["pure", "pure"], "", 1),
        (["pure", "pure"], " --share", 0),
        (["discardable", "discardable"], " --share", 1),
        (["pure", ""], " --share", 2),
    ] {
        fs::write(folder.path().join("a.tg"), format!("{} {twice}", laws[0])).unwrap();
        let mut equal = command(folder.path(), &format!("equal a.tg -{flag}"));
        assert_eq!(finish(&mut equal, &format!("{} {once}", laws[1])).0, status, "{laws:?}{flag}");
    }
}
