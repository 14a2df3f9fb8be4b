//! Random formulas, checked against how they were made and against plain floating point.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::expr::{Rational, Symbol};
use crate::numeric::{approximate, enclose};
use crate::testing::{expressions, rational_expressions, seeded};

/// Each rewrites a function of `u` as something equal.
const DISGUISES: [(&str, &str); 12] = [
    (r"\sin u", r"2\sin\frac{u}{2}\cos\frac{u}{2}"),
    (r"\sin u", r"\cos(u - \frac{\pi}{2})"),
    (r"\sin u", r"\sin(u - y)\cos y + \cos(u - y)\sin y"),
    (r"\cos u", r"1 - 2\sin^2\frac{u}{2}"),
    (r"\cos u", r"\cos(u + \frac{\pi}{3}) + \cos(u - \frac{\pi}{3})"),
    (r"\cos u", r"\frac{\sin(u + \frac{\pi}{4}) - \sin(u - \frac{\pi}{4})}{\sqrt2}"),
    (r"\tan u", r"\frac{\sin 2u}{1 + \cos 2u}"),
    (r"\cot u", r"\csc 2u + \cot 2u"),
    (r"\sec u", r"\cos u + \sin u\tan u"),
    (r"\csc u", r"\cot\frac{u}{2} - \cot u"),
    (r"\sinh u", r"e^u - \cosh u"),
    (r"\cosh u", r"2\cosh^2\frac{u}{2} - 1"),
];

fn disguised(expr: &Expr, choices: &mut impl Iterator<Item = usize>) -> Expr {
    let expr = expr.map_children(|child| disguised(child, choices));
    let Node::Call(function, argument) = expr.node() else { return expr };
    let fitting = DISGUISES
        .iter()
        .filter(|(plain, _)| matches!(read(plain).node(), Node::Call(own, _) if own == function));
    match fitting.cycle().take(4).nth(choices.next().unwrap_or(4)) {
        Some((_, disguise)) => read(disguise).substitute(&[(Symbol::new("u"), argument.clone())]),
        None => expr,
    }
}

fn domains() -> impl Strategy<Value = (Vec<Assumption>, [f64; 2])> {
    let domains = vec![
        ("", [-9.0, 9.0]),
        ("x > 0", [0.0, 9.0]),
        (r"0 \le x \le \pi", [0.0, 3.1]),
        (r"-1 < x < 1", [-1.0, 1.0]),
        (r"\frac{\pi}{2} < x < 4", [1.58, 4.0]),
        (r"|x| \le 2", [-2.0, 2.0]),
    ];
    select(domains)
        .prop_map(|(source, range)| (parse_assumptions(source).unwrap_or_default(), range))
}

/// The values on a grid over the domain, leaving out those that rounding may have spoilt.
fn values_on(expr: &Expr, [low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..120).filter_map(move |step| {
        let coordinates = [
            ("x", low + (high - low) * (f64::from(step) + 0.41) / 120.0),
            ("y", f64::from(step * 7 % 19) * 0.53 - 4.9),
        ];
        let point = coordinates.map(|(name, value)| (Symbol::new(name), value));
        let exact = point.clone().map(|(symbol, value)| {
            (symbol, Expr::rational(&Rational::new((value * 1e12) as i64, 1_000_000_000_000)))
        });
        let range = enclose(expr, &exact, &Budget::default()).ok()?;
        approximate(expr, &point).filter(|_| range.high - range.low < 1e-7)
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_disguise_is_seen_through(expr in rational_expressions(), choices in prop::collection::vec(0..5_usize, 12)) {
        let disguise = disguised(&expr, &mut choices.into_iter());
        let verdict = decide(&expr, &disguise, &[], &Budget::default());
        let is_undefined = |side| constant::is_nowhere_defined(side, &Budget::default());
        prop_assert!(verdict == Verdict::Proved || is_undefined(&expr) || is_undefined(&disguise), "{} = {}: {verdict:?}", write(&expr), write(&disguise));
    }

    #[test]
    fn a_perturbed_disguise_is_never_proved(expr in expressions(), choices in prop::collection::vec(0..5_usize, 12), gap in select(vec!["1", r"10^{-30}", r"\frac{\sin 12x}{10^{20}}"])) {
        let perturbed = disguised(&expr, &mut choices.into_iter()) + read(gap);
        prop_assert_ne!(decide(&expr, &perturbed, &[], &Budget::new(200_000)), Verdict::Proved, "{}", write(&expr));
    }

    #[test]
    fn a_proved_sign_is_never_contradicted(expr in expressions(), (assumptions, range) in domains()) {
        let allowed = match sign(&expr, &assumptions, &Budget::new(200_000)) {
            None => return Ok(()),
            Some(Sign::Negative | Sign::NonPositive) => f64::MIN..=1e-6,
            Some(Sign::Zero) => -1e-6..=1e-6,
            Some(Sign::Positive | Sign::NonNegative) => -1e-6..=f64::MAX,
        };
        prop_assert!(values_on(&expr, range).all(|value| allowed.contains(&value)), "{}", write(&expr));
    }

    /// These are true on part of the line at most, and no sampling goes before the algebra.
    #[test]
    fn algebra_alone_minds_the_branches(
        operand in expressions(),
        template in select(vec![r"\sqrt{u^2} - u", r"|u| + u", r"\arcsin(\sin u) - u", r"\arctan u + \arctan\frac1u - \frac{\pi}{2}", r"\arccos u - \arcsin\sqrt{1 - u^2}", r"\operatorname{arcosh}(\cosh u) - u", r"\sqrt{1 - \sin^2 u} - \cos u", r"\sqrt{u^2 + 2u|u| + u^2} - 2u"]),
        (assumptions, range) in domains(),
    ) {
        let difference = read(template).substitute(&[(Symbol::new("u"), operand)]);
        let budget = Budget::new(200_000);
        let problem = Problem::new(&difference, &Expr::integer(0), &assumptions, &budget).unwrap();
        match proof::prove(&problem, &budget) {
            Ok(true) => prop_assert!(values_on(&difference, range).all(|value| value.abs() < 1e-5), "{}", write(&difference)),
            Err(Stop::Undefined) => prop_assert_eq!(values_on(&difference, range).count(), 0, "{}", write(&difference)),
            _ => {}
        }
    }
}
