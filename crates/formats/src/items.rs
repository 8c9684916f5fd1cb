//! What the reader of any format gives, and how the items of several files are put together.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use dpo::Rule;
use reasoning::Equation;
use rustc_hash::FxHashMap;
use termgraph::Symbol;

use crate::error::{Fault, ReadErrorKind, ReadWarning, quote};
use crate::named::NamedGraph;
use crate::source::Source;
use crate::suggest::suggest;
use crate::theorem::Theorem;

/// All that a file in another format than `.tg` holds.
pub(crate) struct Items {
    pub(crate) operations: Vec<Symbol>,
    pub(crate) definitions: Vec<Defined>,
}

#[derive(Clone)]
pub(crate) enum Defined {
    Graph(NamedGraph),
    Rule(Rule),
    Equation(Equation),
    Theorem(Theorem),
}

impl Defined {
    fn keyword_and_name(&self) -> (&'static str, &str) {
        match self {
            Self::Graph(graph) => ("graph", graph.name()),
            Self::Rule(rule) => ("rule", rule.name()),
            Self::Equation(equation) => ("equation", equation.name()),
            Self::Theorem(theorem) => ("theorem", theorem.name()),
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Graph(a), Self::Graph(b)) => a.graph() == b.graph(),
            (Self::Rule(a), Self::Rule(b)) => (a.left(), a.right()) == (b.left(), b.right()),
            (Self::Equation(a), Self::Equation(b)) => {
                (a.left(), a.right()) == (b.left(), b.right())
            }
            (Self::Theorem(a), Self::Theorem(b)) => a.is_same(b),
            _ => false,
        }
    }
}

/// Finding a warning's line takes a pass over its file, and nobody reads more.
const MOST_WARNINGS: usize = 20;

/// Gathers definitions, each name once.
#[derive(Default)]
pub(crate) struct Collector {
    pub(crate) definitions: Vec<Defined>,
    /// The position of each graph (`true`) and of each other definition, by name.
    positions: FxHashMap<(bool, String), usize>,
    pub(crate) parameters: BTreeMap<String, Vec<Option<String>>>,
    pub(crate) warnings: Vec<ReadWarning>,
}

impl Collector {
    /// Adds a definition whose name stands at `span`, with the names of its parameters.
    pub(crate) fn add(
        &mut self,
        defined: Defined,
        span: Option<Range<usize>>,
        parameters: Vec<Option<String>>,
    ) -> Result<(), Fault> {
        let (keyword, name) = defined.keyword_and_name();
        let earlier = match self.positions.entry((keyword == "graph", name.to_owned())) {
            Entry::Occupied(earlier) => &self.definitions[*earlier.get()],
            Entry::Vacant(place) => {
                place.insert(self.definitions.len());
                self.parameters.extend((!parameters.is_empty()).then(|| (name.into(), parameters)));
                self.definitions.push(defined);
                return Ok(());
            }
        };
        if earlier.is_same(&defined) {
            return Ok(());
        }
        let other = earlier.keyword_and_name().0;
        let message = format!("there is already a different {other} {}", quote(name.as_bytes()));
        let help = "rules, equations and theorems share their names, since `by` lists them all";
        Err(Fault::new(ReadErrorKind::Conflict, span, message)
            .help((other != keyword).then(|| help.to_owned())))
    }

    /// Whether the proof of `theorem` may use what is called `name`, which stands at `span`.
    pub(crate) fn check_use(
        &self,
        theorem: &str,
        name: &str,
        span: &Range<usize>,
    ) -> Result<(), Fault> {
        let position = |name: &str| self.positions.get(&(false, name.to_owned())).copied();
        let shown = quote(name.as_bytes());
        let (message, help) = match position(name) {
            None => {
                let known = self.definitions.iter().map(Defined::keyword_and_name);
                let known = known.filter(|(keyword, _)| *keyword != "graph");
                let help = suggest(name.as_bytes(), known.map(|(_, name)| name.as_bytes()));
                (format!("there is no rule, equation or theorem {shown}"), help)
            }
            Some(used)
                if matches!(self.definitions[used], Defined::Theorem(_))
                    && Some(used) >= position(theorem) =>
            {
                let help =
                    "a proof may use only the theorems before it; files count in the order given";
                (format!("theorem {shown} is not proved yet at this point"), Some(help.to_owned()))
            }
            Some(_) => return Ok(()),
        };
        Err(Fault::new(ReadErrorKind::Undefined, span.clone(), message).help(help))
    }

    pub(crate) fn warn(&mut self, source: &Source, fault: Fault) {
        let fault = match self.warnings.len() {
            ..MOST_WARNINGS => fault,
            MOST_WARNINGS => Fault::new(fault.kind(), None, "further warnings are left out"),
            _ => return,
        };
        self.warnings.push(ReadWarning(source.error(fault)));
    }
}
