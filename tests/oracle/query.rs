//! What is asked of a generated network.

use fastrand::Rng;
use pta_core::property::Operator;
use pta_core::reduce::{Extrapolation, Techniques};

use crate::network::MAX_PARAMS;
use crate::numbers::Fraction;
use crate::sample;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Question {
    #[default]
    Reach,
    Safe,
    MinTime,
    MinParam(usize),
    MaxParam(usize),
    Arrival,
    /// With `until`, a run ends at the target.
    DeadlockFree {
        until: bool,
    },
    TimelockFree {
        until: bool,
    },
    /// Through the first so many of the target and the trigger.
    Cycle {
        through: usize,
    },
    Inevitable,
    LeadsTo,
    MaxTime,
    MinValue,
    MaxValue,
    /// The least value of a further clock, which is never reset.
    MinAge,
    WorstTime,
    MinWorstTime,
    /// With the trigger on its left and the target on its right. An end of the interval is a whole
    /// number or a parameter, and tells whether it is closed.
    Temporal {
        operator: Operator,
        interval: [Option<(Bound, bool)>; 2],
    },
    SameBehaviour([Fraction; MAX_PARAMS]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    Number(Fraction),
    Param(usize),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Query {
    pub question: Question,
    pub first: bool,
    pub slack: Option<Fraction>,
    pub deadline: Option<Fraction>,
    pub within: Option<Bound>,
    pub non_zeno: bool,
    pub eager: bool,
    pub fix: [Option<Fraction>; MAX_PARAMS],
    /// A parameter, and what it is assumed not to exceed.
    pub assume: Option<(usize, Bound)>,
    /// The one parameter that the answer keeps, if not all.
    pub project: Option<usize>,
    pub techniques: Techniques,
    pub two_threads: bool,
}

impl Bound {
    pub fn at(self, point: &[Fraction]) -> Fraction {
        match self {
            Bound::Number(value) => value,
            Bound::Param(index) => point[index],
        }
    }

    fn random(rng: &mut Rng, params: usize) -> Bound {
        if rng.bool() {
            Bound::Number(sample::value(rng))
        } else {
            Bound::Param(rng.usize(0..params))
        }
    }
}

impl Question {
    /// Those that a first arrival at the target decides.
    pub fn of_arrivals(param: usize) -> [Question; 5] {
        use Question::*;
        [Reach, Safe, MinTime, MinParam(param), MaxParam(param)]
    }

    /// Those that whole runs decide.
    pub fn of_runs(rng: &mut Rng) -> [Question; 5] {
        use Question::*;
        let until = rng.bool();
        let through = rng.usize(0..=2);
        [DeadlockFree { until }, TimelockFree { until }, Cycle { through }, Inevitable, LeadsTo]
    }

    /// Those that ask for a worst case or a value.
    pub const OF_EXTREMES: [Question; 5] = {
        use Question::*;
        [MaxTime, MinValue, MaxValue, WorstTime, MinWorstTime]
    };

    pub fn is_a_function(self) -> bool {
        matches!(self, Question::Arrival | Question::WorstTime)
    }

    pub fn has_optimum(self) -> bool {
        use Question::*;
        matches!(
            self,
            MinTime
                | MinParam(_)
                | MaxParam(_)
                | MaxTime
                | MinValue
                | MaxValue
                | MinAge
                | MinWorstTime
        )
    }
}

impl Query {
    /// A query about arrivals, with options drawn at random.
    pub fn of_arrivals(rng: &mut Rng, params: usize) -> Query {
        let questions = Question::of_arrivals(rng.usize(0..params));
        Query::random(rng.choice(questions).unwrap(), rng, params)
    }

    /// A query of any kind.
    pub fn any(rng: &mut Rng, params: usize) -> Query {
        let questions = [
            Question::of_arrivals(rng.usize(0..params)),
            Question::of_runs(rng),
            Question::OF_EXTREMES,
        ];
        Query::random(rng.choice(questions.concat()).unwrap(), rng, params)
    }

    /// A question with some of the options that it takes.
    pub fn random(question: Question, rng: &mut Rng, params: usize) -> Query {
        use Question::*;
        let mut query = Query {
            question,
            first: rng.u8(0..3) == 0 && !question.is_a_function(),
            ..Query::default()
        };
        if question.has_optimum() && rng.u8(0..3) == 0 {
            query.slack = Some(Fraction::new(rng.choice([0, 1, 2, 4, 7]).unwrap(), 4));
        }
        let forced = [None, None, Some(Extrapolation::Convex), Some(Extrapolation::Split)];
        if let Some(extrapolation) = rng.choice(forced).unwrap() {
            query.techniques = query.techniques.forcing(extrapolation);
        }
        if rng.bool() {
            query.techniques = query.techniques.immediate();
        }
        match question {
            Reach | Safe | MinTime | MinParam(_) | MaxParam(_) | Arrival | MaxTime | MinValue
            | MaxValue | MinAge => {
                query.deadline = (rng.u8(0..3) == 0).then(|| Fraction::new(rng.i128(0..=12), 2));
            }
            DeadlockFree { .. } | TimelockFree { .. } | Temporal { .. } | SameBehaviour(_) => {}
            Cycle { .. } | WorstTime | MinWorstTime => query.non_zeno = rng.bool(),
            Inevitable | LeadsTo => {
                (query.non_zeno, query.eager) = (rng.bool(), rng.bool());
                query.within = (rng.u8(0..3) == 0).then(|| Bound::random(rng, params));
            }
        }
        query.fix[rng.usize(0..params)] = (rng.u8(0..4) == 0).then(|| sample::value(rng));
        query.assume =
            (rng.u8(0..6) == 0).then(|| (rng.usize(0..params), Bound::random(rng, params)));
        query
    }

    /// The same under one valuation.
    pub fn at(self, point: &[Fraction]) -> Query {
        Query { fix: std::array::from_fn(|index| point.get(index).copied()), ..self }
    }

    /// Whether the target is inevitable within a bound, with the same options.
    pub fn inevitable_within(self, bound: Fraction) -> Query {
        Query { question: Question::Inevitable, within: Some(Bound::Number(bound)), ..self }
    }

    pub fn fixed(self) -> impl Iterator<Item = (usize, Fraction)> {
        self.fix.into_iter().enumerate().filter_map(|(index, value)| Some((index, value?)))
    }

    /// Whether a valuation has the fixed values and meets the assumption.
    pub fn allows(self, point: &[Fraction]) -> bool {
        self.fixed().all(|(index, value)| point[index] == value)
            && self.assume.is_none_or(|(index, bound)| point[index] <= bound.at(point))
    }
}
