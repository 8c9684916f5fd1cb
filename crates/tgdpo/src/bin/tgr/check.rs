//! `tgr check`.

use std::path::PathBuf;

use num_bigint::BigInt;
use tgdpo::category::Verdict;
use tgdpo::formats::Theory;
use tgdpo::termgraph::{InterpretationError, Label};

use crate::failure::Failure;
use crate::meanings::{Domain, Semantics, Value};
use crate::output::{Output, note};
use crate::{Answer, input};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// .tg and AIGER files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
    /// The semantics
    #[arg(long = "in", value_name = "SEMANTICS")]
    domain: Domain,
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    arguments.output.format(&["txt"])?;
    let theory = input::read(&arguments.files)?;
    let verdicts = match arguments.domain {
        Domain::Int => verdicts::<BigInt>(&theory)?,
        Domain::Bool => verdicts::<bool>(&theory)?,
    };
    if verdicts.is_empty() {
        note("there is no rule and no declared law to check");
    }
    arguments.output.write(|out| {
        Ok(verdicts.iter().try_for_each(|(what, verdict)| writeln!(out, "{what}: {verdict}"))?)
    })?;
    Ok(verdicts.iter().all(|(_, verdict)| verdict.holds()))
}

fn verdicts<V: Value>(theory: &Theory) -> Result<Vec<(String, Verdict)>, Failure> {
    let semantics = Semantics::<V>::new();
    let mut verdicts: Vec<(String, Verdict)> = Vec::new();
    for rule in theory.rules() {
        verdicts.push((
            format!("rule {}", rule.name()),
            semantics.with(|meaning| rule.check(meaning))?,
        ));
    }
    for operation in theory.operations() {
        let law = match (operation.is_copyable(), operation.is_discardable()) {
            (true, true) => "pure",
            (true, false) => "copyable",
            (false, true) => "discardable",
            (false, false) => continue,
        };
        match semantics.with(|meaning| meaning.check_laws(operation)) {
            // No rule uses it, or checking that rule would have failed.
            Err(Failure::Meaning(InterpretationError::NoMeaning(name), _)) => {
                note(format_args!("{law} op {name}: not checked, since it has no meaning here"));
            }
            verdict => verdicts.push((format!("{law} op {operation}"), verdict?)),
        }
    }
    Ok(verdicts)
}
