//! The macro's input as one flat list, so that a [`Site`] is a range of positions in it.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use pta_model::draft::{Diagnostic, Site};
use pta_model::network::Name;
use pta_model::syntax::{Bracket, MAX_NESTING, OPERATORS, Parser, Token, TokenKind};

/// What a token was made from.
struct Source {
    /// For a bracket the whole group, for an operator its first character.
    tree: TokenTree,
    /// The last character of an operator that has several.
    last: Option<Span>,
}

/// All tokens of a macro call.
#[derive(Default)]
pub struct Tokens {
    list: Vec<Token>,
    sources: Vec<Source>,
}

impl Tokens {
    /// Splits a macro's input into the path of the `pta` crate and the user's tokens.
    pub fn after_crate(input: TokenStream) -> (TokenStream, Tokens) {
        let mut trees = input.into_iter();
        let pta = trees.next().into_iter().collect();
        let mut tokens = Tokens::default();
        tokens.extend(trees, 0);
        (pta, tokens)
    }

    /// What `read` makes of them with a parser.
    pub fn parse<T>(&self, read: impl FnOnce(Parser<'_>) -> T) -> T {
        let host = |site| {
            let help = "here braces hold a value from Rust, as in `{ config::PERIOD }`";
            self.rust_value(site)
                .map(drop)
                .map_err(|error| Diagnostic::error(site, error.to_string()).with_help(help))
        };
        read(Parser::new(&self.list, 0..self.list.len(), site_at(self.list.len()), &host))
    }

    /// The expression in the braces at a site.
    pub fn rust_value(&self, site: Site) -> syn::Result<syn::Expr> {
        let TokenTree::Group(braces) = &self.sources[site.start as usize].tree else {
            unreachable!("braces are a group")
        };
        syn::parse2(braces.stream())
    }

    /// The compiler's own tokens for some sites, which hold only whole groups and single marks.
    pub fn trees<'a>(&self, sites: impl IntoIterator<Item = &'a Site>) -> TokenStream {
        let mut trees = TokenStream::new();
        for site in sites {
            let mut position = site.start as usize;
            while let Some(source) =
                self.sources.get(position).filter(|_| position < site.end as usize)
            {
                trees.extend([source.tree.clone()]);
                position = if let TokenKind::Open(_, close) = self.list[position].kind {
                    close + 1
                } else {
                    position + 1
                };
            }
        }
        trees
    }

    /// The spans of the first and the last token of a site.
    pub fn spans(&self, site: Site) -> (Span, Span) {
        let Some(end) = self.list.len().checked_sub(1) else {
            return (Span::call_site(), Span::call_site());
        };
        let [first, last] = [site.start, site.end.saturating_sub(1).max(site.start)]
            .map(|position| end.min(position as usize));
        (self.first_span(first), self.sources[last].last.unwrap_or_else(|| self.first_span(last)))
    }

    /// The span of the first token of a site.
    pub fn span(&self, site: Site) -> Span {
        self.spans(site).0
    }

    fn first_span(&self, position: usize) -> Span {
        match (&self.list[position].kind, &self.sources[position].tree) {
            (TokenKind::Open(..), TokenTree::Group(group)) => group.span_open(),
            (TokenKind::Close(_), TokenTree::Group(group)) => group.span_close(),
            (_, tree) => tree.span(),
        }
    }

    fn push(&mut self, kind: TokenKind, tree: TokenTree) {
        self.list.push(Token { kind, site: site_at(self.list.len()) });
        self.sources.push(Source { tree, last: None });
    }

    fn extend(&mut self, stream: impl IntoIterator<Item = TokenTree>, depth: usize) {
        let mut joint = false;
        for tree in stream {
            let follows_joint = std::mem::take(&mut joint);
            let kind = match &tree {
                TokenTree::Group(_) if depth >= MAX_NESTING => TokenKind::TooDeep,
                TokenTree::Group(group) => {
                    self.group(group, depth);
                    continue;
                }
                TokenTree::Ident(ident) => TokenKind::word(&ident.to_string()),
                TokenTree::Literal(literal) => TokenKind::Literal(literal.to_string().into()),
                TokenTree::Punct(punct) => {
                    joint = punct.spacing() == Spacing::Joint;
                    if follows_joint && self.lengthen_operator(punct.as_char(), punct.span()) {
                        continue;
                    }
                    TokenKind::Mark(Name::new(punct.as_char().encode_utf8(&mut [0; 4])))
                }
            };
            self.push(kind, tree);
        }
    }

    fn lengthen_operator(&mut self, next: char, span: Span) -> bool {
        let Some((Token { kind: TokenKind::Mark(mark), .. }, source)) =
            self.list.last_mut().zip(self.sources.last_mut())
        else {
            return false;
        };
        let longer = format!("{mark}{next}");
        let is_known = OPERATORS.contains(&longer.as_str());
        if is_known {
            *mark = longer.into();
            source.last = Some(span);
        }
        is_known
    }

    fn group(&mut self, group: &Group, depth: usize) {
        let bracket = match group.delimiter() {
            Delimiter::None if !is_compound_expression(group) => {
                return self.extend(group.stream(), depth + 1);
            }
            Delimiter::None | Delimiter::Parenthesis => Bracket::Round,
            Delimiter::Bracket => Bracket::Square,
            Delimiter::Brace => Bracket::Curly,
        };
        let open = self.list.len();
        self.push(TokenKind::Open(bracket, open), group.clone().into());
        self.extend(group.stream(), depth + 1);
        self.list[open].kind = TokenKind::Open(bracket, self.list.len());
        self.push(TokenKind::Close(bracket), group.clone().into());
    }
}

fn site_at(position: usize) -> Site {
    Site { start: position as u32, end: position as u32 + 1 }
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
