//! A breadth-first search for the fewest identities that lead to a form with a direct method.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Attempt;
use super::identities::Rewriting;
use crate::solve::moves::{Move, Task};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{Step, Unsolved};

const MAX_IDENTITIES: usize = 4;
const MAX_FORMS: usize = 40;
const MAX_WORK: u64 = 100_000;
const FEW_TERMS: usize = 4;
/// No student would rewrite a longer or higher polynomial by hand.
const MAX_TERMS: usize = 16;
const HIGHEST_DEGREE: u32 = 10;

/// An equation `polynomial = 0`, and the steps that led to it.
#[derive(Clone)]
pub struct Form {
    pub polynomial: Polynomial,
    pub steps: Vec<Step>,
}

impl Terms<'_> {
    pub(super) fn search(&self, polynomial: &Polynomial) -> Attempt {
        let start = Form { polynomial: polynomial.clone(), steps: Vec::new() };
        if !is_manageable(polynomial) {
            return Ok(None);
        }
        if self.kernels(polynomial).len() > 1 {
            return self.breadth_first(start);
        }
        // A polynomial in one function gains from an identity only if it is a multiple angle.
        let Some(rewriting) = self.product_to_sum(polynomial)?.pop() else { return Ok(None) };
        let next = self.rewritten(&start, rewriting)?;
        Ok(self.direct(&next.polynomial)?.map(|found| found.after(next.steps)))
    }

    fn breadth_first(&self, start: Form) -> Attempt {
        // Most of the budget is kept for the polynomial form, which always applies.
        let reserve =
            self.budget.remaining().saturating_sub(MAX_WORK).max(self.budget.remaining() / 2);
        let mut seen = FxHashSet::from_iter([start.polynomial.clone()]);
        let mut queue = VecDeque::from([(start, 1)]);
        let mut second_best = None;
        while let Some((form, depth)) =
            queue.pop_front().filter(|_| self.budget.remaining() > reserve)
        {
            for identity in Self::IDENTITIES {
                for rewriting in identity(self, &form.polynomial)? {
                    let next = self.rewritten(&form, rewriting)?;
                    if !is_manageable(&next.polynomial) || !seen.insert(next.polynomial.clone()) {
                        continue;
                    }
                    match self.direct(&next.polynomial)? {
                        Some(found) if self.leaves_little(&found)? => {
                            return Ok(Some(found.after(next.steps)));
                        }
                        Some(found) => second_best = second_best.or(Some(found.after(next.steps))),
                        None => queue.extend(
                            (depth < MAX_IDENTITIES && seen.len() < MAX_FORMS)
                                .then_some((next, depth + 1)),
                        ),
                    }
                }
            }
        }
        Ok(second_best)
    }

    /// Whether each equation that is left is short, or in one function.
    fn leaves_little(&self, next: &Move) -> Result<bool, Unsolved> {
        for branch in &next.branches {
            if let Task::Equation(left, _) = &branch.task {
                let left = self.fraction(left)?.above;
                if self.kernels(&left).len() > 1 && self.collected(&left)?.len() > FEW_TERMS {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    pub(super) fn rewritten(
        &self,
        form: &Form,
        Rewriting { rule, result }: Rewriting,
    ) -> Result<Form, Unsolved> {
        let polynomial = self.numerator(&result)?;
        let mut steps = form.steps.clone();
        // One idea, applied twice in a row, is one step.
        steps.pop_if(|step| step.rule == rule);
        if self.kernels(&self.fraction(&result)?.below).is_empty() {
            steps.push(Step::zero(rule, self.expr(&polynomial)?));
        } else {
            steps.extend([
                Step::zero(rule, result),
                Step::zero("clear the denominators", self.expr(&polynomial)?),
            ]);
        }
        Ok(Form { polynomial, steps })
    }
}

fn is_manageable(polynomial: &Polynomial) -> bool {
    polynomial.terms().len() <= MAX_TERMS
        && polynomial.terms().all(|(monomial, _)| monomial.degree() <= HIGHEST_DEGREE)
}
