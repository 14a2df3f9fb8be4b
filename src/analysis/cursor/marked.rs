//! Marked texts for the tests of hovers and actions: `‸` is a cursor, `«` and `»` a selection.

use super::CursorContext;
use crate::analysis::{Analyzer, Language, Request};
use crate::budget::Cancellation;
use crate::settings::Settings;

/// A text that begins with `%` is LaTeX. The answer is `None` outside math.
pub fn inquire<T>(marked: &str, ask: impl FnOnce(&CursorContext) -> T) -> Option<T> {
    let marked = marked.replace('‸', "«»");
    let selection = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
    let (text, settings) = (marked.replace(['«', '»'], ""), Settings::default());
    let language = if text.starts_with('%') { Language::Latex } else { Language::Markdown };
    let analysis = Analyzer::default().analyze(&Request::new(&text, language, &settings));
    let cancellation = Cancellation::default();
    CursorContext::new(&analysis, &text, &settings, selection, &cancellation).as_ref().map(ask)
}

/// Each marked text with what `show` makes of it, for a snapshot.
pub fn transcript(texts: &[&str], show: impl Fn(&CursorContext) -> String) -> String {
    let entry = |marked: &&str| {
        let shown = inquire(marked, &show).filter(|shown| !shown.is_empty());
        format!("━━━ {marked}\n{}\n\n", shown.as_deref().unwrap_or("(nothing)"))
    };
    texts.iter().map(entry).collect()
}
