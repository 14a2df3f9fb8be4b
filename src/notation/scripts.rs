//! Unicode's raised and lowered characters.

const PLAIN: &str = "0123456789+-()nikmx";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏᵐˣ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢₖₘₓ";

pub fn raised(text: &str) -> Option<String> {
    text.chars().map(|character| translate(character, PLAIN, RAISED)).collect()
}

pub fn lowered(text: &str) -> Option<String> {
    text.chars().map(|character| translate(character, PLAIN, LOWERED)).collect()
}

pub fn from_raised(character: char) -> Option<char> {
    translate(character, RAISED, PLAIN)
}

pub fn from_lowered(character: char) -> Option<char> {
    translate(character, LOWERED, PLAIN)
}

fn translate(character: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|(key, _)| *key == character).map(|(_, value)| value)
}
