//! The commands and comments that name other files.

use std::path::Path;

use crate::document::Span;
use crate::document::mask::Mask;
use crate::document::structure::Declaration;

const EXTENSIONS: [&str; 6] = ["tex", "ltx", "rnw", "sty", "cls", "def"];

/// What the command at `command` declares, if it is one that loads files.
pub(super) fn declarations(mask: &Mask, command: Span) -> Vec<Declaration> {
    let file = |path: &str, extension| Declaration::Include(with_extension(path, extension));
    let argument = || mask.plain_argument(mask.skip_options(command.end));
    let text = || argument().map(|argument| mask.text(argument).trim());
    let found = match mask.bytes(command.start + 1..command.end) {
        b"input" => text().or_else(|| bare_name(mask, command.end)).map(|it| vec![file(it, "tex")]),
        b"include" | b"subfile" | b"subfileinclude" | b"InputIfFileExists" | b"SweaveInput" => {
            text().map(|path| vec![file(path, "tex")])
        }
        b"usepackage" | b"RequirePackage" => {
            text().map(|names| names.split(',').map(|name| file(name.trim(), "sty")).collect())
        }
        b"import" | b"subimport" | b"inputfrom" | b"subinputfrom" | b"includefrom"
        | b"subincludefrom" => argument().and_then(|folder| {
            let name = mask.text(mask.plain_argument(folder.end + 1)?);
            Some(vec![file(
                &Path::new(mask.text(folder).trim()).join(name).to_string_lossy(),
                "tex",
            )])
        }),
        b"documentclass" | b"LoadClass" => text().map(|class| match class {
            "subfiles" => {
                let option = mask.text(command.end..mask.skip_options(command.end));
                vec![Declaration::Root(with_extension(option.trim_matches(['[', ']']), "tex"))]
            }
            _ => vec![Declaration::Class, file(class, "cls")],
        }),
        _ => None,
    };
    found.unwrap_or_default()
}

/// The path in `!TEX root = main.tex`.
pub(super) fn named_root(comment: &str) -> Option<&str> {
    let (key, path) = comment.trim_start().strip_prefix('!')?.split_once('=')?;
    let words = key.split_whitespace().map(str::to_ascii_lowercase);
    words.eq(["tex", "root"]).then(|| path.trim())
}

/// The name in plain TeX's `\input macros`.
fn bare_name(mask: &Mask, from: usize) -> Option<&str> {
    let start = mask.skip_spaces(from);
    let end = mask.skip(start, |byte| !byte.is_ascii_whitespace() && !b"\\{}%".contains(&byte));
    Some(mask.text(start..end)).filter(|name| !name.is_empty())
}

fn with_extension(path: &str, extension: &str) -> String {
    let path = path.trim_matches('"');
    let own = Path::new(path).extension().unwrap_or_default();
    if EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)) {
        path.to_owned()
    } else {
        format!("{path}.{extension}")
    }
}
