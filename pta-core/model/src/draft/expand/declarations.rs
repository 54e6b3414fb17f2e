//! Declarations, one for each member of a family.

use super::family::Place;
use super::{Expander, kind_of};
use crate::draft::{
    Declaration, Diagnostic, DiagnosticKind, Draft, Ident, Item, Range, Term, TermKind, Type,
};
use crate::network::{Name, Namespace, own_name};

impl Expander<'_> {
    /// Declares and writes out some names, which are those of `owner` if it is given. Functions are
    /// left for later, since they may name anything.
    pub(super) fn declarations(
        &mut self,
        declarations: &[Declaration],
        owner: Option<&Name>,
    ) -> Vec<Declaration> {
        // Constants go first, since any size may use them, and the result keeps the written order.
        let mut order: Vec<_> = declarations.iter().enumerate().collect();
        order.sort_by_key(|(_, declaration)| !matches!(declaration.item, Item::Const(..)));
        let mut members = vec![Vec::new(); declarations.len()];
        for (position, declaration) in order {
            members[position] = self.declaration(declaration, owner.or(declaration.owner.as_ref()));
        }
        members.into_iter().flatten().collect()
    }

    fn declaration(&mut self, declaration: &Declaration, owner: Option<&Name>) -> Vec<Declaration> {
        let Declaration { ident, shape, item, .. } = declaration;
        let name = owner.map_or(ident.name.clone(), |owner| own_name(owner, &ident.name));
        let family = Ident { name, site: ident.site };
        self.owners.extend(owner.cloned());

        let namespace = if item.is_action() { Namespace::Action } else { Namespace::Value };
        let ranges = self.declare(&namespace, &family, shape);
        let mut members = Vec::new();
        self.members(&family, shape, ranges.as_deref(), |this, ident, place| {
            if let Some(kind) = kind_of(item) {
                this.constants.announce(ident.name.clone(), kind);
            }
            let Some(item) = this.item(item, &ident, place) else { return };
            if let Item::Const(ty, value) = &item {
                this.constants.define(&family.name, &ident, ty.as_ref(), value);
            }
            members.push(Declaration::new(ident, item));
        });
        members
    }

    fn item(&mut self, item: &Item, ident: &Ident, place: &[Place]) -> Option<Item> {
        Some(match item {
            Item::Const(ty, value) => {
                Item::Const(ty.as_ref().map(|ty| self.ty(ty)), self.entry(value, place))
            }
            Item::Clock(range) => Item::Clock(range.as_ref().map(|range| self.range(range))),
            Item::Param(range, setting) => {
                if let Some(setting) = setting {
                    let value = self.entry(setting, place);
                    self.settings.push((ident.clone().into(), value));
                }
                Item::Param(range.as_ref().map(|range| self.range(range)), None)
            }
            Item::Var(ty, value) => {
                Item::Var(self.ty(ty), value.as_ref().map(|value| self.entry(value, place)))
            }
            Item::Action(kind) => Item::Action(*kind),
            Item::Enum(variants) => Item::Enum(variants.clone()),
            Item::Queue(items, capacity) => Item::Queue(self.ty(items), self.term(capacity)),
            Item::Function(_) => return None,
        })
    }

    pub(super) fn functions(&mut self, declarations: &[Declaration]) -> Vec<Declaration> {
        let function = |Declaration { ident, item, .. }: &Declaration| {
            let Item::Function(function) = item else { return None };
            Some(Declaration::new(ident.clone(), Item::Function(self.function(function).into())))
        };
        declarations.iter().filter_map(function).collect()
    }

    /// The value for one member of a family: its entry of a list, or else the common expression.
    fn entry(&mut self, value: &Term, place: &[Place]) -> Term {
        let (TermKind::List(entries), [first, rest @ ..]) = (&value.kind, place) else {
            return self.term(value);
        };
        if entries.len() == first.among {
            return self.entry(&entries[first.position], rest);
        }
        let message = format!(
            "expected {} values, one for each member, found {}",
            first.among,
            entries.len()
        );
        self.faults.error(value.site, message);
        Term { kind: TermKind::Faulty, site: value.site }
    }

    pub(super) fn ty(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Bounded(range) => Type::Bounded(self.range(range)),
            Type::Bool | Type::Int | Type::Rational | Type::Named(_) | Type::Library(_) => {
                ty.clone()
            }
        }
    }

    pub(super) fn range(&mut self, range: &Range) -> Range {
        let [start, end] = [&range.start, &range.end].map(|end| self.optional(end.as_ref()));
        Range { start, end, inclusive: range.inclusive, site: range.site }
    }

    /// Reports each name of an automaton's own that would hide another, or whose automaton is
    /// unknown.
    pub(super) fn refuse_hiding(&mut self, draft: &Draft) {
        for declaration in &draft.declarations {
            let Some(owner) = &declaration.owner else { continue };
            if self.table.is_plain(&Namespace::Automaton, owner) {
                self.refuse_one_hiding(owner, &declaration.ident);
            } else {
                let message = format!("unknown automaton `{owner}`");
                let error =
                    Diagnostic::new(DiagnosticKind::UnknownName, declaration.ident.site, message);
                self.faults.add(error.with_help("name one of the model's automata"));
            }
        }
        self.each_automaton(draft, &mut |this, owner, body| {
            body.declarations
                .iter()
                .for_each(|own| this.refuse_one_hiding(&owner.name, &own.ident));
        });
    }

    fn refuse_one_hiding(&mut self, owner: &Name, Ident { name, site }: &Ident) {
        let Some(own) = self.table.get(&Namespace::Value, &own_name(owner, name)) else { return };
        let hidden = |namespace: Namespace| {
            let other = self.table.get(&namespace, name)?;
            let shared = own.members.intersection(&other.members).next().map(Vec::as_slice);
            let indices = if own.is_plain && other.is_plain { &[] } else { shared? };
            Some(self.language.member_names.of(name, indices))
        };
        let value = hidden(Namespace::Value).zip(self.constants.kind(name).map(|kind| kind.noun()));
        let location = || Some((hidden(Namespace::Location(owner.clone()))?, "location"));
        if let Some((name, noun)) = value.or_else(location) {
            let message = format!("`{name}` hides the {noun} `{name}`");
            let error = Diagnostic::new(DiagnosticKind::Duplicate, *site, message);
            self.faults.add(error.with_help("rename one of the two"));
        }
    }
}
