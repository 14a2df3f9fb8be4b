//! Encloses the value of an expression, and notes whether it surely has one.

use std::cmp::Ordering;

use super::arithmetic::{Arithmetic, Elementary};
use super::interval::{Interval, Intervals, Of};
use crate::budget::Budget;
use crate::expr::{Constant, Expr, Family, Function, Node, Ratio, Rational, Relation, Symbol};

const MAX_FACTORIAL: i32 = 10_000;

/// Why there is no enclosure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    /// The expression surely has no real value.
    Undefined,
    /// This precision or budget cannot tell.
    Unsure,
}

pub struct Evaluator<'a, A: Arithmetic> {
    on: Intervals<A>,
    variables: &'a [(Symbol, Of<A>)],
    budget: &'a Budget,
    /// Whether some operand may lie outside its domain. Results then bound only the values that exist.
    doubtful: bool,
}

type Enclosure<A> = Result<Of<A>, Failure>;
type BinaryOperation<A> = fn(Intervals<A>, &Of<A>, &Of<A>) -> Option<Of<A>>;

impl<'a, A: Arithmetic> Evaluator<'a, A> {
    pub fn new(arithmetic: A, variables: &'a [(Symbol, Of<A>)], budget: &'a Budget) -> Self {
        Self { on: Intervals(arithmetic), variables, budget, doubtful: false }
    }

    /// Bounds on an expression that is surely defined for all values of the variables.
    pub fn certain(mut self, expr: &Expr) -> Enclosure<A> {
        let value = self.where_defined(expr)?;
        if self.doubtful { Err(Failure::Unsure) } else { Ok(value) }
    }

    /// Bounds on the values that an expression takes where it is defined.
    pub fn where_defined(&mut self, expr: &Expr) -> Enclosure<A> {
        self.budget.spend(self.on.0.cost()).map_err(|_| Failure::Unsure)?;
        match self.node(expr)? {
            Some(value) => Ok(value),
            None => {
                self.doubtful = true;
                self.on.entire().ok_or(Failure::Unsure)
            }
        }
    }

    fn node(&mut self, expr: &Expr) -> Result<Option<Of<A>>, Failure> {
        let on = self.on;
        Ok(match expr.node() {
            Node::Number(value) | Node::Decimal { value, .. } => on.rational(value),
            Node::Constant(Constant::Pi) => Some(on.pi()),
            Node::Constant(Constant::E) => on.increasing(Elementary::Exp, &on.integer(1)),
            Node::Constant(Constant::I) | Node::Opaque(..) | Node::PlusMinus(_) => None,
            Node::Variable(symbol) => self
                .variables
                .iter()
                .find(|(name, _)| name == symbol)
                .map(|(_, value)| value.clone()),
            Node::Sum(terms) => self.fold(terms, 0, Intervals::add)?,
            Node::Product(factors) => self.fold(factors, 1, Intervals::mul)?,
            Node::Negation(operand) => Some(on.negate(&self.where_defined(operand)?)),
            Node::Degrees(operand) => {
                let degrees = self.where_defined(operand)?;
                on.scale(&on.pi(), &Rational::new(1, 180)).and_then(|one| on.mul(&degrees, &one))
            }
            Node::Quotient(above, below) => {
                let (above, below) = (self.where_defined(above)?, self.where_defined(below)?);
                self.divide(Some(above), Some(below))?
            }
            Node::Power(base, exponent) => self.power(base, exponent)?,
            Node::Root(radicand, index) => {
                let radicand = self.where_defined(radicand)?;
                self.root(&radicand, *index)?
            }
            Node::Call(function, argument) => {
                let argument = self.where_defined(argument)?;
                self.call(*function, &argument)?
            }
            Node::Logarithm { base, argument } => {
                let (base, argument) = (self.where_defined(base)?, self.where_defined(argument)?);
                let (below, above) = (self.ln(&base)?, self.ln(&argument)?);
                self.divide(above, below)?
            }
        })
    }

