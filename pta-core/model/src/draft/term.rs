//! Expressions of any type.

use super::{Ident, Loop, Path, Site};
use crate::network::{Arithmetic, Comparison, Name, Unit};
use crate::number::Number;

/// An expression of any type, where it is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// The expression.
    pub kind: TermKind,
    /// Where it stands.
    pub site: Site,
}

/// The forms of an expression. Chains are flat, so that only brackets make a term deep.
#[derive(Clone, Debug, PartialEq)]
pub enum TermKind {
    /// A number.
    Number(Number),
    /// `true` or `false`.
    Bool(bool),
    /// A constant, clock, parameter, variable or goal. Until it is expanded, `A::b` may also turn
    /// out to test a location.
    Path(Path),
    /// Whether an automaton (first) is in a location (second).
    At(Box<[Path; 2]>),
    /// Whether some current location is accepting.
    Accepting,
    /// Unary minus.
    Neg(Box<Term>),
    /// Negation.
    Not(Box<Term>),
    /// Conjunction.
    All(Vec<Term>),
    /// Disjunction.
    Any(Vec<Term>),
    /// A comparison.
    Compare(Comparison, Box<[Term; 2]>),
    /// Arithmetic from left to right: a first operand, then each operator with its operand.
    /// Front ends write every `/` as [`Arithmetic::Div`]; the check tells by type where it rounds.
    Chain(Box<Term>, Vec<(Arithmetic, Term)>),
    /// An amount of a unit of time.
    Duration(Number, Unit),
    /// A value that the program gives when the model is made, by the site of its braces.
    Given(Site),
    /// A call.
    Call(Box<Call>),
    /// A condition, the value where it holds, and the value where it does not.
    If(Box<[Term; 3]>),
    /// `any(i in 0..N: …)`. An expanded draft has none.
    Quantified(Quantifier, Box<(Loop, Term)>),
    /// `[3, 5, 2]`, a value for each member of a family. An expanded draft has none.
    List(Vec<Term>),
    /// A part whose fault the front end has reported; it causes no further diagnostic.
    Faulty,
}

/// How the rounds of a quantified term are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// By `&&`.
    All,
    /// By `||`.
    Any,
    /// By `+`.
    Sum,
}

/// `next(i)` or `log.push(i)`
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// What is called.
    pub callee: Callee,
    /// Its arguments.
    pub arguments: Vec<Term>,
}

/// What a call runs.
#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    /// A function of the model, or a built-in one.
    Function(Name),
    /// A method of a queue.
    Method(Path, Ident),
    /// An operator on containers or words.
    Operator(Operator),
}

/// The operators of a language that [has containers](crate::network::LanguageOptions::has_library).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `[a, b]`
    Array,
    /// `array[index]`
    Item,
    /// `array[index] := item`
    Set,
    /// A binary word, from its value and its length.
    Word,
}

impl Callee {
    /// What a message calls it.
    pub fn name(&self) -> Name {
        match self {
            Callee::Function(name) => name.clone(),
            Callee::Method(queue, method) => format!("{}.{}", queue.head.name, method.name).into(),
            Callee::Operator(Operator::Array) => "[…]".into(),
            Callee::Operator(Operator::Item) => "…[…]".into(),
            Callee::Operator(Operator::Set) => "…[…] :=".into(),
            Callee::Operator(Operator::Word) => "0b…".into(),
        }
    }
}

/// An interval. The default has no ends, and so allows every value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Range {
    /// The least value.
    pub start: Option<Term>,
    /// The upper end.
    pub end: Option<Term>,
    /// Whether the upper end belongs to the range.
    pub inclusive: bool,
    /// Where the range stands.
    pub site: Site,
}

impl Range {
    /// `first..=last`
    pub fn closed(first: Term, last: Term) -> Range {
        Range {
            site: first.site.to(last.site),
            start: Some(first),
            end: Some(last),
            inclusive: true,
        }
    }

    /// `0..size`
    pub fn below(size: Term) -> Range {
        let zero = Term { kind: TermKind::Number(Number::ZERO), site: size.site };
        Range { site: size.site, start: Some(zero), end: Some(size), inclusive: false }
    }
}

impl TermKind {
    /// A name alone, which stands at `site`.
    #[inline]
    pub fn name(name: Name, site: Site) -> TermKind {
        TermKind::Path(Ident { name, site }.into())
    }

    /// A call of a function.
    pub fn call(name: &str, arguments: Vec<Term>) -> TermKind {
        TermKind::Call(Call { callee: Callee::Function(name.into()), arguments }.into())
    }

