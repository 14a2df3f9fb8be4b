//! Where an expression has a real value.

use super::Unsolved;
use super::set::Set;
use super::solver::Solver;
use crate::decide;
use crate::expr::Relation::{Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::expr::{Expr, Family, Function, Node, Ratio, Relation};

/// An operand, and how it must compare with a number.
type Requirement = (Expr, Relation, i64);

impl Solver<'_> {
    pub fn domain(&self, expr: &Expr) -> Result<Set, Unsolved> {
        let narrow = |domain: Set, (_, allowed): &(Expr, Set)| {
            domain.intersection(allowed, self.terms.budget)
        };
        self.restrictions(expr)?.iter().try_fold(Set::everything(), narrow)
    }

    /// The parts of `expr` that may lack a value, inner ones first, with where they have one.
    pub fn restrictions(&self, expr: &Expr) -> Result<Vec<(Expr, Set)>, Unsolved> {
        let budget = self.terms.budget;
        if !self.terms.varies(expr) {
            // The constants that the solver makes up are all defined.
            let is_defined = !expr.is_constant()
                || decide::is_defined(expr, budget).ok_or_else(|| Unsolved::undecided(budget))?;
            return Ok(Vec::from_iter((!is_defined).then(|| (expr.clone(), Set::default()))));
        }
        let mut restrictions = Vec::new();
        for child in expr.children() {
            budget.spend(8)?;
            restrictions.extend(self.restrictions(child)?);
        }
        if restrictions.iter().all(|(_, allowed)| !allowed.is_empty()) {
            for (operand, relation, bound) in self.requirements(expr)? {
                restrictions
                    .push((expr.clone(), self.truth(&operand, relation, &Expr::integer(bound))?));
            }
        }
        Ok(restrictions)
    }

    fn requirements(&self, expr: &Expr) -> Result<Vec<Requirement>, Unsolved> {
        Ok(match expr.node() {
            Node::Quotient(_, below) => vec![(below.clone(), NotEqual, 0)],
            Node::Root(radicand, index) if index % 2 == 0 => {
                vec![(radicand.clone(), GreaterOrEqual, 0)]
            }
            Node::Logarithm { base, argument } => {
                vec![
                    (argument.clone(), Greater, 0),
                    (base.clone(), Greater, 0),
                    (base.clone(), NotEqual, 1),
                ]
            }
            Node::Call(function, argument) => of_function(*function, argument),
            Node::Power(base, exponent) => {
                match self.terms.normal(exponent)?.as_rational().and_then(|value| value.to_small())
                {
                    Some((power, index)) => {
                        let real = (index % 2 == 0).then(|| (base.clone(), GreaterOrEqual, 0));
                        real.into_iter()
                            .chain((power <= 0).then(|| (base.clone(), NotEqual, 0)))
                            .collect()
                    }
                    None if self.truth(base, Greater, &Expr::integer(0))?.is_everything() => {
                        Vec::new()
                    }
                    // Authors differ on where such a power of zero or a negative number exists.
                    None => return Err(Unsolved::NoMethod),
                }
            }
            _ => Vec::new(),
        })
    }
}

fn of_function(function: Function, argument: &Expr) -> Vec<Requirement> {
    use Family::{Circular, Hyperbolic};
    use Ratio::{Cos, Cot, Csc, Sec, Sin, Tan};
    let bounded = |bounds: &[(Relation, i64)]| {
        bounds.iter().map(|&(relation, bound)| (argument.clone(), relation, bound)).collect()
    };
    let magnitude = |relation| vec![(Expr::call(Function::Abs, argument.clone()), relation, 1)];
    match function {
        Function::Trig(Circular, Tan | Sec) => {
            vec![(Expr::call(Function::COS, argument.clone()), NotEqual, 0)]
        }
        Function::Trig(Circular, Cot | Csc) => {
            vec![(Expr::call(Function::SIN, argument.clone()), NotEqual, 0)]
        }
        Function::Trig(Hyperbolic, Cot | Csc) | Function::Inverse(Hyperbolic, Csc) => {
            bounded(&[(NotEqual, 0)])
        }
        Function::Inverse(Circular, Sin | Cos) => {
            bounded(&[(GreaterOrEqual, -1), (LessOrEqual, 1)])
        }
        Function::Inverse(Circular, Sec | Csc) => magnitude(GreaterOrEqual),
        Function::Inverse(Hyperbolic, Cos) => bounded(&[(GreaterOrEqual, 1)]),
        Function::Inverse(Hyperbolic, Tan) => bounded(&[(Greater, -1), (Less, 1)]),
        Function::Inverse(Hyperbolic, Cot) => magnitude(Greater),
        Function::Inverse(Hyperbolic, Sec) => bounded(&[(Greater, 0), (LessOrEqual, 1)]),
        Function::Ln | Function::Log => bounded(&[(Greater, 0)]),
        Function::Trig(..)
        | Function::Inverse(..)
        | Function::Exp
        | Function::Abs
        | Function::Factorial
        | Function::Sign => Vec::new(),
    }
}
