//! The least or the worst time to a target, as a function of the parameters.

use std::fmt;
use std::sync::Arc;

use super::text::write_joined;
use super::{Constraint, Optimum, Piece, Valuation};
use crate::geometry::{Dim, Floor, LinearConstraint, Region, Relation, Vector, Zone, piece_order};
use crate::network::Name;
use crate::number::{Number, Rational};
use crate::syntax::Sum;

/// For every valuation, the least time at which a run reaches the target or, from `worst_time`, the
/// least by which every run has.
///
/// It is made of disjoint convex pieces, each with a linear expression, and prints one to a line,
/// the earliest first. Under a valuation in no piece the target is not reached. `==` compares
/// functions, not texts. Cloning is cheap.
///
/// ```
#[doc = kettle!()]
/// let answer = kettle.arrival(Water::Served).fix(Param::cutoff, 20).run()?;
/// let time = answer.arrival_time().unwrap();
/// assert_eq!(time.to_string(), "heat when 3 <= heat && heat <= 10 && cutoff == 20");
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone)]
pub struct ArrivalTime(Arc<Function>);

/// What the time of a function is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Arrival,
    Worst,
    /// The worst time less the arrival time.
    Jitter,
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Measure::Arrival => TIME,
            Measure::Worst => "worst time",
            Measure::Jitter => "jitter",
        })
    }
}

struct Function {
    measure: Measure,
    params: Vec<Name>,
    /// The valuations, each with the times by which it can arrive.
    reached: Constraint,
    floors: Vec<Floor>,
}

/// The name of the last axis, which no parameter can have.
pub(super) const TIME: &str = "arrival time";

impl ArrivalTime {
    /// The lower envelope of `reached`: axis `i` is parameter `i`, and the set is closed upward
    /// along one more axis, the time.
    #[doc(hidden)]
    pub fn from_region(params: impl IntoIterator<Item: AsRef<str>>, reached: Region) -> Self {
        ArrivalTime::measuring(Measure::Arrival, params, reached)
    }

    pub(crate) fn measuring(
        measure: Measure,
        params: impl IntoIterator<Item: AsRef<str>>,
        reached: Region,
    ) -> Self {
        let params: Vec<Name> = params.into_iter().map(Name::new).collect();
        let mut floors: Vec<_> =
            reached.floors().into_iter().map(|floor| (floor.lowest(), floor)).collect();
        floors.sort_by(|(a, own), (b, other)| {
            a.cmp(b).then_with(|| piece_order(&own.domain, &other.domain))
        });
        let axes = params.iter().map(Name::as_str).chain([TIME]);
        let reached = Constraint::from_region(axes, reached);
        let floors = floors.into_iter().map(|(_, floor)| floor).collect();
        ArrivalTime(Arc::new(Function { measure, params, reached, floors }))
    }

    pub(crate) fn measure(&self) -> Measure {
        self.0.measure
    }

    /// How much later this is than another function of the same parameters, where both have a
    /// value.
    pub(super) fn less(&self, earlier: &ArrivalTime) -> ArrivalTime {
        let axes = self.0.params.len() + 1;
        let gap = |own: &Floor, other: &Floor| {
            let ((slopes, constant), (mut weights, offset)) = (own.slopes(), other.slopes());
            weights.extend(slopes.into_iter().map(|(dim, slope)| (dim, -slope)));
            weights.push((Dim::new(axes - 1), Number::ONE));
            let above =
                LinearConstraint::new(&weights, &(offset - constant), Relation::NonNegative);
            Zone::of_constraints(
                &Dim::first(axes),
                &[&own.domain[..], &other.domain, &[above]].concat(),
            )
        };
        let gaps = self
            .floors()
            .iter()
            .flat_map(|own| earlier.floors().iter().filter_map(|other| gap(own, other)));
        ArrivalTime::measuring(Measure::Jitter, &self.0.params, Region::of(axes, gaps))
    }

    /// The valuations of a set over the parameters and the time.
    pub(crate) fn valuations(params: &[Name], set: Region) -> Constraint {
        Constraint::from_region(params.iter().map(Name::as_str).chain([TIME]), set).project(params)
    }

