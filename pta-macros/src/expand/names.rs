//! What a path names: a template's argument, an automaton's own name, or a member of a family.

use pta_model::draft::{Ident, Site, Term, TermKind};
use pta_model::network::{Name, member_name};

use super::Expander;
use super::meaning::{Alias, Shape, Space};
use crate::syntax::{Automaton, Expr, ExprKind, Instance, Path};

/// An index; `None` where the state decides it.
type Index = Option<i64>;

impl Expander<'_> {
    /// Runs `body` as the automaton `owner` sees the names. A template sees only its arguments.
    pub(super) fn inside<T>(
        &mut self,
        owner: &Name,
        automaton: &Automaton,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut hidden = None;
        if let Some(Instance { formals, arguments, template }) = &automaton.instance {
            let missing = Alias::Value(Term { kind: TermKind::Faulty, site: template.site });
            let aliases: Vec<_> =
                arguments.iter().map(|it| self.argument(it).unwrap_or(missing.clone())).collect();
            let aliases = aliases.into_iter().chain(std::iter::repeat(missing));
            self.aliases = formals.iter().map(|formal| formal.name.clone()).zip(aliases).collect();
            hidden = Some(std::mem::take(&mut self.indices));
        }
        self.owner = Some(owner.clone());
        let result = body(self);
        self.indices.extend(hidden.into_iter().flatten());
        (self.owner, self.aliases) = (None, Vec::new());
        result
    }

    fn argument(&mut self, argument: &Expr) -> Option<Alias> {
        match &argument.kind {
            ExprKind::Path(Path { ident, indices, .. }) if self.index(&ident.name).is_none() => {
                let indices =
                    indices.iter().map(|index| self.integer(index)).collect::<Option<_>>()?;
                Some(Alias::Name(ident.name.clone(), indices))
            }
            ExprKind::At(_) => Some(Alias::Value(self.term(argument))),
            _ if self.varies(argument, false) => {
                let message = "the argument of a template is a constant or a name\nhelp: pass the variable itself, and compute in the template";
                self.faults.error(argument.site, message);
                None
            }
            _ => Some(Alias::Value(self.term(argument))),
        }
    }

    pub(super) fn alias(&self, name: &str) -> Option<&Alias> {
        self.aliases.iter().find(|(formal, _)| formal == name).map(|(_, alias)| alias)
    }

    /// The whole name of one that is the automaton's own.
    fn own(&self, name: &str) -> Option<Name> {
        let own = (Space::Value, format!("{}::{name}", self.owner.as_ref()?).into());
        self.names.contains_key(&own).then_some(own.1)
    }

    /// Whether only a run can tell an expression's value. Values from Rust count if `given` is set.
    pub(super) fn varies(&self, expr: &Expr, given: bool) -> bool {
        let any = |parts: &[Expr]| parts.iter().any(|part| self.varies(part, given));
        match &expr.kind {
            ExprKind::Path(Path { ident: Ident { name, .. }, indices, .. }) => {
                any(indices)
                    || match self.alias(name) {
                        _ if self.locals.contains(name) => true,
                        Some(Alias::Name(name, _)) => self.constants.varies(name, given),
                        Some(Alias::Value(value)) => self.constants.is_late(value, given),
                        None => {
                            name == "accepting" && !self.constants.knows(name)
                                || self.own(name).is_some()
                                || self.constants.varies(name, given)
                        }
                    }
            }
            ExprKind::At(_) | ExprKind::Call(..) => true,
            ExprKind::Rust(_) => given,
            ExprKind::Neg(operand) | ExprKind::Not(operand) => self.varies(operand, given),
            ExprKind::All(parts) | ExprKind::Any(parts) | ExprKind::Table(parts) => any(parts),
            ExprKind::Compare(_, sides) => any(&**sides),
            ExprKind::If(parts) => any(&**parts),
            ExprKind::Chain(first, rest) => {
                self.varies(first, given) || rest.iter().any(|(_, it)| self.varies(it, given))
            }
            ExprKind::Fold(_, parts) => self.varies(&parts.1, given),
            ExprKind::Number(_) | ExprKind::Bool(_) | ExprKind::Duration(..) | ExprKind::Faulty => {
                false
            }
        }
    }

    /// What a path with constant indices names. If it is at fault, the check will say nothing more.
    pub(super) fn ident(&mut self, space: &Space, path: &Path) -> Ident {
        self.member(space, path, None).unwrap_or_else(|| {
            self.faults.excuse(path.site);
            Ident { name: path.ident.name.clone(), site: path.site }
        })
    }

    /// `first::second`, whose indices may vary.
    pub(super) fn qualified(
        &mut self,
        [first, second]: &[Path; 2],
        varying: &mut Vec<Term>,
    ) -> Option<[Ident; 2]> {
        let owner = self.member(&Space::Automaton, first, Some(varying))?;
        // Every member of a family of automata has the same names, so any may speak for all.
        let shape =
            self.names.get(&(Space::Automaton, stem(&owner.name).into())).cloned().flatten();
        let starts: Vec<_> = shape.iter().flatten().map(|range| range.start).collect();
        let example = if owner.name.contains('#') {
            member_name(stem(&owner.name), &starts)
        } else {
            owner.name.clone()
        };
        let own = (Space::Value, Name::from(format!("{example}::{}", second.ident.name)));
        let key = if self.names.contains_key(&own) {
            own
        } else {
            (Space::Location(example), second.ident.name.clone())
        };
        let indices = self.indices_of(second, Vec::new(), &key, Some(varying))?;
        Some([owner, Ident { name: pattern(&second.ident.name, &indices), site: second.site }])
    }

    /// What a path names, unless it is at fault. An unknown name is left to the check. If there is a
    /// list of `varying` indices, those go there, and the name has `#` in their place.
    pub(super) fn member(
        &mut self,
        space: &Space,
        path: &Path,
        varying: Option<&mut Vec<Term>>,
    ) -> Option<Ident> {
        let written = &path.ident.name;
        let (name, leading) = match self
            .alias(written)
            .filter(|_| !matches!(space, Space::Location(_)))
        {
            Some(Alias::Name(name, _)) if *space == Space::Value && self.locals.contains(name) => {
                self.refuse_capture(path);
                return None;
            }
            Some(Alias::Name(name, indices)) => (name.clone(), indices.clone()),
            Some(Alias::Value(Term { kind: TermKind::Faulty, .. })) => return None,
            Some(Alias::Value(_)) => {
                self.faults.error(path.site, format!("`{written}` is given a constant, but is used as a name here\nhelp: pass a name for it"));
                return None;
            }
            None => (
                self.own(written).filter(|_| *space == Space::Value).unwrap_or(written.clone()),
                Vec::new(),
            ),
        };
        let indices = self.indices_of(path, leading, &(space.clone(), name.clone()), varying)?;
        Some(Ident { name: pattern(&name, &indices), site: path.site })
    }

    /// Reports a use of a template's argument that would here be read as a local.
    pub(super) fn refuse_capture(&mut self, Path { ident, site, .. }: &Path) {
        let message = format!(
            "a local hides a name in the argument given for `{}`\nhelp: rename the local",
            ident.name
        );
        self.faults.error(*site, message);
    }

    fn indices_of(
        &mut self,
        path: &Path,
        leading: Vec<i64>,
        key: &(Space, Name),
        mut varying: Option<&mut Vec<Term>>,
    ) -> Option<Vec<Index>> {
        self.spend(1, path.site);
        let mut indices: Vec<_> =
            leading.into_iter().map(|it| Some((Some(it), path.site))).collect();
        for index in &path.indices {
            indices.push(match &mut varying {
                Some(varying) if self.varies(index, false) => {
                    Some((None, varying.push_mut(self.term(index)).site))
                }
                _ => self.integer(index).map(|value| (Some(value), index.site)),
            });
        }
        let indices: Vec<_> = indices.into_iter().collect::<Option<_>>()?;
        match self.names.get(key) {
            Some(shape) => {
                if let Some((site, message)) = misfit(path, &indices, shape.as_ref()?) {
                    self.faults.error(site, message);
                    return None;
                }
            }
            None if self.skipped.contains(&path.ident.name) => return None,
            None => {}
        }
        Some(indices.into_iter().map(|(index, _)| index).collect())
    }
}

