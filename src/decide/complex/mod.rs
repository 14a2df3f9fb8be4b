//! Formulas with i, as pairs of real formulas.

mod pair;

use std::f64::consts::PI;

use super::constant::exact_value;
use super::real::{proves, sign};
use crate::budget::Budget;
use crate::expr::{
    Assumption, Constant, Expr, Family, Function, Node, Ratio, Rational, Relation, Symbol,
};
use crate::numeric::{Sampler, approximate, nearby_fraction};
use pair::Complex;

/// Definitions may refer to one another this deep.
const MAX_DEFINITIONS: usize = 6;

pub struct Splitter<'a> {
    pub assumptions: &'a [Assumption],
    /// The branch of every logarithm, in turns from the principal one.
    turns: i64,
    chose_a_branch: bool,
    budget: &'a Budget,
}

/// The letters that are defined as complex numbers, and the other assumptions written without i.
pub fn real_assumptions(
    assumptions: &[Assumption],
    budget: &Budget,
) -> (Vec<(Symbol, Expr)>, Vec<Assumption>) {
    let (mut definitions, mut others) = (Vec::new(), assumptions.to_vec());
    while definitions.len() < MAX_DEFINITIONS {
        let definition = others.iter().enumerate().find_map(|(index, assumption)| {
            let Assumption::Compare(left, Relation::Equal, right) = assumption else { return None };
            let Node::Variable(name) = left.node() else { return None };
            let value = with_definitions(right, &definitions);
            let is_new = definitions.iter().all(|(other, _)| other != name);
            (is_new && value.has_imaginary_unit() && !value.mentions(name))
                .then(|| (index, name.clone(), value))
        });
        let Some((index, name, value)) = definition else { break };
        others.remove(index);
        definitions.push((name, value));
    }
    let mut splitter = Splitter::new(&[], 0, budget);
    let mut real = |assumption: &Assumption| {
        let Assumption::Compare(left, relation, right) = assumption else { return None };
        let [left, right] = [left, right].map(|side| with_definitions(side, &definitions));
        if !left.has_imaginary_unit() && !right.has_imaginary_unit() {
            return None;
        }
        let compare = |left, right| Assumption::Compare(left, *relation, right);
        Some(match splitter.split(&left).zip(splitter.split(&right)) {
            Some((z, w)) if z.imaginary.is_none() && w.imaginary.is_none() => {
                vec![compare(z.real(), w.real())]
            }
            Some((z, w)) if *relation == Relation::Equal => {
                vec![compare(z.real(), w.real()), compare(z.imaginary(), w.imaginary())]
            }
            Some((z, w)) if *relation == Relation::NotEqual => {
                vec![compare(z.plus(&w.negated()).norm(), Expr::integer(0))]
            }
            _ => vec![compare(left, right)],
        })
    };
    let others =
        others.iter().flat_map(|it| real(it).unwrap_or_else(|| vec![it.clone()])).collect();
    (definitions, others)
}

pub fn with_definitions(expr: &Expr, definitions: &[(Symbol, Expr)]) -> Expr {
    definitions.chunks(1).fold(expr.clone(), |expr, definition| expr.substitute(definition))
}

/// The principal value of an inverse function of a complex number.
fn by_logarithm(function: Function, z: &Expr) -> Option<Expr> {
    let Function::Inverse(family, ratio) = function else { return None };
    let (one, i) = (|| Expr::integer(1), || Expr::from(Node::Constant(Constant::I)));
    let ln = |argument| Expr::call(Function::Ln, argument);
    let inverse = |family, ratio, z: Expr| by_logarithm(Function::Inverse(family, ratio), &z);
    let z = || z.clone();
    Some(match (family, ratio) {
        (Family::Circular, Ratio::Sin | Ratio::Tan) => {
            inverse(Family::Hyperbolic, ratio, i() * z())? / i()
        }
        (Family::Circular, Ratio::Cos | Ratio::Cot) => {
            Expr::pi().scaled(&Rational::HALF) - inverse(family, ratio.cofunction(), z())?
        }
        (_, Ratio::Cot | Ratio::Sec | Ratio::Csc) => {
            inverse(family, ratio.reciprocal(), one() / z())?
        }
        (Family::Hyperbolic, Ratio::Sin) => ln(z() + (z() * z() + one()).sqrt()),
        (Family::Hyperbolic, Ratio::Cos) => ln(z() + (z() + one()).sqrt() * (z() - one()).sqrt()),
        (Family::Hyperbolic, Ratio::Tan) => {
            (ln(one() + z()) - ln(one() - z())).scaled(&Rational::HALF)
        }
    })
}

