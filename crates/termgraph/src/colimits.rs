//! The category of DHG matchings, and its colimits: those of the nodes and of the edges, as sets.

use std::marker::PhantomData;

use category::{
    Arrow, Category, Cocone, Colimits, Complement, FiniteColimits, FiniteFunction, FiniteSets,
    MorphismEq, MorphismResult, PushoutComplements, Verdict,
};

use crate::dhg::Body;
use crate::{Dhg, EdgeId, Label, Matching, MatchingError, NodeId, Symbol};

/// The category of [`Dhg`]s and [`Matching`]s, with all finite colimits and pushout complements.
///
/// Matchings ignore inputs and outputs, so the graphs that these constructions give have none:
/// choose them along the legs with [`Dhg::with_interface`]. Each takes nearly linear time.
///
/// ```
/// use category::Pushouts;
/// use termgraph::{Matching, Matchings, Symbol, TermGraph};
///
/// // f ; f is the pushout of f's output and f's input.
/// let f = TermGraph::generator(Symbol::new("f", (1, 1)));
/// let (output, input) = (Matching::picking(&f, f.outputs())?, Matching::picking(&f, f.inputs())?);
/// let glued = Matchings::new().pushout(&output, &input)?;
/// let graph = glued.apex().with_interface(glued.legs()[0].inputs(), glued.legs()[1].outputs())?;
/// assert_eq!(TermGraph::from_dhg(&graph)?.0, f.clone() >> f);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Matchings<L = Symbol>(PhantomData<fn() -> L>);

impl<L> Matchings<L> {
    /// The category.
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<L> Default for Matchings<L> {
    fn default() -> Self {
        Self::new()
    }
}

/// One of the two functors to finite sets.
struct Component<L: Label> {
    object: fn(&Dhg<L>) -> usize,
    morphism: fn(&Matching<L>) -> &FiniteFunction,
}

impl<L: Label> Component<L> {
    const NODES_AND_EDGES: [Self; 2] = [
        Self { object: Dhg::node_count, morphism: |matching| &matching.nodes },
        Self { object: Dhg::edge_count, morphism: |matching| &matching.edges },
    ];

    fn cocone(&self, cocone: &Cocone<Matchings<L>>) -> Cocone<FiniteSets> {
        let legs = cocone.legs().iter().map(|leg| (self.morphism)(leg).clone());
        Cocone::new((self.object)(cocone.apex()), legs)
    }
}

impl<L: Label> Category for Matchings<L> {
    type Object = Dhg<L>;
    type Morphism = Matching<L>;
    type Error = MatchingError;

    fn source(&self, f: &Matching<L>) -> Dhg<L> {
        f.source.clone()
    }

    fn target(&self, f: &Matching<L>) -> Dhg<L> {
        f.target.clone()
    }

    fn identity(&self, graph: &Dhg<L>) -> MorphismResult<Self> {
        Matching::unchecked(graph, graph, graph.nodes(), (0..graph.edge_count()).map(EdgeId::new))
    }

