//! What a set of files declares.

use std::collections::BTreeMap;

use dpo::Rule;
use reasoning::{Equation, Subject};
use termgraph::Symbol;

use crate::error::{ReadError, ReadWarning};
use crate::items::{Collector, Defined, Items};
use crate::limits::{self, Size};
use crate::named::NamedGraph;
use crate::source::Source;
use crate::tg::{self, Item, Outline, Vocabulary};
use crate::theorem::Theorem;
use crate::{aiger, ari, chyp};

/// The operations, graphs, rules, equations and theorems of some files, in the order in which they
/// stand there.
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
    equations: Vec<Equation>,
    theorems: Vec<Theorem>,
    parameters: BTreeMap<String, Vec<Option<String>>>,
    warnings: Vec<ReadWarning>,
    has_terms: bool,
}

impl Theory {
    /// Reads one text, which errors call `<text>`. The repository's `docs/notation.md` defines it.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        Self::read([Source::new("<text>", text)])
    }

    /// Reads any mix of `.tg`, AIGER, Chyp and ARI files, in linear time. Items may stand in any
    /// order, and may be repeated if they are the same.
    ///
    /// # Errors
    /// At the first fault. Its [`kind`](ReadError::kind) says what can be wrong.
    pub fn read(sources: impl IntoIterator<Item = Source>) -> Result<Self, ReadError> {
        let sources: Vec<Source> =
            sources.into_iter().map(Source::decode).collect::<Result<_, _>>()?;
        let (mut tally, mut size) = (tg::Tally::default(), Size::default());
        let mut outlines: Vec<Option<Outline<'_>>> = Vec::new();
        let mut others: Vec<Option<Items>> = Vec::new();
        let mut term_rules: usize = 0;
        for source in &sources {
            let other = read_foreign(source, &mut term_rules, &mut size)?;
            let outline = other.is_none().then(|| tg::outline(source.bytes(), &mut tally));
            outlines.push(outline.transpose().map_err(|fault| source.error(fault))?);
            others.push(other);
        }

        let bytes: usize = sources.iter().map(|source| source.bytes().len()).sum();
        let mut vocabulary = Vocabulary::new(limits::CLAIMED_WIRES + bytes);
        for (source, other) in sources.iter().zip(&others) {
            for symbol in other.iter().flat_map(|items| &items.operations) {
                vocabulary.declare(symbol, None).map_err(|fault| source.error(fault))?;
            }
        }
        outlines.iter().flatten().for_each(|outline| vocabulary.declare_sorts(outline));
        let mut items: Vec<(&Source, Item<'_>)> = Vec::new();
        for (source, outline, other) in itertools::izip!(&sources, &outlines, &others) {
            let declared = outline.as_ref().map(|outline| vocabulary.declare_operations(outline));
            declared.transpose().map_err(|fault| source.error(fault))?;
            let outlined = outline.iter().flat_map(|outline| &outline.definitions);
            let read = other.iter().flat_map(|items| &items.definitions);
            let all = outlined.map(Item::Outlined).chain(read.map(Item::Read));
            items.extend(all.map(|item| (source, item)));
        }

        let mut collector = Collector::default();
        tg::define_all(&items, &mut vocabulary, &mut size, &mut collector)?;
        let Collector { definitions, parameters, warnings, .. } = collector;
        let operations = vocabulary.into_symbols();
        let has_terms = sources.iter().any(ari::is_ari);
        let mut theory = Self { operations, parameters, warnings, has_terms, ..Self::default() };
        for defined in definitions {
            match defined {
                Defined::Graph(graph) => theory.graphs.push(graph),
                Defined::Rule(rule) => theory.rules.push(rule),
                Defined::Equation(equation) => theory.equations.push(equation),
                Defined::Theorem(theorem) => theory.theorems.push(theorem),
            }
        }
        Ok(theory)
    }

    /// What is legal in the files but is likely a mistake, such as a `;` that leaves a block
    /// without outputs. After twenty, a last one says that there are more.
    pub fn warnings(&self) -> &[ReadWarning] {
        &self.warnings
    }

    /// The declared operations, and then the numerals that are used.
    pub fn operations(&self) -> &[Symbol] {
        &self.operations
    }

    /// The rules.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// What its rules are meant to rewrite: terms if a file is in ARI's format, and otherwise graphs.
    pub fn subject(&self) -> Subject {
        if self.has_terms { Subject::Terms } else { Subject::Graphs }
    }

    /// The rule with this name, if there is one.
    pub fn rule(&self, name: &str) -> Option<&Rule> {
        find(&self.rules, Rule::name, name)
    }

    /// The equations. Neither the rules nor the theorems are among them.
    pub fn equations(&self) -> &[Equation] {
        &self.equations
    }

    /// The equation with this name, if there is one.
    pub fn equation(&self, name: &str) -> Option<&Equation> {
        find(&self.equations, Equation::name, name)
    }

    /// The theorems, as they are stated.
    pub fn theorems(&self) -> &[Theorem] {
        &self.theorems
    }

    /// The theorem with this name, if there is one.
    pub fn theorem(&self, name: &str) -> Option<&Theorem> {
        find(&self.theorems, Theorem::name, name)
    }

    /// The names of the parameters of the rule, equation or theorem with this name, as far as its
    /// file gives any.
    pub fn parameters(&self, name: &str) -> &[Option<String>] {
        let exact = self.parameters.get(name);
        exact.or_else(|| self.parameters.get(&*tg::composed(name))).map_or(&[], Vec::as_slice)
    }

    /// The graphs. A circuit is named `main`.
    pub fn graphs(&self) -> &[NamedGraph] {
        &self.graphs
    }

    /// The graph with this name, if there is one.
    pub fn graph(&self, name: &str) -> Option<&NamedGraph> {
        find(&self.graphs, NamedGraph::name, name)
    }
}

fn find<'t, T>(all: &'t [T], name_of: impl Fn(&T) -> &str, name: &str) -> Option<&'t T> {
    let name = tg::composed(name);
    all.iter().find(|item| tg::composed(name_of(item)) == name)
}

/// The items of a file, unless it is in the `.tg` notation.
fn read_foreign(
    source: &Source,
    term_rules: &mut usize,
    size: &mut Size,
) -> Result<Option<Items>, ReadError> {
    if ari::is_ari(source) {
        let items = ari::read(source.bytes(), term_rules, size);
        return items.map(Some).map_err(|fault| source.error(fault));
    }
    if chyp::is_chyp(source) {
        return chyp::read(source, size).map(Some);
    }
    if source.is_aiger() {
        let graph = aiger::read(source.bytes(), size).map_err(|fault| source.error(fault))?;
        let operations = aiger::gates().into();
        return Ok(Some(Items { operations, definitions: vec![Defined::Graph(graph)] }));
    }
    Ok(None)
}
