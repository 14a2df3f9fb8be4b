//! The auxiliary angle: `a sin u + b cos u` is `±√(a² + b²) sin(u + φ)`, where `tan φ = b/a`.

use super::basic::circular;
use super::rewriting::Rewritten;
use crate::expr::{Expr, Ratio};
use crate::solve::terms::Terms;
use crate::solve::{SolutionStep, Unsolved, constants};

impl Terms<'_> {
    /// The equation with a sine and its cosine joined, in each way.
    pub(super) fn auxiliary_angles(
        &self,
        equation: &Rewritten,
    ) -> Result<Vec<Rewritten>, Unsolved> {
        let (lone, mut results) = (self.lone_trig_kernels(&equation.polynomial)?, Vec::new());
        for (sine, a) in lone.iter().filter(|(call, _)| call.ratio == Ratio::Sin) {
            let mut partners = lone.iter().filter(|(call, _)| call.angle == sine.angle);
            let Some((cosine, b)) = partners.find(|(call, _)| call.ratio == Ratio::Cos) else {
                continue;
            };
            let slope = b.clone() / a.clone();
            if self.has_parameters(&slope) {
                continue;
            }
            let joined = a.clone() * self.atom(sine.kernel) + b.clone() * self.atom(cosine.kernel);
            let rest = self.normal(&(self.expr(&equation.polynomial)? - joined))?;
            let phase = self.angle_with(Ratio::Tan, &self.normal(&self.magnitude(&slope)?)?)?;
            let square = a.clone() * a.clone() + b.clone() * b.clone();
            // Otherwise the solutions would be sums of inverse functions, where one or none will do.
            if phase.has_trigonometry() && !self.suits_any_phase(&square, &rest)? {
                continue;
            }
            let signed = |expr: Expr, like: &Expr| {
                let is_negative = constants::sign(like, self.budget)?.is_lt();
                Ok::<_, Unsolved>(if is_negative { -expr } else { expr })
            };
            let wave = circular(Ratio::Sin, sine.angle.clone() + signed(phase, &slope)?);
            let wave = self.normal(&(signed(square.sqrt(), a)? * wave))?;
            // The step shows the amplitude, which the standard form may divide out.
            let step = SolutionStep::equation(
                "auxiliary angle",
                wave.clone(),
                self.normal(&-rest.clone())?,
            );
            let steps = equation.steps.iter().cloned().chain([step]).collect();
            results.push(Rewritten { polynomial: self.numerator(&(wave + rest))?, steps });
        }
        Ok(results)
    }

    /// Whether the rest is a constant, for which the half-angle substitution has no rational roots.
    fn suits_any_phase(&self, squared_amplitude: &Expr, rest: &Expr) -> Result<bool, Unsolved> {
        let discriminant =
            self.normal(&(squared_amplitude.clone() - rest.clone() * rest.clone()))?.as_rational();
        Ok(!self.varies(rest)
            && discriminant.and_then(|value| value.root(2)).is_none_or(|root| root.is_zero()))
    }
}
