use std::f64::consts::TAU;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::elaborate::{parse_assumptions, parse_expression};
use crate::notation::to_unicode;
use crate::numeric::approximate;

fn sides(question: &str) -> (Expr, Relation, Expr) {
    let relations = [
        (" = ", Relation::Equal),
        (" < ", Relation::Less),
        (" > ", Relation::Greater),
        (r" \le ", Relation::LessOrEqual),
        (r" \ge ", Relation::GreaterOrEqual),
        (r" \ne ", Relation::NotEqual),
    ];
    let (sign, relation) = relations.into_iter().find(|(sign, _)| question.contains(sign)).unwrap();
    let (left, right) = question.split_once(sign).unwrap();
    (parse_expression(left).unwrap(), relation, parse_expression(right).unwrap())
}

/// A question may end in `given` and its assumptions, and then in `for` and its unknown.
fn solved(question: &str) -> Result<Solution, Unsolved> {
    let (question, unknown) = match question.split_once(" for ") {
        Some((question, letter)) => (question, Some(Symbol::new(letter))),
        None => (question, None),
    };
    let (question, assumptions) = match question.split_once(" given ") {
        Some((question, given)) => (question, parse_assumptions(given).unwrap()),
        None => (question, Vec::new()),
    };
    let (left, relation, right) = sides(question);
    solve_for(unknown.as_ref(), &left, relation, &right, &assumptions, &Budget::default())
}

fn answer(question: &str) -> String {
    solved(question)
        .map_or_else(|reason| format!("cannot solve: {reason}"), |it| Render::Unicode.answer(&it))
}

