//! Decomposing a term graph into a gs-monoidal expression.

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
        self.fold(|token, operands| match (token, operands) {
            (Token::Generator(f), _) => semantics.interpret(&TermGraph::generator(f.clone())),
            (Token::Identity(a), _) => Ok(c.identity(&semantics.object(a))?),
            (Token::Exchange(a, b), _) => {
                Ok(c.exchange(&semantics.object(a), &semantics.object(b))?)
            }
            (Token::Duplicator(a), _) => Ok(c.duplicator(&semantics.object(a))?),
            (Token::Terminator(a), _) => Ok(c.terminator(&semantics.object(a))?),
            (Token::Compose, operands) => Ok(c.compose(operands(), operands())?),
            (Token::Tensor, operands) => Ok(c.tensor(operands(), operands())?),
        })
    }

    /// The term graph that it stands for.
    pub fn recompose(&self) -> TermGraph<L> {
        let Ok(graph) = self.fold::<_, std::convert::Infallible>(|token, operands| {
            Ok(match token {
                Token::Generator(f) => TermGraph::generator(f.clone()),
                Token::Identity(a) => TermGraph::identity(a.as_slice()),
                Token::Exchange(a, b) => TermGraph::exchange(a.as_slice(), b.as_slice()),
                Token::Duplicator(a) => TermGraph::duplicator(a.as_slice()),
                Token::Terminator(a) => TermGraph::terminator(a.as_slice()),
                Token::Compose => operands() >> operands(),
                Token::Tensor => operands() * operands(),
            })
        });
        graph
    }

    /// Evaluates each token, given a function that yields its operands from left to right.
    fn fold<T, E>(
        &self,
        mut value: impl FnMut(&Token<L>, &mut dyn FnMut() -> T) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut stack: Vec<T> = Vec::new();
        for token in &self.tokens {
            if let (Token::Compose | Token::Tensor, [.., left, right]) = (token, &mut stack[..]) {
                std::mem::swap(left, right);
            }
            let next = value(token, &mut || stack.pop().expect("an operator has two operands"))?;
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
        f.write_str(&self.fold::<String, fmt::Error>(|token, operands| {
            Ok(match token {
                Token::Generator(label) => label.name(),
                Token::Identity(a) => format!("id[{}]", object(a)),
                Token::Exchange(a, b) => format!("X[{}, {}]", object(a), object(b)),
                Token::Duplicator(a) => format!("∇[{}]", object(a)),
                Token::Terminator(a) => format!("![{}]", object(a)),
                Token::Compose => operands() + " ; " + &operands(),
                Token::Tensor => operands() + " ⊗ " + &operands(),
            })
        })?)
    }
}

/// Syntax with the operations of a gs-monoidal category and none of its equations.
struct Expressions<L>(PhantomData<L>);

impl<L: Label> Category for Expressions<L> {
    type Object = Vec<L::Sort>;
    type Morphism = Expression<L>;
    type Error = std::convert::Infallible;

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
