//! The declarations of a model's names, and their types.

use super::cursor::{Parsed, Parser};
use super::term::MAX_BINDERS;
use crate::draft::{Declaration, Ident, Item, Shape, TermKind, Type};
use crate::network::ActionKind;
use crate::syntax::Bracket::{Curly, Square};

impl Parser<'_> {
    /// A new name, with the dimensions of its family.
    pub(super) fn declared(&mut self, what: &str) -> Parsed<(Ident, Shape)> {
        let ident = self.ident(what)?;
        if !self.docs.is_empty() {
            self.documented.push((ident.site, self.docs.clone()));
        }
        let mut dimensions = Shape::new();
        while self.opens(0, Square) {
            if dimensions.len() == MAX_BINDERS {
                let message = format!("a family may have at most {MAX_BINDERS} indices");
                return Err(self.error(self.here(), message));
            }
            dimensions.push(self.within(Square, Self::dimension)?);
        }
        Ok((ident, dimensions))
    }

    /// All after `keyword`. In `a, b in 0..=1, c in 2..=3`, each range is for the names before it.
    pub(super) fn declarations(
        &mut self,
        keyword: &str,
        declarations: &mut Vec<Declaration>,
    ) -> Parsed<()> {
        let group = |parser: &mut Self| {
            let names = parser.list(|parser| parser.declared("a name"))?;
            let (item, result) = match parser.meaning(keyword) {
                Ok(item) => (item, Ok(())),
                // A parameter is kept for the code that names it; the rest count as skipped.
                Err(reported) if keyword == "param" => (Item::Param(None, None), Err(reported)),
                Err(reported) if keyword == "const" => {
                    (Item::Const(None, parser.node(parser.here(), TermKind::Faulty)), Err(reported))
                }
                Err(reported) => return Err(reported),
            };
            let declaration =
                |(ident, shape)| Declaration { ident, shape, owner: None, item: item.clone() };
            declarations.extend(names.into_iter().map(declaration));
            result
        };
        self.list(group).map(drop)
    }

    fn meaning(&mut self, keyword: &str) -> Parsed<Item> {
        Ok(match keyword {
            "const" => {
                let ty = self.introduced(":", Self::type_name)?;
                self.expect("=")?;
                Item::Const(ty, self.term()?)
            }
            "clock" => Item::Clock(self.introduced("in", Self::range)?),
            "param" => {
                Item::Param(self.introduced("in", Self::range)?, self.introduced("=", Self::term)?)
            }
            "var" if [self.text(0), self.text(1), self.text(2)] == [":", "queue", "<"] => {
                self.position += 3;
                let items = self.item_type()?;
                self.expect(",")?;
                let capacity = self.sum()?;
                self.expect(">")?;
                Item::Queue(items, capacity)
            }
            "broadcast" => Item::Action(ActionKind::Broadcast),
            "channel" => Item::Action(ActionKind::Channel),
            "var" => {
                let ty = match self.introduced(":", Self::type_name)? {
                    Some(ty) => ty,
                    None if self.eat("in") => Type::Bounded(self.range()?),
                    None => {
                        return Err(self.expected("a range (`in 0..=3`) or a type (`: bool`)"));
                    }
                };
                Item::Var(ty, self.introduced("=", Self::term)?)
            }
            _ => Item::Action(ActionKind::Joint),
        })
    }

    /// The type of the items of a queue: a range, or a name.
    pub(super) fn item_type(&mut self) -> Parsed<Type> {
        let is_named = self.is_name(0) && (self.text(1) == "," || self.ahead(1).is_none());
        if is_named { self.type_name() } else { self.range().map(Type::Bounded) }
    }

    pub(super) fn type_name(&mut self) -> Parsed<Type> {
        let ident = self.ident("`bool`, `int`, `rational` or an enum")?;
        Ok(match ident.name.as_str() {
            "bool" => Type::Bool,
            "int" => Type::Int,
            "rational" => Type::Rational,
            _ => Type::Named(ident),
        })
    }

    /// `Role { Follower, Leader }`
    pub(super) fn enumeration(&mut self) -> Parsed<Declaration> {
        let ident = self.ident("the enum's name")?;
        let mut variants = Vec::new();
        self.within(Curly, |parser| {
            parser.any_number(|parser| {
                parser.attributed(|parser| parser.ident("a variant").map(|new| variants.push(new)))
            })
        })?;
        Ok(Declaration::new(ident, Item::Enum(variants)))
    }
}