fn stem(name: &str) -> &str {
    name.split('[').next().unwrap_or(name)
}

fn pattern(name: &str, indices: &[Index]) -> Name {
    let texts: Vec<_> =
        indices.iter().map(|index| index.map_or("#".into(), |it| it.to_string())).collect();
    member_name(name, &texts)
}

/// Why `indices` name no member of a family.
fn misfit(path: &Path, indices: &[(Index, Site)], shape: &Shape) -> Option<(Site, String)> {
    let name = &path.ident.name;
    if shape.is_empty() && !indices.is_empty() {
        return Some((path.site, format!("`{name}` is not a family\nhelp: remove the index")));
    }
    if shape.len() != indices.len() {
        let starts: Vec<_> = shape.iter().map(|range| range.start).collect();
        let first = member_name(name, &starts);
        return Some((
            path.site,
            format!("`{name}` is a family\nhelp: name a member, as in `{first}`"),
        ));
    }
    let mut constant = shape
        .iter()
        .zip(indices)
        .filter_map(|(range, (index, site))| Some((range, (*index)?, *site)));
    let (range, index, site) = constant
        .find(|(range, index, _)| !usize::try_from(*index).is_ok_and(|it| range.contains(&it)))?;
    let (first, last) = (range.start, range.end - 1);
    let help = format!("help: its indices run from {first} to {last}");
    Some((site, format!("the index {index} is out of range for `{name}`\n{help}")))
}
