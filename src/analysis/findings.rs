//! From judged steps to their records: whether each is a claim, and what to tell the author.

use super::candidate::{Candidate, Weighed};
use super::checker::{DocumentChecker, Judged};
use super::{Equality, claim};
use crate::goal::Kind;

/// One record for each of `judged`, in the same order.
pub(super) fn equalities(checker: &DocumentChecker, judged: &[Judged]) -> Vec<Equality> {
    let mut earlier = Vec::with_capacity(judged.len());
    let record = |one: &Judged| {
        let (span, judgement, uses) = (one.step.span(), one.judgement.clone(), one.uses.clone());
        let mut equality =
            Equality { span, judgement, claim: None, grounds: None, finding: None, uses };
        let is_open = !one.judgement.outcome.holds() && one.judgement.kind != Kind::Inequality;
        let candidate = (is_open && !checker.queries.is_cancelled())
            .then(|| Candidate::new(checker, judged, &earlier));
        let weighed = candidate.flatten().map(|candidate| {
            let (claim, grounds) = claim::weigh(&candidate);
            (equality.claim, equality.grounds) = (Some(claim), grounds);
            equality.finding = candidate.finding(claim);
            Weighed { profile: candidate.profile, is_claimed: claim.is_claimed }
        });
        earlier.push(weighed);
        equality
    };
    judged.iter().map(record).collect()
}
