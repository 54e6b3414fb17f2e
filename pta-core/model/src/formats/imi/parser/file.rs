//! A model file from top to bottom, and its declarations.

use super::{Generic, Init, Parsed, Parser, WrittenProperty};
use crate::draft::Diagnostic;
use crate::draft::{Declaration, Draft, Ident, Item, Path, Range, Repeated, Site, Term, Type};
use crate::formats::imi::lexer::{Keyword, Kind};
use crate::network::Comparison;

/// One model file, before its includes are read.
#[derive(Default)]
pub(in crate::formats::imi) struct File {
    /// The declarations, the plain automata and the templates.
    pub(in crate::formats::imi) draft: Draft,
    pub(in crate::formats::imi) includes: Vec<(String, Site)>,
    pub(in crate::formats::imi) init: Init,
    pub(in crate::formats::imi) tail: Option<WrittenProperty>,
    pub(in crate::formats::imi) generic: Generic,
    /// The actions that are listed as controllable or as uncontrollable.
    pub(in crate::formats::imi) controlled: Repeated<Path>,
}

impl File {
    /// Moves the families and the instances into the draft, in the order in which IMITATOR has
    /// them.
    pub(in crate::formats::imi) fn add_generic_parts(&mut self) {
        let Generic { families, single_instances, repeated_instances, .. } =
            std::mem::take(&mut self.generic);
        self.draft.declarations.extend(families);
        self.draft.automata.append(single_instances);
        self.draft.automata.append(repeated_instances);
    }
}

/// The words that start what may follow the declarations.
const SECTIONS: [&str; 6] = ["fn", "function", "synt_var", "template", "instantiate", "forall"];

/// What a group of declarations declares.
enum Group {
    Clock,
    Param,
    Constant,
    Var(Type),
    /// 2.10's `region`, which has no meaning.
    Region,
}

