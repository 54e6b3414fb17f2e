//! Names that the other language cannot have.

use rustc_hash::FxHashSet;

use crate::network::{MemberNames, Name};

/// The names of one namespace, each made legal and distinct. A name that is legal stays as it is,
/// unless an earlier one is the same.
pub(super) fn respell(
    names: &[&Name],
    spell: fn(&str) -> String,
    is_reserved: impl Fn(&str) -> bool,
    notes: &mut Vec<String>,
) -> Vec<Name> {
    let mut taken = FxHashSet::default();
    let mut keeps = |name: &&Name| {
        spell(name) == **name && !is_reserved(name) && taken.insert(name.to_string())
    };
    let kept: Vec<bool> = names.iter().map(&mut keeps).collect();
    let mut clashes = 1;
    let mut respelt = |(at, name): (usize, &&Name)| {
        if kept[at] {
            return Name::clone(name);
        }
        let stem = spell(name);
        let mut new =
            if stem == **name || is_reserved(&stem) { format!("{stem}_") } else { stem.clone() };
        while is_reserved(&new) || !taken.insert(new.clone()) {
            clashes += 1;
            new = format!("{}_{clashes}", stem.trim_end_matches('_'));
        }
        // `Node::x` as `Node_x` and `log.push` as `log_push` need no explanation.
        let is_evident = name.contains('.') || (name.contains("::") && new == stem);
        if !is_evident {
            notes.push(format!("`{}` is renamed to `{new}`", name.escape_debug()));
        }
        new.into()
    };
    names.iter().enumerate().map(&mut respelt).collect()
}

/// A name that Rust can have: `x[0]` gives `x_0`.
pub(super) fn unicode(name: &str) -> String {
    let fits = |letter: char| letter.is_alphabetic() || letter.is_ascii_digit();
    let spelt = name.replace(']', "").replace("::", "_").replace(|letter| !fits(letter), "_");
    if spelt.starts_with(|first: char| !first.is_ascii_digit()) {
        spelt
    } else {
        format!("n{spelt}")
    }
}

/// A name that IMITATOR can have: ASCII letters, digits and `_`, with a letter first. Three
/// underscores in a row are for the members of its own families.
pub(super) fn ascii(name: &str) -> String {
    const ACCENTED: &str = "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ";
    const PLAIN: &str = "aaaaaaceeeeiiiinoooooouuuuyysAAAAAACEEEEIIIINOOOOOOUUUUY";
    let mut spelt = String::new();
    for letter in unicode(name).chars() {
        if letter.is_ascii() {
            spelt.push(letter);
        } else if let Some((_, plain)) =
            ACCENTED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == letter)
        {
            spelt.push(plain);
        } else {
            spelt += &format!("u{:x}", u32::from(letter));
        }
    }
    while let Some(start) = spelt.find(MemberNames::SEPARATOR) {
        let rest = spelt[start..].trim_start_matches('_');
        spelt = format!("{}_{rest}", &spelt[..start]);
    }
    if spelt.starts_with('_') { format!("n{spelt}") } else { spelt }
}

/// The name of a model's type: `level-crossing` gives `LevelCrossing`.
pub fn type_name(stem: &str) -> String {
    let mut name = String::new();
    for word in stem.split(|letter: char| !letter.is_ascii_alphanumeric()) {
        let (first, rest) = word.split_at(word.len().min(1));
        name.extend([&first.to_ascii_uppercase(), rest]);
    }
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name.insert_str(0, "Model");
    }
    // The model's module would have a name that Rust forbids, or would hide a crate.
    let taken = ["crate", "self", "super", "pta", "std", "core"];
    if taken.contains(&name.to_ascii_lowercase().as_str()) {
        name.push_str("Model");
    }
    name
}
