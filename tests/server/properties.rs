//! What must hold for any document and any edits, tried on seeded random ones.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::json;

use crate::text::{ENCODINGS, applied, range, stops};
use crate::{Client, FALSE, TRUE};

const FRAGMENTS: &[&str] = &[
    FALSE,
    TRUE,
    FALSE,
    "$",
    "$$",
    "\n",
    "\n\n",
    "\r\n",
    "\r",
    " ",
    "😀",
    "θ",
    "> ",
    "- ",
    "`",
    "```\n",
    "{",
    "}",
    "=",
    "2",
    r"\cos x",
    r"\\ &=",
    "Solve ",
    r"$\cos 0 = 0$",
    "<!-- trigls: ignore -->",
    r"$\def\cos{\sin}$",
];

/// Pairs of equal expressions.
const IDENTITIES: &[[&str; 2]] = &[
    [r"\sin 2x", r"2\sin x\cos x"],
    [r"\frac{\sin 2x}{1 + \cos 2x}", r"\tan x"],
    [r"\cos^4\theta - \sin^4\theta", r"\cos 2\theta"],
    [r"\sin(a + b) + \sin(a - b)", r"2\sin a\cos b"],
    [r"1 - \left(\sin t - \cos t\right)^2", r"\sin 2t"],
    [r"\sqrt{1 - \cos^2 x}", r"\lvert\sin x\rvert"],
    [r"\tg x + \ctg x", r"\frac{2}{\sin 2x}"],
    [r"\cos 75^\circ", r"\frac{\sqrt6 - \sqrt2}{4}"],
    [r"\cosh^2 u + \sinh^2 u", r"\cosh 2u"],
];

/// The name of a file, and its text around the sides `LEFT` and `RIGHT`.
const PLACES: &[[&str; 2]] = &[
    ["md", "😀 So $LEFT = RIGHT$, we see.\n"],
    ["md", "> - Then\n>   $$\n>   LEFT = RIGHT.\n>   $$\n> - And on.\n"],
    ["md", "| a | b |\n|---|---|\n| $LEFT=RIGHT$ | c |\n"],
    ["md", "$$\n\\begin{aligned}\n  LEFT &= RIGHT \\\\\n  &= LEFT\n\\end{aligned}\n$$\n"],
    ["md", "```math\nLEFT = RIGHT = LEFT\n```\n"],
    ["tex", "\\begin{align}\n  LEFT &= RIGHT = LEFT \\label{a} % why\n\\end{align}\n"],
    ["tex", "\\begin{eqnarray*}\nLEFT &=& RIGHT,\n\\end{eqnarray*}\n"],
    ["tex", "\\[ \\boxed{LEFT \\equiv RIGHT} \\]\n"],
    ["tex", "\\begin{align*}\nLEFT &= RIGHT & RIGHT &= LEFT\n\\end{align*}\n"],
];

fn runner(cases: u32) -> TestRunner {
    let rng_seed = RngSeed::Fixed(2006);
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

fn fragments(count: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    vec(select(FRAGMENTS), count).prop_map(|fragments| fragments.concat())
}

impl Client {
    fn open_new(&mut self, extension: &str, text: &str) -> String {
        self.last_id += 1;
        let uri = format!("untitled:{}.{extension}", self.last_id);
        self.open(&uri, text);
        uri
    }
}

#[test]
fn edits_one_by_one_give_the_diagnostics_of_a_fresh_open() {
    for encoding in ENCODINGS {
        // A second server has none of the first one's cache of this document.
        let clients = RefCell::new([Client::start_in(encoding), Client::start_in(encoding)]);
        let edits = vec((any::<Index>(), 0..6_usize, fragments(0..3), any::<bool>()), 1..12);
        let cases = (select(&["md", "tex"][..]), fragments(0..20), edits);
        let outcome = runner(60).run(&cases, |(extension, mut text, edits)| {
            let [client, fresh] = &mut *clients.borrow_mut();
            let uri = client.open_new(extension, &text);
            let (mut version, mut changes) = (1, Vec::new());
            for (count, (start, length, inserted, is_batched)) in edits.iter().enumerate() {
                let stops = stops(&text);
                let start = start.index(stops.len());
                let span = stops[start]..stops[(start + length).min(stops.len() - 1)];
                changes
                    .push(json!({"range": range(&text, span.clone(), encoding), "text": inserted}));
                text.replace_range(span, inserted);
                if *is_batched && count + 1 < edits.len() {
                    continue;
                }
                version += 1;
                client.change(&uri, version, std::mem::take(&mut changes).into());
            }
            let other = fresh.open_new(extension, &text);
            prop_assert_eq!(client.diagnostics(&uri, version), fresh.diagnostics(&other, 1));
            client.close(&uri);
            fresh.close(&other);
            Ok(())
        });
        outcome.unwrap();
    }
}

#[test]
fn every_offered_edit_leaves_the_document_readable_and_true() {
    let client = RefCell::new(Client::start_in("utf-8"));
    // An edit may work out the last function of a formula, which must then keep its tick.
    client.borrow_mut().configure(json!({"scope": "all"}));
    let selection = (any::<Index>(), prop_oneof![Just(0), 0..30_usize]);
    let cases = (select(PLACES), select(IDENTITIES), select(&["\n", "\r\n"][..]), selection);
    let tried = RefCell::new(0);
    let outcome =
        runner(150).run(&cases, |([extension, place], [left, right], ending, (start, length))| {
            let client = &mut *client.borrow_mut();
            let text = place.replace("LEFT", left).replace("RIGHT", right).replace('\n', ending);
            let uri = client.open_new(extension, &text);
            let ticks = client.ticks(&uri).len();
            prop_assert!(ticks > 0);

            let start = text.find(left).unwrap() + start.index(left.len() + right.len());
            let span =
                start..(start + length).min(text.rfind(right).unwrap() + right.len()).max(start);
            for action in client.actions(&uri, range(&text, span, "utf-8")) {
                let edited = applied(&text, &action, &uri, "utf-8");
                let other = client.open_new(extension, &edited);
                prop_assert!(client.diagnostics(&other, 1).is_empty(), "{edited}");
                // A step that could not be read or proved would have no tick.
                let new_steps = edited.matches('=').count() + edited.matches(r"\equiv").count()
                    - (text.matches('=').count() + text.matches(r"\equiv").count());
                prop_assert_eq!(client.ticks(&other).len(), ticks + new_steps, "{}", edited);
                prop_assert_eq!(
                    edited.matches('|').count(),
                    text.matches('|').count(),
                    "{}",
                    edited
                );
                prop_assert_eq!(edited.matches(ending).count(), edited.matches('\n').count());
                prop_assert!(
                    !text.starts_with('>') || edited.lines().all(|line| line.starts_with('>'))
                );
                client.close(&other);
                *tried.borrow_mut() += 1;
            }
            client.close(&uri);
            Ok(())
        });
    outcome.unwrap();
    assert!(tried.into_inner() > 200);
}
