//! A property as written, with its names resolved.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::assemble::unknown;
use super::parser::WrittenProperty;
use crate::check::{check_target, check_term};
use crate::draft::Diagnostic;
use crate::draft::allowance::spend_on_parts;
use crate::draft::{Ident, Path, Term};
use crate::formats::imi::warning;
use crate::network::{Id, IdVec, Linear, Name, Network, ParamId, Predicate};
use crate::number::Number;
use crate::property::{Formula, Operator, Pattern, Property};

/// For how many parts an edge of an observer counts, with its guard and its update.
const PARTS_OF_AN_EDGE: usize = 4;

pub(super) fn resolve(
    written: WrittenProperty,
    network: &Network,
    diagnostics: &mut Vec<Diagnostic>,
) -> Property {
    let WrittenProperty { targets, asked, param, projection, formula, pattern, around, .. } =
        written;
    let mut resolver = Resolver { network, diagnostics };
    let projection = projection.map(|idents| {
        idents.iter().filter_map(|ident| resolver.param(ident)).collect::<BTreeSet<_>>()
    });
    Property {
        targets: targets.iter().filter_map(|target| resolver.states(target)).collect(),
        param: param.and_then(|param| resolver.param(&param)),
        projection: projection.map(Vec::from_iter),
        formula: formula.and_then(|formula| resolver.formula(formula)),
        pattern: pattern.and_then(|pattern| resolver.pattern(pattern)),
        around: resolver.point(&around),
        ..asked
    }
}

/// Resolves the names of a property. Each method gives `None` where it has reported an error.
struct Resolver<'a> {
    network: &'a Network,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Resolver<'_> {
    fn reported<T>(&mut self, checked: Result<T, Vec<Diagnostic>>) -> Option<T> {
        checked.map_err(|faults| self.diagnostics.extend(faults)).ok()
    }

    fn states(&mut self, term: &Term) -> Option<Predicate> {
        self.reported(check_target(self.network, term))
    }

    fn bound(&mut self, term: &Term) -> Option<Linear> {
        self.reported(check_term(self.network, term, Some("a bound")))
    }

    fn named<I: Id>(&mut self, noun: &str, names: &IdVec<I, Name>, ident: &Ident) -> Option<I> {
        let found = names.ids().find(|id| names[*id] == ident.name);
        if found.is_none() {
            self.diagnostics.push(unknown(
                noun,
                ident,
                names.iter().map(Name::as_str),
                self.diagnostics.len(),
            ));
        }
        found
    }

    fn param(&mut self, path: &Path) -> Option<ParamId> {
        self.named("parameter", &self.network.params, &path.head)
    }

    fn formula(
        &mut self,
        Formula { operator, holding, interval }: Formula<Term, Term>,
    ) -> Option<Formula> {
        let site = holding.site;
        let holding = self.states(&holding)?;
        if matches!(operator, Operator::SomeUntil | Operator::SomeWeakUntil)
            && holding.as_test().is_none()
        {
            self.diagnostics.push(Diagnostic::error(
                site,
                "after `E`, this cannot compare a clock or a parameter",
            ));
        }
        let interval = interval
            .map(|end| end.and_then(|(comparison, bound)| Some((comparison, self.bound(&bound)?))));
        Some(Formula { operator, holding, interval })
    }

    fn pattern(&mut self, pattern: Pattern<Path, Term>) -> Option<Pattern> {
        let site = pattern.actions.first().map(Path::site).unwrap_or_default();
        let observer = spend_on_parts(PARTS_OF_AN_EDGE * pattern.actions.len(), site);
        observer.map_err(|fault| self.diagnostics.push(*fault)).ok()?;
        let bound = pattern.bound.as_ref().and_then(|bound| self.bound(bound));
        let actions = &self.network.actions;
        // A sequence may be long, so each of its actions is not searched for anew.
        let ids: FxHashMap<_, _> = actions.entries().map(|(id, name)| (name, id)).collect();
        let action = |Path { head: ident, .. }| {
            ids.get(&ident.name)
                .copied()
                .or_else(|| self.named("action", actions, &ident))
                .ok_or(())
        };
        let pattern = pattern.resolved(action, |_| bound.ok_or(())).ok()?;
        self.diagnostics
            .extend(pattern.fault(self.network).map(|fault| Diagnostic::error(site, fault)));
        if let Some(action) = pattern.action_in_both_roles() {
            let name = &self.network.actions[action];
            let text = format!(
                "this pattern names `{name}` twice; no occurrence counts as its own cause or reply"
            );
            self.diagnostics.push(warning(site, text));
        }
        Some(pattern)
    }

    /// A point is often shared by models that have made some of its parameters constants.
    fn point(&mut self, values: &[(Path, Term)]) -> Vec<(ParamId, Number)> {
        let mut point: Vec<(ParamId, Number)> = Vec::new();
        for (path, term) in values {
            let Ident { name, site } = &path.head;
            let Some(checked) = self.bound(term) else { continue };
            let Some(value) = checked.as_fixed().filter(|_| checked.weights.is_empty()) else {
                self.diagnostics
                    .push(Diagnostic::error(term.site, "a point gives each parameter a number"));
                continue;
            };
            if !self.network.params.contains(name) {
                let constant =
                    self.network.constants.iter().find(|constant| constant.name == *name);
                if constant.is_none_or(|constant| constant.value.as_number() != Some(value)) {
                    self.diagnostics.push(warning(
                        *site,
                        format!("`{name}` is no parameter, so this value has no effect"),
                    ));
                }
                continue;
            }
            let Some(param) = self.param(path) else { continue };
            if point.iter().any(|(own, earlier)| *own == param && earlier != value) {
                self.diagnostics
                    .push(Diagnostic::error(*site, format!("`{name}` is given two values")));
            }
            point.push((param, value.clone()));
        }
        point
    }
}
