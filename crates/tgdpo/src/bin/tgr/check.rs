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
    /// The files, or - for standard input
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
        note("there is no rule, equation, theorem or declared law to check");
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
    for equation in theory.equations() {
        let verdict = semantics.with(|meaning| equation.check(meaning))?;
        verdicts.push((format!("equation {}", equation.name()), verdict));
    }
    for theorem in theory.theorems() {
        let (name, first) = (theorem.name(), theorem.first().graph());
        let compare = |from, to| semantics.with(|meaning| meaning.compare(from, to));
        let verdict = compare(first, theorem.last())?;
        // A theorem that holds can never be proved by way of a graph that differs from its ends.
        let waypoints = theorem.links().split_last().map_or(&[][..], |(_, others)| others);
        let mut wrong: Option<(String, Verdict)> = None;
        for link in waypoints.iter().filter(|_| verdict.holds()) {
            let verdict = compare(first, link.graph())?;
            if !verdict.holds() {
                wrong =
                    Some((format!("theorem {name}, waypoint on line {}", link.line()), verdict));
                break;
            }
        }
        verdicts.push((format!("theorem {name}"), verdict));
        verdicts.extend(wrong);
    }
    for operation in theory.operations() {
        let law = match (operation.is_copyable(), operation.is_discardable()) {
            (true, true) => "pure",
            (true, false) => "copyable",
            (false, true) => "discardable",
            (false, false) => continue,
        };
        match semantics.with(|meaning| meaning.check_laws(operation)) {
            // Nothing above uses it, or checking that would have failed.
            Err(Failure::Meaning(InterpretationError::NoMeaning(name), _)) => {
                note(format_args!("{law} op {name}: not checked, since it has no meaning here"));
            }
            verdict => verdicts.push((format!("{law} op {operation}"), verdict?)),
        }
    }
    Ok(verdicts)
}
