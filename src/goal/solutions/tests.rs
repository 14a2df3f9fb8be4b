use super::*;
use crate::elaborate::{parse_assumptions, parse_expression};
use crate::notation::to_unicode;

fn line(text: &str) -> Vec<Equation> {
    let equation = |text: &str| {
        <[&str; 2]>::from(text.split_once('=').unwrap()).map(|it| parse_expression(it).unwrap())
    };
    text.split(" or ").map(equation).collect()
}

fn verdict(step: &str) -> String {
    let (step, given) = step.split_once(" given ").unwrap_or((step, ""));
    let given = if given.is_empty() { Vec::new() } else { parse_assumptions(given).unwrap() };
    let arrow = if step.contains('⇔') { Arrow::Equivalent } else { Arrow::Implies };
    let (above, below) = step.split_once(['⇒', '⇔']).unwrap();
    let shown = |verb: &str, witness: Option<StepWitness>| {
        let values: Vec<_> = witness?.point.iter().map(|(_, it)| to_unicode(it)).collect();
        Some(format!("{verb} {}", values.join(" at ")))
    };
    match judge(&line(above), arrow, &line(below), &given, &Budget::default()) {
        StepVerdict::Refuted(Mismatch { lost, spurious, overlap }) => {
            let parts =
                [shown("loses", lost), shown("gains", spurious), Some(format!("{overlap:?}"))];
            parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn a_line_may_be_as_large_as_the_limit() {
    let judged = |terms: usize| {
        let sum = Expr::sum(std::iter::repeat_n(parse_expression("x").unwrap(), terms));
        let line = [[sum, Expr::integer(1)]];
        let size = line[0].iter().map(Expr::size).sum::<usize>();
        (size <= MAX_SIZE, judge(&line, Arrow::Implies, &line, &[], &Budget::default()))
    };
    let first_refused = (1..).find(|terms| !judged(*terms).0).unwrap();
    assert_eq!(judged(first_refused - 1).1, StepVerdict::Proved);
    assert_eq!(judged(first_refused).1, StepVerdict::Unknown);
}

#[test]
fn the_listed_steps_get_their_verdicts() {
    let cases = include_str!("steps.txt").lines().map(|it| it.split_once("  =>  ").unwrap());
    let outcomes = cases.map(|(step, expected)| (step, expected, verdict(step)));
    let wrong: Vec<_> = outcomes.filter(|(_, expected, found)| found != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
