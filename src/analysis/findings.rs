//! From judged steps to their records: whether each is a claim, and what to tell the author.

use super::Equality;
use super::checker::{DocumentChecker, Judged};
use super::claim::Candidate;
use crate::goal::Kind;

/// One record for each of `judged`, in the same order.
pub(super) fn equalities(checker: &DocumentChecker, judged: &[Judged]) -> Vec<Equality> {
    let mut equalities: Vec<Equality> = Vec::with_capacity(judged.len());
    for one in judged {
        let is_open = !one.judgement.outcome.holds() && one.judgement.kind != Kind::Inequality;
        let candidate = (is_open && !checker.queries.is_cancelled())
            .then(|| Candidate::new(checker, judged, &equalities));
        let weighed = candidate.map(|candidate| (candidate.weigh(), candidate));
        let finding = weighed.as_ref().and_then(|(claim, candidate)| candidate.finding(*claim));
        let claim = weighed.map(|(claim, _)| claim);
        let (span, judgement) = (one.step.span(), one.judgement.clone());
        equalities.push(Equality { span, judgement, claim, finding, uses: one.uses.clone() });
    }
    equalities
}
