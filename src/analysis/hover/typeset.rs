//! The steps of a derivation as an image.

use std::fmt::Write;
use std::sync::LazyLock;

use latex_rust::{Dim, MathFont, MathStyle, SvgOptions};

use super::steps::{Marked, StepTable};
use super::svg::{self, FONT_SIZE, Theme};

const EM: f64 = 17.0;
const ROW_GAP: f64 = 8.0;
/// From a reason to the formula that is cited under it.
const LINE_HEIGHT: f64 = 1.25 * FONT_SIZE;
const REASON_GAP: f64 = 24.0;
/// A wider image would be shrunk to fit the hover, until text reads better.
const MAX_WIDTH: f64 = 720.0;
/// A wider formula has its reason beneath it.
const MAX_ALIGNED_WIDTH: f64 = 400.0;
const MAX_LATEX: usize = 800;

/// Loading it visits every glyph, which takes longer than most hovers.
static FONT: LazyLock<Option<MathFont>> = LazyLock::new(|| MathFont::stix_two_math().ok());

/// One typeset row, in pixels.
struct TypesetRow {
    width: f64,
    above: f64,
    below: f64,
    shapes: String,
}

/// `None` if a row cannot be typeset, or is too wide.
pub fn draw(table: &StepTable, theme: Theme) -> Option<String> {
    let font = FONT.as_ref()?;
    let palette = theme.palette();
    let indent = if table.is_chain() { r"\phantom{{}={}}" } else { "" };
    let formulas = table.rows.iter().map(|row| {
        let sign = if row.continues { "{}={}" } else { indent };
        formula(&format!("{sign}{}", coloured(&row.latex, palette.curves[0])), font)
    });
    let formulas: Vec<_> = formulas.collect::<Option<_>>()?;
    let rows = || table.rows.iter().zip(&formulas);
    let with_reasons = rows().filter(|(row, _)| !row.reason.is_empty());
    let widths = with_reasons.map(|(_, formula)| formula.width);
    let column = widths.filter(|&it| it <= MAX_ALIGNED_WIDTH).fold(0.0, f64::max) + REASON_GAP;

    let (mut body, mut glyphs) = (String::new(), Glyphs::default());
    let (mut top, mut width) = (0.0, 0.0_f64);
    for (row, formula) in rows() {
        let baseline = top + formula.above.max(0.7 * EM);
        let (shift, shapes) = (baseline - formula.above, glyphs.share(&formula.shapes));
        write!(body, r#"<g transform="translate(0 {shift:.1})">{shapes}</g>"#).ok()?;
        top = baseline + formula.below.max(0.2 * EM) + ROW_GAP;
        let is_beneath = formula.width > MAX_ALIGNED_WIDTH && !row.reason.is_empty();
        let reason_baseline = if is_beneath { top + FONT_SIZE / 2.0 } else { baseline };
        let mut line = reason_baseline - LINE_HEIGHT;
        for words in [&row.reason].into_iter().chain(&row.formulas) {
            line += LINE_HEIGHT;
            body += &svg::text(column, line, "start", palette.faint, words);
            width = width.max(column + svg::text_width(words));
        }
        width = width.max(formula.width);
        top = top.max(line + 0.2 * EM + ROW_GAP);
    }
    let ink = palette.ink;
    let body = format!(r#"{}<g fill="{ink}">{body}</g>"#, glyphs.definitions());
    (width <= MAX_WIDTH).then(|| svg::document(width, top - ROW_GAP, theme, &body))
}

/// `colour` is written `#rrggbb`.
fn coloured(latex: &Marked, colour: &str) -> String {
    let mut text = latex.text.clone();
    for change in latex.changes.iter().rev() {
        text.insert(change.end, '}');
        text.insert_str(change.start, &format!(r"\textcolor[HTML]{{{}}}{{", &colour[1..]));
    }
    text
}

fn formula(latex: &str, font: &MathFont) -> Option<TypesetRow> {
    let tree = latex_rust::parse(Some(latex).filter(|it| it.len() <= MAX_LATEX)?).ok()?;
    let laid_out = latex_rust::layout(&tree, font, MathStyle::Display).ok()?;
    let options = SvgOptions { font_size_pt: Dim::from_i64(EM as i64), ..SvgOptions::default() };
    let image = latex_rust::render_svg(&laid_out, font, &options).ok()?;
    // Inside the image's outermost group, which sets the colour.
    let shapes = image.split_once("<g ")?.1.split_once('>')?.1.rsplit_once("</g>")?.0;
    let pixels = |ems: &Dim| Some(ems.to_svg_string().parse::<f64>().ok()? * EM);
    Some(TypesetRow {
        width: pixels(&laid_out.width)?,
        above: pixels(&laid_out.height)?,
        below: pixels(&laid_out.depth)?,
        shapes: shapes.to_owned(),
    })
}

/// The typesetter repeats a glyph's outline wherever it stands. With each outline given once, long
/// derivations fit into a hover.
#[derive(Default)]
struct Glyphs {
    outlines: Vec<String>,
}

impl Glyphs {
    fn share(&mut self, shapes: &str) -> String {
        let shared = shapes.lines().map(|shape| {
            match shape.strip_prefix(r#"<path d=""#).and_then(|rest| rest.split_once('"')) {
                Some((outline, rest)) => {
                    format!(r##"<use href="#g{}"{rest}"##, self.index(outline))
                }
                None => shape.to_owned(),
            }
        });
        shared.collect()
    }

    fn index(&mut self, outline: &str) -> usize {
        self.outlines.iter().position(|known| known == outline).unwrap_or_else(|| {
            self.outlines.push(outline.to_owned());
            self.outlines.len() - 1
        })
    }

    fn definitions(&self) -> String {
        let path = |(index, outline)| format!(r#"<path id="g{index}" d="{outline}"/>"#);
        format!("<defs>{}</defs>", self.outlines.iter().enumerate().map(path).collect::<String>())
    }
}
