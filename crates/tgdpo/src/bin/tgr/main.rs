//! `tgr`: the library's questions, asked of files.

mod check;
mod confluence;
mod discover;
mod draw;
mod equal;
mod eval;
mod explain;
mod failure;
mod graphviz;
mod input;
mod interrupt;
mod meanings;
mod optimise;
mod output;
mod progress;
mod prove;
mod replace;
mod rewrite;
mod steps;
mod termination;

use std::process::ExitCode;

use clap::Parser;

use failure::Failure;

/// Rewrites term graphs by double pushouts, and reasons about their rules.
///
/// A FILE is in the .tg notation, or in AIGER's, Chyp's or ARI's. `-` is standard input. Results go to
/// standard output, and all else to standard error. The exit status is 0 for success, 1 for a
/// negative answer or a limit reached, and 2 for bad input or usage.
#[derive(Parser)]
#[command(name = "tgr", version)]
enum Command {
    /// Prints a normal form, and how often each rule applied
    Rewrite(rewrite::Arguments),
    /// Prints the result of each possible step
    Steps(steps::Arguments),
    /// Says whether the graphs of two files are isomorphic
    Equal(equal::Arguments),
    /// Evaluates the graph on given values
    Eval(eval::Arguments),
    /// Says of each rule, equation, theorem and declared law whether it holds in a semantics
    Check(check::Arguments),
    /// Searches for a proof of each theorem
    Prove(prove::Arguments),
    /// Searches for the cheapest equal graph
    #[command(alias = "optimize")]
    Optimise(optimise::Arguments),
    /// Says whether the order of the steps can change a normal form: YES if it cannot
    Confluence(confluence::Arguments),
    /// Says whether rewriting always ends
    Termination(termination::Arguments),
    /// Lists the equations that hold between small graphs in a semantics
    Discover(discover::Arguments),
    /// Draws the graph, the double pushout of one step, or a proof
    Draw(draw::Arguments),
}

/// Whether the answer is positive.
type Answer = Result<bool, Failure>;

fn main() -> ExitCode {
    let answer: Answer = match Command::parse() {
        Command::Rewrite(arguments) => rewrite::run(&arguments),
        Command::Steps(arguments) => steps::run(&arguments),
        Command::Equal(arguments) => equal::run(&arguments),
        Command::Eval(arguments) => eval::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Prove(arguments) => prove::run(&arguments),
        Command::Optimise(arguments) => optimise::run(&arguments),
        Command::Confluence(arguments) => confluence::run(&arguments),
        Command::Termination(arguments) => termination::run(&arguments),
        Command::Discover(arguments) => discover::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
    };
    match answer {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(failure) => {
            output::error(failure);
            ExitCode::from(2)
        }
    }
}
