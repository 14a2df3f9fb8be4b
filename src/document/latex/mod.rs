//! Scans LaTeX for math regions, passages, definitions and included files.

mod conditionals;
mod groups;
mod includes;
mod input;
mod shorthand;
mod verbatim;

use super::delimiters::{self, after_escape};
use super::division::DivisionKind;
use super::history::MacroHistory;
use super::host::{CommentPlacement, Host, Scan};
use super::mask::Mask;
use super::structure::{PassageKind, Region, Structure};
use super::{Layout, Span};
use shorthand::Expansion;

const HEADINGS: [&str; 7] =
    ["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "frametitle"];
/// The level of the title of a slide.
const FRAME_LEVEL: u8 = HEADINGS.len() as u8;
const LISTS: [&str; 12] = [
    "itemize",
    "enumerate",
    "description",
    "compactenum",
    "compactitem",
    "inparaenum",
    "tasks",
    "questions",
    "parts",
    "subparts",
    "subsubparts",
    "tabular",
];
const ITEMS: [&str; 10] = [
    "item",
    "task",
    "question",
    "titledquestion",
    "part",
    "subpart",
    "subsubpart",
    "choice",
    "CorrectChoice",
    "correctchoice",
];
/// Commands whose argument is prose even if it is a single word.
const EMPHASES: [&str; 7] = ["emph", "textbf", "textit", "textsc", "textsl", "underline", "text"];

/// After this many arguments that never close, no macro's argument is sought.
const MAX_UNCLOSED_ARGUMENTS: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Latex {
    Plain,
    /// Holds chunks of R.
    Sweave,
}

impl Host for Latex {
    fn scan(&self, stored: &str) -> Scan {
        let mut mask = Mask::new(stored);
        if *self == Self::Sweave {
            verbatim::erase_chunks(&mut mask);
        }
        let structure = input::read(stored, &mut mask);
        Scan::new(mask, structure)
    }

    fn scan_with_macros(&self, Scan { mask, structure, .. }: &mut Scan, macros: &MacroHistory) {
        Scanner { mask, structure, macros, unclosed_arguments: 0, depth: 0, heading_end: None }
            .run();
    }

    fn comment(&self, words: &str) -> (String, CommentPlacement) {
        (format!("% {words}"), CommentPlacement::EndsLine)
    }
}

struct Scanner<'a> {
    mask: &'a mut Mask,
    structure: &'a mut Structure,
    macros: &'a MacroHistory,
    unclosed_arguments: usize,
    /// How many lists are open.
    depth: usize,
    /// Where the title that is being scanned ends.
    heading_end: Option<usize>,
}

