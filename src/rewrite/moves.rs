//! The moves of the search: a rule, and the rules that naturally follow it.

use super::context::{Change, Rewrite, RuleContext};
use super::form::Form;
use super::form::has::{self, Features};
use super::options::Transform;
use super::rules::pairing::Join;
use super::rules::{
    addition, angles, binomials, brackets, exponentials, factoring, fractions, given, halves,
    inverses, multiples, pairing, pairs, polynomials, products, radicals, ratios, tangents,
    triangle, triples, values,
};

pub struct Move {
    /// `None` for a move that is always allowed.
    pub transform: Option<Transform>,
    /// The move is tried on forms with any of these features; on all forms, if there are none.
    pub needs: Features,
    pub application: Application,
    /// Tried in turn on the outcome, however large it is.
    pub follow_ups: &'static [Rewrite],
}

pub enum Application {
    Everywhere(Rewrite),
    Each(fn(&Form, &RuleContext<'_>, &mut Vec<Change>)),
    Pairs(&'static [Join]),
}

impl Move {
    pub fn apply(&self, form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
        let is_allowed = self.transform.is_none_or(|it| context.transforms.contains(it));
        match self.application {
            _ if !is_allowed || (self.needs != 0 && !form.has(self.needs)) => {}
            Application::Everywhere(rewrite) => changes.extend(rewrite(form, context)),
            Application::Each(alternatives) => alternatives(form, context, changes),
            Application::Pairs(joins) => pairing::each(form, context, joins, changes),
        }
    }
}

/// The rules that work out values and reduce angles. They are wanted in every shape of result.
pub const EVALUATING: &[Rewrite] = &[
    values::special,
    angles::reduce,
    inverses::special,
    inverses::compose,
    exponentials::imaginary_angles,
    inverses::principal_value,
    exponentials::undo,
    radicals::roots_of_powers,
    radicals::remove_bars,
];

/// The rules that a reader uses as soon as they make a formula shorter.
pub const SHORTENING: &[Rewrite] = &[
    values::special,
    angles::reduce,
    given::to_fewer_letters,
    pairs::join_squares,
    factoring::factor_to_cancel,
    fractions::clear_inner_fractions,
    polynomials::cancel,
    pairs::join_angles,
    binomials::difference_of_squares,
    pairs::whole_sums_to_products,
    multiples::double_products,
    products::to_squares,
    ratios::to_fewest_ratios,
    fractions::split_fractions,
];

const VALUES: &[Rewrite] = &[angles::reduce, values::special];
const EXPAND: &[Rewrite] = &[brackets::expand];
const FACTORED: &[Rewrite] = &[
    angles::reduce,
    values::special,
    radicals::roots_of_powers,
    radicals::remove_bars,
    factoring::factor_to_cancel,
];
const VALUES_AND_EXPAND: &[Rewrite] =
    &[angles::reduce, values::special, brackets::expand, factoring::factor_to_cancel];
const OF_MULTIPLES: &[Rewrite] = &[
    inverses::compose,
    angles::reduce,
    values::special,
    brackets::expand,
    factoring::factor_to_cancel,
];
const TOGETHER: &[Rewrite] = &[
    brackets::expand_to_cancel,
    fractions::clear_inner_fractions,
    fractions::together,
    binomials::difference_of_squares,
    brackets::expand,
    pairs::collapse_squares,
];
const VALUES_TOGETHER: &[Rewrite] = &[
    angles::reduce,
    values::special,
    fractions::together,
    binomials::difference_of_squares,
    brackets::expand,
];
const MORE_PRODUCTS: &[Rewrite] = &[
    angles::reduce,
    values::special,
    brackets::expand,
    factoring::factor_to_cancel,
    given::align_angles,
    products::pairs_to_sums,
    brackets::expand,
];
const HALVED: &[Rewrite] = &[
    radicals::roots_of_powers,
    radicals::remove_bars,
    multiples::to_present_halves,
    factoring::factor_to_cancel,
    polynomials::cancel,
];
const SQUARES: &[Rewrite] = &[
    binomials::factor_squares,
    pairs::collapse_squares,
    pairs::complete_squares,
    pairs::collapse_squares,
    pairs::join_angles,
];
const THREE_TERMS: &[Rewrite] = &[
    brackets::expand,
    triangle::join_first_two,
    given::to_fewer_letters,
    triangle::share_factor,
    factoring::common_function,
    given::align_angles,
    pairs::sums_to_products,
    given::to_fewer_letters,
    multiples::to_present_halves,
];
const RADICALS: &[Rewrite] = &[
    values::special,
    values::known,
    brackets::expand,
    fractions::rationalise,
    fractions::rationalise,
    brackets::expand,
];
const ROOTS: &[Rewrite] = &[radicals::roots_of_powers, radicals::remove_bars];

macro_rules! moves {
    ($($transform:ident, $needs:expr, $application:ident($rule:expr), $follow_ups:expr;)*) => {
        &[$(Move {
            transform: moves!(@ $transform),
            needs: $needs,
            application: Application::$application($rule),
            follow_ups: $follow_ups,
        }),*]
    };
    (@ Always) => { None };
    (@ $transform:ident) => { Some(Transform::$transform) };
}

/// The moves that usually make a formula shorter.
pub const COMMON_MOVES: &[Move] = moves! {
    Always, has::TRIG, Everywhere(values::special), &[];
    Always, has::TRIG, Everywhere(angles::reduce), &[values::special];
    Always, has::TRIG, Everywhere(angles::absorb_minus), &[];
    Always, has::VARIABLE, Everywhere(given::use_short_equation), VALUES;
    Always, has::TRIG, Everywhere(given::to_fewer_letters), &[factoring::common_factor, given::align_angles];
    Always, has::TRIG, Everywhere(given::align_angles), &[];
    Always, has::GROUP, Everywhere(brackets::change_signs), &[];

    Pythagoras, has::TRIG, Pairs(&[pairs::pythagoras, pairs::complete_square, pairs::complete_cube, pairs::fourth_powers]), &[pairs::collapse_squares];
    Pythagoras, has::OTHER_RATIO, Everywhere(ratios::one_as_squares), &[polynomials::cancel];
    TrigReduce, has::SINE_OR_COSINE, Pairs(&[pairs::multiple_angle, pairs::angle_sum]), VALUES;
    TrigReduce, has::SINE_OR_COSINE, Everywhere(multiples::double_products), VALUES;
    TrigReduce, has::OTHER_RATIO, Everywhere(tangents::quotients), VALUES;
    HalfAngles, has::DENOMINATOR, Everywhere(halves::half_angle_quotients), &[];
    HalfAngles, has::SINE_OR_COSINE, Pairs(&[pairs::half_angle, pairs::perfect_square]), HALVED;
    TrigFactor, has::SINE_OR_COSINE, Pairs(&[pairs::sum_to_product]), FACTORED;
    PhaseShifts, has::SINE_OR_COSINE, Pairs(&[pairs::phase_shift]), VALUES;
    Ratios, has::TRIG, Everywhere(ratios::to_fewest_ratios), &[];
    Ratios, has::OTHER_RATIO, Everywhere(ratios::to_sines_and_cosines), TOGETHER;
    Pythagoras, has::TRIG, Each(ratios::replace_each_square), &[polynomials::cancel, brackets::expand];
    TrigExpand, has::TRIG, Each(multiples::expand_each), OF_MULTIPLES;
    TrigExpand, has::SINE_OR_COSINE, Everywhere(addition::expand_sines), VALUES_AND_EXPAND;
    TrigExpand, has::OTHER_RATIO, Everywhere(addition::expand_tangents), VALUES_TOGETHER;
    TrigExpand, has::INVERSE, Everywhere(addition::expand_inverses), &[inverses::compose, radicals::roots_of_powers];
    TrigReduce, has::SINE_OR_COSINE, Everywhere(multiples::morrie), VALUES;

    Expand, has::GROUP, Everywhere(binomials::difference_of_squares), &[];
    Expand, has::GROUP, Everywhere(brackets::expand), &[pairs::collapse_squares];
    Expand, has::GROUP, Everywhere(brackets::expand_denominators), &[];
    Expand, has::GROUP, Everywhere(fractions::split_fractions), &[ratios::to_fewest_ratios];
    Together, has::DENOMINATOR, Everywhere(fractions::clear_inner_fractions), TOGETHER;
    Together, has::DENOMINATOR, Everywhere(fractions::together), TOGETHER;
    Cancel, has::DENOMINATOR, Everywhere(polynomials::cancel), &[];
    Collect, 0, Each(factoring::collect), &[];
    Factor, has::TRIG, Everywhere(binomials::factor_squares), SQUARES;

    Radicals, has::RADICAL, Everywhere(radicals::roots_of_powers), ROOTS;
    Radicals, has::RADICAL, Everywhere(radicals::remove_bars), &[];
    Radicals, has::RADICAL, Everywhere(radicals::denest), ROOTS;
    Radicals, has::RADICAL, Everywhere(radicals::join_roots), EXPAND;
    Radicals, has::RADICAL, Everywhere(radicals::split_roots), &[];
    Radicals, has::RADICAL, Everywhere(radicals::cancel_roots), &[];
    Radicals, has::RADICAL, Everywhere(radicals::join_bars), &[];
    Radicals, has::RADICAL, Everywhere(radicals::split_bars), &[];

    Exponentials, has::HYPERBOLIC, Pairs(&[pairs::exponential]), &[];
    Exponentials, has::EXP, Each(exponentials::exponentials_to_hyperbolic), &[];
    Exponentials, has::HYPERBOLIC, Everywhere(exponentials::hyperbolic_among_exponentials), &[exponentials::undo, brackets::expand];
    Exponentials, has::IMAGINARY, Everywhere(exponentials::euler), VALUES_AND_EXPAND;
    Exponentials, has::IMAGINARY, Everywhere(exponentials::to_polar), &[];
    Exponentials, has::IMAGINARY, Everywhere(exponentials::imaginary_angles), &[];
    Logarithms, has::POWER, Everywhere(exponentials::split_powers), &[];
    Logarithms, has::POWER, Everywhere(exponentials::invert_bases), &[];
    Logarithms, has::LOGARITHM, Everywhere(exponentials::undo), &[];
    Logarithms, has::LOGARITHM, Everywhere(exponentials::change_base), &[];
    Logarithms, has::LOGARITHM, Everywhere(exponentials::join_logarithms), &[];
    Logarithms, has::LOGARITHM, Everywhere(exponentials::split_logarithms), &[exponentials::undo];
    Logarithms, has::POWER, Everywhere(exponentials::join_powers), &[];

    Inverses, has::INVERSE, Everywhere(inverses::special), &[];
    Inverses, has::INVERSE, Everywhere(inverses::compose), &[fractions::together, radicals::roots_of_powers, radicals::remove_bars];
    Inverses, has::INVERSE, Everywhere(inverses::principal_value), ROOTS;
    Inverses, has::INVERSE, Everywhere(halves::half_of_inverse), &[inverses::compose];
    Inverses, has::INVERSE, Everywhere(inverses::parity), &[];
    Inverses, has::INVERSE, Everywhere(inverses::of_reciprocal), &[];
    Inverses, has::INVERSE, Everywhere(inverses::add_arctangents), &[inverses::special];
};

/// The moves that take longer to try, or are seldom the next step.
pub const FURTHER_MOVES: &[Move] = moves! {
    Always, has::PI, Everywhere(angles::to_least_phase), &[];
    Always, has::PI, Everywhere(angles::to_cosines), &[];
    Pythagoras, has::TRIG, Everywhere(given::to_given_function), &[given::use_equation];
    Always, has::TRIG, Each(given::to_other_letters), &[addition::expand_sines, addition::expand_tangents, brackets::expand];
    Always, has::GROUP, Everywhere(brackets::turn_squares), &[];
    Radicals, has::PI, Everywhere(values::known), EXPAND;
    HalfAngles, has::PI, Everywhere(halves::half_of_constant), RADICALS;
    HalfAngles, has::GROUP, Everywhere(pairs::open_perfect_squares), &[];
    TrigFactor, has::SINE_OR_COSINE, Everywhere(triangle::join_first_two), THREE_TERMS;
    TrigFactor, has::SINE_OR_COSINE, Pairs(&[pairs::squares_to_product]), FACTORED;
    TrigReduce, has::OTHER_RATIO, Pairs(&[tangents::double_cotangent]), VALUES;
    TrigExpand, has::OTHER_RATIO, Everywhere(tangents::halve_cotangents), &[tangents::halve_cotangents, tangents::halve_cotangents];
    HalfAngles, has::DENOMINATOR, Everywhere(halves::shifted_half_angle_quotients), &[];
    TrigFactor, has::OTHER_RATIO, Pairs(&[tangents::helpful_sum]), VALUES_AND_EXPAND;
    Fu, has::OTHER_RATIO, Everywhere(tangents::products), &[];
    Ratios, has::OTHER_RATIO, Everywhere(ratios::cotangents_to_tangents), TOGETHER;
    Ratios, has::DENOMINATOR, Each(ratios::divide_through), &[];
    TrigExpand, has::SINE_OR_COSINE, Everywhere(multiples::to_present_halves), &[factoring::factor_to_cancel];
    TrigExpand, has::DENOMINATOR, Everywhere(multiples::halve_over_sine), &[multiples::halve_over_sine, multiples::halve_over_sine];
    TrigExpand, has::TRIG, Each(addition::expand_by_neighbours), VALUES_AND_EXPAND;
    TrigReduce, has::SINE_OR_COSINE, Everywhere(products::lower_powers), VALUES_AND_EXPAND;
    TrigReduce, has::DENOMINATOR, Everywhere(products::lower_denominators), &[];
    TrigReduce, has::SINE_OR_COSINE, Each(products::each_to_sum), MORE_PRODUCTS;
    TrigReduce, has::SINE_OR_COSINE, Everywhere(products::pairs_to_sums), VALUES_AND_EXPAND;
    TrigReduce, has::SINE_OR_COSINE, Everywhere(products::lower_two_squares), THREE_TERMS;
    TrigReduce, has::DENOMINATOR, Everywhere(products::denominators_to_sums), &[angles::reduce, values::special, fractions::clear_inner_fractions];
    TrigReduce, has::SINE_OR_COSINE, Everywhere(products::to_squares), VALUES_AND_EXPAND;
    TrigReduce, has::PI, Each(triples::join_two), VALUES;
    TrigExpand, has::TRIG, Everywhere(multiples::to_half_tangents), TOGETHER;
    TrigReduce, has::PI, Everywhere(triples::join_three), VALUES;
    Expand, has::GROUP, Each(brackets::expand_each), &[];
    Factor, 0, Everywhere(polynomials::factor), &[radicals::roots_of_powers, radicals::remove_bars, pairs::collapse_squares];
    Factor, has::TRIG, Everywhere(binomials::factor_cubes), SQUARES;
    SquareFree, 0, Everywhere(polynomials::square_free), ROOTS;
    PartialFractions, has::DENOMINATOR, Everywhere(polynomials::partial_fractions), &[];
    Radicals, has::DENOMINATOR, Everywhere(fractions::multiply_by_conjugate), &[pairs::join_squares, brackets::expand];
    Inverses, has::INVERSE, Everywhere(inverses::complement), &[];
    Inverses, has::INVERSE, Everywhere(inverses::to_arctangents), &[];
    Inverses, has::INVERSE, Everywhere(inverses::to_logarithms), &[];
};
