//! Conditions as unions of convex cases.

use smallvec::{SmallVec, smallvec};

use super::formula::{Condition, Junction};
use super::scope::Reads;
use super::{Checker, MAX_CASES, MAX_EXPANSION};
use crate::draft::{DiagnosticKind, Site, Term, allowance};
use crate::network::{Conjunction, Expr, Predicate};

type Cases = SmallVec<[Conjunction; 1]>;

impl Checker<'_> {
    pub(super) fn guard(&mut self, term: &Term) -> Option<Cases> {
        if let Some(case) = self.plain_case(term) {
            return Some(Cases::from_buf([case]));
        }
        let mut formula = self.formula(term, Reads::Anything)?;
        if matches!(formula, Condition::Test(Expr::Bool(false))) {
            return Some(Cases::new());
        }
        if formula.first_choice().is_some() {
            let allowed = (MAX_EXPANSION + 1).saturating_sub(self.expansion);
            let mut room = allowed;
            formula.keep_short_circuits(&mut room);
            self.expand(allowed - room, term.site)?;
            let extent = formula.extent();
            if extent.cases > MAX_CASES.max(extent.written) {
                let message = format!("this guard expands past the limit of {MAX_CASES} cases");
                let help = "each `||` or `!=` on clocks or parameters multiplies the cases; \
                            test them one after the other, through urgent locations";
                return self.fail(DiagnosticKind::Limit, term.site, message, help);
            }
            self.expand(extent.expanded.saturating_sub(extent.written), term.site)?;
        }
        Some(formula.into_cases())
    }

    /// An assumption of a question. The search starts with a zone of so many `axes` for each case
    /// of all assumptions together.
    pub(super) fn assumption(
        &mut self,
        term: &Term,
        earlier: &[Predicate],
        axes: usize,
    ) -> Option<Predicate> {
        let assumption = self.predicate(term, Reads::Params("an assumption"))?;
        let before = earlier.iter().map(Predicate::case_count).fold(1, usize::saturating_mul);
        let cases = before.saturating_mul(assumption.case_count());
        let Err(exceeded) = allowance::spend(cases.saturating_sub(before), zone_bytes(axes)) else {
            return Some(assumption);
        };
        let message = format!(
            "the assumptions split into {cases} cases over {axes} clocks and parameters: {exceeded}"
        );
        let help = "each `||` or `!=` multiplies the cases; use fewer, and intersect the answer with the rest";
        self.fail(DiagnosticKind::Limit, term.site, message, help)
    }

    /// A condition that must have one case. `what` names it, as in "an invariant".
    pub(super) fn convex(&mut self, term: &Term, what: &str, help: &str) -> Option<Conjunction> {
        if let Some(case) = self.plain_case(term) {
            return Some(case);
        }
        let formula = self.formula(term, Reads::Anything)?;
        if let Some(site) = formula.first_choice() {
            let message = format!(
                "{what} must be convex, but this gives a choice between constraints \
                 on clocks or parameters"
            );
            return self.fail(DiagnosticKind::NotConvex, site, message, help);
        }
        formula.into_cases().pop()
    }
}

/// About what a zone takes: a row and a generator for each axis, or rows alone if there are many.
fn zone_bytes(axes: usize) -> usize {
    1024 + 32 * axes * axes.min(64)
}

/// What a copy of an expression takes beyond its size, for the large numbers in it.
fn excess_parts(expr: &Expr) -> usize {
    expr.as_number().map_or(0, allowance::excess_parts)
        + expr.parts().map(excess_parts).sum::<usize>()
}

impl Predicate {
    /// The cases of a guard that holds in just these states, unless they are too large.
    pub fn as_guard(&self) -> Option<Vec<Conjunction>> {
        let mut formula = Condition::of(self, Site::default());
        let mut room = MAX_EXPANSION;
        formula.keep_short_circuits(&mut room);
        let Extent { written, expanded, .. } = formula.extent();
        (expanded.saturating_sub(written) < room).then(|| formula.into_cases().into_vec())
    }
}

/// How large a formula is as written, and as cases.
struct Extent {
    cases: usize,
    written: usize,
    expanded: usize,
}

impl Condition {
    fn first_choice(&self) -> Option<Site> {
        match self {
            Condition::Joined(Junction::Any, _, site) => Some(*site),
            Condition::Joined(Junction::All, all, _) => {
                all.iter().find_map(Condition::first_choice)
            }
            _ => None,
        }
    }

