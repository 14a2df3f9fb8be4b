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

/// A sum of waves in x with small whole coefficients.
fn waves() -> impl Strategy<Value = Expr> {
    let wave = (
        select(vec![r"\sin x", r"\cos x", r"\sin 2x", r"\cos 2x", r"\sin^2 x", r"\cos 3x"]),
        1..5_i64,
        any::<bool>(),
    );
    let term = wave.prop_map(|(wave, size, is_negative)| {
        read(wave).scaled(&if is_negative { -size } else { size }.into())
    });
    prop::collection::vec(term, 1..4).prop_map(Expr::sum)
}

fn at(expr: &Expr, x: f64) -> Option<f64> {
    approximate(expr, &[(Symbol::new("x"), x)])
}

fn float_point(point: &[(Symbol, Expr)]) -> Vec<(Symbol, f64)> {
    point.iter().map(|(name, value)| (name.clone(), approximate(value, &[]).unwrap())).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_bound_just_above_the_maximum_is_proved_and_one_just_below_refuted(wave in waves(), outer in select(vec!["u", r"\arctan u", r"u + \sin u"])) {
        let expr = read(outer).substitute(&[(Symbol::new("u"), wave)]);
        let highest = (0..2000).filter_map(|step| at(&expr, f64::from(step) * 0.003_142)).fold(f64::MIN, f64::max);
        let [above, below] = [2, -1].map(|shift| {
            let bound = Expr::rational(&Rational::new((highest * 100.0).floor() as i64 + shift, 100));
            inequality(&expr, Relation::LessOrEqual, &bound, &[], &Budget::default()).verdict
        });
        prop_assert_eq!(above, Verdict::Proved, "{}", write(&expr));
        prop_assert!(matches!(below, Verdict::Refuted(_)), "{}", write(&expr));
    }

    /// No sampling goes before the proofs, and the gap touches zero at 0 or 1, where they are boldest.
    #[test]
    fn a_proved_inequality_is_never_contradicted(expr in expressions(), (assumptions, range) in domains(), contact in 0..2_i64, is_negated: bool) {
        let gap = expr.clone() - expr.substitute(&[(Symbol::new("x"), Expr::integer(contact))]);
        let gap = if is_negated { -gap } else { gap };
        let budget = Budget::new(100_000);
        let problem = Problem::new(&gap, &Expr::integer(0), &assumptions, &budget).unwrap();
        if let Ok(Some(method)) = inequality::prove(&Problem { relation: Relation::GreaterOrEqual, ..problem }, &budget) {
            prop_assert!(values_on(&gap, range).all(|value| value > -1e-6), "{method:?}: {}", write(&gap));
        }
    }

    /// An angle with a rational sine and cosine gives a true equation, and a true value on the same
    /// narrow range. The equation may have other roots there, so a refutation is checked too.
    #[test]
    fn a_given_value_decides_others(given in waves(), asked in waves(), half_tangent in -9..10_i64) {
        let angle = read(r"2\arctan\frac{u}{4}").substitute(&[(Symbol::new("u"), Expr::integer(half_tangent))]);
        let value = |expr: &Expr| exact_value(&expr.substitute(&[(Symbol::new("x"), angle.clone())]), &Budget::default());
        let Some((known, answer)) = value(&given).zip(value(&asked)) else { return Ok(()) };
        let (x, place) = (read("x"), approximate(&angle, &[]).unwrap());
        let end = |shift| Expr::rational(&Rational::new((place * 4.0).round() as i64 + shift, 4));
        let assumptions = [
            Assumption::Compare(given.clone(), Relation::Equal, known.clone()),
            Assumption::Compare(x.clone(), Relation::Greater, end(-1)),
            Assumption::Compare(x, Relation::Less, end(1)),
        ];
        for (claimed, is_true) in [(answer.clone(), true), (answer + read("10^{-3}"), false)] {
            match decide(&asked, &claimed, &assumptions, &Budget::new(400_000)) {
                Verdict::Proved => prop_assert!(is_true),
                Verdict::Refuted(Counterexample { point }) => {
                    let off = |left: &Expr, right: &Expr| approximate(&(left.clone() - right.clone()), &float_point(&point)).unwrap().abs();
                    prop_assert!(off(&given, &known) < 1e-7 && off(&asked, &claimed) > 1e-7, "{point:?}");
                }
                // A third of an arc, or a root of a higher equation, is out of reach.
                Verdict::Unknown(_) => prop_assert!(given.terms().len() > 1 || given.any(|node| *node == Node::Number(3.into())), "{} = {}", write(&given), write(&known)),
            }
        }
    }
}
