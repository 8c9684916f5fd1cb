//! The two semantics that `eval` and `check` know, by the usual names of their operations.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use tgdpo::semantics::{Function, PartialFunction, PartialFunctions, SemanticsError};
use tgdpo::termgraph::{Interpretation, InterpretationError, Symbol};

use crate::failure::Failure;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Domain {
    /// Unbounded integers
    Int,
    /// Truth values
    Bool,
}

/// A few squarings reach any size, so this keeps time and memory finite.
const MOST_BITS: u64 = 1 << 22;

/// Set when a number grows too large. The function is then undefined, which must not be reported.
type Overflow = Arc<AtomicBool>;

pub(crate) trait Value: Clone + PartialEq + Hash + Debug + Display + 'static {
    /// The operations that have a meaning.
    const KNOWN: &'static str;
    /// What a value looks like.
    const FORM: &'static str;

    fn parse(text: &str) -> Option<Self>;
    fn category() -> PartialFunctions<Self>;
    fn meaning(name: &str, overflow: &Overflow) -> Option<PartialFunction<Self>>;
}

pub(crate) struct Semantics<V> {
    interpretation: Interpretation<Symbol, PartialFunctions<V>>,
    overflow: Overflow,
}

impl<V: Value> Semantics<V> {
    pub(crate) fn new() -> Self {
        let overflow = Overflow::default();
        let flag = overflow.clone();
        let labels = move |label: &Symbol| V::meaning(label.as_str(), &flag);
        Self { interpretation: Interpretation::new(V::category(), |_| 1, labels), overflow }
    }

    /// Runs `work`, and fails if a number grew too large on the way.
    pub(crate) fn with<T>(
        &self,
        work: impl FnOnce(
            &Interpretation<Symbol, PartialFunctions<V>>,
        ) -> Result<T, InterpretationError<SemanticsError>>,
    ) -> Result<T, Failure> {
        let result =
            work(&self.interpretation).map_err(|error| Failure::Meaning(error, V::KNOWN))?;
        if self.overflow.load(Ordering::Relaxed) {
            Err(Failure::NumberTooLarge(MOST_BITS))
        } else {
            Ok(result)
        }
    }
}

impl Value for BigInt {
    const KNOWN: &'static str = "`int` knows numerals; neg, abs and is_zero : 1 -> 1; \
        add, sub, mul, div, rem, min and max : 2 -> 1; divmod : 2 -> 2; and assert : 1 -> 0";
    const FORM: &'static str = "an integer";

    fn parse(text: &str) -> Option<Self> {
        text.replace('−', "-").parse().ok()
    }

    fn category() -> PartialFunctions<Self> {
        let small = [0, 1, -1, 2, -2, 3, -3, 5, 7, -10, 12, 97, -256, 1001].map(Self::from);
        // Beyond any machine word, where a rule that relies on wrapping would fail.
        let large = [(Self::from(1) << 64) + 1, -(Self::from(3) << 70_u8)];
        PartialFunctions::sampled(small.into_iter().chain(large)).with_limit(10_000)
    }

    fn meaning(name: &str, overflow: &Overflow) -> Option<PartialFunction<Self>> {
        let overflow = overflow.clone();
        Some(match name {
            "neg" => Function::new(|[a]: [Self; 1]| [-a]).into(),
            "abs" => Function::new(|[a]: [Self; 1]| [a.abs()]).into(),
            "is_zero" => Function::new(|[a]: [Self; 1]| [u8::from(a.is_zero()).into()]).into(),
            "add" => Function::new(|[a, b]: [Self; 2]| [a + b]).into(),
            "sub" => Function::new(|[a, b]: [Self; 2]| [a - b]).into(),
            "min" => Function::new(|[a, b]: [Self; 2]| [a.min(b)]).into(),
            "max" => Function::new(|[a, b]: [Self; 2]| [a.max(b)]).into(),
            "mul" => PartialFunction::new(move |[a, b]: [Self; 2]| {
                let is_too_large = a.bits() + b.bits() > MOST_BITS;
                (!(overflow.fetch_or(is_too_large, Ordering::Relaxed) || is_too_large))
                    .then(|| [a * b])
            }),
            "div" => PartialFunction::new(|[a, b]: [Self; 2]| (!b.is_zero()).then(|| [a / b])),
            "rem" => PartialFunction::new(|[a, b]: [Self; 2]| (!b.is_zero()).then(|| [a % b])),
            "divmod" => {
                PartialFunction::new(|[a, b]: [Self; 2]| (!b.is_zero()).then(|| [&a / &b, a % b]))
            }
            "assert" => PartialFunction::new(|[a]: [Self; 1]| (!a.is_zero()).then_some([])),
            _ => {
                let number: Self = name.parse().ok()?;
                Function::new(move |[]| [number.clone()]).into()
            }
        })
    }
}

impl Value for bool {
    const KNOWN: &'static str = "`bool` knows false, true, 0 and 1; not : 1 -> 1; and, or, xor, \
        nand, nor and xnor : 2 -> 1; half_adder : 2 -> 2; and2 : 4 -> 2; and assert : 1 -> 0";
    const FORM: &'static str = "0, 1, false or true";

    fn parse(text: &str) -> Option<Self> {
        match text.to_ascii_lowercase().as_str() {
            "0" | "false" => Some(false),
            "1" | "true" => Some(true),
            _ => None,
        }
    }

    fn category() -> PartialFunctions<Self> {
        PartialFunctions::exhaustive([false, true])
    }

    fn meaning(name: &str, _: &Overflow) -> Option<PartialFunction<Self>> {
        let gate = |f: fn(Self, Self) -> Self| Function::new(move |[a, b]| [f(a, b)]).into();
        Some(match name {
            "not" => Function::new(|[a]: [Self; 1]| [!a]).into(),
            "and" => gate(|a, b| a & b),
            "or" => gate(|a, b| a | b),
            "xor" => gate(|a, b| a ^ b),
            "nand" => gate(|a, b| !(a & b)),
            "nor" => gate(|a, b| !(a | b)),
            "xnor" => gate(|a, b| a == b),
            "half_adder" => Function::new(|[a, b]: [Self; 2]| [a ^ b, a & b]).into(),
            "and2" => Function::new(|[a, b, c, d]: [Self; 4]| [a & b, c & d]).into(),
            "assert" => PartialFunction::new(|[a]: [Self; 1]| a.then_some([])),
            _ => {
                let value = <Self as Value>::parse(name)?;
                Function::new(move |[]| [value]).into()
            }
        })
    }
}
