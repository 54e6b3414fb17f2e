//! Models and questions in other languages.

use super::Model;
use crate::error::Error;
use crate::formats::{Converted, imi, pta};
use crate::lower::ConvertError;
use crate::property::Property;
use crate::query::Query;
use crate::report::automata_dot;

impl<M> Model<M> {
    /// The model as a file for IMITATOR 3. [`Query::to_imi`] gives a property with it.
    ///
    /// # Errors
    ///
    /// If the model has arithmetic that IMITATOR cannot express, such as `x <= n % 2` in an
    /// invariant.
    pub fn to_imi(&self) -> Result<Converted, Error> {
        let converted = imi::to_imi(self.sound_network()?, &self.own_property())?;
        Ok(if self.shared.names_question { converted } else { converted.without_property() })
    }

    /// The model as a `pta!` block, with its functions, arrays, queues, enums and channels. Unless
    /// it was read from text, constants stand in it as their values, and templates are written out.
    ///
    /// # Errors
    ///
    /// If the model has what the language cannot say, such as one of IMITATOR's stacks.
    pub fn to_rust(&self) -> Result<Converted, Error> {
        Ok(pta::to_rust(
            self.sound_network()?,
            self.shared.origin.as_ref(),
            &self.own_property(),
            self.shared.names_question,
        )?)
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
    /// The model and this question as files for IMITATOR 3. Fixed values and assumptions go into
    /// `init`, and `first` becomes `#witness`.
    ///
    /// # Errors
    ///
    /// As for [`Model::to_imi`], and for a question or an option that IMITATOR lacks.
    pub fn to_imi(&self) -> Result<Converted, Error> {
        let problem = self.checked()?;
        imi::can_ask(&problem.property).map_err(|lack| Error::Question(lack.to_string()))?;
        Ok(imi::to_imi(&problem.network, &problem.property)?)
    }
}

impl From<ConvertError> for Error {
    fn from(error: ConvertError) -> Error {
        Error::Model(error.to_string())
    }
}