    /// An operator on containers or words.
    pub fn operation(operator: Operator, arguments: Vec<Term>) -> TermKind {
        TermKind::Call(Call { callee: Callee::Operator(operator), arguments }.into())
    }
}

/// A term that a writer has made, and that stands nowhere.
impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Term {
        Term { kind, site: Site::default() }
    }
}

impl From<Ident> for Term {
    #[inline]
    fn from(ident: Ident) -> Term {
        Path::from(ident).into()
    }
}

impl From<i64> for Term {
    fn from(value: i64) -> Term {
        TermKind::Number(value.into()).into()
    }
}

impl Term {
    /// The name, if it is a name alone.
    #[inline]
    pub fn as_name(&self) -> Option<&Name> {
        if let TermKind::Path(path) = &self.kind { path.as_name() } else { None }
    }

    /// The value, if it is a number with or without a sign.
    pub fn as_literal(&self) -> Option<Number> {
        match &self.kind {
            TermKind::Number(value) => Some(value.clone()),
            TermKind::Neg(operand) => operand.as_literal().map(|value| -value),
            _ => None,
        }
    }

    /// The call that it is.
    pub fn as_call(&self) -> Option<&Call> {
        if let TermKind::Call(call) = &self.kind { Some(call) } else { None }
    }

    /// The name and the arguments, if it calls a function.
    pub fn as_function_call(&self) -> Option<(&str, &[Term])> {
        let Call { callee: Callee::Function(name), arguments } = self.as_call()? else {
            return None;
        };
        Some((name, arguments))
    }

    /// The operator and its operands, if it is one on containers or words.
    pub fn as_operation(&self) -> Option<(Operator, &[Term])> {
        let Call { callee: Callee::Operator(operator), arguments } = self.as_call()? else {
            return None;
        };
        Some((*operator, arguments))
    }

    /// Whether it, or any term inside it, passes a test.
    pub fn has(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|operand| operand.has(test))
    }

    /// How many parts it has.
    pub fn size(&self) -> usize {
        1 + self.operands().into_iter().map(Term::size).sum::<usize>()
    }

    /// The terms directly inside this one.
    pub fn operands(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Path(path) => path.indices().collect(),
            TermKind::At(paths) => paths.iter().flat_map(Path::indices).collect(),
            TermKind::Neg(operand) | TermKind::Not(operand) => vec![operand],
            TermKind::All(operands) | TermKind::Any(operands) | TermKind::List(operands) => {
                operands.iter().collect()
            }
            TermKind::Compare(_, sides) => sides.iter().collect(),
            TermKind::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect()
            }
            TermKind::Call(call) => match &call.callee {
                Callee::Method(queue, _) => queue.indices().chain(&call.arguments).collect(),
                Callee::Function(_) | Callee::Operator(_) => call.arguments.iter().collect(),
            },
            TermKind::If(parts) => parts.iter().collect(),
            TermKind::Quantified(_, parts) => parts.0.terms().chain([&parts.1]).collect(),
            TermKind::Number(_)
            | TermKind::Bool(_)
            | TermKind::Accepting
            | TermKind::Duration(..)
            | TermKind::Given(_)
            | TermKind::Faulty => Vec::new(),
        }
    }

    /// The term's direct operands, to be changed.
    pub fn operands_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Path(path) => path.indices_mut().collect(),
            TermKind::At(paths) => paths.iter_mut().flat_map(Path::indices_mut).collect(),
            TermKind::Neg(operand) | TermKind::Not(operand) => vec![operand],
            TermKind::All(operands) | TermKind::Any(operands) | TermKind::List(operands) => {
                operands.iter_mut().collect()
            }
            TermKind::Compare(_, sides) => sides.iter_mut().collect(),
            TermKind::Chain(first, rest) => [&mut **first]
                .into_iter()
                .chain(rest.iter_mut().map(|(_, operand)| operand))
                .collect(),
            TermKind::Call(call) => match &mut **call {
                Call { callee: Callee::Method(queue, _), arguments } => {
                    queue.indices_mut().chain(arguments).collect()
                }
                Call { arguments, .. } => arguments.iter_mut().collect(),
            },
            TermKind::If(parts) => parts.iter_mut().collect(),
            TermKind::Quantified(_, parts) => parts.0.terms_mut().chain([&mut parts.1]).collect(),
            TermKind::Number(_)
            | TermKind::Bool(_)
            | TermKind::Accepting
            | TermKind::Duration(..)
            | TermKind::Given(_)
            | TermKind::Faulty => Vec::new(),
        }
    }
}
