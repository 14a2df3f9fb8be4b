//! The assumptions and budget of one question, and what its answer has taken for granted.

use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::build::{abs, half, int};
use super::terms::{Atom, Terms};
use crate::budget::Budget;
use crate::decide::{self, Sign};
use crate::expr::{Assumption, Expr, Family, Function, Node, Operation, Ratio, Relation, Symbol};
use crate::numeric::{self, FloatPoint, Sampler};

/// The most work that a side question, such as a sign, may take.
const SIDE_QUESTION: u64 = Budget::STANDARD / 20;
const MAX_DEPTH: usize = 48;
const SAMPLE_TRIES: usize = 40;
/// A float this large is not the rounding error of a zero.
const PLAINLY_NOT_ZERO: f64 = 1e-6;

/// The operations that no method could work out, each with the assumptions that it had.
type Failures = FxHashSet<(Operation, Vec<Assumption>)>;

#[derive(Clone)]
pub struct Context<'a> {
    pub assumptions: Vec<Assumption>,
    pub budget: &'a Budget,
    pub conditions: Rc<RefCell<Conditions>>,
    failures: Rc<RefCell<Failures>>,
    /// How many attempts and operations lie around this one.
    depth: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Conditions {
    /// The result is right only where these are not zero. Their zeros need a look of their own.
    pub divisors: Vec<Expr>,
    /// The source has a value only where these have one.
    pub defined: Vec<Expr>,
    /// The source converges only where these hold.
    pub ranges: Vec<Assumption>,
}

impl Conditions {
    pub fn map(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        Self {
            divisors: self.divisors.iter().map(&change).collect(),
            defined: self.defined.iter().map(&change).collect(),
            ranges: self.ranges.iter().map(|range| map_sides(range, &change)).collect(),
        }
    }

    pub fn extend(&mut self, other: Self) {
        self.divisors.extend(other.divisors);
        self.defined.extend(other.defined);
        self.ranges.extend(other.ranges);
    }
}

pub fn map_sides(assumption: &Assumption, change: impl Fn(&Expr) -> Expr) -> Assumption {
    match assumption {
        Assumption::Compare(left, relation, right) => {
            Assumption::Compare(change(left), *relation, change(right))
        }
        other => other.clone(),
    }
}

impl<'a> Context<'a> {
    pub fn new(assumptions: &[Assumption], budget: &'a Budget) -> Self {
        let (conditions, failures) = Default::default();
        Self { assumptions: assumptions.to_vec(), budget, conditions, failures, depth: 0 }
    }

    /// The context for the body of an operation. `None` if those nest without end.
    pub fn inside(&self, facts: impl IntoIterator<Item = Assumption>) -> Option<Self> {
        (self.depth < MAX_DEPTH).then(|| Self { depth: self.depth + 1, ..self.assuming(facts) })
    }

    pub fn assuming(&self, facts: impl IntoIterator<Item = Assumption>) -> Self {
        let mut context = self.clone();
        context.assumptions.extend(facts);
        context
    }

    /// A new question about one case. `None` if the values are proved to break an assumption.
    pub fn case(&self, values: &[(Symbol, Expr)]) -> Option<Self> {
        let mut assumptions = Vec::new();
        for assumption in &self.assumptions {
            let changed = map_sides(assumption, |side| side.substitute(values));
            let holds = match &changed {
                Assumption::Integer(letter) => {
                    values.iter().find(|(own, _)| own == letter).map(|(_, value)| {
                        self.terms(value)
                            .and_then(|it| it.as_rational())
                            .is_none_or(|it| it.is_integer())
                    })
                }
                Assumption::Compare(left, relation, right) if changed != *assumption => {
                    let gap = self
                        .multiplied_out(&(left.clone() - right.clone()))
                        .filter(Expr::is_constant);
                    gap.and_then(|gap| decide::compare(&gap, &int(0), self.budget))
                        .map(|it| relation.admits(it))
                }
                _ => None,
            };
            match holds {
                Some(false) => return None,
                Some(true) => {}
                None => assumptions.push(changed),
            }
        }
        Some(Self::new(&assumptions, self.budget))
    }

    /// Runs one method on a share of the budget. If it fails, it leaves no conditions behind.
    pub fn attempt<T>(&self, units: u64, method: impl FnOnce(&Context) -> Option<T>) -> Option<T> {
        // Substitutions that undo each other would go on until the stack ran out.
        let cost = if self.depth < MAX_DEPTH { 1 } else { usize::MAX };
        self.budget.spend(cost).ok()?;
        let before = self.conditions.borrow().clone();
        let outcome = self.budget.share(units, |budget| {
            method(&Context { budget, depth: self.depth + 1, ..self.clone() })
        });
        if outcome.is_none() {
            self.conditions.replace(before);
        }
        outcome
    }

