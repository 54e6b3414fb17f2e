//! An answer as the user gets it: read back from its text and from its JSON, which must agree.

use pta::Constraint;
use serde_json::Value;

use crate::numbers::{Fraction, fraction};
use crate::product::TIME;

/// A value, `None` if it is unbounded, and whether it is only approached.
pub type Extreme = (Option<Fraction>, bool);

/// What one of the two forms says.
#[derive(Debug, PartialEq)]
pub struct Shown {
    /// That of a function is left out, once it is seen to be the function's least value.
    pub optimum: Option<Extreme>,
    /// For a function, each valuation with all times from its own on.
    pub set: Constraint,
    pub undecided: Option<Constraint>,
}

pub fn read(text: &str, json: &Value) -> Shown {
    let shown = from_json(json);
    assert_eq!(from_text(text), shown, "the text and the JSON differ:\n{text}\n{json}");
    shown
}

fn set(text: &str) -> Constraint {
    text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The set above a function, from each piece's time, whether that is attained, and its valuations.
fn above(pieces: Vec<(String, bool, String)>) -> Constraint {
    let wheres: Vec<_> = pieces.iter().map(|(.., when)| set(when)).collect();
    for (index, own) in wheres.iter().enumerate() {
        assert!(!own.is_empty(), "a piece is empty: {pieces:?}");
        let overlaps = wheres[..index].iter().any(|other| !own.intersection(other).is_empty());
        assert!(!overlaps, "two pieces overlap: {pieces:?}");
    }
    let parts = pieces.iter().map(|(time, is_attained, when)| {
        format!(" || {when} && {TIME} {} {time}", if *is_attained { ">=" } else { ">" })
    });
    set(&format!("false{}", parts.collect::<String>()))
}

fn from_text(text: &str) -> Shown {
    let (text, undecided) = match text.split_once("\nundecided when:\n") {
        Some((proven, undecided)) => (proven.split_once('\n').unwrap().1, Some(set(undecided))),
        None => (text.split("\nnote: ").next().unwrap(), None),
    };
    let (head, body) = text.split_once('\n').unwrap_or((text, ""));
    if head.starts_with("arrival time") || head.starts_with("worst time") {
        let piece = |line: &str| {
            let (time, when) = line.split_once(" when ").unwrap();
            (time.trim_start_matches("> ").into(), !time.starts_with('>'), when.into())
        };
        let pieces = body.lines().filter(|line| *line != "never").map(piece).collect();
        return Shown { optimum: None, set: above(pieces), undecided };
    }
    let optimum = head.split_once(": ").and_then(|(_, value)| match value {
        "unbounded" => Some((None, false)),
        _ if value.starts_with("none") || value.starts_with("undecided") => None,
        _ => {
            let side = if head.starts_with("maximal") { "< " } else { "> " };
            Some((Some(value.trim_start_matches(side).parse().unwrap()), value.starts_with(side)))
        }
    });
    let constraint = text.split_once(" when:\n").map_or("false", |(_, constraint)| constraint);
    Shown { optimum, set: set(constraint), undecided }
}

pub fn extreme(json: &Value) -> Option<Extreme> {
    match json {
        Value::Null => None,
        Value::String(word) if word == "unbounded" => Some((None, false)),
        _ => Some((Some(word(&json["value"]).parse().unwrap()), json["attained"] == false)),
    }
}

fn word(json: &Value) -> &str {
    json.as_str().unwrap()
}

fn sum(terms: &Value) -> String {
    let terms = terms.as_object().unwrap().iter();
    terms.fold("0".into(), |sum, (name, weight)| format!("{sum} + ({}) * {name}", word(weight)))
}

fn piece(conditions: &Value) -> String {
    conditions.as_array().unwrap().iter().fold("true".into(), |all, condition| {
        let op = Some(word(&condition["op"])).filter(|op| *op != "=").unwrap_or("==");
        format!("{all} && {} {op} {}", sum(&condition["terms"]), word(&condition["rhs"]))
    })
}

fn union(pieces: &Value) -> Constraint {
    let pieces = pieces.as_array().unwrap().iter();
    set(&pieces.fold("false".into(), |all, own| format!("{all} || {}", piece(own))))
}

fn from_json(json: &Value) -> Shown {
    let (optimum, constraint) = (extreme(&json["optimum"]), union(&json["constraint"]));
    let undecided = json.get("undecided").map(union);
    assert_eq!(json["status"], if undecided.is_some() { "partial" } else { "exact" });
    let Some(function) = json.get("arrival").or(json.get("worst_time")) else {
        return Shown { optimum, set: constraint, undecided };
    };
    let pieces = function.as_array().unwrap().iter().map(|own| {
        let time = format!("{} + ({})", sum(&own["terms"]), word(&own["constant"]));
        (time, own["attained"] == true, piece(&own["when"]))
    });
    let set = above(pieces.collect());
    assert_eq!(set.project(set.params().filter(|name| *name != TIME)), constraint, "{json}");
    let least = set.bounds(TIME).filter(|_| undecided.is_none()).map(|(low, _)| match low {
        std::ops::Bound::Included(time) => (Some(fraction(&time)), false),
        std::ops::Bound::Excluded(time) => (Some(fraction(&time)), true),
        std::ops::Bound::Unbounded => (None, false),
    });
    assert_eq!(optimum, least, "the optimum is not the least time: {json}");
    Shown { optimum: None, set, undecided }
}
