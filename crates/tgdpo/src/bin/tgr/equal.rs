//! `tgr equal`.

use std::collections::HashMap;
use std::path::PathBuf;

use tgdpo::termgraph::{Label, Symbol, TermGraph};

use crate::failure::Failure;
use crate::output::Output;
use crate::{Answer, input};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The first file
    a: PathBuf,
    /// The second file
    b: PathBuf,
    /// The graph to compare in both; give it twice for one in each [default: main, or the only one]
    #[arg(long, value_name = "NAME")]
    graph: Vec<String>,
    /// Compare by the declared laws: shared, and without discardable garbage
    #[arg(long)]
    share: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    if arguments.graph.len() > 2 {
        return Err(Failure::Usage("--graph may be given once, or once for each file".to_owned()));
    }
    if [&arguments.a, &arguments.b].iter().all(|file| file.as_os_str() == "-") {
        return Err(Failure::Usage("only one of the files can be standard input".to_owned()));
    }
    // Isomorphism never uses declared laws, so without --share two files may disagree on them.
    let mut lawless: HashMap<Symbol, Symbol> = HashMap::new();
    let mut laws: HashMap<String, (bool, bool)> = HashMap::new();
    let mut load = |file: &PathBuf, name: Option<&String>| -> Result<TermGraph, Failure> {
        let theory = input::read(std::slice::from_ref(file))?;
        let named = input::choose(&theory, name.map(String::as_str));
        let named =
            named.map_err(|failure| Failure::Usage(format!("{}: {failure}", file.display())))?;
        if arguments.share {
            for label in named.graph().edges().map(|edge| edge.label()) {
                let ours = (label.is_copyable(), label.is_discardable());
                if *laws.entry(label.as_str().to_owned()).or_insert(ours) != ours {
                    return Err(Failure::Usage(format!(
                        "the two files declare different laws for `{}`, and --share needs them to agree",
                        label.as_str()
                    )));
                }
            }
        }
        let graph = if arguments.share { &named.graph().tidied() } else { named.graph() };
        Ok(graph.relabel(Clone::clone, |label| {
            let plain = lawless.entry(label.clone()).or_insert_with(|| {
                let signature = label.signature();
                Symbol::new(label.as_str(), (signature.arguments(), signature.results()))
            });
            Some(plain.clone())
        })?)
    };
    let is_equal =
        load(&arguments.a, arguments.graph.first())? == load(&arguments.b, arguments.graph.last())?;
    Output::default().line(if is_equal { "equal" } else { "not equal" })?;
    Ok(is_equal)
}
