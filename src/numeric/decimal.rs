//! Decimals whose every digit is certain.

use super::arithmetic::Precise;
use super::evaluate::{Evaluator, Failure};
use crate::budget::Budget;
use crate::expr::{Expr, Rational};

/// A real constant rounded to `digits` significant digits, all of them certain: `0.7071`,
/// `-12.5`, `1.5e-30`. A zero that intervals cannot tell from a tiny number gives `None`.
pub fn decimal(constant: &Expr, digits: usize, budget: &Budget) -> Option<String> {
    let digits = digits.clamp(1, 200);
    if let Some(value) = constant.as_rational() {
        return rounded(&value, digits);
    }
    for spare_bits in [48, 256, 1024] {
        let bounds =
            match Evaluator::new(Precise(4 * digits + spare_bits), &[], budget).certain(constant) {
                Ok(bounds) => bounds,
                Err(Failure::Unsure) => continue,
                Err(Failure::Undefined) => return None,
            };
        if bounds.low.exponent().abs().max(bounds.high.exponent().abs()) > LARGEST_BITS as isize {
            return None;
        }
        let [low, high] =
            [&bounds.low, &bounds.high].map(|end| rounded(&Precise::to_rational(end), digits));
        // Bounds this tight disagree only at a tie, where either rounding is right.
        let tie = spare_bits == 1024
            && bounds.low.sign() == bounds.high.sign()
            && is_tie(&bounds.low, &bounds.high, digits);
        if low == high || tie {
            return high;
        }
    }
    None
}

const LARGEST_BITS: u64 = 20_000;

fn is_tie(low: &dashu_float::Repr<2>, high: &dashu_float::Repr<2>, digits: usize) -> bool {
    let [low, high] = [low, high].map(|end| rounded(&Precise::to_rational(end), digits + 20));
    low == high
}

fn rounded(value: &Rational, digits: usize) -> Option<String> {
    if value.is_zero() {
        return Some("0".into());
    }
    if value.bits() > 2 * LARGEST_BITS {
        return None;
    }
    let magnitude = value.abs();
    let bits = magnitude.numerator().bits() as f64 - magnitude.denominator().bits() as f64;
    // An estimate from below of the leading digit's power of ten, raised until the digits fit.
    let mut power = (bits * std::f64::consts::LOG10_2).floor() as i32 - 2;
    let figures = loop {
        let scaled = &magnitude * Rational::from(10).pow(digits as i32 - 1 - power);
        let figures = (scaled + Rational::HALF).floor().to_string();
        if figures.len() <= digits {
            break figures;
        }
        power += 1;
    };
    let sign = if value.is_negative() { "-" } else { "" };
    Some(format!("{sign}{}", lay_out(&figures, power)))
}

fn lay_out(figures: &str, power: i32) -> String {
    let with_point = |whole: &str, fraction: &str| match fraction.trim_end_matches('0') {
        "" => whole.to_owned(),
        fraction => format!("{whole}.{fraction}"),
    };
    match usize::try_from(power) {
        Ok(power) if power < figures.len() => with_point(&figures[..=power], &figures[power + 1..]),
        Err(_) if power >= -6 => {
            with_point("0", &("0".repeat(power.unsigned_abs() as usize - 1) + figures))
        }
        _ => format!("{}e{power}", with_point(&figures[..1], &figures[1..])),
    }
}
