//! A hover as Markdown or plain text. No editor typesets `$...$` there, so formulas are Unicode.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;

use super::{Hover, Section, Theme, typeset};
use crate::analysis::cursor::shortened;

/// VS Code cuts a longer hover, and shows the rest of an image as text.
const MAX_LENGTH: usize = 100_000;
const MAX_SENTENCE: usize = 1_000;

impl Hover {
    pub fn to_plain_text(&self) -> String {
        let sections = self.sections.iter().filter_map(|section| match section {
            Section::Sentence(sentence) => Some(one_line(sentence)),
            Section::Steps(table) => Some(table.lined_up()),
            Section::Plot(_) => None,
        });
        paragraphs(one_line(&self.headline), sections)
    }

    /// With a theme, the steps are typeset and a false claim is plotted, as far as that fits.
    pub fn to_markdown(&self, images: Option<Theme>) -> String {
        let sections = self.sections.iter().filter_map(|section| match section {
            Section::Sentence(sentence) => Some(escaped(sentence)),
            Section::Steps(table) => images
                .and_then(|theme| typeset::draw(table, theme))
                .map(|svg| image(&table.described(), &svg))
                .or_else(|| Some(fenced(&table.lined_up()))),
            Section::Plot(plot) => Some(image("A plot of both sides", &plot.draw(images?)?)),
        });
        // An editor that shows images also shows the warning in the same box.
        let headline = images.and(self.beside_warning).unwrap_or(&self.headline);
        let markdown = paragraphs(escaped(headline), sections);
        if images.is_some() && markdown.len() > MAX_LENGTH {
            self.to_markdown(None)
        } else {
            markdown
        }
    }
}

fn paragraphs(first: String, rest: impl Iterator<Item = String>) -> String {
    rest.fold(first, |text, paragraph| text + "\n\n" + &paragraph)
}

fn one_line(text: &str) -> String {
    shortened(&text.split_whitespace().collect::<Vec<_>>().join(" "), MAX_SENTENCE)
}

/// Escapes only what could act as markup, since some editors show the backslashes.
pub(super) fn escaped(text: &str) -> String {
    let text = one_line(text);
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let is_markup = match character {
            '\\' | '`' | '*' | '~' | '$' => true,
            '_' => {
                !before.ends_with(char::is_alphanumeric)
                    || !after.starts_with(char::is_alphanumeric)
            }
            '<' | '&' => !after.starts_with(' '),
            '(' | '[' => before.ends_with(']'),
            ':' => after.starts_with("//") || before.ends_with(']'),
            '#' | '>' => at == 0,
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

pub(super) fn fenced(lines: &str) -> String {
    let longest_run = lines.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    format!("{fence}text\n{lines}\n{fence}")
}

fn image(description: &str, svg: &str) -> String {
    let description = escaped(&description.replace('[', "(").replace(']', ")"));
    format!("![{description}](data:image/svg+xml;base64,{})", BASE64.encode(svg))
}
