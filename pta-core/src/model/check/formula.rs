//! Boolean terms: their types, with negations moved down to the comparisons of clocks.

use super::numeric::Sort;
use super::scope::{Reads, Symbol};
use super::{Checker, MAX_CASES, MAX_DEPTH};
use crate::model::draft::{Site, Term, TermKind};
use crate::model::{Atom, Comparison, DiagnosticKind, Expr, Predicate, VarType};

/// A checked condition. Every part without clocks and parameters is a single test.
#[derive(Clone)]
pub(super) enum Formula {
    Test(Expr),
    Atom(Atom, Site),
    Joined(Junction, Vec<Formula>, Site),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Junction {
    All,
    Any,
}

impl Formula {
    /// `atom`, which may still be a `!=`.
    fn constraint(atom: Atom, site: Site) -> Formula {
        if atom.comparison != Comparison::Ne {
            return Formula::Atom(atom, site);
        }
        let side = |comparison| Formula::Atom(Atom { term: atom.term.clone(), comparison }, site);
        Formula::Joined(Junction::Any, vec![side(Comparison::Lt), side(Comparison::Gt)], site)
    }

    /// The negation, which is written at `site`.
    fn negated(self, site: Site) -> Formula {
        match self {
            Formula::Test(test) => Formula::Test(test.negated()),
            Formula::Atom(Atom { term, comparison }, own) => {
                Formula::constraint(Atom { term, comparison: comparison.negated() }, own)
            }
            Formula::Joined(junction, operands, _) => {
                let dual = if junction == Junction::All { Junction::Any } else { Junction::All };
                let operands = operands.into_iter().map(|operand| operand.negated(site));
                Formula::Joined(dual, operands.collect(), site)
            }
        }
    }

    fn join(junction: Junction, mut operands: Vec<Formula>, site: Site) -> Formula {
        let decisive = junction == Junction::Any;
        let is = |operand: &Formula, value| matches!(operand, Formula::Test(Expr::Bool(it)) if *it == value);
        if operands.iter().any(|operand| is(operand, decisive)) {
            return Formula::Test(Expr::Bool(decisive));
        }
        operands.retain(|operand| !is(operand, !decisive));
        if operands.len() <= 1 {
            return operands.pop().unwrap_or(Formula::Test(Expr::Bool(!decisive)));
        }
        if !operands.iter().all(|operand| matches!(operand, Formula::Test(_))) {
            return Formula::Joined(junction, operands, site);
        }
        let tests = operands.into_iter().filter_map(Formula::into_test).collect();
        Formula::Test(if decisive { Expr::Any(tests) } else { Expr::All(tests) })
    }

    pub fn site_of(&self, wanted: &Atom) -> Option<Site> {
        match self {
            Formula::Test(_) => None,
            Formula::Atom(atom, site) => (atom == wanted).then_some(*site),
            Formula::Joined(_, operands, _) => operands.iter().find_map(|it| it.site_of(wanted)),
        }
    }

    /// A goal that is named at `site`.
    fn of(predicate: &Predicate, site: Site) -> Formula {
        let each = |all: &[Predicate]| all.iter().map(|it| Formula::of(it, site)).collect();
        match predicate {
            Predicate::Test(test) => Formula::Test(test.clone()),
            Predicate::Atom(atom) => Formula::Atom(atom.clone(), site),
            Predicate::All(operands) => Formula::Joined(Junction::All, each(operands), site),
            Predicate::Any(operands) => Formula::Joined(Junction::Any, each(operands), site),
        }
    }

    fn into_predicate(self) -> Predicate {
        let each = |all: Vec<Formula>| all.into_iter().map(Formula::into_predicate).collect();
        match self {
            Formula::Test(test) => Predicate::Test(test),
            Formula::Atom(atom, _) => Predicate::Atom(atom),
            Formula::Joined(Junction::All, operands, _) => Predicate::All(each(operands)),
            Formula::Joined(Junction::Any, operands, _) => Predicate::Any(each(operands)),
        }
    }

    fn into_test(self) -> Option<Expr> {
        match self {
            Formula::Test(test) => Some(test),
            _ => None,
        }
    }
}

impl Checker<'_> {
    /// A condition on the discrete state; `reads` must rule out clocks and parameters.
    pub(super) fn test(&mut self, term: &Term, reads: Reads) -> Option<Expr> {
        self.formula(term, reads)?.into_test()
    }

    pub(super) fn predicate(&mut self, term: &Term, reads: Reads) -> Option<Predicate> {
        let predicate = self.formula(term, reads)?.into_predicate();
        if predicate.case_count() > MAX_CASES.max(predicate.extent().0) {
            let message = format!("this condition expands past the limit of {MAX_CASES} cases");
            let help = "each `||` or `!=` on clocks or parameters multiplies the cases; use fewer";
            return self.fail(DiagnosticKind::Limit, term.site, message, help);
        }
        Some(predicate)
    }

