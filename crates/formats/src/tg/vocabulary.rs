//! The sorts and operations of all files.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{Label, Signature, Sort, Symbol};

use super::lexer::Name;
use super::outline::{Outline, Wires};
use crate::error::{Fault, quote};
use crate::{ReadErrorKind, limits};

/// The number of the default sort.
pub(super) const DEFAULT_SORT: u32 = 0;

/// An operation, with the numbers of its sorts.
pub(super) struct Operation {
    pub(super) symbol: Symbol,
    pub(super) arguments: Vec<u32>,
    pub(super) results: Vec<u32>,
}

pub(crate) struct Vocabulary {
    pub(super) sorts: Vec<Sort>,
    sort_numbers: FxHashMap<Vec<u8>, u32>,
    pub(super) operations: Vec<Operation>,
    operation_numbers: FxHashMap<Vec<u8>, u32>,
    /// The wires in all signatures, and how many there may be.
    wires: usize,
    most_wires: usize,
}

/// "Did you mean", if one of `known` is near `name`.
pub(super) fn suggest<'k>(
    name: &Name<'_>,
    known: impl IntoIterator<Item = &'k [u8]>,
) -> Option<String> {
    let wrong = name.to_text().to_lowercase();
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

/// A list of sorts as a declaration writes it.
pub(super) fn interface(names: impl IntoIterator<Item = Option<String>>) -> String {
    let names: Vec<Option<String>> = names.into_iter().collect();
    if names.iter().all(Option::is_none) {
        return names.len().to_string();
    }
    format!("({})", names.iter().map(|name| name.as_deref().unwrap_or("_")).join(", "))
}

/// The laws as a declaration writes them, with a space after any.
pub(super) fn laws<S>(signature: &Signature<S>) -> &'static str {
    match (signature.is_copyable(), signature.is_discardable()) {
        (true, true) => "pure ",
        (true, false) => "copyable ",
        (false, true) => "discardable ",
        (false, false) => "",
    }
}

fn declaration(symbol: &Symbol) -> String {
    let signature = symbol.signature();
    let [from, to] = [signature.arguments(), signature.results()]
        .map(|all| interface(all.iter().map(Symbol::sort_name)));
    quote(format!("{}op {symbol} : {from} -> {to}", laws(&signature)).as_bytes())
}

impl Vocabulary {
    pub(crate) fn new(most_wires: usize) -> Self {
        Self {
            sorts: vec![Sort::default()],
            sort_numbers: FxHashMap::default(),
            operations: Vec::new(),
            operation_numbers: FxHashMap::default(),
            wires: 0,
            most_wires: most_wires.min(limits::PORTS),
        }
    }

    pub(crate) fn into_symbols(self) -> Vec<Symbol> {
        self.operations.into_iter().map(|operation| operation.symbol).collect()
    }

    pub(crate) fn declare_sorts(&mut self, outline: &Outline<'_>) {
        for name in outline.sorts.iter().filter(|name| !name.is_blank()) {
            self.sort_numbers.entry(name.text.to_vec()).or_insert_with(|| {
                self.sorts.push(Sort::new(name.to_text()));
                self.sorts.len() as u32 - 1
            });
        }
    }

    pub(super) fn sort(&self, name: &Name<'_>) -> Result<u32, Fault> {
        let number =
            if name.is_blank() { Some(&DEFAULT_SORT) } else { self.sort_numbers.get(&*name.text) };
        number.copied().ok_or_else(|| {
            let help = suggest(name, self.sort_numbers.keys().map(Vec::as_slice));
            Fault::new(
                ReadErrorKind::Undefined,
                name.span.clone(),
                format!("there is no sort {}", quote(&name.text)),
            )
            .help(help.unwrap_or_else(|| "declare it first with `sort`".to_owned()))
        })
    }

    pub(crate) fn declare_operations(&mut self, outline: &Outline<'_>) -> Result<(), Fault> {
        for item in &outline.operations {
            let [arguments, results] = item.interfaces.each_ref().map(|wires| {
                let (count, span) = match wires {
                    Wires::Count(count, span) => (*count, span),
                    Wires::Sorts(names) => (names.len(), &item.names[0].span),
                };
                self.wires = self.wires.saturating_add(count.saturating_mul(item.names.len()));
                limits::check(
                    self.wires,
                    self.most_wires,
                    "wires in the declarations",
                    span.clone(),
                )?;
                match wires {
                    Wires::Count(..) => Ok(vec![Sort::default(); count]),
                    Wires::Sorts(names) => names
                        .iter()
                        .map(|n| Ok(self.sorts[self.sort(n)? as usize].clone()))
                        .collect(),
                }
            });
            let mut signature: Signature<Sort> = Signature::new(arguments?, results?);
            signature = if item.copyable { signature.copyable() } else { signature };
            signature = if item.discardable { signature.discardable() } else { signature };
            for name in &item.names {
                let symbol = Symbol::new(name.to_text(), signature.clone());
                let number = self.add(symbol.clone());
                let earlier = &self.operations[number as usize].symbol;
                if *earlier != symbol {
                    let message = format!(
                        "{} differs from the earlier {}",
                        declaration(&symbol),
                        declaration(earlier)
                    );
                    let help = "a declaration may be repeated only if it is the same; a circuit declares its gates pure";
                    return Err(Fault::new(ReadErrorKind::Conflict, name.span.clone(), message)
                        .help(help.to_owned()));
                }
            }
        }
        Ok(())
    }

    /// The number of the operation with this symbol's name. If there is none yet, it is this one.
    pub(crate) fn add(&mut self, symbol: Symbol) -> u32 {
        *self.operation_numbers.entry(symbol.as_str().into()).or_insert_with(|| {
            let signature = symbol.signature();
            let number = |sort: &Sort| {
                sort.name().map_or(DEFAULT_SORT, |name| self.sort_numbers[name.as_bytes()])
            };
            let [arguments, results] = [signature.arguments(), signature.results()]
                .map(|all| all.iter().map(number).collect());
            self.operations.push(Operation { symbol, arguments, results });
            self.operations.len() as u32 - 1
        })
    }

    /// The number of the operation with this name. An undeclared numeral is a pure constant.
    #[inline]
    pub(super) fn operation(&mut self, name: &Name<'_>) -> Option<u32> {
        let known = self.operation_numbers.get(&*name.text).copied();
        known.or_else(|| {
            name.is_numeral()
                .then(|| self.add(Symbol::new(name.to_text(), Signature::new(0, 1).pure())))
        })
    }

    pub(super) fn operation_names(&self) -> impl Iterator<Item = &[u8]> {
        self.operations.iter().map(|operation| operation.symbol.as_str().as_bytes())
    }

    /// Wires of these sorts, for a message. One whose sort is not known yet shows as the default.
    pub(super) fn describe(&self, sorts: impl ExactSizeIterator<Item = u32>) -> String {
        let count = sorts.len();
        let wires = format!("{count} wire{}", if count == 1 { "" } else { "s" });
        if self.sorts.len() == 1 || count == 0 {
            return wires;
        }
        let names =
            sorts.take(40).map(|sort| self.sorts.get(sort as usize).cloned().unwrap_or_default());
        format!("{wires} {}", quote(format!("({})", names.format(", ")).as_bytes()))
    }
}
