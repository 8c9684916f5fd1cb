//! The law that holds a category's own way of running a program against the plain one.

use super::{Fault, Law, Violation, same};
use crate::{GsMonoidal, MorphismEq, Program, Verdict};

const A: usize = 0;
const B: usize = 1;
const C: usize = 2;

/// `f : A ⊗ B → C`, `g : A → B ⊗ C`, `h : I → B`, `k : B → I` and `l : A ⊗ A → A`.
const OPERATIONS: [(&[usize], &[usize]); 5] =
    [(&[A, B], &[C]), (&[A], &[B, C]), (&[], &[B]), (&[B], &[]), (&[A, A], &[A])];

/// A program as text, its inputs, its layers and its outputs.
type Wiring =
    (&'static str, &'static [usize], &'static [(usize, &'static [usize])], &'static [usize]);

/// Each meets a case that a faster way can get wrong. None is over four wires wide, which dense
/// matrices can still afford.
const WIRINGS: [Wiring; 9] = [
    ("() ↦ ()", &[], &[], &[]),
    ("(a, b, c) ↦ (c, a, c)", &[A, B, C], &[], &[2, 0, 2]),
    ("(b, c, a) ↦ (f(a, b), c)", &[B, C, A], &[(0, &[2, 0])], &[3, 1]),
    ("(a, b) ↦ (b, f(a, b), a)", &[A, B], &[(0, &[0, 1])], &[1, 2, 0]),
    ("a ↦ let (b, c) = g(a); (c, a, b)", &[A], &[(1, &[0])], &[2, 0, 1]),
    ("a ↦ let (b, _) = g(a); f(a, b)", &[A], &[(1, &[0]), (0, &[0, 1])], &[3]),
    ("c ↦ let b = h; k(b); h; (b, b)", &[C], &[(2, &[]), (3, &[1]), (2, &[])], &[1, 1]),
    ("a ↦ l(l(a, a), a)", &[A], &[(4, &[0, 0]), (4, &[1, 0])], &[2]),
    ("(a, b) ↦ k(b); g(a); ()", &[A, B], &[(3, &[1]), (1, &[0])], &[]),
];

pub(super) fn run_agrees<G: GsMonoidal + MorphismEq>(c: &G) -> Law<'_, G> {
    let ends = [(4, C), (A, 5), (3, B), (B, 3), (6, A)];
    let text = ("run_agrees", "run(program) = program.run_plainly()");
    let mut law = Law::new(c, text, ends, |objects: &[G::Object; 3], morphisms| {
        let pick = |positions: &[usize]| -> Vec<G::Object> {
            positions.iter().map(|&position| objects[position].clone()).collect()
        };
        let mut verdict = Verdict::Proved;
        for (text, inputs, layers, outputs) in WIRINGS {
            let mut program: Program<G> = Program::new(pick(inputs));
            for (morphism, (arguments, results)) in morphisms.iter().zip(OPERATIONS) {
                program.declare(c, morphism.clone(), &pick(arguments), &pick(results))?;
            }
            for &(operation, arguments) in layers {
                program.apply(operation, arguments)?;
            }
            program.set_outputs(outputs.to_vec())?;
            let mut outcome = same(c, c.run(&program)?, program.run_plainly(c)?);
            if let Err(Fault(Violation::Unequal { difference, .. })) = &mut outcome {
                *difference = format!("for the program {text}\n{difference}");
            }
            verdict = verdict.and(outcome?);
        }
        Ok(verdict)
    });
    law.derive = |c, objects| {
        let tensor = |a: usize, b: usize| c.tensor_objects(&objects[a], &objects[b]);
        vec![c.unit(), tensor(A, B), tensor(B, C), tensor(A, A)]
    };
    law
}
