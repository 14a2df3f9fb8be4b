//! Whole derivations, to be read as a teacher would.

use super::{Command, prove, run, simplify, written};
use crate::rewrite::{self, Method, SimplifyOptions};

fn page(command: Command, cases: &[&str]) -> String {
    cases.iter().map(|case| written(&run(command, case))).collect::<Vec<_>>().join("\n")
}

fn proofs(cases: &[&str]) -> String {
    cases.iter().map(|case| written(&prove(case))).collect::<Vec<_>>().join("\n")
}

#[test]
fn textbook_proofs() {
    let derivations = proofs(&[
        r"\frac{\sin 2x}{1 + \cos 2x} = \tan x",
        r"\tan x + \cot x = \sec x\csc x",
        r"\sec^2 x + \csc^2 x = \sec^2 x\csc^2 x",
        r"\frac{1 - \sin x}{\cos x} = \frac{\cos x}{1 + \sin x}",
        r"\cos^4 x - \sin^4 x = \cos 2x",
        r"\frac{\sin 3x}{\sin x} - \frac{\cos 3x}{\cos x} = 2",
        r"\frac{\sin a + \sin b}{\cos a + \cos b} = \tan\frac{a + b}{2}",
        r"\sin(a + b)\sin(a - b) = \sin^2 a - \sin^2 b",
        r"\frac{2\tan x}{1 + \tan^2 x} = \sin 2x",
        r"\tan A + \tan B + \tan C = \tan A\tan B\tan C if A + B + C = \pi",
        r"\sin 3x = 3\sin x - 4\sin^3 x",
        r"\tan 2x = \frac{2\tan x}{1 - \tan^2 x}",
        r"\frac{1 - \tan^2 x}{1 + \tan^2 x} = \cos 2x",
        r"\frac{\sin x}{1 - \cos x} = \csc x + \cot x",
        r"\cosh^2 x + \sinh^2 x = \cosh 2x",
        r"\frac{\cos^2 x}{1 + \sin x} = 1 - \sin x",
        r"\frac{\cos x}{1 - \tan x} + \frac{\sin x}{1 - \cot x} = \sin x + \cos x",
        r"\frac{\cos x}{1 - \sin x} = \tan(45^\circ + \frac{x}{2})",
        r"\frac{\sin x + \sin 3x + \sin 5x + \sin 7x}{\cos x + \cos 3x + \cos 5x + \cos 7x} = \tan 4x",
        r"\sin^8 x - \cos^8 x = (\sin^2 x - \cos^2 x)(1 - 2\sin^2 x\cos^2 x)",
        r"\sin 2A + \sin 2B + \sin 2C = 4\sin A\sin B\sin C if A + B + C = \pi",
        r"\sin(\arccos x) = \sqrt{1 - x^2}",
        r"\arcsin(-x) = -\arcsin x",
    ]);
    insta::assert_snapshot!(derivations);
}

#[test]
fn standard_formulas() {
    let derivations = proofs(&[
        r"\sin 5x = 16\sin^5 x - 20\sin^3 x + 5\sin x",
        r"\tan 4x = \frac{4\tan x - 4\tan^3 x}{1 - 6\tan^2 x + \tan^4 x}",
        r"\sin^2 x = \frac{1 - \cos 2x}{2}",
        r"\sin^4 x = \frac{3 - 4\cos 2x + \cos 4x}{8}",
        r"\cos^3 x = \frac{\cos 3x + 3\cos x}{4}",
        r"\sin x = -\sin(x + \pi)",
        r"\tan(\pi - x) = -\tan x",
        r"\cot\frac{x}{2} - \tan\frac{x}{2} = 2\cot x",
        r"\sin 54^\circ = \frac{\sqrt5 + 1}{4}",
        r"\sin 36^\circ = \frac{\sqrt{10 - 2\sqrt5}}{4}",
        r"\tan 22.5^\circ = \sqrt2 - 1",
        r"\tan(\arcsin x) = \frac{x}{\sqrt{1 - x^2}}",
    ]);
    insta::assert_snapshot!(derivations);
}

#[test]
fn the_routes_of_the_books() {
    let derivations = proofs(&[
        r"\frac{\sin 2A + \sin 2B + \sin 2C}{\sin A + \sin B + \sin C} = 8\sin\frac A2\sin\frac B2\sin\frac C2 if A + B + C = \pi",
        r"\sin(B + 2C) + \sin(C + 2A) + \sin(A + 2B) = 4\sin\frac{B - C}{2}\sin\frac{C - A}{2}\sin\frac{A - B}{2} if A + B + C = \pi",
        r"\frac{1 - \cos a + \cos b - \cos(a + b)}{1 + \cos a - \cos b - \cos(a + b)} = \tan\frac a2\cot\frac b2",
        r"\tan x + 2\tan 2x + 4\cot 4x = \cot x",
        r"\sin^6 x + \cos^6 x = 1 - 3\sin^2 x\cos^2 x",
        r"\cos^4 x - \sin^4 x + 1 = 2\cos^2 x",
        r"\frac{\csc x}{\tan x + \cot x} = \cos x",
        r"\sin^2 24^\circ - \sin^2 6^\circ = \frac{\sqrt5 - 1}{8}",
        r"\cot 37.5^\circ = 2 + \sqrt6 - \sqrt2 - \sqrt3",
        r"\frac{\cos 10^\circ - \sin 10^\circ}{\cos 10^\circ + \sin 10^\circ} = \tan 35^\circ",
        r"\frac{1 + \sec x}{\sec x} = \frac{\sin^2 x}{1 - \cos x}",
        r"\frac{\cos^2 x}{\sin^2 x} + \frac{\sin^2 x}{\sin^2 x} = \frac{1}{\sin^2 x}",
        r"\frac{\sin 8x}{\sin 2x} = 4\cos 2x\cos 4x",
        r"\sin 3A\sin^3(B - C) + \sin 3B\sin^3(C - A) + \sin 3C\sin^3(A - B) = 0 if A + B + C = \pi",
        r"\sin^3 A\cos(B - C) + \sin^3 B\cos(C - A) + \sin^3 C\cos(A - B) = 3\sin A\sin B\sin C if A + B + C = \pi",
        r"\cos(A + B + C) = -1 if A + B + C = \pi",
        r"\sec x - \sin x\tan x = \cos x",
        r"\sin(-\frac{\pi}{4}) = -\frac{\sqrt2}{2}",
        r"\frac{1 + \tanh x}{1 - \tanh x} = e^{2x}",
        r"2\arctan\frac12 + \arctan\frac17 = \arctan\frac{31}{17}",
        r"\arccos\frac45 + \arccos\frac{12}{13} = \arccos\frac{33}{65}",
        r"\arccos(\cos\frac{4\pi}{3}) = \frac{2\pi}{3}",
    ]);
    insta::assert_snapshot!(derivations);
}

