//! Sets of valuations, and what can be done with them.

use std::borrow::Cow;
use std::fmt;
use std::ops::Bound;
use std::sync::{Arc, OnceLock};

use super::text::write_joined;
use super::{Piece, Valuation};
use crate::geometry::{Dim, Infimum, LinearConstraint, Region, Vector, Zone, piece_order};
use crate::network::Name;
use crate::number::{Number, Rational};

/// A set of parameter valuations: a finite union of convex pieces.
///
/// It prints in the syntax of guards, one piece to a line, and parses back. `==` compares sets,
/// not texts. Parameters go by name, and one that a constraint does not know is free in it, so
/// any two constraints can be compared and combined. Cloning is cheap.
///
/// ```
/// let safe: pta::Constraint = "0 <= send && 2*send < timeout".parse()?;
/// assert!(safe.contains([("send", 3), ("timeout", 7)]));
/// assert_eq!(safe.project(["timeout"]).to_string(), "0 < timeout");
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone)]
pub struct Constraint(Arc<Set>);

struct Set {
    params: Vec<Name>,
    region: Region,
    /// The pieces that users see, worked out on first use.
    shown: OnceLock<Vec<Vec<LinearConstraint>>>,
}

impl Constraint {
    /// The set `region`, in which axis `i` is parameter `i`.
    #[doc(hidden)]
    pub fn from_region(params: impl IntoIterator<Item: AsRef<str>>, region: Region) -> Constraint {
        let params: Vec<Name> = params.into_iter().map(Name::new).collect();
        assert_eq!(params.len(), region.dims().len(), "each axis needs a name");
        Constraint(Arc::new(Set { params, region, shown: OnceLock::new() }))
    }

    /// The union of sets over the same parameters, shown in the pieces that each has by itself.
    pub(crate) fn listing(parts: &[Constraint]) -> Option<Constraint> {
        let params = parts.first()?.0.params.clone();
        let region = Region::unreduced(
            params.len(),
            parts.iter().flat_map(|part| part.region().pieces()).cloned(),
        );
        let mut shown: Vec<_> =
            parts.iter().flat_map(|part| part.pieces()).map(|piece| piece.rows.to_vec()).collect();
        shown.sort_unstable_by(|a, b| piece_order(a, b));
        shown.dedup();
        Some(Constraint(Arc::new(Set { params, region, shown: shown.into() })))
    }

    /// The same set, with the work of its text done.
    pub(crate) fn worked_out(self) -> Constraint {
        _ = self.pieces();
        self
    }

    /// The set, in which axis `i` is parameter `i`.
    #[doc(hidden)]
    pub fn region(&self) -> &Region {
        &self.0.region
    }

    /// The parameters that it knows: those of its model in declared order, or those of its text
    /// in the order of their first mention.
    pub fn params(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.params.iter().map(Name::as_str)
    }

