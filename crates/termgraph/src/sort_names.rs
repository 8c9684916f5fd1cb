//! Lists of sorts as text, for the messages and files of every crate.

use std::fmt;

use itertools::Itertools;

use crate::Label;

/// A list of sorts. It prints as a declaration writes it: `(A, _)`, or `2` if none has a name.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct SortNames(Vec<Option<String>>);

impl SortNames {
    /// The names that `L` gives these sorts.
    pub fn of<'a, L: Label<Sort: 'a>>(sorts: impl IntoIterator<Item = &'a L::Sort>) -> Self {
        sorts.into_iter().map(L::sort_name).collect()
    }

    /// `A -> B`, the interface of a graph or an operation.
    pub fn arrow<L: Label>(source: &[L::Sort], target: &[L::Sort]) -> String {
        format!("{} -> {}", Self::of::<L>(source), Self::of::<L>(target))
    }

    /// For a sentence: `(A, _)`, or `2 wires`.
    pub fn wires(&self) -> String {
        match (self.joined(""), self.0.len()) {
            (Some(_), _) => self.to_string(),
            (None, 1) => "1 wire".to_owned(),
            (None, count) => format!("{count} wires"),
        }
    }

    /// As an object in an expression: `A _`, or `2`.
    pub(crate) fn object(&self) -> String {
        self.joined(" ").unwrap_or_else(|| self.to_string())
    }

    fn joined(&self, separator: &str) -> Option<String> {
        let mut names = self.0.iter().map(|name| name.as_deref().unwrap_or("_"));
        self.0.iter().any(Option::is_some).then(|| names.join(separator))
    }
}

impl FromIterator<Option<String>> for SortNames {
    fn from_iter<I: IntoIterator<Item = Option<String>>>(names: I) -> Self {
        Self(names.into_iter().collect())
    }
}

impl fmt::Display for SortNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.joined(", ") {
            Some(names) => write!(f, "({names})"),
            None => write!(f, "{}", self.0.len()),
        }
    }
}

/// These sorts, for a sentence.
pub(crate) fn describe<'a, L: Label<Sort: 'a>>(
    sorts: impl IntoIterator<Item = &'a L::Sort>,
) -> String {
    SortNames::of::<L>(sorts).wires()
}
