//! Exponentials, hyperbolic functions and logarithms.

use std::cmp::Ordering;

use super::MoveAttempt;
use crate::algebra::polynomial::Monomial;
use crate::expr::{Constant, Expr, Family, Function, Node, Ratio, Rational};
use crate::solve::moves::{SolvingMove, Subproblem};
use crate::solve::terms::{Combination, Polynomial, Terms};
use crate::solve::{Unsolved, constants};
use crate::{decide, numeric};

/// Arbitrary values of the unknown, at which a relation between exponents is guessed.
const PROBES: [f64; 2] = [0.37, 0.81];

fn e() -> Expr {
    Node::Constant(Constant::E).into()
}

fn ln(argument: &Expr) -> Expr {
    if *argument == e() { Expr::integer(1) } else { Expr::call(Function::Ln, argument.clone()) }
}

impl Terms<'_> {
    pub(super) fn hyperbolic_definitions(&self, polynomial: &Polynomial) -> MoveAttempt {
        let definition = |kernel: &Expr| {
            let Node::Call(Function::Trig(Family::Hyperbolic, ratio), argument) = kernel.node()
            else {
                return None;
            };
            let (rising, falling) = (e().pow(argument.clone()), e().pow(-argument.clone()));
            let (odd, even, two) =
                (rising.clone() - falling.clone(), rising + falling, Expr::integer(2));
            Some(match ratio {
                Ratio::Sin => odd / two,
                Ratio::Cos => even / two,
                Ratio::Tan => odd / even,
                Ratio::Cot => even / odd,
                Ratio::Sec => two / even,
                Ratio::Csc => two / odd,
            })
        };
        Ok(self
            .with_kernels(polynomial, definition)?
            .map(|expr| SolvingMove::new("write with exponentials", [Subproblem::zero(expr)])))
    }

    /// Applies if every kernel is a power of a positive constant.
    pub(super) fn exponentials(&self, polynomial: &Polynomial) -> MoveAttempt {
        let split = |kernel| match self.atom(kernel).node() {
            Node::Power(base, exponent) if !self.varies(base) => {
                Some((kernel, base.clone(), exponent.clone()))
            }
            _ => None,
        };
        let Some(powers) =
            self.kernels(polynomial).into_iter().map(split).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let Some(base) = powers
            .iter()
            .map(|(_, base, _)| base)
            .find(|base| constants::sign(&ln(base), self.budget).is_ok_and(|sign| sign.is_ne()))
        else {
            return Ok(None);
        };
        let rebased = |(kernel, own, exponent): &(usize, Expr, Expr)| {
            Ok((*kernel, self.logarithm(base, own)? * exponent.clone()))
        };
        let exponents = powers.iter().map(rebased).collect::<Result<Vec<_>, Unsolved>>()?;
        let groups: Vec<_> = self.collected(polynomial)?.into_iter().collect();
        let exponent_of = |monomial: &Monomial| {
            let term = |(kernel, exponent): &(usize, Expr)| {
                exponent.clone().scaled(&i64::from(monomial.exponent(*kernel)).into())
            };
            self.normal(&Expr::sum(exponents.iter().map(term)))
        };
        let ratio = match &groups[..] {
            [_] => Expr::integer(0),
            [(_, lower), (_, higher)] => {
                self.may_divide_by(&self.expr(higher)?)?;
                self.normal(&(-self.expr(lower)? / self.expr(higher)?))?
            }
            _ => return self.substitute_exponential(polynomial, base, &exponents),
        };
        if self.sign(&ratio)?.is_some_and(Ordering::is_le) {
            return Ok(Some(SolvingMove::new("an exponential is always positive", [])));
        }
        let right = self.normal(&(exponent_of(&groups[0].0)? + self.logarithm(base, &ratio)?))?;
        Ok(Some(SolvingMove::to("take logarithms", exponent_of(&groups[1].0)?, right)))
    }

    /// The logarithm of a positive constant, as a fraction if it is one.
    fn logarithm(&self, base: &Expr, value: &Expr) -> Result<Expr, Unsolved> {
        let logarithm = if *base == e() {
            ln(value)
        } else {
            Node::Logarithm { base: base.clone(), argument: value.clone() }.into()
        };
        let guess =
            constants::guess_fraction(constants::enclosure(&logarithm, self.budget).midpoint())
                .map(|guess| Expr::rational(&guess));
        match guess.filter(|guess| {
            constants::confirms(&base.clone().pow(guess.clone()), value, self.budget)
        }) {
            Some(fraction) => Ok(fraction),
            None => self.normal(&logarithm),
        }
    }

    /// A polynomial in one power of `base`, if the exponents are linear functions of one another.
    fn substitute_exponential(
        &self,
        polynomial: &Polynomial,
        base: &Expr,
        exponents: &[(usize, Expr)],
    ) -> MoveAttempt {
        let reference = self.split_constant(&exponents[0].1)?.0;
        let mut relations = Vec::new();
        for (kernel, exponent) in exponents {
            let Some(relation) = self.linear_relation(exponent, &reference)? else {
                return Ok(None);
            };
            relations.push((self.atom(*kernel), relation));
        }
        let step = relations.iter().fold(Rational::ZERO, |step, (_, (slope, _))| step.gcd(slope));
        let power = self.normal(&base.clone().pow(reference.scaled(&step)))?;
        let in_power = |kernel: &Expr| {
            let (_, (slope, offset)) = relations.iter().find(|(own, _)| own == kernel)?;
            Some(
                base.clone().pow(offset.clone())
                    * power.clone().pow(Expr::rational(&(slope / &step))),
            )
        };
        let Some(expr) = self.with_kernels(polynomial, in_power)? else { return Ok(None) };
        let substituted = self.numerator(&expr)?;
        match self.kernels(&substituted)[..] {
            [kernel] => self.substitution("substitute", &substituted, kernel).map(Some),
            _ => self.isolate(&substituted),
        }
    }

    /// The slope and offset that make `expr` from `reference`, guessed and then proved.
    fn linear_relation(
        &self,
        expr: &Expr,
        reference: &Expr,
    ) -> Result<Option<(Rational, Expr)>, Unsolved> {
        let (varying, constant) = self.split_constant(expr)?;
        if let Some(slope) = self.multiple(&varying, reference)? {
            return Ok(Some((slope, constant)));
        }
        let guess = || {
            let at = |of: &Expr, probe: usize| {
                numeric::approximate(of, &[(self.unknown.clone(), PROBES[probe])])
            };
            let slope =
                (at(&varying, 1)? - at(&varying, 0)?) / (at(reference, 1)? - at(reference, 0)?);
            let offset = constants::guess_fraction(at(&varying, 0)? - slope * at(reference, 0)?)?;
            Some((constants::guess_fraction(slope)?, Expr::rational(&offset)))
        };
        let is_proved = |(slope, offset): &(Rational, Expr)| {
            decide::proves(
                &varying,
                &(reference.clone().scaled(slope) + offset.clone()),
                &[],
                self.budget,
            )
        };
        Ok(guess().filter(is_proved).map(|(slope, offset)| (slope, offset + constant)))
    }

    /// A sum of rational multiples of logarithms is the logarithm of a product.
    pub(super) fn logarithms(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(next) = self.combine_logarithms(polynomial)? else {
            let natural = |kernel: &Expr| match kernel.node() {
                Node::Logarithm { base, argument } if self.varies(base) => {
                    Some(ln(argument) / ln(base))
                }
                _ => None,
            };
            return Ok(self
                .with_kernels(polynomial, natural)?
                .map(|expr| SolvingMove::new("change of base", [Subproblem::zero(expr)])));
        };
        Ok(Some(next))
    }

    fn combine_logarithms(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(Combination { constant, terms }) = self.linear_combination(polynomial)? else {
            return Ok(None);
        };
        let split = |(coefficient, kernel): (Expr, Expr)| match kernel.node() {
            Node::Call(Function::Ln, argument) => Some((coefficient, e(), argument.clone())),
            Node::Logarithm { base, argument } if !self.varies(base) => {
                Some((coefficient, base.clone(), argument.clone()))
            }
            _ => None,
        };
        let Some(terms) = terms.into_iter().map(split).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let Some((first, base, _)) = terms.first() else { return Ok(None) };
        let mut weights = Vec::new();
        for (coefficient, own, _) in &terms {
            let weight =
                self.normal(&(coefficient.clone() * self.logarithm(own, base)? / first.clone()))?;
            let Some(weight) = constants::as_fraction(&weight, self.budget) else {
                return Ok(None);
            };
            weights.push(weight);
        }
        let step = weights.iter().fold(Rational::ZERO, |step, weight| step.gcd(weight));
        let mut sides =
            [Vec::new(), vec![base.clone().pow(-constant / first.clone().scaled(&step))]];
        for ((_, _, argument), weight) in terms.iter().zip(weights) {
            sides[usize::from(weight.is_negative())]
                .push(argument.clone().pow(Expr::rational(&(weight.abs() / &step))));
        }
        let [left, right] = sides.map(|side| self.normal(&Expr::product(side)));
        Ok(Some(SolvingMove::to("remove the logarithms", left?, right?)))
    }
}