    fn fold(
        &mut self,
        operands: &[Expr],
        neutral: i32,
        combine: BinaryOperation<A>,
    ) -> Result<Option<Of<A>>, Failure> {
        let mut total = Some(self.on.integer(neutral));
        for operand in operands {
            let value = self.where_defined(operand)?;
            total = total.and_then(|total| combine(self.on, &total, &value));
        }
        Ok(total)
    }

    fn exclude_zero(&mut self, x: &Of<A>) -> Result<(), Failure> {
        match x.compare(&self.on.integer(0)) {
            Some(Ordering::Equal) => return Err(Failure::Undefined),
            Some(_) => {}
            None => self.doubtful = true,
        }
        Ok(())
    }

    /// The part of `x` from `least` upward.
    fn at_least(&mut self, x: &Of<A>, least: i32) -> Enclosure<A> {
        let least = self.on.0.integer(least);
        if x.high < least {
            return Err(Failure::Undefined);
        }
        self.doubtful |= x.low < least;
        Ok(x.clone().intersect(Interval { low: least, high: x.high.clone() }))
    }

    /// The part of `x` in the domain of `function`. A pole is left for the division to find.
    fn restrict(&mut self, function: Function, x: &Of<A>) -> Enclosure<A> {
        let (on, mut x) = (self.on, x.clone());
        for bound in function.domain_bounds() {
            let is_upper = matches!(bound.relation, Relation::Less | Relation::LessOrEqual);
            if is_upper {
                x = on.negate(&self.at_least(&on.negate(&x), -bound.limit)?);
            }
            match (bound.of, bound.relation) {
                (Some(Function::Abs), _) if is_upper => x = self.at_least(&x, -bound.limit)?,
                (None, Relation::Greater | Relation::GreaterOrEqual) => {
                    x = self.at_least(&x, bound.limit)?;
                }
                _ => {}
            }
        }
        Ok(x)
    }

    fn factorial(&mut self, x: &Of<A>) -> Result<Option<Of<A>>, Failure> {
        let Interval { low, high } = self.on.to_machine(x);
        if low.ceil() > high {
            return Err(Failure::Undefined);
        }
        if low != high || high > MAX_FACTORIAL.into() {
            return Ok(None);
        }
        self.budget.spend(high as usize * self.on.0.cost() / 4).map_err(|_| Failure::Unsure)?;
        let on = self.on;
        Ok((2..=high as i32).try_fold(on.integer(1), |product, k| on.mul(&product, &on.integer(k))))
    }

    fn divide(
        &mut self,
        above: Option<Of<A>>,
        below: Option<Of<A>>,
    ) -> Result<Option<Of<A>>, Failure> {
        let Some((above, below)) = above.zip(below) else { return Ok(None) };
        self.exclude_zero(&below)?;
        Ok(self.on.reciprocal(&below).and_then(|reciprocal| self.on.mul(&above, &reciprocal)))
    }

    fn ln(&mut self, x: &Of<A>) -> Result<Option<Of<A>>, Failure> {
        let x = self.at_least(x, 0)?;
        self.exclude_zero(&x)?;
        Ok(self.on.increasing(Elementary::Ln, &x))
    }

