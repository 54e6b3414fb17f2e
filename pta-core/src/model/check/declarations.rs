//! Declarations, goals and what holds at the start.

use rustc_hash::FxHashMap;

use super::numeric::Sort;
use super::scope::{Entry, Reads, Symbol};
use super::{Checker, MAX_DIMENSIONS};
use crate::model::draft::{Declaration, Draft, Ident, Item, Range, Site, Term, Type};
use crate::model::{
    Atom, AutomatonId, Comparison, Constant, Diagnostic, DiagnosticKind, Expr, Goal, Id, Linear,
    LocationId, Network, Real, Var, VarType,
};
use crate::number::Number;

impl<'a> Checker<'a> {
    /// Enters every name, so that the order of declarations matters as little as it can.
    pub(super) fn declare(&mut self, draft: &'a Draft, network: &mut Network) {
        let mut action_sites = Vec::new();
        for Declaration { ident, item } in &draft.declarations {
            let name = ident.name.clone();
            let symbol = match item {
                Item::Const(..) => Symbol::Pending("constant"),
                Item::Var(..) => Symbol::Pending("variable"),
                Item::Clock(_) => Symbol::Real(Real::Clock(network.clocks.push(name))),
                Item::Param(_) => Symbol::Real(Real::Param(network.params.push(name))),
                Item::Action => {
                    let id = network.actions.push(name);
                    action_sites.push(ident.site);
                    let first = *self.scope.actions.entry(&ident.name).or_insert(id);
                    if first != id {
                        self.duplicate("action", ident, action_sites[first.index()]);
                    }
                    continue;
                }
            };
            self.declare_value(ident, symbol);
            let dimensions = network.clocks.len() + network.params.len();
            if matches!(symbol, Symbol::Real(_)) && dimensions == MAX_DIMENSIONS + 1 {
                let message =
                    format!("a model may have at most {MAX_DIMENSIONS} clocks and parameters");
                let error = Diagnostic::new(DiagnosticKind::Limit, ident.site, message);
                self.report(error.with_help("reuse clocks, or turn parameters into constants"));
            }
        }
        for (ident, _) in &draft.goals {
            self.declare_value(ident, Symbol::Pending("goal"));
        }
        for (index, automaton) in draft.automata.iter().enumerate() {
            let id = AutomatonId::new(index);
            let first = *self.scope.automata.entry(&automaton.ident.name).or_insert(id);
            if first != id {
                self.duplicate(
                    "automaton",
                    &automaton.ident,
                    draft.automata[first.index()].ident.site,
                );
            }
            let mut locations = FxHashMap::default();
            locations.reserve(automaton.locations.len());
            for (index, location) in automaton.locations.iter().enumerate() {
                let at = LocationId::new(index);
                let first = *locations.entry(location.ident.name.as_str()).or_insert(at);
                if first != at {
                    let first = automaton.locations[first.index()].ident.site;
                    self.duplicate("location", &location.ident, first);
                }
                if location.accepting {
                    self.scope.accepting.push(Expr::At(id, at));
                }
            }
            self.scope.locations.push(locations);
        }
    }

    fn declare_value(&mut self, ident: &'a Ident, symbol: Symbol) {
        let Some(first) = self.scope.values.get_mut(ident.name.as_str()) else {
            self.scope.values.insert(&ident.name, Entry::new(symbol, Some(ident.site)));
            return;
        };
        // Either declaration may be the one that a use means.
        first.symbol = Symbol::Faulty;
        let first = first.site.unwrap_or_default();
        self.duplicate("name", ident, first);
    }

    fn duplicate(&mut self, noun: &str, ident: &Ident, first: Site) {
        let message = format!("the {noun} `{}` is declared twice", ident.name);
        let error = Diagnostic::new(DiagnosticKind::Duplicate, ident.site, message);
        self.report(
            error
                .with_related(first, "first declared here")
                .with_help("rename or remove one of the two"),
        );
    }

    /// Gives a pending name its meaning, or marks it as faulty.
    fn settle(&mut self, ident: &Ident, symbol: Option<Symbol>) {
        if let Some(entry) = self.scope.values.get_mut(ident.name.as_str())
            && matches!(entry.symbol, Symbol::Pending(_))
        {
            entry.symbol = symbol.unwrap_or(Symbol::Faulty);
        }
    }

