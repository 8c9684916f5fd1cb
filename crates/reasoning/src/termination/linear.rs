//! Linear maps on natural numbers with a linear cost: the semantics that measures live in.

use std::collections::BTreeMap;
use std::fmt;

use category::{
    Category, GsMonoidal, Mismatch, MorphismEq, MorphismOrder, MorphismResult, Program,
    StrictMonoidal, Symmetric, Verdict,
};
use itertools::Itertools;

use crate::MeasureError;

/// `a₀·x₀ + a₁·x₁ + … + c`. No factor that is stored is 0.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Form {
    factors: BTreeMap<usize, u64>,
    constant: u64,
}

impl Form {
    fn variable(position: usize) -> Self {
        Self { factors: BTreeMap::from([(position, 1)]), constant: 0 }
    }

    fn of_row(row: &[u64], arguments: usize) -> Result<Self, MeasureError> {
        let split = row.split_last().filter(|(_, factors)| factors.len() == arguments);
        let (&constant, factors) = split.ok_or(MeasureError::Rows)?;
        let factors = factors.iter().copied().enumerate().filter(|&(_, factor)| factor > 0);
        Ok(Self { factors: factors.collect(), constant })
    }

    fn factor(&self, position: usize) -> u64 {
        self.factors.get(&position).copied().unwrap_or(0)
    }

    /// Adds `times · other`, where `times` is not 0.
    fn add(&mut self, times: u64, other: &Self) -> Result<(), MeasureError> {
        let add = |sum: &mut u64, more: u64| {
            let total = times.checked_mul(more).and_then(|product| product.checked_add(*sum));
            total.map(|total| *sum = total).ok_or(MeasureError::Overflow)
        };
        add(&mut self.constant, other.constant)?;
        other
            .factors
            .iter()
            .try_for_each(|(&x, &more)| add(self.factors.entry(x).or_default(), more))
    }

    fn at(&self, arguments: &[&Self]) -> Result<Self, MeasureError> {
        let mut value = Self { constant: self.constant, ..Self::default() };
        self.factors.iter().try_for_each(|(&x, &factor)| value.add(factor, arguments[x]))?;
        Ok(value)
    }

    fn shifted(self, offset: usize) -> Self {
        Self { factors: self.factors.into_iter().map(|(x, a)| (x + offset, a)).collect(), ..self }
    }

    /// Whether it is at most `other` for all natural numbers.
    fn is_at_most(&self, other: &Self) -> bool {
        self.constant <= other.constant && self.factors.iter().all(|(&x, &a)| a <= other.factor(x))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let products = self.factors.iter().map(|(x, &factor)| match factor {
            1 => format!("x{x}"),
            _ => format!("{factor} x{x}"),
        });
        let constant = Some(self.constant).filter(|&c| c > 0 || self.factors.is_empty());
        write!(f, "{}", products.chain(constant.map(|c| c.to_string())).format(" + "))
    }
}

/// A morphism of [`LinearCosts`]: for each result, and for the cost, a linear function of the
/// arguments with natural coefficients.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LinearCost {
    arguments: usize,
    results: Vec<Form>,
    cost: Form,
}

impl LinearCost {
    /// The map with these rows for its results and its cost. A row has a factor for each argument,
    /// and then a constant.
    ///
    /// ```
    /// let m = reasoning::LinearCost::new(&[&[1, 1, 1]], &[1, 0, 0])?;
    /// assert_eq!(m.to_string(), "gives x0 + x1 + 1 and costs x0");
    /// # Ok::<(), reasoning::MeasureError>(())
    /// ```
    ///
    /// # Errors
    /// If the rows differ in length, or are empty.
    pub fn new(results: &[&[u64]], cost: &[u64]) -> Result<Self, MeasureError> {
        let arguments = cost.len().saturating_sub(1);
        let results = results.iter().map(|row| Form::of_row(row, arguments)).try_collect()?;
        Ok(Self { arguments, results, cost: Form::of_row(cost, arguments)? })
    }

    /// The map that gives 0 for each result, and always costs `weight`.
    pub fn weight(arguments: usize, results: usize, weight: u64) -> Self {
        let cost = Form { constant: weight, ..Form::default() };
        Self { arguments, results: vec![Form::default(); results], cost }
    }

    /// The row of each result.
    pub fn results(&self) -> Vec<Vec<u64>> {
        self.results.iter().map(|form| self.row(form)).collect()
    }

    /// The row of the cost.
    pub fn cost(&self) -> Vec<u64> {
        self.row(&self.cost)
    }

    fn row(&self, form: &Form) -> Vec<u64> {
        (0..self.arguments).map(|x| form.factor(x)).chain([form.constant]).collect()
    }

    /// The same results at no cost.
    pub(super) fn free(self) -> Self {
        Self { cost: Form::default(), ..self }
    }

    /// `self ; !`.
    pub(super) fn discarded(self) -> Self {
        Self { results: Vec::new(), ..self }
    }

    pub(super) fn has_constant_cost(&self) -> bool {
        self.cost.factors.is_empty()
    }

    /// The cost when all arguments are 0. Since no factor is negative, a refinement costs strictly
    /// less on all arguments exactly if it does there.
    pub(super) fn least_cost(&self) -> u64 {
        self.cost.constant
    }

