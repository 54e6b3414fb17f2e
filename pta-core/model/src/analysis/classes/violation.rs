//! Why a model is outside a class, and where its source says so.

use crate::check::AtomSites;
use crate::draft::{Diagnostic, DiagnosticKind, Draft, Item, Site, Term, TermKind};
use crate::network::{Atom, AutomatonId, EdgeId, Id, LocationId, Name, Network};
use crate::syntax::Printer;

/// One reason why a model is outside a class.
#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    /// The reason, as a clause: "`y` is a second clock, after `x`".
    pub message: String,
    /// What would bring the model into the class.
    pub help: &'static str,
    /// The parts at fault, the main one first. There is at least one.
    pub uses: Vec<Use>,
}

/// A part of a model that has a share in a [`Violation`].
#[derive(Clone, Debug, PartialEq)]
pub struct Use {
    /// Where it is.
    pub place: Place,
    /// The constraint in that place, if one is to blame.
    pub atom: Option<Atom>,
    /// The clock, parameter or variable concerned, if it is one.
    pub name: Option<Name>,
    /// What to write beside it.
    pub label: &'static str,
}

/// A place in a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The declaration of [`Use::name`].
    Declaration,
    /// A range or an assumption.
    Start,
    /// The invariant of a location.
    Invariant(AutomatonId, LocationId),
    /// The rates of a location.
    Rate(AutomatonId, LocationId),
    /// The guard of an edge.
    Guard(AutomatonId, EdgeId),
    /// An update of an edge, counted from 0.
    Update(AutomatonId, EdgeId, usize),
}

impl Violation {
    /// The violation as an error whose site is that of its first use. `related` has the other
    /// uses with their labels. `network` must be what checking `draft` gave.
    pub fn diagnostic(&self, draft: &Draft, network: &Network) -> Diagnostic {
        let mut sites = self.uses.iter().map(|used| (used.site(draft, network), used.label.into()));
        let (site, _) = sites.next().unwrap_or_default();
        let error = Diagnostic::new(DiagnosticKind::Class, site, self.message.clone());
        Diagnostic { related: sites.collect(), ..error.with_help(self.help) }
    }

    /// The reason in one line, with the constraints and places concerned.
    pub fn describe(&self, network: &Network) -> String {
        let printer = Printer(network);
        let places = self.uses.iter().filter_map(|used| {
            let place = match used.place {
                Place::Declaration | Place::Start => return None,
                Place::Invariant(id, at) | Place::Rate(id, at) => printer.location(id, at),
                Place::Guard(id, edge) | Place::Update(id, edge, _) => {
                    let automaton = &network.automata[id];
                    let edge = &automaton.edges[edge];
                    format!(
                        "{} -> {}",
                        printer.location(id, edge.from),
                        automaton.locations[edge.to].name
                    )
                }
            };
            Some(match used.atom.as_ref().filter(|_| used.name.is_some()) {
                Some(atom) => format!("`{}` at {place}", printer.atom(atom)),
                None => format!("at {place}"),
            })
        });
        let places = places.collect::<Vec<_>>().join(", ");
        if places.is_empty() {
            self.message.clone()
        } else {
            format!("{} ({places})", self.message)
        }
    }
}

impl Use {
    pub(super) fn new(place: Place, label: &'static str) -> Use {
        Use { place, atom: None, name: None, label }
    }

    pub(super) fn declaration(name: &Name, label: &'static str) -> Use {
        Use::new(Place::Declaration, label).of(name)
    }

    pub(super) fn of(self, name: &Name) -> Use {
        Use { name: Some(name.clone()), ..self }
    }

    pub(super) fn within(self, atom: &Atom) -> Use {
        Use { atom: Some(atom.clone()), ..self }
    }

    /// Where the source has it. `network` must be what checking `draft` gave.
    pub fn site(&self, draft: &Draft, network: &Network) -> Site {
        let location =
            |id: AutomatonId, at: LocationId| &draft.automata[id.index()].locations[at.index()];
        let edge = |id: AutomatonId, at: EdgeId| &draft.automata[id.index()].edges[at.index()];
        let found = match self.place {
            Place::Declaration => None,
            Place::Start => self.among(&draft.assumptions, network),
            Place::Invariant(id, at) => self.among(location(id, at).invariant.as_slice(), network),
            Place::Guard(id, at) => self.among(edge(id, at).guard.as_slice(), network),
            Place::Rate(id, at) => {
                let mut clocks = location(id, at).rates.iter().map(|(clock, _)| &clock.head);
                clocks.find(|ident| Some(&ident.name) == self.name.as_ref()).map(|ident| ident.site)
            }
            Place::Update(id, at, index) => Some(edge(id, at).updates[index].site()),
        };
        found.or_else(|| self.declared(draft, network)).unwrap_or(draft.name.site)
    }

    fn declared(&self, draft: &Draft, network: &Network) -> Option<Site> {
        let first_real = || Some(network.real_name(self.atom.as_ref()?.term.weights.first()?.0));
        let name = self.name.as_ref().or_else(first_real)?;
        let mut values =
            draft.declarations.iter().filter(|declaration| !declaration.item.is_action());
        let declaration = values.find(|value| value.ident.name == *name)?;
        Some(match &declaration.item {
            Item::Param(Some(range), _) if self.place == Place::Start => range.site,
            _ => declaration.ident.site,
        })
    }

    /// The comparison among `terms` that gave the atom, narrowed to the name.
    fn among(&self, terms: &[Term], network: &Network) -> Option<Site> {
        let atom = self.atom.as_ref()?;
        let mut sites = AtomSites::new(network);
        terms.iter().find_map(|term| {
            let site = sites.find(term, atom)?;
            Some(self.name.as_ref().and_then(|name| mention(term, name, site)).unwrap_or(site))
        })
    }
}

/// The first mention of `name` inside the comparison at `site`.
fn mention(term: &Term, name: &Name, site: Site) -> Option<Site> {
    let inside = |operand| mention(operand, name, site);
    match &term.kind {
        TermKind::Path(own) => (own.as_name() == Some(name)).then_some(term.site),
        TermKind::Neg(operand) | TermKind::Not(operand) => inside(operand),
        TermKind::All(operands) | TermKind::Any(operands) => operands.iter().find_map(inside),
        TermKind::Compare(_, sides) if term.site == site => sides.iter().find_map(inside),
        TermKind::Chain(first, rest) => {
            inside(first).or_else(|| rest.iter().find_map(|(_, operand)| inside(operand)))
        }
        _ => None,
    }
}
