//! Plain text that reads like mathematics: `sin²x + √3/2`.

use super::{
    decimal, is_additive, is_base, is_letter, is_named_call, is_numeral, is_plain_argument,
    operation, power_of_name, special, sum,
};
use crate::expr::{Constant, Expr, Function, Head, Node};
use crate::notation::tokens::names;
use crate::notation::{Special, scripts};

pub fn to_unicode(expr: &Expr) -> String {
    sum(expr, ["+", "−", "±", "∓"], |term| match term.node() {
        Node::Product(factors) => product(factors),
        Node::Quotient(above, below) => quotient(above, below),
        _ => factor(term),
    })
}

fn product(factors: &[Expr]) -> String {
    let mut text = String::new();
    let mut previous: Option<&Expr> = None;
    for next in factors {
        let written = factor(next);
        text.push_str(match previous {
            None => "",
            Some(_) if is_named_call(next) || next.as_operation().is_some() => " ",
            Some(_) if matches!(Special::of(next), Some((Special::Differential, _))) => " ",
            Some(previous) if is_named_call(previous) => " · ",
            Some(_) if written.starts_with(|first: char| first.is_ascii_digit()) => "·",
            Some(previous) if is_open_ended(previous) && !written.starts_with(['(', '√']) => "·",
            Some(_) => "",
        });
        text.push_str(&written);
        previous = Some(next);
    }
    text
}

/// Whether a letter after it would seem to be under its root or in its exponent.
fn is_open_ended(expr: &Expr) -> bool {
    match expr.node() {
        Node::Root(..) | Node::Degrees(_) | Node::Opaque(..) => true,
        Node::Power(_, exponent) => raised(exponent).starts_with('^'),
        _ => false,
    }
}

fn quotient(above: &Expr, below: &Expr) -> String {
    let ends_in_argument = above.factors().last().is_some_and(is_named_call);
    let top = to_unicode(above);
    let is_unclear = is_additive(above) && above.terms().len() > 1
        || matches!(above.node(), Node::Quotient(..))
        || (ends_in_argument && !top.ends_with(')') && !is_named_call(below));
    if is_unclear {
        format!("({top})/{}", factor(below))
    } else {
        format!("{top}/{}", factor(below))
    }
}

fn factor(expr: &Expr) -> String {
    if let Some(text) = special::unicode(expr, to_unicode) {
        return text;
    }
    if let Some((function, exponent, argument)) = power_of_name(expr) {
        return applied(function.name().to_owned() + &raised(exponent), argument);
    }
    match expr.node() {
        Node::Number(value) => value.to_string(),
        Node::Decimal { value, places } => decimal(value, *places, "."),
        Node::Constant(Constant::Pi) => "π".to_owned(),
        Node::Constant(Constant::E) => "e".to_owned(),
        Node::Constant(Constant::I) => "i".to_owned(),
        Node::Variable(name) => symbol(name.as_str()),
        Node::Sum(_)
        | Node::Product(_)
        | Node::Negation(_)
        | Node::PlusMinus(_)
        | Node::Quotient(..) => bracketed(expr),
        Node::Power(operand, exponent) => base(operand) + &raised(exponent),
        Node::Root(radicand, 2) => format!("√{}", base(radicand)),
        Node::Root(radicand, 3) => format!("∛{}", base(radicand)),
        Node::Root(radicand, index) => {
            format!("{}√{}", raised(&Expr::integer((*index).into())), base(radicand))
        }
        Node::Degrees(angle) => base(angle) + "°",
        Node::Call(Function::Abs, operand) => format!("|{}|", to_unicode(operand)),
        Node::Call(Function::Factorial, operand) => base(operand) + "!",
        Node::Opaque(Head::Operation(_), _) => {
            expr.as_operation().map_or_else(String::new, |it| operation::unicode(&it, to_unicode))
        }
        Node::Opaque(..) if expr.is_infinity() => "∞".to_owned(),
        Node::Call(function, argument) => applied(function.name().to_owned(), argument),
        Node::Logarithm { base: radix, argument } => {
            applied(format!("log{}", lowered(&base(radix))), argument)
        }
        Node::Opaque(Head::Name(name), arguments) if arguments.is_empty() => symbol(name.as_str()),
        Node::Opaque(Head::Name(name), arguments) => {
            let arguments: Vec<String> = arguments.iter().map(to_unicode).collect();
            format!("{}({})", symbol(name.as_str()), arguments.join(", "))
        }
    }
}

fn bracketed(expr: &Expr) -> String {
    format!("({})", to_unicode(expr))
}

fn base(expr: &Expr) -> String {
    if is_base(expr) { factor(expr) } else { bracketed(expr) }
}

fn raised(exponent: &Expr) -> String {
    let written = to_unicode(exponent);
    scripts::raised(&written.replace(' ', "").replace('−', "-")).unwrap_or_else(|| {
        if is_letter(exponent) || is_numeral(exponent) {
            format!("^{written}")
        } else {
            format!("^({written})")
        }
    })
}

fn lowered(index: &str) -> String {
    scripts::lowered(index).unwrap_or_else(|| format!("_{index}"))
}

fn applied(name: String, argument: &Expr) -> String {
    if matches!(argument.node(), Node::Call(Function::Abs, _)) {
        return name + &factor(argument);
    }
    if !is_plain_argument(argument) {
        return name + &bracketed(argument);
    }
    let is_tight = is_letter(argument)
        && name.ends_with(|last: char| last.is_numeric() && scripts::from_raised(last).is_some());
    [name.as_str(), if is_tight { "" } else { " " }, &to_unicode(argument)].concat()
}

/// A name in standard LaTeX, such as `\theta_1` or `\vec{v}`.
pub(super) fn symbol(name: &str) -> String {
    let (stem, index) = name.split_once('_').unwrap_or((name, ""));
    let index = if index.is_empty() { String::new() } else { lowered(&letters(index)) };
    (letters(stem) + &index).replace('\'', "′")
}

fn letters(latex: &str) -> String {
    if latex.starts_with(r"\text{") {
        return latex.trim_start_matches(r"\text").replace(['{', '}'], "");
    }
    let mut pieces = latex.split('\\');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut accent = None;
    for piece in pieces {
        let (command, rest) = piece
            .split_at(piece.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(piece.len()));
        text.extend(names::greek_character(&format!(r"\{command}")));
        text.extend(command.ends_with("angle").then_some('∠'));
        text.push_str(rest);
        accent = accent.or(match command {
            "vec" | "overrightarrow" => Some('\u{20D7}'),
            "hat" | "widehat" => Some('\u{302}'),
            "tilde" | "widetilde" => Some('\u{303}'),
            "bar" | "overline" => Some('\u{304}'),
            "dot" => Some('\u{307}'),
            "ddot" => Some('\u{308}'),
            _ => None,
        });
    }
    text.retain(|character| !matches!(character, '{' | '}' | ' '));
    text.extend(accent);
    text
}
