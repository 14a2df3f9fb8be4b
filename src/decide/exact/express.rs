//! From fractions back to expressions, for interval evaluation and for conditions shown to people.

use super::{AtomKind, ExactContext};
use crate::algebra::{Exponent, Fraction, Generator, Laurent, Powers, Term};
use crate::expr::{Expr, Family, Function, Node, Ratio, Rational};

impl ExactContext<'_> {
    pub fn express_value(&self, value: &Fraction) -> Expr {
        let (scalar, rest) = self.scalar_and_rest(value);
        Expr::scaled_product([rest], scalar)
    }

    fn scalar_and_rest(&self, value: &Fraction) -> (Rational, Expr) {
        let mut scalar = value.scalar().clone();
        let mut factors = self.express_powers(value.powers());
        for (factor, multiplicity) in value.factors() {
            let terms = self.ring.cosine_terms(factor);
            let mut content = terms
                .terms()
                .iter()
                .fold(Rational::ZERO, |content, term| content.gcd(&term.coefficient));
            if content.is_zero() || multiplicity.abs() > 64 {
                content = Rational::ONE;
            } else if terms.terms().last().is_some_and(|last| self.is_written_negative(last)) {
                content = -content;
            }
            scalar = scalar * content.pow(*multiplicity);
            factors.push(raised(
                self.express(&terms.scaled(&content.reciprocal())),
                (*multiplicity).into(),
            ));
        }
        (scalar, Expr::product(factors))
    }

    /// A real-valued polynomial as a sum of sines and cosines.
    pub fn express(&self, polynomial: &Laurent) -> Expr {
        Expr::sum(
            self.ring
                .cosine_terms(polynomial)
                .terms()
                .iter()
                .rev()
                .map(|term| self.express_real_part(term)),
        )
    }

    /// What a generator stands for: the angle of a phase, the exponent of an exponential, the
    /// base of a radical, and the value of any other.
    pub fn express_generator(&self, generator: Generator) -> Expr {
        let atom = &self.atoms[generator.index()];
        let call = |function, operand| Expr::call(function, self.express_value(operand));
        let expr = atom.expr.get_or_init(|| match &atom.meaning {
            AtomKind::Variable(symbol) => Expr::variable(symbol),
            AtomKind::Pi => Expr::pi(),
            AtomKind::Opaque(name, arguments) => Node::Opaque(
                name.clone(),
                arguments.iter().map(|argument| self.express_value(argument)).collect(),
            )
            .into(),
            AtomKind::Phase(operand)
            | AtomKind::Exp(operand)
            | AtomKind::Radical { base: operand, .. } => self.express_value(operand),
            AtomKind::Log(operand) if operand.as_rational().is_some() => {
                call(Function::Ln, operand)
            }
            AtomKind::Log(operand) => Expr::call(Function::Ln, call(Function::Abs, operand)),
            AtomKind::Arcsine(operand) => {
                call(Function::Inverse(Family::Circular, Ratio::Sin), operand)
            }
            AtomKind::Arctangent(operand) => {
                call(Function::Inverse(Family::Circular, Ratio::Tan), operand)
            }
            AtomKind::Signum(operand) => call(Function::Sign, operand),
            AtomKind::Factorial(operand) => call(Function::Factorial, operand),
            AtomKind::Negativity(operand) => {
                let sign = call(Function::Sign, operand);
                (sign.clone() * (sign - Expr::integer(1))).scaled(&Rational::HALF)
            }
        });
        expr.clone()
    }

    /// √(u²) as |u|.
    fn express_magnitude(&self, square: &Fraction) -> Option<Expr> {
        let (scalar, root) =
            match (square.factors(), square.powers().iter().collect::<Vec<_>>().as_slice()) {
                ([(factor, 2)], []) => self.scalar_and_rest(&factor.into()),
                ([], &[(generator, exponent)]) if exponent == Exponent::whole(2) => {
                    self.scalar_and_rest(&generator.into())
                }
                _ => return None,
            };
        square.scalar().is_one().then(|| Expr::call(Function::Abs, root).scaled(&scalar.abs()))
    }

    fn is_written_negative(&self, term: &Term) -> bool {
        term.coefficient.is_negative() != (term.turn >= Exponent::HALF)
    }

    fn express_real_part(&self, term: &Term) -> Expr {
        let mut factors = self.express_powers(&term.powers);
        let phases = term.powers.iter().filter(|&(generator, _)| self.ring.is_phase(generator));
        let mut angle: Vec<_> = phases
            .map(|(phase, multiple)| self.express_generator(phase).scaled(&multiple.to_rational()))
            .collect();
        // cos(θ + π/2) is −sin θ, and cos(θ + t) is −cos(θ + t − π).
        let (wave, shift) = match term.turn {
            Exponent::HALF => (Function::SIN, Rational::ZERO),
            turn if turn > Exponent::HALF => (Function::COS, turn.to_rational() - Rational::ONE),
            turn => (Function::COS, turn.to_rational()),
        };
        if !shift.is_zero() {
            angle.push(Expr::pi().scaled(&shift));
        }
        if !angle.is_empty() {
            factors.push(Expr::call(wave, Expr::sum(angle)));
        }
        let size = term.coefficient.abs();
        Expr::scaled_product(factors, if self.is_written_negative(term) { -size } else { size })
    }

    fn express_powers(&self, powers: &Powers) -> Vec<Expr> {
        let real = powers.iter().filter(|&(generator, _)| !self.ring.is_phase(generator));
        let power = |(generator, exponent): (Generator, Exponent)| {
            let operand = self.express_generator(generator);
            match self.meaning(generator) {
                AtomKind::Exp(_) => {
                    Expr::call(Function::Exp, operand.scaled(&exponent.to_rational()))
                }
                AtomKind::Radical { base, signed: false } if exponent == Exponent::HALF => {
                    self.express_magnitude(base).unwrap_or_else(|| operand.sqrt())
                }
                _ if exponent.is_whole() => raised(operand, exponent.numerator()),
                _ => raised(
                    Node::Root(operand, exponent.denominator() as u32).into(),
                    exponent.numerator(),
                ),
            }
        };
        real.map(power).collect()
    }
}

fn raised(base: Expr, exponent: i64) -> Expr {
    if exponent == 1 { base } else { base.pow(Expr::integer(exponent)) }
}