    fn compose(&self, f: Matching<L>, g: Matching<L>) -> MorphismResult<Self> {
        if f.target != g.source {
            return Err(MatchingError::Mismatch);
        }
        let nodes = FiniteSets.compose(f.nodes, g.nodes).map_err(MatchingError::of)?;
        let edges = FiniteSets.compose(f.edges, g.edges).map_err(MatchingError::of)?;
        Ok(Matching { source: f.source, target: g.target, nodes, edges })
    }
}

impl<L: Label> MorphismEq for Matchings<L> {
    fn compare(&self, f: &Matching<L>, g: &Matching<L>) -> Verdict {
        Verdict::exact(f, g)
    }
}

impl<L: Label> Colimits for Matchings<L> {
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> MorphismResult<Self> {
        let fits = |(ours, theirs): (&Matching<L>, &Matching<L>)| {
            ours.source == theirs.source
                && ours.target == *colimit.apex()
                && theirs.target == *cocone.apex()
        };
        if !colimit.legs().iter().zip(cocone.legs()).all(fits) {
            return Err(MatchingError::Mismatch);
        }
        let [nodes, edges] = Component::NODES_AND_EDGES.map(|part| {
            FiniteSets
                .mediate(&part.cocone(colimit), &part.cocone(cocone))
                .map_err(MatchingError::of)
        });
        // The legs reach every node and edge, and keep labels and incidence, so this does too.
        let (source, target) = (colimit.apex().clone(), cocone.apex().clone());
        Ok(Matching { source, target, nodes: nodes?, edges: edges? })
    }
}

impl<L: Label> FiniteColimits for Matchings<L> {
    fn colimit(
        &self,
        objects: &[Dhg<L>],
        arrows: &[Arrow<Matching<L>>],
    ) -> Result<Cocone<Self>, MatchingError> {
        if !arrows.iter().all(|arrow| arrow.fits(self, objects)) {
            return Err(MatchingError::Mismatch);
        }
        let [nodes, edges] = Component::NODES_AND_EDGES.map(|part| {
            let function = |a: &Arrow<Matching<L>>| {
                Arrow::new(a.source(), (part.morphism)(a.morphism()).clone(), a.target())
            };
            let sets: Vec<usize> = objects.iter().map(part.object).collect();
            let functions: Vec<Arrow<FiniteFunction>> = arrows.iter().map(function).collect();
            FiniteSets.colimit(&sets, &functions).map_err(MatchingError::of)
        });
        let (nodes, edges) = (nodes?, edges?);
        let parts = || objects.iter().zip(nodes.legs().iter().zip(edges.legs()));

        // Classes are numbered as they are first reached, so their first members come in order.
        let mut body: Body<L> = Body::new(Vec::with_capacity(*nodes.apex()));
        for (graph, (nodes, edges)) in parts() {
            for (sort, &class) in graph.sorts().iter().zip(nodes.values()) {
                if class == body.sorts.len() {
                    body.sorts.push(sort.clone());
                }
            }
            for (edge, &class) in graph.edges().zip(edges.values()) {
                if class == body.labels.len() {
                    body.push_renamed(edge, |node| NodeId::new(nodes.values()[node.index()]));
                }
            }
        }
        body.check_size(0)?;
        let apex = Dhg::from_parts(body, Vec::new(), Vec::new());
        let legs = parts().map(|(graph, (nodes, edges))| Matching {
            source: graph.clone(),
            target: apex.clone(),
            nodes: nodes.clone(),
            edges: edges.clone(),
        });
        Ok(Cocone::new(apex.clone(), legs))
    }
}

impl<L: Label> PushoutComplements for Matchings<L> {
    fn pushout_complement(
        &self,
        phi: &Matching<L>,
        m: &Matching<L>,
    ) -> Result<Complement<Self>, MatchingError> {
        if phi.target != m.source {
            return Err(MatchingError::Mismatch);
        }
        let (chi_edges, edges) =
            FiniteSets.pushout_complement(&phi.edges, &m.edges).map_err(|error| {
                MatchingError::from_set(error, |e| MatchingError::IdentifiedEdge(EdgeId::new(e)))
            })?;
        let (chi_nodes, nodes) =
            FiniteSets.pushout_complement(&phi.nodes, &m.nodes).map_err(|error| {
                MatchingError::from_set(error, |n| MatchingError::IdentifiedNode(NodeId::new(n)))
            })?;

        let whole = &m.target;
        let mut kept: Vec<NodeId> = vec![NodeId::NONE; whole.node_count()];
        nodes.values().iter().enumerate().for_each(|(new, &old)| kept[old] = NodeId::new(new));
        let mut body =
            Body::new(nodes.values().iter().map(|&n| whole.sorts()[n].clone()).collect());
        for edge in edges.values().iter().map(|&index| whole.body.edge(index)) {
            if let Some(node) = edge.nodes().find(|node| kept[node.index()] == NodeId::NONE) {
                return Err(MatchingError::Dangling(node, edge.id()));
            }
            body.push_renamed(edge, |node| kept[node.index()]);
        }
        let host = Dhg::from_parts(body, Vec::new(), Vec::new());
        let (source, target) = (phi.source.clone(), host.clone());
        let chi = Matching { source, target, nodes: chi_nodes, edges: chi_edges };
        Ok((chi, Matching { source: host, target: whole.clone(), nodes, edges }))
    }
}
