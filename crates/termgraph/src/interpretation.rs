//! The functor out of term graphs.

use std::fmt;
use std::sync::Arc;

use category::{Category, Functor, GsMonoidal, GsMonoidalFunctor, MorphismEq, Program, Verdict};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::schedule::narrow_order;
use crate::{Label, TermGraph, TermGraphs};

/// A semantics `⟦_⟧`: the gs-monoidal functor that an object for each sort and a morphism for each
/// label determine.
///
/// Interpreting a graph asks for the meaning of each distinct label once, orders the edges so that
/// few wires are alive, and hands them to [`GsMonoidal::run`]. Its own work is linear.
///
/// ```
/// use termgraph::{Interpretation, Symbol, TermGraph, TermGraphs};
///
/// // Term graphs are a semantics too. This one expands `double` into `add`.
/// let [double, add] = [("double", 1), ("add", 2)].map(|(name, n)| Symbol::new(name, (n, 1)));
/// let expansion = TermGraph::duplicator(1) >> TermGraph::generator(add);
/// let meaning = expansion.clone();
/// let expand = Interpretation::new(
///     TermGraphs::new(),
///     |sort| vec![Clone::clone(sort)],
///     move |label: &Symbol| (label.as_str() == "double").then(|| meaning.clone()),
/// );
/// assert_eq!(expand.interpret(&TermGraph::generator(double))?, expansion);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[doc(alias("semantics", "model", "evaluate"))]
pub struct Interpretation<L: Label, C: Category> {
    free: TermGraphs<L>,
    category: C,
    sorts: Meaning<L::Sort, C::Object>,
    labels: Meaning<L, Option<C::Morphism>>,
}

type Meaning<From, To> = Arc<dyn Fn(&From) -> To + Send + Sync>;

/// Why a term graph has no meaning. `E` is the error of the category.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterpretationError<E> {
    /// The operation with this name has no meaning.
    #[error("the operation `{0}` has no meaning")]
    NoMeaning(String),
    /// The meaning of the operation with this name does not fit the meanings of its sorts.
    #[error("the meaning of `{0}` does not fit its signature: {1}")]
    IllTyped(String, category::ProgramError),
    /// The category cannot build the morphism.
    #[error(transparent)]
    Category(#[from] E),
}

type Interpreted<T, C> = Result<T, InterpretationError<<C as Category>::Error>>;

impl<L: Label, C: GsMonoidal> Interpretation<L, C> {
    /// The functor into `category` with these meanings. `None` leaves a label without one.
    ///
    /// It keeps the closures, so write `move` on one that uses a local value.
    pub fn new(
        category: C,
        sorts: impl Fn(&L::Sort) -> C::Object + Send + Sync + 'static,
        labels: impl Fn(&L) -> Option<C::Morphism> + Send + Sync + 'static,
    ) -> Self {
        Self { free: TermGraphs::new(), category, sorts: Arc::new(sorts), labels: Arc::new(labels) }
    }

    /// The category that it maps into.
    pub fn category(&self) -> &C {
        &self.category
    }

    /// `⟦graph⟧`.
    ///
    /// # Errors
    /// If a label has no meaning, or one of the wrong type, or the category fails.
    pub fn interpret(&self, graph: &TermGraph<L>) -> Interpreted<C::Morphism, C> {
        interpret(graph, &self.category, &*self.sorts, &*self.labels)
    }

    /// Whether `⟦left⟧ = ⟦right⟧`.
    ///
    /// # Errors
    /// As [`interpret`](Self::interpret).
    pub fn compare(&self, left: &TermGraph<L>, right: &TermGraph<L>) -> Interpreted<Verdict, C>
    where
        C: MorphismEq,
    {
        let (c, left, right) = (&self.category, self.interpret(left)?, self.interpret(right)?);
        let [ours, theirs] = [&left, &right].map(|side| (c.source(side), c.target(side)));
        Ok(if ours == theirs { c.compare(&left, &right) } else { Verdict::exact(&ours, &theirs) })
    }

    /// Whether the meaning of `label` obeys the laws declared for it, on which rewriting relies:
    /// `f ; ∇ = ∇ ; (f ⊗ f)` if it is copyable, and `f ; ! = !` if it is discardable. With no
    /// declared law there is nothing to refute, and the verdict is proved.
    ///
    /// # Errors
    /// As [`interpret`](Self::interpret).
    pub fn check_laws(&self, label: &L) -> Interpreted<Verdict, C>
    where
        C: MorphismEq,
    {
        let signature = label.signature();
        let (a, b) = (signature.arguments(), signature.results());
        let f = || TermGraph::generator(label.clone());
        let mut verdict = Verdict::Proved;
        if signature.is_copyable() {
            let twice = TermGraph::duplicator(a) >> (f() * f());
            verdict = self
                .compare(&(f() >> TermGraph::duplicator(b)), &twice)?
                .about(format!("that `{}` is copyable", label.name()));
        }
        if signature.is_discardable() {
            let dropped = f() >> TermGraph::terminator(b);
            let discards = self.compare(&dropped, &TermGraph::terminator(a))?;
            verdict =
                verdict.and(discards.about(format!("that `{}` is discardable", label.name())));
        }
        Ok(verdict)
    }

