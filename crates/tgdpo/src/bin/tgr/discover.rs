//! `tgr discover`.

use std::path::PathBuf;
use std::time::Duration;

use num_bigint::BigInt;
use tgdpo::category::Verdict;
use tgdpo::formats::TgWriter;
use tgdpo::reasoning::{Discovered, Discovery, OperationLaws};
use tgdpo::termgraph::TermGraph;

use crate::failure::Failure;
use crate::meanings::{Domain, Semantics, Value};
use crate::output::{Output, count, note, warning};
use crate::{Answer, input};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files that declare the operations, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
    /// The semantics
    #[arg(long = "in", value_name = "SEMANTICS")]
    domain: Domain,
    /// The most edges of a side
    #[arg(long, value_name = "N", default_value_t = 3)]
    edges: usize,
    /// The most inputs of an equation
    #[arg(long, value_name = "N", default_value_t = 3)]
    inputs: usize,
    /// The most outputs of an equation [default: 1, or as many as one operation has]
    #[arg(long, value_name = "N")]
    outputs: Option<usize>,
    /// Neither copy nor discard a wire
    #[arg(long)]
    linear: bool,
    /// Try N steps to prove an equation from earlier ones before listing it [default: 10000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop before a size that would make more than N graphs in all [default: 1000000]
    #[arg(long, value_name = "N")]
    max_graphs: Option<usize>,
    /// Stop after this long, and print what was found
    #[arg(long, value_name = "SECONDS", value_parser = input::seconds)]
    max_seconds: Option<Duration>,
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    arguments.output.format(&["tg"])?;
    let theory = input::read(&arguments.files)?;
    if theory.operations().is_empty() {
        let advice = "there is no operation; declare one as `pure op and : 2 -> 1;`";
        return Err(Failure::Usage(advice.to_owned()));
    }
    let discovery = arguments.configure(Discovery::new(theory.operations().to_vec()));
    let found = match arguments.domain {
        Domain::Int => discover::<BigInt>(&discovery)?,
        Domain::Bool => discover::<bool>(&discovery)?,
    };
    arguments.output.write(|out| {
        let mut writer = TgWriter::new(out);
        for operation in theory.operations() {
            writer.declare(&TermGraph::generator(operation.clone()))?;
        }
        let laws: Vec<String> = found.laws().iter().map(OperationLaws::to_string).collect();
        writer.comment(&laws.join("\n"))?;
        for (equation, verdict) in found.equations().iter().zip(found.verdicts()) {
            writer.comment(&verdict.to_string())?;
            writer.equation(equation)?;
        }
        Ok(())
    })?;
    summarise(&found);
    Ok(found.is_complete() && found.laws().iter().all(OperationLaws::fits_declaration))
}

impl Arguments {
    fn configure(&self, discovery: Discovery) -> Discovery {
        let discovery = discovery.edges(self.edges).inputs(self.inputs);
        let discovery = if self.linear { discovery.linear() } else { discovery };
        let discovery = self.outputs.into_iter().fold(discovery, Discovery::outputs);
        let discovery = self.max_steps.into_iter().fold(discovery, Discovery::steps);
        let discovery = self.max_graphs.into_iter().fold(discovery, Discovery::graphs);
        self.max_seconds.into_iter().fold(discovery, Discovery::time)
    }
}

fn discover<V: Value>(discovery: &Discovery) -> Result<Discovered, Failure> {
    Semantics::<V>::new().with(|meaning| discovery.run(meaning))
}

fn summarise(found: &Discovered) {
    found.laws().iter().filter(|laws| !laws.fits_declaration()).for_each(warning);
    let all = found.equations().len();
    let proved = found.verdicts().iter().filter(|it| **it == Verdict::Proved).count();
    let (equations, graphs) =
        (count(all as u64, "equation"), count(found.graphs() as u64, "graph"));
    note(format_args!("{equations} among {graphs}: {proved} proved, {} only tested", all - proved));
    if let Some(edges) = found.stopped_at() {
        note(format_args!(
            "a limit stopped the search at graphs of {}, so equations from that size on are missing",
            count(edges as u64, "edge")
        ));
    }
}
