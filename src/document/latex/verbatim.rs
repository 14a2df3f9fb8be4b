//! Text that TeX copies or hands to another program, and never reads as prose or math.

use crate::document::Span;
use crate::document::mask::Mask;

const VERBATIM_ENVIRONMENTS: [&str; 16] = [
    "verbatim",
    "Verbatim",
    "BVerbatim",
    "lstlisting",
    "minted",
    "alltt",
    "comment",
    "filecontents",
    "asy",
    "luacode",
    "pycode",
    "sagesilent",
    "sageblock",
    "gnuplot",
    "tcblisting",
    "CCSXML",
];

/// Erases Sweave's and knitr's chunks of code, from `<<name>>=` through `@`.
pub(super) fn erase_chunks(mask: &mut Mask) {
    let (mut line, mut in_chunk) = (0, false);
    while line < mask.len() {
        let end = mask.line_end(line);
        let text = mask.text(line..end).trim();
        in_chunk |= text.starts_with("<<") && text.contains(">>=");
        let is_last = text == "@" || text.starts_with("@ ");
        if in_chunk {
            mask.erase(line..end);
        }
        (line, in_chunk) = (end + 1, in_chunk && !is_last);
    }
}

/// The end of the verbatim text that `command` opens.
pub(super) fn end(mask: &Mask, command: Span) -> Option<usize> {
    let after = command.end;
    let argument = || mask.plain_argument(after);
    match mask.bytes(command.start + 1..after) {
        b"verb" => verbatim_end(mask, after + usize::from(mask.at(after) == b'*')),
        b"lstinline" => verbatim_end(mask, mask.skip_options(after)),
        b"mintinline" => verbatim_end(mask, argument()?.end + 1),
        b"url" | b"href" => Some(argument()?.end + 1),
        b"begin" => {
            let name = mask.text(argument()?);
            VERBATIM_ENVIRONMENTS.contains(&name.trim_end_matches('*')).then(|| {
                let closing = format!("\\end{{{name}}}");
                mask.find(after, &closing).map_or(mask.len(), |at| at + closing.len())
            })
        }
        _ => None,
    }
}

/// Inline verbatim text runs to the twin of its first character, or else to the end of the line.
fn verbatim_end(mask: &Mask, opening: usize) -> Option<usize> {
    let closing = match mask.at(opening) {
        b'{' => b'}',
        other => other,
    };
    let end = mask.skip(opening + 1, |byte| byte != closing && byte != b'\n');
    closing.is_ascii_graphic().then(|| end + usize::from(mask.at(end) == closing))
}