    /// An attempt to work out an operation, unless one has failed before. Failing takes every
    /// method, and each way of comparing two sides asks again.
    pub fn attempt_once<T>(
        &self,
        operation: &Operation,
        method: impl FnOnce(&Context) -> Option<T>,
    ) -> Option<T> {
        let question = (operation.clone(), self.assumptions.clone());
        if self.failures.borrow().contains(&question) {
            return None;
        }
        let outcome = self.attempt(self.budget.remaining(), method);
        if outcome.is_none() && !self.budget.is_exhausted() {
            self.failures.borrow_mut().insert(question);
        }
        outcome
    }

    pub fn terms(&self, expr: &Expr) -> Option<Terms> {
        Terms::read(expr, self.budget)
    }

    pub fn multiplied_out(&self, expr: &Expr) -> Option<Expr> {
        Some(self.terms(expr)?.to_expr())
    }

    /// The constant and the slope of an expression that is linear in `variable`.
    pub fn line(&self, expr: &Expr, variable: &Symbol) -> Option<[Terms; 2]> {
        self.terms(expr)?.polynomial(variable)
    }

    pub fn is_integer(&self, symbol: &Symbol) -> bool {
        self.assumptions.contains(&Assumption::Integer(symbol.clone()))
    }

    /// Whether an expression is plainly a whole number.
    pub fn is_whole(&self, terms: &Terms) -> bool {
        let is_whole_letter = |atom: &Atom| match atom {
            Atom::Plain(letter) => {
                matches!(letter.node(), Node::Variable(it) if self.is_integer(it))
            }
            _ => false,
        };
        terms.iter().all(|(_, number)| number.is_integer())
            && terms.atoms().all(|(atom, power)| {
                is_whole_letter(atom) && power.is_integer() && power.is_positive()
            })
    }

    /// A letter that occurs in none of `exprs` and in no assumption.
    pub fn fresh(&self, exprs: &[&Expr]) -> Symbol {
        let stated = self.assumptions.iter().flat_map(Assumption::sides);
        let taken: Vec<_> = stated.chain(exprs.iter().copied()).collect();
        let is_free = |symbol: &Symbol| {
            !self.is_integer(symbol) && !taken.iter().any(|expr| expr.mentions(symbol))
        };
        let mut letters = (0..).map(|index| Symbol::new(&format!("u_{{{index}}}")));
        letters.find(is_free).unwrap_or_else(|| Symbol::new("u"))
    }

    /// A few points that meet the assumptions, for guesses.
    pub fn samples(&self, exprs: &[&Expr], count: usize) -> Vec<FloatPoint> {
        let sampler = Sampler::new(exprs.iter().copied(), &self.assumptions);
        sampler.points(SAMPLE_TRIES).take(count).collect()
    }

    /// Whether the sides are proved equal wherever both are defined.
    pub fn proves(&self, left: &Expr, right: &Expr) -> bool {
        left == right || decide::proves(left, right, &self.assumptions, self.budget)
    }

    pub fn is_zero(&self, terms: &Terms) -> bool {
        if let Some(number) = terms.as_rational() {
            return number.is_zero();
        }
        let expr = terms.to_expr();
        let is_large = |point: &FloatPoint| {
            numeric::approximate(&expr, point).is_some_and(|it| it.abs() > PLAINLY_NOT_ZERO)
        };
        !self.samples(&[&expr], 2).iter().any(is_large)
            && self
                .side_question(|budget| decide::proves(&expr, &int(0), &self.assumptions, budget))
    }

    fn side_question<T>(&self, ask: impl FnOnce(&Budget) -> T) -> T {
        self.budget.share(SIDE_QUESTION, ask)
    }

    /// What is proved of a sign wherever the expression is defined.
    pub fn weak_sign(&self, expr: &Expr) -> Option<Sign> {
        let of_order = |order| match order {
            Ordering::Less => Sign::Negative,
            Ordering::Equal => Sign::Zero,
            Ordering::Greater => Sign::Positive,
        };
        if let Some(number) = expr.as_rational() {
            return Some(of_order(number.cmp(&0.into())));
        }
        self.side_question(|budget| match expr.is_constant() {
            true => decide::compare(expr, &int(0), budget).map(of_order),
            false => decide::sign(expr, &self.assumptions, budget),
        })
    }

    /// 1 or −1, if the expression is proved positive or negative.
    pub fn sign(&self, expr: &Expr) -> Option<i64> {
        match self.weak_sign(expr)? {
            Sign::Positive => Some(1),
            Sign::Negative => Some(-1),
            _ => None,
        }
    }

    pub fn is_positive(&self, expr: &Expr) -> bool {
        self.sign(expr) == Some(1)
    }

    pub fn is_not_negative(&self, expr: &Expr) -> bool {
        self.weak_sign(expr).is_some_and(|sign| sign.implies(Relation::GreaterOrEqual))
    }

