use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::markup::{escaped, fenced};
use super::*;
use crate::analysis::cursor::marked::{inquire, transcript};

fn hovers(texts: &[&str]) -> String {
    transcript(texts, |cursor| hover(cursor).map(|it| it.to_plain_text()).unwrap_or_default())
}

fn images(marked: &str, theme: Theme) -> Vec<String> {
    let markdown = inquire(marked, hover).flatten().unwrap().to_markdown(Some(theme));
    let images = Parser::new(&markdown).filter_map(|event| match event {
        Event::Start(Tag::Image { dest_url, .. }) => {
            BASE64.decode(dest_url.split_once(',')?.1).ok()
        }
        _ => None,
    });
    images.map(|svg| String::from_utf8(svg).unwrap()).collect()
}

#[test]
fn true_equalities() {
    insta::assert_snapshot!(hovers(&[
        r"$\frac{\sin 2x}{1 + \cos 2x} = ‸\tan x$",
        r"$\cos 2x = \cos^2 x - \sin^2 x = ‸1 - 2\sin^2 x$",
        r"$‸\frac{1}{\sec t - \tan t} - \frac{1}{\cos t} = \frac{1}{\cos t} - \frac{1}{\sec t + \tan t}$",
        r"$‸\frac{\sin 5x + \sin x}{\cos 5x + \cos x} + \sin(x - y) = \tan 3x + \sin x\cos y - \cos x\sin y$",
        r"$‸\int \sin x\cos x\,dx = \frac12\sin^2 x + C$",
        r"$‸\sin x\cos x \le \frac12$",
        r"$‸\sin t + \cos t = \pm\sqrt{1 + \sin 2t}$",
        "Let $f(x) = \\sin^2 x$.\n\nThen $‸f'(x) = \\sin 2x$.",
        r"$\sin x ‸= \sin x$",
        r"$‸\sin 30 = \frac12$",
        r"$‸\sin 1 \approx 0.841$",
        r"$‸(a + b)^2 = a^2 + 2ab + b^2$",
        "<!-- trigls: assume 0 < x < \\pi -->\n$‸\\sqrt{1 - \\cos^2 x} = \\sin x$",
    ]));
}

#[test]
fn the_manual_shows_a_hover_as_it_is() {
    let manual = include_str!("../../../docs/rewriting.md").replace("\r\n", "\n");
    let example = manual.split("```text\n").nth(1).and_then(|it| it.split("```").next()).unwrap();
    assert!(hovers(&[r"$‸\frac{\sin 2x}{1 + \cos 2x} = \tan x$"]).contains(example));
}

#[test]
fn false_equalities() {
    insta::assert_snapshot!(hovers(&[
        r"$\sin 2x = ‸2\sin x$",
        r"$‸\cos 60^\circ = \frac{\sqrt3}{2}$",
        r"$‸\sqrt{1 - \cos^2 x} = \sin x$",
        r"A common mistake is to write $‸\sin(a + b) = \sin a + \sin b$.",
        "<!-- trigls: ignore -->\n$‸\\sin 2x = 2\\sin x$",
        r"$‸(a + b)^2 \equiv a^2 + b^2$",
    ]));
}

#[test]
fn equations_and_inequalities() {
    insta::assert_snapshot!(hovers(&[
        r"$‸\sin x = \frac12$",
        r"Solve $‸\sin 2x = \cos x$.",
        r"$‸\cos x = 2$",
        r"$‸\sin x = \frac{x}{2}$",
        r"$‸2\cos x > 1$",
        r"Solve $2\sin x = 1 \iff ‸\sin x = \frac12$.",
    ]));
}

#[test]
fn expressions() {
    insta::assert_snapshot!(hovers(&[
        r"$‸\frac{\sin 2x}{\sin x}$",
        r"$‸\cos\frac{\pi}{6}$",
        r"$‸\sin 75^\circ$",
        r"$‸\tan\frac{\pi}{12}$",
        r"$‸\sec 15^\circ$",
        r"$‸\cos 22.5^\circ$",
        r"$‸\frac{d}{dx}\sin^2 x$",
        r"$‸\sin x/2$",
        r"$‸\begin{pmatrix}\cos t & -\sin t\\ \sin t & \cos t\end{pmatrix}^2$",
        r"$‸\sin 1$",
        r"$‸\tan 90^\circ$",
        r"$‸y = 2\sin x\cos x$",
    ]));
}

#[test]
fn there_is_no_hover_without_news() {
    for marked in
        ["pro‸se", "$‸x$", "$‸2$", "$‸x = 3$", "$‸x < 1$", r"$‸\sin x$", r"$‸\sin(x$", "`$‸1+1$`"]
    {
        assert!(inquire(marked, hover).flatten().is_none(), "{marked}");
    }
}

#[test]
fn steps_are_typeset_and_a_false_claim_with_a_variable_is_plotted() {
    for (marked, label) in [
        (r"$‸\sin 4x = 2\sin 2x\cos 2x$", Some("double angle")),
        (r"$‸\tan 2x = 2\tan x$", Some("tan 2x")),
        (r"Recall that $‸\cos(a + b) = \cos a\cos b + \sin a\sin b$.", Some("at b = ")),
        (r"$‸\sin^2 y + \cos^2 y + \tan y = 1 + \tan y$", Some("sin²a + cos²a = 1")),
        (r"$‸\cos 60^\circ = \frac{\sqrt3}{2}$", None),
    ] {
        let [light, dark] = [Theme::Light, Theme::Dark].map(|theme| images(marked, theme).pop());
        assert_eq!(light.is_some(), label.is_some(), "{marked}");
        assert!(
            label.is_none_or(|label| light != dark && dark.unwrap().contains(label)),
            "{marked}"
        );
    }
}

#[test]
fn an_image_colours_what_changed() {
    let svg = images(r"$‸\sin^2 y + \cos^2 y + \tan y = 1 + \tan y$", Theme::Dark).concat();
    assert!(svg.contains(Theme::Dark.palette().curves[0]), "{svg}");
}

#[test]
fn the_counterexample_is_left_to_a_warning_in_the_same_box() {
    let hover = inquire(r"$\sin 2x = ‸2\sin x$", hover).flatten().unwrap();
    assert!(hover.to_markdown(None).starts_with("✗ False at x = π/2"));
    assert!(hover.to_markdown(Some(Theme::Dark)).starts_with("✗ False\n"));
}

#[test]
fn steps_too_wide_for_an_image_stay_text() {
    let terms: Vec<_> = (1..30).map(|n| format!(r"\sin {n}x")).collect();
    assert!(
        images(&format!(r"$‸\sin^2 y + \cos^2 y + {}$", terms.join(" + ")), Theme::Dark).is_empty()
    );
}

#[test]
fn text_from_the_document_stays_text() {
    for text in [
        "# *a* _b_ ~~c~~ `d` $e$ x_1 y_{2}",
        "> ![a](b) [c][d] <img src=x> <https://a.b> &amp; \\* [0, 2π)",
        "[a]: b",
    ] {
        let markdown = escaped(text);
        let read = Parser::new_ext(&markdown, Options::all()).map(|event| match event {
            Event::Text(text) => text.into_string(),
            Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => String::new(),
            markup => panic!("{markup:?} in {markdown}"),
        });
        assert_eq!(read.collect::<String>(), text);
    }
    assert_eq!(fenced("```"), "````text\n```\n````");
    assert!(svg::text(0.0, 0.0, "start", "red", "<a>&").contains(">&lt;a&gt;&amp;<"));
}
