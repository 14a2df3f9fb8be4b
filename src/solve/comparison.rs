//! How the solutions of two lines of a worked solution differ.

use super::moves::{Congruence, Subproblem};
use super::parametric::ConditionalSolutions;
use super::real::{Real, Unit};
use super::set::{LineSet, Set};
use super::solver::Solver;
use super::terms::Terms;
use super::{RootValue, Unsolved};
use crate::budget::Budget;
use crate::expr::{Assumption, Constant, Expr, Function, Node, Rational, Symbol};
use crate::{decide, rewrite};

/// A family is split into at most this many, to match families with longer periods.
const MAX_SPLIT: i64 = 12;
/// A plain number beyond a full turn may be a number of degrees that lacks its sign.
const FULL_TURN: f64 = std::f64::consts::TAU;

/// A smaller whole number is meant exactly.
const LEAST_ROUNDED_WHOLE: f64 = 3.0;

/// Equations joined by "or".
#[derive(Debug, Clone, Copy)]
pub struct Alternatives<'a> {
    pub equations: &'a [[Expr; 2]],
    /// An equation that has one of these letters holds if it does for some whole number.
    pub counters: &'a [Symbol],
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Difference {
    /// A solution of the first line only.
    pub lost: Option<RootValue>,
    /// A solution of the second line only.
    pub gained: Option<RootValue>,
    /// Some were gained, and each of them is a solution of the first line rounded.
    pub is_rounded: bool,
    pub is_disjoint: bool,
}

