//! What a user builds: a checked model, wherever it came from.

pub mod builder;
mod convert;
pub mod generated;
pub(crate) mod names;
mod simulator;
mod typed;
mod vocabulary;

pub use self::simulator::{Simulator, Transition};
pub use self::typed::TypedModel;
pub use self::vocabulary::{Dynamic, Vocabulary};
use std::fmt;
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use self::builder::{Builder, check_builder, new_builder};
use self::names::Shared;
use crate::draft::sources::Input;
use crate::error::Error;
use crate::formats::imi::{self, Dialect};
use crate::formats::{Loaded, pta};
use crate::network::Network;
use crate::query::Target;
use crate::query::target::Tree;
use crate::report::Valuation;

/// A checked network of parametric timed automata. Cloning is cheap.
///
/// A model that is made at run time is a `Model`. The struct `M` that `pta!` generates
/// dereferences to a `Model<M>`, whose questions take the generated names.
///
/// ```
/// // The examples of the questions and the answers are about this model.
/// pta::pta! {
///     model Kettle {
///         clock x;
///         param heat in 3..=10, cutoff in 1..=20;
///         action press, pour;
///
///         automaton Water {
///             initial loc Cold while x <= 0;
///             loc Heating while x <= heat;
///             loc Boiled while x <= cutoff;
///             loc Dry, Served;
///
///             Cold -> Heating on press;
///             Heating -> Boiled when x == heat;
///             Boiled -> Dry when x > 8;
///             Boiled -> Served on pour;
///         }
///     }
/// }
/// use kettle::{Action, Param, Water};
///
/// let kettle = Kettle::new();
/// assert!(kettle.params().eq(["heat", "cutoff"]));
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone)]
pub struct Model<M = Dynamic> {
    pub(crate) shared: Arc<Shared>,
    vocabulary: PhantomData<fn() -> M>,
}

impl Builder {
    /// Checks the model. The error lists all mistakes.
    pub fn build(&self) -> Result<Model, Error> {
        let (network, warnings) =
            check_builder(self).map_err(|errors| Error::Model(errors.join("\n")))?;
        Ok(Model::of(network, warnings))
    }
}

impl Model {
    /// Starts a model that is assembled at run time.
    pub fn builder(name: impl AsRef<str>) -> Builder {
        new_builder(name.as_ref())
    }

    /// Reads a model in the language of `pta!` from text: what a block holds, or Rust that has
    /// blocks. There must be one model, and it can have no value from Rust.
    ///
    /// ```
    /// let model = pta::Model::from_pta(
    ///     "model Egg {
    ///         clock x;
    ///         param boil in 3..=10 = 5;
    ///         automaton Pot { initial loc Raw; loc Done; Raw -> Done when x >= boil; }
    ///     }",
    /// )?;
    /// assert_eq!(model.min_time("Pot::Done").at_settings().run()?.optimum().unwrap(), 5);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn from_pta(text: &str) -> Result<Model, Error> {
        Model::read_pta(Input::Text { name: "<model>", text }, None)
    }

    /// Reads the one model of a `.pta` file, or of the `pta!` blocks in an `.rs` file.
    ///
    /// # Errors
    ///
    /// Those that the compiler would give, drawn in the file. A value from Rust is one too, since
    /// only the compiler can tell it.
    pub fn from_pta_file(path: impl AsRef<Path>) -> Result<Model, Error> {
        Model::read_pta(Input::File(path.as_ref()), None)
    }

    /// Like [`from_pta_file`](Model::from_pta_file), for the model of a name in a file that may
    /// have several.
    pub fn from_pta_file_named(path: impl AsRef<Path>, model: &str) -> Result<Model, Error> {
        Model::read_pta(Input::File(path.as_ref()), Some(model))
    }

    fn read_pta(input: Input<'_>, model: Option<&str>) -> Result<Model, Error> {
        Model::read(pta::read(
            input,
            pta::Options { model, naming: "`Model::from_pta_file_named`" },
        ))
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
        Model::read(imi::read_files(
            model,
            property,
            imi::Options { dialect: Some(dialect), ..Default::default() },
        ))
    }

    /// Reads an IMITATOR model, and perhaps its property, from text. It cannot include files.
    pub fn from_imi(model: &str, property: Option<&str>) -> Result<Model, Error> {
        Model::read(imi::read_str(model, property, imi::Options::default()))
    }

    fn read(result: Result<Loaded, crate::draft::ReadError>) -> Result<Model, Error> {
        result.map(Model::from_loaded).map_err(|error| Error::Model(error.to_string()))
    }

    /// The model that the reader gave.
    #[doc(hidden)]
    pub fn from_loaded(
        Loaded { network, property, has_property_file, warnings, origin }: Loaded,
    ) -> Model {
        let network = Arc::new(network);
        let property = Some(property);
        let warnings = warnings.iter().map(ToString::to_string).collect();
        let shared = Shared {
            network,
            property,
            names_question: has_property_file,
            warnings,
            origin: Some(origin),
            breakage: None,
        };
        Model { shared: Arc::new(shared), vocabulary: PhantomData }
    }

    /// The model of a checked network.
    #[doc(hidden)]
    pub fn from_network(network: Network) -> Model {
        Model::of(network, Vec::new())
    }

    /// What is legal but suspect in the model, one message for each.
    pub fn warnings(&self) -> &[String] {
        &self.shared.warnings
    }

    /// The target of the property that the model was read with, for asking another question of it.
    pub fn property_target(&self) -> Target {
        Target::of(Tree::Property, 0)
    }
}

impl<M> Model<M> {
    pub(crate) fn of(network: Network, warnings: Vec<String>) -> Self {
        Model::perhaps_broken(network, warnings, None)
    }

    pub(crate) fn perhaps_broken(
        network: Network,
        warnings: Vec<String>,
        breakage: Option<String>,
    ) -> Self {
        let shared = Arc::new(Shared {
            network: Arc::new(network),
            property: None,
            names_question: false,
            warnings,
            origin: None,
            breakage,
        });
        Model { shared, vocabulary: PhantomData }
    }

    /// The plain data of the model.
    #[doc(hidden)]
    pub fn network(&self) -> &Network {
        &self.shared.network
    }

    /// The network, unless the values from Rust break it.
    pub(crate) fn sound_network(&self) -> Result<&Network, Error> {
        self.shared.breakage.clone().map_or(Ok(self.network()), |cause| Err(Error::Model(cause)))
    }

    /// The values that the model gives its parameters as their settings. Where every parameter has
    /// one, the struct of a `pta!` model has this method with its own `Valuation`.
    pub fn settings(&self) -> Valuation {
        settings(self.network())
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
}

pub(crate) fn settings(Network { params, settings, .. }: &Network) -> Valuation {
    settings.iter().map(|(param, value)| (&params[*param], value.to_rational())).collect()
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
