//! `tgr steps`.

use tgdpo::dpo::Rule;
use tgdpo::formats::{NamedGraph, TgWriter};
use tgdpo::termgraph::{Label, TermGraph};

use crate::Answer;
use crate::explain::Shown;
use crate::input::Rewriting;
use crate::output::{Output, count, note};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Rewriting,
    #[command(flatten)]
    output: Output,
    /// Merge equal copyable edges, before the step and after it
    #[arg(long)]
    share: bool,
    /// Add the top and bottom part of each step's image context
    #[arg(long)]
    context: bool,
    /// Say why the other matchings do not apply
    #[arg(long)]
    rejected: bool,
}

/// A graph with more edges than this is not worth showing beside the rejected matchings.
const SHOWN_EDGES: usize = 100;

pub(crate) fn run(arguments: &Arguments) -> Answer {
    arguments.output.format(&["tg"])?;
    let (named, rules) = arguments.input.load()?;
    let tidy = |graph: &TermGraph| match arguments.share {
        true => graph.tidied(),
        false => graph.without_garbage(Label::is_discardable),
    };
    let graph = tidy(named.graph());
    let shown = Shown::new(&graph, &named);
    if arguments.rejected && graph.edge_count() <= SHOWN_EDGES {
        note(format_args!("in {}{}", named.name(), shown.whole()));
    }
    // There can be quadratically many steps, so each is written as it is found.
    arguments.output.write(|out| {
        let (mut writer, mut steps) = (TgWriter::new(out), 0);
        for side in [&graph].into_iter().chain(rules.all.iter().filter_map(Rule::right)) {
            writer.declare(side)?;
        }
        for (rule, found) in
            rules.all.iter().flat_map(|rule| rule.matches(&graph).map(move |found| (rule, found)))
        {
            match found {
                Err(rejection) if arguments.rejected => {
                    note(shown.rejection(&rules, rule, &rejection))
                }
                Err(_) => {}
                Ok(redex) => {
                    let step = redex.step()?;
                    steps += 1;
                    writer.comment(&format!("rule {}", rule.name()))?;
                    writer
                        .graph(&named.with_graph(format!("step_{steps}"), tidy(step.result())))?;
                    if arguments.context {
                        writer.graph(
                            &named.with_graph(format!("top_{steps}"), step.context().top().clone()),
                        )?;
                        writer.graph(&NamedGraph::new(
                            format!("bottom_{steps}"),
                            step.context().bottom().clone(),
                        ))?;
                    }
                }
            }
        }
        note(count(steps, "step"));
        Ok(())
    })?;
    Ok(true)
}
