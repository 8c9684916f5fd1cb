//! Pictures for papers, in TikZ. The layout is our own, so they need no Graphviz.

mod figure;
mod layers;
mod layout;
mod text;

use dpo::{Derivation, Rule, TermGraphDpo};
use reasoning::{Equation, Proof};
use termgraph::{Label, TermGraph};

use crate::chain::Chain;
use crate::error::WriteError;
use crate::named::NamedGraph;
use figure::{Figure, Look, Point};
use layout::{BOX_HEIGHT, LONGEST};
use text::Text;

/// Something with a picture in TikZ.
///
/// Inputs are on top, and wires meet a box in their order from the left. A bullet marks a node that
/// is shared or unused; in a double pushout it marks every node.
///
/// The file compiles alone with `pdflatex`. Its `tikzpicture` can be pasted into any document that
/// loads the package `tikz`. The styles at its start set its look: `tg box`, `tg wire`, `tg node`
/// and so on. Define the style `tg` to change them in all pictures of a document:
///
/// ```latex
/// \tikzset{tg/.style={tg box/.append style={fill=yellow!20, rounded corners}}}
/// ```
///
/// Any label stays text. A character that `pdflatex` has no sign for shows as `[U+4E2D]`, and a
/// label over 200 characters is cut short.
///
/// ```
/// use formats::Tikz;
/// use termgraph::{Symbol, TermGraph};
///
/// let file = TermGraph::generator(Symbol::new("half_adder", (2, 2))).to_tikz()?;
/// assert!(file.contains("\\begin{tikzpicture}") && file.contains("{half\\_adder}"));
/// # Ok::<(), formats::WriteError>(())
/// ```
#[doc(alias("LaTeX", "TeX", "pgf", "paper"))]
pub trait Tikz {
    /// A LaTeX file with the picture.
    ///
    /// # Errors
    /// If the picture would be larger than TeX can hold, which is some metres or thousands of boxes.
    fn to_tikz(&self) -> Result<String, WriteError>;
}

/// More than this may exhaust the memory that TeX has by default.
const MOST_BYTES: usize = 1_000_000;

#[derive(Default)]
struct Picture(String);

impl Picture {
    fn line(&mut self, command: &str) {
        self.0 += &format!("  {command}\n");
    }

    /// Puts the top left corner of `figure` at `at`.
    fn place(&mut self, figure: &Figure, at: Point) -> Result<(), WriteError> {
        self.line(&format!("\\begin{{scope}}[shift={{{at}}}]"));
        figure.commands.iter().for_each(|command| self.line(&format!("  {command}")));
        self.line("\\end{scope}");
        let fits = at.0 + figure.width <= LONGEST && at.1 + figure.height <= LONGEST;
        if fits && self.0.len() <= MOST_BYTES { Ok(()) } else { Err(WriteError::TooLargeToDraw) }
    }

    fn of(figure: &Figure) -> Result<String, WriteError> {
        let mut picture = Self::default();
        picture.place(figure, Point(0.0, 0.0))?;
        Ok(picture.file())
    }

