//! Messages about a text, drawn as a compiler's are: with the place marked in its line.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// The most characters before, in and after a mark: a generated model may be one long line.
const WIDTH: usize = 100;

/// A place in a text, with as much of its line as is worth showing.
#[derive(Clone, Debug)]
pub struct Excerpt {
    /// What the text is called.
    name: String,
    line: usize,
    column: usize,
    shown: String,
    marked: Range<usize>,
}

impl Excerpt {
    /// The bytes `marked` of a text, as far as they lie in one line.
    pub fn new(name: &str, text: &str, marked: Range<usize>) -> Excerpt {
        let (above, below) = text.split_at(text.floor_char_boundary(marked.start));
        let before = &above[above.rfind('\n').map_or(0, |feed| feed + 1)..];
        let rest = &below[..below.find('\n').unwrap_or(below.len())];
        let (within, after) = rest.split_at(rest.floor_char_boundary(marked.len()));
        let lead = match before.char_indices().nth_back(WIDTH) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let [lead, within, after] =
            [lead, shortened(within, WIDTH), shortened(after, WIDTH)].map(|part| printable(&part));
        Excerpt {
            name: printable(name),
            line: count_line_feeds(above) + 1,
            column: before.chars().count() + 1,
            marked: lead.len()..lead.len() + within.len(),
            shown: lead + &within + after.trim_end(),
        }
    }

    /// Two indented lines: the text, and the mark under it.
    pub fn bare(&self) -> String {
        let snippet = self.snippet(AnnotationKind::Primary, None).line_numbering(false);
        let drawn = render(Group::with_level(Level::ERROR).element(snippet));
        let lines = drawn.lines().filter_map(|line| Some(line.split_once('|')?.1));
        let lines: Vec<_> = lines.map(|line| format!("   {line}")).collect();
        lines[lines.len().saturating_sub(2)..].join("\n")
    }

    fn snippet(&self, kind: AnnotationKind, label: Option<String>) -> Snippet<'_, Annotation<'_>> {
        let mark = kind.span(self.marked.clone()).label(label);
        Snippet::source(&self.shown).line_start(self.line).annotation(mark)
    }

    fn add_to<'a>(
        &'a self,
        group: Group<'a>,
        kind: AnnotationKind,
        label: Option<String>,
    ) -> Group<'a> {
        // The origin is given apart, since a line that is cut has other columns.
        let origin = Origin::path(&self.name).line(self.line).char_column(self.column);
        group.element(origin).element(self.snippet(kind, label))
    }
}

/// What is wrong, where, and what to do about it.
#[derive(Clone, Debug)]
pub struct Annotated {
    /// What is wrong, in one line.
    pub text: String,
    /// The part at fault.
    pub place: Option<Excerpt>,
    /// Other parts that are involved, each with a label.
    pub related: Vec<(Excerpt, String)>,
    /// What to do.
    pub help: Option<String>,
}

impl Annotated {
    /// The message, perhaps under a heading such as `error`.
    pub fn drawn(&self, heading: Option<&str>) -> String {
        let title = Level::ERROR.with_name(heading).primary_title(readable(&self.text));
        let mut group = Group::with_title(title);
        if let Some(place) = &self.place {
            group = place.add_to(group, AnnotationKind::Primary, None);
        }
        for (place, label) in &self.related {
            group = place.add_to(group, AnnotationKind::Context, Some(readable(label)));
        }
        let help = self.help.iter().map(|help| Level::HELP.message(readable(help)));
        render(group.elements(help))
    }
}

fn render(group: Group<'_>) -> String {
    // Lines are cut already, and a wide character takes two columns.
    let drawn = Renderer::plain().term_width(8 * WIDTH).render(&[group]);
    // Left out are the snippets' own empty origins, and the blank line before a help.
    let lines: Vec<_> = drawn.lines().filter(|line| line.trim() != ":::").collect();
    let is_help = |at: usize| lines.get(at).is_some_and(|line| line.trim_start().starts_with('='));
    let kept = (0..lines.len()).filter(|&at| lines[at].trim() != "|" || !is_help(at + 1));
    kept.map(|at| lines[at]).collect::<Vec<_>>().join("\n")
}

/// Counts in runs short enough for a byte, which the compiler turns into vector code.
fn count_line_feeds(text: &str) -> usize {
    let count = |run: &[u8]| run.iter().map(|byte| u8::from(*byte == b'\n')).sum::<u8>();
    text.as_bytes().chunks(192).map(|run| usize::from(count(run))).sum()
}

/// A text that is fit for a terminal, with its overlong words cut: a name may be as long as the
/// file.
pub fn readable(text: &str) -> String {
    let words = text.split(' ').map(|word| shortened(word, 3 * WIDTH));
    printable(&words.collect::<Vec<_>>().join(" "))
}

fn shortened(text: &str, width: usize) -> String {
    match text.char_indices().nth(width) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// A user's text, with nothing that a terminal would obey.
fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let hidden = |c: char| c.is_control() || reorders(c);
    text.replace('\t', "    ").replace(hidden, "\u{FFFD}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(text: &str, marked: &str) -> String {
        let start = text.find(marked).unwrap();
        let place = Some(Excerpt::new("file", text, start..start + marked.len()));
        Annotated { text: "wrong".into(), place, related: Vec::new(), help: None }.drawn(None)
    }

    #[test]
    fn the_mark_goes_by_width() {
        // Two wide characters, and an accent that takes no room.
        let text = drawn("first\n時計 e\u{301} 間 x", "間");
        assert!(text.contains("file:2:7") && text.ends_with("\n  |        ^^"), "{text}");
        assert_eq!(Excerpt::new("", "時 | x", 6..7).bare(), "    時 | x\n         ^");
    }

    #[test]
    fn a_long_line_is_cut_around_its_mark() {
        let text = drawn(&format!("{}!{}", "é".repeat(5_000), "b".repeat(5_000)), "!");
        let line = format!("| …{}!{}…\n  | {}^", "é".repeat(101), "b".repeat(100), " ".repeat(102));
        assert!(text.contains("file:1:5001") && text.ends_with(&line), "{text}");
    }

    #[test]
    fn any_place_can_be_marked() {
        for text in ["", "\n", "é\t\u{202E}\u{0}\r\n  ", "a  \n\n時"] {
            for (start, end) in (0..14).flat_map(|start| (0..14).map(move |end| (start, end))) {
                let place = Some(Excerpt::new("file", text, start..end));
                let message =
                    Annotated { text: text.into(), place, related: Vec::new(), help: None };
                let drawn = message.drawn(Some("error"));
                assert!(message.place.unwrap().bare().ends_with('^'));
                assert!(
                    drawn.contains('^') && !drawn.contains(['\0', '\r', '\u{202E}']),
                    "{drawn}"
                );
            }
        }
    }
}
