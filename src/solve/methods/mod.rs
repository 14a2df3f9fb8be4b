//! The methods, in the order in which a student would try them.

mod auxiliary;
mod basic;
mod bounds;
mod exponential;
mod inverse;
mod polynomial;
mod radicals;
mod rewriting;
mod search;
mod trigonometric;
mod universal;

use super::Unsolved;
use super::moves::{SolvingMove, Subproblem};
use super::terms::{Polynomial, Terms};
use crate::decide;
use crate::expr::{Expr, Node};

const ZERO_PRODUCT: &str = "a product is zero where a factor is";

/// A move, if the method applies.
type MoveAttempt = Result<Option<SolvingMove>, Unsolved>;

/// A method for an equation that has been brought to the form `polynomial = 0`.
type SolvingMethod<'a> = fn(&Terms<'a>, &Polynomial) -> MoveAttempt;

impl<'a> Terms<'a> {
    /// The next move on an equation, or `None` if it is an identity.
    pub fn next_move(&self, left: &Expr, right: &Expr, may_search: bool) -> MoveAttempt {
        let difference = left.clone() - right.clone();
        if !self.varies(&difference) {
            return Ok(self.may_divide_by(&difference)?.then(contradiction));
        }
        if let Some(next) = self.as_written(left, right)? {
            return Ok(Some(next));
        }
        let polynomial = self.numerator(&difference)?;
        let share = self.budget.remaining() / 4;
        if polynomial.is_zero()
            || self.budget.share(share, |share| decide::proves(left, right, &[], share))
        {
            return Ok(None);
        }
        if !self.kernels(&self.fraction(&difference)?.below).is_empty() {
            return Ok(Some(SolvingMove::new(
                "clear the denominators",
                [Subproblem::zero(self.expr(&polynomial)?)],
            )));
        }
        let search: SolvingMethod = if may_search { Self::search } else { |_, _| Ok(None) };
        let methods = [
            Self::reduction_formulas,
            Self::direct,
            Self::equal_absolute_values,
            Self::split_absolute_value,
            Self::remove_root,
            Self::one_to_one,
            Self::hyperbolic_definitions,
            Self::exponentials,
            Self::logarithms,
            Self::inverse_functions,
            Self::compositions,
            search,
            Self::polynomial_form,
        ];
        self.first_of(&methods, &polynomial)?.map(Some).ok_or(Unsolved::NoMethod)
    }

    /// The methods that need no identity to prepare the way.
    fn direct(&self, polynomial: &Polynomial) -> MoveAttempt {
        let methods = [
            Self::isolate,
            Self::pure_quadratic,
            Self::factor,
            Self::quadratic,
            Self::equal_functions,
            Self::homogeneous,
            Self::symmetric,
            Self::extreme_values,
        ];
        self.first_of(&methods, polynomial)
    }

    fn first_of(&self, methods: &[SolvingMethod<'a>], polynomial: &Polynomial) -> MoveAttempt {
        methods.iter().find_map(|method| method(self, polynomial).transpose()).transpose()
    }

    /// The moves that multiplying out would spoil.
    fn as_written(&self, left: &Expr, right: &Expr) -> MoveAttempt {
        if let Some(cases) = self.split_hidden_cases(left, right) {
            return Ok(Some(cases));
        }
        if self.varies(right) {
            return Ok(None);
        }
        let Some(factors) = self.varying_factors(left).filter(|_| right.is_number(0)) else {
            return self.invert(left, right);
        };
        let rule = match left.node() {
            Node::Quotient(..) => "a fraction is zero where its numerator is",
            Node::Power(..) => "a power is zero where its base is",
            _ => ZERO_PRODUCT,
        };
        Ok(Some(SolvingMove::new(rule, factors.into_iter().map(Subproblem::zero))))
    }

    /// The factors whose zeros are those of `expr`, if it is written as a product or the like.
    fn varying_factors(&self, expr: &Expr) -> Option<Vec<Expr>> {
        let factors = match expr.node() {
            Node::Product(factors) => factors.as_slice(),
            Node::Quotient(above, _) => std::slice::from_ref(above),
            Node::Power(base, exponent)
                if exponent.as_rational().is_some_and(|power| power.is_positive()) =>
            {
                std::slice::from_ref(base)
            }
            _ => return None,
        };
        let matters =
            |factor: &&Expr| self.varies(factor) || self.may_divide_by(factor) != Ok(true);
        let nested =
            |factor: &Expr| self.varying_factors(factor).unwrap_or_else(|| vec![factor.clone()]);
        Some(factors.iter().filter(matters).flat_map(nested).collect())
    }
}

fn contradiction() -> SolvingMove {
    SolvingMove::new("the sides are never equal", [])
}
