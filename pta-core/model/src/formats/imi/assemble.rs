//! From a parsed file to a draft: actions get their declarations, and `init` is dealt out to
//! automata, variables and assumptions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lenience::drop_repeats;
use super::parser::{File, Init};
use super::warning;
use crate::draft::Diagnostic;
use crate::draft::sources::Sources;
use crate::draft::visit::names_in;
use crate::draft::{Declaration, Draft, Ident, Item, Path, Term, TermKind, Type, suggestion};
use crate::network::{Comparison, Name};

pub(super) fn assemble(file: File, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Draft {
    let File { mut draft, init, controlled, .. } = file;
    drop_repeats(&mut draft.declarations, sources, diagnostics);
    let Init { locations, mut values, constraints } = init;
    place_automata(&mut draft, &locations, diagnostics);

    let declared = draft.declarations.iter().enumerate().rev();
    let index: FxHashMap<Name, usize> =
        declared.map(|(at, declaration)| (declaration.ident.name.clone(), at)).collect();
    let item = |name: &Name| index.get(name).map(|at| &draft.declarations[*at].item);
    for constraint in constraints {
        match as_initial_value(&constraint, item) {
            Some(value) => values.push(value),
            None => draft.assumptions.push(constraint),
        }
    }
    for (ident, value) in values {
        let item = index.get(&ident.name).map(|at| &mut draft.declarations[*at].item);
        match item {
            Some(Item::Var(_, initial @ None)) => *initial = Some(value),
            Some(Item::Var(_, Some(first))) if sources.same_text(first.site, value.site) => {}
            Some(Item::Var(_, Some(first))) => {
                let text = format!("`{}` is given two initial values", ident.name);
                diagnostics.push(
                    Diagnostic::error(value.site, text).with_related(first.site, "the first one"),
                );
            }
            Some(_) => {
                let text = format!("`{}` is not a discrete variable", ident.name);
                let help = "clocks and parameters are constrained under `continuous`";
                diagnostics.push(Diagnostic::error(ident.site, text).with_help(help));
            }
            None => {
                let known =
                    draft.declarations.iter().map(|declaration| declaration.ident.name.as_str());
                diagnostics.push(unknown("variable", &ident, known, diagnostics.len()));
            }
        }
    }
    warn_of_defaults(&draft, diagnostics);
    declare_actions(&mut draft);
    let actions: FxHashSet<_> = draft
        .declarations
        .iter()
        .filter(|declaration| !controlled.is_empty() && declaration.item.is_action())
        .map(|declaration| declaration.ident.name.as_str())
        .collect();
    for action in controlled
        .iter()
        .map(|path| &path.head)
        .filter(|ident| !actions.contains(ident.name.as_str()))
    {
        diagnostics.push(unknown("action", action, actions.iter().copied(), diagnostics.len()));
    }
    draft
}

/// The error for a name that nothing declares. After many others it is not shown, and goes
/// without the costly search for a likely spelling.
pub(super) fn unknown<'a>(
    what: &str,
    ident: &Ident,
    known: impl Iterator<Item = &'a str>,
    earlier: usize,
) -> Diagnostic {
    let help = (earlier < 100).then(|| suggestion(&ident.name, known)).flatten();
    Diagnostic { help, ..Diagnostic::error(ident.site, format!("unknown {what} `{}`", ident.name)) }
}

fn place_automata(draft: &mut Draft, locations: &[[Path; 2]], diagnostics: &mut Vec<Diagnostic>) {
    let automata = draft.automata.iter().enumerate().rev();
    let index: FxHashMap<_, _> =
        automata.map(|(at, automaton)| (automaton.ident.name.clone(), at)).collect();
    for [Path { head: automaton, .. }, location] in locations {
        let Some(at) = index.get(&automaton.name) else {
            let known = draft.automata.iter().map(|automaton| automaton.ident.name.as_str());
            diagnostics.push(unknown("automaton", automaton, known, diagnostics.len()));
            continue;
        };
        let initial = &mut draft.automata[*at].initial;
        if initial.first().is_none_or(|first| first.head.name != location.head.name) {
            initial.push(location.clone());
        }
    }
}

/// The variable and its value, if a constraint reads `n = constant`.
fn as_initial_value<'a>(
    constraint: &Term,
    item: impl Fn(&Name) -> Option<&'a Item>,
) -> Option<(Ident, Term)> {
    let TermKind::Compare(Comparison::Eq, sides) = &constraint.kind else { return None };
    [(&sides[0], &sides[1]), (&sides[1], &sides[0])].into_iter().find_map(|(var, value)| {
        let name = var.as_name()?;
        let mut is_value = matches!(item(name), Some(Item::Var(..)));
        names_in(value, &mut |name, _| {
            is_value &= matches!(item(name), None | Some(Item::Const(..)))
        });
        is_value.then(|| (Ident { name: name.clone(), site: var.site }, value.clone()))
    })
}

/// Warns of what `init` leaves out.
fn warn_of_defaults(draft: &Draft, diagnostics: &mut Vec<Diagnostic>) {
    let mut constrained = FxHashSet::default();
    for assumption in &draft.assumptions {
        names_in(assumption, &mut |name, _| _ = constrained.insert(name));
    }
    for Declaration { ident: Ident { name, site }, item, .. } in &draft.declarations {
        let free = |what| {
            format!(
                "`init` leaves the {what} `{name}` free: it may be any number, even a negative one"
            )
        };
        let (text, usual) = match item {
            _ if constrained.contains(name) => continue,
            Item::Clock(_) => (free("clock"), Some("= 0")),
            Item::Param(..) => (free("parameter"), Some(">= 0")),
            Item::Var(ty, None) => {
                let default = match ty {
                    Type::Bool => "at False",
                    Type::Library(_) => "empty, or with zeros",
                    _ => "at 0",
                };
                (format!("`init` gives `{name}` no value, so it starts {default}"), None)
            }
            _ => continue,
        };
        let help =
            usual.map(|usual| format!("if that is not meant, add `{name} {usual}` to `init`"));
        diagnostics.push(Diagnostic { help, ..warning(*site, text) });
    }
}

fn declare_actions(draft: &mut Draft) {
    let mut seen = FxHashSet::default();
    let listed = draft.automata.iter().flat_map(|automaton| automaton.alphabet.iter().flatten());
    let first_listed = listed.map(|path| &path.head).filter(|ident| seen.insert(&ident.name));
    let declare = |ident: &Ident| {
        Declaration::new(ident.clone(), Item::Action(crate::network::ActionKind::Joint))
    };
    draft.declarations.extend(first_listed.map(declare));
}
