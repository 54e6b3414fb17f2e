//! The declarations of a model's names, and their types.

use proc_macro2::Delimiter::{Brace, Bracket};
use proc_macro2::TokenStream;
use pta_model::network::ActionKind;

use super::cursor::{Parsed, Parser};
use super::expr::MAX_BINDERS;
use crate::syntax::{Declaration, Declared, ExprKind, Item, Type};

impl Parser<'_> {
    /// A new name, with the dimensions of its family.
    pub fn declared(&mut self, docs: TokenStream, what: &str) -> Parsed<Declared> {
        let ident = self.ident(what)?;
        let mut dimensions = Vec::new();
        while self.opens(0, Bracket) {
            if dimensions.len() == MAX_BINDERS {
                let message = format!("a family may have at most {MAX_BINDERS} indices");
                return Err(self.error(self.here(), message));
            }
            dimensions.push(self.within(Bracket, Self::dimension)?);
        }
        Ok(Declared { docs, ident, dimensions })
    }

    /// All after `keyword`. In `a, b in 0..=1, c in 2..=3`, each range is for the names before it.
    pub fn declarations(
        &mut self,
        keyword: &str,
        docs: &TokenStream,
        declarations: &mut Vec<Declaration>,
    ) -> Parsed<()> {
        let group = |parser: &mut Self| {
            let names = parser.list(|parser| parser.declared(docs.clone(), "a name"))?;
            let (item, result) = match parser.meaning(keyword) {
                Ok(item) => (item, Ok(())),
                // A parameter is kept for the code that names it; the rest count as skipped.
                Err(reported) if keyword == "param" => (Item::Param(None, None), Err(reported)),
                Err(reported) if keyword == "const" => {
                    (Item::Const(None, parser.node(parser.here(), ExprKind::Faulty)), Err(reported))
                }
                Err(reported) => return Err(reported),
            };
            let declaration = |declared| Declaration { declared, item: item.clone() };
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
                Item::Const(ty, self.expr()?)
            }
            "clock" => Item::Clock(self.introduced("in", Self::range)?),
            "param" => {
                Item::Param(self.introduced("in", Self::range)?, self.introduced("=", Self::expr)?)
            }
            "var" if [self.text(0), self.text(1), self.text(2)] == [":", "queue", "<"] => {
                self.position += 3;
                let is_named = self.is_name(0) && self.text(1) == ",";
                let items = if is_named { self.type_name()? } else { Type::Bounded(self.range()?) };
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
                Item::Var(ty, self.introduced("=", Self::expr)?)
            }
            _ => Item::Action(ActionKind::Joint),
        })
    }

    pub fn type_name(&mut self) -> Parsed<Type> {
        let ident = self.ident("`bool`, `int`, `rational` or an enum")?;
        Ok(match ident.name.as_str() {
            "bool" => Type::Bool,
            "int" => Type::Int,
            "rational" => Type::Rational,
            _ => Type::Named(ident),
        })
    }

    /// `Role { Follower, Leader }`
    pub fn enumeration(
        &mut self,
        docs: TokenStream,
        declarations: &mut Vec<Declaration>,
    ) -> Parsed<()> {
        let declared =
            Declared { docs, ident: self.ident("the enum's name")?, dimensions: Vec::new() };
        let mut variants = Vec::new();
        self.within(Brace, |parser| {
            parser.any_number(|parser| {
                parser.attributed(|it, _| it.ident("a variant").map(|new| variants.push(new)))
            })
        })?;
        declarations.push(Declaration { declared, item: Item::Enum(variants) });
        Ok(())
    }
}
