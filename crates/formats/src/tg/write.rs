//! Printing graphs in the notation.

use std::fmt;
use std::io::{self, Write};

use itertools::Itertools;
use reasoning::{Equation, Proof};
use rustc_hash::{FxHashMap, FxHashSet};
use termgraph::{Label, NodeId, SortNames, Symbol, TermGraph};

use super::inline;
use super::lexer::spell;
use super::vocabulary::laws;
use crate::error::WriteError;
use crate::named::NamedGraph;

impl<L: Label> NamedGraph<L> {
    /// The graph as a `.tg` file. A label is written as its [`name`](Label::name).
    ///
    /// # Errors
    /// If two different labels or sorts have one name.
    pub fn to_tg(&self) -> Result<String, WriteError> {
        let mut text: Vec<u8> = Vec::new();
        TgWriter::new(&mut text).graph(self)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// The graph's block on one line, as a person would write it: a result that is used once
    /// stands where it is used.
    ///
    /// ```
    /// let text = "op add, mul : 2 -> 1; graph g(x) { let s = add(x, 1); let p = mul(s, s); p }";
    /// let theory = formats::Theory::parse(text)?;
    /// assert_eq!(theory.graphs()[0].to_block(), "{ let v2 = x + 1; v2 * v2 }");
    /// # Ok::<(), formats::ReadError>(())
    /// ```
    pub fn to_block(&self) -> String {
        let names = Variables::new(self);
        inline::block(self.graph(), |node| names.spelling(node))
    }
}

/// Writes graphs, equations and theorems as a `.tg` file that reads back as the same, whatever their
/// names.
///
/// Each graph has one `let` for each edge, in dependency order. The sorts and operations that it
/// uses are declared before it. It writes in large pieces, so `out` needs no buffer.
pub struct TgWriter<W: Write, L: Label = Symbol> {
    out: W,
    /// The spelling of each label and sort that has been declared.
    labels: FxHashMap<L, String>,
    sorts: FxHashMap<L::Sort, Option<String>>,
    /// Each name that is taken, with the keyword of what it names.
    taken: FxHashSet<(&'static str, Option<String>)>,
    /// Whether a blank line is due before the next comment or graph.
    needs_gap: bool,
}

impl<W: Write, L: Label> TgWriter<W, L> {
    /// A writer that has declared nothing yet.
    pub fn new(out: W) -> Self {
        let (labels, sorts, taken) = Default::default();
        Self { out, labels, sorts, taken, needs_gap: false }
    }

    /// Declares the sorts and operations of `graph` that are not declared yet. Call it for each
    /// graph first, to have all declarations at the top of the file.
    ///
    /// # Errors
    /// If the output fails, or two different labels or sorts have one name.
    pub fn declare(&mut self, graph: &TermGraph<L>) -> Result<(), WriteError> {
        // What is new is kept apart until all of it is known to be good.
        let mut new: TgWriter<io::Sink, L> = TgWriter::new(io::sink());
        let mut text = String::new();
        for sort in graph.sorts().iter().dedup() {
            if !self.sorts.contains_key(sort) && !new.sorts.contains_key(sort) {
                let name = L::sort_name(sort);
                self.claim(&mut new.taken, "sort", name.clone())?;
                // In an interface, a bare numeral is a number of wires.
                let spelling =
                    name.map(|name| match name.bytes().all(|byte| byte.is_ascii_digit()) {
                        true => format!("\"{name}\""),
                        false => spell(&name).into_owned(),
                    });
                text.extend(spelling.iter().map(|name| format!("sort {name};\n")));
                new.sorts.insert(sort.clone(), spelling);
            }
        }
        for label in graph.edges().map(|edge| edge.label()) {
            if !self.labels.contains_key(label) && !new.labels.contains_key(label) {
                let (name, signature) = (label.name(), label.signature());
                self.claim(&mut new.taken, "op", Some(name.clone()))?;
                let sort = |sort| self.sorts.get(sort).or(new.sorts.get(sort)).cloned().flatten();
                let [from, to] = [signature.arguments(), signature.results()]
                    .map(|all| all.iter().map(sort).collect::<SortNames>());
                text += &format!("{}op {} : {from} -> {to};\n", laws(&signature), spell(&name));
                new.labels.insert(label.clone(), spell(&name).into_owned());
            }
        }
        self.out.write_all(text.as_bytes())?;
        self.needs_gap |= !text.is_empty();
        self.sorts.extend(new.sorts);
        self.labels.extend(new.labels);
        self.taken.extend(new.taken);
        Ok(())
    }

