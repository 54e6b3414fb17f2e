//! What the check would refuse, and IMITATOR passes over.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draft::message::Remark;
use crate::draft::sources::Sources;
use crate::draft::visit::{blocks, conditions, names_in, statements};
use crate::draft::{Binding, Declaration, Draft, Item, Statement, Term, TermKind};
use crate::network::Name;

/// Drops each declaration that repeats an earlier one, as included files often do.
pub(super) fn drop_repeats(
    declarations: &mut Vec<Declaration>,
    sources: &Sources,
    remarks: &mut Vec<Remark>,
) {
    let mut first = FxHashMap::<&Name, &Declaration>::default();
    let mut repeats = Vec::with_capacity(declarations.len());
    for declaration @ Declaration { ident, item } in &*declarations {
        let earlier = *first.entry(&ident.name).or_insert(declaration);
        let is_same = !std::ptr::eq(earlier, declaration)
            && match (&earlier.item, item) {
                (Item::Const(a, first), Item::Const(b, second)) => {
                    a == b && sources.same_text(first.site, second.site)
                }
                (Item::Function(_), _) => false,
                (a, b) => a == b,
            };
        let warning = || Remark::warning(ident.site, format!("`{}` is declared again", ident.name));
        remarks
            .extend(is_same.then(|| warning().related(earlier.ident.site, "first declared here")));
        repeats.push(is_same);
    }
    let mut repeats = repeats.into_iter();
    declarations.retain(|_| repeats.next() == Some(false));
}

/// IMITATOR removes unread variables before it checks types, so a model may assign a clock or a
/// parameter to one. `asked` are the terms of the property. Tells whether it has dropped any.
pub(super) fn drop_unread_misfits(
    draft: &mut Draft,
    asked: &[&mut Term],
    remarks: &mut Vec<Remark>,
) -> bool {
    let named = |wanted: fn(&Item) -> bool| -> FxHashSet<Name> {
        draft
            .declarations
            .iter()
            .filter(|it| wanted(&it.item))
            .map(|it| it.ident.name.clone())
            .collect()
    };
    let (mut reals, vars) = (
        named(|it| matches!(it, Item::Clock(_) | Item::Param(_))),
        named(|it| matches!(it, Item::Var(..))),
    );
    let mut read = FxHashSet::default();
    let mut scan = |term: &Term| names_in(term, &mut |name, _| _ = read.insert(name.clone()));
    conditions(draft).for_each(|term| scan(term));
    draft.assumptions.iter().chain(asked.iter().map(|it| &**it)).for_each(&mut scan);
    for declaration in &draft.declarations {
        if let Item::Function(function) = &declaration.item {
            function.params.iter().for_each(|(ident, _)| _ = reals.remove(&ident.name));
        }
    }
    let mut note = |statement: &mut Statement| {
        if let Statement::Let(binding, _) = statement {
            reals.remove(&binding.ident.name);
        }
        statement.parts_mut().0.into_iter().for_each(|term| scan(term));
    };
    blocks(draft).for_each(|block| statements(block, &mut note));

    let has_a_real = |term: &Term| {
        term.has(&|part| matches!(&part.kind, TermKind::Name(name) if reals.contains(name)))
    };
    let mut dropped = FxHashSet::default();
    let mut find = |statement: &mut Statement| match statement {
        Statement::Assign(to, value)
            if vars.contains(&to.name) && !read.contains(&to.name) && has_a_real(value) =>
        {
            let text = format!(
                "`{}` cannot hold a clock or a parameter; nothing reads it, so it is left out",
                to.name
            );
            remarks.extend(dropped.insert(to.name.clone()).then(|| Remark::warning(to.site, text)));
        }
        _ => {}
    };
    blocks(draft).for_each(|block| statements(block, &mut find));
    draft.declarations.retain(|it| it.item.is_action() || !dropped.contains(&it.ident.name));
    let mut forget = |statement: &mut Statement| match statement {
        Statement::Assign(to, value) if dropped.contains(&to.name) => {
            let kind = if has_a_real(value) { TermKind::Bool(false) } else { value.kind.clone() };
            let binding = Binding { ident: to.clone(), is_mutable: false, ty: None };
            *statement = Statement::Let(binding.into(), Term { kind, site: value.site });
        }
        _ => {}
    };
    blocks(draft).for_each(|block| statements(block, &mut forget));
    !dropped.is_empty()
}
