//! `tgr eval`.

use num_bigint::BigInt;
use tgdpo::termgraph::TermGraph;

use crate::Answer;
use crate::failure::Failure;
use crate::input::Input;
use crate::meanings::{Domain, Semantics, Value};
use crate::output::{Output, count};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    /// The semantics
    #[arg(long = "in", value_name = "SEMANTICS")]
    domain: Domain,
    /// One value for each input, between commas
    #[arg(
        long,
        value_name = "VALUES",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    at: String,
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    arguments.output.format(&["txt"])?;
    let (_, named) = arguments.input.load()?;
    arguments.output.line(match arguments.domain {
        Domain::Int => evaluate::<BigInt>(named.graph(), &arguments.at)?,
        Domain::Bool => evaluate::<bool>(named.graph(), &arguments.at)?,
    })?;
    Ok(true)
}

fn evaluate<V: Value>(graph: &TermGraph, at: &str) -> Result<String, Failure> {
    let parse = |text: &str| {
        V::parse(text.trim()).ok_or_else(|| {
            Failure::Usage(format!("--at: expected {}, found `{}`", V::FORM, text.trim()))
        })
    };
    let values: Vec<V> = at.trim().split_terminator(',').map(parse).collect::<Result<_, _>>()?;
    if values.len() != graph.inputs().len() {
        let (inputs, given) =
            (count(graph.inputs().len() as u64, "input"), count(values.len() as u64, "value"));
        return Err(Failure::Usage(format!("the graph has {inputs}, but --at gives {given}")));
    }
    let results =
        Semantics::<V>::new().with(|semantics| Ok(semantics.interpret(graph)?.call(&values)?))?;
    Ok(results.map_or("undefined".to_owned(), |results| {
        results.iter().map(V::to_string).collect::<Vec<String>>().join(", ")
    }))
}
