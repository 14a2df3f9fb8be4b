//! The parts of a form that are worth simplifying by themselves.

use crate::expr::Rational;
use crate::rewrite::form::{Base, Factor, Form, Term, has};

pub enum Subform {
    /// What is in a bracket or a function.
    Operand(Form),
    /// Some of the terms of the whole.
    Terms(Vec<Term>),
    /// Some of the factors of the only term.
    Factors(Vec<Factor>),
}

impl Subform {
    pub fn form(&self) -> Form {
        match self {
            Self::Operand(form) => form.clone(),
            Self::Terms(terms) => Form::sum(terms.iter().cloned()),
            Self::Factors(factors) => Form::product(factors.iter().cloned()),
        }
    }

    /// `whole` with `new` in place of this, if this is still there.
    pub fn place(&self, whole: &Form, new: &Form) -> Option<Form> {
        match self {
            Self::Operand(old) => whole.replace(old, new),
            Self::Terms(terms) => {
                let position = |term: &Term| {
                    whole
                        .terms()
                        .iter()
                        .position(|it| it.is_like(term) && it.coefficient == term.coefficient)
                };
                let positions = terms.iter().map(position).collect::<Option<Vec<_>>>()?;
                Some(whole.with_terms(&positions, new.terms()))
            }
            Self::Factors(factors) => {
                let (old, rest) = whole.as_term()?.split(|factor| factors.contains(factor));
                let new = Term::new(Rational::ONE, [new.bracketed(1)]);
                (old.factors.len() == factors.len()).then(|| Form::untidy(vec![rest.times(&new)]))
            }
        }
    }
}

/// The operands, the terms or factors that are in the same variables, and the single terms.
pub fn parts(form: &Form) -> Vec<Subform> {
    let is_plain = |operand: &Form| {
        let is_linear =
            operand.terms().iter().all(|it| it.factors.is_empty() || it.only_base().is_some());
        (is_linear || !operand.is_sum()) && !operand.has(!(has::VARIABLE | has::PI | has::SURD))
    };
    let operands = form.factors().flat_map(|factor| factor.base.kind().operands());
    let mut parts: Vec<Subform> =
        operands.filter(|it| !is_plain(it)).cloned().map(Subform::Operand).collect();
    if let Some(term) = form.as_term() {
        parts.extend(
            grouped_by_variables(&term.factors, |it| (&it.base).into()).map(Subform::Factors),
        );
    } else {
        parts.extend(
            grouped_by_variables(form.terms(), |term| term.clone().into()).map(Subform::Terms),
        );
        let products = form.terms().iter().filter(|term| term.factors.len() > 1);
        parts.extend(products.map(|term| Subform::Terms(vec![term.clone()])));
    }
    parts
}

/// The sets of two or more, but not all, that agree in their variables and in being trigonometric.
fn grouped_by_variables<T: Clone>(
    all: &[T],
    form: impl Fn(&T) -> Form,
) -> impl Iterator<Item = Vec<T>> {
    let mut sets: Vec<(_, Vec<T>)> = Vec::new();
    for member in all {
        let form = form(member);
        let variables = form.bases(|base| base.variable().is_some());
        let mut names: Vec<_> = variables.into_iter().filter_map(Base::variable).cloned().collect();
        names.sort();
        let key = (names, form.has(has::TRIG));
        match sets.iter_mut().find(|(known, _)| *known == key) {
            Some((_, set)) => set.push(member.clone()),
            None => sets.push((key, vec![member.clone()])),
        }
    }
    sets.into_iter().map(|(_, set)| set).filter(|set| (2..all.len()).contains(&set.len()))
}
