//! Boolean terms: their types, with negations moved down to the comparisons of clocks.

use super::indexed::is_picked;
use super::numeric::Context;
use super::scope::{Reads, Symbol};
use super::sum::Sort;
use super::{Checker, MAX_CASES, MAX_DEPTH};
use crate::draft::{DiagnosticKind, Site, Term, TermKind};
use crate::network::{
    Atom, Builtin, Comparison, Expr, Label, Local, Predicate, Selection, VarType,
};

/// A checked condition. Every part without clocks and parameters is a single test.
#[derive(Clone)]
pub(super) enum Condition {
    Test(Expr),
    Atom(Atom, Site),
    Joined(Junction, Vec<Condition>, Site),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Junction {
    All,
    Any,
}

impl Condition {
    /// `atom`, which may still be a `!=`.
    fn constraint(atom: Atom, site: Site) -> Condition {
        if atom.comparison != Comparison::Ne {
            return Condition::Atom(atom, site);
        }
        let side = |comparison| Condition::Atom(Atom { term: atom.term.clone(), comparison }, site);
        Condition::Joined(Junction::Any, vec![side(Comparison::Lt), side(Comparison::Gt)], site)
    }

    /// The negation, which is written at `site`.
    fn negated(self, site: Site) -> Condition {
        match self {
            Condition::Test(test) => Condition::Test(test.negated()),
            Condition::Atom(Atom { term, comparison }, own) => {
                Condition::constraint(Atom { term, comparison: comparison.negated() }, own)
            }
            Condition::Joined(junction, operands, _) => {
                let dual = if junction == Junction::All { Junction::Any } else { Junction::All };
                let operands = operands.into_iter().map(|operand| operand.negated(site));
                Condition::Joined(dual, operands.collect(), site)
            }
        }
    }

    fn join(junction: Junction, mut operands: Vec<Condition>, site: Site) -> Condition {
        let decisive = junction == Junction::Any;
        let is = |operand: &Condition, value| matches!(operand, Condition::Test(Expr::Bool(it)) if *it == value);
        if operands.iter().any(|operand| is(operand, decisive)) {
            return Condition::Test(Expr::Bool(decisive));
        }
        operands.retain(|operand| !is(operand, !decisive));
        if operands.len() <= 1 {
            return operands.pop().unwrap_or(Condition::Test(Expr::Bool(!decisive)));
        }
        if !operands.iter().all(|operand| matches!(operand, Condition::Test(_))) {
            return Condition::Joined(junction, operands, site);
        }
        let tests = operands.into_iter().filter_map(Condition::into_test).collect();
        Condition::Test(if decisive { Expr::Any(tests) } else { Expr::All(tests) })
    }

    pub fn site_of(&self, wanted: &Atom) -> Option<Site> {
        match self {
            Condition::Test(_) => None,
            Condition::Atom(atom, site) => (atom == wanted).then_some(*site),
            Condition::Joined(_, operands, _) => {
                operands.iter().find_map(|operand| operand.site_of(wanted))
            }
        }
    }

    /// A goal that is named at `site`.
    pub fn of(predicate: &Predicate, site: Site) -> Condition {
        let each =
            |all: &[Predicate]| all.iter().map(|operand| Condition::of(operand, site)).collect();
        match predicate {
            Predicate::Test(test) => Condition::Test(test.clone()),
            Predicate::Atom(atom) => Condition::Atom(atom.clone(), site),
            Predicate::All(operands) => Condition::Joined(Junction::All, each(operands), site),
            Predicate::Any(operands) => Condition::Joined(Junction::Any, each(operands), site),
        }
    }

    fn into_predicate(self) -> Predicate {
        let each = |all: Vec<Condition>| all.into_iter().map(Condition::into_predicate).collect();
        match self {
            Condition::Test(test) => Predicate::Test(test),
            Condition::Atom(atom, _) => Predicate::Atom(atom),
            Condition::Joined(Junction::All, operands, _) => Predicate::All(each(operands)),
            Condition::Joined(Junction::Any, operands, _) => Predicate::Any(each(operands)),
        }
    }

