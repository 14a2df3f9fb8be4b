//! Tidy forms from tidy forms. A product keeps its brackets until it is multiplied out.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Base, BaseKind, Factor, Form, Term, Trig, has};
use crate::expr::{Expr, Family, Function, Ratio, Rational};

impl Form {
    /// `turns` times π.
    pub fn pi(turns: Rational) -> Self {
        Term::new(turns, [Base::new(BaseKind::Atom(Expr::pi())).to_the(1)]).into()
    }

    pub fn call(function: Function, argument: &Self) -> Self {
        let is_angle = matches!(function, Function::Trig(..) | Function::Exp);
        let argument = if is_angle { argument.as_angle() } else { argument.clone() };
        BaseKind::Call(function, argument).into()
    }

    /// A function of an angle, with any leading minus taken out of the angle.
    pub fn trig(family: Family, ratio: Ratio, angle: &Self) -> Self {
        if let Some((sign, rest)) = angle.without_plus_minus() {
            let value = Self::trig(family, ratio, &rest);
            return if ratio.is_even() { value } else { sign * value };
        }
        match ratio {
            Ratio::Sin | Ratio::Tan if angle.is_zero() => 0.into(),
            Ratio::Cos | Ratio::Sec if angle.is_zero() => 1.into(),
            _ if angle.is_backward() => {
                let forward = Self::call(Function::Trig(family, ratio), &(-angle).plus_first());
                if ratio.is_even() { forward } else { -forward }
            }
            _ => Self::call(Function::Trig(family, ratio), &angle.plus_first()),
        }
    }

    /// For `±a`, the forms `±1` and `a`.
    pub fn without_plus_minus(&self) -> Option<(Self, Self)> {
        let term = self.as_term()?;
        let sign = term.factors.iter().find(|factor| factor.base.is_plus_minus())?;
        Some(((&sign.base).into(), term.without(&sign.base, 1).into()))
    }

    pub fn root(&self, index: u32) -> Self {
        BaseKind::Root(self.clone(), index).into()
    }

    pub fn sqrt(&self) -> Self {
        self.root(2)
    }

    pub fn pow(&self, exponent: i32) -> Self {
        match self.as_base().filter(|base| base.trig().is_some()) {
            _ if exponent == 1 && !self.has(has::UNTIDY) => self.clone(),
            Some(base) => Self::product([base.to_the(exponent)]),
            None => Self::product([self.bracketed(exponent)]),
        }
    }

    pub fn product(factors: impl IntoIterator<Item = Factor>) -> Self {
        Term::new(Rational::ONE, factors).into()
    }

    pub fn total(forms: impl IntoIterator<Item = Self>) -> Self {
        let mut terms = Vec::new();
        forms.into_iter().for_each(|form| terms.extend_from_slice(form.terms()));
        Self::sum(terms)
    }

    pub fn bracketed(&self, exponent: i32) -> Factor {
        Factor { base: Base::new(BaseKind::Group(self.clone())), exponent }
    }

