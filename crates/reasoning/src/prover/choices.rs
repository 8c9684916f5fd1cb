//! Backtracking without recursion, in a form that can be put aside and resumed.

/// A place in a tree of choices. Code that [picks](Self::pick) its way down is run again and again,
/// with [`advance`](Self::advance) between the runs, and so visits each leaf once.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choices {
    /// For each choice on the way down, the option taken and the number of options.
    path: Vec<(usize, usize)>,
    depth: usize,
    is_done: bool,
}

impl Choices {
    /// The current one of those `options` that are `allowed`, or `None` if none is left.
    pub(super) fn pick(
        &mut self,
        options: usize,
        allowed: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        if options <= 1 {
            return (0..options).find(|&option| allowed(option));
        }
        if self.depth == self.path.len() {
            self.path.push((0, options));
        }
        let taken = &mut self.path[self.depth].0;
        self.depth += 1;
        *taken = (*taken..options).find(|&option| allowed(option)).unwrap_or(options);
        (*taken < options).then_some(*taken)
    }

    /// Makes some picks of which one success is enough: after it, their other options are dropped.
    pub(super) fn once<T>(&mut self, picks: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let depth = self.depth;
        let found = picks(self)?;
        self.path.truncate(depth);
        self.depth = depth;
        Some(found)
    }

    /// Ends a run, and moves on to the next leaf.
    pub(super) fn advance(&mut self) {
        self.depth = 0;
        while let Some((taken, options)) = self.path.pop() {
            if taken + 1 < options {
                return self.path.push((taken + 1, options));
            }
        }
        self.is_done = true;
    }

    pub(super) fn is_done(&self) -> bool {
        self.is_done
    }
}
