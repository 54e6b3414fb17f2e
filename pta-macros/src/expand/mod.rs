//! From the syntax tree to a draft: every family, loop and quantifier is written out.

mod family;
mod meaning;
mod names;
mod statement;
mod term;

use std::collections::{HashMap, HashSet};

pub use meaning::Shape;
use meaning::{Alias, Space};
use proc_macro2::TokenStream;
use pta_model::check::{Constants, NameKind};
use pta_model::draft::{self, Draft, Ident, Site, Term, TermKind};
use pta_model::network::Name;
use pta_model::number::Number;

use crate::faults::Faults;
use crate::syntax::{self, Assignment, Expr, ExprKind, Item, Model, Repeated};

/// The most names, numbers, operators and loop rounds in an expanded model.
const MAX_PARTS: usize = 1_000_000;

/// A model without families.
pub struct Expanded {
    /// Nothing, if the expansion grew past its limit.
    pub draft: Option<Draft>,
    /// The shape of each declaration of the syntax tree, unless it is at fault.
    pub shapes: Vec<Option<Shape>>,
    /// The Rust expressions whose values the draft wants.
    pub given: Vec<(Site, TokenStream)>,
}

pub fn model(model: &Model, faults: &mut Faults) -> Expanded {
    let mut constants = Constants::default();
    constants.unit = model.unit;
    for syntax::Declaration { declared, item } in &model.declarations {
        let kind = match item {
            Item::Const(..) => NameKind::Constant,
            Item::Clock(_) => NameKind::Clock,
            Item::Param(..) => NameKind::Param,
            Item::Queue(..) => NameKind::Queue,
            Item::Enum(_) => NameKind::Enum,
            Item::Function(..) => NameKind::Function,
            Item::Var(..) => NameKind::Var,
            Item::Action(_) => continue,
        };
        constants.announce(declared.ident.name.clone(), kind);
    }
    for (goal, _) in &model.goals {
        constants.announce(goal.ident.name.clone(), NameKind::Goal);
    }
    let mut expander = Expander {
        skipped: model.skipped.iter().cloned().collect(),
        faults,
        names: HashMap::new(),
        constants,
        indices: Vec::new(),
        locals: Vec::new(),
        aliases: Vec::new(),
        owner: None,
        given: Vec::new(),
        settings: Vec::new(),
        budget: MAX_PARTS,
    };
    let (declarations, shapes) = expander.declarations(&model.declarations);
    let draft = expander.draft(model, declarations);
    Expanded { draft: (expander.budget > 0).then_some(draft), shapes, given: expander.given }
}

struct Expander<'a> {
    faults: &'a mut Faults,
    skipped: HashSet<Name>,
    /// The shape of all that is declared so far, unless it is at fault.
    names: HashMap<(Space, Name), Option<Shape>>,
    constants: Constants,
    /// The indices in scope, innermost last.
    indices: Vec<(Name, Number)>,
    /// The arguments, `let`s and counters in scope.
    locals: Vec<Name>,
    /// What the arguments of the template in hand stand for.
    aliases: Vec<(Name, Alias)>,
    /// The automaton in hand.
    owner: Option<Name>,
    given: Vec<(Site, TokenStream)>,
    settings: Vec<(Ident, Term)>,
    /// How many more parts the draft may have.
    budget: usize,
}

