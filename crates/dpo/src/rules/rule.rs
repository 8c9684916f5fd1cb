//! Rules `L ← ⊥ → R`.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use termgraph::{EdgeId, GraphError, Label, NodeId, SortNames, Symbol, TermGraph};

use crate::RuleError;

/// A span `L ← ⊥(i,j) → R`: two term graphs with the same interface, of which the first may be
/// replaced by the second. Cloning takes constant time.
///
/// The outputs of `L` must be distinct, and none an input. Two inputs of `L` may land on one
/// node, unless the rule is [`injective`](Self::injective).
#[derive(Clone)]
#[doc(alias("rewrite rule", "production"))]
pub struct Rule<L: Label = Symbol> {
    name: Arc<str>,
    left: TermGraph<L>,
    right: Right<L>,
    injective: bool,
}

#[derive(Clone)]
enum Right<L: Label> {
    Fixed(TermGraph<L>),
    Computed(Arc<Compute<L>>),
}

type Compute<L> = dyn Fn(&[L]) -> Option<TermGraph<L>> + Send + Sync;

fn check_left<L: Label>(left: &TermGraph<L>) -> Result<(), RuleError> {
    let mut seen: FxHashMap<NodeId, Option<usize>> =
        left.inputs().iter().map(|&input| (input, None)).collect();
    for (position, &output) in left.outputs().iter().enumerate() {
        match seen.insert(output, Some(position)) {
            Some(None) => return Err(RuleError::OutputIsInput(position)),
            Some(Some(first)) => return Err(RuleError::RepeatedOutput(first, position)),
            None => {}
        }
    }
    Ok(())
}

fn check_interfaces<L: Label>(left: &TermGraph<L>, right: &TermGraph<L>) -> Result<(), RuleError> {
    let [left, right] = [left, right].map(|side| [side.input_sorts(), side.output_sorts()]);
    if left == right {
        return Ok(());
    }
    let [left, right] = [left, right].map(|[from, to]| SortNames::arrow::<L>(&from, &to));
    Err(RuleError::Interfaces { left, right })
}

impl<L: Label> Rule<L> {
    /// The rule `left ⇒ right`.
    ///
    /// # Errors
    /// If the interfaces differ, or `⊥ → L` is not injective.
    pub fn new(name: &str, left: TermGraph<L>, right: TermGraph<L>) -> Result<Self, RuleError> {
        check_interfaces(&left, &right)?;
        check_left(&left)?;
        Ok(Self { name: name.into(), left, right: Right::Fixed(right), injective: false })
    }

    /// A family of rules. Each edge of `left` matches *any* label with the same sorts. `right` gets
    /// the labels that were matched, in the order of `left`'s edges, and gives the right side, or
    /// `None` to decline. It must give the same answer each time.
    ///
    /// ```
    /// # use termgraph::{Label, Signature, TermGraph};
    /// # #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    /// # enum Op { Const(i64), Add, Mul }
    /// # impl Label for Op {
    /// #     type Sort = ();
    /// #     fn signature(&self) -> Signature {
    /// #         Signature::new(if let Op::Const(_) = self { 0 } else { 2 }, 1).pure()
    /// #     }
    /// # }
    /// use Op::{Add, Const, Mul};
    /// let edge = TermGraph::generator;
    ///
    /// let fold = dpo::Rule::computed("fold", edge(Const(0)) * edge(Const(0)) >> edge(Add), move |labels| {
    ///     match *labels {
    ///         [Const(a), Const(b), Add] => Some(edge(Const(a.checked_add(b)?))),
    ///         [Const(a), Const(b), Mul] => Some(edge(Const(a.checked_mul(b)?))),
    ///         _ => None,
    ///     }
    /// })?;
    /// let graph = edge(Const(6)) * edge(Const(7)) >> edge(Mul);
    /// assert_eq!(dpo::normalise(&graph, &[fold], 10)?.0, edge(Const(42)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `⊥ → L` is not injective.
    #[doc(alias("constant folding", "schema"))]
    pub fn computed(
        name: &str,
        left: TermGraph<L>,
        right: impl Fn(&[L]) -> Option<TermGraph<L>> + Send + Sync + 'static,
    ) -> Result<Self, RuleError> {
        check_left(&left)?;
        let right = Right::Computed(Arc::new(right));
        Ok(Self { name: name.into(), left, right, injective: false })
    }

    /// A [`computed`](Self::computed) rule with one right side, for the labels that `guard` accepts.
    ///
    /// Here too *every* edge of `left` matches any label with its sorts, so the guard must look at
    /// them all: `|labels| matches!(labels, [Const(n), Mul] if *n > 0)`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    #[doc(alias = "condition")]
    pub fn guarded(
        name: &str,
        left: TermGraph<L>,
        right: TermGraph<L>,
        guard: impl Fn(&[L]) -> bool + Send + Sync + 'static,
    ) -> Result<Self, RuleError>
    where
        L: Label<Sort: Send + Sync> + Send + Sync + 'static,
    {
        check_interfaces(&left, &right)?;
        Self::computed(name, left, move |labels| guard(labels).then(|| right.clone()))
    }

