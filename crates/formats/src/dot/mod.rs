//! Pictures, in Graphviz's DOT language.

mod panel;

use diagram::Diagram;
use dpo::{Derivation, ImageContext, Reader, Reason, Rejection, Rule, TermGraphDpo};
use reasoning::{CriticalPair, Equation, Proof};
use termgraph::{Dhg, EdgeId, Label, Matching, Matchings, NodeId, TermGraph};

use crate::chain::Chain;
use crate::named::NamedGraph;
use panel::{Marks, Panel, emit, escape};

/// Something with a picture, drawn as in the paper.
///
/// Inputs are on top. Nodes are bullets, edges are boxes with numbered ports, and triangles mark
/// the inputs and outputs. A match has heavy outlines and ringed nodes. What spoils a match is
/// dashed, with square nodes. Any label stays text, and one over 200 characters is cut short.
///
/// ```
/// use formats::Draw;
/// use termgraph::{Symbol, TermGraph};
///
/// let dot = TermGraph::generator(Symbol::new("<b>", (2, 1))).to_dot();
/// assert!(dot.starts_with("digraph") && dot.contains("&#60;b&#62;"));
/// ```
#[doc(alias("Graphviz", "DOT", "picture", "render"))]
pub trait Draw {
    /// The picture, for Graphviz's `dot`. It takes linear time, and needs no Graphviz itself.
    fn to_dot(&self) -> String;
}

const BOTH: [bool; 2] = [true, true];

fn digraph(body: impl FnOnce(&mut String)) -> String {
    let mut out = String::from("digraph {\n");
    emit!(out, "graph [fontname=Helvetica, fontsize=13, ranksep=0.17, nodesep=0.25, pad=0.1];");
    // A second pass over the crossings would reorder the inputs and outputs inside a frame.
    emit!(out, "remincross=false;");
    emit!(out, "node [fontname=Helvetica, fontsize=12, width=0.08, height=0.08];");
    emit!(out, "edge [fontname=Helvetica, fontsize=10, arrowhead=none];");
    body(&mut out);
    out + "}\n"
}

/// A cell of a grid.
enum Cell<'a, L: Label> {
    Graph(&'a str, Panel<'a, L>),
    Text(&'a str),
}

/// Graphviz lays out each cell alone, and packs them in rows.
fn grid<'a, L: Label + 'a>(
    out: &mut String,
    columns: usize,
    cells: impl IntoIterator<Item = Cell<'a, L>>,
) {
    emit!(out, "pack=8; packmode=\"array_i{columns}\";");
    for (number, cell) in cells.into_iter().enumerate() {
        // Graphviz packs named subgraphs in the order of their names' addresses in its memory, and
        // anonymous ones in the order of the file.
        emit!(out, "{{");
        match cell {
            Cell::Graph(title, panel) => panel.framed(out, title, BOTH),
            Cell::Text(text) => {
                let lines: Vec<String> = text.split('\n').map(escape).collect();
                // Frames are packed before loose nodes, so text needs a frame to keep its place.
                emit!(out, "subgraph cluster_text{number} {{ peripheries=0; margin=0;");
                emit!(
                    out,
                    "text{number} [shape=plain, fontsize=16, label=<{}>]; }}",
                    lines.join("<br/>")
                );
            }
        }
        emit!(out, "}}");
    }
}

impl<L: Label> Draw for Dhg<L> {
    fn to_dot(&self) -> String {
        digraph(|out| Panel::new("g", self).draw(out, BOTH))
    }
}

impl<L: Label> Draw for TermGraph<L> {
    fn to_dot(&self) -> String {
        Dhg::to_dot(self)
    }
}

/// With the names of its inputs and outputs.
impl<L: Label> Draw for NamedGraph<L> {
    fn to_dot(&self) -> String {
        let graph = self.graph();
        let inputs = (0..graph.inputs().len()).map(|at| self.input_name(at).map(str::to_owned));
        let outputs = (0..graph.outputs().len()).map(|at| self.output_name(at).map(str::to_owned));
        let panel =
            Panel { captions: [inputs.collect(), outputs.collect()], ..Panel::new("g", graph) };
        digraph(|out| panel.draw(out, BOTH))
    }
}

/// The source, and the target with the image marked.
impl<L: Label> Draw for Matching<L> {
    fn to_dot(&self) -> String {
        let (source, target) = (Panel::new("s", self.source()), Panel::target("t", self));
        digraph(|out| {
            grid(
                out,
                3,
                [Cell::Graph("source", source), Cell::Text("→"), Cell::Graph("target", target)],
            )
        })
    }
}

