//! Double pushouts of directed multigraphs, from their initial object and their pushouts.
use tgdpo::category::{Cocomplete, Cocone, DoublePushout, FiniteFunction, FiniteSets};
use tgdpo::prelude::*;

struct Graphs;
/// Each item is a node, or an edge with the positions of its two nodes.
type Graph = Vec<Option<[usize; 2]>>;
/// A source, the image of each of its items, and a target.
type Map = (Graph, FiniteFunction, Graph);
type Outcome<T> = Result<T, tgdpo::category::FiniteSetError>;
fn as_sets(cocone: &Cocone<Graphs>) -> Cocone<FiniteSets> {
    Cocone::new(cocone.apex().len(), cocone.legs().iter().map(|leg| leg.1.clone()))
}
impl Category for Graphs {
    type Object = Graph;
    type Morphism = Map;
    type Error = tgdpo::category::FiniteSetError;
    fn source(&self, f: &Map) -> Graph {
        f.0.clone()
    }
    fn target(&self, f: &Map) -> Graph {
        f.2.clone()
    }
    fn identity(&self, a: &Graph) -> Outcome<Map> {
        Ok((a.clone(), FiniteSets.identity(&a.len())?, a.clone()))
    }
    fn compose(&self, f: Map, g: Map) -> Outcome<Map> {
        Ok((f.0, FiniteSets.compose(f.1, g.1)?, g.2))
    }
}
impl MorphismEq for Graphs {
    fn compare(&self, f: &Map, g: &Map) -> Verdict {
        Verdict::exact(f, g)
    }
}
impl Colimits for Graphs {
    fn mediate(&self, from: &Cocone<Self>, to: &Cocone<Self>) -> Outcome<Map> {
        let items = FiniteSets.mediate(&as_sets(from), &as_sets(to))?;
        Ok((from.apex().clone(), items, to.apex().clone()))
    }
}
impl InitialObject for Graphs {
    fn initial(&self) -> Outcome<Cocone<Self>> {
        Ok(Cocone::new(vec![], []))
    }
}
impl Pushouts for Graphs {
    fn pushout(&self, f: &Map, g: &Map) -> Outcome<Cocone<Self>> {
        let sets = FiniteSets.pushout(&f.1, &g.1)?;
        let legs = [&f.2, &g.2].into_iter().zip(sets.legs());
        let mut apex: Graph = vec![None; *sets.apex()];
        for (graph, to) in legs.clone().map(|(graph, leg)| (graph, leg.values())) {
            graph.iter().zip(to).for_each(|(item, &at)| apex[at] = item.map(|e| e.map(|n| to[n])));
        }
        Ok(Cocone::new(apex.clone(), legs.map(|(a, leg)| (a.clone(), leg.clone(), apex.clone()))))
    }
}
impl PushoutComplements for Graphs {
    fn pushout_complement(&self, phi: &Map, m: &Map) -> Outcome<(Map, Map)> {
        let (chi, xi) = FiniteSets.pushout_complement(&phi.1, &m.1)?;
        let kept = |node| xi.values().binary_search(&node).unwrap_or(usize::MAX);
        let host: Graph = xi.values().iter().map(|&at| m.2[at].map(|e| e.map(kept))).collect();
        // The dangling condition: each edge that is left must end in the host.
        FiniteFunction::new(host.iter().flatten().flatten().copied(), host.len())?;
        Ok(((phi.0.clone(), chi, host.clone()), (host, xi, m.2.clone())))
    }
}
impl Generate for Graphs {
    fn object(&self, g: &mut Gen) -> Graph {
        let (nodes, edges) = (below(g, 4), below(g, g.size()));
        let edges = (0..edges.min(3 * nodes)).map(|_| Some([below(g, nodes), below(g, nodes)]));
        vec![None; nodes].into_iter().chain(edges).collect()
    }
    fn morphism(&self, g: &mut Gen, a: &Graph, b: &Graph) -> Option<Map> {
        let mut to: Vec<usize> = Vec::new();
        for item in a {
            let fits = (0..b.len()).filter(|&at| b[at] == item.map(|e| e.map(|n| to[n])));
            to.push(*g.choose(&fits.collect::<Vec<usize>>())?);
        }
        Some((a.clone(), FiniteFunction::new(to, b.len()).ok()?, b.clone()))
    }
}
law_tests!(colimits: finite_colimits(Cocomplete::from_pushouts(Graphs)));
law_tests!(complements: pushout_complements(Cocomplete::from_pushouts(Graphs)));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let first = |a: &Graph, b: &Graph| -> Outcome<Map> {
        Ok((a.clone(), FiniteFunction::new(0..a.len(), b.len())?, b.clone()))
    };
    // The rule shortens a path of two edges to one. Each morphism keeps the positions of the items.
    let (ends, edge) = (vec![None; 2], vec![None, None, Some([0, 1])]);
    let path = vec![None, None, None, Some([0, 2]), Some([2, 1])];
    let (phi, psi) = (first(&ends, &path)?, first(&ends, &edge)?);
    let c = Cocomplete::from_pushouts(Graphs);
    let with = |extra| first(&path, &[&path[..], &[Some(extra)]].concat());
    let rewrite = |m| DoublePushout::new(&c, phi.clone(), psi.clone(), m);
    assert_eq!(*rewrite(with([1, 0])?)?.result(), [None, None, Some([1, 0]), Some([0, 1])]);
    assert!(rewrite(with([2, 2])?).is_err(), "a loop on the middle node would dangle");
    Ok(())
}
