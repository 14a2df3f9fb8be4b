//! Which of the repairs of a step the author most likely meant, by the lines before and after it.

use std::cmp::Reverse;

use super::Repair;
use super::search::sorted;
use crate::analysis::Fix;
use crate::analysis::candidate::Candidate;
use crate::analysis::chain::shifted;
use crate::analysis::cursor::shortened;
use crate::notation::to_unicode;

const MAX_FIXES: usize = 3;
/// How many steps on either side are searched for the text of a repair.
const NEARBY_STEPS: usize = 4;
/// How many characters on either side of an edit must recur with it.
const ECHO_MARGIN: usize = 7;
/// From this rarity on, a repair comes after all others, on whichever side they are.
const FAR_FETCHED: u8 = 6;
const RESULT_LENGTH: usize = 60;

impl Candidate<'_> {
    /// The repairs that do the most for the neighbouring steps, or else the right value.
    pub(in crate::analysis) fn fixes(&self) -> Vec<Fix> {
        let found = self.repairs();
        let repairs = found.as_ref().map_or(&[][..], |found| &found.repairs);
        let best = repairs.iter().map(|repair| self.gain(repair)).max();
        let mut chosen = Vec::from_iter(repairs.iter().filter(|it| Some(self.gain(it)) == best));
        if chosen.len() > 1 {
            let nearby = self.nearby_text();
            chosen.sort_by_cached_key(|it| {
                (it.rarity >= FAR_FETCHED, Reverse(it.side), !self.recurs(it, &nearby), it.rarity)
            });
        }
        // For a wrong value, the right one is a likelier fix than another function or angle.
        let is_value = self.profile.shape.is_value() && !self.sides()[1].has_trigonometry();
        let correction =
            (chosen.is_empty() || (is_value && best <= Some(0))).then(|| self.correction());
        let correction = correction.flatten();
        let small_edits = distinct(chosen.clone()).len();
        if let Some(correction) = correction.as_deref().and_then(Option::as_ref) {
            chosen.insert(
                chosen.iter().take_while(|it| it.side >= correction.side).count(),
                correction,
            );
        }
        let chosen = distinct(chosen);
        let is_safe = small_edits == 1 && chosen.len() == 1;
        let mut fixes: Vec<Fix> = Vec::new();
        for (index, repair) in chosen.iter().enumerate().take(MAX_FIXES) {
            let (title, text) = (title_after(repair, &chosen[..index]), repair.text.clone());
            let span = shifted(&repair.span, self.spans()[repair.side].start);
            if fixes.iter().all(|other| other.title != title) {
                fixes.push(Fix { title, span, text, is_safe });
            }
        }
        fixes
    }

    /// The most that any repair does for a neighbouring step; see [`Self::gain`].
    pub(in crate::analysis) fn best_gain(&self) -> Option<i32> {
        self.repairs()?.repairs.iter().map(|repair| self.gain(repair)).max()
    }

    /// Whether the same sentence also states it with one of its repairs made, as an erratum does.
    pub(in crate::analysis) fn is_corrected_within(
        &self,
        sentence: &std::ops::Range<usize>,
    ) -> bool {
        let (Some(found), written) = (self.repairs(), self.own.question.likeliest()) else {
            return false;
        };
        let own = self.own.step.span();
        let mut others = self.steps_around(1).filter(|other| {
            let span = other.step.span();
            let gap = own.end.min(span.end)..own.start.max(span.start);
            sentence.contains(&span.start)
                && gap.start < gap.end
                && self.checker.document.has_words(&gap)
        });
        others.any(|other| {
            let [left, right] = other.question.likeliest();
            let gives = |it: &Repair| it.side == 1 && it.member.reading.as_ref() == Ok(right);
            left == written[0] && found.repairs.iter().any(gives)
        })
    }

    /// 1 if a repair also mends the step on its side, −1 if it breaks it.
    fn gain(&self, repair: &Repair) -> i32 {
        let gain = self.neighbouring_steps()[repair.side].and_then(|other| {
            let after =
                self.checker.ask(&other.question.with_side(1 - repair.side, &repair.member)?)?;
            Some(i32::from(after.outcome.holds()) - i32::from(other.judgement.outcome.holds()))
        });
        gain.unwrap_or(0)
    }

    fn nearby_text(&self) -> String {
        let steps = self.steps_around(NEARBY_STEPS).map(|other| other.step.span());
        steps.flat_map(|span| significant(self.checker.document.source(&span))).collect()
    }

    /// Whether the edited text, with a little on either side, stands in `nearby`.
    fn recurs(&self, repair: &Repair, nearby: &str) -> bool {
        let source = self.checker.document.source(&self.spans()[repair.side]);
        let before =
            Vec::from_iter(significant(&source[..repair.span.start]).rev().take(ECHO_MARGIN));
        let after = significant(&source[repair.span.end..]).take(ECHO_MARGIN);
        let edited = before.into_iter().rev().chain(significant(&repair.text)).chain(after);
        let edited = String::from_iter(edited);
        edited.len() > ECHO_MARGIN && nearby.contains(&edited)
    }
}

fn significant(source: &str) -> impl DoubleEndedIterator<Item = char> {
    source.chars().filter(|letter| !letter.is_whitespace() && !"{}&".contains(*letter))
}

/// The first of each set of repairs that give the same side, but for its order.
fn distinct(mut repairs: Vec<&Repair>) -> Vec<&Repair> {
    let mut seen = std::collections::BTreeSet::new();
    repairs.retain(|it| seen.insert((it.side, it.member.readings().next().map(sorted))));
    repairs
}

/// A title that is taken also says what the side becomes.
fn title_after(repair: &Repair, earlier: &[&Repair]) -> String {
    let is_shared = earlier.iter().any(|other| other.title == repair.title);
    match repair.member.readings().next().filter(|_| is_shared) {
        Some(side) => format!("{}: {}", repair.title, shortened(&to_unicode(side), RESULT_LENGTH)),
        None => repair.title.clone(),
    }
}
