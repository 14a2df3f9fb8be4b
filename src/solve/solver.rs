//! Follows moves down to basic equations, and gathers their solutions.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::moves::{Branch, Congruence, Guard, SolvingMove, Subproblem, Trace};
use super::real::{MAX_PERIODS, Real, Unit};
use super::set::{Cycle, LineSet, Set};
use super::terms::Terms;
use super::{Proposition, Unsolved, constants};
use crate::budget::Budget;
use crate::expr::{Expr, Function, Node, Relation};
use crate::numeric::Interval;

const MAX_DEPTH: usize = 48;
/// Past this many moves, the search for identities is skipped, since it may be in a loop.
const MAX_SEARCH_DEPTH: usize = 12;
/// How many values an angle that is not linear may be tried at.
const MAX_TURNS: f64 = 100.0;

pub struct Solver<'a> {
    pub terms: Terms<'a>,
    /// Outside these numbers, nothing that is computed needs to be right.
    pub window: LineSet,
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
        Self { terms, window: LineSet::WHOLE, depth: Cell::new(0), known: RefCell::default() }
    }

    pub fn zeros(&self, task: &Subproblem) -> Result<Zeros, Unsolved> {
        self.nested(|| self.follow(task))
    }

    /// Runs `work` one move deeper.
    pub fn nested<T>(&self, work: impl FnOnce() -> Result<T, Unsolved>) -> Result<T, Unsolved> {
        if self.depth.get() >= MAX_DEPTH {
            return Err(Unsolved::TooLarge);
        }
        self.depth.set(self.depth.get() + 1);
        let outcome = work();
        self.depth.set(self.depth.get() - 1);
        outcome
    }

    /// The next move on a task that is not solved, or `None` if it is an identity.
    pub fn next_move(&self, task: &Subproblem) -> Result<Option<SolvingMove>, Unsolved> {
        match task {
            Subproblem::Congruence(congruence) => self.unwind(congruence).map(Some),
            Subproblem::Equation(left, right) => {
                self.terms.next_move(left, right, self.depth.get() < MAX_SEARCH_DEPTH)
            }
        }
    }

    pub fn is_solved(&self, task: &Subproblem) -> bool {
        let [left, right] = task.sides();
        *left == self.terms.x() && !self.terms.varies(right)
    }

    fn follow(&self, task: &Subproblem) -> Result<Zeros, Unsolved> {
        let budget = self.terms.budget;
        let statement = self.show(task);
        let plain = |set, trace| Ok(Zeros { set, trace, extraneous: Set::default() });
        if self.is_solved(task) {
            return plain(self.read_off(task)?, Trace::leaf(statement));
        }
        let Some(SolvingMove { lead, rule, branches }) = self.next_move(task)? else {
            return plain(Set::everything(), Trace::identity(statement));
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

    fn guarded(&self, branch: &Branch, parent: &Subproblem) -> Result<Zeros, Unsolved> {
        let budget = self.terms.budget;
        let mut zeros = self.zeros(&branch.task)?;
        let zero = Expr::integer(0);
        let (expr, relation) = match (&branch.guard, parent) {
            (Some(Guard::Case(expr, relation)), _) => (expr, *relation),
            (Some(Guard::NotNegative(expr)), _) => (expr, Relation::GreaterOrEqual),
            (Some(Guard::Checked), Subproblem::Equation(left, right)) => {
                let derived = Expr::sum(branch.task.sides().map(Expr::clone));
                let domain = self.domain(&(left.clone() - right.clone()))?;
                if !domain.without(&self.domain(&derived)?, budget)?.is_empty() {
                    return Err(Unsolved::NoMethod);
                }
                let passed = self.sieve(&zeros.set, left, Relation::Equal, right)?;
                return zeros.narrowed(passed, budget);
            }
            _ => return Ok(zeros),
        };
        zeros.trace.condition = Some(Proposition::compare(expr.clone(), relation, zero.clone()));
        if zeros.set.is_empty() {
            return Ok(zeros);
        }
        let passed = zeros.set.intersection(&self.truth(expr, relation, &zero)?, budget)?;
        match branch.guard {
            Some(Guard::Case(..)) => Ok(Zeros { set: passed, ..zeros }),
            _ => zeros.narrowed(passed, budget),
        }
    }

    /// The solutions of a task that is solved.
    fn read_off(&self, task: &Subproblem) -> Result<Set, Unsolved> {
        let (terms, budget) = (&self.terms, self.terms.budget);
        match task {
            Subproblem::Equation(_, value) => Ok(LineSet::point(terms.real(value)?).into()),
            Subproblem::Congruence(congruence) => {
                congruence.starts().into_iter().try_fold(Set::default(), |set, start| {
                    let family =
                        Cycle::family(&terms.real(&start)?, congruence.period.clone(), budget)?;
                    set.union(family.into(), budget)
                })
            }
        }
    }

    /// Solves a linear congruence, and lists the cases of any other.
    fn unwind(&self, congruence: &Congruence) -> Result<SolvingMove, Unsolved> {
        let terms = &self.terms;
        let (mut tasks, mut rule) = (Vec::new(), "solve for the unknown");
        let period = congruence.period.to_expr(Unit::Radians);
        if congruence.both_signs
            && !terms.varies(&congruence.right)
            && let Some((slope, intercept)) = terms.linear(&congruence.left)?
            && intercept.is_number(0)
        {
            let right = terms.real(&(congruence.right.clone() / terms.magnitude(&slope)?))?;
            let (right, period) = (right.to_expr(terms.unit), self.period_over(&period, &slope)?);
            let solved = Congruence { left: terms.x(), right, both_signs: true, period };
            return Ok(SolvingMove::new(rule, [Subproblem::Congruence(solved)]));
        }
        for right in congruence.starts() {
            let (left, constant) = terms.split_constant(&(congruence.left.clone() - right))?;
            if let Some((slope, _)) = terms.linear(&left)? {
                let right =
                    terms.real(&terms.normal(&(-constant / slope.clone()))?)?.to_expr(terms.unit);
                let period = self.period_over(&period, &slope)?;
                tasks.push(Subproblem::Congruence(Congruence {
                    left: terms.x(),
                    right,
                    both_signs: false,
                    period,
                }));
                continue;
            }
            if !terms.varies(&left) && terms.has_parameters(&constant) {
                // The unknown has cancelled, and the angles differ by no whole period.
                let half_turns = terms.normal(&(Expr::pi() * constant.clone() / period.clone()))?;
                if terms.may_divide_by(&Expr::call(Function::SIN, half_turns))? {
                    continue;
                }
            }
            rule = "take the values within reach";
            for turns in
                self.turns_within_reach(&(left.clone() + constant.clone()), &congruence.period)?
            {
                let value = period.clone().scaled(&turns.into()) - constant.clone();
                tasks.push(Subproblem::Equation(left.clone(), terms.normal(&value)?));
            }
        }
        Ok(SolvingMove::new(rule, tasks))
    }

    /// How far the unknown moves while an angle with this `slope` moves by `period`.
    pub(super) fn period_over(&self, period: &Expr, slope: &Expr) -> Result<Real, Unsolved> {
        self.terms.real(&(period.clone() / self.terms.magnitude(slope)?))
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
        if turns.high - turns.low > MAX_TURNS || turns.high.abs() > MAX_PERIODS {
            return Err(Unsolved::TooLarge);
        }
        Ok(turns.low.ceil() as i64..=turns.high.floor() as i64)
    }

    pub fn show(&self, task: &Subproblem) -> Proposition {
        match task {
            Subproblem::Equation(left, right) => Proposition::equation(left.clone(), right.clone()),
            Subproblem::Congruence(Congruence { left, right, both_signs, period }) => {
                let start =
                    if *both_signs { Node::PlusMinus(right.clone()).into() } else { right.clone() };
                Proposition::equation(left.clone(), self.terms.with_periods(start, period))
            }
        }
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
