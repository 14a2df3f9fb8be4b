//! Everything that speaks for or against an equality being a claim, with its weight.
//!
//! An equality is a claim if the weights add up to more than zero.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Evidence {
    pub weight: i32,
    /// A clause to follow "because".
    pub reason: &'static str,
}

/// Outweighs all the evidence of ordinary weight.
const DECISIVE: i32 = 100;

macro_rules! evidence {
    ($($name:ident = $weight:expr, $reason:literal;)*) => {
        $(pub(super) const $name: Evidence = Evidence { weight: $weight, reason: $reason };)*
    };
}

evidence! {
    MARKED = 10 * DECISIVE, "a comment marks it as an identity";
    IDENTICAL = 12, "it is written with ≡";

    CONSTANTS = 8, "it has no variable to solve for";
    SAME_VARIABLES = 1, "both sides have the same variables, and nothing marks it as an equation";
    ONE_CONSTANT = -2, "it gives a value, like an equation to solve";
    DIFFERENT_VARIABLES = -3, "its sides have different variables, so it relates them";
    DEFINITION = -DECISIVE, "it gives a name to a value";
    TRANSCENDENTAL = -3, "it sets an angle against a function of it, like an equation";
    NAMES_POINTS = -8, "its letters seem to name the points of a figure";
    ANTIDERIVATIVES = -4, "a constant of integration can take up the difference";
    ALGEBRA = -2, "this step holds no trigonometry, and may use facts from the text";

    NEAR_IDENTITY = 5, "one small edit would make it an identity";
    NEAR_WITH_LETTER = 4, "changing one letter would make it an identity";
    NEAR_WITH_ONE_ANGLE = 3, "it would be an identity if its two angles were one";
    AS_IF_LINEAR = 5, "it treats a function as if it were linear";
    LOOSELY_NEAR = 2, "another function in one place would make it an identity";
    NEAR_TAUTOLOGY = -1, "it sets two like expressions equal, like an equation to solve";
    NEAR_RESTATEMENT = 2, "one small edit would make it repeat the member before";
    STRAY_CASE = 7, "one letter seems to be in the wrong case";
    HOLDS_ON_INTERVAL = 4, "it holds on a whole interval";
    HOLDS_FOR_ANGLE_SUM = -6, "it holds for angles with a fixed sum, such as those of a triangle";
    THREE_ANGLES = -3, "its three angles are probably tied by a condition";
    COEFFICIENTS = -2, "it is near no identity, and relates an angle to other quantities";
    AFTER_CALCULUS = -3, "its chain begins with a limit or the like, which may still apply";
    NOT_NEAR = -2, "it is near no identity, in a text with many equations";
    NO_VALUES = -DECISIVE, "neither side has a value";
    ROUNDED = -DECISIVE, "its sides differ only as rounded numbers would";
    MANY_VALUED = -DECISIVE, "a complex root has several values";
    OTHER_QUADRANT = -DECISIVE, "it picks the angle in another quadrant";
    CHANGES_UNIT = -DECISIVE, "it seems to change the unit";

    TRUE_STEP = 2, "it is a step of a chain whose neighbouring step is true";
    TRUE_IN_BLOCK = 2, "it stands in one block with true identities";
    TRUE_AROUND = 1, "it stands among true identities";
    ACROSS_PROSE = -8, "words part it from the formula that it seems to continue";
    ACROSS_REGIONS = -3, "it is not certain which formula this one continues";
    CUT_SHORT = -DECISIVE, "it seems to go on outside its math region";
    UNDER_PREMISE = -4, "it follows an equation that is taken as given";
    AMONG_EQUATIONS = -2, "it stands among equations";
    IN_RUN_OF_EQUATIONS = -6, "it stands in a run of equations";
    SOLVED = -7, "its solution follows";
    CONSEQUENCE = -9, "it holds at the solutions of an equation nearby";
    TRIED_OUT = -DECISIVE, "the text goes on to show that it fails";

    ASSERTED = 2, "the text offers it as an identity";
    ASSERTED_AFAR = 1, "it stands in a part of the text on identities";
    TO_SOLVE = -8, "the text asks to solve it";
    SOLVING_BY_IDENTITY = -6, "its sentence speaks of solving";
    SOLVING_AFAR = -3, "it stands in a part of the text on solving equations";
    SOUGHT = -3, "the text speaks of an equation or of something to find";
    POSED = -8, "the text takes it as a condition";
    CONDITIONAL = -2, "its sentence makes an assumption";
    OF_FIGURE = -3, "the text speaks of a figure, which may tie its angles";
    FIGURE_AFAR = -1, "the text nearby speaks of a figure, which may tie its angles";
    DOUBTED = -DECISIVE, "the text questions it or calls it wrong";
    CAUTIONED = -5, "its sentence denies something or warns of it";
    OF_PARITY = -8, "the text speaks of even or odd numbers";
    DOUBTED_AFAR = -2, "the text nearby speaks of mistakes";
    IN_SYSTEM = -3, "it is part of a system of equations";
    RANGE_STATED = -DECISIVE, "it holds on an interval, and the text speaks of a range";
}
