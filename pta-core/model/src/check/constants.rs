//! The values of constant terms, for a front end that needs them before it has a whole draft.

use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::{Entry, NameKind, Reads, Symbol};
use super::sum::Sort;
use crate::draft::visit::replace_names;
use crate::draft::{Declaration, Diagnostic, Draft, Ident, Item, Term, TermKind, Type};
use crate::network::{Constant, Expr, Name, Network, Unit, VarType};
use crate::number::Number;

/// The constants defined so far. Expanded terms over them have the values that the check would give
/// them.
#[derive(Default)]
pub struct Constants {
    /// `None` where the definition is at fault.
    defined: FxHashMap<Name, Option<Constant>>,
    /// What each name or family of the model is.
    announced: FxHashMap<Name, NameKind>,
    /// The constants whose values only the whole check, or the program, can tell; and their
    /// families.
    late: FxHashMap<Name, Symbol>,
    /// What 1 means as a time.
    unit: Option<Unit>,
}

impl Constants {
    /// No constants yet, in a model with this unit of time.
    pub fn new(unit: Option<Unit>) -> Constants {
        Constants { unit, ..Constants::default() }
    }

    /// The constants of a network.
    pub fn of_network(network: &Network) -> Constants {
        let defined = network
            .constants
            .iter()
            .map(|constant| (constant.name.clone(), Some(constant.clone())));
        Constants { defined: defined.collect(), ..Constants::new(network.unit) }
    }

    /// The constants of an expanded draft.
    pub fn of_draft(draft: &Draft) -> Constants {
        let mut constants = Constants::new(draft.unit);
        for Declaration { ident, item, .. } in &draft.declarations {
            if let Item::Const(ty, value) = item {
                constants.define(&ident.name, ident, ty.as_ref(), value);
            }
        }
        constants
    }

    /// Makes a name or a family known, without a value.
    pub fn announce(&mut self, name: Name, kind: NameKind) {
        self.announced.insert(name, kind);
    }

    /// Makes a constant known whose value only the whole check can tell.
    pub fn announce_computed(&mut self, name: Name) {
        self.late.insert(name, Symbol::Pending(NameKind::ComputedConstant));
    }

    /// What a name or a family was announced as.
    pub fn kind(&self, name: &str) -> Option<NameKind> {
        self.announced.get(name).copied()
    }

    /// Whether a name or a family stands for something whose value is not known here, though an
    /// index may read it. One that the program gives counts only if `given` is set.
    pub fn varies(&self, name: &str, given: bool) -> bool {
        matches!(
            self.kind(name),
            Some(NameKind::Var | NameKind::Goal | NameKind::Clock | NameKind::Param)
        ) || self.late.get(name).is_some_and(|symbol| given || !matches!(symbol, Symbol::Unknown))
    }

    /// Whether the value of a term is not known here. One that the program gives counts only if
    /// `given` is set.
    pub fn is_late(&self, term: &Term, given: bool) -> bool {
        term.has(&|part| match &part.kind {
            TermKind::Path(path) => !path.steps.is_empty() || self.varies(&path.head.name, given),
            TermKind::Given(_) => given,
            kind => matches!(kind, TermKind::Call(_) | TermKind::At(_)),
        })
    }

    fn lateness(&self, term: &Term) -> Option<Symbol> {
        match &term.kind {
            TermKind::Given(_) => Some(Symbol::Unknown),
            TermKind::Call(_) | TermKind::At(_) => {
                Some(Symbol::Pending(NameKind::ComputedConstant))
            }
            _ if let Some(name) = term.as_name() => self.late.get(name).copied(),
            _ => term.operands().into_iter().find_map(|operand| self.lateness(operand)),
        }
    }

    /// Defines a constant of a `family`, which may be itself. Any fault in it is left for the check
    /// to report.
    pub fn define(&mut self, family: &Name, ident: &Ident, ty: Option<&Type>, term: &Term) {
        let constant = self.checker(term).constant(ident, ty, term);
        if let Some(symbol) = self.lateness(term) {
            self.late.insert(ident.name.clone(), symbol);
            let of_family = self.late.entry(family.clone()).or_insert(symbol);
            if matches!(of_family, Symbol::Unknown) {
                *of_family = symbol;
            }
        }
        self.defined.entry(ident.name.clone()).or_insert(constant);
    }

    /// Puts plain numbers, which divide exactly, in the place of `int` constants.
    pub fn make_exact(&self, term: &mut Term) {
        replace_names(term, &|name, _| {
            let constant = self
                .defined
                .get(name)?
                .as_ref()
                .filter(|constant| constant.ty == Some(VarType::Int))?;
            constant.value.as_number().cloned().map(TermKind::Number)
        });
    }

    /// The value of a term where an integer is wanted, so that `/` rounds. `what` names the term.
    pub fn number(&self, term: &Term, what: &'static str) -> Result<Number, Vec<Diagnostic>> {
        let mut checker = self.checker(term);
        let terms = std::slice::from_ref(term);
        let context = checker.context(terms, Sort::Integer, Reads::Constants(what));
        let value = checker.numeric(term, context).and_then(|sum| sum.as_constant().cloned());
        value.ok_or_else(|| checker.finish())
    }

    /// The value of a term in which nothing is rounded.
    pub fn exact(&self, term: &Term, what: &'static str) -> Result<Number, Vec<Diagnostic>> {
        let mut term = term.clone();
        self.make_exact(&mut term);
        let mut checker = self.checker(&term);
        checker.constant_number(&term, what).ok_or_else(|| checker.finish())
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

        let mut pending = vec![term];
        let mut misspelt = false;
        while let Some(term) = pending.pop() {
            match term.as_name() {
                Some(name) => {
                    let symbol = match (self.defined.get(name), self.announced.get(name)) {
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
                None => pending.extend(term.operands()),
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
