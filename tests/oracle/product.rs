//! Where the random networks meet the product. They call its engine directly, so as to
//! switch each of its techniques on and off.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use pta_api::api::builder::check_builder;
use pta_api::report::{Constraint, Valuation};
use pta_core::geometry::Infimum;
use pta_core::imi;
use pta_core::model::text::parse_term;
use pta_core::model::{
    self, Atom, Classes, Comparison, Linear, Predicate, Real, check_term, classes,
};
use pta_core::number::Number;
use pta_core::property::{self, Mode, Property};
use pta_core::solve::{Limits, NoTrace, Problem, Synthesis, Trace, find_trace};

use crate::network::Network;
use crate::numbers::{Fraction, fraction, rational};
use crate::query::{Bound, Query, Question};
use crate::render::Style;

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
    pub states: u64,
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
            self.states,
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
    network: Arc<model::Network>,
    target: Predicate,
    trigger: Predicate,
    term: String,
    style: Style,
}

/// A query that is under way.
pub struct Running<'a> {
    product: &'a Product,
    query: Query,
    synthesis: Synthesis,
}

impl Product {
    pub fn new(network: &Network, style: Style) -> Product {
        let term = style.sum(&network.term, true);
        let (network, _) = check_builder(&style.builder(network))
            .unwrap_or_else(|errors| panic!("{}", errors.join("\n")));
        let [target, trigger] = [0, 1].map(|goal| network.goals[goal].predicate.clone());
        Product { target, trigger, term, network: Arc::new(network), style }
    }

    /// The same network with nothing to reach, so that its safe valuations are its domain.
    pub fn without_target(&self) -> Product {
        Product { target: Predicate::NEVER, ..self.clone() }
    }

    /// The network written as IMITATOR's files and read back, if they can express it.
    pub fn through_imi(&self) -> Option<Product> {
        let targets = vec![self.target.clone(), self.trigger.clone()];
        let both = Property { question: property::Question::Cycle, targets, ..Property::default() };
        let written = imi::to_imi(&self.network, &both).ok()?;
        let read = imi::read_str(written.model(), written.property(), imi::Options::default());
        let read = read.unwrap_or_else(|error| panic!("{error}"));
        let [target, trigger] = read.property.targets.try_into().unwrap();
        let term = self.term.replace('[', "_").replace(']', "");
        Some(Product { network: Arc::new(read.network), target, trigger, term, ..self.clone() })
    }

    pub fn to_rust(&self) -> String {
        let written = imi::to_rust(&self.network, None, &Property::default(), false);
        written.map_or_else(|error| error.to_string(), |written| written.model().into())
    }

    pub fn has_clocked_target(&self) -> bool {
        self.target.as_test().is_none()
    }

    pub fn classes(&self) -> Classes {
        classes(&self.network)
    }

    fn problem(&self, query: Query) -> Problem {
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
        let mut objective = check_term(&network, &parse_term(&self.term).unwrap(), None).unwrap();
        if query.question == Question::MinAge {
            let age = Real::Clock(Arc::make_mut(&mut network).clocks.push("age".into()));
            Arc::make_mut(&mut network).initial.push(Atom::fixing(age, &Number::ZERO));
            objective = Linear::of(age);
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
            around,
            pattern: None,
            term: matches!(question, Asked::MinValue | Asked::MaxValue).then_some(objective),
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
        Running { product: self, query, synthesis: Synthesis::new(&self.problem(query)) }
    }

    /// A run of those that a query seeks, which the simulator has replayed. Its score is within `limit`.
    pub fn witness(&self, query: Query, limit: Option<Fraction>) -> Result<Option<Trace>, NoTrace> {
        let (max_states, timeout) = (Some(PLENTY), Some(TIMEOUT));
        let limit = limit.map(|it| Number::from(&rational(it)));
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
    pub fn up_to(&mut self, max_states: u64) -> Reply {
        let Running { product, query, synthesis } = self;
        let threads = NonZeroUsize::new(1 + usize::from(query.two_threads));
        let limits = Limits {
            threads,
            max_states: Some(max_states),
            timeout: (max_states < PLENTY).then_some(TIMEOUT),
            ..Limits::default()
        };
        let outcome = synthesis.run(&limits, &mut |_| {}).unwrap();

        let params = &product.network.params;
        let plain_name = |name| {
            (0..).find(|index| product.style.param(*index) == name).map(|it| Style::PLAIN.param(it))
        };
        let mut names: Vec<_> =
            params.iter().filter_map(|name| plain_name(name.as_str())).collect();
        names.extend(query.question.is_a_function().then(|| TIME.into()));
        let unit = Number::from(&rational(product.scale().recip()));
        let constraint = |region: pta_core::geometry::Region| {
            Constraint::from_region(
                &names,
                if unit == Number::ONE { region } else { region.scaled(&unit) },
            )
        };
        let score = |bound: Infimum| {
            let value = bound.value().map(|value| fraction(&(value * &unit).to_rational()));
            (value, matches!(bound, Infimum::Approached(_)))
        };
        Reply {
            optimum: outcome.optimum.map(score),
            constraint: constraint(outcome.region),
            partial: outcome.stopped.map(|stopped| Partial {
                undecided: constraint(stopped.undecided),
                best_possible: stopped.bounds.best_possible.map(score),
                best_found: stopped.bounds.best_found.map(score),
            }),
            states: outcome.stats.states,
        }
    }
}

pub fn valuation(point: &[Fraction]) -> Valuation {
    point
        .iter()
        .enumerate()
        .map(|(index, value)| (Style::PLAIN.param(index), rational(*value)))
        .collect()
}
