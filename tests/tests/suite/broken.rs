//! For each law, a deliberately broken category that it catches.

use tgdpo::category::kit::{Outcome, Report};
use tgdpo::category::laws::Violation;
use tgdpo::category::{
    Arrow, Cocone, Complement, FiniteFunction, FiniteSetError, FiniteSets, GsMonoidalFunctor,
    Program,
};
use tgdpo::prelude::*;
use tgdpo::termgraph::GraphError;

use crate::support::{Kind, Op};

type Graph = TermGraph<Op>;
const FREE: TermGraphs<Op> = TermGraphs::new();

/// `graph` beside `count` edges that have no nodes.
fn ticked(graph: Graph, count: impl Into<usize>) -> Graph {
    (0..count.into()).fold(graph, |graph, _| graph * TermGraph::generator(Op::Tick))
}

/// Term graphs, with a fault planted for the law of this name. It is also a functor to them.
struct Broken(&'static str);

impl Broken {
    fn is(&self, laws: &[&str]) -> bool {
        laws.contains(&self.0)
    }
}

impl Category for Broken {
    type Object = Vec<Kind>;
    type Morphism = Graph;
    type Error = GraphError;

    fn source(&self, f: &Graph) -> Vec<Kind> {
        f.input_sorts()
    }

    fn target(&self, f: &Graph) -> Vec<Kind> {
        f.output_sorts()
    }

    fn identity(&self, a: &Vec<Kind>) -> MorphismResult<Self> {
        assert!(!self.is(&["panics"]), "planted");
        FREE.identity(a)
    }

    fn compose(&self, f: Graph, g: Graph) -> MorphismResult<Self> {
        let extra = match self.0 {
            "left_identity" => g.edge_count(),
            "right_identity" | "associativity" => f.edge_count(),
            _ => 0,
        };
        Ok(ticked(f.compose(g)?, extra))
    }
}

impl StrictMonoidal for Broken {
    fn unit(&self) -> Vec<Kind> {
        Vec::new()
    }

    fn tensor_objects(&self, a: &Vec<Kind>, b: &Vec<Kind>) -> Vec<Kind> {
        FREE.tensor_objects(a, b)
    }

    fn tensor(&self, f: Graph, g: Graph) -> MorphismResult<Self> {
        let extra = match self.0 {
            "tensor_left_unit" => g.edge_count(),
            "tensor_right_unit" | "tensor_associativity" => f.edge_count(),
            "tensor_identity" => 1,
            "interchange" => f.edge_count() * g.edge_count(),
            _ => 0,
        };
        Ok(ticked(f * g, extra))
    }
}

impl Symmetric for Broken {
    fn exchange(&self, a: &Vec<Kind>, b: &Vec<Kind>) -> MorphismResult<Self> {
        if self.is(&["exchange_naturality"]) && a == b {
            return FREE.identity(&FREE.tensor_objects(a, b));
        }
        Ok(ticked(
            FREE.exchange(a, b)?,
            self.is(&["exchange_involution", "exchange_tensor", "exchange_unit"]),
        ))
    }
}

impl GsMonoidal for Broken {
    fn duplicator(&self, a: &Vec<Kind>) -> MorphismResult<Self> {
        if self.is(&["duplicator_associativity", "duplicator_commutativity"]) && *a == [Kind::A] {
            return Ok(
                FREE.duplicator(a)? >> (TermGraph::generator(Op::Effect) * FREE.identity(a)?)
            );
        }
        Ok(ticked(
            FREE.duplicator(a)?,
            self.is(&["duplicator_counit", "duplicator_tensor", "duplicator_unit"]),
        ))
    }

    fn terminator(&self, a: &Vec<Kind>) -> MorphismResult<Self> {
        Ok(ticked(FREE.terminator(a)?, self.is(&["terminator_tensor", "terminator_unit"])))
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        Ok(program.run_plainly(self)?.without_garbage(|_| self.is(&["run_agrees"])))
    }
}

impl MorphismEq for Broken {
    fn compare(&self, f: &Graph, g: &Graph) -> Verdict {
        if self.is(&["compares nothing"]) { Verdict::Tested(0) } else { FREE.compare(f, g) }
    }
}

impl Generate for Broken {
    fn object(&self, g: &mut Gen) -> Vec<Kind> {
        FREE.object(g)
    }

    fn morphism(&self, g: &mut Gen, a: &Vec<Kind>, b: &Vec<Kind>) -> Option<Graph> {
        FREE.morphism(g, a, b).filter(|_| !self.is(&["draws nothing"]))
    }
}

impl Functor for Broken {
    type Source = TermGraphs<Op>;
    type Target = TermGraphs<Op>;
    type Error = GraphError;

    fn source(&self) -> &TermGraphs<Op> {
        &FREE
    }

    fn target(&self) -> &TermGraphs<Op> {
        &FREE
    }

    fn map_object(&self, a: &Vec<Kind>) -> Result<Vec<Kind>, GraphError> {
        Ok(a.iter()
            .copied()
            .chain(self.is(&["keeps_ends", "keeps_unit"]).then_some(Kind::B))
            .collect())
    }

    fn map_morphism(&self, f: &Graph) -> Result<Graph, GraphError> {
        Ok(match self.0 {
            "keeps_composition" => f.without_garbage(|_| true),
            "keeps_tensor" => f.with_sharing(|_| true),
            _ => ticked(
                f.clone(),
                self.is(&[
                    "keeps_identity",
                    "keeps_exchange",
                    "keeps_duplicator",
                    "keeps_terminator",
                ]),
            ),
        })
    }
}

impl GsMonoidalFunctor for Broken {}

/// Finite sets, whose colimits glue too little, glue too much, or have an element too many.
#[derive(Clone, Copy)]
enum Gluing {
    TooLittle,
    TooMuch,
    Junk,
    KeepsAll,
}

impl Category for Gluing {
    type Object = usize;
    type Morphism = FiniteFunction;
    type Error = FiniteSetError;

    fn source(&self, f: &FiniteFunction) -> usize {
        f.values().len()
    }

    fn target(&self, f: &FiniteFunction) -> usize {
        f.target()
    }

    fn identity(&self, a: &usize) -> MorphismResult<Self> {
        FiniteSets.identity(a)
    }

    fn compose(&self, f: FiniteFunction, g: FiniteFunction) -> MorphismResult<Self> {
        FiniteSets.compose(f, g)
    }
}

impl Colimits for Gluing {
    /// Unlike the real one, it never refuses, so only the laws can notice.
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> MorphismResult<Self> {
        let mut values = vec![0; *colimit.apex()];
        for (ours, theirs) in colimit.legs().iter().zip(cocone.legs()) {
            ours.values().iter().zip(theirs.values()).for_each(|(&from, &to)| values[from] = to);
        }
        FiniteFunction::new(values, *cocone.apex())
    }
}

impl FiniteColimits for Gluing {
    fn colimit(
        &self,
        objects: &[usize],
        arrows: &[Arrow<FiniteFunction>],
    ) -> Result<Cocone<Self>, FiniteSetError> {
        let real =
            FiniteSets.colimit(objects, if let Self::TooLittle = self { &[] } else { arrows })?;
        let apex = match self {
            Self::TooMuch => 1.min(*real.apex()),
            Self::Junk => real.apex() + 1,
            _ => *real.apex(),
        };
        let leg = |leg: &FiniteFunction| {
            FiniteFunction::new(leg.values().iter().map(|value| value % apex), apex)
        };
        Ok(Cocone::new(apex, real.legs().iter().map(leg).collect::<Result<Vec<_>, _>>()?))
    }
}

impl PushoutComplements for Gluing {
    fn pushout_complement(
        &self,
        phi: &FiniteFunction,
        m: &FiniteFunction,
    ) -> Result<Complement<Self>, FiniteSetError> {
        Ok((self.compose(phi.clone(), m.clone())?, self.identity(&m.target())?))
    }
}

impl MorphismEq for Gluing {
    fn compare(&self, f: &FiniteFunction, g: &FiniteFunction) -> Verdict {
        Verdict::exact(f, g)
    }
}

impl Generate for Gluing {
    fn object(&self, g: &mut Gen) -> usize {
        FiniteSets.object(g)
    }

    fn morphism(&self, g: &mut Gen, a: &usize, b: &usize) -> Option<FiniteFunction> {
        FiniteSets.morphism(g, a, b)
    }
}

fn check_one<C: Generate>(laws: Vec<laws::Law<'_, C>>, name: &str) -> Report {
    Kit::new().check(laws.into_iter().filter(|law| law.name() == name))
}

fn assert_caught<C: Generate>(laws: Vec<laws::Law<'_, C>>, name: &str) {
    let report = check_one(laws, name);
    assert!(matches!(report.findings()[0].outcome(), Outcome::Failed(_)), "{report}");
}

#[test]
fn each_law_catches_its_fault() {
    let sound = Broken("nothing");
    assert!(Kit::new().cases(20).check(laws::gs_monoidal(&sound)).passed());
    assert!(Kit::new().cases(20).check(laws::gs_monoidal_functor(&sound)).passed());
    for name in laws::gs_monoidal(&sound).iter().map(laws::Law::name) {
        assert_caught(laws::gs_monoidal(&Broken(name)), name);
    }
    for name in laws::gs_monoidal_functor(&sound).iter().map(laws::Law::name) {
        assert_caught(laws::gs_monoidal_functor(&Broken(name)), name);
    }
}

#[test]
fn each_law_of_colimits_catches_its_faults() {
    assert!(Kit::new().check(laws::finite_colimits(&Gluing::KeepsAll)).passed());
    for name in laws::finite_colimits(&FiniteSets).iter().map(laws::Law::name) {
        let faults: &[Gluing] = match name {
            "initial_universal" => &[Gluing::Junk],
            _ if name.ends_with("commutes") => &[Gluing::TooLittle],
            _ => &[Gluing::TooMuch, Gluing::Junk],
        };
        faults.iter().for_each(|fault| assert_caught(laws::finite_colimits(fault), name));
    }
    for name in ["complement_is_pushout", "gluing_condition"] {
        assert_caught(laws::pushout_complements(&Gluing::KeepsAll), name);
    }
}

#[test]
fn a_failure_is_shrunk_and_repeatable() {
    let broken = Broken("left_identity");
    let report = Kit::new().seed(7).check(laws::category(&broken));
    let Outcome::Failed(failure) = report.findings()[0].outcome() else { panic!("{report}") };
    let (_, f) = failure.given().find(|(letter, _)| *letter == 'f').unwrap();
    assert_eq!(f.matches(';').count(), 1, "one edge is enough: {f}");
    for part in ["left_identity", "id_A ; f = f", "left side:", "right side:", "TGDPO_SEED=7"] {
        assert!(report.to_string().contains(part), "{report}");
    }
    assert_eq!(failure.kit().check(laws::category(&broken)), report);
}

#[test]
fn an_unreached_law_or_a_panic_is_no_pass() {
    for fault in ["draws nothing", "compares nothing"] {
        let report = check_one(laws::category(&Broken(fault)), "associativity");
        assert!(
            !report.passed() && *report.findings()[0].outcome() == Outcome::Unreached,
            "{report}"
        );
    }
    assert!(!check_one(laws::category(&FiniteSets), "no such law").passed());
    let report = check_one(laws::category(&Broken("panics")), "left_identity");
    let Outcome::Failed(failure) = report.findings()[0].outcome() else { panic!("{report}") };
    assert_eq!(*failure.violation(), Violation::Undefined("panic: planted".to_owned()));
}

#[test]
fn the_macro_makes_a_test_for_every_law() {
    macro_rules! texts {
        ($($name:ident)*) => { vec![$(stringify!($name)),*] };
    }
    macro_rules! check {
        ($value:expr => $($suite:ident)*) => {$(
            let names: Vec<&str> = laws::$suite(&$value).iter().map(laws::Law::name).collect();
            assert_eq!(names, tgdpo::category::__law_names!($suite, [texts]));
        )*};
    }
    check!(Broken("") => category strict_monoidal symmetric gs_monoidal functor gs_monoidal_functor);
    check!(tgdpo::semantics::Depths => order monoidal_order);
    check!(FiniteSets => initial_object coproducts coequalisers pushouts finite_colimits pushout_complements);
}
