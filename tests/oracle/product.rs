//! Where the random networks meet the product. Its answers are read back from what the user is
//! shown.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use pta::{Answer, Constraint, Error, Model, Stats, Valuation};
use pta_api::model::builder::check_builder;
use pta_core::analysis::{Classes, classes};
use pta_core::check::check_term;
use pta_core::draft::sources::Input;
use pta_core::formats::{imi, pta as language, read_text};
use pta_core::geometry::Region;
use pta_core::network::{self, Atom, Comparison, Linear, Predicate, Real};
use pta_core::number::Number;
use pta_core::property::{self, Mode, Property};
use pta_core::solve::{Limits, NoTrace, Problem, Trace, find_trace};

use crate::network::{Language, Network};
use crate::numbers::{Fraction, rational};
use crate::query::{Bound, Query, Question};
use crate::render::Style;
use crate::render_imi;
use crate::shown::{self, Extreme, Shown};

/// A few searches are slow long before their state limit. A partial answer is checked all the same.
const TIMEOUT: Duration = Duration::from_secs(2);
/// Most searches that end at all end well within this many states.
pub const MAX_STATES: u64 = 60;
/// The state limit of a search that is sure to end. It has no time limit.
pub const PLENTY: u64 = 100_000;
/// The axis that an answer that is a function has beside the parameters.
pub const TIME: &str = "time";

/// A value, `None` if it is unbounded, and whether it is only approached. A maximum is negated,
/// so the lesser score is always the better one.
pub type Score = (Option<Fraction>, bool);

#[derive(Clone)]
pub struct Reply {
    pub optimum: Option<Score>,
    pub constraint: Constraint,
    pub partial: Option<Partial>,
    /// The work done, without its time.
    pub work: Stats,
}

#[derive(Clone)]
pub struct Partial {
    pub undecided: Constraint,
    pub best_possible: Option<Score>,
    pub best_found: Option<Score>,
}

impl fmt::Debug for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |score: Option<Score>| match score {
            Some((Some(value), open)) => format!("{}{value}", if open { "> " } else { "" }),
            Some((None, _)) => "unbounded".into(),
            None => "none".into(),
        };
        write!(
            f,
            "after {} states, score {}: {}",
            self.work.states,
            show(self.optimum),
            self.constraint
        )?;
        let Some(Partial { undecided, best_possible, best_found }) = &self.partial else {
            return Ok(());
        };
        write!(
            f,
            "\n  stopped between {} and {}; undecided: {undecided}",
            show(*best_possible),
            show(*best_found)
        )
    }
}

/// A network in the product's hands. Whatever its style, it answers in the plain one.
#[derive(Clone)]
pub struct Product {
    network: Arc<network::Network>,
    target: Predicate,
    trigger: Predicate,
    term: String,
    style: Style,
}

/// A query that is under way.
pub struct Running<'a> {
    product: &'a Product,
    query: Query,
    /// What to run next.
    rest: pta::Query<'static>,
}

impl Product {
    pub fn new(network: &Network, style: Style) -> Product {
        if let Language::Imitator { .. } = network.language {
            let (model, property, term) = render_imi::files(network, style);
            return Product::read(&model, Some(&property), term, style);
        }
        let term = style.sum(&network.term, true);
        let (network, _) = check_builder(&style.builder(network))
            .unwrap_or_else(|errors| panic!("{}", errors.join("\n")));
        let [target, trigger] = [0, 1].map(|goal| network.goals[goal].predicate.clone());
        Product { target, trigger, term, network: Arc::new(network), style }
    }

    /// The property has the target and the trigger as its targets.
    fn read(model: &str, property: Option<&str>, term: String, style: Style) -> Product {
        let read = imi::read_str(model, property, imi::Options::default());
        let read = read.unwrap_or_else(|error| panic!("{error}\n{model}"));
        let [target, trigger] = read.property.targets.try_into().unwrap();
        Product { network: Arc::new(read.network), target, trigger, term, style }
    }

    /// The same network with nothing to reach, so that its safe valuations are its domain.
    pub fn without_target(&self) -> Product {
        Product { target: Predicate::NEVER, ..self.clone() }
    }

    /// The network written as IMITATOR's files and read back, if they can express it; and the
    /// model's text.
    pub fn through_imi(&self) -> Option<(Product, String)> {
        let targets = vec![self.target.clone(), self.trigger.clone()];
        let both = Property { question: property::Question::Cycle, targets, ..Property::default() };
        let written = imi::to_imi(&self.network, &both).ok()?;
        let converted =
            Product::read(written.model(), written.property(), self.term.clone(), self.style);
        Some((converted.with_term_respelt(), written.model().into()))
    }

