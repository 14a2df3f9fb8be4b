//! Sums as polynomials in their factors: factoring, cancelling and partial fractions.

use super::note;
use crate::algebra::polynomial::{Factored, Monomial, Multivariate, Univariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;
use crate::rewrite::context::{Change, RuleContext, SUBQUERY_BUDGET};
use crate::rewrite::form::{Base, Form, Term, has};
use crate::rewrite::table::Rule;

/// A longer sum is neither factored nor split into partial fractions.
const MAX_POLYNOMIAL_TERMS: usize = 40;

type Polynomial = Multivariate<Rational>;
type Product = Factored<Rational, Polynomial>;

/// The factors that stand as the variables of polynomials.
#[derive(Default)]
struct Indeterminates(Vec<Base>);

impl Indeterminates {
    fn read(&mut self, sum: &Form, budget: &Budget) -> Option<Polynomial> {
        let mut terms = Vec::new();
        for term in sum.terms() {
            let mut monomial = Monomial::default();
            for factor in &term.factors {
                let exponent = u32::try_from(factor.exponent).ok()?;
                monomial = monomial.with_exponent(self.variable(&factor.base), exponent);
            }
            terms.push((monomial, term.coefficient.clone()));
        }
        Polynomial::from_terms(terms, budget).ok()
    }

    fn variable(&mut self, base: &Base) -> usize {
        self.0.iter().position(|known| known == base).unwrap_or_else(|| {
            self.0.push(base.clone());
            self.0.len() - 1
        })
    }

    fn write(&self, polynomial: &Polynomial) -> Form {
        let terms = polynomial.terms().map(|(monomial, coefficient)| {
            let powers = monomial.powers().map(|(at, exponent)| self.0[at].to_the(exponent as i32));
            Term::new(coefficient.clone(), powers)
        });
        Form::sum(terms).plus_first()
    }

    /// The product, if it has a bracket that is more than a common factor taken out.
    fn write_product(&self, factored: &Product) -> Option<Form> {
        let sums = factored.factors.iter().filter(|(factor, _)| factor.terms().len() > 1);
        let powers =
            factored.factors.iter().map(|(it, power)| self.write(it).bracketed(*power as i32));
        let mut product = Term::new(factored.constant.clone(), powers);
        // `(1 - x)(1 + x)` reads better than `-(x - 1)(x + 1)`.
        let has_minus = |it: &Form| it.terms().iter().any(|term| term.coefficient.is_negative());
        let turned = product.factors.iter().enumerate().find_map(|(at, factor)| {
            let group =
                factor.base.group().filter(|it| factor.exponent % 2 != 0 && has_minus(it))?;
            Some((at, (-group).plus_first().bracketed(factor.exponent)))
        });
        if let Some((at, factor)) = turned.filter(|_| product.coefficient.is_negative()) {
            product.coefficient = -&product.coefficient;
            product.factors[at] = factor;
        }
        product.factors.sort_by_key(|factor| factor.base.group().is_some_and(Form::is_sum));
        (sums.map(|(_, power)| power).sum::<u32>() > 1).then(|| product.into())
    }
}

pub fn factor(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_sums(0, &mut |sum| {
        might_factor(sum).then_some(())?;
        // In a proof, `a⁶ - b⁶` comes apart one formula at a time.
        let is_by_formulas = sum.terms().len() == 2 && sum.has(has::TRIG) && context.is_proving();
        (!is_by_formulas || sum.factors().all(|it| it.exponent <= 3)).then_some(())?;
        let factor = || factored(sum, context, Polynomial::factor);
        let product = context.caches.factorings.get_or(sum, factor)?;
        let rule = factoring_rule(sum, &product);
        (!is_by_formulas || rule != Rule::Factor).then_some(())?;
        note(&mut used, rule, Rule::Factor);
        Some(product)
    });
    context.change(used?, shown)
}

/// The most telling name for the step from a sum to its factors.
fn factoring_rule(sum: &Form, product: &Form) -> Rule {
    let brackets =
        product.factors().filter_map(|it| Some((it.base.group()?.terms().len(), it.exponent)));
    match (sum.terms().len(), brackets.collect::<Vec<_>>().as_slice()) {
        (_, [(_, 1)]) => Rule::CommonFactor,
        (2, [(2, 1), (2, 1)]) => Rule::Squares,
        (2, [(2, 1), (3, 1)] | [(3, 1), (2, 1)]) => Rule::Cubes,
        _ => Rule::Factor,
    }
}

/// Brings out repeated factors only.
pub fn square_free(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(0, &mut |sum| {
        let has_square = sum.terms().len() > 2 && sum.factors().any(|factor| factor.exponent > 1);
        (has_square && might_factor(sum))
            .then(|| factored(sum, context, Polynomial::square_free))?
    });
    context.change(Rule::Factor, shown)
}

/// A sum has no two brackets as factors if it is linear in a factor that only one term has.
fn might_factor(sum: &Form) -> bool {
    let is_alone = |base: &Base| sum.factors().filter(|factor| factor.base == *base).count() == 1;
    (2..=MAX_POLYNOMIAL_TERMS).contains(&sum.terms().len())
        && sum.factors().all(|factor| factor.exponent > 0)
        && !sum.factors().any(|factor| factor.exponent == 1 && is_alone(&factor.base))
        && !is_sum_of_two_squares(sum)
}

/// `1 + tan²x` and `sin²x + cos²x` are common, and have no factors.
fn is_sum_of_two_squares(sum: &Form) -> bool {
    matches!(sum.terms(), [a, b] if a.coefficient.is_negative() == b.coefficient.is_negative())
        && sum.factors().all(|factor| factor.exponent == 2)
}

fn factored(
    sum: &Form,
    context: &RuleContext<'_>,
    method: fn(&Polynomial, &Budget) -> Result<Product, Exhausted>,
) -> Option<Form> {
    context.budget.share(SUBQUERY_BUDGET, |budget| {
        let mut ring = Indeterminates::default();
        let factors = method(&ring.read(sum, budget)?, budget).ok()?;
        ring.write_product(&factors)
    })
}

/// Factors a numerator and a denominator just enough to show what they share.
pub fn cancel(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let groups = || term.factors.iter().enumerate().filter(|(_, it)| it.base.group().is_some());
        let mut pairs = groups().filter(|(_, above)| above.exponent > 0).flat_map(|above| {
            groups().filter(|(_, below)| below.exponent < 0).map(move |below| [above, below])
        });
        pairs.find_map(|pair| {
            let sums = [pair[0].1.base.group()?, pair[1].1.base.group()?];
            may_share_factor(sums).then_some(())?;
            let key = Form::untidy(vec![Term::new(Rational::ONE, pair.map(|it| it.1.clone()))]);
            let work = || context.budget.share(SUBQUERY_BUDGET, |it| with_gcd_shown(sums, it));
            let products = context.caches.shared_factors.get_or(&key, work)?;
            let mut new = term.clone();
            for (((at, factor), product), sum) in pair.into_iter().zip(products).zip(sums) {
                if product.ratio_to(sum).is_none() {
                    note(&mut used, factoring_rule(sum, &product), Rule::Factor);
                    new.factors[at] = product.bracketed(factor.exponent);
                }
            }
            Some(Form::untidy(vec![new]))
        })
    });
    context.change(used?, shown)
}

