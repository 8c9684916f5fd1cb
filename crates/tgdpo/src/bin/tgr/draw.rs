//! `tgr draw`.

use tgdpo::dpo::{Rule, Step, TermGraphDpo};
use tgdpo::formats::{Draw, NamedGraph, Theory, Tikz};
use tgdpo::termgraph::{Label, TermGraph};

use crate::failure::Failure;
use crate::graphviz::{self, parts};
use crate::input::Rewriting;
use crate::output::{Output, count, note};
use crate::{Answer, prove};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Rewriting,
    #[command(flatten)]
    output: Output,
    /// Draw the six graphs of the step that `tgr steps` calls step_N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    step: Option<u32>,
    /// Draw the proof of this theorem, or the two sides of this rule or equation
    #[arg(long, value_name = "NAME", conflicts_with_all = ["step", "graph", "injective"])]
    theorem: Option<String>,
    #[command(flatten, next_help_heading = "Limits of the search for --theorem")]
    limits: prove::Limits,
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    let format = arguments.output.format(&["dot", "gv", "svg", "png", "pdf", "tex"])?;
    let canvas = Canvas { output: &arguments.output, format };
    let theory = arguments.input.theory()?;
    if let Some(name) = &arguments.theorem {
        return statement(&theory, name, &arguments.limits, &canvas);
    }
    let named = arguments.input.graph(&theory).or_else(|failure| {
        let name = arguments.input.graph_name();
        let operation = theory.operations().iter().find(|it| Some(it.as_str()) == name);
        let operation = operation.ok_or(failure)?;
        Ok::<_, Failure>(NamedGraph::new(
            operation.as_str(),
            TermGraph::generator(operation.clone()),
        ))
    })?;
    let Some(number) = arguments.step else { return canvas.draw(&named, parts(named.graph())) };
    let step = step(&named, &arguments.input.rules(&theory), number)?;
    let graphs = [step.left(), step.right(), step.application(), step.host(), step.result()];
    canvas.draw::<TermGraphDpo>(&step, graphs.into_iter().map(parts).sum())
}

fn step(named: &NamedGraph, rules: &[Rule], number: u32) -> Result<Step, Failure> {
    let (graph, mut found) = (named.graph().without_garbage(Label::is_discardable), 0);
    let redexes = rules.iter().flat_map(|rule| rule.redexes(&graph));
    let redex = redexes.inspect(|_| found += 1).nth(number as usize - 1);
    let missing = || format!("there is no step {number}: the graph has {}", count(found, "step"));
    Ok(redex.ok_or_else(|| Failure::Usage(missing()))?.step()?)
}

fn statement(theory: &Theory, name: &str, limits: &prove::Limits, canvas: &Canvas<'_>) -> Answer {
    if let Some(rule) = theory.rule(name) {
        return canvas.draw(rule, parts(rule.left()) + rule.right().map_or(0, |side| parts(side)));
    }
    if let Some(equation) = theory.equation(name) {
        return canvas.draw(equation, parts(equation.left()) + parts(equation.right()));
    }
    let found = theory.theorem(name).and_then(|wanted| {
        let mut results = theory.prove(|prover| limits.apply(prover));
        results.find(|(theorem, _)| theorem.name() == wanted.name())
    });
    match found {
        Some((_, Ok(proof))) => {
            canvas.draw(&proof, proof.graphs().map(|graph| parts(&graph)).sum())
        }
        Some((theorem, result)) => {
            note(prove::verdict(theorem, &result));
            Ok(false)
        }
        None => {
            let names = theory.theorems().iter().take(20).map(|it| format!("`{}`", it.name()));
            let known = match names.collect::<Vec<String>>().join(", ") {
                names if names.is_empty() => names,
                names => format!("; the theorems are {names}"),
            };
            Err(Failure::Usage(format!("there is no theorem, rule or equation `{name}`{known}")))
        }
    }
}

struct Canvas<'a> {
    output: &'a Output,
    format: &'a str,
}

impl Canvas<'_> {
    /// Draws a picture that has this many boxes and wires.
    fn draw<T: Draw + Tikz>(&self, subject: &T, parts: usize) -> Answer {
        let picture: Vec<u8> = match self.format {
            "dot" | "gv" => subject.to_dot().into(),
            "tex" => subject.to_tikz()?.into(),
            format => {
                graphviz::check_size(parts)?;
                graphviz::lay_out(&subject.to_dot(), format)?
            }
        };
        self.output.write(|out| Ok(out.write_all(&picture)?))?;
        Ok(true)
    }
}