    fn claim(
        &self,
        new: &mut FxHashSet<(&'static str, Option<String>)>,
        keyword: &'static str,
        name: Option<String>,
    ) -> Result<(), WriteError> {
        let claim = (keyword, name);
        if self.taken.contains(&claim) || !new.insert(claim.clone()) {
            return Err(WriteError::SameName(claim.1.unwrap_or_else(|| "_".to_owned())));
        }
        Ok(())
    }

    /// Writes `text` as a comment, above the next graph.
    ///
    /// # Errors
    /// If the output fails.
    pub fn comment(&mut self, text: &str) -> Result<(), WriteError> {
        self.gap()?;
        Ok(text.split(['\n', '\r']).try_for_each(|line| writeln!(self.out, "// {line}"))?)
    }

    fn gap(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.needs_gap) { self.out.write_all(b"\n") } else { Ok(()) }
    }

    /// Writes a graph, after the declarations that it lacks. It takes linear time.
    ///
    /// Inputs keep their names; a name that is taken gets a `'` and a number. Other nodes are called `v0`, `v1`
    /// and so on by their ids.
    ///
    /// # Errors
    /// If the output fails, or two different labels, sorts or graphs have one name.
    pub fn graph(&mut self, named: &NamedGraph<L>) -> Result<(), WriteError> {
        let (graph, names) = (named.graph(), Variables::new(named));
        let mut text = self.header("graph", named, &names, [])?;
        text.extend_from_slice(b" {\n");
        for edge in graph.edges() {
            text.extend_from_slice(b"    ");
            if !edge.results().is_empty() {
                text.extend_from_slice(b"let ");
                names.tuple(&mut text, edge.results());
                text.extend_from_slice(b" = ");
            }
            text.extend_from_slice(self.labels[edge.label()].as_bytes());
            text.push(b'(');
            names.list(&mut text, edge.arguments(), |_| None);
            text.extend_from_slice(b");\n");
            if text.len() > 1 << 16 {
                self.out.write_all(&text)?;
                text.clear();
            }
        }
        text.extend_from_slice(b"    ");
        names.tuple(&mut text, graph.outputs());
        text.extend_from_slice(b"\n}\n");
        Ok(self.out.write_all(&text)?)
    }

    /// Writes an equation on one line, after the declarations that it lacks. Its parameters are
    /// called `a`, `b`, `c` and so on.
    ///
    /// # Errors
    /// If the output fails, or two different labels, sorts, or equations or theorems have one name.
    pub fn equation(&mut self, equation: &Equation<L>) -> Result<(), WriteError> {
        let letters = ('a'..='u').map(|letter| Some(letter.to_string()));
        let left = NamedGraph::new(equation.name(), equation.left().clone());
        self.chain("equation", &left.with_input_names(letters), &[(equation.right(), None)])
    }

    /// Writes `proof` as a theorem with a link for each step, `by` the name of that step's equation.
    /// `names` gives the names of the theorem and of its parameters.
    ///
    /// # Errors
    /// As [`equation`](Self::equation).
    pub fn theorem(&mut self, names: &NamedGraph<L>, proof: &Proof<L>) -> Result<(), WriteError> {
        let mut graphs: Vec<TermGraph<L>> = proof.graphs().skip(1).collect();
        graphs.extend(proof.steps().is_empty().then(|| proof.right().clone()));
        let by = |step: usize| Some(proof.steps().get(step)?.equation().name());
        let links: Vec<_> =
            graphs.iter().enumerate().map(|(step, graph)| (graph, by(step))).collect();
        self.chain("theorem", &names.with_graph(names.name(), proof.left().clone()), &links)
    }

    /// `first = … by …`, where all the graphs have one interface.
    fn chain(
        &mut self,
        keyword: &str,
        first: &NamedGraph<L>,
        links: &[(&TermGraph<L>, Option<&str>)],
    ) -> Result<(), WriteError> {
        let first = &Variables::name_all(first);
        let others = links.iter().map(|(graph, _)| *graph);
        let header = self.header(keyword, first, &Variables::new(first), others)?;
        let [start, gap] = if links.len() > 1 { ["\n    ", "\n  "] } else { [" ", " "] };
        self.out.write_all(&header)?;
        write!(self.out, "{start}{}", first.to_block())?;
        for (graph, by) in links {
            let by = by.map(|name| format!(" by {}", spell(name))).unwrap_or_default();
            write!(self.out, "{gap}= {}{by}", first.with_graph("", (*graph).clone()).to_block())?;
        }
        self.needs_gap = links.len() > 1;
        Ok(writeln!(self.out)?)
    }

