//! The serialised form of each part of an answer. Numbers are strings, so that they stay exact.

use std::fmt::Display;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{
    ArrivalPiece, ArrivalTime, Condition, Constraint, Ending, Op, Optimum, Piece, TakenEdge,
    Valuation, Witness, WitnessStep,
};

/// Serialises as the text of its value.
struct Text<T>(T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// Serialises as a map from names to texts.
struct Named<I>(I);

impl<'a, T: Display, I: Iterator<Item = (&'a str, T)> + Clone> Serialize for Named<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone().map(|(name, value)| (name, Text(value))))
    }
}

/// A list of pieces: `[]` is empty, and `[[]]` is everything.
impl Serialize for Constraint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.pieces())
    }
}

/// A list of conditions.
impl Serialize for Piece<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.conditions())
    }
}

/// `{"terms": {"p": "2"}, "op": "<=", "rhs": "5"}`
impl Serialize for Condition<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let op = match self.op() {
            Op::Lt => "<",
            Op::Le => "<=",
            Op::Eq => "=",
            Op::Ge => ">=",
            Op::Gt => ">",
        };
        let mut fields = serializer.serialize_struct("Condition", 3)?;
        fields.serialize_field("terms", &Named(self.whole_terms()))?;
        fields.serialize_field("op", op)?;
        fields.serialize_field("rhs", &Text(self.whole_rhs()))?;
        fields.end()
    }
}

/// `{"value": "5/2", "attained": true}`, or `"unbounded"`.
impl Serialize for Optimum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(value) = self.value() else { return serializer.collect_str(self) };
        let mut fields = serializer.serialize_struct("Optimum", 2)?;
        fields.serialize_field("value", &Text(value))?;
        fields.serialize_field("attained", &self.is_attained())?;
        fields.end()
    }
}

/// `{"D1": "25", "D2": "15"}`
impl Serialize for Valuation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Named(self.iter()).serialize(serializer)
    }
}

/// A list of pieces.
impl Serialize for ArrivalTime {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.pieces())
    }
}

/// `{"terms": {"p": "1/2"}, "constant": "3", "attained": true, "when": […]}`
impl Serialize for ArrivalPiece<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("ArrivalPiece", 4)?;
        fields.serialize_field("terms", &Named(self.terms()))?;
        fields.serialize_field("constant", &Text(self.constant()))?;
        fields.serialize_field("attained", &self.is_attained())?;
        fields.serialize_field("when", &self.valuations())?;
        fields.end()
    }
}

/// `{"valuation": {…}, "time": "405", "start": {…}, "steps": […]}`. A run that does not just end
/// with its last step in the target also has `end`, `ending` and what goes with that.
impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ending = self.ending();
        let blocked = self.blocked().map(|(edge, reason)| BlockedEdge(edge, reason));
        let has_end = ending != Ending::Target || self.end().delay() != Default::default();
        let is_stuck = matches!(ending, Ending::Deadlock | Ending::TimeLock);
        let further = [
            has_end,
            has_end,
            is_stuck,
            self.loop_start().is_some(),
            self.trigger_time().is_some(),
        ];
        let mut fields = serializer.serialize_struct(
            "Witness",
            4 + further.iter().filter(|is_present| **is_present).count(),
        )?;
        fields.serialize_field("valuation", &self.valuation())?;
        fields.serialize_field("time", &Text(self.time()))?;
        fields.serialize_field("start", &self.start())?;
        fields.serialize_field("steps", &self.steps().collect::<Vec<_>>())?;
        if has_end {
            fields.serialize_field("end", &self.end())?;
            fields.serialize_field("ending", &ending)?;
        }
        if is_stuck {
            fields.serialize_field("blocked", &blocked.collect::<Vec<_>>())?;
        }
        self.loop_start().iter().try_for_each(|from| fields.serialize_field("loop_start", from))?;
        self.trigger_time()
            .iter()
            .try_for_each(|time| fields.serialize_field("trigger_time", &Text(time)))?;
        fields.end()
    }
}

/// `"target"`, `"deadlock"`, `"time-lock"`, `"idle"`, `"late"`, `"loop"`, `"zeno-loop"` or
/// `"error"`.
impl Serialize for Ending {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match self {
            Ending::Target => "target",
            Ending::Deadlock => "deadlock",
            Ending::TimeLock => "time-lock",
            Ending::Idle => "idle",
            Ending::Late => "late",
            Ending::Loop => "loop",
            Ending::ZenoLoop => "zeno-loop",
            Ending::Error => "error",
        })
    }
}

/// The keys of an edge, and `reason`.
struct BlockedEdge<'a>(TakenEdge<'a>, &'a str);

impl Serialize for BlockedEdge<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(edge_fields(&self.0).into_iter().chain([("reason", self.1)]))
    }
}

fn edge_fields<'a>(
    TakenEdge { automaton, from, to, text }: &'a TakenEdge<'_>,
) -> [(&'static str, &'a str); 4] {
    [("automaton", automaton), ("from", from), ("to", to), ("text", text)]
}

/// `time`, `delay`, `action`, `edges`, and the `locations`, `variables` and `clocks` by name.
impl Serialize for WitnessStep<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields =
            serializer.serialize_struct("WitnessStep", 7 + self.containers().take(1).count())?;
        fields.serialize_field("time", &Text(self.time()))?;
        fields.serialize_field("delay", &Text(self.delay()))?;
        fields.serialize_field("action", &self.action())?;
        fields.serialize_field("edges", &self.edges().collect::<Vec<_>>())?;
        fields.serialize_field("locations", &Named(self.locations()))?;
        fields.serialize_field("variables", &Named(self.variables()))?;
        fields.serialize_field("clocks", &Named(self.clocks()))?;
        if self.containers().next().is_some() {
            fields.serialize_field("containers", &Named(self.containers()))?;
        }
        fields.end()
    }
}

/// `{"automaton": …, "from": …, "to": …, "text": …}`
impl Serialize for TakenEdge<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(edge_fields(self))
    }
}
