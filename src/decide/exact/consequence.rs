//! Whether a value vanishes as an algebraic consequence of the assumed equations.

use super::{ExactContext, Result, Signs};
use crate::algebra::polynomial::{Ideal, Monomial, Multivariate};
use crate::algebra::{Cyclotomic, Exponent, Fraction, Generator, GeneratorKind, Laurent, Powers};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// The work allowed for one Gröbner basis. Those that help are found well within it.
const MAX_WORK: u64 = 150_000;
/// Higher powers of one variable are not worth reducing.
const MAX_DEGREE: i64 = 200;

type Polynomial = Multivariate<Cyclotomic>;

/// Generator `j` to the power of its step is variable `2j`, and the reciprocal of that is `2j + 1`.
struct Variables(Vec<(Generator, Rational)>);

impl ExactContext<'_> {
    pub fn follows_from_equations(&mut self, value: &Fraction) -> Result<bool> {
        let facts_where = |test: fn(Signs) -> bool| -> Vec<Laurent> {
            let chosen = self.facts.iter().filter(|fact| test(fact.signs));
            chosen.map(|fact| (*fact.polynomial).clone()).collect()
        };
        let mut equations = facts_where(|signs| signs == Signs::ZERO);
        if equations.is_empty() {
            return Ok(false);
        }
        let divisors = value.powers().only(|it| value.powers().exponent(it) < Exponent::ZERO);
        let goal = self.ring.numerator(value)?.times(&divisors.inverse().into(), self.budget)?;
        // Only what concerns the generators at hand. A relation leads to earlier ones alone.
        let mut involved: Vec<_> =
            equations.iter().chain([&goal]).flat_map(Laurent::generators).collect();
        for atom in self.atoms.iter().rev() {
            if involved.contains(&atom.generator)
                && let Some(relation) = self.relation(atom.generator)
            {
                involved.extend(relation.generators());
                equations.insert(0, relation);
            }
        }
        let mut nonzero = facts_where(|signs| !signs.may_be_zero());
        nonzero.retain(|fact| fact.generators().iter().all(|it| involved.contains(it)));
        let follows = |budget: &Budget| vanishes(&goal, &equations, &nonzero, budget);
        Ok(self.budget.share(MAX_WORK, follows).unwrap_or(false))
    }

    /// What the ring knows of a generator, as a polynomial that is zero.
    fn relation(&self, generator: Generator) -> Option<Laurent> {
        let power = |exponent| Laurent::from(Powers::of(generator, Exponent::whole(exponent)));
        match self.ring.kind(generator) {
            GeneratorKind::Radical { expanded, .. } => Some(power(1).minus(expanded)),
            GeneratorKind::Parity => Some(power(2).minus(&Laurent::constant(Rational::ONE))),
            _ => None,
        }
    }
}

/// Whether `goal` is zero wherever all of `equations` are and none of `nonzero` is.
fn vanishes(
    goal: &Laurent,
    equations: &[Laurent],
    nonzero: &[Laurent],
    budget: &Budget,
) -> std::result::Result<bool, Exhausted> {
    let variables = Variables::of(equations.iter().chain(nonzero).chain([goal]));
    let mut ideal = Ideal::zero();
    let unit = |index: usize| {
        Polynomial::variable(2 * index).times(&Polynomial::variable(2 * index + 1), budget)
    };
    for (index, (generator, _)) in variables.0.iter().enumerate() {
        let mut terms = equations.iter().chain(nonzero).chain([goal]).flat_map(Laurent::terms);
        if terms.any(|term| term.powers.exponent(*generator) < Exponent::ZERO) {
            ideal.add(&unit(index)?.minus(&Polynomial::one(), budget)?, budget)?;
        }
    }
    for equation in equations {
        ideal.add(&variables.polynomial(equation, budget)?, budget)?;
    }
    let goal = variables.polynomial(goal, budget)?;
    let mut multiple = goal.clone();
    for factor in nonzero {
        multiple = multiple.times(&variables.polynomial(factor, budget)?, budget)?;
    }
    if ideal.contains_any(&[goal, multiple.clone()], budget)? {
        return Ok(true);
    }
    // Rabinowitsch's trick: some power of it is a member exactly if it cannot have a reciprocal.
    let reciprocal = Polynomial::variable(2 * variables.0.len());
    ideal.add(&reciprocal.times(&multiple, budget)?.minus(&Polynomial::one(), budget)?, budget)?;
    ideal.contains_any(&[Polynomial::one()], budget)
}

impl Variables {
    fn of<'a>(polynomials: impl Iterator<Item = &'a Laurent>) -> Self {
        let mut steps = std::collections::BTreeMap::<Generator, Rational>::new();
        for term in polynomials.flat_map(Laurent::terms) {
            for (generator, exponent) in term.powers.iter() {
                let step = steps.entry(generator).or_insert(Rational::ZERO);
                *step = step.gcd(&exponent.to_rational());
            }
        }
        Self(steps.into_iter().collect())
    }

    fn polynomial(
        &self,
        laurent: &Laurent,
        budget: &Budget,
    ) -> std::result::Result<Polynomial, Exhausted> {
        let mut terms = Vec::new();
        for (powers, coefficient) in laurent.collected(|_| true) {
            let mut exponents = Vec::new();
            for (generator, step) in &self.0 {
                let count = (powers.exponent(*generator).to_rational() / step).to_i64();
                let count = count.filter(|count| count.abs() <= MAX_DEGREE).ok_or(Exhausted)?;
                exponents.extend([count.max(0) as u32, (-count).max(0) as u32]);
            }
            terms.push((Monomial::new(exponents), Cyclotomic::new(&coefficient, budget)?));
        }
        Polynomial::from_terms(terms, budget)
    }
}
