//! A short search for an antiderivative. What it finds is checked by differentiating.

use std::cell::Cell;

use super::elementary::{of_exact_derivative, of_rational, of_waves, signed_root};
use super::substitution::{inner_functions, inverse};
use crate::calculus::build::{abs, at, circular, exp, has_unknown, int, ln, ratio_of, square};
use crate::calculus::circle::Circle;
use crate::calculus::context::Context;
use crate::calculus::derivative::{derivative, untidy_derivative};
use crate::calculus::terms::{Atom, Terms};
use crate::expr::{Constant, Expr, Family, Function, Node, Ratio, Rational, Symbol};
use crate::numeric::{approximate, rough_order};
use crate::rewrite::tidy;

/// How many integrals one search may look at, and how deep they may nest.
const MAX_INTEGRALS: usize = 40;
const MAX_DEPTH: usize = 5;
const SEARCH_BUDGET: u64 = 300_000;

/// An antiderivative wherever both it and the integrand are defined.
pub fn antiderivative(integrand: &Expr, variable: &Symbol, context: &Context) -> Option<Expr> {
    context.attempt(SEARCH_BUDGET, |context| {
        let terms = context.terms(integrand)?;
        let plain = of_waves(&terms, variable, context);
        if let Some(found) = plain.or_else(|| of_exact_derivative(&terms, variable, context)) {
            return Some(found);
        }
        let search = IntegralSearch { context, remaining: Cell::new(MAX_INTEGRALS) };
        let found = tidy(&search.integrate(&with_base_e(integrand, variable), variable, 0)?);
        context.proves(&untidy_derivative(&found, variable)?, integrand).then_some(found)
    })
}

fn with_base_e(expr: &Expr, variable: &Symbol) -> Expr {
    expr.replace(&mut |part| match part.node() {
        Node::Power(base, exponent)
            if exponent.mentions(variable) && *base.node() != Node::Constant(Constant::E) =>
        {
            Some(exp(exponent.clone() * ln(base.clone())))
        }
        _ => None,
    })
}

struct IntegralSearch<'a> {
    context: &'a Context<'a>,
    remaining: Cell<usize>,
}

/// One integral within a search.
struct Subproblem<'a> {
    search: &'a IntegralSearch<'a>,
    context: &'a Context<'a>,
    integrand: Expr,
    terms: Terms,
    variable: &'a Symbol,
    /// The variable of a substitution.
    letter: Symbol,
    depth: usize,
}

impl IntegralSearch<'_> {
    fn integrate(&self, integrand: &Expr, variable: &Symbol, depth: usize) -> Option<Expr> {
        self.remaining.set(self.remaining.get().checked_sub(1).filter(|_| depth <= MAX_DEPTH)?);
        let context = self.context;
        let (terms, letter) = (context.terms(integrand)?, Symbol::new(&format!("v_{{{depth}.}}")));
        let integrand = tidy(integrand);
        let goal = Subproblem { search: self, context, integrand, terms, variable, letter, depth };
        of_waves(&goal.terms, variable, context)
            .or_else(|| of_rational(&goal.terms, variable, context))
            .or_else(|| goal.by_trigonometric_ratio())
            .or_else(|| goal.by_visible_substitution())
            .or_else(|| goal.by_reduction())
            .or_else(|| goal.term_by_term())
            .or_else(|| goal.by_parts(is_simplified_by_differentiating))
            .or_else(|| goal.by_trigonometric_substitution())
            .or_else(|| goal.by_inverse_substitution())
            .or_else(|| goal.by_parts(|atom| *atom == Atom::Plain(Expr::variable(variable))))
    }
}

fn is_simplified_by_differentiating(atom: &Atom) -> bool {
    matches!(atom, Atom::Plain(call)
        if matches!(call.node(), Node::Call(Function::Ln | Function::Inverse(..), _)))
}