fn check(examples: impl Iterator<Item = (String, String)>) {
    let outcomes: Vec<_> =
        examples.map(|(question, expected)| (answer(&question), expected, question)).collect();
    let wrong: Vec<_> = outcomes.iter().filter(|(found, expected, _)| found != expected).collect();
    assert!(outcomes.len() > 20 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_listed_answers_are_given() {
    let lines = include_str!("answers.txt").lines().filter_map(|line| line.split_once("  =>  "));
    check(lines.map(|(question, answer)| (question.to_owned(), answer.to_owned())));
}

#[test]
fn the_manual_is_true() {
    let manual = include_str!("../../docs/solving.md");
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.strip_suffix(" |"));
    check(rows.filter_map(|row| {
        let (question, rest) = row.split_once("` | ")?;
        Some((question.replace('`', ""), rest.split(" | ").next()?.to_owned()))
    }));
    for session in manual.split("$ trigls solve '").skip(1) {
        let (question, shown) = session.split_once('\'').unwrap();
        let (solution, shown) = (solved(question).unwrap(), shown.split("```").next().unwrap());
        let steps = solution
            .steps
            .iter()
            .flat_map(|step| [Render::Unicode.statement(&step.result), step.rule.to_owned()]);
        let dropped = solution.dropped.iter().map(|dropped| Render::Unicode.dropped(dropped));
        for line in steps.chain(dropped).chain([answer(question)]) {
            assert!(shown.contains(&line), "{question}: {line}");
        }
    }
}

#[test]
fn each_kind_of_equation_gets_its_own_method() {
    for (question, rule) in [
        (r"2\sin^2 x + 3\cos x = 3", "Pythagorean identity"),
        (r"\cos 2x + 3\sin x = 2", "double angle"),
        (r"\sin x + \sqrt3\cos x = 2\sin 3x", "auxiliary angle"),
        (r"\cos x + \cos 2x + \cos 3x = 0", "sum to product"),
        (r"\sin x\sin 7x = \sin 3x\sin 5x", "product to sum"),
        (r"8\cos^3 x - 6\cos x = 1", "power reduction"),
        (r"3\sin^2 x + \sin x\cos x = \cos^2 x", "divide the homogeneous equation by the cosine"),
        (r"\sin 2x + \sin x + \cos x = 1", "substitute for sine plus or minus cosine"),
        (r"2\sin x + \cos x = 1", "tangent half-angle substitution"),
    ] {
        let steps = solved(question).unwrap().steps;
        // Rule names are typeset, and pdfLaTeX stops at most other characters.
        assert!(steps.iter().all(|step| step.rule.is_ascii()), "{question}");
        assert!(steps.iter().any(|step| step.rule == rule), "{question}: {steps:#?}");
    }
}

#[test]
fn the_steps_pass_through_the_line_that_a_textbook_has() {
    for (question, line) in [
        (r"3\sin x + 4\cos x = 5", "5 sin(x + arctan(4/3)) = 5"),
        (r"\sin^4 x + \cos^4 x = \frac58", "cos 4x = −1/2"),
        (r"\cot x + \tan x = 2\csc x", "sin²x + cos²x − 2 cos x = 0"),
        (r"\sin^2 x + \sin^2 2x = \sin^2 3x", "cos 2x + cos 4x − cos 6x − 1 = 0"),
        (r"\cos 2x + 3\sin x = 2", "1 − 2 sin²x + 3 sin x − 2 = 0"),
        (r"\arctan 2x + \arctan 3x = \frac\pi4", "(2x + 3x)/(1 − 6x²) = 1"),
        (r"\arcsin(1-x) - 2\arcsin x = \frac\pi2", "1 − x = 1 − 2x²"),
        (r"5\cos x + 2\sin x = 3 given 0 \le x \le 360^\circ", "x ≈ 77.946895° or x ≈ 325.655924°"),
    ] {
        let steps = solved(question).unwrap().steps;
        let lines: Vec<_> = steps.iter().map(|it| Render::Unicode.statement(&it.result)).collect();
        assert!(lines.iter().any(|shown| shown.contains(line)), "{question}: {lines:#?}");
    }
}

#[test]
fn roots_are_listed_for_one_turn() {
    let roots = |question| {
        let listed = |root: &RootValue| {
            format!("{}{}", if root.is_exact { "" } else { "≈" }, to_unicode(&root.expr))
        };
        solved(question)
            .unwrap()
            .roots
            .map(|roots| roots.iter().map(listed).collect::<Vec<_>>().join(", "))
    };
    assert_eq!(roots(r"\sin 2x = \sin x").unwrap(), "0, π/3, π, 5π/3");
    assert_eq!(roots(r"\cos^3 x + \cos x = 1").unwrap(), "≈0.819854, ≈5.463331");
    assert_eq!(roots(r"\sin x^\circ = \frac12").unwrap(), "30, 150");
    assert_eq!(roots(r"\sin x = 2").unwrap(), "");
    assert_eq!(roots(r"|\sin x| = \sin x"), None);
}

fn value(expr: &Expr, x: f64, turns: f64, sign: i64) -> Option<f64> {
    let signed = expr.replace(&mut |part| match part.node() {
        Node::PlusMinus(operand) => Some(operand.clone() * Expr::integer(sign)),
        _ => None,
    });
    approximate(&signed, &[(Symbol::new("x"), x), (Symbol::new("k"), turns)])
}

/// Reads an answer as a person would, counting numbers closer than `slack` as equal.
fn admits(statement: &Proposition, x: f64, slack: f64) -> bool {
    match statement {
        Proposition::Any(parts) => parts.iter().any(|part| admits(part, x, slack)),
        Proposition::All(parts) => parts.iter().all(|part| admits(part, x, slack)),
        Proposition::Rounded(inner) => admits(inner, x, slack),
        Proposition::Chain(_, links) => {
            let members = statement.members();
            let holds = |sign| {
                let at = |turns| {
                    members
                        .iter()
                        .map(|member| value(member, x, turns, sign).unwrap())
                        .collect::<Vec<_>>()
                };
                let (start, next) = (at(0.0), at(1.0));
                let last = members.len() - 1;
                let nearest = ((x - start[last]) / (next[last] - start[last])).round();
                let nearest = if nearest.is_finite() { nearest } else { 0.0 };
                let link_holds = |(pair, (relation, _)): (&[f64], &(Relation, Expr))| {
                    let gap = pair[0] - pair[1];
                    relation.admits(if gap.abs() < slack { 0.0 } else { gap }.total_cmp(&0.0))
                };
                let neighbours: &[f64] = if last == 1 { &[0.0] } else { &[-1.0, 0.0, 1.0] };
                neighbours
                    .iter()
                    .any(|shift| at(nearest + shift).windows(2).zip(links).all(link_holds))
            };
            if links[0].0 == Relation::NotEqual {
                holds(1) && holds(-1)
            } else {
                holds(1) || holds(-1)
            }
        }
    }
}

/// The values that an answer gives for x in a few turns, whatever its conditions say.
fn candidates(answer: &Proposition) -> Vec<f64> {
    let values = answer.members().into_iter().filter(|member| !member.mentions(&Symbol::new("x")));
    let choices = (-6..=6).flat_map(|turns| [(f64::from(turns), 1), (f64::from(turns), -1)]);
    let at =
        |member| choices.clone().filter_map(move |(turns, sign)| value(member, 0.0, turns, sign));
    values.flat_map(at).collect()
}

fn with_values(statement: &Proposition, values: &[(Symbol, Expr)]) -> Proposition {
    let each = |parts: &[Proposition]| parts.iter().map(|part| with_values(part, values)).collect();
    let defined = |member: &Expr| value(&member.substitute(values), 0.1, 0.0, 1).is_some();
    match statement {
        Proposition::Any(parts) => Proposition::Any(each(parts)),
        Proposition::All(parts) => Proposition::All(each(parts)),
        Proposition::Rounded(inner) => with_values(inner, values),
        Proposition::Chain(..) if !statement.members().into_iter().all(defined) => {
            Proposition::Any(Vec::new())
        }
        Proposition::Chain(first, rest) => Proposition::Chain(
            first.substitute(values),
            rest.iter().map(|(relation, member)| (*relation, member.substitute(values))).collect(),
        ),
    }
}

#[test]
fn an_answer_with_parameters_agrees_with_the_answers_for_numbers() {
    let questions = [
        r"a\sin x + b\cos x = c",
        r"a\cos 2x = b\sin x",
        r"\sin^2 x - (a+1)\sin x + a = 0",
        r"\tan x + \cot x = a",
        r"a\tan x = b\sin x",
        r"\sec 2x = a + b",
        r"\cot x = a - 1",
        r"|\cos x| = a",
        r"\sqrt{\sin x} = b",
        r"\arccos x = c",
        r"\cosh x = a",
        r"2^{\sin x} = a",
        r"\sin(x + a) = \sin x",
        r"(a - b)\cos x = a^2 - b^2",
    ];
    for question in questions {
        let general = solved(&format!("{question} for x")).unwrap();
        let (left, relation, right) = sides(question);
        let mut compared = 0;
        for numbers in [[2, 1, -1], [-1, 3, 2], [6, -1, 5], [1, 2, 0], [0, 0, 3], [-5, -6, 8]] {
            let halves = numbers.map(|halves| Expr::rational(&Rational::new(halves, 2)));
            let values: Vec<_> = ["a", "b", "c"].map(Symbol::new).into_iter().zip(halves).collect();
            if !admits(
                &with_values(&Proposition::conditions(&general.provisos), &values),
                0.0,
                1e-9,
            ) {
                continue;
            }
            let [left, right] = [&left, &right].map(|side| side.substitute(&values));
            let special = solve(&left, relation, &right, &[], &Budget::default()).unwrap().answer;
            let general = with_values(&general.answer, &values);
            for x in [candidates(&general), candidates(&special)].concat() {
                let verdicts = [&general, &special].map(|answer| admits(answer, x, 1e-6));
                assert_eq!(verdicts[0], verdicts[1], "{question} for {numbers:?} at {x}");
                compared += 1;
            }
        }
        assert!(compared > 0, "{question}");
    }
}

fn any_term() -> impl Strategy<Value = String> {
    let functions = [r"\sin", r"\cos", r"\sin", r"\cos", r"\sin^2", r"\cos^2", r"\tan", r"\cot"];
    let angles = ["x", "x", "x", "2x", "2x", "3x", "x/2", r"\pi/2 - x", r"2x - \pi/3"];
    let wave = (select(functions.to_vec()), select(angles.to_vec()))
        .prop_map(|(function, angle)| format!("{function}({angle})"));
    prop_oneof![
        6 => (select(vec!["", "", "", "2", "3", r"\sqrt{3}"]), wave.clone()).prop_map(|(factor, wave)| format!("{factor}{wave}")),
        2 => (wave.clone(), wave.clone()).prop_map(|(first, second)| first + &second),
        3 => select(vec!["0", "1", "1", "2", r"\frac12"]).prop_map(str::to_owned),
        1 => wave.prop_map(|wave| format!("|{wave}|")),
    ]
}

fn any_side() -> impl Strategy<Value = String> {
    let sum = || {
        (any_term(), select(vec!["+", "-"]), any_term())
            .prop_map(|(a, sign, b)| format!("{a} {sign} {b}"))
    };
    prop_oneof![4 => any_term(), 4 => sum(), 1 => sum().prop_map(|sum| format!(r"\sqrt{{{sum}}}"))]
}

/// A term that is no rational function of sines and cosines.
fn any_foreign_term() -> impl Strategy<Value = &'static str> {
    select(vec![
        "x",
        "x^3",
        r"x\sin x",
        "e^x",
        r"\ln x",
        r"\arctan x",
        r"\sinh x",
        r"\sqrt[3]{\sin x}",
        r"2^{\cos x}",
        r"\sin(\cos x)",
    ])
}

