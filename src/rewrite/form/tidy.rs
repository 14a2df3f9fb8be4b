//! Bookkeeping: needless brackets, arithmetic, like terms and like factors.

use smallvec::SmallVec;

use super::{Base, BaseKind, Factor, Form, Term, has};
use crate::expr::{Function, Rational};

/// A power with a larger denominator in its exponent is not written as a root.
const MAX_ROOT_INDEX: i64 = 64;

/// An angle of more terms than this keeps its brackets.
const MAX_ANGLE_TERMS: usize = 64;

/// Larger exponents, and numbers of more bits, are left as they are written.
pub const MAX_EXPONENT: u64 = 4096;

/// Primes up to this one are taken out of a root.
const MAX_PRIME: i64 = 1000;

/// What tidying did that a reader would want to see.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tidying {
    pub added_numbers: bool,
    pub collected_terms: bool,
    pub cancelled: bool,
    /// A fraction below the bar was turned over.
    pub inverted: bool,
    pub joined_powers: bool,
    pub reduced_roots: bool,
}

impl Form {
    /// The tidy sum of any terms.
    pub fn sum(terms: impl IntoIterator<Item = Term>) -> Self {
        Tidying::default().sum(terms)
    }

    /// Each term tidy, and like terms still side by side.
    pub fn uncollected(terms: impl IntoIterator<Item = Term>) -> Self {
        let mut all = Vec::new();
        terms.into_iter().for_each(|term| all.extend_from_slice(Self::from(term).terms()));
        Self::untidy(all)
    }

    /// The sum of terms that are tidy already, as those of a tidy form are.
    pub(super) fn sum_of_tidy(terms: impl IntoIterator<Item = Term>) -> Self {
        Tidying::default().collect(terms, |_, term| term)
    }

    pub fn tidy(&self) -> Self {
        Tidying::default().tidy(self)
    }
}

impl Tidying {
    /// Tidies a form and notes what that took.
    pub fn tidy(&mut self, form: &Form) -> Form {
        if form.has(has::UNTIDY) { self.sum(form.terms().iter().cloned()) } else { form.clone() }
    }

    fn sum(&mut self, terms: impl IntoIterator<Item = Term>) -> Form {
        self.collect(terms, Self::term)
    }

    fn collect(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
        tidy: fn(&mut Self, Term) -> Term,
    ) -> Form {
        let terms = terms.into_iter();
        let mut sum = Vec::with_capacity(terms.size_hint().0);
        let mut shapes = SmallVec::<[u64; 16]>::new();
        for term in terms {
            let term = tidy(self, term);
            let needless = term.only_base().and_then(Base::group).filter(|_| term.is_unit());
            match needless {
                Some(group) => group.terms().iter().for_each(|inner| {
                    self.add(&mut sum, &mut shapes, inner.scaled(&term.coefficient));
                }),
                None => self.add(&mut sum, &mut shapes, term),
            }
        }
        sum.retain(|term| !term.coefficient.is_zero());
        // Collecting can leave a coefficient of 1 before a bracket.
        if sum.iter().any(|term| term.is_unit() && term.only_base().and_then(Base::group).is_some())
        {
            return self.sum(sum);
        }
        Form::summarised(sum, 0)
    }

    fn add(&mut self, sum: &mut Vec<Term>, shapes: &mut SmallVec<[u64; 16]>, term: Term) {
        if term.coefficient.is_zero() {
            return;
        }
        let shape = term.shape();
        match (0..sum.len()).find(|&at| shapes[at] == shape && sum[at].is_like(&term)) {
            Some(at) => {
                sum[at].coefficient = &sum[at].coefficient + &term.coefficient;
                self.added_numbers |= term.factors.is_empty();
                self.collected_terms |= !term.factors.is_empty();
            }
            None => {
                shapes.push(shape);
                sum.push(term);
            }
        }
    }

    fn term(&mut self, term: Term) -> Term {
        if term.is_plain() {
            return term;
        }
        let mut product = Term::number(term.coefficient);
        for factor in term.factors {
            self.multiply(&mut product, factor);
        }
        product.factors.retain(|factor| factor.exponent != 0);
        if product.coefficient.is_zero() && product.features() & has::DIVISION_BY_ZERO != 0 {
            // 0/0 is not 0.
            return Term::new(Rational::ONE, [Form::from(0).bracketed(-1)]);
        }
        product.factors.sort_by_key(|factor| place(&factor.base));
        product
    }

