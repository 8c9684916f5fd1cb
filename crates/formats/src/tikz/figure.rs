//! One hypergraph as TikZ commands.

use std::fmt;

use termgraph::{Dhg, Label, Matching};

use super::layers::Port;
use super::layout::Layout;
use super::text::Text;
use crate::error::WriteError;

/// A point, with `y` downwards as in the layout. It prints as TikZ has it.
#[derive(Clone, Copy)]
pub(super) struct Point(pub(super) f64, pub(super) f64);

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", rounded(self.0), rounded(-self.1))
    }
}

fn rounded(length: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (length * 100.0).round() / 100.0 + 0.0
}

/// The commands that draw a graph with its top left corner at the origin, and its size.
pub(super) struct Figure {
    pub(super) commands: Vec<String>,
    pub(super) width: f64,
    pub(super) height: f64,
}

/// How to draw a graph.
pub(super) struct Look<'a, L: Label> {
    /// The name of the input (side 0) or output (side 1) at a position. The default is its number.
    pub(super) caption: &'a dyn Fn(usize, usize) -> Option<&'a str>,
    /// Whether a node that a wire just passes through gets a bullet too.
    pub(super) shows_all_nodes: bool,
    /// Its image is marked.
    pub(super) matching: Option<&'a Matching<L>>,
}

impl<L: Label> Default for Look<'_, L> {
    fn default() -> Self {
        Self { caption: &|_, _| None, shows_all_nodes: false, matching: None }
    }
}

impl Figure {
    pub(super) fn new<L: Label>(graph: &Dhg<L>, look: &Look<'_, L>) -> Result<Self, WriteError> {
        let captions = [(0, graph.inputs()), (1, graph.outputs())].map(|(side, nodes)| {
            let number = |at: usize| Text::new(&(at + 1).to_string());
            let caption =
                |at: usize| (look.caption)(side, at).map_or_else(|| number(at), Text::new);
            (0..nodes.len()).map(caption).collect::<Vec<Text>>()
        });
        let layout = Layout::new(graph, &captions)?;
        let centre = |thing: usize| point(&layout, (thing, 0.0));
        let (mut wires, mut commands): (Vec<String>, Vec<String>) = Default::default();

        let mut is_matched = [vec![false; graph.node_count()], vec![false; graph.edge_count()]];
        if let Some(matching) = look.matching {
            matching.nodes().for_each(|node| is_matched[0][node.index()] = true);
            matching.edges().for_each(|edge| is_matched[1][edge.index()] = true);
        }
        for (node, sort) in graph.sorts().iter().enumerate() {
            let ((into, out_of), at) = (&layout.wires[node], centre(layout.nodes[node]));
            let through = match (into, &out_of[..]) {
                (Some(into), [out_of]) => Some([&into[..], &out_of[1..]].concat()),
                _ => None,
            };
            match &through {
                Some(ports) => wires.push(wire(&layout, ports)),
                None => wires.extend(into.iter().chain(out_of).map(|ports| wire(&layout, ports))),
            }
            if through.is_none() || look.shows_all_nodes {
                let style = if is_matched[0][node] { ", tg matched node" } else { "" };
                commands.push(format!("\\node[tg node{style}] at {at} {{}};"));
            }
            let name = L::sort_name(sort).map(|name| Text::new(&name).latex);
            commands.extend(name.map(|name| format!("\\node[tg sort] at {at} {{{name}}};")));
        }
        for (edge, &thing) in graph.edges().zip(&layout.edges) {
            let style = if is_matched[1][edge.id().index()] { ", tg matched box" } else { "" };
            commands.push(format!(
                "\\node[tg box{style}, minimum width={}cm] at {} {{{}}};",
                rounded(layout.width_of(thing)),
                centre(thing),
                Text::new(&edge.label().name()).latex
            ));
        }
        for (side, style) in ["tg input", "tg output"].into_iter().enumerate() {
            for (&thing, caption) in layout.ends[side].iter().zip(&captions[side]) {
                let Point(x, y) = centre(thing);
                let base = Point(x, y - if side == 0 { TRIANGLE } else { 0.0 });
                commands.push(format!(
                    "\\path[tg end] {base} +(-0.09,0) -- +(0.09,0) -- +(0,-{TRIANGLE}) -- cycle;"
                ));
                let beyond = Point(x, y + [-TRIANGLE, TRIANGLE][side]);
                commands.push(format!("\\node[{style}] at {beyond} {{{}}};", caption.latex));
            }
        }
        // The wires go first, so that they lie behind all else.
        wires.extend(commands);
        Ok(Self { commands: wires, width: layout.width, height: layout.height })
    }
}

