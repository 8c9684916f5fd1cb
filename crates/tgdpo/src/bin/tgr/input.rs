//! Reading the files of a command, and choosing its graph.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tgdpo::dpo::Rule;
use tgdpo::formats::{NamedGraph, Source, Theory};

use crate::explain::Rules;
use crate::failure::Failure;
use crate::output::warning;

#[derive(clap::Args)]
pub(crate) struct Input {
    /// .tg, AIGER, Chyp or ARI files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The graph to work on [default: main, or the only one]
    #[arg(long, value_name = "NAME")]
    graph: Option<String>,
}

/// The input of a command that applies rules.
#[derive(clap::Args)]
pub(crate) struct Rewriting {
    #[command(flatten)]
    input: Input,
    /// Apply rules at injective matchings only, as the paper does
    #[arg(long)]
    injective: bool,
}

/// Reads the value of `--max-seconds`.
pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 2.5")
}

pub(crate) fn read(files: &[PathBuf]) -> Result<Theory, Failure> {
    let open = |path: &PathBuf| match path == Path::new("-") {
        true => Source::from_reader("<stdin>", io::stdin().lock()),
        false => Source::open(path),
    };
    let theory = Theory::read(files.iter().map(open).collect::<Result<Vec<Source>, _>>()?)?;
    theory.warnings().iter().for_each(warning);
    Ok(theory)
}

pub(crate) fn choose(theory: &Theory, name: Option<&str>) -> Result<NamedGraph, Failure> {
    let only = theory.graphs().first().filter(|_| name.is_none() && theory.graphs().len() == 1);
    theory.graph(name.unwrap_or("main")).or(only).cloned().ok_or_else(|| {
        let names: Vec<String> =
            theory.graphs().iter().take(20).map(|graph| format!("`{}`", graph.name())).collect();
        Failure::Usage(match names.is_empty() {
            true => "there is no graph; write one as `graph main(x) { … }`".to_owned(),
            false => format!(
                "there is no graph `{}`; choose one of {} with --graph",
                name.unwrap_or("main"),
                names.join(", ")
            ),
        })
    })
}

impl Input {
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }

    pub(crate) fn load(&self) -> Result<(Theory, NamedGraph), Failure> {
        let theory = read(&self.files)?;
        let graph = choose(&theory, self.graph.as_deref())?;
        Ok((theory, graph))
    }
}

impl Rewriting {
    pub(crate) fn theory(&self) -> Result<Theory, Failure> {
        read(&self.input.files)
    }

    pub(crate) fn graph_name(&self) -> Option<&str> {
        self.input.graph.as_deref()
    }

    pub(crate) fn graph(&self, theory: &Theory) -> Result<NamedGraph, Failure> {
        choose(theory, self.graph_name())
    }

    pub(crate) fn rules(&self, theory: &Theory) -> Vec<Rule> {
        let rules = theory.rules().iter().cloned();
        rules.map(|rule| if self.injective { rule.injective() } else { rule }).collect()
    }

    pub(crate) fn load(&self) -> Result<(NamedGraph, Rules), Failure> {
        let theory = self.theory()?;
        Ok((self.graph(&theory)?, Rules::new(self.rules(&theory), &theory)))
    }
}
