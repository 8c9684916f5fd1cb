//! The `serde` format of equations and proofs.

use dpo::Context;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use termgraph::{Label, StoredVersion, Symbol, TermGraph};

use crate::{Equation, Proof, ProofError};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Equation", deny_unknown_fields)]
struct StoredEquation<G> {
    version: StoredVersion,
    name: String,
    /// The sides as they were stated.
    left: G,
    right: G,
    reversed: bool,
}

/// A theorem loads as an assumption, since nothing vouches for it. Store its proof instead.
impl<L: Label<Sort: Serialize> + Serialize> Serialize for Equation<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (stated, name, reversed) = (self.as_stated(), self.name().into(), self.is_reversed());
        let (left, right) = (stated.left(), stated.right());
        StoredEquation { version: StoredVersion, name, left, right, reversed }.serialize(serializer)
    }
}

impl<'de, L: Label<Sort: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for Equation<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored: StoredEquation<TermGraph<L>> = StoredEquation::deserialize(deserializer)?;
        let equation =
            Self::new(&stored.name, stored.left, stored.right).map_err(D::Error::custom)?;
        Ok(if stored.reversed { equation.reversed() } else { equation })
    }
}

/// What a serialised [`Proof`] loads as: a claim, until it is [checked](Self::check) against your
/// own equations. It needs the feature `serde`.
///
/// ```
/// use reasoning::{Equation, Prover, StoredProof};
/// use termgraph::{Symbol, TermGraph};
///
/// let [f, g] = ["f", "g"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
/// let equations = [Equation::new("same", f.clone(), g.clone())?];
/// let json = serde_json::to_string(&Prover::new(equations.clone()).prove(&g, &f)?)?;
///
/// let stored: StoredProof = serde_json::from_str(&json)?;
/// let proof = stored.check(&equations)?;
/// assert_eq!((proof.left(), proof.right()), (&g, &f));
/// assert!(stored.check(&[]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Proof", deny_unknown_fields)]
#[serde(bound(serialize = "L: Serialize, L::Sort: Serialize"))]
#[serde(bound(deserialize = "L: Deserialize<'de>, L::Sort: Deserialize<'de>"))]
pub struct StoredProof<L: Label = Symbol> {
    version: StoredVersion,
    /// Each once, as it was stated. Names alone would not do: instances of a rule share theirs.
    equations: Vec<Equation<L>>,
    left: TermGraph<L>,
    right: TermGraph<L>,
    steps: Vec<StoredStep<TermGraph<L>>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Step", deny_unknown_fields)]
struct StoredStep<G> {
    /// Its position among the proof's equations.
    equation: usize,
    reversed: bool,
    /// The number of wires that pass beside the hole.
    beside: usize,
    top: G,
    bottom: G,
}

/// It loads as a [`StoredProof`].
impl<L: Label<Sort: Serialize> + Serialize> Serialize for Proof<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let used = self.steps().iter().map(|step| step.equation().as_stated());
        let equations: Vec<Equation<L>> = used.unique().collect();
        let positions: FxHashMap<&Equation<L>, usize> = equations.iter().zip(0..).collect();
        let steps = self.steps().iter().map(|step| StoredStep {
            equation: positions[&step.equation().as_stated()],
            reversed: step.equation().is_reversed(),
            beside: step.context().internal_interface().len(),
            top: step.context().top().clone(),
            bottom: step.context().bottom().clone(),
        });
        let (steps, left, right) = (steps.collect(), self.left().clone(), self.right().clone());
        StoredProof { version: StoredVersion, equations, left, right, steps }.serialize(serializer)
    }
}

impl<L: Label> StoredProof<L> {
    /// Gives each step to the checker again. `equations` must hold each equation and theorem that
    /// the steps use, with the same name and sides.
    ///
    /// Whatever loads is a true proof of its own two ends, so compare those with what you expect.
    ///
    /// # Errors
    /// If it uses another equation, claims other laws for an operation of your equations, or has a
    /// wrong step.
    pub fn check(&self, equations: &[Equation<L>]) -> Result<Proof<L>, ProofError> {
        self.check_laws(equations)?;
        let known: FxHashSet<Equation<L>> = equations.iter().map(Equation::as_stated).collect();
        let unknown = |name: String| ProofError::UnknownEquation(name);
        let ours =
            self.equations.iter().map(|it| known.get(it).ok_or_else(|| unknown(it.name().into())));
        let ours: Vec<&Equation<L>> = ours.try_collect()?;

        let mut proof = Proof::new(self.left.clone());
        for StoredStep { equation, reversed, beside, top, bottom } in &self.steps {
            let &equation = ours.get(*equation).ok_or_else(|| unknown(format!("#{equation}")))?;
            let equation = if *reversed { equation.reversed() } else { equation.clone() };
            proof.apply(&equation, Context::new(*beside, top.clone(), bottom.clone())?)?;
        }
        proof.then(Proof::new(self.right.clone()))
    }

    /// A [`Symbol`] carries its laws. So a stored coin could be made copyable, and still print
    /// like the user's.
    fn check_laws(&self, equations: &[Equation<L>]) -> Result<(), ProofError> {
        let look = |label: &L| {
            let signature = label.signature();
            (label.name(), signature.arguments().to_vec(), signature.results().to_vec())
        };
        let ours = labels(equations.iter().flat_map(|it| [it.left(), it.right()]));
        let laws = |label: &L| (label.is_copyable(), label.is_discardable());
        let declared = ours.map(|label| (look(label), laws(label))).into_group_map();
        let parts = self.steps.iter().flat_map(|step| [&step.top, &step.bottom]);
        let mut theirs = labels([&self.left, &self.right].into_iter().chain(parts));
        let forged =
            theirs.find(|&it| declared.get(&look(it)).is_some_and(|all| !all.contains(&laws(it))));
        forged.map_or(Ok(()), |label| Err(ProofError::OtherLaws(label.name())))
    }
}

fn labels<'a, L: Label + 'a>(
    graphs: impl Iterator<Item = &'a TermGraph<L>>,
) -> impl Iterator<Item = &'a L> {
    graphs.flat_map(|graph| graph.edges()).map(|edge| edge.label()).unique()
}
