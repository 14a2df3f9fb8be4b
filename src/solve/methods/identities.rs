//! The identities that prepare an equation for a direct method. None narrows its domain.

use std::iter::repeat_n;

use super::Attempt;
use super::basic::{circular, right_angle};
use super::trigonometric::{Pair, Wave};
use crate::algebra::polynomial::Monomial;
use crate::expr::{Expr, Ratio, Rational};
use crate::solve::moves::{Move, Task};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{Unsolved, constants};

/// An expression equal to the polynomial that a rule was applied to.
pub struct Rewriting {
    pub rule: &'static str,
    pub result: Expr,
}

/// Two terms that are each a sine or cosine with its coefficient, and the rest of their sum.
type Couple = ([(Wave, Expr); 2], Expr);

type Rewritings = Result<Vec<Rewriting>, Unsolved>;

fn named(rule: &'static str, results: impl IntoIterator<Item = Expr>) -> Vec<Rewriting> {
    results.into_iter().map(|result| Rewriting { rule, result }).collect()
}

fn squared(base: Expr) -> Expr {
    base.pow(Expr::integer(2))
}

fn sine_and_cosine(angle: &Expr) -> [Expr; 2] {
    [Ratio::Sin, Ratio::Cos].map(|ratio| circular(ratio, angle.clone()))
}

