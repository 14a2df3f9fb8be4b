//! What a step costs its reader. Searches and the choice between finished chains share this scale.

use super::form::{Factor, Form};
use super::table::Rule;

/// The cost of using a well-known formula once.
pub const ORDINARY: u32 = 20;

/// What it costs to work on both sides, and not from one to the other.
pub const TWO_SIDED: u32 = 3 * ORDINARY / 2;

/// A line of more symbols than this is no longer taken in at a glance.
const LONG_LINE: u32 = 45;

/// A step by `rule`, or by the rule undone, that leads to `line`.
pub fn of_step(rule: Rule, is_backward: bool, line: &Form) -> u32 {
    let size = line.size().min(10_000);
    let powers = if rule == Rule::Pythagoras && !is_backward { bracket_powers(line) } else { 0 };
    of_rule_used(rule, is_backward)
        + size / 2
        + size.saturating_sub(LONG_LINE)
        + powers * (ORDINARY / 2)
}

/// The extra powers of brackets such as `(1 - cos²a)³`. A book factors `sin⁶a` instead.
fn bracket_powers(line: &Form) -> u32 {
    let has_number = |sum: &Form| sum.terms().iter().any(|term| term.factors.is_empty());
    let of_factor = |Factor { base, exponent }: &Factor| match base.group() {
        Some(sum) if has_number(sum) && sum.factors().all(|it| it.exponent == 2) => {
            exponent.unsigned_abs().min(4) - 1
        }
        Some(inner) => bracket_powers(inner),
        None => 0,
    };
    line.factors().filter(|factor| factor.exponent != 0).map(of_factor).sum()
}

pub fn of_rule_used(rule: Rule, is_backward: bool) -> u32 {
    let (forward, backward) = of_rule(rule);
    if is_backward { backward } else { forward }
}

/// Whether a reader would wonder at a rule, so that a way without it is worth a search.
pub fn is_unusual(rule: Rule) -> bool {
    of_rule(rule).0 >= of_rule(Rule::Conjugate).0
}

/// Forward and backward. A step that makes something from nothing is dear, as is a rare formula.
fn of_rule(rule: Rule) -> (u32, u32) {
    use Rule::*;
    match rule {
        Regroup | AngleAsSum => (4, 4),
        Cancel | Invert => (6, 44),
        Arithmetic => (6, 36),
        LikeTerms => (8, 56),
        CollectAndCancel => (14, 80),
        Quotient | Reciprocal | SinesAndCosines | ToRatios | CommonFactor | Signs => (14, 14),
        Distribute | Given | Parity | Cofunction => (14, 17),
        SpecialValue | Undo | Period | Reduction => (12, 26),
        AsSpecialValue => (10, 10),
        Pythagoras | Squares => (16, 18),
        Together | Split | ClearFractions => (18, 26),
        Expand => (20, 90),
        Cubes | CompleteSquare | CompleteCube | HalfAngle | PowerReduction => (22, 26),
        Divide => (28, 60),
        Factor => (32, 26),
        TripleAngle | SumTimesDifference | PerfectSquare | CotangentSum => (30, 30),
        DoubleCotangent => (34, 34),
        Conjugate => (36, 70),
        Widen => (60, 6),
        HalfTangent | PhaseShift | Morrie | Complement => (40, 44),
        DoubleInTangents => (40, 64),
        MixedRatios | SumOfTangents | SumOfCotangents | TangentProduct | ToArctangent => (46, 50),
        QuarterTurn | MultipleAngle | TripleProduct | KnownValue | HighPower => (60, 80),
        PartialFractions => (80, 30),
        RepeatedProducts => (240, 300),
        Polygon | Gauss => (200, 200),
        Canonical | Elimination => (20_000, 20_000),
        _ => (ORDINARY, ORDINARY + 2),
    }
}
