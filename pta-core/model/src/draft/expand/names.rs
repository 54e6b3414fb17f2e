//! What a path names: a template's argument, an automaton's own name, a location, or a member of a
//! family.

use std::ops::RangeInclusive;

use super::Expander;
use super::table::Declared;
use crate::check::NameKind;
use crate::draft::{Diagnostic, DiagnosticKind, Ident, Path, Site, Step, Term, TermKind};
use crate::network::{Name, Namespace, own_name};

/// To find the members that an index may pick costs one part for each so many members of the
/// family.
const MEMBERS_OF_A_PART: usize = 64;

/// What a template's argument stands for.
#[derive(Clone)]
pub(super) enum Alias {
    /// A name, with its first indices.
    Name(Name, Vec<i64>),
    Value(Term),
}

/// Whether the state may decide an index.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Indices {
    Constant,
    MayVary,
}

enum Index {
    Constant(i64, Site),
    Varying(Term),
}

impl Index {
    fn as_constant(&self) -> Option<i64> {
        if let Index::Constant(value, _) = self { Some(*value) } else { None }
    }
}

/// Whether the indices may pick a member.
fn may_pick(indices: &[Index], member: &[i64]) -> bool {
    let fits = |(index, own): (&Index, &i64)| index.as_constant().is_none_or(|value| value == *own);
    indices.len() == member.len() && indices.iter().zip(member).all(fits)
}

/// What an expanded path stands for.
pub(super) enum Named {
    Path(Path),
    /// An automaton and one of its locations.
    Location([Path; 2]),
}

impl Named {
    pub fn into_path(self) -> Path {
        match self {
            Named::Path(path) => path,
            Named::Location([automaton, location]) => automaton.joined(location),
        }
    }
}

