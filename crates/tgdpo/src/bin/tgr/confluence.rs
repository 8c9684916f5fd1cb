//! `tgr confluence`.

use std::io::Write;
use std::path::PathBuf;

use tgdpo::formats::{TgWriter, Theory};
use tgdpo::reasoning::{Confluence, ConfluenceReport, CriticalPair, Divergence, Undecided};

use crate::Answer;
use crate::failure::Failure;
use crate::output::Output;
use crate::termination::{Printer, Question};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,
    /// After NO, save the graphs peak, normal_1 and normal_2 in this .tg file
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// List the critical pairs, and how each joins
    #[arg(long)]
    pairs: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Answer {
    let inputs = arguments.question.files.iter().map(PathBuf::as_path);
    let witness =
        arguments.witness.as_ref().map(|path| Output::evidence("--witness", path, inputs));
    let witness: Option<Output> = witness.transpose()?;
    let (theory, analyser) = arguments.question.load()?;
    let (report, printer) = (analyser.confluence(), Printer::new(&theory));

    Output::default().write(|out| {
        writeln!(out, "{report}")?;
        match report.answer() {
            Confluence::No(divergence) => explain(out, divergence, &theory, &printer)?,
            Confluence::Unknown(Undecided::NotJoined(pair)) => {
                writeln!(out, "\n{}", show_pair(pair, [String::new(), String::new()], &printer))?;
            }
            Confluence::Unknown(Undecided::Loop(found)) => {
                writeln!(out, "\n{}", printer.repetition(found))?;
            }
            _ => {}
        }
        if arguments.pairs { list_pairs(out, &report, &printer) } else { Ok(()) }
    })?;
    if let (Some(file), Confluence::No(divergence)) = (witness, report.answer()) {
        let [first, second] = divergence.normal_forms();
        let graphs = [("peak", divergence.peak()), ("normal_1", first), ("normal_2", second)];
        file.write(|out| {
            let mut writer = TgWriter::new(out);
            graphs.iter().try_for_each(|(_, graph)| writer.declare(graph))?;
            Ok(graphs
                .iter()
                .try_for_each(|(name, graph)| writer.graph(&printer.named(name, graph)))?)
        })?;
    }
    Ok(matches!(report.answer(), Confluence::Yes(_)))
}

/// The two reductions, and then the equation between their ends with its proof.
fn explain(
    out: &mut dyn Write,
    divergence: &Divergence,
    theory: &Theory,
    printer: &Printer,
) -> Result<(), Failure> {
    let [first, second] = divergence.reductions().each_ref().map(|way| printer.reduction(way));
    writeln!(out, "\n{first}\nbut also\n{second}\n")?;
    let [left, right] = divergence.normal_forms();
    if left.is_equal_by_laws(right) {
        writeln!(out, "They differ only in what they share, which `tgr rewrite --share` ignores.")?;
    }
    writeln!(
        out,
        "The normal forms are equal by the rules. Try their equation as a rule, either way round:\n"
    )?;

    let fresh = |stem: &str| {
        let names = std::iter::once(stem.to_owned()).chain((2..).map(|n| format!("{stem}_{n}")));
        let mut free = names.filter(|name| {
            theory.rule(name).is_none()
                && theory.equation(name).is_none()
                && theory.theorem(name).is_none()
        });
        free.next().unwrap_or_default()
    };
    let proof = divergence.proof()?;
    let mut writer = TgWriter::new(out);
    proof.graphs().try_for_each(|graph| writer.declare(&graph))?;
    writer.equation(&proof.theorem(&fresh("joined")))?;
    Ok(writer.theorem(&printer.named(&fresh("joined_follows"), left), &proof)?)
}

fn list_pairs(
    out: &mut dyn Write,
    report: &ConfluenceReport,
    printer: &Printer,
) -> Result<(), Failure> {
    for (number, (pair, join)) in (1..).zip(report.pairs().iter().zip(report.joins())) {
        let [first, second] = pair.redexes().each_ref().map(|redex| redex.rule().name());
        let fate = if join.is_some() { "joins" } else { "no join found" };
        let further =
            [0, 1].map(|side| join.iter().map(|ways| printer.steps(&ways[side])).collect());
        let shown = show_pair(pair, further, printer);
        writeln!(out, "\npair {number}, {first} and {second}: {fate}\n{shown}")?;
    }
    Ok(())
}

/// The overlap, and each of its two steps with the `further` ones.
fn show_pair(pair: &CriticalPair, further: [String; 2], printer: &Printer) -> String {
    let [first, second] = [0, 1].map(|side| {
        let (result, rule) = (printer.block(&pair.results()[side]), pair.redexes()[side].rule());
        format!("  => {result} by {}{}", rule.name(), further[side])
    });
    format!("     {}\n{first}\nor\n{second}", printer.block(pair.overlap()))
}
