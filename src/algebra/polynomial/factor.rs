//! Irreducible factors over the rationals. With several variables, the factors at a point are
//! lifted degree by degree (Wang and Rothschild, "Factoring multivariate polynomials over the
//! integers").

use super::modular::next_random;
use super::zassenhaus::{irreducible_factors, subsets};
use super::{Factored, Field, Monomial, Multivariate, Univariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

type Polynomial = Multivariate<Rational>;

/// At one point a polynomial may split further than it really does; at several, seldom.
const POINTS_COMPARED: usize = 3;

impl Univariate<Rational> {
    /// Irreducible primitive factors, by ascending degree.
    pub fn factor(&self, budget: &Budget) -> Result<Factored<Rational, Self>, Exhausted> {
        let Factored { constant, factors } = Polynomial::from_univariate(self, 0).factor(budget)?;
        let dense =
            |(factor, power): (Polynomial, u32)| Ok((factor.to_univariate(0, budget)?, power));
        Ok(Factored {
            constant,
            factors: factors.into_iter().map(dense).collect::<Result<_, _>>()?,
        })
    }
}

impl Polynomial {
    /// Irreducible primitive factors, by ascending degree.
    pub fn factor(&self, budget: &Budget) -> Result<Factored<Rational, Self>, Exhausted> {
        if self.is_plainly_irreducible(budget)? {
            let factors = vec![(self.primitive(budget)?, 1)];
            return Ok(Factored { constant: self.content(budget)?, factors });
        }
        let mut factors = Vec::new();
        for (part, power) in self.square_free(budget)?.factors {
            let mut pending = vec![part];
            while let Some(part) = pending.pop() {
                let part = part.primitive(budget)?;
                match split(&part, budget)? {
                    Split::Irreducible(parts) => {
                        factors.extend(parts.into_iter().map(|part| (part, power)))
                    }
                    Split::Divisor(divisor) => {
                        pending.extend([part.cofactor(&divisor, budget)?, divisor])
                    }
                }
            }
        }
        factors.sort_by_cached_key(|(factor, _)| {
            let terms: Vec<_> =
                factor.terms().map(|(powers, term)| (powers.clone(), term.clone())).collect();
            let degree = terms.iter().map(|(powers, _)| powers.degree()).max();
            (degree, terms.len(), factor.variables(), terms)
        });
        let constant = if self.is_zero() { Rational::ZERO } else { self.content(budget)? };
        Ok(Factored { constant, factors })
    }

    /// Linear, or a quadratic in one variable whose discriminant is no square.
    fn is_plainly_irreducible(&self, budget: &Budget) -> Result<bool, Exhausted> {
        let degree = self.terms().map(|(monomial, _)| monomial.degree()).max();
        let (Some(2), &[variable]) = (degree, &Vec::from_iter(self.variables())[..]) else {
            return Ok(degree == Some(1));
        };
        let [c, b, a] = [0, 1, 2].map(|power| self.coefficient(&Monomial::power(variable, power)));
        let discriminant = b.times(&b, budget)? - a.times(&c, budget)? * Rational::from(4);
        Ok(discriminant.root(2).is_none())
    }
}

enum Split {
    Irreducible(Vec<Polynomial>),
    Divisor(Polynomial),
}

/// Takes a primitive polynomial without repeated factors.
fn split(polynomial: &Polynomial, budget: &Budget) -> Result<Split, Exhausted> {
    let variables = polynomial.variables();
    // Lifting multiplies by the leading coefficient, so a short one is best.
    let effort = |&variable: &usize| {
        let (degree, leading) = leading_in(polynomial, variable);
        (degree > 1, leading.terms().len(), !leading.is_constant(), degree)
    };
    let main = variables.iter().copied().min_by_key(effort).unwrap_or(0);
    if variables.len() == 1 {
        let factors = irreducible_factors(&polynomial.to_univariate(main, budget)?, budget)?;
        let sparse = factors.iter().map(|factor| Polynomial::from_univariate(factor, main));
        return Ok(Split::Irreducible(sparse.collect()));
    }
    let content = polynomial.content_in(main, budget)?;
    if !content.is_constant() {
        return Ok(Split::Divisor(content));
    }
    if polynomial.degree_in(main) > 1
        && let Some(divisor) = Image::best(polynomial, main, budget)?.divisor(polynomial, budget)?
    {
        return Ok(Split::Divisor(divisor));
    }
    Ok(Split::Irreducible(vec![polynomial.clone()]))
}

fn leading_in(polynomial: &Polynomial, variable: usize) -> (u32, Polynomial) {
    polynomial.coefficients_in(variable).pop_last().unwrap_or((0, Polynomial::zero()))
}

/// The factors in the main variable that a polynomial has once the others have values.
struct Image {
    main: usize,
    point: Vec<(usize, Rational)>,
    factors: Vec<Univariate<Rational>>,
}

impl Image {
    fn best(polynomial: &Polynomial, main: usize, budget: &Budget) -> Result<Self, Exhausted> {
        let others: Vec<_> =
            polynomial.variables().into_iter().filter(|&other| other != main).collect();
        let mut images = Vec::<Self>::new();
        let (mut seed, mut reach) = (1, 0);
        while images.len() < POINTS_COMPARED && images.iter().all(|image| image.factors.len() > 1) {
            let mut value =
                || Rational::from((next_random(&mut seed) % (2 * reach + 1)) as i64 - reach as i64);
            let point = others.iter().map(|&variable| (variable, value())).collect();
            images.extend(Self::at(polynomial, main, point, budget)?);
            reach += 1;
        }
        images.into_iter().min_by_key(|image| image.factors.len()).ok_or(Exhausted)
    }

    /// `None` where the degree drops or two roots meet.
    fn at(
        polynomial: &Polynomial,
        main: usize,
        point: Vec<(usize, Rational)>,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let image = point.iter().try_fold(polynomial.clone(), |image, (variable, value)| {
            image.substitute(*variable, &Polynomial::constant(value.clone()), budget)
        })?;
        let image = image.to_univariate(main, budget)?.without_repeated_roots(budget)?;
        if image.degree() < polynomial.degree_in(main) as usize {
            return Ok(None);
        }
        let factors = irreducible_factors(&image.primitive(budget)?, budget)?;
        Ok(Some(Self { main, point, factors }))
    }

    fn divisor(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Exhausted> {
        let count = self.factors.len();
        if count == 1 {
            return Ok(None);
        }
        let centred = self.translated(polynomial, &Rational::ONE, budget)?;
        for subset in (1..=count / 2).flat_map(|size| subsets(count, size)) {
            let mut halves = [Univariate::one(), Univariate::one()];
            for (index, factor) in self.factors.iter().enumerate() {
                let half = &mut halves[usize::from(!subset.contains(&index))];
                *half = half.times(factor, budget)?.monic(budget)?;
            }
            if let Some(multiple) = lift(&centred, self.main, &halves, budget)? {
                let multiple = self.translated(&multiple, &-Rational::ONE, budget)?;
                return multiple
                    .cofactor(&multiple.content_in(self.main, budget)?, budget)
                    .map(Some);
            }
        }
        Ok(None)
    }

    /// Adds `direction` times the point to the variables.
    fn translated(
        &self,
        polynomial: &Polynomial,
        direction: &Rational,
        budget: &Budget,
    ) -> Result<Polynomial, Exhausted> {
        self.point.iter().try_fold(polynomial.clone(), |moved, (variable, value)| {
            let sum = Polynomial::variable(*variable)
                .plus(&Polynomial::constant(value * direction), budget)?;
            moved.substitute(*variable, &sum, budget)
        })
    }
}

/// A multiple of the factor that is the first of the monic `halves` at the origin, if there is one.
/// Both factors are given the whole leading coefficient, which makes each correction unique.
fn lift(
    polynomial: &Polynomial,
    main: usize,
    halves: &[Univariate<Rational>; 2],
    budget: &Budget,
) -> Result<Option<Polynomial>, Exhausted> {
    let leading = leading_in(polynomial, main).1;
    let scale = leading.coefficient(&Monomial::default());
    let target = polynomial.times(&leading, budget)?;
    let order = |monomial: &Monomial| monomial.degree() - monomial.exponent(main);
    let highest =
        |of: &Polynomial| of.terms().map(|(monomial, _)| order(monomial)).max().unwrap_or(0);
    let (mut factors, mut inverses) = (Vec::new(), Vec::new());
    for (half, other) in halves.iter().zip(halves.iter().rev()) {
        let top = Polynomial::term(Monomial::power(main, half.degree() as u32), Rational::ONE);
        let lower =
            Polynomial::from_univariate(half, main).minus(&top, budget)?.scaled(&scale, budget)?;
        factors.push(top.times(&leading, budget)?.plus(&lower, budget)?);
        inverses.extend(other.scaled(&scale, budget)?.inverse_modulo(half, budget)?);
    }
    while highest(&factors[0]) + highest(&factors[1]) <= highest(&target) {
        let error =
            target.minus(&factors[0].times(&factors[1], budget)?, budget)?.columns(main, budget)?;
        let Some(lowest) = error.keys().map(order).min() else {
            return Ok(Some(factors.swap_remove(0)));
        };
        for (monomial, column) in error.iter().filter(|(monomial, _)| order(monomial) == lowest) {
            let monomial = Polynomial::term(monomial.clone(), Rational::ONE);
            for ((factor, half), inverse) in factors.iter_mut().zip(halves).zip(&inverses) {
                let correction = column.times(inverse, budget)?.div_rem(half, budget)?.1;
                let correction =
                    Polynomial::from_univariate(&correction, main).times(&monomial, budget)?;
                *factor = factor.plus(&correction, budget)?;
            }
        }
    }
    Ok(None)
}
