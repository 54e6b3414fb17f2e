//! Linear terms, constraints and the conditions that are made of them.

use rustc_hash::FxHashSet;

use super::Redraft;
use super::expr::{Fractions, chain, negated, number};
use crate::draft::{Path, Term, TermKind};
use crate::network::{Arithmetic, Atom, Conjunction, Expr, Linear, Predicate, Real};
use crate::number::Number;

/// A sum, built term by term.
#[derive(Default)]
struct Sum(Vec<(Arithmetic, Term)>);

/// A product or a single factor, and whether it is subtracted.
type Summand = (bool, Term);

impl Sum {
    fn push(&mut self, (is_negated, term): Summand) {
        self.0.push((if is_negated { Arithmetic::Sub } else { Arithmetic::Add }, term));
    }

    fn finish(mut self) -> Term {
        if self.0.is_empty() {
            return 0.into();
        }
        let (sign, first) = self.0.remove(0);
        let first = if sign == Arithmetic::Sub { negated(first) } else { first };
        if self.0.is_empty() { first } else { TermKind::Chain(first.into(), self.0).into() }
    }
}

/// A multiple of a clock or a parameter.
fn weighted(weight: &Number, real: Path) -> Summand {
    let size = weight.abs();
    let term = match number(&size, Fractions::Plain) {
        _ if size == Number::ONE => real.into(),
        Term { kind: TermKind::Chain(above, mut rest), .. } => {
            rest.push((Arithmetic::Mul, real.into()));
            TermKind::Chain(above, rest).into()
        }
        whole => chain(whole, Arithmetic::Mul, real.into()),
    };
    (weight.sign().is_lt(), term)
}

/// All or any of some conditions, of which one alone needs no operator.
fn joined(join: fn(Vec<Term>) -> TermKind, mut parts: Vec<Term>) -> Term {
    if parts.len() == 1 { parts.remove(0) } else { join(parts).into() }
}

