//! Holds the source to the order of layers in docs/architecture.md.

use std::fs;
use std::path::Path;

/// The first column of the page's table of layers, from the top down.
fn layers() -> Vec<&'static str> {
    let rows =
        include_str!("../docs/architecture.md").lines().filter_map(|row| row.strip_prefix("| `"));
    rows.filter_map(|row| row.split('`').next()).collect()
}

#[test]
fn each_layer_imports_only_from_those_below() {
    let (layers, source) = (layers(), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let files = ignore::Walk::new(&source).flatten().map(ignore::DirEntry::into_path);
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let names: Vec<_> = path.iter().map(|name| name.to_str().unwrap()).collect();
        if names.contains(&"tests") || ["lib", "main", "testing"].contains(&names[0]) {
            continue;
        }
        let own = layers.iter().position(|layer| *layer == names[0]);
        let allowed = &layers[own.unwrap_or_else(|| panic!("{} is not on the page", names[0]))..];
        let text = fs::read_to_string(&file).unwrap();
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for layer in product.split("crate::").skip(1).flat_map(imported) {
            assert!(allowed.contains(&layer), "{} imports {layer}", path.display());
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
