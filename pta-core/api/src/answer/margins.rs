//! Holding a configuration against an answer.

use super::Answer;
use crate::error::Error;
use crate::model::names::{no_value, param_id};
use crate::report::{Margins, Valuation};

impl<M> Answer<M> {
    /// Whether a valuation is one of the constraint's.
    ///
    /// # Errors
    ///
    /// [`Error::Question`] if it names what is no parameter of the answer or leaves one out, and if
    /// an answer that is only a part does not hold it.
    pub fn holds_at(&self, valuation: impl Into<Valuation>) -> Result<bool, Error> {
        let (valuation, constraint) = (valuation.into(), self.constraint());
        for (name, _) in valuation.iter() {
            param_id(&self.problem.network, name)?;
            if constraint.params().all(|kept| kept != name) {
                return Err(Error::Question(format!(
                    "`{name}` is projected away, so the answer cannot tell"
                )));
            }
        }
        if let Some(name) = constraint.params().find(|name| valuation.get(name).is_none()) {
            return Err(no_value(name).into());
        }
        let holds = constraint.contains(&valuation);
        if !holds && self.problem.property.is_witness_mode() && !constraint.is_empty() {
            return Err(Error::Question(
                "the answer is only a part, and cannot tell; ask without `first`".into(),
            ));
        }
        Ok(holds)
    }

    /// For each parameter alone, the widest interval around its value that stays in the constraint.
    ///
    /// # Errors
    ///
    /// [`Error::Outside`] if the valuation is not in it, so that `?` fails a test with the reason.
    /// Otherwise as for [`Answer::holds_at`].
    pub fn margins(&self, valuation: impl Into<Valuation>) -> Result<Margins, Error> {
        let valuation = valuation.into();
        if self.holds_at(&valuation)? {
            return Ok(self.constraint().margins(&valuation));
        }
        let reasons = self.constraint().objections(&valuation).join("\n");
        Err(Error::Outside(format!(
            "`{}` does not hold with {valuation}\n{reasons}",
            self.meaning()
        )))
    }
}
