//! From a draft to an expanded one: every family, template, loop and quantifier is written out.
//!
//! Each member of a family gets a name of its own, and each path becomes such a name unless the
//! state decides one of its indices. A name that nothing declares is left for the check to report.

mod automata;
mod declarations;
mod family;
mod names;
mod statement;
mod table;
mod term;

use rustc_hash::FxHashSet;

use self::names::Alias;
use self::table::Table;
use super::{
    Declaration, Diagnostic, Draft, Faults, Goal, Item, Path, Shape, Site, Term, allowance,
};
use crate::check::{Constants, NameKind};
use crate::network::{Family, LanguageOptions, Name, Namespace, Network, own_name};
use crate::number::Number;

/// The result of [`expand`].
#[derive(Clone, Debug)]
pub struct Expanded {
    /// The expanded draft. Where there was an error, parts of it are marked as faulty.
    pub draft: Draft,
    /// False if the expansion grew past its limit, so that the draft is not worth a check.
    pub is_complete: bool,
    /// The values from Rust that the draft wants.
    pub given: Vec<Site>,
}

/// Writes out all that stands for several things.
pub fn expand(draft: &Draft, faults: &mut Faults) -> Expanded {
    let mut expander = Expander::new(draft.language, Constants::new(draft.unit), faults);
    expander.skipped = draft.skipped.iter().cloned().collect();
    expander.announce(draft);
    let draft = allowance::capped(|| expander.draft(draft));
    Expanded { draft, is_complete: !expander.is_exhausted, given: expander.given }
}

/// Expands a target or another term about a network.
pub fn expand_term(network: &Network, term: &Term) -> Result<Term, Vec<Diagnostic>> {
    let mut faults = Faults::default();
    let term = allowance::capped(|| Expander::of_network(network, &mut faults).term(term));
    faults.into_result(term)
}

pub(crate) struct Expander<'a> {
    faults: &'a mut Faults,
    language: LanguageOptions,
    skipped: FxHashSet<Name>,
    /// All that is declared so far.
    table: Table,
    constants: Constants,
    /// The indices in scope, innermost last.
    indices: Vec<(Name, Number)>,
    /// The arguments, `let`s and counters in scope.
    locals: Vec<Name>,
    /// What the arguments of the template in hand stand for.
    aliases: Vec<(Name, Alias)>,
    /// The automaton in hand.
    owner: Option<Name>,
    /// The automata that have names of their own.
    owners: FxHashSet<Name>,
    given: Vec<Site>,
    settings: Vec<(Path, Term)>,
    /// Whether the part in hand is a copy, of a template or of the body of a family or a loop.
    is_copy: bool,
    /// How many parts have been copied.
    copies: usize,
    /// Whether a limit has been reached, after which nothing more is written out.
    is_exhausted: bool,
}

impl<'a> Expander<'a> {
    fn new(language: LanguageOptions, constants: Constants, faults: &'a mut Faults) -> Self {
        Expander {
            faults,
            language,
            skipped: FxHashSet::default(),
            table: Table::default(),
            constants,
            indices: Vec::new(),
            locals: Vec::new(),
            aliases: Vec::new(),
            owner: None,
            owners: FxHashSet::default(),
            given: Vec::new(),
            settings: Vec::new(),
            is_copy: false,
            copies: 0,
            is_exhausted: false,
        }
    }

    /// An expander for further terms and names about an expanded draft.
    pub fn of_draft(draft: &Draft, faults: &'a mut Faults) -> Self {
        let values = draft
            .declarations
            .iter()
            .filter_map(|declaration| Some((&declaration.ident.name, kind_of(&declaration.item)?)));
        let automata = draft.automata.iter().map(|automaton| &automaton.ident.name);
        let mut expander = Expander::new(draft.language, Constants::of_draft(draft), faults);
        expander.know(values, automata, &draft.families);
        expander
    }

