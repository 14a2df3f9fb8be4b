//! LaTeX that reads back as the same expression, and in only one way.

use super::{
    Style, decimal, is_additive, is_base, is_named_call, is_numeral, is_plain_argument, operation,
    power_of_name, special, sum,
};
use crate::expr::{Constant, Expr, Function, Head, Node};
use crate::notation::parser::names_a_function;
use crate::notation::tokens::names::{self, Piece};

pub fn to_latex(expr: &Expr, style: &Style) -> String {
    sum(expr, ["+", "-", r"\pm ", r"\mp "], |term| match term.node() {
        Node::Product(factors) => product(factors, style),
        _ => factor(term, style),
    })
}

fn product(factors: &[Expr], style: &Style) -> String {
    let mut text = String::new();
    let mut previous = None;
    for (index, next) in factors.iter().enumerate() {
        // An operator would reach over the factors after it.
        let is_open = index + 1 < factors.len() && next.as_operation().is_some();
        // An angle after `\sin 2` would seem to be what the 2 doubles.
        let may_reach = is_named_call(next) && factors.get(index + 1).is_some_and(is_angle);
        let written = match (is_open, may_reach) {
            (true, _) => bracketed(next, style),
            (_, true) if ends_in_count(next) => {
                factor(next, &style.clone().with_bracketed_arguments())
            }
            _ => factor(next, style),
        };
        if previous.is_some_and(|previous| needs_dot(previous, next, &written)) {
            text.push_str(r" \cdot ");
        }
        append(&mut text, &written);
        previous = Some(next);
    }
    text
}

fn is_angle(expr: &Expr) -> bool {
    match expr.node() {
        Node::Constant(Constant::Pi) | Node::Degrees(_) | Node::Call(Function::Inverse(..), _) => {
            true
        }
        Node::Call(..) => false,
        _ => expr.children().any(is_angle),
    }
}

/// Whether a function's argument could be taken for a count of angles.
fn ends_in_count(call: &Expr) -> bool {
    let is_angle_letter = |name: &str| {
        !(name.len() == 1 && ("j"..="r").contains(&name) || matches!(name, "N" | r"\omega"))
    };
    !call.variables().iter().any(|name| is_angle_letter(name.as_str()))
}

/// Whether two factors side by side would read as something else.
fn needs_dot(previous: &Expr, next: &Expr, written: &str) -> bool {
    let opens_bracket = written.starts_with('(') || written.starts_with(r"\left(");
    let starts_with_bar =
        ["|", r"\lvert", r"\left|", r"\left\lvert"].iter().any(|bar| written.starts_with(bar));
    if is_named_call(next) {
        return false;
    }
    if written.starts_with(|first: char| first.is_ascii_digit())
        || matches!(next.node(), Node::Quotient(..))
        || (starts_with_bar && has_bars(previous))
    {
        return true;
    }
    match previous.node() {
        Node::Variable(name) => {
            matches!(name.as_str(), "d" | r"\Delta")
                || (opens_bracket
                    && (names_a_function(name)
                        || !written.contains(['+', '-'])
                        || written.trim_start_matches(r"\left").starts_with("(t ")))
        }
        Node::Opaque(_, arguments) => arguments.is_empty() && opens_bracket,
        Node::Degrees(_) => true,
        _ => is_named_call(previous),
    }
}

/// Appends `next`, after a space if its letters would otherwise run into those before.
fn append(text: &mut String, next: &str) {
    let is_letter = |character: char| character.is_ascii_alphabetic();
    let (rest, tail) = text.split_at(text.trim_end_matches(is_letter).len());
    let head = &next[..next.len() - next.trim_start_matches(is_letter).len()];
    let spells_word = || {
        let pieces = names::split(&[tail, head].concat(), true);
        pieces.is_none_or(|pieces| pieces.iter().any(|(piece, _)| *piece != Piece::Letter))
    };
    let follows_script = tail.len() <= 1
        && rest.trim_end_matches(|last: char| last.is_ascii_digit()).ends_with(['^', '_']);
    if !head.is_empty()
        && (follows_script || (!tail.is_empty() && (rest.ends_with('\\') || spells_word())))
    {
        text.push(' ');
    }
    text.push_str(next);
}