impl Redraft<'_> {
    pub fn predicate(&self, predicate: &Predicate) -> Term {
        let each = |operands: &[Predicate]| {
            operands.iter().map(|operand| self.predicate(operand)).collect()
        };
        match predicate {
            Predicate::Test(test) => self.expr(test),
            Predicate::Atom(atom) => self.atom(atom),
            Predicate::All(operands) => TermKind::All(each(operands)).into(),
            Predicate::Any(operands) => TermKind::Any(each(operands)).into(),
        }
    }

    pub fn guard(&self, cases: &[Conjunction]) -> Term {
        let case = |Conjunction { tests, atoms }: &Conjunction| {
            let tests = tests.iter().map(|test| self.expr(test));
            joined(TermKind::All, tests.chain(atoms.iter().map(|atom| self.atom(atom))).collect())
        };
        joined(TermKind::Any, cases.iter().map(case).collect())
    }

    pub fn linear(&self, term: &Linear) -> Term {
        let mut sum = Sum::default();
        term.weights.iter().for_each(|(real, weight)| sum.push(weighted(weight, self.real(*real))));
        self.varying(term).into_iter().for_each(|(_, product)| sum.push(product));
        self.add_offset(&mut sum, &term.offset, false);
        sum.finish()
    }

    /// A constraint, with its clocks on the left.
    pub fn atom(&self, Atom { term, comparison }: &Atom) -> Term {
        let (mut left, mut right) = (Sum::default(), Sum::default());
        let has_clock = term.clocks().next().is_some();
        let leads = |real: &Real| matches!(real, Real::Clock(_)) || !has_clock;
        let flip =
            term.weights.first().is_some_and(|(real, weight)| leads(real) && weight.sign().is_lt());
        for (real, (is_negated, product)) in self.varying(term) {
            if leads(&real) {
                left.push((flip != is_negated, product));
            } else {
                right.push((flip == is_negated, product));
            }
        }
        for (real, weight) in &term.weights {
            let weight = if flip { -weight } else { weight.clone() };
            if matches!(real, Real::Clock(_)) || (!has_clock && weight.sign().is_gt()) {
                left.push(weighted(&weight, self.real(*real)));
            } else {
                right.push(weighted(&-weight, self.real(*real)));
            }
        }
        self.add_offset(&mut right, &term.offset, !flip);
        let comparison = if flip { comparison.mirrored() } else { *comparison };
        TermKind::Compare(comparison, [left.finish(), right.finish()].into()).into()
    }

    fn real(&self, real: Real) -> Path {
        self.path(self.network.real_name(real))
    }

    fn add_offset(&self, sum: &mut Sum, offset: &Expr, is_negated: bool) {
        match offset {
            Expr::Number(value) if value.is_zero() => {}
            Expr::Number(value) => {
                sum.push((
                    is_negated != value.sign().is_lt(),
                    number(&value.abs(), Fractions::Plain),
                ));
            }
            Expr::Arithmetic(sign @ (Arithmetic::Add | Arithmetic::Sub), sides) => {
                self.add_offset(sum, &sides[0], is_negated);
                self.add_offset(sum, &sides[1], is_negated != (*sign == Arithmetic::Sub));
            }
            _ => sum.push((is_negated, self.expr(offset))),
        }
    }

    /// The products of a term's varying weights, each with its first clock or parameter. The
    /// members of a family that one index picks from make one product.
    fn varying(&self, term: &Linear) -> Vec<(Real, Summand)> {
        let mut written = FxHashSet::default();
        let mut products = Vec::new();
        for (real, weight) in &term.varying {
            if written.contains(real) {
                continue;
            }
            let product = match self.picked_real(term, weight) {
                Some((path, factor, members)) => {
                    written.extend(members);
                    self.product(factor, path)
                }
                None => self.product(weight, self.real(*real)),
            };
            products.push((*real, product));
        }
        products
    }

    /// The path, the factor and the members, if a weight is one of those that make a multiple of
    /// the member that an index picks: each member has that factor where it is picked, and else 0.
    fn picked_real<'t>(
        &self,
        term: &'t Linear,
        weight: &'t Expr,
    ) -> Option<(Path, &'t Expr, Vec<Real>)> {
        let Expr::Select(choice) = weight else { return None };
        let is_zero = |option: &Expr| option.as_number().is_some_and(Number::is_zero);
        let factor = choice.options.iter().find(|option| !is_zero(option))?;
        let (path, names) = self.members_of(choice)?;
        let member = |(position, name)| {
            let (real, Expr::Select(own)) =
                term.varying.iter().find(|(real, _)| self.network.real_name(*real) == name)?
            else {
                return None;
            };
            let fits =
                |(at, option)| if at == position { option == factor } else { is_zero(option) };
            (own.indices == choice.indices && own.options.iter().enumerate().all(fits))
                .then_some(*real)
        };
        let members: Vec<_> = names.iter().enumerate().map(member).collect::<Option<_>>()?;
        let is_among =
            |(real, own): &(Real, Expr)| std::ptr::eq(own, weight) && members.contains(real);
        term.varying.iter().any(is_among).then_some((path, factor, members))
    }

    fn product(&self, factor: &Expr, real: Path) -> Summand {
        let is_never_positive =
            |expr: &Expr| expr.as_number().is_some_and(|value| value.sign().is_le());
        match factor {
            Expr::Number(weight) => weighted(weight, real),
            Expr::Arithmetic(Arithmetic::Mul, sides) if sides[1] == Expr::Number(-Number::ONE) => {
                let (is_negated, product) = self.product(&sides[0], real);
                (!is_negated, product)
            }
            Expr::Select(choice) if choice.options.iter().all(is_never_positive) => {
                let opposite = choice
                    .options
                    .iter()
                    .flat_map(Expr::as_number)
                    .map(|value| Expr::Number(-value));
                let opposite = Expr::Select(choice.among(opposite.collect()).into());
                (true, chain(self.expr(&opposite), Arithmetic::Mul, real.into()))
            }
            _ => (false, chain(self.expr(factor), Arithmetic::Mul, real.into())),
        }
    }
}
