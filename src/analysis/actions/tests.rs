use super::*;
use crate::analysis::cursor::marked::{inquire, transcript};

/// Each action's title, and the text that it leaves.
fn offers(operations: &[ActionKind], texts: &[&str]) -> String {
    transcript(texts, |cursor| {
        let offer = |action: &Action| format!("• {}\n{}", action.title, applied(cursor, action));
        actions(cursor, operations).iter().map(offer).collect::<Vec<_>>().join("\n")
    })
}

fn applied(cursor: &CursorContext, action: &Action) -> String {
    let mut text = cursor.text.to_owned();
    action.edits.iter().rev().for_each(|edit| text.replace_range(edit.span.clone(), &edit.text));
    text
}

#[test]
fn whole_menus() {
    insta::assert_snapshot!(offers(
        &ActionKind::ALL,
        &[
            r"$‸\sin^2 x + \cos^2 x$",
            r"$‸\sin 2x$",
            r"$‸\frac{\sin 2x}{\sin x}$",
            r"$‸\frac{1 - \cos^2 x}{\sin x}$",
            r"$‸2\sin x\cos x = \sin 2x$",
            r"Solve $‸\sin 2x = \frac12$.",
            r"$y = ‸\cos(x - \pi)$",
            r"$‸\cos\frac{\pi}{3} =$",
            r"$‸\sin 30 + \cos 60 = 1$",
            r"$‸\sin x/2 + \sin x/2 = \sin x = 2\cdot\sin x/2$",
            r"$‸\frac{d}{dx}\sin^2 x$",
            r"$‸\int \cos 2x\,dx$",
            r"$‸\frac{d}{dx}\tan x = \sec^2 x$",
            r"$‸\sin 75^\circ$",
            r"$«\sin 2x» = \frac12$",
            r"$‸\sin x$",
            r"$‸\sin(2x$",
        ]
    ));
}

#[test]
fn selections() {
    insta::assert_snapshot!(offers(
        &[ActionKind::Expand],
        &[
            r"$«\sin 2x» + \cos 2x$",
            r"$\sin 2x - «\cos 2x»$",
            r"$\sin 2x «+ \cos 2x»$",
            r"$3«\sin 2x»$",
            r"$«\sin 2x»^2 + \sin 2y$",
            r"$1 + «\sin 2x»y$",
            r"«So $\sin 2x < \cos 2x$.»",
        ]
    ));
}

#[test]
fn the_authors_style() {
    insta::assert_snapshot!(offers(
        &[ActionKind::Simplify],
        &[
            r"$\tg y$ and $‸\frac{\sin x}{\cos x}$",
            r"$‸\sin\left(x + 90^\circ\right)$",
            r"$1 \le‸(\sin^2 y + \cos^2 y)x$",
            "%\n\\newcommand{\\w}{\\omega}$‸2\\sin\\w\\cos\\w$",
            "%\n\\[ ‸\\sin^2 x % a remark\n + \\cos^2 x \\]",
            "| a |\n|---|\n| $‸\\sqrt{\\sin^2 x}$ |",
            "<!-- trigls: degrees -->\n$‸\\sin(x + 90)$",
        ]
    ));
}

#[test]
fn proofs_in_every_place() {
    let places = [
        "So $L = R$.",
        "$$\nL = R.\n$$",
        "> $$L = R = R$$",
        "$$L$$\n\n$$= ‸R$$",
        "%\n\\begin{align}\n  L &= R, \\label{a} \\\\\n  y &= 1\n\\end{align}",
        "%\n\\begin{align*}\n  y &= L ‸= R = R\n\\end{align*}",
        "%\n\\begin{align*}\n  L &= R && \\text{as we know}\n\\end{align*}",
        "%\n\\begin{align*}\n  L &= R & y &= 1\n\\end{align*}",
        "%\n\\begin{equation}\\begin{split}\n  L &= R\n\\end{split}\\end{equation}",
        "%\n\\begin{eqnarray*}\n  L &=& R\n\\end{eqnarray*}",
    ];
    let texts = places.map(|place| {
        let left = if place.contains('‸') {
            r"\sec x - \sin x\tan x"
        } else {
            r"‸\sec x - \sin x\tan x"
        };
        place.replace('L', left).replace('R', r"\cos x")
    });
    insta::assert_snapshot!(offers(&[ActionKind::Prove], &texts.each_ref().map(String::as_str)));
}

#[test]
fn a_proof_runs_from_left_to_right_however_it_was_found() {
    for [left, right] in [
        [r"\sinh^2 u - \sinh^2 v", r"\sinh(u + v)\sinh(u - v)"],
        [r"\tan\frac{\pi}{24}", r"\sqrt6 - \sqrt3 + \sqrt2 - 2"],
        [r"\tan\frac{3\pi}{11} + 4\sin\frac{2\pi}{11}", r"\sqrt{11}"],
    ] {
        for (left, right) in [(left, right), (right, left)] {
            let offer = offers(&[ActionKind::Prove], &[&format!("$‸{left} = {right}$")]);
            assert!(offer.contains(&format!(r"\begin{{aligned}} {left} &= ")), "{offer}");
        }
    }
}

#[test]
fn solutions() {
    insta::assert_snapshot!(offers(
        &[ActionKind::Solve],
        &[
            r"$‸\cos x = \frac12$",
            r"$‸\sin x > 0$",
            r"$‸\sin x = 2$",
            r"Solve $‸\tan x = 1$ for $0 \le x < 2\pi$.",
            r"$‸\sin x = 0 \iff x = k\pi$",
            r"$‸\sin x = \frac{x}{2}$",
            r"$‸x = \sin 1$",
        ]
    ));
}

#[test]
fn an_edit_that_changes_the_meaning_is_refused() {
    let marked = r"$‸\sin 2x < 1$";
    for (span, text, is_sound) in [
        (1..8, r"2\sin x\cos x", true),
        (8..8, r" = 2\sin x\cos x", true),
        (1..8, r"2\sin x", false),
        (8..8, r" = 2\sin x", false),
        (1..8, r"2\sin x\cos{x", false),
        (9..10, ">", false),
        (8..12, "", false),
    ] {
        let edits = [Edit { span, text: text.to_owned() }];
        let verdict = inquire(marked, |it| read_back::ReadBack::new(it).keeps_meaning(&edits, &[]));
        assert_eq!(verdict, Some(is_sound), "{text}");
    }
}