    /// The parameters, in declared order.
    pub fn params(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.params.iter().map(Name::as_str)
    }

    /// The pieces, in the order of the text.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = ArrivalPiece<'_>> + Clone {
        self.0.floors.iter().map(|floor| ArrivalPiece { params: &self.0.params, floor })
    }

    /// The least time under a valuation, if the target is reached under it. Parameters that it
    /// leaves out take their best values.
    pub fn at(&self, valuation: impl Into<Valuation>) -> Option<Optimum> {
        let rows = self.0.reached.fixing(&valuation.into());
        let time = Vector::unit(Dim::new(self.0.params.len()));
        let parts = self.0.reached.region().pieces().filter_map(|piece| piece.keep(&rows));
        parts.map(|part| part.minimum(&time)).min().map(|least| Optimum::minimum(&least))
    }

    /// The least time under any valuation, if the target is reached at all.
    pub fn optimum(&self) -> Option<Optimum> {
        self.0.floors.first().map(|floor| Optimum::minimum(&floor.lowest()))
    }

    /// The valuations under which the target is reached.
    pub fn constraint(&self) -> Constraint {
        self.0.reached.project(self.params())
    }

    /// The valuations under which the target is reached by `deadline`.
    pub fn by(&self, deadline: impl super::IntoRational) -> Constraint {
        self.0.reached.fixed(&Valuation::new().with(TIME, deadline)).project(self.params())
    }

    pub(super) fn reached(&self) -> &Constraint {
        &self.0.reached
    }

    pub(super) fn floors(&self) -> &[Floor] {
        &self.0.floors
    }
}

/// Equality of functions.
impl PartialEq for ArrivalTime {
    fn eq(&self, other: &ArrivalTime) -> bool {
        self.0.reached == other.0.reached
    }
}

impl Eq for ArrivalTime {}

impl fmt::Display for ArrivalTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_joined(f, self.pieces(), "\n", "never")
    }
}

impl fmt::Debug for ArrivalTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.pieces()).finish()
    }
}

/// A convex set of valuations over which an [`ArrivalTime`] is one linear expression. Prints as
/// `2*p + 1 when 0 <= p`, with `>` in front where no run attains the time.
#[derive(Clone, Copy)]
pub struct ArrivalPiece<'a> {
    params: &'a [Name],
    floor: &'a Floor,
}

impl<'a> ArrivalPiece<'a> {
    /// The valuations.
    pub fn valuations(self) -> Piece<'a> {
        Piece { params: self.params, rows: &self.floor.domain }
    }

    /// The parameters of the expression with their weights, in declared order.
    pub fn terms(self) -> impl ExactSizeIterator<Item = (&'a str, Rational)> + Clone {
        let named =
            |(dim, slope): (Dim, Number)| (self.params[dim.index()].as_str(), slope.to_rational());
        self.floor.slopes().0.into_iter().map(named)
    }

    /// The constant of the expression.
    pub fn constant(self) -> Rational {
        self.floor.slopes().1.to_rational()
    }

    /// Whether a run arrives at exactly that time, and not only arbitrarily soon after it.
    pub fn is_attained(self) -> bool {
        self.floor.attained
    }

    /// The expression, with `>` in front if it is not attained.
    pub(super) fn time(self) -> String {
        let ((slopes, constant), mut sum) = (self.floor.slopes(), Sum::default());
        let add = |sum: &mut Sum, rising: bool| {
            for (dim, slope) in slopes.iter().filter(|(_, slope)| slope.sign().is_gt() == rising) {
                sum.push_weighted(slope, &self.params[dim.index()]);
            }
        };
        // What adds comes before what subtracts: `10 - p`, `p - 10`.
        add(&mut sum, true);
        sum.push_number(&constant.clone().max(Number::ZERO));
        add(&mut sum, false);
        sum.push_number(&constant.min(Number::ZERO));
        format!("{}{}", if self.is_attained() { "" } else { "> " }, sum.finish())
    }
}

impl fmt::Display for ArrivalPiece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} when {}", self.time(), self.valuations())
    }
}

impl fmt::Debug for ArrivalPiece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ArrivalPiece({self})")
    }
}
