//! The values of constant terms, for a front end that needs them before it has a whole draft.

use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::{Entry, NameKind, Reads, Symbol, family_of};
use super::sum::Sort;
use crate::draft::{Diagnostic, Ident, Term, TermKind, Type};
use crate::network::{Constant, Expr, Name, Network, Unit, VarType};
use crate::number::Number;

/// The constants defined so far. Terms over them have the values that the check would give them.
#[derive(Default)]
pub struct Constants {
    /// `None` where the definition is at fault.
    defined: FxHashMap<Name, Option<Constant>>,
    /// What each name or family of the model is.
    announced: FxHashMap<Name, NameKind>,
    /// The constants whose values only the whole check, or the program, can tell.
    late: FxHashMap<Name, Symbol>,
    /// What 1 means as a time.
    pub unit: Option<Unit>,
}

impl Constants {
    /// The constants of a network.
    pub fn of(network: &Network) -> Constants {
        let defined = network.constants.iter().map(|it| (it.name.clone(), Some(it.clone())));
        Constants { defined: defined.collect(), ..Constants::default() }
    }

    /// Makes a name or a family known, without a value.
    pub fn announce(&mut self, name: Name, kind: NameKind) {
        self.announced.insert(name, kind);
    }

    /// Whether a name or a family stands for something whose value is not known here, though an
    /// index may read it. One that the program gives counts only if `given` is set.
    pub fn varies(&self, name: &str, given: bool) -> bool {
        let is_late = |(own, symbol): (&Name, &Symbol)| {
            family_of(own) == name && (given || !matches!(symbol, Symbol::Unknown))
        };
        matches!(
            self.announced.get(name),
            Some(NameKind::Var | NameKind::Goal | NameKind::Clock | NameKind::Param)
        ) || self.late.iter().any(is_late)
    }

    /// Whether only the whole check can tell the value of a constant term or, with `given`, only the program.
    pub fn is_late(&self, term: &Term, given: bool) -> bool {
        self.lateness(term).is_some_and(|symbol| given || !matches!(symbol, Symbol::Unknown))
    }

    fn lateness(&self, term: &Term) -> Option<Symbol> {
        match &term.kind {
            TermKind::Given(_) => Some(Symbol::Unknown),
            TermKind::Call(_) | TermKind::At(_) => {
                Some(Symbol::Pending(NameKind::ComputedConstant))
            }
            TermKind::Name(name) => self.late.get(name).copied(),
            _ => term.operands().into_iter().find_map(|operand| self.lateness(operand)),
        }
    }

    /// Whether a name or a family was announced.
    pub fn knows(&self, name: &str) -> bool {
        self.announced.contains_key(name)
    }

    /// Defines a constant. Any fault in it is left for the check to report.
    pub fn define(&mut self, ident: &Ident, ty: Option<&Type>, term: &Term) {
        let constant = self.checker(term).constant(ident, ty, term);
        if let Some(symbol) = self.lateness(term) {
            self.late.insert(ident.name.clone(), symbol);
        }

        self.defined.entry(ident.name.clone()).or_insert(constant);
    }

    /// The value of a constant whose type is `int`.
    pub fn integer(&self, name: &str) -> Option<&Number> {
        let constant = self.defined.get(name)?.as_ref()?;
        constant.value.as_number().filter(|_| constant.ty == Some(VarType::Int))
    }

    /// The value of a term where an integer is wanted, so that `/` rounds. `what` names the term.
    pub fn number(&self, term: &Term, what: &'static str) -> Result<Number, Vec<Diagnostic>> {
        let mut checker = self.checker(term);
        let terms = std::slice::from_ref(term);
        let context = checker.context(terms, Sort::Integer, Reads::Constants(what));
        let value = checker.numeric(term, context).and_then(|sum| sum.as_constant().cloned());
        value.ok_or_else(|| checker.finish())
    }

    /// The value of a term in which nothing is rounded but the quotients of `int` constants.
    pub fn exact(&self, term: &Term, what: &'static str) -> Result<Number, Vec<Diagnostic>> {
        let mut checker = self.checker(term);
        checker.constant_number(term, what).ok_or_else(|| checker.finish())
    }

    /// Whether a condition holds. `what` names it.
    pub fn holds(&self, term: &Term, what: &'static str) -> Result<bool, Vec<Diagnostic>> {
        let mut checker = self.checker(term);
        let value = checker.test(term, Reads::Constants(what));
        value.map(|value| value == Expr::Bool(true)).ok_or_else(|| checker.finish())
    }

    /// A checker that knows just the names in `term`, so that its cost follows the term's size.
    fn checker<'a>(&'a self, term: &'a Term) -> Checker<'a> {
        let mut checker = Checker::default();
        let scope = &mut checker.scope;
        scope.unit = self.unit;

        let (mut pending, mut misspelt) = (vec![term], false);
        while let Some(term) = pending.pop() {
            match &term.kind {
                TermKind::Name(name) => {
                    let symbol = match (self.defined.get(name), self.announced.get(family_of(name)))
                    {
                        _ if let Some(symbol) = self.late.get(name) => *symbol,
                        (Some(Some(constant)), _) => {
                            scope.constants.push(constant.clone());
                            Symbol::Constant(scope.constants.len() - 1)
                        }
                        (Some(None), _) => Symbol::Faulty,
                        (None, Some(kind)) => Symbol::Pending(*kind),
                        (None, None) => {
                            misspelt = true;
                            continue;
                        }
                    };
                    scope.values.insert(name.as_str().into(), Entry::new(symbol, None));
                }
                _ => pending.extend(term.operands()),
            }
        }
        if misspelt {
            for name in self.announced.keys() {
                scope
                    .values
                    .entry(name.as_str().into())
                    .or_insert(Entry::new(Symbol::Faulty, None));
            }
        }
        checker
    }
}
