//! Reads which file of a crate uses which, from its tokens. A re-export is followed to the file that
//! defines the item. A method call names no file, so it is not seen.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

type Path = Vec<String>;

#[derive(Default)]
struct Module {
    file: String,
    /// What `use` brings in, by its local name; that of a glob is `*`.
    imports: Vec<(String, Path)>,
    /// The paths in its code, and those that it imports for itself.
    mentions: Vec<Path>,
    /// The paths that it imports for others.
    exports: Vec<Path>,
    defines: BTreeSet<String>,
}

/// The modules of a crate, by their paths.
#[derive(Default)]
pub struct Crate {
    modules: BTreeMap<Path, Module>,
    /// The names and the literals of each file. Comments are not among them.
    pub words: BTreeMap<String, BTreeSet<String>>,
}

/// For each file, the other files that it depends on.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

impl Crate {
    /// Takes each file's path below `src`, and its text.
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut source = Self::default();
        for (file, text) in files {
            let parts = file.trim_end_matches(".rs").split('/');
            let path = parts.filter(|it| !["mod", "lib"].contains(it)).map(String::from).collect();
            source.scan(file, &path, text.parse().unwrap());
        }
        source
    }

    fn scan(&mut self, file: &str, at: &Path, tokens: TokenStream) {
        self.module(at).file = file.into();
        let tokens: Vec<_> = tokens.into_iter().collect();
        let text = |index: usize| match tokens.get(index) {
            None | Some(TokenTree::Group(_)) => String::new(),
            Some(token) => token.to_string(),
        };
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let before = |count: usize| text(index.wrapping_sub(count));
            let mut next = index + 1;
            match token {
                TokenTree::Group(group) if before(2) == "mod" => {
                    self.scan(file, &[&at[..], &[before(1)]].concat(), group.stream());
                }
                TokenTree::Group(group) if is_doc_comment(group) => {}
                // The scope of `pub(super)` is no use of it.
                TokenTree::Group(_) if before(1) == "pub" => {}
                TokenTree::Group(group) => self.scan(file, at, group.stream()),
                TokenTree::Ident(word) if word == "use" && text(next) != "<" => {
                    let is_export = before(1) == "pub" || before(2) == "pub";
                    next = (index..).find(|&end| text(end) == ";").unwrap();
                    let module = self.module(at);
                    for (name, path) in imports(&tokens[index + 1..next], Vec::new()) {
                        let list =
                            if is_export { &mut module.exports } else { &mut module.mentions };
                        list.push(path.clone());
                        module.imports.push((name, path));
                    }
                }
                TokenTree::Ident(word) => {
                    let mut path = vec![word.to_string()];
                    while text(next) == ":"
                        && text(next + 1) == ":"
                        && matches!(tokens.get(next + 2), Some(TokenTree::Ident(_)))
                    {
                        path.push(text(next + 2));
                        next += 3;
                    }
                    let items = ["fn", "struct", "enum", "const", "static", "type", "trait"];
                    let is_member = before(1) == "." && before(2) != ".";
                    if items.contains(&&*before(1)) && before(2) != "'" {
                        self.module(at).defines.insert(word.to_string());
                    } else if !is_member && before(1) != "mod" {
                        self.module(at).mentions.push(path);
                    }
                }
                _ => {}
            }
            let words = self.words.entry(file.into()).or_default();
            tokens[index..next].iter().for_each(|token| match token {
                TokenTree::Group(group) if next > index + 1 => {
                    words.extend(group.stream().into_iter().map(|it| it.to_string()));
                }
                TokenTree::Ident(_) | TokenTree::Literal(_) => {
                    words.insert(token.to_string());
                }
                _ => {}
            });
            index = next;
        }
    }

    fn module(&mut self, path: &Path) -> &mut Module {
        self.modules.entry(path.clone()).or_default()
    }

    /// What the code of each file uses.
    pub fn uses(&self) -> Graph {
        self.graph(|module| &module.mentions)
    }

    /// What each file passes on.
    pub fn exports(&self) -> Graph {
        self.graph(|module| &module.exports)
    }

    fn graph(&self, paths: impl Fn(&Module) -> &Vec<Path>) -> Graph {
        let mut graph = Graph::new();
        for (at, module) in &self.modules {
            let homes = paths(module).iter().filter_map(|path| self.home(at, path, true, 0));
            let files = homes.map(|home| home.file.clone()).filter(|file| *file != module.file);
            graph.entry(module.file.clone()).or_default().extend(files);
        }
        graph
    }

    /// The module that defines the item at a path, which is written in the module `at` if
    /// `is_start`, and else goes on from there.
    fn home(&self, at: &[String], path: &[String], is_start: bool, depth: u32) -> Option<&Module> {
        let module = self.modules.get(at).filter(|_| depth < 20)?;
        let (name, rest) = path.split_first()?;
        let child = [at, std::slice::from_ref(name)].concat();
        let within = |at: &[String]| self.home(at, rest, false, depth);
        let through =
            |import: &[String], rest| self.home(at, &[import, rest].concat(), true, depth + 1);
        let imports = module.imports.iter();
        match name.as_str() {
            "crate" => within(&[]),
            "self" => within(at),
            "super" => within(at.split_last()?.1),
            _ if !rest.is_empty() && self.modules.contains_key(&child) => within(&child),
            _ if imports.clone().any(|it| it.0 == *name && name != "*") => {
                imports.filter(|it| it.0 == *name).find_map(|it| through(&it.1, rest))
            }
            _ if module.defines.contains(name) => Some(module),
            _ if !is_start && self.modules.contains_key(&child) => None,
            _ => {
                let mut globs = imports.filter(|it| it.0 == "*");
                let found = globs.find_map(|(_, glob)| {
                    let home = through(&glob[..glob.len() - 1], path)?;
                    home.defines.contains(name).then_some(home)
                });
                // What a macro defines is not among `defines`.
                found.or((!is_start).then_some(module))
            }
        }
    }
}

