//! Checks each step of a worked solution: that no solution is lost, and none is made up.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::checker::{DocumentChecker, Judged};
use super::memo::Query;
use super::trial::uses;
use super::{Claim, Code, Equality, Finding, Fix, Judgement, Outcome};
use crate::budget::Budget;
use crate::context::{Binding, Join, Line, Word, lines, says};
use crate::decide::Counterexample;
use crate::expr::{Assumption, Expr, Node, Relation, Symbol};
use crate::goal::solutions::{self, Arrow, Equation, Mismatch, Overlap, StepVerdict, StepWitness};
use crate::goal::{self, Kind};
use crate::notation::to_unicode;

/// How many lines on either side may belong to other cases of the same solution.
const CASES: usize = 8;
/// The work for one step. Most pairs of neighbouring equations are no step at all.
const ALLOWANCE: u64 = Budget::STANDARD / 20;

#[derive(PartialEq, Eq, Hash)]
struct Step {
    above: Vec<Equation>,
    arrow: Arrow,
    below: Vec<Equation>,
    assumptions: Vec<Assumption>,
}

impl Query for Step {
    type Answer = StepVerdict;

    fn answer(&self, budget: &Budget) -> StepVerdict {
        let Self { above, arrow, below, assumptions } = self;
        budget.share(ALLOWANCE, |share| solutions::judge(above, *arrow, below, assumptions, share))
    }
}

struct Solution<'a> {
    checker: &'a DocumentChecker<'a>,
    lines: Vec<Line>,
}

/// A record for each step that is right or wrong, unless its lower line was proved as it stands.
/// `made` are the records of `judged`.
pub(super) fn steps<'a>(
    checker: &'a DocumentChecker<'a>,
    judged: &[Judged],
    made: &[Equality],
) -> Vec<Equality> {
    let of_chain = |chain: usize| {
        judged[judged.partition_point(|one| one.chain < chain)..]
            .iter()
            .take_while(move |one| one.chain == chain)
    };
    let all_hold = |chain, test: &dyn Fn(&Judged) -> bool| {
        of_chain(chain).next().is_some()
            && of_chain(chain).all(|one| one.judgement.outcome.holds() && test(one))
    };
    let is_claimed = |chain| {
        let first = judged.partition_point(|one| one.chain < chain);
        made[first..].iter().take(of_chain(chain).count()).any(|it| it.finding.is_some())
    };
    let lines = lines(checker.document, &checker.chains, |chain| {
        is_claimed(chain) || all_hold(chain, &|one| one.uses.is_empty())
    });
    let solution = Solution { checker, lines };
    let mut records = Vec::new();
    let mut follows_right_step = false;
    for (index, pair) in solution.lines.windows(2).enumerate() {
        let is_checked = |line: &Line| checker.chains[line.chains.start].is_checked;
        let is_step = pair[1].join.is_some()
            && pair.iter().any(is_checked)
            && shares_unknown(&pair[0], &pair[1]);
        if is_step && pair[1].chains.clone().all(|chain| all_hold(chain, &|_| true)) {
            follows_right_step = true;
            continue;
        }
        let record = is_step.then(|| solution.judge(index + 1, follows_right_step)).flatten();
        follows_right_step = record.as_ref().is_some_and(Equality::holds);
        records.extend(record);
    }
    records
}

