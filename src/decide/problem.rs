//! A claim with the assumptions that bear on it, and linear equations among them solved.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Exhausted};
use crate::expr::{Assumption, Expr, Node, Rational, Relation, Symbol};

#[derive(Debug, Clone)]
pub struct Problem {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
    pub assumptions: Vec<Assumption>,
    /// Variables that were replaced, in terms of those that remain.
    pub solved: Vec<(Symbol, Expr)>,
    /// Whether this is the case in which an equation holds because its coefficients vanish.
    pub is_degenerate: bool,
}

impl Problem {
    pub fn new(
        left: &Expr,
        right: &Expr,
        assumptions: &[Assumption],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut problem = Self {
            left: left.clone(),
            relation: Relation::Equal,
            right: right.clone(),
            assumptions: Vec::new(),
            solved: Vec::new(),
            is_degenerate: false,
        };
        problem.adopt_relevant(assumptions, budget)?;
        problem.with_linear_equations_solved(budget)
    }

    /// The part of this problem where more holds.
    pub fn assuming(
        &self,
        assumptions: impl IntoIterator<Item = Assumption>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut problem = self.clone();
        problem.assumptions.extend(assumptions);
        problem.with_linear_equations_solved(budget)
    }

    /// The equation at `index` gives way to `assumptions`, but its sides must still be defined.
    pub fn with_equation_replaced(
        &self,
        index: usize,
        assumptions: Vec<Assumption>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut problem = self.clone();
        let equation = problem.assumptions.remove(index);
        let domain = equation.sides().filter_map(Assumption::defined);
        problem.assuming(assumptions.into_iter().chain(domain), budget)
    }

    fn with_linear_equations_solved(mut self, budget: &Budget) -> Result<Self, Exhausted> {
        while let Some((index, symbol, value)) = self.solvable_equation() {
            self.assumptions.remove(index);
            self.substitute(symbol, value, budget)?;
        }
        Ok(self)
    }

    pub fn has_equations(&self) -> bool {
        self.comparisons().any(|(_, relation, _)| relation == Relation::Equal)
    }

    pub fn without_equations(&self) -> Self {
        let mut problem = self.clone();
        problem.assumptions.retain(|it| !matches!(it, Assumption::Compare(_, Relation::Equal, _)));
        problem
    }

    /// The problem with a variable for each opaque part.
    pub fn with_stand_ins(&self) -> Self {
        let (mut fresh, mut seen) = (self.fresh_variables(), FxHashMap::default());
        self.map(|expr| {
            expr.replace(&mut |part| match part.node() {
                Node::Opaque(..) => seen
                    .entry(part.clone())
                    .or_insert_with(|| fresh.next())
                    .as_ref()
                    .map(Expr::variable),
                _ => None,
            })
        })
    }

    pub fn fresh_variable(&self) -> Symbol {
        self.fresh_variables().next().unwrap_or_else(|| Symbol::unnamed(usize::MAX))
    }

    fn fresh_variables(&self) -> impl Iterator<Item = Symbol> {
        let used = self.variables();
        (0..).map(Symbol::unnamed).filter(move |symbol| {
            !used.contains(symbol) && !self.is_solved(symbol) && !self.is_integer(symbol)
        })
    }

    pub fn is_solved(&self, symbol: &Symbol) -> bool {
        self.solved.iter().any(|(solved, _)| solved == symbol)
    }

    pub fn variables(&self) -> BTreeSet<Symbol> {
        let solutions = self.solved.iter().map(|(_, value)| value);
        let mut variables: BTreeSet<_> =
            self.exprs().chain(solutions).flat_map(Expr::variables).collect();
        variables.retain(|variable| !self.is_solved(variable));
        variables
    }

    pub fn is_integer(&self, symbol: &Symbol) -> bool {
        self.assumptions.iter().any(
            |assumption| matches!(assumption, Assumption::Integer(integer) if integer == symbol),
        )
    }

    pub fn any(&self, mut test: impl FnMut(&Node) -> bool) -> bool {
        self.left.any(&mut test) || self.right.any(&mut test)
    }

