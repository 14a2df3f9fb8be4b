//! What the images of a hover share: colours, text and the frame.

use serde::Deserialize;

/// The background that an image must be legible on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    Light,
    Dark,
    /// The editor has not said, so the image brings a background of its own.
    #[default]
    #[serde(skip)]
    Unknown,
}

pub struct Palette {
    pub ink: &'static str,
    pub faint: &'static str,
    /// Blue and orange, which stay apart for colour-blind readers.
    pub curves: [&'static str; 2],
}

impl Theme {
    pub(super) fn palette(self) -> Palette {
        match self {
            Self::Dark => {
                Palette { ink: "#e4e4e4", faint: "#a4a4a4", curves: ["#5cb3ff", "#ffa657"] }
            }
            _ => Palette { ink: "#1f1f1f", faint: "#646464", curves: ["#0b62c4", "#b85400"] },
        }
    }
}

pub const FONT_SIZE: f64 = 12.0;
const MARGIN: f64 = 4.0;

pub fn document(width: f64, height: f64, theme: Theme, body: &str) -> String {
    let (width, height) = ((width + 2.0 * MARGIN).ceil(), (height + 2.0 * MARGIN).ceil());
    let background = if theme == Theme::Unknown { "#fff" } else { "none" };
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="system-ui,sans-serif" font-size="{FONT_SIZE}"><rect width="100%" height="100%" rx="4" fill="{background}"/><g transform="translate({MARGIN} {MARGIN})">{body}</g></svg>"#
    )
}

/// `anchor` is `start`, `middle` or `end`.
pub fn text(x: f64, y: f64, anchor: &str, colour: &str, words: &str) -> String {
    let words = words.replace(char::is_control, " ").replace('&', "&amp;").replace('<', "&lt;");
    let words = words.replace('>', "&gt;");
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#)
}

/// Enough room for `words` in any usual font.
pub fn text_width(words: &str) -> f64 {
    words.chars().count() as f64 * FONT_SIZE * 0.58
}
