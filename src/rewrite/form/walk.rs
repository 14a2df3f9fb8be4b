//! Looking into a form, and substituting in it.
//!
//! Each substitution changes the outermost places that fit, returns an untidy form, and is `None`
//! where nothing fits. It enters only parts that have one of the given features.

use super::has::Features;
use super::{Base, BaseKind, Factor, Form, Term, Trig, has};
use crate::expr::Function;

/// Monomials are counted up to this number.
const MAX_MONOMIALS: usize = 200;

impl Form {
    /// Visits this form and every form within it, outermost first.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Form)) {
        visitor(self);
        for factor in self.factors() {
            factor.base.kind().operands().for_each(|operand| operand.visit(visitor));
        }
    }

    /// The factors of all terms.
    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.terms().iter().flat_map(|term| &term.factors)
    }

    /// The distinct bases at any depth that pass `test`.
    pub fn bases(&self, test: impl Fn(&Base) -> bool) -> Vec<&Base> {
        let mut bases = Vec::new();
        self.visit(&mut |form| {
            for Factor { base, .. } in form.factors() {
                if test(base) && !bases.contains(&base) {
                    bases.push(base);
                }
            }
        });
        bases
    }

    /// How often a circular or hyperbolic function, or the inverse of one, is written.
    pub fn calls(&self) -> u32 {
        let is_call = |it: &&Factor| matches!(it.base.kind(), BaseKind::Call(name, _) if name.is_trigonometric());
        let mut calls = 0;
        self.visit(&mut |form| calls += form.factors().filter(is_call).count() as u32);
        calls
    }

    /// How many terms there would be, above and below the bar, with everything multiplied out.
    pub fn monomials(&self) -> u32 {
        let flat = self.multiplied_out(MAX_MONOMIALS);
        let below = |form: &Form| -> u32 {
            let groups =
                form.bases(|base| base.group().is_some()).into_iter().filter_map(Base::group);
            groups.map(|group| group.terms().len().saturating_sub(1) as u32).sum()
        };
        flat.map_or(MAX_MONOMIALS as u32, |flat| flat.terms().len() as u32 + below(&flat))
    }

    /// One call for each distinct family and angle.
    pub fn angles(&self) -> Vec<Trig<'_>> {
        let mut angles: Vec<Trig<'_>> = Vec::new();
        for call in self.bases(|base| base.trig().is_some()).into_iter().filter_map(Base::trig) {
            if !angles.iter().any(|seen| seen.has_angle_of(call)) {
                angles.push(call);
            }
        }
        angles
    }

    pub fn replace_sums(
        &self,
        within: Features,
        rule: &mut impl FnMut(&Form) -> Option<Form>,
    ) -> Option<Form> {
        if within != 0 && !self.has(within) {
            return None;
        }
        rule(self).or_else(|| {
            self.rebuilt(|term| {
                Some(Replacement::Term(
                    term.with_operands(|inner| inner.replace_sums(within, rule))?,
                ))
            })
        })
    }

    /// Puts `new` wherever `old` is a whole operand, or the whole.
    pub fn replace(&self, old: &Form, new: &Form) -> Option<Form> {
        self.replace_sums(0, &mut |form| (form == old).then(|| new.clone()))
    }

    pub fn replace_terms(
        &self,
        within: Features,
        rule: &mut impl FnMut(&Term) -> Option<Form>,
    ) -> Option<Form> {
        if within != 0 && !self.has(within) {
            return None;
        }
        self.rebuilt(|term| match rule(term) {
            Some(terms) => Some(Replacement::Terms(terms)),
            None => Some(Replacement::Term(
                term.with_operands(|inner| inner.replace_terms(within, rule))?,
            )),
        })
    }

    /// `rule` gives the factor that takes the place of each.
    pub fn replace_factors(
        &self,
        within: Features,
        rule: &mut impl FnMut(&Factor) -> Option<Factor>,
    ) -> Option<Form> {
        if !self.has(within) {
            return None;
        }
        self.rebuilt(|term| {
            let changed = term.with_factors(|factor| {
                rule(factor)
                    .or_else(|| factor.with_operands(|inner| inner.replace_factors(within, rule)))
            });
            changed.map(Replacement::Term)
        })
    }

    pub fn replace_bases(
        &self,
        within: Features,
        mut rule: impl FnMut(&Base) -> Option<Form>,
    ) -> Option<Form> {
        self.replace_factors(within, &mut |factor| {
            Some(rule(&factor.base)?.bracketed(factor.exponent))
        })
    }

    pub fn replace_trig(&self, mut rule: impl FnMut(Trig<'_>) -> Option<Form>) -> Option<Form> {
        self.replace_bases(has::TRIG, |base| rule(base.trig()?))
    }

    /// Puts `value` in place of `variable`, in angles too.
    pub fn substitute(&self, variable: &Base, value: &Form) -> Option<Form> {
        self.substitute_all(&|base| (base == variable).then(|| value.clone()))
    }

    /// The same for every base that has a `value`, all at once.
    pub fn substitute_all(&self, value: &impl Fn(&Base) -> Option<Form>) -> Option<Form> {
        self.rebuilt(|term| {
            let changed = term.with_factors(|Factor { base, exponent }| {
                if let Some(value) = value(base) {
                    return Some(value.bracketed(*exponent));
                }
                let kind = base.kind().changed(|inner| inner.substitute_all(value))?;
                Some(Base::new(kind).to_the(*exponent))
            });
            changed.map(Replacement::Term)
        })
    }

    /// This sum with `new` in place of the terms at the given positions.
    pub fn with_terms(&self, positions: &[usize], new: &[Term]) -> Form {
        let first = positions.iter().min().copied();
        let mut terms = Vec::with_capacity(self.terms().len() + new.len());
        for (at, term) in self.terms().iter().enumerate() {
            if Some(at) == first {
                terms.extend_from_slice(new);
            } else if !positions.contains(&at) {
                terms.push(term.clone());
            }
        }
        Form::untidy(terms)
    }

    fn rebuilt(&self, mut change: impl FnMut(&Term) -> Option<Replacement>) -> Option<Form> {
        let mut rebuilt: Option<Vec<Term>> = None;
        for (at, term) in self.terms().iter().enumerate() {
            match change(term) {
                None => rebuilt.iter_mut().for_each(|terms| terms.push(term.clone())),
                Some(part) => {
                    let terms = rebuilt.get_or_insert_with(|| self.terms()[..at].to_vec());
                    match part {
                        Replacement::Term(new) => terms.push(new),
                        Replacement::Terms(new) => terms.extend_from_slice(new.terms()),
                    }
                }
            }
        }
        rebuilt.map(Form::untidy)
    }
}