    /// The same problem with `change` applied to both sides and to every assumption.
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        let (left, right) = (change(&self.left), change(&self.right));
        let assumptions = self.assumptions.iter().map(|assumption| match assumption {
            Assumption::Compare(left, relation, right) => {
                Assumption::Compare(change(left), *relation, change(right))
            }
            Assumption::Integer(_) => assumption.clone(),
        });
        let assumptions = assumptions.collect();
        let solved =
            self.solved.iter().map(|(symbol, value)| (symbol.clone(), change(value))).collect();
        Self { left, right, assumptions, solved, ..*self }
    }

    /// The problem with a variable measured from a bound that moves with an integer, as in
    /// nπ ≤ x ≤ (n + 1)π, so that its range is fixed.
    pub fn recentred(&self) -> Option<Self> {
        let mut pairs =
            self.comparisons().flat_map(|(left, _, right)| [(left, right), (right, left)]);
        let shift = pairs.find_map(|(side, bound)| {
            let Node::Variable(symbol) = side.node() else { return None };
            let mut moving = bound.terms().to_vec();
            moving.retain(|term| !term.is_constant());
            let is_whole = bound.variables().iter().all(|it| self.is_integer(it));
            (is_whole && !moving.is_empty() && !self.is_integer(symbol))
                .then(|| [(symbol.clone(), side.clone() + Expr::sum(moving))])
        })?;
        Some(self.map(|expr| expr.substitute(&shift)))
    }

    /// The problem with a variable for a repeated part, such as the tan x of a formula in tan x
    /// alone. Where that holds, so does this, and its signs are simpler to prove.
    pub fn generalised(&self, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        let parts = || self.exprs().flat_map(Expr::descendants);
        let mut counts = FxHashMap::<&Expr, usize>::default();
        for part in parts() {
            *counts.entry(part).or_default() += 1;
        }
        let mut seen = FxHashSet::default();
        for part in parts().filter(|part| {
            counts[part] > 1 && part.children().next().is_some() && seen.insert(*part)
        }) {
            budget.spend(counts.len())?;
            let holds_every_use = |variable: Symbol| {
                let variable = Expr::variable(&variable);
                counts[&variable]
                    == counts[part] * part.descendants().filter(|inner| **inner == variable).count()
            };
            if part.variables().into_iter().any(holds_every_use) {
                let variable = Expr::variable(&self.fresh_variable());
                return Ok(Some(self.map(|expr| {
                    expr.replace(&mut |other| (other == part).then(|| variable.clone()))
                })));
            }
        }
        Ok(None)
    }

    pub fn comparisons(&self) -> impl Iterator<Item = (&Expr, Relation, &Expr)> {
        self.assumptions.iter().filter_map(|assumption| match assumption {
            Assumption::Compare(left, relation, right) => Some((left, *relation, right)),
            Assumption::Integer(_) => None,
        })
    }

    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        [&self.left, &self.right]
            .into_iter()
            .chain(self.comparisons().flat_map(|(left, _, right)| [left, right]))
    }

    /// Takes the assumptions that share an unknown with the sides, or with another one taken.
    fn adopt_relevant(
        &mut self,
        assumptions: &[Assumption],
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut pending: Vec<_> = assumptions.iter().collect();
        while !pending.is_empty() {
            budget.spend(8 * assumptions.len())?;
            let variables = self.variables();
            let heads: Vec<_> = (self.exprs().flat_map(Expr::descendants))
                .filter_map(|part| match part.node() {
                    Node::Opaque(head, _) => Some(head),
                    _ => None,
                })
                .collect();
            let is_relevant = |assumption: &mut &Assumption| match assumption {
                Assumption::Integer(symbol) => variables.contains(symbol),
                Assumption::Compare(left, _, right) => [left, right].into_iter().any(|side| {
                    side.any(|node| match node {
                        Node::Variable(symbol) => variables.contains(symbol),
                        _ => matches!(node, Node::Opaque(head, _) if heads.contains(&head)),
                    })
                }),
            };
            let taken: Vec<_> = pending.extract_if(.., is_relevant).cloned().collect();
            if taken.is_empty() {
                break;
            }
            self.assumptions.extend(taken);
        }
        Ok(())
    }

    /// Prefers a variable that stands alone on its side, and then the last in the alphabet.
    fn solvable_equation(&self) -> Option<(usize, Symbol, Expr)> {
        self.assumptions.iter().enumerate().find_map(|(index, assumption)| {
            let Assumption::Compare(left, Relation::Equal, right) = assumption else { return None };
            let difference = left.clone() - right.clone();
            let mut candidates: Vec<_> = difference.variables().into_iter().rev().collect();
            candidates
                .sort_by_key(|symbol| (self.is_integer(symbol), *left != Expr::variable(symbol)));
            candidates.into_iter().find_map(|symbol| {
                let slope = slope(&difference, &symbol).filter(|slope| !slope.is_zero())?;
                let value = if *left == Expr::variable(&symbol) && slope.is_one() {
                    right.clone()
                } else {
                    difference
                        .substitute(&[(symbol.clone(), Expr::integer(0))])
                        .scaled(&-slope.reciprocal())
                };
                (!value.mentions(&symbol)).then_some((index, symbol, value))
            })
        })
    }

    fn substitute(
        &mut self,
        symbol: Symbol,
        value: Expr,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        // Solutions of a chain of equations can grow exponentially.
        let size = |expr: &Expr| expr.descendants().count();
        let present: usize =
            self.exprs().chain(self.solved.iter().map(|(_, value)| value)).map(size).sum();
        budget.spend(present.saturating_mul(size(&value)))?;
        let solution = [(symbol, value)];
        *self = self.map(|expr| expr.substitute(&solution));
        self.solved.extend(solution);
        Ok(())
    }
}

/// The rational coefficient of a variable that occurs only linearly.
pub fn slope(expr: &Expr, symbol: &Symbol) -> Option<Rational> {
    match expr.node() {
        _ if !expr.mentions(symbol) => Some(Rational::ZERO),
        Node::Variable(_) => Some(Rational::ONE),
        Node::Sum(terms) => {
            terms.iter().try_fold(Rational::ZERO, |sum, term| Some(sum + slope(term, symbol)?))
        }
        Node::Negation(operand) => Some(-slope(operand, symbol)?),
        Node::Quotient(above, below) => {
            Some(slope(above, symbol)? / below.as_rational().filter(|below| !below.is_zero())?)
        }
        Node::Product(factors) => {
            let (varying, numbers): (Vec<_>, Vec<_>) =
                factors.iter().partition(|factor| factor.mentions(symbol));
            let &[varying] = &varying[..] else { return None };
            numbers.into_iter().try_fold(slope(varying, symbol)?, |product, number| {
                Some(product * number.as_rational()?)
            })
        }
        _ => None,
    }
}
