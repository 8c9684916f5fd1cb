//! Random linear costs, for the law-testing kit.

use category::kit::{Gen, Generate, below};

use crate::{LinearCost, LinearCosts};

impl Generate for LinearCosts {
    fn object(&self, g: &mut Gen) -> usize {
        below(g, 4)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<LinearCost> {
        // Many zeros, so that two random morphisms are often in order.
        let mut row = || (0..=a).map(|_| below(g, 6).saturating_sub(2) as u64).collect();
        let (results, cost): (Vec<Vec<u64>>, Vec<u64>) = ((0..b).map(|_| row()).collect(), row());
        LinearCost::new(&results.iter().map(Vec::as_slice).collect::<Vec<&[u64]>>(), &cost).ok()
    }
}