/// The two sides.
impl<L: Label> Draw for Rule<L> {
    fn to_dot(&self) -> String {
        let left = Cell::Graph("L", Panel::new("l", self.left()));
        let right = self
            .right()
            .map_or(Cell::Text("computed"), |right| Cell::Graph("R", Panel::new("r", right)));
        digraph(|out| grid(out, 3, [left, Cell::Text(&format!("{}\n⇒", self.name())), right]))
    }
}

/// The overlap twice, with each match marked, between the two results.
impl<L: Label> Draw for CriticalPair<L> {
    fn to_dot(&self) -> String {
        use Cell::{Graph, Text};
        let ([first, second], [one, other]) = (self.redexes(), self.results());
        let cells = [
            Graph("result", Panel::new("b", one)),
            Text("⇐"),
            Graph(first.rule().name(), Panel::target("l", first.matching())),
            Text("="),
            Graph(second.rule().name(), Panel::target("r", second.matching())),
            Text("⇒"),
            Graph("result", Panel::new("c", other)),
        ];
        digraph(|out| grid(out, 7, cells))
    }
}

/// The two sides.
impl<L: Label> Draw for Equation<L> {
    fn to_dot(&self) -> String {
        chain(&Chain::of_equation(self), '=')
    }
}

/// A chain of graphs with the equation's name over each `=`, four links to a row.
impl<L: Label> Draw for Proof<L> {
    fn to_dot(&self) -> String {
        chain(&Chain::of_proof(self), '=')
    }
}

/// A derivation with the rules that [replay](Derivation::replay) it: a chain of graphs, with the
/// rule's name over each `⇒`. If a step does not replay, the last arrow says so.
impl<L: Label> Draw for (&Derivation<L>, &[Rule<L>]) {
    fn to_dot(&self) -> String {
        chain(&Chain::of_derivation(self.0, self.1), '⇒')
    }
}

fn chain<L: Label>(Chain { first, links }: &Chain<L>, sign: char) -> String {
    const LINKS_IN_A_ROW: usize = 4;
    let texts: Vec<[String; 3]> = (1..)
        .zip(links)
        .map(|(k, (name, _))| {
            [format!("{}\n{sign}", name.replace('\n', "\\n")), k.to_string(), format!("p{k}_")]
        })
        .collect();
    let mut cells = vec![Cell::Graph("0", Panel::new("p0_", first))];
    for (position, ([sign, title, id], (_, graph))) in texts.iter().zip(links).enumerate() {
        // Each later row starts below the first sign.
        cells.extend((position > 0 && position % LINKS_IN_A_ROW == 0).then_some(Cell::Text("")));
        cells.extend([Cell::Text(sign), Cell::Graph(title, Panel::new(id, graph))]);
    }
    digraph(|out| grid(out, 1 + 2 * links.len().min(LINKS_IN_A_ROW), cells))
}

/// The matching, with its dangling node or the path that breaks convexity.
impl<L: Label> Draw for Rejection<L> {
    fn to_dot(&self) -> String {
        let (mut faulty, graph) = (Marks::default(), self.matching().target());
        let title = match self.reason() {
            Reason::Dangling { node, reader, .. } => {
                faulty.nodes.insert(*node);
                faulty.edges.extend(if let Reader::Edge(edge) = reader {
                    Some(*edge)
                } else {
                    None
                });
                "dangling"
            }
            Reason::NotConvex { path, input, .. } => {
                let edges: Vec<_> =
                    path.iter().filter_map(|&edge: &EdgeId| graph.edge(edge)).collect();
                let links = edges.windows(2).flat_map(|pair| {
                    pair[0].results().iter().find(|n| pair[1].arguments().contains(n))
                });
                faulty.nodes.extend(links.chain([input]));
                faulty.edges.extend(path);
                "not convex"
            }
            Reason::Identified(edge) => {
                faulty.edges.insert(*edge);
                "matched twice"
            }
            Reason::NotInjective(node) => {
                faulty.nodes.insert(*node);
                "not injective"
            }
            _ => "refused",
        };
        let left = Cell::Graph("L", Panel::new("l", self.matching().source()));
        let target = Cell::Graph(title, Panel { faulty, ..Panel::target("a", self.matching()) });
        digraph(|out| grid(out, 3, [left, Cell::Text("↛"), target]))
    }
}

