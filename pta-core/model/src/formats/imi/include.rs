//! `#include`: each file's parts go after those of the file that includes it.

use std::path::{Path, PathBuf};

use super::dialect::{Dialect, Reading};
use super::limits::{MAX_INCLUDE_DEPTH, MAX_INCLUDES, Usage};
use super::parser::File;
use crate::draft::Diagnostic;
use crate::draft::Site;
use crate::draft::sources::Sources;

pub(super) struct Includer<'a> {
    sources: &'a mut Sources,
    warnings: &'a mut Vec<Diagnostic>,
    dialect: Dialect,
    usage: Usage,
    count: usize,
    /// The files being read, outermost first: each as it is named, and as the system knows it.
    chain: Vec<(PathBuf, Option<PathBuf>)>,
}

impl<'a> Includer<'a> {
    pub(super) fn new(
        sources: &'a mut Sources,
        warnings: &'a mut Vec<Diagnostic>,
        dialect: Dialect,
        usage: Usage,
    ) -> Self {
        Includer { sources, warnings, dialect, usage, count: 0, chain: Vec::new() }
    }

    /// Adds to `file` all that it includes.
    pub(super) fn expand(&mut self, file: &mut File) -> Result<(), Box<Diagnostic>> {
        let includes = std::mem::take(&mut file.includes);
        let Some((_, first)) = includes.first() else { return Ok(()) };
        let Some(path) = self.sources.holding(*first).path.clone() else {
            return Err(Diagnostic::error(
                *first,
                "only a model read from a file can include others",
            )
            .into());
        };
        self.chain.push((path.clone(), path.canonicalize().ok()));
        for (name, site) in includes {
            let mut included = self.read(&path.parent().unwrap_or(&path).join(name), site)?;
            self.expand(&mut included)?;
            if let Some(tail) = included.tail {
                return Err(Diagnostic::error(
                    tail.site,
                    "an included file cannot hold a property",
                )
                .into());
            }
            file.draft.declarations.extend(included.draft.declarations);
            file.draft.automata.append(included.draft.automata);
            file.draft.templates.extend(included.draft.templates);
            file.init.extend(included.init);
            file.generic.extend(included.generic);
            file.controlled.append(included.controlled);
        }
        self.chain.pop();
        Ok(())
    }

    fn read(&mut self, path: &Path, site: Site) -> Result<File, Box<Diagnostic>> {
        let refusal = |text: String| Box::new(Diagnostic::error(site, text));
        let identity = path.canonicalize().ok();
        if identity.is_some() && self.chain.iter().any(|(_, outer)| *outer == identity) {
            let chain = self.chain.iter().map(|(name, _)| name.as_path()).chain([path]);
            let names: Vec<_> = chain.map(|name| name.display().to_string()).collect();
            return Err(refusal(format!("the includes form a cycle: {}", names.join(" -> "))));
        }
        if self.chain.len() > MAX_INCLUDE_DEPTH {
            return Err(refusal(format!(
                "includes nest deeper than the limit of {MAX_INCLUDE_DEPTH}"
            )));
        }
        self.count += 1;
        if self.count > MAX_INCLUDES {
            return Err(refusal(format!(
                "more files are included than the limit of {MAX_INCLUDES}"
            )));
        }
        let source = self.sources.open(path);
        let source =
            source.map_err(|error| refusal(crate::draft::sources::cannot_read(path, &error)))?;
        let reading = Reading::new(source, self.dialect, self.usage);
        self.usage = reading.usage;
        self.warnings.extend(reading.warnings);
        reading.file
    }
}
