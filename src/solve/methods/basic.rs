//! Basic equations: one function of anything, equal to a constant.

use std::cmp::Ordering;

use super::MoveAttempt;

use crate::expr::{Assumption, Comparison, Expr, Family, Function, Node, Ratio, Rational};
use crate::solve::moves::{Congruence, Guard, SolvingMove, Subproblem};
use crate::solve::terms::Terms;
use crate::solve::{Unsolved, constants};

const BASIC_EQUATION: &str = "solve the basic equation";

pub fn circular(ratio: Ratio, angle: Expr) -> Expr {
    Expr::call(Function::Trig(Family::Circular, ratio), angle)
}

pub fn right_angle() -> Expr {
    Expr::pi().scaled(&Rational::HALF)
}

impl Terms<'_> {
    pub(super) fn invert(&self, left: &Expr, value: &Expr) -> MoveAttempt {
        Ok(Some(match left.node() {
            Node::Call(function, argument) if self.has_parameters(value) => {
                return self.invert_by_formula(*function, argument, &self.normal(value)?);
            }
            Node::Call(Function::Trig(Family::Circular, ratio), angle) => {
                self.invert_circular(*ratio, angle, value)?
            }
            Node::Call(Function::Inverse(family, ratio), argument) => {
                self.invert_inverse(*family, *ratio, argument, value)?
            }
            Node::Call(Function::Abs, argument) => {
                let equal =
                    |value: Expr| Ok(Subproblem::Equation(argument.clone(), self.normal(&value)?));
                let values = match constants::sign(value, self.budget)? {
                    Ordering::Less => {
                        return Ok(Some(SolvingMove::new(
                            "an absolute value is never negative",
                            [],
                        )));
                    }
                    Ordering::Equal => vec![value.clone()],
                    Ordering::Greater => vec![value.clone(), -value.clone()],
                };
                SolvingMove::new(
                    "remove the absolute value",
                    values.into_iter().map(equal).collect::<Result<Vec<_>, Unsolved>>()?,
                )
            }
            Node::Logarithm { base, argument } if value.as_rational().is_some() => SolvingMove::to(
                "definition of the logarithm",
                argument.clone(),
                self.normal(&base.clone().pow(value.clone()))?,
            ),
            _ => return Ok(None),
        }))
    }

    /// The general solution for a `value` with parameters. Where its inverse function is not
    /// defined, there is none.
    fn invert_by_formula(&self, function: Function, argument: &Expr, value: &Expr) -> MoveAttempt {
        let either_sign = |rule, value: Expr| {
            SolvingMove::new(
                rule,
                [value.clone(), -value].map(|it| Subproblem::Equation(argument.clone(), it)),
            )
        };
        Ok(Some(match function {
            Function::Trig(Family::Circular, ratio) => {
                let angle = match ratio {
                    // The arctangent of the reciprocal would miss the value 0.
                    Ratio::Cot => {
                        Expr::call(Function::Inverse(Family::Circular, ratio), value.clone())
                    }
                    _ if !ratio.is_even()
                        && self.starts_negative(&self.fraction(value)?.above)? =>
                    {
                        -self.angle_with(ratio, &self.normal(&-value.clone())?)?
                    }
                    _ => self.angle_with(ratio, value)?,
                };
                SolvingMove::new(BASIC_EQUATION, self.same_value(ratio, argument, &angle)?)
            }
            Function::Trig(Family::Hyperbolic, ratio) => {
                let inverse =
                    Expr::call(Function::Inverse(Family::Hyperbolic, ratio), value.clone());
                match ratio.is_even() {
                    true => either_sign(BASIC_EQUATION, inverse),
                    false => SolvingMove::to(BASIC_EQUATION, argument.clone(), inverse),
                }
            }
            Function::Inverse(family, ratio) => {
                let range = function.range(value).flat_map(Comparison::without_bars);
                let image = Expr::call(Function::Trig(family, ratio), value.clone());
                SolvingMove::to("definition of the inverse function", argument.clone(), image)
                    .guarded([Guard::Parameters(range.map(Assumption::from).collect())])
            }
            Function::Abs => either_sign("remove the absolute value", value.clone())
                .guarded([(); 2].map(|()| Guard::NotNegative(value.clone()))),
            _ => return Ok(None),
        }))
    }

    /// `left = right + k·half_turns·π`.
    pub(super) fn congruence(
        &self,
        left: &Expr,
        right: &Expr,
        both_signs: bool,
        half_turns: i64,
    ) -> Result<Subproblem, Unsolved> {
        let period = self.real(&Expr::pi().scaled(&half_turns.into()))?;
        Ok(Subproblem::Congruence(Congruence {
            left: left.clone(),
            right: self.normal(right)?,
            both_signs,
            period,
        }))
    }

    /// The ways in which a function takes the same value at two angles.
    pub(super) fn same_value(
        &self,
        ratio: Ratio,
        left: &Expr,
        right: &Expr,
    ) -> Result<Vec<Subproblem>, Unsolved> {
        match ratio {
            Ratio::Sin | Ratio::Csc => [right.clone(), Expr::pi() - right.clone()]
                .iter()
                .map(|right| self.congruence(left, right, false, 2))
                .collect(),
            Ratio::Cos | Ratio::Sec => Ok(vec![self.congruence(left, right, true, 2)?]),
            Ratio::Tan | Ratio::Cot => Ok(vec![self.congruence(left, right, false, 1)?]),
        }
    }

    fn invert_circular(
        &self,
        ratio: Ratio,
        angle: &Expr,
        value: &Expr,
    ) -> Result<SolvingMove, Unsolved> {
        let sign = constants::sign(value, self.budget)?;
        let magnitude = self.normal(&if sign.is_lt() { -value.clone() } else { value.clone() })?;
        let size = || constants::compare(&magnitude, &Expr::integer(1), self.budget);
        let (start, half_turns) = match ratio {
            Ratio::Sin | Ratio::Tan if sign.is_eq() => (Expr::integer(0), 1),
            Ratio::Cos | Ratio::Cot if sign.is_eq() => (right_angle(), 1),
            Ratio::Sin | Ratio::Cos if size()?.is_gt() => {
                return Ok(SolvingMove::new("sine and cosine lie between -1 and 1", []));
            }
            Ratio::Sec | Ratio::Csc if size()?.is_lt() => {
                return Ok(SolvingMove::new(
                    "secant and cosecant avoid the numbers between -1 and 1",
                    [],
                ));
            }
            Ratio::Sin | Ratio::Csc if size()?.is_eq() => {
                (if sign.is_lt() { -right_angle() } else { right_angle() }, 2)
            }
            Ratio::Cos | Ratio::Sec if size()?.is_eq() => {
                (if sign.is_lt() { Expr::pi() } else { Expr::integer(0) }, 2)
            }
            _ => {
                let acute = self.angle_with(ratio, &magnitude)?;
                let start = match (sign, ratio.is_even()) {
                    (Ordering::Less, true) => Expr::pi() - acute,
                    (Ordering::Less, false) => -acute,
                    _ => acute,
                };
                return Ok(SolvingMove::new(
                    BASIC_EQUATION,
                    self.same_value(ratio, angle, &start)?,
                ));
            }
        };
        Ok(SolvingMove::new(BASIC_EQUATION, [self.congruence(angle, &start, false, half_turns)?]))
    }

    /// An angle at which the function has a positive `value`: a multiple of π if there is one, else
    /// the angle that `value` is written with, else an inverse function's.
    pub(super) fn angle_with(&self, ratio: Ratio, value: &Expr) -> Result<Expr, Unsolved> {
        let (primary, operand) = match ratio {
            Ratio::Sin | Ratio::Cos | Ratio::Tan => (ratio, value.clone()),
            _ => (ratio.reciprocal(), self.normal(&(Expr::integer(1) / value.clone()))?),
        };
        let inverse = Expr::call(Function::Inverse(Family::Circular, primary), operand);
        let guess = constants::guess_angle(constants::enclosure(&inverse, self.budget).midpoint());
        if let Some(angle) = guess.filter(|angle| {
            constants::confirms(&circular(ratio, angle.clone()), value, self.budget)
        }) {
            return Ok(angle);
        }
        Ok(match value.node() {
            Node::Call(Function::Trig(Family::Circular, own), angle) if *own == ratio => {
                angle.clone()
            }
            Node::Call(Function::Trig(Family::Circular, own), angle)
                if *own == ratio.cofunction() =>
            {
                right_angle() - angle.clone()
            }
            _ => inverse,
        })
    }
}