impl Scanner<'_> {
    fn run(&mut self) {
        self.begin(0, PassageKind::Paragraph);
        let mut from = 0;
        while let Some(found) = memchr::memchr3(b'$', b'\\', b'\n', self.mask.rest(from)) {
            let at = from + found;
            if let Some(end) = self.heading_end.take_if(|end| *end <= at) {
                self.begin(end.max(from), PassageKind::Paragraph);
            }
            from = match self.mask.at(at) {
                b'$' => self.dollar(at),
                b'\\' => self.command(at),
                _ => self.line_break(at),
            };
        }
        self.structure.divisions.close(0, self.mask.len());
    }

    fn begin(&mut self, start: usize, kind: PassageKind) {
        self.structure.begin(start, kind, self.depth);
    }

    fn keep(&mut self, region: Region) -> usize {
        let end = region.outer.end;
        self.structure.regions.push(region);
        end
    }

    fn line_break(&mut self, at: usize) -> usize {
        if self.mask.is_blank_from(at + 1) {
            self.begin(at, PassageKind::Paragraph);
        }
        at + 1
    }

    /// Whether math cannot go on into the line at `start`.
    fn interrupts(&self, start: usize) -> bool {
        let first = self.mask.skip_spaces(start);
        self.mask.at(first) == b'\n' || self.mask.has(first, r"\item")
    }

    fn dollar(&mut self, start: usize) -> usize {
        let interrupts = |line| self.interrupts(line);
        let (width, layout, close) = if self.mask.at(start + 1) == b'$' {
            (2, Layout::Display, delimiters::closing_dollars(self.mask, start, interrupts))
        } else {
            let close = delimiters::next_dollar(self.mask, start + 1, interrupts);
            (1, Layout::Inline, close.filter(|&close| !self.is_left_open(start, close)))
        };
        close.map_or(start + width, |end| self.keep(Region::delimited(start, end, width, layout)))
    }

    /// A formula that is half typed must not swallow the opening of one on a later line.
    fn is_left_open(&self, start: usize, close: usize) -> bool {
        delimiters::reopens(self.mask, start, close) && self.mask.text(start..close).contains('\n')
    }

    fn command(&mut self, start: usize) -> usize {
        let interrupts = |line| self.interrupts(line);
        if let Some(region) = delimiters::at_backslash(self.mask, start, interrupts) {
            return self.keep(region);
        }
        if let Some(end) = self.shorthand(start) {
            return end;
        }
        let name = self.mask.command_name(start);
        if name.is_empty() {
            return after_escape(self.mask, start);
        }
        let starred = name.end + usize::from(self.mask.at(name.end) == b'*');
        let after = self.mask.skip_options(starred);
        match self.mask.text(name.clone()) {
            "begin" => self.environment(start, after, true),
            "end" => self.environment(start, after, false),
            "par" => self.begin(start, PassageKind::Paragraph),
            "ensuremath" => return self.ensured_math(start, after),
            item if ITEMS.contains(&item) && (self.depth > 0 || item == "item") => {
                self.structure.begin(start, PassageKind::Item, self.depth.max(1));
            }
            other if EMPHASES.contains(&other) => {}
            other => match (1..).zip(HEADINGS).find(|(_, heading)| *heading == other) {
                Some((level, _)) => self.heading(start, after, level),
                None => self.erase_key(name.clone(), after),
            },
        }
        name.end
    }

    /// Scans a macro that makes a formula of what follows, or nothing. Returns the end of that.
    fn shorthand(&mut self, start: usize) -> Option<usize> {
        (self.unclosed_arguments < MAX_UNCLOSED_ARGUMENTS).then_some(())?;
        let (command, macros) = (self.mask.command(start), self.macros.at(start));
        match shorthand::expansion(self.mask, command, macros, |line| self.interrupts(line))? {
            Expansion::Math(region) => Some(self.keep(region)),
            Expansion::Nothing(end) => {
                self.mask.erase(start..end);
                Some(end)
            }
            Expansion::Unclosed => {
                self.unclosed_arguments += 1;
                None
            }
        }
    }

    fn environment(&mut self, start: usize, after: usize, begins: bool) {
        let Some(argument) = self.mask.plain_argument(after) else { return };
        let (name, end) =
            (self.mask.text(argument.clone()).trim_end_matches('*'), argument.end + 1);
        if LISTS.contains(&name) || DivisionKind::named(name) == Some(DivisionKind::Choices) {
            self.depth = self.depth.saturating_add_signed(if begins { 1 } else { -1 });
        }
        if begins {
            self.structure.divisions.open(name, start);
        } else {
            self.structure.divisions.close_named(name, end);
        }
        let title = self.mask.skip_options(end);
        let is_titled_frame = begins && name == "frame" && self.mask.at(title) == b'{';
        self.mask.erase(start..end);
        if is_titled_frame {
            self.heading(start, title, FRAME_LEVEL);
        } else {
            self.begin(start, PassageKind::Paragraph);
        }
    }

    fn ensured_math(&mut self, start: usize, open: usize) -> usize {
        let end = (self.mask.at(open) == b'{').then(|| delimiters::group_end(self.mask, open));
        end.flatten().map_or(open, |end| {
            self.keep(Region::new(start..end, open + 1..end - 1, Layout::Inline))
        })
    }

    fn heading(&mut self, start: usize, after: usize, level: u8) {
        self.depth = 0;
        self.begin(start, PassageKind::Heading(level));
        self.heading_end = Some(delimiters::group_end(self.mask, after).unwrap_or(after));
    }

    /// Erases an argument that is a key rather than prose.
    fn erase_key(&mut self, name: Span, after: usize) {
        let Some(argument) = self.mask.plain_argument(after) else { return };
        let text = self.mask.text(argument.clone());
        let is_key = matches!(self.mask.text(name), "label" | "index" | "cite" | "ref")
            || !text.contains([' ', '$', '\\']);
        if is_key && !text.is_empty() {
            self.mask.erase(argument);
        }
    }
}
