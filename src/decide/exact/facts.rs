//! What is known of signs on the domain: the assumptions, and the domains of the operations met.

use std::rc::Rc;

use super::{AtomKind, ExactContext, Obstacle, Result, Signs, Stop};
use crate::algebra::{Exponent, Factor, Fraction, Laurent, Powers};
use crate::expr::{Assumption, Expr, Node, Rational};

#[derive(Debug, Clone)]
pub struct Fact {
    pub polynomial: Factor,
    pub signs: Signs,
}

/// A value's sign, as `known` times the signs of powers of polynomials.
pub struct SignProduct {
    pub known: Signs,
    pub parts: Vec<(Factor, i64)>,
}

impl ExactContext<'_> {
    /// Narrows the domain. Call this before translating anything else.
    pub fn assume(&mut self, assumptions: &[Assumption]) -> Result<()> {
        for assumption in assumptions {
            if let Assumption::Integer(symbol) = assumption {
                self.integers.push(symbol.clone());
            }
        }
        for assumption in assumptions {
            if let Assumption::Compare(left, relation, right) = assumption {
                match self.value(&(left.clone() - right.clone())) {
                    Ok(difference) => self.learn(&difference, (*relation).into())?,
                    Err(Stop::Unsupported) => {}
                    Err(stop) => return Err(stop),
                }
            }
        }
        self.check_consistency()
    }

    /// A later fact may contradict an earlier one, as x > 0 and y < 0 do xy > 1.
    fn check_consistency(&mut self) -> Result<()> {
        for fact in
            self.facts.clone().into_iter().filter(|fact| fact.polynomial.generators().len() > 1)
        {
            let deduced =
                self.sign_by_terms(&fact.polynomial)? & self.sign_by_conjugate(&fact.polynomial)?;
            if deduced & fact.signs == Signs::NONE {
                return Err(Stop::Undefined);
            }
        }
        Ok(())
    }

    /// Whether a fact about a sign is on record, which an earlier translation may have lacked.
    pub fn knows_a_sign(&self) -> bool {
        self.facts.iter().any(|fact| fact.signs.is_definite())
    }

    /// Fails if something that was divided by is zero, though not plainly so.
    pub fn check_denominators(&mut self) -> Result<()> {
        for fact in self.facts.clone() {
            if !fact.signs.may_be_zero() && self.is_zero_sum((*fact.polynomial).clone())? {
                return Err(Stop::Undefined);
            }
        }
        Ok(())
    }

    pub(super) fn learn_nonzero(&mut self, value: &Fraction) -> Result<()> {
        if value.is_plainly_zero() {
            return Err(Stop::Undefined);
        }
        if value.as_rational().is_none() {
            for (polynomial, _) in self.sign_product(value)?.parts {
                self.record(polynomial, Signs::NON_ZERO)?;
            }
        }
        Ok(())
    }

    pub(super) fn learn(&mut self, value: &Fraction, signs: Signs) -> Result<()> {
        if !signs.may_be_zero() {
            self.learn_nonzero(value)?;
        }
        let before = self.sign(value)?;
        if before & signs == Signs::NONE {
            return Err(Stop::Undefined);
        }
        if before.is_within(signs) || !(before & signs).is_definite() {
            return Ok(());
        }
        let SignProduct { mut known, parts } = self.sign_product(value)?;
        let mut unknown = Laurent::constant(Rational::ONE);
        for (part, exponent) in parts {
            let part_signs = self.sign_of_polynomial(&part)?.power(exponent);
            if part_signs.is_strict() {
                known = known.times(part_signs);
            } else {
                unknown = self.ring.multiply_repeatedly(
                    unknown,
                    &part,
                    if exponent % 2 == 0 { 2 } else { 1 },
                )?;
            }
        }
        // Where another factor vanishes, the rest may have any sign.
        if known.may_be_zero() && signs.may_be_zero() {
            return Ok(());
        }
        let signs = (before & signs).times(known & Signs::NON_ZERO);
        self.record(Rc::new(unknown.clone()), signs)?;
        self.signs.retain(|_, (signs, _)| signs.is_strict());
        self.ranges = None;
        self.nested((), |context| context.learn_by_squaring(&unknown, signs))
    }

    /// From |x| < 1 follows x² < 1: a term that outweighs an opposing one has the larger square.
    fn learn_by_squaring(&mut self, sum: &Laurent, signs: Signs) -> Result<()> {
        let Some(Ok([plain, with_root])) = self.split_at_radical(sum).map(<[Laurent; 2]>::try_from)
        else {
            return Ok(());
        };
        for (heavier, lighter) in [(&plain, &with_root), (&with_root, &plain)] {
            if signs.is_definite()
                && self.sign_of_sum(lighter.clone())?.times(signs).is_within(Signs::NON_POSITIVE)
                && signs != Signs::ZERO
            {
                self.learn(&self.ring.fraction(heavier.clone())?, signs)?;
                let excess = self
                    .ring
                    .multiply(heavier, heavier)?
                    .minus(&self.ring.multiply(lighter, lighter)?);
                return self.learn(&self.ring.fraction(excess)?, signs.power(2));
            }
        }
        Ok(())
    }

    fn record(&mut self, polynomial: Factor, signs: Signs) -> Result<()> {
        self.budget.spend(1 + self.facts.len() / 4)?;
        match self.facts.iter_mut().find(|fact| fact.polynomial == polynomial) {
            Some(fact) if fact.signs & signs == Signs::NONE => return Err(Stop::Undefined),
            Some(fact) if fact.signs.is_within(signs) => {}
            Some(fact) => {
                fact.signs = fact.signs & signs;
                self.recheck_probes();
            }
            None => self.facts.push(Fact { polynomial, signs }),
        }
        Ok(())
    }

    /// Notes that a proof might get further if the sign of `value` were known.
    pub(super) fn note_unknown_sign(&mut self, value: &Fraction, kind: fn(Expr) -> Obstacle) {
        let value = match value.as_generator().map(|generator| self.meaning(generator)) {
            Some(AtomKind::Arcsine(operand) | AtomKind::Arctangent(operand)) => operand,
            _ => value,
        };
        if self.is_constant_value(value) {
            return;
        }
        let mut expr = self.express_value(value);
        while let Some(operand) = without_number(&expr) {
            expr = operand;
        }
        self.note(kind(expr));
    }

    pub(super) fn note(&mut self, obstacle: Obstacle) {
        if !self.obstacles.contains(&obstacle) {
            self.obstacles.push(obstacle);
        }
    }

    /// Looks through every generator whose sign is that of something simpler.
    pub(super) fn sign_product(&self, value: &Fraction) -> Result<SignProduct> {
        let mut product = SignProduct { known: Signs::POSITIVE, parts: Vec::new() };
        self.gather_signs(value, 1, &mut product)?;
        Ok(product)
    }

    fn gather_signs(&self, value: &Fraction, power: i64, product: &mut SignProduct) -> Result<()> {
        self.budget.spend(1)?;
        // Only the sign and the parity of an exponent matter.
        let times = |exponent: i64| {
            (exponent * power).signum() * if exponent * power % 2 == 0 { 2 } else { 1 }
        };
        product.known = product.known.times(Signs::from(value.scalar()).power(power));
        product.parts.extend(
            value
                .factors()
                .iter()
                .map(|(factor, multiplicity)| (factor.clone(), times((*multiplicity).into()))),
        );
        for (generator, exponent) in value.powers().iter() {
            let power = times(exponent.numerator());
            match self.meaning(generator) {
                AtomKind::Pi | AtomKind::Phase(_) | AtomKind::Factorial(_) => {}
                AtomKind::Exp(exponent) if self.may_be_a_power_of_zero(exponent) => {
                    product.known = product.known.times(Signs::NON_NEGATIVE);
                }
                AtomKind::Exp(_) => {}
                AtomKind::Negativity(_) => product.known = product.known.times(Signs::NON_NEGATIVE),
                AtomKind::Radical { base, signed: false } => {
                    self.gather_signs(base, 2 * power.signum(), product)?
                }
                AtomKind::Radical { base: operand, signed: true }
                | AtomKind::Arcsine(operand)
                | AtomKind::Arctangent(operand)
                | AtomKind::Signum(operand) => self.gather_signs(operand, power, product)?,
                AtomKind::Log(operand) => {
                    self.gather_signs(&self.square_plus(operand, -1)?, power, product)?
                }
                AtomKind::Variable(_) | AtomKind::Opaque(..) => {
                    product
                        .parts
                        .push((Rc::new(Powers::of(generator, Exponent::ONE).into()), power));
                }
            }
        }
        Ok(())
    }

    /// b^u is kept as e^(u ln |b|), also where b is zero.
    fn may_be_a_power_of_zero(&self, exponent: &Fraction) -> bool {
        let is_nonzero = |part: &Factor| {
            self.is_constant_polynomial(part)
                || self
                    .facts
                    .iter()
                    .any(|fact| fact.polynomial == *part && !fact.signs.may_be_zero())
        };
        exponent.generators().any(|generator| match self.meaning(generator) {
            AtomKind::Log(base) => !self
                .sign_product(base)
                .is_ok_and(|base| base.parts.iter().all(|(part, _)| is_nonzero(part))),
            _ => false,
        })
    }
}

/// The expression without a leading sign or a numerical factor.
fn without_number(expr: &Expr) -> Option<Expr> {
    match expr.node() {
        Node::Negation(operand) => Some(operand.clone()),
        Node::Quotient(above, below) => below.as_rational().map(|_| above.clone()),
        Node::Product(factors) => {
            let (first, rest) = factors.split_first()?;
            first.as_rational().map(|_| Expr::product(rest.iter().cloned()))
        }
        _ => None,
    }
}