    /// Declares what a definition lacks, and gives its text up to the end of its parameters.
    fn header<'g>(
        &mut self,
        keyword: &str,
        named: &'g NamedGraph<L>,
        names: &Variables,
        others: impl IntoIterator<Item = &'g TermGraph<L>>,
    ) -> Result<Vec<u8>, WriteError> {
        let (graph, mut claimed) = (named.graph(), FxHashSet::default());
        let namespace = if keyword == "graph" { "graph" } else { "rule" };
        self.claim(&mut claimed, namespace, Some(named.name().to_owned()))?;
        [graph].into_iter().chain(others).try_for_each(|graph| self.declare(graph))?;
        self.taken.extend(claimed);
        self.gap()?;
        self.needs_gap = true;
        let mut text: Vec<u8> = format!("{keyword} {}(", spell(named.name())).into_bytes();
        names.list(&mut text, graph.inputs(), |node| {
            self.sorts[&graph.sorts()[node.index()]].as_deref()
        });
        text.push(b')');
        Ok(text)
    }
}

impl<W: Write, L: Label> fmt::Debug for TgWriter<W, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TgWriter").finish_non_exhaustive()
    }
}

/// The spelling of each node of one graph.
struct Variables {
    inputs: FxHashMap<NodeId, String>,
    /// With the node's number, it spells each other node. No input starts like that.
    prefix: String,
}

impl Variables {
    fn new<L: Label>(named: &NamedGraph<L>) -> Self {
        let given = || {
            named
                .graph()
                .inputs()
                .iter()
                .enumerate()
                .filter_map(|(at, &node)| Some((node, named.input_name(at)?)))
        };
        let mut taken: FxHashSet<String> = given().map(|(_, name)| name.to_owned()).collect();
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        let mut inputs: FxHashMap<NodeId, String> = FxHashMap::default();
        for (node, given) in given() {
            let mut name = given.to_owned();
            if !seen.insert(given) {
                name = format!("{name}'{}", node.index());
                while !taken.insert(name.clone()) {
                    name.push('\'');
                }
            }
            inputs.insert(node, spell(&name).into_owned());
        }
        let stems: FxHashSet<&str> = seen
            .iter()
            .filter_map(|name| {
                Some(name.trim_end_matches(|c: char| c.is_ascii_digit()))
                    .filter(|stem| stem.len() < name.len())
            })
            .collect();
        let mut prefix = String::from("v");
        while stems.contains(prefix.as_str()) {
            prefix.push('_');
        }
        Self { inputs, prefix }
    }

    /// The graph with a different name for each input, so that any graph with its interface spells
    /// them alike, however its nodes are numbered.
    fn name_all<L: Label>(named: &NamedGraph<L>) -> NamedGraph<L> {
        let count = named.graph().inputs().len();
        let given: FxHashSet<&str> = (0..count).filter_map(|at| named.input_name(at)).collect();
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        let mut fresh =
            (1..).map(|number| format!("x{number}")).filter(|name| !given.contains(&**name));
        named.clone().with_input_names((0..count).map(|at| match named.input_name(at) {
            Some(name) if seen.insert(name) => Some(name.to_owned()),
            _ => fresh.next(),
        }))
    }

    fn spelling(&self, node: NodeId) -> String {
        self.inputs
            .get(&node)
            .cloned()
            .unwrap_or_else(|| format!("{}{}", self.prefix, node.index()))
    }

    fn list<'s>(
        &self,
        text: &mut Vec<u8>,
        nodes: &[NodeId],
        sort: impl Fn(NodeId) -> Option<&'s str>,
    ) {
        for (position, &node) in nodes.iter().enumerate() {
            if position > 0 {
                text.extend_from_slice(b", ");
            }
            match self.inputs.get(&node) {
                Some(name) => text.extend_from_slice(name.as_bytes()),
                None => {
                    text.extend_from_slice(self.prefix.as_bytes());
                    push_number(text, node.index());
                }
            }
            if let Some(sort) = sort(node) {
                text.extend_from_slice(b": ");
                text.extend_from_slice(sort.as_bytes());
            }
        }
    }

    fn tuple(&self, text: &mut Vec<u8>, nodes: &[NodeId]) {
        let is_bare = nodes.len() == 1;
        text.extend((!is_bare).then_some(b'('));
        self.list(text, nodes, |_| None);
        text.extend((!is_bare).then_some(b')'));
    }
}

/// `write!` takes several times as long, and a large file is mostly numbers.
fn push_number(text: &mut Vec<u8>, mut number: usize) {
    let start = text.len();
    while text.len() == start || number > 0 {
        text.push(b'0' + (number % 10) as u8);
        number /= 10;
    }
    text[start..].reverse();
}
