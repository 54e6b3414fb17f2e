//! The macro's input as one flat list, so that a [`Site`] is a range of positions in it.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenTree};
use pta_model::draft::Site;
use pta_model::network::Name;

/// How deep brackets and signs may nest.
pub const MAX_NESTING: usize = 64;

/// Operators of several characters. `&=` and its like are here so as to be refused whole.
const OPERATORS: [&str; 18] = [
    "->", "=>", "::", ":=", "..", "..=", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=",
    "/=", "%=", "&=",
];

/// What a token is.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A name or a keyword.
    Word(Name),
    /// A name written with `r#`, which is never a keyword.
    Raw(Name),
    /// A literal, as written.
    Literal(String),
    /// An operator or a punctuation mark.
    Mark(Name),
    /// An opening bracket, with the position of its partner.
    Open(Delimiter, usize),
    /// A closing bracket.
    Close(Delimiter),
    /// Brackets nested past [`MAX_NESTING`], with all that they hold.
    TooDeep,
}

/// One word, literal, operator or bracket.
pub struct Token {
    pub kind: Kind,
    /// What it was made from: for a bracket the whole group, for an operator its first character.
    pub tree: TokenTree,
    /// The last character of an operator that has several.
    last: Option<Span>,
}

impl Token {
    fn first_span(&self) -> Span {
        match (&self.kind, &self.tree) {
            (Kind::Open(..), TokenTree::Group(group)) => group.span_open(),
            (Kind::Close(_), TokenTree::Group(group)) => group.span_close(),
            (_, tree) => tree.span(),
        }
    }
}

/// All tokens of a macro call.
#[derive(Default)]
pub struct Tokens(Vec<Token>);

impl Tokens {
    pub fn new(input: impl IntoIterator<Item = TokenTree>) -> Tokens {
        let mut tokens = Tokens::default();
        tokens.extend(input, 0);
        tokens
    }

    pub fn all(&self) -> &[Token] {
        &self.0
    }

    /// The spans of the first and the last token of a site.
    pub fn spans(&self, site: Site) -> (Span, Span) {
        let token = |position: u32| self.0.get(position as usize).or(self.0.last());
        match (token(site.start), token(site.end.saturating_sub(1).max(site.start))) {
            (Some(first), Some(last)) => {
                (first.first_span(), last.last.unwrap_or_else(|| last.first_span()))
            }
            _ => (Span::call_site(), Span::call_site()),
        }
    }

    /// The span of the first token of a site.
    pub fn span(&self, site: Site) -> Span {
        self.spans(site).0
    }

    fn extend(&mut self, stream: impl IntoIterator<Item = TokenTree>, depth: usize) {
        let mut joint = false;
        for tree in stream {
            let follows_joint = std::mem::take(&mut joint);
            let kind = match &tree {
                TokenTree::Group(_) if depth >= MAX_NESTING => Kind::TooDeep,
                TokenTree::Group(group) => {
                    self.group(group, depth);
                    continue;
                }
                TokenTree::Ident(ident) => {
                    let text = ident.to_string();
                    match text.strip_prefix("r#") {
                        Some(name) => Kind::Raw(name.into()),
                        None => Kind::Word(text.into()),
                    }
                }
                TokenTree::Literal(literal) => Kind::Literal(literal.to_string()),
                TokenTree::Punct(punct) => {
                    joint = punct.spacing() == Spacing::Joint;
                    if follows_joint && self.lengthen_operator(punct.as_char(), punct.span()) {
                        continue;
                    }
                    Kind::Mark(Name::new(punct.as_char().encode_utf8(&mut [0; 4])))
                }
            };
            self.0.push(Token { kind, tree, last: None });
        }
    }

    fn lengthen_operator(&mut self, next: char, span: Span) -> bool {
        let Some(Token { kind: Kind::Mark(mark), last, .. }) = self.0.last_mut() else {
            return false;
        };
        let longer = format!("{mark}{next}");
        let known = OPERATORS.contains(&longer.as_str());
        if known {
            (*mark, *last) = (longer.into(), Some(span));
        }
        known
    }

    fn group(&mut self, group: &Group, depth: usize) {
        let delimiter = match group.delimiter() {
            Delimiter::None if is_compound_expression(group) => Delimiter::Parenthesis,
            Delimiter::None => return self.extend(group.stream(), depth + 1),
            delimiter => delimiter,
        };
        let close =
            || Token { kind: Kind::Close(delimiter), tree: group.clone().into(), last: None };
        let open = self.0.len();
        self.0.push(close());
        self.extend(group.stream(), depth + 1);
        self.0[open].kind = Kind::Open(delimiter, self.0.len());
        self.0.push(close());
    }
}

/// Whether a fragment that `macro_rules!` passed in must bind as if it stood in parentheses.
fn is_compound_expression(fragment: &Group) -> bool {
    let marks = fragment.stream().into_iter().filter_map(|tree| match tree {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    });
    let marks: String = marks.collect();
    // A range is no expression of a model, so it gets no parentheses.
    !marks.contains("..") && marks.contains(|mark| mark != ':')
}
