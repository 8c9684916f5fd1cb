//! The plain loop to a normal form.

use termgraph::{Label, TermGraph};

use crate::{Reason, Rule, StepError, Stop};

/// Takes [`Step`](crate::Step)s until no rule applies, or `most_steps` are taken.
///
/// Unused discardable edges are removed before the first step and after each. This is the
/// definition that [`Engine`](crate::Engine) is held to. Each step searches and copies the whole
/// graph, so use the engine for anything large.
///
/// # Errors
/// If a rule computes a right side that does not fit, or the graph grows too large.
#[doc(alias("normalize", "normal form"))]
pub fn normalise<L: Label>(
    graph: &TermGraph<L>,
    rules: &[Rule<L>],
    most_steps: u64,
) -> Result<(TermGraph<L>, Stop), StepError> {
    let mut graph = graph.without_garbage(L::is_discardable);
    let mut steps: u64 = 0;
    loop {
        let mut redexes = rules.iter().flat_map(|rule| {
            rule.matches(&graph).filter_map(|found| {
                match found.map_err(|rejected| rejected.reason) {
                    Ok(redex) => Some(Ok(redex)),
                    Err(Reason::Computed(error)) => {
                        Some(Err(StepError::Computed(rule.name().to_owned(), error)))
                    }
                    Err(_) => None,
                }
            })
        });
        let redex = redexes.next().transpose()?;
        drop(redexes);
        match redex {
            None => return Ok((graph, Stop::NormalForm)),
            Some(_) if steps == most_steps => return Ok((graph, Stop::StepLimit)),
            Some(redex) => graph = redex.step()?.successor(),
        }
        steps += 1;
    }
}
