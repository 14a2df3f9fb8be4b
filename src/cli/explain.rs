//! What each code means, for `trigls explain` and for the rules of a SARIF log.

use crate::settings::Code;

const SILENCING: &str =
    "To silence one formula, put a comment that says `trigls: ignore` before it:

    <!-- trigls: ignore -->     in Markdown, a notebook or PreTeXt
    % trigls: ignore            in LaTeX
    .. trigls: ignore           in reStructuredText, for the next paragraph";

/// Why the code is given, and what to do about it.
pub fn details(code: Code) -> &'static str {
    match code {
        Code::FalseIdentity => {
            "The text offers an equality as true for all values, and at the point that the\n\
             message gives, its sides differ. If it holds on a range only, state that range."
        }
        Code::FalseStep => {
            "Two neighbouring members of a chain differ at the point that the message gives.\n\
             Each step is judged by itself, so the slip lies between these two."
        }
        Code::WrongValue => {
            "Both sides are numbers, and they differ. A decimal may be rounded or cut short,\n\
             and an angle may be in degrees: neither accounts for the difference."
        }
        Code::PartlyTrue => {
            "The equality holds where the message says, and fails elsewhere. State the range\n\
             in the text, or in a comment such as `trigls: assume x > 0`."
        }
        Code::Unverified => {
            "The text calls this an identity. No counterexample was found, but no proof\n\
             either. Its sides agree as closely as they were computed."
        }
        Code::TooLarge => {
            "The message names the limit. The rest of the document is still checked. A macro\n\
             that calls itself is the usual cause."
        }
        Code::BadComment => {
            "The instructions are `ignore`, `off`, `on`, `identity`, `degrees`, and `assume`\n\
             with a condition. This comment has no effect."
        }
        Code::FalseInequality => {
            "The text offers an inequality as true, and it fails at the point that the message\n\
             gives. If it holds on a range only, state that range."
        }
        Code::WrongSolution => {
            "A value solves the line above and not this one, as after dividing by something\n\
             that can be zero. Or a stated solution does not satisfy the equation."
        }
        Code::MalformedFormula => {
            "As typed, the formula has no meaning: an exponent or an argument is missing, for\n\
             example. The fix is an edit that makes it a proved identity."
        }
    }
}

/// Markdown that gets the code.
fn example(code: Code) -> &'static str {
    match code {
        Code::FalseIdentity => r"Recall that $\cos 2x = \cos^2 x + \sin^2 x$.",
        Code::FalseStep => r"$$\cos 2x = \cos^2 x - \sin^2 x = 1 + 2\sin^2 x$$",
        Code::WrongValue => r"We have $\cos\frac{\pi}{3} = \frac{\sqrt{3}}{2}$.",
        Code::PartlyTrue => r"We have the identity $\arcsin(\sin x) = x$.",
        Code::Unverified => {
            r"<!-- trigls: identity --> $\arctan\frac12 + \arctan\frac13 = \frac\pi4 + 10^{-999}$"
        }
        Code::TooLarge => r"$\def\a{\a\a} \sin\a = 1$",
        Code::BadComment => "<!-- trigls: ignroe -->",
        Code::FalseInequality => r"For all $x$ we have $\sin x + \cos x \le 1$.",
        Code::WrongSolution => r"Solve $\sin 2x = \sin x \iff 2\cos x = 1$.",
        Code::MalformedFormula => r"Recall that $\sin^2 x + \cos^ x = 1$.",
    }
}

/// The whole explanation. It is Markdown that reads well as plain text.
pub fn explanation(code: Code) -> String {
    format!(
        "{code}: {}\n\n{}\n\nFor example:\n\n    {}\n\n{SILENCING}\n\n\
         To turn the code off, put this in trigls.toml:\n\n    [severity]\n    {code} = \"off\"\n",
        code.description(),
        details(code),
        example(code),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Language;

    #[test]
    fn each_example_gets_its_code() {
        let gets_code = |&code: &Code| {
            crate::check(example(code), Language::Markdown).iter().any(|it| it.code == code)
        };
        let missing: Vec<Code> = Code::ALL.into_iter().filter(|code| !gets_code(code)).collect();
        assert_eq!(missing, []);
    }
}
