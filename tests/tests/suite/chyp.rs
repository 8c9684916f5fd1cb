//! Chyp's files: their terms, their tactics, their imports and their faults.

use std::path::Path;

use itertools::Itertools;
use tgdpo::formats::{ReadError, ReadErrorKind, Source};
use tgdpo::prelude::*;

use crate::proofs::assert_linked;
use crate::support::{Seed, for_all, graph, shuffled, theory};

const MONOID: &str = "gen m : 2 -> 1 \"ffdddd\" \"000000\" gen u : 0 -> 1
rule assoc : m * id ; m == id * m ; m   # Line ends mean nothing.
rule unit : u * id ; m = id\n";

fn read(text: &str) -> Result<Theory, ReadError> {
    Theory::read([Source::new("test.chyp", text)])
}

/// For each theorem, the number of its steps, or the line where it fails and why.
fn results(theory: &Theory) -> Vec<Result<usize, (usize, String)>> {
    let results = theory.prove(|prover| prover).map(|(theorem, result)| {
        let proof = result.map_err(|why| (why.line(), why.message().to_owned()))?;
        assert_eq!((proof.left(), proof.right()), (theorem.first().graph(), theorem.last()));
        assert_linked(&proof);
        for used in proof.steps().iter().map(|step| step.equation()) {
            let (name, left) =
                (used.name(), if used.is_reversed() { used.right() } else { used.left() });
            let stated = theory.theorem(name).map(|it| it.first().graph());
            assert_eq!(theory.equation(name).map(Equation::left).or(stated), Some(left));
        }
        Ok(proof.steps().len())
    });
    results.collect()
}

/// The text starts in line 4.
fn in_monoid(text: &str) -> Vec<Result<usize, (usize, String)>> {
    results(&read(&format!("{MONOID}{text}")).unwrap_or_else(|error| panic!("{error}")))
}

#[track_caller]
fn assert_fails(result: &Result<usize, (usize, String)>, line: usize, words: &str) {
    assert!(matches!(result, Err((at, why)) if *at == line && why.contains(words)), "{result:?}");
}

#[test]
fn terms_have_the_sorts_that_they_are_composed_with() {
    let chyp = read(
        "gen f : A * B^7 * u^1 -> u^2  gen k : None -> A^1
         let turn = sw[2, 0, 1]
         let a = id * sw ; f
         let b = id0 * (id * (id * k)) ; turn ; f
         let c = id[A] * sw[B * C]
         let d = sw[A * B * u][1, 2, 0]",
    );
    let expected = theory(
        r#"sort A, B, C, "B^7", "u^2"; op f : (A, "B^7", _) -> "u^2"; op k : () -> A;
           graph turn(x, y, z) { (z, x, y) }
           graph a(x, y, z) { f(x, z, y) }
           graph b(y, z) { f(k, y, z) }
           graph c(x: A, y: B, z: C) { (x, z, y) }
           graph d(x: A, y: B, z) { (y, z, x) }"#,
    );
    let chyp = chyp.unwrap();
    for named in expected.graphs() {
        assert_eq!(graph(&chyp, named.name()), *named.graph());
    }
    let other_side = read("gen f : A -> A rule r : id = f").unwrap();
    assert_eq!(other_side.equations()[0].left().input_sorts(), [Sort::new("A")]);
}

#[test]
fn each_tactic_gives_checked_steps() {
    let proved = in_monoid(
        "def three = m * id ; m
         rewrite same : u * id ; m = (u * id0) * id ; m = u * id ; sw ; sw ; m by refl
         rewrite grow : m = u * m ; m by -unit = u * id * id ; m * id ; m by rule(-assoc)
         rewrite folded : u * id * id ; three = m by simp(unit)
         rewrite step : three = id * m ; m by simp(+nodefs, three_def, assoc)
         rewrite inside : three * id ; m = id * id * m ; id * m ; m by simp(step, assoc)
         show grow
         lemma goal : u * u * id ; three = u * id ; m proof
           rewrite RHS = id by unit
           rewrite LHS = u * u * id ; m * id ; m by three_def
           apply unit
           rewrite LHS = RHS by unit
           apply refl
         qed
         proposition both : u * id ; m = u * u * id ; three proof apply simp(unit) qed",
    );
    assert_eq!(proved.iter().flatten().count(), 7, "{proved:?}");
    assert_eq!(proved[..4], [Ok(0), Ok(2), Ok(2), Ok(2)]);
}

#[test]
fn simp_unfolds_definitions_in_its_rules_too() {
    let [unfolded, folded] = in_monoid(
        "def two = u * u ; m  rule idle : two = u
         rewrite a : u * u ; m = u by simp(idle)
         rewrite b : u * u ; m = u by simp(idle, +nodefs)",
    )
    .try_into()
    .unwrap();
    assert_eq!(unfolded, Ok(2));
    assert_fails(&folded, 6, "different diagrams: `u * u ; m` and `u`");
}

