//! From a definition's blocks to a graph, a rule, an equation or a theorem.

use std::ops::Range;

use dpo::{Rule, RuleError};
use itertools::Itertools;
use reasoning::Equation;
use rustc_hash::FxHashMap;
use termgraph::{SortNames, Symbol, TermGraph};

use super::block::{Halt, Reader, Scope};
use super::draft::{Callee, Context, Draft, UNKNOWN_SORT};
use super::outline::{Definition, Kind};
use super::vocabulary::{DEFAULT_SORT, Vocabulary};
use crate::error::{Fault, Lines, ReadErrorKind, quote};
use crate::items::Defined;
use crate::limits::Size;
use crate::named::NamedGraph;
use crate::theorem::{Link, Theorem};

const SAME_OUTPUTS: &str =
    "both sides must have outputs of the same number and sorts; `expr;` gives none";

/// A definition whose blocks are being read.
pub(super) struct Unfinished<'a> {
    text: &'a [u8],
    definition: &'a Definition<'a>,
    scope: Scope<'a>,
    done: Vec<Draft>,
    pub(super) reader: Reader<'a>,
}

impl<'a> Unfinished<'a> {
    pub(super) fn new(
        text: &'a [u8],
        definition: &'a Definition<'a>,
        context: &mut Context<'_>,
    ) -> Result<Self, Fault> {
        let (scope, sorts) = parameters(definition, context.vocabulary)?;
        let kept = if definition.blocks.len() > 1 { scope.clone() } else { Scope::default() };
        let reader = Reader::new((text, definition.blocks[0].at), (scope, sorts), context.size)?;
        Ok(Self { text, definition, scope: kept, done: Vec::new(), reader })
    }

    /// Reads on. Each block starts with what those before it have demanded of the parameters.
    pub(super) fn resume(&mut self, context: &mut Context<'_>) -> Result<Drafted, Halt> {
        loop {
            let draft = self.reader.resume(context)?;
            let sorts = draft.sorts[..self.definition.parameters.len()].to_vec();
            self.done.push(draft);
            let Some(next) = self.definition.blocks.get(self.done.len()) else {
                return Ok(Drafted::new(sorts, std::mem::take(&mut self.done)));
            };
            let parameters = (self.scope.clone(), sorts);
            self.reader = Reader::new((self.text, next.at), parameters, context.size)?;
        }
    }
}

fn parameters<'a>(
    definition: &Definition<'a>,
    vocabulary: &Vocabulary,
) -> Result<(Scope<'a>, Vec<u32>), Fault> {
    let (mut scope, mut sorts) = (Scope::default(), Vec::new());
    for (position, (name, sort)) in (0..).zip(&definition.parameters) {
        sorts.push(sort.as_ref().map_or(Ok(UNKNOWN_SORT), |sort| vocabulary.sort(sort))?);
        if !name.is_blank() && scope.insert(name.text.clone(), position).is_some() {
            let message = format!("there is already a parameter {}", quote(&name.text));
            let help = "list it once, and use it as often as you like";
            return Err(Fault::new(ReadErrorKind::Conflict, name.span.clone(), message)
                .help(help.to_owned()));
        }
    }
    Ok((scope, sorts))
}

/// The blocks of a definition, and the sorts of its parameters.
pub(super) struct Drafted {
    parameters: Vec<u32>,
    pub(super) blocks: Vec<Draft>,
}

impl Drafted {
    /// Being an output is a use too: it demands the sort of that output in the other blocks.
    fn new(mut parameters: Vec<u32>, blocks: Vec<Draft>) -> Self {
        let mut demands: Vec<(u32, u32)> = Vec::new();
        let mut alike: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for (one, other) in blocks.iter().tuple_windows() {
            for (&ours, &theirs) in one.outputs.iter().zip(&other.outputs) {
                match (one.sort(ours, &parameters), other.sort(theirs, &parameters)) {
                    (UNKNOWN_SORT, UNKNOWN_SORT) => {
                        alike.entry(ours).or_default().push(theirs);
                        alike.entry(theirs).or_default().push(ours);
                    }
                    (UNKNOWN_SORT, sort) => demands.push((ours, sort)),
                    (sort, UNKNOWN_SORT) => demands.push((theirs, sort)),
                    _ => {}
                }
            }
        }
        demands.reverse();
        while let Some((parameter, sort)) = demands.pop() {
            if parameters[parameter as usize] == UNKNOWN_SORT {
                parameters[parameter as usize] = sort;
                let others = alike.remove(&parameter).unwrap_or_default();
                demands.extend(others.into_iter().map(|other| (other, sort)));
            }
        }
        let open = parameters.iter_mut().filter(|sort| **sort == UNKNOWN_SORT);
        open.for_each(|sort| *sort = DEFAULT_SORT);
        Self { parameters, blocks }
    }

