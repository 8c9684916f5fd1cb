//! A small, fast source of random numbers that is the same on every machine.

/// SplitMix64, after Steele, Lea and Flood.
#[derive(Clone, Copy, Debug)]
pub(super) struct Random(u64);

/// Scrambles two numbers into one. The order matters.
#[inline]
pub(super) fn mix(first: u64, second: u64) -> u64 {
    let mut bits = first.rotate_left(23).wrapping_add(second).wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// Scales 16 random bits to a number below `bound`.
#[inline]
pub(super) fn scaled(bits: u16, bound: u32) -> u32 {
    ((u64::from(bits) * u64::from(bound)) >> 16) as u32
}

/// Turns 16 random bits into a number that exceeds `x` with a chance of about `2⁻ˣ`.
#[inline]
pub(super) fn exponential(bits: u16) -> f32 {
    // The bits of a float are close to its logarithm, and need no library that could differ.
    let float = f32::from(bits) + 0.5;
    143.0 - float.to_bits() as f32 / (1 << 23) as f32
}

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(mix(seed, 0))
    }

    #[inline]
    pub(super) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        mix(0, self.0)
    }

    /// A number below `bound`, or 0 if that is 0.
    #[inline]
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// True with a chance of one in `odds`.
    #[inline]
    pub(super) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    #[inline]
    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }
}
