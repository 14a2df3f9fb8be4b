//! Both sides of a false claim along one variable, with the counterexample marked.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use super::svg::{self, FONT_SIZE, Palette, Theme};
use crate::analysis::cursor::shortened;
use crate::decide::Counterexample;
use crate::expr::{Expr, Node, Symbol};
use crate::notation::to_unicode;
use crate::numeric::approximate;

const WIDTH: f64 = 280.0;
/// VS Code opens a hover 250 pixels high, the diagnostic's message included.
const HEIGHT: f64 = 76.0;
const SAMPLES: usize = 280;
const MAX_LABEL: usize = 28;
/// The second curve is dashed, so that it shows where it lies on the first.
const DASHES: [&str; 2] = ["none", "5 3"];

pub struct Plot {
    sides: [Expr; 2],
    labels: [String; 2],
    variable: Symbol,
    counterexample: f64,
    /// The values at which the other variables are held: "b = π/2".
    held: Vec<String>,
}

/// The part of the plane that is shown.
struct Window {
    x: RangeInclusive<f64>,
    y: RangeInclusive<f64>,
}

impl Plot {
    /// `at` holds values for the variables of `sides`.
    pub fn new(sides: &[Expr; 2], at: &Counterexample) -> Option<Self> {
        let is_in_angle = |name: &Symbol| {
            let mut parts = sides.iter().flat_map(Expr::descendants);
            parts.any(|it| matches!(it.node(), Node::Call(_, angle) if angle.mentions(name)))
        };
        let mut others = at.point.clone();
        let axis = others.iter().position(|(name, _)| is_in_angle(name));
        let (variable, value) = others.remove(axis.or((!others.is_empty()).then_some(0))?);
        let held = others.iter().map(|(name, value)| {
            format!("{} = {}", to_unicode(&Expr::variable(name)), to_unicode(value))
        });
        Some(Self {
            labels: sides.each_ref().map(|side| shortened(&to_unicode(side), MAX_LABEL)),
            sides: sides.each_ref().map(|side| side.substitute(&others)),
            variable,
            counterexample: approximate(&value, &[])?,
            held: held.collect(),
        })
    }

