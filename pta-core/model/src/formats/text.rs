//! A target, an assumption or a term about a network, from its text.

use super::imi::parse_target;
use crate::draft::{Diagnostic, Term, allowance, expand_term};
use crate::network::{Network, Wording};
use crate::syntax::parse_term;

type Parse = fn(&str) -> Result<Term, Diagnostic>;

/// Reads a text and gives it to `check`. Sites count the bytes of `text`.
///
/// The text is in the syntax of goals (`a::l && n > 1`). For a model that was read from any file it
/// may be in IMITATOR's instead (`loc[a] = l & n > 1`). Where both make sense of it, the model's
/// own wins.
pub fn read_text<T>(
    network: &Network,
    text: &str,
    check: impl Fn(&Term) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Vec<Diagnostic>> {
    let parsers: &[Parse] = match network.language.wording {
        Wording::Imitator => &[parse_target, parse_term],
        Wording::Pta if network.sources.0.is_some() => &[parse_term, parse_target],
        Wording::Pta => &[parse_term],
    };
    allowance::capped(|| {
        let mut unchecked = None;
        let mut unparsed: Option<Diagnostic> = None;
        for parse in parsers {
            match parse(text).map(|term| check(&expand_term(network, &term)?)) {
                Ok(Ok(value)) => return Ok(value),
                Ok(Err(faults)) => _ = unchecked.get_or_insert(faults),
                // The syntax that gets further is more likely the one that was meant.
                Err(fault)
                    if unparsed
                        .as_ref()
                        .is_none_or(|earlier| earlier.site.start < fault.site.start) =>
                {
                    unparsed = Some(fault);
                }
                Err(_) => {}
            }
        }
        Err(unchecked.unwrap_or_else(|| Vec::from_iter(unparsed)))
    })
}