    fn extent(&self) -> Extent {
        let leaf = |size| Extent { cases: 1, written: size, expanded: size };
        let (junction, operands) = match self {
            Condition::Test(test) => return leaf(test.size() + excess_parts(test)),
            Condition::Atom(atom, _) => {
                let weights =
                    atom.term.weights.iter().map(|(_, weight)| allowance::excess_parts(weight));
                let excess: usize = weights.chain(atom.term.expressions().map(excess_parts)).sum();
                return leaf(atom.term.size() + excess);
            }
            Condition::Joined(junction, operands, _) => (*junction, operands),
        };
        let combine = |a: Extent, b: Extent| {
            let (cases, [copies_of_a, copies_of_b]) = match junction {
                Junction::All => (a.cases.saturating_mul(b.cases), [b.cases, a.cases]),
                Junction::Any => (a.cases.saturating_add(b.cases), [1, 1]),
            };
            let from_a = a.expanded.saturating_mul(copies_of_a);
            let expanded = from_a.saturating_add(b.expanded.saturating_mul(copies_of_b));
            Extent { cases, written: a.written + b.written, expanded }
        };
        operands.iter().map(Condition::extent).reduce(combine).unwrap_or(leaf(0))
    }

    /// Cases are tried one by one, but `n == 0 || x < 6 / n` must not divide by zero. So each
    /// operand of `||` that may fail comes under the negation of the tests before it.
    /// Tells whether any part may fail. `room` is how many operands may still be copied.
    fn keep_short_circuits(&mut self, room: &mut usize) -> bool {
        let (junction, operands, site) = match self {
            Condition::Test(test) => return test.may_fail(),
            Condition::Atom(atom, _) => return atom.term.expressions().any(Expr::may_fail),
            Condition::Joined(junction, operands, site) => (*junction, operands, *site),
        };
        if junction == Junction::Any {
            // Brackets do not change what comes before what.
            let mut pending: Vec<_> = operands.drain(..).rev().collect();
            while let Some(operand) = pending.pop() {
                match operand {
                    Condition::Joined(Junction::Any, inner, _) => {
                        pending.extend(inner.into_iter().rev())
                    }
                    operand => operands.push(operand),
                }
            }
        }
        let mut may_fail = false;
        let mut passed = Vec::new();
        let mut passed_size = 0;
        for operand in operands {
            let own = match operand {
                Condition::Test(test) if junction == Junction::Any => Some(test.clone().negated()),
                _ => None,
            };
            if operand.keep_short_circuits(room) {
                may_fail = true;
                *room = room.saturating_sub(passed_size);
                if *room > 0 && !passed.is_empty() {
                    let shield = Condition::Test(Expr::All(passed.clone()));
                    let shielded = std::mem::replace(operand, Condition::Test(Expr::Bool(true)));
                    *operand = Condition::Joined(Junction::All, vec![shield, shielded], site);
                }
            }
            passed_size += own.as_ref().map_or(0, |test| test.size() + excess_parts(test));
            passed.extend(own);
        }
        may_fail
    }

    fn into_cases(self) -> Cases {
        let mut cases = smallvec![Conjunction::default()];
        self.conjoin(&mut cases);
        cases
    }

    /// Restricts each of `cases` by this formula.
    fn conjoin(self, cases: &mut Cases) {
        match self {
            Condition::Test(Expr::Bool(true)) => {}
            Condition::Test(Expr::All(tests)) => {
                tests.into_iter().for_each(|test| Condition::Test(test).conjoin(cases));
            }
            Condition::Test(test) => {
                let copies = std::iter::repeat_n(test, cases.len());
                cases.iter_mut().zip(copies).for_each(|(case, test)| case.tests.push(test));
            }
            Condition::Atom(atom, _) => {
                // Most cases hold one atom, for which `push` alone would reserve four.
                let empty = cases.iter_mut().filter(|case| case.atoms.is_empty());
                empty.for_each(|case| case.atoms.reserve_exact(1));
                let copies = std::iter::repeat_n(atom, cases.len());
                cases.iter_mut().zip(copies).for_each(|(case, atom)| case.atoms.push(atom));
            }
            Condition::Joined(Junction::All, operands, _) => {
                operands.into_iter().for_each(|operand| operand.conjoin(cases));
            }
            Condition::Joined(Junction::Any, operands, _) => {
                let copies = std::iter::repeat_n(std::mem::take(cases), operands.len());
                for (operand, mut branch) in operands.into_iter().zip(copies) {
                    operand.conjoin(&mut branch);
                    cases.extend(branch);
                }
            }
        }
    }
}
