//! The strategy that always ends: sines and cosines, one fraction, and a normal form above the bar.

use super::{TRANSCENDENTAL, meet};
use crate::expr::{Assumption, Expr, Ratio, Rational, Relation};
use crate::rewrite::chain::{ChainStep, FormChain};
use crate::rewrite::context::{Rewrite, RuleContext};
use crate::rewrite::form::{Form, Term, has};
use crate::rewrite::moves::EVALUATING;
use crate::rewrite::rules::{
    addition, angles, brackets, exponentials, fractions, given, multiples, products, ratios, values,
};
use crate::rewrite::search::{FormSearch, by_size};
use crate::rewrite::table::Rule;

/// No search is tried between two sums of waves that are larger than this together.
const MAX_SEARCHED_SIZE: u32 = 60;

/// A larger side would grow too much if its angles were written out.
const MAX_EXPANDED_SIZE: u32 = 200;

/// Rounds of search for what is left between two sums of waves.
const PLAIN_ROUNDS: usize = 3;

/// Two chains that are to end in the same form.
#[derive(Clone)]
struct Sides([FormChain; 2]);

impl Sides {
    fn new(from: &Form, to: &Form) -> Self {
        Self([from, to].map(FormChain::new))
    }

    fn ends(&self) -> [Form; 2] {
        [self.0[0].end().clone(), self.0[1].end().clone()]
    }

    fn have(&self, features: has::Features) -> bool {
        self.0.iter().any(|side| side.end().has(features))
    }

    fn agree(&self) -> bool {
        self.0[0].end() == self.0[1].end()
    }

    fn gap(&self) -> Form {
        self.0[0].end() - self.0[1].end()
    }

    fn exhaust(&mut self, rewrites: &[Rewrite], context: &RuleContext<'_>) {
        if !self.agree() {
            self.0.iter_mut().for_each(|side| side.exhaust(rewrites, context));
        }
    }

    fn are_small(&self) -> bool {
        self.0.iter().all(|side| side.end().size() < MAX_EXPANDED_SIZE)
    }

    fn expand_to_unit(&mut self, context: &RuleContext<'_>) {
        let scope = self.ends();
        for side in &mut self.0 {
            side.accept(multiples::expand_to_unit(side.end(), context, &scope), context);
        }
    }

    fn joined_by(self, middle: FormChain) -> FormChain {
        let [from, to] = self.0;
        let mut chain = from.then(middle).then(to.reversed());
        chain.cut_detours();
        chain
    }

    fn joined(self) -> Option<FormChain> {
        let middle = self.agree().then(|| FormChain::new(self.0[0].end()))?;
        Some(self.joined_by(middle))
    }
}

/// In a triangle, both sides as sums of waves, each in the fewest letters. This keeps the symmetry.
pub fn keeping_the_letters(from: &Form, to: &Form, context: &RuleContext<'_>) -> Option<FormChain> {
    let mut sides = Sides::new(from, to);
    let is_polynomial = !sides.have(has::DENOMINATOR | has::OTHER_RATIO | TRANSCENDENTAL);
    (is_polynomial && sides.are_small() && given::relates_angles(context)).then_some(())?;
    let rules: &[Rewrite] = &[
        brackets::expand,
        given::to_fewer_letters,
        products::lower_powers,
        products::pairs_to_sums,
        multiples::double_products,
        values::special,
        angles::reduce,
    ];
    sides.exhaust(rules, context);
    sides.joined()
}

pub fn join(from: &Form, to: &Form, context: &RuleContext<'_>) -> Option<FormChain> {
    let mut sides = Sides::new(from, to);
    sides.exhaust(&[given::use_equation], context);
    sides.exhaust(
        &[EVALUATING, &[exponentials::euler, exponentials::change_base]].concat(),
        context,
    );
    let has_angle_with = |sides: &Sides, features| {
        sides.ends().iter().any(|end| end.angles().iter().any(|call| call.angle.has(features)))
    };
    if has_angle_with(&sides, has::INVERSE) {
        let rules: &[Rewrite] =
            &[addition::expand_sines, addition::expand_tangents, multiples::expand];
        sides.exhaust(&[EVALUATING, rules].concat(), context);
    }
    if sides.have(has::EXP) || has_angle_with(&sides, has::LOGARITHM) {
        sides.exhaust(&[exponentials::hyperbolic_to_exponentials, exponentials::undo], context);
    }
    let in_tangents = sides.have(has::OTHER_RATIO).then(|| {
        join_fractions(sides.clone(), by_algebra, context)
            .or_else(|| by_tangents(sides.clone(), context))
    });
    sides.exhaust(&[ratios::to_sines_and_cosines], context);
    let in_sines = join_fractions(sides, by_normal_forms, context);
    in_tangents.flatten().into_iter().chain(in_sines).min_by_key(FormChain::cost)
}

