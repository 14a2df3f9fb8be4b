//! Commands that an author defines to open and close a display, such as `\be` and `\ee`.

use crate::document::delimiters;
use crate::document::mask::Mask;
use crate::document::{Layout, Region};

/// The most shorthands of each kind that are kept.
const MAX_SHORTHANDS: usize = 16;

#[derive(Default)]
pub(super) struct Shorthands {
    openings: Vec<String>,
    closings: Vec<String>,
}

impl Shorthands {
    /// Takes note of a definition whose whole body opens or closes a math environment.
    pub fn learn(&mut self, definition: &str) {
        let mut commands = definition.split('\\').skip(2);
        let (Some(head), Some(body), None) = (commands.next(), commands.next(), commands.next())
        else {
            return;
        };
        let Some((command, environment)) = body.trim_end_matches(['}', ' ']).split_once('{') else {
            return;
        };
        let known = match command {
            "begin" => &mut self.openings,
            "end" => &mut self.closings,
            _ => return,
        };
        if delimiters::is_math_environment(environment) && known.len() < MAX_SHORTHANDS {
            known.push(head.trim_end_matches(['{', '}', ' ']).to_owned());
        }
    }

    /// The region that the command at `start` opens.
    pub fn region(
        &self,
        mask: &Mask,
        start: usize,
        interrupts: impl Fn(usize) -> bool,
    ) -> Option<Region> {
        let is_one_of = |names: &[String], at| {
            names.iter().any(|name| name == mask.text(mask.command_name(at)))
        };
        if !is_one_of(&self.openings, start) {
            return None;
        }
        let body = mask.command_name(start).end;
        let is_delimiter = |at| is_one_of(&self.openings, at) || is_one_of(&self.closings, at);
        let close = delimiters::next_command(mask, body, is_delimiter, interrupts)?;
        let outer = start..mask.command_name(close).end;
        is_one_of(&self.closings, close).then(|| Region::new(outer, body..close, Layout::Display))
    }
}
