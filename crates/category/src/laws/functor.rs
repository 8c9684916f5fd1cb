//! The laws of functors.

use super::{Law, same};
use crate::{
    Category, Functor, GsMonoidal, GsMonoidalFunctor, MorphismEq, StrictMonoidal, Symmetric,
};

/// The laws of [`Functor`].
pub fn functor<F: Functor<Target: MorphismEq>>(functor: &F) -> Vec<Law<'_, F::Source>> {
    let (c, d) = (functor.source(), functor.target());
    vec![
        Law::new(c, ("keeps_ends", "id_F(A) ; F(f) ; id_F(B) = F(f)"), [(0, 1)], |[a, b], [f]| {
            let image = functor.map_morphism(&f)?;
            let left = d.compose(d.identity(&functor.map_object(a)?)?, image.clone())?;
            same(d, d.compose(left, d.identity(&functor.map_object(b)?)?)?, image)
        }),
        Law::new(c, ("keeps_identity", "F(id_A) = id_F(A)"), [], |[a], []| {
            same(d, functor.map_morphism(&c.identity(a)?)?, d.identity(&functor.map_object(a)?)?)
        }),
        Law::new(
            c,
            ("keeps_composition", "F(f ; g) = F(f) ; F(g)"),
            [(0, 1), (1, 2)],
            |[_, _, _], [f, g]| {
                let right = d.compose(functor.map_morphism(&f)?, functor.map_morphism(&g)?)?;
                same(d, functor.map_morphism(&c.compose(f, g)?)?, right)
            },
        ),
    ]
}

/// The laws of [`GsMonoidalFunctor`].
pub fn gs_monoidal_functor<F: GsMonoidalFunctor<Target: MorphismEq>>(
    functor: &F,
) -> Vec<Law<'_, F::Source>> {
    let (c, d) = (functor.source(), functor.target());
    let own = [
        Law::new(c, ("keeps_unit", "id_F(I) = id_I"), [], |[], []| {
            same(d, d.identity(&functor.map_object(&c.unit())?)?, d.identity(&d.unit())?)
        }),
        Law::new(
            c,
            ("keeps_tensor", "F(f ⊗ g) = F(f) ⊗ F(g)"),
            [(0, 1), (2, 3)],
            |[_, _, _, _], [f, g]| {
                let right = d.tensor(functor.map_morphism(&f)?, functor.map_morphism(&g)?)?;
                same(d, functor.map_morphism(&c.tensor(f, g)?)?, right)
            },
        ),
        Law::new(c, ("keeps_exchange", "F(X_(A,B)) = X_(F(A),F(B))"), [], |[a, b], []| {
            let right = d.exchange(&functor.map_object(a)?, &functor.map_object(b)?)?;
            same(d, functor.map_morphism(&c.exchange(a, b)?)?, right)
        }),
        Law::new(c, ("keeps_duplicator", "F(∇_A) = ∇_F(A)"), [], |[a], []| {
            let right = d.duplicator(&functor.map_object(a)?)?;
            same(d, functor.map_morphism(&c.duplicator(a)?)?, right)
        }),
        Law::new(c, ("keeps_terminator", "F(!_A) = !_F(A)"), [], |[a], []| {
            let right = d.terminator(&functor.map_object(a)?)?;
            same(d, functor.map_morphism(&c.terminator(a)?)?, right)
        }),
    ];
    self::functor(functor).into_iter().chain(own).collect()
}
