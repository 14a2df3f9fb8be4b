//! From a form to an expression, in the author's units.

use rustc_hash::FxHashMap;

use super::{Base, BaseKind, Factor, Form, Term, Tidying, has};
use crate::expr::{Constant, Expr, Function, Node, Rational};

/// How an author writes angles and numbers.
#[derive(Debug, Default)]
pub struct Spelling {
    degrees: bool,
    /// There is no π in the source, so a multiple of it outside a function is an angle too.
    only_degrees: bool,
    decimals: bool,
    angles: FxHashMap<Form, Expr>,
}

impl Spelling {
    pub fn of(sources: &[&Expr]) -> Self {
        let parts = || sources.iter().flat_map(|source| source.descendants());
        let occurs = |test: fn(&Node) -> bool| parts().any(|part| test(part.node()));
        let degrees = occurs(|node| matches!(node, Node::Degrees(_)));
        let mut spelling = Self {
            degrees,
            only_degrees: degrees && !occurs(|node| *node == Node::Constant(Constant::Pi)),
            decimals: sources.iter().any(|source| has_decimal(source)),
            angles: FxHashMap::default(),
        };
        for part in parts() {
            if let Node::Call(Function::Trig(..), written) = part.node() {
                let mut tidying = Tidying::default();
                let angle = tidying.tidy(&written.into()).as_angle();
                if !tidying.collected_terms && written.size() <= spelling.angle(&angle).size() {
                    spelling.angles.entry(angle).or_insert_with(|| written.clone());
                }
            }
        }
        spelling
    }

    pub fn write(&self, form: &Form) -> Expr {
        self.sum(form, self.only_degrees)
    }

    fn sum(&self, form: &Form, in_degrees: bool) -> Expr {
        Expr::sum(form.terms().iter().map(|term| self.term(term, in_degrees)))
    }

    fn angle(&self, angle: &Form) -> Expr {
        if let Some(written) = self.angles.get(angle) {
            return written.clone();
        }
        let in_degrees = self.degrees && angle.has(has::PI);
        match angle.shared_denominator().filter(|_| !in_degrees && !angle.has(has::UNTIDY)) {
            Some(shared) => self.sum(&angle.scaled(&shared), false) / Expr::rational(&shared),
            None => self.sum(angle, in_degrees),
        }
    }

    fn term(&self, term: &Term, in_degrees: bool) -> Expr {
        if term.coefficient.is_negative() {
            return -self.term(&term.scaled(&(-1).into()), in_degrees);
        }
        if let Some(sign) =
            term.factors.iter().find(|it| it.exponent == 1 && it.base.is_plus_minus())
        {
            return Node::PlusMinus(self.term(&term.without(&sign.base, 1), in_degrees)).into();
        }
        let pi = term.factors.iter().find(|factor| factor.base.is_pi() && factor.exponent == 1);
        match pi.filter(|_| in_degrees) {
            Some(pi) => self.in_degrees(&term.without(&pi.base, 1).scaled(&180.into())),
            None => self.fraction(term),
        }
    }

    fn in_degrees(&self, count: &Term) -> Expr {
        let degrees = |count: Expr| Expr::from(Node::Degrees(count));
        if count.factors.is_empty() {
            return degrees(decimal(&count.coefficient).unwrap_or_else(|| self.fraction(count)));
        }
        degrees(self.fraction(count))
    }

    fn fraction(&self, term: &Term) -> Expr {
        if let Some(bracket) = compound_denominator(term) {
            return self.fraction(&term.without(bracket, -1)) / self.base(bracket);
        }
        let (mut above, mut below) = (Vec::new(), Vec::new());
        match decimal(&term.coefficient).filter(|_| self.decimals) {
            Some(number) => above.push(number),
            None => {
                above.push(Expr::rational(&term.coefficient.numerator()));
                below.push(Expr::rational(&term.coefficient.denominator()));
            }
        }
        above.retain(|number| !number.is_number(1));
        below.retain(|number| !number.is_number(1));
        let is_surd = |factor: &Factor| factor.exponent > 0 && factor.base.surd().is_some();
        let same_sign = |a: &Factor, b: &Factor| {
            is_surd(a) && is_surd(b) && index_of(&a.base) == index_of(&b.base) && a.base != b.base
        };
        for run in term.factors.chunk_by(same_sign) {
            let side = if run[0].exponent > 0 { &mut above } else { &mut below };
            side.push(if is_surd(&run[0]) { surds(run) } else { self.power(&run[0]) });
        }
        above.retain(|factor| !factor.is_number(1));
        let above = Expr::product(above);
        match above.node() {
            _ if below.is_empty() => above,
            Node::Negation(operand) => -(operand.clone() / Expr::product(below)),
            _ => above / Expr::product(below),
        }
    }

    fn power(&self, factor: &Factor) -> Expr {
        let base = self.base(&factor.base);
        match factor.exponent.abs() {
            1 => base,
            exponent => base.pow(Expr::integer(exponent.into())),
        }
    }

    fn base(&self, base: &Base) -> Expr {
        match base.kind() {
            BaseKind::Atom(atom) => atom.clone(),
            BaseKind::Call(function @ Function::Trig(..), angle) => {
                Expr::call(*function, self.angle(angle))
            }
            BaseKind::Call(Function::Exp, power) => {
                let e = Expr::from(Node::Constant(Constant::E));
                if power.is_number(1) { e } else { e.pow(self.write(power)) }
            }
            BaseKind::Call(function, argument) => Expr::call(*function, self.write(argument)),
            BaseKind::Group(form) => self.write(form),
            BaseKind::Root(radicand, index) => Node::Root(self.write(radicand), *index).into(),
            BaseKind::Power(base, exponent) => self.write(base).pow(self.write(exponent)),
            BaseKind::Logarithm(base, argument) => {
                Node::Logarithm { base: self.write(base), argument: self.write(argument) }.into()
            }
        }
    }
}

/// The bracket `1/c + 1` of `a / (c (1/c + 1))`, which a reader expects as `(a/c) / (1/c + 1)`.
fn compound_denominator(term: &Term) -> Option<&Base> {
    let below = || term.factors.iter().filter(|factor| factor.exponent < 0);
    let bracket = &below().find(|it| it.exponent == -1 && it.base.has(has::DENOMINATOR))?.base;
    let inner = bracket.group().filter(|sum| sum.is_sum() && below().count() > 1)?;
    let is_inner = |base: &Base| inner.factors().any(|it| it.exponent < 0 && it.base == *base);
    below().all(|it| it.base == *bracket || is_inner(&it.base)).then_some(bracket)
}

/// `22.5°` is how that angle is written, and says nothing of other numbers.
fn has_decimal(expr: &Expr) -> bool {
    match expr.node() {
        Node::Decimal { .. } => true,
        Node::Degrees(_) => false,
        _ => expr.children().any(has_decimal),
    }
}

fn index_of(surd: &Base) -> Option<u32> {
    surd.surd().map(|(_, index)| index)
}

/// Roots of one index, under one sign.
fn surds(run: &[Factor]) -> Expr {
    let powers = run.iter().filter_map(|factor| Some(factor.base.surd()?.0.pow(factor.exponent)));
    let radicand = powers.fold(Rational::ONE, |product, power| product * power);
    Node::Root(Expr::rational(&radicand), index_of(&run[0].base).unwrap_or(2)).into()
}

/// A fraction that ends within six places.
fn decimal(value: &Rational) -> Option<Expr> {
    let places = (0..=6).find(|&places| (value * Rational::from(10).pow(places)).is_integer())?;
    (places > 0).then(|| Node::Decimal { value: value.clone(), places: places as u32 }.into())
}