fn is_doc_comment(group: &Group) -> bool {
    let is_doc = |token| matches!(token, TokenTree::Ident(word) if word == "doc");
    group.delimiter() == Delimiter::Bracket && group.stream().into_iter().next().is_some_and(is_doc)
}

/// The local name and the path of each item in a `use` tree.
fn imports(tokens: &[TokenTree], prefix: Path) -> Vec<(String, Path)> {
    let mut found = Vec::new();
    for branch in tokens.split(|it| it.to_string() == ",").filter(|it| !it.is_empty()) {
        let words = branch.iter().filter(|it| !matches!(it, TokenTree::Group(_)));
        let words: Vec<_> = words.map(TokenTree::to_string).filter(|it| it != ":").collect();
        let own = words.split(|it| it == "as").next().unwrap();
        let mut path = [&prefix, own].concat();
        match branch.last() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                found.extend(imports(&group.stream().into_iter().collect::<Vec<_>>(), path));
            }
            _ => {
                path.pop_if(|last| last == "self");
                let name = if own.len() < words.len() { words.last() } else { path.last() };
                found.push((name.unwrap().clone(), path));
            }
        }
    }
    found
}

/// For each file or folder that depends on itself, the shortest way in which it does.
pub fn circles(graph: &Graph) -> BTreeSet<Vec<&str>> {
    let shortest = |start: &'_ String| {
        let (start, _) = graph.get_key_value(start)?;
        let (mut ways, mut seen) = (vec![vec![start.as_str()]], BTreeSet::new());
        for index in 0.. {
            let way = ways.get(index)?.clone();
            for next in &graph[way[way.len() - 1]] {
                if next == start {
                    let first = (0..way.len()).min_by_key(|&it| way[it])?;
                    return Some([&way[first..], &way[..first]].concat());
                } else if seen.insert(next) {
                    ways.push([&way[..], &[next]].concat());
                }
            }
        }
        None
    };
    graph.keys().filter_map(shortest).collect()
}

#[test]
fn uses_are_found_through_renamings_re_exports_and_macros() {
    let source = Crate::new([
        ("lib.rs", "pub mod a; mod d;"),
        ("a/mod.rs", "mod b; mod c; pub use b::{B as Bee}; pub(super) struct A; fn f() { c::g() }"),
        ("a/b.rs", "/// Unlike [`crate::d::D`].\npub struct B(super::A); // crate::d::D"),
        ("a/c.rs", "use crate::{d::{self, D}}; pub fn g() { dbg!(d::h()); }"),
        (
            "d.rs",
            "use crate::a; pub struct D; pub fn h() {} mod tests { fn t(_: super::a::Bee) {} }",
        ),
    ]);
    let uses = source.uses();
    for (file, used) in
        [("a/mod.rs", "a/c.rs"), ("a/b.rs", "a/mod.rs"), ("a/c.rs", "d.rs"), ("d.rs", "a/b.rs")]
    {
        assert_eq!(uses[file], BTreeSet::from([used.into()]), "{file}");
    }
    assert_eq!(circles(&uses), BTreeSet::from([vec!["a/b.rs", "a/mod.rs", "a/c.rs", "d.rs"]]));
    assert!(source.words["a/c.rs"].contains("dbg") && !source.words["a/b.rs"].contains("D"));
}