    /// Checks the constants, then the other declarations, then the goals.
    pub(super) fn define(&mut self, draft: &Draft, network: &mut Network) {
        for Declaration { ident, item } in &draft.declarations {
            if let Item::Const(ty, term) = item {
                let constant = self.constant(ident, ty.as_ref(), term);
                let symbol = Symbol::Constant(self.scope.constants.len());
                self.settle(ident, constant.is_some().then_some(symbol));
                self.scope.constants.extend(constant);
            }
        }
        network.constants = self.scope.constants.clone();

        let (mut clocks, mut params) = (network.clocks.ids(), network.params.ids());
        for Declaration { ident, item } in &draft.declarations {
            let (real, range, default) = match item {
                Item::Clock(range) => (clocks.next().map(Real::Clock), range, Comparison::Eq),
                Item::Param(range) => (params.next().map(Real::Param), range, Comparison::Ge),
                Item::Var(ty, initial) => {
                    let var = self.var(ident, ty, initial.as_ref());
                    let ty = var.ty;
                    self.settle(ident, Some(Symbol::Var(network.vars.push(var), ty)));
                    continue;
                }
                Item::Const(..) | Item::Action => continue,
            };
            let bounds = match range {
                Some(range) => self.real_range(ident, range).unwrap_or_default(),
                None => vec![(default, Number::ZERO)],
            };
            network.initial.extend(bounds.into_iter().map(|(comparison, bound)| {
                let weights = real.map(|real| (real, Number::ONE)).into_iter().collect();
                Atom { term: Linear { weights, offset: Expr::Number(-bound) }, comparison }
            }));
        }

        for (ident, term) in &draft.goals {
            let predicate = self.predicate(term, Reads::Anything);
            let symbol = Symbol::Goal(self.scope.goals.len());
            self.settle(ident, predicate.is_some().then_some(symbol));
            self.scope.goals.extend(predicate.clone());
            network
                .goals
                .extend(predicate.map(|predicate| Goal { name: ident.name.clone(), predicate }));
        }
    }

    pub(super) fn constant(
        &mut self,
        ident: &Ident,
        ty: Option<&Type>,
        term: &Term,
    ) -> Option<Constant> {
        let reads = Reads::Constants("a constant");
        let (ty, value) = match ty {
            Some(ty) => {
                let ty = self.var_type(ident, ty)?;
                let value = self.value_for((&ident.name, ty), term, reads)?;
                self.admitted(ident, ty, value.as_number(), term.site)?;
                (Some(ty), value)
            }
            None if self.is_boolean(term) == Some(true) => (None, self.test(term, reads)?),
            None => {
                let sum = self.exact(term, reads)?;
                ((sum.sort == Sort::Integer).then_some(VarType::Int), sum.into_linear().offset)
            }
        };
        Some(Constant { name: ident.name.clone(), ty, value })
    }

    fn var(&mut self, ident: &Ident, ty: &Type, initial: Option<&Term>) -> Var {
        // With a faulty range the variable is still an integer, and its uses can be checked.
        let ty = self.var_type(ident, ty).unwrap_or(VarType::Int);
        let value = initial.map_or(Some(Expr::Number(Number::ZERO)), |term| {
            self.value_for((&ident.name, ty), term, Reads::Constants("an initial value"))
        });
        let value = value.and_then(|value| value.value(&Default::default()).ok());
        self.admitted(ident, ty, value.as_ref(), initial.map_or(ident.site, |term| term.site));
        Var { name: ident.name.clone(), ty, initial: value.unwrap_or(Number::ZERO) }
    }

    fn admitted(
        &mut self,
        ident: &Ident,
        ty: VarType,
        value: Option<&Number>,
        site: Site,
    ) -> Option<()> {
        let Some((value, (min, max))) = value.filter(|value| !ty.admits(value)).zip(ty.range())
        else {
            return Some(());
        };
        let message =
            format!("`{}` starts at {value}, outside its range of {min} to {max}", ident.name);
        let help = "give it a value within the range, or widen the range";
        self.fail(DiagnosticKind::OutOfRange, site, message, help)
    }