#[test]
fn simp_stops_unless_its_bound_is_lifted() {
    let doubled = (1..=10).map(|n| format!("let f{n} = f{0} ; f{0}", n - 1)).join(" ");
    let [bounded, unbounded, endless] = in_monoid(&format!(
        "gen f0 : 1 -> 1 {doubled} rule idle : f0 = id
         rewrite a : f10 = id by simp(idle)
         rewrite b : f10 = id by simp(idle, +nobound)
         rewrite c : u = u * u ; m by simp(-unit)"
    ))
    .try_into()
    .unwrap();
    assert_fails(&bounded, 5, "different diagrams");
    assert_eq!(unbounded, Ok(1024));
    assert_fails(&endless, 7, "different diagrams");
}

#[test]
fn a_false_step_fails_at_its_line_and_proves_nothing_later() {
    let failed = in_monoid(
        "rewrite commutes : m
           = u * m ; m by -unit
           = sw ; m by unit
         rewrite later : m = sw ; m by commutes
         rewrite direction : m = u * m ; m by unit
         rewrite two_steps : u * u * id ; id * m ; m = id by unit
         rewrite no_tactic : u * id ; m = id
         theorem open : m = sw ; m proof
           apply simp(assoc)
         qed
         theorem unproved : m = sw ; m
         theorem nowhere : m = sw ; m proof apply assoc qed",
    );
    let expected = [
        (6, "no step of `unit` was found from `u * m ; m` to `sw ; m`"),
        (7, "`commutes`, which is not proved"),
        (8, "one leads back"),
        (9, "no step"),
        (10, "different diagrams"),
        (13, "the proof ends"),
        (14, "the proof ends"),
        (15, "matches nowhere"),
    ];
    failed
        .iter()
        .zip_eq(expected)
        .for_each(|(result, (line, words))| assert_fails(result, line, words));
}

#[test]
fn the_term_for_a_hole_reads_back_and_checks() {
    let boxes =
        [("m", 2, 1), ("u", 0, 1), ("n", 1, 2), ("v", 1, 0), ("(u * u)", 0, 2), ("x", 0, 0)];
    for_all(200, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (mut term, mut width) = ("m * id ; m".to_owned(), 1);
        for _ in 0..below(g, 6) {
            let &(name, takes, gives) = g.choose(&boxes).unwrap();
            if takes <= width {
                width = width - takes + gives;
                term += &format!(" ; {name}{}", " * id".repeat(width - gives));
                if width > 1 {
                    term += &format!(" ; sw[{}]", shuffled(g, width).iter().join(", "));
                }
            }
        }
        let tactic = *g.choose(&["assoc", "-unit", "simp(assoc)", "refl"]).unwrap();
        let link = |to: &str| {
            in_monoid(&format!(
                "gen n : 1 -> 2 gen v : 1 -> 0 gen x : 0 -> 0 rewrite r : {term} = {to} by {tactic}"
            ))
            .remove(0)
        };
        let (_, message) = link("?").unwrap_err();
        let found = message.strip_prefix("the `?` can be `").unwrap().trim_end_matches('`');
        reach.case("a permutation", found.contains("sw["));
        reach.case("no outputs", width == 0);
        assert!(link(found).is_ok(), "{found}");
    });
}

fn read_folder(folder: &Path, files: &[(&str, &str)]) -> Result<Theory, ReadError> {
    for (name, text) in files {
        std::fs::write(folder.join(format!("{name}.chyp")), text).unwrap();
    }
    Theory::read([Source::open(folder.join(format!("{}.chyp", files[0].0)))?])
}

#[test]
fn an_import_renames_and_replaces_and_its_theorems_are_checked() {
    let folder = tempfile::tempdir().unwrap();
    let lemmas = "import monoid import monoid
                  rewrite twice : u * u ; m = u by unit
                  rewrite wrong : m = sw ; m";
    let main = "gen p : 2 -> 1
                import lemmas as L(m = sw ; p)
                rewrite r : L.u * L.u ; p = L.u by L.twice
                rewrite s : p = sw ; p by L.wrong";
    let files = [("main", main), ("lemmas", lemmas), ("monoid", MONOID)];
    let theory = read_folder(folder.path(), &files).unwrap();
    assert_eq!(theory.operations().iter().map(Symbol::as_str).collect_vec(), ["p", "L.u"]);
    let [twice, wrong, r, s] = results(&theory).try_into().unwrap();
    assert_eq!((twice, r), (Ok(1), Ok(1)));
    assert_fails(&wrong, 3, "`sw ; p` and `p`");
    assert!(theory.theorem("L.wrong").unwrap().file().ends_with("lemmas.chyp"));
    assert_fails(&s, 4, "not proved");
}