    fn wiring(arguments: usize, picked: impl IntoIterator<Item = usize>) -> Self {
        let results = picked.into_iter().map(Form::variable).collect();
        Self { arguments, results, cost: Form::default() }
    }

    /// Its results at `arguments`. Its cost there is added to `total`.
    fn apply(&self, arguments: &[&Form], total: &mut Form) -> Result<Vec<Form>, MeasureError> {
        total.add(1, &self.cost.at(arguments)?)?;
        self.results.iter().map(|result| result.at(arguments)).collect()
    }
}

/// The arguments are `x0`, `x1` and so on. Results that are all 0 go without saying.
impl fmt::Display for LinearCost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.results[..] {
            results if results.iter().all(|form| *form == Form::default()) => {}
            [result] => write!(f, "gives {result} and ")?,
            results => write!(f, "gives ({}) and ", results.iter().format(", "))?,
        }
        write!(f, "costs {}", self.cost)
    }
}

impl fmt::Debug for LinearCost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} -> {}: {self}", self.arguments, self.results.len())
    }
}

/// The semantics in which a proof of termination is a refinement.
///
/// An object is a number of wires, each of which carries a natural number. A morphism is a
/// [`LinearCost`]. Both `;` and `⊗` add the costs, and wiring is free. `f ⊑ g` holds if on all
/// arguments `g` costs no more than `f`, and gives no larger results. All arithmetic is exact, and
/// fails where it would overflow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LinearCosts;

impl Category for LinearCosts {
    type Object = usize;
    type Morphism = LinearCost;
    type Error = MeasureError;

    fn source(&self, f: &LinearCost) -> usize {
        f.arguments
    }

    fn target(&self, f: &LinearCost) -> usize {
        f.results.len()
    }

    fn identity(&self, &a: &usize) -> MorphismResult<Self> {
        Ok(LinearCost::wiring(a, 0..a))
    }

    fn compose(&self, mut f: LinearCost, g: LinearCost) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g)?;
        f.results = g.apply(&f.results.iter().collect_vec(), &mut f.cost)?;
        Ok(f)
    }
}

impl StrictMonoidal for LinearCosts {
    fn unit(&self) -> usize {
        0
    }

    fn tensor_objects(&self, a: &usize, b: &usize) -> usize {
        a.saturating_add(*b)
    }

    fn tensor(&self, mut f: LinearCost, g: LinearCost) -> MorphismResult<Self> {
        let arguments = f.arguments.checked_add(g.arguments).ok_or(MeasureError::Overflow)?;
        f.results.extend(g.results.into_iter().map(|form| form.shifted(f.arguments)));
        f.cost.add(1, &g.cost.shifted(f.arguments))?;
        Ok(LinearCost { arguments, ..f })
    }
}

impl Symmetric for LinearCosts {
    fn exchange(&self, &a: &usize, &b: &usize) -> MorphismResult<Self> {
        let both = a.checked_add(b).ok_or(MeasureError::Overflow)?;
        Ok(LinearCost::wiring(both, (a..both).chain(0..a)))
    }
}

impl GsMonoidal for LinearCosts {
    fn duplicator(&self, &a: &usize) -> MorphismResult<Self> {
        Ok(LinearCost::wiring(a, (0..a).chain(0..a)))
    }

    fn terminator(&self, &a: &usize) -> MorphismResult<Self> {
        Ok(LinearCost::wiring(a, []))
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        // A wire of the program stands for this range of numbers.
        let ends = program.wires().scan(0, |end, width| {
            *end += width;
            Some(*end)
        });
        let starts: Vec<usize> = std::iter::once(0).chain(ends).collect();
        let numbers = |wires: &[usize]| -> Vec<usize> {
            wires.iter().flat_map(|&wire| starts[wire]..starts[wire + 1]).collect()
        };
        let arguments = starts[program.inputs().end];
        let mut values: Vec<Form> = (0..arguments).map(Form::variable).collect();
        values.resize(starts[starts.len() - 1], Form::default());
        let mut cost = Form::default();
        for layer in program.layers() {
            let read = numbers(layer.arguments()).into_iter().map(|x| &values[x]).collect_vec();
            let results = layer.morphism().apply(&read, &mut cost)?;
            let written = starts[layer.results().start]..starts[layer.results().end];
            written.zip(results).for_each(|(x, result)| values[x] = result);
        }
        let results = numbers(program.outputs()).into_iter().map(|x| values[x].clone()).collect();
        Ok(LinearCost { arguments, results, cost })
    }
}

impl MorphismEq for LinearCosts {
    fn compare(&self, f: &LinearCost, g: &LinearCost) -> Verdict {
        Verdict::exact(f, g)
    }
}

impl MorphismOrder for LinearCosts {
    fn refined_by(&self, f: &LinearCost, g: &LinearCost) -> Verdict {
        let holds = (f.arguments, f.results.len()) == (g.arguments, g.results.len())
            && g.cost.is_at_most(&f.cost)
            && g.results.iter().zip(&f.results).all(|(g, f)| g.is_at_most(f));
        if holds { Verdict::Proved } else { Verdict::exact(f, g) }
    }
}
