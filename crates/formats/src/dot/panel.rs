//! One hypergraph in DOT, drawn as in the paper.

use std::collections::BTreeSet;

use termgraph::{Dhg, Edge, EdgeId, Label, Matching, NodeId};

/// Writes a line of DOT.
macro_rules! emit {
    ($out:expr, $($format:tt)*) => { $out.push_str(&(format!($($format)*) + "\n")) };
}
pub(super) use emit;

// Both read well on white and on black.
const MATCH_COLOUR: &str = "#2f81f7";
const FAULT_COLOUR: &str = "#e5534b";

/// Text for an HTML-like label. Graphviz gives meaning to `\` and `]` even there, refuses control
/// characters, and cannot take very long labels.
pub(super) fn escape(text: &str) -> String {
    const LONGEST: usize = 200;
    let mut escaped = String::new();
    for c in text.chars().take(LONGEST) {
        match c {
            '\\' => escaped.push_str("\\\\"),
            '&' | '<' | '>' | '"' | '\'' | '[' | ']' => escaped += &format!("&#{};", c as u32),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                escaped += &escape(&c.escape_default().to_string())
            }
            _ => escaped.push(c),
        }
    }
    escaped.extend(text.chars().nth(LONGEST).map(|_| '…'));
    // An empty label is a syntax error.
    if escaped.trim().is_empty() { "&#160;".to_owned() } else { escaped }
}

/// Nodes and edges to set off.
#[derive(Clone, Default)]
pub(super) struct Marks {
    pub(super) nodes: BTreeSet<NodeId>,
    pub(super) edges: BTreeSet<EdgeId>,
}

impl Marks {
    pub(super) fn image<L: Label>(matching: &Matching<L>) -> Self {
        Self { nodes: matching.nodes().collect(), edges: matching.edges().collect() }
    }
}

/// A graph, and how to draw it. A match has heavy outlines and rings; a fault has dashes and squares.
pub(super) struct Panel<'a, L: Label> {
    /// Starts the DOT name of everything in it.
    pub(super) id: &'a str,
    pub(super) graph: &'a Dhg<L>,
    pub(super) matched: Marks,
    pub(super) faulty: Marks,
    /// The text at each input, and then at each output. The default is its number.
    pub(super) captions: [Vec<Option<String>>; 2],
}

impl<'a, L: Label> Panel<'a, L> {
    pub(super) fn new(id: &'a str, graph: &'a Dhg<L>) -> Self {
        Self {
            id,
            graph,
            matched: Marks::default(),
            faulty: Marks::default(),
            captions: Default::default(),
        }
    }

    /// The target of `matching`, with its image marked.
    pub(super) fn target(id: &'a str, matching: &'a Matching<L>) -> Self {
        Self { matched: Marks::image(matching), ..Self::new(id, matching.target()) }
    }

    /// The DOT name of the triangle of an input (side 0) or an output (side 1).
    pub(super) fn triangle(&self, side: usize, position: usize) -> String {
        format!("{}{}{position}", self.id, ["i", "o"][side])
    }

    /// Draws it in a frame with a title. `sides` says whether to draw the inputs and the outputs.
    pub(super) fn framed(&self, out: &mut String, title: &str, sides: [bool; 2]) {
        emit!(out, "subgraph cluster_{} {{", self.id);
        emit!(out, "label=<{}>; labeljust=l; style=rounded; color=\"#888888\";", escape(title));
        self.draw(out, sides);
        if self.graph.node_count() + self.graph.edge_count() == 0 {
            emit!(out, "{} [style=invis];", self.anchor());
        }
        emit!(out, "}}");
    }

    /// The DOT name of something in it, for an arrow between frames to hold on to.
    pub(super) fn anchor(&self) -> String {
        format!(
            "{}{}0",
            self.id,
            if self.graph.node_count() == 0 && self.graph.edge_count() > 0 { "e" } else { "n" }
        )
    }

