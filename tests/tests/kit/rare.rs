//! Faults that show only on rare inputs. They test the generators, as `broken` tests the laws.

use tgdpo::category::kit::Outcome;
use tgdpo::category::{Arrow, Cocone, Complement, FiniteSetError, FiniteSets, Program};
use tgdpo::diagram::{DiagramError, Diagrams};
use tgdpo::prelude::*;
use tgdpo::semantics::{Depth, Depths, InstructionCounts, Kleisli, Writer};
use tgdpo::termgraph::{Incidence, MatchingError};

use crate::support::{Kind, Op, variable};

type Object<C> = <C as Category>::Object;
type Morphism<C> = <C as Category>::Morphism;

/// A method that goes wrong, and the arguments on which it does.
enum Fault<C: Category> {
    Compose(fn(&C, &Morphism<C>, &Morphism<C>) -> bool),
    Tensor(fn(&Morphism<C>) -> bool),
    Exchange(fn(&Object<C>, &Object<C>) -> bool),
    Duplicator(fn(&Object<C>) -> bool),
    /// Given the arguments and the number of results of a layer.
    Run(fn(&[usize], usize) -> bool),
    /// It ignores these arrows.
    Colimit(fn(&Morphism<C>) -> bool),
    /// It overlooks these reasons to refuse, and deletes nothing.
    Accepts(fn(&C::Error) -> bool),
    /// It refuses these matchings.
    Refuses(fn(&Morphism<C>) -> Option<C::Error>),
}

/// A ready-made category with its own generator, and one fault.
struct Mutant<C: Category>(C, Fault<C>);

impl<C: Generate> Mutant<C> {
    /// Another morphism with the same ends, if `is_wrong` and there is one.
    fn spoil(&self, f: C::Morphism, is_wrong: bool) -> MorphismResult<C> {
        let (c, g) = (&self.0, &mut Gen::from_size_and_seed(3, 0));
        let tries = 0..5 * usize::from(is_wrong);
        let mut others = tries.filter_map(|_| c.morphism(g, &c.source(&f), &c.target(&f)));
        Ok(others.find(|other| !c.equal(other, &f)).unwrap_or(f))
    }
}

impl<C: Generate> Category for Mutant<C> {
    type Object = C::Object;
    type Morphism = C::Morphism;
    type Error = C::Error;

    fn source(&self, f: &C::Morphism) -> C::Object {
        self.0.source(f)
    }

    fn target(&self, f: &C::Morphism) -> C::Object {
        self.0.target(f)
    }

    fn identity(&self, a: &C::Object) -> MorphismResult<C> {
        self.0.identity(a)
    }

    fn compose(&self, f: C::Morphism, g: C::Morphism) -> MorphismResult<C> {
        let is_wrong = matches!(self.1, Fault::Compose(on) if on(&self.0, &f, &g));
        self.spoil(self.0.compose(f, g)?, is_wrong)
    }
}

impl<C: Generate + GsMonoidal> StrictMonoidal for Mutant<C> {
    fn unit(&self) -> C::Object {
        self.0.unit()
    }

    fn tensor_objects(&self, a: &C::Object, b: &C::Object) -> C::Object {
        self.0.tensor_objects(a, b)
    }

    fn tensor(&self, f: C::Morphism, g: C::Morphism) -> MorphismResult<C> {
        let is_wrong = matches!(self.1, Fault::Tensor(on) if on(&g));
        self.spoil(self.0.tensor(f, g)?, is_wrong)
    }
}

impl<C: Generate + GsMonoidal> Symmetric for Mutant<C> {
    fn exchange(&self, a: &C::Object, b: &C::Object) -> MorphismResult<C> {
        self.spoil(self.0.exchange(a, b)?, matches!(self.1, Fault::Exchange(on) if on(a, b)))
    }
}

impl<C: Generate + GsMonoidal> GsMonoidal for Mutant<C> {
    fn duplicator(&self, a: &C::Object) -> MorphismResult<C> {
        self.spoil(self.0.duplicator(a)?, matches!(self.1, Fault::Duplicator(on) if on(a)))
    }

