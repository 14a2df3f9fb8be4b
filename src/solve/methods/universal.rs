//! The method that always applies to a rational equation in commensurable angles: write it in the
//! sine and cosine of one angle, and then as a polynomial in one function.

use super::Attempt;
use super::basic::circular;
use super::identities::Rewriting;
use super::search::Form;
use super::trigonometric::{Pair, Wave};
use crate::expr::{Expr, Ratio, Rational};
use crate::solve::moves::{Branch, Move, Task};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{Statement, Step, Unsolved};

impl Terms<'_> {
    pub(super) fn polynomial_form(&self, polynomial: &Polynomial) -> Attempt {
        let kernels = self.kernels(polynomial);
        if let [kernel] = kernels[..] {
            return (polynomial.degree_in(kernel) > 1)
                .then(|| self.roots_move(polynomial, kernel))
                .transpose();
        }
        if self.waves(polynomial).len() < kernels.len() {
            return Ok(None);
        }
        let mut form = Form { polynomial: polynomial.clone(), steps: Vec::new() };
        if let Some(rewriting) = self.to_sines_and_cosines(&form.polynomial)?.pop() {
            form = self.rewritten(&form, rewriting)?;
        }
        if self.common_angle(&form.polynomial)?.is_none()
            && let Some(rewriting) = self.angle_addition(&form.polynomial)?.pop()
        {
            form = self.rewritten(&form, rewriting)?;
        }
        let Some(angle) = self.common_angle(&form.polynomial)? else {
            return Ok(self.isolate(&form.polynomial)?.map(|next| next.after(form.steps)));
        };
        let pair = self.pair(&angle);
        if let Some(result) = self.with_waves(&form.polynomial, |wave| self.in_pair(wave, &pair))? {
            form = self.rewritten(&form, Rewriting { rule: "multiple angle", result })?;
        }
        Ok(Some(self.in_one_function(&form.polynomial, &pair)?.after(form.steps)))
    }

    /// The largest angle of which all the angles are whole multiples.
    fn common_angle(&self, polynomial: &Polynomial) -> Result<Option<Expr>, Unsolved> {
        let waves = self.waves(polynomial);
        let Some(first) = waves.first() else { return Ok(None) };
        let mut step = Rational::ZERO;
        for wave in &waves {
            let Some(multiple) = self.multiple(&wave.angle, &first.angle)? else { return Ok(None) };
            step = step.gcd(&multiple);
        }
        self.normal(&first.angle.clone().scaled(&step)).map(Some)
    }

    /// The sine or cosine of a whole multiple of the pair's angle, by de Moivre's formula.
    fn in_pair(&self, wave: &Wave, pair: &Pair) -> Result<Option<Expr>, Unsolved> {
        let count = self
            .multiple(&wave.angle, &pair.angle)?
            .and_then(|count| count.to_i64())
            .ok_or(Unsolved::TooLarge)?;
        let budget = self.budget;
        let (sine, cosine) = (Polynomial::variable(pair.sine), Polynomial::variable(pair.cosine));
        let sine = if count < 0 { sine.negated() } else { sine };
        let (mut imaginary, mut real) = (Polynomial::zero(), Polynomial::one());
        for _ in 0..count.unsigned_abs() {
            (imaginary, real) = (
                imaginary.times(&cosine, budget)?.plus(&real.times(&sine, budget)?, budget)?,
                real.times(&cosine, budget)?.minus(&imaginary.times(&sine, budget)?, budget)?,
            );
        }
        self.expr(if wave.ratio == Ratio::Sin { &imaginary } else { &real }).map(Some)
    }

    /// Prefers a polynomial in the cosine or the sine, or factors that are, to one in a tangent.
    fn in_one_function(&self, polynomial: &Polynomial, pair: &Pair) -> Result<Move, Unsolved> {
        let mut reduced = polynomial.clone();
        for (removed, kept) in [(pair.sine, pair.cosine), (pair.cosine, pair.sine)] {
            let square = Polynomial::one()
                .minus(&Polynomial::variable(kept).pow(2, self.budget)?, self.budget)?;
            reduced =
                self.standard(&polynomial.replace_power(removed, 2, &square, self.budget)?)?;
            let next = match self.kernels(&reduced)[..] {
                [] => Some(Move::new("Pythagorean identity", [Task::zero(self.expr(&reduced)?)])),
                [kernel] => Some(self.roots_move(&reduced, kernel)?),
                _ => self.factor(&reduced)?,
            };
            if let Some(next) = next {
                return Ok(next.after([Step::zero("Pythagorean identity", self.expr(&reduced)?)]));
            }
        }
        self.in_tangent(&reduced, pair)
    }

    fn in_tangent(&self, polynomial: &Polynomial, pair: &Pair) -> Result<Move, Unsolved> {
        let budget = self.budget;
        let (rule, pair, homogeneous) = match self.homogenised(polynomial, pair)? {
            Some(homogeneous) => {
                ("substitute for the tangent", self.pair(&pair.angle), homogeneous)
            }
            None => {
                let half = self.pair(&self.normal(&pair.angle.clone().scaled(&Rational::HALF))?);
                let doubled = self
                    .with_waves(polynomial, |wave| self.in_pair(wave, &half))?
                    .ok_or(Unsolved::NoMethod)?;
                let homogeneous = self
                    .homogenised(&self.fraction(&doubled)?.above, &half)?
                    .ok_or(Unsolved::NoMethod)?;
                ("tangent half-angle substitution", half, homogeneous)
            }
        };
        let homogeneous = self.standard(&homogeneous)?;
        let kernel = self.variable(&circular(Ratio::Tan, pair.angle.clone()));
        let tangent = Polynomial::variable(kernel);
        let mut divided = homogeneous.substitute(pair.sine, &tangent, budget)?.substitute(
            pair.cosine,
            &Polynomial::one(),
            budget,
        )?;
        let secant_squared = tangent.pow(2, budget)?.plus(&Polynomial::one(), budget)?;
        while let Some(quotient) =
            divided.divided_exactly(&secant_squared, budget)?.filter(|quotient| !quotient.is_zero())
        {
            divided = quotient;
        }
        let mut next = self.substitution(rule, &self.standard(&divided)?, kernel)?;
        // The substitution cannot see the solutions at which the tangent has no value.
        if homogeneous.common_monomial().exponent(pair.cosine) > 0 {
            let unseen = Statement::equation(self.atom(pair.cosine), Expr::integer(0));
            next.lead.iter_mut().for_each(|step| {
                step.result = Statement::any([step.result.clone(), unseen.clone()])
            });
            next.branches.push(Branch { task: Task::zero(self.atom(pair.cosine)), guard: None });
        }
        Ok(next)
    }
}