    pub(crate) fn object(&self, sorts: &[L::Sort]) -> C::Object {
        let objects = sorts.iter().map(&*self.sorts);
        let tensor = objects.tree_reduce(|a, b| self.category.tensor_objects(&a, &b));
        tensor.unwrap_or_else(|| self.category.unit())
    }
}

impl<L: Label, M: Label<Sort = L::Sort>> Interpretation<L, TermGraphs<M>> {
    /// The functor between term graphs that puts a graph in the place of each edge, and keeps the
    /// sorts. To keep a label, give its [`generator`](TermGraph::generator).
    ///
    /// ```
    /// use termgraph::{Interpretation, Symbol, TermGraph};
    ///
    /// let op = |name: &str, arity: usize| TermGraph::generator(Symbol::new(name, (arity, 1)));
    /// let expand = Interpretation::substitution(move |label: &Symbol| match label.as_str() {
    ///     "double" => TermGraph::duplicator(1) >> op("add", 2),
    ///     _ => TermGraph::generator(label.clone()),
    /// });
    /// let expanded = expand.interpret(&(op("neg", 1) >> op("double", 1)))?;
    /// assert_eq!(expanded, op("neg", 1) >> TermGraph::duplicator(1) >> op("add", 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias("substitute", "inline", "expand", "lower"))]
    pub fn substitution(graphs: impl Fn(&L) -> TermGraph<M> + Send + Sync + 'static) -> Self {
        Self::new(TermGraphs::new(), |sort| vec![sort.clone()], move |label| Some(graphs(label)))
    }
}

pub(crate) fn interpret<L: Label, C: GsMonoidal>(
    graph: &TermGraph<L>,
    category: &C,
    sorts: &dyn Fn(&L::Sort) -> C::Object,
    labels: &dyn Fn(&L) -> Option<C::Morphism>,
) -> Interpreted<C::Morphism, C> {
    let mut program: Program<C> = Program::new(graph.sorts_of(graph.inputs()).map(sorts));
    let mut wires: Vec<u32> = vec![0; graph.node_count()];
    graph.inputs().iter().zip(0..).for_each(|(node, wire)| wires[node.index()] = wire);
    let mut operations: FxHashMap<&L, usize> = FxHashMap::default();
    let mut arguments: Vec<usize> = Vec::new();
    for edge in narrow_order(graph).into_iter().map(|edge| graph.body.edge(edge as usize)) {
        let label = edge.label();
        let ill_typed = |error| InterpretationError::IllTyped(label.name(), error);
        let operation = match operations.get(label) {
            Some(&operation) => operation,
            None => {
                let meaning =
                    labels(label).ok_or_else(|| InterpretationError::NoMeaning(label.name()))?;
                let [from, to]: [Vec<C::Object>; 2] = [edge.arguments(), edge.results()]
                    .map(|nodes| graph.sorts_of(nodes).map(sorts).collect());
                let operation =
                    program.declare(category, meaning, &from, &to).map_err(ill_typed)?;
                *operations.entry(label).or_insert(operation)
            }
        };
        arguments.clear();
        arguments.extend(edge.arguments().iter().map(|node| wires[node.index()] as usize));
        let results = program.apply(operation, &arguments).map_err(ill_typed)?;
        edge.results()
            .iter()
            .zip(results)
            .for_each(|(node, wire)| wires[node.index()] = wire as u32);
    }
    let outputs = graph.outputs().iter().map(|node| wires[node.index()] as usize).collect();
    program.set_outputs(outputs).expect("each node has a wire");
    Ok(category.run(&program)?)
}

impl<L: Label, C: GsMonoidal> Functor for Interpretation<L, C> {
    type Source = TermGraphs<L>;
    type Target = C;
    type Error = InterpretationError<C::Error>;

    fn source(&self) -> &TermGraphs<L> {
        &self.free
    }

    fn target(&self) -> &C {
        &self.category
    }

    fn map_object(&self, sorts: &Vec<L::Sort>) -> Interpreted<C::Object, C> {
        Ok(self.object(sorts))
    }

    fn map_morphism(&self, graph: &TermGraph<L>) -> Interpreted<C::Morphism, C> {
        self.interpret(graph)
    }
}

impl<L: Label, C: GsMonoidal> GsMonoidalFunctor for Interpretation<L, C> {}

impl<L: Label, C: Category + fmt::Debug> fmt::Debug for Interpretation<L, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpretation").field("category", &self.category).finish_non_exhaustive()
    }
}
