//! The texts that were read, laid end to end so that one [`Site`] names a place in any of them.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::decode::{decode, normalise};
use super::{ReadError, Site, readable};

/// The most bytes in a model with its included files and its property.
pub const MAX_BYTES: usize = 64 << 20;

/// One text.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    pub(crate) text: String,
    /// The site of its first byte.
    pub(crate) base: u32,
}

/// All texts of one reading.
#[derive(Clone, Default)]
pub struct Sources(Vec<Source>);

impl std::fmt::Debug for Sources {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.0.iter().map(|source| &source.name)).finish()
    }
}

impl From<Source> for Sources {
    fn from(source: Source) -> Sources {
        Sources(vec![source])
    }
}

impl Sources {
    /// Reads a file.
    pub(crate) fn open(&mut self, path: &Path) -> io::Result<&Source> {
        let metadata = path.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::other("it is a directory"));
        }
        if !metadata.is_file() && !is_inherited(path) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let room = MAX_BYTES.saturating_sub(self.end()) as u64;
        if metadata.len() > room {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
        File::open(path)?.take(room + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > room {
            return Err(too_large());
        }
        Ok(self.push(path.display().to_string(), Some(path.to_owned()), decode(bytes)))
    }

    /// Takes a text that is already in memory.
    pub(crate) fn add(&mut self, name: &str, text: &str) -> io::Result<&Source> {
        if self.end() + text.len() > MAX_BYTES {
            return Err(too_large());
        }
        Ok(self.push(name.to_owned(), None, normalise(text.to_owned())))
    }

    fn push(&mut self, name: String, path: Option<PathBuf>, text: String) -> &Source {
        // The gap keeps the end of one text apart from the start of the next.
        let base = self.end() as u32 + u32::from(!self.0.is_empty());
        self.0.push_mut(Source { name, path, text, base })
    }

    fn end(&self) -> usize {
        self.0.last().map_or(0, |last| last.base as usize + last.text.len())
    }

    /// The text in which a site starts.
    pub(crate) fn holding(&self, site: Site) -> &Source {
        &self.0[self.0.partition_point(|source| source.base <= site.start) - 1]
    }

    /// `file:line` for a site, unless it lies in no file.
    pub(crate) fn place(&self, site: Site) -> Option<String> {
        let source = self.0.iter().rfind(|source| source.base <= site.start)?;
        source.path.as_ref()?;
        let before = source.text.get(..(site.start - source.base) as usize)?;
        Some(format!("{}:{}", readable(&source.name), before.matches('\n').count() + 1))
    }

    /// The text at a site, with the indentation of its first line and the comments right above
    /// that.
    pub(crate) fn lines_of(&self, site: Site) -> &str {
        let Source { text, base, .. } = self.holding(site);
        let mut start = (site.start - base) as usize;
        let mut lines = text[..start].split_inclusive('\n').rev().peekable();
        let lead = lines.next_if(|line| !line.ends_with('\n')).unwrap_or_default();
        if lead.trim().is_empty() {
            start -= lead.len()
                + lines
                    .take_while(|line| line.trim_start().starts_with("//"))
                    .map(str::len)
                    .sum::<usize>();
        }
        &text[start..(site.end - base) as usize]
    }

    /// Whether two sites hold the same text, spaces aside.
    pub(crate) fn same_text(&self, a: Site, b: Site) -> bool {
        let marks = |site| {
            let source = self.holding(site);
            let range = (site.start - source.base) as usize..(site.end - source.base) as usize;
            source.text[range].chars().filter(|mark| !mark.is_whitespace())
        };
        marks(a).eq(marks(b))
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter_map(|source| source.path.as_deref())
    }
}

/// Whether a path names a stream that the shell opened for us. Any other pipe or device could
/// keep us waiting for ever.
fn is_inherited(path: &Path) -> bool {
    ["/dev/stdin", "/dev/fd", "/proc/self/fd"].iter().any(|prefix| path.starts_with(prefix))
}

fn too_large() -> io::Error {
    let limit = MAX_BYTES >> 20;
    io::Error::other(format!(
        "the input is larger than the limit of {limit} MiB, all files counted"
    ))
}

pub(crate) fn cannot_read(path: &Path, error: &io::Error) -> String {
    format!("cannot read `{}`: {error}", path.display())
}

/// Where a text comes from.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// A file.
    File(&'a Path),
    /// A text in memory.
    Text {
        /// What messages call it.
        name: &'a str,
        /// The text.
        text: &'a str,
    },
}

impl Input<'_> {
    pub(crate) fn load(self, sources: &mut Sources) -> Result<&Source, ReadError> {
        let (path, source) = match self {
            Input::File(path) => (path, sources.open(path)),
            Input::Text { name, text } => (Path::new(name), sources.add(name, text)),
        };
        source.map_err(|error| ReadError::unplaced(&cannot_read(path, &error)))
    }
}