    /// The page is cut to size by hand, since the class `standalone` is often not installed.
    fn file(self) -> String {
        format!(
            r"\documentclass{{article}}
\usepackage{{tikz}}
\newsavebox{{\tgpicture}}
\begin{{document}}
\begin{{lrbox}}{{\tgpicture}}%
% Paste from here. The styles can be changed below, or for a whole document by defining `tg`.
\begin{{tikzpicture}}[
  tg wire/.style={{semithick}},
  tg box/.style={{draw, semithick, fill=white, font=\small, minimum height={BOX_HEIGHT}cm,
    inner sep=1pt, text height=1.6ex, text depth=0.4ex}},
  tg node/.style={{circle, fill, inner sep=0pt, minimum size=3.5pt}},
  tg sort/.style={{above right, font=\tiny, inner xsep=3pt, inner ysep=1pt}},
  tg end/.style={{draw, fill=white}},
  tg input/.style={{above, font=\scriptsize, inner sep=2pt, text depth=0.3ex}},
  tg output/.style={{below, font=\scriptsize, inner sep=2pt}},
  tg matched box/.style={{draw=blue!70!black, very thick, fill=blue!10}},
  tg matched node/.style={{blue!70!black, minimum size=6pt}},
  tg frame/.style={{gray, rounded corners}},
  tg arrow/.style={{->, semithick, shorten <=3pt, shorten >=3pt}},
  tg sign/.style={{font=\large}},
  tg name/.style={{font=\footnotesize}},
  tg/.try]
{}\end{{tikzpicture}}%
% Paste up to here.
\end{{lrbox}}
\hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset
\ifdefined\pdfpagewidth\else \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
\pdfpagewidth=\dimexpr\wd\tgpicture+8pt\relax
\pdfpageheight=\dimexpr\ht\tgpicture+\dp\tgpicture+8pt\relax
\shipout\box\tgpicture
\end{{document}}
",
            self.0
        )
    }
}

impl<L: Label> Tikz for TermGraph<L> {
    fn to_tikz(&self) -> Result<String, WriteError> {
        Picture::of(&Figure::new(self, &Look::default())?)
    }
}

/// With the names of its inputs and outputs.
impl<L: Label> Tikz for NamedGraph<L> {
    fn to_tikz(&self) -> Result<String, WriteError> {
        let caption = |side: usize, at: usize| {
            if side == 0 { self.input_name(at) } else { self.output_name(at) }
        };
        Picture::of(&Figure::new(self.graph(), &Look { caption: &caption, ..Look::default() })?)
    }
}

/// The two sides, or the left alone if the right is computed.
impl<L: Label> Tikz for Rule<L> {
    fn to_tikz(&self) -> Result<String, WriteError> {
        Chain::of_rule(self).map_or_else(|| self.left().to_tikz(), |it| chain(&it, "\\Rightarrow"))
    }
}

/// The two sides.
impl<L: Label> Tikz for Equation<L> {
    fn to_tikz(&self) -> Result<String, WriteError> {
        chain(&Chain::of_equation(self), "=")
    }
}

/// A chain of graphs with the equation's name over each `=`, broken into lines for a page.
impl<L: Label> Tikz for Proof<L> {
    fn to_tikz(&self) -> Result<String, WriteError> {
        chain(&Chain::of_proof(self), "=")
    }
}

/// A derivation with the rules that [replay](Derivation::replay) it, as for [`Draw`](crate::Draw).
impl<L: Label> Tikz for (&Derivation<L>, &[Rule<L>]) {
    fn to_tikz(&self) -> Result<String, WriteError> {
        chain(&Chain::of_derivation(self.0, self.1), "\\Rightarrow")
    }
}

fn chain<L: Label>(chain: &Chain<L>, sign: &str) -> Result<String, WriteError> {
    const LINE_WIDTH: f64 = 12.0;
    let links = chain.links.iter().map(|(name, graph)| (Some(Text::new(name)), graph));
    let room =
        |name: &Option<Text>| name.as_ref().map_or(0.0, |name| (0.9 * name.width).max(0.6) + 0.5);
    let mut lines: Vec<Vec<(Option<Text>, Figure)>> = vec![Vec::new()];
    let (mut end, mut bytes) = (0.0, 0);
    for (name, graph) in [(None, &chain.first)].into_iter().chain(links) {
        let figure = Figure::new(graph, &Look::default())?;
        bytes += figure.commands.iter().map(String::len).sum::<usize>();
        if bytes > MOST_BYTES {
            return Err(WriteError::TooLargeToDraw);
        }
        let width = room(&name) + figure.width;
        if end > 0.0 && end + width > LINE_WIDTH && chain.links.len() > 1 {
            lines.push(Vec::new());
            end = 0.0;
        }
        end += width;
        lines.last_mut().into_iter().zip([(name, figure)]).for_each(|(line, link)| line.push(link));
    }

    let (mut picture, mut top) = (Picture::default(), 0.0);
    for line in lines {
        let height = line.iter().map(|(_, figure)| figure.height).fold(1.0, f64::max);
        let (mut x, middle) = (0.0, top + height / 2.0);
        for (name, figure) in line {
            if let Some(text) = &name {
                let [at, above] = [0.0, 0.35].map(|up| Point(x + room(&name) / 2.0, middle - up));
                picture.line(&format!("\\node[tg sign] at {at} {{${sign}$}};"));
                picture.line(&format!("\\node[tg name] at {above} {{{}}};", text.latex));
            }
            x += room(&name);
            picture.place(&figure, Point(x, middle - figure.height / 2.0))?;
            x += figure.width;
        }
        top += height + 0.5;
    }
    Ok(picture.file())
}

