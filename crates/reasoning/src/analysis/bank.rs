//! Terms, each stored once.
//!
//! No term here is larger than [`MOST_SYMBOLS`] or deeper than [`MOST_LEVELS`], which is why these
//! functions may walk it as a tree, and recurse. Where a term would be, they give `None`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

const MOST_SYMBOLS: usize = 4000;
const MOST_LEVELS: usize = 250;

/// A term of a [`Bank`]. Equal terms have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Variable(usize),
    Operation(usize),
}

/// The value of each variable that has one.
pub(crate) type Substitution = FxHashMap<usize, Term>;

struct Stored {
    head: Head,
    arguments: Arc<[Term]>,
    symbols: usize,
    levels: usize,
}

#[derive(Default)]
pub(crate) struct Bank {
    terms: Vec<Stored>,
    numbers: FxHashMap<(Head, Arc<[Term]>), Term>,
}

impl Bank {
    pub(crate) fn term(&mut self, head: Head, arguments: &[Term]) -> Option<Term> {
        let parts = || arguments.iter().map(|term| &self.terms[term.0]);
        let symbols = 1 + parts().map(|part| part.symbols).sum::<usize>();
        let levels = 1 + parts().map(|part| part.levels).max().unwrap_or(0);
        (symbols <= MOST_SYMBOLS && levels <= MOST_LEVELS).then_some(())?;
        let arguments: Arc<[Term]> = arguments.into();
        Some(*self.numbers.entry((head, arguments.clone())).or_insert_with(|| {
            self.terms.push(Stored { head, arguments, symbols, levels });
            Term(self.terms.len() - 1)
        }))
    }

    pub(crate) fn head(&self, term: Term) -> Head {
        self.terms[term.0].head
    }

    pub(crate) fn arguments(&self, term: Term) -> &Arc<[Term]> {
        &self.terms[term.0].arguments
    }

    pub(crate) fn size(&self, term: Term) -> usize {
        self.terms[term.0].symbols
    }

    /// Each occurrence of a subterm, from the root down and from left to right.
    pub(crate) fn subterms(&self, term: Term) -> impl Iterator<Item = Term> {
        let mut stack: Vec<Term> = vec![term];
        std::iter::from_fn(move || {
            stack.pop().inspect(|&term| stack.extend(self.arguments(term).iter().rev()))
        })
    }

    /// Each occurrence of a variable, from left to right.
    pub(crate) fn variables(&self, term: Term) -> impl Iterator<Item = usize> {
        self.subterms(term).filter_map(|part| match self.head(part) {
            Head::Variable(variable) => Some(variable),
            Head::Operation(_) => None,
        })
    }

    /// The argument that holds the subterm with this place in [`subterms`](Self::subterms), and
    /// its place there. `None` for the root.
    pub(crate) fn towards(&self, term: Term, place: usize) -> Option<(usize, usize)> {
        let mut place = place.checked_sub(1)?;
        let port = self.arguments(term).iter().position(|&argument| {
            place.checked_sub(self.size(argument)).map(|rest| place = rest).is_none()
        })?;
        Some((port, place))
    }

    /// `term`, with `new` for the subterm at `place`.
    pub(crate) fn replace(&mut self, term: Term, place: usize, new: Term) -> Option<Term> {
        let Some((port, place)) = self.towards(term, place) else { return Some(new) };
        let mut arguments = self.arguments(term).to_vec();
        arguments[port] = self.replace(arguments[port], place, new)?;
        self.term(self.head(term), &arguments)
    }

    pub(crate) fn substitute(&mut self, term: Term, values: &Substitution) -> Option<Term> {
        match self.head(term) {
            Head::Variable(variable) => Some(values.get(&variable).copied().unwrap_or(term)),
            head => {
                let arguments = self.arguments(term).clone();
                let arguments = arguments.iter().map(|&part| self.substitute(part, values));
                let arguments: Vec<Term> = arguments.collect::<Option<_>>()?;
                self.term(head, &arguments)
            }
        }
    }

    /// `term`, with `offset` added to the number of each variable.
    pub(crate) fn shift(&mut self, term: Term, offset: usize) -> Option<Term> {
        let variables: Vec<usize> = self.variables(term).collect();
        let renamed = |old: usize| Some((old, self.term(Head::Variable(old + offset), &[])?));
        let renaming: Substitution = variables.into_iter().map(renamed).collect::<Option<_>>()?;
        self.substitute(term, &renaming)
    }

    /// The substitution that turns `pattern` into `term`.
    pub(crate) fn matches(&self, pattern: Term, term: Term) -> Option<Substitution> {
        let mut values = Substitution::default();
        self.extend(&mut values, pattern, term).then_some(values)
    }

    fn extend(&self, values: &mut Substitution, pattern: Term, term: Term) -> bool {
        match self.head(pattern) {
            Head::Variable(variable) => *values.entry(variable).or_insert(term) == term,
            head => {
                let mut pairs = self.arguments(pattern).iter().zip(&**self.arguments(term));
                head == self.head(term) && pairs.all(|(&p, &t)| self.extend(values, p, t))
            }
        }
    }

    /// The most general unifier: `Some(None)` if there is none.
    pub(crate) fn unify(&mut self, one: Term, other: Term) -> Option<Option<Substitution>> {
        let mut values = Substitution::default();
        let mut open: Vec<(Term, Term)> = vec![(one, other)];
        while let Some((s, t)) = open.pop() {
            let (variable, value) = match (self.head(s), self.head(t)) {
                _ if s == t => continue,
                (Head::Variable(variable), _) => (variable, t),
                (_, Head::Variable(variable)) => (variable, s),
                (f, g) if f == g => {
                    let [ours, theirs] = [s, t].map(|term| self.arguments(term).iter().copied());
                    open.extend(ours.zip(theirs));
                    continue;
                }
                _ => return Some(None),
            };
            if let Some(&known) = values.get(&variable) {
                open.push((known, value));
                continue;
            }
            // No value ever holds a variable that has a value.
            let value = self.substitute(value, &values)?;
            if self.head(value) == Head::Variable(variable) {
                continue;
            } else if self.variables(value).any(|other| other == variable) {
                return Some(None);
            }
            let binding = Substitution::from_iter([(variable, value)]);
            for known in values.values_mut() {
                *known = self.substitute(*known, &binding)?;
            }
            values.extend(binding);
        }
        Some(Some(values))
    }
}
