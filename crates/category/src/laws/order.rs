//! The laws of an order on morphisms.

use super::{Law, Outcome, refined};
use crate::{MorphismOrder, StrictMonoidal, Verdict};

/// The conclusion, if each of the morphisms is refined by the next.
fn given<C: MorphismOrder>(
    c: &C,
    chain: &[&C::Morphism],
    conclusion: impl FnOnce() -> Outcome,
) -> Outcome {
    let mut is_proved = true;
    for pair in chain.windows(2) {
        let premise = c.refined_by(pair[0], pair[1]);
        if !premise.holds() {
            return Ok(Verdict::Tested(0));
        }
        is_proved &= premise == Verdict::Proved;
    }
    let doubt = "the premise was only tested: if it is false, the law may still hold";
    conclusion().map_err(|fault| if is_proved { fault } else { fault.noting(doubt) })
}

/// The laws of [`MorphismOrder`]: `⊑` is a preorder, and `;` is monotone.
///
/// A case counts only if its premise holds. The kit looks for such cases among a morphism's
/// simpler versions too, so a `Generate::shrink` that moves along the order helps. A premise
/// that is only tested can be false, and a failure then says so: compare on more samples.
pub fn order<C: MorphismOrder>(c: &C) -> Vec<Law<'_, C>> {
    vec![
        Law::new(c, ("order_reflexivity", "f ⊑ f"), [(0, 1)], |[_, _], [f]| {
            refined(c, f.clone(), f)
        }),
        Law::new(
            c,
            ("order_transitivity", "f ⊑ h if f ⊑ g and g ⊑ h"),
            [(0, 1); 3],
            |[_, _], [f, g, h]| given(c, &[&f, &g, &h], || refined(c, f.clone(), h.clone())),
        )
        .with_distinct(3),
        Law::new(
            c,
            ("compose_monotone", "f ; h ⊑ g ; h and k ; f ⊑ k ; g if f ⊑ g"),
            [(0, 1), (0, 1), (1, 2), (3, 0)],
            |[_, _, _, _], [f, g, h, k]| {
                given(c, &[&f, &g], || {
                    let after = [&f, &g].map(|side| c.compose(side.clone(), h.clone()));
                    let before = [&f, &g].map(|side| c.compose(k.clone(), side.clone()));
                    both(c, [after, before])
                })
            },
        )
        .with_distinct(2),
    ]
}

/// The laws of [`order`], and that `⊗` is monotone. Rules need all of them to refine graphs.
pub fn monoidal_order<C: MorphismOrder + StrictMonoidal>(c: &C) -> Vec<Law<'_, C>> {
    let text = ("tensor_monotone", "f ⊗ h ⊑ g ⊗ h and h ⊗ f ⊑ h ⊗ g if f ⊑ g");
    let own = Law::new(c, text, [(0, 1), (0, 1), (2, 3)], |[_, _, _, _], [f, g, h]| {
        given(c, &[&f, &g], || {
            let left = [&f, &g].map(|side| c.tensor(side.clone(), h.clone()));
            let right = [&f, &g].map(|side| c.tensor(h.clone(), side.clone()));
            both(c, [left, right])
        })
    });
    order(c).into_iter().chain([own.with_distinct(2)]).collect()
}

fn both<C: MorphismOrder>(c: &C, claims: [[Result<C::Morphism, C::Error>; 2]; 2]) -> Outcome {
    let [[a, b], [x, y]] = claims;
    Ok(refined(c, a?, b?)?.and(refined(c, x?, y?)?))
}
