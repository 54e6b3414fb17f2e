//! The types of discrete values.

use super::{Parsed, Parser};
use crate::draft::Diagnostic;
use crate::draft::Type;
use crate::formats::imi::lexer::Kind;
use crate::network::{Container, Layer, MAX_LAYERS, VarType};

impl Parser<'_> {
    /// A type. `expected` lists all that may stand here.
    pub(super) fn ty(&mut self, expected: &str) -> Parsed<Type> {
        let word = self.text();
        if !matches!(word, "discrete" | "rational" | "rat" | "int" | "bool" | "binary") {
            return Err(self.unexpected(expected));
        }
        self.signs.new_form |= word != "discrete";
        self.advance();
        let mut ty = match word {
            "int" => VarType::Int,
            "bool" => VarType::Bool,
            "binary" => VarType::Binary(self.length()?),
            _ => VarType::Rational,
        };
        while matches!(self.text(), "array" | "list" | "stack" | "queue") {
            let (word, site) = (self.text(), self.advance());
            let layer = match word {
                "array" => Layer::Array(self.length()?),
                "list" => Layer::List,
                "stack" => Layer::Stack,
                _ => Layer::Queue,
            };
            let text = format!("containers nest deeper than the limit of {MAX_LAYERS} levels");
            ty = VarType::Container(
                Container::of(layer, Some(ty)).ok_or(Diagnostic::error(site, text))?,
            );
        }
        Ok(match ty {
            VarType::Int => Type::Int,
            VarType::Bool => Type::Bool,
            VarType::Rational => Type::Rational,
            rich => {
                self.note_rich();
                Type::Library(rich)
            }
        })
    }

    /// The type of a local or an argument.
    pub(super) fn discrete_type(&mut self) -> Parsed<Type> {
        self.ty("`int`, `rational`, `bool` or `binary`")
    }

    /// `(8)`
    fn length(&mut self) -> Parsed<u16> {
        self.expect(Kind::OpenParen, "`(` and a length")?;
        let length = self
            .text()
            .parse()
            .map_err(|_| self.unexpected(&format!("a length from 0 to {}", u16::MAX)))?;
        self.advance();
        self.expect(Kind::CloseParen, "`)`").map(|()| length)
    }
}
