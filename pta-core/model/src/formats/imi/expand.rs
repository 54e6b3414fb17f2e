//! Templates, families and quantifiers, written out. The member `c[2]` of a family is named `c___2`.

use std::mem::take;

use rustc_hash::FxHashMap;

use super::assemble::unknown;
use super::limits::{MAX_DECLARED, MAX_PARTS};
use super::parser::{
    Family, File, Generic, Instance, QUANTIFIERS, Quantifier, Subscript, Template, size,
};
use super::statics::Statics;
use crate::check::{Constants, MAX_DIMENSIONS};
use crate::draft::allowance::excess_parts;
use crate::draft::message::{Remark, spend_memory};
use crate::draft::{
    Automaton, Declaration, Ident, Item, Site, Statement, Term, TermKind, operator,
};
use crate::network::{Name, Network};

pub(super) const SEPARATOR: &str = "___";

type Expanded<T> = Result<T, Box<Remark>>;

#[derive(Default)]
pub(super) struct Expander {
    statics: Statics,
    /// The sizes of the families of clocks and parameters.
    sizes: FxHashMap<Name, i64>,
    subscripts: FxHashMap<Site, Subscript>,
    /// What formal names stand for, the innermost last. `None` is a local, which hides a name.
    bindings: Vec<(Name, Option<TermKind>)>,
    /// How much has been written out.
    parts: usize,
    /// Whether the part in hand is a copy, of a template or of the body of a quantifier.
    is_copy: bool,
}

impl Expander {
    /// For a text with these subscripts about a network. Its families show only in their members' names.
    pub fn within(network: &Network, subscripts: FxHashMap<Site, Subscript>) -> Expander {
        let mut sizes = FxHashMap::<Name, i64>::default();
        for name in network.clocks.iter().chain(&network.params) {
            let Some((family, _)) = name.rsplit_once(SEPARATOR) else { continue };
            let next = sizes.get(family).copied().unwrap_or(0);
            sizes.extend((*name == member(family, next)).then(|| (family.into(), next + 1)));
        }
        let arrays = network.vars.iter().map(|it| &it.name);
        let arrays = arrays.chain(network.constants.iter().map(|it| &it.name));
        arrays.for_each(|name| _ = sizes.remove(name));
        Expander {
            statics: Statics(Constants::of(network)),
            sizes,
            subscripts,
            ..Expander::default()
        }
    }

    /// Gets ready for a text with these subscripts, in a model with these declarations.
    pub fn know(&mut self, declarations: &[Declaration], subscripts: FxHashMap<Site, Subscript>) {
        (self.statics, self.subscripts) = (Statics::of(declarations), subscripts);
    }

    /// Leaves a model with only plain automata and names.
    pub fn file(&mut self, file: &mut File) -> Expanded<()> {
        let Generic { templates, mut instances, families, subscripts, .. } =
            take(&mut file.generic);
        self.know(&file.declarations, subscripts);
        families.into_iter().try_for_each(|family| self.declare(family, &mut file.declarations))?;
        for declaration in &mut file.declarations {
            if let Item::Function(function) = &mut declaration.item {
                self.bindings =
                    function.params.iter().map(|(ident, _)| (ident.name.clone(), None)).collect();
                self.block(&mut function.body)?;
            }
        }
        self.bindings.clear();
        file.automata.iter_mut().try_for_each(|automaton| self.automaton(automaton))?;

        let mut known = FxHashMap::default();
        for template in &templates {
            let Ident { name, site } = &template.body.ident;
            if known.insert(name.as_str(), template).is_some() {
                return Err(Remark::error(
                    *site,
                    format!("the template `{name}` is declared twice"),
                )
                .into());
            }
        }
        instances.sort_by_key(|it| {
            self.subscripts.get(&it.ident.site).is_some_and(|it| it.quantifier.is_some())
        });
        for instance in &instances {
            let Some(template) = known.get(instance.template.name.as_str()) else {
                return Err(unknown("template", &instance.template, known.into_keys(), 0).into());
            };
            file.automata.extend(self.each(&instance.ident, |this, ident| {
                this.copying(|this| this.instance(ident, instance, template))
            })?);
        }
        self.references(&mut file.controlled)?;
        for [automaton, location] in take(&mut file.init.locations) {
            file.init
                .locations
                .extend(self.each(&automaton, |_, own| Ok([own, location.clone()]))?);
        }
        let values = file.init.values.iter_mut().map(|(_, value)| value);
        values.chain(&mut file.init.constraints).try_for_each(|term| self.term(term))
    }

    fn spend(&mut self, parts: usize, site: Site) -> Expanded<()> {
        self.parts = self.parts.saturating_add(parts);
        if self.parts > MAX_PARTS {
            return Err(Remark::error(
                site,
                format!("this expands past the limit of {MAX_PARTS} names and numbers"),
            )
            .into());
        }
        if self.is_copy { spend_memory(parts, site) } else { Ok(()) }
    }

