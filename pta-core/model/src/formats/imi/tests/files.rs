//! Encodings, paths and includes.

use std::fs;
use std::path::PathBuf;

use super::{OLD, read};
use crate::draft::ReadError;
use crate::draft::sources::MAX_BYTES;
use crate::formats::Loaded;
use crate::formats::imi::limits::MAX_INCLUDE_DEPTH;
use crate::formats::imi::{Options, read_files};
use crate::network::Network;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    fn read(&self, name: &str) -> Result<Loaded, ReadError> {
        read_files(&self.0.path().join(name), None, Options::default())
    }

    /// The error, without the folder's own path.
    fn refusal(&self, name: &str) -> String {
        let prefix = format!("{}{}", self.0.path().display(), std::path::MAIN_SEPARATOR);
        self.read(name).unwrap_err().to_string().replace(&prefix, "")
    }
}

#[test]
fn a_file_means_the_same_however_it_is_saved() {
    let text = format!("(* Étienne *) {OLD}");
    let marked = format!("\u{FEFF}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let latin1 = |text: &str| text.chars().map(|letter| letter as u8).collect();
    let saved: [Vec<u8>; 12] = [
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{A0}").into(),
        format!("{text}\n\u{1A}").into(),
        marked.clone().into(),
        latin1(&text.replace(' ', "\u{A0}")),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
    ];
    let folder = Folder::new();
    let clean = read(OLD);
    for (at, bytes) in saved.iter().enumerate() {
        folder.write("mes modèles/model.imi", bytes);
        let loaded =
            folder.read("mes modèles/model.imi").unwrap_or_else(|error| panic!("{at}: {error}"));
        assert_eq!((&loaded.network, &loaded.property), (&clean.network, &clean.property), "{at}");
        assert!(loaded.warnings[0].to_string().contains("model.imi:6:1"), "{at}");
    }
}

fn automaton(name: &str) -> String {
    format!("automaton {name} actions: ; loc l: True end\n")
}

fn names(network: &Network) -> Vec<&str> {
    network
        .params
        .iter()
        .chain(network.automata.iter().map(|automaton| &automaton.name))
        .map(|name| &**name)
        .collect()
}

#[test]
fn included_parts_come_after_the_including_file() {
    let folder = Folder::new();
    let init = "init := { discrete = loc[a] := l, loc[b] := l; }";
    folder.write(
        "main.imi",
        format!("var p : parameter; #include \"parts/b.imi\"; {} {init}", automaton("a")),
    );
    folder.write("parts/b.imi", format!("#include \"c.imi\"; {}", automaton("b")));
    folder
        .write("parts/c.imi", format!("var q : parameter; {} init := loc[c] = l;", automaton("c")));
    let loaded = folder.read("main.imi").unwrap();
    assert_eq!(names(&loaded.network), ["p", "q", "a", "b", "c"]);
    assert_eq!(loaded.origin.files().count(), 3);

    folder.write("parts/c.imi", "\nautomaton c loc l: zz > 1 end init := loc[c] = l;");
    assert!(folder.refusal("main.imi").contains("c.imi:2:20"));
    assert!(folder.refusal("parts/b.imi").contains("unknown name"));
}

#[test]
fn bad_includes_are_refused() {
    let folder = Folder::new();
    let include = |name: &str| format!("#include \"{name}.imi\";");
    folder.write("a.imi", include("b"));
    folder.write("b.imi", include("c"));
    assert!(folder.refusal("a.imi").contains("cannot read `c.imi`"));
    folder.write("c.imi", include("b"));
    assert!(folder.refusal("a.imi").contains("a.imi -> b.imi -> c.imi -> b.imi"));
    folder.write("early.imi", include("a") + "var x : clock;");
    assert!(folder.refusal("early.imi").contains("cannot stand before `var`"));

    for depth in 0..=MAX_INCLUDE_DEPTH {
        folder.write(&format!("{depth}.imi"), include(&(depth + 1).to_string()).repeat(2));
    }
    folder.write(&format!("{}.imi", MAX_INCLUDE_DEPTH + 1), "");
    assert!(folder.refusal("0.imi").contains("deeper than the limit of 32"));
    assert!(folder.refusal("1.imi").contains("than the limit of 1000"));
}

#[test]
fn what_is_no_model_file_is_refused() {
    let folder = Folder::new();
    let large = folder.write("inner/large.imi", "");
    fs::File::options().write(true).open(large).unwrap().set_len(MAX_BYTES as u64 + 1).unwrap();
    assert!(folder.refusal("inner/large.imi").contains("limit of 64 MiB"));
    assert_eq!(folder.refusal("inner"), "error: cannot read `inner`: it is a directory");
    #[cfg(unix)]
    {
        std::os::unix::net::UnixListener::bind(folder.0.path().join("socket.imi")).unwrap();
        assert!(folder.refusal("socket.imi").ends_with("it is not a regular file"));
    }
}