fn factor(expr: &Expr, style: &Style) -> String {
    if let Some(text) = special::latex(expr, |it| to_latex(it, style), |it| bracketed(it, style)) {
        return text;
    }
    if let Some((function, exponent, argument)) = power_of_name(expr) {
        let name = style.function_name(function) + &script('^', exponent, style);
        return applied(name, argument, style);
    }
    match expr.node() {
        Node::Number(value) => value.to_string(),
        Node::Decimal { value, places } => decimal(value, *places, style.decimal_mark()),
        Node::Constant(constant) => style.letter(match constant {
            Constant::Pi => r"\pi",
            Constant::E => "e",
            Constant::I => "i",
        }),
        Node::Variable(name) => style.letter(name.as_str()),
        Node::Sum(_) | Node::Product(_) | Node::Negation(_) | Node::PlusMinus(_) => {
            bracketed(expr, style)
        }
        Node::Quotient(above, below) => format!(
            "{}{{{}}}{{{}}}",
            style.fraction(),
            to_latex(above, style),
            to_latex(below, style)
        ),
        Node::Power(number, exponent) if is_numeral(number) && resembles_ring(exponent) => {
            bracketed(number, style) + &script('^', exponent, style)
        }
        Node::Power(operand, exponent) => base(operand, style) + &script('^', exponent, style),
        Node::Root(radicand, 2) => format!(r"\sqrt{{{}}}", to_latex(radicand, style)),
        Node::Root(radicand, index) => format!(r"\sqrt[{index}]{{{}}}", to_latex(radicand, style)),
        Node::Degrees(angle) => base(angle, style) + style.degree(),
        Node::Call(Function::Abs, operand) => style.between_bars(&barred(operand, style)),
        Node::Call(Function::Factorial, operand) => base(operand, style) + "!",
        Node::Opaque(Head::Operation(_), _) => expr.as_operation().map_or_else(String::new, |it| {
            operation::latex(&it, |part| to_latex(part, style), |part| bracketed(part, style))
        }),
        Node::Call(function, argument) => applied(style.function_name(*function), argument, style),
        Node::Logarithm { base, argument } => {
            applied(style.function_name(Function::Log) + &script('_', base, style), argument, style)
        }
        Node::Opaque(Head::Name(name), arguments) if arguments.is_empty() => {
            name.as_str().to_owned()
        }
        Node::Opaque(Head::Name(name), arguments) => {
            let arguments: Vec<String> =
                arguments.iter().map(|argument| to_latex(argument, style)).collect();
            name.as_str().to_owned() + &style.bracketed(&arguments.join(", "))
        }
    }
}

/// A raised zero or `o` after digits is how many authors write degrees.
fn resembles_ring(exponent: &Expr) -> bool {
    exponent.is_number(0) || matches!(exponent.node(), Node::Variable(name) if name.as_str() == "o")
}

/// What stands between bars, in brackets if a bar of its own might be taken to close them.
fn barred(operand: &Expr, style: &Style) -> String {
    let has_inner_bar = |node: &Node| match node {
        Node::Product(factors) => factors.iter().skip(1).any(has_bars),
        _ => false,
    };
    if operand.any(has_inner_bar) { bracketed(operand, style) } else { to_latex(operand, style) }
}

fn has_bars(expr: &Expr) -> bool {
    expr.any(|node| matches!(node, Node::Call(Function::Abs, _)))
}

fn bracketed(expr: &Expr, style: &Style) -> String {
    style.bracketed(&to_latex(expr, style))
}

fn base(expr: &Expr, style: &Style) -> String {
    if is_base(expr) { factor(expr, style) } else { bracketed(expr, style) }
}

fn script(mark: char, expr: &Expr, style: &Style) -> String {
    match to_latex(expr, style) {
        short if short.len() == 1 && !style.braces_exponents() => {
            format!("{mark}{short}")
        }
        long => format!("{mark}{{{long}}}"),
    }
}

fn applied(name: String, argument: &Expr, style: &Style) -> String {
    let is_plain_fraction =
        matches!(argument.node(), Node::Quotient(..)) && !argument.descendants().any(is_named_call);
    let is_barred = matches!(argument.node(), Node::Call(Function::Abs, _));
    let is_bare = is_barred
        || (!style.brackets_arguments()
            && !is_additive(argument)
            && (is_plain_argument(argument) || is_plain_fraction));
    let written = if is_bare { to_latex(argument, style) } else { bracketed(argument, style) };
    let space = if written.starts_with(char::is_alphanumeric) { " " } else { "" };
    [name.as_str(), space, &written].concat()
}
