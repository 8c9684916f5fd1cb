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
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    if arguments.graph.len() > 2 {
        return Err(Failure::Usage("--graph may be given once, or once for each file".to_owned()));
    }
    if [&arguments.a, &arguments.b].iter().all(|file| file.as_os_str() == "-") {
        return Err(Failure::Usage("only one of the files can be standard input".to_owned()));
    }
    // Equality never uses declared laws, so two files may disagree on them.
    let mut lawless: HashMap<Symbol, Symbol> = HashMap::new();
    let mut load = |file: &PathBuf, name: Option<&String>| -> Result<TermGraph, Failure> {
        let theory = input::read(std::slice::from_ref(file))?;
        let named = input::choose(&theory, name.map(String::as_str));
        let named =
            named.map_err(|failure| Failure::Usage(format!("{}: {failure}", file.display())))?;
        Ok(named.graph().relabel(Clone::clone, |label| {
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
