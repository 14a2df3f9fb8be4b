//! Scans PreTeXt, an XML format for books. Tags become spaces, so offsets stay as stored.
//!
//! Only XML's own five entities and character references are read. No other is ever expanded.

mod elements;

use std::borrow::Cow;
use std::error::Error;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::host::{CommentPlacement, Host, MarkupError, Scan};
use super::mask::{Mask, text_start};
use super::structure::{Declaration, PassageKind, Region, Structure};
use super::{Layout, Span};
use elements::Role;

/// A command that no one defines, as short as any tag or entity. It stands for those that
/// cannot be told, such as a blank to fill in, so that their formula gets no verdict.
const UNKNOWN: &str = r"\¿";
/// How many open elements an end tag may close at once, when theirs are missing.
const MAX_UNCLOSED: usize = 16;

pub(super) struct Pretext;

impl Host for Pretext {
    fn scan(&self, stored: &str) -> Scan {
        let scan = Scan::new(Mask::new(stored), Structure::default());
        let (open, formula, hidden) = Default::default();
        let mut scanner = Scanner { stored, scan, open, formula, hidden, sections: 0, items: 0 };
        scanner.run();
        scanner.scan
    }

    fn comment(&self, words: &str) -> (String, CommentPlacement) {
        (format!("<!-- {words} -->"), CommentPlacement::WithinLine)
    }

    /// PreTeXt's own macros hold inside and outside CDATA, as entities do not.
    fn escape_math<'a>(&self, tex: &'a str) -> Cow<'a, str> {
        tex.replace('&', r"\amp ").replace('<', r"\lt ").replace('>', r"\gt ").into()
    }
}

/// Whether some XML is PreTeXt. DocBook has chapters too, but a namespace and no `<p>`.
pub(super) fn is_pretext(text: &str) -> bool {
    let mut reader = Reader::from_str(text);
    let root = loop {
        match reader.read_event() {
            Ok(Event::Start(root)) => break root,
            Ok(Event::Eof | Event::Empty(_)) | Err(_) => return false,
            Ok(_) => {}
        }
    };
    let has = |tags: &[&str]| tags.iter().any(|tag| text.contains(tag));
    match Role::of(root.name().0) {
        Role::Root => true,
        _ if attribute(&root, "xmlns").is_some() => false,
        Role::Section => has(&["</p>", "</m>", "<xi:include"]),
        Role::Item | Role::Block => has(&["</m>", "</me>", "</men>", "</mrow>", "</md>"]),
        _ => false,
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.value.into_owned())
}

struct Scanner<'a> {
    stored: &'a str,
    scan: Scan,
    open: Vec<Element<'a>>,
    formula: Option<Formula>,
    /// How many of the open elements hide their text.
    hidden: usize,
    /// How many of them are sections, and how many are items.
    sections: usize,
    items: usize,
}

struct Element<'a> {
    name: &'a str,
    role: Role,
    tag: Span,
    division: Option<usize>,
}

/// The formula, or the run of rows, that is being read.
struct Formula {
    start: usize,
    /// It ends with the last row that has closed.
    body: Span,
    layout: Layout,
}

impl<'a> Scanner<'a> {
    fn run(&mut self) {
        self.begin(0, PassageKind::Paragraph);
        let origin = text_start(self.stored);
        let mut reader = Reader::from_str(&self.stored[origin..]);
        // An author who is typing leaves tags unmatched, and the rest must still be read.
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        config.allow_dangling_amp = true;
        let mut start = origin;
        loop {
            let event = reader.read_event();
            let end = origin + reader.buffer_position() as usize;
            match event {
                Ok(Event::Eof) => break,
                Ok(event) => self.event(&event, start..end),
                Err(failure) => {
                    self.fail(start, &failure.source().unwrap_or(&failure).to_string());
                    self.scan.mask.erase(start..self.stored.len());
                    break;
                }
            }
            start = end;
        }
        self.fail_on_unclosed();
        self.scan.structure.divisions.close(0, self.stored.len());
    }

    fn event(&mut self, event: &Event, span: Span) {
        let mask = &mut self.scan.mask;
        if self.hidden > 0 || !matches!(event, Event::Text(_) | Event::CData(_)) {
            mask.erase(span.clone());
        }
        match event {
            Event::Start(tag) => self.start(tag, span),
            Event::Empty(tag) => {
                self.start(tag, span.clone());
                self.close(span.end..span.end);
            }
            Event::End(tag) => self.end(tag.name().0, span),
            Event::CData(_) => {
                mask.erase(span.start..span.start + "<![CDATA[".len());
                mask.erase(span.end - "]]>".len()..span.end);
            }
            Event::Comment(_) => {
                let inside = span.start + "<!--".len()..span.end - "-->".len();
                let text = self.stored.get(inside.clone()).unwrap_or_default();
                self.scan.structure.note_comment(inside, text);
            }
            Event::GeneralRef(entity) if self.hidden == 0 => self.entity(entity, span),
            Event::Text(_) if self.stored[span.start..].starts_with('&') => {
                self.fail(span.start, r"`&` starts no entity; write `&amp;` or `\amp`");
            }
            _ => {}
        }
    }

    fn entity(&mut self, entity: &BytesRef, span: Span) {
        let numbered = entity.resolve_char_ref().ok().flatten().map(String::from);
        let unknown = if self.formula.is_some() { UNKNOWN } else { "" };
        let meaning = numbered.as_deref().or_else(|| resolve_xml_entity(entity)).unwrap_or(unknown);
        if meaning.len() <= span.len() {
            self.scan.mask.write(span.start, meaning);
        }
        self.scan.source_map.add_entity(span);
    }

