//! Tables of notation. Each line of a table is `input ⟹ expected`.

mod round_trip;

use super::*;
use crate::notation::{Definition, *};

/// Runs `read` on each input, and reports every line that differs.
fn check(table: &str, read: impl Fn(&str) -> String) {
    let mut failures = Vec::new();
    for line in table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (input, expected) = line.split_once(" ⟹ ").unwrap();
        let found = read(&input.trim_end().replace('⏎', "\n"));
        if found != expected {
            failures.push(format!("{input}\n  expected {expected}\n     found {found}"));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn macros_in(source: &str) -> Macros {
    let mut macros = Macros::default();
    Definition::find_all(source).iter().for_each(|(definition, _)| macros.define(definition));
    macros
}

#[test]
fn expressions_have_their_ordinary_readings() {
    check(include_str!("expressions.txt"), |source| {
        let member = read_member(source, &macros_in(source));
        match &member.reading {
            Ok(_) => member.readings().map(to_unicode).collect::<Vec<_>>().join("  or  "),
            Err(fault) => format!("{:?} at `{}`: {fault}", fault.kind, &source[fault.span.clone()]),
        }
    });
}

#[test]
fn blocks_are_cut_into_statements() {
    check(include_str!("blocks.txt"), |source| {
        let block = read_block(source, &macros_in(source));
        let statements = block.statements.iter().map(|statement| describe(statement, source));
        let notes = block.notes.iter().map(|note| format!("“{}”", note.text));
        statements.chain(notes).collect::<Vec<_>>().join("; ")
    });
}

fn describe(statement: &Statement, source: &str) -> String {
    let link = |link: &Link| match link.kind {
        LinkKind::Compare(relation) => relation_to_unicode(relation).to_owned(),
        other => format!("{other:?}"),
    };
    let member = |member: &Member| match &member.reading {
        Ok(_) => member.readings().map(to_unicode).collect::<Vec<_>>().join(" or "),
        Err(_) => format!("?`{}`", &source[member.span.clone()]),
    };
    let mut words = Vec::new();
    words.extend(statement.in_system.then(|| "{".to_owned()));
    if matches!(
        statement.connective,
        Connective::Aside | Connective::Implies | Connective::Equivalent
    ) {
        words.push(format!("{:?}:", statement.connective));
    }
    words.extend(statement.leading.iter().map(link));
    words.push(member(&statement.members[0]));
    words.extend(statement.steps().flat_map(|(_, relation, next)| [link(relation), member(next)]));
    words.extend(statement.trailing.iter().map(link));
    words.join(" ")
}

#[test]
fn a_member_spans_text_that_reads_the_same() {
    check(
        r"
\left(a + b\right)^2 = \textcolor{red}{c}\, . ⟹ \left(a + b\right)^2 | \textcolor{red}{c}
\boxed{\sin x = {\rm cosec}\,y} \label{a} ⟹ \sin x | {\rm cosec}\,y
\def\id#1{#1}\id{a} + b = \underbrace{c}_{d} ⟹ \id{a} + b | \underbrace{c}_{d}
\def\eq#1#2{\boxed{#1 = #2}}\eq{a}{b^{\circ}} ⟹ a | b^{\circ}
a \color{red}{- b} ={}& c \\ & + d ⟹ a \color{red}{- b} | c \\ & + d",
        |source| {
            let macros = macros_in(source);
            let members = read_block(source, &macros).statements.remove(0).members;
            let texts = members.iter().map(|member| {
                assert_eq!(
                    read_member(&source[member.span.clone()], &macros).reading,
                    member.reading
                );
                &source[member.span.clone()]
            });
            texts.collect::<Vec<_>>().join(" | ")
        },
    );
}

#[test]
fn an_outline_marks_what_the_author_typed() {
    check(
        r"
12\sin^2 x_1 - \frac12 ⟹ 12 | \sin | ^2 | 2 | x_1 | - | 1 | 2
\def\h{\frac12}\h\tg\pi \pm y^{n+1} ⟹ \tg | \pm | y | ^{n+1} | n | + | 1",
        |source| {
            let marks = outline(source, &macros_in(source)).unwrap().marks;
            marks.into_iter().map(|mark| &source[mark.span]).collect::<Vec<_>>().join(" | ")
        },
    );
}

#[test]
fn each_part_of_an_outline_reads_as_itself() {
    let source = r"\frac{1 - \cos 2x}{2} + 3\left(a - b\right)^2\sqrt{\sin\frac{\pi}{6}}";
    let Outline { expr, parts, .. } = outline(source, &Macros::default()).unwrap();
    for part in &parts {
        assert_eq!(parse_expression(&source[part.span.clone()]).as_ref(), Ok(&part.expr));
    }
    assert!(expr.descendants().all(|inner| parts.iter().any(|part| part.expr == *inner)));
}

#[test]
fn assumptions_are_read_and_written() {
    check(
        r"
0 < x \le \pi ⟹ 0 < x ≤ π
x > 0, x <= 1 ⟹ 0 < x ≤ 1
m, n \in \mathbb{Z} ⟹ n ∈ ℤ, m ∈ ℤ
n \in \mathbb N^* ⟹ n ∈ ℤ, n > 0
x \in \mathbb{R} ⟹ 
x \in \left[0, \frac\pi2\right) ⟹ 0 ≤ x < π/2
x \in (0,1) \text{ and } y \in [1; +\infty) ⟹ 0 < x < 1, 1 ≤ y
x \in \left]-1, 1\right[, y \in \langle 0; 1) ⟹ −1 < x < 1, 0 ≤ y < 1
a, b > 0 ⟹ b > 0, a > 0
0 < a, b < 1 ⟹ 0 < a, 0 < b < 1, a < 1
A + B + C = \pi ⟹ A + B + C = π
x > ⟹ expected an expression on both sides of this
x < 0 \text{ or } x > 1 ⟹ expected a condition, such as `x > 0` or `n \in \mathbb{Z}`
x \in S ⟹ expected a condition, such as `x > 0` or `n \in \mathbb{Z}`",
        |source| {
            parse_assumptions(source)
                .map_or_else(|fault| fault.message, |facts| assumptions_to_unicode(&facts))
        },
    );
}

#[test]
fn latex_is_standard_by_default() {
    check(
        r"
2*sin(x)*cos(x) ⟹ 2\sin x\cos x
sin(x)^2 + tg(x/2) ⟹ \sin^2 x + \tan\frac{x}{2}
sin(x)*y - 2*(1/2) ⟹ \sin x \cdot y - 2 \cdot \frac{1}{2}
cos(pi/3 - 2 theta) ⟹ \cos\left(\frac{\pi}{3} - 2\theta\right)
(\sin^{-1} u)^2 ⟹ (\arcsin u)^2
arccot(|x|) ± 30° ⟹ \operatorname{arccot}\lvert x\rvert \pm 30^\circ
s \cdot i \cdot n \cdot x ⟹ si nx",
        |source| to_latex(&parse_expression(source).unwrap(), &Style::default()),
    );
}

#[test]
fn latex_follows_the_author() {
    let expr =
        parse_expression(r"\tan^2\theta + \arcsin\frac12 \cdot |\cos(x + 30^\circ)|").unwrap();
    check(
        r"
\tg\theta + \dfrac{1}{|x|} ⟹ \tg^2\theta + \arcsin\dfrac{1}{2} \cdot |\cos(x + 30^\circ)|
\def\th{\theta}\def\D{^\circ}\sin^{-1}\th + 1\D ⟹ \tan^2\th + \sin^{-1}\frac{1}{2} \cdot \lvert\cos(x + 30\D)\rvert
sin^{2}(θ) + 1° ⟹ tan^{2}(θ) + arcsin\left(\frac{1}{2}\right) \cdot \lvert cos(x + 30°)\rvert
\textcolor{red}{\tan}\left(x\right) \left(a\right) ⟹ \tan^2\theta + \arcsin\frac{1}{2} \cdot \left\lvert\cos\left(x + 30^\circ\right)\right\rvert",
        |source| {
            let macros = macros_in(source);
            let written = to_latex(&expr, &Style::learn([source], &macros));
            assert_eq!(read_member(&written, &macros).reading.as_ref(), Ok(&expr));
            written
        },
    );
}

#[test]
fn hostile_input_is_too_large() {
    for source in [
        "(".repeat(50_000),
        format!("{0}x{1}", "(".repeat(200), ")".repeat(200)),
        format!("{0}x{1}", r"\underbrace{".repeat(200), "}".repeat(200)),
        "-".repeat(500) + "x",
        "x/".repeat(500) + "x",
        "x^".repeat(500) + "x",
        r"\sin".repeat(500) + " x",
        r"\operatorname{foo}".repeat(500) + " x",
        "x+".repeat(20_000) + "x",
        "9".repeat(2_000),
        r"\def\a{\a\a}\a".to_owned(),
        r"\def\a#1{#1#1#1#1}\a{\a{\a{\a{\a{\a{\a{\a{\a{\a{\a{\a x}}}}}}}}}}}".to_owned(),
    ] {
        let fault = read_member(&source, &macros_in(&source)).reading.unwrap_err();
        assert_eq!(fault.kind, ErrorKind::TooLarge, "{:.40}", source);
    }
}
