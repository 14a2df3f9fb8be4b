//! What every rule may consult: the assumptions, the budget, and answers already worked out.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::form::{Form, Spelling, has};
use super::options::Transforms;
use super::table::Rule;
use crate::budget::Budget;
use crate::decide::{self, Sign};
use crate::expr::{Assumption, Expr, Node, Relation};
use crate::numeric;

/// The allowance for a side question, such as a sign.
pub const SUBQUERY_BUDGET: u64 = 60_000;

#[derive(Clone)]
pub struct RuleContext<'a> {
    pub assumptions: &'a [Assumption],
    pub budget: &'a Budget,
    pub transforms: Transforms,
    /// Only rules of a lower [rank](Rule::rank) may be used, so that a proof is not circular.
    pub rank_limit: u8,
    /// The two sides, where they are to be joined by a proof.
    pub ends: &'a [Form],
    /// The chain is shown from its start, and not from its end or from both.
    pub is_one_way: bool,
    /// The size of the first source.
    pub source_size: usize,
    pub caches: Rc<Caches>,
}

#[derive(Default)]
pub struct Caches {
    spelling: Spelling,
    signs: FormCache<Option<Sign>>,
    pub factorings: FormCache<Option<Form>>,
    /// For a quotient of two sums, each as a product with the factor that they share.
    pub shared_factors: FormCache<Option<[Form; 2]>>,
    pub inverse_values: FormCache<Option<Form>>,
    /// The first assumed equation that is linear in two or more letters, and its sides' difference.
    pub linear_relation: OnceCell<Option<(Assumption, Form)>>,
    /// The facts that the rule now at work has relied on.
    facts: RefCell<Vec<Assumption>>,
}

/// One application of a rule.
#[derive(Debug, Clone)]
pub struct Change {
    pub rule: Rule,
    pub because: Vec<Assumption>,
    /// The whole result, perhaps untidy.
    pub shown: Form,
    /// A line before it that shows where the rule fits, with the rule that leads to that line.
    pub preparation: Option<(Rule, Form)>,
}

impl Change {
    pub fn prepared_by(self, preparation: Option<(Rule, Form)>) -> Self {
        Self { preparation, ..self }
    }
}

/// A rule, applied wherever it fits.
pub type Rewrite = fn(&Form, &RuleContext<'_>) -> Option<Change>;

pub struct FormCache<T>(RefCell<FxHashMap<Form, T>>);

impl<T> Default for FormCache<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> FormCache<T> {
    pub fn get_or(&self, key: &Form, work: impl FnOnce() -> T) -> T {
        if let Some(known) = self.0.borrow().get(key) {
            return known.clone();
        }
        let answer = work();
        self.0.borrow_mut().insert(key.clone(), answer.clone());
        answer
    }
}

impl<'a> RuleContext<'a> {
    pub fn new(sources: &[&Expr], assumptions: &'a [Assumption], budget: &'a Budget) -> Self {
        Self {
            assumptions,
            budget,
            transforms: Transforms::default(),
            rank_limit: u8::MAX,
            ends: &[],
            is_one_way: false,
            source_size: sources.first().map_or(0, |source| source.size()),
            caches: Rc::new(Caches { spelling: Spelling::of(sources), ..Caches::default() }),
        }
    }

    /// Runs `work` on at most `units` of the budget.
    pub fn with_share<T>(&self, units: u64, work: impl FnOnce(&RuleContext<'_>) -> T) -> T {
        self.budget.share(units, |budget| work(&RuleContext { budget, ..self.clone() }))
    }

    pub fn is_proving(&self) -> bool {
        !self.ends.is_empty()
    }

    pub fn write(&self, form: &Form) -> Expr {
        self.caches.spelling.write(form)
    }

    /// Pays for work, or is `None`.
    pub fn spend(&self, units: usize) -> Option<()> {
        self.budget.spend(units).ok()
    }

    /// Marks the work as stopped early, where a limit on size left it unfinished.
    pub fn give_up(&self) {
        self.spend(usize::MAX);
    }

    /// The change with the facts that it relied on. Every rule ends here, which clears those facts.
    pub fn change(&self, rule: Rule, shown: Option<Form>) -> Option<Change> {
        let because = self.caches.facts.take();
        let shown = shown.filter(|_| rule.rank() < self.rank_limit)?;
        Some(Change { rule, because, shown, preparation: None })
    }

    pub fn rely_on(&self, fact: Assumption) {
        let mut facts = self.caches.facts.borrow_mut();
        if !facts.contains(&fact) {
            facts.push(fact);
        }
    }

    pub fn rely_on_comparison(&self, left: &Form, relation: Relation, right: &Form) {
        if left.as_rational().is_none() || right.as_rational().is_none() {
            self.rely_on(Assumption::Compare(self.write(left), relation, self.write(right)));
        }
    }

    pub fn sign(&self, form: &Form) -> Option<Sign> {
        match form.as_rational() {
            Some(number) if number.is_zero() => Some(Sign::Zero),
            Some(number) if number.is_negative() => Some(Sign::Negative),
            Some(_) => Some(Sign::Positive),
            None if form.has(has::IMAGINARY) => None,
            None => self.caches.signs.get_or(form, || {
                let ask =
                    |budget: &Budget| decide::sign(&self.write(form), self.assumptions, budget);
                self.budget.share(SUBQUERY_BUDGET, ask)
            }),
        }
    }

    /// The sign, noted as a fact that the step relies on.
    pub fn relied_sign(&self, form: &Form) -> Option<Sign> {
        let sign = self.sign(form)?;
        let relation = match sign {
            Sign::Negative => Relation::Less,
            Sign::NonPositive => Relation::LessOrEqual,
            Sign::Zero => Relation::Equal,
            Sign::NonNegative => Relation::GreaterOrEqual,
            Sign::Positive => Relation::Greater,
        };
        self.rely_on_comparison(form, relation, &0.into());
        Some(sign)
    }

    pub fn is_positive(&self, form: &Form) -> bool {
        self.sign(form) == Some(Sign::Positive)
    }

    /// Whether a form is a whole number by its coefficients and the assumptions.
    pub fn is_integer(&self, form: &Form) -> bool {
        let is_whole = |atom: &Expr| {
            matches!(atom.node(), Node::Variable(name)
                if self.assumptions.contains(&Assumption::Integer(name.clone())))
        };
        form.terms().iter().all(|term| term.coefficient.is_integer())
            && form.factors().all(|it| it.exponent > 0 && it.base.variable().is_some_and(is_whole))
    }

    pub fn rely_on_integers(&self, form: &Form) {
        self.write(form).variables().into_iter().map(Assumption::Integer).for_each(|fact| {
            self.rely_on(fact);
        });
    }

    /// Whether [`decide`] proves two forms equal, within the allowance of a side question.
    pub fn proves(&self, left: &Form, right: &Form) -> bool {
        let (left, right) = (self.write(left), self.write(right));
        let ask = |budget: &Budget| decide::proves(&left, &right, self.assumptions, budget);
        self.budget.share(4 * SUBQUERY_BUDGET, ask)
    }

    /// A float near a constant.
    pub fn value(&self, constant: &Form) -> Option<f64> {
        numeric::approximate(&self.write(constant), &[])
    }
}