    fn multiply(&mut self, product: &mut Term, Factor { base, exponent }: Factor) {
        let base = if base.has(has::UNTIDY) { self.base(&base) } else { base };
        match base.kind() {
            _ if exponent == 0 => {}
            BaseKind::Group(group) if group.is_zero() && exponent > 0 => {
                product.coefficient = Rational::ZERO;
            }
            BaseKind::Group(group) => match group.as_term() {
                Some(term) if fits(term, exponent) => self.splice(product, term, exponent),
                _ => self.multiply_group(product, &base, group, exponent),
            },
            BaseKind::Call(Function::Exp, power) => {
                self.multiply_exp(product, &base, power, exponent)
            }
            BaseKind::Root(radicand, index) => match radicand.as_rational() {
                Some(number)
                    if number.is_positive() || (number.is_negative() && index % 2 == 1) =>
                {
                    self.multiply_surd(product, &base, &number, *index, exponent);
                }
                Some(zero) if zero.is_zero() => {
                    self.multiply(product, radicand.bracketed(exponent))
                }
                _ => self.multiply_cyclic(product, &base, exponent, *index, radicand),
            },
            _ if base.is_plus_minus() => {
                self.multiply_cyclic(product, &base, exponent, 2, &1.into())
            }
            _ if base.is_imaginary_unit() => {
                self.multiply_cyclic(product, &base, exponent, 2, &Form::from(-1));
            }
            BaseKind::Power(below, above) => {
                match above.as_rational().as_ref().and_then(small_exponent) {
                    Some((power, index)) if fits_exponent(power, exponent) && !below.is_zero() => {
                        let root = below.untidy_root(index);
                        self.multiply(product, root.to_the(power * exponent));
                    }
                    _ => drop(self.raise(product, &base, exponent)),
                }
            }
            _ => drop(self.raise(product, &base, exponent)),
        }
    }

    fn base(&mut self, base: &Base) -> Base {
        Base::new(match base.kind() {
            BaseKind::Call(function @ (Function::Trig(..) | Function::Exp), angle) => {
                BaseKind::Call(*function, self.tidy(angle).as_angle())
            }
            kind => kind.map_operands(|operand| self.tidy(operand)),
        })
    }

    fn splice(&mut self, product: &mut Term, term: &Term, exponent: i32) {
        if !term.coefficient.is_one() {
            product.coefficient = &product.coefficient * term.coefficient.pow(exponent);
        }
        for factor in &term.factors {
            self.inverted |= exponent < 0 && factor.exponent < 0;
            self.multiply(product, factor.base.to_the(factor.exponent * exponent));
        }
    }

    /// Multiplies by a power of `base`, and returns where in the product it stands.
    fn raise(&mut self, product: &mut Term, base: &Base, exponent: i32) -> usize {
        let Some(at) = product.factors.iter().position(|factor| factor.base == *base) else {
            product.factors.push(base.to_the(exponent));
            return product.factors.len() - 1;
        };
        let present = &mut product.factors[at].exponent;
        self.cancelled |= present.signum() == -exponent.signum() && base.surd().is_none();
        *present = present.saturating_add(exponent);
        at
    }

    /// `1 - x` and `2x - 2` are like factors.
    fn multiply_group(&mut self, product: &mut Term, base: &Base, group: &Form, exponent: i32) {
        let like = product.factors.iter_mut().find_map(|factor| {
            let ratio = group.ratio_to(factor.base.group()?)?;
            let number = Term::number(ratio.clone());
            (fits(&number, exponent) && fits(&number, factor.exponent)).then_some((factor, ratio))
        });
        let (base, scale) = match like {
            // Of `2x + 2` and `x + 1`, the plainer one stays.
            Some((present, ratio)) if !ratio.abs().is_one() && group.content().is_one() => {
                present.base = base.clone();
                (base.clone(), ratio.pow(-present.exponent))
            }
            Some((present, ratio)) => (present.base.clone(), ratio.pow(exponent)),
            None => (base.clone(), Rational::ONE),
        };
        product.coefficient = &product.coefficient * scale;
        self.raise(product, &base, exponent);
    }

    /// A term has at most one power of e, and its exponent is 1.
    fn multiply_exp(&mut self, product: &mut Term, base: &Base, power: &Form, exponent: i32) {
        let present =
            product.factors.iter().enumerate().find_map(|(at, factor)| {
                Some((at, factor.base.argument_of(Function::Exp)?.clone()))
            });
        if present.is_none() && exponent == 1 && !power.is_zero() {
            return product.factors.push(base.to_the(1));
        }
        self.joined_powers |= present.is_some() || !power.is_number(1);
        let mut power = power.scaled(&i64::from(exponent).into());
        if let Some((at, present)) = present {
            product.factors.remove(at);
            power = present + power;
        }
        if !power.is_zero() {
            product.factors.push(Base::new(BaseKind::Call(Function::Exp, power)).to_the(1));
        }
    }

    /// Multiplies by a power of a base whose power of `order` is `whole`.
    fn multiply_cyclic(
        &mut self,
        product: &mut Term,
        base: &Base,
        exponent: i32,
        order: u32,
        whole: &Form,
    ) {
        let at = self.raise(product, base, exponent);
        let (total, order) = (product.factors[at].exponent, order as i32);
        // A number leaves no root below the bar.
        let is_number = whole.as_rational().is_some();
        let turns = if is_number { total.div_euclid(order) } else { total / order };
        if turns != 0 {
            self.reduced_roots = true;
            product.factors[at].exponent -= turns * order;
            self.multiply(product, whole.bracketed(turns));
        }
    }