    fn root(&mut self, radicand: &Of<A>, index: u32) -> Result<Option<Of<A>>, Failure> {
        let on = self.on;
        let radicand =
            if index.is_multiple_of(2) { self.at_least(radicand, 0)? } else { radicand.clone() };
        if index == 2 {
            return Ok(on.increasing(Elementary::Sqrt, &radicand));
        }
        let exponent = on.rational(&Rational::new(1, index.max(1).into()));
        Ok(exponent.and_then(|exponent| odd(on, &radicand, |end| real_power(on, end, &exponent))))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Option<Of<A>>, Failure> {
        let on = self.on;
        let (mut x, y) = (self.where_defined(base)?, self.where_defined(exponent)?);
        let zero = on.0.integer(0);
        if y.low <= zero {
            self.exclude_zero(&x)
                .map_err(|sure| if y.high < zero { sure } else { Failure::Unsure })?;
        }
        let rough = on.to_machine(&y);
        if rough.low == rough.high && rough.low.fract() == 0.0 && rough.low.abs() < 1e18 {
            let magnitude = on.power(&x, rough.low.abs() as u64);
            return Ok(if rough.low < 0.0 {
                magnitude.and_then(|m| on.reciprocal(&m))
            } else {
                magnitude
            });
        }
        if x.low < zero {
            let fraction = exponent.as_rational().and_then(|value| value.to_small());
            if let Some((numerator, _)) = fraction.filter(|(_, denominator)| denominator % 2 == 1) {
                // Authors differ on whether x^(1/3) exists for x < 0, so no witness rests on it.
                self.doubtful |= !base.is_constant();
                let magnitude = real_power(on, &on.abs(&x), &y);
                return Ok(match x.high < zero {
                    _ if numerator % 2 == 0 => magnitude,
                    true => magnitude.map(|m| on.negate(&m)),
                    false => magnitude.map(|m| on.negate(&m).hull(m)),
                });
            }
            if rough.low.ceil() <= rough.high {
                return Ok(None);
            }
            x = self.at_least(&x, 0)?;
        }
        Ok(real_power(on, &x, &y))
    }

    fn call(&mut self, function: Function, x: &Of<A>) -> Result<Option<Of<A>>, Failure> {
        let (on, x) = (self.on, &self.restrict(function, x)?);
        match function {
            Function::Trig(family, ratio) => self.trig(family, ratio, x),
            Function::Inverse(Family::Circular, Ratio::Cot) => {
                Ok(on.increasing(Elementary::Atan, x).and_then(|angle| complement(on, &angle)))
            }
            Function::Inverse(family, ratio @ (Ratio::Cot | Ratio::Sec | Ratio::Csc)) => {
                let reciprocal = self.divide(Some(on.integer(1)), Some(x.clone()))?;
                let Some(reciprocal) = reciprocal.or_else(|| on.entire()) else { return Ok(None) };
                self.call(Function::Inverse(family, ratio.reciprocal()), &reciprocal)
            }
            Function::Inverse(Family::Circular, Ratio::Tan) => {
                Ok(on.increasing(Elementary::Atan, x))
            }
            Function::Inverse(Family::Circular, Ratio::Sin) => Ok(arcsin(on, x)),
            Function::Inverse(Family::Circular, Ratio::Cos) => {
                Ok(arcsin(on, x).and_then(|angle| complement(on, &angle)))
            }
            Function::Inverse(Family::Hyperbolic, Ratio::Sin) => {
                Ok(odd(on, x, |end| area(on, end, 1)))
            }
            Function::Inverse(Family::Hyperbolic, Ratio::Cos) => Ok(area(on, x, -1)),
            Function::Inverse(Family::Hyperbolic, Ratio::Tan) => {
                let one = on.integer(1);
                let ratio = self.divide(on.add(&one, x), on.sub(&one, x))?;
                let Some(ratio) = ratio else { return Ok(None) };
                Ok(self.ln(&ratio)?.and_then(|twice| on.scale(&twice, &Rational::HALF)))
            }
            Function::Exp => Ok(on.increasing(Elementary::Exp, x)),
            Function::Ln | Function::Log => self.ln(x),
            Function::Abs => Ok(Some(on.abs(x))),
            Function::Factorial => self.factorial(x),
            Function::Sign => {
                let sign =
                    |end: &A::Number| end.partial_cmp(&on.0.integer(0)).map(|order| order as i32);
                Ok(sign(&x.low).zip(sign(&x.high)).map(|(low, high)| on.between(low, high)))
            }
        }
    }

    fn trig(&mut self, family: Family, ratio: Ratio, x: &Of<A>) -> Result<Option<Of<A>>, Failure> {
        let on = self.on;
        let sine = || match family {
            Family::Circular => on.wave(Elementary::Sin, x),
            Family::Hyperbolic => half_exponentials(on, x, Intervals::sub),
        };
        let cosine = || match family {
            Family::Circular => on.wave(Elementary::Cos, x),
            Family::Hyperbolic => {
                on.by_ends(&on.abs(x), |end| half_exponentials(on, end, Intervals::add))
            }
        };
        match ratio {
            Ratio::Sin => Ok(sine()),
            Ratio::Cos => Ok(cosine()),
            Ratio::Tan if family == Family::Hyperbolic => Ok(tanh(on, x)),
            Ratio::Tan => self.divide(sine(), cosine()),
            Ratio::Cot => self.divide(cosine(), sine()),
            Ratio::Sec => self.divide(Some(on.integer(1)), cosine()),
            Ratio::Csc => self.divide(Some(on.integer(1)), sine()),
        }
    }
}

/// Extends an increasing function on the non-negative numbers to an odd one.
fn odd<A: Arithmetic>(
    on: Intervals<A>,
    x: &Of<A>,
    function: impl Fn(&Of<A>) -> Option<Of<A>>,
) -> Option<Of<A>> {
    on.by_ends(x, |end| {
        let magnitude = function(&on.abs(end))?;
        Some(if end.low < on.0.integer(0) { on.negate(&magnitude) } else { magnitude })
    })
}

/// x^y for x ≥ 0.
fn real_power<A: Arithmetic>(on: Intervals<A>, x: &Of<A>, y: &Of<A>) -> Option<Of<A>> {
    let zero = on.integer(0);
    if x.high == zero.high {
        return (y.low > zero.low).then_some(zero);
    }
    on.increasing(Elementary::Exp, &on.mul(y, &on.increasing(Elementary::Ln, x)?)?)
}

fn half_exponentials<A: Arithmetic>(
    on: Intervals<A>,
    x: &Of<A>,
    combine: BinaryOperation<A>,
) -> Option<Of<A>> {
    let [rising, falling] = [x, &on.negate(x)].map(|x| on.increasing(Elementary::Exp, x));
    on.scale(&combine(on, &rising?, &falling?)?, &Rational::HALF)
}

/// 1 − 2/(e^2x + 1), in which x occurs once, so that wide intervals stay tight.
fn tanh<A: Arithmetic>(on: Intervals<A>, x: &Of<A>) -> Option<Of<A>> {
    let below = on.add(&on.increasing(Elementary::Exp, &on.add(x, x)?)?, &on.integer(1))?;
    on.sub(&on.integer(1), &on.mul(&on.integer(2), &on.reciprocal(&below)?)?)
}

/// The root of a quantity that only rounding can have made negative.
fn sqrt<A: Arithmetic>(on: Intervals<A>, x: &Of<A>) -> Option<Of<A>> {
    on.increasing(Elementary::Sqrt, &on.abs(x))
}

fn arcsin<A: Arithmetic>(on: Intervals<A>, x: &Of<A>) -> Option<Of<A>> {
    on.by_ends(x, |sine| {
        let one = on.integer(1);
        let cosine = sqrt(on, &on.sub(&one, &on.power(sine, 2)?)?)?;
        let half_tangent = on.mul(sine, &on.reciprocal(&on.add(&one, &cosine)?)?)?;
        on.mul(&on.integer(2), &on.increasing(Elementary::Atan, &half_tangent)?)
    })
}

/// ln(x + √(x² + shift)) for x ≥ 0: arsinh and arcosh.
fn area<A: Arithmetic>(on: Intervals<A>, x: &Of<A>, shift: i32) -> Option<Of<A>> {
    let root = sqrt(on, &on.add(&on.power(x, 2)?, &on.integer(shift))?)?;
    on.increasing(Elementary::Ln, &on.add(x, &root)?)
}

fn complement<A: Arithmetic>(on: Intervals<A>, angle: &Of<A>) -> Option<Of<A>> {
    on.sub(&on.scale(&on.pi(), &Rational::HALF)?, angle)
}
