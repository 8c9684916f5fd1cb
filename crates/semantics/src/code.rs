//! A function as straight-line code: a term graph whose labels are closures. Nested closures would
//! overflow the stack on a deep graph, both when they are called and when they are dropped.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use category::{Category, Program};
use termgraph::{Builder, Label, NodeId, Signature, TermGraph};

use crate::SemanticsError;

/// Appends its results to the vector, or says that it is undefined.
type Body<V> = dyn Fn(&[V], &mut Vec<V>) -> bool + Send + Sync;

/// A closure, which is equal only to its own clones.
pub(crate) struct Primitive<V>(Arc<Closure<V>>);

struct Closure<V> {
    inputs: usize,
    outputs: usize,
    body: Box<Body<V>>,
    /// Its values as text, if the kit drew it.
    table: Option<crate::Closure<(), String>>,
}

pub(crate) type Code<V> = TermGraph<Primitive<V>>;

impl<V> Clone for Primitive<V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<V> PartialEq for Primitive<V> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<V> Eq for Primitive<V> {}

impl<V> Hash for Primitive<V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl<V> fmt::Debug for Primitive<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("closure")
    }
}

impl<V> Label for Primitive<V> {
    type Sort = ();

    fn signature(&self) -> Signature {
        Signature::new(self.0.inputs, self.0.outputs)
    }
}

pub(crate) fn primitive<V>(
    inputs: usize,
    outputs: usize,
    body: impl Fn(&[V], &mut Vec<V>) -> bool + Send + Sync + 'static,
) -> Code<V> {
    tabled(inputs, outputs, None, body)
}

pub(crate) fn tabled<V>(
    inputs: usize,
    outputs: usize,
    table: Option<crate::Closure<(), String>>,
    body: impl Fn(&[V], &mut Vec<V>) -> bool + Send + Sync + 'static,
) -> Code<V> {
    let body = Box::new(body);
    TermGraph::generator(Primitive(Arc::new(Closure { inputs, outputs, body, table })))
}

/// The one closure that the code consists of, if it has no wiring around it.
fn bare<V>(code: &Code<V>) -> Option<&Primitive<V>> {
    let edge = code.edges().next().filter(|edge| {
        code.edge_count() == 1
            && edge.arguments().iter().eq(code.inputs())
            && edge.results().iter().eq(code.outputs())
    });
    edge.map(|edge| edge.label())
}

/// The values of a function that the kit drew.
pub(crate) fn table<V>(code: &Code<V>) -> Option<String> {
    bare(code)?.0.table.as_ref().map(|table| table(()))
}

/// The results, or `None` if any instruction is undefined, whether or not they depend on it.
/// A value is dropped at its last use.
pub(crate) fn call<V: Clone>(
    code: &Code<V>,
    inputs: &[V],
) -> Result<Option<Vec<V>>, SemanticsError> {
    SemanticsError::check_length(code.inputs().len(), inputs.len())?;
    let mut uses: Vec<u32> = vec![0; code.node_count()];
    let reads = code.edges().flat_map(|edge| edge.arguments()).chain(code.outputs());
    reads.for_each(|node| uses[node.index()] += 1);
    let mut values = Values { held: vec![None; code.node_count()], uses };
    values.write(code.inputs(), inputs.iter().cloned());
    let (mut arguments, mut results): (Vec<V>, Vec<V>) = (Vec::new(), Vec::new());
    for edge in code.edges() {
        arguments.clear();
        arguments.extend(edge.arguments().iter().filter_map(|&node| values.read(node)));
        if !(edge.label().0.body)(&arguments, &mut results) {
            return Ok(None);
        }
        SemanticsError::check_length(edge.results().len(), results.len())?;
        values.write(edge.results(), results.drain(..));
    }
    Ok(code.outputs().iter().map(|&node| values.read(node)).collect())
}

/// The value of each node that will be read again, and how often it will.
struct Values<V> {
    held: Vec<Option<V>>,
    uses: Vec<u32>,
}

impl<V: Clone> Values<V> {
    fn write(&mut self, nodes: &[NodeId], values: impl Iterator<Item = V>) {
        for (node, value) in nodes.iter().zip(values) {
            self.held[node.index()] = (self.uses[node.index()] > 0).then_some(value);
        }
    }

    fn read(&mut self, node: NodeId) -> Option<V> {
        let (held, uses) = (&mut self.held[node.index()], &mut self.uses[node.index()]);
        *uses -= 1;
        if *uses == 0 { held.take() } else { held.clone() }
    }
}

/// Where the strands of each wire lie, when an object is a number of strands.
pub(crate) struct Strands(Vec<u32>);

impl Strands {
    pub(crate) fn new<C: Category<Object = usize>>(
        program: &Program<C>,
    ) -> Result<Self, SemanticsError> {
        let mut starts: Vec<u32> = Vec::with_capacity(program.wires().len() + 1);
        let mut total: usize = 0;
        starts.push(0);
        for &width in program.wires() {
            total = SemanticsError::check_width(total.saturating_add(width))?;
            starts.push(total as u32);
        }
        Ok(Self(starts))
    }

    /// The strands of consecutive wires.
    pub(crate) fn of(&self, wires: Range<usize>) -> Range<usize> {
        self.0[wires.start] as usize..self.0[wires.end] as usize
    }

    pub(crate) fn of_each(&self, wires: &[usize]) -> impl Iterator<Item = usize> {
        wires.iter().flat_map(|&wire| self.of(wire..wire + 1))
    }
}

/// Inlines the code of each layer.
pub(crate) fn link<V, C: Category<Object = usize>>(
    program: &Program<C>,
    code_of: impl Fn(&C::Morphism) -> &Code<V>,
) -> Result<Code<V>, SemanticsError> {
    let strands = Strands::new(program)?;
    let mut builder: Builder<Primitive<V>> = Builder::new();
    let mut nodes: Vec<NodeId> = strands.of(program.inputs()).map(|_| builder.input(())).collect();
    let mut arguments: Vec<NodeId> = Vec::new();
    for layer in program.layers() {
        let code = code_of(layer.morphism());
        arguments.clear();
        strands.of_each(layer.arguments()).for_each(|strand| arguments.push(nodes[strand]));
        // Nearly every layer is a bare closure, which needs no table of nodes.
        match bare(code) {
            Some(closure) => nodes.extend(builder.add_edge(closure.clone(), &arguments)?),
            None => nodes.extend(builder.inline(code, &arguments)?),
        }
    }
    Ok(builder.finish(strands.of_each(program.outputs()).map(|strand| nodes[strand]))?)
}