/// Compares two lines that have no parameters, within the assumptions about the unknown.
pub fn difference(
    lines: [Alternatives<'_>; 2],
    unknown: &Symbol,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Result<Difference, Unsolved> {
    let sides = sides(lines)?;
    let (solver, given) = Solver::within(unknown, &sides, assumptions, budget)?;
    let [first, second] = lines.map(|line| solver.solutions(line)?.intersection(&given, budget));
    let (first, second) = (first?, second?);
    let lost = first.without(&second, budget)?.examples(budget)?;
    let gained = second.without(&first, budget)?.examples(budget)?;
    let has_decimals =
        sides.iter().any(|side| side.any(|node| matches!(node, Node::Decimal { .. })));
    let is_far = |at: &&Real| solver.is_rounding(at, &first, has_decimals) != Ok(true);
    let far = gained.iter().find(is_far);
    let value = |at: &Real| solver.terms.value(at.to_expr(solver.terms.unit));
    Ok(Difference {
        lost: lost.first().map(value).transpose()?,
        gained: far.or(gained.first()).map(value).transpose()?,
        is_rounded: far.is_none() && !gained.is_empty(),
        is_disjoint: first.intersection(&second, budget)?.is_empty(),
    })
}

/// Whether every solution of the first line is proved to be one of the second, for all values of
/// the parameters that the assumptions admit.
pub fn is_included(
    lines: [Alternatives<'_>; 2],
    unknown: &Symbol,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Result<bool, Unsolved> {
    let terms = Terms::new(unknown.clone(), &sides(lines)?, budget).assuming(assumptions);
    let solver = Solver::new(terms);
    let [inner, outer] = lines.map(|line| -> Result<Vec<ConditionalSolutions>, Unsolved> {
        let mut cases = Vec::new();
        for task in solver.terms.tasks(line)? {
            cases.extend(solver.cases(&task)?.1);
        }
        Ok(cases)
    });
    let (inner, outer) = (inner?, outer?);
    for case in &inner {
        let applies = |other: &&ConditionalSolutions| {
            other.conditions.iter().all(|it| case.conditions.contains(it))
        };
        let covers = outer.iter().filter(applies).filter_map(|other| other.solved.as_ref());
        let covers: Vec<_> = covers.flat_map(progressions).collect();
        let Some(solved) = &case.solved else { return Ok(false) };
        for progression in progressions(solved) {
            if !solver.terms.is_covered(&progression, &covers)? {
                return Ok(false);
            }
        }
    }
    Ok(solver.terms.provisos().is_empty())
}

fn sides(lines: [Alternatives<'_>; 2]) -> Result<Vec<&Expr>, Unsolved> {
    let sides: Vec<_> = lines.iter().flat_map(|line| line.equations).flatten().collect();
    sides.iter().copied().try_for_each(super::check_real)?;
    Ok(sides)
}

/// A number, plus every multiple of a period if there is one.
struct Progression {
    start: Expr,
    period: Option<Expr>,
}

fn progressions(solved: &Subproblem) -> Vec<Progression> {
    match solved {
        Subproblem::Equation(_, value) => vec![Progression { start: value.clone(), period: None }],
        Subproblem::Congruence(congruence) => {
            let period = Some(congruence.period.to_expr(Unit::Radians));
            let from = |start| Progression { start, period: period.clone() };
            congruence.starts().into_iter().map(from).collect()
        }
    }
}

impl Solver<'_> {
    fn solutions(&self, line: Alternatives<'_>) -> Result<Set, Unsolved> {
        let budget = self.terms.budget;
        let mut solutions = Set::default();
        for task in self.terms.tasks(line)? {
            let [left, right] = task.sides();
            let domain = self.domain(&(left.clone() - right.clone()))?;
            if !domain.is_empty() {
                let zeros = self.zeros(&task)?.set;
                solutions = solutions.union(zeros.intersection(&domain, budget)?, budget)?;
            }
        }
        Ok(solutions)
    }

    /// Whether an author may have written `value` for a member of `exact`.
    fn is_rounding(&self, value: &Real, exact: &Set, has_decimals: bool) -> Result<bool, Unsolved> {
        let (terms, budget) = (&self.terms, self.terms.budget);
        let is_within = |middle: &Real, radius: Expr| {
            let radius = terms.real(&radius)?;
            let [low, high] = [-1, 1].map(|side| middle.plus(&side.into(), &radius, budget));
            let near = Set::from(LineSet::half_open(low?, high?));
            Ok::<_, Unsolved>(!exact.intersection(&near, budget)?.is_empty())
        };
        let degree = Expr::pi().scaled(&Rational::new(1, 180));
        let (written, size) = (value.to_expr(Unit::Radians), value.bounds().midpoint().abs());
        let plain = written.as_rational();
        let is_angle = written.any(|node| {
            matches!(node, Node::Constant(Constant::Pi) | Node::Call(Function::Inverse(..), _))
        });
        if terms.unit == Unit::Degrees && is_angle {
            return is_within(value, degree);
        }
        if plain.is_some()
            && size > FULL_TURN
            && is_within(&terms.real(&(written * degree.clone()))?, degree)?
        {
            return Ok(true);
        }
        let hundredths = match plain {
            Some(number) if number.is_integer() && size >= LEAST_ROUNDED_WHOLE => 50,
            _ if has_decimals => 5,
            _ => return Ok(false),
        };
        // Half a unit in the last place, and a hundredth of the value for roundings on the way.
        let radius = Rational::new((size as i64).saturating_add(hundredths + 1), 100);
        is_within(value, Expr::rational(&radius))
    }
}

impl Terms<'_> {
    /// The alternatives of a line as equations and congruences, without their counters.
    fn tasks(&self, line: Alternatives<'_>) -> Result<Vec<Subproblem>, Unsolved> {
        let mut tasks = Vec::new();
        for [left, right] in line.equations {
            let difference = left.clone() - right.clone();
            let mut counters = line.counters.iter().filter(|letter| difference.mentions(letter));
            match (counters.next(), counters.next()) {
                (None, _) => tasks.push(Subproblem::Equation(left.clone(), right.clone())),
                (Some(counter), None) => {
                    for half in by_parity(&difference, counter) {
                        tasks.push(self.without_counter(&half, counter)?);
                    }
                }
                _ => return Err(Unsolved::NoMethod),
            }
        }
        Ok(tasks)
    }

    /// The congruence that says that `difference` is zero for some whole `counter`.
    fn without_counter(&self, difference: &Expr, counter: &Symbol) -> Result<Subproblem, Unsolved> {
        let at = |count| difference.substitute(&[(counter.clone(), Expr::integer(count))]);
        let slope = self.normal(&(at(1) - at(0)))?;
        let rest = difference.clone() - at(0) - slope.clone() * Expr::variable(counter);
        if self.varies(&slope)
            || !self.fraction(&rest)?.above.is_zero()
            || !self.may_divide_by(&slope)?
        {
            return Err(Unsolved::NoMethod);
        }
        let period = self.real(&self.magnitude(&slope)?)?;
        let (left, right) = (at(0), Expr::integer(0));
        Ok(Subproblem::Congruence(Congruence { left, right, both_signs: false, period }))
    }

    fn is_covered(&self, own: &Progression, covers: &[Progression]) -> Result<bool, Unsolved> {
        let Some(period) = &own.period else { return self.is_member(&own.start, covers) };
        let (mut commensurable, mut parts) = (Vec::new(), Rational::ONE);
        for cover in covers {
            let Some(other) = &cover.period else { continue };
            if let Some(ratio) = self.multiple(period, other)? {
                parts = parts.reciprocal().gcd(&ratio.denominator().reciprocal()).reciprocal();
                commensurable.push(cover);
            }
        }
        // Every cover repeats after `parts` periods, so the first `parts` members stand for all.
        let Some(parts) = parts.to_i64().filter(|parts| *parts <= MAX_SPLIT) else {
            return Ok(false);
        };
        for index in 0..parts {
            let member = own.start.clone() + period.clone().scaled(&index.into());
            if !self.is_member(&member, commensurable.iter().copied())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_member<'p>(
        &self,
        value: &Expr,
        covers: impl IntoIterator<Item = &'p Progression>,
    ) -> Result<bool, Unsolved> {
        for Progression { start, period } in covers {
            let gap = value.clone() - start.clone();
            let is_member = match period {
                None => decide::proves(value, start, &self.assumptions, self.budget),
                Some(period) => match self.multiple(&gap, period)? {
                    Some(turns) => turns.is_integer(),
                    None => (-1..=1).any(|turns| {
                        let shift = period.clone().scaled(&turns.into());
                        decide::proves(&gap, &shift, &self.assumptions, self.budget)
                    }),
                },
            };
            if is_member {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The expression for even and for odd values of the counter if it holds `(-1)^k`, and else itself.
fn by_parity(expr: &Expr, counter: &Symbol) -> Vec<Expr> {
    let letter = Expr::variable(counter);
    let whole = |expr: Expr| rewrite::tidy(&expr).as_rational()?.to_i64();
    let half = |parity: i64| {
        expr.replace(&mut |part| {
            let Node::Power(base, exponent) = part.node() else { return None };
            let shift = whole(exponent.clone() - letter.clone())?;
            let is_odd = shift.rem_euclid(2) != parity;
            (whole(base.clone())? == -1).then(|| Expr::integer(if is_odd { -1 } else { 1 }))
        })
    };
    if half(0) == *expr {
        return vec![expr.clone()];
    }
    let count = |parity| Expr::integer(2) * letter.clone() + Expr::integer(parity);
    (0..2).map(|parity| half(parity).substitute(&[(counter.clone(), count(parity))])).collect()
}