    pub fn draw(&self, theme: Theme) -> Option<String> {
        let palette = theme.palette();
        let marks = [self.value(0, self.counterexample)?, self.value(1, self.counterexample)?];
        let window = self.window(marks)?;
        let (x, [from, to]) = (window.column(self.counterexample), marks.map(|y| window.row(y)));
        let mut graph = line([x, from], [x, to], palette.ink);
        let (mut legend, mut legend_width) = (String::new(), 0.0_f64);
        for (side, colour) in palette.curves.into_iter().enumerate() {
            let stroke = format!(
                r#"fill="none" stroke="{colour}" stroke-width="1.6" stroke-dasharray="{}""#,
                DASHES[side]
            );
            let y = window.row(marks[side]);
            graph += &format!(r#"<path d="{}" {stroke}/>"#, self.curve(side, &window));
            graph += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.2" fill="{colour}"/>"#);

            let label = &self.labels[side];
            let y = HEIGHT / 2.0 - 10.0 + 20.0 * side as f64;
            legend += &format!(r#"<path d="M{} {y}h18" {stroke}/>"#, WIDTH + 18.0);
            legend += &svg::text(WIDTH + 42.0, y + 4.0, "start", palette.ink, label);
            legend_width = legend_width.max(42.0 + svg::text_width(label));
        }
        if !self.held.is_empty() {
            let note = shortened(&format!("at {}", self.held.join(", ")), MAX_LABEL);
            legend += &svg::text(WIDTH + 42.0, HEIGHT - 4.0, "start", palette.faint, &note);
            legend_width = legend_width.max(42.0 + svg::text_width(&note));
        }
        // The inner `svg` clips curves that run off to a pole.
        let axes = self.axes(&window, &palette);
        let body = format!(r#"{axes}<svg width="{WIDTH}" height="{HEIGHT}">{graph}</svg>{legend}"#);
        Some(svg::document(WIDTH + legend_width, HEIGHT + FONT_SIZE + 2.0, theme, &body))
    }

    fn value(&self, side: usize, x: f64) -> Option<f64> {
        approximate(&self.sides[side], &[(self.variable.clone(), x)]).filter(|y| y.is_finite())
    }

    /// What the variable is at half a turn: 180 if it is written `x^\circ`.
    fn half_turn(&self) -> f64 {
        let counts_degrees = |node: &Node| matches!(node, Node::Degrees(of) if !of.is_constant());
        if self.sides.iter().any(|side| side.any(counts_degrees)) { 180.0 } else { PI }
    }

    /// A turn and a half, less what lies outside the domain, and all but the most extreme values.
    fn window(&self, marks: [f64; 2]) -> Option<Window> {
        let (at, half_turn) = (self.counterexample, self.half_turn());
        let wide = (-half_turn).min(at - 1.0)..=(2.0 * half_turn).max(at + 1.0);
        let is_defined = |&x: &f64| self.value(0, x).and(self.value(1, x)).is_some();
        let defined: Vec<_> = samples(&wide).filter(is_defined).collect();
        let x = padded(defined.first()?.min(at), defined.last()?.max(at), 0.04);

        let values = defined.iter().flat_map(|&x| [self.value(0, x), self.value(1, x)]).flatten();
        let [low, high] = usual_extremes(values.collect());
        let shown = [low, high, marks[0], marks[1]].into_iter();
        let (low, high) = (shown.clone().fold(0.0, f64::min), shown.fold(0.0, f64::max));
        (high - low).is_normal().then(|| Window { x, y: padded(low, high, 0.16) })
    }

    /// The pen lifts where the side has no value, and across a pole or a jump.
    fn curve(&self, side: usize, window: &Window) -> String {
        let mut path = String::new();
        let mut last: Option<f64> = None;
        for x in samples(&window.x) {
            let row = self.value(side, x).map(|y| window.row(y).clamp(-HEIGHT, 2.0 * HEIGHT));
            if let Some(row) = row {
                let is_joined = last.is_some_and(|last| (row - last).abs() < HEIGHT / 2.0);
                let command = if is_joined { 'L' } else { 'M' };
                path += &format!("{command}{:.1} {row:.1}", window.column(x));
            }
            last = row;
        }
        path
    }

    fn axes(&self, window: &Window, palette: &Palette) -> String {
        let (level, origin) = (window.row(0.0), window.column(0.0));
        let mut axes = line([0.0, level], [WIDTH, level], palette.faint);
        if window.x.contains(&0.0) {
            axes += &line([origin, 0.0], [origin, HEIGHT], palette.faint);
        }
        let (unit, labels) = match self.half_turn() {
            _ if window.x.end() - window.x.start() < PI => (1.0, ["−1", "0", "1", "2"]),
            PI => (PI, ["−π", "0", "π", "2π"]),
            degrees => (degrees, ["−180", "0", "180", "360"]),
        };
        for (x, label) in [-unit, 0.0, unit, 2.0 * unit].into_iter().zip(labels) {
            if window.x.contains(&x) {
                let x = window.column(x);
                axes += &line([x, level - 3.0], [x, level + 3.0], palette.faint);
                axes += &svg::text(x, HEIGHT + FONT_SIZE, "middle", palette.faint, label);
            }
        }
        axes
    }
}

impl Window {
    fn column(&self, x: f64) -> f64 {
        WIDTH * (x - self.x.start()) / (self.x.end() - self.x.start())
    }

    fn row(&self, y: f64) -> f64 {
        HEIGHT * (self.y.end() - y) / (self.y.end() - self.y.start())
    }
}

/// The least and the greatest of some values, unless they lie far out, as they do near a pole.
fn usual_extremes(mut values: Vec<f64>) -> [f64; 2] {
    values.sort_by(f64::total_cmp);
    let without = |outliers: usize| [values[outliers], values[values.len() - 1 - outliers]];
    let (all, most) = (without(0), without(values.len() / 6));
    if all[1] - all[0] <= 4.0 * (most[1] - most[0]) { all } else { most }
}

fn samples(range: &RangeInclusive<f64>) -> impl Iterator<Item = f64> + use<> {
    let (start, step) = (*range.start(), (range.end() - range.start()) / SAMPLES as f64);
    (0..=SAMPLES).map(move |index| start + step * index as f64)
}

fn padded(low: f64, high: f64, share: f64) -> RangeInclusive<f64> {
    let margin = if high > low { share * (high - low) } else { 1.0 };
    low - margin..=high + margin
}

fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str) -> String {
    format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}" stroke-width="0.7"/>"#)
}