impl Expander<'_> {
    fn draft(&mut self, model: &Model, mut declarations: Vec<draft::Declaration>) -> Draft {
        // Guards and goals may name what is declared after them.
        let automata: Vec<_> =
            model.automata.iter().map(|one| self.outline(one, &mut declarations)).collect();
        let goals = model.goals.iter().map(|(declared, _)| self.declare(&Space::Value, declared));
        let goals: Vec<_> = goals.collect();

        let name = model.header.ident.clone();
        for syntax::Declaration { declared, item } in &model.declarations {
            if let Item::Function(params, result, body) = item {
                let item =
                    draft::Item::Function(self.function(params, result.as_ref(), body).into());
                declarations.push(draft::Declaration { ident: declared.ident.clone(), item });
            }
        }
        let settings = std::mem::take(&mut self.settings);
        let mut draft =
            Draft { name, declarations, settings, unit: model.unit, ..Draft::default() };
        draft.assumptions = self.terms(&model.assumptions);
        for (automaton, shape) in model.automata.iter().zip(automata) {
            self.members(&automaton.declared, shape.as_ref(), |this, ident, _| {
                let built = this.inside(&ident.name.clone(), automaton, |this| {
                    this.automaton(ident, automaton)
                });
                draft.automata.push(built);
            });
        }
        for ((declared, predicate), shape) in model.goals.iter().zip(goals) {
            self.members(declared, shape.as_ref(), |this, ident, _| {
                draft.goals.push((ident, this.term(predicate)));
            });
        }
        draft
    }

    fn declarations(
        &mut self,
        declarations: &[syntax::Declaration],
    ) -> (Vec<draft::Declaration>, Vec<Option<Shape>>) {
        // Constants go first, since any size may use them, and the result keeps the written order.
        let mut order: Vec<_> = declarations.iter().enumerate().collect();
        order.sort_by_key(|(_, declaration)| !matches!(declaration.item, Item::Const(..)));
        let mut members = vec![Vec::new(); declarations.len()];
        let mut shapes = vec![None; declarations.len()];
        for (position, syntax::Declaration { declared, item }) in order {
            let space = if matches!(item, Item::Action(_)) { Space::Action } else { Space::Value };
            let shape = self.declare(&space, declared);
            self.members(declared, shape.as_ref(), |this, ident, place| {
                if let Item::Param(_, Some(setting)) = item {
                    let value = this.entry(setting, place);
                    this.settings.push((ident.clone(), value));
                }
                let Some(item) = this.item(item, place) else { return };

                if let draft::Item::Const(ty, value) = &item {
                    this.constants.define(&ident, ty.as_ref(), value);
                }
                members[position].push(draft::Declaration { ident, item });
            });
            shapes[position] = shape;
        }
        (members.into_iter().flatten().collect(), shapes)
    }

    /// A function is left for later, since it may name anything.
    fn item(&mut self, item: &Item, place: &[family::Place]) -> Option<draft::Item> {
        Some(match item {
            Item::Const(ty, value) => {
                draft::Item::Const(ty.as_ref().map(|ty| self.ty(ty)), self.entry(value, place))
            }
            Item::Clock(range) => draft::Item::Clock(range.as_ref().map(|range| self.range(range))),
            Item::Param(range, _) => {
                draft::Item::Param(range.as_ref().map(|range| self.range(range)))
            }
            Item::Var(ty, value) => {
                draft::Item::Var(self.ty(ty), value.as_ref().map(|value| self.entry(value, place)))
            }
            Item::Action(kind) => draft::Item::Action(*kind),
            Item::Enum(variants) => draft::Item::Enum(variants.clone()),
            Item::Queue(items, capacity) => draft::Item::Queue(self.ty(items), self.term(capacity)),
            Item::Function(..) => return None,
        })
    }

    /// The value for one member of a family: its entry of a table, or else the common expression.
    fn entry(&mut self, value: &Expr, place: &[family::Place]) -> Term {
        let (ExprKind::Table(entries), [first, rest @ ..]) = (&value.kind, place) else {
            return self.term(value);
        };
        if entries.len() == first.among {
            return self.entry(&entries[first.position], rest);
        }
        let (wanted, found) = (first.among, entries.len());
        let message = format!("expected {wanted} values, one for each member, found {found}");
        self.faults.error(value.site, message);
        Term { kind: TermKind::Faulty, site: value.site }
    }

    fn ty(&mut self, ty: &syntax::Type) -> draft::Type {
        match ty {
            syntax::Type::Bool => draft::Type::Bool,
            syntax::Type::Bounded(range) => draft::Type::Bounded(self.range(range)),
            syntax::Type::Int => draft::Type::Int,
            syntax::Type::Rational => draft::Type::Rational,
            syntax::Type::Named(name) => draft::Type::Named(name.clone()),
        }
    }

    fn range(&mut self, range: &syntax::Range) -> draft::Range {
        let [start, end] = [&range.start, &range.end].map(|end| self.optional(end.as_ref()));
        draft::Range { start, end, inclusive: range.inclusive, site: range.site }
    }

    /// Declares an automaton, and the locations, clocks and variables of each of its members.
    fn outline(
        &mut self,
        automaton: &syntax::Automaton,
        all: &mut Vec<draft::Declaration>,
    ) -> Option<Shape> {
        let shape = self.declare(&Space::Automaton, &automaton.declared);
        self.members(&automaton.declared, shape.as_ref(), |this, owner, _| {
            this.inside(&owner.name, automaton, |this| {
                for location in &automaton.locations {
                    this.declare(&Space::Location(owner.name.clone()), &location.declared);
                }
                let mut own = automaton.declarations.clone();
                for Ident { name, .. } in own.iter_mut().map(|it| &mut it.declared.ident) {
                    *name = format!("{}::{name}", owner.name).into();
                }
                all.extend(this.declarations(&own).0);
            });
        });
        shape
    }

    fn automaton(&mut self, ident: Ident, source: &syntax::Automaton) -> draft::Automaton {
        let space = Space::Location(ident.name.clone());
        let mut automaton = draft::Automaton { ident, ..draft::Automaton::default() };
        automaton.alphabet = source.alphabet.as_ref().map(|actions| {
            self.repeat(actions, &mut |this, action| this.ident(&Space::Action, action))
        });
        for location in &source.locations {
            let key = (space.clone(), location.declared.ident.name.clone());
            let shape = self.names.get(&key).cloned().flatten();
            let shape = shape.filter(|shape| shape.len() == location.declared.dimensions.len());
            if shape.is_none() {
                self.faults.excuse(automaton.ident.site);
            }
            self.members(&location.declared, shape.as_ref(), |this, ident, place| {
                if location.initial && place.iter().all(|place| place.position == 0) {
                    automaton.initial.push(ident.clone());
                }
                automaton.locations.push(draft::Location {
                    ident,
                    urgent: location.urgent,
                    accepting: location.accepting,
                    invariant: this.optional(location.invariant.as_ref()),
                    rates: this.assignments(&location.rates),
                });
            });
        }
        if source.incomplete {
            self.faults.excuse(automaton.ident.site);
        }
        automaton.edges = self.repeat(&source.edges, &mut |this, edge| draft::Edge {
            from: this.ident(&space, &edge.from),
            to: this.ident(&space, &edge.to),
            side: edge.side,
            action: edge.action.as_ref().map(|action| this.ident(&Space::Action, action)),
            guard: this.optional(edge.guard.as_ref()),
            updates: this.block(&edge.updates),
        });
        automaton
    }

    fn assignments(&mut self, assignments: &[Repeated<Assignment>]) -> Vec<(Ident, Term)> {
        self.repeat(assignments, &mut |this, (target, value)| {
            (this.ident(&Space::Value, target), this.term(value))
        })
    }
}
