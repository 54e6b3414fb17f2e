//! Models and questions in other languages.

use super::{Error, Model, Query};
use crate::imi::{self, ConvertError, Converted, Mode, Property};
use crate::model::{Atom, Comparison, Expr, Linear, Network, Real};
use crate::number::Number;
use crate::report::automata_dot;
use crate::solve::{Problem, Question};

impl<M> Model<M> {
    /// The model as a file for IMITATOR 3. [`Query::to_imi`] gives a property with it.
    ///
    /// # Errors
    ///
    /// If the model has arithmetic that IMITATOR cannot express, such as `x <= n % 2` in an
    /// invariant.
    pub fn to_imi(&self) -> Result<Converted, Error> {
        Ok(imi::to_imi(self.network(), &self.own_property())?)
    }

    /// The model as a `pta!` block. Constants stand in it as their values, and families as their
    /// members.
    ///
    /// # Errors
    ///
    /// If an expression would nest deeper than the language allows.
    pub fn to_rust(&self) -> Result<Converted, Error> {
        Ok(imi::to_rust(self.network(), None, &self.own_property())?)
    }

    /// The automata as a graph for Graphviz.
    pub fn to_dot(&self) -> String {
        automata_dot(self.network())
    }

    fn own_property(&self) -> Property {
        self.shared.property.clone().unwrap_or_default()
    }
}

impl<M> Query<'_, M> {
    /// The model and this question as files for IMITATOR 3. A fixed parameter gets its value in
    /// `init`, and `first` becomes `#witness`.
    ///
    /// # Errors
    ///
    /// As for [`Model::to_imi`], and for a slack or a deadline, which IMITATOR cannot ask.
    pub fn to_imi(&self) -> Result<Converted, Error> {
        let Problem { network, target, question, options } = self.problem.clone()?;
        let lacking = |what: &str| Err(Error::Question(format!("IMITATOR has no {what}")));
        if options.slack.is_some() || options.deadline.is_some() {
            return lacking("slack and no deadline");
        }
        let (question, param) = match question {
            Question::Reach => (imi::Question::Reach, None),
            Question::Safe => (imi::Question::Safe, None),
            Question::MinTime => (imi::Question::MinTime, None),
            Question::MinParam(param) => (imi::Question::MinParam, Some(param)),
            Question::MaxParam(param) => (imi::Question::MaxParam, Some(param)),
            Question::Arrival => return lacking("question for the arrival time"),
        };
        let mut network = Network::clone(&network);
        network.initial.extend(options.fixed.into_iter().map(|(param, value)| Atom {
            term: Linear {
                weights: vec![(Real::Param(param), Number::ONE)],
                offset: Expr::Number(-value),
            },
            comparison: Comparison::Eq,
        }));
        let mode = if options.first { Mode::Witness } else { Mode::Synth };
        let (target, question) = (Some(target), Some(question));
        let property = Property { target, question, mode, param, projection: options.projection };
        Ok(imi::to_imi(&network, &property)?)
    }
}

impl From<ConvertError> for Error {
    fn from(error: ConvertError) -> Error {
        Error::Model(error.to_string())
    }
}