#[test]
fn proofs_of_constants() {
    let derivations = proofs(&[
        r"\cos 20^\circ\cos 40^\circ\cos 80^\circ = \frac{1}{8}",
        r"\sin 75^\circ = \frac{\sqrt{6} + \sqrt{2}}{4}",
        r"\frac{1}{\sin 10^\circ} - \frac{\sqrt{3}}{\cos 10^\circ} = 4",
        r"\cos\frac{\pi}{7} - \cos\frac{2\pi}{7} + \cos\frac{3\pi}{7} = \frac{1}{2}",
        r"4\arctan\frac{1}{5} - \arctan\frac{1}{239} = \frac{\pi}{4}",
    ]);
    insta::assert_snapshot!(derivations);
}

#[test]
fn proofs_that_use_a_fact() {
    let derivations = proofs(&[
        r"\sqrt{1 - \cos^2 x} = \sin x if 0 < x < \pi",
        r"\arcsin(\sin x) = \pi - x if \frac{\pi}{2} < x < \frac{3\pi}{2}",
        r"\arctan x + \arctan\frac{1}{x} = \frac{\pi}{2} if x > 0",
        r"\sin(x + n\pi) = (-1)^n\sin x if n \in \mathbb{Z}",
        r"\cot x = \frac12 if \tan x = 2",
        r"\cos 2x = \frac{7}{25} if \sin x = \frac35",
        r"\tan x = -\frac34 if \sin x = \frac35, \frac{\pi}{2} < x < \pi",
        r"\sin 2x = -\frac34 if \sin x + \cos x = \frac12",
        r"\ln(\sec x + \tan x) = -\ln(\sec x - \tan x)",
        r"\sqrt{2 + \sqrt{2}} = 2\cos\frac{\pi}{8}",
    ]);
    insta::assert_snapshot!(derivations);
}

#[test]
fn simplifications() {
    let derivations = page(
        simplify,
        &[
            r"(\sin x + \cos x)^2 - 1",
            r"\frac{\sin 2x}{\sin x}",
            r"\frac{1}{1 - \sin x} + \frac{1}{1 + \sin x}",
            r"\frac{\sin(\pi - x)\cos(-x)}{\cos(\frac{\pi}{2} + x)}",
            r"\sin^4 x - \cos^4 x",
            r"(\csc x - \sin x)\sin x",
            r"\cos(2\arcsin\frac13)",
            r"\frac{x^2 - 1}{x - 1}",
            r"\sqrt{3 + 2\sqrt{2}}",
            r"\frac{e^x - e^{-x}}{e^x + e^{-x}}",
        ],
    );
    insta::assert_snapshot!(derivations);
}

#[test]
fn the_examples_of_fu_zhong_and_zeng() {
    let fu: Command = |expr, assumptions, budget| {
        let options = SimplifyOptions { method: Method::Fu, ..SimplifyOptions::default() };
        rewrite::simplify(expr, assumptions, &options, budget)
    };
    let derivations = page(
        fu,
        &[
            r"1 - \frac14\sin^2 2x - \sin^2 y - \cos^4 x",
            r"\cos\frac{\pi}{9}\cos\frac{2\pi}{9}\cos\frac{3\pi}{9}\cos\frac{4\pi}{9}",
            r"\tan\frac{7\pi}{18} + \tan\frac{5\pi}{18} - \sqrt3\tan\frac{5\pi}{18}\tan\frac{7\pi}{18}",
        ],
    );
    insta::assert_snapshot!(derivations);
}

#[test]
fn shapes() {
    let expanded = page(
        rewrite::expand,
        &[r"\cos(x + 30^\circ)", r"\tanh 2t", r"\tan 2x", r"\sin(2\arcsin x)"],
    );
    let factored =
        page(rewrite::factor, &[r"\cos x + \cos 2x + \cos 3x", r"2\sin^2 x - \sin x - 1"]);
    let reduced = page(rewrite::reduce, &[r"\sin^2 x\cos x", r"\tan^2 x"]);
    insta::assert_snapshot!([expanded, factored, reduced].join("\n"));
}
