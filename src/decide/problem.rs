//! An equality with the assumptions that bear on it, and linear equations among them solved.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Exhausted};
use crate::expr::{Assumption, Expr, Node, Rational, Relation, Symbol};

#[derive(Debug, Clone)]
pub struct Problem {
    pub left: Expr,
    pub right: Expr,
    pub assumptions: Vec<Assumption>,
    /// Variables that were replaced, in terms of those that remain.
    pub solved: Vec<(Symbol, Expr)>,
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
            right: right.clone(),
            assumptions: Vec::new(),
            solved: Vec::new(),
        };
        problem.adopt_relevant(assumptions, budget)?;
        while let Some((index, symbol, value)) = problem.solvable_equation() {
            problem.assumptions.remove(index);
            problem.substitute(symbol, value, budget)?;
        }
        Ok(problem)
    }

    pub fn variables(&self) -> BTreeSet<Symbol> {
        let solutions = self.solved.iter().map(|(_, value)| value);
        let mut variables: BTreeSet<_> =
            self.exprs().chain(solutions).flat_map(Expr::variables).collect();
        variables.retain(|variable| self.solved.iter().all(|(solved, _)| solved != variable));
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
        Self { left, right, assumptions, solved }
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
                let variable = Expr::variable(&Symbol::unnamed(parts().count()));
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

    fn exprs(&self) -> impl Iterator<Item = &Expr> {
        [&self.left, &self.right]
            .into_iter()
            .chain(self.comparisons().flat_map(|(left, _, right)| [left, right]))
    }

    /// Takes the assumptions that share a variable with the sides, or with another one taken.
    fn adopt_relevant(
        &mut self,
        assumptions: &[Assumption],
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut pending: Vec<_> = assumptions.iter().collect();
        while !pending.is_empty() {
            budget.spend(8 * assumptions.len())?;
            let variables = self.variables();
            let is_relevant = |assumption: &mut &Assumption| match assumption {
                Assumption::Integer(symbol) => variables.contains(symbol),
                Assumption::Compare(left, _, right) => [left, right].into_iter().any(|side| {
                    side.any(|node| match node {
                        Node::Variable(symbol) => variables.contains(symbol),
                        _ => matches!(node, Node::Opaque(..)),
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
fn slope(expr: &Expr, symbol: &Symbol) -> Option<Rational> {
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
