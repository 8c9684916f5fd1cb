//! The name that a misspelt one was meant to be.

use crate::error::quote;

/// "Did you mean", if one of `known` is near `name`.
pub(crate) fn suggest<'k>(
    name: &[u8],
    known: impl IntoIterator<Item = &'k [u8]>,
) -> Option<String> {
    let wrong = String::from_utf8_lossy(name).to_lowercase();
    // Every name of one character is one step from every other.
    let length = wrong.chars().count();
    let reach = (length / 3).clamp(usize::from(length > 1), 3);
    let near = known
        .into_iter()
        .filter(|other| wrong.len() <= 64 && other.len().abs_diff(wrong.len()) <= 6);
    let distances = near.take(200_000).map(|other| {
        (strsim::osa_distance(&wrong, &String::from_utf8_lossy(other).to_lowercase()), other)
    });
    let (_, nearest) = distances.filter(|&(distance, _)| distance <= reach).min()?;
    Some(format!("did you mean {}?", quote(nearest)))
}
