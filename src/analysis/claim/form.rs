//! What the two sides of a step say, wherever it stands.

use std::sync::Arc;

use super::evidence::{Evidence, Evidence::*, Grounds, Veto};
use super::numbers;
use crate::analysis::candidate::{Candidate, StepKey};
use crate::analysis::memo::Query;
use crate::analysis::sample;
use crate::analysis::shape::{self, Shape};
use crate::budget::Budget;
use crate::expr::{Expr, Function, Node, Symbol};
use crate::goal::agree_at_first;

#[derive(Default)]
pub(super) struct Form {
    pub grounds: Grounds,
    pub could_be_mistyped: bool,
    pub holds_if_linear: bool,
    /// These two count only if no small edit mends the step.
    pub excuses: Vec<Evidence>,
    pub may_be_rounded: bool,
}

#[derive(PartialEq, Eq, Hash)]
struct FormOf {
    step: StepKey,
    shape: Shape,
    is_partly_true: bool,
    follows_definition: bool,
}

pub(super) fn of(step: &Candidate) -> Option<Arc<Form>> {
    step.checker.queries.ask(FormOf {
        step: StepKey::of(step.own),
        shape: step.profile.shape,
        is_partly_true: step.profile.is_partly_true,
        follows_definition: step.follows_definition(),
    })
}

impl Query for FormOf {
    type Answer = Form;

    fn answer(&self, _: &Budget) -> Form {
        let mut form = Form::default();
        match self.shape {
            Shape::Definition => form.grounds.veto = Some(Veto::Definition),
            Shape::Constants => {
                form.grounds.add(Constants);
                form.grounds.veto = numbers::excuse(&self.step, self.follows_definition).err();
            }
            Shape::SameVariables => return self.with_variables(SameVariables),
            Shape::OneConstant => return self.with_variables(OneConstant),
            Shape::DifferentVariables => return self.with_variables(DifferentVariables),
        }
        form
    }
}

impl FormOf {
    fn with_variables(&self, shape: Evidence) -> Form {
        let sides = [&self.step.judgement.left, &self.step.judgement.right];
        let either = |test: fn(&Expr) -> bool| sides.into_iter().any(test);
        let mut grounds = Grounds::default();
        grounds.add(shape);
        grounds.add_if(Transcendental, shape == SameVariables && shape::is_transcendental(sides));
        grounds.add_if(NamesPoints, either(shape::names_points));
        grounds.add_if(Antiderivatives, either(shape::adds_constant));
        grounds.add_if(Algebra, !either(Expr::has_trigonometry));
        grounds.add_if(HoldsOnInterval, self.is_partly_true);
        grounds.add_if(StrayCase, !self.is_partly_true && has_stray_case(sides));

        let has_three = sample::variables(sides).len() > 2;
        let excuses = [
            has_three.then_some(ThreeAngles),
            (has_three && sample::agree_for_angle_sum(sides)).then_some(HoldsForAngleSum),
            shape::has_coefficients(sides).then_some(Coefficients),
        ];
        let is_measured = |node: &Node| matches!(node, Node::Decimal { .. } | Node::Degrees(_));
        Form {
            grounds,
            // A variable that occurs once cannot cancel, and one edit removes at most two such.
            could_be_mistyped: self.is_partly_true
                || (shape::occurrences(sides) > 1 && sample::lone_variables(sides).len() <= 2),
            holds_if_linear: shape == SameVariables && holds_if_linear(sides),
            excuses: excuses.into_iter().flatten().collect(),
            may_be_rounded: sides.into_iter().any(|side| side.any(is_measured))
                && numbers::differ_as_rounded(&self.step),
        }
    }
}

/// The commonest misconception: `\sin(a + b) = \sin a + \sin b`, `\cos 2x = 2\cos x`.
fn holds_if_linear(sides: [&Expr; 2]) -> bool {
    let mut as_factor = |part: &Expr| match part.node() {
        Node::Call(function @ Function::Trig(..), angle) => {
            Some(Expr::variable(&Symbol::new(function.name())) * angle.clone())
        }
        _ => None,
    };
    let [left, right] = &sides.map(|side| side.replace(&mut as_factor));
    agree_at_first([left, right], &sample::points([left, right], &[])) == Some(true)
}

/// Whether its only letters are one in two cases, and it would hold somewhere without that.
fn has_stray_case(sides: [&Expr; 2]) -> bool {
    let variables = Vec::from_iter(sample::variables(sides));
    let [one, other] = &variables[..] else { return false };
    let merged = |side: &Expr| side.substitute(&[(one.clone(), Expr::variable(other))]);
    one.as_str().eq_ignore_ascii_case(other.as_str())
        && sample::agree_somewhere(sides.map(merged).each_ref(), &[])
}
