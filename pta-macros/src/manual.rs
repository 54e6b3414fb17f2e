//! A page of the manual as rustdoc needs it.
//!
//! The pages link to each other's files, and show pictures from files. In rustdoc each page is a
//! module, and no file comes along.

use std::path::Path;

/// The page `name` of the folder `docs`.
pub fn page(docs: &Path, name: &str) -> std::io::Result<String> {
    let text = std::fs::read_to_string(docs.join(name).with_extension("md"))?;
    let mut page = String::new();
    for line in text.lines() {
        match line.strip_prefix("![").and_then(|rest| rest.strip_suffix(')')?.rsplit_once("](")) {
            Some((_, picture)) => {
                let svg = std::fs::read_to_string(docs.join(picture))?;
                page += &format!("<div style=\"overflow-x: auto\">{}</div>", svg.replace('\n', ""));
            }
            None => page += &linked_to_modules(line),
        }
        page.push('\n');
    }
    Ok(page)
}

/// Turns `](api.md#errors)` into `](crate::manual::api#errors)`.
fn linked_to_modules(line: &str) -> String {
    let mut parts = line.split("](");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |done, part| match part.split_once(".md") {
        Some((page, rest)) if page.chars().all(|letter| letter.is_ascii_lowercase()) => {
            format!("{done}](crate::manual::{page}{rest}")
        }
        _ => format!("{done}]({part}"),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn links_lead_to_modules_and_pictures_come_along() {
        let line = "[a](api.md#errors), [b](#own) and [c](https://example.org/x.md), in d.md";
        let linked = line.replace("api.md", "crate::manual::api");
        assert_eq!(super::linked_to_modules(line), linked);
        let page = super::page(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs").as_ref(), "answers");
        assert!(page.is_ok_and(|page| page.contains("><svg ") && !page.contains("](pictures/")));
    }
}
