//! Patterns over actions, and their observers (André, *Observer Patterns for Real-Time Systems*,
//! ICECCS 2013).
//!
//! An observer takes each watched action in every location, and so blocks nothing. A pattern holds
//! where it cannot come to `Bad`.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::network::{
    ActionId, Atom, Automaton, Comparison, Conjunction, Edge, Expr, Id, Linear, Location,
    LocationId, Name, Network, Predicate, Real, Side, Update, Var, VarId, VarType,
};
use crate::number::Number;

/// What must hold of the order and the timing of some actions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern<Action = ActionId, Bound = Linear> {
    /// What it says of them.
    pub form: Form,
    /// The actions, the earlier first.
    pub actions: Vec<Action>,
    /// The most time between them.
    pub bound: Option<Bound>,
    /// Which of their occurrences it judges.
    pub occurrences: Occurrences,
}

/// The kinds of patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The second action needs the first before it.
    Precedence,
    /// The first needs the second after it.
    Response,
    /// The one action comes in time.
    Deadline,
    /// The actions come in their order.
    Sequence,
}

/// The occurrences that a pattern judges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurrences {
    /// Only the first.
    First,
    /// All.
    Every,
    /// All, and the two actions must take turns.
    Alternating,
}

impl<Action, Bound> Pattern<Action, Bound> {
    /// The same pattern over other names.
    pub fn resolved<A, B, Error>(
        self,
        action: impl FnMut(Action) -> Result<A, Error>,
        bound: impl FnOnce(Bound) -> Result<B, Error>,
    ) -> Result<Pattern<A, B>, Error> {
        let actions = self.actions.into_iter().map(action).collect::<Result<_, _>>()?;
        Ok(Pattern {
            form: self.form,
            actions,
            bound: self.bound.map(bound).transpose()?,
            occurrences: self.occurrences,
        })
    }
}

/// The locations of an observer. Those that count the actions seen follow the first two.
const BAD: usize = 0;
const OK: usize = 1;
const START: usize = 2;

/// The most edges of an observer that has a location for each place in a sequence, and there an
/// edge for each action. A larger one keeps its place in a variable.
const MAX_TABLE: usize = 10_000;

/// An observer in the making.
struct Observer {
    edges: Vec<Edge>,
    /// Its clock, less the bound.
    excess: Option<Linear>,
}

impl Observer {
    fn edge(&mut self, from: usize, action: Option<ActionId>, to: usize) -> &mut Edge {
        let from = LocationId::new(from);
        let to = LocationId::new(to);
        let guard = [Conjunction::default()].into();
        self.edges.push_mut(Edge {
            from,
            to,
            action,
            side: Side::Equal,
            guard,
            updates: Vec::new(),
            site: Default::default(),
        })
    }

    /// An edge that may be taken only once the bound has passed, or only until then.
    fn timed_edge(
        &mut self,
        from: usize,
        action: Option<ActionId>,
        to: usize,
        comparison: Comparison,
    ) {
        let atom = self.excess.clone().map(|term| Atom { term, comparison });
        if atom.is_some() || comparison == Comparison::Le {
            self.edge(from, action, to).guard[0].atoms.extend(atom);
        }
    }

    /// Follows a sequence within one location, where the variable `seen` counts its actions so far.
    fn count(&mut self, actions: &[ActionId], seen: VarId, afterwards: usize) {
        let number = |place: usize| Expr::Number((place as i64).into());
        let is_at = |place| Expr::Compare(Comparison::Eq, [Expr::Var(seen), number(place)].into());
        let mut not_due = BTreeMap::<ActionId, Vec<Expr>>::new();
        for (place, action) in actions.iter().enumerate() {
            let next = (place + 1) % actions.len();
            let edge = self.edge(START, Some(*action), if next == 0 { afterwards } else { START });
            edge.guard[0].tests = vec![is_at(place)];
            edge.updates = vec![Update::Var(seen, number(next))];
            not_due.entry(*action).or_default().push(is_at(place).negated());
        }
        for (action, tests) in not_due {
            let edge = self.edge(START, Some(action), BAD);
            edge.guard[0].tests = tests;
            edge.updates = vec![Update::Var(seen, number(0))];
        }
    }
}

impl Pattern {
    /// Why the pattern makes no sense for a network, if it does not.
    pub fn fault(&self, network: &Network) -> Option<String> {
        let used: FxHashSet<_> = network.edges().filter_map(|edge| edge.action).collect();
        let is_unused = |action: &&ActionId| !used.contains(*action);
        Some(match (self.form, self.occurrences, &self.actions[..]) {
            _ if let Some(action) = self.actions.iter().find(is_unused) => {
                format!("the action `{}` is on no edge", network.actions[*action])
            }
            (Form::Sequence, _, []) => "a sequence needs an action".into(),
            (Form::Sequence | Form::Deadline, Occurrences::Alternating, _) => {
                "only a pattern of two actions can be alternating".into()
            }
            _ => return None,
        })
    }

