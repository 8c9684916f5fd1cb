//! Steps and rejected matchings, in words.

use std::collections::{HashMap, HashSet};

use tgdpo::dpo::{Rejection, Rule, Step};
use tgdpo::formats::{NamedGraph, Theory};
use tgdpo::termgraph::{Dhg, EdgeId, Matching, NodeId};

/// The rules of some files, with the names of their parameters.
pub(crate) struct Rules {
    pub(crate) all: Vec<Rule>,
    parameters: HashMap<String, Vec<Option<String>>>,
}

impl Rules {
    pub(crate) fn new(all: Vec<Rule>, theory: &Theory) -> Self {
        let entry = |rule: &Rule| (rule.name().to_owned(), theory.parameters(rule.name()).to_vec());
        Self { parameters: all.iter().map(entry).collect(), all }
    }

    /// A side of `rule`.
    fn side<'a>(&'a self, rule: &Rule, graph: &'a Dhg) -> Shown<'a> {
        let names = self.parameters.get(rule.name()).into_iter().flatten();
        let inputs = graph.inputs().iter().zip(names);
        let inputs = inputs.filter_map(|(&node, name)| Some((node, name.as_deref()?)));
        Shown::with_inputs(graph, inputs.collect(), "v")
    }
}

/// A graph whose inputs have the names that the file gave them.
pub(crate) struct Shown<'a> {
    graph: &'a Dhg,
    inputs: HashMap<NodeId, &'a str>,
    taken: HashSet<&'a str>,
    prefix: &'a str,
}

impl<'a> Shown<'a> {
    pub(crate) fn new(graph: &'a Dhg, names: &'a NamedGraph) -> Self {
        let inputs = graph.inputs().iter().enumerate();
        let inputs =
            inputs.filter_map(|(position, &node)| Some((node, names.input_name(position)?)));
        Self::with_inputs(graph, inputs.collect(), "n")
    }

    fn with_inputs(graph: &'a Dhg, inputs: HashMap<NodeId, &'a str>, prefix: &'a str) -> Self {
        Self { graph, taken: inputs.values().copied().collect(), inputs, prefix }
    }

    fn node(&self, node: NodeId) -> String {
        let Some(&name) = self.inputs.get(&node) else {
            // An input may already be called `n3`.
            let mut name = format!("{}{}", self.prefix, node.index());
            while self.taken.contains(name.as_str()) {
                name.push('\'');
            }
            return name;
        };
        name.to_owned()
    }

    fn list(&self, nodes: &[NodeId]) -> String {
        nodes.iter().map(|&node| self.node(node)).collect::<Vec<String>>().join(", ")
    }

    fn tuple(&self, nodes: &[NodeId]) -> String {
        if nodes.len() == 1 { self.list(nodes) } else { format!("({})", self.list(nodes)) }
    }

    fn edge(&self, edge: EdgeId) -> String {
        let Some(edge) = self.graph.edge(edge) else { return edge.to_string() };
        let call = format!("{}({})", edge.label(), self.list(edge.arguments()));
        if edge.results().is_empty() {
            call
        } else {
            format!("{} = {call}", self.tuple(edge.results()))
        }
    }

    pub(crate) fn whole(&self) -> String {
        let edges: String = self.graph.edges().map(|edge| self.edge(edge.id()) + "; ").collect();
        format!(
            "({}) {{ {edges}{} }}",
            self.list(self.graph.inputs()),
            self.tuple(self.graph.outputs())
        )
    }

    /// Where the inputs and edges of a left side land in this graph.
    fn matching(&self, rules: &Rules, rule: &Rule, matching: &Matching) -> String {
        let left = rules.side(rule, matching.source());
        let inputs = left.graph.inputs().iter().zip(matching.inputs());
        let inputs =
            inputs.map(|(&ours, image)| format!("{} ↦ {}", left.node(ours), self.node(image)));
        inputs
            .chain(matching.edges().map(|edge| self.edge(edge)))
            .collect::<Vec<String>>()
            .join("; ")
    }

    pub(crate) fn rejection(&self, rules: &Rules, rule: &Rule, rejection: &Rejection) -> String {
        let reason = rejection
            .reason()
            .describe(|node| self.node(node), |edge| format!("`{}`", self.edge(edge)));
        format!(
            "rule {} does not apply at {}\n  {reason}",
            rule.name(),
            self.matching(rules, rule, rejection.matching())
        )
    }
}

pub(crate) fn step(number: u64, step: &Step, rules: &Rules, names: &NamedGraph) -> String {
    let (context, graph, successor) =
        (step.context(), Shown::new(step.application(), names), step.successor());
    let [left, right] =
        [step.left(), step.right()].map(|side| rules.side(step.rule(), side).whole());
    let beside = crate::output::count(context.internal_interface().len() as u64, "wire");
    [
        format!("step {number}"),
        format!("  rule     {}: {left} => {right}", step.rule().name()),
        format!("  graph    {}", graph.whole()),
        format!("  match    {}", graph.matching(rules, step.rule(), step.m1())),
        format!("  context  top ; (rule ⊗ id) ; bottom, with {beside} beside the rule"),
        format!("    top    {}", Shown::new(context.top(), names).whole()),
        format!("    bottom {}", Shown::with_inputs(context.bottom(), HashMap::new(), "b").whole()),
        format!("  result   {}\n", Shown::new(&successor, names).whole()),
    ]
    .join("\n")
}
