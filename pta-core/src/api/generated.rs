//! What the code that the macros generate calls. Nothing here is for users.

use std::fmt::Display;
use std::sync::OnceLock;

use super::target::Tree;
use super::{Model, Target};
use crate::model::Network;
use crate::number::Rational;
use crate::report::Valuation;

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
        self.model.get_or_init(|| {
            let network = Network::unpack(self.bytes).expect("the macros are of the same version");
            Model::of(network, Vec::new())
        })
    }
}

/// The target of a location or a goal, which displays as its name.
pub fn named<M>(name: &dyn Display) -> Target<M> {
    Target::of(Tree::Named(name.to_string()), 0)
}

/// A field of a generated `Valuation`: a number, or an array for a family.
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
