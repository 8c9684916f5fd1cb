//! Random rules that overlap, graphs that they apply to, and rewriting them by brute force.

use std::collections::HashSet;

use itertools::Itertools;
use tgdpo::prelude::*;

/// Few operations, so that left sides overlap. With `laws`, each has some at random.
pub(crate) fn operations(g: &mut Gen, laws: bool) -> Vec<Symbol> {
    let mut operation = |name: &str, arguments: usize| {
        let mut signature = Signature::new(arguments, [0, 1, 1, 1, 1, 2][below(g, 6)]);
        signature = if laws && below(g, 2) == 0 { signature.copyable() } else { signature };
        signature = if laws && below(g, 3) == 0 { signature.discardable() } else { signature };
        Symbol::new(name, signature)
    };
    vec![operation("f", 1), operation("g", 2), Symbol::new("k", (0, 1))]
}

/// A graph under construction, which prefers its recent nodes.
struct Draft {
    builder: Builder,
    nodes: Vec<NodeId>,
    read: HashSet<NodeId>,
}

impl Draft {
    fn new(inputs: usize) -> Self {
        let mut builder = Builder::new();
        let nodes = (0..inputs).map(|_| builder.input(Sort::default())).collect();
        Self { builder, nodes, read: HashSet::new() }
    }

    fn pick(&mut self, g: &mut Gen) -> NodeId {
        if self.nodes.is_empty() {
            self.nodes.push(self.builder.apply(Symbol::new("k", (0, 1)), []).unwrap());
        }
        let among = if below(g, 5) < 3 { self.nodes.len().min(2) } else { self.nodes.len() };
        let node = self.nodes[self.nodes.len() - 1 - below(g, among)];
        self.read.insert(node);
        node
    }

    fn add(&mut self, g: &mut Gen, label: &Symbol) {
        let arguments = label.signature().arguments().iter().map(|_| self.pick(g)).collect_vec();
        self.nodes.extend(self.builder.add_edge(label.clone(), &arguments).unwrap());
    }

    /// Most inner nodes that nothing reads are outputs, and few of the others.
    fn finish(self, g: &mut Gen, inputs: usize) -> TermGraph {
        let inner = self.nodes[inputs..].iter().copied();
        let outputs = inner.filter(|node| (below(g, 8) == 0) == self.read.contains(node));
        self.builder.finish(outputs.collect_vec()).unwrap()
    }
}

/// A rule with up to `edges` edges on the left, and up to three on the right.
pub(crate) fn rule(g: &mut Gen, name: &str, operations: &[Symbol], edges: usize) -> Rule {
    let inputs = [0, 1, 1, 1, 2, 2, 3][below(g, 7)];
    let [mut left, mut right] = [Draft::new(inputs), Draft::new(inputs)];
    for (side, edges) in [(&mut left, 1 + below(g, edges)), (&mut right, below(g, 4))] {
        for _ in 0..edges {
            let label = &operations[below(g, 5) / 2];
            side.add(g, label);
        }
    }
    let left = left.finish(g, inputs);
    let outputs = left.outputs().iter().map(|_| right.pick(g)).collect_vec();
    Rule::new(name, left, right.builder.finish(outputs).unwrap()).unwrap()
}

pub(crate) fn is_left_connected(rule: &Rule) -> bool {
    let left = rule.left();
    left.inputs().iter().all(|&input| {
        let mut below = HashSet::from([input]);
        for edge in left.edges() {
            if edge.arguments().iter().any(|node| below.contains(node)) {
                below.extend(edge.results());
            }
        }
        left.edges().any(|edge| edge.arguments().contains(&input))
            && left.outputs().iter().all(|node| below.contains(node))
    })
}

/// One to three rules without laws, each of which takes edges away.
pub(crate) fn shrinking_rules(g: &mut Gen, left_connected: bool) -> (Vec<Symbol>, Vec<Rule>) {
    let (operations, count) = (operations(g, false), 1 + below(g, 3));
    let rules = (0..300).map(|number| rule(g, &format!("r{number}"), &operations, 3));
    let rules = rules
        .filter(|rule| rule.right().unwrap().edge_count() < rule.left().edge_count())
        .filter(|rule| !left_connected || is_left_connected(rule));
    let rules = rules.take(count).collect();
    (operations, rules)
}