    fn copying<T>(&mut self, copy: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_copy, true);
        let copied = copy(self);
        self.is_copy = outer;
        copied
    }

    fn declare(
        &mut self,
        Family { ident, item, size }: Family,
        all: &mut Vec<Declaration>,
    ) -> Expanded<()> {
        let count = self.whole(size.clone(), "a size")?;
        if count < 0 {
            let text = format!("a size cannot be negative, but this is {count}");
            return Err(Remark::error(size.site, text).into());
        }
        if all.len() + count as usize > MAX_DECLARED {
            return Err(Remark::error(
                size.site,
                format!(
                    "a model has up to the limit of {MAX_DECLARED} names, and this adds {count}"
                ),
            )
            .into());
        }
        if let Some(item) = item {
            if count as usize > MAX_DIMENSIONS {
                let text = format!(
                    "a model may have at most {MAX_DIMENSIONS} clocks and parameters, and this adds {count}"
                );
                return Err(Remark::error(size.site, text).into());
            }
            spend_memory(count as usize * member_parts(&ident.name), ident.site)?;
            self.sizes.insert(ident.name.clone(), count);
            let named = |index| Ident { name: member(&ident.name, index), site: ident.site };
            all.extend(
                (0..count).map(|index| Declaration { ident: named(index), item: item.clone() }),
            );
        }
        Ok(())
    }

    fn instance(
        &mut self,
        ident: Ident,
        instance: &Instance,
        template: &Template,
    ) -> Expanded<Automaton> {
        let (wanted, found) = (template.formals.len(), instance.arguments.len());
        if wanted != found {
            let text =
                format!("`{}` takes {wanted} argument(s), but has {found}", instance.template.name);
            return Err(Remark::error(instance.template.site, text).into());
        }
        let mut bindings = Vec::new();
        for (formal, mut argument) in template.formals.iter().zip(instance.arguments.clone()) {
            self.term(&mut argument)?;
            bindings.push((formal.name.clone(), Some(argument.kind)));
        }
        self.spend(
            MAX_PARTS / MAX_DECLARED
                + template.body.locations.len()
                + 2 * template.body.edges.len(),
            ident.site,
        )?;
        let (mut automaton, outer) = (
            Automaton { ident, ..template.body.clone() },
            std::mem::replace(&mut self.bindings, bindings),
        );
        self.automaton(&mut automaton)?;
        self.bindings = outer;
        Ok(automaton)
    }

    fn automaton(&mut self, automaton: &mut Automaton) -> Expanded<()> {
        automaton.alphabet.iter_mut().try_for_each(|actions| self.references(actions))?;
        for location in &mut automaton.locations {
            location.invariant.iter_mut().try_for_each(|it| self.term(it))?;
            for (clock, rate) in &mut location.rates {
                self.reference(clock)?;
                self.term(rate)?;
            }
        }
        for edge in &mut automaton.edges {
            edge.action.iter_mut().try_for_each(|it| self.reference(it))?;
            edge.guard.iter_mut().try_for_each(|it| self.term(it))?;
            self.block(&mut edge.updates)?;
        }
        Ok(())
    }

    fn block(&mut self, block: &mut [Statement]) -> Expanded<()> {
        let outer = self.bindings.len();
        for statement in block {
            statement.parts_mut().0.into_iter().try_for_each(|term| self.term(term))?;
            let around = self.bindings.len();
            match statement {
                Statement::Assign(to, _) => self.reference(to)?,
                Statement::For(head, _) => self.bindings.push((head.0.name.clone(), None)),
                Statement::Do(call) => {
                    if let Some((operator::SET, [array, index, value])) = call.as_call()
                        && let Some(name) = self.family_member(array, index)?
                    {
                        *statement = Statement::Assign(
                            Ident { name, site: array.site.to(index.site) },
                            value.clone(),
                        );
                    }
                }
                _ => {}
            }
            statement.parts_mut().1.iter_mut().try_for_each(|inner| self.block(inner))?;
            self.bindings.truncate(around);
            if let Statement::Let(binding, _) = statement {
                self.bindings.push((binding.ident.name.clone(), None));
            }
        }
        self.bindings.truncate(outer);
        Ok(())
    }

    fn binding(&self, name: &str) -> Option<&Option<TermKind>> {
        self.bindings.iter().rfind(|(own, _)| own == name).map(|(_, meaning)| meaning)
    }

    /// Fails if the argument for a formal name would here be read as a local.
    fn refuse_capture(&self, formal: &str, actual: &Term) -> Expanded<()> {
        let is_local = |part: &Term| matches!(&part.kind, TermKind::Name(name) if self.binding(name) == Some(&None));
        if !actual.has(&is_local) {
            return Ok(());
        }
        let text = format!("a local hides a name in the argument given for `{formal}`");
        Err(Remark::error(actual.site, text).help("rename the local").into())
    }

    pub fn term(&mut self, term: &mut Term) -> Expanded<()> {
        self.spend(1 + self.bindings.len() / 64, term.site)?;
        match &mut term.kind {
            TermKind::Name(name) if let Some(Some(meaning)) = self.binding(name) => {
                let actual = Term { kind: meaning.clone(), site: term.site };
                self.refuse_capture(name, &actual)?;
                *term = actual;
                return self.spend(size(term), term.site);
            }
            TermKind::Number(value) if self.is_copy => {
                spend_memory(excess_parts(value), term.site)?
            }
            TermKind::At(place) => return self.reference(&mut place[0]),
            TermKind::Call(call) if QUANTIFIERS.contains(&&*call.0) => {
                let [name, first, last, body] = &call.1[..] else {
                    unreachable!("the parser gives it these")
                };
                let tests = self.repeated(&[name, first, last].map(Term::clone), |this| {
                    let mut test = body.clone();
                    this.term(&mut test).map(|()| test)
                })?;
                term.kind = match (call.0 == QUANTIFIERS[0], tests.is_empty()) {
                    (is_all, true) => TermKind::Bool(is_all),
                    (true, false) => TermKind::All(tests),
                    (false, false) => TermKind::Any(tests),
                };
                return Ok(());
            }
            _ => term.operands_mut().into_iter().try_for_each(|operand| self.term(operand))?,
        }
        if let Some((operator::ITEM, [array, index])) = term.as_call()
            && let Some(name) = self.family_member(array, index)?
        {
            term.kind = TermKind::Name(name);
        }
        Ok(())
    }

    /// The name of `array[index]`, if that is a member of a family. Both are expanded.
    fn family_member(&self, array: &Term, index: &Term) -> Expanded<Option<Name>> {
        match &array.kind {
            TermKind::Name(name)
                if self.sizes.contains_key(name) && self.binding(name) != Some(&None) =>
            {
                self.member(name, index).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn member(&self, family: &str, index: &Term) -> Expanded<Name> {
        if self.is_copy {
            spend_memory(member_parts(family), index.site)?;
        }
        let (value, size) =
            (self.statics.whole(index, "the index of a family")?, self.sizes.get(family));
        if value < 0 || size.is_some_and(|size| value >= *size) {
            let fault = Remark::error(
                index.site,
                format!("the index {value} of `{family}` is out of range"),
            );
            return Err(Remark {
                help: size.map(|size| format!("it has {size} member(s), from 0")),
                ..fault
            }
            .into());
        }
        Ok(member(family, value))
    }

    /// A name outside a term, which may be a formal one, and may have an index.
    pub fn reference(&mut self, Ident { name, site }: &mut Ident) -> Expanded<()> {
        self.spend(1, *site)?;
        match self.binding(name) {
            Some(Some(kind @ TermKind::Name(actual))) => {
                self.refuse_capture(name, &Term { kind: kind.clone(), site: *site })?;
                *name = actual.clone();
            }
            Some(Some(_)) => {
                return Err(Remark::error(
                    *site,
                    format!("`{name}` is given a value, but must be given a name"),
                )
                .into());
            }
            Some(None) | None => {}
        }
        if let Some(mut index) = self.subscripts.get(site).and_then(|it| it.index.clone()) {
            self.term(&mut index)?;
            *name = self.member(name, &index)?;
        }
        Ok(())
    }

    fn references(&mut self, idents: &mut Vec<Ident>) -> Expanded<()> {
        for ident in take(idents) {
            idents.extend(self.each(&ident, |_, own| Ok(own))?);
        }
        Ok(())
    }

    /// What `make` gives for each name that a reference stands for.
    fn each<T>(
        &mut self,
        ident: &Ident,
        mut make: impl FnMut(&mut Self, Ident) -> Expanded<T>,
    ) -> Expanded<Vec<T>> {
        let mut one = |this: &mut Self| {
            let mut own = ident.clone();
            this.reference(&mut own)?;
            make(this, own)
        };
        match self.subscripts.get(&ident.site).and_then(|it| it.quantifier.clone()) {
            Some(quantifier) => self.repeated(&quantifier, one),
            None => Ok(vec![one(self)?]),
        }
    }

    fn repeated<T>(
        &mut self,
        [name, first, last]: &Quantifier,
        mut make: impl FnMut(&mut Self) -> Expanded<T>,
    ) -> Expanded<Vec<T>> {
        let TermKind::Name(own) = &name.kind else { unreachable!("the parser gives it a name") };
        let (first, last) =
            (self.whole(first.clone(), "a range")?, self.whole(last.clone(), "a range")?);
        self.spend(last.saturating_sub(first).max(0) as usize, name.site)?;
        let round = |value: i64| {
            self.bindings.push((own.clone(), Some(TermKind::Number(value.into()))));
            let made = self.copying(&mut make);
            self.bindings.pop();
            made
        };
        (first..=last).map(round).collect()
    }

    fn whole(&mut self, mut term: Term, what: &'static str) -> Expanded<i64> {
        self.term(&mut term)?;
        self.statics.whole(&term, what)
    }
}

fn member(family: &str, index: i64) -> Name {
    format!("{family}{SEPARATOR}{index}").into()
}

/// For how many parts the name of a member counts. It is made anew each time, and warnings repeat it.
fn member_parts(family: &str) -> usize {
    1 + family.len() / 32
}