    fn start(&mut self, tag: &BytesStart, span: Span) {
        let name = self.stored.get(span.start + 1..span.start + 1 + tag.name().0.len());
        let name = name.unwrap_or_default();
        if !name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            self.fail(span.start, r"`<` starts no tag; write `&lt;` or `\lt`");
            self.formula = None;
        }
        let mut role = if self.hidden > 0 { Role::Hidden } else { Role::of(name) };
        if self.formula.is_some() && !matches!(role, Role::Row | Role::Intertext) {
            if role != Role::Hidden {
                self.scan.mask.write(span.start, UNKNOWN);
            }
            role = Role::Hidden;
        }
        self.enter(role, tag, &span);
        let is_named = matches!(role, Role::Item | Role::Block);
        let division = is_named.then(|| self.scan.structure.divisions.open(name, span.start));
        self.open.push(Element { name, role, tag: span, division: division.flatten() });
    }

    fn enter(&mut self, role: Role, tag: &BytesStart, span: &Span) {
        let formula = |layout| Formula { start: span.start, body: span.end..span.end, layout };
        match role {
            Role::Root => self.scan.structure.declare(span.start, Declaration::Class),
            Role::Section => {
                self.sections += 1;
                let level = u8::try_from(self.sections).unwrap_or(u8::MAX);
                self.begin(span.start, PassageKind::Heading(level));
            }
            Role::Item => {
                self.items += 1;
                self.begin(span.start, PassageKind::Item);
            }
            Role::Block | Role::TableCell => self.begin_paragraph(span.start),
            Role::Math(layout) => self.formula = Some(formula(layout)),
            Role::Row => match &self.formula {
                Some(Formula { body, .. }) if !body.is_empty() => {
                    self.scan.mask.write(span.start, r"\\");
                }
                Some(_) => {}
                None => self.formula = Some(formula(Layout::Display)),
            },
            Role::Intertext => self.end_formula(None),
            Role::Hidden => self.hidden += 1,
            Role::Include if attribute(tag, "parse").is_none_or(|parse| parse == "xml") => {
                if let Some(path) = attribute(tag, "href") {
                    self.scan.structure.declare(span.start, Declaration::Include(path));
                }
            }
            Role::Include | Role::Title | Role::Macros | Role::Inline => {}
        }
    }

    fn end(&mut self, name: &str, tag: Span) {
        let mut innermost = self.open.iter().rev().take(MAX_UNCLOSED);
        let Some(unclosed) = innermost.position(|element| element.name == name) else {
            return self.fail(tag.start, &format!("`</{name}>` closes nothing"));
        };
        for _ in 0..unclosed {
            self.fail_on_unclosed();
            self.formula = None;
            self.close(tag.start..tag.start);
        }
        self.close(tag);
    }

    /// Closes the innermost element. Its end tag is empty if it has none.
    fn close(&mut self, end_tag: Span) {
        let Some(Element { role, tag, division, .. }) = self.open.pop() else { return };
        if let Some(division) = division {
            self.scan.structure.divisions.close(division, end_tag.end);
        }
        match role {
            Role::Section => self.sections -= 1,
            Role::Item => self.items -= 1,
            Role::Hidden => self.hidden -= 1,
            // As in LaTeX, so that formulas in two cells are not taken for one.
            Role::TableCell if !end_tag.is_empty() => self.scan.mask.write(end_tag.start, "&"),
            Role::Row => self.formula.iter_mut().for_each(|it| it.body.end = end_tag.start),
            Role::Math(_) => self.end_formula(Some(end_tag.clone())),
            Role::Macros => {
                self.scan.structure.take_definitions(tag.end..end_tag.start, &mut self.scan.mask);
                self.scan.mask.erase(tag.end..end_tag.start);
            }
            _ => {}
        }
        if matches!(role, Role::Section | Role::Item | Role::Block | Role::Title) {
            self.begin(end_tag.end, PassageKind::Paragraph);
        }
    }

    /// Ends the formula at its end tag, or else after its last row.
    fn end_formula(&mut self, end_tag: Option<Span>) {
        let Some(Formula { start, mut body, layout }) = self.formula.take() else { return };
        if let Some(tag) = end_tag.as_ref().filter(|_| body.is_empty()) {
            body.end = tag.start;
        }
        let end = end_tag.map_or(body.end, |tag| tag.end);
        self.scan.structure.take_definitions(body.clone(), &mut self.scan.mask);
        self.scan.structure.regions.push(Region::new(start..end, body, layout));
    }

    /// The first paragraph of an item is that item's own.
    fn begin_paragraph(&mut self, start: usize) {
        let Scan { mask, structure, .. } = &mut self.scan;
        match structure.passages.last_mut() {
            Some(last) if last.kind == PassageKind::Item && mask.is_blank(last.start..start) => {
                last.start = start;
            }
            _ => self.begin(start, PassageKind::Paragraph),
        }
    }

    fn begin(&mut self, start: usize, kind: PassageKind) {
        self.scan.structure.begin(start, kind, self.items);
    }

    fn fail_on_unclosed(&mut self) {
        if let Some(Element { name, tag, .. }) = self.open.last() {
            self.fail(tag.start, &format!("`<{name}>` is never closed"));
        }
    }

    fn fail(&mut self, offset: usize, reason: &str) {
        const MAX_REASON_CHARACTERS: usize = 200;
        self.scan.error.get_or_insert_with(|| {
            let reason: String = reason.chars().take(MAX_REASON_CHARACTERS).collect();
            MarkupError { offset, message: format!("the XML is not well-formed: {reason}") }
        });
    }
}
