//! A name that a builder declares: `x`, `x[0]` or `Node[1]::quiet`.

use crate::draft::{Declaration, Dimension, Ident, Item, Path, Shape, Step};
use crate::network::{Name, own_name};

pub(super) struct NewName {
    /// The automaton whose own name it is.
    owner: Option<Name>,
    /// The name without its owner and its indices.
    ident: Ident,
    shape: Shape,
    whole: Name,
}

impl NewName {
    /// The name that a path is, if its indices are whole numbers.
    pub fn of(path: &Path) -> Option<NewName> {
        let (owner, name, indices) = match path.segments() {
            (indices, None) => (None, &path.head.name, indices),
            (outer, Some((inner, indices))) => (
                Path { head: path.head.clone(), steps: outer.into() }.spelling(),
                &inner.name,
                indices,
            ),
        };
        let member = |step: &Step| {
            if let Step::Index(index) = step {
                Some(Dimension::Member(index.clone()))
            } else {
                None
            }
        };
        Some(NewName {
            owner,
            ident: Ident { name: name.clone(), site: path.site() },
            shape: indices.iter().filter_map(member).collect(),
            whole: path.spelling()?,
        })
    }

    /// A text that is no valid name, to stand in for one.
    pub fn invalid(ident: Ident) -> NewName {
        NewName { owner: None, whole: ident.name.clone(), ident, shape: Shape::new() }
    }

    /// The name with its owner and its indices.
    pub fn whole(&self) -> Ident {
        Ident { name: self.whole.clone(), site: self.ident.site }
    }

    /// The name of its family, and its indices there.
    pub fn family(&self) -> (Ident, Shape) {
        let name = self
            .owner
            .as_ref()
            .map_or(self.ident.name.clone(), |owner| own_name(owner, &self.ident.name));
        (Ident { name, site: self.ident.site }, self.shape.clone())
    }

    pub fn declaring(self, item: Item) -> Declaration {
        match item {
            Item::Enum(_) => Declaration::new(self.whole(), item),
            _ => Declaration { ident: self.ident, shape: self.shape, owner: self.owner, item },
        }
    }
}