    pub(super) fn formula(&mut self, term: &Term, reads: Reads) -> Option<Formula> {
        let site = term.site;
        let kind = match &term.kind {
            // The word is the predicate only where nothing else has that name.
            TermKind::Name(name)
                if name == "accepting" && !self.scope.values.contains_key("accepting") =>
            {
                &TermKind::Accepting
            }
            kind => kind,
        };
        match (kind, reads) {
            (TermKind::Faulty, _) => self.skip(),
            (TermKind::Bool(value), _) => Some(Formula::Test(Expr::Bool(*value))),
            (TermKind::Name(name), _) => self.named_test(name, site, reads),
            (
                TermKind::At(_) | TermKind::Accepting,
                Reads::Constants(what) | Reads::Params(what),
            ) => {
                let message = format!("{what} cannot depend on a location");
                let help = "use only numbers and constants here";
                self.fail(DiagnosticKind::NotConstant, site, message, help)
            }
            (TermKind::At(names), _) => self.location_test(names).map(Formula::Test),
            (TermKind::Accepting, _) => {
                self.expand(self.scope.accepting.len(), site)?;
                let tests = self.scope.accepting.iter().cloned().map(Formula::Test);
                Some(Formula::join(Junction::Any, tests.collect(), site))
            }
            (TermKind::Not(operand), _) => {
                self.nested(site, |this| Some(this.formula(operand, reads)?.negated(site)))
            }
            (TermKind::All(operands), _) => self.joined(Junction::All, operands, site, reads),
            (TermKind::Any(operands), _) => self.joined(Junction::Any, operands, site, reads),
            (TermKind::Compare(comparison, sides), _) => self.nested(site, |this| {
                let is_equality = matches!(comparison, Comparison::Eq | Comparison::Ne);
                if is_equality
                    && this.is_boolean(&sides[0]).or(this.is_boolean(&sides[1])) == Some(true)
                {
                    this.compare_booleans(*comparison, sides, reads)
                } else {
                    this.compare_numbers(*comparison, sides, site, reads)
                }
            }),
            (TermKind::Number(_) | TermKind::Neg(_) | TermKind::Chain(..), _) => {
                self.exact(term, reads)?;
                let help = "compare the number with something, or write a truth value";
                self.fail(DiagnosticKind::Type, site, "expected a condition, found a number", help)
            }
        }
    }

    fn joined(
        &mut self,
        junction: Junction,
        operands: &[Term],
        site: Site,
        reads: Reads,
    ) -> Option<Formula> {
        self.nested(site, |this| {
            let mut checked = Vec::with_capacity(operands.len());
            checked.extend(operands.iter().filter_map(|operand| this.formula(operand, reads)));
            (checked.len() == operands.len()).then(|| Formula::join(junction, checked, site))
        })
    }

    fn named_test(&mut self, name: &str, site: Site, reads: Reads) -> Option<Formula> {
        match self.read(name, site, reads)? {
            Symbol::Var(var, VarType::Bool) => Some(Formula::Test(Expr::Var(var))),
            Symbol::Constant(at) if matches!(self.scope.constants[at].value, Expr::Bool(_)) => {
                Some(Formula::Test(self.scope.constants[at].value.clone()))
            }
            Symbol::Goal(at) => {
                self.expand(0, site)?;
                let (size, depth) = self.scope.goals[at].extent();
                self.expand(size, site)?;
                if self.depth > 0 && self.depth + depth > MAX_DEPTH {
                    return self.too_deep(site);
                }
                Some(Formula::of(&self.scope.goals[at], site))
            }
            symbol => self.fail(
                DiagnosticKind::Type,
                site,
                format!("expected a condition, but the {} `{name}` is a number", symbol.noun()),
                format!("compare it with something, as in `{name} > 0`"),
            ),
        }
    }

    /// Whether a term is a Boolean rather than a number, if that can be told.
    pub(super) fn is_boolean(&self, term: &Term) -> Option<bool> {
        match &term.kind {
            TermKind::Faulty => None,
            TermKind::Number(_) | TermKind::Neg(_) | TermKind::Chain(..) => Some(false),
            TermKind::Name(name) => match self.scope.values.get(name.as_str())?.symbol {
                Symbol::Real(_) => Some(false),
                Symbol::Var(_, ty) => Some(ty == VarType::Bool),
                Symbol::Constant(at) => Some(self.scope.constants[at].value.as_number().is_none()),
                Symbol::Goal(_) => Some(true),
                Symbol::Pending(_) | Symbol::Faulty => None,
            },
            _ => Some(true),
        }
    }

    fn compare_booleans(
        &mut self,
        comparison: Comparison,
        [left, right]: &[Term; 2],
        reads: Reads,
    ) -> Option<Formula> {
        let reads = match reads {
            Reads::Anything => Reads::Discrete("a comparison of Booleans"),
            Reads::Params(_) => Reads::Constants("a comparison of Booleans"),
            narrower => narrower,
        };
        let (left, right) = (self.test(left, reads), self.test(right, reads));
        Some(Formula::Test(compared(comparison, [left?, right?])))
    }

    fn compare_numbers(
        &mut self,
        comparison: Comparison,
        sides: &[Term; 2],
        site: Site,
        reads: Reads,
    ) -> Option<Formula> {
        let context = self.context(sides, Sort::Literal, reads);
        let (left, right) = (self.numeric(&sides[0], context), self.numeric(&sides[1], context));
        let (left, right) = (left?, right?);
        if left.is_discrete() && right.is_discrete() {
            let sides = [left.into_linear().offset, right.into_linear().offset];
            return Some(Formula::Test(compared(comparison, sides)));
        }
        let term = self.difference(left, right, site)?;
        if term.weights.is_empty() {
            let sides = [term.offset, Expr::Number(0.into())];
            return Some(Formula::Test(compared(comparison, sides)));
        }
        Some(Formula::constraint(Atom { term, comparison }, site))
    }
}

fn compared(comparison: Comparison, sides: [Expr; 2]) -> Expr {
    match &sides {
        [Expr::Number(left), Expr::Number(right)] => {
            Expr::Bool(comparison.accepts(left.cmp(right)))
        }
        [Expr::Bool(left), Expr::Bool(right)] => Expr::Bool(comparison.accepts(left.cmp(right))),
        _ => Expr::Compare(comparison, Box::new(sides)),
    }
}
