//! A set of valuations over one or two of its parameters.

use super::chart::{Chart, Key, PARTLY, PROVEN};
use super::plane::{dims, landmarks};
use super::view::View;
use crate::geometry::{LinearConstraint, Region, Zone};
use crate::number::Number;
use crate::report::Constraint;

/// After so many cuts, it stays open where all values of the other parameters will do.
const MAX_CUTS: usize = 20_000;

/// What is left of a set when the parameters that are no axes are taken away.
pub(super) struct Shadow {
    /// Where some values of them will do.
    pub some: Constraint,
    /// Where all will, unless that is too hard to tell.
    pub all: Option<Constraint>,
}

impl Shadow {
    /// The projection of a set in which all other parameters are fixed.
    pub fn whole(set: Constraint) -> Shadow {
        Shadow { all: Some(set.clone()), some: set }
    }

    /// The projection on `axes`. The other parameters range over what the `domain` allows them at
    /// each point.
    pub fn new(set: &Constraint, domain: &Constraint, axes: &[&str]) -> Shadow {
        let some = set.over(axes);

        let holes: Vec<_> = set.region().pieces().map(Zone::constraints).collect();
        let domain = domain.over(&set.params().collect::<Vec<_>>());
        let mut cuts = domain.region().pieces().flat_map(|piece| piece.remainder(&holes));
        let outside: Vec<Zone> = cuts.by_ref().take(MAX_CUTS).flatten().collect();
        let outside =
            Constraint::from_region(set.params(), Region::unreduced(set.params().len(), outside));
        Shadow { all: cuts.next().is_none().then(|| some.difference(&outside.over(axes))), some }
    }

    /// The words for a point of `all`, and for one that is only in `some`. Unless the set
    /// `is_exact`, what it lacks may do as well.
    fn meanings(&self, others: &[&str], is_exact: bool, is_partial: bool) -> [String; 2] {
        let others = others.join(", ");
        let proven = if is_partial { "proven " } else { "" };
        let only = if self.all.is_some() && is_exact && !is_partial { "only " } else { "" };
        [
            format!("{proven}for all values of {others}"),
            format!("{proven}{only}for some values of {others}"),
        ]
    }

    pub fn chart(
        &self,
        axes: &[&str],
        others: &[&str],
        view: &View,
        undecided: &Constraint,
        is_exact: bool,
    ) -> Chart {
        let flat = |set: &Constraint| match axes.len() {
            1 => canonical(set).keep(&[LinearConstraint::fixing(dims()[1], &Number::ZERO)]),
            _ => canonical(set),
        };
        let some = flat(&self.some);
        let open = flat(undecided);
        let all = self.all.as_ref().map_or(Region::empty(2), flat);
        let is_mixed = !others.is_empty() && self.all.as_ref() != Some(&self.some);
        let mut pieces: Vec<_> = all.pieces().chain(some.pieces().filter(|_| is_mixed)).collect();
        let reach = |[x, y]: [Number; 2]| x.abs() + y.abs();
        pieces.sort_by_cached_key(|piece| landmarks(piece).into_iter().map(reach).max());

        let mut chart = Chart::new(axes, view, &pieces, &open);
        let [for_all, for_some] = self.meanings(others, is_exact, !open.is_empty());
        if is_mixed && !some.is_empty() {
            chart.set(&some, PARTLY);
            chart.explain(Key::Partly, &for_some);
        }
        chart.set(&all, PROVEN);
        chart.name_points(&some, axes.len());
        match (all.is_empty(), others.is_empty()) {
            (false, false) => chart.explain(Key::Proven, &for_all),
            (false, true) if !open.is_empty() => chart.explain(Key::Proven, "proven"),
            _ => {}
        }
        chart
    }
}

/// A set of one or two parameters in the plane, in the pieces of its text, which makes the
/// picture as stable as that.
pub(super) fn canonical(set: &Constraint) -> Region {
    Region::unreduced(2, set.pieces().filter_map(|piece| Zone::of_constraints(&dims(), piece.rows)))
}
