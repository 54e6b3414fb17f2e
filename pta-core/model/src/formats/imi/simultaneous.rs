//! The simultaneous updates of 2.10, rewritten to run one after the other.
//!
//! In 2.10 a right side reads the values from before the step, except that a clock's reads the
//! new values of variables. So variables are assigned before clocks, and each name after those
//! that read it. Where no order will do, because of a cycle or because an earlier automaton of a
//! joint step writes the name, a helper keeps the old value. It is cleared within the same step,
//! and so adds no state.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::MAX_PARTS;
use crate::draft::Diagnostic;
use crate::draft::sources::Sources;
use crate::draft::visit::{names_in, replace_names};
use crate::draft::{self, Declaration, Draft, Ident, Item, Site, Statement, Term, TermKind, Type};
use crate::formats::imi::warning;
use crate::network::Name;
use crate::number::Number;

type Assignment = (Ident, Term);

/// The edges of one action that assign something, as places in the draft, by automaton.
type Joint = BTreeMap<usize, Vec<usize>>;

/// The edges of a draft in which every statement is an assignment, as all are in 2.10.
struct Assignments {
    automata: Vec<Automaton>,
}

struct Automaton {
    edges: Vec<Edge>,
}

struct Edge {
    action: Option<Ident>,
    updates: Vec<Assignment>,
}

impl Assignments {
    fn of(draft: &Draft) -> Assignments {
        let assignment = |statement: &Statement| match statement {
            Statement::Assign(to, value) => Some((to.head.clone(), value.clone())),
            _ => None,
        };
        let edge = |edge: &draft::Edge| Edge {
            action: edge.action.as_ref().map(|action| action.head.clone()),
            updates: edge.updates.iter().filter_map(assignment).collect(),
        };
        Assignments {
            automata: draft
                .automata
                .iter()
                .map(|automaton| Automaton { edges: automaton.edges.iter().map(edge).collect() })
                .collect(),
        }
    }
}

/// The first read whose value depends on the dialect.
pub(super) fn first_difference(draft: &Draft) -> Option<Site> {
    let names = Names::new(draft);
    let draft = &Assignments::of(draft);
    let edges = draft.automata.iter().flat_map(|automaton| &automaton.edges);
    edges.filter_map(|edge| names.misread(&edge.updates)).next().or_else(|| {
        let crossings =
            joints(draft).into_iter().map(|joint| Crossings::new(draft, &joint, &names));
        crossings
            .flat_map(|crossing| {
                crossing.stale.into_values().map(|stale| stale.read).chain(crossing.early)
            })
            .min()
    })
}

/// Rewrites the updates of a 2.10 model.
pub(super) fn sequentialise(
    whole: &mut Draft,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_plain = |edge: &draft::Edge| {
        matches!(
            edge.updates[..],
            [] | [Statement::Assign(_, Term { kind: TermKind::Number(_), .. })]
        )
    };
    if whole.automata.iter().flat_map(|automaton| &automaton.edges).all(is_plain) {
        return;
    }
    let (mut names, draft) = (Names::new(whole), &mut Assignments::of(whole));
    for edge in draft.automata.iter_mut().flat_map(|automaton| &mut automaton.edges) {
        drop_overwritten(&mut edge.updates, sources, diagnostics);
    }
    let mut wrappers = Vec::new();
    for joint in joints(draft) {
        let crossings = Crossings::new(draft, &joint, &names);
        diagnostics.extend(crossings.early.iter().map(|site| {
            let text = "a clock that reads a variable which a later automaton assigns in the same \
                        step is not supported yet";
            Diagnostic::error(*site, text)
                .with_help("declare the automaton that assigns the variable first")
        }));
        wrappers.extend(crossings.read_saved_values(draft, &joint, &mut names));
    }
    for edge in draft.automata.iter_mut().flat_map(|automaton| &mut automaton.edges) {
        if names.misread(&edge.updates).is_some() {
            let (clocks, vars) =
                edge.updates.drain(..).partition(|(to, _)| names.is_clock(&to.name));
            for group in [vars, clocks] {
                order(group, &mut names, &mut edge.updates);
            }
        }
    }
    diagnostics.extend(wrap(draft, wrappers).err().map(|fault| *fault));
    whole.declarations.append(&mut names.declarations);
    for (written, rewritten) in whole.automata.iter_mut().zip(&mut draft.automata) {
        for (edge, Edge { updates, .. }) in written.edges.iter_mut().zip(&mut rewritten.edges) {
            edge.updates =
                updates.drain(..).map(|(to, value)| Statement::Assign(to.into(), value)).collect();
        }
    }
}

/// The names that can be assigned, and the helpers made for them.
struct Names {
    /// Each variable's type; `None` for a clock.
    types: FxHashMap<Name, Option<Type>>,
    taken: FxHashSet<Name>,
    helpers: FxHashMap<Name, Name>,
    declarations: Vec<Declaration>,
}

