//! School algebra: isolating, factoring, and the real roots of a polynomial in one kernel.

use std::cmp::Ordering;

use super::basic::circular;
use super::{MoveAttempt, ZERO_PRODUCT, contradiction};
use crate::algebra::polynomial::{OrderedField, RealRoot, Univariate};
use crate::decide;
use crate::expr::{Expr, Family, Function, Node, Ratio, Rational, Symbol};
use crate::solve::moves::{SolvingMove, Subproblem};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{Proposition, SolutionStep, Unsolved, constants};

/// A root is pinned down as tightly as a float can hold it.
const ROOT_BITS: i32 = 56;

impl Terms<'_> {
    /// The only kernel of a polynomial, if its degree is `degree`.
    fn sole_kernel(&self, polynomial: &Polynomial, degree: u32) -> Option<usize> {
        <[usize; 1]>::try_from(self.kernels(polynomial))
            .ok()
            .map(|[kernel]| kernel)
            .filter(|&kernel| polynomial.degree_in(kernel) == degree)
    }

    pub(super) fn isolate(&self, polynomial: &Polynomial) -> MoveAttempt {
        if self.kernels(polynomial).is_empty() {
            return Ok((!polynomial.is_zero()).then(contradiction));
        }
        let Some(kernel) = self.sole_kernel(polynomial, 1) else { return Ok(None) };
        let rule = match self.atom(kernel).node() {
            Node::Variable(_) => "solve for the unknown",
            Node::Call(
                Function::Trig(Family::Circular, _) | Function::Inverse(..) | Function::Abs,
                _,
            ) => "isolate the function",
            // The methods for the other kernels isolate them as they go.
            _ => return Ok(None),
        };
        Ok(Some(SolvingMove::new(rule, [self.factor_task(polynomial)?])))
    }

    /// `factor = 0`, with its kernel isolated if it is linear in just one.
    pub(super) fn factor_task(&self, factor: &Polynomial) -> Result<Subproblem, Unsolved> {
        let factor = self.cleaned(factor)?;
        let Some(kernel) = self.sole_kernel(&factor, 1) else {
            return Ok(Subproblem::zero(self.expr(&factor)?));
        };
        let coefficients = self.coefficients(&factor, kernel)?;
        self.may_divide_by(&coefficients[1])?;
        Ok(Subproblem::Equation(
            self.atom(kernel),
            self.normal(&(-coefficients[0].clone() / coefficients[1].clone()))?,
        ))
    }

    pub(super) fn factor(&self, polynomial: &Polynomial) -> MoveAttempt {
        let factored =
            self.budget.share(self.budget.remaining() / 4, |share| polynomial.factor(share));
        let mut factors = factored.map(|factored| factored.factors).unwrap_or_default();
        factors.retain(|(factor, _)| !self.kernels(factor).is_empty());
        if factors.iter().map(|(_, power)| power).sum::<u32>() < 2 {
            return Ok(None);
        }
        let (mut product, mut tasks) = (Vec::new(), Vec::new());
        for (factor, power) in factors {
            let factor = self.standard(&factor)?;
            let written = self.expr(&factor)?;
            product.push(if power == 1 {
                written
            } else {
                written.pow(Expr::integer(power.into()))
            });
            tasks.push(self.factor_task(&factor)?);
        }
        Ok(Some(
            SolvingMove::new(ZERO_PRODUCT, tasks)
                .after([SolutionStep::zero("factor", Expr::product(product))]),
        ))
    }

    /// A square that equals a constant needs no factoring.
    pub(super) fn pure_quadratic(&self, polynomial: &Polynomial) -> MoveAttempt {
        let is_pure = self.collected(polynomial)?.keys().all(|kernels| kernels.degree() != 1);
        if is_pure { self.quadratic(polynomial) } else { Ok(None) }
    }

    pub(super) fn quadratic(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(kernel) = self.sole_kernel(polynomial, 2) else { return Ok(None) };
        self.roots_move(polynomial, kernel).map(Some)
    }

    /// The kernel equals one of the real roots of a polynomial in it.
    pub(super) fn roots_move(
        &self,
        polynomial: &Polynomial,
        kernel: usize,
    ) -> Result<SolvingMove, Unsolved> {
        let roots = self.real_roots(polynomial, kernel)?;
        let powers: Vec<_> = polynomial.coefficients_in(kernel).into_keys().collect();
        let rule = match powers[..] {
            _ if roots.is_empty() => "the polynomial has no real root",
            [1] | [0, 1] => "isolate the function",
            [2] | [0, 2] => "take square roots",
            [.., 2] => "solve the quadratic equation",
            _ => "real roots of the polynomial",
        };
        Ok(SolvingMove::new(
            rule,
            roots.into_iter().map(|root| Subproblem::Equation(self.atom(kernel), root)),
        ))
    }

    /// Like [`Self::roots_move`], after a step that gives the kernel a letter.
    pub(super) fn substitution(
        &self,
        rule: &'static str,
        polynomial: &Polynomial,
        kernel: usize,
    ) -> Result<SolvingMove, Unsolved> {
        let letter =
            Expr::variable(&Symbol::new(if self.unknown.as_str() == "t" { "u" } else { "t" }));
        let in_letter = self.lettered(polynomial, kernel, &letter)?;
        let result = Proposition::all([
            Proposition::equation(in_letter, Expr::integer(0)),
            Proposition::equation(letter, self.atom(kernel)),
        ]);
        Ok(self.roots_move(polynomial, kernel)?.after([SolutionStep { rule, result }]))
    }

    /// The polynomial, with `value` written in place of its kernel.
    fn lettered(
        &self,
        polynomial: &Polynomial,
        kernel: usize,
        value: &Expr,
    ) -> Result<Expr, Unsolved> {
        let x = Polynomial::variable(self.variable(&self.x()));
        let in_x = self.expr(&polynomial.substitute(kernel, &x, self.budget)?)?;
        Ok(in_x.substitute(&[(self.unknown.clone(), value.clone())]))
    }

    /// From the constant upward.
    fn coefficients(&self, polynomial: &Polynomial, kernel: usize) -> Result<Vec<Expr>, Unsolved> {
        let present = polynomial.coefficients_in(kernel);
        let coefficient = |power| {
            present.get(&power).map_or(Ok(Expr::integer(0)), |coefficient| self.expr(coefficient))
        };
        self.budget.spend(polynomial.degree_in(kernel) as usize)?;
        (0..=polynomial.degree_in(kernel)).map(coefficient).collect()
    }

    /// Takes a polynomial in one kernel that is not zero in disguise.
    fn real_roots(&self, polynomial: &Polynomial, kernel: usize) -> Result<Vec<Expr>, Unsolved> {
        let mut roots = Vec::new();
        for (factor, _) in polynomial.factor(self.budget)?.factors {
            let factor = self.cleaned(&factor)?;
            match self.closed_forms(&self.coefficients(&factor, kernel)?)? {
                Some(found) => roots.extend(found),
                None => roots.extend(self.isolated_roots(&factor, kernel)?),
            }
        }
        Ok(roots)
    }

    /// The real roots of a polynomial that is at most quadratic in a power of its variable.
    fn closed_forms(&self, coefficients: &[Expr]) -> Result<Option<Vec<Expr>>, Unsolved> {
        let degree = coefficients.len() - 1;
        let is_in_powers_of = |step: &usize| {
            (0..=degree).all(|power| power % step == 0 || coefficients[power].is_number(0))
        };
        let Some(step) =
            [degree.max(1), degree.div_ceil(2).max(1)].into_iter().find(is_in_powers_of)
        else {
            return Ok(None);
        };
        self.may_divide_by(&coefficients[degree])?;
        let number = Expr::integer;
        let powers = match coefficients.iter().step_by(step).cloned().collect::<Vec<_>>()[..] {
            [ref constant, ref leading] => vec![-constant.clone() / leading.clone()],
            [ref c, ref b, ref a] => {
                let discriminant = b.clone() * b.clone() - number(4) * a.clone() * c.clone();
                let root = |offset: Expr| (offset - b.clone()) / (number(2) * a.clone());
                self.roots_of_number(&discriminant, 2)?.into_iter().map(root).collect()
            }
            _ => Vec::new(),
        };
        let mut roots = Vec::new();
        for power in powers {
            roots.extend(self.roots_of_number(&power, step as u32)?);
        }
        Ok(Some(roots))
    }

    /// The real numbers whose power `index` is `value`.
    fn roots_of_number(&self, value: &Expr, index: u32) -> Result<Vec<Expr>, Unsolved> {
        let value = self.normal(value)?;
        if index == 1 {
            return Ok(vec![value]);
        }
        let root = |radicand: Expr| Expr::from(Node::Root(radicand, index));
        let roots = match (self.sign(&value)?, index % 2) {
            (Some(Ordering::Equal), _) => vec![Expr::integer(0)],
            (Some(Ordering::Less), 0) => Vec::new(),
            (Some(Ordering::Less), _) => vec![-root(-value)],
            (_, 0) => vec![root(value.clone()), -root(value)],
            _ => vec![root(value)],
        };
        roots.iter().map(|root| self.normal(root)).collect()
    }

    fn isolated_roots(
        &self,
        polynomial: &Polynomial,
        kernel: usize,
    ) -> Result<Vec<Expr>, Unsolved> {
        if self.has_parameters(&self.expr(polynomial)?) {
            return Err(Unsolved::NoMethod);
        }
        if polynomial.variables().len() == 1 {
            return self.named_roots(
                &polynomial.to_univariate(kernel, self.budget)?,
                polynomial,
                kernel,
            );
        }
        let exact = |coefficient| {
            decide::as_cyclotomic(coefficient, self.budget)?.ok_or(Unsolved::NoMethod)
        };
        let coefficients = self.coefficients(polynomial, kernel)?;
        self.named_roots(
            &Univariate::new(coefficients.iter().map(exact).collect::<Result<_, _>>()?),
            polynomial,
            kernel,
        )
    }

    /// `dense` is `polynomial` over a field.
    fn named_roots<F: OrderedField>(
        &self,
        dense: &Univariate<F>,
        polynomial: &Polynomial,
        kernel: usize,
    ) -> Result<Vec<Expr>, Unsolved> {
        let name = |mut root: RealRoot<F>| {
            let ends = [&root.low, &root.high].map(Expr::rational);
            root.refine(&Rational::HALF.pow(ROOT_BITS), self.budget)?;
            if root.low == root.high {
                return Ok(Expr::rational(&root.low));
            }
            for guess in self.guesses(root.low.to_f64(), kernel) {
                let order = |end| constants::compare(&guess, end, self.budget);
                if order(&ends[0]) == Ok(Ordering::Greater)
                    && order(&ends[1]) == Ok(Ordering::Less)
                    && constants::confirms(
                        &self.lettered(polynomial, kernel, &guess)?,
                        &Expr::integer(0),
                        self.budget,
                    )
                {
                    return self.normal(&guess);
                }
            }
            Ok(constants::isolated_root(
                self.coefficients(polynomial, kernel)?,
                &root.low,
                &root.high,
            ))
        };
        dense.real_roots(self.budget)?.into_iter().map(name).collect()
    }

    /// Closed forms near `value`: a square root, or what the kernel is at a multiple of π.
    fn guesses(&self, value: f64, kernel: usize) -> Vec<Expr> {
        let root =
            constants::guess_fraction(value * value).map(|square| Expr::rational(&square).sqrt());
        let root = root.map(|root| if value < 0.0 { -root } else { root });
        let at =
            |ratio, angle: f64| constants::guess_angle(angle).map(|angle| circular(ratio, angle));
        let special = match self.atom(kernel).node() {
            Node::Call(Function::Trig(Family::Circular, ratio), _) => match ratio {
                Ratio::Sin => at(*ratio, value.asin()),
                Ratio::Cos => at(*ratio, value.acos()),
                Ratio::Tan => at(*ratio, value.atan()),
                Ratio::Cot => at(*ratio, value.recip().atan()),
                Ratio::Sec => at(*ratio, value.recip().acos()),
                Ratio::Csc => at(*ratio, value.recip().asin()),
            },
            Node::Sum(_) => at(Ratio::Sin, (value / 2_f64.sqrt()).asin())
                .map(|sine| Expr::integer(2).sqrt() * sine),
            _ => None,
        };
        root.into_iter().chain(special).collect()
    }
}
