//! From expressions to fractions. Each operation that has a domain records it as a fact.

use super::angle::Rotation;
use super::{AtomKind, ExactContext, Obstacle, Result, Signs, Stop};
use crate::algebra::Fraction;
use crate::expr::{Constant, Expr, Family, Function, Head, Node, Ratio, Rational};

impl ExactContext<'_> {
    pub fn value(&mut self, expr: &Expr) -> Result<Fraction> {
        if let Node::Number(value) | Node::Decimal { value, .. } = expr.node() {
            return Ok(value.clone().into());
        }
        if let Some(known) = self.values.get(expr) {
            return Ok(known.clone());
        }
        self.budget.spend(2)?;
        let value = self.translate(expr)?;
        self.values.insert(expr.clone(), value.clone());
        Ok(value)
    }

    fn translate(&mut self, expr: &Expr) -> Result<Fraction> {
        match expr.node() {
            Node::Number(value) | Node::Decimal { value, .. } => Ok(value.clone().into()),
            Node::Constant(Constant::Pi) => self.atom(AtomKind::Pi),
            Node::Constant(Constant::E) => self.exponential(&Rational::ONE.into()),
            Node::Constant(Constant::I) | Node::PlusMinus(_) => Err(Stop::Unsupported),
            Node::Variable(symbol) => self.atom(AtomKind::Variable(symbol.clone())),
            Node::Sum(terms) => {
                let terms = self.values_of(terms)?;
                self.with_arcs_summed(self.ring.sum(&terms)?)
            }
            Node::Product(factors) => {
                let factors = self.values_of(factors)?;
                self.product(&factors)
            }
            Node::Negation(operand) => Ok(self.value(operand)?.negated()),
            Node::Quotient(above, below) => {
                let (above, below) = (self.value(above)?, self.value(below)?);
                self.divide(&above, &below)
            }
            Node::Power(base, exponent) if *base.node() == Node::Constant(Constant::E) => {
                self.call(Function::Exp, exponent)
            }
            Node::Power(base, exponent) => {
                let (base, exponent) = (self.value(base)?, self.value(exponent)?);
                match exponent.as_rational() {
                    Some(exponent) => self.rational_power(&base, exponent),
                    None => self.general_power(&base, &exponent),
                }
            }
            Node::Root(radicand, index) => {
                let radicand = self.value(radicand)?;
                self.rational_power(&radicand, &Rational::new(1, (*index).max(1).into()))
            }
            Node::Degrees(operand) => {
                let factors = [self.value(operand)?, self.pi_times(&Rational::new(1, 180))?];
                self.product(&factors)
            }
            Node::Call(function, argument) => self.call(*function, argument),
            Node::Logarithm { base, argument } => {
                let (above, below) =
                    (self.call(Function::Ln, argument)?, self.call(Function::Ln, base)?);
                self.divide(&above, &below)
            }
            Node::Opaque(name, arguments) => self.opaque(name, arguments),
        }
    }

    fn values_of(&mut self, operands: &[Expr]) -> Result<Vec<Fraction>> {
        operands.iter().map(|operand| self.value(operand)).collect()
    }

    pub(super) fn product(&self, factors: &[Fraction]) -> Result<Fraction> {
        Ok(factors.iter().try_fold(Rational::ONE.into(), |product, factor| {
            self.ring.product(&product, factor)
        })?)
    }

    pub(super) fn pi_times(&mut self, multiple: &Rational) -> Result<Fraction> {
        Ok(self.atom(AtomKind::Pi)?.scaled(multiple))
    }

    /// `value + number`.
    pub(super) fn shifted(&self, value: &Fraction, number: i64) -> Result<Fraction> {
        Ok(self.ring.sum(&[value.clone(), Rational::from(number).into()])?)
    }

    /// `value² + number`.
    pub(super) fn square_plus(&self, value: &Fraction, number: i64) -> Result<Fraction> {
        self.shifted(&self.ring.power(value, 2)?, number)
    }

    fn divide(&mut self, above: &Fraction, below: &Fraction) -> Result<Fraction> {
        self.learn_nonzero(below)?;
        self.quotient(above, below)
    }

    /// For a divisor that is known not to vanish on the domain.
    pub(super) fn quotient(&self, above: &Fraction, below: &Fraction) -> Result<Fraction> {
        if below.is_plainly_zero() {
            return Err(Stop::Undefined);
        }
        Ok(self.ring.product(above, &self.ring.power(below, -1)?)?)
    }

    /// Calls with equal arguments are one generator, however the arguments are written.
    fn opaque(&mut self, name: &Head, arguments: &[Expr]) -> Result<Fraction> {
        let arguments = self.values_of(arguments)?;
        let namesakes = self.atoms.iter().filter_map(|atom| match &atom.meaning {
            AtomKind::Opaque(other, theirs) if other == name && theirs.len() == arguments.len() => {
                Some((atom.generator, theirs.clone()))
            }
            _ => None,
        });
        'namesakes: for (generator, theirs) in namesakes.collect::<Vec<_>>() {
            for (ours, theirs) in arguments.iter().zip(&theirs) {
                if !self.are_equal(ours, theirs)? {
                    continue 'namesakes;
                }
            }
            return Ok(generator.into());
        }
        self.atom(AtomKind::Opaque(name.clone(), arguments))
    }

    fn call(&mut self, function: Function, argument: &Expr) -> Result<Fraction> {
        let value = self.value(argument)?;
        match function {
            Function::Trig(family, ratio) => {
                let Rotation { cosine, sine } = match family {
                    Family::Circular => self.rotation_by(argument)?,
                    Family::Hyperbolic => self.hyperbolic_rotation_by(argument)?,
                };
                match ratio {
                    Ratio::Sin => Ok(sine),
                    Ratio::Cos => Ok(cosine),
                    Ratio::Tan => self.divide(&sine, &cosine),
                    Ratio::Cot => self.divide(&cosine, &sine),
                    Ratio::Sec => self.divide(&Rational::ONE.into(), &cosine),
                    Ratio::Csc => self.divide(&Rational::ONE.into(), &sine),
                }
            }
            Function::Inverse(family, ratio) => self.inverse(family, ratio, &value),
            Function::Exp => self.exponential_of(argument),
            Function::Ln | Function::Log => self.logarithm(&value),
            Function::Abs => self.magnitude_power(&value, &Rational::ONE),
            Function::Sign => self.signum(&value),
            Function::Factorial => self.factorial(&value),
        }
    }

    fn inverse(&mut self, family: Family, ratio: Ratio, value: &Fraction) -> Result<Fraction> {
        self.learn_domain(Function::Inverse(family, ratio), value)?;
        match (family, ratio) {
            (Family::Circular, Ratio::Cos | Ratio::Cot) => {
                let complement = self.inverse(family, ratio.cofunction(), value)?;
                let right_angle = self.pi_times(&Rational::HALF)?;
                Ok(self.ring.difference(&right_angle, &complement)?)
            }
            (_, Ratio::Cot | Ratio::Sec | Ratio::Csc) => {
                let reciprocal = self.divide(&Rational::ONE.into(), value)?;
                self.inverse(family, ratio.reciprocal(), &reciprocal)
            }
            (Family::Circular, Ratio::Sin) => self.arc(value, AtomKind::Arcsine),
            (Family::Circular, Ratio::Tan) => self.arc(value, AtomKind::Arctangent),
            (Family::Hyperbolic, Ratio::Sin) => self.area(value, 1),
            (Family::Hyperbolic, Ratio::Cos) => self.area(value, -1),
            (Family::Hyperbolic, Ratio::Tan) => {
                let (above, below) = (self.shifted(value, 1)?, self.shifted(&value.negated(), 1)?);
                Ok(self.log_magnitude(&self.quotient(&above, &below)?)?.scaled(&Rational::HALF))
            }
        }
    }

    /// Records the bounds on the argument of a function. A pole is left for the division to find.
    pub(super) fn learn_domain(&mut self, function: Function, value: &Fraction) -> Result<()> {
        for bound in function.domain_bounds() {
            let (signs, limit) = (Signs::from(bound.relation), i64::from(bound.limit));
            match bound.of {
                None => self.learn(&self.shifted(value, -limit)?, signs)?,
                Some(Function::Abs) if signs.may_be_negative() => {
                    self.learn(&self.shifted(&value.negated(), -limit)?, signs)?;
                    self.learn(&self.shifted(value, -limit)?, signs)?;
                    self.learn(&self.square_plus(value, -limit * limit)?, signs)?;
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// ln(u + √(u² + shift)): arsinh and arcosh.
    fn area(&mut self, value: &Fraction, shift: i64) -> Result<Fraction> {
        let root = self.rational_power(&self.square_plus(value, shift)?, &Rational::HALF)?;
        self.logarithm(&self.ring.sum(&[value.clone(), root])?)
    }

    fn signum(&mut self, value: &Fraction) -> Result<Fraction> {
        let signs = self.sign(value)?;
        if signs == Signs::ZERO {
            return Ok(Rational::ZERO.into());
        }
        if !signs.may_be_zero() {
            let magnitude = self.magnitude_power(value, &Rational::ONE)?;
            return self.quotient(&magnitude, value);
        }
        self.note_unknown_sign(value, Obstacle::SignOrZero);
        self.atom(AtomKind::Signum(value.clone()))
    }
}
