//! What a derivation takes for granted: where one of its forms is defined and another need not be.

mod domain;

use super::chain::FormChain;
use super::context::{Change, RuleContext};
use super::form::{Base, BaseKind, Form, Term, has};
use super::rules::{angles, exponentials, factoring, fractions, pairing, pairs, polynomials};
use super::table::Rule;
use crate::expr::{Assumption, Comparison, Expr, Function, Ratio, Rational, Relation};

/// A larger denominator is stated as it is, and not factor by factor.
const MAX_FACTORED_SIZE: u32 = 40;

/// A comparison of a form with 0.
#[derive(PartialEq)]
struct Restriction(Form, Relation);

/// The restrictions that matter: of either end where the other is defined, and of the forms
/// between where both are.
pub fn conditions<'a>(
    ends: [&Expr; 2],
    between: impl Iterator<Item = &'a Form>,
    context: &RuleContext<'_>,
) -> Vec<Assumption> {
    let forms = ends.map(Form::from);
    let [first, last] = forms.each_ref().map(|end| restrictions(end, &mut Vec::new(), context));
    let mut seen = Vec::new();
    forms.iter().for_each(|end| drop(restricting(end, &mut seen)));
    let passing: Vec<_> = between.flat_map(|form| restrictions(form, &mut seen, context)).collect();
    let follows =
        |it: &Restriction, from: &[Restriction]| from.iter().any(|known| known.implies(it));
    let widened = first.iter().filter(|it| !follows(it, &last)).map(|it| (it, &ends[1..]));
    let narrowed = last.iter().filter(|it| !follows(it, &first)).map(|it| (it, &ends[..1]));
    let passed = passing
        .iter()
        .filter(|it| !follows(it, &first) && !follows(it, &last))
        .map(|it| (it, &ends[..]));
    let mut kept: Vec<&Restriction> = Vec::new();
    for (restriction, others) in widened.chain(narrowed).chain(passed) {
        let is_redundant = || {
            !first.iter().chain(&last).any(|it| it.is_met_by_zero_beyond(restriction, context))
                && domain::is_redundant(&restriction.0, restriction.1, others, &forms[0], context)
        };
        if !kept.iter().any(|known| known.implies(restriction))
            && !is_redundant()
            && !restriction.holds(context)
        {
            kept.retain(|known| !restriction.implies(known));
            kept.push(restriction);
        }
    }
    kept.into_iter().map(|restriction| restriction.written(context)).collect()
}

/// The factors not yet `seen` that may be undefined, each with whether it is below a bar.
fn restricting(form: &Form, seen: &mut Vec<(Base, bool)>) -> Vec<(Base, bool)> {
    let from = seen.len();
    form.visit(&mut |part| {
        for factor in part.factors().filter(|factor| factor.base.has(has::VARIABLE)) {
            let entry = (factor.base.clone(), factor.exponent < 0);
            let may_fail = has::OTHER_RATIO | has::INVERSE | has::LOGARITHM | has::RADICAL;
            if (entry.1 || factor.base.has(may_fail)) && !seen.contains(&entry) {
                seen.push(entry);
            }
        }
    });
    seen[from..].to_vec()
}

fn restrictions(
    form: &Form,
    seen: &mut Vec<(Base, bool)>,
    context: &RuleContext<'_>,
) -> Vec<Restriction> {
    let mut found = Vec::new();
    for (base, is_below) in restricting(form, seen) {
        if is_below {
            not_zero(&(&base).into(), &mut found, context);
        }
        own_restrictions(&base, &mut found, context);
    }
    found
}

fn own_restrictions(base: &Base, found: &mut Vec<Restriction>, context: &RuleContext<'_>) {
    if base.group().is_some() || matches!(base.kind(), BaseKind::Power(..)) {
        return;
    }
    let written = Form::untidy(vec![Term::new(Rational::ONE, [base.to_the(1)])]);
    for Comparison { left, relation, right } in context.write(&written).requirements() {
        let form = Form::from(&left).tidy() - Form::from(&right).tidy();
        match (relation, form.as_base().and_then(|it| it.argument_of(Function::Abs))) {
            (Relation::NotEqual, _) => not_zero(&form, found, context),
            (Relation::Greater, Some(inner)) => not_zero(inner, found, context),
            _ => found.extend(form.has(has::VARIABLE).then_some(Restriction(form, relation))),
        }
    }
}