    /// The convex pieces, in the order of the text. They may overlap.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Piece<'_>> + Clone {
        let shown = self.0.shown.get_or_init(|| self.region().canonical_pieces());
        shown.iter().map(|rows| Piece { params: &self.0.params, rows })
    }

    /// Whether no valuation satisfies it.
    pub fn is_empty(&self) -> bool {
        self.region().is_empty()
    }

    /// Whether a valuation satisfies it. If the valuation leaves a parameter out, it must do so
    /// whatever that parameter's value, negative ones included.
    pub fn contains(&self, valuation: impl Into<Valuation>) -> bool {
        let rows = self.fixing(&valuation.into());
        Zone::of_constraints(self.region().dims(), &rows)
            .is_some_and(|zone| self.region().covers(&zone))
    }

    /// Whether every valuation that satisfies this also satisfies `other`.
    pub fn implies(&self, other: &Constraint) -> bool {
        let (_, [own, other]) = self.aligned(other);
        other.includes(&own)
    }

    /// The valuations that satisfy either.
    #[must_use]
    pub fn union(&self, other: &Constraint) -> Constraint {
        self.combined(other, Region::union)
    }

    /// The valuations that satisfy both.
    #[must_use]
    pub fn intersection(&self, other: &Constraint) -> Constraint {
        self.combined(other, Region::intersection)
    }

    /// The valuations that satisfy this and not `other`.
    #[must_use]
    pub fn difference(&self, other: &Constraint) -> Constraint {
        self.combined(other, Region::difference)
    }

    /// The values of the `kept` parameters that some values of the others complete to a
    /// valuation in the set. The result knows only the kept ones.
    #[must_use]
    pub fn project(&self, kept: impl IntoIterator<Item: AsRef<str>>) -> Constraint {
        let kept: Vec<Name> = kept.into_iter().map(Name::new).collect();
        self.over(
            &self
                .params()
                .filter(|name| kept.iter().any(|wanted| wanted == name))
                .collect::<Vec<_>>(),
        )
    }

    /// The projection on `params`, in their order.
    pub(crate) fn over(&self, params: &[&str]) -> Constraint {
        if self.params().eq(params.iter().copied()) {
            return self.clone();
        }
        let params: Vec<Name> = params.iter().map(Name::new).collect();
        let shadow = self.region().project(|dim| params.contains(&self.0.params[dim.index()]));
        Constraint::from_region(&params, renamed(&shadow, &self.0.params, &params).into_owned())
    }

    /// The valuations that agree with `valuation`.
    pub(crate) fn fixed(&self, valuation: &Valuation) -> Constraint {
        match &self.fixing(valuation)[..] {
            [] => self.clone(),
            rows => Constraint::from_region(self.params(), self.region().keep(rows)),
        }
    }

    /// The least interval around the values of a parameter, unless the set is empty.
    pub fn bounds(&self, param: impl AsRef<str>) -> Option<(Bound<Rational>, Bound<Rational>)> {
        let Some(axis) = self.dim(param.as_ref()).map(Vector::unit) else {
            return (!self.is_empty()).then_some((Bound::Unbounded, Bound::Unbounded));
        };
        let bound = |end: Infimum| match end {
            Infimum::Unbounded => Bound::Unbounded,
            Infimum::Attained(value) => Bound::Included(value.to_rational()),
            Infimum::Approached(value) => Bound::Excluded(value.to_rational()),
        };
        let upper = self.region().minimum(&axis.negated())?.map(|value| -value);
        Some((bound(self.region().minimum(&axis)?), bound(upper)))
    }

    /// One valuation in the set, unless it is empty. It lies in the first piece of the text, and
    /// so is as stable as that. Each parameter in turn is the least possible or a round number.
    pub fn sample(&self) -> Option<Valuation> {
        let dims = self.region().dims();
        let point = Zone::of_constraints(dims, self.pieces().next()?.rows)?.sample(dims);
        Some(self.params().zip(point.iter().map(Number::to_rational)).collect())
    }

    /// All valuations of its parameters.
    pub(crate) fn universe(&self) -> Constraint {
        Constraint::from_region(self.params(), Region::universe(self.params().len()))
    }

    /// Whether a parameter has more than one value in the set.
    pub(crate) fn varies(&self, param: &str) -> bool {
        self.bounds(param).is_some_and(|(low, high)| low != high || low == Bound::Unbounded)
    }

    /// Like [`Constraint::sample`], but in a piece of the most dimensions, and off its borders.
    pub(crate) fn ordinary_sample(&self) -> Option<Valuation> {
        let piece = self.region().pieces().min_by_key(|piece| piece.equalities())?;
        let point = piece.ordinary_sample(self.region().dims());
        Some(self.params().zip(point.iter().map(Number::to_rational)).collect())
    }

    pub(super) fn dim(&self, param: &str) -> Option<Dim> {
        self.params().position(|name| name == param).map(Dim::new)
    }

    /// Rows that give the known parameters their values in `valuation`.
    pub(super) fn fixing(&self, valuation: &Valuation) -> Vec<LinearConstraint> {
        let fix = |(name, value): (&str, &Rational)| {
            Some(LinearConstraint::fixing(self.dim(name)?, &value.into()))
        };
        valuation.iter().filter_map(fix).collect()
    }

    fn combined(&self, other: &Constraint, combine: fn(&Region, &Region) -> Region) -> Constraint {
        let (params, [own, other]) = self.aligned(other);
        Constraint::from_region(params, combine(&own, &other))
    }

    /// Both sets over one list of parameters: these, then those that only `other` knows.
    fn aligned<'a>(&'a self, other: &'a Constraint) -> (Vec<Name>, [Cow<'a, Region>; 2]) {
        let further = other.0.params.iter().filter(|name| !self.0.params.contains(name));
        let params: Vec<Name> = self.0.params.iter().chain(further).cloned().collect();
        let regions = [self, other].map(|set| renamed(set.region(), &set.0.params, &params));
        (params, regions)
    }
}

/// A region over the parameters `from` as one over `to`, which has all that it constrains.
fn renamed<'a>(region: &'a Region, from: &[Name], to: &[Name]) -> Cow<'a, Region> {
    if from == to {
        return Cow::Borrowed(region);
    }
    let dims: Vec<Dim> = (0..to.len()).map(Dim::new).collect();
    let places: Vec<_> =
        from.iter().map(|name| to.iter().position(|other| other == name)).collect();
    let moved = |row: &LinearConstraint| {
        let entries = row.weights().entries().iter();
        let weights = entries.map(|(dim, weight)| {
            (dims[places[dim.index()].expect("a constrained parameter is kept")], weight.clone())
        });
        LinearConstraint::of_integers(weights.collect(), row.constant().clone(), row.relation())
    };
    let pieces = region.pieces().filter_map(|piece| {
        Zone::of_constraints(&dims, &piece.constraints().iter().map(moved).collect::<Vec<_>>())
    });
    Cow::Owned(Region::unreduced(to.len(), pieces))
}

/// Equality of sets.
impl PartialEq for Constraint {
    fn eq(&self, other: &Constraint) -> bool {
        let (_, [own, other]) = self.aligned(other);
        own == other
    }
}

impl Eq for Constraint {}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_joined(f, self.pieces(), "\n|| ", "false")
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Constraint(")?;
        write_joined(f, self.pieces(), " || ", "false")?;
        f.write_str(")")
    }
}
