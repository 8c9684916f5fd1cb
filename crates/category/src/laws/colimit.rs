//! The universal property of each kind of colimit.
//!
//! The cocones to mediate into are never made from the colimit itself: a colimit that glues too
//! much would pass such a test.

use super::{Fault, Law, Outcome, Violation, same};
use crate::{
    Arrow, Cocone, Coequalisers, Colimits, Coproducts, FiniteColimits, InitialObject, MorphismEq,
    PushoutComplements, Pushouts, Verdict,
};

fn legs<C: Colimits, const N: usize>(colimit: &Cocone<C>) -> Result<[C::Morphism; N], Fault> {
    colimit.legs().to_vec().try_into().map_err(|legs: Vec<C::Morphism>| {
        Fault(Violation::Undefined(format!("the colimit has {} legs, not {N}", legs.len())))
    })
}

/// `l_i ; mediate(l, c) = c_i`, and `mediate(l, l ; u) = u` for `u = id` and `u = mediate(l, c)`.
fn universal<C: Colimits + MorphismEq, const N: usize>(
    c: &C,
    colimit: &Cocone<C>,
    apex: &C::Object,
    cocone: [C::Morphism; N],
) -> Outcome {
    let mediator = c.mediate(colimit, &Cocone::new(apex.clone(), cocone.clone()))?;
    let mut verdict = same(c, c.mediate(colimit, colimit)?, c.identity(colimit.apex())?)?;
    let mut through: Vec<C::Morphism> = Vec::new();
    for (leg, wanted) in legs::<C, N>(colimit)?.into_iter().zip(cocone) {
        let composite = c.compose(leg, mediator.clone())?;
        verdict = verdict.and(same(c, composite.clone(), wanted)?);
        through.push(composite);
    }
    let again = c.mediate(colimit, &Cocone::new(apex.clone(), through))?;
    Ok(verdict.and(same(c, again, c.compose(mediator, c.identity(apex)?)?)?))
}

/// `g` if `g ; q = f ; q`, and otherwise `f`, so that no case is thrown away.
fn agreeing<C: MorphismEq>(
    c: &C,
    f: &C::Morphism,
    g: C::Morphism,
    q: &C::Morphism,
) -> Result<C::Morphism, C::Error> {
    let agrees = c.equal(&c.compose(f.clone(), q.clone())?, &c.compose(g.clone(), q.clone())?);
    Ok(if agrees { g } else { f.clone() })
}

/// The laws of [`InitialObject`].
pub fn initial_object<C: InitialObject + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    let text = ("initial_universal", "mediate(0, A) ; f = mediate(0, B), mediate(0, 0) = id");
    vec![Law::new(c, text, [(0, 1)], |[a, b], [f]| {
        let initial = c.initial()?;
        let into = |object: &C::Object| c.mediate(&initial, &Cocone::new(object.clone(), []));
        Ok(universal(c, &initial, a, [])?.and(same(c, c.compose(into(a)?, f)?, into(b)?)?))
    })]
}

/// The laws of [`Coproducts`].
pub fn coproducts<C: Coproducts + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    let text = ("coproduct_universal", "ι ; [f, g] = f, κ ; [f, g] = g, [ι, κ] = id");
    vec![Law::new(c, text, [(0, 2), (1, 2)], |[a, b, apex], [f, g]| {
        universal(c, &c.coproduct(a, b)?, apex, [f, g])
    })]
}

/// The laws of [`Coequalisers`].
pub fn coequalisers<C: Coequalisers + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    vec![
        Law::new(
            c,
            ("coequaliser_commutes", "f ; q = g ; q"),
            [(0, 1), (0, 1)],
            |[_, _], [f, g]| {
                let [q] = legs(&c.coequaliser(&f, &g)?)?;
                same(c, c.compose(f, q.clone())?, c.compose(g, q)?)
            },
        ),
        Law::new(
            c,
            ("coequaliser_universal", "q ; mediate(q, h) = h if f ; h = g ; h, mediate(q, q) = id"),
            [(0, 1), (0, 1), (1, 2)],
            |[_, _, apex], [f, g, h]| {
                universal(c, &c.coequaliser(&f, &agreeing(c, &f, g, &h)?)?, apex, [h])
            },
        ),
    ]
}

/// The laws of [`Pushouts`].
pub fn pushouts<C: Pushouts + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    vec![
        Law::new(
            c,
            ("pushout_commutes", "f ; p = g ; q"),
            [(0, 1), (0, 2)],
            |[_, _, _], [f, g]| {
                let [p, q] = legs(&c.pushout(&f, &g)?)?;
                same(c, c.compose(f, p)?, c.compose(g, q)?)
            },
        ),
        Law::new(
            c,
            ("pushout_universal", "the cocone (h ; k, k) over f and g factors once through (p, q)"),
            [(0, 1), (0, 2), (1, 2), (2, 3)],
            |[_, _, _, apex], [f, g, h, k]| {
                let g = agreeing(c, &c.compose(f.clone(), h.clone())?, g, &k)?;
                let cocone = [c.compose(h, k.clone())?, k];
                let mirrored = [cocone[1].clone(), cocone[0].clone()];
                let verdict = universal(c, &c.pushout(&f, &g)?, apex, cocone)?;
                Ok(verdict.and(universal(c, &c.pushout(&g, &f)?, apex, mirrored)?))
            },
        ),
    ]
}