    fn into_test(self) -> Option<Expr> {
        match self {
            Condition::Test(test) => Some(test),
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

    pub(super) fn formula(&mut self, term: &Term, reads: Reads) -> Option<Condition> {
        let site = term.site;
        match (&term.kind, reads) {
            (TermKind::Faulty, _) => self.skip(),
            (TermKind::Bool(value), _) => Some(Condition::Test(Expr::Bool(*value))),
            _ if let Some(name) = term.as_name() => self.named_test(name, site, reads),
            _ if is_picked(term) && self.is_boolean(term) != Some(false) => {
                let within = reads.discrete("a condition that an index picks");
                self.picked(term, reads, |this, member| this.test(member, within))
                    .map(selected_test)
            }
            (TermKind::Call(call), _) if self.is_boolean(term) != Some(false) => {
                Some(Condition::Test(self.call_for_value(call, site, Context::alone(reads))?.0))
            }
            (TermKind::If(parts), _) if self.is_boolean(term) != Some(false) => {
                let within = reads.discrete("a condition that an `if` picks");
                self.branches(parts, reads, |this, branch| this.test(branch, within))
                    .map(selected_test)
            }
            (TermKind::At(names), Reads::Given(_))
                if !self.scope.automata.contains_key(names[0].head.name.as_str()) =>
            {
                let path = format!("{}::{}", names[0].head.name, names[1].head.name);
                let help = format!("in `pta!`, a value from Rust stands in braces: `{{ {path} }}`");
                self.fail(
                    DiagnosticKind::UnknownName,
                    site,
                    format!("the model has no `{path}`"),
                    help,
                )
            }
            (
                TermKind::At(_) | TermKind::Accepting,
                Reads::Constants(what) | Reads::Params(what) | Reads::Given(what),
            ) => {
                let message = format!("{what} cannot depend on a location");
                let help = "use only numbers and constants here";
                self.fail(DiagnosticKind::NotConstant, site, message, help)
            }
            (TermKind::Quantified(..) | TermKind::List(_), _) => {
                unreachable!("the draft is expanded")
            }
            (TermKind::At(names), _) => self.location_test(names).map(Condition::Test),
            (TermKind::Accepting, _) => {
                self.expand(self.scope.accepting.len(), site)?;
                let tests = self.scope.accepting.iter().cloned().map(Condition::Test);
                Some(Condition::join(Junction::Any, tests.collect(), site))
            }
            (TermKind::Not(operand), _) => {
                self.nested(site, |this| Some(this.formula(operand, reads)?.negated(site)))
            }
            (TermKind::All(operands), _) => self.joined(Junction::All, operands, site, reads),
            (TermKind::Any(operands), _) => self.joined(Junction::Any, operands, site, reads),
            (TermKind::Compare(_, sides), _) if self.groups_left(term, &sides[0]) => {
                self.left_chain(term, reads)
            }
            (TermKind::Compare(comparison, sides), _) => self.nested(site, |this| {
                let is_equality = matches!(comparison, Comparison::Eq | Comparison::Ne);
                let [left, right] = sides.each_ref().map(|side| this.is_boolean(side));
                let are_booleans =
                    if is_equality { left.or(right) } else { left.filter(|_| left == right) };
                if are_booleans == Some(true) {
                    this.compare_booleans(*comparison, sides, reads)
                } else {
                    this.compare_numbers(*comparison, sides, site, reads)
                }
            }),
            (
                TermKind::Number(_)
                | TermKind::Neg(_)
                | TermKind::Chain(..)
                | TermKind::Duration(..)
                | TermKind::Given(_)
                | TermKind::Call(_)
                | TermKind::Path(_)
                | TermKind::If(_),
                _,
            ) => {
                let sort = self.scalar(term, Context::exact(reads))?.sort;
                let message = format!("expected a condition, found {}", sort.noun());
                let help = match sort {
                    Sort::Opaque(_) => "compare it with something, or write a truth value",
                    _ => "compare the number with something, or write a truth value",
                };
                self.fail(DiagnosticKind::Type, site, message, help)
            }
        }
    }

    fn joined(
        &mut self,
        junction: Junction,
        operands: &[Term],
        site: Site,
        reads: Reads,
    ) -> Option<Condition> {
        self.nested(site, |this| {
            let mut checked = Vec::with_capacity(operands.len());
            checked.extend(operands.iter().filter_map(|operand| this.formula(operand, reads)));
            (checked.len() == operands.len()).then(|| Condition::join(junction, checked, site))
        })
    }

    fn named_test(&mut self, name: &str, site: Site, reads: Reads) -> Option<Condition> {
        match self.read(name, site, reads)? {
            Symbol::Var(var, VarType::Bool) => Some(Condition::Test(Expr::Var(var))),
            Symbol::Constant(at) if matches!(self.scope.constants[at].value, Expr::Bool(_)) => {
                Some(Condition::Test(self.scope.constants[at].value.clone()))
            }
            Symbol::Local(slot, VarType::Bool) => {
                Some(Condition::Test(Expr::Local(Local { slot, name: Label(name.into()) })))
            }
            symbol @ (Symbol::Function(_) | Symbol::Enum(_) | Symbol::Queue(_)) => {
                self.no_value(name, symbol, site)
            }
            Symbol::Goal(at) => {
                self.expand(0, site)?;
                let (size, depth) = self.scope.goals[at].extent();
                self.expand(size, site)?;
                if self.depth > 0 && self.depth + depth > MAX_DEPTH {
                    return self.too_deep(site);
                }
                Some(Condition::of(&self.scope.goals[at], site))
            }
            symbol => {
                let sort = self.sort_of_symbol(symbol);
                let (noun, found) = (symbol.noun(), sort.noun());
                let message = format!("expected a condition, but the {noun} `{name}` is {found}");
                let help = match sort {
                    Sort::Opaque(_) => "compare it with another of its type".into(),
                    _ => format!("compare it with something, as in `{name} > 0`"),
                };
                self.fail(DiagnosticKind::Type, site, message, help)
            }
        }
    }

    /// Whether a term is a Boolean rather than a number, if that can be told.
    pub(super) fn is_boolean(&self, term: &Term) -> Option<bool> {
        match &term.kind {
            TermKind::Faulty => None,
            TermKind::Number(_)
            | TermKind::Neg(_)
            | TermKind::Chain(..)
            | TermKind::Duration(..)
            | TermKind::Given(_) => Some(false),
            _ if is_picked(term) => self.is_boolean(&self.first_member(term)),
            TermKind::Call(call) => Some(self.result_type(call)? == VarType::Bool),
            TermKind::If(parts) => self.is_boolean(&parts[1]).or(self.is_boolean(&parts[2])),
            _ if let Some(name) = term.as_name() => match self.scope.symbol(name)? {
                Symbol::Real(_) | Symbol::Unknown => Some(false),
                Symbol::Var(_, ty) | Symbol::Local(_, ty) => Some(ty == VarType::Bool),
                Symbol::Constant(at) => Some(self.scope.constants[at].value.as_number().is_none()),
                Symbol::Goal(_) => Some(true),
                Symbol::Pending(_)
                | Symbol::Faulty
                | Symbol::Function(_)
                | Symbol::Enum(_)
                | Symbol::Queue(_) => None,
            },
            _ => Some(true),
        }
    }

    fn compare_booleans(
        &mut self,
        comparison: Comparison,
        [left, right]: &[Term; 2],
        reads: Reads,
    ) -> Option<Condition> {
        let reads = reads.discrete("a comparison of Booleans");
        let (left, right) = (self.test(left, reads), self.test(right, reads));
        Some(Condition::Test(compared(comparison, [left?, right?])))
    }

    fn compare_numbers(
        &mut self,
        comparison: Comparison,
        sides: &[Term; 2],
        site: Site,
        reads: Reads,
    ) -> Option<Condition> {
        let context = self.context(sides, Sort::Literal, reads);
        let is_equality = matches!(comparison, Comparison::Eq | Comparison::Ne);
        // The variants of an enum have no order, and a language with containers has no enums.
        let side = if is_equality || self.scope.language.has_library {
            Self::scalar
        } else {
            Self::numeric
        };
        let (left, right) = (side(self, &sides[0], context), side(self, &sides[1], context));
        let left = left?;
        let right = right?;
        if matches!(left.sort.max(right.sort), Sort::Opaque(_)) {
            self.same_kind([left.sort, right.sort], sides[1].site)?;
        }
        if left.is_discrete() && right.is_discrete() {
            let containers = left.sort.ty().joined(right.sort.ty()).filter(|ty| !ty.is_scalar());
            let mut sides = [left.into_linear().offset, right.into_linear().offset];
            if let Some(ty) = containers {
                sides = [Expr::builtin(Builtin::Order(ty), "order", sides), Expr::Number(0.into())];
            }
            return Some(Condition::Test(compared(comparison, sides)));
        }
        let term = self.difference(left, right, site)?;
        if term.reals().next().is_none() {
            let sides = [term.offset, Expr::Number(0.into())];
            return Some(Condition::Test(compared(comparison, sides)));
        }
        Some(Condition::constraint(Atom { term, comparison }, site))
    }
}

fn selected_test((choice, mut options): (Option<Selection<()>>, Vec<Expr>)) -> Condition {
    Condition::Test(match choice {
        Some(choice) => Expr::Select(choice.among(options).into()),
        None => options.swap_remove(0),
    })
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
