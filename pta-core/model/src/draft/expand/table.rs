//! The names that are declared, each with the members of its family.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::network::{Family, Name, Namespace};

#[derive(Default)]
pub(super) struct Table(FxHashMap<(Namespace, Name), Declared>);

/// All that is declared under one name.
#[derive(Default)]
pub(super) struct Declared {
    /// Whether it is declared without indices.
    pub is_plain: bool,
    /// Whether it is declared with a range of indices, and not member by member.
    pub has_ranges: bool,
    /// Whether a declaration is at fault, so that no use can be judged.
    pub is_faulty: bool,
    pub members: BTreeSet<Vec<i64>>,
}

impl Declared {
    pub fn has(&self, indices: &[i64]) -> bool {
        if indices.is_empty() { self.is_plain } else { self.members.contains(indices) }
    }
}

impl Table {
    pub fn entry(&mut self, namespace: &Namespace, name: &Name) -> &mut Declared {
        self.0.entry((namespace.clone(), name.clone())).or_default()
    }

    pub fn get(&self, namespace: &Namespace, name: &Name) -> Option<&Declared> {
        self.0.get(&(namespace.clone(), name.clone()))
    }

    /// Whether a name is declared without indices.
    pub fn is_plain(&self, namespace: &Namespace, name: &Name) -> bool {
        self.get(namespace, name).is_some_and(|declared| declared.is_plain)
    }

    /// The families that are not at fault, in an order that depends only on their names.
    pub fn families(&self) -> Vec<Family> {
        let sound = self
            .0
            .iter()
            .filter(|(_, declared)| !declared.is_faulty && !declared.members.is_empty());
        let mut families: Vec<_> = sound
            .map(|((namespace, name), declared)| Family {
                namespace: namespace.clone(),
                name: name.clone(),
                members: declared.members.iter().cloned().collect(),
            })
            .collect();
        families.sort_by(|a, b| (&a.namespace, &a.name).cmp(&(&b.namespace, &b.name)));
        families
    }
}
