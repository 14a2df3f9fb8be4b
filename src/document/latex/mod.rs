//! Scans LaTeX for math regions, passages, definitions and included files.

mod hidden;
mod shorthand;

use super::delimiters::{self, after_escape};
use super::mask::Mask;
use super::structure::{Declaration, PassageKind, Structure};
use super::{Layout, Region, Span};

use shorthand::Shorthands;

const HEADINGS: [&str; 7] =
    ["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "frametitle"];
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
    "choices",
    "tabular",
];
const ITEMS: [&str; 6] = ["item", "task", "question", "part", "subpart", "choice"];
/// Commands whose argument is prose even if it is a single word.
const EMPHASES: [&str; 7] = ["emph", "textbf", "textit", "textsc", "textsl", "underline", "text"];

pub(super) fn scan(text: &str) -> (String, Structure) {
    let (mut mask, mut structure) = (Mask::new(text), Structure::default());
    hidden::erase(&mut mask, &mut structure);
    let visible = mask.finish();
    let mut mask = Mask::new(&visible);
    let mut shorthands = Shorthands::default();
    for span in structure.take_definitions(&visible, &mut mask) {
        shorthands.learn(&visible[span]);
    }
    let mut scanner = Scanner { mask, structure, shorthands, depth: 0, heading_end: None };
    scanner.run();
    scanner.structure.preamble.sort_by_key(|(offset, _)| *offset);
    (scanner.mask.finish(), scanner.structure)
}

struct Scanner {
    mask: Mask,
    structure: Structure,
    shorthands: Shorthands,
    /// How many lists are open.
    depth: usize,
    /// Where the title that is being scanned ends.
    heading_end: Option<usize>,
}

impl Scanner {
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
            (2, Layout::Display, delimiters::closing_dollars(&self.mask, start, interrupts))
        } else {
            let close = delimiters::next_dollar(&self.mask, start + 1, interrupts);
            (1, Layout::Inline, close.filter(|&close| !self.is_left_open(start, close)))
        };
        close.map_or(start + width, |end| self.keep(Region::delimited(start, end, width, layout)))
    }

    /// A formula that is half typed must not swallow the opening of one on a later line.
    fn is_left_open(&self, start: usize, close: usize) -> bool {
        delimiters::reopens(&self.mask, start, close) && self.mask.text(start..close).contains('\n')
    }

    fn command(&mut self, start: usize) -> usize {
        let interrupts = |line| self.interrupts(line);
        let region = delimiters::at_backslash(&self.mask, start, interrupts);
        if let Some(region) =
            region.or_else(|| self.shorthands.region(&self.mask, start, interrupts))
        {
            return self.keep(region);
        }
        let name = self.mask.command_name(start);
        if name.is_empty() {
            return after_escape(&self.mask, start);
        }
        let starred = name.end + usize::from(self.mask.at(name.end) == b'*');
        let after = self.mask.skip_options(starred);
        match self.mask.text(name.clone()) {
            "begin" => self.environment(start, after, 1),
            "end" => self.environment(start, after, -1),
            "par" => self.begin(start, PassageKind::Paragraph),
            "ensuremath" => return self.ensured_math(start, after),
            item if ITEMS.contains(&item) && (self.depth > 0 || item == "item") => {
                self.structure.begin(start, PassageKind::Item, self.depth.max(1));
            }
            other if EMPHASES.contains(&other) => {}
            other => match (1..).zip(HEADINGS).find(|(_, heading)| *heading == other) {
                Some((level, _)) => self.heading(start, after, level),
                None => self.other_command(name.clone(), after),
            },
        }
        name.end
    }

    fn environment(&mut self, start: usize, after: usize, step: isize) {
        let Some(argument) = self.mask.plain_argument(after) else { return };
        if LISTS.contains(&self.mask.text(argument.clone()).trim_end_matches('*')) {
            self.depth = self.depth.saturating_add_signed(step);
        }
        self.mask.erase(start..argument.end + 1);
        self.begin(start, PassageKind::Paragraph);
    }

    fn ensured_math(&mut self, start: usize, open: usize) -> usize {
        let end = (self.mask.at(open) == b'{').then(|| delimiters::group_end(&self.mask, open));
        end.flatten().map_or(open, |end| {
            self.keep(Region::new(start..end, open + 1..end - 1, Layout::Inline))
        })
    }

    fn heading(&mut self, start: usize, after: usize, level: u8) {
        self.depth = 0;
        self.begin(start, PassageKind::Heading(level));
        self.heading_end = Some(delimiters::group_end(&self.mask, after).unwrap_or(after));
    }

    /// Notes what the command includes, and erases an argument that is a key rather than prose.
    fn other_command(&mut self, name: Span, after: usize) {
        let Some(argument) = self.mask.plain_argument(after) else { return };
        let declarations = self.declarations(name.clone(), argument.clone());
        self.structure.preamble.extend(declarations.into_iter().map(|one| (name.start, one)));
        let text = self.mask.text(argument.clone());
        let is_key = matches!(self.mask.text(name), "label" | "index" | "cite" | "ref")
            || !text.contains([' ', '$', '\\']);
        if is_key && !text.is_empty() {
            self.mask.erase(argument);
        }
    }

    fn declarations(&self, name: Span, argument: Span) -> Vec<Declaration> {
        let text = self.mask.text(argument.clone()).trim();
        let file = |path: &str, extension| Declaration::Include(with_extension(path, extension));
        match self.mask.text(name.clone()) {
            "input" | "include" | "subfile" | "InputIfFileExists" => vec![file(text, "tex")],
            "usepackage" | "RequirePackage" => {
                text.split(',').map(|package| file(package.trim(), "sty")).collect()
            }
            "import" | "subimport" | "inputfrom" | "includefrom" => {
                let second = self.mask.plain_argument(argument.end + 1);
                let path = second.map(|name| std::path::Path::new(text).join(self.mask.text(name)));
                path.iter().map(|path| file(&path.to_string_lossy(), "tex")).collect()
            }
            "documentclass" if text == "subfiles" => {
                let option = self.mask.text(name.end..argument.start - 1);
                let root = option.trim().trim_matches(['[', ']']);
                vec![Declaration::Root(with_extension(root, "tex"))]
            }
            "documentclass" | "LoadClass" => vec![Declaration::Class, file(text, "cls")],
            _ => Vec::new(),
        }
    }
}

fn with_extension(path: &str, extension: &str) -> String {
    let path = path.trim_matches('"');
    if super::project::is_tex_file(path.as_ref()) {
        path.to_owned()
    } else {
        format!("{path}.{extension}")
    }
}
