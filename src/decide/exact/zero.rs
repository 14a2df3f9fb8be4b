//! The zero test. It is complete for polynomials in waves and exponentials, where it only has to
//! look; the rest of this file removes the generators that may depend on one another.

use num_integer::Integer;

use super::{AtomKind, ExactContext, Obstacle, Result, Signs};
use crate::algebra::{Exponent, Fraction, Generator, Laurent, Powers, Term};
use crate::expr::Rational;
use crate::numeric;

impl ExactContext<'_> {
    /// Whether the value is shown to be zero all over the domain.
    pub fn is_zero(&mut self, value: &Fraction) -> Result<bool> {
        if value.is_plainly_zero() {
            return Ok(true);
        }
        let above = value.factors().iter().rev().filter(|(_, multiplicity)| *multiplicity > 0);
        let mut with_roots = Vec::new();
        for (factor, _) in above {
            if self.nested(false, |context| context.is_zero_polynomial(factor))? {
                return Ok(true);
            }
            if !self.is_constant_polynomial(factor) && self.last_radical(factor).is_some() {
                with_roots.push(factor);
            }
        }
        // |x| + x and |x| − x vanish by turns.
        if let [first, second, ..] = with_roots[..] {
            let product = self.ring.multiply(first, second)?;
            if self.nested(false, |context| context.is_zero_sum(product))? {
                return Ok(true);
            }
        }
        let may_be_pinned = self.knows_a_sign()
            || value.powers().iter().any(|(generator, _)| self.is_transcendental(generator));
        Ok(may_be_pinned
            && !self.is_constant_value(value)
            && self.sign(value)?.is_within(Signs::ZERO))
    }

    pub(super) fn are_equal(&mut self, left: &Fraction, right: &Fraction) -> Result<bool> {
        Ok(left == right || self.is_zero(&self.ring.difference(left, right)?)?)
    }

    pub(super) fn is_zero_sum(&mut self, polynomial: Laurent) -> Result<bool> {
        self.is_zero(&self.ring.fraction(polynomial)?)
    }

    fn is_zero_polynomial(&mut self, polynomial: &Laurent) -> Result<bool> {
        let generators = polynomial.generators();
        if generators.iter().all(|&generator| self.is_independent(generator)) {
            return Ok(false);
        }
        if let Some(embedded) = self.with_gauss_sums(polynomial)? {
            return self.is_zero_sum(embedded);
        }
        if self.is_constant_polynomial(polynomial) {
            let value = numeric::enclose(&self.express(polynomial), &[], self.budget);
            if value.is_ok_and(|value| !value.contains(0.0)) {
                return Ok(false);
            }
        } else if generators
            .iter()
            .all(|&generator| self.is_constant(generator) || self.is_independent(generator))
        {
            return self.has_zero_coefficients(polynomial);
        }
        Ok(self.vanishes_by_a_relation(polynomial)? || self.vanishes_by_its_norm(polynomial)?)
    }

    /// Variables, π, and waves and exponentials of their products satisfy no equation together.
    pub(super) fn is_independent(&self, generator: Generator) -> bool {
        match self.meaning(generator) {
            AtomKind::Variable(_)
            | AtomKind::Pi
            | AtomKind::Opaque(..)
            | AtomKind::Factorial(_) => true,
            AtomKind::Phase(operand) | AtomKind::Exp(operand) => {
                operand.factors().is_empty()
                    && operand.scalar().is_one()
                    && operand.generators().all(|inner| self.is_independent(inner))
            }
            _ => false,
        }
    }

    /// Writes square roots of primes with roots of unity, where those already occur: only there
    /// can the two be related. `None` if there is no such root.
    fn with_gauss_sums(&self, polynomial: &Laurent) -> Result<Option<Laurent>> {
        for generator in polynomial.generators() {
            let Some(prime) = self.prime_under(generator) else { continue };
            let order = if prime == 2 { 4 } else { prime };
            let has_root = polynomial
                .terms()
                .iter()
                .any(|term| term.powers.exponent(generator) == Exponent::HALF);
            if has_root
                && polynomial.terms().iter().any(|term| term.turn.denominator() % order == 0)
            {
                return self.with_gauss_sum(polynomial, generator, prime).map(Some);
            }
        }
        Ok(None)
    }

    /// The small prime of which a generator is a radical.
    pub fn prime_under(&self, generator: Generator) -> Option<i64> {
        let AtomKind::Radical { base, .. } = self.meaning(generator) else { return None };
        let is_prime = |number: &i64| {
            (2..1000).contains(number) && (2..*number).all(|divisor| number % divisor != 0)
        };
        base.as_rational()?.to_i64().filter(is_prime)
    }

    /// Replaces the square root of `prime`, of which `radical` is the generator.
    pub fn with_gauss_sum(
        &self,
        polynomial: &Laurent,
        radical: Generator,
        prime: i64,
    ) -> Result<Laurent> {
        let has_root = |term: &Term| term.powers.exponent(radical) == Exponent::HALF;
        let replacement = Laurent::root_of_prime(prime)?
            .times(&Powers::of(radical, -Exponent::HALF).into(), self.budget)?;
        Ok(polynomial
            .filter(has_root)
            .times(&replacement, self.budget)?
            .plus(&polynomial.filter(|term| !has_root(term))))
    }

    fn has_zero_coefficients(&mut self, polynomial: &Laurent) -> Result<bool> {
        for (_, coefficient) in polynomial.collected(|generator| !self.is_constant(generator)) {
            let lagging = coefficient.times(
                &Term::new(Rational::ONE, Exponent::HALF, Powers::default()).into(),
                self.budget,
            )?;
            for complex in [coefficient, lagging] {
                if !self.is_zero_sum(self.ring.plus_conjugate(&complex))? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn last_radical(&self, polynomial: &Laurent) -> Option<Generator> {
        let radicals = polynomial
            .generators()
            .into_iter()
            .filter(|&generator| matches!(self.meaning(generator), AtomKind::Radical { .. }));
        radicals.max_by_key(|&radical| (!self.is_constant(radical), radical))
    }

    /// The terms grouped by their power of ρ, where ρ is a p-th root of the last radical that
    /// occurs and p is prime: p groups, of which some may be empty.
    pub(super) fn split_at_radical(&self, polynomial: &Laurent) -> Option<Vec<Laurent>> {
        let radical = self.last_radical(polynomial)?;
        let exponents = || polynomial.terms().iter().map(|term| term.powers.exponent(radical));
        let index = exponents().try_fold(1, |index: i64, exponent| {
            Some(index.lcm(&exponent.denominator())).filter(|&index| index < 1 << 20)
        })?;
        let prime = (2..32).find(|prime| index % prime == 0)?;
        let class = |term: &Term| {
            let exponent = term.powers.exponent(radical);
            (exponent.numerator() * (index / exponent.denominator())).rem_euclid(prime)
        };
        Some((0..prime).map(|wanted| polynomial.filter(|term| class(term) == wanted)).collect())
    }

    /// The product of a sum's conjugates has one root fewer. If it is zero, one conjugate is, and
    /// signs tell whether that is the sum itself.
    fn vanishes_by_its_norm(&mut self, polynomial: &Laurent) -> Result<bool> {
        let Some(mut groups) = self.split_at_radical(polynomial) else { return Ok(false) };
        let degree = groups.len() as i32;
        groups.retain(|group| !group.is_empty());
        let power =
            |group: &Laurent| self.ring.multiply_repeatedly(group.clone(), group, degree - 1);
        let vanishes = match &groups[..] {
            [a, b] if degree == 2 => {
                let norm = power(a)?.minus(&power(b)?);
                return Ok(self.is_zero_sum(norm)?
                    && (self.have_opposite_signs(a, b)? || self.is_zero_sum(a.clone())?));
            }
            [a, b] => self.is_zero_sum(power(a)?.plus(&power(b)?))?,
            // a³ + b³ + c³ − 3abc is (a + b + c) times a quantity that is zero only if a = b = c.
            [a, b, c] if degree == 3 => {
                let product = self.ring.multiply(&self.ring.multiply(a, b)?, c)?;
                let norm = power(a)?
                    .plus(&power(b)?)
                    .plus(&power(c)?)
                    .minus(&product.scaled(&Rational::from(3)));
                (self.sign_of_sum(a.minus(b))?.is_strict()
                    || self.sign_of_sum(b.minus(c))?.is_strict())
                    && self.is_zero_sum(norm)?
            }
            _ => false,
        };
        if vanishes || groups.len() < 2 {
            return Ok(vanishes);
        }
        groups.into_iter().try_fold(true, |all, group| Ok(all && self.is_zero_sum(group)?))
    }

    fn have_opposite_signs(&mut self, a: &Laurent, b: &Laurent) -> Result<bool> {
        let (first, second) = (self.ring.fraction(a.clone())?, self.ring.fraction(b.clone())?);
        let product = self.ring.product(&first, &second)?;
        if self.sign(&product)?.is_within(Signs::NON_POSITIVE) {
            return Ok(true);
        }
        // A factor that both share has no say in the sign of their product.
        if let ([(ours, 1)], [(theirs, 1)]) = (first.factors(), second.factors()) {
            for (multiple, divisor) in [(ours, theirs), (theirs, ours)] {
                let Some(cofactor) = self.cofactor(multiple, divisor)? else { continue };
                let shared = self.ring.product(&multiple.into(), &divisor.into())?;
                let rest = self
                    .ring
                    .product(&self.quotient(&product, &shared)?, &self.ring.fraction(cofactor)?)?;
                if self.sign(&rest)?.is_within(Signs::NON_POSITIVE) {
                    return Ok(true);
                }
            }
        }
        for (part, exponent) in self.sign_product(&product)?.parts {
            if exponent % 2 != 0 && !self.sign_of_polynomial(&part)?.is_definite() {
                self.note_unknown_sign(&self.ring.fraction((*part).clone())?, Obstacle::Sign);
            }
        }
        Ok(false)
    }
}