impl Names {
    fn new(draft: &Draft) -> Names {
        let types = draft.declarations.iter().filter_map(|declaration| match &declaration.item {
            Item::Clock(_) => Some((declaration.ident.name.clone(), None)),
            Item::Var(ty, _) => Some((declaration.ident.name.clone(), Some(ty.clone()))),
            _ => None,
        });
        let automata = draft.automata.iter().map(|automaton| &automaton.ident);
        let idents =
            draft.declarations.iter().map(|declaration| &declaration.ident).chain(automata);
        Names {
            types: types.collect(),
            taken: idents.map(|ident| ident.name.clone()).collect(),
            helpers: FxHashMap::default(),
            declarations: Vec::new(),
        }
    }

    fn is_clock(&self, name: &Name) -> bool {
        matches!(self.types.get(name), Some(None))
    }

    /// Visits the clocks and variables that an assignment reads, telling whether 2.10 gives it
    /// their old value.
    fn reads<'a>(&self, (to, value): &'a Assignment, mut visit: impl FnMut(&'a Name, Site, bool)) {
        names_in(value, &mut |name, site| {
            if let Some(ty) = self.types.get(name) {
                visit(name, site, ty.is_none() || !self.is_clock(&to.name));
            }
        });
    }

    /// The first read that would get the wrong value if the updates ran as written.
    fn misread(&self, updates: &[Assignment]) -> Option<Site> {
        if updates.len() < 2 {
            return None;
        }
        let mut reads = Vec::new();
        for (at, update) in updates.iter().enumerate() {
            self.reads(update, |name, site, wants_old| reads.push((at, name, site, wants_old)));
        }
        if reads.is_empty() {
            return None;
        }
        let mut writes = FxHashMap::default();
        for (at, (to, _)) in updates.iter().enumerate() {
            writes.entry(&to.name).or_insert((at, at)).1 = at;
        }
        reads.into_iter().find_map(|(at, name, site, wants_old)| {
            let (first, last) = *writes.get(name)?;
            (if wants_old { first < at } else { last > at }).then_some(site)
        })
    }

    /// The helper of a name, with the assignments that fill it and clear it.
    fn helper(&mut self, name: &Name, site: Site) -> (Name, [Assignment; 2]) {
        let ty = self.types[name].clone();
        let empty = match ty {
            Some(Type::Bool) => TermKind::Bool(false),
            _ => TermKind::Number(Number::ZERO),
        };
        let helper = self.helpers.entry(name.clone()).or_insert_with(|| {
            let mut helper = format!("{name}_old");
            while !self.taken.insert(Name::new(&helper)) {
                helper.push('_');
            }
            let ident = Ident { name: helper.into(), site };
            let item = ty.map_or(Item::Clock(None), |ty| Item::Var(ty, None));
            self.declarations.push_mut(Declaration::new(ident, item)).ident.name.clone()
        });
        let assign = |kind| (Ident { name: helper.clone(), site }, Term { kind, site });
        (helper.clone(), [assign(TermKind::name(name.clone(), site)), assign(empty)])
    }
}

/// Keeps only the last write to each name.
fn drop_overwritten(
    updates: &mut Vec<Assignment>,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let repeats = |at: usize| updates[..at].iter().any(|(to, _)| to.name == updates[at].0.name);
    if updates.len() < 8 && !(1..updates.len()).any(repeats) {
        return;
    }
    let last: FxHashMap<_, _> =
        updates.iter().map(|(to, value)| (to.name.clone(), value.site)).collect();
    updates.retain(|(to, value)| {
        let kept = last[&to.name];
        if !sources.same_text(kept, value.site) {
            let text = format!("`{}` is assigned twice, which 2.10 leaves unspecified", to.name);
            diagnostics.push(warning(value.site, text).with_related(kept, "this value is kept"));
        }
        kept == value.site
    });
}

/// Appends assignments to distinct names in an order in which each reads the old values.
fn order(mut group: Vec<Assignment>, names: &mut Names, ordered: &mut Vec<Assignment>) {
    let index: FxHashMap<_, _> =
        group.iter().enumerate().map(|(at, (to, _))| (to.name.clone(), at)).collect();
    let mut reads = vec![Vec::new(); group.len()];
    let mut readers = vec![0_usize; group.len()];
    for (at, update) in group.iter().enumerate() {
        names.reads(update, |name, _, _| {
            reads[at].extend(index.get(name).filter(|other| **other != at))
        });
        reads[at].iter().for_each(|read: &usize| readers[*read] += 1);
    }
    let mut ready: Vec<_> = (0..group.len()).rev().filter(|at| readers[*at] == 0).collect();
    let mut is_done = vec![false; group.len()];
    let mut unfinished = 0..group.len();
    let mut saved = FxHashMap::default();
    let mut clears = Vec::new();
    while let Some(at) = ready.pop().or_else(|| unfinished.find(|at| !is_done[*at])) {
        if std::mem::replace(&mut is_done[at], true) {
            continue;
        }
        let (to, value) = &mut group[at];
        replace_names(value, &|name, site| Some(TermKind::name(saved.get(name).cloned()?, site)));
        if readers[at] > 0 {
            let (helper, [fill, clear]) = names.helper(&to.name, to.site);
            saved.insert(to.name.clone(), helper);
            ordered.push(fill);
            clears.push(clear);
        }
        ordered.push(group[at].clone());
        for read in &reads[at] {
            readers[*read] -= 1;
            if readers[*read] == 0 {
                ready.push(*read);
            }
        }
    }
    ordered.extend(clears);
}

