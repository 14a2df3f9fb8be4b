//! Follows moves down to basic equations, and gathers their solutions.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::moves::{Branch, Congruence, Guard, Move, Task, Trace};
use super::real::{Real, Unit};
use super::set::{Cycle, Line, Set};
use super::terms::Terms;
use super::{Statement, Unsolved, constants};
use crate::budget::Budget;
use crate::expr::{Expr, Node, Rational, Relation};
use crate::numeric::Interval;

const DEEPEST: usize = 48;
/// Past this depth a student's methods are going round in circles.
const DEEPEST_SEARCH: usize = 12;
/// How many values an angle that is not linear may be tried at.
const MAX_TURNS: f64 = 100.0;

pub struct Solver<'a> {
    pub terms: Terms<'a>,
    /// Outside these numbers, nothing that is computed needs to be right.
    pub window: Line,
    depth: Cell<usize>,
    pub(super) known: RefCell<FxHashMap<(Expr, Relation, Expr), Set>>,
}

/// Where an equation holds. This is right only where its sides are defined.
pub struct Zeros {
    pub set: Set,
    pub trace: Trace,
    /// What a step brought in, and a check took out again.
    pub extraneous: Set,
}

impl<'a> Solver<'a> {
    pub fn new(terms: Terms<'a>) -> Self {
        Self { terms, window: Line::WHOLE, depth: Cell::new(0), known: RefCell::default() }
    }

    pub fn zeros(&self, task: &Task) -> Result<Zeros, Unsolved> {
        if self.depth.get() >= DEEPEST {
            return Err(Unsolved::TooLarge);
        }
        self.depth.set(self.depth.get() + 1);
        let zeros = self.follow(task);
        self.depth.set(self.depth.get() - 1);
        zeros
    }

    fn follow(&self, task: &Task) -> Result<Zeros, Unsolved> {
        let (terms, budget) = (&self.terms, self.terms.budget);
        let statement = self.show(task);
        if let Some(set) = self.read_off(task)? {
            return Ok(Zeros { set, trace: Trace::leaf(statement), extraneous: Set::default() });
        }
        let Move { lead, rule, branches } = match task {
            Task::Congruence(congruence) => self.unwind(congruence)?,
            Task::Equation(left, right) => {
                match terms.next_move(left, right, self.depth.get() < DEEPEST_SEARCH)? {
                    Some(next) => next,
                    None => {
                        let always = vec![Trace::leaf(Statement::All(Vec::new()))];
                        let trace = Trace::through(statement, Vec::new(), "identity", always);
                        return Ok(Zeros {
                            set: Set::everything(),
                            trace,
                            extraneous: Set::default(),
                        });
                    }
                }
            }
        };
        let (mut set, mut extraneous, mut traces) = (Set::default(), Set::default(), Vec::new());
        for branch in &branches {
            let found = self.guarded(branch, task)?;
            set = set.union(found.set, budget)?;
            extraneous = extraneous.union(found.extraneous, budget)?;
            traces.push(found.trace);
        }
        Ok(Zeros { set, trace: Trace::through(statement, lead, rule, traces), extraneous })
    }

    fn guarded(&self, branch: &Branch, parent: &Task) -> Result<Zeros, Unsolved> {
        let budget = self.terms.budget;
        let mut zeros = self.zeros(&branch.task)?;
        let zero = Expr::integer(0);
        let (expr, relation) = match (&branch.guard, parent) {
            (Some(Guard::Case(expr, relation)), _) => (expr, *relation),
            (Some(Guard::NotNegative(expr)), _) => (expr, Relation::GreaterOrEqual),
            (Some(Guard::Checked), Task::Equation(left, right)) => {
                if let Task::Equation(derived, _) = &branch.task
                    && !self
                        .domain(&(left.clone() - right.clone()))?
                        .without(&self.domain(derived)?, budget)?
                        .is_empty()
                {
                    return Err(Unsolved::NoMethod);
                }
                let passed = self.sieve(&zeros.set, left, Relation::Equal, right)?;
                return zeros.narrowed(passed, budget);
            }
            _ => return Ok(zeros),
        };
        zeros.trace.condition = Some(Statement::compare(expr.clone(), relation, zero.clone()));
        if zeros.set.is_empty() {
            return Ok(zeros);
        }
        let passed = zeros.set.intersection(&self.truth(expr, relation, &zero)?, budget)?;
        match branch.guard {
            Some(Guard::Case(..)) => Ok(Zeros { set: passed, ..zeros }),
            _ => zeros.narrowed(passed, budget),
        }
    }

