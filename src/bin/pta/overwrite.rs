//! No output may replace an input, or another output.

use std::ffi::OsString;
use std::fs::Metadata;
use std::path::Path;

use crate::output::Failure;

/// An option that names a file to write, and that file if it is given.
pub type Written<'a> = (&'static str, Option<&'a Path>);

/// The most symbolic links that are followed. A system gives up before that.
const MAX_LINKS: usize = 64;

/// Fails if one of the `outputs`, or standard output, is an input or another output.
pub fn refuse_clashes<'a>(
    inputs: impl Iterator<Item = &'a Path>,
    outputs: &[Written<'_>],
) -> Result<(), Failure> {
    let mut taken: Vec<_> = inputs
        .filter_map(|path| Some((existing(path)?, format!("the input `{}`", path.display()))))
        .collect();
    let [stdout, stderr] = system::streams().map(|stream| stream.map(Identity::File));
    claim(&mut taken, stdout, "standard output".into())?;
    // The two streams may share a file.
    taken.extend(stderr.map(|file| (file, "standard error".into())));
    for (option, path) in outputs {
        if let Some(path) = path {
            claim(&mut taken, destination(path), format!("`{option} {}`", path.display()))?;
        }
    }
    Ok(())
}

fn claim(
    taken: &mut Vec<(Identity, String)>,
    file: Option<Identity>,
    user: String,
) -> Result<(), Failure> {
    let Some(file) = file else { return Ok(()) };
    if let Some((_, other)) = taken.iter().find(|(own, _)| *own == file) {
        return Err(Failure::usage(format!(
            "{user} and {other} are the same file; give the output a file of its own"
        )));
    }
    taken.push((file, user));
    Ok(())
}

/// What all the names of one regular file have in common. Devices and pipes have none, since a
/// write to them replaces nothing.
#[derive(PartialEq)]
enum Identity {
    File(system::Id),
    /// A file that is yet to be made: its folder, and its name there.
    New(system::Id, OsString),
}

fn existing(path: &Path) -> Option<Identity> {
    let metadata = path.metadata().ok().filter(Metadata::is_file)?;
    system::id(path, &metadata).map(Identity::File)
}

/// The file that a write to a path goes to.
fn destination(path: &Path) -> Option<Identity> {
    if path.exists() {
        return existing(path);
    }
    // A write through a dangling link makes the file that the link names.
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { break };
        path = path.parent()?.join(target);
    }
    let folder = path.parent()?;
    Some(Identity::New(system::id(folder, &folder.metadata().ok()?)?, path.file_name()?.into()))
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io::{stderr, stdout};
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    /// The device and the inode.
    pub type Id = (u64, u64);

    pub fn id(_: &Path, metadata: &Metadata) -> Option<Id> {
        Some((metadata.dev(), metadata.ino()))
    }

    /// The regular files that standard output and standard error go to.
    pub fn streams() -> [Option<Id>; 2] {
        [stdout().as_fd(), stderr().as_fd()].map(|stream| {
            let file = File::from(stream.try_clone_to_owned().ok()?);
            id(Path::new(""), &file.metadata().ok().filter(Metadata::is_file)?)
        })
    }
}

/// Here the standard library tells neither hard links nor where a stream goes.
#[cfg(not(unix))]
mod system {
    use std::fs::Metadata;
    use std::path::{Path, PathBuf};

    pub type Id = PathBuf;

    pub fn id(path: &Path, _: &Metadata) -> Option<Id> {
        path.canonicalize().ok()
    }

    pub fn streams() -> [Option<Id>; 2] {
        [None, None]
    }
}
