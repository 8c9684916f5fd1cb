//! Straight-line programs: the form in which a category receives a term graph.

use std::fmt;
use std::ops::Range;

use crate::{Category, StrictMonoidal};

/// A list of [`Layer`]s, each of which applies one morphism of `C` to some wires.
///
/// Wires are numbered: first the inputs, then the results of each layer. A wire may be read any
/// number of times. You meet this type only when you override
/// [`GsMonoidal::run`](crate::GsMonoidal::run).
///
/// ```
/// use category::{Category, Program};
///
/// /// The most wires that are alive between two layers.
/// fn width<C: Category>(program: &Program<C>) -> usize {
///     let mut alive: Vec<usize> = program.inputs().collect();
///     let mut most = alive.len();
///     for layer in program.layers() {
///         alive.extend(layer.results());
///         alive.retain(|&wire| layer.keeps(wire));
///         most = most.max(alive.len());
///     }
///     most
/// }
/// ```
pub struct Program<C: Category + ?Sized> {
    operations: Vec<Operation<C>>,
    /// The distinct objects. Wires and operations refer to them by position.
    objects: Vec<C::Object>,
    wiring: Wiring,
}

struct Operation<C: Category + ?Sized> {
    morphism: C::Morphism,
    arguments: Vec<usize>,
    results: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
struct Wiring {
    inputs: usize,
    /// The object of each wire.
    objects: Vec<usize>,
    /// For each wire, how many layers have run once the last that reads it has.
    last_reads: Vec<usize>,
    /// The operation of each layer.
    layers: Vec<usize>,
    arguments: Vec<usize>,
    outputs: Vec<usize>,
    is_output: Vec<bool>,
}

/// Why a [`Program`] cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// A morphism does not go from the tensor of its arguments to that of its results.
    #[error("expected a morphism {expected}, found one {found}")]
    #[non_exhaustive]
    Ends {
        /// The ends that it should have.
        expected: String,
        /// The ends that it has.
        found: String,
    },
    /// No operation has this number.
    #[error("there is no operation {0}")]
    UnknownOperation(usize),
    /// No wire has this number.
    #[error("there is no wire {0}")]
    UnknownWire(usize),
    /// The wires given to the operation with this number are not the ones it was declared with.
    #[error("operation {0} takes other wires")]
    Arguments(usize),
}

impl<C: Category + ?Sized> Program<C> {
    /// The program with these inputs, no layers and no outputs.
    pub fn new(inputs: impl IntoIterator<Item = C::Object>) -> Self {
        let mut program =
            Self { operations: Vec::new(), objects: Vec::new(), wiring: Wiring::default() };
        let objects = program.intern(inputs);
        let inputs = objects.len();
        program.wiring = Wiring { inputs, objects, last_reads: vec![0; inputs], ..program.wiring };
        program
    }

    fn intern(&mut self, objects: impl IntoIterator<Item = C::Object>) -> Vec<usize> {
        let position = |object: C::Object| {
            self.objects.iter().position(|known| *known == object).unwrap_or_else(|| {
                self.objects.push(object);
                self.objects.len() - 1
            })
        };
        objects.into_iter().map(position).collect()
    }

    /// Makes `morphism` an operation between wires of these objects, and gives its number.
    ///
    /// # Errors
    /// If it does not go from the tensor of `arguments` to the tensor of `results`.
    pub fn declare(
        &mut self,
        category: &C,
        morphism: C::Morphism,
        arguments: &[C::Object],
        results: &[C::Object],
    ) -> Result<usize, ProgramError>
    where
        C: StrictMonoidal,
    {
        let tensor = |objects: &[C::Object]| {
            objects.iter().fold(category.unit(), |all, next| category.tensor_objects(&all, next))
        };
        let expected = (tensor(arguments), tensor(results));
        let found = (category.source(&morphism), category.target(&morphism));
        if expected != found {
            let [expected, found] = [expected, found].map(|(a, b)| format!("{a:?} → {b:?}"));
            return Err(ProgramError::Ends { expected, found });
        }
        let [arguments, results] = [arguments, results].map(|all| self.intern(all.iter().cloned()));
        self.operations.push(Operation { morphism, arguments, results });
        Ok(self.operations.len() - 1)
    }

    /// Adds a layer, and gives the wires of its results.
    ///
    /// # Errors
    /// If the operation is not declared, or not for wires like these.
    pub fn apply(
        &mut self,
        operation: usize,
        arguments: &[usize],
    ) -> Result<Range<usize>, ProgramError> {
        let declared =
            self.operations.get(operation).ok_or(ProgramError::UnknownOperation(operation))?;
        let wiring = &mut self.wiring;
        wiring.check(arguments)?;
        if !arguments.iter().map(|&wire| &wiring.objects[wire]).eq(&declared.arguments) {
            return Err(ProgramError::Arguments(operation));
        }
        wiring.layers.push(operation);
        for &wire in arguments {
            wiring.arguments.push(wire);
            wiring.last_reads[wire] = wiring.layers.len();
        }
        let first = wiring.objects.len();
        for &object in &declared.results {
            wiring.objects.push(object);
            wiring.last_reads.push(0);
        }
        Ok(first..wiring.objects.len())
    }

