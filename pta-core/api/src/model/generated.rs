//! What the code that the macros generate calls. Nothing here is for users.

use std::fmt::Display;
use std::sync::OnceLock;
use std::time::Duration;

use super::Model;
use crate::check::{Checked, check_with};
use crate::draft::{Diagnostic, Draft, Site};
use crate::network::{Network, Unit};
use crate::number::{Number, Rational};
use crate::query::Target;
use crate::query::target::Tree;
pub use crate::report::Amount;
use crate::report::{IntoRational, Valuation, Value};

/// A packed network, which is unpacked at its first use.
pub struct Embedded<M> {
    bytes: &'static [u8],
    model: OnceLock<Model<M>>,
}

impl<M> Embedded<M> {
    /// The model that a macro packed into `bytes`.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Embedded { bytes, model: OnceLock::new() }
    }

    /// The model.
    pub fn get(&self) -> &Model<M> {
        self.model.get_or_init(|| Model::of(self.network(), Vec::new()))
    }

    /// The model of a packed draft, with the values that the program gives to its sites. The packed
    /// network stands in for it if those break it.
    pub fn get_with(&self, draft: &[u8], given: fn() -> Vec<([u32; 2], Number)>) -> &Model<M> {
        self.model.get_or_init(|| {
            let draft = Draft::unpack(draft).expect("the macros are of the same version");
            let given: Vec<_> = given()
                .into_iter()
                .map(|([start, end], value)| (Site { start, end }, value))
                .collect();
            let Checked { network, diagnostics, .. } = check_with(&draft, &given);
            let explained = |fault: &Diagnostic| {
                fault
                    .help
                    .iter()
                    .fold(fault.message.clone(), |text, help| format!("{text}; {help}"))
            };
            let causes = diagnostics.iter().map(explained).collect::<Vec<_>>().join("\n");
            let breakage = network.is_none().then(|| {
                format!("a value from Rust breaks the model `{}`: {causes}", draft.name.name)
            });
            Model::perhaps_broken(network.unwrap_or_else(|| self.network()), Vec::new(), breakage)
        })
    }

    fn network(&self) -> Network {
        Network::unpack(self.bytes).expect("the macros are of the same version")
    }
}

/// A value from Rust in a model without a unit.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be a value of this model",
    label = "this must be an integer or a `Ratio`",
    note = "for a `Duration`, say what 1 means in the model, as in `unit ms;`"
)]
pub trait Plain {
    /// The number.
    fn plain(self) -> Number;
}

#[diagnostic::do_not_recommend]
impl<T: IntoRational> Plain for T {
    fn plain(self) -> Number {
        Number::from(&self.into_rational())
    }
}

/// A value from Rust in a model with a unit.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be a value of a model",
    label = "this must be an integer, a `Ratio` or a `Duration`"
)]
pub trait Timed {
    /// The number, in the unit of that name.
    fn timed(self, unit: &str) -> Number;
}

#[diagnostic::do_not_recommend]
impl<T: IntoRational> Timed for T {
    fn timed(self, _: &str) -> Number {
        self.plain()
    }
}

#[diagnostic::do_not_recommend]
impl Timed for Duration {
    fn timed(self, unit: &str) -> Number {
        Amount::Time(self).number(Unit::named(unit)).expect("the macro has checked the unit")
    }
}

/// The target of a location or a goal, which displays as its name.
pub fn named<M>(name: &dyn Display) -> Target<M> {
    Target::of(Tree::Named(name.to_string()), 0)
}

/// A field of a generated `Valuation` or point: a number, or an array for a family.
pub trait Field {
    /// Fills a field from the next values. Where they have run out, it holds 0.
    fn take(values: &mut dyn Iterator<Item = Rational>) -> Self
    where
        Self: Sized;

    /// Appends the field's values.
    fn put(&self, values: &mut Vec<Rational>);
}

impl Field for Rational {
    fn take(values: &mut dyn Iterator<Item = Rational>) -> Self {
        values.next().unwrap_or_default()
    }

    fn put(&self, values: &mut Vec<Rational>) {
        values.push(self.clone());
    }
}

impl Field for Value {
    fn take(values: &mut dyn Iterator<Item = Rational>) -> Self {
        Rational::take(values).into()
    }

    fn put(&self, values: &mut Vec<Rational>) {
        Rational::put(self, values);
    }
}

impl<T: Field, const LEN: usize> Field for [T; LEN] {
    fn take(values: &mut dyn Iterator<Item = Rational>) -> Self {
        std::array::from_fn(|_| T::take(values))
    }

    fn put(&self, values: &mut Vec<Rational>) {
        self.iter().for_each(|member| member.put(values));
    }
}

/// The values of a valuation, in the order of the model's parameters.
pub fn values<M>(model: &Model<M>, valuation: &Valuation) -> impl Iterator<Item = Rational> {
    model.params().map(|param| valuation.get(param).cloned().unwrap_or_default())
}

/// The valuation that the fields of a generated one make.
pub fn valuation<M>(model: &Model<M>, fields: &[&dyn Field]) -> Valuation {
    let mut values = Vec::new();
    fields.iter().for_each(|field| field.put(&mut values));
    model.params().zip(values).collect()
}
