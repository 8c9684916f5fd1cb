//! The axioms of Definition 2.2.

use super::{Law, run, same};
use crate::{GsMonoidal, MorphismEq, StrictMonoidal, Symmetric};

/// The laws of [`Category`](crate::Category).
pub fn category<C: MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    vec![
        Law::new(c, ("left_identity", "id_A ; f = f"), [(0, 1)], |[a, _], [f]| {
            same(c, c.compose(c.identity(a)?, f.clone())?, f)
        }),
        Law::new(c, ("right_identity", "f ; id_B = f"), [(0, 1)], |[_, b], [f]| {
            same(c, c.compose(f.clone(), c.identity(b)?)?, f)
        }),
        Law::new(
            c,
            ("associativity", "(f ; g) ; h = f ; (g ; h)"),
            [(0, 1), (1, 2), (2, 3)],
            |[_, _, _, _], [f, g, h]| {
                let left = c.compose(c.compose(f.clone(), g.clone())?, h.clone())?;
                same(c, left, c.compose(f, c.compose(g, h)?)?)
            },
        ),
    ]
}

/// The laws of [`StrictMonoidal`]. Those about objects follow from the ends of the morphisms.
pub fn strict_monoidal<C: StrictMonoidal + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    let own = [
        Law::new(c, ("tensor_left_unit", "id_I ⊗ f = f"), [(0, 1)], |[_, _], [f]| {
            same(c, c.tensor(c.identity(&c.unit())?, f.clone())?, f)
        }),
        Law::new(c, ("tensor_right_unit", "f ⊗ id_I = f"), [(0, 1)], |[_, _], [f]| {
            same(c, c.tensor(f.clone(), c.identity(&c.unit())?)?, f)
        }),
        Law::new(
            c,
            ("tensor_associativity", "(f ⊗ g) ⊗ h = f ⊗ (g ⊗ h)"),
            [(0, 1), (2, 3), (4, 5)],
            |[_, _, _, _, _, _], [f, g, h]| {
                let left = c.tensor(c.tensor(f.clone(), g.clone())?, h.clone())?;
                same(c, left, c.tensor(f, c.tensor(g, h)?)?)
            },
        ),
        Law::new(c, ("tensor_identity", "id_A ⊗ id_B = id_(A ⊗ B)"), [], |[a, b], []| {
            let left = c.tensor(c.identity(a)?, c.identity(b)?)?;
            same(c, left, c.identity(&c.tensor_objects(a, b))?)
        }),
        Law::new(
            c,
            ("interchange", "(f ⊗ g) ; (h ⊗ k) = (f ; h) ⊗ (g ; k)"),
            [(0, 1), (2, 3), (1, 4), (3, 5)],
            |[_, _, _, _, _, _], [f, g, h, k]| {
                let left =
                    c.compose(c.tensor(f.clone(), g.clone())?, c.tensor(h.clone(), k.clone())?)?;
                same(c, left, c.tensor(c.compose(f, h)?, c.compose(g, k)?)?)
            },
        ),
    ];
    category(c).into_iter().chain(own).collect()
}

/// The laws of [`Symmetric`].
pub fn symmetric<C: Symmetric + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    let own = [
        Law::new(
            c,
            ("exchange_naturality", "(f ⊗ g) ; X_(C,D) = X_(A,B) ; (g ⊗ f)"),
            [(0, 2), (1, 3)],
            |[a, b, a2, b2], [f, g]| {
                let left = c.compose(c.tensor(f.clone(), g.clone())?, c.exchange(a2, b2)?)?;
                same(c, left, c.compose(c.exchange(a, b)?, c.tensor(g, f)?)?)
            },
        ),
        Law::new(
            c,
            ("exchange_involution", "X_(A,B) ; X_(B,A) = id_A ⊗ id_B"),
            [],
            |[a, b], []| {
                let left = c.compose(c.exchange(a, b)?, c.exchange(b, a)?)?;
                same(c, left, c.tensor(c.identity(a)?, c.identity(b)?)?)
            },
        ),
        Law::new(
            c,
            ("exchange_tensor", "X_(A ⊗ B, C) = (id_A ⊗ X_(B,C)) ; (X_(A,C) ⊗ id_B)"),
            [],
            |[a, b, third], []| {
                let first = c.tensor(c.identity(a)?, c.exchange(b, third)?)?;
                let second = c.tensor(c.exchange(a, third)?, c.identity(b)?)?;
                same(c, c.exchange(&c.tensor_objects(a, b), third)?, c.compose(first, second)?)
            },
        ),
        Law::new(c, ("exchange_unit", "X_(I,I) = id_I"), [], |[], []| {
            same(c, c.exchange(&c.unit(), &c.unit())?, c.identity(&c.unit())?)
        }),
    ];
    strict_monoidal(c).into_iter().chain(own).collect()
}

