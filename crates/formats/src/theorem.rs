//! Theorems as a file states them.

use std::sync::Arc;

use termgraph::TermGraph;

use crate::chyp::Script;
use crate::named::NamedGraph;

/// The claim that a chain's first graph equals its last. The graphs between are waypoints.
///
/// Reading a theorem does not prove it: [`Theory::prove`](crate::Theory::prove) does.
#[derive(Clone, Debug)]
pub struct Theorem {
    first: NamedGraph,
    links: Vec<Link>,
    file: String,
    /// The tactics of a Chyp file, which stand in for the search.
    script: Option<Arc<Script>>,
}

/// One `= { … } by …` of a [`Theorem`].
#[derive(Clone, Debug)]
pub struct Link {
    graph: TermGraph,
    by: Vec<String>,
    line: usize,
}

impl Theorem {
    /// All the graphs must have one interface.
    pub(crate) fn new(first: NamedGraph, links: Vec<Link>, file: &str) -> Self {
        Self { first, links, file: file.to_owned(), script: None }
    }

    pub(crate) fn with_script(self, script: Script) -> Self {
        Self { script: Some(Arc::new(script)), ..self }
    }

    pub(crate) fn script(&self) -> Option<&Script> {
        self.script.as_deref()
    }

    /// Its name.
    pub fn name(&self) -> &str {
        self.first.name()
    }

    /// Its first graph, with the names of the theorem and of its parameters.
    pub fn first(&self) -> &NamedGraph {
        &self.first
    }

    /// Its last graph.
    pub fn last(&self) -> &TermGraph {
        self.links.last().map_or(self.first.graph(), Link::graph)
    }

    /// The links from the first graph to the last.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The name of the file that states it.
    pub fn file(&self) -> &str {
        &self.file
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        let mut pairs = self.links.iter().zip(&other.links);
        self.first.graph() == other.first.graph()
            && self.links.len() == other.links.len()
            && pairs.all(|(a, b)| a.graph == b.graph && a.by == b.by)
    }
}

impl Link {
    pub(crate) fn new(graph: TermGraph, by: Vec<String>, line: usize) -> Self {
        Self { graph, by, line }
    }

    /// The graph that it leads to.
    pub fn graph(&self) -> &TermGraph {
        &self.graph
    }

    /// The names of the rules, equations and theorems that it may use, or `None` for all.
    pub fn by(&self) -> Option<&[String]> {
        Some(self.by.as_slice()).filter(|names| !names.is_empty())
    }

    /// The line of the file where its graph starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}
