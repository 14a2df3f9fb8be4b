//! Holds the source to the order of layers in docs/architecture.md, with no circle within a layer.

#![cfg(test)]

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

/// The first column of the page's table of layers, from the top down.
fn layers() -> Vec<&'static str> {
    let rows =
        include_str!("../docs/architecture.md").lines().filter_map(|row| row.strip_prefix("| `"));
    rows.filter_map(|row| row.split('`').next()).collect()
}

#[test]
fn each_layer_imports_only_from_those_below() {
    let (layers, source) = (layers(), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    for (module, product) in modules(&source) {
        let name = module.iter().next().unwrap();
        let own = layers.iter().position(|layer| *layer == name);
        let allowed = &layers[own.unwrap_or_else(|| panic!("{name:?} is not on the page"))..];
        for layer in product.split("crate::").skip(1).flat_map(imported) {
            assert!(allowed.contains(&layer), "{} imports {layer}", module.display());
        }
    }
}

/// The modules that a path names at its start: `a::b`, or `{a, b::c}`.
fn imported(path: &str) -> Vec<&str> {
    let group = path.strip_prefix('{').and_then(|group| group.split('}').next());
    let paths = group.map_or(vec![path], |group| group.split(',').map(str::trim).collect());
    paths
        .into_iter()
        .filter_map(|path| path.split(|it: char| !it.is_alphanumeric()).next())
        .collect()
}

#[test]
fn the_files_of_a_folder_import_in_no_circle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports: BTreeMap<PathBuf, BTreeSet<PathBuf>> = BTreeMap::new();
    for (module, text) in modules(&source) {
        for used in used_paths(&module, &text).filter_map(|path| defining_module(&source, &path)) {
            // The two children of their nearest common folder.
            let common = module.iter().zip(&used).take_while(|(one, other)| one == other).count();
            if common < module.iter().count().min(used.iter().count()) {
                let [from, to] = [&module, &used].map(|it| it.iter().take(common + 1).collect());
                imports.entry(from).or_default().insert(to);
            }
        }
    }
    assert!(imports[Path::new("analysis/findings")].contains(Path::new("analysis/checker")));
    // What is left once every file that imports nothing, or that nothing imports, is taken away.
    loop {
        let (before, imported) =
            (imports.clone(), BTreeSet::from_iter(imports.values().flatten().cloned()));
        imports.values_mut().for_each(|used| used.retain(|it| before.contains_key(it)));
        imports.retain(|module, used| !used.is_empty() && imported.contains(module));
        if imports == before {
            break;
        }
    }
    assert!(imports.is_empty(), "{imports:#?}");
}

/// The path and the product code of each module under `source`.
fn modules(source: &Path) -> impl Iterator<Item = (PathBuf, String)> {
    let files = ignore::Walk::new(source).flatten().map(ignore::DirEntry::into_path);
    files.filter(|file| file.extension().is_some_and(|it| it == "rs")).filter_map(move |file| {
        let mut module = file.strip_prefix(source).unwrap().with_extension("");
        if module.ends_with("mod") {
            module.pop();
        }
        let text = fs::read_to_string(&file).unwrap();
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        let is_test = module
            .iter()
            .any(|it| ["tests", "testing", "lib", "main"].map(OsStr::new).contains(&it));
        (!is_test).then_some((module, product))
    })
}

/// Each path that the `use` items of a module name, from the root of the crate.
fn used_paths(module: &Path, text: &str) -> impl Iterator<Item = PathBuf> {
    let items = text.split("use ").skip(1).filter_map(|rest| rest.split(';').next());
    items.filter(|item| item.starts_with("crate::") || item.starts_with("super::")).flat_map(
        move |item| {
            let (stem, group) = item.split_once('{').unwrap_or((item, ""));
            group.split(',').map(move |leaf| {
                let mut path = module.to_owned();
                for name in stem.split("::").chain(leaf.trim().trim_end_matches('}').split("::")) {
                    match name.trim() {
                        "crate" => path.clear(),
                        "super" => drop(path.pop()),
                        "" | "self" => {}
                        name => path.push(name),
                    }
                }
                path
            })
        },
    )
}

/// The longest start of `path` that is a module.
fn defining_module(source: &Path, path: &Path) -> Option<PathBuf> {
    let is_module =
        |it: &&Path| source.join(it).with_extension("rs").is_file() || source.join(it).is_dir();
    path.ancestors().find(is_module).map(Path::to_owned)
}
