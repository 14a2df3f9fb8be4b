//! Confines each declaration to its group: braces, an environment or a formula.

use crate::document::Span;
use crate::document::delimiters::after_escape;
use crate::document::mask::{Mask, Stops};
use crate::document::structure::Declaration;

/// TeX's own limit. Deeper groups confine nothing.
const MAX_GROUP_DEPTH: usize = 255;
const MARKS: Stops = Stops::at(br"{}\$");

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener<'a> {
    Brace(Argument),
    Dollar,
    DoubleDollar,
    /// An environment, or the command that closes the group.
    Named(&'a str),
}

/// What becomes of the text in braces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Argument {
    Grouped,
    /// Run without its braces, as by `\AtBeginDocument`.
    Unwrapped,
    /// Perhaps run without its braces, as by `\ifthenelse`.
    Branch,
}

struct Group<'a> {
    opener: Opener<'a>,
    /// Where in the output its beginning goes, once it holds a declaration.
    slot: Option<(usize, usize)>,
}

struct Scoper<'a> {
    mask: &'a Mask,
    open: Vec<Group<'a>>,
    /// How many of the open groups hold a declaration.
    holding: usize,
    /// The offset at which a brace would open an argument that is no group, and of which kind.
    next_argument: (usize, Argument),
    /// A slot stays empty if its group never closes.
    output: Vec<Option<(Span, Declaration)>>,
}

/// `declarations`, with the beginning and the end of each group that holds any.
pub(super) fn scoped(
    mask: &Mask,
    declarations: Vec<(Span, Declaration)>,
) -> Vec<(Span, Declaration)> {
    let next_argument = (0, Argument::Grouped);
    let mut scoper =
        Scoper { mask, open: Vec::new(), holding: 0, next_argument, output: Vec::new() };
    let mut pending = declarations.into_iter().peekable();
    let mut from = 0;
    while from <= mask.len() && (scoper.holding > 0 || pending.peek().is_some()) {
        let at = mask.next_of(from, &MARKS);
        while let Some((span, declaration)) = pending.next_if(|(span, _)| span.start <= at) {
            scoper.declare(span, declaration);
        }
        from = scoper.step(at);
    }
    scoper.output.into_iter().flatten().collect()
}

impl<'a> Scoper<'a> {
    fn declare(&mut self, span: Span, mut declaration: Declaration) {
        for group in self.open.iter_mut().rev() {
            match (group.opener, &mut declaration) {
                (Opener::Brace(Argument::Branch), Declaration::Definition(definition)) => {
                    definition.make_conditional();
                }
                (Opener::Brace(Argument::Branch | Argument::Unwrapped), _) => {}
                _ => {
                    if group.slot.is_none() {
                        group.slot = Some((self.output.len(), span.start));
                        self.output.push(None);
                        self.holding += 1;
                    }
                    break;
                }
            }
        }
        self.output.push(Some((span, declaration)));
    }

    fn step(&mut self, at: usize) -> usize {
        let innermost = self.open.last().map(|group| group.opener);
        match self.mask.at(at) {
            b'{' => {
                let (expected, argument) = self.next_argument;
                self.push(Opener::Brace(if at == expected { argument } else { Argument::Grouped }));
            }
            b'}' => {
                let closed = self.close(at + 1, |opener| matches!(opener, Opener::Brace(_)));
                if let Some(Opener::Brace(argument)) = closed {
                    self.expect(at + 1, argument);
                }
            }
            b'$' => {
                let is_double = self.mask.at(at + 1) == b'$' && innermost != Some(Opener::Dollar);
                let (opener, end) = if is_double {
                    (Opener::DoubleDollar, at + 2)
                } else {
                    (Opener::Dollar, at + 1)
                };
                if innermost == Some(opener) {
                    self.close(end, |_| true);
                } else {
                    self.push(opener);
                }
                return end;
            }
            b'\\' => return self.command(at),
            _ => {}
        }
        at + 1
    }

    fn command(&mut self, start: usize) -> usize {
        let mask = self.mask;
        let end = mask.skip(start + 1, |byte| byte.is_ascii_alphabetic() || byte == b'@');
        let mut end = end.max(after_escape(mask, start));
        match mask.bytes(start + 1..end) {
            keyword @ (b"begin" | b"end") => {
                let Some(argument) = mask.plain_argument(end) else { return end };
                end = argument.end + 1;
                match mask.text(argument) {
                    "document" => {}
                    name if keyword == b"begin" => self.push(Opener::Named(name)),
                    name => self.close_named(name, end),
                }
            }
            b"begingroup" => self.push(Opener::Named(r"\endgroup")),
            b"bgroup" => self.push(Opener::Named(r"\egroup")),
            b"[" => self.push(Opener::Named(r"\]")),
            b"(" => self.push(Opener::Named(r"\)")),
            b"endgroup" | b"egroup" | b"]" | b")" => self.close_named(mask.text(start..end), end),
            b"iff" => {}
            [b'i' | b'I', b'f', ..] | [b'@', b'i', b'f', ..] => self.expect(end, Argument::Branch),
            [b'A', b't', ..] => self.expect(end, Argument::Unwrapped),
            _ => {}
        }
        end
    }

    fn expect(&mut self, from: usize, argument: Argument) {
        if argument != Argument::Grouped {
            self.next_argument =
                (self.mask.skip(from, |byte| byte.is_ascii_whitespace()), argument);
        }
    }

    fn push(&mut self, opener: Opener<'a>) {
        if self.open.len() < MAX_GROUP_DEPTH {
            self.open.push(Group { opener, slot: None });
        }
    }

    fn close_named(&mut self, name: &str, end: usize) {
        self.close(end, |opener| opener == Opener::Named(name));
    }

    /// Closes the innermost group that `matches`. Those left open inside it are forgotten.
    fn close(&mut self, end: usize, matches: impl Fn(Opener) -> bool) -> Option<Opener<'a>> {
        let index = self.open.iter().rposition(|group| matches(group.opener))?;
        let Group { opener, slot } = self.open[index];
        self.holding -= self.open[index..].iter().filter(|group| group.slot.is_some()).count();
        self.open.truncate(index);
        if let Some((slot, start)) = slot {
            self.output[slot] = Some((start..start, Declaration::BeginGroup));
            self.output.push(Some((end..end, Declaration::EndGroup)));
        }
        Some(opener)
    }
}