impl<'a> Splitter<'a> {
    pub fn new(assumptions: &'a [Assumption], turns: i64, budget: &'a Budget) -> Self {
        Self { assumptions, turns, chose_a_branch: false, budget }
    }

    pub fn chose_a_branch(&self) -> bool {
        self.chose_a_branch
    }

    /// An expression whose value is plainly real, such as |1 + ix|, written without i.
    pub fn real(&mut self, expr: &Expr) -> Option<Expr> {
        if !expr.has_imaginary_unit() {
            return Some(expr.clone());
        }
        self.split(expr).filter(|z| z.imaginary.is_none()).map(|z| z.real())
    }

    /// `None` for what is not known of complex numbers, such as their factorial.
    pub fn split(&mut self, expr: &Expr) -> Option<Complex> {
        let budget = self.budget;
        let is_negative = |operand: &Expr| operand.as_rational().is_some_and(|it| it.is_negative());
        let parts = match expr.node() {
            Node::Constant(Constant::I) => {
                Complex { real: None, imaginary: Some(Expr::integer(1)) }
            }
            Node::Root(radicand, 2) if is_negative(radicand) => {
                Complex { real: None, imaginary: Some((-radicand.clone()).sqrt()) }
            }
            Node::Call(Function::Ln | Function::Log, argument)
                if is_negative(argument) || argument.has_imaginary_unit() =>
            {
                match self.split(argument)? {
                    z if z.imaginary.is_none() && !is_negative(argument) => {
                        Expr::call(Function::Ln, z.real()).into()
                    }
                    z => self.logarithm(&z),
                }
            }
            Node::Sum(terms) => terms.iter().try_fold(Complex::ZERO, |sum, term| {
                sum.plus(&self.split(term)?).bounded(budget)
            })?,
            Node::Product(factors) => {
                let (first, others) = factors.split_first()?;
                others.iter().try_fold(self.split(first)?, |product, factor| {
                    product.times(&self.split(factor)?).bounded(budget)
                })?
            }
            Node::Negation(operand) => self.split(operand)?.negated(),
            Node::Quotient(above, below) => self.split(above)?.over(&self.split(below)?),
            Node::Power(base, exponent) => self.power(base, exponent)?,
            _ if !expr.has_imaginary_unit() => expr.clone().into(),
            Node::Call(function, argument) => match self.split(argument)? {
                z if z.imaginary.is_none() => Expr::call(*function, z.real()).into(),
                z => match by_logarithm(*function, argument) {
                    Some(formula) => self.split(&formula)?,
                    None => pair::call(*function, &z)?,
                },
            },
            Node::Root(radicand, index) => match self.real(radicand) {
                Some(radicand) => Expr::from(Node::Root(radicand, *index)).into(),
                None => {
                    self.power(radicand, &Expr::rational(&Rational::new(1, (*index).into())))?
                }
            },
            _ => return None,
        };
        parts.bounded(budget)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Option<Complex> {
        let (z, w) = (self.split(base)?, self.split(exponent)?);
        let whole = exponent.as_rational().and_then(|number| number.to_i64());
        let logarithm = match (&z.imaginary, &w.imaginary, whole) {
            (None, None, _) => return Some(z.real().pow(w.real()).into()),
            (None, ..) if *base.node() == Node::Constant(Constant::E) => {
                return pair::call(Function::Exp, &w);
            }
            (None, ..) => Expr::call(Function::Ln, z.real()).into(),
            (Some(_), _, Some(whole)) => return z.power(whole, self.budget),
            (Some(_), ..) => {
                match self.is_whole(exponent).then(|| self.polar(&z, base)).flatten() {
                    Some((radius, angle)) => {
                        let size = radius.pow(exponent.clone());
                        return Some(
                            Complex::unit(&(exponent.clone() * angle)).times(&size.into()),
                        );
                    }
                    // A power of zero has a value, and its logarithm has none.
                    None if self.is(&z.norm(), Relation::Greater) => self.logarithm(&z),
                    None => return None,
                }
            }
        };
        pair::call(Function::Exp, &w.times(&logarithm))
    }

    fn is_whole(&self, expr: &Expr) -> bool {
        !expr.any(|node| match node {
            Node::Variable(symbol) => {
                !self.assumptions.contains(&Assumption::Integer(symbol.clone()))
            }
            _ => !matches!(
                node,
                Node::Number(_) | Node::Sum(_) | Node::Product(_) | Node::Negation(_)
            ),
        })
    }

    fn is(&self, expr: &Expr, relation: Relation) -> bool {
        sign(expr, self.assumptions, self.budget).is_some_and(|sign| sign.implies(relation))
    }

    /// An r of either sign and a θ with z = r e^(iθ). Floats suggest θ, as a multiple of an angle
    /// that occurs in z plus a multiple of π.
    fn polar(&self, z: &Complex, written: &Expr) -> Option<(Expr, Expr)> {
        let parts = [z.real(), z.imaginary()];
        let occurring = parts.iter().chain([written]).flat_map(Expr::descendants);
        let occurring = occurring.filter_map(|part| match part.node() {
            Node::Call(Function::Trig(Family::Circular, _), angle)
                if !angle.has_imaginary_unit() =>
            {
                Some(angle)
            }
            _ => None,
        });
        let multiples = [(1, 1), (-1, 1), (1, 2), (-1, 2), (2, 1), (-2, 1)];
        let candidates = occurring.take(4).flat_map(|angle| {
            multiples.map(|(above, below)| angle.clone().scaled(&Rational::new(above, below)))
        });
        let point = Sampler::new(&parts, self.assumptions).point(0);
        let [x, y] = parts.each_ref().map(|part| approximate(part, &point));
        let direction = libm::atan2(y?, x?);
        let arc = Expr::call(Function::Inverse(Family::Circular, Ratio::Cos), z.real());
        let is_unit = || proves(&z.norm(), &Expr::integer(1), self.assumptions, self.budget);
        let arcs = [arc.clone(), -arc].into_iter().filter(|_| is_unit());
        candidates.chain([Expr::integer(0)]).chain(arcs).find_map(|angle| {
            let offset =
                nearby_fraction((direction - approximate(&angle, &point)?) / PI, 24, 1e-9)?;
            // Half a turn only changes the sign of r, which a constant should not have.
            let offset = if written.is_constant() { offset } else { offset.modulo(&Rational::ONE) };
            let angle = angle + Expr::pi().scaled(&offset);
            let turned_back = z.times(&Complex::unit(&-angle.clone()));
            let is = |part: &Expr, number| {
                proves(part, &Expr::integer(number), self.assumptions, self.budget)
            };
            let radius = turned_back.real();
            is(&turned_back.imaginary(), 0).then(|| {
                let unit = [1, -1].into_iter().find(|&unit| is(&radius, unit));
                let unit = unit.map(|unit| Expr::integer(unit) + Expr::integer(0) * radius.clone());
                (unit.or_else(|| exact_value(&radius, self.budget)).unwrap_or(radius), angle)
            })
        })
    }

    fn logarithm(&mut self, z: &Complex) -> Complex {
        self.chose_a_branch = true;
        let (x, y, radius) = (z.real(), z.imaginary(), z.norm().sqrt());
        let arc =
            |ratio, argument| Expr::call(Function::Inverse(Family::Circular, ratio), argument);
        let angle = if self.is(&x, Relation::Greater) {
            arc(Ratio::Tan, y / x)
        } else if self.is(&(radius.clone() + x.clone()), Relation::Greater) {
            Expr::integer(2) * arc(Ratio::Tan, y / (radius.clone() + x))
        } else if self.is(&y, Relation::GreaterOrEqual) {
            arc(Ratio::Cos, x / radius.clone())
        } else {
            // The side of the real axis, with the axis itself counted as above.
            let sign = Expr::call(Function::Sign, y);
            let side = Expr::integer(1) + sign.clone() - sign.pow(Expr::integer(2));
            side * arc(Ratio::Cos, x / radius.clone())
        };
        Complex {
            real: Some(Expr::call(Function::Ln, radius)),
            imaginary: Some(angle + Expr::pi().scaled(&(2 * self.turns).into())),
        }
    }
}