impl Solution<'_> {
    /// The step that leads to the line at `index`.
    fn judge(&self, index: usize, follows_right_step: bool) -> Option<Equality> {
        let (above, below) = (&self.lines[index - 1], &self.lines[index]);
        let ranges =
            self.checker.ranges(below.chains.end - 1, &(&letters(above) | &letters(below)));
        let facts: Vec<_> = ranges.iter().flat_map(Binding::assumptions).collect();
        let bare = self.ask(above, below, &[])?;
        let in_range = if *bare == StepVerdict::Proved || facts.is_empty() {
            bare.clone()
        } else {
            self.ask(above, below, &facts)?
        };
        let (outcome, message) = match (&*bare, &*in_range) {
            (_, StepVerdict::Proved) => {
                (Outcome::Proved, "no solution of the line above is lost".to_owned())
            }
            (StepVerdict::Refuted(mismatch), _) => {
                let (witness, fault) =
                    self.fault(index, mismatch, follows_right_step, facts.is_empty())?;
                let value = |(letter, value): &(Symbol, Expr)| {
                    format!(
                        "{} {} {}",
                        to_unicode(&Expr::variable(letter)),
                        if witness.is_exact { "=" } else { "≈" },
                        to_unicode(value)
                    )
                };
                let point = witness.point.iter().map(value).collect::<Vec<_>>().join(", ");
                (
                    Outcome::Refuted(Counterexample { point: witness.point.clone() }),
                    format!("{point} {fault}"),
                )
            }
            _ => return None,
        };
        let is_wrong = outcome.is_refuted();
        let finding = is_wrong.then(|| self.finding(above, below, &message)).flatten();
        let [left, right] = below.alternatives[0].clone();
        let (kind, relation, remark) = (Kind::Solutions, Relation::Equal, Some(message));
        let is_ranged = *bare != *in_range && !is_wrong;
        let assumptions = if is_ranged { facts } else { Vec::new() };
        let judgement = Judgement {
            outcome,
            kind,
            left,
            right,
            relation,
            assumptions,
            readings: Vec::new(),
            compared: None,
            remark,
        };
        Some(Equality {
            span: above.span.start..below.span.end,
            judgement: Arc::new(judgement),
            claim: is_wrong
                .then_some(Claim { is_claimed: true, reason: "it is drawn from the line above" }),
            finding,
            grounds: None,
            uses: uses(ranges.iter().filter(|_| is_ranged)),
        })
    }

    fn ask(&self, above: &Line, below: &Line, facts: &[Assumption]) -> Option<Arc<StepVerdict>> {
        let givens = self.checker.scopes.at(below.span.start).assuming(facts);
        let meant = |line: &Line| {
            let side =
                |side: &Expr| if givens.in_degrees { goal::in_degrees(side) } else { side.clone() };
            line.alternatives.iter().map(|sides| sides.each_ref().map(side)).collect()
        };
        // Squaring may add solutions, but a value that is stated as one must be one.
        let is_exact = below.join == Some(Join::Equivalent)
            || solutions::states_solutions(&below.alternatives);
        let arrow = if is_exact { Arrow::Equivalent } else { Arrow::Implies };
        let assumptions = givens.assumptions.to_vec();
        self.checker.queries.ask(Step {
            above: meant(above),
            arrow,
            below: meant(below),
            assumptions,
        })
    }

    /// The witness and the words for a mismatch that is a mistake. Most are not: a line may keep to
    /// one case, give one solution of many, or be another exercise.
    fn fault<'m>(
        &self,
        index: usize,
        mismatch: &'m Mismatch,
        follows_right_step: bool,
        is_unbounded: bool,
    ) -> Option<(&'m StepWitness, &'static str)> {
        const LOST: &str = "solves the line above, and is lost here";
        const SPURIOUS: &str = "does not solve the line above";
        let (above, below) = (&self.lines[index - 1], &self.lines[index]);
        let states_values = solutions::states_solutions(&below.alternatives);
        let is_stacked = below.join == Some(Join::Stacked);
        let restates_value = solutions::states_solutions(&above.alternatives);
        let has_decimal = [above, below]
            .iter()
            .flat_map(|it| it.alternatives.as_flattened())
            .any(goal::has_decimal);
        if mismatch.overlap == Overlap::Rounded
            || letters(above).len() != 1
            || restates_value
            || (has_decimal && !states_values)
        {
            return None;
        }
        let is_tied =
            !is_stacked || follows_right_step || (states_values && self.is_to_solve(index));
        match (&mismatch.lost, &mismatch.spurious) {
            (_, Some(spurious)) if states_values => {
                let earlier = self.others(index, false).any(|line| solves(spurious, line));
                let is_in_degrees = solves(&in_degrees(spurious), above);
                (is_tied && !earlier && !is_in_degrees).then_some((spurious, SPURIOUS))
            }
            (Some(lost), _) if mismatch.overlap == Overlap::Disjoint => {
                let is_other_case =
                    self.others(index, false).any(|it| self.follows_from(it, below));
                (is_tied && !is_other_case).then_some((lost, LOST))
            }
            (Some(lost), None) => {
                let is_general = !states_values || letters(below).len() > 1;
                let is_dealt_with = self.others(index, true).any(|line| solves(lost, line))
                    || self.is_excluded(index, lost);
                (is_general && is_unbounded && self.is_to_solve(index) && !is_dealt_with)
                    .then_some((lost, LOST))
            }
            _ => None,
        }
    }

    /// The lines after the step to `index`, or those before it, in the same exercise.
    fn others(&self, index: usize, is_later: bool) -> impl Iterator<Item = &Line> {
        let subject = |line: &Line| self.checker.environment.subject_start(line.chains.start);
        let own = subject(&self.lines[index]);
        let range = match is_later {
            true => index + 1..self.lines.len().min(index + 1 + CASES),
            false => index.saturating_sub(1 + CASES)..index - 1,
        };
        self.lines[range].iter().filter(move |line| subject(line) == own)
    }

    /// Whether every solution of `below` solves `line`.
    fn follows_from(&self, line: &Line, below: &Line) -> bool {
        shares_unknown(line, below) && {
            let (above, below) = (below.alternatives.clone(), line.alternatives.clone());
            let step = Step { above, arrow: Arrow::Implies, below, assumptions: Vec::new() };
            self.checker.queries.ask(step).is_none_or(|verdict| *verdict == StepVerdict::Proved)
        }
    }

    /// Whether the text before the step sets the lost solution aside, as a case of its own.
    fn is_excluded(&self, index: usize, lost: &StepWitness) -> bool {
        let is_case = |line: &&Line| !self.follows_from(line, &self.lines[index]);
        self.others(index, false).filter(is_case).any(|line| solves(lost, line))
    }

    /// Whether the text asks for every solution of the equation that the step descends from.
    fn is_to_solve(&self, index: usize) -> bool {
        let first =
            self.lines[..index].iter().rfind(|line| line.join.is_none()).unwrap_or(&self.lines[0]);
        let document = self.checker.document;
        let around = document.surroundings(self.checker.chains[first.chains.start].first().region);
        let sentence = around.start()..around.after.end;
        [sentence]
            .iter()
            .chain(around.background.first())
            .any(|span| says(document, span, Word::Solve))
    }

    fn finding(&self, above: &Line, below: &Line, why: &str) -> Option<Finding> {
        let checker = self.checker;
        let [lower, upper] = [below, above].map(|line| &checker.chains[line.chains.start]);
        // A comment speaks of the next formula that is checked, and `x = 3` is not.
        let marked = if lower.is_checked { lower } else { upper }.last();
        if checker.scopes.is_silenced(marked.span().start)
            || checker.scopes.is_silenced(lower.last().span().start)
            || checker.document.is_option(lower.last().region)
        {
            return None;
        }
        let (span, message) = (above.span.start..below.span.end, format!("wrong solution: {why}"));
        let mut finding = Finding::remark(Code::WrongSolution, &span, message, checker.settings)?;
        finding.focus = below.span.clone();
        let (at, text) = checker.document.comment_before(marked.region, "ignore");
        finding.ignore =
            Some(Fix { title: "Ignore this formula".into(), span: at..at, text, is_safe: false });
        Some(finding)
    }
}