/// Splits `form ≠ 0` into the same for its simplest factors.
fn not_zero(form: &Form, found: &mut Vec<Restriction>, context: &RuleContext<'_>) {
    let mut chain = FormChain::new(form);
    if form.size() < MAX_FACTORED_SIZE {
        let rules = [
            exponentials::to_polar,
            angles::reduce,
            as_product,
            fractions::together,
            factoring::common_factor,
            polynomials::factor,
        ];
        chain.exhaust(&rules, context);
    }
    let product = chain.end().to_term();
    for factor in product.factors.iter().filter(|it| it.exponent > 0 && it.base.has(has::VARIABLE))
    {
        let zero = match (factor.base.kind(), factor.base.trig()) {
            (_, Some(call)) => match call.ratio {
                Ratio::Sin | Ratio::Tan if call.is_circular() => call.with(Ratio::Sin),
                Ratio::Cos | Ratio::Cot if call.is_circular() => call.with(Ratio::Cos),
                Ratio::Sin | Ratio::Tan => call.angle.scaled(&call.angle.content().reciprocal()),
                _ => continue,
            },
            (BaseKind::Call(Function::Exp, _), _) => continue,
            (BaseKind::Root(inner, _) | BaseKind::Call(Function::Abs, inner), _) => {
                not_zero(inner, found, context);
                continue;
            }
            _ => Form::from(&factor.base),
        };
        found.push(Restriction(zero.plus_first(), Relation::NotEqual));
    }
}

/// `1 - sin²x` and `1 + cos 2x` as `cos²x`, and `cos 5x + cos 3x` as a product.
fn as_product(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    (form.terms().len() == 2).then_some(())?;
    pairing::everywhere(form, context, |pair| {
        let double = || pairs::half_angle(pair).filter(|(rule, _)| *rule == Rule::DoubleAngle);
        let joins = [pairs::whole_pythagoras, pairs::multiple_angle, pairs::sum_to_product];
        joins.iter().find_map(|join| join(pair)).or_else(double)
    })
}

impl Restriction {
    fn implies(&self, other: &Self) -> bool {
        let ratio = self.0.ratio_to(&other.0);
        match (self.1, other.1) {
            (Relation::NotEqual, Relation::NotEqual) => {
                ratio.is_some() || has_zeros_of(&self.0, &other.0)
            }
            (Relation::Greater | Relation::Less, Relation::NotEqual) => ratio.is_some(),
            (own, wanted) => {
                let is_enough =
                    own == wanted || (own, wanted) == (Relation::Greater, Relation::GreaterOrEqual);
                is_enough && ratio.is_some_and(|ratio| ratio.is_positive())
            }
        }
    }

    /// `x²y ≥ 0` is met at `x = 0` even where `y ≥ 0` is not, and no sample point lies there.
    fn is_met_by_zero_beyond(&self, other: &Self, context: &RuleContext<'_>) -> bool {
        let may_vanish = |base: &Base| {
            let sign = context.sign(&base.into());
            other.0.bases(|it| it == base).is_empty()
                && !sign.is_some_and(|it| it.implies(Relation::NotEqual))
        };
        let is_wider = |rest: &Term| {
            rest.factors.iter().all(|it| it.exponent % 2 == 0)
                && rest.factors.iter().any(|it| it.exponent > 0 && may_vanish(&it.base))
        };
        [self.1, other.1] == [Relation::GreaterOrEqual; 2]
            && (&self.0 / &other.0).as_term().is_some_and(is_wider)
    }

    fn holds(&self, context: &RuleContext<'_>) -> bool {
        context.sign(&self.0).is_some_and(|sign| sign.implies(self.1))
            || context.assumptions.contains(&self.written(context))
    }

    /// With any number on the right: `x ≠ 1`.
    fn written(&self, context: &RuleContext<'_>) -> Assumption {
        let number = Form::sum(self.0.terms().iter().filter(|it| it.factors.is_empty()).cloned());
        let (left, right) = (&self.0 - &number, -number);
        if left.terms().iter().all(|term| term.coefficient.is_negative()) {
            return Assumption::Compare(
                context.write(&-left),
                self.1.reversed(),
                context.write(&-right),
            );
        }
        Assumption::Compare(context.write(&left), self.1, context.write(&right))
    }
}

/// Whether a sine or cosine is 0 wherever `other` is.
fn has_zeros_of(wave: &Form, other: &Form) -> bool {
    let check = || {
        let wave = wave.as_base()?.trig()?;
        let other = match other.as_base().and_then(Base::trig) {
            Some(other) => other,
            // Where a sine is ±1 its cosine is 0, and the other way round.
            None => {
                let cofunction = wave.with(wave.ratio.cofunction());
                let is_extreme = |sign: i64| other.ratio_to(&(sign + cofunction.clone())).is_some();
                return Some(is_extreme(1) || is_extreme(-1));
            }
        };
        let is_even = wave.angle.ratio_to(other.angle)?.to_i64()? % 2 == 0;
        Some(match (wave.ratio, other.ratio) {
            (Ratio::Sin, Ratio::Sin) => true,
            (Ratio::Sin, Ratio::Cos) => is_even,
            (Ratio::Cos, Ratio::Cos) => !is_even,
            _ => false,
        })
    };
    check().unwrap_or(false)
}