    pub(super) fn draw(&self, out: &mut String, sides: [bool; 2]) {
        let id = self.id;
        for (node, sort) in self.graph.nodes().zip(self.graph.sorts()) {
            let style = match (
                self.faulty.nodes.contains(&node),
                self.matched.nodes.contains(&node),
            ) {
                (true, _) => format!(
                    "shape=square, label=\"\", style=filled, width=0.15, fixedsize=true, color=\"{FAULT_COLOUR}\""
                ),
                (false, true) => format!("shape=point, peripheries=2, color=\"{MATCH_COLOUR}\""),
                (false, false) => "shape=point".to_owned(),
            };
            let sort =
                L::sort_name(sort).map(|name| format!(", xlabel=<{}>, fontsize=9", escape(&name)));
            emit!(out, "{id}{node} [{style}{}];", sort.unwrap_or_default());
        }
        self.graph.edges().for_each(|edge| self.edge(out, edge));
        for (side, nodes) in [self.graph.inputs(), self.graph.outputs()].into_iter().enumerate() {
            if sides[side] && !nodes.is_empty() {
                self.triangles(out, side, nodes);
            }
        }
    }

    /// A box with a numbered port for each argument and result, where there are several.
    fn edge(&self, out: &mut String, edge: Edge<'_, L>) {
        let (id, name) = (self.id, format!("{}{}", self.id, edge.id()));
        let (arity, results) = (edge.arguments().len(), edge.results().len());
        let is_faulty = self.faulty.edges.contains(&edge.id());
        let outline = match (self.matched.edges.contains(&edge.id()), is_faulty) {
            (true, false) => format!("border=\"3\" color=\"{MATCH_COLOUR}\""),
            (true, true) => format!("border=\"3\" style=\"dashed\" color=\"{FAULT_COLOUR}\""),
            (false, true) => format!("border=\"2\" style=\"dashed\" color=\"{FAULT_COLOUR}\""),
            (false, false) => "border=\"1\"".to_owned(),
        };
        let ports = |letter: char, count: usize| {
            // One line each, because Graphviz limits the length of a line in a label.
            let cell = |port: usize| {
                format!(
                    "<td port=\"{letter}{port}\"><font point-size=\"8\">{}</font></td>\n",
                    port + 1
                )
            };
            let cells: String = (0..count).map(cell).collect();
            let row = format!(
                "<tr><td cellpadding=\"0\"><table border=\"0\" cellspacing=\"0\" cellpadding=\"1\"><tr>\n{cells}</tr></table></td></tr>"
            );
            if count > 1 { row } else { String::new() }
        };
        let (above, below, text) =
            (ports('a', arity), ports('r', results), escape(&edge.label().name()));
        emit!(
            out,
            "{name} [shape=plain, label=<<table {outline} cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\">{above}<tr><td width=\"34\">{text}</td></tr>{below}</table>>];"
        );

        let port = |letter: char, port: usize, count: usize| {
            if count > 1 { format!("{name}:{letter}{port}") } else { name.clone() }
        };
        let style = |node: &NodeId| match is_faulty && self.faulty.nodes.contains(node) {
            true => format!(" [style=dashed, penwidth=2, color=\"{FAULT_COLOUR}\"]"),
            false => String::new(),
        };
        for (position, node) in edge.arguments().iter().enumerate() {
            emit!(out, "{id}{node} -> {}:n{};", port('a', position, arity), style(node));
        }
        for (position, node) in edge.results().iter().enumerate() {
            emit!(out, "{}:s -> {id}{node}{};", port('r', position, results), style(node));
        }
    }

    /// A row of triangles that point down: into the inputs, or out of the outputs.
    fn triangles(&self, out: &mut String, side: usize, nodes: &[NodeId]) {
        let names: Vec<String> =
            (0..nodes.len()).map(|position| self.triangle(side, position)).collect();
        for (position, (name, node)) in names.iter().zip(nodes).enumerate() {
            let caption = self.captions[side].get(position).cloned().flatten();
            let caption = escape(&caption.unwrap_or_else(|| (position + 1).to_string()));
            let mut rows = [
                format!("<tr><td><font point-size=\"10\">{caption}</font></td></tr>"),
                "<tr><td>▽</td></tr>".to_owned(),
            ];
            rows.rotate_left(side);
            emit!(
                out,
                "{name} [shape=plain, label=<<table border=\"0\" cellspacing=\"0\" cellpadding=\"0\">{}</table>>];",
                rows.concat()
            );
            match side {
                0 => emit!(out, "{name}:s -> {}{node} [weight=8];", self.id),
                _ => emit!(out, "{}{node} -> {name}:n;", self.id),
            }
        }
        let rank = ["source", "sink"][side];
        emit!(out, "{{ rank={rank}; edge [style=invis]; {}; }}", names.join(" -> "));
    }
}
