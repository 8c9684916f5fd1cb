//! `tgr termination`, and what `tgr confluence` shares with it.

use std::path::PathBuf;
use std::time::Duration;

use tgdpo::formats::{NamedGraph, Theory};
use tgdpo::reasoning::{Analyser, Loop, Reduction, Subject, Termination};
use tgdpo::termgraph::TermGraph;

use crate::failure::Failure;
use crate::output::Output;
use crate::{Answer, input};

/// The input of a question about rules.
#[derive(clap::Args)]
pub(crate) struct Question {
    /// .tg and .ari files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Give up after this many seconds [default: when the searches end]
    #[arg(long, value_name = "SECONDS", value_parser = input::seconds)]
    max_seconds: Option<Duration>,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,
    /// What is rewritten [default: terms for .ari files, and otherwise graphs]
    #[arg(long, value_enum)]
    about: Option<About>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum About {
    Graphs,
    Terms,
}

impl Question {
    pub(crate) fn load(&self) -> Result<(Theory, Analyser), Failure> {
        let theory = input::read(&self.files)?;
        if !theory.equations().is_empty() {
            // YES would be true of no rules, and be taken for an answer about the equations.
            if theory.rules().is_empty() {
                let advice = "there are equations but no rules; give each a direction, as in \
                    `rule name(x) { … } => { … }`";
                return Err(Failure::Usage(advice.to_owned()));
            }
            crate::output::note("equations have no direction, so only the rules count here");
        }
        let analyser =
            self.max_seconds.into_iter().fold(Analyser::new(theory.rules()), Analyser::time);
        Ok((theory, analyser))
    }
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    let (theory, analyser) = arguments.question.load()?;
    let subject = match arguments.about {
        Some(About::Graphs) => Subject::Graphs,
        Some(About::Terms) => Subject::Terms,
        None => theory.subject(),
    };
    let answer = analyser.termination(subject);
    let evidence = match &answer {
        Termination::Yes(_) => String::new(),
        Termination::No(found) => format!("\n\n{}", Printer::new(&theory).repetition(found)),
        Termination::Unknown(_) => format!("\nThe question was about {subject}."),
    };
    Output::default().line(format_args!("{answer}{evidence}"))?;
    Ok(matches!(answer, Termination::Yes(_)))
}

/// Shows graphs on one line each, with names for their inputs that no operation has.
pub(crate) struct Printer {
    letters: Vec<Option<String>>,
}

impl Printer {
    pub(crate) fn new(theory: &Theory) -> Self {
        let is_free = |name: &String| theory.operations().iter().all(|op| op.as_str() != name);
        let letters = "xyzwabcdpqrstu".chars().map(String::from).filter(is_free);
        Self { letters: letters.map(Some).collect() }
    }

    pub(crate) fn named(&self, name: &str, graph: &TermGraph) -> NamedGraph {
        NamedGraph::new(name, graph.clone()).with_input_names(self.letters.iter().cloned())
    }

    pub(crate) fn block(&self, graph: &TermGraph) -> String {
        self.named("", graph).to_block()
    }

    /// A line for each step, each after a line break.
    pub(crate) fn steps(&self, reduction: &Reduction) -> String {
        let results = reduction.steps().iter().skip(1).map(|redex| redex.graph());
        let steps = reduction.steps().iter().zip(results.chain([reduction.end()]));
        let line = |(redex, graph): (&tgdpo::dpo::Redex, &TermGraph)| {
            format!("\n  => {} by {}", self.block(graph), redex.rule().name())
        };
        steps.map(line).collect()
    }

    pub(crate) fn reduction(&self, reduction: &Reduction) -> String {
        format!("     {}{}", self.block(reduction.start()), self.steps(reduction))
    }

    pub(crate) fn repetition(&self, found: &Loop) -> String {
        let relation = match (found.context(), found.subject()) {
            (None, _) => "is the first again",
            (Some(_), Subject::Terms) => "holds an instance of the first",
            (Some(_), _) => "holds the first again",
        };
        format!("{}\nThe last line {relation}.", self.reduction(found.reduction()))
    }
}