/// The actions on which several automata assign.
fn joints(draft: &Assignments) -> Vec<Joint> {
    let mut by_action = BTreeMap::<&Name, Joint>::new();
    for (owner, automaton) in draft.automata.iter().enumerate() {
        for (at, Edge { action, updates, .. }) in automaton.edges.iter().enumerate() {
            if let (Some(action), false) = (action, updates.is_empty()) {
                by_action.entry(&action.name).or_default().entry(owner).or_default().push(at);
            }
        }
    }
    by_action.into_values().filter(|joint| joint.len() > 1).collect()
}

/// The values that pass between the automata of one joint action.
#[derive(Default)]
struct Crossings {
    stale: BTreeMap<Name, Stale>,
    /// Reads that want a new value before its automaton has had its turn.
    early: Vec<Site>,
}

/// An old value that is read after an earlier automaton may have overwritten it.
struct Stale {
    first_writer: usize,
    last_reader: usize,
    read: Site,
}

/// An assignment to add to every edge of an automaton on an action.
struct Wrapper {
    automaton: usize,
    action: Name,
    goes_first: bool,
    assignment: Assignment,
}

impl Crossings {
    fn new(draft: &Assignments, joint: &Joint, names: &Names) -> Crossings {
        let updates = || {
            joint.iter().flat_map(|(&owner, edges)| {
                let updates =
                    edges.iter().flat_map(move |at| &draft.automata[owner].edges[*at].updates);
                updates.map(move |update| (owner, update))
            })
        };
        let mut writers = FxHashMap::default();
        for (owner, (to, _)) in updates() {
            writers.entry(&to.name).or_insert((owner, owner)).1 = owner;
        }
        let mut crossings = Crossings::default();
        for (reader, update) in updates() {
            names.reads(update, |name, read, wants_old| match writers.get(name) {
                Some(&(first_writer, _)) if wants_old && first_writer < reader => {
                    let stale = Stale { first_writer, last_reader: reader, read };
                    crossings.stale.entry(name.clone()).or_insert(stale).last_reader = reader;
                }
                Some(&(_, last_writer)) if !wants_old && last_writer > reader => {
                    crossings.early.push(read);
                }
                _ => {}
            });
        }
        crossings
    }

    /// Turns each stale read into a read of the helper, and gives the assignments that fill and
    /// clear the helpers.
    fn read_saved_values(
        &self,
        draft: &mut Assignments,
        joint: &Joint,
        names: &mut Names,
    ) -> Vec<Wrapper> {
        let mut wrappers = Vec::new();
        let mut saved = FxHashMap::default();
        for (name, stale) in &self.stale {
            let (helper, [fill, clear]) = names.helper(name, stale.read);
            let edge = &draft.automata[stale.first_writer].edges[joint[&stale.first_writer][0]];
            let action = edge.action.clone().unwrap_or_default().name;
            let ends = [(stale.first_writer, true, fill), (stale.last_reader, false, clear)];
            wrappers.extend(ends.map(|(automaton, goes_first, assignment)| Wrapper {
                automaton,
                action: action.clone(),
                goes_first,
                assignment,
            }));
            saved.insert(name, (helper, stale.first_writer));
        }
        for (&reader, edges) in joint {
            for at in edges {
                for (to, value) in &mut draft.automata[reader].edges[*at].updates {
                    replace_names(value, &|name, site| {
                        let (helper, first_writer) = saved.get(name)?;
                        let wants_old = names.is_clock(name) || !names.is_clock(&to.name);
                        (wants_old && *first_writer <= reader)
                            .then(|| TermKind::name(helper.clone(), site))
                    });
                }
            }
        }
        wrappers
    }
}

fn wrap(draft: &mut Assignments, wrappers: Vec<Wrapper>) -> Result<(), Box<Diagnostic>> {
    let mut added = FxHashMap::<_, [Vec<Assignment>; 2]>::default();
    for Wrapper { automaton, action, goes_first, assignment } in wrappers {
        added.entry((automaton, action)).or_default()[usize::from(!goes_first)].push(assignment);
    }
    let mut total = 0;
    for (owner, automaton) in draft.automata.iter_mut().enumerate() {
        for Edge { action, updates, .. } in &mut automaton.edges {
            let key = action.as_ref().map(|action| (owner, action.name.clone()));
            if let Some([first, last]) = key.and_then(|key| added.get(&key)) {
                total += first.len() + last.len();
                if total > MAX_PARTS {
                    let text = format!(
                        "keeping the old values for this action takes more than the limit of {MAX_PARTS} assignments"
                    );
                    return Err(
                        Diagnostic::error(action.clone().unwrap_or_default().site, text).into()
                    );
                }
                updates.splice(..0, first.iter().cloned());
                updates.extend_from_slice(last);
            }
        }
    }
    Ok(())
}
