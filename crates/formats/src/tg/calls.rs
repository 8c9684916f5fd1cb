//! The definitions of all files, each after the graphs that it calls.
//!
//! Every block is drafted, and its size with all copies is counted, before any is built. So a few
//! lines that would expand to billions of edges are refused in the time that it takes to read them.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::TermGraph;

use super::block::Halt;
use super::define::{self, Drafted, Unfinished};
use super::draft::Context;
use super::outline::{Definition, Kind};
use super::vocabulary::Vocabulary;
use crate::error::{Fault, Lines, ReadError, ReadErrorKind, quote};
use crate::items::{Collector, Defined};
use crate::limits::Size;
use crate::source::Source;

/// A definition of some file.
pub(crate) enum Item<'a> {
    Outlined(&'a Definition<'a>),
    /// From a file in another format.
    Read(&'a Defined),
}

impl<'a> Item<'a> {
    fn graph_name(&self) -> Option<&'a [u8]> {
        match *self {
            Self::Outlined(definition) if definition.kind == Kind::Graph => {
                Some(&definition.name.text)
            }
            Self::Read(Defined::Graph(graph)) => Some(graph.name().as_bytes()),
            _ => None,
        }
    }
}

/// Gives `collector` each item, in the order of the files.
pub(crate) fn define_all(
    items: &[(&Source, Item<'_>)],
    vocabulary: &mut Vocabulary,
    size: &mut Size,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let mut context =
        Context { vocabulary, size, graphs: FxHashMap::default(), callees: FxHashMap::default() };
    let mut built: FxHashMap<usize, TermGraph> = FxHashMap::default();
    for (number, (_, item)) in items.iter().enumerate() {
        item.graph_name()
            .into_iter()
            .for_each(|name| _ = context.graphs.entry(name).or_insert(number));
        if let Item::Read(Defined::Graph(named)) = item {
            context.callees.insert(number, define::callee(named, context.vocabulary));
            built.insert(number, named.graph().clone());
        }
    }

    let mut blocks: Vec<_> = items.iter().map(|_| (Vec::new(), Vec::new())).collect();
    for (number, definition, drafted) in draft_all(items, &mut context)? {
        let dropped: Vec<usize> = drafted.blocks.iter().filter_map(|block| block.dropped).collect();
        let graphs = drafted.build(definition, context.vocabulary, &built);
        let graphs = graphs.map_err(|fault| items[number].0.error(fault))?;
        built.extend((definition.kind == Kind::Graph).then(|| (number, graphs[0].0.clone())));
        blocks[number] = (graphs, dropped);
    }

    let mut lines = Lines::default();
    for ((source, item), (graphs, dropped)) in items.iter().zip(blocks) {
        let added = match item {
            Item::Read(defined) => collector.add((*defined).clone(), None, Vec::new()),
            Item::Outlined(definition) => {
                dropped.into_iter().for_each(|at| collector.warn(source, dropped_results(at)));
                lines.enter(source.bytes());
                define::define(definition, graphs, (source.name(), &mut lines)).and_then(
                    |defined| {
                        let names =
                            definition.parameter_names().filter(|_| definition.kind != Kind::Graph);
                        collector.add(defined, Some(definition.name.span.clone()), names.collect())
                    },
                )
            }
        };
        added.map_err(|fault| source.error(fault))?;
    }
    for (source, item) in items {
        let Item::Outlined(definition) = item else { continue };
        for name in definition.blocks.iter().flat_map(|block| &block.by) {
            let usable =
                collector.check_use(&definition.name.to_text(), &name.to_text(), &name.span);
            usable.map_err(|fault| source.error(fault))?;
        }
    }
    Ok(())
}

fn dropped_results(at: usize) -> Fault {
    let message = "this `;` drops the results, so the block has no outputs";
    let help = "end the block in an expression without `;`, or in `()` if it is meant to have none";
    Fault::new(ReadErrorKind::Sorts, at..at + 1, message).help(help.to_owned())
}

/// The drafts with the numbers of their items, each after those that it calls.
fn draft_all<'a>(
    items: &[(&'a Source, Item<'a>)],
    context: &mut Context<'_>,
) -> Result<Vec<(usize, &'a Definition<'a>, Drafted)>, ReadError> {
    let mut drafts: Vec<(usize, &Definition<'_>, Drafted)> = Vec::new();
    let mut is_started: Vec<bool> = vec![false; items.len()];
    // Each of these waits for the next.
    let mut waiting: Vec<(usize, &Definition<'_>, Unfinished<'_>)> = Vec::new();
    for first in 0..items.len() {
        let mut next = Some(first).filter(|&first| !is_started[first]);
        loop {
            if let Some(number) = next.take()
                && let (source, Item::Outlined(definition)) = items[number]
            {
                is_started[number] = true;
                let unfinished = Unfinished::new(source.bytes(), definition, context);
                waiting.push((
                    number,
                    definition,
                    unfinished.map_err(|fault| source.error(fault))?,
                ));
            }
            let Some(&mut (number, definition, ref mut unfinished)) = waiting.last_mut() else {
                break;
            };
            match unfinished.resume(context) {
                Ok(drafted) => {
                    if definition.kind == Kind::Graph {
                        context.callees.insert(number, drafted.callee(definition.name.to_text()));
                    }
                    drafts.push((number, definition, drafted));
                    waiting.pop();
                }
                Err(Halt::Fault(fault)) => return Err(items[number].0.error(fault)),
                Err(Halt::Waits(callee)) if is_started[callee] => {
                    let span = unfinished.reader.span();
                    let cycle = waiting.iter().skip_while(|(number, ..)| *number != callee);
                    let message = describe_cycle(&cycle.map(|(_, graph, _)| *graph).collect_vec());
                    let help = "a call stands for a copy of the graph, so it cannot recur; \
                                declare an operation, and unfold it with a rule";
                    let fault = Fault::new(ReadErrorKind::Cycle, span, message);
                    return Err(items[number].0.error(fault.help(help.to_owned())));
                }
                Err(Halt::Waits(callee)) => next = Some(callee),
            }
        }
    }
    Ok(drafts)
}

fn describe_cycle(cycle: &[&Definition<'_>]) -> String {
    const SHOWN: usize = 8;
    let mut names = cycle.iter().take(SHOWN).map(|graph| quote(&graph.name.text)).collect_vec();
    names.extend((cycle.len() > SHOWN).then(|| format!("{} more", cycle.len() - SHOWN)));
    names.extend(names.first().cloned());
    format!("these calls of graphs form a cycle: {}", names.join(" -> "))
}