/// An identity in tangents alone is plain algebra in the tangents of single angles.
fn by_tangents(mut sides: Sides, context: &RuleContext<'_>) -> Option<FormChain> {
    (!sides.have(has::SINE_OR_COSINE) && sides.have(has::VARIABLE) && sides.are_small())
        .then_some(())?;
    sides.exhaust(
        &[
            ratios::cotangents_to_tangents,
            values::special,
            angles::reduce,
            addition::expand_tangents,
        ],
        context,
    );
    sides.expand_to_unit(context);
    join_fractions(sides, by_algebra, context)
}

/// `a/b` to `c/d` through `ad/bd` and `cb/bd`.
fn join_fractions(
    mut sides: Sides,
    join_numerators: fn(Sides, &RuleContext<'_>) -> Option<FormChain>,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    sides.exhaust(&[fractions::clear_inner_fractions, fractions::together], context);
    if sides.agree() {
        return sides.joined();
    }
    let [start, end] = sides.ends();
    let [(above, below), (other_above, other_below)] = [&start, &end].map(split_fraction);
    let (widening, other_widening) = split_fraction(&(other_below / &below));
    let denominator = below * &widening;
    let inner = join_numerators(
        Sides::new(&(above * &widening), &(other_above * &other_widening)),
        context,
    )?;
    if denominator.is_number(1) {
        return Some(sides.joined_by(inner));
    }
    let over = |numerator: &Form| {
        Form::untidy(vec![Term::new(
            Rational::ONE,
            [numerator.bracketed(1), denominator.bracketed(-1)],
        )])
    };
    let mut middle = FormChain::new(&start);
    if !widening.is_number(1) && !start.is_zero() {
        middle.links.push(ChainStep::new(Rule::Widen, over(&inner.start)));
    }
    middle
        .links
        .extend(inner.links.into_iter().map(|it| ChainStep { result: over(&it.result), ..it }));
    match middle.links.last_mut() {
        Some(last) if other_widening.is_number(1) || end.is_zero() => last.result = end,
        _ => middle.links.push(ChainStep { is_backward: true, ..ChainStep::new(Rule::Widen, end) }),
    }
    Some(sides.joined_by(middle))
}

fn split_fraction(form: &Form) -> (Form, Form) {
    let Some(term) = form.as_term() else { return (form.clone(), 1.into()) };
    let (below, above) = term.split(|factor| factor.exponent < 0);
    (above.into(), below.reciprocal().into())
}

fn by_algebra(mut sides: Sides, context: &RuleContext<'_>) -> Option<FormChain> {
    sides.exhaust(&[brackets::expand], context);
    sides.joined()
}

fn by_normal_forms(mut sides: Sides, context: &RuleContext<'_>) -> Option<FormChain> {
    sides.exhaust(&[brackets::expand], context);
    if sides.agree() {
        return sides.joined();
    }
    let share = context.budget.remaining() / 4;
    let by_powers = context.with_share(share, |context| as_powers(sides.clone(), context));
    let at_once = as_waves(sides.clone(), products::to_sums, context);
    let repeats =
        |chain: &FormChain| chain.links.iter().any(|it| it.rule == Rule::RepeatedProducts);
    let by_steps = (at_once.as_ref().is_some_and(repeats) && sides.are_small())
        .then(|| as_waves(sides, products::to_sums_by_steps, context));
    [by_powers, at_once, by_steps.flatten()].into_iter().flatten().min_by_key(FormChain::cost)
}

/// Single angles, and no square of a sine or else none of a cosine.
fn as_powers(mut sides: Sides, context: &RuleContext<'_>) -> Option<FormChain> {
    let is_fit = |end: &Form| end.angles().iter().all(|it| it.angle.as_multiple_of_pi().is_none());
    (sides.are_small() && sides.ends().iter().all(is_fit)).then_some(())?;
    sides.exhaust(&[values::special, angles::reduce, addition::expand_sines], context);
    sides.expand_to_unit(context);
    sides.exhaust(&[brackets::expand], context);
    let ways = [ratios::replace_sine_squares, ratios::replace_cosine_squares].map(|rewrite| {
        let mut sides = sides.clone();
        sides.exhaust(&[rewrite, brackets::expand], context);
        sides.joined()
    });
    ways.into_iter().flatten().min_by_key(FormChain::cost)
}

/// A sum of sines and cosines, with no products.
fn as_waves(mut sides: Sides, to_sums: Rewrite, context: &RuleContext<'_>) -> Option<FormChain> {
    sides.exhaust(&[brackets::expand, angles::reduce, values::special, to_sums], context);
    let mut plain = sides.clone();
    plain.exhaust(&[angles::to_least_phase], context);
    plain.exhaust(
        &[addition::expand_phases, values::special, angles::reduce, brackets::expand],
        context,
    );
    if plain.agree() {
        return plain.joined();
    }
    let [from, to] = plain.ends();
    let searched =
        (from.size() + to.size() < MAX_SEARCHED_SIZE && plain.have(has::PI)).then(|| {
            let (mut forward, mut backward) =
                (FormSearch::new(&from, &by_size), FormSearch::new(&to, &by_size));
            Some(plain.joined_by(meet(&mut forward, &mut backward, PLAIN_ROUNDS, 0, context)?))
        });
    searched.flatten().into_iter().chain(by_polygons(sides, context)).min_by_key(FormChain::cost)
}

/// A rational combination of roots of unity that is 0 is a combination of regular polygons
/// (Rédei, de Bruijn and Schoenberg), so that is what is left to use.
fn by_polygons(mut sides: Sides, context: &RuleContext<'_>) -> Option<FormChain> {
    (sides.have(has::TRIG) && !sides.gap().has(TRANSCENDENTAL)).then_some(())?;
    if sides.gap().has(has::SURD) {
        sides.exhaust(&[values::roots_as_special_values, values::roots_as_gauss_sums], context);
        sides.exhaust(&[brackets::expand, products::to_sums], context);
    }
    sides.exhaust(&[angles::reduce, angles::to_cosines], context);
    let gap = sides.gap();
    if gap.is_zero() {
        return sides.joined();
    }
    let is_plain = gap.angles().iter().all(|call| !call.angle.has(has::TRIG));
    let is_linear =
        is_plain && gap.has(has::PI) && !gap.has(has::SURD | has::GROUP | has::OTHER_RATIO);
    (is_linear && products::to_sums(&gap, context).is_none() && context.proves(&gap, &0.into()))
        .then_some(())?;
    let [from, to] = sides.ends();
    let mut link = ChainStep::new(Rule::Polygon, to);
    let polygon = polygon_of(&gap)
        .or_else(|| (gap.terms().len() <= 8 && !link.result.is_zero()).then_some(gap));
    link.because.extend(polygon.map(|sum| {
        let sum = sum.scaled(&sum.content().reciprocal()).plus_first();
        Assumption::Compare(context.write(&sum), Relation::Equal, Expr::integer(0))
    }));
    Some(sides.joined_by(FormChain { start: from, links: vec![link] }))
}

/// `1 + 2 cos(2π/p) + 2 cos(4π/p) + ...`, where all the angles are multiples of π/p for a small prime.
fn polygon_of(gap: &Form) -> Option<Form> {
    let calls = gap.angles();
    let mut denominators =
        calls.iter().map(|it| it.angle.as_multiple_of_pi()?.denominator().to_i64());
    let prime = denominators.next()?.filter(|first| [5, 7, 11, 13].contains(first))?;
    let cosine = |k: i64| 2 * calls[0].at(Ratio::Cos, &Form::pi(Rational::new(2 * k, prime)));
    denominators.all(|it| it == Some(prime)).then(|| 1 + Form::total((1..=prime / 2).map(cosine)))
}
