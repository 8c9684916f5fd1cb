//! Unconditional problems of the Rewrite Engines Competition, as whole processes that print their
//! normal forms.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tgdpo::prelude::*;

use crate::measure::{Measure, time_process};
use crate::{maude, ours};

/// Operations are renamed to `f0`, `f1`, …, and variables to `X0`, `X1`, …, which both sides accept.
#[derive(Default)]
struct Problem {
    names: HashMap<String, String>,
    arities: Vec<usize>,
    variables: usize,
    rules: Vec<[String; 2]>,
    terms: Vec<String>,
}

fn is_name(c: char) -> bool {
    !c.is_whitespace() && !"(),".contains(c)
}

impl Problem {
    fn read(path: &Path) -> Self {
        let mut problem = Self::default();
        problem.include(path);
        problem
    }

    fn include(&mut self, path: &Path) {
        let bytes = fs::read(path).expect("the problem opens");
        let mut section: &str = "";
        let text = String::from_utf8_lossy(&bytes);
        for line in text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()) {
            let (before, after) = line.split_once(':').unwrap_or((line, ""));
            match (section, line) {
                (_, "") => {}
                (_, "SORTS" | "CONS" | "OPNS" | "VARS" | "RULES" | "EVAL" | "END-SPEC") => {
                    section = line
                }
                ("", _) => {
                    for import in after.split_whitespace() {
                        self.include(&path.with_file_name(import.to_lowercase() + ".rec"));
                    }
                    self.terms.clear();
                }
                ("CONS" | "OPNS", _) => {
                    self.names.insert(before.trim().to_owned(), format!("f{}", self.arities.len()));
                    self.arities
                        .push(after.split_whitespace().take_while(|it| *it != "->").count());
                }
                ("VARS", _) => before.split_whitespace().for_each(|variable| {
                    self.names.insert(variable.to_owned(), format!("X{}", self.variables));
                    self.variables += 1;
                }),
                ("RULES", _) => {
                    let sides = line.split_once("->").expect("a rule has an arrow");
                    self.rules.push([sides.0, sides.1].map(|side| self.renamed(side)));
                }
                ("EVAL", _) => self.terms.push(self.renamed(line)),
                _ => {}
            }
        }
    }

    fn renamed(&self, term: &str) -> String {
        let pieces = term.split_inclusive(|c| !is_name(c)).flat_map(|piece| {
            let (name, sign) = piece.split_at(piece.trim_end_matches(|c| !is_name(c)).len());
            [if name.is_empty() { "" } else { &self.names[name] }, sign.trim()]
        });
        pieces.collect()
    }

    /// A `.tg` file whose graph has these terms for its outputs.
    fn with_terms(&self, terms: &[&str]) -> String {
        let arities = self.arities.iter().enumerate();
        let operations = arities.map(|(f, arity)| format!("pure op f{f} : {arity} -> 1;\n"));
        let rules = self.rules.iter().enumerate().map(|(number, [left, right])| {
            let mut used: Vec<&str> =
                left.split(|c| !is_name(c)).filter(|it| it.starts_with('X')).collect();
            used.sort_unstable();
            used.dedup();
            format!("rule r{number}({}) {{ {left} }} => {{ {right} }}\n", used.join(", "))
        });
        operations.chain(rules).collect::<String>()
            + &format!("graph main() {{ ({}) }}", terms.join(", "))
    }

    fn terms(&self) -> Vec<&str> {
        self.terms.iter().map(String::as_str).collect()
    }

    fn in_maude(&self) -> (String, Measure) {
        let arities = self.arities.iter().enumerate();
        let operations =
            arities.map(|(f, &arity)| format!("op f{f} : {}-> T .\n", "T ".repeat(arity)));
        let variables = (0..self.variables).map(|x| format!("var X{x} : T .\n"));
        let rules = self.rules.iter().map(|[left, right]| format!("eq {left} = {right} .\n"));
        maude::run(&operations.chain(variables).chain(rules).collect::<String>(), &self.terms())
    }
}

/// The result is checked against Maude's, where that is installed.
pub fn ours(tgr: &Path, path: &Path) -> Measure {
    let (problem, folder) = (Problem::read(path), tempfile::tempdir().expect("a temporary folder"));
    let (input, output) = (folder.path().join("in.tg"), folder.path().join("out.tg"));
    fs::write(&input, problem.with_terms(&problem.terms())).expect("the problem is written");
    let mut command = Command::new(tgr);
    command.arg("rewrite").arg(&input).args(["--max-steps", &u64::MAX.to_string()]);
    // These take exponential time unless equal subterms are shared, as they are in Maude.
    let is_tree =
        path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"benchtree"));
    command.args(is_tree.then_some("--share")).stderr(Stdio::null());
    let measure = time_process(command.stdout(fs::File::create(&output).expect("a file")));
    if maude::is_installed() {
        let printed = problem.in_maude().0;
        let theirs =
            Theory::parse(&problem.with_terms(&maude::results(&printed).collect::<Vec<&str>>()));
        let theirs = theirs.expect("Maude's terms read");
        assert!(ours::read(&[&output]).0.is_equal_by_laws(theirs.graphs()[0].graph()));
    }
    measure
}

pub fn maude(path: &Path) -> Measure {
    Problem::read(path).in_maude().1
}