    /// The action, if one is both the first and the second. Each of its occurrences is then judged
    /// as the second action, and afterwards counts as the first: it is never its own cause or
    /// reply.
    pub fn action_in_both_roles(&self) -> Option<ActionId> {
        match (self.form, &self.actions[..]) {
            (Form::Precedence | Form::Response, [a, b]) if a == b => Some(*a),
            _ => None,
        }
    }

    /// Adds the observer to a network, and gives the states in which the pattern has failed.
    pub fn observe(&self, network: &mut Network) -> Predicate {
        use Comparison::{Gt, Le};
        let timer = unused("observer_clock", values(network));
        let timer = self.bound.is_some().then(|| network.clocks.push(timer));
        network.initial.extend(timer.map(|timer| Atom::fixing(Real::Clock(timer), &Number::ZERO)));
        let excess = timer
            .zip(self.bound.as_ref())
            .map(|(timer, bound)| Linear::of(Real::Clock(timer)).minus(bound));
        let reset =
            Vec::from_iter(timer.map(|timer| Update::Clock(timer, Linear::constant(Number::ZERO))));
        let mut alphabet = self.actions.clone();
        alphabet.sort_unstable();
        alphabet.dedup();

        let mut observer = Observer { edges: Vec::new(), excess };
        let seen = START + 1;
        let (a, b) = (self.actions.first().copied(), self.actions.last().copied());
        let takes_turns = self.occurrences == Occurrences::Alternating;
        let afterwards = if self.occurrences == Occurrences::First { OK } else { START };
        let has_both_roles = self.action_in_both_roles().is_some();
        let is_counted = self.actions.len().saturating_mul(alphabet.len()) > MAX_TABLE;
        match self.form {
            Form::Response if has_both_roles && !takes_turns => {
                observer.edge(START, a, seen).updates.clone_from(&reset);
                observer.edge(seen, a, if afterwards == OK { OK } else { seen }).updates = reset;
                observer.timed_edge(seen, None, BAD, Gt);
            }
            // The first occurrence has no cause, or replies out of turn.
            _ if has_both_roles => _ = observer.edge(START, a, BAD),
            Form::Precedence => {
                observer.edge(START, a, seen).updates.clone_from(&reset);
                observer.edge(START, b, BAD);
                observer.edge(seen, a, if takes_turns { BAD } else { seen }).updates = reset;
                observer.timed_edge(seen, b, afterwards, Le);
                observer.timed_edge(seen, b, BAD, Gt);
            }
            Form::Response => {
                observer.edge(START, a, seen).updates = reset;
                observer.edge(START, b, if takes_turns { BAD } else { START });
                observer.edge(seen, a, if takes_turns { BAD } else { seen });
                observer.edge(seen, b, afterwards);
                observer.timed_edge(seen, None, BAD, Gt);
            }
            Form::Deadline => {
                observer.edge(START, a, OK);
                observer.timed_edge(START, None, BAD, Gt);
            }
            Form::Sequence if is_counted => {
                let name = unused("observer_seen", values(network));
                let ty = VarType::Bounded { min: 0, max: self.actions.len() as i64 - 1 };
                let counter = network.vars.push(Var { name, ty, initial: Number::ZERO });
                observer.count(&self.actions, counter, afterwards);
            }
            Form::Sequence => {
                for (at, due) in self.actions.iter().enumerate() {
                    let next = if at + 1 == self.actions.len() { afterwards } else { seen + at };
                    alphabet.iter().for_each(|action| {
                        _ = observer.edge(
                            START + at,
                            Some(*action),
                            if action == due { next } else { BAD },
                        )
                    });
                }
            }
        }
        for end in [BAD, OK] {
            alphabet.iter().for_each(|action| _ = observer.edge(end, Some(*action), end));
        }
        let places = if is_counted { 1 } else { self.actions.len() };
        let names = ["Bad", "Good", "Start"]
            .map(Name::from)
            .into_iter()
            .chain((1..places).map(|count| format!("Seen{count}").into()));
        let name = unused("Observer", network.automata.iter().map(|automaton| &automaton.name));
        let locations = names.map(|name| Location { name, ..Location::default() }).collect();
        let id = network.automata.push(Automaton {
            name,
            alphabet,
            locations,
            initial: LocationId::new(START),
            edges: observer.edges.into(),
        });
        Predicate::Test(Expr::At(id, LocationId::new(BAD)))
    }
}

/// The names of the clocks, the parameters, the variables and the constants.
fn values(network: &Network) -> impl Iterator<Item = &Name> + Clone {
    let vars = network.vars.iter().map(|var| &var.name);
    let constants = network.constants.iter().map(|constant| &constant.name);
    network.clocks.iter().chain(&network.params).chain(vars).chain(constants)
}

fn unused<'a>(name: &str, taken: impl Iterator<Item = &'a Name> + Clone) -> Name {
    let mut name = name.to_owned();
    while taken.clone().any(|other| *other == name) {
        name.push('_');
    }
    name.into()
}