impl Expander<'_> {
    pub(super) fn argument(&mut self, argument: &Term) -> Option<Alias> {
        match &argument.kind {
            TermKind::Path(path) if path.segments().1.is_some() => {}
            TermKind::Path(path)
                if !path.steps.is_empty()
                    && self.table.is_plain(&Namespace::Value, &path.head.name)
                    && self.is_an_item(path) => {}
            TermKind::Path(path) if self.bound(&path.head.name).is_none() => {
                let indices =
                    path.indices().map(|index| self.index(index)).collect::<Option<_>>()?;
                return Some(Alias::Name(path.head.name.clone(), indices));
            }
            _ if !self.language.allows_varying_arguments && self.varies(argument, false) => {
                self.faults.error_with_help(
                    argument.site,
                    "the argument of a template is a constant or a name",
                    "pass the variable itself, and compute in the template",
                );
                return None;
            }
            _ => {}
        }
        Some(Alias::Value(self.term(argument)))
    }

    pub(super) fn alias(&self, name: &str) -> Option<&Alias> {
        self.aliases.iter().find(|(formal, _)| formal == name).map(|(_, alias)| alias)
    }

    /// The whole name of one that is the automaton's own.
    pub(super) fn own(&self, name: &str) -> Option<Name> {
        let owner = self.owner.as_ref().filter(|owner| self.owners.contains(*owner))?;
        let own = own_name(owner, name);
        self.table.get(&Namespace::Value, &own).map(|_| own)
    }

    /// Whether the indices of a path pick an item of a container, and not a member of a family.
    pub(super) fn is_an_item(&self, path: &Path) -> bool {
        if !self.language.has_library || path.segments().1.is_some() {
            return false;
        }
        let name = match self.alias(&path.head.name) {
            _ if self.locals.contains(&path.head.name) => return true,
            Some(Alias::Value(_)) => return true,
            Some(Alias::Name(_, indices)) if !indices.is_empty() => return false,
            Some(Alias::Name(name, _)) => name,
            None => &path.head.name,
        };
        match self.table.get(&Namespace::Value, name) {
            Some(declared) => !declared.has_ranges && declared.members.is_empty(),
            None => {
                !self.table.is_plain(&Namespace::Value, &self.language.member_names.of(name, &[0]))
            }
        }
    }

    /// What a path with constant indices names. If it is at fault, the check will say nothing more.
    pub fn name(&mut self, namespace: &Namespace, path: &Path) -> Path {
        self.resolve(namespace, path, Indices::Constant).map_or_else(
            || {
                self.faults.excuse(path.site());
                Ident { name: path.head.name.clone(), site: path.site() }.into()
            },
            Named::into_path,
        )
    }

    /// What a path names, unless it is at fault.
    pub(super) fn resolve(
        &mut self,
        namespace: &Namespace,
        path: &Path,
        mode: Indices,
    ) -> Option<Named> {
        let (steps, Some(inner)) = path.segments() else {
            let (name, indices) = self.head(namespace, &path.head, &path.steps, mode)?;
            return self
                .member(&path.head, name.clone(), &[(namespace.clone(), name)], indices)
                .map(Named::Path);
        };
        self.qualified(namespace, (&path.head, steps), inner, mode)
    }

    /// `first::second`: a location, an automaton's own name, or a variant of an enum.
    pub(super) fn qualified(
        &mut self,
        namespace: &Namespace,
        (first, first_steps): (&Ident, &[Step]),
        (second, second_steps): (&Ident, &[Step]),
        mode: Indices,
    ) -> Option<Named> {
        let (family, indices) = self.head(&Namespace::Automaton, first, first_steps, mode)?;
        let declared = self.table.get(&Namespace::Automaton, &family);
        let is_an_enum = declared.is_none() && self.constants.kind(&family) == Some(NameKind::Enum);
        let mut candidates = Vec::new();
        if indices.iter().any(|index| index.as_constant().is_none()) {
            let members = declared.into_iter().flat_map(|declared| &declared.members);
            let picked = members.filter(|member| may_pick(&indices, member));
            candidates.extend(picked.map(|member| self.language.member_names.of(&family, member)));
            self.spend(candidates.len(), first.site);
        }
        let owner =
            self.member(first, family.clone(), &[(Namespace::Automaton, family)], indices)?;
        candidates.extend(owner.as_name().cloned());

        let as_own = |owner: &Name| (namespace.clone(), own_name(owner, &second.name));
        let as_location = |owner: &Name| (Namespace::Location(owner.clone()), second.name.clone());
        let is_own = is_an_enum
            || candidates
                .iter()
                .map(as_own)
                .any(|(namespace, name)| self.table.get(&namespace, &name).is_some());
        let keys: Vec<_> = candidates
            .iter()
            .map(|owner| if is_own { as_own(owner) } else { as_location(owner) })
            .collect();
        let indices = self.indices_of(second, Vec::new(), second_steps, mode)?;
        let inner = self.member(second, second.name.clone(), &keys, indices)?;
        Some(if is_own {
            Named::Path(owner.joined(inner))
        } else {
            Named::Location([owner, inner])
        })
    }

    /// The declared name and the indices that the first name of a path stands for.
    fn head(
        &mut self,
        namespace: &Namespace,
        written: &Ident,
        steps: &[Step],
        mode: Indices,
    ) -> Option<(Name, Vec<Index>)> {
        let is_a_value = *namespace == Namespace::Value;
        let alias =
            self.alias(&written.name).filter(|_| !matches!(namespace, Namespace::Location(_)));
        let (name, leading) = match alias {
            Some(Alias::Name(name, _)) if is_a_value && self.locals.contains(name) => {
                self.refuse_capture(written);
                return None;
            }
            Some(Alias::Name(name, indices)) => (name.clone(), indices.clone()),
            Some(Alias::Value(Term { kind: TermKind::Faulty, .. })) => return None,
            Some(Alias::Value(_)) => {
                let message =
                    format!("`{}` is given a constant, but is used as a name here", written.name);
                self.faults.error_with_help(written.site, message, "pass a name for it");
                return None;
            }
            None => (written.name.clone(), Vec::new()),
        };
        let name = if is_a_value { self.own(&name).unwrap_or(name) } else { name };
        Some((name, self.indices_of(written, leading, steps, mode)?))
    }

    /// Reports a use of a template's argument that would here be read as a local.
    pub(super) fn refuse_capture(&mut self, Ident { name, site }: &Ident) {
        let message = format!("a local hides a name in the argument given for `{name}`");
        self.faults.error_with_help(*site, message, "rename the local");
    }

    fn indices_of(
        &mut self,
        written: &Ident,
        leading: Vec<i64>,
        steps: &[Step],
        mode: Indices,
    ) -> Option<Vec<Index>> {
        self.spend(1, written.site);
        let may_vary = mode == Indices::MayVary && !self.language.has_static_indices;
        let mut indices: Vec<_> =
            leading.into_iter().map(|value| Some(Index::Constant(value, written.site))).collect();
        for step in steps {
            let (Step::Index(index) | Step::Chosen(index, _)) = step else { continue };
            indices.push(if may_vary && self.varies(index, false) {
                Some(Index::Varying(self.term(index)))
            } else {
                self.index(index).map(|value| Index::Constant(value, index.site))
            });
        }
        indices.into_iter().collect()
    }

    /// The path of `name` with some indices, unless they name no member. It is declared under one
    /// of the `keys`, of which there are several if the state chooses its automaton.
    fn member(
        &mut self,
        written: &Ident,
        name: Name,
        keys: &[(Namespace, Name)],
        indices: Vec<Index>,
    ) -> Option<Path> {
        let declared: Vec<_> =
            keys.iter().filter_map(|(namespace, name)| self.table.get(namespace, name)).collect();
        let is_skipped = declared.is_empty() && self.skipped.contains(&written.name);
        if is_skipped || declared.iter().any(|declared| declared.is_faulty) {
            return None;
        }
        let constant: Option<Vec<_>> = indices.iter().map(Index::as_constant).collect();
        let is_declared = constant.as_ref().is_some_and(|constant| {
            let is_spelt_out = |(namespace, name): &(Namespace, Name)| {
                self.table.is_plain(namespace, &self.language.member_names.of(name, constant))
            };
            declared.iter().any(|declared| declared.has(constant)) || keys.iter().any(is_spelt_out)
        });
        // In the next member of a family the same path would only repeat its error.
        if !is_declared && self.faults.is_excused(written.site) {
            return None;
        }
        if !is_declared
            && !declared.is_empty()
            && let Some(error) = self.misfit(written, &indices, &declared)
        {
            self.faults.add(error);
            self.faults.excuse(written.site);
            return None;
        }
        if let Some(constant) = constant {
            let name = self.member_name(&name, &constant, written.site);
            return Some(Ident { name, site: written.site }.into());
        }

        let members = declared.iter().flat_map(|declared| &declared.members);
        let picked: Vec<_> = members.clone().filter(|member| may_pick(&indices, member)).collect();
        let step = |(position, index)| match index {
            Index::Constant(value, site) => {
                Step::Index(Term { kind: TermKind::Number(value.into()), site })
            }
            // A name that is no family gets its error from its first member.
            Index::Varying(term) => Step::Chosen(term, hull(&picked, position).unwrap_or(0..=0)),
        };
        let steps = indices.into_iter().enumerate().map(step).collect();
        self.spend(members.count() / MEMBERS_OF_A_PART, written.site);
        Some(Path { head: Ident { name, site: written.site }, steps })
    }

    /// Why `indices` name no member of a family.
    fn misfit(
        &self,
        Ident { name, site }: &Ident,
        indices: &[Index],
        declared: &[&Declared],
    ) -> Option<Diagnostic> {
        let error =
            |site, message: String| Diagnostic::new(DiagnosticKind::FamilyIndex, site, message);
        let mut members = declared.iter().flat_map(|declared| &declared.members);
        let alike: Vec<_> =
            members.clone().filter(|member| member.len() == indices.len()).collect();
        if alike.is_empty() {
            return Some(match members.next() {
                Some(first) => {
                    let first = self.language.member_names.of(name, first);
                    error(*site, format!("`{name}` is a family"))
                        .with_help(format!("name a member, as in `{first}`"))
                }
                None if declared.iter().any(|declared| declared.has_ranges) => {
                    error(*site, format!("the family `{name}` has no member"))
                }
                None => {
                    error(*site, format!("`{name}` is not a family")).with_help("remove the index")
                }
            });
        }
        indices.iter().enumerate().find_map(|(position, index)| {
            let Index::Constant(index, site) = index else { return None };
            let range = hull(&alike, position).filter(|range| !range.contains(index))?;
            let help = format!("its indices run from {} to {}", range.start(), range.end());
            Some(
                error(*site, format!("the index {index} is out of range for `{name}`"))
                    .with_help(help),
            )
        })
    }
}

/// From the least to the greatest value that some members have at one position of their indices.
fn hull(members: &[&Vec<i64>], position: usize) -> Option<RangeInclusive<i64>> {
    let values = members.iter().map(|member| member[position]);
    Some(values.clone().min()?..=values.max()?)
}
