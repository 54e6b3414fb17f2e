//! Looking a name up, and what to say when it stands for nothing or may not be used.

use std::borrow::Borrow;

use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::{Entry, NameKind, Reads, Scope, Symbol};
use crate::draft::{Diagnostic, DiagnosticKind, Ident, Path, Site, suggestion};
use crate::network::{ActionId, AutomatonId, Expr, LocationId, Real, Wording};

/// Bounds the letters compared in search of suggestions, so that a flood of errors stays fast.
const MAX_SUGGESTION_WORK: usize = 2_000_000;

impl Scope<'_> {
    /// What `name` is in a namespace other than that of values.
    fn other_meaning(&self, name: &str) -> Option<String> {
        if self.actions.contains_key(name) {
            return Some(format!("`{name}` is an action, which has no value"));
        }
        if self.automata.contains_key(name) {
            return Some(format!("`{name}` is an automaton: test one of its locations"));
        }
        let owners = self.automata.iter().filter(|(_, id)| self.locations[**id].contains_key(name));
        let (owner, _) = owners.min_by_key(|(_, id)| **id)?;
        Some(format!("`{name}` is a location of `{owner}`: name the automaton with it"))
    }
}

/// The error for a name that is not among `known`. `work` counts the cost of suggestions.
#[cold]
fn unknown<K: Borrow<str> + Eq + std::hash::Hash, T>(
    (name, site): (&str, Site),
    known: &FxHashMap<K, T>,
    work: &mut usize,
    message: String,
) -> Diagnostic {
    let error = Diagnostic::new(DiagnosticKind::UnknownName, site, message);
    if *work > MAX_SUGGESTION_WORK {
        return error;
    }
    *work += known.len() * name.len().max(1);
    Diagnostic { help: suggestion(name, known.keys().map(Borrow::borrow)), ..error }
}

impl Checker<'_> {
    fn report_unknown<T>(&mut self, mut error: Diagnostic, help: &str) -> Option<T> {
        error.help.get_or_insert_with(|| help.into());
        self.report(error);
        None
    }

    pub(super) fn unknown_value<T>(&mut self, name: &str, site: Site) -> Option<T> {
        let scope = &mut self.scope;
        let message = format!("unknown name `{name}`");
        let mut error = unknown((name, site), &scope.values, &mut scope.suggestion_work, message);
        if scope.suggestion_work <= MAX_SUGGESTION_WORK {
            scope.suggestion_work += scope.automata.len();
            error.help = scope.other_meaning(name).or(error.help);
        }
        self.report_unknown(error, "declare it as a clock, parameter, variable or constant")
    }

    /// What a name in an expression stands for, if the expression may read it.
    pub(super) fn read(&mut self, name: &str, site: Site, reads: Reads) -> Option<Symbol> {
        let local =
            self.scope.locals.iter().rfind(|local| local.name == name).map(|local| local.symbol);
        let Some(symbol) = local.or_else(|| {
            self.scope.values.get_mut(name).map(|entry| {
                entry.read = true;
                entry.symbol
            })
        }) else {
            return self.unknown_value(name, site);
        };
        let noun = symbol.noun();
        match (symbol, reads) {
            (Symbol::Faulty, _) => self.skip(),
            (Symbol::Constant(_), _) => Some(symbol),
            (Symbol::Unknown, Reads::Constants(what)) => self.not_before_the_run(what, site),
            (Symbol::Unknown, _) => Some(symbol),
            (_, Reads::Constants(what) | Reads::Given(what)) if !matches!(symbol, Symbol::Pending(NameKind::Constant)) => self.fail(
                DiagnosticKind::NotConstant,
                site,
                format!("{what} cannot depend on the {noun} `{name}`"),
                "use only numbers and constants here",
            ),
            (Symbol::Pending(_), _) => self.fail(
                DiagnosticKind::UnknownName,
                site,
                format!("the {noun} `{name}` is used before it is defined"),
                format!("a {noun} may use only those declared before it"),
            ),
            (Symbol::Real(Real::Param(_)), Reads::Params(_)) => Some(symbol),
            (_, Reads::Params(what)) => self.fail(
                DiagnosticKind::NotConstant,
                site,
                format!("{what} cannot depend on the {noun} `{name}`"),
                "use only parameters, numbers and constants here",
            ),
            (Symbol::Goal(at), Reads::Discrete(what)) if self.scope.goals[at].as_test().is_none() => self.fail(
                DiagnosticKind::NotDiscrete,
                site,
                format!("{what} cannot depend on the goal `{name}`, which compares clocks or parameters"),
                "use only locations, variables and constants here",
            ),
            (Symbol::Real(_), Reads::Discrete(what)) => self.fail(
                DiagnosticKind::NotDiscrete,
                site,
                format!("{what} cannot depend on the {noun} `{name}`"),
                format!(
                    "use only locations, variables and constants here; \
                     test `{name}` in the guard of an edge"
                ),
            ),
            _ => Some(symbol),
        }
    }

    pub(super) fn not_before_the_run<T>(&mut self, what: &str, site: Site) -> Option<T> {
        let message = format!("{what} cannot be a value from Rust");
        let help = "that is read only when the model is made, and the compiler's checks depend on this; \
                    write the number in the model";
        self.fail(DiagnosticKind::NotConstant, site, message, help)
    }

    /// What the name on the left of an assignment or a rate stands for.
    pub(super) fn write(&mut self, ident: &Ident) -> Option<Entry> {
        let Some(entry) = self.scope.values.get_mut(ident.name.as_str()) else {
            return self.unknown_value(&ident.name, ident.site);
        };
        entry.written = true;
        if matches!(entry.symbol, Symbol::Faulty) { self.skip() } else { Some(*entry) }
    }

    pub(super) fn action(&mut self, Ident { name, site }: &Ident) -> Option<ActionId> {
        let Scope { actions, suggestion_work, .. } = &mut self.scope;
        if let Some(action) = actions.get(name.as_str()) {
            return Some(*action);
        }
        let message = format!("unknown action `{name}`");
        let error = unknown((name, *site), actions, suggestion_work, message);
        let help = match self.scope.language.wording {
            Wording::Imitator => "list it under the automaton's `actions` or `synclabs`",
            Wording::Pta => "declare it as an action",
        };
        self.report_unknown(error, help)
    }

    pub(super) fn location(
        &mut self,
        (automaton, owner): (AutomatonId, &str),
        Ident { name, site }: &Ident,
    ) -> Option<LocationId> {
        if let Some(location) = self.scope.locations[automaton].get(name.as_str()) {
            return Some(*location);
        }
        let message =
            format!("automaton `{}` has no location `{name}`", self.scope.family_of(owner));
        let Scope { locations, suggestion_work, .. } = &mut self.scope;
        let error = unknown((name, *site), &locations[automaton], suggestion_work, message);
        self.report_unknown(error, "declare the location in that automaton")
    }

    pub(super) fn location_test(&mut self, paths: &[Path; 2]) -> Option<Expr> {
        let [owner, location] = paths.each_ref().map(|path| &path.head);
        let Scope { automata, suggestion_work, .. } = &mut self.scope;
        let Some(&automaton) = automata.get(owner.name.as_str()) else {
            let message = format!("unknown automaton `{}`", owner.name);
            let error = unknown((&owner.name, owner.site), automata, suggestion_work, message);
            return self.report_unknown(error, "name one of the model's automata");
        };
        Some(Expr::At(automaton, self.location((automaton, &owner.name), location)?))
    }
}
