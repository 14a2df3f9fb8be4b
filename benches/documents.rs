//! Times a cold check of generated documents, each at two sizes a factor of ten apart, and of
//! single formulas that run into a limit.

use divan::{AllocProfiler, Bencher};
use trigls::Language;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const SIZES: [usize; 2] = [1_000, 10_000];

fn main() {
    divan::main();
}

fn time(bencher: Bencher, language: Language, text: String) {
    bencher.bench(|| trigls::check(&text, language));
}

/// A different formula for each `n`, so that no cache helps; one in fifty is false.
fn identity(n: usize, separator: &str) -> String {
    let factor = if n.is_multiple_of(50) { 3 } else { 2 };
    format!(r"\sin {}x {separator} {factor}\sin {n}x \cos {n}x", 2 * n)
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn paragraphs(bencher: Bencher, count: usize) {
    let text = repeated(count, |n| format!("It follows that ${}$ here.\n\n", identity(n, "=")));
    time(bencher, Language::Markdown, text);
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn one_line(bencher: Bencher, count: usize) {
    time(bencher, Language::Markdown, repeated(count, |n| format!("${}$ and ", identity(n, "="))));
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn one_align(bencher: Bencher, count: usize) {
    let rows = repeated(count, |n| format!("{} \\\\\n", identity(n, "&=")));
    time(bencher, Language::Latex, format!("\\begin{{align}}\n{rows}\\end{{align}}\n"));
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn unclosed_dollars(bencher: Bencher, count: usize) {
    time(bencher, Language::Markdown, r"$\sin x = 1 ".repeat(count));
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn unclosed_braces(bencher: Bencher, count: usize) {
    time(bencher, Language::Latex, r"$\frac{\sin{x = 1$ ".repeat(count));
}

#[divan::bench(sample_count = 3, args = [
    r"\def\a{\a\a} $\sin x = \a$",
    r"$\sin(9^{9^{9^9}}) = 0$",
    r"$\cos\frac{\pi}{1000003} = 1$",
    r"$(\sin x + \cos x)^{9998} = (1 + \sin 2x)^{4999}$",
])]
fn at_a_limit(bencher: Bencher, text: &str) {
    time(bencher, Language::Latex, text.into());
}

#[divan::bench(sample_count = 3)]
fn nested_brackets(bencher: Bencher) {
    let [open, close] = ["(", ")"].map(|bracket| bracket.repeat(50_000));
    time(bencher, Language::Latex, format!(r"$\sin{open}x{close} = 0$"));
}