    /// The network written as a `pta!` block and read back, if that can express it; and the text.
    pub fn through_pta(&self) -> Option<(Product, String)> {
        let both = Property {
            question: property::Question::LeadsTo,
            targets: vec![self.target.clone()],
            trigger: Some(self.trigger.clone()),
            ..Property::default()
        };
        let written = match language::to_rust(&self.network, None, &both, false) {
            Err(_) if self.network.language.has_library => return None,
            written => written.unwrap(),
        };
        let text = written.model();
        let read = language::read(
            Input::Text { name: "<model>", text },
            language::Options { model: None, naming: "" },
        );
        let network = read.unwrap_or_else(|error| panic!("{error}\n{text}")).network;
        let [.., target, trigger] = &network.goals[..] else { panic!("it has two goals:\n{text}") };
        let (target, trigger) = (target.predicate.clone(), trigger.predicate.clone());
        let converted = Product { network: Arc::new(network), target, trigger, ..self.clone() };
        Some((converted.with_term_respelt(), text.into()))
    }

    /// A writer names the members of a family `x_0` and so on, unless it keeps the family.
    fn with_term_respelt(mut self) -> Product {
        for (family, index) in
            ["x", "n"].into_iter().flat_map(|family| (0..10).map(move |index| (family, index)))
        {
            let member = format!("{family}[{index}]");
            if self.checked_term(&member).is_none() {
                self.term = self.term.replace(&member, &format!("{family}_{index}"));
            }
        }
        self
    }

    fn checked_term(&self, text: &str) -> Option<Linear> {
        read_text(&self.network, text, |term| check_term(&self.network, term, None)).ok()
    }

    /// A converted model need not have all that the term names.
    pub fn can_be_asked(&self, query: Query) -> bool {
        !matches!(query.question, Question::MinValue | Question::MaxValue)
            || self.checked_term(&self.term).is_some()
    }

    pub fn to_rust(&self) -> String {
        let written = language::to_rust(&self.network, None, &Property::default(), false);
        written.map_or_else(|error| error.to_string(), |written| written.model().into())
    }

    pub fn has_clocked_target(&self) -> bool {
        self.target.as_test().is_none()
    }

    pub fn classes(&self) -> Classes {
        classes(&self.network)
    }

    pub fn problem(&self, query: Query) -> Problem {
        use property::Question as Asked;
        let id = |index| {
            let mut params = self.network.params.entries();
            params.find(|(_, name)| **name == self.style.param(index)).unwrap().0
        };
        let scaled = |value: Fraction| Number::from(&rational(value * self.scale()));
        let term = |bound| match bound {
            Bound::Number(value) => Linear::constant(scaled(value)),
            Bound::Param(index) => Linear::of(Real::Param(id(index))),
        };
        let (question, param, targets) = match query.question {
            Question::Reach => (Asked::Reach, None, 1),
            Question::Safe => (Asked::Safe, None, 1),
            Question::Arrival => (Asked::Arrival, None, 1),
            Question::MinTime => (Asked::MinTime, None, 1),
            Question::MinParam(index) => (Asked::MinParam, Some(id(index)), 1),
            Question::MaxParam(index) => (Asked::MaxParam, Some(id(index)), 1),
            Question::DeadlockFree { until } => (Asked::DeadlockFree, None, until.into()),
            Question::TimelockFree { until } => (Asked::TimelockFree, None, until.into()),
            Question::Cycle { through } => (Asked::Cycle, None, through),
            Question::Inevitable => (Asked::Inevitable, None, 1),
            Question::LeadsTo => (Asked::LeadsTo, None, 1),
            Question::MaxTime => (Asked::MaxTime, None, 1),
            Question::MinValue | Question::MinAge => (Asked::MinValue, None, 1),
            Question::MaxValue => (Asked::MaxValue, None, 1),
            Question::WorstTime => (Asked::WorstTime, None, 1),
            Question::MinWorstTime => (Asked::MinWorstTime, None, 1),
            Question::Temporal { .. } => (Asked::Temporal, None, 1),
            Question::SameBehaviour(_) => (Asked::SameBehaviour, None, 0),
        };
        let at_most = |(index, bound)| {
            Predicate::comparing(term(Bound::Param(index)).minus(&term(bound)), Comparison::Le)
        };
        let mut network = self.network.clone();
        let mut objective = matches!(question, Asked::MinValue | Asked::MaxValue)
            .then(|| self.checked_term(&self.term).unwrap());
        if query.question == Question::MinAge {
            let age = Real::Clock(Arc::make_mut(&mut network).clocks.push("age".into()));
            Arc::make_mut(&mut network).initial.push(Atom::fixing(age, &Number::ZERO));
            objective = Some(Linear::of(age));
        }
        let formula = match query.question {
            Question::Temporal { operator, interval: [start, end] } => {
                let side = |end: Option<(Bound, bool)>, signs: [Comparison; 2]| {
                    end.map(|(bound, is_closed)| (signs[usize::from(is_closed)], term(bound)))
                };
                let interval = [
                    side(start, [Comparison::Gt, Comparison::Ge]),
                    side(end, [Comparison::Lt, Comparison::Le]),
                ];
                Some(property::Formula { operator, holding: self.trigger.clone(), interval })
            }
            _ => None,
        };
        let around = match query.question {
            Question::SameBehaviour(point) => {
                (0..network.params.len()).map(|at| (id(at), scaled(point[at]))).collect()
            }
            _ => Vec::new(),
        };
        let property = Property {
            question,
            formula,
            freed: Vec::new(),
            around,
            pattern: None,
            term: objective,
            targets: [self.target.clone(), self.trigger.clone()][..targets].into(),
            trigger: (query.question == Question::LeadsTo).then(|| self.trigger.clone()),
            param,
            within: query.within.map(term),
            non_zeno: query.non_zeno,
            eager: query.eager,
            mode: if query.first { Mode::First } else { Mode::All },
            slack: query.slack.map(scaled),
            deadline: query.deadline.map(scaled),
            fixed: query.fixed().map(|(index, value)| (id(index), scaled(value))).collect(),
            assumed: query.assume.map(at_most).into_iter().collect(),
            projection: query.project.map(|index| vec![id(index)]),
        };
        Problem { techniques: query.techniques, ..Problem::new(network, property) }
    }