const TRIANGLE: f64 = 0.15;
/// How far sideways a wire aims at a layer of nodes. More would take it through the next bullet.
const LEAN: f64 = 0.2;

fn point(layout: &Layout, port: Port) -> Point {
    let (x, y) = layout.point(port);
    Point(x, y)
}

/// A wire through these ports. It runs straight down through each layer of boxes, and curves in the
/// gaps between them.
fn wire(layout: &Layout, ports: &[Port]) -> String {
    let reach = |port: Port, sign: f64| {
        let Point(x, y) = point(layout, port);
        Point(x, y + sign * layout.half_height(layout.layer(port.0)))
    };
    let is_node = |port: Port| layout.layer(port.0) % 2 == 1;
    let mut path = Path {
        text: reach(ports[0], 1.0).to_string(),
        end: reach(ports[0], 1.0),
        is_behind: false,
    };
    let mut rest = &ports[1..];
    while let [next, after @ ..] = rest {
        let (from, starts_at_node) = (path.end, rest.len() + 1 == ports.len() && is_node(ports[0]));
        rest = after;
        let stop = match after {
            [beyond, after @ ..] if is_node(*next) => {
                rest = after;
                path.pass(point(layout, *next), reach(*beyond, -1.0));
                *beyond
            }
            _ => {
                let to = reach(*next, -1.0);
                let middle = (from.1 + to.1) / 2.0;
                // A wire leaves a node aslant, so that it forks at the bullet.
                let lean = if starts_at_node { (to.0 - from.0).clamp(-LEAN, LEAN) } else { 0.0 };
                path.curve([Point(from.0 + lean, middle), Point(to.0, middle)], to);
                *next
            }
        };
        if !rest.is_empty() {
            path.down_to(reach(stop, 1.0).1);
        }
    }
    path.catch_up();
    format!("\\draw[tg wire] {};", path.text)
}

struct Path {
    text: String,
    end: Point,
    /// Whether the text still lacks a straight line down to `end`.
    is_behind: bool,
}

/// A wire that moves less than this sideways is drawn straight.
const UNSEEN: f64 = 0.025;

impl Path {
    fn down_to(&mut self, y: f64) {
        (self.end.1, self.is_behind) = (y, true);
    }

    fn catch_up(&mut self) {
        if std::mem::take(&mut self.is_behind) {
            self.text += &format!(" -- {}", self.end);
        }
    }

    fn curve(&mut self, [first, second]: [Point; 2], to: Point) {
        if (to.0 - self.end.0).abs() < UNSEEN {
            return self.down_to(to.1);
        }
        self.catch_up();
        self.text += &format!(" .. controls {first} and {second} .. {to}");
        self.end = to;
    }

    /// The two halves of an S, bent so that it goes through `middle`.
    fn pass(&mut self, middle: Point, to: Point) {
        let from = self.end;
        let [above, below] = [middle.0 - from.0, to.0 - middle.0];
        // The slope in the middle must not make either half overshoot.
        let swing = if above * below > 0.0 {
            (above.abs().min(below.abs()) / 2.0).min(LEAN).copysign(above)
        } else {
            0.0
        };
        let [upper, lower] = [middle.1 - from.1, to.1 - middle.1];
        self.curve(
            [Point(from.0, from.1 + upper / 2.0), Point(middle.0 - swing, middle.1 - upper / 2.0)],
            middle,
        );
        self.curve(
            [Point(middle.0 + swing, middle.1 + lower / 2.0), Point(to.0, to.1 - lower / 2.0)],
            to,
        );
    }
}
