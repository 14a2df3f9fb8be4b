//! Questions about a single number.

use std::cmp::Ordering;
use std::f64::consts::PI;

use super::exact::{ExactContext, Stop};
use crate::budget::Budget;
use crate::expr::{Expr, Family, Function, Node, Rational};
use crate::numeric::{self, Failure, Precision, approximate, nearby_fraction};

/// The exact order of two real constants; `None` if one is undefined or it cannot be told.
pub fn compare(left: &Expr, right: &Expr, budget: &Budget) -> Option<Ordering> {
    let mut sides = [left.clone(), right.clone()];
    let mut known_unequal = false;
    for precision in Precision::RISING {
        let mut outcome = numeric::compare_at(sides.each_ref(), &[], precision, budget);
        if outcome == Err(Failure::Unsure) && precision == Precision::Machine {
            sides = sides.map(|side| with_whole_numbers_exact(&side, budget));
            outcome = numeric::compare_at(sides.each_ref(), &[], precision, budget);
        }
        match outcome {
            Ok(Some(order)) => return Some(order),
            Ok(None) if !known_unequal && are_equal(&sides[0], &sides[1], budget) => {
                return Some(Ordering::Equal);
            }
            Ok(None) => known_unequal = true,
            Err(Failure::Unsure) => {}
            Err(Failure::Undefined) => return None,
        }
    }
    None
}

/// Whether a constant has a real value; `None` if that cannot be told.
pub fn is_defined(constant: &Expr, budget: &Budget) -> Option<bool> {
    let by_intervals = |constant: &Expr, precision| match numeric::compare_at(
        [constant, &Expr::integer(0)],
        &[],
        precision,
        budget,
    ) {
        Ok(_) => Some(true),
        Err(Failure::Undefined) => Some(false),
        Err(Failure::Unsure) => None,
    };
    by_intervals(constant, Precision::Machine).or_else(|| {
        if is_nowhere_defined(constant, budget) {
            return Some(false);
        }
        let exact = with_whole_numbers_exact(constant, budget);
        Precision::RISING.into_iter().find_map(|precision| by_intervals(&exact, precision))
    })
}

/// Whether exact algebra shows that an expression has no value for any values of its variables.
pub fn is_nowhere_defined(expr: &Expr, budget: &Budget) -> bool {
    let mut context = ExactContext::new(budget);
    matches!(context.value(expr).and_then(|_| context.check_denominators()), Err(Stop::Undefined))
}

/// A proved short form of a constant, in rationals, square roots and π, if one is found.
pub fn exact_value(constant: &Expr, budget: &Budget) -> Option<Expr> {
    if !constant.is_constant() || is_defined(constant, budget) != Some(true) {
        return None;
    }
    let mut context = ExactContext::new(budget);
    let value = context.value(constant).ok()?;
    if let Some(number) = value.as_rational() {
        return Some(Expr::rational(number));
    }
    let rough = approximate(&context.express_value(&value), &[])?;
    let fraction = |value: f64| nearby_fraction(value, 10_000, 1e-12 * value.abs().max(1.0));
    let signed = |magnitude: Expr| if rough < 0.0 { -magnitude } else { magnitude };
    let square = context.ring.power(&value, 2).ok()?;
    let guesses: [&dyn Fn() -> Option<Expr>; 7] = [
        &|| fraction(rough).map(|number| Expr::rational(&number)),
        &|| fraction(rough / PI).map(|multiple| Expr::pi().scaled(&multiple)),
        &|| context.guess_surds(&value).ok()?,
        &|| context.as_plain_number(&value),
        &|| angle_plus_multiple_of_pi(constant, rough),
        &|| fraction(rough * rough).map(|square| signed(Expr::rational(&square).sqrt())),
        &|| Some(signed(root_over_denominator(&context.guess_surds(&square).ok()??))),
    ];
    let is_close = |guess: &Expr| {
        approximate(guess, &[])
            .is_some_and(|guess| (guess - rough).abs() <= 1e-9 * rough.abs().max(1.0))
    };
    guesses
        .into_iter()
        .filter_map(|guess| guess())
        .find(|guess| is_close(guess) && are_equal(constant, guess, budget))
}

/// The form of arcsin(sin 3), which is π − 3.
fn angle_plus_multiple_of_pi(constant: &Expr, rough: f64) -> Option<Expr> {
    let angles = constant.descendants().filter_map(|part| match part.node() {
        Node::Call(Function::Trig(Family::Circular, _), angle) => angle.as_rational(),
        _ => None,
    });
    angles.flat_map(|angle| [-&angle, angle]).find_map(|angle| {
        let multiple = nearby_fraction((rough - angle.to_f64()) / PI, 12, 1e-9)?;
        let mut terms = [Expr::rational(&angle), Expr::pi().scaled(&multiple)];
        terms.sort_by_key(|term| matches!(term.node(), Node::Negation(_)));
        Some(Expr::sum(terms))
    })
}

/// √(a/d) with a whole number below the bar: √(2 + √2)/2.
fn root_over_denominator(square: &Expr) -> Expr {
    let Node::Quotient(above, below) = square.node() else { return square.clone().sqrt() };
    let Some(below) = below.as_rational() else { return square.clone().sqrt() };
    let multiples = (1..=12).map(Rational::from);
    let Some((multiple, root)) = multiples
        .into_iter()
        .find_map(|multiple| Some((multiple.clone(), (&below * multiple).root(2)?)))
    else {
        return square.clone().sqrt();
    };
    let scaled = |term: &Expr| {
        let (negative, term) = match term.node() {
            Node::Negation(operand) => (true, operand),
            _ => (false, term),
        };
        let (numbers, roots): (Vec<_>, Vec<_>) =
            term.factors().iter().partition(|factor| factor.as_rational().is_some());
        let number = numbers
            .into_iter()
            .filter_map(Expr::as_rational)
            .fold(multiple.clone(), |product, number| product * number);
        Expr::product(roots.into_iter().cloned()).scaled(&if negative { -number } else { number })
    };
    Expr::sum(above.terms().iter().map(scaled)).sqrt().scaled(&root.reciprocal())
}

/// Replaces each part that is provably a whole number by that number, from the inside out.
/// The edges of all domains are whole numbers, and no interval can show that a value lies on one.
pub fn with_whole_numbers_exact(expr: &Expr, budget: &Budget) -> Expr {
    let expr = expr.map_children(|child| with_whole_numbers_exact(child, budget));
    let Ok(range) = numeric::enclose(&expr, &[], budget) else { return expr };
    let whole = range.low.ceil();
    if range.low == range.high
        || !range.contains(whole)
        || range.high - range.low > 0.5
        || whole.abs() > 1e15
    {
        return expr;
    }
    let number = Expr::integer(whole as i64);
    if are_equal(&expr, &number, budget) { number } else { expr }
}

/// For constants that are known to be defined.
fn are_equal(left: &Expr, right: &Expr, budget: &Budget) -> bool {
    let mut context = ExactContext::new(budget);
    left == right
        || context
            .value(&(left.clone() - right.clone()))
            .and_then(|difference| context.is_zero(&difference))
            == Ok(true)
}
