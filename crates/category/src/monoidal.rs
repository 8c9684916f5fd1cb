//! The three steps from a category to a gs-monoidal one (Definition 2.2).

use crate::{Category, MorphismResult, Program};

/// A category whose morphisms also compose side by side.
///
/// # Laws
///
/// ```text
/// (A ⊗ B) ⊗ C = A ⊗ (B ⊗ C)        I ⊗ A = A = A ⊗ I
/// (f ⊗ g) ⊗ h = f ⊗ (g ⊗ h)        id_I ⊗ f = f = f ⊗ id_I
/// id_A ⊗ id_B = id_(A ⊗ B)         (f ⊗ g) ; (h ⊗ k) = (f ; h) ⊗ (g ; k)
/// ```
pub trait StrictMonoidal: Category {
    /// The unit object `I`: no wires.
    fn unit(&self) -> Self::Object;

    /// `A ⊗ B`.
    fn tensor_objects(&self, a: &Self::Object, b: &Self::Object) -> Self::Object;

    /// `f ⊗ g : A ⊗ C → B ⊗ D`, for `f : A → B` and `g : C → D`.
    ///
    /// # Errors
    /// If the category cannot hold the result.
    #[doc(alias = "parallel")]
    fn tensor(&self, f: Self::Morphism, g: Self::Morphism) -> MorphismResult<Self>;
}

/// A strict monoidal category whose wires may cross.
///
/// # Laws
///
/// For `f : A → C` and `g : B → D`:
///
/// ```text
/// (f ⊗ g) ; X_(C,D) = X_(A,B) ; (g ⊗ f)
/// X_(A,B) ; X_(B,A) = id_A ⊗ id_B
/// X_(A ⊗ B, C) = (id_A ⊗ X_(B,C)) ; (X_(A,C) ⊗ id_B)
/// X_(I,I) = id_I
/// ```
pub trait Symmetric: StrictMonoidal {
    /// `X_(A,B) : A ⊗ B → B ⊗ A`.
    ///
    /// # Errors
    /// If the category cannot hold the result.
    #[doc(alias("swap", "symmetry", "braiding"))]
    fn exchange(&self, a: &Self::Object, b: &Self::Object) -> MorphismResult<Self>;
}

/// A symmetric strict monoidal category whose wires may fork and end.
///
/// Neither `∇` nor `!` need be natural: `f ; ∇` may differ from `∇ ; (f ⊗ f)` (*sharing* matters),
/// and `f ; !` from `!` (*garbage* matters). Where `!` is natural the category is Markov, and
/// where both are it is cartesian.
///
/// # Laws
///
/// ```text
/// ∇_A ; (id_A ⊗ ∇_A) = ∇_A ; (∇_A ⊗ id_A)
/// ∇_A ; X_(A,A) = ∇_A
/// ∇_A ; (id_A ⊗ !_A) = id_A
/// ∇_(A ⊗ B) ; (id_A ⊗ X_(B,A) ⊗ id_B) = ∇_A ⊗ ∇_B
/// !_(A ⊗ B) = !_A ⊗ !_B
/// id_I = !_I = ∇_I
/// ```
#[doc(alias("CD category", "copy-discard category", "Markov category"))]
pub trait GsMonoidal: Symmetric {
    /// `∇_A : A → A ⊗ A`.
    ///
    /// # Errors
    /// If the category cannot hold the result.
    #[doc(alias("copy", "diagonal", "nabla"))]
    fn duplicator(&self, a: &Self::Object) -> MorphismResult<Self>;

    /// `!_A : A → I`.
    ///
    /// # Errors
    /// If the category cannot hold the result.
    #[doc(alias("discard", "delete", "bang"))]
    fn terminator(&self, a: &Self::Object) -> MorphismResult<Self>;

    /// The morphism that `program` stands for. Every term graph is interpreted through this.
    ///
    /// The default, [`Program::run_plainly`], moves wires about with `X`, `∇` and `!`. Override it
    /// if the category has a faster way to apply one operation to some of its wires, and do that
    /// for each [`Layer`](crate::Layer) in turn. The law `run_agrees` compares the two ways.
    ///
    /// # Errors
    /// If the category cannot hold the result, or a morphism on the way to it.
    #[doc(alias = "apply")]
    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        program.run_plainly(self)
    }
}