/// Copies of left sides among other edges, some of them threaded through one another.
pub(crate) fn host(g: &mut Gen, operations: &[Symbol], rules: &[Rule]) -> TermGraph {
    let inputs = below(g, 3);
    let mut draft = Draft::new(inputs);
    for _ in 0..3 {
        match g.choose(rules).filter(|_| below(g, 3) > 0) {
            None => {
                let label = g.choose(operations).unwrap();
                draft.add(g, label);
            }
            Some(rule) => {
                let mut images = vec![None; rule.left().node_count()];
                for edge in rule.left().edges() {
                    let arguments = edge.arguments().iter();
                    let arguments =
                        arguments.map(|n| *images[n.index()].get_or_insert_with(|| draft.pick(g)));
                    let arguments = arguments.collect_vec();
                    draft.read.extend(&arguments);
                    let results = draft.builder.add_edge(edge.label().clone(), &arguments).unwrap();
                    draft.nodes.extend(results);
                    edge.results()
                        .iter()
                        .zip(results)
                        .for_each(|(n, &r)| images[n.index()] = Some(r));
                }
            }
        }
    }
    draft.finish(g, inputs).without_garbage(Label::is_discardable)
}

pub(crate) fn redexes(rules: &[Rule], graph: &TermGraph) -> Vec<Redex> {
    rules.iter().flat_map(|rule| rule.redexes(graph)).collect()
}

pub(crate) fn after(redex: &Redex) -> TermGraph {
    redex.direct_step().unwrap().result().without_garbage(Label::is_discardable)
}

/// All that `graph` rewrites to, unless that is over 60 graphs.
pub(crate) fn reachable(rules: &[Rule], graph: &TermGraph) -> Option<Vec<TermGraph>> {
    let (mut all, mut next) = (vec![graph.clone()], 0);
    while next < all.len() {
        for result in redexes(rules, &all[next]).iter().map(after) {
            if !all.contains(&result) {
                all.push(result);
            }
            (all.len() <= 60).then_some(())?;
        }
        next += 1;
    }
    Some(all)
}

pub(crate) fn normal_forms(rules: &[Rule], graph: &TermGraph) -> Option<Vec<TermGraph>> {
    let all = reachable(rules, graph)?.into_iter();
    Some(all.filter(|graph| redexes(rules, graph).is_empty()).collect())
}

/// A term of up to this depth, as ARI writes it.
pub(crate) fn term(g: &mut Gen, depth: usize, variables: &[&str]) -> String {
    let leaves = [variables, variables, &["a", "b"]].concat();
    match below(g, if depth == 0 { 1 } else { 5 }) {
        0 => g.choose(&leaves).unwrap().to_string(),
        1 | 2 => format!("(f {})", term(g, depth - 1, variables)),
        3 => format!("(h {})", term(g, depth - 1, variables)),
        _ => format!("(g {} {})", term(g, depth - 1, variables), term(g, depth - 1, variables)),
    }
}

pub(crate) const SYMBOLS: &str = "(format TRS) (fun a 0) (fun b 0) (fun f 1) (fun h 1) (fun g 2)";

/// One to three rules on terms.
pub(crate) fn term_rules(g: &mut Gen) -> Vec<Rule> {
    let mut text = SYMBOLS.to_owned();
    for _ in 0..=below(g, 3) {
        let left = std::iter::repeat_with(|| term(g, 2, &["x", "y"]));
        let left = left.into_iter().find(|left| left != "x" && left != "y").unwrap();
        let variables = ["x", "y"].into_iter().filter(|x| left.contains(x)).collect_vec();
        let depth = below(g, 3);
        text += &format!("(rule {left} {})", term(g, depth, &variables));
    }
    Theory::parse(&text).unwrap().rules().to_vec()
}

pub(crate) const BIMONOID: &str = "
    op m : 2 -> 1; op u : 0 -> 1; op d : 1 -> 2; op e : 1 -> 0;
    rule assoc(a, b, c) { m(m(a, b), c) } => { m(a, m(b, c)) }
    rule left_unit(a) { m(u, a) } => { a }
    rule right_unit(a) { m(a, u) } => { a }
    rule coassoc(a) { let (x, r) = d(a); (d(x), r) } => { let (l, x) = d(a); (l, d(x)) }
    rule left_counit(a) { let (l, r) = d(a); e(l); r } => { a }
    rule right_counit(a) { let (l, r) = d(a); e(r); l } => { a }
    rule d_m(a, b) { d(m(a, b)) } => { let (p, q, r, s) = (d(a), d(b)); (m(p, r), m(q, s)) }
    rule d_u() { d(u) } => { (u, u) }
    rule e_m(a, b) { e(m(a, b)) } => { (e(a), e(b)) }
    rule e_u() { e(u) } => { }";

pub(crate) const FROBENIUS: &str = "
    op m : 2 -> 1; op d : 1 -> 2;
    rule assoc(a, b, c) { m(m(a, b), c) } => { m(a, m(b, c)) }
    rule coassoc(a) { let (x, r) = d(a); (d(x), r) } => { let (l, x) = d(a); (l, d(x)) }
    rule left(a, b) { let (l, r) = d(a); (l, m(r, b)) } => { d(m(a, b)) }
    rule right(a, b) { let (l, r) = d(b); (m(a, l), r) } => { d(m(a, b)) }";
