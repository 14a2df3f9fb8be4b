//! Where an expression has a real value.

use super::Unsolved;
use super::set::Set;
use super::solver::Solver;
use crate::expr::{Assumption, Comparison, Expr, Node};
use crate::numeric::approximate;
use crate::{decide, rewrite};

impl Solver<'_> {
    pub fn domain(&self, expr: &Expr) -> Result<Set, Unsolved> {
        let narrow = |domain: Set, (_, allowed): &(Expr, Set)| {
            domain.intersection(allowed, self.terms.budget)
        };
        self.restrictions(expr)?.iter().try_fold(Set::everything(), narrow)
    }

    /// The parts of `expr` that may lack a value, inner ones first, with where they have one.
    pub fn restrictions(&self, expr: &Expr) -> Result<Vec<(Expr, Set)>, Unsolved> {
        let budget = self.terms.budget;
        if !self.terms.varies(expr) {
            // The constants that the solver makes up are all defined.
            let is_defined = !expr.is_constant()
                || decide::is_defined(expr, budget).ok_or_else(|| Unsolved::undecided(budget))?;
            return Ok(Vec::from_iter((!is_defined).then(|| (expr.clone(), Set::default()))));
        }
        let mut restrictions = Vec::new();
        for child in expr.children() {
            budget.spend(8)?;
            restrictions.extend(self.restrictions(child)?);
        }
        if restrictions.iter().all(|(_, allowed)| !allowed.is_empty()) {
            for Comparison { left, relation, right } in requirements(expr) {
                let allowed = self.truth(&left, relation, &right)?;
                if has_irrational_exponent(expr) && !allowed.is_everything() {
                    return Err(Unsolved::NoMethod);
                }
                restrictions.push((expr.clone(), allowed));
            }
        }
        Ok(restrictions)
    }
}

/// Conditions under which `expr` has a real value, inner parts first. They are also necessary,
/// unless it [has a disputed power](has_disputed_power).
pub fn domain_conditions(expr: &Expr) -> Vec<Assumption> {
    let own = requirements(expr).map(Assumption::from);
    expr.children().flat_map(domain_conditions).chain(own).collect()
}

/// Whether a base that may be zero or negative has an exponent that is no known fraction.
/// Authors differ on where such a power exists.
pub fn has_disputed_power(expr: &Expr) -> bool {
    let is_positive = |base: &Expr| approximate(base, &[]).is_some_and(|value| value > 0.0);
    let mut powers = expr.descendants().filter(|part| has_irrational_exponent(part));
    powers.any(|power| !power.children().next().is_some_and(is_positive))
}

fn has_irrational_exponent(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Power(_, exponent) if rewrite::tidy(exponent).as_rational().is_none())
}

/// What the outermost node asks of its operands, once a power's exponent is worked out.
fn requirements(expr: &Expr) -> impl Iterator<Item = Comparison> + use<> {
    let requirements = match expr.node() {
        Node::Power(base, exponent) => base.clone().pow(rewrite::tidy(exponent)).requirements(),
        _ => expr.requirements(),
    };
    requirements.into_iter().flat_map(Comparison::without_bars)
}
