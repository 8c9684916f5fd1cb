//! A graph as a person would write it: with nested calls and operators, and `let` only to share.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use termgraph::{Edge, Label, NodeId, TermGraph};

use super::lexer::spell;

/// A longer expression gets a name. This also keeps the copying of text linear.
const LONGEST: usize = 120;

/// How tightly an expression binds: as a sum, a product, a negation, or a name or call.
const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const NEGATION: u8 = 3;
const ATOM: u8 = 4;

/// `{ … }` on one line. `variable` spells each node that needs a name.
pub(super) fn block<L: Label>(graph: &TermGraph<L>, variable: impl Fn(NodeId) -> String) -> String {
    let mut uses: Vec<u8> = vec![0; graph.node_count()];
    for node in graph.edges().flat_map(|edge| edge.arguments()).chain(graph.outputs()) {
        uses[node.index()] = uses[node.index()].saturating_add(1);
    }
    let variables: FxHashSet<String> = graph.nodes().map(&variable).collect();
    // The expression of each node that is used once, until that use takes it.
    let mut pending: Vec<Option<(String, u8)>> = vec![None; graph.node_count()];
    let take = |pending: &mut [Option<(String, u8)>], nodes: &[NodeId]| -> Vec<(String, u8)> {
        let one =
            |&node: &NodeId| pending[node.index()].take().unwrap_or_else(|| (variable(node), ATOM));
        nodes.iter().map(one).collect()
    };
    let mut text = String::from("{ ");
    for edge in graph.edges() {
        let (call, precedence) = call(edge, &take(&mut pending, edge.arguments()), &variables);
        match edge.results() {
            [node] if uses[node.index()] == 1 && call.len() <= LONGEST => {
                pending[node.index()] = Some((call, precedence));
            }
            results if results.iter().all(|node| uses[node.index()] == 0) => {
                text += &format!("{call}; ");
            }
            results => {
                let name = |&node: &NodeId| {
                    if uses[node.index()] > 0 { variable(node) } else { "_".into() }
                };
                text += &format!("let {} = {call}; ", tuple(results.iter().map(name).collect()));
            }
        }
    }
    let outputs = take(&mut pending, graph.outputs()).into_iter().map(|(text, _)| text);
    text + &tuple(outputs.collect()) + " }"
}

fn tuple(parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
}

fn call<L: Label>(
    edge: Edge<'_, L>,
    arguments: &[(String, u8)],
    variables: &FxHashSet<String>,
) -> (String, u8) {
    let operand = |(text, precedence): &(String, u8), least: u8| match *precedence >= least {
        true => text.clone(),
        false => format!("({text})"),
    };
    // Both operands of the same precedence get parentheses, so that associativity shows.
    let infix = |sign: char, precedence: u8| {
        let [left, right] = [0, 1].map(|side| operand(&arguments[side], precedence + 1));
        (format!("{left} {sign} {right}"), precedence)
    };
    let name = edge.label().name();
    let spelling = spell(&name);
    match (name.as_str(), arguments.len(), edge.results().len()) {
        ("add", 2, 1) => infix('+', SUM),
        ("sub", 2, 1) => infix('-', SUM),
        ("mul", 2, 1) => infix('*', PRODUCT),
        ("div", 2, 1) => infix('/', PRODUCT),
        ("neg", 1, 1) => (format!("-{}", operand(&arguments[0], ATOM)), NEGATION),
        (_, 0, _) if !variables.contains(&*spelling) => (spelling.into_owned(), ATOM),
        _ => (format!("{spelling}({})", arguments.iter().map(|(text, _)| text).join(", ")), ATOM),
    }
}