    pub fn start(&self, query: Query) -> Running<'_> {
        let Problem { network, property, .. } = self.problem(query);
        let asked = Model::from_network(Arc::unwrap_or_clone(network)).asking(property);
        let threads = 1 + usize::from(query.two_threads);
        Running {
            product: self,
            query,
            rest: asked.techniques(query.techniques).threads(threads).quiet(),
        }
    }

    /// A run of those that a query seeks, which the simulator has replayed. Its score is within
    /// `limit`.
    pub fn witness(&self, query: Query, limit: Option<Fraction>) -> Result<Option<Trace>, NoTrace> {
        let (max_states, timeout) = (Some(PLENTY), Some(TIMEOUT));
        let limit = limit.map(|limit| Number::from(&rational(limit)));
        find_trace(
            &self.problem(query),
            limit.as_ref(),
            &Limits { max_states, timeout, ..Limits::default() },
        )
    }

    pub fn ask(&self, query: Query, max_states: u64) -> Reply {
        self.start(query).up_to(max_states)
    }

    fn scale(&self) -> Fraction {
        Fraction::new(self.style.scale.0.into(), self.style.scale.1.into())
    }
}

impl Running<'_> {
    /// Goes on until so many states have been expanded in all.
    pub fn answer(&self, max_states: u64) -> Result<Answer, Error> {
        let timeout = if max_states < PLENTY { TIMEOUT } else { Duration::MAX };
        self.rest.clone().max_states(max_states).timeout(timeout).run()
    }

    /// The same, read back.
    pub fn up_to(&mut self, max_states: u64) -> Reply {
        let (text, json, mut work) = match self.answer(max_states) {
            Ok(answer) => (answer.to_string(), serde_json::to_value(&answer), *answer.stats()),
            Err(Error::Stopped(stopped)) => {
                self.rest = stopped.resume();
                (stopped.to_string(), serde_json::to_value(&stopped), *stopped.stats())
            }
            Err(error) => panic!("{error}\n{:?}", self.query),
        };
        work.elapsed = Duration::ZERO;
        let json = json.unwrap();
        let Shown { optimum, set, undecided } = shown::read(&text, &json);
        let bound = |key: &str| shown::extreme(&json["bounds"][key]).map(|own| self.score(own));
        Reply {
            optimum: optimum.map(|own| self.score(own)),
            constraint: self.in_plain_style(&set),
            partial: undecided.map(|undecided| Partial {
                undecided: self.in_plain_style(&undecided),
                best_possible: bound("best_possible"),
                best_found: bound("best_found"),
            }),
            work,
        }
    }

    fn score(&self, (value, is_open): Extreme) -> Score {
        use Question::{MaxParam, MaxTime, MaxValue};
        let sign =
            if matches!(self.query.question, MaxParam(_) | MaxTime | MaxValue) { -1 } else { 1 };
        (value.map(|value| value * sign / self.product.scale()), is_open)
    }

    /// The set over all parameters in their order, with their plain names and in the plain unit.
    fn in_plain_style(&self, set: &Constraint) -> Constraint {
        let names = |style: Style| {
            let params =
                (0..self.product.network.params.len()).map(move |index| style.param(index));
            params.chain(self.query.question.is_a_function().then(|| TIME.into()))
        };
        let all = Region::universe(names(Style::PLAIN).count());
        let ordered = Constraint::from_region(names(self.product.style), all).intersection(set);
        let unit = Number::from(&rational(self.product.scale().recip()));
        Constraint::from_region(names(Style::PLAIN), ordered.region().scaled(&unit))
    }
}

pub fn valuation(point: &[Fraction]) -> Valuation {
    point
        .iter()
        .enumerate()
        .map(|(index, value)| (Style::PLAIN.param(index), rational(*value)))
        .collect()
}
