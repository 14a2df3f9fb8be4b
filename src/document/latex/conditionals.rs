//! TeX's conditionals. Only those that are constant are followed: an author flips the others,
//! so both their branches are checked.

use crate::document::Span;
use crate::document::delimiters::after_escape;
use crate::document::mask::Mask;

#[derive(Default)]
pub(super) struct Conditionals {
    /// For each that is open, whether TeX is known to be in the branch that it takes.
    open: Vec<bool>,
    unknown: usize,
    /// A search for `\fi` has failed, and another would cost as much.
    lacks_fi: bool,
}

impl Conditionals {
    /// Whether TeX might skip what stands here.
    pub fn is_in_doubt(&self) -> bool {
        self.unknown > 0
    }

    /// Takes in a command that may belong to a conditional, and erases any branch that it makes
    /// dead. Returns where to go on.
    pub fn command(&mut self, mask: &mut Mask, command: Span) -> usize {
        let is_zero =
            mask.at(command.end) == b'0' && mask.at(command.end + 1).is_ascii_whitespace();
        let end = match mask.text(command.clone()) {
            r"\iffalse" => self.dead_branch_end(mask, command.end),
            r"\if" if is_zero => self.dead_branch_end(mask, command.end),
            r"\iftrue" => {
                self.open.push(true);
                Some(command.end)
            }
            r"\else" if self.open.pop_if(|is_known| *is_known).is_some() => {
                self.dead_branch_end(mask, command.end)
            }
            r"\fi" => {
                let is_known = self.open.pop();
                self.unknown -= usize::from(is_known == Some(false));
                (is_known == Some(true)).then_some(command.end)
            }
            _ if opens_conditional(mask, &command) => {
                self.open.push(false);
                self.unknown += 1;
                None
            }
            _ => None,
        };
        end.inspect(|&end| mask.erase(command.start..end)).unwrap_or(command.end)
    }

    /// The offset after the `\else` or `\fi` that ends the branch.
    fn dead_branch_end(&mut self, mask: &Mask, mut from: usize) -> Option<usize> {
        let mut depth = 0_usize;
        while !self.lacks_fi
            && let Some(found) = memchr::memchr2(b'%', b'\\', mask.rest(from))
        {
            let at = from + found;
            if mask.at(at) == b'%' {
                from = mask.line_end(at);
                continue;
            }
            let command = mask.command(at);
            from = command.end.max(after_escape(mask, at));
            match mask.text(command.clone()) {
                r"\fi" if depth == 0 => return Some(from),
                r"\fi" => depth -= 1,
                r"\else" if depth == 0 => {
                    self.open.push(true);
                    return Some(from);
                }
                r"\newif" => from = after_new_conditional(mask, from),
                _ => depth += usize::from(opens_conditional(mask, &command)),
            }
        }
        self.lacks_fi = true;
        None
    }
}

/// The offset past the backslash of the name after `\newif`, which opens no conditional there.
pub(super) fn after_new_conditional(mask: &Mask, from: usize) -> usize {
    let name = mask.skip_spaces(from);
    name + usize::from(mask.has(name, r"\if"))
}

/// `\ifthenelse` and its kin take their branches as arguments, and have no `\fi`.
fn opens_conditional(mask: &Mask, command: &Span) -> bool {
    let name = mask.text(command.clone());
    name.starts_with(r"\if")
        && !matches!(name, r"\iff" | r"\ifthenelse")
        && mask.at(command.end) != b'{'
}
