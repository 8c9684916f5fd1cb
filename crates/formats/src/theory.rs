//! What a set of files declares.

use std::collections::hash_map::Entry;
use std::ops::Range;

use dpo::Rule;
use rustc_hash::FxHashMap;
use termgraph::Symbol;

use crate::error::{Fault, quote};
use crate::limits::{self, Size};
use crate::tg::{self, Defined, Outline, Vocabulary};
use crate::{NamedGraph, ReadError, ReadErrorKind, Source, aiger};

/// The operations, rules and graphs of some files, in the order in which they stand there.
///
/// ```
/// use dpo::{Engine, Limits};
///
/// let theory = formats::Theory::parse("
///     op add, sub : 2 -> 1;
///     rule cancel(a, b) { (a + b) - b } => { a }
///     graph main(x, y) { (x + y) - y }
///     graph expected(x, y) { x }
/// ")?;
/// let [main, expected] = ["main", "expected"].map(|name| theory.graph(name).unwrap().graph());
/// let mut engine = Engine::new(main.clone(), theory.rules())?;
/// engine.run(Limits::default())?;
/// assert_eq!(engine.graph(), *expected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Theory {
    operations: Vec<Symbol>,
    rules: Vec<Rule>,
    graphs: Vec<NamedGraph>,
}

impl Theory {
    /// Reads one text, which errors call `<text>`. The repository's `docs/notation.md` defines it.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        Self::read([Source::new("<text>", text)])
    }

    /// Reads any mix of `.tg` and AIGER files, in linear time. Items may stand in any order, and
    /// may be repeated if they are the same.
    ///
    /// # Errors
    /// At the first fault. Its [`kind`](ReadError::kind) says what can be wrong.
    pub fn read(sources: impl IntoIterator<Item = Source>) -> Result<Self, ReadError> {
        let sources: Vec<Source> =
            sources.into_iter().map(Source::decode).collect::<Result<_, _>>()?;
        let mut outlines: Vec<Option<Outline<'_>>> = Vec::new();
        let mut tally = tg::Tally::default();
        for source in &sources {
            let outline = (!source.is_aiger()).then(|| tg::outline(source.bytes(), &mut tally));
            outlines.push(outline.transpose().map_err(|fault| source.error(fault))?);
        }
        let files = || sources.iter().zip(&outlines);

        let bytes: usize = sources.iter().map(|source| source.bytes().len()).sum();
        let mut vocabulary = Vocabulary::new(limits::CLAIMED_WIRES + bytes);
        if outlines.iter().any(Option::is_none) {
            aiger::gates().into_iter().for_each(|gate| _ = vocabulary.add(gate));
        }
        outlines.iter().flatten().for_each(|outline| vocabulary.declare_sorts(outline));
        for (source, outline) in files() {
            let declared = outline.as_ref().map(|outline| vocabulary.declare_operations(outline));
            declared.transpose().map_err(|fault| source.error(fault))?;
        }

        let mut collector = Collector::default();
        let mut size = Size::default();
        for (source, outline) in files() {
            let done = match outline {
                None => aiger::read(source.bytes(), &mut size)
                    .and_then(|graph| collector.add(Defined::Graph(graph), None)),
                Some(outline) => outline.definitions.iter().try_for_each(|definition| {
                    let defined =
                        tg::define(source.bytes(), definition, &mut vocabulary, &mut size)?;
                    collector.add(defined, Some(definition.name.span.clone()))
                }),
            };
            done.map_err(|fault| source.error(fault))?;
        }
        Ok(Self { operations: vocabulary.into_symbols(), ..collector.theory })
    }

    /// The declared operations, and then the numerals that are used.
    pub fn operations(&self) -> &[Symbol] {
        &self.operations
    }

    /// The rules.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The rule with this name, if there is one.
    pub fn rule(&self, name: &str) -> Option<&Rule> {
        let name = tg::composed(name);
        self.rules.iter().find(|rule| tg::composed(rule.name()) == name)
    }

    /// The graphs. A circuit is named `main`.
    pub fn graphs(&self) -> &[NamedGraph] {
        &self.graphs
    }

    /// The graph with this name, if there is one.
    pub fn graph(&self, name: &str) -> Option<&NamedGraph> {
        let name = tg::composed(name);
        self.graphs.iter().find(|graph| tg::composed(graph.name()) == name)
    }
}

/// Gathers rules and graphs, each name once.
#[derive(Default)]
struct Collector {
    theory: Theory,
    /// The position of each rule (`true`) and each graph, by name.
    positions: FxHashMap<(bool, String), usize>,
}

impl Collector {
    fn add(&mut self, defined: Defined, span: Option<Range<usize>>) -> Result<(), Fault> {
        let Theory { rules, graphs, .. } = &mut self.theory;
        let (is_rule, name, next) = match &defined {
            Defined::Rule(rule) => (true, rule.name(), rules.len()),
            Defined::Graph(graph) => (false, graph.name(), graphs.len()),
        };
        let earlier = match self.positions.entry((is_rule, name.to_owned())) {
            Entry::Occupied(earlier) => *earlier.get(),
            Entry::Vacant(place) => {
                place.insert(next);
                match defined {
                    Defined::Rule(rule) => rules.push(rule),
                    Defined::Graph(graph) => graphs.push(graph),
                }
                return Ok(());
            }
        };
        let is_same = match &defined {
            Defined::Rule(rule) => {
                (rule.left(), rule.right()) == (rules[earlier].left(), rules[earlier].right())
            }
            Defined::Graph(graph) => graph.graph() == graphs[earlier].graph(),
        };
        let (what, name) = (if is_rule { "rule" } else { "graph" }, quote(name.as_bytes()));
        let message = format!("there is already a different {what} {name}");
        if is_same { Ok(()) } else { Err(Fault::new(ReadErrorKind::Conflict, span, message)) }
    }
}