/// The difference of the sides at many points of two turns, none of them a special angle.
fn scan(question: &str, count: usize) -> Vec<(f64, Option<f64>)> {
    let (left, _, right) = sides(question);
    let difference = left - right;
    let points = (0..count).map(|index| (index as f64 + 0.371_93) / count as f64 * 2.0 * TAU - TAU);
    points.map(|x| (x, approximate(&difference, &[(Symbol::new("x"), x)]))).collect()
}

fn solved_if_posed(question: &str) -> Result<Solution, TestCaseError> {
    solved(question).map_err(|reason| match reason {
        Unsolved::NoUnknown | Unsolved::TooLarge => TestCaseError::reject(reason.to_string()),
        _ => TestCaseError::fail(reason.to_string()),
    })
}

fn compare_roots_with_scan(question: &str, solution: &Solution) -> Result<(), TestCaseError> {
    let (left, _, right) = sides(question);
    let difference = left - right;
    let at = |x| approximate(&difference, &[(Symbol::new("x"), x)]);
    for root in solution.roots.iter().flatten() {
        let x = approximate(&root.expr, &[]).unwrap();
        let nearby = [x, x - 1e-9, x + 1e-9, x - 1e-6, x + 1e-6].into_iter().filter_map(at);
        prop_assert!(
            nearby.map(f64::abs).reduce(f64::min).is_none_or(|gap| gap < 1e-2),
            "{x} is no root"
        );
        prop_assert!(admits(&solution.answer, x, 1e-5), "{x} is not in the answer");
    }
    for pair in scan(question, 1500).windows(2) {
        let [(mut low, Some(before)), (mut high, Some(after))] = *pair else { continue };
        if before * after > -1e-24 {
            continue;
        }
        for _ in 0..40 {
            let middle = f64::midpoint(low, high);
            *if at(middle).is_some_and(|value| value * before > 0.0) {
                &mut low
            } else {
                &mut high
            } = middle;
        }
        let mut dropped =
            solution.dropped.iter().filter(|it| matches!(it.objection, Objection::Undefined(_)));
        let is_known =
            admits(&solution.answer, low, 1e-4) || dropped.any(|it| admits(&it.points, low, 1e-4));
        let is_pole = |part: &Expr| {
            approximate(part, &[(Symbol::new("x"), low)]).is_none_or(|value| value.abs() > 1e3)
        };
        prop_assert!(is_known || difference.descendants().any(is_pole), "{low} is missing");
    }
    Ok(())
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_global_rejects: 16,
        max_shrink_iters: 0,
        cases: 24,
        ..Config::default()
    })]

    #[test]
    fn the_roots_of_an_equation_are_those_of_a_scan(left in any_side(), right in any_term()) {
        let question = format!("{left} = {right}");
        let solution = solved_if_posed(&question)?;
        compare_roots_with_scan(&question, &solution)?;
    }

    #[test]
    fn an_equation_outside_the_class_is_refused_or_solved_rightly(
        left in prop_oneof![any_side(), any_foreign_term().prop_map(str::to_owned)],
        foreign in any_foreign_term(),
    ) {
        let question = format!("{left} + {foreign} = 1");
        if let Ok(solution) = solved(&question) {
            compare_roots_with_scan(&question, &solution)?;
        }
    }

    #[test]
    fn an_inequality_holds_where_a_scan_says(
        left in any_side(),
        sign in select(vec!["<", ">", r"\le", r"\ge", r"\ne"]),
        right in any_term(),
    ) {
        let question = format!("{left} {sign} {right}");
        let (solution, relation) = (solved_if_posed(&question)?, sides(&question).1);
        for (x, difference) in scan(&question, 150) {
            if difference.is_none_or(|difference| difference.abs() > 1e-5) {
                let holds = difference.is_some_and(|difference| relation.admits(difference.total_cmp(&0.0)));
                prop_assert_eq!(admits(&solution.answer, x, 0.0), holds, "at {}", x);
            }
        }
    }
}