    /// What a caller must know of the first block.
    pub(super) fn callee(&self, name: String) -> Callee {
        let block = &self.blocks[0];
        let results = block.outputs.iter().map(|&wire| block.sort(wire, &self.parameters));
        Callee::new(name, self.parameters.clone(), results.collect(), block.size)
    }

    /// The graph of each block, and where its outputs stand.
    pub(super) fn build(
        self,
        definition: &Definition<'_>,
        vocabulary: &Vocabulary,
        built: &FxHashMap<usize, TermGraph>,
    ) -> Result<Vec<(TermGraph, Range<usize>)>, Fault> {
        let graphs = self.blocks.into_iter().map(|draft| {
            let span = draft.outputs_span.clone();
            draft.build(&self.parameters, vocabulary, built).map(|graph| (graph, span))
        });
        graphs.try_collect().map_err(|error| {
            Fault::new(ReadErrorKind::Sorts, definition.name.span.clone(), error.to_string())
        })
    }
}

/// What a caller must know of a graph from another format.
pub(super) fn callee(named: &NamedGraph, vocabulary: &mut Vocabulary) -> Callee {
    let graph = named.graph();
    let [arguments, results] = [graph.input_sorts(), graph.output_sorts()]
        .map(|sorts| sorts.iter().map(|sort| vocabulary.add_sort(sort)).collect());
    let ports = graph.edges().map(|edge| edge.nodes().count()).sum();
    let size = Size::new(graph.edge_count(), graph.node_count() - graph.inputs().len(), ports);
    Callee::new(named.name().to_owned(), arguments, results, size)
}

/// The definition, given the graphs of its blocks.
pub(super) fn define(
    definition: &Definition<'_>,
    blocks: Vec<(TermGraph, Range<usize>)>,
    (file, lines): (&str, &mut Lines<'_>),
) -> Result<Defined, Fault> {
    let name = definition.name.to_text();
    let refused = |span: &Range<usize>, reason: String, help: &str| {
        let (kind, keyword) = (definition.kind, definition.kind.keyword());
        let message = format!("{keyword} {} is refused: {reason}", quote(name.as_bytes()));
        let kind = if kind == Kind::Rule { ReadErrorKind::Rule } else { ReadErrorKind::Sorts };
        Fault::new(kind, span.clone(), message).help(help.to_owned())
    };
    let graph = |block: usize| blocks[block].0.clone();
    let first = || NamedGraph::new(&name, graph(0)).with_input_names(definition.parameter_names());
    Ok(match definition.kind {
        Kind::Graph => Defined::Graph(first()),
        Kind::Rule => Defined::Rule(Rule::new(&name, graph(0), graph(1)).map_err(|error| {
            let (side, help) = match error {
                RuleError::OutputIsInput(_) => (
                    0,
                    "leave that output out on both sides, or match the edge that produces it as well",
                ),
                RuleError::RepeatedOutput(..) => {
                    (0, "give the node once on the left, and one wire for it on the right")
                }
                _ => (1, SAME_OUTPUTS),
            };
            refused(&blocks[side].1, error.to_string(), help)
        })?),
        Kind::Equation => Defined::Equation(
            Equation::new(&name, graph(0), graph(1))
                .map_err(|error| refused(&blocks[1].1, error.to_string(), SAME_OUTPUTS))?,
        ),
        Kind::Theorem => {
            let outputs = blocks[0].0.output_sorts();
            let mut links: Vec<Link> = Vec::new();
            for ((graph, span), block) in blocks.iter().zip(&definition.blocks).skip(1) {
                if graph.output_sorts() != outputs {
                    let [first, this] = [&outputs, &graph.output_sorts()]
                        .map(|sorts| SortNames::of::<Symbol>(sorts).wires());
                    let reason = format!("its first block gives {first}, but this one gives {this}");
                    return Err(refused(span, reason, SAME_OUTPUTS));
                }
                let by = block.by.iter().map(|name| name.to_text());
                links.push(Link::new(graph.clone(), by.collect(), lines.number(block.at)));
            }
            Defined::Theorem(Theorem::new(first(), links, file))
        }
    })
}
