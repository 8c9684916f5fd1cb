//! The values of several wires as the digits of one number, the first the most significant.

use smallvec::SmallVec;

/// The number of values of each wire. None has no value.
pub(super) struct Wires {
    pub(super) dimensions: Vec<usize>,
    /// All zero between calls.
    strides: Vec<usize>,
}

/// A map between two such numbers. Digits that stay side by side move in one run.
pub(super) struct Projection(SmallVec<[Run; 4]>);

struct Run {
    divisor: usize,
    modulus: usize,
    stride: usize,
}

impl Wires {
    pub(super) fn new(dimensions: Vec<usize>) -> Self {
        Self { strides: vec![0; dimensions.len()], dimensions }
    }

    /// How many values these wires have together, as a float because it may fit no integer.
    pub(super) fn size(&self, wires: &[usize]) -> f64 {
        wires.iter().map(|&wire| self.dimensions[wire] as f64).product()
    }

    /// The same as an integer, if it is below `usize::MAX`.
    pub(super) fn count(&self, wires: &[usize]) -> Option<usize> {
        let count = wires.iter().fold(1, |all: usize, &w| all.saturating_mul(self.dimensions[w]));
        (count < usize::MAX).then_some(count)
    }

    /// Moves each digit of `from` to its places in `to`. Other places stay 0, so that projections
    /// from different wires add up. Of a wire that `from` repeats, the last digit counts.
    pub(super) fn projection(&mut self, from: &[usize], to: &[usize]) -> Projection {
        let mut stride: usize = 1;
        for &wire in to.iter().rev() {
            self.strides[wire] = self.strides[wire].saturating_add(stride);
            stride = stride.saturating_mul(self.dimensions[wire]);
        }
        let (mut runs, mut divisor): (SmallVec<[Run; 4]>, usize) = (SmallVec::new(), 1);
        for &wire in from.iter().rev() {
            let (modulus, stride) =
                (self.dimensions[wire], std::mem::take(&mut self.strides[wire]));
            let goes_on = |run: &Run| {
                [run.divisor, run.stride].map(|n| n.saturating_mul(run.modulus))
                    == [divisor, stride]
            };
            match runs.last_mut() {
                _ if stride == 0 || modulus == 1 => {}
                Some(run) if goes_on(run) => run.modulus = run.modulus.saturating_mul(modulus),
                _ => runs.push(Run { divisor, modulus, stride }),
            }
            divisor = divisor.saturating_mul(modulus);
        }
        to.iter().for_each(|&wire| self.strides[wire] = 0);
        Projection(runs)
    }
}

impl Projection {
    #[inline]
    pub(super) fn of(&self, number: usize) -> usize {
        self.0.iter().map(|run| number / run.divisor % run.modulus * run.stride).sum()
    }
}
