//! Running a program with nothing but the required methods of a gs-monoidal category.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::{GsMonoidal, MorphismResult, Program};

impl<C: GsMonoidal + ?Sized> Program<C> {
    /// The morphism that the program stands for, built from `;`, `⊗`, `id`, `X`, `∇` and `!`.
    ///
    /// For each argument of a layer it builds a constant number of morphisms and a logarithmic
    /// number of objects, however many wires are alive. It composes in a balanced tree, so a
    /// category of nested closures needs only a logarithmic stack.
    ///
    /// # Errors
    /// If a method of the category fails.
    pub fn run_plainly(&self, category: &C) -> MorphismResult<C> {
        let objects: Vec<&C::Object> = self.wires().collect();
        let mut run = Run::new(category, objects);
        self.inputs().for_each(|wire| run.set(wire, true));
        let source = run.tensor_of(0..run.leaves).unwrap_or_else(|| category.unit());
        for wire in self.inputs().filter(|&wire| !self.needs(wire, 0)) {
            run.discard(wire)?;
        }
        for layer in self.layers() {
            run.gather(layer.arguments(), |wire| layer.keeps(wire))?;
            run.push(run.tensor_of(0..run.leaves), layer.morphism().clone(), None)?;
            layer.results().for_each(|wire| run.set(wire, true));
            for wire in layer.results().filter(|&wire| !layer.keeps(wire)) {
                run.discard(wire)?;
            }
        }
        run.gather(self.outputs(), |_| false)?;
        let mut pieces = run.pieces.into_iter().rev().map(|(_, piece)| piece);
        match pieces.next() {
            Some(last) => pieces.try_fold(last, |rest, piece| category.compose(piece, rest)),
            None => category.identity(&source),
        }
    }
}

/// The live wires lie side by side in the order of their numbers.
struct Run<'a, C: GsMonoidal + ?Sized> {
    category: &'a C,
    objects: Vec<&'a C::Object>,
    /// A binary tree over all wires. Each vertex holds the tensor of the live ones below it.
    tensors: Vec<Option<C::Object>>,
    leaves: usize,
    /// The morphism so far, as the digits of a binary counter: each is made of `2^height` pieces.
    pieces: Vec<(u32, C::Morphism)>,
}

impl<'a, C: GsMonoidal + ?Sized> Run<'a, C> {
    fn new(category: &'a C, objects: Vec<&'a C::Object>) -> Self {
        let leaves = objects.len().next_power_of_two();
        Self { category, objects, tensors: vec![None; 2 * leaves], leaves, pieces: Vec::new() }
    }

    fn join(&self, a: Option<&C::Object>, b: Option<&C::Object>) -> Option<C::Object> {
        match (a, b) {
            (Some(a), Some(b)) => Some(self.category.tensor_objects(a, b)),
            _ => a.or(b).cloned(),
        }
    }

    fn set(&mut self, wire: usize, alive: bool) {
        let mut at = self.leaves + wire;
        self.tensors[at] = alive.then(|| self.objects[wire].clone());
        while at > 1 {
            at /= 2;
            self.tensors[at] =
                self.join(self.tensors[2 * at].as_ref(), self.tensors[2 * at + 1].as_ref());
        }
    }

    /// The tensor of the live wires in this range, if there are any.
    fn tensor_of(&self, wires: Range<usize>) -> Option<C::Object> {
        let (mut low, mut high) = (self.leaves + wires.start, self.leaves + wires.end);
        let (mut left, mut right) = (None, None);
        while low < high {
            if low % 2 == 1 {
                left = self.join(left.as_ref(), self.tensors[low].as_ref());
            }
            if high % 2 == 1 {
                right = self.join(self.tensors[high - 1].as_ref(), right.as_ref());
            }
            (low, high) = (low.div_ceil(2), high / 2);
        }
        self.join(left.as_ref(), right.as_ref())
    }

    /// Appends `id_before ⊗ f ⊗ id_after`.
    fn push(
        &mut self,
        before: Option<C::Object>,
        mut f: C::Morphism,
        after: Option<C::Object>,
    ) -> Result<(), C::Error> {
        let c = self.category;
        if let Some(before) = before {
            f = c.tensor(c.identity(&before)?, f)?;
        }
        if let Some(after) = after {
            f = c.tensor(f, c.identity(&after)?)?;
        }
        let mut height: u32 = 0;
        while let Some((_, earlier)) = self.pieces.pop_if(|(other, _)| *other == height) {
            f = c.compose(earlier, f)?;
            height += 1;
        }
        self.pieces.push((height, f));
        Ok(())
    }

    fn discard(&mut self, wire: usize) -> Result<(), C::Error> {
        self.set(wire, false);
        let terminator = self.category.terminator(self.objects[wire])?;
        self.push(self.tensor_of(0..wire), terminator, self.tensor_of(wire..self.leaves))
    }

    /// Lines `wires` up to the right of the live ones, copying each that is needed again.
    fn gather(&mut self, wires: &[usize], keeps: impl Fn(usize) -> bool) -> Result<(), C::Error> {
        let first_places: BTreeMap<usize, usize> =
            wires.iter().enumerate().rev().map(|(place, &wire)| (wire, place)).collect();
        // From the right, so that wires which are in order already cross nothing.
        let mut gathered: Option<C::Object> = None;
        for (place, &wire) in wires.iter().enumerate().rev() {
            let object = self.objects[wire];
            let between = self.tensor_of(wire + 1..self.leaves);
            if keeps(wire) || first_places[&wire] < place {
                let after = self.join(between.as_ref(), gathered.as_ref());
                self.push(self.tensor_of(0..wire), self.category.duplicator(object)?, after)?;
            } else {
                self.set(wire, false);
            }
            if let Some(between) = between {
                let exchange = self.category.exchange(object, &between)?;
                self.push(self.tensor_of(0..wire + 1), exchange, gathered.clone())?;
            }
            gathered = self.join(Some(object), gathered.as_ref());
        }
        Ok(())
    }
}