    /// Each term times `factor`.
    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_one() {
            return self.clone();
        }
        let terms = self.terms().iter().map(|term| term.scaled(factor));
        if self.has(has::UNTIDY | has::GROUP) || factor.is_zero() {
            return Self::sum(terms);
        }
        Self::summarised(terms.collect(), 0)
    }

    pub fn halved(&self) -> Self {
        self.scaled(&Rational::HALF)
    }

    pub fn doubled(&self) -> Self {
        self.scaled(&2.into())
    }

    /// The same sum, beginning with a positive term if it has one.
    pub fn plus_first(&self) -> Self {
        match self.terms().iter().position(|term| term.coefficient.is_positive()) {
            None | Some(0) => self.clone(),
            Some(at) => {
                let mut terms = self.terms().to_vec();
                terms[..=at].rotate_right(1);
                Self::summarised(terms, self.0.features)
            }
        }
    }

    /// The largest rational of which every coefficient is a whole multiple.
    pub fn content(&self) -> Rational {
        self.terms().iter().fold(Rational::ZERO, |content, term| content.gcd(&term.coefficient))
    }

    /// The multiple of π among the terms of an angle.
    pub fn phase(&self) -> Rational {
        let term = self.terms().iter().find(|term| term.is_multiple_of_pi());
        term.map_or(Rational::ZERO, |term| term.coefficient.clone())
    }

    /// `q` for the angle `qπ`.
    pub fn as_multiple_of_pi(&self) -> Option<Rational> {
        self.terms().iter().all(Term::is_multiple_of_pi).then(|| self.phase())
    }

    /// With no brackets left above the bar, unless that takes more than `limit` terms.
    pub fn multiplied_out(&self, limit: usize) -> Option<Self> {
        let mut terms = Vec::new();
        for term in self.terms() {
            if term.factors.iter().any(Factor::is_bracket_above) {
                terms.extend_from_slice(term.multiplied_out(limit)?.terms());
            } else {
                terms.push(term.clone());
            }
        }
        (terms.len() <= limit).then(|| Self::sum(terms))
    }

    /// Each term of this times each term of `other`.
    pub fn distributed_over(&self, other: &Self) -> Self {
        let pairs = self.terms().iter().flat_map(|a| other.terms().iter().map(move |b| a.times(b)));
        Self::sum(pairs)
    }

    fn plus(&self, other: &Self) -> Self {
        Self::sum_of_tidy(self.tidy().terms().iter().chain(other.tidy().terms()).cloned())
    }

    fn minus(&self, other: &Self) -> Self {
        let other = other.tidy();
        let negated = other.terms().iter().map(|term| term.scaled(&(-1).into()));
        Self::sum_of_tidy(self.tidy().terms().iter().cloned().chain(negated))
    }

    fn times(&self, other: &Self) -> Self {
        self.to_term().times(&other.to_term()).into()
    }

    fn over(&self, other: &Self) -> Self {
        let below = match other.as_base().filter(|base| base.trig().is_some()) {
            Some(base) => base.to_the(-1),
            None => other.bracketed(-1),
        };
        self.to_term().times(&Term::new(Rational::ONE, [below])).into()
    }

    /// The only term, or else the whole in brackets.
    pub fn to_term(&self) -> Term {
        self.as_term().cloned().unwrap_or_else(|| Term::new(Rational::ONE, [self.bracketed(1)]))
    }
}

impl Term {
    pub fn scaled(&self, factor: &Rational) -> Self {
        Self { coefficient: &self.coefficient * factor, factors: self.factors.clone() }
    }

    /// The factors of both, side by side and untidy.
    pub fn times(&self, other: &Self) -> Self {
        let factors = self.factors.iter().chain(&other.factors).cloned();
        Self::new(&self.coefficient * &other.coefficient, factors)
    }

    /// This term with a power of one of its factors taken out.
    pub fn without(&self, base: &Base, exponent: i32) -> Self {
        let mut rest = self.clone();
        match rest.factors.iter().position(|factor| factor.base == *base) {
            Some(at) if rest.factors[at].exponent == exponent => drop(rest.factors.remove(at)),
            Some(at) => rest.factors[at].exponent -= exponent,
            None => rest.factors.push(base.to_the(-exponent)),
        }
        rest
    }

    /// The factors that pass `test`, and the others with the coefficient.
    pub fn split(&self, test: impl Fn(&Factor) -> bool) -> (Self, Self) {
        let (chosen, rest) = self.factors.iter().cloned().partition(test);
        let chosen = Self { coefficient: Rational::ONE, factors: chosen };
        (chosen, Self { coefficient: self.coefficient.clone(), factors: rest })
    }

    pub fn reciprocal(&self) -> Self {
        let factors = self.factors.iter().map(|factor| factor.base.to_the(-factor.exponent));
        Self::new(self.coefficient.reciprocal(), factors)
    }

