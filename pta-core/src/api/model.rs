//! A checked model, wherever it came from, and the questions that it takes.

use std::fmt;
use std::hash::Hash;
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use super::target::{Tree, param_id};
use super::{Error, IntoParam, IntoTarget, Query, Target};
use crate::imi::{self, Dialect, Loaded, Mode, Property};
use crate::model::Network;
use crate::model::builder::{Builder, check_builder, new_builder};
use crate::report::Valuation;
use crate::solve::Question;

/// Whose names a model goes by: those that a macro generated for it, or [`Dynamic`] ones.
pub trait Vocabulary: Clone + fmt::Debug + Eq + Hash + Send + Sync + 'static {
    /// A value for each of the model's parameters.
    type Valuation;

    #[doc(hidden)]
    fn valuation(by_name: Valuation) -> Self::Valuation;
}

/// The vocabulary of a model made at run time: names are text, checked when a question is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dynamic {}

impl Vocabulary for Dynamic {
    type Valuation = Valuation;

    fn valuation(by_name: Valuation) -> Valuation {
        by_name
    }
}

/// A checked network of parametric timed automata. Cloning is cheap.
///
/// A model that is made at run time is a `Model`. The struct `M` that `pta!` generates
/// dereferences to a `Model<M>`, whose questions take the generated names.
#[derive(Clone)]
pub struct Model<M = Dynamic> {
    pub(super) shared: Arc<Shared>,
    vocabulary: PhantomData<fn() -> M>,
}

pub(super) struct Shared {
    pub network: Arc<Network>,
    /// Present for a model that was read from IMITATOR's files.
    pub property: Option<Property>,
    warnings: Vec<String>,
}

impl Builder {
    /// Checks the model. The error lists all mistakes.
    pub fn build(&self) -> Result<Model, Error> {
        let (network, warnings) =
            check_builder(self).map_err(|errors| Error::Model(errors.join("\n")))?;
        Ok(Model::of(network, None, warnings))
    }
}

impl Model {
    /// Starts a model that is assembled at run time.
    pub fn builder(name: impl AsRef<str>) -> Builder {
        new_builder(name.as_ref())
    }

    /// Reads an IMITATOR model from a file.
    pub fn from_imi_file(model: impl AsRef<Path>) -> Result<Model, Error> {
        Model::read(imi::read_files(model.as_ref(), None, imi::Options::default()))
    }

    /// Reads an IMITATOR model and its property from their files.
    pub fn from_imi_files(
        model: impl AsRef<Path>,
        property: impl AsRef<Path>,
    ) -> Result<Model, Error> {
        let property = Some(property.as_ref());
        Model::read(imi::read_files(model.as_ref(), property, imi::Options::default()))
    }

    /// Reads a model, and perhaps a property, from files that do not show their dialect.
    pub fn from_imi_files_in(
        dialect: Dialect,
        model: &Path,
        property: Option<&Path>,
    ) -> Result<Model, Error> {
        Model::read(imi::read_files(model, property, imi::Options { dialect: Some(dialect) }))
    }

    /// Reads an IMITATOR model, and perhaps its property, from text. It cannot include files.
    pub fn from_imi(model: &str, property: Option<&str>) -> Result<Model, Error> {
        Model::read(imi::read_str(model, property, imi::Options::default()))
    }

    fn read(result: Result<Loaded, imi::ReadError>) -> Result<Model, Error> {
        result.map(Model::from_loaded).map_err(|error| Error::Model(error.to_string()))
    }

    /// The model that the reader gave.
    #[doc(hidden)]
    pub fn from_loaded(Loaded { network, property, warnings, .. }: Loaded) -> Model {
        Model::of(network, Some(property), warnings.iter().map(ToString::to_string).collect())
    }

    /// What is legal but suspect in the model, one message for each.
    pub fn warnings(&self) -> &[String] {
        &self.shared.warnings
    }

    /// The target of the property that the model was read with, for asking another question of it.
    pub fn property_target(&self) -> Target {
        Target::of(Tree::Property, 0)
    }

    /// The question of the property that the model was read with, with its `projectresult`.
    /// `#witness` means [`Query::first`]. A 2.10 file names no question, and gets [`Model::safe`].
    pub fn property(&self) -> Query<'static> {
        let property = self.shared.property.clone().unwrap_or_default();
        let param = property
            .param
            .ok_or_else(|| Error::Question("the property names no parameter to optimise".into()));
        let question = match property.question.unwrap_or(imi::Question::Safe) {
            imi::Question::Reach => Ok(Question::Reach),
            imi::Question::Safe => Ok(Question::Safe),
            imi::Question::MinTime => Ok(Question::MinTime),
            imi::Question::MinParam => param.map(Question::MinParam),
            imi::Question::MaxParam => param.map(Question::MaxParam),
        };
        let mut query = Query::new(self, self.property_target(), question);
        if let Some(kept) = property.projection {
            query = query.project(kept.iter().map(|param| &self.network().params[*param]));
        }
        if property.mode == Mode::Synth { query } else { query.first() }
    }
}

impl<M> Model<M> {
    pub(super) fn of(network: Network, property: Option<Property>, warnings: Vec<String>) -> Self {
        let shared = Arc::new(Shared { network: Arc::new(network), property, warnings });
        Model { shared, vocabulary: PhantomData }
    }

    /// The plain data of the model.
    #[doc(hidden)]
    pub fn network(&self) -> &Network {
        &self.shared.network
    }

    /// The model's name.
    pub fn name(&self) -> &str {
        &self.network().name
    }

    /// The names of the parameters, in the order declared.
    pub fn params(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.network().params.iter().map(|name| name.as_str())
    }

    /// The same model, taking its names as text.
    pub fn to_dynamic(&self) -> Model {
        Model { shared: self.shared.clone(), vocabulary: PhantomData }
    }

    /// Under which valuations does some run reach the target?
    pub fn reach(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        Query::new(self, target, Ok(Question::Reach))
    }

    /// Under which valuations does no run reach the target?
    pub fn safe(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        Query::new(self, target, Ok(Question::Safe))
    }

    /// How soon can the target be reached, and under which valuations?
    pub fn min_time(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        Query::new(self, target, Ok(Question::MinTime))
    }

    /// How small can a parameter be while the target is reached, and under which valuations?
    pub fn min_param(
        &self,
        target: impl IntoTarget<M>,
        param: impl IntoParam<M>,
    ) -> Query<'static, M> {
        Query::new(self, target, param_id(self.network(), param).map(Question::MinParam))
    }

    /// How large can a parameter be while the target is reached, and under which valuations?
    pub fn max_param(
        &self,
        target: impl IntoTarget<M>,
        param: impl IntoParam<M>,
    ) -> Query<'static, M> {
        Query::new(self, target, param_id(self.network(), param).map(Question::MaxParam))
    }
}

impl<M> fmt::Debug for Model<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let params = &*self.network().params;
        f.debug_struct("Model")
            .field("name", &self.name())
            .field("params", &params)
            .finish_non_exhaustive()
    }
}
