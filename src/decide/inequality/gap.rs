//! An inequality as the sign of one value.

use crate::budget::Budget;
use crate::decide::exact::{ExactContext, Signs, Stop};
use crate::decide::problem::{Problem, slope};
use crate::decide::verdict::Method;
use crate::expr::Relation::{Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::expr::{Assumption, Comparison, Expr, Function, Node, Rational, Relation, Symbol};
use crate::numeric::{Sampler, approximate};

/// How many points are tried before work is spent on a part of a proof.
const TRIAL_POINTS: usize = 24;
/// A float this far below zero is not a rounding error.
const CLEARLY_NEGATIVE: f64 = -1e-7;
/// The work allowed for a side question.
const MAX_SIDE_WORK: u64 = 40_000;

/// The claim that `value` is positive, or not negative, wherever it is defined.
#[derive(Clone)]
pub struct Gap {
    pub value: Expr,
    pub is_strict: bool,
    pub assumptions: Vec<Assumption>,
}

/// That a variable stands in `relation` to `limit`, which does not contain it.
#[derive(Clone)]
pub struct Limit {
    pub relation: Relation,
    pub limit: Expr,
}

impl Gap {
    /// Gaps of which any one proves the problem.
    pub fn alternatives(problem: &Problem, budget: &Budget) -> Vec<Self> {
        let above = problem.left.clone() - problem.right.clone();
        let below = problem.right.clone() - problem.left.clone();
        let assumptions = with_implied_bounds(&above, &problem.assumptions, budget);
        let is_strict = !matches!(problem.relation, GreaterOrEqual | LessOrEqual);
        let values = match problem.relation {
            Less | LessOrEqual => vec![below],
            NotEqual => vec![above.clone().pow(Expr::integer(2)), above, below],
            _ => vec![above],
        };
        values
            .into_iter()
            .map(|value| Self { value, is_strict, assumptions: assumptions.clone() })
            .collect()
    }

    pub fn seems_false(&self, budget: &Budget) -> bool {
        let sampler = Sampler::new([&self.value], &self.assumptions);
        let mut values =
            sampler.points(TRIAL_POINTS).filter_map(|point| approximate(&self.value, &point));
        budget.spend(TRIAL_POINTS * self.value.descendants().count()).is_err()
            || values.any(|value| value < CLEARLY_NEGATIVE)
    }

    /// Proves the claim by the sign tests alone.
    pub fn by_signs(&self, budget: &Budget) -> Result<Option<Method>, Stop> {
        let allowed = if self.is_strict { Signs::POSITIVE } else { Signs::NON_NEGATIVE };
        let mut context = ExactContext::new(budget);
        context.assume(&self.assumptions)?;
        let value = context.settled_value(&self.value)?;
        if context.sign(&value)?.is_within(allowed)
            || (!self.is_strict && context.is_zero(&value)?)
        {
            return Ok(Some(Method::Signs));
        }
        // The costly tests do better on the cases of an absolute value.
        if self.value.any(|node| matches!(node, Node::Call(Function::Abs, _))) {
            return Ok(None);
        }
        let (signs, method) = context.sign_at_length(&value)?;
        Ok(signs.is_within(allowed).then_some(method))
    }

    /// The gap without its denominator, or any other factor whose sign is known.
    pub fn cleared(&self, budget: &Budget) -> Option<Self> {
        let mut context = ExactContext::new(budget);
        context.assume(&self.assumptions).ok()?;
        let value = context.settled_value(&self.value).ok()?;
        let factor = context.deciding_factor(&value).ok()??;
        let value = context.express_value(&factor).replace(&mut |part| match part.node() {
            Node::Call(Function::Abs, inner) => self.unbarred(inner, budget),
            _ => None,
        });
        Some(Self { value, ..self.clone() })
    }

    /// The one or two cases in which an innermost absolute value has no bars.
    pub fn without_bars(&self, budget: &Budget) -> Option<Vec<Self>> {
        let barred = self.value.descendants().filter_map(|part| match part.node() {
            Node::Call(Function::Abs, inner) => Some((part, inner)),
            _ => None,
        });
        let (part, inner) = barred.last()?;
        let case = |plain: Expr, assumption: Option<Assumption>| Self {
            value: self.value.replace(&mut |other| (other == part).then(|| plain.clone())),
            assumptions: self.assumptions.iter().cloned().chain(assumption).collect(),
            is_strict: self.is_strict,
        };
        let signed =
            |relation| Some(Assumption::Compare(inner.clone(), relation, Expr::integer(0)));
        Some(match self.unbarred(inner, budget) {
            Some(plain) => vec![case(plain, None)],
            None => vec![
                case(inner.clone(), signed(GreaterOrEqual)),
                case(-inner.clone(), signed(Less)),
            ],
        })
    }

    /// The cases in which a variable is positive and negative. Most points of contact lie between.
    pub fn split_at_origin(&self, budget: &Budget) -> Option<Vec<Self>> {
        let domain: Vec<_> =
            self.assumptions.iter().cloned().chain(Assumption::defined(&self.value)).collect();
        self.value.variables().iter().map(Expr::variable).find_map(|variable| {
            let signs = Some(signs(&variable, &domain, budget)).filter(|it| !it.is_definite())?;
            let relation = if signs.may_be_zero() { GreaterOrEqual } else { Greater };
            let case = |relation| {
                let side = Assumption::Compare(variable.clone(), relation, Expr::integer(0));
                Self { assumptions: [&self.assumptions[..], &[side]].concat(), ..self.clone() }
            };
            Some(vec![case(relation), case(relation.reversed())])
        })
    }

    /// The gap in terms of an argument such as the π/2ⁿ of sin(π/2ⁿ), or of the reciprocal of a
    /// variable that an argument divides by.
    pub fn in_a_plainer_variable(&self, budget: &Budget) -> Option<Self> {
        let mut arguments = self.value.descendants().filter_map(|part| match part.node() {
            Node::Call(function, argument) if function.is_trigonometric() => Some(argument),
            _ => None,
        });
        let argument =
            arguments.find(|it| it.variables().iter().any(|own| slope(it, own).is_none()))?;
        let new = Expr::variable(&Symbol::new("argument"));
        if self.value.any(|node| node == new.node()) {
            return None;
        }
        let mut inner = argument.clone();
        let mut value = self.value.replace(&mut |part| (part == argument).then(|| new.clone()));
        if let Some(left_over) = argument.variables().into_iter().find(|it| value.mentions(it)) {
            let variable = Expr::variable(&left_over);
            let divides = |node: &Node| matches!(node, Node::Quotient(_, below) if below.mentions(&left_over));
            if !argument.any(divides)
                || signs(&variable, &self.assumptions, budget) != Signs::POSITIVE
            {
                return None;
            }
            inner = Expr::integer(1) / variable;
            value = self.value.substitute(&[(left_over, Expr::integer(1) / new.clone())]);
        }
        let mut assumptions = self.assumptions.clone();
        assumptions
            .retain(|it| !it.sides().any(|side| !side.variables().is_disjoint(&inner.variables())));
        for limit in
            [Expr::integer(0), Expr::integer(1), Expr::pi().scaled(&Rational::HALF), Expr::pi()]
        {
            let signs = signs(&(inner.clone() - limit.clone()), &self.assumptions, budget);
            let relation = [Greater, Less, GreaterOrEqual, LessOrEqual]
                .into_iter()
                .find(|&it| signs.is_within(it.into()));
            assumptions.extend(relation.map(|it| Assumption::Compare(new.clone(), it, limit)));
        }
        Some(Self { value, assumptions, is_strict: self.is_strict })
    }

    fn unbarred(&self, inner: &Expr, budget: &Budget) -> Option<Expr> {
        let signs = signs(inner, &self.assumptions, budget);
        signs
            .is_definite()
            .then(|| if signs.may_be_negative() { -inner.clone() } else { inner.clone() })
    }

    /// The gap with a new variable from 0 to `bound` in the place of `part`.
    pub fn with_any_size_up_to(&self, part: &Expr, bound: &Expr) -> Self {
        let size = Expr::variable(&Symbol::new("size of sine"));
        let limits = [(GreaterOrEqual, Expr::integer(0)), (LessOrEqual, bound.clone())];
        let limits =
            limits.map(|(relation, limit)| Assumption::Compare(size.clone(), relation, limit));
        Self {
            value: self.value.replace(&mut |other| (other == part).then(|| size.clone())),
            assumptions: [&self.assumptions[..], &limits].concat(),
            is_strict: self.is_strict,
        }
    }

    /// What the assumptions that are linear in a variable say of it.
    pub fn limits(&self, variable: &Symbol) -> Vec<Limit> {
        let limit = |assumption: &Assumption| {
            let Assumption::Compare(
                left,
                relation @ (Less | LessOrEqual | Greater | GreaterOrEqual),
                right,
            ) = assumption
            else {
                return None;
            };
            let difference = left.clone() - right.clone();
            let slope = slope(&difference, variable).filter(|slope| !slope.is_zero())?;
            let rest = difference.substitute(&[(variable.clone(), Expr::integer(0))]);
            let relation = if slope.is_negative() { relation.reversed() } else { *relation };
            Some(Limit { relation, limit: rest.scaled(&-slope.reciprocal()) })
        };
        self.assumptions.iter().filter_map(limit).collect()
    }
}

impl Limit {
    pub fn is_lower(&self) -> bool {
        matches!(self.relation, Greater | GreaterOrEqual)
    }

    pub fn is_strict(&self) -> bool {
        matches!(self.relation, Greater | Less)
    }

    pub fn on(&self, variable: &Symbol, is_strict: bool) -> Assumption {
        let relation = if is_strict { Greater } else { GreaterOrEqual };
        let relation = if self.is_lower() { relation } else { relation.reversed() };
        Assumption::Compare(Expr::variable(variable), relation, self.limit.clone())
    }
}

/// The signs that a value may have where it is defined.
pub fn signs(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Signs {
    let found = budget.share(MAX_SIDE_WORK, |share| {
        let mut context = ExactContext::new(share);
        context.assume(assumptions)?;
        let value = context.value(expr)?;
        context.sign(&value)
    });
    found.unwrap_or(Signs::ANY)
}

/// Adds what the domain of `value` asks, the ranges of its inverse functions, and the bounds that
/// the angles of a triangle put on one another.
fn with_implied_bounds(
    value: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Vec<Assumption> {
    // What a power asks of its base is more than it needs.
    let parts = value.descendants().filter(|part| !matches!(part.node(), Node::Power(..)));
    let domain = parts.flat_map(Expr::requirements).filter(|it| it.relation != NotEqual);
    let ranges = value.descendants().flat_map(|part| match part.node() {
        Node::Call(function @ Function::Inverse(..), _) => function.range(part).collect(),
        _ => Vec::new(),
    });
    let implied = domain.chain(ranges).filter(|it| !it.left.is_constant());
    let comparisons = assumptions.iter().filter_map(Assumption::to_comparison).chain(implied);
    let integers = assumptions.iter().filter(|it| matches!(it, Assumption::Integer(_))).cloned();
    let mut all: Vec<_> = comparisons
        .flat_map(Comparison::without_bars)
        .map(Assumption::from)
        .chain(integers)
        .collect();
    if assumptions.iter().flat_map(Assumption::sides).any(|side| side.variables().len() > 1) {
        for variable in value.variables().iter().map(Expr::variable) {
            let mut limits =
                [Rational::HALF, Rational::ONE].map(|turns| Expr::pi().scaled(&turns)).into_iter();
            let is_above = |limit: &Expr| {
                signs(&(limit.clone() - variable.clone()), &all, budget) == Signs::POSITIVE
            };
            let limit = limits.find(is_above);
            all.extend(limit.map(|limit| Assumption::Compare(variable, Less, limit)));
        }
    }
    all
}