impl Subproblem<'_> {
    fn integrate(&self, integrand: &Expr, variable: &Symbol) -> Option<Expr> {
        self.search.integrate(integrand, variable, self.depth + 1)
    }

    /// Integrates in the new letter, if the old one is gone.
    fn integrate_changed(&self, integrand: &Expr) -> Option<Expr> {
        let changed = self.context.terms(integrand)?.cancelled(self.context.budget)?;
        let changed = Some(changed).filter(|changed| !changed.mentions(self.variable))?;
        self.integrate(&changed.to_expr(), &self.letter)
    }

    fn term_by_term(&self) -> Option<Expr> {
        let collected = self.terms.collected(|atom| atom.mentions(self.variable));
        let parts =
            (collected.len() > 1).then_some(collected)?.into_iter().map(|(atoms, factor)| {
                let term = Terms::term(atoms, Rational::ONE).to_expr();
                Some(factor.to_expr() * self.integrate(&term, self.variable)?)
            });
        parts.collect::<Option<Vec<_>>>().map(Expr::sum)
    }

    /// The two integrands of a reduction formula add up to the derivative of one product.
    fn by_reduction(&self) -> Option<Expr> {
        let (context, variable) = (self.context, self.variable);
        let base = self.terms.atoms().find_map(|(atom, _)| match atom {
            Atom::Power(base, _) if base.mentions(variable) && self.terms.len() > 1 => Some(base),
            _ => None,
        })?;
        let Node::Call(Function::Trig(Family::Circular, ratio), angle) = base.node() else {
            return None;
        };
        let of = |ratio| circular(ratio, angle.clone());
        // The square of the partner of each ratio, in terms of that ratio.
        let (partner, sign, factor) = match ratio {
            Ratio::Sin => (Ratio::Cos, [1, -1], of(Ratio::Cos) / of(Ratio::Sin)),
            Ratio::Cos => (Ratio::Sin, [1, -1], of(Ratio::Sin) / of(Ratio::Cos)),
            Ratio::Tan => (Ratio::Sec, [1, 1], of(Ratio::Tan)),
            Ratio::Cot => (Ratio::Csc, [1, 1], of(Ratio::Cot)),
            Ratio::Sec => (Ratio::Tan, [-1, 1], of(Ratio::Tan)),
            Ratio::Csc => (Ratio::Cot, [-1, 1], of(Ratio::Cot)),
        };
        let root = (int(sign[0]) + int(sign[1]) * square(base.clone())).sqrt();
        self.terms.collected(|atom| atom.mentions(variable)).into_keys().find_map(|monomial| {
            let guess = context.multiplied_out(
                &(Terms::term(monomial, Rational::ONE).to_expr() * factor.clone()),
            )?;
            let rate = context.multiplied_out(&derivative(&guess, variable)?)?;
            let rate = rate.replace(&mut |part| (*part == of(partner)).then(|| root.clone()));
            let scale = self
                .terms
                .over(&context.terms(&rate)?, context.budget)?
                .cancelled(context.budget)?;
            (!scale.mentions(variable)).then(|| scale.to_expr() * guess)
        })
    }

    /// Bioche's rules: the symmetry of the integrand picks u = sin, cos, tan or tan of the half.
    fn by_trigonometric_ratio(&self) -> Option<Expr> {
        let circle = Circle::of(&self.integrand, self.variable, 1, self.context)?;
        let body = Some(&circle.body).filter(|body| !body.mentions(self.variable))?;
        let (u, sign) = (Expr::variable(&self.letter), int(circle.sign()));
        let [s, c] = circle.letters.each_ref().map(Expr::variable);
        let samples = self.context.samples(&[body], 4);
        let has_symmetry = |[sine, cosine, value]: [i64; 3]| {
            let mirrored = circle.put(body, [int(sine) * s.clone(), int(cosine) * c.clone()]);
            let values =
                |point: &Vec<_>| approximate(body, point).zip(approximate(&mirrored, point));
            let agrees = |(own, other): (f64, f64)| rough_order(own, value as f64 * other).is_eq();
            samples.iter().find_map(values).is_some_and(agrees)
        };
        let cancelled =
            |it: Expr| Some(self.context.terms(&it)?.cancelled(self.context.budget)?.to_expr());
        let squared = sign.clone() * square(u.clone());
        let (changed, ratio, parts) = if has_symmetry([1, -1, -1]) {
            let even = cancelled(body.clone() / c.clone())?;
            (circle.put(&even, [u.clone(), (int(1) + squared).sqrt()]), Ratio::Sin, 1)
        } else if has_symmetry([-1, 1, -1]) {
            let even = cancelled(sign.clone() * body.clone() / s.clone())?;
            (circle.put(&even, [(squared - sign).sqrt(), u.clone()]), Ratio::Cos, 1)
        } else if has_symmetry([-1, -1, 1]) {
            let even = body.clone() * square(c.clone());
            (circle.in_tangent(&even, &u, self.context)?.to_expr(), Ratio::Tan, 1)
        } else {
            let below = int(1) - squared.clone();
            let values = [int(2) * u.clone(), int(1) + squared].map(|above| above / below.clone());
            (circle.put(body, values) * int(2) / below, Ratio::Tan, 2)
        };
        let angle = circle.angle.scaled(&Rational::new(1, parts)).to_expr();
        let arc = Expr::call(Function::Inverse(Family::Circular, ratio), u);
        let is_circular = circle.family == Family::Circular && ratio == Ratio::Tan;
        let found = tidy(&self.integrate_changed(&changed)?);
        let found = found.replace(&mut |part| (is_circular && *part == arc).then(|| angle.clone()));
        let back = Expr::call(Function::Trig(circle.family, ratio), angle);
        Some(at(&found, &self.letter, &back) / circle.rate.to_expr())
    }

    fn with_letter(&self, expr: &Expr, inner: &Expr) -> Expr {
        expr.replace(&mut |part| (part == inner).then(|| Expr::variable(&self.letter)))
    }

    /// u = g(x), where the derivative of g is a factor.
    fn by_visible_substitution(&self) -> Option<Expr> {
        inner_functions(&self.integrand, self.variable).into_iter().find_map(|inner| {
            let rate = derivative(&inner, self.variable)?;
            let changed = self.with_letter(&(self.integrand.clone() / rate), &inner);
            Some(at(&self.integrate_changed(&changed)?, &self.letter, &inner))
        })
    }

    /// x = g⁻¹(u), for a root, a power, an exponential or an inverse function g.
    fn by_inverse_substitution(&self) -> Option<Expr> {
        let (x, u) = (Expr::variable(self.variable), Expr::variable(&self.letter));
        let mut inners = Vec::new();
        for part in self.integrand.descendants().filter(|part| part.mentions(self.variable)) {
            match part.node() {
                Node::Root(..) | Node::Call(Function::Ln | Function::Inverse(..), _) => {
                    inners.push(part.clone())
                }
                Node::Power(base, _) if *base.node() == Node::Constant(Constant::E) => {
                    inners.push(part.clone())
                }
                _ => {}
            }
        }
        let degrees = self.terms.atoms().filter(|(atom, _)| **atom == Atom::Plain(x.clone()));
        let degrees =
            degrees.filter_map(|(_, degree)| degree.to_i64()).filter(|degree| *degree > 0);
        let powers: Vec<_> = degrees.take(1).map(|degree| x.clone().pow(int(degree + 1))).collect();
        inners.dedup();
        let roots = |terms: &Terms| terms.atoms().filter(|(_, power)| !power.is_integer()).count();
        let integrand = in_exponentials(&self.integrand);
        inners.into_iter().chain(powers).filter(|inner| !has_unknown(inner)).find_map(|inner| {
            let old = inverse(&inner, self.variable, u.clone())?;
            let changed = at(&self.with_letter(&integrand, &inner), self.variable, &old);
            let changed = self.context.terms(&(changed * derivative(&old, &self.letter)?))?;
            let changed = changed.cancelled(self.context.budget)?;
            let is_simpler = roots(&changed) <= roots(&self.terms);
            let found = is_simpler.then(|| self.integrate_changed(&changed.to_expr()))??;
            Some(at(&found, &self.letter, &inner))
        })
    }

    /// x = r·sin θ, r·sinh θ or r·cosh θ, for the root of a quadratic.
    fn by_trigonometric_substitution(&self) -> Option<Expr> {
        let (context, x) = (self.context, Expr::variable(self.variable));
        let (root, [c, b, a]) =
            self.integrand.descendants().find_map(|part| match part.node() {
                Node::Root(radicand, 2) => {
                    let quadratic = context.terms(radicand)?.polynomial::<3>(self.variable)?;
                    (!quadratic[2].is_zero()).then(|| (part.clone(), quadratic))
                }
                _ => None,
            })?;
        let shift = context.terms(&(b.to_expr() / (int(2) * a.to_expr())))?.to_expr();
        let extreme = context.terms(&(c.to_expr() - a.to_expr() * square(shift.clone())))?;
        let positive_root = |value| {
            let (root, sign) = signed_root(value, context)?;
            Some((context.sign(&root).map_or(abs(root.clone()), |it| int(it) * root), sign))
        };
        let ((steepness, bend), (height, level)) = (positive_root(&a)?, positive_root(&extreme)?);
        let (family, ratio) = match (bend, level) {
            (-1, 1) => (Family::Circular, Ratio::Sin),
            (1, 1) => (Family::Hyperbolic, Ratio::Sin),
            (1, -1) => (Family::Hyperbolic, Ratio::Cos),
            _ => return None,
        };
        let of = |ratio| Expr::call(Function::Trig(family, ratio), Expr::variable(&self.letter));
        let old = height.clone() / steepness.clone() * of(ratio) - shift.clone();
        let new_root = height.clone() * of(ratio.cofunction());
        let radicand = root.children().next()?.clone();
        let changed = self.integrand.replace(&mut |part| match part {
            _ if *part == root => Some(new_root.clone()),
            _ => (*part == radicand).then(|| square(new_root.clone())),
        });
        let changed = at(&changed, self.variable, &old) * derivative(&old, &self.letter)?;
        let mut found = self.integrate_changed(&changed)?;
        let mut values = [steepness * (x + shift) / height.clone(), root / height];
        let angle = Expr::call(Function::Inverse(family, ratio), tidy(&values[0]));
        if ratio == Ratio::Cos {
            values.reverse();
        }
        // The extra term makes θ itself the angle to expand in, where no part of it occurs.
        let marked = found.clone() + int(0) * of(Ratio::Sin);
        if let Some(circle) = Circle::of(&marked, &self.letter, 1, context)
            && circle.angle.to_expr() == Expr::variable(&self.letter)
        {
            found = circle.put(&circle.body, values);
        }
        Some(at(&found, &self.letter, &angle))
    }

    /// Differentiates the factors that pass `test`, and integrates the others.
    fn by_parts(&self, test: impl Fn(&Atom) -> bool) -> Option<Expr> {
        let collected = self.terms.collected(|atom| atom.mentions(self.variable) && test(atom));
        let [(chosen, rest)] = <[_; 1]>::try_from(Vec::from_iter(collected)).ok()?;
        if chosen.is_empty() || !chosen.values().all(|it| it.is_integer() && it.is_positive()) {
            return None;
        }
        let first = Terms::term(chosen, Rational::ONE).to_expr();
        let second = self.integrate(&rest.to_expr(), self.variable)?;
        let remaining =
            self.context.terms(&(derivative(&first, self.variable)? * second.clone()))?;
        let remaining = remaining.cancelled(self.context.budget)?.to_expr();
        Some(first * second - self.integrate(&remaining, self.variable)?)
    }
}

/// Hyperbolic functions by their definitions.
fn in_exponentials(expr: &Expr) -> Expr {
    expr.replace(&mut |part| {
        let Node::Call(Function::Trig(Family::Hyperbolic, ratio), angle) = part.node() else {
            return None;
        };
        let [up, down] = [exp(angle.clone()), exp(-angle.clone())];
        Some(ratio_of(*ratio, (up.clone() - down.clone()) / int(2), (up + down) / int(2)))
    })
}