/// The laws of [`FiniteColimits`], and of the four traits that follow from it.
pub fn finite_colimits<C: FiniteColimits + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    // A triangle that need not commute, a loop, and an object apart.
    const SHAPE: [(usize, usize); 4] = [(0, 1), (1, 2), (0, 2), (2, 2)];
    let arrows = |morphisms: &[C::Morphism]| -> Vec<Arrow<C::Morphism>> {
        SHAPE
            .iter()
            .zip(morphisms)
            .map(|(&(from, to), f)| Arrow::new(from, f.clone(), to))
            .collect()
    };
    let own = [
        Law::new(
            c,
            ("colimit_commutes", "f ; l_j = l_i for each arrow f from i to j"),
            SHAPE,
            move |objects: &[C::Object; 4], morphisms| {
                let legs = legs::<C, 4>(&c.colimit(objects, &arrows(&morphisms))?)?;
                SHAPE.into_iter().zip(morphisms).try_fold(Verdict::Proved, |all, ((i, j), f)| {
                    Ok(all.and(same(c, c.compose(f, legs[j].clone())?, legs[i].clone())?))
                })
            },
        ),
        Law::new(
            c,
            ("colimit_universal", "l_i ; mediate(l, c) = c_i, mediate(l, l) = id"),
            [(0, 1), (1, 2), (0, 2), (2, 4), (3, 4)],
            move |objects: &[C::Object; 5], [f, g, h, k, apart]| {
                let h = agreeing(c, &c.compose(f.clone(), g.clone())?, h, &k)?;
                let colimit = c.colimit(&objects[..4], &arrows(&[f, g.clone(), h.clone()]))?;
                let cocone = [c.compose(h, k.clone())?, c.compose(g, k.clone())?, k, apart];
                universal(c, &colimit, &objects[4], cocone)
            },
        ),
    ];
    let weaker = [initial_object(c), coproducts(c), coequalisers(c), pushouts(c)];
    weaker.into_iter().flatten().chain(own).collect()
}

/// If the category gives a complement of `Φ` and `M`, the square is a pushout.
fn complement_is_pushout<C: PushoutComplements + MorphismEq>(
    c: &C,
    phi: C::Morphism,
    m: C::Morphism,
) -> Outcome {
    let Ok((chi, xi)) = c.pushout_complement(&phi, &m) else { return Ok(Verdict::Tested(0)) };
    let pushout = c.pushout(&phi, &chi)?;
    let commutes = same(c, c.compose(phi, m.clone())?, c.compose(chi, xi.clone())?)?;
    let square = Cocone::new(c.target(&m), [m, xi]);
    let there = c.mediate(&pushout, &square)?;
    let back = c.mediate(&square, &pushout).map_err(|error| {
        let reason = format!("the complement does not glue back to the matching's target: {error}");
        Fault(Violation::Undefined(reason))
    })?;
    let ours = same(c, c.compose(back.clone(), there.clone())?, c.identity(square.apex())?)?;
    let theirs = same(c, c.compose(there, back)?, c.identity(pushout.apex())?)?;
    Ok(commutes.and(ours).and(theirs))
}

/// The laws of [`PushoutComplements`]: a complement is a pushout, whether or not the matching was
/// drawn to have one, and none that exists is refused. A case without one does not count.
pub fn pushout_complements<C: PushoutComplements + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    let own = [
        Law::new(
            c,
            ("complement_is_pushout", "(M, Ξ) is a pushout of f and Χ, for M a leg of f and g"),
            [(0, 1), (0, 2)],
            |[_, _, _], [phi, g]| {
                let [m, _] = legs(&c.pushout(&phi, &g)?)?;
                complement_is_pushout(c, phi, m)
            },
        ),
        Law::new(
            c,
            ("gluing_condition", "(g, Ξ) is a pushout of f and Χ, unless g is refused"),
            [(0, 1), (1, 2)],
            |[_, _, _], [phi, m]| complement_is_pushout(c, phi, m),
        ),
        Law::new(
            c,
            ("complement_exists", "a leg of f and g has a complement, if f and id_B have one"),
            [(0, 1), (0, 2)],
            |[_, left, _], [phi, g]| {
                // The identity always has a complement, so a refusal says that `Φ` is not monic.
                if c.pushout_complement(&phi, &c.identity(left)?).is_err() {
                    return Ok(Verdict::Tested(0));
                }
                let [m, _] = legs(&c.pushout(&phi, &g)?)?;
                c.pushout_complement(&phi, &m)?;
                Ok(Verdict::Proved)
            },
        ),
    ];
    pushouts(c).into_iter().chain(own).collect()
}
