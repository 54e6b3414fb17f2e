//! Answers as the command's JSON.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Answer, Confirmation, Stopped};
use crate::query::OptimumBounds;
use crate::report::{ArrivalTime, Measure};

fn key(time: &ArrivalTime) -> &'static str {
    if time.measure() == Measure::Worst { "worst_time" } else { "arrival" }
}

/// `{"status": "exact", "optimum": …, "constraint": …}`
impl<M> Serialize for Answer<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields =
            serializer.serialize_struct("Answer", 3 + usize::from(self.arrival.is_some()))?;
        fields.serialize_field("status", "exact")?;
        fields.serialize_field("optimum", &self.optimum())?;
        fields.serialize_field("constraint", self.constraint())?;
        if let Some(arrival) = &self.arrival {
            fields.serialize_field(key(arrival), arrival)?;
        }
        fields.end()
    }
}

/// The keys of an answer with the status `partial`, then `reason`, `undecided` and `bounds`.
impl Serialize for Stopped {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let arrival = self.partial.arrival.as_ref();
        let mut fields =
            serializer.serialize_struct("Stopped", 6 + usize::from(arrival.is_some()))?;
        fields.serialize_field("status", "partial")?;
        fields.serialize_field("optimum", &self.proven_optimum())?;
        fields.serialize_field("constraint", self.proven())?;
        if let Some(arrival) = arrival {
            fields.serialize_field(key(arrival), arrival)?;
        }
        fields.serialize_field("reason", self.reason().key())?;
        fields.serialize_field("undecided", self.undecided())?;
        fields.serialize_field("bounds", self.bounds())?;
        fields.end()
    }
}

/// `{"best_possible": …, "best_found": …}`, each an optimum or `null`.
impl Serialize for OptimumBounds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("OptimumBounds", 2)?;
        fields.serialize_field("best_possible", &self.best_possible)?;
        fields.serialize_field("best_found", &self.best_found)?;
        fields.end()
    }
}

/// `{"checked": 12, "unchecked": 0}`
impl Serialize for Confirmation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Confirmation", 2)?;
        fields.serialize_field("checked", &self.checked)?;
        fields.serialize_field("unchecked", &self.unchecked)?;
        fields.end()
    }
}