    fn multiplied_out(&self, limit: usize) -> Option<Form> {
        let mut product = Form::from(self.coefficient.clone());
        for factor in &self.factors {
            let (part, times) = match factor.base.group().filter(|_| factor.is_bracket_above()) {
                Some(group) => (group.multiplied_out(limit)?, factor.exponent as usize),
                None => (Form::product([factor.clone()]), 1),
            };
            for _ in 0..times {
                let count = product.terms().len();
                if times > limit / 4 || count > limit || count * part.terms().len() > 4 * limit {
                    return None;
                }
                product = product.distributed_over(&part);
            }
        }
        // Squaring a root can open a bracket.
        let is_flat = |term: &Term| !term.factors.iter().any(Factor::is_bracket_above);
        if product.terms().iter().all(is_flat) {
            Some(product)
        } else {
            product.multiplied_out(limit)
        }
    }
}

impl Factor {
    pub fn is_bracket_above(&self) -> bool {
        self.exponent > 0 && self.base.group().is_some_and(Form::is_sum)
    }
}

impl Trig<'_> {
    /// Another function of the same angle.
    pub fn with(self, ratio: Ratio) -> Form {
        BaseKind::Call(Function::Trig(self.family, ratio), self.angle.clone()).into()
    }

    /// A function of the same family at another angle.
    pub fn at(self, ratio: Ratio, angle: &Form) -> Form {
        Form::trig(self.family, ratio, angle)
    }

    /// The sign that a product of two sines takes, by Osborn's rule.
    pub fn osborn(self) -> Rational {
        if self.is_circular() { Rational::ONE } else { -Rational::ONE }
    }

    pub fn is_circular(self) -> bool {
        self.family == Family::Circular
    }

    pub fn is_sine_or_cosine(self) -> bool {
        matches!(self.ratio, Ratio::Sin | Ratio::Cos)
    }

    pub fn has_angle_of(self, other: Self) -> bool {
        self.family == other.family && self.angle == other.angle
    }
}

impl From<Term> for Form {
    fn from(term: Term) -> Self {
        if term.is_plain() { Self::summarised(vec![term], 0) } else { Self::sum([term]) }
    }
}

impl From<BaseKind> for Form {
    fn from(kind: BaseKind) -> Self {
        Self::product([Factor { base: Base::new(kind), exponent: 1 }])
    }
}

impl From<&Base> for Form {
    fn from(base: &Base) -> Self {
        Self::product([base.to_the(1)])
    }
}

impl From<Rational> for Form {
    fn from(number: Rational) -> Self {
        Self::summarised(if number.is_zero() { Vec::new() } else { vec![Term::number(number)] }, 0)
    }
}

impl From<i64> for Form {
    fn from(whole: i64) -> Self {
        Rational::from(whole).into()
    }
}

impl Neg for &Form {
    type Output = Form;

    fn neg(self) -> Form {
        let terms = self.terms().iter().map(|term| term.scaled(&(-1).into()));
        Form::summarised(terms.collect(), self.0.features & has::UNTIDY)
    }
}

impl Neg for Form {
    type Output = Form;

    fn neg(self) -> Form {
        -&self
    }
}

macro_rules! operator {
    ($operator:ident, $method:ident, $inherent:ident) => {
        operator!($operator, $method, $inherent, Form, Form);
        operator!($operator, $method, $inherent, Form, &Form);
        operator!($operator, $method, $inherent, &Form, Form);
        operator!($operator, $method, $inherent, &Form, &Form);

        impl $operator<Form> for i64 {
            type Output = Form;

            fn $method(self, other: Form) -> Form {
                Form::from(self).$inherent(&other)
            }
        }
    };
    ($operator:ident, $method:ident, $inherent:ident, $left:ty, $right:ty) => {
        impl $operator<$right> for $left {
            type Output = Form;

            fn $method(self, other: $right) -> Form {
                self.$inherent(&other)
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);
