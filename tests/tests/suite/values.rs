//! A function keeps only the values that it will read again.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tgdpo::prelude::*;

use crate::support::{graph, theory};

/// The most values that exist while an operation runs. Each is a clone of one `Arc`.
fn most_alive(body: &str) -> usize {
    let text = format!("op f : 1 -> 1; op g : 2 -> 1; op h : 1 -> 2; graph main(x) {{ {body} }}");
    let most = Arc::new(AtomicUsize::new(0));
    let gauge = most.clone();
    let meaning = move |op: &Symbol| {
        let (signature, gauge) = (op.signature(), gauge.clone());
        let results = signature.results().len();
        let run = move |values: &[Arc<()>]| {
            gauge.fetch_max(Arc::strong_count(&values[0]), Ordering::Relaxed);
            vec![values[0].clone(); results]
        };
        Function::from_slices(signature.arguments().len(), results, run).ok()
    };
    let model = Interpretation::new(Functions::sampled([]), |_| 1, meaning);
    let function = model.interpret(&graph(&theory(&text), "main")).unwrap();
    assert_eq!(function.call(&[Arc::new(())]).unwrap().len(), 1);
    most.load(Ordering::Relaxed)
}

#[test]
fn values_are_dropped_at_their_last_use() {
    for step in [
        "let k = g(k, x); let t = g(t, k);",
        "let (t, _) = h(t); f(t);",
        "let (k, t) = (t, g(k, t));",
        // A fast chain and a slow one, which only the written order keeps in step.
        "let k = f(k); let t = f(f(f(g(t, k)))); g(k, f(t));",
        "let k = f(f(f(k))); let t = g(t, k); let x = g(f(f(f(f(f(x))))), k); f(x);",
    ] {
        let most = most_alive(&format!("let (k, t) = (x, x); {} t", step.repeat(500)));
        assert!(most <= 8, "{most} values at once for {step}");
    }
    let all: String = (0..100).map(|n| format!("let y{} = f(y{n});", n + 1)).collect();
    let back: String = (0..100).rev().map(|n| format!("let y100 = g(y100, y{n});")).collect();
    assert!(most_alive(&format!("let y0 = x; {all} {back} y100")) > 100);
}
