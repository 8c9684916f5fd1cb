//! From a definition's blocks to a graph or a rule.

use dpo::{Rule, RuleError};

use super::block::{self, Draft, Scope, UNKNOWN_SORT};
use super::outline::Definition;
use super::vocabulary::Vocabulary;
use crate::error::{Fault, quote};
use crate::limits::Size;
use crate::{NamedGraph, ReadErrorKind};

pub(crate) enum Defined {
    Graph(NamedGraph),
    Rule(Rule),
}

pub(crate) fn define<'a>(
    text: &'a [u8],
    definition: &Definition<'a>,
    vocabulary: &mut Vocabulary,
    size: &mut Size,
) -> Result<Defined, Fault> {
    let (name, count) = (definition.name.to_text(), definition.parameters.len());
    let (scope, sorts) = parameters(definition, vocabulary)?;
    let build = |draft: Draft, sorts: &[u32], vocabulary: &Vocabulary| {
        let span = definition.name.span.clone();
        draft
            .build(sorts, vocabulary)
            .map_err(|error| Fault::new(ReadErrorKind::Sorts, span, error.to_string()))
    };
    let left = block::read((text, definition.left), (scope.clone(), sorts), vocabulary, size)?;
    let sorts = left.sorts[..count].to_vec();
    let Some(right) = definition.right else {
        let names = definition
            .parameters
            .iter()
            .map(|(name, _)| (!name.is_blank()).then(|| name.to_text()));
        return Ok(Defined::Graph(
            NamedGraph::new(name, build(left, &sorts, vocabulary)?).with_input_names(names),
        ));
    };

    let mut right = block::read((text, right), (scope, sorts), vocabulary, size)?;
    // Being an output is a use too: it demands the sort of the left side's output.
    for (&ours, &theirs) in left.outputs.iter().zip(&right.outputs) {
        if right.sorts[theirs as usize] == UNKNOWN_SORT {
            right.sorts[theirs as usize] = left.sorts[ours as usize];
        }
    }
    let sorts = right.sorts[..count].to_vec();
    let spans = [left.outputs_span.clone(), right.outputs_span.clone()];
    let rule =
        Rule::new(&name, build(left, &sorts, vocabulary)?, build(right, &sorts, vocabulary)?);
    rule.map(Defined::Rule).map_err(|error| {
        let (side, help) = match error {
            RuleError::OutputIsInput(_) => (
                0,
                "leave that output out on both sides, or match the edge that produces it as well",
            ),
            RuleError::RepeatedOutput(..) => {
                (0, "give the node once on the left, and one wire for it on the right")
            }
            _ => {
                (1, "both sides must have outputs of the same number and sorts; `expr;` gives none")
            }
        };
        let message = format!("rule {} is refused: {error}", quote(name.as_bytes()));
        Fault::new(ReadErrorKind::Rule, spans[side].clone(), message).help(help.to_owned())
    })
}

fn parameters<'a>(
    definition: &Definition<'a>,
    vocabulary: &Vocabulary,
) -> Result<(Scope<'a>, Vec<u32>), Fault> {
    let (mut scope, mut sorts) = (Scope::default(), Vec::new());
    for (position, (name, sort)) in (0..).zip(&definition.parameters) {
        sorts.push(sort.as_ref().map_or(Ok(UNKNOWN_SORT), |sort| vocabulary.sort(sort))?);
        if !name.is_blank() && scope.insert(name.text.clone(), position).is_some() {
            let message = format!("there is already a parameter {}", quote(&name.text));
            let help = "list it once, and use it as often as you like";
            return Err(Fault::new(ReadErrorKind::Conflict, name.span.clone(), message)
                .help(help.to_owned()));
        }
    }
    Ok((scope, sorts))
}
