//! How far a valuation lies within a constraint, or outside it.

use std::fmt;
use std::ops::Bound;

use super::text::write_joined;
use super::{Constraint, Piece, Valuation};
use crate::geometry::{Dim, Infimum, LinearConstraint, Relation, Vector};
use crate::network::Name;
use crate::number::{Number, Rational};
use crate::syntax::interval;

/// For each parameter, the widest interval around its value in which an answer holds while all
/// others keep theirs. It prints one to a line: `timeout = 150: 50 <= timeout <= 1000`.
///
/// ```
#[doc = kettle!()]
/// let margins = kettle.inevitable(Water::Served).run()?.margins([("heat", 4), ("cutoff", 6)])?;
/// assert_eq!(margins.to_string(), "heat = 4: 3 <= heat <= 6\ncutoff = 6: 4 <= cutoff <= 8");
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Margins(Vec<(Name, Rational, Ends)>);

type Ends = (Bound<Rational>, Bound<Rational>);

impl Margins {
    /// The lower and the upper end for a parameter, if the answer has one of that name.
    pub fn get(&self, param: impl AsRef<str>) -> Option<(Bound<Rational>, Bound<Rational>)> {
        self.0.iter().find(|(name, ..)| name == param.as_ref()).map(|(.., ends)| ends.clone())
    }
}

impl fmt::Display for Margins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |(name, value, ends): &(Name, Rational, Ends)| {
            format!("{name} = {value}: {}", interval(name, ends))
        };
        write_joined(f, self.0.iter().map(line), "\n", "")
    }
}

impl Constraint {
    /// How far up, and how far down, one parameter alone must move from `valuation` to come into
    /// the set; `None` where it never does.
    fn nearest(&self, valuation: &Valuation, name: &str) -> [Option<Infimum>; 2] {
        let others: Valuation = valuation.iter().filter(|(own, _)| *own != name).collect();
        let line = self.fixed(&others);
        let value = Number::from(valuation.get(name).expect("it has a value"));
        let up = Vector::unit(self.dim(name).expect("it is a parameter"));
        [(up.clone(), value.clone()), (up.negated(), -value)].map(|(way, start)| {
            let ahead = LinearConstraint::comparing(&way, &start, Relation::NonNegative);
            line.region().keep(&[ahead]).minimum(&way).map(|end| end.map(|value| value - &start))
        })
    }

    /// The margins of a valuation that lies in the set and gives every parameter a value.
    pub(crate) fn margins(&self, valuation: &Valuation) -> Margins {
        let whole = self.universe();
        let margin = |name: &str| {
            let value = valuation.get(name).expect("it has a value");
            let others = valuation.iter().filter(|entry| entry.0 != name);
            let others: Valuation = others.collect();
            let [up, down] =
                whole.fixed(&others).difference(&self.fixed(&others)).nearest(valuation, name);
            let end = |gap: Option<Infimum>, sign: i64| match gap {
                Some(Infimum::Attained(gap)) => {
                    Bound::Excluded(value + (gap * Number::from(sign)).to_rational())
                }
                Some(Infimum::Approached(gap)) => {
                    Bound::Included(value + (gap * Number::from(sign)).to_rational())
                }
                Some(Infimum::Unbounded) | None => Bound::Unbounded,
            };
            (name.into(), value.clone(), (end(down, -1), end(up, 1)))
        };
        Margins(self.params().map(margin).collect())
    }

    /// Why such a valuation lies outside the set, and what would do instead.
    pub(crate) fn objections(&self, valuation: &Valuation) -> Vec<String> {
        let point: Vec<Number> =
            self.params().filter_map(|name| valuation.get(name)).map(Number::from).collect();
        let broken = |piece: Piece<'_>| -> Vec<String> {
            let failed =
                piece.rows.iter().zip(piece.conditions()).filter(|(row, _)| !row.holds_at(&point));
            failed.map(|(_, condition)| format!("it breaks `{condition}`")).collect()
        };
        let Some(mut lines) = self.pieces().map(broken).min_by_key(Vec::len) else {
            return vec!["no valuation would do".into()];
        };
        let reasons = lines.len();
        for (name, dim) in self.params().zip(Dim::first(point.len())) {
            let [up, down] = self.nearest(valuation, name);
            let ways = [(up, 1, ">"), (down, -1, "<")]
                .into_iter()
                .filter_map(|(gap, sign, beyond)| Some((gap?, sign, beyond)));
            let Some((gap, sign, beyond)) = ways.min() else { continue };
            let value = gap.value().map(|gap| &point[dim.index()] + &(gap * &Number::from(sign)));
            lines.extend(value.map(|value| {
                if gap.is_attained() {
                    format!("the nearest that would do: {name} = {value}")
                } else {
                    format!("the nearest that would do: just {name} {beyond} {value}")
                }
            }));
        }
        if lines.len() == reasons {
            lines.push("no change of one parameter alone would do".into());
        }
        lines
    }
}
