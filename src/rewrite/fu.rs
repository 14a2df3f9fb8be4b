//! The method of Fu, Zhong and Zeng, "Automated and readable simplification of trigonometric
//! expressions" (2006): combination rules, and rule lists in three stages.

use super::chain::FormChain;
use super::context::{Change, Rewrite, RuleContext};
use super::form::{Form, has};
use super::rules::multiples::Basis;
use super::rules::{
    addition, angles, brackets, fractions, multiples, pairing, pairs, products, ratios, tangents,
    values,
};
use crate::expr::Ratio;

/// The paper's `c`: how much a rule of the second stage may lengthen an expression.
const GROWTH_LIMIT: u32 = 3;

enum Plan {
    /// Each rule, for as long as one fits.
    Rules(&'static [Rewrite]),
    Sequence(&'static [Plan]),
    /// The first of the shortest outcomes.
    Shortest(&'static [Plan]),
    /// In sequence, refusing any that lengthens the expression by more than a limit.
    Stage(u32, &'static [Plan]),
}

use Plan::{Rules, Sequence, Shortest, Stage};

const KEEP: Plan = Rules(&[]);
const ALGEBRA: Plan = Rules(&[brackets::expand]);
const REMOVE_SECANTS: Plan = Rules(&[ratios::remove_secants]);
const REMOVE_TANGENTS: Plan = Rules(&[ratios::to_sines_and_cosines]);
const RELATED_ANGLES: Plan = Rules(&[angles::reduce, values::special, angles::to_least_phase]);
const SPECIAL_VALUES: Plan = Rules(&[values::special]);
const SINE_SQUARES: Plan = Rules(&[ratios::replace_sine_squares, brackets::expand]);
const COSINE_SQUARES: Plan = Rules(&[ratios::replace_cosine_squares, brackets::expand]);
const LOWER_COSINES: Plan = Rules(&[lower_cosine_squares, brackets::expand]);
const PRODUCT_TO_SUM: Plan = Rules(&[
    angles::reduce,
    values::special,
    brackets::expand,
    products::first_two_to_sums,
    angles::to_least_phase,
]);
const SUM_TO_PRODUCT: Plan = Rules(&[pairs::sums_to_products, angles::reduce, values::special]);
const ANGLE_SUMS: Plan = Rules(&[addition::expand_sines]);
const JOIN_ANGLES: Plan = Rules(&[join_angles, shift_phases]);
const DOUBLE_ANGLES: Plan = Rules(&[halve_angles, brackets::expand]);
const JOIN_DOUBLE_ANGLES: Plan = Rules(&[join_double_angles, multiples::double_products]);
const TANGENT_SUMS: Plan = Rules(&[addition::expand_tangents]);
const JOIN_TANGENTS: Plan = Rules(&[tangents::quotients]);
const TANGENT_PRODUCTS: Plan = Rules(&[tangents::products]);
const TANGENT_PRODUCTS_REVERSED: Plan = Rules(&[join_tangent_sums]);
const JOIN_RATIOS: Plan = Rules(&[ratios::to_fewest_ratios]);

/// CTR1.
const BETTER_SQUARES: Plan = Shortest(&[KEEP, SINE_SQUARES, COSINE_SQUARES]);

/// CTR2.
const BETTER_DOUBLE_ANGLES: Plan = Sequence(&[DOUBLE_ANGLES, BETTER_SQUARES]);

/// CTR3.
const PRODUCTS_AND_ANGLES: Plan =
    Shortest(&[KEEP, Sequence(&[PRODUCT_TO_SUM, JOIN_ANGLES]), PRODUCT_TO_SUM]);

/// CTR4.
const AUXILIARY_ANGLE: Plan = Shortest(&[KEEP, Sequence(&[SPECIAL_VALUES, JOIN_ANGLES])]);

/// RL1, and the reverse rules for what it leaves longer.
const FOR_TANGENTS: Plan = Shortest(&[
    KEEP,
    Sequence(&[
        SPECIAL_VALUES,
        RELATED_ANGLES,
        TANGENT_SUMS,
        SPECIAL_VALUES,
        TANGENT_PRODUCTS,
        RELATED_ANGLES,
        ALGEBRA,
    ]),
    Sequence(&[JOIN_TANGENTS, TANGENT_PRODUCTS_REVERSED, RELATED_ANGLES, ALGEBRA]),
]);

/// RL2.
const FOR_SINES: Plan = Sequence(&[
    Sequence(&[
        SPECIAL_VALUES,
        RELATED_ANGLES,
        ANGLE_SUMS,
        SPECIAL_VALUES,
        RELATED_ANGLES,
        DOUBLE_ANGLES,
    ]),
    Stage(GROWTH_LIMIT, &[SINE_SQUARES, LOWER_COSINES, DOUBLE_ANGLES, SPECIAL_VALUES]),
    Stage(
        0,
        &[
            PRODUCTS_AND_ANGLES,
            ALGEBRA,
            BETTER_SQUARES,
            SUM_TO_PRODUCT,
            Shortest(&[KEEP, BETTER_DOUBLE_ANGLES]),
            SPECIAL_VALUES,
            SUM_TO_PRODUCT,
            ALGEBRA,
            SUM_TO_PRODUCT,
            AUXILIARY_ANGLE,
        ],
    ),
]);

const METHOD: Plan = Shortest(&[
    KEEP,
    Sequence(&[
        REMOVE_SECANTS,
        FOR_TANGENTS,
        Shortest(&[KEEP, Sequence(&[REMOVE_TANGENTS, FOR_SINES])]),
        Shortest(&[KEEP, Rules(&[fractions::split_fractions, brackets::expand])]),
        Shortest(&[KEEP, JOIN_DOUBLE_ANGLES]),
        Rules(&[angles::reduce, values::special]),
        Shortest(&[KEEP, JOIN_RATIOS]),
    ]),
]);

pub fn simplify(chain: &mut FormChain, context: &RuleContext<'_>) {
    if chain.end().has(has::TRIG) {
        chain.append(METHOD.run(chain.end(), context));
        chain.cut_detours();
    }
}

/// The paper's L, the number of monomials. Ties go to fewer functions, and then to size.
fn length(form: &Form) -> (u32, u32, u32) {
    (form.monomials(), form.calls(), form.size())
}

impl Plan {
    fn run(&self, form: &Form, context: &RuleContext<'_>) -> FormChain {
        let mut chain = FormChain::new(form);
        match self {
            Rules(rewrites) => chain.exhaust(rewrites, context),
            Sequence(plans) => {
                plans.iter().for_each(|it| chain.append(it.run(chain.end(), context)))
            }
            Shortest(plans) => {
                let outcomes = plans.iter().map(|plan| plan.run(form, context));
                return outcomes.min_by_key(|outcome| length(outcome.end())).unwrap_or(chain);
            }
            Stage(growth, plans) => {
                for plan in *plans {
                    let next = plan.run(chain.end(), context);
                    if !next.links.is_empty()
                        && length(next.end()).0 <= length(&next.start).0 + growth
                    {
                        chain.append(next);
                    }
                }
            }
        }
        chain
    }
}

fn lower_cosine_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    products::lower(form, context, |call, exponent| call.ratio == Ratio::Cos && exponent == 2)
}

fn halve_angles(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    multiples::halve(form, context, Basis::Both)
}

fn join_angles(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    pairing::everywhere(form, context, pairs::angle_sum)
}

fn join_double_angles(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    pairing::everywhere(form, context, pairs::multiple_angle)
}

fn join_tangent_sums(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    pairing::everywhere(form, context, tangents::helpful_sum)
}

fn shift_phases(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    pairing::everywhere(form, context, pairs::phase_shift)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::elaborate::parse_expression;

    fn check(plan: &Plan, input: &str, expected: &str) {
        let [input, expected] = [input, expected].map(|it| parse_expression(it).unwrap());
        let budget = Budget::default();
        let context = RuleContext::new(&[&input], &[], &budget);
        let chain = plan.run(&Form::from(&input).tidy(), &context);
        assert!(*chain.end() == Form::from(&expected).tidy(), "{:?}", context.write(chain.end()));
    }

    #[test]
    fn each_combination_rule_gives_the_papers_example() {
        check(
            &BETTER_SQUARES,
            r"\sin^4 a - \cos^2 b + \sin^2 b + 2\cos^2 a",
            r"2 - 2\cos^2 b + \cos^4 a",
        );
        check(&BETTER_DOUBLE_ANGLES, r"\frac12 - \frac12\cos 2b", r"\sin^2 b");
        check(
            &PRODUCTS_AND_ANGLES,
            r"\sin(a)(\cos b - \sin b) + \cos(a)(\sin b + \cos b)",
            r"\sqrt2\sin(a + b + \frac{\pi}{4})",
        );
        check(
            &AUXILIARY_ANGLE,
            r"\frac{\sqrt3}{2}\cos a + \frac12\sin a",
            r"\cos(a - \frac{\pi}{6})",
        );
    }

    #[test]
    fn the_method_gives_the_papers_answers() {
        check(&METHOD, r"1 - \frac14\sin^2 2x - \sin^2 y - \cos^4 x", r"\sin(x + y)\sin(x - y)");
        check(
            &METHOD,
            r"\cos\frac{\pi}{9}\cos\frac{2\pi}{9}\cos\frac{3\pi}{9}\cos\frac{4\pi}{9}",
            r"\frac{1}{16}",
        );
        check(
            &METHOD,
            r"\tan\frac{7\pi}{18} + \tan\frac{5\pi}{18} - \sqrt3\tan\frac{5\pi}{18}\tan\frac{7\pi}{18}",
            r"-\sqrt3",
        );
    }
}