    /// Replaces the outputs.
    ///
    /// # Errors
    /// If a wire does not exist.
    pub fn set_outputs(&mut self, outputs: Vec<usize>) -> Result<(), ProgramError> {
        self.wiring.check(&outputs)?;
        self.wiring.is_output = vec![false; self.wiring.objects.len()];
        outputs.iter().for_each(|&wire| self.wiring.is_output[wire] = true);
        self.wiring.outputs = outputs;
        Ok(())
    }

    /// The same wiring in another category, as a product of categories needs.
    ///
    /// # Errors
    /// If the image of a morphism does not fit the images of its wires.
    pub fn map<D: StrictMonoidal>(
        &self,
        category: &D,
        objects: impl FnMut(&C::Object) -> D::Object,
        mut morphisms: impl FnMut(&C::Morphism) -> D::Morphism,
    ) -> Result<Program<D>, ProgramError> {
        let images: Vec<D::Object> = self.objects.iter().map(objects).collect();
        let mut program: Program<D> = Program::new([]);
        for operation in &self.operations {
            let [arguments, results]: [Vec<D::Object>; 2] =
                [&operation.arguments, &operation.results]
                    .map(|all| all.iter().map(|&object| images[object].clone()).collect());
            program.declare(category, morphisms(&operation.morphism), &arguments, &results)?;
        }
        let positions = program.intern(images);
        program.wiring = self.wiring.clone();
        program.wiring.objects.iter_mut().for_each(|object| *object = positions[*object]);
        Ok(program)
    }

    /// The input wires.
    pub fn inputs(&self) -> Range<usize> {
        0..self.wiring.inputs
    }

    /// The output wires, which may repeat.
    pub fn outputs(&self) -> &[usize] {
        &self.wiring.outputs
    }

    /// The object that each wire carries, in the order of their numbers.
    pub fn wires(&self) -> impl ExactSizeIterator<Item = &C::Object> {
        self.wiring.objects.iter().map(|&object| &self.objects[object])
    }

    /// The layers, in the order in which they run.
    pub fn layers(&self) -> impl ExactSizeIterator<Item = Layer<'_, C>> {
        let (mut unread, mut next_wire) = (self.wiring.arguments.as_slice(), self.wiring.inputs);
        self.wiring.layers.iter().enumerate().map(move |(position, &operation)| {
            let operation = &self.operations[operation];
            let arguments;
            (arguments, unread) = unread.split_at(operation.arguments.len());
            let results = next_wire..next_wire + operation.results.len();
            next_wire = results.end;
            let (wiring, morphism) = (&self.wiring, &operation.morphism);
            Layer { wiring, done: position + 1, morphism, arguments, results }
        })
    }

    /// Whether the wire is an output, or read after the first `done` layers.
    pub(crate) fn needs(&self, wire: usize, done: usize) -> bool {
        self.wiring.needs(wire, done)
    }
}

impl Wiring {
    fn check(&self, wires: &[usize]) -> Result<(), ProgramError> {
        match wires.iter().find(|&&wire| wire >= self.objects.len()) {
            Some(&wire) => Err(ProgramError::UnknownWire(wire)),
            None => Ok(()),
        }
    }

    fn needs(&self, wire: usize, done: usize) -> bool {
        self.last_reads.get(wire).is_some_and(|&last| last > done)
            || self.is_output.get(wire) == Some(&true)
    }
}

impl<C: Category + ?Sized> fmt::Debug for Program<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("inputs", &self.inputs())
            .field("layers", &self.layers().collect::<Vec<_>>())
            .field("outputs", &self.outputs())
            .finish()
    }
}

/// One morphism, applied to some wires of a [`Program`].
pub struct Layer<'a, C: Category + ?Sized> {
    wiring: &'a Wiring,
    done: usize,
    morphism: &'a C::Morphism,
    arguments: &'a [usize],
    results: Range<usize>,
}

impl<'a, C: Category + ?Sized> Layer<'a, C> {
    /// The morphism, from the tensor of the arguments to the tensor of the results.
    pub fn morphism(&self) -> &'a C::Morphism {
        self.morphism
    }

    /// The wires that it reads, which may repeat.
    pub fn arguments(&self) -> &'a [usize] {
        self.arguments
    }

    /// The new wires that it writes.
    pub fn results(&self) -> Range<usize> {
        self.results.clone()
    }

    /// Whether `wire` is still needed afterwards: by a later layer, or as an output.
    pub fn keeps(&self, wire: usize) -> bool {
        self.wiring.needs(wire, self.done)
    }
}

impl<C: Category + ?Sized> fmt::Debug for Layer<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} = {:?} {:?}", self.results, self.morphism, self.arguments)
    }
}