    /// A root of a number is kept as roots of its primes.
    fn multiply_surd(
        &mut self,
        product: &mut Term,
        base: &Base,
        number: &Rational,
        index: u32,
        exponent: i32,
    ) {
        if number.is_negative() && exponent % 2 != 0 {
            product.coefficient = -&product.coefficient;
        }
        let primes = prime_powers(&number.abs());
        if matches!(primes.as_slice(), [(prime, 1)] if prime == number) {
            let whole = Form::from(number.clone());
            return self.multiply_cyclic(product, base, exponent, index, &whole);
        }
        for (prime, multiplicity) in primes {
            let (prime, multiplicity, index) = match prime.root(index) {
                Some(root) => (root, multiplicity, 1),
                None => (prime, multiplicity, index),
            };
            let share = Rational::new(i64::from(multiplicity) * i64::from(exponent), index.into());
            let (power, index) = share.to_small().unwrap_or((0, 1));
            let (whole, index) = (Form::from(prime), index as u32);
            let root = whole.untidy_root(index);
            if index == 1 {
                self.reduced_roots = true;
                self.multiply(product, root.to_the(power as i32));
            } else {
                self.multiply_cyclic(product, &root, power as i32, index, &whole);
            }
        }
    }
}

impl Term {
    /// Whether it is a number times powers of distinct letters or functions, in their order. Most
    /// terms are, and need no tidying.
    pub(super) fn is_plain(&self) -> bool {
        self.factors.iter().enumerate().all(|(at, Factor { base, exponent })| {
            let is_simple = match base.kind() {
                BaseKind::Call(Function::Trig(..), _) => !base.has(has::UNTIDY),
                BaseKind::Atom(_) => at == 0 && !base.has(has::IMAGINARY) && !base.is_plus_minus(),
                _ => false,
            };
            is_simple && *exponent != 0 && self.factors[..at].iter().all(|it| it.base != *base)
        }) && !self.coefficient.is_zero()
    }

    fn is_unit(&self) -> bool {
        self.coefficient.abs().is_one()
    }
}

impl Form {
    /// `2(x + y)` as `2x + 2y`, so that an angle is written in one way only.
    pub(super) fn as_angle(&self) -> Self {
        if !self.has(has::GROUP) {
            return self.clone();
        }
        self.multiplied_out(MAX_ANGLE_TERMS).unwrap_or_else(|| self.clone())
    }

    fn untidy_root(&self, index: u32) -> Base {
        Base::new(if index == 1 {
            BaseKind::Group(self.clone())
        } else {
            BaseKind::Root(self.clone(), index)
        })
    }
}

/// Roots of numbers come first, then π, then letters, then the rest in their order.
fn place(base: &Base) -> (u8, u32) {
    match base.kind() {
        BaseKind::Root(_, index) if base.surd().is_some() => (0, *index),
        BaseKind::Atom(_) if base.is_pi() => (1, 0),
        BaseKind::Atom(_) => (2, 0),
        _ => (3, 0),
    }
}

fn small_exponent(exponent: &Rational) -> Option<(i32, u32)> {
    let (power, index) = exponent.to_small()?;
    (power.unsigned_abs() <= MAX_EXPONENT && index <= MAX_ROOT_INDEX)
        .then_some((power as i32, index as u32))
}

fn fits_exponent(inner: i32, outer: i32) -> bool {
    u64::from(inner.unsigned_abs()) * u64::from(outer.unsigned_abs()) <= MAX_EXPONENT
}

/// Whether the power of a term can be worked out.
fn fits(term: &Term, exponent: i32) -> bool {
    let bits = term.coefficient.bits() - 1;
    exponent.abs() == 1
        || (bits * u64::from(exponent.unsigned_abs()) <= MAX_EXPONENT
            && term.factors.iter().all(|factor| fits_exponent(factor.exponent, exponent)))
}

/// The small prime factors of a positive rational with their exponents, and whatever is left.
pub fn prime_powers(number: &Rational) -> SmallVec<[(Rational, i32); 2]> {
    let mut powers = SmallVec::new();
    for (whole, sign) in [(number.numerator(), 1), (number.denominator(), -1)] {
        let Some(mut rest) = whole.to_i64() else {
            powers.push((whole, sign));
            continue;
        };
        for prime in 2..=MAX_PRIME {
            if prime * prime > rest {
                break;
            }
            let mut count = 0;
            while rest % prime == 0 {
                rest /= prime;
                count += sign;
            }
            powers.extend((count != 0).then(|| (prime.into(), count)));
        }
        powers.extend((rest > 1).then(|| (rest.into(), sign)));
    }
    powers
}
