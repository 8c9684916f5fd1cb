//! The law that holds a category's own way of running a program against the plain one.

use super::{Fault, Law, Violation, same};
use crate::{GsMonoidal, MorphismEq, Program, Verdict};

const A: usize = 0;
const B: usize = 1;
const C: usize = 2;

/// The morphisms that are drawn, and then `f ⊗ id_A` and `id_C ⊗ g`, which have three wires.
const OPERATIONS: [(&str, &[usize], &[usize]); 7] = [
    ("f", &[A, B], &[C]),
    ("g", &[A], &[B, C]),
    ("h", &[], &[B]),
    ("k", &[B], &[]),
    ("l", &[A, A], &[A]),
    ("f ⊗ id", &[A, B, A], &[C, A]),
    ("id ⊗ g", &[C, A], &[C, B, C]),
];

/// A program as text, its inputs, its layers and its outputs.
type Wiring =
    (&'static str, &'static [usize], &'static [(usize, &'static [usize])], &'static [usize]);

/// Each meets a case that a faster way can get wrong. None is over four wires wide, which dense
/// matrices can still afford.
const WIRINGS: [Wiring; 14] = [
    ("() ↦ ()", &[], &[], &[]),
    ("(a, b, c) ↦ (c, a, c)", &[A, B, C], &[], &[2, 0, 2]),
    ("(b, c, a) ↦ (f(a, b), c)", &[B, C, A], &[(0, &[2, 0])], &[3, 1]),
    ("(a, b) ↦ (b, f(a, b), a)", &[A, B], &[(0, &[0, 1])], &[1, 2, 0]),
    ("a ↦ let (b, c) = g(a); (c, a, b)", &[A], &[(1, &[0])], &[2, 0, 1]),
    ("a ↦ let (b, _) = g(a); f(a, b)", &[A], &[(1, &[0]), (0, &[0, 1])], &[3]),
    ("c ↦ let b = h; k(b); h; (b, b)", &[C], &[(2, &[]), (3, &[1]), (2, &[])], &[1, 1]),
    ("a ↦ l(l(a, a), a)", &[A], &[(4, &[0, 0]), (4, &[1, 0])], &[2]),
    ("(a, b) ↦ k(b); g(a); ()", &[A, B], &[(3, &[1]), (1, &[0])], &[]),
    ("(a, b, a') ↦ (f ⊗ id)(a', b, a)", &[A, B, A], &[(5, &[2, 1, 0])], &[3, 4]),
    ("(a, b) ↦ (f ⊗ id)(a, b, a)", &[A, B], &[(5, &[0, 1, 0])], &[2, 3]),
    ("(a, c) ↦ (id ⊗ g)(c, a)", &[A, C], &[(6, &[1, 0])], &[2, 3, 4]),
    ("(a, b) ↦ (b, b, b)", &[A, B], &[], &[1, 1, 1]),
    ("() ↦ (h, h)", &[], &[(2, &[]), (2, &[])], &[0, 1]),
];

pub(super) fn run_agrees<G: GsMonoidal + MorphismEq>(c: &G) -> Law<'_, G> {
    let text = ("run_agrees", "run(program) = program.run_plainly()");
    Law::monoidal(c, text, &["A", "B", "C"], &OPERATIONS[..5], |objects, drawn| {
        let wide = [
            c.tensor(drawn[0].clone(), c.identity(&objects[A])?)?,
            c.tensor(c.identity(&objects[C])?, drawn[1].clone())?,
        ];
        let pick = |positions: &[usize]| -> Vec<G::Object> {
            positions.iter().map(|&position| objects[position].clone()).collect()
        };
        let mut verdict = Verdict::Proved;
        for (text, inputs, layers, outputs) in WIRINGS {
            let mut program: Program<G> = Program::new(pick(inputs));
            for (morphism, (_, arguments, results)) in drawn.iter().chain(&wide).zip(OPERATIONS) {
                program.declare(c, morphism.clone(), &pick(arguments), &pick(results))?;
            }
            for &(operation, arguments) in layers {
                program.apply(operation, arguments)?;
            }
            program.set_outputs(outputs.to_vec())?;
            let mut outcome = same(c, c.run(&program)?, program.run_plainly(c)?);
            if let Err(Fault(Violation::Unequal { difference, .. })) = &mut outcome {
                *difference = format!("for the program {text}\n{difference}").trim_end().to_owned();
            }
            verdict = verdict.and(outcome?);
        }
        Ok(verdict)
    })
}