/// A shared bracket puts one of its functions in both sums. Two linear sums share one only if they
/// are proportional, and tidying has cancelled that.
fn may_share_factor([above, below]: [&Form; 2]) -> bool {
    let is_linear =
        |sum: &Form| sum.terms().iter().all(|it| it.factors.is_empty() || it.only_base().is_some());
    !(is_linear(above) && is_linear(below))
        && above.factors().any(|own| below.factors().any(|other| other.base == own.base))
}

fn with_gcd_shown(sums: [&Form; 2], budget: &Budget) -> Option<[Form; 2]> {
    let mut ring = Indeterminates::default();
    let (above, below) = (ring.read(sums[0], budget)?, ring.read(sums[1], budget)?);
    let gcd = above.gcd(&below, budget).ok().filter(|gcd| gcd.terms().len() > 1)?;
    let gcd = gcd.primitive(budget).ok()?;
    let common = ring.write(&gcd);
    let written = sums.into_iter().find_map(|sum| Some((sum, common.ratio_to(sum)?)));
    let written = written.filter(|(_, scale)| scale.abs().is_one());
    let (common, scale) = written.unwrap_or((&common, Rational::ONE));
    let product = |whole: &Polynomial| {
        Some(ring.write(&whole.cofactor(&gcd, budget).ok()?).scaled(&scale).plus_first() * common)
    };
    Some([product(&above)?, product(&below)?])
}

pub fn partial_fractions(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        term.factors.iter().find(|factor| factor.exponent < 0 && factor.base.group().is_some())?;
        context.budget.share(SUBQUERY_BUDGET, |budget| taken_apart(term, budget))
    });
    context.change(Rule::PartialFractions, shown)
}

fn taken_apart(term: &Term, budget: &Budget) -> Option<Form> {
    let (below, above) = term.split(|factor| factor.exponent < 0);
    let sides = [Form::from(above), Form::from(below.reciprocal())];
    let whole = Form::from(term.clone());
    let mut leaves = whole.factors().flat_map(|factor| match factor.base.group() {
        Some(group) => group.factors().collect(),
        None => vec![factor],
    });
    let only = leaves.next()?;
    if !leaves.all(|leaf| leaf.base == only.base) {
        return None;
    }
    let mut ring = Indeterminates::default();
    let mut read = |side: &Form| {
        let polynomial = ring.read(&side.multiplied_out(MAX_POLYNOMIAL_TERMS)?, budget)?;
        polynomial.to_univariate(0, budget).ok().filter(|_| ring.0.len() <= 1)
    };
    let (above, below) = (read(&sides[0])?, read(&sides[1]).filter(|it| !it.is_zero())?);
    let parts = above.partial_fractions(&below, budget).ok()?;
    let write = |part: &Univariate<Rational>| ring.write(&Polynomial::from_univariate(part, 0));
    let fractions = parts
        .fractions
        .iter()
        .map(|it| write(&it.numerator) / write(&it.base).pow(it.power as i32));
    Some(Form::total([write(&parts.whole)].into_iter().chain(fractions))).filter(Form::is_sum)
}
