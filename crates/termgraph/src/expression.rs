//! Decomposing a term graph into a gs-monoidal expression.

use std::convert::Infallible;
use std::fmt;
use std::marker::PhantomData;

use category::{Category, GsMonoidal, Mismatch, MorphismResult, StrictMonoidal, Symmetric};

use crate::interpretation::interpret;
use crate::{Interpretation, InterpretationError, Label, SortNames, Symbol, TermGraph};

/// A term over labels, `;`, `⊗`, `id`, `X`, `∇` and `!`.
///
/// That every term graph [has one](TermGraph::decompose) is half of why they are the free
/// gs-monoidal category.
///
/// ```
/// use termgraph::{Symbol, TermGraph};
///
/// let square = TermGraph::build(1, |g, [x]| Ok([g.apply(Symbol::new("mul", (2, 1)), [x, x])?]))?;
/// assert_eq!(square.decompose().to_string(), "∇[1] ; mul");
/// assert_eq!(square.decompose().recompose(), square);
/// # Ok::<(), termgraph::GraphError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression<L: Label = Symbol> {
    source: Vec<L::Sort>,
    target: Vec<L::Sort>,
    /// In postfix order, so that nothing recurses.
    tokens: Vec<Token<L>>,
}

/// The outermost operator of a part of an [`Expression`], as [`Expression::fold`] shows it. Each
/// operand has already been folded to a `T`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator<'a, L: Label, T> {
    /// One operation.
    Generator(&'a L),
    /// `id_A`.
    Identity(&'a [L::Sort]),
    /// `X_(A,B)`.
    Exchange(&'a [L::Sort], &'a [L::Sort]),
    /// `∇_A`.
    Duplicator(&'a [L::Sort]),
    /// `!_A`.
    Terminator(&'a [L::Sort]),
    /// `f ; g`.
    Compose(T, T),
    /// `f ⊗ g`.
    Tensor(T, T),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Token<L: Label> {
    Generator(L),
    Identity(Vec<L::Sort>),
    Exchange(Vec<L::Sort>, Vec<L::Sort>),
    Duplicator(Vec<L::Sort>),
    Terminator(Vec<L::Sort>),
    Compose,
    Tensor,
}

impl<L: Label> TermGraph<L> {
    /// An expression that stands for this graph.
    ///
    /// Its size is the number of edges times the number of wires that are alive at once, since
    /// each identity lists its sorts. [`Interpretation::interpret`] does not go through it.
    #[expect(clippy::missing_panics_doc, reason = "each label means itself, which fits")]
    pub fn decompose(&self) -> Expression<L> {
        let generator = |label: &L| {
            let signature = label.signature();
            let token = Token::Generator(label.clone());
            Some(Expression::atom(signature.arguments(), token, signature.results()))
        };
        interpret(self, &Expressions(PhantomData), &|sort| vec![sort.clone()], &generator)
            .expect("each label has a meaning of the right type")
    }
}

impl<L: Label> Expression<L> {
    fn atom(source: &[L::Sort], token: Token<L>, target: &[L::Sort]) -> Self {
        Self { source: source.to_vec(), target: target.to_vec(), tokens: vec![token] }
    }

    /// Its value in a semantics, operation by operation.
    ///
    /// # Errors
    /// As [`Interpretation::interpret`].
    pub fn interpret<C: GsMonoidal>(
        &self,
        semantics: &Interpretation<L, C>,
    ) -> Result<C::Morphism, InterpretationError<C::Error>> {
        let c = semantics.category();
        self.try_fold(|operator| {
            Ok(match operator {
                Operator::Generator(f) => semantics.interpret(&TermGraph::generator(f.clone()))?,
                Operator::Identity(a) => c.identity(&semantics.object(a))?,
                Operator::Exchange(a, b) => {
                    c.exchange(&semantics.object(a), &semantics.object(b))?
                }
                Operator::Duplicator(a) => c.duplicator(&semantics.object(a))?,
                Operator::Terminator(a) => c.terminator(&semantics.object(a))?,
                Operator::Compose(f, g) => c.compose(f, g)?,
                Operator::Tensor(f, g) => c.tensor(f, g)?,
            })
        })
    }

    /// The term graph that it stands for.
    pub fn recompose(&self) -> TermGraph<L> {
        self.fold(|operator| match operator {
            Operator::Generator(f) => TermGraph::generator(f.clone()),
            Operator::Identity(a) => TermGraph::identity(a),
            Operator::Exchange(a, b) => TermGraph::exchange(a, b),
            Operator::Duplicator(a) => TermGraph::duplicator(a),
            Operator::Terminator(a) => TermGraph::terminator(a),
            Operator::Compose(f, g) => f >> g,
            Operator::Tensor(f, g) => f * g,
        })
    }

    /// Gives each part a value, from the inside out and from left to right, without recursion.
    ///
    /// Unlike an [`Interpretation`] it need respect no law, so it can count crossings, or print
    /// the expression in the syntax of another tool.
    ///
    /// ```
    /// use termgraph::{Operator, Symbol, TermGraph};
    ///
    /// let f = TermGraph::build(2, |g, [x, y]| Ok([g.apply(Symbol::new("sub", (2, 1)), [y, x])?]))?;
    /// let crossings = f.decompose().fold(|operator| match operator {
    ///     Operator::Exchange(a, b) => a.len() * b.len(),
    ///     Operator::Compose(f, g) | Operator::Tensor(f, g) => f + g,
    ///     _ => 0,
    /// });
    /// assert_eq!(crossings, 1);
    /// # Ok::<(), termgraph::GraphError>(())
    /// ```
    #[doc(alias("catamorphism", "visit", "traverse"))]
    pub fn fold<'a, T>(&'a self, mut value: impl FnMut(Operator<'a, L, T>) -> T) -> T {
        let Ok(all) = self.try_fold::<T, Infallible>(|operator| Ok(value(operator)));
        all
    }

    fn try_fold<'a, T, E>(
        &'a self,
        mut value: impl FnMut(Operator<'a, L, T>) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut stack: Vec<T> = Vec::new();
        for token in &self.tokens {
            let mut binary = |operator: fn(T, T) -> Operator<'a, L, T>| {
                let (right, left) = stack.pop().zip(stack.pop()).expect("it has two operands");
                operator(left, right)
            };
            let next = value(match token {
                Token::Generator(f) => Operator::Generator(f),
                Token::Identity(a) => Operator::Identity(a),
                Token::Exchange(a, b) => Operator::Exchange(a, b),
                Token::Duplicator(a) => Operator::Duplicator(a),
                Token::Terminator(a) => Operator::Terminator(a),
                Token::Compose => binary(Operator::Compose),
                Token::Tensor => binary(Operator::Tensor),
            })?;
            stack.push(next);
        }
        Ok(stack.pop().expect("an expression has a value"))
    }
}

/// As in the paper. `⊗` binds more tightly than `;`, and objects stand in brackets.
impl<L: Label> fmt::Display for Expression<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let object = |sorts: &[L::Sort]| SortNames::of::<L>(sorts).object();
        // A decomposition never has a `;` below a `⊗`, so no parentheses are needed.
        f.write_str(&self.fold::<String>(|operator| match operator {
            Operator::Generator(label) => label.name(),
            Operator::Identity(a) => format!("id[{}]", object(a)),
            Operator::Exchange(a, b) => format!("X[{}, {}]", object(a), object(b)),
            Operator::Duplicator(a) => format!("∇[{}]", object(a)),
            Operator::Terminator(a) => format!("![{}]", object(a)),
            Operator::Compose(f, g) => f + " ; " + &g,
            Operator::Tensor(f, g) => f + " ⊗ " + &g,
        }))
    }
}

/// Syntax with the operations of a gs-monoidal category and none of its equations.
struct Expressions<L>(PhantomData<L>);

impl<L: Label> Category for Expressions<L> {
    type Object = Vec<L::Sort>;
    type Morphism = Expression<L>;
    type Error = Infallible;

    fn source(&self, f: &Expression<L>) -> Vec<L::Sort> {
        f.source.clone()
    }

    fn target(&self, f: &Expression<L>) -> Vec<L::Sort> {
        f.target.clone()
    }

    fn identity(&self, a: &Vec<L::Sort>) -> MorphismResult<Self> {
        Ok(Expression::atom(a, Token::Identity(a.clone()), a))
    }

    fn compose(&self, mut f: Expression<L>, g: Expression<L>) -> MorphismResult<Self> {
        debug_assert!(Mismatch::check(self, &f, &g).is_ok());
        f.tokens.extend(g.tokens.into_iter().chain([Token::Compose]));
        Ok(Expression { target: g.target, ..f })
    }
}

impl<L: Label> StrictMonoidal for Expressions<L> {
    fn unit(&self) -> Vec<L::Sort> {
        Vec::new()
    }

    fn tensor_objects(&self, a: &Vec<L::Sort>, b: &Vec<L::Sort>) -> Vec<L::Sort> {
        a.iter().chain(b).cloned().collect()
    }

    fn tensor(&self, mut f: Expression<L>, g: Expression<L>) -> MorphismResult<Self> {
        f.source.extend(g.source);
        f.target.extend(g.target);
        f.tokens.extend(g.tokens.into_iter().chain([Token::Tensor]));
        Ok(f)
    }
}

impl<L: Label> Symmetric for Expressions<L> {
    fn exchange(&self, a: &Vec<L::Sort>, b: &Vec<L::Sort>) -> MorphismResult<Self> {
        let token = Token::Exchange(a.clone(), b.clone());
        Ok(Expression::atom(&self.tensor_objects(a, b), token, &self.tensor_objects(b, a)))
    }
}

impl<L: Label> GsMonoidal for Expressions<L> {
    fn duplicator(&self, a: &Vec<L::Sort>) -> MorphismResult<Self> {
        Ok(Expression::atom(a, Token::Duplicator(a.clone()), &self.tensor_objects(a, a)))
    }

    fn terminator(&self, a: &Vec<L::Sort>) -> MorphismResult<Self> {
        Ok(Expression::atom(a, Token::Terminator(a.clone()), &[]))
    }
}
