//! Expressions with their indices and quantifiers written out.

use pta_model::draft::{Diagnostic, Site, Term, TermKind};
use pta_model::network::Arithmetic;
use pta_model::number::Number;

use super::Expander;
use super::meaning::{Alias, Space};
use crate::syntax::{Expr, ExprKind, Fold, Loop, Path};

impl Expander<'_> {
    pub(super) fn term(&mut self, expr: &Expr) -> Term {
        let kind = if self.spend(1, expr.site) { self.kind(expr) } else { None };
        Term { kind: kind.unwrap_or(TermKind::Faulty), site: expr.site }
    }

    pub(super) fn terms(&mut self, exprs: &[Expr]) -> Vec<Term> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    pub(super) fn optional(&mut self, expr: Option<&Expr>) -> Option<Term> {
        expr.map(|expr| self.term(expr))
    }

    fn kind(&mut self, expr: &Expr) -> Option<TermKind> {
        Some(match &expr.kind {
            ExprKind::Number(value) => {
                let words = (value.numer().bits() + value.denom().bits()) / 64;
                self.spend(words as usize, expr.site);
                TermKind::Number(value.clone())
            }
            ExprKind::Bool(value) => TermKind::Bool(*value),
            ExprKind::Path(_) | ExprKind::At(_) | ExprKind::Call(..) => {
                let mut varying = Vec::new();
                let kind = self.named(expr, &mut varying)?;
                if varying.is_empty() {
                    kind
                } else {
                    TermKind::Indexed(Term { kind, site: expr.site }.into(), varying)
                }
            }
            ExprKind::Duration(amount, unit) => TermKind::Duration(amount.clone(), *unit),
            ExprKind::Rust(tokens) => {
                let known = self.given.iter().position(|(site, _)| *site == expr.site);
                self.given.extend(known.is_none().then(|| (expr.site, tokens.clone())));
                TermKind::Given(known.unwrap_or(self.given.len() - 1))
            }
            ExprKind::If(parts) => {
                TermKind::If(parts.each_ref().map(|part| self.term(part)).into())
            }
            ExprKind::Neg(operand) => TermKind::Neg(self.term(operand).into()),
            ExprKind::Not(operand) => TermKind::Not(self.term(operand).into()),
            ExprKind::All(operands) => TermKind::All(self.terms(operands)),
            ExprKind::Any(operands) => TermKind::Any(self.terms(operands)),
            ExprKind::Compare(comparison, sides) => {
                TermKind::Compare(*comparison, sides.each_ref().map(|side| self.term(side)).into())
            }
            ExprKind::Chain(first, rest) => {
                let first = self.term(first);
                let rest = rest.iter().map(|(operator, operand)| (*operator, self.term(operand)));
                TermKind::Chain(first.into(), rest.collect())
            }
            ExprKind::Fold(fold, parts) => self.fold(*fold, parts, expr.site),
            ExprKind::Table(_) => {
                let message = "a list of values can only initialise a family\n\
                               help: declare it with its size, as in `const C[2] = [3, 5];`";
                self.faults.error(expr.site, message);
                return None;
            }
            ExprKind::Faulty => return None,
        })
    }

    /// A name, a location test or a call. The indices that the state decides go to `varying`.
    fn named(&mut self, expr: &Expr, varying: &mut Vec<Term>) -> Option<TermKind> {
        match &expr.kind {
            ExprKind::Path(path) => self.value(path, varying),
            ExprKind::At(paths) => Some(TermKind::At(self.qualified(paths, varying)?.into())),
            ExprKind::Call(owner, function, arguments) => {
                let name = match owner.as_ref().map(|owner| self.named(owner, varying)) {
                    None => match self.alias(&function.name) {
                        Some(Alias::Name(name, _)) => name.to_string(),
                        _ if self.skipped.contains(&function.name)
                            && !self.constants.knows(&function.name) =>
                        {
                            return None;
                        }
                        _ => function.name.to_string(),
                    },
                    Some(Some(TermKind::Name(owner))) => format!("{owner}.{}", function.name),
                    Some(Some(TermKind::At(names))) => {
                        format!("{}::{}.{}", names[0].name, names[1].name, function.name)
                    }
                    Some(other) => {
                        other?;
                        self.faults.error(
                            function.site,
                            "a constant has no methods\nhelp: only a queue has",
                        );
                        return None;
                    }
                };
                Some(TermKind::Call((name.into(), self.terms(arguments)).into()))
            }
            _ => self.kind(expr),
        }
    }

    fn value(&mut self, path: &Path, varying: &mut Vec<Term>) -> Option<TermKind> {
        let name = &path.ident.name;
        if path.indices.is_empty() {
            if self.locals.contains(name) {
                return Some(TermKind::Name(name.clone()));
            }
            if let Some(index) = self.index(name) {
                return Some(TermKind::Number(index.clone()));
            }
            if let Some(Alias::Value(value)) = self.alias(name) {
                if self.reads_a_local(value) {
                    self.refuse_capture(path);
                    return None;
                }
                return Some(value.kind.clone());
            }
            if name == "accepting" && !self.constants.knows(name) {
                return Some(TermKind::Accepting);
            }
        }
        Some(TermKind::Name(self.member(&Space::Value, path, Some(varying))?.name))
    }

    pub(super) fn index(&self, name: &str) -> Option<&Number> {
        self.indices.iter().rfind(|(bound, _)| bound == name).map(|(_, index)| index)
    }

    fn fold(&mut self, fold: Fold, (head, body): &(Loop, Expr), site: Site) -> TermKind {
        let mut terms = Vec::new();
        self.rounds(head, &mut |this| terms.push(this.term(body)));
        match fold {
            Fold::All => TermKind::All(terms),
            Fold::Any => TermKind::Any(terms),
            Fold::Sum => {
                let zero = Term { kind: TermKind::Number(Number::ZERO), site };
                let summands = terms.into_iter().map(|term| (Arithmetic::Add, term));
                TermKind::Chain(zero.into(), summands.collect())
            }
        }
    }

    /// The value of an index, or of an end of a range of indices.
    pub(super) fn integer(&mut self, expr: &Expr) -> Option<i64> {
        let value = self.constant(expr, |this, term| match &term.kind {
            TermKind::Number(value) => Ok(value.clone()),
            _ => this.constants.number(term, "an index or a size"),
        })?;
        if value.to_i64().is_none() {
            let message = format!("an index or a size must be an integer of 64 bits, not {value}");
            self.faults.error(expr.site, message);
        }
        value.to_i64()
    }

    /// Whether the condition of an `if` holds.
    pub(super) fn holds(&mut self, expr: &Expr) -> bool {
        self.constant(expr, |this, term| this.constants.holds(term, "an `if`")).unwrap_or(false)
    }

    fn reads_a_local(&self, term: &Term) -> bool {
        term.has(&|part| matches!(&part.kind, TermKind::Name(name) if self.locals.contains(name)))
    }

    fn constant<T>(
        &mut self,
        expr: &Expr,
        evaluate: impl FnOnce(&Self, &Term) -> Result<T, Vec<Diagnostic>>,
    ) -> Option<T> {
        // One failure is enough: the next member would repeat it, with its search for a near name.
        if self.faults.is_excused(expr.site) {
            return None;
        }
        let term = self.term(expr);
        if self.reads_a_local(&term) {
            self.faults
                .error(expr.site, "this must be a constant, but only a run can tell its value");
            self.faults.excuse(expr.site);
            return None;
        }
        let errors = match evaluate(self, &term) {
            Ok(value) => return Some(value),
            Err(errors) => errors,
        };
        errors.into_iter().for_each(|error| self.faults.diagnostic(error));
        self.faults.excuse(expr.site);
        None
    }
}
