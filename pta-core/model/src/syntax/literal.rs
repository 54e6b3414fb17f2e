//! The exact value of a literal, which may have a unit of time.

use num_bigint::BigInt;

use crate::draft::{Diagnostic, DiagnosticKind, Site, TermKind};
use crate::network::Unit;
use crate::number::{Int, Number, ParseNumberError};

const RADIXES: [(&str, u32); 3] = [("0x", 16), ("0o", 8), ("0b", 2)];

pub(super) fn literal(text: &str, site: Site) -> Result<TermKind, Diagnostic> {
    // Another macro may pass in a literal with its sign.
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    if !magnitude.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return Err(Diagnostic::error(site, "expected a number"));
    }
    let prefixed = RADIXES
        .into_iter()
        .find_map(|(prefix, radix)| Some((magnitude.strip_prefix(prefix)?, radix)));
    let (written, radix) = prefixed.unwrap_or((magnitude, 10));
    let suffix = written
        .trim_start_matches(|digit: char| digit.is_digit(radix) || matches!(digit, '_' | '.'));
    let unit = Unit::named(suffix);
    if unit.is_none() && !suffix.is_empty() {
        let message = format!("a number has no exponent, and no suffix but {}", Unit::NAMES);
        return Err(
            Diagnostic::error(site, message).with_help("for a multiple of a name, write `2 * x`")
        );
    }
    let amount = value(&written[..written.len() - suffix.len()].replace('_', ""), radix).map_err(
        |error| {
            let kind = if error == ParseNumberError::TooLong {
                DiagnosticKind::Limit
            } else {
                DiagnosticKind::Syntax
            };
            Diagnostic::new(kind, site, error.to_string())
        },
    )?;
    let amount = if magnitude == text { amount } else { -amount };
    Ok(match unit {
        Some(unit) => TermKind::Duration(amount, unit),
        None => TermKind::Number(amount),
    })
}

fn value(digits: &str, radix: u32) -> Result<Number, ParseNumberError> {
    if radix == 10 {
        return digits.strip_suffix('.').unwrap_or(digits).parse();
    }
    if digits.len() > Number::MAX_DIGITS {
        return Err(ParseNumberError::TooLong);
    }
    let whole = BigInt::parse_bytes(digits.as_bytes(), radix).ok_or(ParseNumberError::Malformed)?;
    Ok(Int::from(whole).into())
}