fn letters(line: &Line) -> BTreeSet<Symbol> {
    line.alternatives.as_flattened().iter().flat_map(Expr::variables).collect()
}

/// Whether the lower line has the letters of the upper, and at most one more to count periods.
fn shares_unknown(above: &Line, below: &Line) -> bool {
    let (above, below) = (letters(above), letters(below));
    above.is_subset(&below) && below.len() <= above.len() + 1
}

/// The same values, taken for degrees without the sign.
fn in_degrees(witness: &StepWitness) -> StepWitness {
    let marked =
        |(letter, value): &(Symbol, Expr)| (letter.clone(), Node::Degrees(value.clone()).into());
    StepWitness { point: witness.point.iter().map(marked).collect(), is_exact: witness.is_exact }
}

/// Whether `witness` seems to solve `line`, for some count of periods if it has one.
fn solves(witness: &StepWitness, line: &Line) -> bool {
    let has_unknown =
        witness.point.first().is_some_and(|(unknown, _)| letters(line).contains(unknown));
    has_unknown
        && line.alternatives.iter().any(|sides| {
            let sides = sides.each_ref().map(|side| side.substitute(&witness.point));
            let counts =
                Vec::from_iter(sides.iter().flat_map(Expr::variables).map(Assumption::Integer));
            goal::may_hold_somewhere(sides.each_ref(), &counts)
        })
}
