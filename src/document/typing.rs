//! Spares a long text its scan after a keystroke that moves its parts, and changes none.
//!
//! Such an edit brings in no markup that could reach past its passage. And the passage, scanned
//! alone, has the same parts before and after it.

use std::sync::OnceLock;

use super::history::MacroHistory;
use super::host::Scan;
use super::source_map::SourceMap;
use super::structure::{Passage, Region};
use super::{Directive, Document, Edit, Language, Span, words};

/// Beside letters and digits, what opens and closes nothing that is longer than a passage.
const PLAIN_MARKS: &str = " +-=^_,.()/'";
/// A longer passage saves little over a scan of the whole.
const MAX_PASSAGE_BYTES: usize = 20_000;

impl Document {
    /// What [`Document::read`] gives for `text`, if no other file has changed since this version.
    /// `None` if only that can tell.
    pub fn after_typing(&self, text: &str) -> Option<Self> {
        let is_scanned_as_stored = matches!(self.language, Language::Markdown | Language::Latex);
        (is_scanned_as_stored && self.passed_limits.is_empty()).then_some(())?;
        let edit = Edit::between(&self.text, text)?;
        let old = self.lines_of_passage(edit.removed.start);
        (edit.removed.end <= old.end && old.len() + edit.inserted <= MAX_PASSAGE_BYTES)
            .then_some(())?;
        let new = old.start..edit.moved(old.end);
        self.is_plain(&edit, &text[new.clone()], &old).then_some(())?;

        let macros = MacroHistory::new((**self.macros.at(old.start)).clone());
        let scan = |passage: &str| {
            let mut scan = self.host.scan(passage);
            self.host.scan_with_macros(&mut scan, &macros);
            scan
        };
        let (before, after) = (scan(&self.text[old.clone()]), scan(&text[new]));
        let is_local = self.is_scanned_alone_as(&old, &before);
        let within = edit.removed.start - old.start..edit.removed.end - old.start;
        let is_moved = is_moved(&before, &after, &Edit { removed: within, ..edit });
        (is_local && is_moved).then(|| {
            let visible =
                [&self.visible[..old.start], &after.mask.finish(), &self.visible[old.end..]];
            self.moved(&edit, text.to_owned(), visible.concat())
        })
    }

    /// The whole lines of the passage that an edit at `offset` lies in or ends.
    fn lines_of_passage(&self, offset: usize) -> Span {
        let passage = self.passage_span(self.passage_at(offset.saturating_sub(1)));
        let (before, after) = (&self.text[..passage.start.min(offset)], &self.text[passage.end..]);
        let is_whole = self.text[..passage.end].ends_with('\n');
        let rest = if is_whole { 0 } else { after.find('\n').map_or(after.len(), |at| at + 1) };
        before.rfind('\n').map_or(0, |at| at + 1)..passage.end + rest
    }

    /// Whether an edit of the lines at `old`, which are now `lines`, keeps clear of all markup.
    fn is_plain(&self, edit: &Edit, lines: &str, old: &Span) -> bool {
        let is_plain = |it: char| it.is_alphanumeric() || PLAIN_MARKS.contains(it);
        let is_joined = |it: char| is_plain(it) && it != ' ';
        let boundary = |text: &str, at: usize| (0..=at).rfind(|&it| text.is_char_boundary(it));
        let start = boundary(lines, edit.removed.start - old.start).unwrap_or(0);
        let keeps_clear = |lines: &str, end: usize| {
            let end =
                (end..lines.len()).find(|&it| lines.is_char_boundary(it)).unwrap_or(lines.len());
            let (lead, rest) = (lines[..start].trim_end_matches(is_joined), &lines[end..]);
            // The name of a command, an environment or a tag, or an end of a comment.
            let is_markup = lead.ends_with(['\\', '<', '!', '*', '@'])
                || ["begin{", "end{", "begin {", "end {"].iter().any(|it| lead.ends_with(it))
                || rest.trim_start_matches(is_joined).starts_with(['>', '*']);
            lines[start..end].chars().all(is_plain) && !is_markup
        };
        // The first words of a line may be a marker, or end a display that was left open. A brace
        // may be where a division ends, and what touches a dollar says whether that opens a formula.
        let line = lines[..start].rsplit(['\n', '\r']).next().unwrap_or_default();
        let is_in_prose = words(line).nth(2).is_some()
            && !line.ends_with(['}', '$'])
            && self.text.as_bytes().get(edit.removed.end) != Some(&b'$');
        let is_inside = |it: usize| self.regions[it].body.contains(&(edit.removed.start - 1));
        (is_in_prose || (start > 0 && self.region_at(edit.removed.start).is_some_and(is_inside)))
            && keeps_clear(&self.text[old.clone()], edit.removed.end - old.start)
            && keeps_clear(lines, edit.removed.start - old.start + edit.inserted)
    }

    /// Whether what stands around the lines at `span` makes no difference to their math.
    fn is_scanned_alone_as(&self, span: &Span, alone: &Scan) -> bool {
        let own = self.regions[self.regions_in(span)].iter().map(|it| &it.outer);
        let own = own.map(|outer| outer.start - span.start..outer.end - span.start);
        // A dollar that is left over may pair up with one in another passage.
        !self.prose(span).any(|prose| prose.contains('$'))
            && alone.mask.rest(0) == self.source(span).as_bytes()
            && own.eq(alone.structure.regions.iter().map(|it| it.outer.clone()))
            && self
                .region_at(span.start)
                .is_none_or(|it| self.regions[it].outer.start == span.start)
    }

    fn moved(&self, edit: &Edit, text: String, visible: String) -> Self {
        let directive =
            |it: &Directive| Directive { span: edit.moved_span(&it.span), ..it.clone() };
        Self {
            text,
            visible,
            regions: self.regions.iter().map(|it| it.moved(edit)).collect(),
            passages: self.passages.iter().map(|it| it.moved(edit)).collect(),
            divisions: self.divisions.moved(edit),
            macros: self.macros.moved(edit),
            directives: self.directives.iter().map(directive).collect(),
            source_map: SourceMap::default(),
            ties: OnceLock::new(),
            passed_limits: Vec::new(),
            markup_error: None,
            dependencies: self.dependencies.clone(),
            includes: self.includes.clone(),
            root: self.root.clone(),
            ..*self
        }
    }
}

/// Whether `after` has the parts of `before`, each where `edit` moves it, and nothing that speaks
/// of other passages.
fn is_moved(before: &Scan, after: &Scan, edit: &Edit) -> bool {
    let Span { start, end } = edit.removed;
    let hides_alike = before.mask.bytes(0..start) == after.mask.bytes(0..start)
        && before.mask.rest(end) == after.mask.rest(edit.moved(end));
    let (before, after) = (&before.structure, &after.structure);
    hides_alike
        && [before, after].iter().all(|it| it.declarations.is_empty() && it.comments.is_empty())
        && before.regions.iter().map(|it| it.moved(edit)).eq(after.regions.iter().cloned())
        && before.passages.iter().map(|it| it.moved(edit)).eq(after.passages.iter().copied())
        && before.divisions.moved(edit) == after.divisions
}

impl Region {
    fn moved(&self, edit: &Edit) -> Self {
        let (outer, body) = (edit.moved_span(&self.outer), edit.moved_span(&self.body));
        Self { outer, body, macros_offset: edit.moved(self.macros_offset), ..*self }
    }
}

impl Passage {
    fn moved(&self, edit: &Edit) -> Self {
        Self { start: edit.moved(self.start), ..*self }
    }
}