enum Replacement {
    Term(Term),
    Terms(Form),
}

impl Term {
    fn with_factors(&self, mut change: impl FnMut(&Factor) -> Option<Factor>) -> Option<Term> {
        let mut changed: Option<Term> = None;
        for (at, factor) in self.factors.iter().enumerate() {
            if let Some(new) = change(factor) {
                changed.get_or_insert_with(|| self.clone()).factors[at] = new;
            }
        }
        changed
    }

    fn with_operands(&self, mut change: impl FnMut(&Form) -> Option<Form>) -> Option<Term> {
        self.with_factors(|factor| factor.with_operands(&mut change))
    }
}

impl Factor {
    fn with_operands(&self, change: impl FnMut(&Form) -> Option<Form>) -> Option<Factor> {
        // An angle is written in one way only, so only the functions within it can change.
        const FUNCTIONS: Features = !(has::VARIABLE | has::PI | has::SURD | has::IMAGINARY);
        match self.base.kind() {
            BaseKind::Atom(_) => None,
            BaseKind::Call(Function::Trig(..), angle) if !angle.has(FUNCTIONS) => None,
            kind => {
                Some(Factor { base: Base::new(kind.changed(change)?), exponent: self.exponent })
            }
        }
    }
}

impl BaseKind {
    fn changed(&self, mut change: impl FnMut(&Form) -> Option<Form>) -> Option<Self> {
        let mut is_changed = false;
        let kind = self.map_operands(|operand| match change(operand) {
            Some(new) => {
                is_changed = true;
                if new.has(has::UNTIDY) { new } else { Form::untidy(new.terms().to_vec()) }
            }
            None => operand.clone(),
        });
        is_changed.then_some(kind)
    }

    pub fn map_operands(&self, mut change: impl FnMut(&Form) -> Form) -> Self {
        match self {
            Self::Atom(_) => self.clone(),
            Self::Call(function, argument) => Self::Call(*function, change(argument)),
            Self::Group(form) => Self::Group(change(form)),
            Self::Root(radicand, index) => Self::Root(change(radicand), *index),
            Self::Power(base, exponent) => Self::Power(change(base), change(exponent)),
            Self::Logarithm(base, argument) => Self::Logarithm(change(base), change(argument)),
        }
    }
}