#[test]
fn a_faulty_import_is_a_clear_error() {
    let doubling =
        (0..40).map(|n| (format!("d{n}"), format!("import d{0} as A import d{0} as B", n + 1)));
    let doubling = doubling.chain([("d40".to_owned(), String::new())]).collect_vec();
    let doubling = doubling.iter().map(|(name, text)| (&**name, &**text)).collect_vec();
    type Files<'a> = &'a [(&'a str, &'a str)];
    let cases: [(Files, &str, &str); 6] = [
        (&[("a", "import b as B"), ("b", "import a")], "b.chyp:1:8", "the imports form a cycle"),
        (&[("a", "\nimport gone")], "a.chyp:2:8", "cannot import `gone`"),
        (&[("a", "import b(n = id)"), ("b", MONOID)], "a.chyp:1:10", "no generator `n`"),
        (
            &[("a", "import b(m = id)"), ("b", MONOID)],
            "b.chyp:1:5",
            "type 2 -> 1, found one of type 1 -> 1",
        ),
        (&[("a", "import b"), ("b", "gen")], "b.chyp:1:4", "expected a name"),
        (&doubling, ".chyp:1:", "too many imported bytes"),
    ];
    for (files, place, words) in cases {
        let error = read_folder(tempfile::tempdir().unwrap().path(), files).unwrap_err();
        assert!(error.to_string().contains(place) && error.message().contains(words), "{error}");
    }
}

#[test]
fn each_fault_has_its_kind_and_place() {
    use ReadErrorKind::{Conflict, Limit, Sorts, Syntax, Undefined, Unsupported};
    let doubled = (1..60).map(|n| format!("let m{n} = m{0} * m{0}", n - 1)).join(" ");
    let cases = [
        ("rule r : m <= m", Unsupported, "<="),
        ("rewrite r : m ~> m", Unsupported, "~>"),
        ("rewrite -unit : id = id", Unsupported, "rewrite -r"),
        ("let x = rd[A^2]", Unsupported, "rd"),
        ("let x = m ; m", Sorts, "gives 1, but the one after it takes 2"),
        ("let x = u ; id[A]", Sorts, "takes A"),
        ("let x = sw[0, 2]", Sorts, "each of 0 to 1"),
        ("let x = sw[A][1, 0]", Sorts, "its type has 1"),
        ("rule r : m = u", Sorts, "type 2 -> 1"),
        ("let x = (m ; id", Syntax, "`)`"),
        ("let x = m)", Syntax, "found `)`"),
        ("theorem t : m = m proof", Syntax, "`qed`"),
        ("rewrite r : m = m by simp(+fast)", Syntax, "`nodefs`"),
        ("rewrite r : m = m by r", Undefined, "no rule `r`"),
        ("rewrite r : m = m by auto(unit)", Undefined, "no tactic"),
        ("show asoc", Undefined, "no rule"),
        ("let m = u", Conflict, "already"),
        ("gen m : 1 -> 1", Conflict, "already"),
        ("gen id : 1 -> 1", Conflict, "built-in"),
        ("rewrite unit : m = m", Conflict, "already"),
        ("gen wide : 4000000000 -> 0", Limit, "too many"),
        ("gen wide : 99999999999999999999 -> 0", Limit, "too large"),
        (&format!("let m0 = m {doubled}"), Limit, "too many"),
    ];
    for (text, kind, words) in cases {
        let error = read(&format!("{MONOID}{text}")).unwrap_err();
        assert_eq!((error.kind(), error.position().unwrap().0), (kind, 4), "{error}");
        assert!(error.message().contains(words), "{error}");
    }
}

#[test]
fn deep_terms_need_no_stack_and_a_file_needs_no_name() {
    let depth = 100_000;
    let text = format!(
        "# A comment.\ngen f : 1 -> 1 let main = {}f{}",
        "f * (".repeat(depth),
        ")".repeat(depth)
    );
    assert_eq!(graph(&theory(&text), "main").edge_count(), depth + 1);
}

#[test]
fn wires_that_only_pass_through_a_rule_must_exist_but_are_not_searched_for() {
    let row = |odd: usize| (0..200).map(|at| if at == odd { "g" } else { "f" }).join(" * ");
    let [wide, narrow] = in_monoid(&format!(
        "gen f : 1 -> 1 gen g : 1 -> 1 rule r : f * id * id * id = g * id * id * id
         rewrite wide : {} = {} by r
         rewrite narrow : f * (f ; f ; f) * id = g * (f ; f ; f) * id by r",
        row(200),
        row(100)
    ))
    .try_into()
    .unwrap();
    assert_eq!(wide, Ok(1));
    assert_fails(&narrow, 6, "no step");
}