    /// Whether one may divide by this: it is not zero, or only for special values of its letters,
    /// which are then noted.
    pub fn may_divide_by(&self, divisor: &Terms) -> bool {
        let Some((monomial, _)) = divisor.as_term() else {
            return !divisor.is_zero() && self.note_divisor(divisor);
        };
        monomial.iter().all(|(atom, exponent)| match atom {
            Atom::Exp(_) => true,
            _ if exponent.is_negative() => true,
            Atom::Group(terms) => self.may_divide_by(terms),
            Atom::Power(base, _) => self.terms(base).is_some_and(|base| self.may_divide_by(&base)),
            Atom::Plain(expr) => match expr.node() {
                Node::Constant(_) => true,
                Node::Call(Function::Abs, inner) => {
                    self.terms(inner).is_some_and(|inner| self.may_divide_by(&inner))
                }
                _ => self.note_divisor(&Terms::plain(expr.clone())),
            },
        })
    }

    fn note_divisor(&self, divisor: &Terms) -> bool {
        let expr = divisor.to_expr();
        let is_noted = self.conditions.borrow().divisors.contains(&expr);
        if is_noted || self.sign(&expr).is_some() || self.is_within_an_arch(&expr) {
            return true;
        }
        // Only a function with branches can vanish on a whole interval and not everywhere.
        let has_branches = expr.any(|node| match node {
            Node::Call(function, argument) => {
                matches!(function, Function::Abs | Function::Sign | Function::Inverse(..))
                    && !argument.is_constant()
            }
            Node::Root(radicand, _) => !radicand.is_constant(),
            _ => matches!(node, Node::Opaque(..)),
        });
        let is_special = !expr.is_constant() && !has_branches && !self.is_zero(divisor);
        self.conditions.borrow_mut().divisors.extend(is_special.then_some(expr));
        is_special
    }

    /// Whether this is the sine or cosine of an angle between two of its zeros, as sin(π/n) is.
    fn is_within_an_arch(&self, expr: &Expr) -> bool {
        let angle = match expr.node() {
            Node::Call(Function::SIN, angle) => angle.clone(),
            Node::Call(Function::COS, angle) => angle.clone() + half(Expr::pi()),
            _ => return false,
        };
        self.is_positive(&angle) && self.is_positive(&(Expr::pi() - angle))
    }

    /// Notes that the source has a value only where `expr` has one.
    pub fn note_defined(&self, expr: &Expr) {
        if !expr.is_constant() && expr.descendants().any(|part| !part.requirements().is_empty()) {
            self.conditions.borrow_mut().defined.push(expr.clone());
        }
    }

    /// The context in which `margin` is positive, as it must be for the source to converge.
    pub fn converging_if_positive(&self, margin: &Expr) -> Option<Self> {
        match self.weak_sign(margin) {
            Some(Sign::Positive) => Some(self.clone()),
            None | Some(Sign::NonNegative) if !margin.is_constant() => {
                let range = Assumption::Compare(margin.clone(), Relation::Greater, int(0));
                self.conditions.borrow_mut().ranges.push(range.clone());
                Some(self.assuming([range]))
            }
            _ => None,
        }
    }

    /// The sign of a quantity that may be divided by, as an expression.
    pub fn unit_of(&self, quantity: &Terms) -> Option<Expr> {
        let expr = quantity.to_expr();
        let unknown = || self.may_divide_by(quantity).then(|| abs(expr.clone()) / expr.clone());
        self.sign(&expr).map(int).or_else(unknown)
    }

    /// The whole number, in letters, of half turns in an angle, if there are any.
    fn whole_half_turns(&self, angle: &Terms) -> Option<Terms> {
        let counts = angle.over(&Terms::plain(Expr::pi()), self.budget)?;
        let whole = counts.each().filter(|it| it.as_rational().is_none() && self.is_whole(it));
        whole.reduce(|sum, term| &sum + &term)
    }

    /// A function's value, in radicals if the argument is a constant that has them.
    pub fn value_of(&self, function: Function, argument: &Terms) -> Option<Terms> {
        if let Function::Trig(Family::Circular, ratio) = function
            && let Some(half_turns) = self.whole_half_turns(argument)
        {
            let rest = argument - &half_turns.times(&Terms::plain(Expr::pi()), self.budget)?;
            let flips = !matches!(ratio, Ratio::Tan | Ratio::Cot);
            let sign = self.terms(&int(if flips { -1 } else { 1 }).pow(half_turns.to_expr()))?;
            return self.value_of(function, &rest)?.times(&sign, self.budget);
        }
        let value = argument.call(function, self.budget)?;
        let expr = OnceCell::new();
        let is_notable = value.as_rational().is_none()
            && match function {
                Function::Trig(..) => argument.ratio_to(&Terms::plain(Expr::pi())).is_some(),
                _ => matches!(function, Function::Inverse(..)),
            }
            && expr.get_or_init(|| value.to_expr()).is_constant();
        let exact = |expr| self.side_question(|budget| decide::exact_value(expr, budget));
        match expr.get().filter(|_| is_notable).and_then(exact) {
            Some(exact) => self.terms(&exact),
            None => Some(value),
        }
    }
}
