//! Two term graphs as a law.

use category::laws::{self, Fault, Law, same};
use category::{GsMonoidal, MorphismEq, Verdict};
use itertools::Itertools;

use crate::interpretation::interpret;
use crate::{Label, TermGraph};

#[derive(Debug, thiserror::Error)]
#[error("the two graphs of the law differ in the sorts of their inputs or outputs")]
struct DifferentInterfaces;

/// The law that `left` and `right` mean the same in `category`, for any object in place of each
/// sort and any morphism in place of each operation.
///
/// A failure names the sorts and the operations, and calls a sort without a name `wire`. An
/// operation that is declared copyable or discardable ranges only over the morphisms that are.
/// If the two graphs have different interfaces, the law fails and says so. For an equation about
/// operations with fixed meanings, use [`Interpretation::compare`](crate::Interpretation::compare).
///
/// ```
/// use category::Verdict;
/// use termgraph::{Sort, Symbol, TermGraph, TermGraphs, graph_law};
///
/// let f = TermGraph::generator(Symbol::new("f", (1, 1)));
/// let (dropped, unused) = (f.clone() >> TermGraph::terminator(1), TermGraph::terminator(1));
/// let free = TermGraphs::new();
/// let law = graph_law(&free, "garbage_is_free", &dropped, &unused);
///
/// // The kit would draw these: an object for the one sort, and a morphism for `f`.
/// let wire = vec![Sort::default()];
/// assert_eq!(law.check(&[wire.clone()], &[TermGraph::identity(1)]), Ok(Verdict::Proved));
/// assert!(law.check(&[wire], &[f]).is_err());
/// ```
#[doc(alias("axiom", "equation", "string diagram"))]
pub fn graph_law<'a, C: GsMonoidal + MorphismEq, L: Label + 'a>(
    category: &'a C,
    name: &'static str,
    left: &TermGraph<L>,
    right: &TermGraph<L>,
) -> Law<'a, C> {
    let statement = format!("{left} = {right}");
    let sides = [left.clone(), right.clone()];
    let sorts: Vec<L::Sort> =
        sides.iter().flat_map(|side| side.sorts()).unique().cloned().collect();
    let edges = sides.iter().flat_map(|side| side.edges());
    let labels: Vec<L> = edges.map(|edge| edge.label()).unique().cloned().collect();

    let sort_names = sorts.iter().map(|sort| L::sort_name(sort).unwrap_or("wire".to_owned()));
    let sort_names: Vec<String> = sort_names.collect();
    let positions = |some: &[L::Sort]| some.iter().map(|sort| place(&sorts, sort)).collect_vec();
    let types = labels.iter().map(|label| {
        let signature = label.signature();
        (label.name(), positions(signature.arguments()), positions(signature.results()))
    });
    let types: Vec<(String, Vec<usize>, Vec<usize>)> = types.collect();

    let check = move |objects: &[C::Object], morphisms: &[C::Morphism]| {
        let [ours, theirs] = sides.each_ref().map(|side| (side.input_sorts(), side.output_sorts()));
        if ours != theirs {
            return Err(Fault::from(DifferentInterfaces));
        }
        if !labels.iter().zip(morphisms).all(|(label, f)| obeys(category, label, f)) {
            return Ok(Verdict::Tested(0));
        }
        let object = |sort: &L::Sort| objects[place(&sorts, sort)].clone();
        let morphism = |label: &L| Some(morphisms[place(&labels, label)].clone());
        let [left, right] =
            sides.each_ref().map(|side| interpret(side, category, &object, &morphism));
        same(category, left?, right?)
    };
    let objects = sort_names.iter().map(String::as_str).collect_vec();
    let morphisms = types.iter().map(|(name, a, b)| (&name[..], &a[..], &b[..])).collect_vec();
    Law::monoidal(category, (name, "⟦left⟧ = ⟦right⟧"), &objects, &morphisms, check)
        .stated_as(statement)
}

fn place<T: PartialEq>(all: &[T], one: &T) -> usize {
    all.iter().take_while(|other| *other != one).count()
}

/// Whether `f` obeys the laws that `label` declares.
fn obeys<C: GsMonoidal + MorphismEq>(c: &C, label: &impl Label, f: &C::Morphism) -> bool {
    let declared = [label.is_copyable(), label.is_discardable()];
    laws::naturality(c).iter().zip(declared).filter(|(_, is_declared)| *is_declared).all(
        |(law, _)| {
            let verdict = law.check(&[c.source(f), c.target(f)], std::slice::from_ref(f));
            verdict.is_ok_and(|verdict| verdict.holds())
        },
    )
}