impl Parser<'_> {
    pub(in crate::formats::imi) fn file(&mut self) -> Parsed<File> {
        let mut file = File::default();
        file.draft.language = crate::formats::imi::LANGUAGE;
        if self.eat_word("controllable") || self.eat_word("uncontrollable") {
            self.expect_word("actions")?;
            self.note_rich();
            file.controlled = self.actions()?;
            self.semicolon()?;
        }
        if self.eat(Keyword::Var) {
            file.draft.declarations = self.declarations()?;
        }
        loop {
            if self.eat(Keyword::Automaton) {
                let ident = self.new_ident("the automaton's name")?;
                file.draft.automata.push(self.automaton_body(ident)?);
            } else if self.eat_word("fn") || self.eat_word("function") {
                file.draft.declarations.push(self.function()?);
            } else if self.eat_word("synt_var") {
                self.families()?;
            } else if self.eat_word("template") {
                file.draft.templates.push(self.template()?);
            } else if self.at_word("instantiate") || self.at_word("forall") {
                self.instance()?;
            } else if self.text() == "#include" {
                self.count_part()?;
                file.includes.push(self.include()?);
            } else {
                break;
            }
        }
        if self.at(Keyword::Var) {
            self.regions(&file)?;
        }
        let has_init = self.eat(Keyword::Init);
        if has_init {
            file.init = self.init()?;
        }
        file.tail = self.tail()?;
        if self.eat(Keyword::End) {
            self.expect(Kind::Eof, "nothing after the model's last `end`")?;
        } else if !self.at(Kind::Eof) {
            return Err(self.unexpected(if has_init || file.tail.is_some() {
                "`property`, `projectresult`, `minimize`, `maximize` or `end`"
            } else if file.draft.declarations.is_empty() && file.draft.automata.is_empty() {
                "`var` or `automaton`"
            } else {
                "`automaton`, `#include` or `init`"
            }));
        }
        file.generic = std::mem::take(&mut self.generic);
        Ok(file)
    }

    pub(super) fn names_a_declaration(&self) -> bool {
        matches!(self.peek(), Kind::Comma | Kind::Colon | Kind::Compare(Comparison::Eq))
    }

    fn include(&mut self) -> Parsed<(String, Site)> {
        self.signs.new_form = true;
        self.advance();
        self.expect(Kind::Quoted, "a file name in double quotes")?;
        let include = (self.lexer.text(self.last).trim_matches('"').to_owned(), self.last);
        self.semicolon()?;
        Ok(include)
    }

    /// A second `var` section, in which 2.10 may declare regions.
    fn regions(&mut self, file: &File) -> Parsed<()> {
        let site = self.advance();
        if self.declarations()?.is_empty() {
            return Ok(());
        }
        Err(match file.includes.first() {
            Some((_, include))
                if file.draft.declarations.is_empty() && file.draft.automata.is_empty() =>
            {
                Diagnostic::error(*include, "`#include` cannot stand before `var`")
                    .with_help("IMITATOR would discard it; move it after the declarations")
            }
            _ => Diagnostic::error(
                site,
                "all declarations belong in one `var` section, at the start",
            ),
        }
        .into())
    }

    fn declarations(&mut self) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        while self.at_group() {
            let names = self.list(Self::declared)?;
            self.expect(Kind::Colon, "`,` or `:`")?;
            let group = self.group()?;
            self.semicolon()?;
            for (ident, value) in names {
                let item = match (&group, value) {
                    (Group::Region, _) => continue,
                    _ if ident.name == "init" => {
                        return Err(
                            Diagnostic::error(ident.site, "`init` is a reserved word").into()
                        );
                    }
                    (Group::Var(ty), Some(value)) => Item::Const(Some(ty.clone()), value),
                    (_, Some(value)) => Item::Const(None, value),
                    (Group::Var(ty), None) => Item::Var(ty.clone(), None),
                    (Group::Clock, None) => Item::Clock(Some(Range::default())),
                    (Group::Param, None) => Item::Param(Some(Range::default()), None),
                    (Group::Constant, None) => {
                        let text = format!("the constant `{}` has no value", ident.name);
                        let help = format!("write `{} = …`, or make it a `parameter`", ident.name);
                        return Err(Diagnostic::error(ident.site, text).with_help(help).into());
                    }
                };
                declarations.push(Declaration::new(ident, item));
            }
        }
        Ok(declarations)
    }

    fn at_group(&self) -> bool {
        match self.token.kind {
            Kind::Colon => true,
            Kind::Keyword(_) => self.names_a_declaration(),
            Kind::Name if self.names_a_declaration() => true,
            Kind::Name => {
                let misspelt = crate::draft::nearest(self.text(), ["automaton"]).is_some();
                !misspelt && !SECTIONS.contains(&self.text())
            }
            _ => false,
        }
    }

    fn declared(&mut self) -> Parsed<(Ident, Option<Term>)> {
        if self.at(Keyword::Init) {
            // `init` may name a region. The type comes after the names, and is checked there.
            self.token.kind = Kind::Name;
        }
        let ident = self.new_ident("a name")?;
        self.names_a_connective |= matches!(&*ident.name, "and" | "or");
        if self.at(Kind::OpenBracket) {
            return Err(self
                .unexpected("`,` or `:`")
                .with_help("the length is part of the type, as in `a : int array(3);`")
                .into());
        }
        let has_value = self.eat(Kind::Compare(Comparison::Eq));
        Ok((ident, has_value.then(|| self.term()).transpose()?))
    }

    fn group(&mut self) -> Parsed<Group> {
        let group = match self.text() {
            "clock" => Group::Clock,
            "parameter" => Group::Param,
            "constant" => Group::Constant,
            "region" => Group::Region,
            _ => return self.ty("`clock`, `parameter`, `constant`, `discrete`, `rational`, `int`, `bool` or `binary`").map(Group::Var),
};
        self.signs.old_form |= matches!(group, Group::Region);
        self.advance();
        self.refuse_family().map(|()| group)
    }
}
