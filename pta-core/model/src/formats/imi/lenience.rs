//! What the check would refuse, and IMITATOR passes over.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draft::Diagnostic;
use crate::draft::sources::Sources;
use crate::draft::visit::{blocks, conditions, names_in, statements};
use crate::draft::{Binding, Declaration, Draft, Item, Path, Statement, Term, TermKind};
use crate::formats::imi::warning;
use crate::network::Name;

/// Drops each declaration that repeats an earlier one, as included files often do.
pub(super) fn drop_repeats(
    declarations: &mut Vec<Declaration>,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut first = FxHashMap::<&Name, &Declaration>::default();
    let mut repeats = Vec::with_capacity(declarations.len());
    for declaration @ Declaration { ident, item, .. } in &*declarations {
        let earlier = *first.entry(&ident.name).or_insert(declaration);
        let is_same = !std::ptr::eq(earlier, declaration)
            && match (&earlier.item, item) {
                (Item::Const(a, first), Item::Const(b, second)) => {
                    a == b && sources.same_text(first.site, second.site)
                }
                (Item::Function(_), _) => false,
                (a, b) => a == b,
            };
        if is_same {
            let again = warning(ident.site, format!("`{}` is declared again", ident.name));
            diagnostics.push(again.with_related(earlier.ident.site, "first declared here"));
        }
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
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let named = |wanted: fn(&Item) -> bool| -> FxHashSet<Name> {
        draft
            .declarations
            .iter()
            .filter(|declaration| wanted(&declaration.item))
            .map(|declaration| declaration.ident.name.clone())
            .collect()
    };
    let (mut reals, vars) = (
        named(|item| matches!(item, Item::Clock(_) | Item::Param(..))),
        named(|item| matches!(item, Item::Var(..))),
    );
    let mut read = FxHashSet::default();
    let mut scan = |term: &Term| names_in(term, &mut |name, _| _ = read.insert(name.clone()));
    conditions(draft).for_each(|term| scan(term));
    draft.assumptions.iter().chain(asked.iter().map(|term| &**term)).for_each(&mut scan);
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

    let has_a_real =
        |term: &Term| term.has(&|part| part.as_name().is_some_and(|name| reals.contains(name)));
    let mut dropped = FxHashSet::default();
    let mut find = |statement: &mut Statement| match statement {
        Statement::Assign(Path { head: to, .. }, value)
            if vars.contains(&to.name) && !read.contains(&to.name) && has_a_real(value) =>
        {
            let text = format!(
                "`{}` cannot hold a clock or a parameter; nothing reads it, so it is left out",
                to.name
            );
            if dropped.insert(to.name.clone()) {
                diagnostics.push(warning(to.site, text));
            }
        }
        _ => {}
    };
    blocks(draft).for_each(|block| statements(block, &mut find));
    draft.declarations.retain(|declaration| {
        declaration.item.is_action() || !dropped.contains(&declaration.ident.name)
    });
    let mut forget = |statement: &mut Statement| match statement {
        Statement::Assign(Path { head: to, .. }, value) if dropped.contains(&to.name) => {
            let kind = if has_a_real(value) { TermKind::Bool(false) } else { value.kind.clone() };
            let binding = Binding { ident: to.clone(), is_mutable: false, ty: None };
            *statement = Statement::Let(binding.into(), Term { kind, site: value.site });
        }
        _ => {}
    };
    blocks(draft).for_each(|block| statements(block, &mut forget));
    !dropped.is_empty()
}
