//! What the environment's variables say. Each is read once.

use std::sync::LazyLock;
use std::time::Duration;

use num_traits::ToPrimitive;

use crate::error::Error;
use crate::network::Unit;
use crate::syntax::Quantity;

/// After this long, a search tells that it is still under way.
const PATIENCE: Duration = Duration::from_secs(10);

/// The defaults of all questions.
#[derive(Clone, Copy, Debug)]
pub struct Environment {
    /// `PTA_TIMEOUT`: the time limit of a question that sets none.
    pub timeout: Option<Duration>,
    /// `PTA_PATIENCE`: how long a search runs before its notice.
    pub patience: Duration,
    /// `PTA_QUIET`: whether nothing is written to standard error.
    pub is_quiet: bool,
}

impl Environment {
    /// The process's own. A variable that is set and makes no sense is a mistake in every question.
    pub fn get() -> Result<Environment, Error> {
        static OWN: LazyLock<Result<Environment, String>> = LazyLock::new(|| {
            Ok(Environment {
                timeout: read("PTA_TIMEOUT", seconds)?,
                patience: read("PTA_PATIENCE", seconds)?.unwrap_or(PATIENCE),
                is_quiet: read("PTA_QUIET", switch)?.unwrap_or(false),
            })
        });
        OWN.clone().map_err(Error::Question)
    }
}

/// An empty variable counts as one that is not set.
fn read<T>(name: &str, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    let text = std::env::var_os(name).unwrap_or_default();
    let text = text.to_string_lossy();
    let mistake = |cause| format!("the environment variable `{name}` is {text:?}: {cause}");
    (!text.trim().is_empty()).then(|| parse(text.trim()).map_err(mistake)).transpose()
}

/// A time, from its seconds or from a literal such as `2min`.
pub fn seconds(text: &str) -> Result<Duration, String> {
    let with_unit =
        || text.parse::<Quantity>().ok()?.in_unit(Unit::named("s")).ok()?.to_rational().to_f64();
    let seconds = text.parse().ok().or_else(with_unit).filter(|seconds: &f64| *seconds >= 0.0);
    let seconds =
        seconds.ok_or("expected a number of seconds, as in 60 or 0.5, or a time such as 2min")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn switch(text: &str) -> Result<bool, String> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "true" | "yes" | "on" => Ok(true),
        "0" | "false" | "no" | "off" => Ok(false),
        _ => Err("expected 1 or 0".into()),
    }
}