    fn terminator(&self, a: &C::Object) -> MorphismResult<C> {
        self.0.terminator(a)
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<C> {
        let is_wrong = matches!(self.1, Fault::Run(on)
            if program.layers().any(|layer| on(layer.arguments(), layer.results().len())));
        self.spoil(program.run_plainly(self)?, is_wrong)
    }
}

impl<C: Generate + FiniteColimits> Colimits for Mutant<C> {
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> MorphismResult<C> {
        let [from, to] =
            [colimit, cocone].map(|k| Cocone::new(k.apex().clone(), k.legs().to_vec()));
        self.0.mediate(&from, &to)
    }
}

impl<C: Generate + FiniteColimits> FiniteColimits for Mutant<C> {
    fn colimit(
        &self,
        objects: &[C::Object],
        arrows: &[Arrow<C::Morphism>],
    ) -> Result<Cocone<Self>, C::Error> {
        let mut arrows = arrows.to_vec();
        arrows.retain(|f| !matches!(self.1, Fault::Colimit(on) if on(f.morphism())));
        let colimit = self.0.colimit(objects, &arrows)?;
        Ok(Cocone::new(colimit.apex().clone(), colimit.legs().to_vec()))
    }
}

impl<C: Generate + FiniteColimits + PushoutComplements> PushoutComplements for Mutant<C> {
    fn pushout_complement(
        &self,
        phi: &C::Morphism,
        m: &C::Morphism,
    ) -> Result<Complement<C>, C::Error> {
        match (self.0.pushout_complement(phi, m), &self.1) {
            (Err(reason), Fault::Accepts(on)) if on(&reason) => {
                Ok((self.compose(phi.clone(), m.clone())?, self.identity(&self.target(m))?))
            }
            (complement, Fault::Refuses(on)) => on(m).map_or(complement, Err),
            (complement, _) => complement,
        }
    }
}

impl<C: Generate> MorphismEq for Mutant<C> {
    fn compare(&self, f: &C::Morphism, g: &C::Morphism) -> Verdict {
        self.0.compare(f, g)
    }
}

impl<C: Generate> Generate for Mutant<C> {
    fn object(&self, g: &mut Gen) -> C::Object {
        self.0.object(g)
    }

    fn morphism(&self, g: &mut Gen, a: &C::Object, b: &C::Object) -> Option<C::Morphism> {
        self.0.morphism(g, a, b)
    }