    fn var_type(&mut self, ident: &Ident, ty: &Type) -> Option<VarType> {
        let range = match ty {
            Type::Bool => return Some(VarType::Bool),
            Type::Int => return Some(VarType::Int),
            Type::Rational => return Some(VarType::Rational),
            Type::Bounded(range) => range,
        };
        let Some((start, end)) = range.start.as_ref().zip(range.end.as_ref()) else {
            let message = format!("the range of `{}` needs both ends", ident.name);
            let help = "give the least and the greatest value, or declare it as `int`";
            return self.fail(DiagnosticKind::Type, range.site, message, help);
        };
        let (min, end) = (self.integer_bound(ident, start), self.integer_bound(ident, end));
        let (min, end) = (min?, end?);
        if min > end || (min == end && !range.inclusive) {
            return self.empty_range(ident, range, [min.into(), end.into()]);
        }
        Some(VarType::Bounded { min, max: end - i64::from(!range.inclusive) })
    }

    fn integer_bound(&mut self, ident: &Ident, term: &Term) -> Option<i64> {
        let bound =
            self.value_for((&ident.name, VarType::Int), term, Reads::Constants("a range"))?;
        bound.as_number()?.to_i64().or_else(|| {
            let message = "the ends of an integer's range are limited to 64 bits";
            self.fail(DiagnosticKind::Limit, term.site, message, "use a narrower range")
        })
    }

    fn real_range(&mut self, ident: &Ident, range: &Range) -> Option<Vec<(Comparison, Number)>> {
        let [start, end] = [&range.start, &range.end].map(|end| match end {
            Some(term) => self.constant_number(term, "a range").map(Some),
            None => Some(None),
        });
        match (start?, end?) {
            (Some(start), Some(end)) if start == end && range.inclusive => {
                Some(vec![(Comparison::Eq, start)])
            }
            (Some(start), Some(end)) if start >= end => {
                self.empty_range(ident, range, [start, end])
            }
            (start, end) => {
                let below = if range.inclusive { Comparison::Le } else { Comparison::Lt };
                let bounds = [start.map(|it| (Comparison::Ge, it)), end.map(|it| (below, it))];
                Some(bounds.into_iter().flatten().collect())
            }
        }
    }

    fn empty_range<T>(
        &mut self,
        ident: &Ident,
        range: &Range,
        [start, end]: [Number; 2],
    ) -> Option<T> {
        let help = if start == end {
            format!("`..` leaves out the end; write `{start}..={end}` to include it")
        } else {
            format!("it runs from {start} to {end}; put the lesser end first")
        };
        let message = format!("the range of `{}` is empty", ident.name);
        self.fail(DiagnosticKind::Empty, range.site, message, help)
    }

    /// Adds the assumptions to the start. Variables in them stand for their initial values.
    pub(super) fn assumptions(&mut self, draft: &Draft, network: &mut Network) {
        // To bound a clock or a parameter at the start is not yet to use it.
        let entries = self.scope.values.clone();
        let start = network.start();
        for term in &draft.assumptions {
            let help = "join constraints with `&&` only, and ask one question for each alternative";
            let Some(case) = self.convex(term, "an assumption", help) else { continue };
            let discrete = case.tests.iter().any(|test| *test != Expr::Bool(false))
                || case.atoms.iter().any(|atom| atom.term.offset.as_number().is_none());
            if discrete && self.failed {
                continue;
            }
            if self.computed(Expr::All(case.tests).holds(&start), term.site) == Some(false) {
                let message = "this assumption is false, so the model cannot start";
                let error = Diagnostic::new(DiagnosticKind::Empty, term.site, message);
                self.report(error.with_help("correct it, or the values that it speaks of"));
            }
            for mut atom in case.atoms {
                if let Some(value) = self.computed(atom.term.offset.value(&start), term.site) {
                    atom.term.offset = Expr::Number(value);
                    network.initial.push(atom);
                }
            }
        }
        self.scope.values = entries;
    }
}