/// The top part, `L ⊗ id_k` and the bottom part, as three bands.
impl<L: Label> Draw for ImageContext<L> {
    fn to_dot(&self) -> String {
        let left = self.redex().rule().left();
        // A graph too large for this is far too large to draw.
        let middle = left
            .clone()
            .tensor(TermGraph::identity(self.internal_interface()))
            .unwrap_or_else(|_| left.clone());
        let matched = Marks {
            nodes: left.nodes().collect(),
            edges: left.edges().map(|edge| edge.id()).collect(),
        };
        let bands = [
            Panel::new("t", self.top()),
            Panel { matched, ..Panel::new("m", &middle) },
            Panel::new("b", self.bottom()),
        ];
        digraph(|out| {
            bands[0].framed(out, "top part A1", [true, false]);
            bands[1].framed(out, "L ⊗ id", [false, false]);
            bands[2].framed(out, "bottom part A2", [false, true]);
            for pair in bands.windows(2) {
                let (upper, lower) = (&pair[0], &pair[1]);
                for (from, to) in upper.graph.outputs().iter().zip(lower.graph.inputs()) {
                    emit!(out, "{}{from} -> {}{to} [style=dotted, weight=4];", upper.id, lower.id);
                }
                // Unseen points at the foot of one band and the head of the next keep them stacked.
                for (band, rank) in [(upper.id, "sink"), (lower.id, "source")] {
                    emit!(
                        out,
                        "subgraph cluster_{band} {{ {{ rank={rank}; {band}_{rank} [shape=point, style=invis]; }} }}"
                    );
                }
                emit!(out, "{}_sink -> {}_source [style=invis, weight=8];", upper.id, lower.id);
            }
        })
    }
}

/// Each object in a frame, and each matching as an arrow between frames.
impl<L: Label> Draw for Diagram<Matchings<L>> {
    fn to_dot(&self) -> String {
        let ids: Vec<String> =
            (0..self.objects().len()).map(|position| format!("d{position}_")).collect();
        let panels: Vec<Panel<'_, L>> =
            ids.iter().zip(self.objects()).map(|(id, graph)| Panel::new(id, graph)).collect();
        digraph(|out| {
            emit!(out, "compound=true;");
            for (position, panel) in panels.iter().enumerate() {
                let graph = panel.graph;
                match is_identity(graph) {
                    true => panel.framed(
                        out,
                        &format!("{position}: id {}", graph.node_count()),
                        [false, false],
                    ),
                    false => panel.framed(out, &position.to_string(), BOTH),
                }
            }
            for arrow in self.arrows() {
                let (from, to) = (&panels[arrow.source()], &panels[arrow.target()]);
                let has_triangles = |side: &[NodeId]| !is_identity(to.graph) && !side.is_empty();
                // An arrow into the outputs of a graph comes from below it, and any other from above.
                let is_upward = has_triangles(to.graph.outputs())
                    && arrow.morphism().nodes().eq(to.graph.outputs().iter().copied());
                let (upper, lower, head) = match (is_upward, has_triangles(to.graph.inputs())) {
                    (true, _) => (
                        (to.id, to.triangle(1, 0)),
                        (from.id, from.anchor()),
                        "dir=back, arrowtail=vee",
                    ),
                    (false, true) => {
                        ((from.id, from.anchor()), (to.id, to.triangle(0, 0)), "arrowhead=vee")
                    }
                    (false, false) => {
                        ((from.id, from.anchor()), (to.id, to.anchor()), "arrowhead=vee")
                    }
                };
                let frames = format!("ltail=cluster_{}, lhead=cluster_{}, ", upper.0, lower.0);
                let frames = if upper.0 == lower.0 { "" } else { &frames };
                emit!(
                    out,
                    "{} -> {} [{frames}{head}, color=\"#888888\", penwidth=1.5, minlen=4];",
                    upper.1,
                    lower.1
                );
            }
        })
    }
}

fn is_identity<L: Label>(graph: &Dhg<L>) -> bool {
    graph.edge_count() == 0
        && graph.inputs() == graph.outputs()
        && graph.inputs().len() == graph.node_count()
}

/// The six graphs, as in the paper's Figure 1.
impl<L: Label> Draw for TermGraphDpo<L> {
    fn to_dot(&self) -> String {
        use Cell::{Graph, Text};
        let cells = [
            [
                Graph("L", Panel::new("l", self.left())),
                Text("Φ\n←"),
                Graph("G", Panel::new("g", self.gluing())),
                Text("Ψ\n→"),
                Graph("R", Panel::new("r", self.right())),
            ],
            [Text("↓ M1"), Text(""), Text("↓ Χ"), Text(""), Text("↓ M2")],
            [
                Graph("A", Panel::target("a", self.m1())),
                Text("Ξ\n←"),
                Graph("H", Panel::target("h", self.chi())),
                Text("Ω\n→"),
                Graph("B", Panel::target("b", self.m2())),
            ],
        ];
        digraph(|out| grid(out, 5, cells.into_iter().flatten()))
    }
}
