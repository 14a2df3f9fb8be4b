//! Proofs that go inside a function: equal arguments, or an inverse applied to the other side.

use super::{TRANSCENDENTAL, bridge};
use crate::decide::Sign;
use crate::expr::{Function, Rational};
use crate::rewrite::chain::{ChainStep, FormChain};
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::{Base, BaseKind, Form, Term, has};
use crate::rewrite::rules::brackets;
use crate::rewrite::rules::inverses::rely_on_range;
use crate::rewrite::table::Rule;

/// At most this many pairs of arguments are tested for equality.
const MAX_ARGUMENT_PAIRS: usize = 16;

pub fn peel(from: &Form, to: &Form, depth: usize, context: &RuleContext<'_>) -> Option<FormChain> {
    match_arguments(from, to, depth, context).or_else(|| {
        // A sum of angles, or else the smaller side, is the one to write as a function of something.
        let forward = || expand_and_wrap(from, to, depth, context);
        let backward = || Some(expand_and_wrap(to, from, depth, context)?.reversed());
        let is_sum_for = |sum: &Form, one: &Form| {
            one.as_base().is_some_and(|it| it.has(has::INVERSE))
                && sum.terms().iter().filter(|it| it.features() & has::INVERSE != 0).count() > 1
        };
        if is_sum_for(from, to) || (from.size() <= to.size() && !is_sum_for(to, from)) {
            forward().or_else(backward)
        } else {
            backward().or_else(forward)
        }
    })
}

fn expand_and_wrap(
    from: &Form,
    to: &Form,
    depth: usize,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    wrap(from, to, depth, context).or_else(|| {
        let mut expanded = FormChain::new(to);
        expanded.apply(brackets::expand, context).then_some(())?;
        Some(wrap(from, expanded.end(), depth, context)?.then(expanded.reversed()))
    })
}

/// The operand of a function that has one.
fn argument(base: &Base) -> Option<&Form> {
    match base.kind() {
        BaseKind::Call(_, argument)
        | BaseKind::Root(argument, _)
        | BaseKind::Power(argument, _) => Some(argument),
        _ => None,
    }
}

fn is_same_function(first: &Base, second: &Base) -> bool {
    match (first.kind(), second.kind()) {
        (BaseKind::Call(first, _), BaseKind::Call(second, _)) => first == second,
        (BaseKind::Root(_, first), BaseKind::Root(_, second)) => first == second,
        (BaseKind::Power(_, first), BaseKind::Power(_, second)) => first == second,
        _ => false,
    }
}

/// Turns an argument in `from` into an equal one that the same function has elsewhere.
fn match_arguments(
    from: &Form,
    to: &Form,
    depth: usize,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let is_plain_wave =
        |base: &Base| base.trig().is_some_and(|it| !it.angle.has(has::TRIG | TRANSCENDENTAL));
    let own = from
        .bases(|base| argument(base).is_some() && base.surd().is_none() && !is_plain_wave(base));
    let others = to.bases(|base| argument(base).is_some());
    let pairs =
        own.iter().enumerate().filter(|(_, it)| !others.contains(it)).flat_map(|(at, first)| {
            others
                .iter()
                .chain(&own[..at])
                .filter(|it| is_same_function(first, it))
                .map(move |second| (first, second))
        });
    let (old, new) = pairs.take(MAX_ARGUMENT_PAIRS).find_map(|(first, second)| {
        let (old, new) = (argument(first)?, argument(second)?);
        context.proves(old, new).then_some((old, new))
    })?;
    let mut chain = FormChain::new(from);
    chain.append_within(bridge(old, new, depth, context)?, |it| {
        from.replace(old, it).unwrap_or_else(|| from.clone())
    });
    let rest = bridge(chain.end(), to, depth, context)?;
    Some(chain.then(rest))
}

/// Where `to` is `a f(u) + b`, writes `from` as `a f(v) + b`, and turns `v` into `u`.
fn wrap(from: &Form, to: &Form, depth: usize, context: &RuleContext<'_>) -> Option<FormChain> {
    let layers = to.terms().iter().flat_map(|term| term.factors.iter().map(move |it| (term, it)));
    let layers = layers.filter(|(_, it)| {
        it.exponent == 1 && it.base.trig().is_none() && it.base.has(TRANSCENDENTAL)
    });
    let (term, layer) = layers.max_by_key(|(_, it)| argument(&it.base).map(Form::size))?;
    let (scale, rest) = (term.without(&layer.base, 1), to - Form::from(term.clone()));
    let value = (from - &rest) / Form::from(scale.clone());
    let (function, target) = match layer.base.kind() {
        BaseKind::Call(Function::Abs, inner) => (BaseKind::Root(inner.clone(), 2), inner.pow(2)),
        kind => (kind.clone(), argument(&layer.base)?.clone()),
    };
    let around = |inner: &Form| {
        let call = Base::new(function.map_operands(|_| Form::untidy(inner.terms().to_vec())));
        Form::untidy([rest.terms(), &[scale.without(&call, -1)]].concat())
    };
    let (rule, undone) = inverse_of(&function, &value, context)?;
    let wrapped = context.change(rule, Some(around(&undone)))?;
    let mut inner = FormChain::new(&undone);
    let tidy = undone.tidy();
    if tidy.size() < undone.size() {
        inner.links.push(ChainStep::new(Rule::Roots, tidy.clone()));
    }
    inner.append(bridge(&tidy, &target, depth, context)?);
    let mut chain = FormChain::new(from);
    chain.links.push(ChainStep {
        is_backward: true,
        because: wrapped.because,
        ..ChainStep::new(rule, wrapped.shown)
    });
    chain
        .links
        .extend(inner.links.into_iter().map(|it| ChainStep { result: around(&it.result), ..it }));
    match chain.links.last_mut() {
        Some(last) if function == *layer.base.kind() => last.result = to.clone(),
        _ => chain.links.push(ChainStep::new(Rule::RootOfPower, to.clone())),
    }
    Some(chain)
}

/// The `v` for which `value` is `f(v)`, if `value` is in the range of `f`.
fn inverse_of(
    function: &BaseKind,
    value: &Form,
    context: &RuleContext<'_>,
) -> Option<(Rule, Form)> {
    match *function {
        BaseKind::Root(_, index) => {
            if index % 2 == 0 {
                matches!(context.sign(value)?, Sign::Positive | Sign::NonNegative).then_some(())?;
                context.relied_sign(value);
            }
            let power = Term::new(Rational::ONE, [value.bracketed(index as i32)]);
            Some((Rule::RootOfPower, Form::untidy(vec![power])))
        }
        BaseKind::Call(Function::Ln | Function::Log, _) => {
            Some((Rule::ExpAndLog, Form::call(Function::Exp, value)))
        }
        BaseKind::Call(inverse @ Function::Inverse(family, ratio), _) => {
            let undone = Form::call(Function::Trig(family, ratio), value);
            context.proves(value, &Form::call(inverse, &undone)).then_some(())?;
            rely_on_range(inverse, value, context);
            Some((Rule::PrincipalValue, undone))
        }
        _ => None,
    }
}
