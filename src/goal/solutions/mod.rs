//! A step in solving: whether the line below keeps the solutions of the line above.
//!
//! One letter is the unknown. A letter that counts periods, as k in `x = \pi/6 + k\pi`, runs
//! through the integers. The other letters are parameters, and take the values for which both
//! lines are defined.

mod roles;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Node, Rational, Relation, Symbol};
use crate::solve::{self, Alternatives, Difference, RootValue};
use crate::{decide, numeric, rewrite};
use roles::{USUAL_COUNTERS, letters, likeliest_unknown, only_counts_angles, solved_letter};

/// Each method gets this much work at most, since most neighbouring lines are no step.
const MAX_WORK: u64 = Budget::STANDARD / 16;
/// A line with more symbols than this is not looked at.
const MAX_SIZE: usize = 200;
/// Values for parameters, as fractions: short, and unlikely to be special to an equation.
const SAMPLES: [(i64, i64); 7] = [(2, 5), (5, 7), (4, 7), (3, 1), (7, 1), (-3, 7), (-5, 1)];
const MAX_SOLVED_SAMPLES: usize = 3;

pub type Equation = [Expr; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arrow {
    /// No solution is lost.
    Implies,
    /// None is lost, and none is gained.
    Equivalent,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StepVerdict {
    Proved,
    Refuted(Mismatch),
    Unknown,
}

/// It has at least one witness, and against [`Arrow::Implies`] always a lost solution.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mismatch {
    /// A solution of the line above that fails the line below.
    pub lost: Option<StepWitness>,
    /// A solution of the line below that fails the line above.
    pub spurious: Option<StepWitness>,
    pub overlap: Overlap,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Overlap {
    /// The lines have no solution in common.
    Disjoint,
    /// Each spurious solution is a true one rounded, or one in degrees that lacks the sign.
    Rounded,
    /// They share a solution, or may.
    Possible,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StepWitness {
    /// The unknown, and then the parameters.
    pub point: Vec<(Symbol, Expr)>,
    /// If not, the unknown's value is a decimal whose digits are all certain.
    pub is_exact: bool,
}

/// Judges the step from one list of alternatives to the next.
pub fn judge(
    above: &[Equation],
    arrow: Arrow,
    below: &[Equation],
    assumptions: &[Assumption],
    budget: &Budget,
) -> StepVerdict {
    let Some(step) = SolvingStep::new(above, arrow, below, assumptions) else {
        return StepVerdict::Unknown;
    };
    let methods = [
        SolvingStep::by_identity,
        SolvingStep::by_common_factor,
        SolvingStep::by_solution_sets,
        SolvingStep::by_formulas,
        SolvingStep::by_substitution,
    ];
    let verdict = methods.iter().find_map(|method| budget.share(MAX_WORK, |it| method(&step, it)));
    verdict.unwrap_or(StepVerdict::Unknown)
}

/// Whether every alternative gives a value of one and the same letter.
pub fn states_solutions(line: &[Equation]) -> bool {
    solved_letter(line).is_some()
}

struct SolvingStep<'a> {
    above: &'a [Equation],
    arrow: Arrow,
    below: &'a [Equation],
    unknown: Symbol,
    counters: Vec<Symbol>,
    parameters: Vec<Symbol>,
    /// Those given, and what the parameters must satisfy for the lines to be defined.
    assumptions: Vec<Assumption>,
    /// Both lines have the same parameters, and no assumption ties them to another letter.
    is_self_contained: bool,
}

impl<'a> SolvingStep<'a> {
    fn new(
        above: &'a [Equation],
        arrow: Arrow,
        below: &'a [Equation],
        given: &[Assumption],
    ) -> Option<Self> {
        let size = |line: &[Equation]| line.iter().flatten().map(Expr::size).sum::<usize>();
        if size(above).max(size(below)) > MAX_SIZE {
            return None;
        }
        let sides = || above.iter().chain(below).flatten();
        let [upper, lower] = [above, below].map(letters);
        let shared: BTreeSet<_> = upper.intersection(&lower).cloned().collect();
        let unknown = solved_letter(below)
            .or_else(|| solved_letter(above))
            .filter(|letter| shared.contains(*letter))
            .cloned()
            .or_else(|| likeliest_unknown(&shared, below, sides()))?;

        let is_counter = |letter: &Symbol| {
            let is_integer = given.contains(&Assumption::Integer(letter.clone()))
                || USUAL_COUNTERS.contains(&letter.as_str());
            is_integer && sides().all(|side| only_counts_angles(side, letter))
                || !shared.contains(letter) && given.contains(&Assumption::Integer(letter.clone()))
        };
        let others = upper.union(&lower).filter(|letter| **letter != unknown).cloned();
        let (counters, parameters): (Vec<_>, Vec<_>) = others.partition(is_counter);

        let is_own = |letter: &Symbol| *letter == unknown || parameters.contains(letter);
        let mut is_self_contained = parameters.iter().all(|letter| shared.contains(letter));
        for assumption in given.iter().filter(|it| matches!(it, Assumption::Compare(..))) {
            let letters = solve::letters(assumption);
            // `k = 0, 1, 2` picks some members of a family, which no method here can do.
            if letters.iter().any(|letter| counters.contains(letter)) {
                return None;
            }
            is_self_contained &= letters.iter().all(is_own) || !letters.iter().any(is_own);
        }
        let domain = sides().flat_map(solve::domain_conditions).filter(|condition| {
            let letters = solve::letters(condition);
            !letters.is_empty() && letters.iter().all(|letter| parameters.contains(letter))
        });
        let whole = counters.iter().cloned().map(Assumption::Integer);
        let assumptions = given.iter().cloned().chain(domain).chain(whole).collect();
        Some(Self {
            above,
            arrow,
            below,
            unknown,
            counters,
            parameters,
            assumptions,
            is_self_contained,
        })
    }

    /// An identity follows from anything. As everywhere, it need hold only where it is defined.
    fn by_identity(&self, budget: &Budget) -> Option<StepVerdict> {
        let is_identity = |line: &[Equation]| matches!(line, [[left, right]] if decide::proves(left, right, &self.assumptions, budget));
        let holds =
            is_identity(self.below) && (self.arrow == Arrow::Implies || is_identity(self.above));
        holds.then_some(StepVerdict::Proved)
    }

    /// Rearranging, using an identity and factoring leave one line a multiple of the other.
    fn by_common_factor(&self, budget: &Budget) -> Option<StepVerdict> {
        let [above, below] = [self.above, self.below].map(product);
        let letters = [&self.unknown].into_iter().chain(&self.parameters).chain(&self.counters);
        let factor = constant_ratio(&above, &below, &letters.collect::<Vec<_>>())?;
        let keeps_domain = |from: &[Equation], to: &[Equation]| {
            from.iter().all(|equation| self.is_defined_with(&[from, to].concat(), equation, budget))
        };
        let holds = decide::proves(&above, &below.scaled(&factor), &self.assumptions, budget)
            && keeps_domain(self.above, self.below)
            && (self.arrow == Arrow::Implies || keeps_domain(self.below, self.above));
        holds.then_some(StepVerdict::Proved)
    }

    /// Solves both lines. With parameters it does so for one choice of them, which can only refute.
    fn by_solution_sets(&self, budget: &Budget) -> Option<StepVerdict> {
        if !self.parameters.is_empty() && !self.is_self_contained {
            return None;
        }
        let mut verdict = None;
        for sample in self.samples(budget).take(MAX_SOLVED_SAMPLES) {
            let Some(difference) = self.difference_at(&sample, budget) else { break };
            // Where a line has no solution at all, it may just be a case for other values.
            let has_both = difference.lost.is_some() && difference.gained.is_some();
            let is_telling = sample.is_empty() || has_both || !difference.is_disjoint;
            let is_disjoint = is_telling && difference.is_disjoint;
            verdict = self.verdict(Difference { is_disjoint, ..difference }, &sample).or(verdict);
            if is_telling {
                break;
            }
        }
        verdict
    }

    fn verdict(&self, difference: Difference, sample: &[(Symbol, Expr)]) -> Option<StepVerdict> {
        let may_gain = self.arrow == Arrow::Implies;
        if difference.lost.is_none() && (may_gain || difference.gained.is_none()) {
            return sample.is_empty().then_some(StepVerdict::Proved);
        }
        let overlap = match (difference.is_rounded, difference.is_disjoint) {
            (true, _) => Overlap::Rounded,
            (false, true) => Overlap::Disjoint,
            (false, false) => Overlap::Possible,
        };
        let witness = |RootValue { expr, is_exact }| StepWitness {
            point: [(self.unknown.clone(), expr)].into_iter().chain(sample.to_vec()).collect(),
            is_exact,
        };
        let (lost, spurious) = (difference.lost.map(witness), difference.gained.map(witness));
        self.is_self_contained.then_some(StepVerdict::Refuted(Mismatch { lost, spurious, overlap }))
    }

    fn difference_at(&self, sample: &[(Symbol, Expr)], budget: &Budget) -> Option<Difference> {
        let at = |expr: &Expr| expr.substitute(sample);
        let lines = [self.above, self.below]
            .map(|line| line.iter().map(|sides| sides.each_ref().map(at)).collect::<Vec<_>>());
        let lines = lines.each_ref().map(|line| self.alternatives(line));
        let assumptions = self.assumptions.iter().map(|assumption| match assumption {
            Assumption::Compare(left, relation, right) => {
                Assumption::Compare(at(left), *relation, at(right))
            }
            Assumption::Integer(_) => assumption.clone(),
        });
        let assumptions: Vec<_> = assumptions.collect();
        solve::difference(lines, &self.unknown, &assumptions, budget).ok()
    }

    /// Shows one line to follow from the other, with the parameters left as letters.
    fn by_formulas(&self, budget: &Budget) -> Option<StepVerdict> {
        let follows = |from: &[Equation], to: &[Equation]| {
            let lines = [from, to].map(|line| self.alternatives(line));
            from.iter().all(|equation| self.follows_from(to, equation, budget))
                || solve::is_included(lines, &self.unknown, &self.assumptions, budget) == Ok(true)
        };
        let holds = follows(self.above, self.below)
            && (self.arrow == Arrow::Implies || follows(self.below, self.above));
        holds.then_some(StepVerdict::Proved)
    }

    /// Puts the stated solutions into a line that cannot be solved.
    fn by_substitution(&self, budget: &Budget) -> Option<StepVerdict> {
        let is_stated = solved_letter(self.below) == Some(&self.unknown);
        let has_counter = self.counters.iter().any(|letter| letters(self.above).contains(letter));
        // A decimal or a number of degrees may be rounded.
        let is_rough = |node: &Node| matches!(node, Node::Decimal { .. } | Node::Degrees(_));
        let is_exact = !self.above.iter().chain(self.below).flatten().any(|it| it.any(is_rough));
        if !(self.arrow == Arrow::Equivalent && self.is_self_contained && is_stated && is_exact)
            || has_counter
        {
            return None;
        }
        let sample = self.samples(budget).next()?;
        let first_turn = self.counters.iter().map(|letter| (letter.clone(), Expr::integer(0)));
        let values: Vec<_> = first_turn.chain(sample.clone()).collect();
        let point = self.below.iter().find_map(|[_, value]| {
            let value = rewrite::tidy(&value.substitute(&values));
            let point: Vec<_> =
                [(self.unknown.clone(), value)].into_iter().chain(sample.clone()).collect();
            let fails = |[left, right]: &Equation| {
                holds_at(left, Relation::NotEqual, right, &point, budget)
            };
            let is_spurious = self.admits(&point, budget) && self.above.iter().all(fails);
            is_spurious.then_some(point)
        })?;
        let spurious = Some(StepWitness { point, is_exact: true });
        Some(StepVerdict::Refuted(Mismatch { lost: None, spurious, overlap: Overlap::Possible }))
    }

    fn follows_from(&self, line: &[Equation], equation: &Equation, budget: &Budget) -> bool {
        let [left, right] = equation.clone();
        let mut assumptions = self.assumptions.clone();
        assumptions.push(Assumption::Compare(left, Relation::Equal, right));
        self.is_defined_with(line, equation, budget)
            && decide::proves(&product(line), &Expr::integer(0), &assumptions, budget)
    }

    /// Whether `line` is defined wherever `equation` is. Dividing by `\cos x` fails this.
    fn is_defined_with(&self, line: &[Equation], equation: &Equation, budget: &Budget) -> bool {
        let known: Vec<_> = equation.iter().flat_map(solve::domain_conditions).collect();
        line.iter().flatten().flat_map(solve::domain_conditions).all(|condition| {
            let Assumption::Compare(left, relation, right) = &condition else { return false };
            let difference = left.clone() - right.clone();
            !difference.mentions(&self.unknown)
                || known.contains(&condition)
                || self.assumptions.contains(&condition)
                || decide::sign(&difference, &self.assumptions, budget)
                    .is_some_and(|sign| sign.implies(*relation))
        })
    }

    /// Values of the parameters that the assumptions admit.
    fn samples(&self, budget: &Budget) -> impl Iterator<Item = Vec<(Symbol, Expr)>> {
        let sample = |shift: usize| {
            let values = SAMPLES.iter().cycle().skip(shift);
            let assign = |(letter, &(above, below)): (&Symbol, &(i64, i64))| {
                let is_integer = self.assumptions.contains(&Assumption::Integer(letter.clone()));
                let value = Rational::new(above, if is_integer { 1 } else { below });
                (letter.clone(), Expr::rational(&value))
            };
            self.parameters.iter().zip(values).map(assign).collect::<Vec<_>>()
        };
        (0..SAMPLES.len()).map(sample).filter(|sample| self.admits(sample, budget))
    }

    /// Whether every assumption about the letters of `point` alone surely holds there.
    fn admits(&self, point: &[(Symbol, Expr)], budget: &Budget) -> bool {
        let value = |letter: &Symbol| point.iter().find(|(name, _)| name == letter);
        self.assumptions.iter().all(|assumption| match assumption {
            Assumption::Integer(letter) => value(letter)
                .is_none_or(|(_, value)| value.as_rational().is_some_and(|it| it.is_integer())),
            Assumption::Compare(left, relation, right) => {
                solve::letters(assumption).iter().any(|letter| value(letter).is_none())
                    || holds_at(left, *relation, right, point, budget)
            }
        })
    }

    fn alternatives<'b>(&'b self, equations: &'b [Equation]) -> Alternatives<'b> {
        Alternatives { equations, counters: &self.counters }
    }
}

fn holds_at(
    left: &Expr,
    relation: Relation,
    right: &Expr,
    point: &[(Symbol, Expr)],
    budget: &Budget,
) -> bool {
    decide::compare(&left.substitute(point), &right.substitute(point), budget)
        .is_some_and(|order| relation.admits(order))
}

/// An expression that is zero where one of the alternatives holds.
fn product(line: &[Equation]) -> Expr {
    Expr::product(line.iter().map(|[left, right]| left.clone() - right.clone()))
}

/// A guess at the fraction, not zero, that `above` is of `below`.
fn constant_ratio(above: &Expr, below: &Expr, letters: &[&Symbol]) -> Option<Rational> {
    const MAX_DENOMINATOR: i64 = 10_000;
    const TOLERANCE: f64 = 1e-9;
    let ratio = |first: f64| {
        let values = std::iter::successors(Some(first), |value| Some(value + first / 3.0));
        let point: Vec<_> = letters.iter().copied().cloned().zip(values).collect();
        let ratio = numeric::approximate(above, &point)? / numeric::approximate(below, &point)?;
        numeric::nearby_fraction(ratio, MAX_DENOMINATOR, TOLERANCE * ratio.abs())
    };
    ratio(0.371).filter(|factor| !factor.is_zero() && ratio(0.587).as_ref() == Some(factor))
}
