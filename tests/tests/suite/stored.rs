//! The `serde` format: what loads, and what must not.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tgdpo::prelude::*;
use tgdpo::reasoning::{ProofError, StoredProof};

use crate::proofs::assert_linked;
use crate::support::{Op, Seed, for_all, graph, renumbered, theory};

fn again<T: DeserializeOwned>(value: &impl Serialize) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

fn refusal<T: DeserializeOwned>(value: Value) -> String {
    serde_json::from_value::<T>(value).err().expect("it loads").to_string()
}

#[test]
fn graphs_rules_equations_and_proofs_load_as_they_were() {
    for_all(200, |(redex, seed): &(Redex<Op>, Seed), reach| {
        let graph = renumbered(redex.graph(), &mut seed.generator());
        reach.graph(&graph);
        assert_eq!(*again::<TermGraph<Op>>(&graph), *graph);

        let rule: Rule<Op> = again(&redex.rule().clone().injective());
        assert!(rule.is_injective());
        assert_eq!(again::<Rule<Op>>(redex.rule()).is_injective(), redex.rule().is_injective());
        let equation = Equation::try_from(redex.rule()).unwrap();
        assert_eq!(Equation::try_from(&rule).unwrap(), equation);
        assert_eq!(again::<Equation<Op>>(&equation.reversed()), equation.reversed());

        let mut proof = Proof::new(graph);
        proof.rewrite(redex).unwrap();
        let proof = proof.reversed();
        let loaded = again::<StoredProof<Op>>(&proof).check(&[equation]).unwrap();
        assert_eq!(json!(loaded), json!(proof));
    });
}

fn pad() -> Theory {
    theory(
        "sort Bit; discardable op coin : () -> Bit; pure op xor : (Bit, Bit) -> Bit; op log : (Bit, _) -> ();
         rule cancel(a, b) { xor(xor(a, b), b) } => { a }
         equation uniform(a) { xor(a, coin) } = { coin }
         graph ideal(m, n) { log(m, n); (coin, m) }
         graph real(m, n) { log(m, n); let k = coin; let s = xor(m, k); (s, xor(s, k)) }",
    )
}

fn equations(pad: &Theory) -> [Equation; 2] {
    [(&pad.rules()[0]).try_into().unwrap(), pad.equations()[0].clone()]
}

/// This file must load in every later release. A new version gets a file of its own.
fn version_1() -> Value {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/stored/version-1.json");
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

#[test]
fn version_1_loads() {
    let (pad, stored) = (pad(), version_1());
    assert_eq!(again::<TermGraph>(&stored["graph"]), graph(&pad, "real"));
    assert_eq!(Equation::try_from(&again::<Rule>(&stored["rule"])).unwrap(), equations(&pad)[0]);
    assert_eq!(again::<Equation>(&stored["equation"]), equations(&pad)[1]);
    let proof = again::<StoredProof>(&stored["proof"]).check(&equations(&pad)).unwrap();
    assert_eq!((proof.left(), proof.right()), (&graph(&pad, "ideal"), &graph(&pad, "real")));
    assert_linked(&proof);
}

#[test]
fn what_a_constructor_refuses_does_not_load() {
    let changed = |item: &str, pointer: &str, new: Value| {
        let mut value = version_1()[item].take();
        *value.pointer_mut(pointer).unwrap() = new;
        value
    };
    let graph = |pointer, new| refusal::<TermGraph>(changed("graph", pointer, new));
    assert!(graph("/version", json!(2)).contains("version 2, but this tgdpo reads 1"));
    assert!(graph("/edges/0/0", json!(9)).contains("no label 9"));
    assert!(graph("/outputs/0", json!(u32::MAX)).contains("no node"));
    assert!(graph("/edges/2/1/0", json!(4)).contains("cycle"));
    assert!(graph("/nodes/0", json!(null)).contains("expected"));
    let bare = changed("rule", "/left/outputs/0", json!(0));
    assert!(refusal::<Rule>(bare).contains("is one of its inputs"));
    let narrow = changed("equation", "/left/outputs", json!([]));
    assert!(refusal::<Equation>(narrow).contains("but the right side"));
    assert!(refusal::<StoredProof>(changed("proof", "/version", json!(0))).contains("version 0"));
}

#[test]
fn a_rule_with_a_closure_is_not_stored() {
    let rule = Rule::computed("fold", pad().rules()[0].left().clone(), |_| None);
    assert!(
        serde_json::to_string(&rule.unwrap())
            .unwrap_err()
            .to_string()
            .contains("`fold` holds a closure")
    );
}

/// The pointer to each number, string, flag and null in `value`.
fn leaves(value: &Value, at: String) -> Vec<String> {
    match value {
        Value::Array(all) => {
            all.iter().enumerate().flat_map(|(key, it)| leaves(it, format!("{at}/{key}"))).collect()
        }
        Value::Object(all) => {
            all.iter().flat_map(|(key, it)| leaves(it, format!("{at}/{key}"))).collect()
        }
        _ => vec![at],
    }
}

#[test]
fn no_single_change_to_a_proof_loads() {
    let (honest, equations) = (version_1()["proof"].take(), equations(&pad()));
    let (pointers, mut refused_by_the_checker) = (leaves(&honest, String::new()), 0);
    for pointer in &pointers {
        let mut tampered = honest.clone();
        let leaf = tampered.pointer_mut(pointer).unwrap();
        *leaf = match leaf.take() {
            Value::Bool(flag) => json!(!flag),
            Value::Number(number) => json!(number.as_u64().unwrap() ^ 1),
            _ => json!("other"),
        };
        if let Ok(stored) = serde_json::from_value::<StoredProof>(tampered) {
            assert!(stored.check(&equations).is_err(), "{pointer}");
            refused_by_the_checker += 1;
        }
    }
    assert!(refused_by_the_checker > 40, "{refused_by_the_checker} of {}", pointers.len());
}

#[test]
fn a_proof_cannot_bring_its_own_equations_or_laws() {
    let (pad, stored) = (pad(), again::<StoredProof>(&version_1()["proof"]));
    let [cancel, uniform] = equations(&pad);
    let trivial = Equation::new("uniform", uniform.left().clone(), uniform.left().clone()).unwrap();
    let unknown = ProofError::UnknownEquation("uniform".into());
    assert_eq!(stored.check(&[cancel, trivial]).unwrap_err(), unknown);

    let forged = theory("sort Bit; pure op coin : () -> Bit; graph a() { (coin, coin) }");
    let two_coins = graph(&forged, "a");
    let proof = Proof::new(two_coins.shared()).then(Proof::new(two_coins)).unwrap();
    let refused = again::<StoredProof>(&proof).check(&[uniform]).unwrap_err();
    assert_eq!(refused, ProofError::OtherLaws("coin".into()));
}
