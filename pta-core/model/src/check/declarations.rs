//! Declarations, goals and what holds at the start.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::scope::{Definition, Entry, NameKind, Reads, Symbol};
use super::sum::Sort;
use super::{Checker, MAX_DIMENSIONS};
use crate::draft::{
    self, Declaration, Diagnostic, DiagnosticKind, Draft, Ident, Item, Range, Site, Term, Type,
    allowance,
};
use crate::network::value::{MAX_INITIAL_ITEMS, Value};
use crate::network::{
    Atom, AutomatonId, Comparison, Constant, EvalError, Expr, Goal, Id, Linear, LocationId,
    Namespace, Network, Real, Var, VarType,
};
use crate::number::Number;

impl<'a> Checker<'a> {
    /// Enters every name, so that the order of declarations matters as little as it can.
    pub(super) fn declare(&mut self, draft: &'a Draft, network: &mut Network) {
        let mut action_sites = Vec::new();
        for Declaration { ident, item, .. } in &draft.declarations {
            let name = ident.name.clone();
            let symbol = match item {
                Item::Const(..) => Symbol::Pending(NameKind::Constant),
                Item::Var(..) => Symbol::Pending(NameKind::Var),
                Item::Queue(..) => Symbol::Pending(NameKind::Queue),
                Item::Enum(variants) => self.enumeration(ident, variants),
                Item::Function(function) => {
                    self.scope.functions.push(Definition::Unchecked(ident, function));
                    Symbol::Function(self.scope.functions.len() - 1)
                }
                Item::Clock(_) => Symbol::Real(Real::Clock(network.clocks.push(name))),
                Item::Param(..) => Symbol::Real(Real::Param(network.params.push(name))),
                Item::Action(kind) => {
                    self.scope.action_kinds.push(*kind);
                    let id = network.actions.push(name);
                    action_sites.push(ident.site);
                    let first = *self.scope.actions.entry(&ident.name).or_insert(id);
                    if first != id {
                        self.duplicate("action", ident, action_sites[first.index()]);
                    }
                    continue;
                }
            };
            self.declare_value(ident.name.as_str().into(), ident.site, symbol);
            let dimensions = network.clocks.len() + network.params.len();
            if matches!(symbol, Symbol::Real(_)) && dimensions == MAX_DIMENSIONS + 1 {
                let message =
                    format!("a model may have at most {MAX_DIMENSIONS} clocks and parameters");
                let error = Diagnostic::new(DiagnosticKind::Limit, ident.site, message);
                self.report(error.with_help("reuse clocks, or turn parameters into constants"));
            }
        }
        for draft::Goal { ident, .. } in &draft.goals {
            self.declare_value(
                ident.name.as_str().into(),
                ident.site,
                Symbol::Pending(NameKind::Goal),
            );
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
        for family in
            draft.families.iter().filter(|family| family.namespace == Namespace::Automaton)
        {
            let members = family
                .members
                .iter()
                .map(|indices| draft.language.member_names.of(&family.name, indices));
            self.scope.families.extend(members.map(|member| (member, family.name.as_str())));
        }
        network.enums = self.scope.enums.clone();
        network.action_kinds = self.scope.action_kinds.clone();
    }

    pub(super) fn declare_value(&mut self, name: Cow<'a, str>, site: Site, symbol: Symbol) {
        let Some(first) = self.scope.values.get_mut(&*name) else {
            self.scope.values.insert(name, Entry::new(symbol, Some(site)));
            return;
        };
        // Either declaration may be the one that a use means.
        first.symbol = Symbol::Faulty;
        let first = first.site.unwrap_or_default();
        self.duplicate("name", &Ident { name: name.as_ref().into(), site }, first);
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
        for Declaration { ident, item, .. } in &draft.declarations {
            if let Item::Const(ty, term) = item {
                let constant = self.constant(ident, ty.as_ref(), term);
                let symbol = match constant {
                    Some(constant) if self.is_unknown(&constant.value) => Some(Symbol::Unknown),
                    Some(constant) => {
                        self.scope.constants.push(constant);
                        Some(Symbol::Constant(self.scope.constants.len() - 1))
                    }
                    None => None,
                };
                self.settle(ident, symbol);
            }
        }
        network.constants = self.scope.constants.clone();

        let (mut clocks, mut params) = (network.clocks.ids(), network.params.ids());
        for Declaration { ident, item, .. } in &draft.declarations {
            let (real, range, default) = match item {
                Item::Clock(range) => (clocks.next().map(Real::Clock), range, Comparison::Eq),
                Item::Param(range, _) => (params.next().map(Real::Param), range, Comparison::Ge),
                Item::Var(ty, initial) => {
                    let var = self.var(ident, ty, initial.as_ref());
                    let ty = var.ty;
                    self.settle(ident, Some(Symbol::Var(network.vars.push(var), ty)));
                    continue;
                }
                Item::Queue(ty, capacity) => {
                    let queue = self.queue(ident, ty, capacity, network);
                    self.settle(ident, queue);
                    continue;
                }
                Item::Const(..) | Item::Action(_) | Item::Enum(_) | Item::Function(_) => continue,
            };
            let bounds = match range {
                Some(range) => self.real_range(ident, range).unwrap_or_default(),
                None => vec![(default, Number::ZERO)],
            };
            network.initial.extend(bounds.into_iter().map(|(comparison, bound)| {
                let weights = real.map(|real| (real, Number::ONE)).into_iter().collect();
                Atom { term: Linear::plain(weights, Expr::Number(-bound)), comparison }
            }));
        }

        self.scope.var_count = network.vars.len();
        self.scope.unknown = self.scope.unknown.map(|_| Id::new(network.vars.len()));
        for (param, term) in &draft.settings {
            self.setting(&param.head, term, network);
        }

        for draft::Goal { ident, condition: term, .. } in &draft.goals {
            let predicate = self.predicate(term, Reads::Anything);
            let symbol = Symbol::Goal(self.scope.goals.len());
            self.settle(ident, predicate.is_some().then_some(symbol));
            self.scope.goals.extend(predicate.clone());
            network
                .goals
                .extend(predicate.map(|predicate| Goal { name: ident.name.clone(), predicate }));
        }
        for at in 0..self.scope.functions.len() {
            if let Definition::Checked { function, .. } = self.definition(at) {
                network.functions.push(function);
            }
        }
    }

    fn setting(&mut self, ident: &Ident, term: &Term, network: &mut Network) -> Option<()> {
        let value = self.given_number(term, "a setting")?;
        match self.scope.symbol(&ident.name) {
            Some(Symbol::Real(Real::Param(param))) => {
                network.settings.push((param, value.unwrap_or(Number::ZERO)))
            }
            Some(Symbol::Faulty) => {}
            Some(_) => self.fail(
                DiagnosticKind::Type,
                ident.site,
                format!("`{}` is no parameter", ident.name),
                "only a parameter has a setting",
            )?,
            None => self.unknown_value(&ident.name, ident.site)?,
        }
        Some(())
    }

    pub(super) fn constant(
        &mut self,
        ident: &Ident,
        ty: Option<&Type>,
        term: &Term,
    ) -> Option<Constant> {
        let reads = Reads::Given("a constant");
        let (ty, value) = match ty {
            Some(ty) => {
                let ty = self.var_type(ident, ty)?;
                let value = self.value_for((&ident.name, ty), term, reads)?;
                self.admitted(ident, ty, value.as_number(), term.site)?;
                (Some(ty), value)
            }
            None if self.is_boolean(term) == Some(true) => (None, self.test(term, reads)?),
            None => {
                let sum = self.scalar(term, self.context(&[], Sort::Literal, reads))?;
                let ty = match sum.sort {
                    Sort::Integer => Some(VarType::Int),
                    Sort::Opaque(ty) => Some(ty),
                    Sort::Literal | Sort::Fraction => None,
                };
                (ty, sum.into_linear().offset)
            }
        };
        let value = match ty {
            Some(VarType::Container(_)) => {
                Expr::Number(self.initial_value(ident, term.site, || value.closed_value())?)
            }
            _ => value,
        };
        Some(Constant { name: ident.name.clone(), ty, value })
    }

    fn var(&mut self, ident: &Ident, ty: &Type, initial: Option<&Term>) -> Var {
        // With a faulty range the variable is still an integer, and its uses can be checked.
        let ty = self.var_type(ident, ty).unwrap_or(VarType::Int);
        let site = initial.map_or(ident.site, |term| term.site);
        let value = match initial {
            None => self.initial_value(ident, site, || Ok(Value::default_of(ty))),
            Some(term) => self
                .value_for((&ident.name, ty), term, Reads::Given("an initial value"))
                .filter(|value| !self.is_unknown(value))
                .and_then(|value| self.initial_value(ident, site, || value.closed_value())),
        };
        self.admitted(ident, ty, value.as_ref(), site);
        Var { name: ident.name.clone(), ty, initial: value.unwrap_or(Number::ZERO) }
    }

    /// Works out what a variable or a constant starts with, and counts its items.
    fn initial_value(
        &mut self,
        ident: &Ident,
        site: Site,
        value: impl FnOnce() -> Result<Value, EvalError>,
    ) -> Option<Number> {
        if self.initial_items > MAX_INITIAL_ITEMS || self.is_out_of_memory {
            return self.skip();
        }
        let value = self.computed(value(), site)?;
        let size = self.computed(value.size(), site)?;
        self.initial_items += size;
        if self.initial_items > MAX_INITIAL_ITEMS {
            let message = format!(
                "with `{}`, the variables and constants hold more than the limit of {MAX_INITIAL_ITEMS} items together",
                ident.name
            );
            return self.fail(
                DiagnosticKind::Limit,
                ident.site,
                message,
                "use fewer or shorter arrays",
            );
        }
        self.spend(size, allowance::ITEM, ident.site)?;
        self.computed(value.into_number(), site)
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

    pub(super) fn var_type(&mut self, ident: &Ident, ty: &Type) -> Option<VarType> {
        let range = match ty {
            Type::Bool => return Some(VarType::Bool),
            Type::Int => return Some(VarType::Int),
            Type::Rational => return Some(VarType::Rational),
            Type::Library(ty) => return Some(*ty),
            Type::Named(name) => {
                return match self.scope.symbol(&name.name) {
                    Some(Symbol::Enum(ty)) => Some(ty),
                    Some(Symbol::Faulty) => self.skip(),
                    _ => {
                        let help = "a type is `bool`, `int`, `rational`, `queue<…>` or the name of an enum";
                        self.fail(
                            DiagnosticKind::UnknownName,
                            name.site,
                            format!("unknown type `{}`", name.name),
                            help,
                        )
                    }
                };
            }
            Type::Bounded(range) => range,
        };
        let Some((start, end)) = range.start.as_ref().zip(range.end.as_ref()) else {
            let message = format!("the range of `{}` needs both ends", ident.name);
            let help = "give the least and the greatest value, or declare it as `int`";
            return self.fail(DiagnosticKind::Type, range.site, message, help);
        };
        let (min, end) = (self.integer_bound(ident, start), self.integer_bound(ident, end));
        let (min, end) = (min?.unwrap_or(i64::MIN), end?.unwrap_or(i64::MAX));
        if min > end || (min == end && !range.inclusive) {
            return self.empty_range(ident, range, [min.into(), end.into()]);
        }
        Some(VarType::Bounded { min, max: end - i64::from(!range.inclusive) })
    }

    /// `Some(None)` until the program has given it.
    fn integer_bound(&mut self, ident: &Ident, term: &Term) -> Option<Option<i64>> {
        let bound = self.value_for((&ident.name, VarType::Int), term, Reads::Given("a range"))?;
        let Some(bound) = bound.as_number() else { return Some(None) };
        bound.to_i64().map(Some).or_else(|| {
            let message = "the ends of an integer's range are limited to 64 bits";
            self.fail(DiagnosticKind::Limit, term.site, message, "use a narrower range")
        })
    }

    fn real_range(&mut self, ident: &Ident, range: &Range) -> Option<Vec<(Comparison, Number)>> {
        let [start, end] = [&range.start, &range.end].map(|end| match end {
            Some(term) => self.given_number(term, "a range").map(Some),
            None => Some(None),
        });
        // Any values in order stand in for ends that the program has yet to give.
        let start = start?;
        let end = end?;
        let start = start.map(|start| {
            start.unwrap_or_else(|| end.clone().flatten().unwrap_or(Number::ZERO) - Number::ONE)
        });
        let end = end
            .map(|end| end.unwrap_or_else(|| start.clone().unwrap_or(Number::ZERO) + Number::ONE));
        match (start, end) {
            (Some(start), Some(end)) if start == end && range.inclusive => {
                Some(vec![(Comparison::Eq, start)])
            }
            (Some(start), Some(end)) if start >= end => {
                self.empty_range(ident, range, [start, end])
            }
            (start, end) => {
                let below = if range.inclusive { Comparison::Le } else { Comparison::Lt };
                let bounds =
                    [start.map(|start| (Comparison::Ge, start)), end.map(|end| (below, end))];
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
                || case.atoms.iter().any(|atom| atom.term.as_fixed().is_none());
            if (discrete && self.failed)
                || case.expressions().any(|expression| self.is_unknown(expression))
            {
                continue;
            }
            if self.computed(Expr::All(case.tests).holds(&start), term.site) == Some(false) {
                let message = "this assumption is false, so the model cannot start";
                let error = Diagnostic::new(DiagnosticKind::Empty, term.site, message);
                self.report(error.with_help("correct it, or the values that it speaks of"));
            }
            for mut atom in case.atoms {
                if let Some(value) = self.computed(atom.term.at(&start), term.site) {
                    let mut weights = value.weights.into_owned();
                    weights.sort();
                    if weights.is_empty() {
                        let help = "write its constant coefficients out";
                        self.fail::<()>(
                            DiagnosticKind::Empty,
                            term.site,
                            "at the start this has no clock or parameter",
                            help,
                        );
                        continue;
                    }
                    atom.term = Linear::plain(weights, Expr::Number(value.offset));
                    network.initial.push(atom);
                }
            }
        }
        self.scope.values = entries;
    }
}