impl Terms<'_> {
    /// Of two ways that are equally long, the one with the earlier identity is taken.
    pub(super) const IDENTITIES: [fn(&Self, &Polynomial) -> Rewritings; 10] = [
        Self::pythagorean,
        Self::double_angles,
        Self::auxiliary_angle,
        Self::sum_to_product,
        Self::cotangent_to_tangent,
        Self::to_sines_and_cosines,
        Self::product_to_sum,
        Self::homogenise,
        Self::triple_angles,
        Self::angle_addition,
    ];

    /// The polynomial with some of its waves replaced; `None` if none is.
    pub(super) fn with_waves(
        &self,
        polynomial: &Polynomial,
        replacement: impl Fn(&Wave) -> Result<Option<Expr>, Unsolved>,
    ) -> Result<Option<Expr>, Unsolved> {
        let mut replacements = Vec::new();
        for wave in self.waves(polynomial) {
            replacements.extend(replacement(&wave)?.map(|value| (self.atom(wave.kernel), value)));
        }
        self.with_kernels(polynomial, |kernel| {
            replacements.iter().find(|(own, _)| own == kernel).map(|(_, value)| value.clone())
        })
    }

    /// Takes whole right angles out of the angles, unless there is just one wave.
    pub(super) fn reduction_formulas(&self, polynomial: &Polynomial) -> Attempt {
        let reduced = |wave: &Wave| {
            let (varying, phase) = self.split_constant(&wave.angle)?;
            let quarters = self
                .multiple(&phase, &right_angle())?
                .and_then(|count| count.to_i64())
                .filter(|&count| count != 0);
            Ok(quarters.map(|quarters| {
                // f(u + π/2) is the cofunction at −u.
                let turn = |(ratio, sign): (Ratio, i64), _| {
                    (ratio.cofunction(), if ratio.cofunction().is_even() { sign } else { -sign })
                };
                let (ratio, sign) = (0..quarters.rem_euclid(4)).fold((wave.ratio, 1), turn);
                circular(ratio, varying).scaled(&sign.into())
            }))
        };
        let result =
            self.with_waves(polynomial, reduced)?.filter(|_| self.kernels(polynomial).len() > 1);
        result
            .map(|result| {
                Ok(Move::new(
                    "reduction formula",
                    [Task::zero(self.expr(&self.numerator(&result)?)?)],
                ))
            })
            .transpose()
    }

    fn pythagorean(&self, polynomial: &Polynomial) -> Rewritings {
        let mut results = Vec::new();
        for Wave { kernel, ratio, angle } in self.waves(polynomial).into_iter().rev() {
            if polynomial.degree_in(kernel) < 2 {
                continue;
            }
            let (one, other) = (Expr::integer(1), |ratio| squared(circular(ratio, angle.clone())));
            let square = match ratio {
                Ratio::Sin | Ratio::Cos => one - other(ratio.cofunction()),
                Ratio::Sec => one + other(Ratio::Tan),
                Ratio::Csc => one + other(Ratio::Cot),
                Ratio::Tan => other(Ratio::Sec) - one,
                Ratio::Cot => other(Ratio::Csc) - one,
            };
            results.push(self.expr(&polynomial.replace_power(
                kernel,
                2,
                &self.fraction(&square)?.above,
                self.budget,
            )?)?);
        }
        Ok(named("Pythagorean identity", results))
    }

    /// Each angle of a sine or cosine that is `times` another angle of the polynomial, with that one.
    fn multiple_angles(
        &self,
        polynomial: &Polynomial,
        times: i64,
    ) -> Result<Vec<(Expr, Expr)>, Unsolved> {
        let (waves, mut found) = (self.waves(polynomial), Vec::new());
        for wave in waves.iter().filter(|wave| wave.is_sine_or_cosine()) {
            let angles =
                (wave.angle.clone(), self.normal(&(wave.angle.clone() / Expr::integer(times)))?);
            if waves.iter().any(|other| other.angle == angles.1) && !found.contains(&angles) {
                found.push(angles);
            }
        }
        Ok(found)
    }

    /// The polynomial with formulas in place of the sine and the cosine of `angle`.
    fn with_formulas(
        &self,
        polynomial: &Polynomial,
        angle: &Expr,
        formulas: [Expr; 2],
    ) -> Result<Option<Expr>, Unsolved> {
        let kernels = sine_and_cosine(angle);
        self.with_kernels(polynomial, |kernel| {
            kernels.iter().position(|own| own == kernel).map(|index| formulas[index].clone())
        })
    }

    fn double_angles(&self, polynomial: &Polynomial) -> Rewritings {
        let mut results = Vec::new();
        for (double, angle) in self.multiple_angles(polynomial, 2)? {
            let [sine, cosine] = sine_and_cosine(&angle);
            let (one, two) = (Expr::integer(1), Expr::integer(2));
            for formula in [
                one.clone() - two.clone() * squared(sine.clone()),
                two.clone() * squared(cosine.clone()) - one,
                squared(cosine.clone()) - squared(sine.clone()),
            ] {
                results.extend(self.with_formulas(
                    polynomial,
                    &double,
                    [two.clone() * sine.clone() * cosine.clone(), formula],
                )?);
            }
        }
        Ok(named("double angle", results))
    }

    fn triple_angles(&self, polynomial: &Polynomial) -> Rewritings {
        let mut results = Vec::new();
        for (triple, angle) in self.multiple_angles(polynomial, 3)? {
            let cubic = |wave: Expr| {
                Expr::integer(4) * wave.clone().pow(Expr::integer(3)) - Expr::integer(3) * wave
            };
            let [sine, cosine] = sine_and_cosine(&angle).map(cubic);
            results.extend(self.with_formulas(polynomial, &triple, [-sine, cosine])?);
        }
        Ok(named("triple angle", results))
    }

    /// Sines come before cosines.
    fn couples(&self, polynomial: &Polynomial) -> Result<Vec<Couple>, Unsolved> {
        let mut lone = self.lone_waves(polynomial)?;
        lone.retain(|(wave, _)| wave.is_sine_or_cosine());
        lone.sort_by_key(|(wave, _)| wave.ratio);
        let whole = self.expr(polynomial)?;
        let term =
            |(wave, coefficient): &(Wave, Expr)| coefficient.clone() * self.atom(wave.kernel);
        let mut couples = Vec::new();
        for (index, first) in lone.iter().enumerate() {
            let couple = |second: &(Wave, Expr)| {
                ([first.clone(), second.clone()], whole.clone() - term(first) - term(second))
            };
            couples.extend(lone[index + 1..].iter().map(couple));
        }
        Ok(couples)
    }

    /// `a sin u + b cos u` is `±√(a² + b²) sin(u + φ)`, where `tan φ = b/a`.
    fn auxiliary_angle(&self, polynomial: &Polynomial) -> Rewritings {
        let mut results = Vec::new();
        for ([(sine, a), (cosine, b)], rest) in self.couples(polynomial)? {
            if sine.angle != cosine.angle || self.has_parameters(&(a.clone() * b.clone())) {
                continue;
            }
            let signed = |expr: Expr, like: &Expr| {
                Ok::<_, Unsolved>(if constants::sign(like, self.budget)?.is_lt() {
                    -expr
                } else {
                    expr
                })
            };
            let slope = b.clone() / a.clone();
            let phase =
                self.angle_with(Ratio::Tan, &self.normal(&signed(slope.clone(), &slope)?)?)?;
            let square = squared(a.clone()) + squared(b);
            // Otherwise the solutions would be sums of inverse functions, where one or none will do.
            if phase.has_trigonometry() && !self.suits_any_phase(&square, &self.normal(&rest)?)? {
                continue;
            }
            let wave = circular(Ratio::Sin, sine.angle + signed(phase, &slope)?);
            results.push(rest + signed(square.sqrt(), &a)? * wave);
        }
        Ok(named("auxiliary angle", results))
    }

    /// Whether the rest is a constant, for which the half-angle substitution has no rational roots.
    fn suits_any_phase(&self, squared_amplitude: &Expr, rest: &Expr) -> Result<bool, Unsolved> {
        let discriminant =
            self.normal(&(squared_amplitude.clone() - squared(rest.clone())))?.as_rational();
        Ok(!self.varies(rest)
            && discriminant.and_then(|value| value.root(2)).is_none_or(|root| root.is_zero()))
    }

    fn sum_to_product(&self, polynomial: &Polynomial) -> Rewritings {
        let mut results = Vec::new();
        for ([(first, a), (second, b)], rest) in self.couples(polynomial)? {
            let Some(sign) = self
                .multiple(&b, &a)?
                .filter(|ratio| ratio.abs().is_one() && first.ratio == second.ratio)
            else {
                continue;
            };
            let half = |angle: Expr| sine_and_cosine(&angle.scaled(&Rational::HALF));
            let [sum_sine, sum_cosine] = half(first.angle.clone() + second.angle.clone());
            let [gap_sine, gap_cosine] = half(first.angle - second.angle);
            let product = match (first.ratio, sign.is_positive()) {
                (Ratio::Sin, true) => sum_sine * gap_cosine,
                (Ratio::Sin, false) => sum_cosine * gap_sine,
                (_, true) => sum_cosine * gap_cosine,
                (_, false) => -(sum_sine * gap_sine),
            };
            results.push(rest + Expr::integer(2) * a * product);
        }
        Ok(named("sum to product", results))
    }

    /// Only beside the tangent of the same angle, whose poles are then outside the domain already.
    fn cotangent_to_tangent(&self, polynomial: &Polynomial) -> Rewritings {
        let waves = self.waves(polynomial);
        let reciprocal = |wave: &Wave| {
            let tangent = waves.iter().find(|other| {
                wave.ratio == Ratio::Cot && other.ratio == Ratio::Tan && other.angle == wave.angle
            });
            Ok(tangent.map(|tangent| Expr::integer(1) / self.atom(tangent.kernel)))
        };
        Ok(named("reciprocal identity", self.with_waves(polynomial, reciprocal)?))
    }

    pub(super) fn to_sines_and_cosines(&self, polynomial: &Polynomial) -> Rewritings {
        let quotient = |wave: &Wave| {
            let [sine, cosine] = sine_and_cosine(&wave.angle);
            Ok(match wave.ratio {
                Ratio::Sin | Ratio::Cos => None,
                Ratio::Tan => Some(sine / cosine),
                Ratio::Cot => Some(cosine / sine),
                Ratio::Sec => Some(Expr::integer(1) / cosine),
                Ratio::Csc => Some(Expr::integer(1) / sine),
            })
        };
        Ok(named("write in sines and cosines", self.with_waves(polynomial, quotient)?))
    }

    pub(super) fn product_to_sum(&self, polynomial: &Polynomial) -> Rewritings {
        let waves = self.waves(polynomial);
        let products: Vec<_> = self
            .collected(polynomial)?
            .into_keys()
            .filter(|monomial| monomial.degree() > 1)
            .collect();
        let plain = waves.iter().filter(|wave| wave.is_sine_or_cosine()).count();
        if products.is_empty() || plain < self.kernels(polynomial).len() {
            return Ok(Vec::new());
        }
        let rule = if products.iter().all(|product| product.powers().count() == 1) {
            "power reduction"
        } else if self.sole_pair(polynomial).is_some()
            && products.iter().all(|product| product.degree() == 2)
        {
            "double angle"
        } else {
            "product to sum"
        };
        let mut sum = Vec::new();
        for (monomial, coefficient) in self.collected(polynomial)? {
            let mut factors = waves
                .iter()
                .flat_map(|wave| repeat_n(wave, monomial.exponent(wave.kernel) as usize));
            sum.push(
                self.expr(
                    &factors.try_fold(coefficient, |sum, wave| self.times_wave(&sum, wave))?,
                )?,
            );
        }
        Ok(named(rule, [Expr::sum(sum)]))
    }

    /// A sum of sines, cosines and a constant, times one more wave, as such a sum.
    fn times_wave(&self, sum: &Polynomial, wave: &Wave) -> Result<Polynomial, Unsolved> {
        let constant =
            self.collected(sum)?.remove(&Monomial::default()).unwrap_or_else(Polynomial::zero);
        let mut terms = vec![self.expr(&constant)? * self.atom(wave.kernel)];
        for (own, coefficient) in self.lone_waves(sum)? {
            let [sum_sine, sum_cosine] = sine_and_cosine(&(own.angle.clone() + wave.angle.clone()));
            let [gap_sine, gap_cosine] = sine_and_cosine(&(own.angle - wave.angle.clone()));
            let twice = match (own.ratio, wave.ratio) {
                (Ratio::Sin, Ratio::Sin) => gap_cosine - sum_cosine,
                (Ratio::Sin, _) => sum_sine + gap_sine,
                (_, Ratio::Sin) => sum_sine - gap_sine,
                _ => sum_cosine + gap_cosine,
            };
            terms.push(coefficient * twice / Expr::integer(2));
        }
        Ok(self.fraction(&Expr::sum(terms))?.above)
    }

    /// Raises every term to the highest degree with factors `sin² + cos²`.
    fn homogenise(&self, polynomial: &Polynomial) -> Rewritings {
        let Some(pair) = self.sole_pair(polynomial) else { return Ok(Vec::new()) };
        let raised = self.homogenised(polynomial, &pair)?;
        Ok(named(
            "make homogeneous by the Pythagorean identity",
            raised.map(|raised| self.expr(&raised)).transpose()?,
        ))
    }

    /// `None` unless the degrees are all even or all odd.
    pub(super) fn homogenised(
        &self,
        polynomial: &Polynomial,
        pair: &Pair,
    ) -> Result<Option<Polynomial>, Unsolved> {
        let highest = pair.degrees(polynomial).into_iter().max().unwrap_or(0);
        let one = self.fraction(&Expr::sum(sine_and_cosine(&pair.angle).map(squared)))?.above;
        let mut raised = Polynomial::zero();
        for (monomial, coefficient) in polynomial.terms() {
            let missing = highest - pair.degree(monomial);
            if missing % 2 == 1 {
                return Ok(None);
            }
            let term = Polynomial::term(monomial.clone(), coefficient.clone());
            raised = raised.plus(
                &term.times(&one.pow(missing / 2, self.budget)?, self.budget)?,
                self.budget,
            )?;
        }
        Ok(Some(raised))
    }

    /// Takes the constants out of the angles of sines and cosines.
    pub(super) fn angle_addition(&self, polynomial: &Polynomial) -> Rewritings {
        let expanded = |wave: &Wave| {
            let (varying, phase) = self.split_constant(&wave.angle)?;
            let ([sine, cosine], [phase_sine, phase_cosine]) =
                (sine_and_cosine(&varying), sine_and_cosine(&phase));
            Ok(match wave.ratio {
                _ if phase.is_number(0) => None,
                Ratio::Sin => Some(sine * phase_cosine + cosine * phase_sine),
                Ratio::Cos => Some(cosine * phase_cosine - sine * phase_sine),
                _ => None,
            })
        };
        Ok(named("angle addition", self.with_waves(polynomial, expanded)?))
    }
}