    fn morphism_from(&self, g: &mut Gen, a: &C::Object) -> Option<C::Morphism> {
        self.0.morphism_from(g, a)
    }
}

type Suite<C> = fn(&Mutant<C>) -> Vec<laws::Law<'_, Mutant<C>>>;

/// The default kit must catch each fault on 99 of 100 seeds, and pass the category without it.
fn assert_caught<C: Generate + Clone>(c: C, suite: Suite<C>, faults: Vec<Fault<C>>) {
    let first: u64 = variable("TGDPO_SEED").unwrap_or(0);
    let sound = Kit::new().check(suite(&Mutant(c.clone(), Fault::Tensor(|_| false))));
    assert!(sound.passed(), "{sound}");
    for (number, fault) in faults.into_iter().enumerate() {
        let mutant = Mutant(c.clone(), fault);
        // The law that caught it last goes first, which saves time and changes no count.
        let mut last = "";
        let is_missed = |&seed: &u64| {
            let mut laws = suite(&mutant);
            laws.sort_by_key(|law| law.name() != last);
            let mut reports =
                laws.into_iter().map(|law| Kit::new().seed(seed).cases(100).check([law]));
            let failed = reports.find(|r| matches!(r.findings()[0].outcome(), Outcome::Failed(_)));
            failed.map(|report| last = report.findings()[0].name()).is_none()
        };
        let missed: Vec<u64> = (first..first + 100).filter(is_missed).collect();
        println!("fault {number} is missed on {} seeds", missed.len());
        assert!(missed.len() <= 1, "fault {number} is missed with TGDPO_SEED in {missed:?}");
    }
}

fn wide<C: Category<Object = usize>>() -> Vec<Fault<C>> {
    vec![
        Fault::Compose(|c, f, _| c.source(f) >= 3 && c.target(f) >= 3),
        Fault::Exchange(|&a, &b| a >= 3 && b >= 3),
        Fault::Duplicator(|&a| a == 3),
        Fault::Duplicator(|&a| a >= 5),
    ]
}

#[test]
fn three_or_more_wires() {
    assert_caught(Functions::exhaustive(0..2_u8).with_limit(16), laws::gs_monoidal, wide());
    assert_caught(PartialFunctions::exhaustive(0..2_u8).with_limit(16), laws::gs_monoidal, wide());
    assert_caught(Depths, laws::gs_monoidal, wide());
    let costs = Kleisli::sampled(0..2_u8, Verdict::exact).drawing([Writer::new([], 1_u32)]);
    assert_caught(costs.with_limit(4), laws::gs_monoidal, wide());
}

#[test]
fn functions_that_ignore_or_repeat_an_argument() {
    fn is(f: &Function<u8>, expected: fn(u8) -> Vec<u8>) -> bool {
        (0..20).all(|x| f.call(&[x]) == Ok(expected(x)))
    }
    type F = Fault<Functions<u8>>;
    let faults = vec![
        F::Compose(|_, f, _| is(f, |x| vec![x, x])),
        F::Compose(|_, f, _| {
            let value = |y| f.call(&[0, y]).ok().filter(|values| !values.is_empty());
            value(0).is_some() && (1..20).all(|y| value(y) == value(0))
        }),
    ];
    // The laws of a plain category bring no `∇` or `!` of their own.
    assert_caught(Functions::sampled(0..20).with_limit(25), laws::category, faults);
}

#[test]
fn graphs_that_are_wide_sorted_or_oddly_wired() {
    type F = Fault<TermGraphs<Op>>;
    let faults = vec![
        F::Duplicator(|a| a.len() == 3),
        F::Duplicator(|a| *a == [Kind::B, Kind::A]),
        F::Exchange(|a, b| a.contains(&Kind::B) && b.len() >= 3 && !b.contains(&Kind::B)),
        F::Tensor(|f| {
            let is_unused = |input: &NodeId| {
                Incidence::new(f).users(*input).is_empty() && !f.outputs().contains(input)
            };
            f.edge_count() > 0 && f.inputs().iter().filter(|input| is_unused(input)).count() >= 2
        }),
        F::Compose(|_, f, _| f.outputs().windows(3).any(|o| o[0] == o[1] && o[1] == o[2])),
        F::Run(|arguments, _| arguments.len() >= 3),
        F::Run(|arguments, _| matches!(arguments, [a, b, c] if a == c && a != b)),
        F::Run(|_, results| results >= 3),
    ];
    assert_caught(TermGraphs::new(), laws::gs_monoidal, faults);
}

#[test]
fn numbers_beyond_zero_and_one() {
    let large = Fault::Tensor(|f: &Matrix<i64>| f.entries().any(|(_, _, &entry)| entry > 1));
    assert_caught(Matrices::<i64>::exact(), laws::gs_monoidal, vec![large]);
    let faults = vec![Fault::Tensor(|&f| f > 255), Fault::Tensor(|&f| f > u64::from(u32::MAX))];
    assert_caught(InstructionCounts, laws::gs_monoidal, faults);
    assert_caught(
        Depths,
        laws::gs_monoidal,
        vec![Fault::Tensor(|f: &Depth| f.longest() > 1 << 16)],
    );
}

#[test]
fn matchings_that_are_not_injective_or_have_no_complement() {
    use itertools::Itertools;
    type F = Fault<Matchings<Op>>;
    let faults = vec![
        F::Colimit(|f| !f.nodes().all_unique()),
        F::Colimit(|f| !f.edges().all_unique()),
        F::Colimit(|f| {
            f.source().edges().any(|e| e.results().iter().any(|r| e.arguments().contains(r)))
        }),
        F::Accepts(|reason| matches!(reason, MatchingError::Dangling(..))),
        F::Accepts(|reason| matches!(reason, MatchingError::IdentifiedNode(_))),
        F::Accepts(|reason| matches!(reason, MatchingError::IdentifiedEdge(_))),
        F::Refuses(|m| (!m.is_injective()).then_some(MatchingError::Mismatch)),
    ];
    assert_caught(Matchings::new(), laws::pushout_complements, faults);
}

#[test]
fn functions_and_diagrams_without_a_complement() {
    type F = Fault<FiniteSets>;
    let faults = vec![
        F::Accepts(|reason| matches!(reason, FiniteSetError::Identification(_))),
        F::Colimit(|f| f.values().len() >= 4 && f.collision().is_none()),
    ];
    assert_caught(FiniteSets, laws::pushout_complements, faults);
    type G = Fault<Diagrams<FiniteSets>>;
    let faults = vec![
        G::Accepts(|reason| matches!(reason, DiagramError::Dangling(_))),
        G::Colimit(|h| !itertools::Itertools::all_unique(&mut h.arrows().iter())),
    ];
    assert_caught(Diagrams::new(FiniteSets), laws::pushout_complements, faults);
}
