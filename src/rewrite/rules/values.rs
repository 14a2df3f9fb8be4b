//! Exact values at special angles.

use super::ratios::from_sine_and_cosine;
use crate::expr::{Family, Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Form, Trig, has};
use crate::rewrite::table::Rule;

/// A Gauss sum is written out for primes up to this one.
const MAX_GAUSS_PRIME: i64 = 101;

/// Puts in the values at 0, 30°, 45°, 60° and the whole quarter turns.
pub fn special(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.change(Rule::SpecialValue, form.replace_trig(special_value))
}

/// `None` also where the function has a pole.
pub fn special_value(call: Trig<'_>) -> Option<Form> {
    let turns = call.angle.as_multiple_of_pi().filter(|it| call.is_circular() || it.is_zero())?;
    let quarters = &turns * Rational::from(2);
    let (sine, cosine) = if quarters.is_integer() {
        let at = quarters.modulo(&4.into()).to_i64()? as usize;
        ([0, 1, 0, -1][at].into(), [1, 0, -1, 0][at].into())
    } else {
        let (half, root) = (Form::from(Rational::HALF), |n: i64| Form::from(n).sqrt().halved());
        match turns.to_small()? {
            (1, 6) => (half, root(3)),
            (1, 4) => (root(2), root(2)),
            (1, 3) => (root(3), half),
            _ => return None,
        }
    };
    Some(from_sine_and_cosine(call.ratio, &sine, &cosine))
        .filter(|it| !it.has(has::DIVISION_BY_ZERO))
}

/// Whether an angle is a multiple of 30° or 45°.
pub fn is_special(angle: &Form) -> bool {
    let denominator = angle.as_multiple_of_pi().and_then(|turns| turns.denominator().to_i64());
    matches!(denominator, Some(1 | 2 | 3 | 4 | 6))
}

/// Whether a function is at an odd multiple of 15°, or a multiple of 18° or 22.5°.
pub fn has_radicals(call: Trig<'_>) -> bool {
    let denominator = call.angle.as_multiple_of_pi().and_then(|it| it.denominator().to_i64());
    call.is_circular() && matches!(denominator, Some(5 | 8 | 10 | 12))
}

/// Puts in the values at multiples of 15°, 18° and 22.5°.
pub fn known(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_trig(|call| {
        let turns = call.angle.as_multiple_of_pi().filter(|_| call.is_circular())?;
        match call.ratio {
            Ratio::Sin | Ratio::Tan => known_value(call.ratio, &turns),
            Ratio::Cos | Ratio::Cot => {
                known_value(call.ratio.cofunction(), &(Rational::HALF - turns))
            }
            Ratio::Sec | Ratio::Csc => None,
        }
    });
    context.change(Rule::KnownValue, shown)
}

fn known_value(ratio: Ratio, turns: &Rational) -> Option<Form> {
    let root = |square: i64| Form::from(square).sqrt();
    let over = |above: Form, below: i64| above / Form::from(below);
    let one = || Form::from(1);
    Some(match (ratio, turns.to_small()?) {
        (Ratio::Sin, (1, 10)) => over(root(5) - one(), 4),
        (Ratio::Sin, (3, 10)) => over(root(5) + one(), 4),
        (Ratio::Sin, (1, 5)) => over((10 - 2 * root(5)).sqrt(), 4),
        (Ratio::Sin, (2, 5)) => over((10 + 2 * root(5)).sqrt(), 4),
        (Ratio::Sin, (1, 12)) => over(root(6) - root(2), 4),
        (Ratio::Sin, (5, 12)) => over(root(6) + root(2), 4),
        (Ratio::Sin, (1, 8)) => over((2 - root(2)).sqrt(), 2),
        (Ratio::Sin, (3, 8)) => over((2 + root(2)).sqrt(), 2),
        (Ratio::Tan, (1, 10)) => over((25 - 10 * root(5)).sqrt(), 5),
        (Ratio::Tan, (3, 10)) => over((25 + 10 * root(5)).sqrt(), 5),
        (Ratio::Tan, (1, 5)) => (5 - 2 * root(5)).sqrt(),
        (Ratio::Tan, (2, 5)) => (5 + 2 * root(5)).sqrt(),
        (Ratio::Tan, (1, 12)) => 2 - root(3),
        (Ratio::Tan, (5, 12)) => 2 + root(3),
        (Ratio::Tan, (1, 8)) => root(2) - one(),
        (Ratio::Tan, (3, 8)) => root(2) + one(),
        _ => return None,
    })
}

/// Writes √2 and √3 as cosines.
pub fn roots_as_special_values(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = replace_square_roots(form, |prime| match prime {
        2 => Some(2 * wave(Ratio::Cos, Rational::new(1, 4))),
        3 => Some(2 * wave(Ratio::Cos, Rational::new(1, 6))),
        _ => None,
    });
    context.change(Rule::AsSpecialValue, shown)
}

/// Writes √p as a sum of sines or cosines of multiples of 2π/p, signed by the Legendre symbol.
pub fn roots_as_gauss_sums(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = replace_square_roots(form, |prime| {
        let ratio = if prime % 4 == 1 { Ratio::Cos } else { Ratio::Sin };
        let terms = (1..=prime / 2).map(|k| {
            let is_square = (1..=prime / 2).any(|root| root * root % prime == k);
            (if is_square { 2 } else { -2 }) * wave(ratio, Rational::new(2 * k, prime))
        });
        (5..=MAX_GAUSS_PRIME).contains(&prime).then(|| Form::total(terms))
    });
    context.change(Rule::Gauss, shown)
}

fn replace_square_roots(form: &Form, value: impl Fn(i64) -> Option<Form>) -> Option<Form> {
    form.replace_bases(has::SURD, |base| {
        value(base.surd().filter(|(_, index)| *index == 2)?.0.to_i64()?)
    })
}

fn wave(ratio: Ratio, turns: Rational) -> Form {
    Form::trig(Family::Circular, ratio, &Form::pi(turns))
}
