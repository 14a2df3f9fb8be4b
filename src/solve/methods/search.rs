//! A best-first search for the identities that lead to a form with a direct method.

use rustc_hash::FxHashSet;

use super::MoveAttempt;
use super::rewriting::{Rewritten, ideas};
use crate::expr::Expr;
use crate::rewrite::Identity;
use crate::solve::Unsolved;
use crate::solve::moves::{SolvingMove, Subproblem};
use crate::solve::terms::{Polynomial, Terms};

const MAX_IDENTITIES: usize = 4;
const MAX_FORMS: usize = 60;
const MAX_WORK: u64 = 100_000;
/// No student would rewrite a longer or higher polynomial by hand.
const MAX_TERMS: usize = 16;
const MAX_DEGREE: u32 = 10;
/// What a line of working costs a reader, where a basic equation that is left costs 1.
const STEP_COST: usize = 1;
/// What each term costs in an equation that is left with several functions.
const TERM_COST: usize = 2;
const DETOUR_COST: usize = 6;

/// Of two ways that cost the same, the one with the earlier identity is taken.
const IDENTITIES: [Identity; 9] = [
    Identity::Pythagoras,
    Identity::MultipleAngle,
    Identity::SumToProduct,
    Identity::CotangentsToTangents,
    Identity::SinesAndCosines,
    Identity::DoubleAngle,
    Identity::PowerReduction,
    Identity::ProductToSum,
    Identity::AngleSum,
];

/// An equation that has no direct method yet.
struct OpenEquation {
    equation: Rewritten,
    identities: usize,
    /// What the way through it may cost.
    estimate: usize,
}

impl Terms<'_> {
    pub(super) fn search(&self, polynomial: &Polynomial) -> MoveAttempt {
        if !is_manageable(polynomial) {
            return Ok(None);
        }
        if self.kernels(polynomial).len() > 1 {
            return self.cheapest_way(polynomial.into());
        }
        // A polynomial in one function gains from an identity only if it is a multiple angle.
        let Some(next) = self.with_identity(&polynomial.into(), Identity::PowerReduction)?.pop()
        else {
            return Ok(None);
        };
        Ok(self.direct(&next.polynomial)?.map(|found| found.after(next.steps)))
    }

    fn cheapest_way(&self, start: Rewritten) -> MoveAttempt {
        // Most of the budget is kept for the polynomial form, which always applies.
        let reserve =
            self.budget.remaining().saturating_sub(MAX_WORK).max(self.budget.remaining() / 2);
        let (provisos, angles) = (self.provisos().len(), self.angles(&start.polynomial));
        let mut seen = FxHashSet::from_iter([start.polynomial.clone()]);
        let mut open = vec![OpenEquation { equation: start, identities: 0, estimate: 0 }];
        let mut best: Option<(usize, SolvingMove)> = None;
        while let Some(index) = (0..open.len()).min_by_key(|&index| open[index].estimate) {
            let OpenEquation { equation, identities, .. } = open.remove(index);
            // Every further try at a direct method could add a proviso that the answer does not need.
            if self.budget.remaining() <= reserve
                || best.is_some() && self.provisos().len() > provisos
            {
                break;
            }
            let least_cost = STEP_COST * (ideas(&equation.steps) + 1) + 1;
            if best.as_ref().is_some_and(|(cost, _)| *cost <= least_cost) {
                continue;
            }
            for next in self.rewritings(&equation)? {
                if !is_manageable(&next.polynomial) || !seen.insert(next.polynomial.clone()) {
                    continue;
                }
                let detour = self.detour_cost(&next.polynomial, &angles)?;
                if let Some(found) = self.direct(&next.polynomial)? {
                    let found = found.after(next.steps);
                    let cost = self.move_cost(&found)? + detour;
                    if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                        best = Some((cost, found));
                    }
                } else if identities + 1 < MAX_IDENTITIES && seen.len() < MAX_FORMS {
                    let estimate = STEP_COST * ideas(&next.steps)
                        + self.equation_cost(&next.polynomial)?
                        + detour;
                    open.push(OpenEquation {
                        equation: next,
                        identities: identities + 1,
                        estimate,
                    });
                }
            }
        }
        Ok(best.map(|(_, found)| found))
    }

    fn rewritings(&self, equation: &Rewritten) -> Result<Vec<Rewritten>, Unsolved> {
        let mut results = self.auxiliary_angles(equation)?;
        for identity in IDENTITIES {
            results.extend(self.with_identity(equation, identity)?);
        }
        if let Some(pair) = self.sole_pair(&equation.polynomial)
            && let Some(raised) = self.homogenised(&equation.polynomial, &pair)?
        {
            let rule = "make homogeneous by the Pythagorean identity";
            results.push(self.rewritten(equation, rule, self.expr(&raised)?)?);
        }
        Ok(results)
    }

    /// An estimate of the work that a reader has with a move and with the equations that it leaves.
    fn move_cost(&self, next: &SolvingMove) -> Result<usize, Unsolved> {
        let mut cost = STEP_COST * ideas(&next.lead);
        for branch in &next.branches {
            cost += match &branch.task {
                Subproblem::Equation(left, _) => self.equation_cost(&self.fraction(left)?.above)?,
                Subproblem::Congruence(_) => 1,
            };
        }
        Ok(cost)
    }

    fn equation_cost(&self, polynomial: &Polynomial) -> Result<usize, Unsolved> {
        if let [kernel] = self.kernels(polynomial)[..] {
            return Ok((polynomial.degree_in(kernel) as usize).pow(2));
        }
        let degrees = self.collected(polynomial)?.into_keys().map(|term| term.degree());
        Ok(degrees.map(|degree| TERM_COST * degree.max(1) as usize).sum())
    }

    /// What it costs to have left the question's `angles` for halves of them, or for a phase that is
    /// an inverse function.
    fn detour_cost(&self, polynomial: &Polynomial, angles: &[Expr]) -> Result<usize, Unsolved> {
        for angle in self.angles(polynomial).iter().filter(|angle| !angles.contains(angle)) {
            let mut is_whole = false;
            for own in angles {
                is_whole |= self.multiple(angle, own)?.is_none_or(|multiple| multiple.is_integer());
            }
            if !is_whole || angle.has_trigonometry() {
                return Ok(DETOUR_COST);
            }
        }
        Ok(0)
    }

    fn angles(&self, polynomial: &Polynomial) -> Vec<Expr> {
        self.trig_kernels(polynomial).into_iter().map(|call| call.angle).collect()
    }
}

fn is_manageable(polynomial: &Polynomial) -> bool {
    polynomial.terms().len() <= MAX_TERMS
        && polynomial.terms().all(|(monomial, _)| monomial.degree() <= MAX_DEGREE)
}