    /// The solutions of a task that needs no further step.
    fn read_off(&self, task: &Task) -> Result<Option<Set>, Unsolved> {
        let (terms, budget) = (&self.terms, self.terms.budget);
        let is_solved = |left: &Expr, right: &Expr| *left == terms.x() && !terms.varies(right);
        match task {
            Task::Equation(left, right) if is_solved(left, right) => {
                Ok(Some(Line::point(terms.real(right)?).into()))
            }
            Task::Congruence(congruence) if is_solved(&congruence.left, &congruence.right) => {
                let family = |set: Set, start: Expr| {
                    set.union(
                        Cycle::family(&terms.real(&start)?, congruence.period.clone(), budget)?
                            .into(),
                        budget,
                    )
                };
                congruence.starts().into_iter().try_fold(Set::default(), family).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Solves a linear congruence, and lists the cases of any other.
    fn unwind(&self, congruence: &Congruence) -> Result<Move, Unsolved> {
        let terms = &self.terms;
        let (mut tasks, mut rule) = (Vec::new(), "solve for the unknown");
        let period = congruence.period.to_expr(Unit::Radians);
        for right in congruence.starts() {
            let (left, constant) = terms.split_constant(&(congruence.left.clone() - right))?;
            if let Some((slope, _)) = terms.linear(&left)? {
                let right =
                    terms.real(&terms.normal(&(-constant / slope.clone()))?)?.to_expr(terms.unit);
                let period = self.period_over(&period, &slope)?;
                tasks.push(Task::Congruence(Congruence {
                    left: terms.x(),
                    right,
                    both_signs: false,
                    period,
                }));
                continue;
            }
            rule = "take the values within reach";
            for turns in
                self.turns_within_reach(&(left.clone() + constant.clone()), &congruence.period)?
            {
                let value = period.clone().scaled(&turns.into()) - constant.clone();
                tasks.push(Task::Equation(left.clone(), terms.normal(&value)?));
            }
        }
        Ok(Move::new(rule, tasks))
    }

    /// How far the unknown moves while an angle with this `slope` moves by `period`.
    pub(super) fn period_over(&self, period: &Expr, slope: &Expr) -> Result<Real, Unsolved> {
        let is_falling = constants::sign(slope, self.terms.budget)?.is_lt();
        self.terms.real(&(period.clone() / if is_falling { -slope.clone() } else { slope.clone() }))
    }

    /// Every `k` for which `angle` may be `k·period`, and perhaps a few more.
    fn turns_within_reach(
        &self,
        angle: &Expr,
        period: &Real,
    ) -> Result<RangeInclusive<i64>, Unsolved> {
        let window = self.window.ends().map(|(low, high)| low.bounds().hull(high.bounds()));
        let ranges = [(self.terms.unknown.clone(), window.unwrap_or(Interval::ENTIRE))];
        let turns = constants::range(
            &(angle.clone() / period.to_expr(Unit::Radians)),
            &ranges,
            self.terms.budget,
        );
        if !(turns.low.is_finite() && turns.high.is_finite()) {
            return Err(if self.terms.budget.is_exhausted() {
                Unsolved::TooLarge
            } else {
                Unsolved::NotPeriodic
            });
        }
        if turns.high - turns.low > MAX_TURNS || turns.high.abs() > 1e12 {
            return Err(Unsolved::TooLarge);
        }
        Ok(turns.low.ceil() as i64..=turns.high.floor() as i64)
    }

    fn show(&self, task: &Task) -> Statement {
        match task {
            Task::Equation(left, right) => Statement::equation(left.clone(), right.clone()),
            Task::Congruence(Congruence { left, right, both_signs, period }) => {
                let start =
                    if *both_signs { Node::PlusMinus(right.clone()).into() } else { right.clone() };
                Statement::equation(left.clone(), self.terms.with_periods(start, period))
            }
        }
    }
}

impl Congruence {
    fn starts(&self) -> Vec<Expr> {
        let opposite = self.both_signs.then(|| self.right.clone().scaled(&-Rational::ONE));
        [self.right.clone()].into_iter().chain(opposite).collect()
    }
}

impl Zeros {
    fn narrowed(self, passed: Set, budget: &Budget) -> Result<Self, Unsolved> {
        let failed = if self.set.has_interval() {
            Set::default()
        } else {
            self.set.without(&passed, budget)?
        };
        Ok(Self {
            set: passed,
            trace: self.trace,
            extraneous: self.extraneous.union(failed, budget)?,
        })
    }
}
