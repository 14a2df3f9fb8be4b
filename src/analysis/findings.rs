//! From judged steps to their records: whether each is a claim, and what to tell the author.

use std::sync::Arc;

use super::candidate::{Candidate, Weighed};
use super::checker::{DocumentChecker, Judged};
use super::repair::{Nearness, Repairs, completion};
use super::wording::ProseReader;
use super::{Equality, Finding, claim, ranges, report};

/// From this many findings on, a document may have more of them than its author made mistakes.
const MANY_FINDINGS: usize = 6;

/// The repairs that were found for some records, by the index of each.
pub(super) type Searched = Vec<(usize, Arc<Repairs>)>;

/// One record for each of `judged`, in the same order.
pub(super) fn equalities(
    checker: &DocumentChecker,
    judged: &[Judged],
) -> (Vec<Equality>, Searched) {
    let mut equalities = Vec::with_capacity(judged.len());
    let mut earlier = Vec::with_capacity(judged.len());
    let mut searched = Vec::new();
    let prose = ProseReader::new(checker);
    for (index, one) in judged.iter().enumerate() {
        let (span, judgement, uses) = (one.step.span(), one.judgement.clone(), one.uses.clone());
        let mut equality =
            Equality { span, judgement, claim: None, grounds: None, finding: None, uses };
        let candidate = (!equality.holds() && !checker.queries.is_cancelled())
            .then(|| Candidate::new(checker, &prose, judged, &earlier));
        let weighed = candidate.flatten().map(|candidate| {
            let (claim, grounds) = claim::weigh(&candidate);
            (equality.claim, equality.grounds) = (Some(claim), grounds);
            equality.finding = candidate.finding(claim);
            let is_relevant = equality.finding.is_some() || claim == claim::excused_by_habit().0;
            let repairs = (is_relevant && candidate.is_false() && !candidate.is_marked())
                .then(|| candidate.repairs());
            searched.extend(repairs.flatten().map(|repairs| (index, repairs)));
            Weighed { profile: candidate.profile, is_claimed: claim.is_claimed }
        });
        earlier.push(weighed);
        equalities.push(equality);
    }
    excuse_runs(&mut equalities, checker, judged);
    (equalities, searched)
}

/// A notation that makes one formula true is the author's, and may explain any other. And where
/// most claims fail, those that no small edit mends are likelier misread than wrong.
pub(super) fn excuse_habits(equalities: &mut [Equality], searched: &[(usize, Arc<Repairs>)]) {
    let mut habits = Vec::from_iter(searched.iter().filter_map(|(_, it)| it.true_by_habit));
    habits.dedup();
    let confirmed = equalities.iter().filter(|it| it.holds()).count();
    let is_misread = searched.len() >= MANY_FINDINGS.max(confirmed);
    for (index, repairs) in searched {
        let is_far = repairs.nearness != Some(Nearness::Small);
        if (is_misread && is_far) || repairs.habits.iter().any(|habit| habits.contains(habit)) {
            excuse(&mut equalities[*index]);
        }
    }
}

/// Where every line of a table fails there is one cause, such as a label that was read as a factor.
/// So only the first line is flagged.
fn excuse_runs(equalities: &mut [Equality], checker: &DocumentChecker, judged: &[Judged]) {
    let is_failed_line = |index: &usize| {
        equalities[*index].finding.is_some()
            && checker.chains[judged[*index].chain].links.len() == 1
            && !checker.scopes.is_identity(judged[*index].step.right.span().start)
    };
    let lines = Vec::from_iter((0..judged.len()).filter(is_failed_line));
    let is_next = |&one: &usize, &other: &usize| {
        other == one + 1 && judged[one].step.right.region == judged[other].step.right.region
    };
    let runs = lines.chunk_by(is_next).filter(|run| run.len() >= MANY_FINDINGS);
    runs.flat_map(|run| &run[1..]).for_each(|&index| excuse(&mut equalities[index]));
}

fn excuse(equality: &mut Equality) {
    let (claim, grounds) = claim::excused_by_habit();
    (equality.claim, equality.grounds, equality.finding) = (Some(claim), grounds, None);
}

/// The findings that belong to no judged step.
pub(super) fn remarks(checker: &DocumentChecker) -> Vec<Finding> {
    [malformed(checker), ranges::empty_ranges(checker), checker.oversized()].concat()
}

/// The claims that cannot be read as typed, and that one small edit makes proved identities.
fn malformed(checker: &DocumentChecker) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    for step in checker.unread_steps().map(|(chain, link)| checker.chains[chain].step(link)) {
        let Some(fix) = step.kind.is_equality().then(|| completion(checker, step)).flatten() else {
            continue;
        };
        // A member in the middle of a chain belongs to two steps.
        let is_new = findings.last().is_none_or(|last| last.fixes[0].span != fix.span);
        if is_new && claim::is_offered(checker, step) {
            findings.extend(report::malformed(checker, step, fix));
        }
    }
    findings
}