    /// The same rule, for injective matchings only, as in the paper.
    #[must_use]
    pub fn injective(self) -> Self {
        Self { injective: true, ..self }
    }

    /// Whether it applies at injective matchings only.
    pub fn is_injective(&self) -> bool {
        self.injective
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `L`.
    pub fn left(&self) -> &TermGraph<L> {
        &self.left
    }

    /// `R`, unless it is computed.
    pub fn right(&self) -> Option<&TermGraph<L>> {
        match &self.right {
            Right::Fixed(right) => Some(right),
            Right::Computed(_) => None,
        }
    }

    /// The plain rule that this one is for these labels on the edges of `L`, if it is one.
    ///
    /// # Errors
    /// If the computed right side does not have the interface of the left.
    pub fn instance(&self, labels: &[L]) -> Result<Option<Self>, RuleError> {
        if !self.accepts_all(labels) {
            return Ok(None);
        }
        let Some(right) = self.right_for(labels)? else { return Ok(None) };
        Ok(Some(Self { left: self.left_for(labels)?, right: Right::Fixed(right), ..self.clone() }))
    }

    /// The same rule over other sorts and labels, as [`TermGraph::relabel`] makes them.
    ///
    /// # Errors
    /// If a side cannot be relabelled, or the rule is computed or guarded.
    pub fn relabel<M: Label>(
        &self,
        mut sorts: impl FnMut(&L::Sort) -> M::Sort,
        mut labels: impl FnMut(&L) -> Option<M>,
    ) -> Result<Rule<M>, RuleError> {
        let right = self.right().ok_or(RuleError::Computed)?.relabel(&mut sorts, &mut labels)?;
        let rule = Rule::new(&self.name, self.left.relabel(sorts, labels)?, right)?;
        Ok(Rule { injective: self.injective, ..rule })
    }

    /// Whether an edge of `L` labelled `ours` matches one labelled `theirs`.
    pub(crate) fn accepts(&self, ours: &L, theirs: &L) -> bool {
        ours == theirs
            || self.right().is_none() && {
                let (ours, theirs) = (ours.signature(), theirs.signature());
                (ours.arguments(), ours.results()) == (theirs.arguments(), theirs.results())
            }
    }

    pub(crate) fn accepts_all(&self, labels: &[L]) -> bool {
        labels.len() == self.left.edge_count()
            && self.left.edges().zip(labels).all(|(edge, label)| self.accepts(edge.label(), label))
    }

    /// `L` with these labels, which it accepts.
    pub(crate) fn left_for(&self, labels: &[L]) -> Result<TermGraph<L>, GraphError> {
        if self.right().is_some() {
            return Ok(self.left.clone());
        }
        let mut labels = labels.iter();
        self.left.relabel(Clone::clone, |_| labels.next().cloned())
    }

    /// `R` for these labels, which it accepts.
    pub(crate) fn right_for(&self, labels: &[L]) -> Result<Option<TermGraph<L>>, RuleError> {
        let right = self.unchecked_right(labels);
        if let (Some(right), Right::Computed(_)) = (&right, &self.right) {
            check_interfaces(&self.left, right)?;
        }
        Ok(right)
    }

    /// The same, even if it has the wrong interface.
    pub(crate) fn unchecked_right(&self, labels: &[L]) -> Option<TermGraph<L>> {
        match &self.right {
            Right::Fixed(right) => Some(right.clone()),
            Right::Computed(compute) => compute(labels),
        }
    }

    /// The edges of `L` that produce an output, or whose results `L` does not use, and the inputs
    /// that it does not use. Their images determine a matching.
    pub(crate) fn roots(&self) -> (Vec<EdgeId>, Vec<NodeId>) {
        let left = &self.left;
        let (mut used, mut exported) =
            (vec![false; left.node_count()], vec![false; left.node_count()]);
        left.edges().flat_map(|edge| edge.arguments()).for_each(|node| used[node.index()] = true);
        left.outputs().iter().for_each(|node| exported[node.index()] = true);
        let roots = left.edges().filter(|edge| {
            let results = || edge.results().iter().map(|node| node.index());
            results().any(|node| exported[node]) || !results().any(|node| used[node])
        });
        let unused = left.inputs().iter().filter(|node| !used[node.index()]);
        (roots.map(|edge| edge.id()).collect(), unused.copied().collect())
    }
}

impl<L: Label> fmt::Display for Rule<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} => ", self.name, self.left)?;
        match self.right() {
            Some(right) => write!(f, "{right}")?,
            None => write!(f, "computed")?,
        }
        f.write_str(if self.injective { ", injective" } else { "" })
    }
}

impl<L: Label> fmt::Debug for Rule<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