    fn of_network(network: &Network, faults: &'a mut Faults) -> Self {
        let values = (network.clocks.iter().map(|clock| (clock, NameKind::Clock)))
            .chain(network.params.iter().map(|param| (param, NameKind::Param)))
            .chain(network.vars.iter().map(|var| (&var.name, NameKind::Var)))
            .chain(network.constants.iter().map(|constant| (&constant.name, NameKind::Constant)))
            .chain(network.goals.iter().map(|goal| (&goal.name, NameKind::Goal)))
            .chain(network.queues.iter().map(|queue| (&queue.name, NameKind::Queue)))
            .chain(network.enums.iter().map(|declared| (&declared.name, NameKind::Enum)));
        let automata = network.automata.iter().map(|automaton| &automaton.name);
        let mut expander = Expander::new(network.language, Constants::of_network(network), faults);
        expander.know(values, automata, &network.families);
        expander
    }

    fn know<'n>(
        &mut self,
        values: impl Iterator<Item = (&'n Name, NameKind)>,
        automata: impl Iterator<Item = &'n Name>,
        families: &[Family],
    ) {
        for (name, kind) in values {
            self.constants.announce(name.clone(), kind);
            self.table.entry(&Namespace::Value, name).is_plain = true;
        }
        for name in automata {
            self.table.entry(&Namespace::Automaton, name).is_plain = true;
        }
        for Family { namespace, name, members } in families {
            self.table.entry(namespace, name).members.extend(members.iter().cloned());
            let first = self.language.member_names.of(name, &members[0]);
            if let (Namespace::Value, Some(kind)) = (namespace, self.constants.kind(&first)) {
                self.constants.announce(name.clone(), kind);
            }
        }
    }

    /// Tells the constants what each name is, so that they can refuse one that is declared later.
    fn announce(&mut self, draft: &Draft) {
        for Declaration { ident, owner, item, .. } in &draft.declarations {
            if let (None, Some(kind)) = (owner, kind_of(item)) {
                self.constants.announce(ident.name.clone(), kind);
            }
            if let Item::Enum(variants) = item {
                for name in variants.iter().map(|variant| own_name(&ident.name, &variant.name)) {
                    self.table.entry(&Namespace::Value, &name).is_plain = true;
                    self.constants.announce_computed(name);
                }
            }
        }
        for goal in &draft.goals {
            self.constants.announce(goal.ident.name.clone(), NameKind::Goal);
        }
    }

    fn draft(&mut self, source: &Draft) -> Draft {
        // Guards, goals and functions may name what is declared after them, so all names come
        // first.
        self.refuse_repeated_templates(source);
        let mut declarations = self.declarations(&source.declarations, None);
        self.outline_automata(source, &mut declarations);
        let goal_ranges: Vec<_> = (source.goals.iter())
            .map(|goal| self.declare(&Namespace::Value, &goal.ident, &goal.shape))
            .collect();
        self.refuse_hiding(source);

        declarations.extend(self.functions(&source.declarations));
        let mut settings = std::mem::take(&mut self.settings);
        for (param, value) in &source.settings {
            settings.push((self.name(&Namespace::Value, param), self.term(value)));
        }
        let assumptions = self.terms(&source.assumptions);
        let automata = self.automata(source);
        let mut goals = Vec::new();
        for (goal, ranges) in source.goals.iter().zip(goal_ranges) {
            self.members(&goal.ident, &goal.shape, ranges.as_deref(), |this, ident, _| {
                goals.push(Goal {
                    ident,
                    shape: Shape::new(),
                    condition: this.term(&goal.condition),
                });
            });
        }
        Draft {
            name: source.name.clone(),
            language: source.language,
            unit: source.unit,
            declarations,
            settings,
            assumptions,
            templates: Vec::new(),
            automata: automata.into(),
            goals,
            families: self.table.families(),
            skipped: Vec::new(),
        }
    }
}

/// What an item makes of its name, unless that is in the namespace of actions.
fn kind_of(item: &Item) -> Option<NameKind> {
    Some(match item {
        Item::Const(..) => NameKind::Constant,
        Item::Clock(_) => NameKind::Clock,
        Item::Param(..) => NameKind::Param,
        Item::Queue(..) => NameKind::Queue,
        Item::Enum(_) => NameKind::Enum,
        Item::Function(_) => NameKind::Function,
        Item::Var(..) => NameKind::Var,
        Item::Action(_) => return None,
    })
}
