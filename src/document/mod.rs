//! Markdown and LaTeX to math regions, with the prose around them and the macros in force.

mod delimiters;
mod directive;
mod language;
mod latex;
mod markdown;
mod mask;
mod place;
mod project;
mod prose;
mod structure;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub use directive::{Directive, Instruction};
pub use language::Language;
pub use place::{Layout, Place};
pub use project::{Files, Library};
pub use prose::{Surroundings, words};
pub use structure::Region;

use crate::expr::{Assumption, Relation};
use crate::notation::{LinkKind, Macros, Statement};
use crate::settings::Settings;
use project::Project;
use structure::{Declaration, Passage};

pub const MAX_DOCUMENT_BYTES: usize = 32 << 20;
/// Each change between formulas copies the table. This allows about a thousand such changes.
const MAX_MACRO_COPIES: usize = 500_000;

/// A range of bytes in the document's text.
pub type Span = std::ops::Range<usize>;

/// The text of a file that is open in an editor, which outranks the text on disk.
pub type Unsaved<'a> = &'a dyn Fn(&Path) -> Option<Arc<str>>;

pub struct Document {
    language: Language,
    is_mdx: bool,
    text: String,
    /// `text` with code, comments and markers overwritten by spaces.
    visible: String,
    line_ending: &'static str,
    pub regions: Vec<Region>,
    passages: Vec<Passage>,
    ties: OnceLock<Vec<prose::Ties>>,
    /// Each table with the offset from which it holds. The first holds from the start.
    macros: Vec<(usize, Arc<Macros>)>,
    /// From here on no macro is known, since the document changes them too often.
    pub macros_dropped_at: Option<usize>,
    pub directives: Vec<Directive>,
    /// The files whose change or creation could change the macros.
    pub dependencies: Vec<PathBuf>,
}

impl Document {
    pub fn read(text: &str, language: Language, settings: &Settings, files: Files) -> Self {
        let extension = files.path.and_then(Path::extension);
        let is_mdx = extension.is_some_and(|extension| extension.eq_ignore_ascii_case("mdx"));
        let (visible, structure) = match language {
            Language::Latex => latex::scan(text),
            _ => markdown::scan(text, is_mdx),
        };
        let mut project = Project::new(files, settings.macros.clone());
        settings.macro_files.iter().for_each(|file| project.load_macro_file(file));
        if language == Language::Latex {
            project.load_root(&structure.preamble);
        }
        let mut document = Self {
            language,
            is_mdx,
            text: text.to_owned(),
            visible,
            line_ending: place::line_ending(text),
            regions: structure.regions,
            passages: structure.passages,
            ties: OnceLock::new(),
            macros: Vec::new(),
            macros_dropped_at: None,
            directives: Vec::new(),
            dependencies: Vec::new(),
        };
        (document.macros, document.macros_dropped_at) =
            document.macro_tables(&structure.preamble, &mut project);
        let read = |span: Span| Directive::read(text, span.clone(), document.macros_at(span.start));
        document.directives = structure.comments.into_iter().filter_map(read).collect();
        document.dependencies = project.into_dependencies();
        document
    }

    /// The text at `span`, with spaces for comments and quote marks.
    pub fn source(&self, span: &Span) -> &str {
        &self.visible[span.clone()]
    }

    /// Whether a comment or a definition stands within `span`, which an edit must not delete.
    pub fn hides_text(&self, span: &Span) -> bool {
        let mut pairs = self.text[span.clone()].bytes().zip(self.source(span).bytes());
        pairs.any(|(written, seen)| written != seen && written.is_ascii_alphanumeric())
    }

    pub fn body(&self, region: usize) -> &str {
        self.source(&self.regions[region].body)
    }

    /// The region that holds `offset`, or ends at it.
    pub fn region_at(&self, offset: usize) -> Option<usize> {
        let index = self.regions.partition_point(|region| region.outer.start <= offset);
        index.checked_sub(1).filter(|&index| offset <= self.regions[index].outer.end)
    }

    /// The macros for a region, those that it defines itself included.
    pub fn macros(&self, region: usize) -> &Arc<Macros> {
        self.macros_at(self.regions[region].outer.end - 1)
    }

    /// Puts an equal table in the place of each.
    pub fn share_macros(&mut self, share: impl Fn(&Arc<Macros>) -> Option<Arc<Macros>>) {
        for (_, table) in &mut self.macros {
            *table = share(table).unwrap_or_else(|| table.clone());
        }
    }

    fn macros_at(&self, offset: usize) -> &Arc<Macros> {
        &self.macros[self.macros.partition_point(|(from, _)| *from <= offset) - 1].1
    }

    /// One table for each run of declarations within which no region ends.
    fn macro_tables(
        &self,
        declarations: &[(usize, Declaration)],
        project: &mut Project,
    ) -> (Vec<(usize, Arc<Macros>)>, Option<usize>) {
        let mut tables = vec![(0, Arc::new(project.macros.clone()))];
        let ended_by = |offset| self.regions.partition_point(|one| one.outer.end <= offset);
        let (mut declared, mut copied) = (0, 0);
        for run in declarations.chunk_by(|(one, _), (next, _)| ended_by(*one) == ended_by(*next)) {
            copied += declared;
            declared += run.len();
            if copied > MAX_MACRO_COPIES {
                tables.push((run[0].0, Arc::default()));
                return (tables, Some(run[0].0));
            }
            run.iter().for_each(|(_, declaration)| project.declare(declaration));
            tables.push((run[0].0, Arc::new(project.macros.clone())));
        }
        (tables, None)
    }
}

/// What a statement says when it is taken as given: its conditions, and its equalities.
pub fn facts(statement: &Statement) -> Vec<Assumption> {
    let equalities = statement.steps().filter(|(_, link, _)| link.kind == LinkKind::EQUAL);
    let equalities = equalities.filter_map(|(left, _, right)| {
        let (left, right) = (left.reading.clone().ok()?, right.reading.clone().ok()?);
        Some(Assumption::Compare(left, Relation::Equal, right))
    });
    let mut facts = statement.conditions.clone();
    facts.extend(equalities.filter(|fact| !statement.conditions.contains(fact)));
    facts
}
