//! Who imports whom in `src`. A module is named by its path, as `exact/tables/cache`.

use crate::support::project;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The code of each module, without its tests and comments.
pub struct Source(pub BTreeMap<String, String>);

/// What each part imports directly.
pub struct Imports(pub BTreeMap<String, BTreeSet<String>>);

pub fn is_within(module: &str, part: &str) -> bool {
    part.is_empty() || module == part || module.starts_with(&format!("{part}/"))
}

pub fn parent(module: &str) -> &str {
    module.rsplit_once('/').map_or("", |(parent, _)| parent)
}

fn child(module: &str, name: &str) -> String {
    format!("{module}/{name}").trim_start_matches('/').into()
}

fn code(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests").next().unwrap();
    let lines = before_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
    lines.map(|line| format!("{line}\n")).collect()
}

/// The paths that a text begins with, as `a::b` and `a::c` for `a::{b, c}`.
fn paths(text: &str) -> Vec<Vec<&str>> {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap_or(text.len());
    let stem: Vec<&str> = text[..end].split("::").filter(|name| !name.is_empty()).collect();
    match text[end..].strip_prefix('{').filter(|_| text[..end].ends_with("::")) {
        Some(list) => {
            let items = list.split(';').next().unwrap().split(',').flat_map(|item| paths(item.trim_start()));
            items.map(|rest| [&stem[..], &rest].concat()).collect()
        }
        None => vec![stem],
    }
}

impl Source {
    pub fn read() -> Self {
        let mut source = Self(BTreeMap::new());
        source.add_folder(Path::new(&project("src")), "");
        source
    }

    fn add_folder(&mut self, folder: &Path, module: &str) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            if path.is_dir() {
                self.add_folder(&path, &child(module, name));
            } else if path.extension().is_some_and(|kind| kind == "rs") && name != "tests" {
                let own = if ["mod", "lib"].contains(&name) { module.into() } else { child(module, name) };
                self.0.insert(own, code(&path));
            }
        }
    }

    pub fn code_of(&self, part: &str) -> String {
        assert!(self.0.contains_key(part), "there is no {part}");
        self.0.iter().filter(|(module, _)| is_within(module, part)).map(|(_, code)| &code[..]).collect()
    }

    /// The module that defines what `path` names in `module`.
    fn resolve(&self, module: &str, path: &[&str]) -> String {
        match path {
            [] => module.into(),
            ["crate", rest @ ..] => self.resolve("", rest),
            ["super", rest @ ..] => self.resolve(parent(module), rest),
            [name, rest @ ..] if self.0.contains_key(&child(module, name)) => {
                self.resolve(&child(module, name), rest)
            }
            [name, ..] => {
                let mut imported = self.0[module].split("use ").skip(1).flat_map(paths);
                let is_source = |path: &Vec<&str>| {
                    path.last() == Some(name) && self.0.contains_key(&child(module, path[0]))
                };
                imported.find(is_source).map_or(module.into(), |path| self.resolve(module, &path))
            }
        }
    }

    pub fn imported_by(&self, module: &str) -> BTreeSet<String> {
        let code = &self.0[module];
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        let whole = starts.filter(|(at, _)| !code[..*at].ends_with("::"));
        whole.flat_map(|(at, _)| paths(&code[at..])).map(|path| self.resolve(module, &path)).collect()
    }

    /// The files and folders in a folder.
    pub fn entries(&self, folder: &str) -> Vec<String> {
        self.0.keys().filter(|module| !module.is_empty() && parent(module) == folder).cloned().collect()
    }

    /// The imports among parts, none of which is within another.
    pub fn among(&self, parts: &[String]) -> Imports {
        let part_of = |module: &str| parts.iter().find(|part| is_within(module, part)).cloned();
        let mut imports: BTreeMap<_, _> = parts.iter().map(|part| (part.clone(), BTreeSet::new())).collect();
        for module in self.0.keys() {
            let Some(own) = part_of(module) else { continue };
            let others = self.imported_by(module).into_iter().filter_map(|other| part_of(&other));
            imports.get_mut(&own).unwrap().extend(others.filter(|other| *other != own));
        }
        Imports(imports)
    }
}

impl Imports {
    /// All that `part` imports, directly or not.
    pub fn reached(&self, part: &str) -> BTreeSet<String> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![part]);
        while let Some(next) = pending.pop() {
            pending.extend(
                self.0[next].iter().filter(|other| found.insert(other.to_string())).map(|other| &other[..]),
            );
        }
        found
    }
}
