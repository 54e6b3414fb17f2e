//! Terms with their indices and quantifiers written out.

use super::Expander;
use super::names::{Alias, Indices, Named};
use crate::draft::{
    Call, Callee, Diagnostic, Loop, Operator, Path, Quantifier, Site, Term, TermKind, allowance,
};
use crate::network::{Arithmetic, Namespace};
use crate::number::Number;

/// The word that tests for an accepting location, where nothing else has that name.
const ACCEPTING: &str = "accepting";

impl Expander<'_> {
    pub fn term(&mut self, term: &Term) -> Term {
        let kind = if self.spend(1, term.site) { self.kind(term) } else { None };
        Term { kind: kind.unwrap_or(TermKind::Faulty), site: term.site }
    }

    pub(super) fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub(super) fn optional(&mut self, term: Option<&Term>) -> Option<Term> {
        term.map(|term| self.term(term))
    }

    fn kind(&mut self, term: &Term) -> Option<TermKind> {
        Some(match &term.kind {
            TermKind::Number(value) | TermKind::Duration(value, _) => {
                self.spend(allowance::excess_parts(value), term.site);
                term.kind.clone()
            }
            TermKind::Bool(_) | TermKind::Accepting => term.kind.clone(),
            TermKind::Path(path) => self.value(path)?,
            TermKind::At(paths) => {
                let [automaton, location] =
                    paths.each_ref().map(|path| (&path.head, &path.steps[..]));
                self.qualified(&Namespace::Value, automaton, location, Indices::MayVary)?.into()
            }
            TermKind::Call(call) => TermKind::Call(self.call(call)?.into()),
            TermKind::Given(site) => {
                if !self.given.contains(site) {
                    self.given.push(*site);
                }
                term.kind.clone()
            }
            TermKind::If(parts) => {
                TermKind::If(parts.each_ref().map(|part| self.term(part)).into())
            }
            TermKind::Neg(operand) => TermKind::Neg(self.term(operand).into()),
            TermKind::Not(operand) => TermKind::Not(self.term(operand).into()),
            TermKind::All(operands) => TermKind::All(self.terms(operands)),
            TermKind::Any(operands) => TermKind::Any(self.terms(operands)),
            TermKind::Compare(comparison, sides) => {
                TermKind::Compare(*comparison, sides.each_ref().map(|side| self.term(side)).into())
            }
            TermKind::Chain(first, rest) => {
                let first = self.term(first);
                let rest = rest.iter().map(|(operator, operand)| (*operator, self.term(operand)));
                TermKind::Chain(first.into(), rest.collect())
            }
            TermKind::Quantified(quantifier, parts) => {
                self.quantified(*quantifier, parts, term.site)
            }
            TermKind::List(items) if self.language.has_library => {
                TermKind::operation(Operator::Array, self.terms(items))
            }
            TermKind::List(_) => {
                self.faults.error_with_help(
                    term.site,
                    "a list of values can only initialise a family",
                    "declare it with its size, as in `const C[2] = [3, 5];`",
                );
                return None;
            }
            TermKind::Faulty => return None,
        })
    }

    fn call(&mut self, Call { callee, arguments }: &Call) -> Option<Call> {
        let callee = match callee {
            Callee::Function(name) => match self.alias(name) {
                Some(Alias::Name(actual, _)) => Callee::Function(actual.clone()),
                _ if self.skipped.contains(name) && self.constants.kind(name).is_none() => {
                    return None;
                }
                _ => callee.clone(),
            },
            Callee::Method(queue, method) => match self.value(queue)? {
                TermKind::Path(queue) => Callee::Method(queue, method.clone()),
                TermKind::At(paths) => {
                    Callee::Method(Named::Location(*paths).into_path(), method.clone())
                }
                TermKind::Faulty => return None,
                _ => {
                    self.faults.error_with_help(
                        method.site,
                        "a constant has no methods",
                        "only a queue has",
                    );
                    return None;
                }
            },
            Callee::Operator(_) => callee.clone(),
        };
        Some(Call { callee, arguments: self.terms(arguments) })
    }

    /// What a path in a term stands for.
    pub(super) fn value(&mut self, path: &Path) -> Option<TermKind> {
        let Some(name) = path.as_name() else {
            if self.is_an_item(path) {
                return Some(self.item_of_container(path));
            }
            return self.resolve(&Namespace::Value, path, Indices::MayVary).map(Named::into);
        };
        if self.locals.contains(name) {
            return Some(TermKind::Path(path.clone()));
        }
        if let Some(index) = self.bound(name) {
            return Some(TermKind::Number(index.clone()));
        }
        match self.alias(name) {
            Some(Alias::Value(value)) if self.reads_a_local(value) => {
                self.refuse_capture(&path.head);
                None
            }
            Some(Alias::Value(value)) => {
                let value = value.clone();
                self.spend(value.size(), path.head.site).then_some(value.kind)
            }
            _ if self.is_the_word_accepting(name) => Some(TermKind::Accepting),
            _ => self.resolve(&Namespace::Value, path, Indices::MayVary).map(Named::into),
        }
    }

    fn is_the_word_accepting(&self, name: &str) -> bool {
        name == ACCEPTING && self.constants.kind(name).is_none() && self.own(name).is_none()
    }

    fn item_of_container(&mut self, path: &Path) -> TermKind {
        let container = self.term(&path.head.clone().into());
        let item = |outer: Term, index: &Term| Term {
            kind: TermKind::operation(Operator::Item, vec![outer, self.term(index)]),
            site: path.head.site,
        };
        path.indices().fold(container, item).kind
    }

    /// The value of an index that a family or a loop has bound.
    pub(super) fn bound(&self, name: &str) -> Option<&Number> {
        self.indices.iter().rfind(|(bound, _)| bound == name).map(|(_, index)| index)
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        (head, body): &(Loop, Term),
        site: Site,
    ) -> TermKind {
        let mut terms = Vec::new();
        self.rounds(head, &mut |this| terms.push(this.term(body)));
        match quantifier {
            Quantifier::All | Quantifier::Any if terms.is_empty() => {
                TermKind::Bool(quantifier == Quantifier::All)
            }
            Quantifier::All => TermKind::All(terms),
            Quantifier::Any => TermKind::Any(terms),
            Quantifier::Sum => {
                let zero = Term { kind: TermKind::Number(Number::ZERO), site };
                let summands = terms.into_iter().map(|term| (Arithmetic::Add, term));
                TermKind::Chain(zero.into(), summands.collect())
            }
        }
    }

    /// Whether only a run, or the whole check, can tell the value of a term that is yet to be
    /// expanded. Values from Rust count if `given` is set.
    pub(super) fn varies(&self, term: &Term, given: bool) -> bool {
        match &term.kind {
            TermKind::Path(path) if self.name_varies(path, given) => true,
            TermKind::At(_) | TermKind::Accepting | TermKind::Call(_) => true,
            TermKind::Given(_) => given,
            TermKind::Quantified(_, parts) => self.varies(&parts.1, given),
            _ => term.operands().into_iter().any(|operand| self.varies(operand, given)),
        }
    }

    fn name_varies(&self, path: &Path, given: bool) -> bool {
        let name = match self.alias(&path.head.name) {
            _ if path.segments().1.is_some() || self.locals.contains(&path.head.name) => {
                return true;
            }
            Some(Alias::Value(value)) => return self.constants.is_late(value, given),
            Some(Alias::Name(name, _)) => name,
            None => &path.head.name,
        };
        self.is_the_word_accepting(name)
            || self.own(name).is_some()
            || self.constants.varies(name, given)
    }

    /// The value of an index, or of an end of a range of indices.
    pub(super) fn integer(&mut self, term: &Term) -> Option<i64> {
        const WHAT: &str = "an index or a size";
        let value = self.constant(term, |this, term| match &term.kind {
            TermKind::Number(value) => Ok(value.clone()),
            _ if this.language.has_static_indices => this.constants.exact(term, WHAT),
            _ => this.constants.number(term, WHAT),
        })?;
        if value.to_i64().is_none() {
            self.faults
                .error(term.site, format!("{WHAT} must be an integer of 64 bits, not {value}"));
        }
        value.to_i64()
    }

    /// Whether the condition of an `if` holds.
    pub(super) fn holds(&mut self, term: &Term) -> bool {
        self.constant(term, |this, term| this.constants.holds(term, "an `if`")).unwrap_or(false)
    }

    fn reads_a_local(&self, term: &Term) -> bool {
        !self.locals.is_empty()
            && term.has(&|part| part.as_name().is_some_and(|name| self.locals.contains(name)))
    }

    fn constant<T>(
        &mut self,
        written: &Term,
        evaluate: impl FnOnce(&Self, &Term) -> Result<T, Vec<Diagnostic>>,
    ) -> Option<T> {
        // One failure is enough: the next member would repeat it, with its search for a near name.
        if self.faults.is_excused(written.site) {
            return None;
        }
        let term = self.term(written);
        let errors = if self.reads_a_local(&term) {
            vec![Diagnostic::error(
                written.site,
                "this must be a constant, but only a run can tell its value",
            )]
        } else {
            match evaluate(self, &term) {
                Ok(value) => return Some(value),
                Err(errors) => errors,
            }
        };
        errors.into_iter().for_each(|error| self.faults.add(error));
        self.faults.excuse(written.site);
        None
    }
}

impl From<Named> for TermKind {
    fn from(named: Named) -> TermKind {
        match named {
            Named::Path(path) => TermKind::Path(path),
            Named::Location(paths) => TermKind::At(paths.into()),
        }
    }
}