/// The six graphs, as in the paper's Figure 1.
impl<L: Label> Tikz for TermGraphDpo<L> {
    fn to_tikz(&self) -> Result<String, WriteError> {
        const MARGIN: f64 = 0.45;
        const ARROW: f64 = 1.0;
        let mut figures: Vec<Figure> = Vec::new();
        for (graph, matching) in [
            (&**self.left(), None),
            (self.gluing(), None),
            (&**self.right(), None),
            (&**self.application(), Some(self.m1())),
            (self.host(), Some(self.chi())),
            (&**self.result(), Some(self.m2())),
        ] {
            let look = Look { shows_all_nodes: true, matching, ..Look::default() };
            figures.push(Figure::new(graph, &look)?);
        }
        // The frames of a column are equally wide, and those of a row equally high.
        let widths =
            [0, 1, 2].map(|at| figures[at].width.max(figures[at + 3].width) + 2.0 * MARGIN);
        let heights = [0, 3].map(|at| {
            figures[at..at + 3].iter().map(|figure| figure.height).fold(0.0, f64::max) + MARGIN
        });
        let start = |lengths: &[f64]| lengths.iter().map(|length| length + ARROW).sum::<f64>();
        // The point of a frame that is these fractions of the way across and down.
        let at = |cell: usize, across: f64, down: f64| {
            let (row, column) = (cell / 3, cell % 3);
            Point(
                start(&widths[..column]) + across * widths[column],
                start(&heights[..row]) + down * heights[row],
            )
        };

        let mut picture = Picture::default();
        for ((cell, figure), title) in figures.iter().enumerate().zip("LGRAHB".chars()) {
            let (corner, Point(x, y)) = (at(cell, 0.0, 0.0), at(cell, 0.5, 0.5));
            picture.line(&format!("\\draw[tg frame] {corner} rectangle {};", at(cell, 1.0, 1.0)));
            picture.line(&format!(
                "\\node[tg name, below right, inner sep=3pt] at {corner} {{${title}$}};"
            ));
            picture.place(figure, Point(x - figure.width / 2.0, y - figure.height / 2.0))?;
        }
        for (from, to, side, name) in [
            (at(1, 0.0, 0.5), at(0, 1.0, 0.5), "above", "\\Phi"),
            (at(1, 1.0, 0.5), at(2, 0.0, 0.5), "above", "\\Psi"),
            (at(0, 0.5, 1.0), at(3, 0.5, 0.0), "right", "M_1"),
            (at(1, 0.5, 1.0), at(4, 0.5, 0.0), "right", "\\mathrm{X}"),
            (at(2, 0.5, 1.0), at(5, 0.5, 0.0), "right", "M_2"),
            (at(4, 0.0, 0.5), at(3, 1.0, 0.5), "above", "\\Xi"),
            (at(4, 1.0, 0.5), at(5, 0.0, 0.5), "above", "\\Omega"),
        ] {
            picture.line(&format!(
                "\\draw[tg arrow] {from} -- node[tg name, {side}] {{${name}$}} {to};"
            ));
        }
        Ok(picture.file())
    }
}
