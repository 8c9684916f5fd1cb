//! What only the inside of the engine shows. `tests/` holds it against the factored step.

use termgraph::{Label, Signature, TermGraph};

use super::{Engine, Limits, Stop};
use crate::Rule;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Op {
    Count(u64),
    Left,
    Right,
}

impl Label for Op {
    type Sort = ();

    fn signature(&self) -> Signature {
        if let Op::Count(_) = self { Signature::new(0, 1) } else { Signature::new(1, 1) }
    }
}

#[test]
fn memory_follows_the_live_graph() {
    let edge = TermGraph::generator;
    let count = Rule::computed("count", edge(Op::Count(0)), move |labels| match labels {
        [Op::Count(n)] => Some(edge(Op::Count(n + 1))),
        _ => None,
    });
    let pair = || edge(Op::Left) * edge(Op::Right);
    let renew = Rule::new("renew", pair(), pair());
    for (rule, graph) in [(count, edge(Op::Count(0))), (renew, pair())] {
        let mut engine = Engine::new(graph, &[rule.unwrap()]).unwrap();
        assert_eq!(engine.run(Limits::default().steps(50_000)), Ok(Stop::StepLimit));
        let (store, index) = (&engine.machine.store, &engine.machine.index);
        assert!(store.edges.len() + store.nodes.len() < 16);
        assert!(store.kinds.len() < 100 && engine.catalogue.anchors.len() < 10);
        assert!(index.size() < 1100);
    }
}
