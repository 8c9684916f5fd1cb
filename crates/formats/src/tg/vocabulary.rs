//! The sorts and operations of all files.

use std::ops::Range;

use rustc_hash::FxHashMap;
use termgraph::{Label, Signature, Sort, SortNames, Symbol};

use super::lexer::Name;
use super::outline::{Outline, Wires};
use crate::error::{Fault, ReadErrorKind, quote};
use crate::limits;
use crate::suggest::suggest;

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
    let interface = SortNames::arrow::<Symbol>(signature.arguments(), signature.results());
    quote(format!("{}op {symbol} : {interface}", laws(&signature)).as_bytes())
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
            self.add_sort(&Sort::new(name.to_text()));
        }
    }

    /// The number of this sort, which it gets now if it has none.
    pub(super) fn add_sort(&mut self, sort: &Sort) -> u32 {
        let Some(name) = sort.name().map(str::as_bytes) else { return DEFAULT_SORT };
        self.sort_numbers.get(name).copied().unwrap_or_else(|| {
            self.sort_numbers.insert(name.to_vec(), self.sorts.len() as u32);
            self.sorts.push(sort.clone());
            self.sorts.len() as u32 - 1
        })
    }

    pub(super) fn sort(&self, name: &Name<'_>) -> Result<u32, Fault> {
        let number =
            if name.is_blank() { Some(&DEFAULT_SORT) } else { self.sort_numbers.get(&*name.text) };
        number.copied().ok_or_else(|| {
            let help = suggest(&name.text, self.sort_numbers.keys().map(Vec::as_slice));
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
                self.declare(&symbol, Some(name.span.clone()))?;
            }
        }
        Ok(())
    }

    /// Adds an operation and its sorts, unless it is there already.
    pub(crate) fn declare(
        &mut self,
        symbol: &Symbol,
        span: Option<Range<usize>>,
    ) -> Result<(), Fault> {
        let known = self.operation_numbers.get(symbol.as_str().as_bytes()).copied();
        let number = known.unwrap_or_else(|| self.add(symbol.clone()));
        let earlier = &self.operations[number as usize].symbol;
        if earlier == symbol {
            return Ok(());
        }
        let message =
            format!("{} differs from the earlier {}", declaration(symbol), declaration(earlier));
        let help = "a declaration may be repeated only if it is the same; a circuit declares its gates pure";
        Err(Fault::new(ReadErrorKind::Conflict, span, message).help(help.to_owned()))
    }

    /// Adds an operation whose name is new, and gives its number.
    fn add(&mut self, symbol: Symbol) -> u32 {
        let (signature, number) = (symbol.signature(), self.operations.len() as u32);
        let [arguments, results] = [signature.arguments(), signature.results()]
            .map(|all| all.iter().map(|sort| self.add_sort(sort)).collect());
        self.operation_numbers.insert(symbol.as_str().into(), number);
        self.operations.push(Operation { symbol, arguments, results });
        number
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
        let name = |sort: u32| {
            Some(self.sorts.get(sort as usize).cloned().unwrap_or_default().to_string())
        };
        let names: SortNames = sorts.take(40).map(name).collect();
        format!("{wires} {}", quote(names.to_string().as_bytes()))
    }
}
