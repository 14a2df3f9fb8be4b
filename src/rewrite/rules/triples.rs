//! The product of one function at `a`, `60° - a` and `60° + a`.

use crate::expr::{Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// At most this many factors of a product are looked at.
const MAX_FACTORS: usize = 8;

/// `f(a) f(60° - a) f(60° + a)` as a multiple of `f(3a)`.
pub fn join_three(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::PI, &mut |term| {
        calls(term).filter(|(_, it)| !it.angle.phase().is_zero()).nth(1)?;
        calls(term).find_map(|(_, call)| {
            let (rest, missing) = without_triple(term, call);
            missing.is_empty().then(|| Form::from(rest) * triple(call))
        })
    });
    context.change(Rule::TripleProduct, shown)
}

/// Two of the three tangents of constant angles, as `tan 3a` over the third, in each way.
pub fn join_two(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let Some(term) = form.as_term().filter(|_| !form.has(has::VARIABLE)) else { return };
    for (_, call) in calls(term).filter(|(_, it)| matches!(it.ratio, Ratio::Tan | Ratio::Cot)) {
        let Some(turns) = call.angle.as_multiple_of_pi() else { continue };
        let (third, sixth) = (Rational::new(1, 3), Rational::new(1, 6));
        let least = [turns.clone(), (turns - third).abs()]
            .into_iter()
            .find(|it| it.is_positive() && *it < sixth);
        let Some(angle) = least.map(Form::pi) else { continue };
        let least = Trig { angle: &angle, ..call };
        let (rest, missing) = without_triple(term, least);
        if let [missing] = missing.as_slice() {
            let quotient = triple(least) / missing;
            let shown = Form::untidy(vec![rest.times(&quotient.to_term())]);
            changes.extend(context.change(Rule::TripleProduct, Some(shown)));
        }
    }
}

fn calls(term: &Term) -> impl Iterator<Item = (&Base, Trig<'_>)> {
    let plain = term.factors.iter().filter(|it| it.exponent == 1 && term.factors.len() > 1);
    plain
        .filter_map(|it| Some((&it.base, it.base.trig().filter(|it| it.is_circular())?)))
        .take(MAX_FACTORS)
}

/// The term without the three factors that go with `call`, and those of them that it lacks.
fn without_triple(term: &Term, call: Trig<'_>) -> (Term, Vec<Form>) {
    let sixty = Form::pi(Rational::new(1, 3));
    let (mut rest, mut missing) = (term.clone(), Vec::new());
    for angle in [call.angle.clone(), &sixty - call.angle, &sixty + call.angle] {
        let factor = Trig { angle: &angle, ..call }.with(call.ratio);
        match factor.as_base().filter(|base| rest.exponent_of(base) > 0) {
            Some(base) => rest = rest.without(base, 1),
            None => missing.push(factor),
        }
    }
    (rest, missing)
}

fn triple(call: Trig<'_>) -> Form {
    let scale = match call.ratio {
        Ratio::Sin | Ratio::Cos => Rational::new(1, 4),
        Ratio::Tan | Ratio::Cot => Rational::ONE,
        Ratio::Sec | Ratio::Csc => 4.into(),
    };
    call.at(call.ratio, &call.angle.scaled(&3.into())).scaled(&scale)
}
