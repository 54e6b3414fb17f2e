//! The values that options take.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use pta_core::property::{Availability, Question};
use pta_core::syntax::Quantity;

/// The name of a question or of its option, as the command spells it.
pub fn dashed(name: &str) -> String {
    name.replace('_', "-")
}

pub fn question() -> impl TypedValueParser<Value = Question> {
    let name = |question: &Question| dashed(question.signature().name);
    let is_offered =
        |question: &Question| question.signature().availability == Availability::Everywhere;
    let offered = Question::ALL.into_iter().filter(is_offered);
    let values = offered
        .map(|question| PossibleValue::new(name(&question)).help(question.signature().summary));
    PossibleValuesParser::new(values).map(move |given| {
        Question::ALL
            .into_iter()
            .find(|question| name(question) == given)
            .expect("clap has checked the name")
    })
}

pub fn quantity(text: &str) -> Result<Quantity, String> {
    text.parse::<Quantity>().map_err(|error| error.to_string())
}

pub fn slack(text: &str) -> Result<Quantity, String> {
    let slack = quantity(text)?;
    if slack.amount.sign().is_lt() { Err("a slack cannot be negative".into()) } else { Ok(slack) }
}

/// `p=1/2`
pub fn assignment(text: &str) -> Result<(String, Quantity), String> {
    let (name, value) = text.split_once('=').ok_or("expected a name and a value, as in p=1/2")?;
    Ok((name.trim().to_owned(), quantity(value)?))
}

/// `p=0..10`
pub fn range(text: &str) -> Result<(String, [Quantity; 2]), String> {
    let parts = text.split_once('=').and_then(|(name, ends)| Some((name, ends.split_once("..")?)));
    let (name, (low, high)) = parts.ok_or("expected a name and a range, as in p=0..10")?;
    Ok((
        name.trim().to_owned(),
        [quantity(low)?, quantity(high.strip_prefix('=').unwrap_or(high))?],
    ))
}

/// The path of a file in the format `written`. Its name must not promise another kind of picture.
pub fn file(written: &'static str) -> impl TypedValueParser<Value = PathBuf> {
    const PICTURES: &str = "avif bmp dot eps gif ico jpeg jpg pdf png ps svg svgz tif tiff webp";
    PathBufValueParser::new().try_map(move |path| {
        let named = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if named == written || !PICTURES.split(' ').any(|format| format == named) {
            return Ok(path);
        }
        let tool = if written == "dot" { "dot -T" } else { "rsvg-convert -f " };
        Err(format!("pta writes `.{written}` here; give such a name, and convert the file, as with `{tool}png`"))
    })
}

/// One parameter, or two different ones.
#[derive(Clone)]
pub struct Axes(pub Vec<String>);

pub fn axes(text: &str) -> Result<Axes, String> {
    let names: Vec<_> = text.split(',').map(|name| name.trim().to_owned()).collect();
    match &names[..] {
        [_] => Ok(Axes(names)),
        [x, y] if x != y => Ok(Axes(names)),
        _ => Err("expected one parameter, or two different ones as in p,q".into()),
    }
}

/// Bytes, as in `4096`, `500M` or `1.5 GiB`. Every unit is a power of 1024.
pub fn size(text: &str) -> Result<u64, String> {
    let expected = "expected a size, as in 500M or 2GiB";
    let (amount, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let amount =
        amount.trim().parse().ok().filter(|amount: &f64| *amount >= 0.0).ok_or(expected)?;
    let power = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(expected.into()),
    };
    Ok((amount * 1024_f64.powi(power)) as u64)
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_take_the_usual_units() {
        let sizes = ["4096", "2k", "500M", "1.5 GiB", "1TB"].map(|text| super::size(text).unwrap());
        assert_eq!(sizes, [4096, 2 << 10, 500 << 20, 3 << 29, 1 << 40]);
        assert!(["", "M", "-1G", "5 parsecs", "nan"].iter().all(|text| super::size(text).is_err()));
    }
}