/// The laws of [`GsMonoidal`]: all of Definition 2.2, and that `run` agrees with the plain way.
pub fn gs_monoidal<C: GsMonoidal + MorphismEq>(c: &C) -> Vec<Law<'_, C>> {
    let own = [
        Law::new(
            c,
            ("duplicator_associativity", "∇_A ; (id_A ⊗ ∇_A) = ∇_A ; (∇_A ⊗ id_A)"),
            [],
            |[a], []| {
                let (id, nabla) = (|| c.identity(a), || c.duplicator(a));
                let left = c.compose(nabla()?, c.tensor(id()?, nabla()?)?)?;
                same(c, left, c.compose(nabla()?, c.tensor(nabla()?, id()?)?)?)
            },
        ),
        Law::new(c, ("duplicator_commutativity", "∇_A ; X_(A,A) = ∇_A"), [], |[a], []| {
            same(c, c.compose(c.duplicator(a)?, c.exchange(a, a)?)?, c.duplicator(a)?)
        }),
        Law::new(c, ("duplicator_counit", "∇_A ; (id_A ⊗ !_A) = id_A"), [], |[a], []| {
            let left = c.compose(c.duplicator(a)?, c.tensor(c.identity(a)?, c.terminator(a)?)?)?;
            same(c, left, c.identity(a)?)
        }),
        Law::new(
            c,
            ("duplicator_tensor", "∇_(A ⊗ B) ; (id_A ⊗ X_(B,A) ⊗ id_B) = ∇_A ⊗ ∇_B"),
            [],
            |[a, b], []| {
                let cross =
                    c.tensor(c.tensor(c.identity(a)?, c.exchange(b, a)?)?, c.identity(b)?)?;
                let left = c.compose(c.duplicator(&c.tensor_objects(a, b))?, cross)?;
                same(c, left, c.tensor(c.duplicator(a)?, c.duplicator(b)?)?)
            },
        ),
        Law::new(c, ("terminator_tensor", "!_(A ⊗ B) = !_A ⊗ !_B"), [], |[a, b], []| {
            let right = c.tensor(c.terminator(a)?, c.terminator(b)?)?;
            same(c, c.terminator(&c.tensor_objects(a, b))?, right)
        }),
        Law::new(c, ("terminator_unit", "!_I = id_I"), [], |[], []| {
            same(c, c.terminator(&c.unit())?, c.identity(&c.unit())?)
        }),
        Law::new(c, ("duplicator_unit", "∇_I = id_I"), [], |[], []| {
            same(c, c.duplicator(&c.unit())?, c.identity(&c.unit())?)
        }),
        run::run_agrees(c),
    ];
    symmetric(c).into_iter().chain(own).collect()
}

/// The naturality of `∇` and then of `!`, which a gs-monoidal category need *not* have.
pub fn naturality<C: GsMonoidal + MorphismEq>(c: &C) -> [Law<'_, C>; 2] {
    [
        Law::new(
            c,
            ("duplicator_naturality", "f ; ∇_B = ∇_A ; (f ⊗ f)"),
            [(0, 1)],
            |[a, b], [f]| {
                let left = c.compose(f.clone(), c.duplicator(b)?)?;
                same(c, left, c.compose(c.duplicator(a)?, c.tensor(f.clone(), f)?)?)
            },
        ),
        Law::new(c, ("terminator_naturality", "f ; !_B = !_A"), [(0, 1)], |[a, b], [f]| {
            same(c, c.compose(f, c.terminator(b)?)?, c.terminator(a)?)
        }),
    ]
}
