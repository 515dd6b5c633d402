//! The rules of docs/architecture.md.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use crate::source::{Crate, Graph, circles};

/// Each uses only those before it.
const LAYERS: [&str; 9] =
    ["numerics", "declare", "models", "material", "host", "lab", "cell", "formats", "cli"];

/// The text of each of the library's files, by its path below `src`.
fn files() -> BTreeMap<String, String> {
    let root = PathBuf::from("src");
    let (mut files, mut folders) = (BTreeMap::new(), vec![root.clone()]);
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            if path.is_dir() {
                folders.push(path);
            } else if name.ends_with(".rs") && name != "main.rs" {
                files.insert(name, fs::read_to_string(path).unwrap());
            }
        }
    }
    files
}

static SOURCE: LazyLock<Crate> =
    LazyLock::new(|| Crate::new(files().iter().map(|(file, text)| (&**file, &**text))));

fn layer(file: &str) -> usize {
    let found = LAYERS.iter().position(|layer| file.starts_with(&format!("{layer}/")));
    assert!(found.is_some() || file == "lib.rs", "{file} is in no layer");
    found.unwrap_or(LAYERS.len())
}

/// Each file's dependence on another, whether for its own use or to pass it on.
fn dependences() -> Vec<(String, String)> {
    let lists = SOURCE.uses().into_iter().chain(SOURCE.exports());
    let pairs: Vec<_> = lists
        .flat_map(|(file, used)| used.into_iter().map(move |other| (file.clone(), other)))
        .collect();
    assert!(pairs.contains(&("cli/fld.rs".into(), "formats/csv/limits.rs".into())));
    pairs
}

/// Asserts that the code of these layers has no word that `is_banned`.
#[track_caller]
fn assert_none(layers: &[&str], is_banned: impl Fn(&str) -> bool) {
    let mut found = Vec::new();
    for (file, words) in &SOURCE.words {
        if LAYERS.get(layer(file)).is_some_and(|it| layers.contains(it)) {
            found.extend(words.iter().filter(|it| is_banned(it)).map(|it| format!("{file}: {it}")));
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let mut wrong = dependences();
    wrong.retain(|(file, used)| layer(used) > layer(file));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_model_uses_another() {
    let model = |file: &str| Some(file.strip_prefix("models/")?.split_once('/')?.0.to_owned());
    let mut wrong = dependences();
    wrong.retain(|(file, used)| model(file).zip(model(used)).is_some_and(|(a, b)| a != b));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// The two folders side by side that hold these files, if there are such.
fn sibling_folders(file: &str, other: &str) -> Option<(String, String)> {
    let folders = |file: &str| -> Vec<String> {
        file.match_indices('/').map(|(end, _)| file[..end].to_owned()).collect()
    };
    folders(file).into_iter().zip(folders(other)).find(|(own, other)| own != other)
}

#[test]
fn no_folders_use_each_other() {
    let mut uses = Graph::new();
    for (folder, used) in dependences().iter().filter_map(|(a, b)| sibling_folders(a, b)) {
        uses.entry(used.clone()).or_default();
        uses.entry(folder).or_default().insert(used);
    }
    assert!(
        uses["models"].contains("declare") && uses["formats/calculix"].contains("formats/deck")
    );
    let shown: Vec<_> = circles(&uses).iter().map(|folders| folders.join(" uses ")).collect();
    assert!(shown.is_empty(), "in each line the last folder uses the first: {shown:#?}");
}

#[test]
fn no_model_knows_a_cargo_feature() {
    assert_none(&LAYERS[..3], |word| word == "feature");
}

#[test]
fn nothing_before_formats_knows_a_file() {
    assert_none(&LAYERS[..7], |word| ["fs", "File", "PathBuf"].contains(&word));
}

#[test]
fn only_the_program_knows_flags_and_the_terminal() {
    let crates = ["clap", "indicatif"];
    let streams = ["print", "println", "eprint", "eprintln", "dbg", "stdin", "stdout", "stderr"];
    assert_none(&["lab", "cell", "formats"], |word| {
        crates.contains(&word) || streams.contains(&word)
    });
}
